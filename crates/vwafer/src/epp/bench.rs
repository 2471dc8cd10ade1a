//! The processor alone.

use super::instruments::{Instruments, Tools};
use super::outcome::Outcome;
use super::subject::Subject;
use super::verdict::{Verdict, hash_of};
use crate::config::ProcessorSpec;
use crate::error::Result;
use crate::formats::program::Loaded;
use derive_setters::Setters;
use std::path::Path;
use vwafer_base::Clock;
use vwafer_epp::{Core, Ending, Limit, TestBench};
use vwafer_program::{Checker, Finding, Machine, Usage};

/// The default limits of a run and of a check, in cycles awake. Each is a few seconds' work, since
/// checking is slower than running.
const RUN_LIMIT: u64 = 100_000_000;
const CHECK_LIMIT: u64 = 20_000_000;
/// Leaves room for sums of cycles.
const LAST_CYCLE: u64 = u64::MAX / 4;

/// The plasticity processor without a chip, on which a program is run or checked.
///
/// A plain memory stands in for the synapse arrays, as in the runs of the RTL that the processor is
/// tested against. Addresses beyond the memory read 0.
#[derive(Clone, Debug, Default, PartialEq, Setters)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Bench {
    /// The processor's design parameters. The default is the built-in design.
    pub spec: ProcessorSpec,
    /// The clock cycles in which the doorbell input is high, as it is when mail from the host
    /// arrives. There are none by default.
    pub doorbells: Vec<u64>,
    /// The clock cycle at which a program that has not ended is stopped. By default it is stopped
    /// after 100 million cycles in which it was awake, or 20 million in a check.
    pub max_cycles: Option<u64>,
    /// The most clock cycles that a check lets one sweep over the synapses take. By default a sweep
    /// may last until the timer that started it fires again.
    pub deadline_cycles: Option<u64>,
}

#[derive(Clone)]
pub(super) struct Alone {
    pub core: Core,
    pub outside: TestBench,
}

impl Machine for Alone {
    fn is_asleep(&self) -> bool {
        self.core.is_asleep()
    }

    fn halted_copy(&self) -> Option<Core> {
        self.clone().halt().cloned()
    }

    fn halt(&mut self) -> Option<&mut Core> {
        self.core.halt(&mut self.outside);
        Some(&mut self.core)
    }
}

impl Bench {
    fn start(&self, loaded: &Loaded) -> Result<Alone> {
        let core = Core::new(&self.spec.0, &loaded.image(self.spec.0.memory_bytes)?);
        let doorbells: Vec<u64> =
            self.doorbells.iter().map(|&cycle| cycle.min(LAST_CYCLE)).collect();
        Ok(Alone { core, outside: TestBench::new(&doorbells) })
    }

    fn limit(&self, awake_cycles: u64) -> Limit {
        self.max_cycles
            .map_or(Limit::AwakeCycles(awake_cycles), |most| Limit::Cycles(most.min(LAST_CYCLE)))
    }

    /// Runs an ELF file until it sleeps with its timers off and no doorbell to come, or until the
    /// cycle limit. [`Outcome::ending`] says why the run stopped.
    ///
    /// Fails if the program cannot be read or does not fit the memory, or if one of the `tools`
    /// cannot write its file or talk to gdb.
    pub fn run(&self, program: impl AsRef<Path>, tools: Tools) -> Result<Outcome> {
        let loaded = Loaded::new(&program.as_ref().into())?;
        let mut machine = self.start(&loaded)?;
        let clock = Clock::from_mhz(self.spec.0.clock_mhz);
        let mut instruments = Instruments::alone(tools, &loaded, &machine.core, clock)?;
        let ending = loop {
            match instruments.run_alone(&mut machine, self.limit(RUN_LIMIT))? {
                Ending::Stopped => {}
                ending => break ending,
            }
        };
        let (trace, profile) = instruments.close(u8::from(ending != Ending::Halted))?;
        Ok(Outcome::new(&machine, &loaded, ending.into(), trace, profile))
    }

    /// Reads and runs an ELF file, and says what would go wrong on silicon.
    ///
    /// Fails if the file cannot be read as a program. A program that is too large for the memory
    /// gives a finding in the verdict, and not an error.
    pub fn check(&self, program: impl AsRef<Path>) -> Result<Verdict> {
        self.check_subject(&Subject::of(program.as_ref().into()), false)
    }

    pub(super) fn check_subject(
        &self,
        subject: &Subject,
        denies_warnings: bool,
    ) -> Result<Verdict> {
        let loaded = Loaded::new(&subject.program)?;
        let mut verdict = Verdict::of_image(&loaded, &self.spec);
        verdict.denies_warnings = denies_warnings;
        verdict.hashes.spec = hash_of(&self.spec)?;
        verdict.notes.extend(subject.notes.iter().cloned());
        if verdict.passed {
            let (ending, findings, usage) = self.watch(&loaded)?;
            verdict.ending = Some(ending.into());
            verdict.add(findings);
            verdict.add_usage(usage);
            if let Some((program, spec)) =
                subject.instrumented.as_ref().filter(|_| ending != Ending::Stopped)
            {
                let (_, findings, _) =
                    self.clone().spec(spec.clone()).watch(&Loaded::new(program)?)?;
                let findings = Subject::sift(findings, &mut verdict.notes);
                verdict.add(findings);
            }
        }
        verdict.add(subject.findings.iter().cloned());
        verdict.conclude();
        Ok(verdict)
    }

    fn watch(&self, loaded: &Loaded) -> Result<(Ending, Vec<Finding>, Usage)> {
        let Alone { mut core, mut outside } = self.start(loaded)?;
        let mut checker = Checker::new(loaded.program.clone(), &core, self.deadline_cycles, None);
        let ending = outside.run(&mut core, self.limit(CHECK_LIMIT), &mut checker);
        let (findings, usage) = checker.finish(&core, 0);
        Ok((ending, findings, usage))
    }
}
