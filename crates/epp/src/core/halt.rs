//! What a debugger needs: a state between two instructions, which the pipeline never has.

use super::Core;
use crate::control::State;
use crate::divider::Divider;
use crate::execute::effective_address;
use crate::fetch::Fetch;
use crate::hazards::Scoreboard;
use crate::instruction::{Op, Transfer};
use crate::load_store::LoadStore;
use crate::memory::Port;
use crate::surroundings::Surroundings;
use std::ops::Range;

/// Enough for a full queue of accesses beside a line fill.
const LONGEST_DRAIN: u64 = 128;

impl Core {
    /// The bytes that the instruction which has just issued will access, and whether it stores.
    pub fn coming_access(&self) -> Option<(Range<u64>, bool)> {
        let instruction = &self.issued.as_ref()?.instruction;
        let (Op::Load(transfer) | Op::Store(transfer)) = instruction.op else { return None };
        let mut gpr = self.registers.gpr;
        if let Some((number, value)) = self.write_back.gpr_due_in(self.cycle) {
            gpr[usize::from(number)] = value;
        }
        let start = u64::from(effective_address(instruction, transfer, &gpr));
        let bytes = match transfer {
            Transfer { multiple: true, .. } => 4 * (instruction.usage.last_step + 1),
            _ => transfer.bytes,
        };
        Some((start..start + u64::from(bytes), matches!(instruction.op, Op::Store(_))))
    }

    /// Takes back the instruction that has just issued, and finishes all older ones at once.
    /// The core goes on from [`Self::restart`]. `outside` sees it all in the previous cycle.
    pub fn halt(&mut self, outside: &mut impl Surroundings) {
        let next = self.cycle;
        if self.issued.take().is_some() {
            self.divider = Divider::default();
        }
        self.cycle = next.saturating_sub(1);
        for due in next..next + LONGEST_DRAIN {
            self.complete::<false, _>(due, outside, &mut ());
            if let Some(write) = self.write_special_registers(due) {
                self.registers.timers.tick(Some(write));
            }
        }
        self.cycle = next;
        (self.scoreboard, self.load_store) = (Scoreboard::default(), LoadStore::default());
    }

    /// Fetches from `pc` with an empty cache, so that changed code counts.
    pub fn restart(&mut self, pc: u32) {
        self.cache.clear();
        (self.fetch, self.port, self.state) =
            (Fetch::starting_at(pc >> 2), Port::default(), State::Run);
        (self.interrupts.resume, self.array_wait) = (pc, 0);
    }
}
