//! A program in its experiment, on several virtual chips.

use super::chip_run::{ChipRun, SentFinding};
use super::comparison::{Comparison, IsWanted};
use super::plans::{chip_plan, processors_mut, sections};
use super::subject::Subject;
use super::verdict::{ChipVerdict, ExpectationVerdict, Verdict, hash_of, sha256};
use super::{Finding, Review, Severity, WaiverVerdict};
use crate::config::Program;
use crate::error::{Error, Result};
use crate::formats::program::Loaded;
use crate::layout::{Expectation, Layout};
use crate::meter::{self, Meter};
use crate::simulation::Slices;
use crate::{BioTime, Experiment, Note, NoteKind, Simulation};
use rayon::prelude::*;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use vwafer_chip::Mailbox;
use vwafer_engine::{NodeId, Watcher};
use vwafer_program::{Checker, Rule};

const SLICES: Slices = Slices::Fixed(BioTime::s(10.0));

/// Checks the experiment's program while it runs on `check.chips` virtual chips, and tests
/// `check.expect` on each. If no switch makes chips differ, only one is run.
///
/// It uses `threads` threads, or by default one for each core. `progress` is called with the number
/// of finished chips and the total.
///
/// Fails if the experiment is invalid or has no program that can be read. Faults of the program and
/// missed expectations are findings in the verdict.
pub fn check_experiment(
    experiment: &Experiment,
    threads: Option<NonZeroUsize>,
    progress: impl Fn(usize, usize) + Sync,
) -> Result<Verdict> {
    Review::default().in_experiment(experiment, threads, progress)
}

/// [`check_experiment`] in three steps, so that the chips can run elsewhere.
#[doc(hidden)]
pub struct YieldCheck {
    /// The experiment, with the program that is checked put into it.
    experiment: Experiment,
    /// None if the experiment's own program is checked.
    subject: Option<Subject>,
    comparison: Option<(Comparison, Option<Subject>)>,
    verdict: Verdict,
    expectations: Vec<Expectation>,
    chips: usize,
}

fn with_program(experiment: &Experiment, program: &Program) -> Experiment {
    let mut own = experiment.clone();
    for processor in processors_mut(&mut own) {
        processor.get_or_insert_default().program = Some(program.clone());
    }
    own
}

fn on_chip(experiment: &Experiment, chip: usize) -> Experiment {
    let mut own = experiment.clone();
    own.hardware.chip_seed = own.hardware.chip_seed.wrapping_add(chip as u64);
    own
}

impl YieldCheck {
    pub fn new(given: &Experiment, review: &Review) -> Result<Self> {
        let spec = &given.hardware.processor;
        let waivers = WaiverVerdict::of_experiment(given)?;
        let comparison = review.comparison(spec)?;
        let subject = match &review.program[..] {
            [] => None,
            files => Some(Subject::new(files, &review.build.clone().spec(spec.clone()))?),
        };
        let experiment =
            subject.as_ref().map_or_else(|| given.clone(), |own| with_program(given, &own.program));
        let mut verdict = Self::judge_images(&experiment)?;
        verdict.waivers.extend(waivers);
        verdict.denies_warnings = review.deny_warnings;
        verdict.hashes.experiment = Some(sha256(given.to_ron()?.as_bytes()));
        verdict.hashes.spec = hash_of(spec)?;
        let mut check =
            Self { experiment, subject, comparison, verdict, expectations: Vec::new(), chips: 0 };
        if check.verdict.passed {
            check.plan_runs()?;
        }
        Ok(check)
    }

    fn judge_images(experiment: &Experiment) -> Result<Verdict> {
        let mut programs =
            programs(experiment).into_iter().map(|(field, source)| -> Result<Verdict> {
                let loaded = Loaded::new(source)
                    .map_err(|error| experiment.locate(error.in_field(field)))?;
                Ok(Verdict::of_image(&loaded, &experiment.hardware.processor))
            });
        let nothing = || {
            experiment.locate(
                Error::new("there is no program to check").in_field("chip.processor.program"),
            )
        };
        let mut verdict: Verdict = programs.next().ok_or_else(nothing)??;
        for other in programs {
            let Verdict { findings, mut waivers, .. } = other?;
            waivers.retain(|waiver| !verdict.waivers.contains(waiver));
            verdict.waivers.extend(waivers);
            verdict.add(findings);
        }
        Ok(verdict)
    }

