//! Jumps over the cycles in which the core only sleeps, or waits for the array.

use super::Core;
use crate::observer::{Activity, Observer, Signals};
use crate::surroundings::Surroundings;
use crate::write_back::WriteBack;

impl Core {
    /// The first cycle in which something new may happen; none if the core sleeps for ever.
    pub fn next_activity(&self, outside: &mut impl Surroundings) -> Option<u64> {
        // By then fetch has come to rest, and any line that it keeps refilling has come in whole.
        let settled = self.rest_changed_in + 2 * self.cache.fill_cycles() + 4;
        if !self.is_asleep() || self.cycle < settled || !self.interrupts.lets_sleep(&self.registers)
        {
            return Some(self.cycle);
        }
        self.next_request(outside)
    }

    /// The cycle in which a timer next sets its request, or a doorbell is heard.
    pub(super) fn next_request(&self, outside: &mut impl Surroundings) -> Option<u64> {
        let timer = self.registers.timers.cycles_to_request().map(|ticks| self.cycle + ticks - 1);
        let listens = self.registers.interrupts_enabled();
        timer.into_iter().chain(outside.next_doorbell(self.cycle).filter(|_| listens)).min()
    }

    /// Returns whether it has skipped any cycles.
    pub(super) fn skip_idle_cycles<O: Observer + ?Sized>(
        &mut self,
        end: u64,
        outside: &mut impl Surroundings,
        observer: &mut O,
    ) -> bool {
        let asleep = self.is_asleep();
        let next = if asleep {
            self.next_activity(outside)
        } else {
            Some(self.end_of_array_wait(outside))
        };
        let mut cycles = next.map_or(end, |next| next.min(end)).saturating_sub(self.cycle);
        if self.fetch.miss {
            let fills = cycles / self.cache.fill_cycles();
            cycles = fills * self.cache.fill_cycles();
            self.record.line_fills += fills;
        }
        if cycles == 0 {
            return false;
        }
        let signals = Signals {
            cycle: self.cycle,
            cycles,
            state: self.state,
            activity: if asleep { Activity::Sleep } else { Activity::Array },
            pc: self.fetch.issuing.byte_pc(),
            word: self.fetch.issuing.instruction.word.0,
            on_path: false,
            passage: None,
            fetch_address: self.fetch.address << 2,
            cache_miss: self.fetch.miss,
            redirect: false,
            interrupt: None,
            doorbell: false,
            grant: None,
            array_busy: !asleep,
            array_start: None,
        };
        self.registers.timers.skip(cycles);
        self.record.asleep_cycles += if asleep { cycles } else { 0 };
        self.cycle += cycles;
        observer.cycle_ends(&signals, self);
        true
    }

    #[inline(always)]
    pub(super) fn may_be_idle(&self) -> bool {
        // By then every scheduled result is written, and fetch has come to rest.
        self.is_asleep() || self.array_wait >= WriteBack::DEPTH
    }

    fn end_of_array_wait(&self, outside: &impl Surroundings) -> u64 {
        let is_still = self.load_store.is_idle()
            && !(self.fetch.miss || self.cache.is_filling() || self.registers.interrupts_enabled());
        if is_still { outside.array_busy_until() } else { self.cycle }
    }
}
