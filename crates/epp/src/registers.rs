//! The registers that a program sees. Reset clears them all.

use crate::timers::Timers;
use serde::{Deserialize, Serialize};

pub const XER_SO: u32 = 1 << 31;
pub const XER_OV: u32 = 1 << 30;
pub const XER_CA: u32 = 1 << 29;
const MSR_EE: u32 = 0x8000;

/// The special registers, and the MSR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[rustfmt::skip]
pub enum Spr {
    Xer, Lr, Ctr, Msr, Srr0, Srr1, Csrr0, Csrr1, Mcsrr0, Mcsrr1, Dear, Esr, Gin, Gout, Goe, Iccr,
    /// Any that this core lacks. It ignores writes; what it reads is undefined, here 0.
    Unknown,
    Tbl, Tbu, Dec, Decar, Tcr, Tsr,
}

impl Spr {
    pub fn numbered(number: u32) -> Self {
        match number {
            1 => Self::Xer,
            8 => Self::Lr,
            9 => Self::Ctr,
            22 => Self::Dec,
            26 => Self::Srr0,
            27 => Self::Srr1,
            54 => Self::Decar,
            58 => Self::Csrr0,
            59 => Self::Csrr1,
            61 => Self::Dear,
            62 => Self::Esr,
            65 => Self::Gin,
            66 => Self::Gout,
            67 => Self::Goe,
            68 => Self::Iccr,
            284 => Self::Tbl,
            285 => Self::Tbu,
            336 => Self::Tsr,
            340 => Self::Tcr,
            570 => Self::Mcsrr0,
            571 => Self::Mcsrr1,
            _ => Self::Unknown,
        }
    }

    pub const fn bit(self) -> u32 {
        1 << self as u32
    }

    pub(crate) fn is_timer(self) -> bool {
        self as u8 > Self::Unknown as u8
    }

    /// Whether writing it has no effect on timers and interrupts.
    pub(crate) fn is_plain(self) -> bool {
        matches!(self, Self::Xer | Self::Lr | Self::Ctr)
    }

    fn stored_bits(self) -> u32 {
        match self {
            Self::Xer => XER_SO | XER_OV | XER_CA,
            Self::Msr => 0x0002_9230,
            Self::Esr => 0x0f8f_07e2,
            // All input pins are low.
            Self::Gin | Self::Unknown => 0,
            _ => u32::MAX,
        }
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Registers {
    pub gpr: [u32; 32],
    pub cr: u32,
    special: [u32; Spr::Unknown as usize + 1],
    pub timers: Timers,
}

impl Registers {
    #[inline(always)]
    pub fn get(&self, spr: Spr) -> u32 {
        if spr.is_timer() { self.timers.get(spr) } else { self.special[spr as usize] }
    }

    #[inline(always)]
    pub fn set(&mut self, spr: Spr, value: u32) {
        if spr.is_timer() {
            self.timers.set(spr, value);
        } else {
            self.special[spr as usize] = value & spr.stored_bits();
        }
    }

    #[inline(always)]
    pub fn interrupts_enabled(&self) -> bool {
        self.get(Spr::Msr) & MSR_EE != 0
    }

    /// CR bits count from the top.
    #[inline(always)]
    pub(crate) fn cr_bit(&self, bit: usize) -> u32 {
        self.cr >> (31 - bit) & 1
    }
}

/// The bits of the CR fields in a set.
#[inline(always)]
pub fn cr_mask(fields: u8) -> u32 {
    let spread = (u32::from(fields) | u32::from(fields) << 12) & 0x000f_000f;
    let spread = (spread | spread << 6) & 0x0303_0303;
    ((spread | spread << 3) & 0x1111_1111) * 15
}
