//! The answer of a check.

use super::build::{FLOAT_NOTE, uses_floating_point};
use super::subject::note;
use super::{Coverage, Ending, Finding, SetUse, Severity, WaiverVerdict};
use crate::Note;
use crate::config::ProcessorSpec;
use crate::error::{Error, Result};
use crate::formats::program::Loaded;
use serde::Serialize;
use sha2::{Digest, Sha256};
use vwafer_program::{Rule, Usage};

/// Whether a program is safe on silicon. Where several chips ran, figures are the largest of all.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// No finding is an error, nor a warning if those are denied.
    pub passed: bool,
    /// The name of the program's file, or of a built-in one.
    pub program: String,
    /// Errors first. Each rule appears once for an address.
    pub findings: Vec<Finding>,
    /// Code and data.
    pub image_bytes: u64,
    /// The deepest that the run went, or that a chain of calls in the code would go.
    pub stack_bytes: u32,
    /// What both must fit into.
    pub memory_bytes: u32,
    /// The instructions that the program can reach.
    pub instructions: usize,
    /// Those that it did reach. The others were only read.
    pub instructions_run: usize,
    /// Of the run.
    pub cycles: u64,
    /// 0 if the program did not use the arrays.
    pub longest_sweep_cycles: u64,
    /// How the run ended, if the processor ran alone.
    pub ending: Option<Ending>,
    /// The experiment's, in its order.
    pub expectations: Vec<ExpectationVerdict>,
    /// One for each virtual chip, if there is an experiment.
    pub chips: Vec<ChipVerdict>,
    /// The share of them that passed.
    #[serde(rename = "yield")]
    pub chip_yield: Option<f64>,
    /// Warnings about the experiment, and its clipped values.
    pub notes: Vec<Note>,
    /// Whether a warning fails the check.
    pub denies_warnings: bool,
    /// Those of the source, and then those of the experiment. What they cover is not in `findings`.
    pub waivers: Vec<WaiverVerdict>,
    /// The lines and branches that ran.
    pub coverage: Coverage,
    /// What the first processor of the first chip did to each column set.
    pub footprint: Vec<SetUse>,
    /// The lengths of that processor's first 1000 sweeps.
    pub sweep_cycles: Vec<u64>,
    /// The longest that a sweep may take: the deadline, or else the period of the timer that starts it.
    pub deadline_cycles: Option<u64>,
    /// What was checked, and by which release.
    pub hashes: Hashes,
}

/// SHA-256 hashes, in hexadecimal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Hashes {
    /// Of the ELF file, which for sources is the one that `vwafer epp build` writes.
    pub program: String,
    /// Of the experiment with every field written out; not of the data files that it names.
    pub experiment: Option<String>,
    /// Of the processor's design parameters. Those of the chip are part of the experiment.
    pub spec: String,
    /// The version of vwafer.
    pub release: String,
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(super) fn hash_of(spec: &ProcessorSpec) -> Result<String> {
    let text = vwafer_input::document::ron_style().to_string(spec).map_err(Error::new)?;
    Ok(sha256(text.as_bytes()))
}

/// One expectation, over all chips.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ExpectationVerdict {
    /// The figure, in words.
    pub figure: String,
    /// Its bounds, in words.
    pub wanted: String,
    /// The lowest and highest value on any chip; none if no chip gave one.
    pub found: Option<(f64, f64)>,
    /// On how many chips it held.
    pub chips_passed: usize,
}

/// One virtual chip.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ChipVerdict {
    /// Its `hardware.chip_seed`.
    pub chip_seed: u64,
    /// It met every expectation, and its run had no error.
    pub passed: bool,
    /// For each expectation, the lowest and highest value. They differ only for `each`.
    pub found: Vec<Option<(f64, f64)>>,
}

impl Verdict {
    /// Before any run.
    pub(super) fn of_image(loaded: &Loaded, spec: &ProcessorSpec) -> Self {
        let (program, memory_bytes) = (&loaded.program, spec.0.memory_bytes);
        let mut verdict = Self {
            passed: true,
            program: loaded.file_name(),
            image_bytes: program.image_bytes(),
            memory_bytes,
            waivers: WaiverVerdict::of_program(program),
            ..Self::default()
        };
        verdict.hashes.program = sha256(program.file());
        verdict.hashes.release = env!("CARGO_PKG_VERSION").to_owned();
        if uses_floating_point(program) {
            verdict.notes.push(note(FLOAT_NOTE.to_owned()));
        }
        if let Err(cause) = program.image(memory_bytes) {
            let largest = program.variables.iter().max_by_key(|symbol| symbol.addresses.len());
            let culprit = largest.map(|symbol| {
                format!(
                    "; its largest variable is `{}`, with {} bytes",
                    symbol.name,
                    symbol.addresses.len()
                )
            });
            let mut finding = Finding::new(
                Rule::ImageOverflow,
                format!("{cause}{}", culprit.unwrap_or_default()),
            );
            finding.address = Some(memory_bytes);
            verdict.add([finding]);
        }
        verdict
    }

    pub(super) fn add(&mut self, findings: impl IntoIterator<Item = Finding>) {
        for finding in findings {
            let waiver = self.waivers.iter_mut().find(|waiver| waiver.covers(&finding));
            let is_waived = waiver.is_some();
            let list = waiver.map_or(&mut self.findings, |waiver| &mut waiver.findings);
            if !list.iter().any(|known| says_the_same(known, &finding)) {
                self.passed &= is_waived || finding.severity != Severity::Error;
                list.push(finding);
            }
        }
        self.findings.sort_by_key(|finding| finding.severity);
    }

    pub(super) fn is_failed_by(&self, finding: &Finding) -> bool {
        finding.severity == Severity::Error
            && !self.waivers.iter().any(|waiver| waiver.covers(finding))
    }

    pub(super) fn add_usage(&mut self, usage: Usage) {
        if self.cycles == 0 {
            self.footprint = usage.footprint;
            self.sweep_cycles = usage.sweep_cycles;
            self.deadline_cycles = usage.deadline_cycles;
        }
        self.coverage.add(usage.lines);
        self.stack_bytes = self.stack_bytes.max(usage.stack_bytes);
        self.instructions = self.instructions.max(usage.instructions);
        self.instructions_run = self.instructions_run.max(usage.instructions_run);
        self.cycles = self.cycles.max(usage.cycles);
        self.longest_sweep_cycles = self.longest_sweep_cycles.max(usage.longest_sweep_cycles);
    }

    /// After all runs. An error may have cut them short, so what they missed counts only without one.
    pub(super) fn conclude(&mut self) {
        if self.passed {
            self.add(self.coverage.shortfall((self.instructions_run, self.instructions)));
            let unused: Vec<Finding> =
                self.waivers.iter().filter_map(WaiverVerdict::disuse).collect();
            self.add(unused);
        }
        self.passed &= !self.denies_warnings || self.findings.is_empty();
    }
}

/// Whether a new finding adds nothing to a known one. Those of the instrumented build and of the
/// compiler have no address, and go by their line.
fn says_the_same(known: &Finding, new: &Finding) -> bool {
    let is_same_place = match (new.address, new.line) {
        (Some(_), _) => known.address == new.address,
        (None, Some(_)) => (&known.file, known.line) == (&new.file, new.line),
        (None, None) => known.message == new.message,
    };
    known.rule == new.rule && is_same_place && known.severity <= new.severity
}
