//! The analog comparison of a synapse's capacitors: Friedmann et al. 2013, Eq. 2.

use crate::bits::Bits;
use crate::sensors::RowCharges;
use fearless_simd::{f32x16, prelude::*};
use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};
use vwafer_base::Stream;
use vwafer_base::lanes::{LANES, set_bits};

/// Noise beyond this many standard deviations (6e-16 of all draws) is not worth drawing for.
const NOISE_REACH: f32 = 8.0;

/// The bit is 1 if `(low + ac·causal + ca·acausal) / (1 + ac + ca)` exceeds
/// `(high + cc·causal + aa·acausal) / (1 + cc + aa)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pattern {
    pub cc: bool,
    pub ca: bool,
    pub ac: bool,
    pub aa: bool,
}

impl Pattern {
    const NONE: Self = Self { cc: false, ca: false, ac: false, aa: false };
    /// Each capacitor against `2·high - low`.
    pub const SEPARATE: [Self; 2] =
        [Self { ac: true, ..Self::NONE }, Self { ca: true, ..Self::NONE }];
    /// The difference of the capacitors, either way, against `high - low`.
    pub const DIFFERENCE: [Self; 2] =
        [Self { ac: true, aa: true, ..Self::NONE }, Self { ca: true, cc: true, ..Self::NONE }];
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    pub patterns: [Pattern; 2],
    pub low: f64,
    pub high: f64,
    /// Standard deviation of the noise on each comparison, in the capacitors' unit.
    pub noise: f64,
}

/// Eq. 2 as `gains · charges + noise > threshold`, scaled so that the larger gain is 1.
struct Comparator {
    gains: [f32; 2],
    threshold: f32,
    noise: f32,
}

impl Evaluation {
    fn comparator(&self, pattern: Pattern) -> Comparator {
        let [cc, ca, ac, aa] = [pattern.cc, pattern.ca, pattern.ac, pattern.aa].map(f64::from);
        let (left, right) = (1.0 + ac + ca, 1.0 + cc + aa);
        let gains = [ac / left - cc / right, ca / left - aa / right];
        let largest = gains[0].abs().max(gains[1].abs());
        let (scale, noise) = if largest > 0.0 { (largest, self.noise) } else { (1.0, 0.0) };
        Comparator {
            gains: gains.map(|gain| (gain / scale) as f32),
            threshold: ((self.high / right - self.low / left) / scale) as f32,
            noise: noise as f32,
        }
    }

    /// Both bits are 0 as long as neither capacitor is above this; negative if nothing ensures it.
    pub fn alarm(&self) -> f32 {
        let [first, second] = self.patterns.map(|pattern| {
            let Comparator { gains, threshold, noise } = self.comparator(pattern);
            let room = threshold - NOISE_REACH * noise;
            let rise = (gains[0].max(0.0) + gains[1].max(0.0)).max(f32::MIN_POSITIVE);
            // A little early, for the rounding of the comparison.
            if room < 0.0 { -1.0 } else { room / rise * 0.9999 }
        });
        first.min(second)
    }

    /// Those of `columns` for which each pattern gives a 1.
    #[inline(always)]
    pub(crate) fn bits<S: Simd>(
        &self,
        simd: S,
        charges: &RowCharges,
        columns: Bits,
        stream: &mut Stream,
    ) -> [Bits; 2] {
        let mut results = [Bits::NONE; 2];
        for (pattern, bits) in self.patterns.into_iter().zip(&mut results) {
            let Comparator { gains, threshold, noise } = self.comparator(pattern);
            let lowest = f32x16::splat(simd, threshold - NOISE_REACH * noise);
            for (chunk, lanes) in columns.chunks() {
                let level = charges[0][chunk].load(simd) * gains[0]
                    + charges[1][chunk].load(simd) * gains[1];
                let mut ones = level.simd_gt(lowest).to_bitmask() & lanes;
                if noise > 0.0 {
                    for lane in set_bits(ones) {
                        let is_one = level[lane % LANES]
                            + noise * stream.sample::<f32, _>(StandardNormal)
                            > threshold;
                        ones ^= u64::from(!is_one) << lane;
                    }
                }
                bits.add_chunk(chunk, ones);
            }
        }
        results
    }
}
