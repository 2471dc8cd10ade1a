//! The issue stage: whether the next instruction leaves it, and if not, why.

use super::Core;
use crate::control::State;
use crate::divider::Divider;
use crate::instruction::{Instruction, Op};
use crate::observer::{Activity, Passage};
use crate::synapse::SynapseOp;

/// The units that cannot take an instruction in this cycle.
#[derive(Clone, Copy)]
pub struct Obstacles {
    pub dividing: bool,
    pub queue_full: bool,
    pub array_busy: bool,
    pub array_full: bool,
}

pub struct Decision {
    /// The slot stays, and so do all behind it.
    pub hold: bool,
    pub passage: Option<Passage>,
    pub activity: Activity,
    pub on_path: bool,
}

impl Obstacles {
    #[inline(always)]
    fn bar(self, cycle: u64, instruction: &Instruction) -> Option<Activity> {
        match instruction.op {
            _ if instruction.is_plain && !self.queue_full => None,
            Op::Load(_) | Op::Store(_) | Op::UpdateBase(_) if self.queue_full => {
                Some(Activity::QueueFull)
            }
            Op::Alu(alu) if alu.divides() && !Divider::accepts(cycle) => Some(Activity::Divide),
            Op::Synapse(SynapseOp::Swap) if self.array_busy => Some(Activity::Array),
            Op::Synapse(SynapseOp::Operate) if self.array_full => Some(Activity::Array),
            Op::Absent => Some(Activity::Drain),
            _ => None,
        }
    }
}

impl Core {
    #[inline(always)]
    pub(super) fn decide(&self, state: State, redirect: bool, obstacles: Obstacles) -> Decision {
        let slot = &self.fetch.issuing;
        let (instruction, first) = (&slot.instruction, slot.origin.first);
        let live = state.is_live(redirect, first);
        let stall = if obstacles.dividing {
            Some(Activity::Divide)
        } else if state.skips(first) {
            None
        } else {
            let unit = || obstacles.bar(self.cycle, instruction).filter(|_| live);
            self.scoreboard.hazard(self.cycle, instruction).or_else(unit)
        };
        let hold = stall.is_some() || state.holds(first);
        let passage = match instruction.op {
            _ if !live => None,
            // A held `wait` goes to sleep all the same, unless it is the first after a jump.
            Op::Wait => (!(hold && first)).then_some(Passage::Wait),
            _ if hold => None,
            Op::Filler => None,
            _ if !instruction.needs_unit() => Some(Passage::Nothing),
            _ if instruction.step > 0 => Some(Passage::Step),
            _ => Some(Passage::Issue),
        };
        let activity = match state {
            _ if passage.is_some() => Activity::Issue,
            _ if live => stall.unwrap_or(Activity::CacheMiss),
            State::Run | State::Refetch => Activity::Misprediction,
            State::Drain | State::ToSleep if obstacles.array_busy => Activity::Array,
            State::Drain | State::ToSleep => Activity::Drain,
            State::SeekVector | State::DrainForVector => Activity::Interrupt,
            State::Asleep => Activity::Sleep,
        };
        Decision { hold, passage, activity, on_path: live && !matches!(instruction.op, Op::Filler) }
    }

    /// Notes what has left the stage, and where an interrupt would return to.
    #[inline(always)]
    pub(super) fn book<const FAST_PATH: bool>(&mut self, issues: bool, waits: bool) {
        let slot = &self.fetch.issuing;
        self.scoreboard.next_cycle();
        self.issued = None;
        if issues {
            self.issued = Some(*slot);
            self.scoreboard.book(self.cycle, &slot.instruction);
            if !FAST_PATH && matches!(slot.instruction.op, Op::Alu(alu) if alu.divides()) {
                self.divider.issue(self.cycle);
            }
        }
        if issues && !slot.instruction.is_branch() {
            self.interrupts.resume = slot.origin.next_pc << 2;
        } else if issues || waits {
            self.interrupts.resume = slot.byte_pc();
        }
    }
}
