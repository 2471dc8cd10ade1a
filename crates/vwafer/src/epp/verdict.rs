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

/// The result of a check, which says whether a program is safe on silicon. If several virtual chips
/// ran, each size and length is the largest that any of them showed.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the check passed: no finding is an error, or a warning while warnings are denied.
    pub passed: bool,
    /// The name of the program's file, or of the built-in program.
    pub program: String,
    /// The faults that were found, with errors before warnings. Each rule appears once for an
    /// address.
    pub findings: Vec<Finding>,
    /// The size of the program's code and data.
    pub image_bytes: u64,
    /// The most stack that the run used, or that a chain of calls in the code would use.
    pub stack_bytes: u32,
    /// The size of the processor's memory, which must hold the image and the stack together.
    pub memory_bytes: u32,
    /// How many instructions of the program can be reached.
    pub instructions: usize,
    /// How many of the reachable instructions ran. The check has only read the others.
    pub instructions_run: usize,
    /// How many processor cycles the run lasted.
    pub cycles: u64,
    /// The processor cycles of the longest sweep over the synapses, or 0 if the program did not use
    /// the synapse arrays.
    pub longest_sweep_cycles: u64,
    /// How the run ended. It is `None` unless the processor ran without a chip.
    pub ending: Option<Ending>,
    /// The result of each entry of the experiment's `check.expect`, in that order.
    pub expectations: Vec<ExpectationVerdict>,
    /// The result on each virtual chip. It is empty without an experiment.
    pub chips: Vec<ChipVerdict>,
    /// The share of the virtual chips that passed, from 0 to 1. It is `None` if no chip ran.
    #[serde(rename = "yield")]
    pub chip_yield: Option<f64>,
    /// Warnings about the experiment and the program, and the values that were clipped.
    pub notes: Vec<Note>,
    /// Whether a warning fails the check.
    pub denies_warnings: bool,
    /// The waivers in the program's source, followed by those of the experiment. The findings that
    /// they cover are not in `findings`.
    pub waivers: Vec<WaiverVerdict>,
    /// Which lines and branches of the program's source ran.
    pub coverage: Coverage,
    /// What the first processor of the first virtual chip did to each column set, which is 32
    /// synapses of a row.
    pub footprint: Vec<SetUse>,
    /// The length in cycles of each of the first 1000 sweeps of the first virtual chip's first
    /// processor.
    pub sweep_cycles: Vec<u64>,
    /// The most cycles that a sweep may take: the given deadline, or else the period of the timer
    /// that starts the sweep. It is `None` if there is neither.
    pub deadline_cycles: Option<u64>,
    /// The hashes of what was checked, and the release that checked it.
    pub hashes: Hashes,
}

/// SHA-256 hashes, in hexadecimal, that identify the inputs of a check.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Hashes {
    /// The hash of the ELF file. For sources, that is the file that `vwafer epp build` writes.
    pub program: String,
    /// The hash of the experiment with every field written out, if there is an experiment. It does
    /// not cover the data files that the experiment names.
    pub experiment: Option<String>,
    /// The hash of the processor's design parameters. Those of the chip are part of the experiment.
    pub spec: String,
    /// The version of vwafer that made the check.
    pub release: String,
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(super) fn hash_of(spec: &ProcessorSpec) -> Result<String> {
    let text = vwafer_input::document::ron_style().to_string(spec).map_err(Error::new)?;
    Ok(sha256(text.as_bytes()))
}

/// The result of one entry of `check.expect`, over all virtual chips.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ExpectationVerdict {
    /// What is measured, in words.
    pub figure: String,
    /// The bounds within which the figure should lie, in words, such as `at least 5`.
    pub wanted: String,
    /// The lowest and the highest value on any virtual chip, or `None` if no chip gave one.
    pub found: Option<(f64, f64)>,
    /// On how many virtual chips the expectation was met.
    pub chips_passed: usize,
}

/// The result of a check on one virtual chip.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ChipVerdict {
    /// The `hardware.chip_seed` that gives this chip.
    pub chip_seed: u64,
    /// Whether the chip met every expectation, and its run had no error.
    pub passed: bool,
    /// For each expectation, the lowest and the highest value on this chip, or `None` if it was not
    /// measured. The two differ only for an expectation with `each`.
    pub found: Vec<Option<(f64, f64)>>,
}

impl Verdict {
    /// Starts a verdict with what the ELF file shows before any run.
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
