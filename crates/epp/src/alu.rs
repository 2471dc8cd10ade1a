//! What the fixed-point instructions compute.

use crate::instruction::Word;

/// By mnemonic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Alu {
    Addi, Addis, Addic, Subfic, Mulli,
    Add, Addc, Adde, Addme, Addze, Subf, Subfc, Subfe, Subfme, Subfze, Neg,
    Mullw, Mulhw, Mulhwu, Divw, Divwu,
    Andi, Andis, Ori, Oris, Xori, Xoris,
    And, Andc, Or, Orc, Xor, Nand, Nor, Eqv, Slw, Srw, Sraw, Rlwnm,
    Extsb, Extsh, Cntlzw, Popcntb, Prtyw, Srawi, Rlwinm, Rlwimi,
}
use Alu::*;

#[derive(Clone, Copy, Debug)]
pub struct Computed {
    pub value: u32,
    pub carry: bool,
    pub overflow: bool,
}

impl From<u32> for Computed {
    #[inline(always)]
    fn from(value: u32) -> Self {
        Self { value, carry: false, overflow: false }
    }
}

#[inline(always)]
fn sum(a: u32, b: u32, carry: bool) -> Computed {
    let wide = u64::from(a) + u64::from(b) + u64::from(carry);
    let value = wide as u32;
    Computed { value, carry: wide >> 32 != 0, overflow: ((a ^ value) & (b ^ value)) >> 31 != 0 }
}

fn shifted_right(value: u32, count: u32) -> Computed {
    let negative = (value as i32) < 0;
    let carry = negative && value & !(u32::MAX << count) != 0;
    Computed { value: (value as i32 >> count) as u32, carry, overflow: false }
}

fn product(a: u32, b: u32) -> Computed {
    let (value, overflow) = (a as i32).overflowing_mul(b as i32);
    Computed { value: value as u32, carry: false, overflow }
}

/// The ISA leaves a quotient that does not exist undefined, and the real divider is not public.
fn quotient(exact: Option<u32>, otherwise: u32) -> Computed {
    Computed { value: exact.unwrap_or(otherwise), carry: false, overflow: exact.is_none() }
}

/// The bits MB to ME, counted from the top and wrapping round.
#[inline(always)]
fn rotate_mask(word: Word) -> u32 {
    let (from_first, to_last) = (u32::MAX >> word.mb(), u32::MAX << (31 - word.me()));
    if word.mb() <= word.me() { from_first & to_last } else { from_first | to_last }
}

impl Alu {
    #[inline(always)]
    pub fn compute(self, word: Word, gpr: &[u32; 32], carry: bool) -> Computed {
        let (s, a, b) = (gpr[word.rt()], gpr[word.ra()], gpr[word.rb()]);
        let a_or_zero = if word.ra() == 0 { 0 } else { a };
        // The ISA takes six bits of a shift count; this core takes five.
        let (count, fixed_count) = (b % 32, word.rb() as u32);
        let value = match self {
            Addic => return sum(a, word.si(), false),
            Subfic => return sum(!a, word.si(), true),
            Add | Addc => return sum(a, b, false),
            Adde => return sum(a, b, carry),
            Addme => return sum(a, u32::MAX, carry),
            Addze => return sum(a, 0, carry),
            Subf | Subfc => return sum(!a, b, true),
            Subfe => return sum(!a, b, carry),
            Subfme => return sum(!a, u32::MAX, carry),
            Subfze => return sum(!a, 0, carry),
            Neg => return sum(!a, 0, true),
            Mullw => return product(a, b),
            Divw => return quotient((a as i32).checked_div(b as i32).map(|q| q as u32), a),
            Divwu => return quotient(a.checked_div(b), u32::MAX),
            Sraw => return shifted_right(s, count),
            Srawi => return shifted_right(s, fixed_count),
            Addi => a_or_zero.wrapping_add(word.si()),
            Addis => a_or_zero.wrapping_add(word.ui() << 16),
            Mulli => a.wrapping_mul(word.si()),
            Mulhw => ((i64::from(a as i32) * i64::from(b as i32)) >> 32) as u32,
            Mulhwu => ((u64::from(a) * u64::from(b)) >> 32) as u32,
            Andi => s & word.ui(),
            Andis => s & word.ui() << 16,
            Ori => s | word.ui(),
            Oris => s | word.ui() << 16,
            Xori => s ^ word.ui(),
            Xoris => s ^ word.ui() << 16,
            And => s & b,
            Andc => s & !b,
            Or => s | b,
            Orc => s | !b,
            Xor => s ^ b,
            Nand => !(s & b),
            Nor => !(s | b),
            Eqv => !(s ^ b),
            Slw => s << count,
            Srw => s >> count,
            Extsb => s as i8 as u32,
            Extsh => s as i16 as u32,
            Cntlzw => s.leading_zeros(),
            Popcntb => u32::from_be_bytes(s.to_be_bytes().map(|byte| byte.count_ones() as u8)),
            Prtyw => (s & 0x0101_0101).count_ones() % 2,
            Rlwnm => s.rotate_left(count) & rotate_mask(word),
            Rlwinm => s.rotate_left(fixed_count) & rotate_mask(word),
            Rlwimi => s.rotate_left(fixed_count) & rotate_mask(word) | a & !rotate_mask(word),
        };
        value.into()
    }

    /// Whether the result goes to RA, and the RT field names a source.
    pub(crate) fn is_logical(self) -> bool {
        self as u8 >= Andi as u8
    }

    pub fn divides(self) -> bool {
        matches!(self, Divw | Divwu)
    }

    pub(crate) fn multiplies(self) -> bool {
        matches!(self, Mulli | Mullw | Mulhw | Mulhwu)
    }

    pub(crate) fn sets_carry(self) -> bool {
        matches!(self, Addic | Addc | Adde | Addme | Addze | Sraw | Srawi)
            || matches!(self, Subfic | Subfc | Subfe | Subfme | Subfze)
    }

    pub(crate) fn sets_overflow(self, word: Word) -> bool {
        let has_form = (Add as u8..=Mullw as u8).contains(&(self as u8)) || self.divides();
        has_form && word.oe()
    }

    pub(crate) fn records(self, word: Word) -> bool {
        match self {
            Andi | Andis => true,
            Addic => word.opcode() == 13,
            Addi | Addis | Subfic | Mulli | Ori | Oris | Xori | Xoris | Popcntb | Prtyw => false,
            _ => word.rc(),
        }
    }
}
