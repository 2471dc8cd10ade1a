//! The answer of a check.

use super::{Ending, Finding, Severity};
use crate::Note;
use crate::config::ProcessorSpec;
use crate::formats::program::Loaded;
use serde::Serialize;
use vwafer_program::{Rule, Usage};

/// Whether a program is safe on silicon. Where several chips ran, figures are the largest of all.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// No finding is an error.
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
            ..Self::default()
        };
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
            let is_twin = |known: &Finding| {
                finding.address.is_some()
                    && (known.rule, known.address) == (finding.rule, finding.address)
                    && known.severity <= finding.severity
            };
            if !self.findings.iter().any(is_twin) {
                self.passed &= finding.severity != Severity::Error;
                self.findings.push(finding);
            }
        }
        self.findings.sort_by_key(|finding| finding.severity);
    }

    pub(super) fn add_run(&mut self, findings: Vec<Finding>, usage: Usage) {
        self.add(findings);
        self.stack_bytes = self.stack_bytes.max(usage.stack_bytes);
        self.instructions = self.instructions.max(usage.instructions);
        self.instructions_run = self.instructions_run.max(usage.instructions_run);
        self.cycles = self.cycles.max(usage.cycles);
        self.longest_sweep_cycles = self.longest_sweep_cycles.max(usage.longest_sweep_cycles);
    }
}
