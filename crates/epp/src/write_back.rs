//! Results that wait for the cycle in which they are written.

use crate::registers::Spr;
use serde::{Deserialize, Serialize};

/// A result, and the address of the instruction that made it.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Tagged<T> {
    pub pc: u32,
    pub result: T,
}

/// What is due in one cycle. The hazard rules leave each place to one instruction.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Writes {
    pub gpr: Option<Tagged<(u8, u32)>>,
    /// Whether `gpr` is the new base of a load or store with update.
    pub gpr_is_base: bool,
    /// The bits that change, and their values.
    pub cr: Option<Tagged<(u32, u32)>>,
    pub xer: Option<Tagged<u32>>,
    /// A branch that counts writes CTR here, beside LR in `spr`.
    pub ctr: Option<Tagged<u32>>,
    pub spr: Option<Tagged<(Spr, u32)>>,
}

/// The result shift register, as a ring by cycle.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct WriteBack([Writes; WriteBack::DEPTH as usize]);

impl WriteBack {
    /// More than the longest latency.
    pub const DEPTH: u64 = 8;

    #[inline(always)]
    pub fn due_in(&mut self, cycle: u64) -> &mut Writes {
        &mut self.0[(cycle % Self::DEPTH) as usize]
    }

    pub fn is_plain(&self) -> bool {
        self.0.iter().all(|writes| writes.spr.is_none_or(|write| write.result.0.is_plain()))
    }

    pub fn gpr_due_in(&self, cycle: u64) -> Option<(u8, u32)> {
        self.0[(cycle % Self::DEPTH) as usize].gpr.map(|write| write.result)
    }
}

#[inline(always)]
pub fn take<T>(write: &mut Option<Tagged<T>>) -> Option<T> {
    write.take_if(|_| true).map(|write| write.result)
}

impl Writes {
    #[inline(always)]
    pub fn take_gpr(&mut self) -> Option<(u8, u32)> {
        self.gpr_is_base = false;
        take(&mut self.gpr)
    }

    /// Drops what an interrupt suppresses, which is all but the timers, and names each victim.
    pub fn suppress(&mut self, mut lost: impl FnMut(u32)) {
        let timer = self.spr.take_if(|write| write.result.0.is_timer());
        let others = std::mem::replace(self, Self { spr: timer, ..Self::default() });
        let victims = [
            others.gpr.map(|write| write.pc),
            others.cr.map(|write| write.pc),
            others.xer.map(|write| write.pc),
            others.ctr.map(|write| write.pc),
            others.spr.map(|write| write.pc),
        ];
        victims.into_iter().flatten().for_each(&mut lost);
    }
}
