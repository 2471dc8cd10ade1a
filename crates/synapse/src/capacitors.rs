//! Capacitors in lanes: how a spike pair charges them, and how they drift (Friedmann 2013, Eq. 21).

use crate::bits::{CHUNKS, RowValues};
use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};
use prefetch_index::prefetch_index;
use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};
use vwafer_base::Stream;
use vwafer_base::lanes::{LANES, Lanes, exp2_parts, masked};

/// Standard deviations as Pfeil et al. 2012 define them, both relative to the mean of the summed
/// areas of a synapse's two branches.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mismatch {
    /// Of the difference of the two areas.
    pub within: f64,
    /// Of their sum.
    pub between: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drift {
    /// The mean time constant. A positive one drifts to zero, a negative one to the maximum.
    pub tau_ms: f64,
    /// Its standard deviation between capacitors, relative to the mean.
    pub mismatch: f64,
}

/// A capacitor's gain (high half) and its drift rate over the nominal one (low half). Two
/// truncated floats are fine enough for a random spread, and halve the memory.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Variation(u32);

impl Variation {
    pub const NOMINAL: Self = Self(0x3f80_3f80);

    fn new(gain: f64, rate: f64) -> Self {
        let half = |value: f64| ((value as f32).to_bits() + 0x8000) >> 16;
        Self(half(gain) << 16 | half(rate))
    }

    /// The causal and the acausal capacitor of one synapse.
    pub fn draw(
        mismatch: Option<Mismatch>,
        drift: Option<Drift>,
        stream: &mut Stream,
    ) -> [Self; 2] {
        // All four are always drawn, so that one switch does not move the other's pattern.
        let [sum, difference, causal, acausal]: [f64; 4] =
            std::array::from_fn(|_| stream.sample(StandardNormal));
        let Mismatch { within, between } =
            mismatch.unwrap_or(Mismatch { within: 0.0, between: 0.0 });
        let spread = drift.map_or(0.0, |drift| drift.mismatch);
        [(difference, causal), (-difference, acausal)].map(|(difference, tau)| {
            let gain = (1.0 + between * sum + within * difference).max(0.0);
            Self::new(gain, (1.0 / (1.0 + spread * tau)).clamp(-1e9, 1e9))
        })
    }

    pub fn relative_rate(self) -> f32 {
        f32::from_bits(self.0 << 16)
    }
}

pub type Variations = [Variation; LANES];
pub const NOMINAL_ROW: [Variations; CHUNKS] = [[Variation::NOMINAL; LANES]; CHUNKS];

#[inline(always)]
fn packed<S: Simd>(simd: S, variations: &Variations) -> u32x16<S> {
    u32x16::load_array(simd, variations.map(|variation| variation.0))
}

/// One kind of capacitor of a whole array, in lines of `chunks` lanes that a spike touches together.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bank {
    chunks: usize,
    charges: Vec<Lanes>,
    /// Empty when all capacitors are alike.
    variations: Vec<Variations>,
}

/// What one spike does to a line of capacitors.
pub struct Charging<'a> {
    /// The stamps of the other side's latest spikes.
    pub partners: &'a RowValues,
    /// This side's previous stamp, for even and odd lanes.
    pub previous: [f32; 2],
    /// One over its own stamp.
    pub scale: f32,
    pub ceiling: f32,
    /// Capacitors above this are reported.
    pub alarm: f32,
}

/// Eq. 21 for the nominal capacitor.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Leak {
    pub octaves_per_ms: f32,
    pub maximum: f32,
}

impl Leak {
    #[inline(always)]
    pub fn apply<S: Simd>(self, simd: S, charges: &mut Lanes, of: &Variations, elapsed_ms: &Lanes) {
        let rate = f32x16::from_bits(packed(simd, of) << 16) * self.octaves_per_ms;
        let (scale, excess) = exp2_parts(simd, (-rate.abs() * elapsed_ms.load(simd)).max(-60.0));
        let covered = (-scale).mul_add_precise(excess, -scale + 1.0);
        // Not quite zero, so that no charge becomes subnormal.
        let (empty, full) = (f32x16::splat(simd, 1e-18), f32x16::splat(simd, self.maximum));
        let charge = charges.load(simd);
        let distance = rate.simd_lt(0.0).select(full, empty) - charge;
        charges.store(distance.mul_add_precise(covered, charge));
    }
}

