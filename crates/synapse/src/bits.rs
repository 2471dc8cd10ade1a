//! A set of columns or rows, in the shape that the vector kernels take as masks.

use serde::{Deserialize, Serialize};
use std::ops::{BitAnd, BitOr, Not};
use vwafer_base::lanes::{LANES, Lanes, set_bits};

pub const CHUNKS: usize = 16;

/// One value for each column of a row.
pub type RowValues = [Lanes; CHUNKS];

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Bits([u64; 4]);

impl Bits {
    pub const NONE: Self = Self([0; 4]);
    pub const ALL: Self = Self([u64::MAX; 4]);
    pub const EVEN: Self = Self([0x5555_5555_5555_5555; 4]);
    pub const ODD: Self = Self([0xaaaa_aaaa_aaaa_aaaa; 4]);

    #[inline(always)]
    pub fn contains(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, value: bool) {
        self.0[index / 64] ^= u64::from(self.contains(index) != value) << (index % 64);
    }

    #[inline(always)]
    pub fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    pub fn count(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        *self == Self::NONE
    }

    #[inline(always)]
    pub fn add_chunk(&mut self, chunk: usize, lanes: u64) {
        self.0[chunk / 4] |= lanes << (chunk % 4 * LANES);
    }

    /// A bit for each chunk of 16 that has members.
    #[inline(always)]
    pub fn used_chunks(&self) -> u16 {
        const LOW_BITS: u64 = 0x7fff_7fff_7fff_7fff;
        let mut used = 0;
        for (index, word) in self.0.into_iter().enumerate() {
            // Carries into the top bit of each non-empty chunk, then gathers these four bits.
            let tops = (((word & LOW_BITS) + LOW_BITS) | word) & !LOW_BITS;
            used |= tops.wrapping_mul(0x2000_4000_8001) >> 60 << (4 * index);
        }
        used as u16
    }

    /// Those chunks, each with its mask.
    #[inline(always)]
    pub fn chunks(&self) -> impl Iterator<Item = (usize, u64)> {
        set_bits(self.used_chunks().into())
            .map(|chunk| (chunk % CHUNKS, self.0[chunk / 4 % 4] >> (chunk % 4 * LANES) & 0xffff))
    }

    /// The same, compiled once more without the masks for a full set.
    #[inline(always)]
    pub fn for_each_chunk(&self, mut act: impl FnMut(usize, u64)) {
        if *self == Self::ALL {
            for chunk in 0..CHUNKS {
                act(chunk, u16::MAX.into());
            }
        } else {
            for (chunk, lanes) in self.chunks() {
                act(chunk, lanes);
            }
        }
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..4).flat_map(|word| set_bits(self.0[word]).map(move |bit| 64 * word + bit))
    }
}

impl PartialEq for Bits {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).fold(0, |differences, (own, other)| differences | (own ^ other))
            == 0
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut bits = Self::NONE;
        members.into_iter().for_each(|index| bits.insert(index));
        bits
    }
}

impl BitAnd for Bits {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for Bits {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Not for Bits {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// The value at `index` of a row or column that is stored in lanes.
#[inline(always)]
pub fn at(values: &[Lanes], index: usize) -> f32 {
    values[index / LANES][index % LANES]
}

#[inline(always)]
pub fn at_mut(values: &mut [Lanes], index: usize) -> &mut f32 {
    &mut values[index / LANES][index % LANES]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_are_exactly_those_with_members() {
        for used in 0..=u16::MAX {
            let member = |chunk: usize| chunk * LANES + (chunk + usize::from(used)) % LANES;
            let bits: Bits = set_bits(used.into()).map(member).collect();
            let expected = set_bits(used.into()).map(|chunk| (chunk, 1 << (member(chunk) % LANES)));
            assert!(bits.chunks().eq(expected), "{used:#x}");
        }
    }
}
