//! The time base, the decrementer and the fixed-interval timer. They also count during sleep.

use crate::registers::Spr;
use serde::{Deserialize, Serialize};

const TCR_DIE: u32 = 0x0400_0000;
const TCR_FP: u32 = 0x0300_0000;
const TCR_FIE: u32 = 0x0080_0000;
const TCR_ARE: u32 = 0x0040_0000;
const TSR_DIS: u32 = 0x0800_0000;
const TSR_FIS: u32 = 0x0400_0000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Timers {
    time_base: u64,
    decrementer: u32,
    reload: u32,
    control: u32,
    status: u32,
}

impl Timers {
    pub(crate) fn get(&self, spr: Spr) -> u32 {
        match spr {
            Spr::Tbl => self.time_base as u32,
            Spr::Tbu => (self.time_base >> 32) as u32,
            Spr::Dec => self.decrementer,
            Spr::Decar => self.reload,
            Spr::Tcr => self.control,
            _ => self.status,
        }
    }

    pub(crate) fn set(&mut self, spr: Spr, value: u32) {
        match spr {
            Spr::Tbl => self.time_base = self.time_base >> 32 << 32 | u64::from(value),
            Spr::Tbu => self.time_base = u64::from(value) << 32 | self.time_base & 0xffff_ffff,
            Spr::Dec => self.decrementer = value,
            Spr::Decar => self.reload = value,
            Spr::Tcr => self.control = value & (TCR_DIE | TCR_FP | TCR_FIE | TCR_ARE),
            _ => self.status = value & (TSR_DIS | TSR_FIS),
        }
    }

    /// One cycle. A program's write replaces the counting of its register.
    #[inline(always)]
    pub(crate) fn tick(&mut self, write: Option<(Spr, u32)>) {
        // Most cycles only count.
        if write.is_none() && self.decrementer != 1 && self.time_base as u8 != u8::MAX {
            (self.time_base, self.decrementer) =
                (self.time_base + 1, self.decrementer.saturating_sub(1));
        } else {
            self.tick_with_effects(write);
        }
    }

    #[cold]
    fn tick_with_effects(&mut self, write: Option<(Spr, u32)>) {
        let before = *self;
        self.time_base = before.time_base.wrapping_add(1);
        if before.decrementer == 1 {
            self.status |= TSR_DIS;
            self.decrementer = before.next_count();
        } else {
            self.decrementer = before.decrementer.saturating_sub(1);
        }
        match write {
            // This also cancels a DIS of the same cycle.
            Some((Spr::Tsr, cleared)) => self.status = before.status & !cleared,
            Some((spr, value)) => self.set(spr, value),
            None => {}
        }
        if self.time_base & !before.time_base & before.interval_bit() != 0 {
            self.status |= TSR_FIS;
        }
    }

    /// As that many ticks without a write.
    pub(crate) fn skip(&mut self, cycles: u64) {
        if cycles >= self.cycles_to_interval() {
            self.status |= TSR_FIS;
        }
        self.time_base = self.time_base.wrapping_add(cycles);
        match cycles.checked_sub(self.decrementer.into()) {
            None => self.decrementer -= cycles as u32,
            Some(_) if self.decrementer == 0 => {}
            Some(since) => {
                self.status |= TSR_DIS;
                let count = self.next_count();
                self.decrementer = count - since.checked_rem(count.into()).unwrap_or(0) as u32;
            }
        }
    }

    fn next_count(&self) -> u32 {
        if self.control & TCR_ARE != 0 { self.reload } else { 0 }
    }

    /// FIS is set when this bit of the time base rises.
    #[inline(always)]
    fn interval_bit(&self) -> u64 {
        1 << (8 + 4 * (self.control >> 24 & 3))
    }

    fn cycles_to_interval(&self) -> u64 {
        let period = 2 * self.interval_bit();
        period - self.time_base.wrapping_add(self.interval_bit()) % period
    }

    /// The ticks after which an enabled timer next sets its status bit, if one ever does.
    pub fn cycles_to_request(&self) -> Option<u64> {
        let counts = self.control & TCR_DIE != 0 && self.decrementer != 0;
        let interval = (self.control & TCR_FIE != 0).then(|| self.cycles_to_interval());
        counts.then_some(self.decrementer.into()).into_iter().chain(interval).min()
    }

    pub fn any_enabled(&self) -> bool {
        self.control & (TCR_DIE | TCR_FIE) != 0
    }

    #[inline(always)]
    pub(crate) fn interval_requests(&self) -> bool {
        self.control & TCR_FIE != 0 && self.status & TSR_FIS != 0
    }

    #[inline(always)]
    pub(crate) fn decrementer_requests(&self) -> bool {
        self.control & TCR_DIE != 0 && self.status & TSR_DIS != 0
    }

    #[inline(always)]
    pub fn requests(&self) -> bool {
        self.interval_requests() || self.decrementer_requests()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_equals_ticking() {
        for (decrementer, reload, control) in
            [(0, 5, TCR_ARE), (1, 1, TCR_ARE), (7, 0, TCR_ARE), (9, 40, TCR_ARE), (300, 4, 1 << 24)]
        {
            let start = Timers { time_base: 250, decrementer, reload, control, status: 0 };
            let mut ticked = start;
            for cycles in 0..5000 {
                let mut skipped = start;
                skipped.skip(cycles);
                assert_eq!(skipped, ticked, "after {cycles} cycles from {start:?}");
                ticked.tick(None);
            }
        }
    }
}