impl Bank {
    pub fn new(lines: usize, length: usize, varied: bool) -> Self {
        let chunks = length / LANES;
        let variations = vec![NOMINAL_ROW[0]; if varied { lines * chunks } else { 0 }];
        Self { chunks, charges: vec![Lanes::ZERO; lines * chunks], variations }
    }

    #[inline(always)]
    pub fn line(&self, line: usize) -> (&[Lanes], &[Variations]) {
        let range = line * self.chunks..(line + 1) * self.chunks;
        (&self.charges[range.clone()], self.variations.get(range).unwrap_or(&NOMINAL_ROW))
    }

    #[inline(always)]
    pub fn line_mut(&mut self, line: usize) -> (&mut [Lanes], &[Variations]) {
        let range = line * self.chunks..(line + 1) * self.chunks;
        (&mut self.charges[range.clone()], self.variations.get(range).unwrap_or(&NOMINAL_ROW))
    }

    /// Asks for a line to be brought into the cache. On a wafer it is rarely there.
    #[inline(always)]
    pub fn prefetch(&self, line: usize) {
        let (charges, variations) = self.line(line);
        for chunk in 0..self.chunks {
            prefetch_index(charges, chunk);
        }
        if !self.variations.is_empty() {
            (0..self.chunks).for_each(|chunk| prefetch_index(variations, chunk));
        }
    }

    pub fn vary(&mut self, line: usize, index: usize, variation: Variation) {
        let place = self.place(line, index);
        self.variations[place][index % LANES] = variation;
    }

    /// The line and index of each capacitor whose variation passes the test.
    pub fn places_where(
        &self,
        test: impl Fn(Variation) -> bool,
    ) -> impl Iterator<Item = (usize, usize)> {
        let length = self.chunks * LANES;
        let all = self.variations.as_flattened().iter().enumerate();
        all.filter(move |(_, variation)| test(**variation))
            .map(move |(place, _)| (place / length, place % length))
    }

    /// Whether a set of [`Bits`](crate::bits::Bits) has room for each line and index of a variation.
    pub fn fits_bits(&self) -> bool {
        self.chunks <= CHUNKS && self.variations.len() <= self.chunks * CHUNKS * LANES
    }

    /// The capacitor at `index` of the 16 lines of a chunk.
    #[inline(always)]
    pub fn across(&self, index: usize, chunk: usize) -> Lanes {
        let mut charges = Lanes::ZERO;
        for (lane, charge) in charges.iter_mut().enumerate() {
            *charge = self.charges[self.place(chunk * LANES + lane, index)][index % LANES];
        }
        charges
    }

    #[inline(always)]
    pub fn variations_across(&self, index: usize, chunk: usize) -> Variations {
        let mut variations = NOMINAL_ROW[0];
        for (lane, variation) in variations.iter_mut().enumerate() {
            *variation = self.variations[self.place(chunk * LANES + lane, index)][index % LANES];
        }
        variations
    }

    #[inline(always)]
    pub fn set(&mut self, line: usize, index: usize, charge: f32) {
        let place = self.place(line, index);
        self.charges[place][index % LANES] = charge;
    }

    #[inline(always)]
    fn place(&self, line: usize, index: usize) -> usize {
        line * self.chunks + index / LANES
    }
}

impl Charging<'_> {
    /// Charges the `lanes` of one chunk, and returns those that are then above the alarm.
    #[inline(always)]
    pub fn apply<S: Simd>(
        &self,
        simd: S,
        chunk: usize,
        lanes: u64,
        charges: &mut Lanes,
        of: &Variations,
    ) -> u64 {
        let partner = self.partners[chunk].load(simd);
        let previous = f32x16::from_fn(simd, |lane| self.previous[lane % 2]);
        let pairs = partner.simd_gt(previous) & mask32x16::from_bitmask(simd, lanes);
        let gain = f32x16::from_bits(packed(simd, of) & 0xffff_0000);
        let added = masked(pairs, partner * self.scale);
        let charge = added.mul_add_precise(gain, charges.load(simd)).min(self.ceiling);
        charges.store(charge);
        charge.simd_gt(self.alarm).to_bitmask()
    }
}
