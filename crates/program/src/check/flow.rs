//! Where the program runs, and what interrupts do to it.

use super::Step;
use super::accesses::Accesses;
use super::coverage::Runs;
use super::findings::Findings;
use super::rules::Rule;
use crate::disassemble::disassemble;
use vwafer_epp::{
    Branch, Core, Instruction, Interrupt, Memory, Op, Passage, Signals, Spr, State, Word, target_of,
};

/// Bounds the memory for a program that calls and never returns.
const DEEPEST_CALL: usize = 1 << 16;
const TRAP: u32 = 0x7fe0_0008;

pub struct Flow {
    /// By word.
    pub runs: Vec<Runs>,
    pub latest_pc: u32,
    latest_word: u32,
    /// Whether the next instruction follows from the latest, and not from reset or an interrupt.
    goes_on: bool,
    /// The latest timer, pin or doorbell interrupt, and the address that it returns to.
    interrupt: Option<(Interrupt, u32)>,
}

impl Flow {
    pub fn new(memory_bytes: usize) -> Self {
        let runs = vec![Runs::default(); memory_bytes / 4];
        Self { runs, latest_pc: 0, latest_word: Word::NOP.0, goes_on: false, interrupt: None }
    }

    #[inline]
    pub fn cycle(
        &mut self,
        signals: &Signals,
        core: &Core,
        accesses: &Accesses,
        findings: &mut Findings,
    ) {
        let (pc, latest) = (signals.pc, || Instruction::new(self.latest_word).op);
        // What follows a `trap` may be data. It still issues, but leaves no trace.
        let is_shadow = self.latest_word == TRAP && pc > self.latest_pc;
        if signals.passage.is_some_and(|passage| passage != Passage::Step) && !is_shadow {
            let is_null = pc == 0 && matches!(latest(), Op::Branch(Branch::ToLr | Branch::ToCtr));
            if is_null || !accesses.is_filled(pc) {
                let message =
                    || format!("the program goes on at {pc:#x}, where it has no function");
                return findings.add(Rule::WildJump, self.latest_pc, message);
            } else if core.memory.word(pc) != Some(signals.word) {
                let text = || disassemble(signals.word, pc);
                let message = || {
                    format!("the cache still holds `{}`, although a store has replaced it", text())
                };
                findings.add(Rule::StaleCode, pc, message);
            }
            self.runs[pc as usize / 4].all += 1;
            if self.goes_on && pc != self.latest_pc + 4 {
                self.runs[self.latest_pc as usize / 4].jumps += 1;
            }
            self.goes_on = true;
            findings.calls.pop_if(|call| *call + 4 == pc);
            (self.latest_pc, self.latest_word) = (pc, signals.word);
        }
        if let Some((interrupt, _)) = signals.interrupt {
            self.goes_on = false;
            let is_own = matches!(interrupt, Interrupt::Alignment | Interrupt::Trap);
            self.interrupt = signals.interrupt.filter(|_| !is_own);
            // Both leave nothing in flight.
            let is_safe =
                matches!(Instruction::new(self.latest_word).op, Op::Wait | Op::MoveTo(Spr::Msr));
            if !is_own && !is_safe && signals.state != State::Asleep {
                let message = || {
                    format!(
                        "a {interrupt:?} interrupt meets running code, where it can drop a result"
                    )
                };
                findings.add(Rule::UnsafeInterrupt, self.latest_pc, message);
            }
        }
    }

    /// The instruction that the handler returns to runs again, and so loses nothing.
    pub fn dropped(&self, pc: u32, findings: &mut Findings) {
        if let Some((interrupt, _)) = self.interrupt.filter(|&(_, resumed)| resumed != pc) {
            let message = || {
                format!("a {interrupt:?} interrupt has dropped this instruction's result for good")
            };
            findings.add(Rule::LostResult, pc, message);
        }
    }

    #[inline]
    pub fn step(&self, step: Step, image: &Memory, findings: &mut Findings) {
        let is_call = matches!(step.instruction.op, Op::Branch(_)) && step.instruction.word.rc();
        if is_call && findings.calls.len() < DEEPEST_CALL {
            findings.calls.push(step.pc);
        }
        let Op::Return(address, _) = step.instruction.op else { return };
        let resumed = step.registers.get(address);
        let at = |pc: u32| Instruction::new(image.word(pc).unwrap_or(0));
        let after = at(resumed.wrapping_add(4));
        let is_idle_loop = after.op == Op::Branch(Branch::Always)
            && target_of(after.word, Branch::Always, resumed.wrapping_add(4)) == Some(resumed);
        if at(resumed).op == Op::Wait && self.runs[resumed as usize / 4].all > 0 && !is_idle_loop {
            let wait = findings.place(resumed);
            let message = || {
                format!(
                    "the handler returns to the `wait` at {wait}, so the code behind that never runs"
                )
            };
            findings.add(Rule::WaitNotSkipped, step.pc, message);
        }
    }
}
