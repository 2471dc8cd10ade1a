//! A program in its experiment, on several virtual chips.

use super::chip_run::{ChipRun, SentFinding};
use super::verdict::{ChipVerdict, ExpectationVerdict, Verdict};
use super::{Finding, Severity};
use crate::config::Program;
use crate::error::{Error, Result};
use crate::formats::program::Loaded;
use crate::layout::{Expectation, Layout};
use crate::meter::{self, Meter};
use crate::simulation::Slices;
use crate::{BioTime, Experiment, Note, NoteKind, Simulation};
use rayon::prelude::*;
use std::num::NonZeroUsize;
use vwafer_chip::Mailbox;
use vwafer_engine::{NodeId, Watcher};

use vwafer_program::{Checker, Rule};

const SLICES: Slices = Slices::Fixed(BioTime::s(10.0));

/// Checks the experiment's program while it runs on `check.chips` virtual chips, and holds each
/// to `check.expect`. If no switch makes chips differ, one stands for all.
///
/// It uses `threads` threads, or all cores. `progress` is told the chips done and the total.
pub fn check_experiment(
    experiment: &Experiment,
    threads: Option<NonZeroUsize>,
    progress: impl Fn(usize, usize) + Sync,
) -> Result<Verdict> {
    let check = YieldCheck::new(experiment)?;
    let (chips, done) = (check.chips(), std::sync::atomic::AtomicUsize::new(0));
    let run = |number: usize| {
        let run = YieldCheck::run(experiment, number, || true);
        progress(1 + done.fetch_add(1, std::sync::atomic::Ordering::Relaxed), chips);
        run
    };
    progress(0, chips);
    let runs: Vec<Result<ChipRun>> = crate::threads::pool(threads, chips)?
        .install(|| (0..chips).into_par_iter().map(run).collect());
    Ok(check.verdict(runs.into_iter().collect::<Result<_>>()?))
}

/// [`check_experiment`] in three steps, so that the chips can run elsewhere.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct YieldCheck {
    verdict: Verdict,
    expectations: Vec<Expectation>,
    least_yield: f64,
    chips: usize,
}

impl YieldCheck {
    pub fn new(experiment: &Experiment) -> Result<Self> {
        let least_yield = experiment.check.least_yield;
        let mut programs = programs(experiment).into_iter().map(|(field, source)| {
            let loaded =
                Loaded::new(source).map_err(|error| experiment.locate(error.in_field(field)))?;
            Ok(Verdict::of_image(&loaded, &experiment.hardware.processor))
        });
        let nothing = || {
            experiment.locate(
                Error::new("there is no program to check").in_field("chip.processor.program"),
            )
        };
        let mut verdict: Verdict = programs.next().ok_or_else(nothing)??;
        programs.try_for_each(|other: Result<Verdict>| {
            other.map(|other| verdict.add(other.findings))
        })?;
        if !verdict.passed {
            return Ok(Self { verdict, expectations: Vec::new(), least_yield, chips: 0 });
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
        Ok(Self { verdict, expectations, least_yield, chips })
    }

    /// How many must run; none if the program has already failed.
    pub fn chips(&self) -> usize {
        self.chips
    }

    /// It gives up once `is_wanted` says no.
    pub fn run(
        experiment: &Experiment,
        chip: usize,
        is_wanted: impl Fn() -> bool,
    ) -> Result<ChipRun> {
        let mut own = experiment.clone();
        own.hardware.chip_seed = own.hardware.chip_seed.wrapping_add(chip as u64);
        run_chip(&own, is_wanted)
    }

    /// From the runs of all chips, in order.
    pub fn verdict(&self, runs: Vec<ChipRun>) -> Verdict {
        let mut verdict = self.verdict.clone();
        for ChipRun { findings, usages, chip_seed, passed, found } in runs {
            verdict.add(findings.into_iter().map(|sent| sent.0));
            usages.into_iter().for_each(|usage| verdict.add_run(Vec::new(), usage));
            verdict.chips.push(ChipVerdict { chip_seed, passed, found });
        }
        if !verdict.chips.is_empty() {
            judge(&mut verdict, &self.expectations, self.least_yield);
        }
        verdict
    }
}

/// With their fields.
fn programs(experiment: &Experiment) -> Vec<(String, &Program)> {
    let on_wafer = experiment.wafer.iter().flat_map(|wafer| wafer.chips.iter().enumerate());
    let mut all = vec![("chip".to_owned(), &experiment.chip.processor)];
    all.extend(experiment.network.iter().map(|network| ("network".to_owned(), &network.processor)));
    all.extend(on_wafer.map(|(index, chip)| (format!("wafer.chips[{index}]"), &chip.processor)));
    all.into_iter()
        .filter_map(|(part, processor)| {
            Some((part + ".processor.program", processor.as_ref()?.program.as_ref()?))
        })
        .collect()
}

/// Of a wafer, every processor is watched.
fn run_chip(experiment: &Experiment, is_wanted: impl Fn() -> bool) -> Result<ChipRun> {
    let mut simulation = Simulation::new(experiment)?;
    let (layout, clock) = (&simulation.layout, simulation.processor()?.clock);
    let expectations = layout.expectations.clone();
    let deadline = experiment
        .check
        .deadline_ms
        .map(|ms| clock.last_edge_by(layout.speed_up.hardware(BioTime::ms(ms))));
    let checker = |(node, loaded): (NodeId, &Loaded)| {
        let core = &simulation.state.machine.node(node).processor()?.core;
        Some((node, Checker::new(loaded.program.clone(), core, deadline)))
    };
    let mut checkers: Vec<(NodeId, Checker)> = layout.programs().filter_map(checker).collect();
    let mut meters: Vec<Meter> =
        expectations.iter().map(|expected| Meter::new(&expected.figure, expected.from_s)).collect();
    let mut watchers: Vec<_> =
        checkers.iter_mut().map(|(node, checker)| (*node, checker as &mut dyn Watcher)).collect();
    let is_complete = meter::run(&mut simulation, &mut meters, SLICES, &mut watchers, &is_wanted)?;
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
        let (own, usage) = checker.finish(&processor.core, false);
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
    let passed = findings.iter().all(|finding| finding.severity != Severity::Error)
        && expectations.iter().zip(&found).all(|(expected, found)| holds(expected, *found));
    let findings = findings.into_iter().map(SentFinding).collect();
    Ok(ChipRun { findings, usages, chip_seed, passed, found })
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
