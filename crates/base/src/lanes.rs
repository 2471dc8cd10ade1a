//! The unit of vector work, and the arithmetic that the kernels share.
//!
//! Kernels use only exactly rounded operations, so every instruction set gives the same bits.

use fearless_simd::{Level, f32x16, mask32x16, prelude::*};
use serde::{Deserialize, Serialize};
use std::ops::{Deref, DerefMut};
use std::sync::LazyLock;

/// Values in one [`Lanes`]: a cache line, and one AVX-512 register.
pub const LANES: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[repr(align(64))]
pub struct Lanes(pub [f32; LANES]);

impl Lanes {
    pub const ZERO: Self = Self::splat(0.0);

    pub const fn splat(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, vector: f32x16<S>) {
        vector.store_array(&mut self.0);
    }
}

impl Deref for Lanes {
    type Target = [f32; LANES];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Lanes {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// Zero outside the mask. Selecting between the new and the old value instead would compile to
/// masked stores, which are slow on AMD CPUs.
#[inline(always)]
pub fn masked<S: Simd>(mask: mask32x16<S>, values: f32x16<S>) -> f32x16<S> {
    mask.select(values, f32x16::splat(values.simd, 0.0))
}

/// The positions of the set bits of a mask, lowest first.
#[inline(always)]
pub fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(position)
    })
}

/// The best instruction set that this machine has. If the variable `VWAFER_NO_AVX512` is set, AVX2
/// takes the place of AVX-512, so that one machine can measure both.
pub fn level() -> Level {
    static LEVEL: LazyLock<Level> = LazyLock::new(|| {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if std::env::var_os("VWAFER_NO_AVX512").is_some() {
            return best.as_avx2().map_or(best, Level::Avx2);
        }
        best
    });
    *LEVEL
}

/// The name of the instruction set that the kernels use on this machine.
pub fn instruction_set() -> &'static str {
    match level() {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => "AVX-512",
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2(_) => "AVX2",
        #[cfg(target_arch = "aarch64")]
        Level::Neon(_) => "NEON",
        _ => "portable",
    }
}

/// Splits 2^x into `scale * (1 + excess)`, good to 3e-6, for x within ±126.
///
/// The parts give `1 - 2^x` for a tiny x without cancellation.
#[inline(always)]
pub fn exp2_parts<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, x: V) -> (V, V) {
    // Adding this rounds x and leaves it, with the exponent's bias, in the low mantissa bits.
    const ROUNDER: f32 = 12_582_912.0 + 127.0;
    let rounded = x + ROUNDER;
    let fraction = x - (rounded - ROUNDER);
    let series = fraction
        .mul_add_precise(V::splat(simd, 0.009_600_409), V::splat(simd, 0.055_916_976))
        .mul_add_precise(fraction, V::splat(simd, 0.240_237_19))
        .mul_add_precise(fraction, V::splat(simd, 0.693_121_97));
    (V::from_bits(rounded.to_bits() << 23), series * fraction)
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::dispatch;

    #[test]
    fn exp2_keeps_its_stated_accuracy() {
        for x in (-6000..2000).map(|hundredths| hundredths as f32 * 0.0101) {
            let (scale, excess) = dispatch!(Level::new(), simd => {
                let (scale, excess) = exp2_parts(simd, f32x16::splat(simd, x));
                (f64::from(scale[0]), f64::from(excess[0]))
            });
            let error = scale * (1.0 + excess) / f64::from(x).exp2() - 1.0;
            assert!(error.abs() < 3.3e-6, "2^{x} is off by {error}");
        }
    }
}
