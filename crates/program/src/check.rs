//! Finds what would go wrong on silicon: by watching a run, and then by reading all the code that
//! could have run.

mod accesses;
mod capacitors;
mod code;
mod counters;
mod coverage;
mod findings;
mod flow;
mod footprint;
mod handlers;
mod instructions;
mod learning;
mod lineage;
mod neglect;
mod objects;
mod origin;
mod progress;
mod rules;
mod scalars;
mod stack;
mod undefined;
mod vectors;
mod writes;

pub use coverage::LineCoverage;
pub use findings::Finding;
pub use footprint::SetUse;
pub use objects::{STACK_MAP, VARIABLE_SPACING};
pub use rules::{Rule, Severity};

use crate::{ChipPlan, Program};
use accesses::Accesses;
use code::Code;
use findings::Findings;
use flow::Flow;
use handlers::Handlers;
use learning::Learning;
use objects::Objects;
use progress::Progress;
use std::sync::Arc;
use undefined::Undefined;
use vectors::VectorUse;
use vwafer_epp::{Core, Event, FaultKind, Instruction, Memory, Observer, Registers, Signals};

/// An instruction as it finds its operands.
#[derive(Clone, Copy)]
struct Step<'a> {
    pc: u32,
    instruction: &'a Instruction,
    registers: &'a Registers,
}

/// How much memory and time the program has used, and how much of its code and of the arrays.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Usage {
    /// The deepest that the run went, or that a chain of calls in the code would go.
    pub stack_bytes: u32,
    pub instructions: usize,
    pub instructions_run: usize,
    pub cycles: u64,
    pub longest_sweep_cycles: u64,
    /// The lengths of the first sweeps, and how long one may take.
    pub sweep_cycles: Vec<u64>,
    pub deadline_cycles: Option<u64>,
    pub lines: Vec<LineCoverage>,
    pub footprint: Vec<SetUse>,
}

pub struct Checker {
    program: Arc<Program>,
    /// As it was loaded.
    image: Memory,
    findings: Findings,
    accesses: Accesses,
    flow: Flow,
    progress: Progress,
    undefined: Undefined,
    vectors: VectorUse,
    handlers: Handlers,
    objects: Objects,
    learning: Learning,
    /// How many of the faults that the core has recorded are among the findings.
    faults_seen: usize,
}

impl Checker {
    /// `core` is at reset. A sweep may take `deadline` cycles; by default, until the timer that
    /// started it comes again. `plan` is none for the processor alone.
    pub fn new(
        program: Arc<Program>,
        core: &Core,
        deadline: Option<u64>,
        plan: Option<ChipPlan>,
    ) -> Self {
        let memory_bytes = core.memory.bytes().len();
        Self {
            image: core.memory.clone(),
            findings: Findings::new(program.clone()),
            accesses: Accesses::new(&program, memory_bytes),
            flow: Flow::new(memory_bytes),
            progress: Progress::new(deadline),
            undefined: Undefined::new(&program, memory_bytes),
            vectors: VectorUse::default(),
            handlers: Handlers::default(),
            objects: Objects::new(&program),
            learning: Learning::new(plan),
            faults_seen: 0,
            program,
        }
    }

    /// `waiting_mail` is the number of words that are left in the mailbox.
    pub fn finish(mut self, core: &Core, waiting_mail: usize) -> (Vec<Finding>, Usage) {
        let findings = &mut self.findings;
        let at_rest = core.is_asleep() && !core.registers.timers.any_enabled();
        let has_ended = at_rest && !core.registers.interrupts_enabled();
        if has_ended {
            self.undefined.finish(self.program.place(0).is_runtime(), findings);
        }
        let pc = self.flow.latest_pc;
        if has_ended && self.program.place(pc).symbol.as_deref() == Some("epp_wait_for_tick") {
            let message = || {
                "the program waits for a tick, but `epp_start_ticks` has started none".to_owned()
            };
            findings.add(Rule::Hang, pc, message);
        }
        self.progress.finish(core, self.learning.plan(), pc, findings);
        self.objects.finish(findings);
        // The last word often comes too late to be taken.
        if waiting_mail > 1 && !self.progress.takes_mail && !findings.fatal {
            let message =
                format!("{waiting_mail} words from the host wait, and the program never takes one");
            findings.add_without_place(Rule::UnreadMail, message);
        }
        let footprint = self.learning.finish(&self.program, findings);

        findings.cycle = None;
        findings.calls.clear();
        let executed: Vec<bool> = self.flow.runs.iter().map(|runs| runs.all > 0).collect();
        let code = Code::new(&self.program, &self.image, &executed, has_ended);
        instructions::check_code(&code, &self.accesses, findings);
        self.accesses.check_stores_to(&code, findings);
        let sweeps = &core.record.sweeps;
        let usage = Usage {
            stack_bytes: self.accesses.stack.finish(&code, findings),
            instructions: code.instructions().count(),
            instructions_run: executed.iter().filter(|&&ran| ran).count(),
            cycles: core.cycle(),
            longest_sweep_cycles: sweeps
                .longest_cycles
                .max(sweeps.running(core.cycle()).unwrap_or(0)),
            sweep_cycles: self.progress.sweep_cycles,
            deadline_cycles: self.progress.allowed_cycles,
            lines: coverage::lines(&self.program, &code, &self.flow.runs),
            footprint,
        };
        (self.findings.into_sorted(), usage)
    }
}

impl Observer for Checker {
    #[inline]
    fn event(&mut self, cycle: u64, event: Event) {
        let findings = &mut self.findings;
        findings.cycle = Some(cycle);
        match event {
            Event::Executes { pc, instruction, registers } => {
                let step = Step { pc, instruction, registers };
                instructions::check_operands(pc, instruction, |n| Some(registers.gpr[n]), findings);
                let access = self.accesses.step(step, findings);
                self.undefined.step(step, access, findings);
                self.progress.step(cycle, access);
                self.handlers.step(step, findings);
                self.objects.step(step, access, findings);
                self.learning.step(step, access, findings);
                self.flow.step(step, &self.image, findings);
                self.vectors.step(step, findings);
            }
            Event::WritesGpr { .. } => {}
            Event::Dropped { pc } => self.flow.dropped(pc, findings),
        }
    }

    #[inline]
    fn cycle_ends(&mut self, signals: &Signals, core: &Core) {
        let findings = &mut self.findings;
        findings.cycle = Some(signals.cycle);
        self.flow.cycle(signals, core, &self.accesses, findings);
        self.progress.cycle(signals, core, self.flow.latest_pc, findings);
        for fault in &core.record.faults[self.faults_seen..] {
            findings.add(fault.kind.into(), fault.pc, || fault.text.clone());
        }
        self.faults_seen = core.record.faults.len();
        self.vectors.cycle(signals, findings);
        self.handlers.cycle(signals);
        self.learning.cycle(signals, core, findings);
    }

    /// After these, whatever else was found would only be a consequence.
    #[inline]
    fn wants_stop(&self) -> bool {
        self.findings.fatal
    }
}

impl From<FaultKind> for Rule {
    fn from(kind: FaultKind) -> Self {
        match kind {
            FaultKind::LostList => Self::LostSynops,
            FaultKind::LostAccess => Self::LostAccess,
            FaultKind::Misordered => Self::ArrayOrder,
            FaultKind::RefusedOperation => Self::ArrayRefused,
            FaultKind::RefusedAccess => Self::WildAccess,
            FaultKind::Misaligned => Self::Misaligned,
            FaultKind::Trap => Self::Trap,
        }
    }
}
