//! The whole check of a program: from source, against a reference, and as strict as wanted.

use super::comparison::Comparison;
use super::subject::Subject;
use super::yields::YieldCheck;
use super::{Bench, Build, Verdict};
use crate::Experiment;
use crate::config::ProcessorSpec;
use crate::error::{Error, Result};
use derive_setters::Setters;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// What a program's weights are compared with.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reference {
    /// Another program, given as one ELF file or as its sources.
    Program(Vec<PathBuf>),
    /// The chip's update controllers, with the rule of the experiment's `plasticity`.
    Controller,
}

impl Reference {
    /// Reads a reference as `--against` takes it: the single word `controller`, or the files of a
    /// program.
    pub fn named(names: Vec<PathBuf>) -> Self {
        match &names[..] {
            [only] if only.as_os_str() == "controller" => Self::Controller,
            _ => Self::Program(names),
        }
    }
}

/// The settings for checking a program, which match the options of `vwafer check`.
///
/// ```no_run
/// use vwafer::epp::{Reference, Review};
///
/// let review = Review::default().program(["rule.c".into()]).against(Reference::Controller);
/// let verdict = review.in_experiment(&vwafer::Experiment::load("rule.ron")?, None, |_, _| {})?;
/// assert!(verdict.passed);
/// # Ok::<(), vwafer::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Setters)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Review {
    /// The program to check: one ELF file, or C, C++ and assembler sources. If it is empty, which
    /// is the default, the experiment's own program is checked.
    pub program: Vec<PathBuf>,
    /// How sources are compiled. Its `spec` gives way to that of the bench or the experiment.
    pub build: Build,
    /// A reference whose weights are compared with the program's. There is none by default. It runs
    /// in the same experiment, on the same virtual chips. Its sources are compiled with the same
    /// flags, but at the usual level of optimisation.
    pub against: Option<Reference>,
    /// By how many levels a weight may differ from the reference's. By default it may not differ at
    /// all while both have had the same inputs, and after that by what timing and chance explain.
    pub tolerance: Option<f64>,
    /// Whether a warning fails the check. By default only errors do.
    pub deny_warnings: bool,
}

impl Review {
    /// Checks the program on the processor alone, without a chip.
    ///
    /// Fails if the program is missing or cannot be read or compiled, or if `against` is set, since
    /// a comparison needs an experiment. Faults of the program are findings in the verdict.
    pub fn alone(&self, bench: &Bench) -> Result<Verdict> {
        if self.against.is_some() {
            return Err(Error::new("a comparison with a reference needs an experiment"));
        }
        let subject = Subject::new(&self.program, &self.build.clone().spec(bench.spec.clone()))?;
        bench.check_subject(&subject, self.deny_warnings)
    }

    /// Checks the program in an experiment, as [`check_experiment`](super::check_experiment) does.
    ///
    /// Fails as that function does, and also if a source does not compile, if the reference cannot
    /// be run, or if `tolerance` is negative or has no reference.
    pub fn in_experiment(
        &self,
        experiment: &Experiment,
        threads: Option<NonZeroUsize>,
        progress: impl Fn(usize, usize) + Sync,
    ) -> Result<Verdict> {
        YieldCheck::new(experiment, self)?.run_here(threads, &progress)
    }

    /// The comparison, and the reference whose files it needs.
    pub(super) fn comparison(
        &self,
        spec: &ProcessorSpec,
    ) -> Result<Option<(Comparison, Option<Subject>)>> {
        let tolerance = self.tolerance;
        if tolerance.is_some_and(|levels| !(levels >= 0.0 && levels.is_finite())) {
            return Err(Error::new("the tolerance must be a number of levels, from 0 up"));
        }
        let subject = match &self.against {
            None if tolerance.is_some() => return Err(Error::new("a tolerance needs a reference")),
            None => return Ok(None),
            Some(Reference::Controller) => None,
            Some(Reference::Program(files)) => {
                let mut build = self.build.clone().spec(spec.clone());
                build.flags.retain(|flag| !flag.to_string_lossy().starts_with("-O"));
                Some(Subject::plain(files, &build)?)
            }
        };
        let reference = subject.as_ref().map(|subject| subject.program.clone());
        Ok(Some((Comparison { reference, tolerance }, subject)))
    }
}
