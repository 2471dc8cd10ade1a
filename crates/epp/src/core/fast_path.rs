//! Stretches in which only the pipeline, the ALU and the memory are at work.
//!
//! They take the same step as all other cycles, compiled without the other units.

use super::Core;
use crate::control::State;
use crate::observer::Observer;
use crate::surroundings::Surroundings;

impl Core {
    /// Returns whether it has run any cycles.
    #[inline(always)]
    pub(super) fn run_fast_path<O: Observer + ?Sized>(
        &mut self,
        mut end: u64,
        outside: &mut impl Surroundings,
        observer: &mut O,
    ) -> bool {
        if !(self.stays_on_fast_path() && self.other_units_rest()) {
            return false;
        }
        if self.registers.interrupts_enabled() {
            end = self.next_request(outside).map_or(end, |request| request.min(end));
        }
        let start = self.cycle;
        self.fast_steps(end, outside, observer);
        self.cycle > start
    }

    #[inline(never)]
    fn fast_steps<O: Observer + ?Sized>(
        &mut self,
        end: u64,
        outside: &mut impl Surroundings,
        observer: &mut O,
    ) {
        while self.cycle < end && self.stays_on_fast_path() && !observer.wants_stop() {
            self.step::<true, O>(outside, observer);
        }
    }

    /// What a cycle on the fast path can change.
    #[inline(always)]
    fn stays_on_fast_path(&self) -> bool {
        self.state == State::Run
            && self.fetch.issuing.instruction.is_plain
            && !(self.fetch.miss || self.load_store.stages_misaligned())
    }

    /// What it cannot.
    fn other_units_rest(&self) -> bool {
        !(self.sequencer.has_work() || self.cache.is_filling() || self.divider.stalls())
            && self.issued.as_ref().is_none_or(|slot| slot.instruction.is_plain)
            && self.interrupts.is_quiet(&self.registers)
            && self.write_back.is_plain()
    }
}

#[cfg(test)]
mod tests;
