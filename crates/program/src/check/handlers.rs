//! What interrupt handlers do to the code that they interrupt, and code that invites them.

use super::Step;
use super::findings::{Findings, Site};
use super::rules::Rule;
use vwafer_epp::{Interrupt, Op, Registers, Signals, Spr};

/// Those that a function must leave as it found them: r1, and r14 to r31.
const PRESERVED: u32 = 0xffff_c002;
/// The handler's last load has arrived after this many instructions.
const SETTLING_STEPS: u32 = 32;
/// Turning interrupts off again may take a few instructions.
const MOST_EXPOSED_STEPS: u32 = 3;
const SPECIAL: [(Spr, &str); 2] = [(Spr::Lr, "LR"), (Spr::Ctr, "CTR")];

/// Registers that a handler has written, and that the interrupted code has not written since.
#[derive(Clone, Copy, Default)]
struct Written {
    gprs: u32,
    cr_fields: u8,
    sprs: u32,
}

#[derive(Default)]
enum Phase {
    #[default]
    Outside,
    /// An interrupt is taken, and the instruction at this vector comes next.
    Entering(u32),
    Inside,
}

#[derive(Default)]
pub struct Handlers {
    phase: Phase,
    /// As the latest handler found them.
    found: Registers,
    written: Written,
    /// The handler's first write to each general register, and its first to any other.
    gpr_writers: [Site; 32],
    other_writer: Option<Site>,
    steps_since_return: u32,
    /// The latest `mtmsr`, and the instructions since then that an interrupt could have harmed.
    enabled_at: u32,
    exposed_steps: u32,
}

impl Handlers {
    #[inline]
    pub fn cycle(&mut self, signals: &Signals) {
        match signals.interrupt {
            None | Some((Interrupt::Alignment | Interrupt::Trap, _)) => {}
            Some((interrupt, _)) => self.phase = Phase::Entering(interrupt.vector()),
        }
    }

    #[inline]
    pub fn step(&mut self, step: Step, findings: &mut Findings) {
        let Written { gprs, cr_fields, sprs } = self.written;
        match self.phase {
            Phase::Entering(vector) if step.pc == vector => {
                self.found = step.registers.clone();
                self.written = Written::default();
                self.other_writer = None;
                self.phase = Phase::Inside;
                self.step_inside(step, findings);
            }
            Phase::Inside => self.step_inside(step, findings),
            Phase::Outside if gprs | u32::from(cr_fields) | sprs != 0 => {
                self.step_after_return(step, findings);
            }
            _ => {}
        }
        if step.instruction.op == Op::MoveTo(Spr::Msr) {
            self.enabled_at = step.pc;
            self.exposed_steps = 0;
        } else if step.registers.interrupts_enabled() && !step.instruction.is_branch() {
            self.exposed_steps = self.exposed_steps.saturating_add(1);
            if self.exposed_steps == MOST_EXPOSED_STEPS + 1 {
                let exposed = findings.place(step.pc);
                findings.add_once(Rule::UnsafeInterrupt, self.enabled_at, || {
                    format!("this leaves interrupts on while the code at {exposed} runs, where one can drop a result")
                });
            }
        }
    }

    fn step_inside(&mut self, step: Step, findings: &Findings) {
        let usage = &step.instruction.usage;
        match step.instruction.op {
            Op::Return(..) => {
                self.phase = Phase::Outside;
                self.steps_since_return = 0;
            }
            // The vectors of the start-up code end a call of `epp_sleep`, and never return.
            Op::MoveTo(Spr::Msr) => {
                self.phase = Phase::Outside;
                self.written = Written::default();
            }
            _ => {
                if usage.gpr_writes & !self.written.gprs != 0 {
                    self.gpr_writers[usage.target()] = findings.site(step.pc);
                }
                let sprs = usage.spr_writes & (Spr::Lr.bit() | Spr::Ctr.bit());
                if self.other_writer.is_none() && (sprs != 0 || usage.cr_writes != 0) {
                    self.other_writer = Some(findings.site(step.pc));
                }
                self.written.gprs |= usage.gpr_writes;
                self.written.cr_fields |= usage.cr_writes;
                self.written.sprs |= sprs;
            }
        }
    }

    /// A changed register does harm if it is read before it is written again.
    fn step_after_return(&mut self, step: Step, findings: &mut Findings) {
        let (usage, now) = (&step.instruction.usage, step.registers);
        self.steps_since_return = self.steps_since_return.saturating_add(1);
        let due = if self.steps_since_return == SETTLING_STEPS { PRESERVED } else { 0 };
        let mut report = |site: Site, name: &str, before: u32, after: u32| {
            if before != after {
                let message = format!(
                    "the handler changes {name} from {before:#x} to {after:#x}, and the code that it interrupted goes on with that"
                );
                findings.add_at(Rule::ClobberedRegister, site, message);
            }
        };
        let gprs = self.written.gprs & (usage.gpr_reads | due);
        for number in crate::chip_plan::places(gprs).map(|number| number as usize) {
            let site = self.gpr_writers[number];
            report(site, &format!("r{number}"), self.found.gpr[number], now.gpr[number]);
        }
        let site = self.other_writer.unwrap_or_default();
        for bit in crate::chip_plan::places((self.written.cr_fields & usage.cr_reads).into()) {
            let [before, after] = [self.found.cr, now.cr].map(|cr| cr >> (4 * bit) & 15);
            report(site, &format!("CR{}", 7 - bit), before, after);
        }
        for (spr, name) in SPECIAL {
            if self.written.sprs & usage.spr_reads & spr.bit() != 0 {
                report(site, name, self.found.get(spr), now.get(spr));
            }
        }
        self.written.gprs &= !(gprs | usage.gpr_writes);
        self.written.cr_fields &= !(usage.cr_reads | usage.cr_writes);
        self.written.sprs &= !(usage.spr_reads | usage.spr_writes);
    }
}