    fn plan_runs(&mut self) -> Result<()> {
        let (experiment, verdict) = (&self.experiment, &mut self.verdict);
        if let Some((comparison, _)) = &self.comparison {
            Simulation::new(&comparison.of_reference(experiment)?)?;
        }
        let Layout { expectations, notes, .. } = Simulation::new(experiment)?.layout;
        verdict.notes.extend(notes.into_iter().filter(|note| note.kind <= NoteKind::Clipped));
        if let Some(late) =
            expectations.iter().position(|expected| expected.from_s >= experiment.duration_s)
        {
            let error = Error::new("this is not before the end of the experiment");
            return Err(experiment.locate(error.in_field(format!("check.expect[{late}].from_s"))));
        }

        let mut chips = experiment.check.chips;
        if chips > 1 && !experiment.hardware.limits().chips_differ() {
            chips = 1;
            let text =
                "no mismatch is switched on, so all chips are alike and only one is run".to_owned();
            verdict.notes.push(Note {
                kind: NoteKind::Warning,
                field: "hardware".to_owned(),
                text,
            });
        }
        self.expectations = expectations;
        self.chips = chips;
        Ok(())
    }

    /// What the chips must run.
    pub fn experiment(&self) -> &Experiment {
        &self.experiment
    }

    pub(super) fn run_here(
        &self,
        threads: Option<NonZeroUsize>,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Verdict> {
        let done = AtomicUsize::new(0);
        let run = |chip: usize| {
            let run = Self::run(&self.experiment, chip, || true);
            progress(1 + done.fetch_add(1, Ordering::Relaxed), self.chips);
            run
        };
        progress(0, self.chips);
        crate::threads::pool(threads, self.chips)?.install(|| {
            let runs: Vec<Result<ChipRun>> = (0..self.chips).into_par_iter().map(run).collect();
            self.verdict(runs.into_iter().collect::<Result<_>>()?, &|| true)
        })
    }

    /// Returns how many virtual chips must run, which is 0 if the program has already failed.
    pub fn chips(&self) -> usize {
        self.chips
    }

    /// Runs the virtual chip of this number. It gives up with an error once `is_wanted` returns
    /// false.
    pub fn run(
        experiment: &Experiment,
        chip: usize,
        is_wanted: impl Fn() -> bool,
    ) -> Result<ChipRun> {
        run_chip(&on_chip(experiment, chip), &is_wanted)
    }

    /// Forms the verdict from the runs of all chips, in order. The instrumented build and the
    /// reference run here.
    pub fn verdict(&self, mut runs: Vec<ChipRun>, is_wanted: IsWanted) -> Result<Verdict> {
        let mut verdict = self.verdict.clone();
        let is_cut_short = |run: &ChipRun| {
            let fatal = [Rule::StackOverflow.name(), Rule::WildJump.name()];
            run.findings.iter().any(|sent| fatal.contains(&sent.0.rule))
        };
        if !runs.is_empty() && !runs.iter().any(is_cut_short) {
            let findings = self.run_instrumented(&mut verdict.notes, is_wanted)?;
            runs[0].findings.extend(findings.into_iter().map(SentFinding));
            if let Some((comparison, _)) = &self.comparison {
                let compare = |chip| comparison.run(&on_chip(&self.experiment, chip), is_wanted);
                let partings: Vec<_> = (0..runs.len()).into_par_iter().map(compare).collect();
                for (run, parting) in runs.iter_mut().zip(partings) {
                    run.findings.extend(parting?.map(SentFinding));
                }
            }
        }
        for ChipRun { findings, usages, chip_seed, found } in runs {
            let passed = !findings.iter().any(|sent| verdict.is_failed_by(&sent.0))
                && self
                    .expectations
                    .iter()
                    .zip(&found)
                    .all(|(expected, found)| holds(expected, *found));
            verdict.add(findings.into_iter().map(|sent| sent.0));
            for usage in usages {
                verdict.add_usage(usage);
            }
            verdict.chips.push(ChipVerdict { chip_seed, passed, found });
        }
        if !verdict.chips.is_empty() {
            judge(&mut verdict, &self.expectations, self.experiment.check.least_yield);
        }
        if let Some(subject) = &self.subject {
            verdict.add(subject.findings.iter().cloned());
            verdict.notes.extend(subject.notes.iter().cloned());
        }
        verdict.conclude();
        Ok(verdict)
    }

    /// Runs the instrumented build, on the first virtual chip only.
    fn run_instrumented(&self, notes: &mut Vec<Note>, is_wanted: IsWanted) -> Result<Vec<Finding>> {
        let Some((program, spec)) = self.subject.as_ref().and_then(|own| own.instrumented.as_ref())
        else {
            return Ok(Vec::new());
        };
        let mut experiment = with_program(&self.experiment, program);
        experiment.hardware.processor = spec.clone();
        let findings = run_chip(&experiment, is_wanted)?.findings;
        Ok(Subject::sift(findings.into_iter().map(|sent| sent.0).collect(), notes))
    }
}

/// The experiment's programs, each with the path of its field.
fn programs(experiment: &Experiment) -> Vec<(String, &Program)> {
    sections(experiment)
        .into_iter()
        .filter_map(|(part, processor, _)| {
            Some((part + ".processor.program", processor.program.as_ref()?))
        })
        .collect()
}

/// Runs one virtual chip under the checker. On a wafer, every processor is watched.
fn run_chip(experiment: &Experiment, is_wanted: &dyn Fn() -> bool) -> Result<ChipRun> {
    let mut simulation = Simulation::new(experiment)?;
    let (layout, clock) = (&simulation.layout, simulation.processor()?.clock);
    let expectations = layout.expectations.clone();
    let deadline = experiment
        .check
        .deadline_ms
        .map(|ms| clock.last_edge_by(layout.speed_up.hardware(BioTime::ms(ms))));
    let checker = |(node, loaded): (NodeId, &Loaded)| {
        let core = &simulation.state.machine.node(node).processor()?.core;
        Some((
            node,
            Checker::new(loaded.program.clone(), core, deadline, chip_plan(&simulation, node)),
        ))
    };
    let mut checkers: Vec<(NodeId, Checker)> = layout.programs().filter_map(checker).collect();
    let mut meters: Vec<Meter> =
        expectations.iter().map(|expected| Meter::new(&expected.figure, expected.from_s)).collect();
    let mut watchers: Vec<_> =
        checkers.iter_mut().map(|(node, checker)| (*node, checker as &mut dyn Watcher)).collect();
    let is_complete = meter::run(&mut simulation, &mut meters, SLICES, &mut watchers, is_wanted)?;
    if !is_complete && !is_wanted() {
        return Err(Error::new("the check was interrupted"));
    }
    let mut found = Vec::new();
    for (expected, meter) in expectations.iter().zip(&meters) {
        found.push(extremes(expected, meter.values(&simulation)?).filter(|_| is_complete));
    }

    let (mut findings, mut usages, mut dropped, chip_seed) =
        (Vec::new(), Vec::new(), 0, experiment.hardware.chip_seed);
    for (node, checker) in checkers {
        let Some(processor) = simulation.state.machine.node(node).processor() else {
            continue;
        };
        let (own, usage) = checker.finish(&processor.core, processor.mailbox.waiting());
        findings.extend(own);
        usages.push(usage);
        dropped += processor.mailbox.dropped;
    }
    if dropped > 0 {
        let message = format!(
            "{dropped} words from the host found {} others waiting, and were dropped",
            Mailbox::CAPACITY
        );
        findings.push(Finding::new(Rule::LostMail, message));
    }
    let happened = |finding: &&mut Finding| finding.cycle.is_some() || finding.address.is_none();
    findings.iter_mut().filter(happened).for_each(|finding| finding.chip_seed = Some(chip_seed));
    let findings = findings.into_iter().map(SentFinding).collect();
    Ok(ChipRun { findings, usages, chip_seed, found })
}

fn holds(expected: &Expectation, found: Option<(f64, f64)>) -> bool {
    found.is_some_and(|(low, high)| {
        expected.bounds.contains(&low) && expected.bounds.contains(&high)
    })
}

/// A missed expectation is an error only if too few chips pass.
fn judge(verdict: &mut Verdict, expectations: &[Expectation], least_yield: f64) {
    let chips = verdict.chips.clone();
    let chip_yield = chips.iter().filter(|chip| chip.passed).count() as f64 / chips.len() as f64;
    verdict.chip_yield = Some(chip_yield);
    for (index, expected) in expectations.iter().enumerate() {
        let wanted = match (*expected.bounds.start(), *expected.bounds.end()) {
            (least, f64::INFINITY) => format!("at least {least}"),
            (f64::NEG_INFINITY, most) => format!("at most {most}"),
            (least, most) => format!("{least} to {most}"),
        };
        let failed: Vec<_> =
            chips.iter().filter(|chip| !holds(expected, chip.found[index])).collect();
        if let Some(first) = failed.first() {
            let value = match first.found[index] {
                Some((low, high)) => {
                    format!("is {:.4}", if expected.bounds.contains(&low) { high } else { low })
                }
                None => "was not measured".to_owned(),
            };
            let (name, missed, all) =
                (expected.name.replacen("each", "a", 1), failed.len(), chips.len());
            let message = format!(
                "{name} {value}, but should be {wanted}; {missed} of {all} chips miss this"
            );
            let mut finding = Finding::new(Rule::Expectation, message);
            finding.chip_seed = Some(first.chip_seed);
            finding.severity =
                if chip_yield < least_yield { Severity::Error } else { Severity::Warning };
            verdict.add([finding]);
        }
        let found = span(chips.iter().filter_map(|chip| chip.found[index]));
        let (figure, chips_passed) = (expected.name.clone(), chips.len() - failed.len());
        verdict.expectations.push(ExpectationVerdict { figure, wanted, found, chips_passed });
    }
}

fn span(ranges: impl Iterator<Item = (f64, f64)>) -> Option<(f64, f64)> {
    ranges.reduce(|all, next| (all.0.min(next.0), all.1.max(next.1)))
}

/// The lowest and the highest of what counts.
fn extremes(expected: &Expectation, values: Vec<f64>) -> Option<(f64, f64)> {
    let counted =
        if expected.each { values } else { Vec::from_iter(vwafer_statistics::mean(values)) };
    span(counted.into_iter().map(|value| (value, value)))
}
