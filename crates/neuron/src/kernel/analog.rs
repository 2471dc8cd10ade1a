//! The step of a bank with a bounded leak, saturating inputs, noise or very slow decays.
//!
//! A bounded current enters the exponential Euler step as its chord conductance, the current over
//! the driving force. So the step stays stable at any length, as the linear one does.

use super::{FLOOR, Floats, Parameters, adex_currents, load, relax, slow, store};
use crate::bank::{Bank, NoiseLanes};
use crate::noise::{BITS_OF_ONE, xorshift};
use fearless_simd::prelude::*;
use vwafer_base::lanes::LANES;

/// Where the Padé form of tanh reaches 1. Beyond, tanh counts as 1.
const KNEE: f32 = 3.646_74;

/// What [`chord`] wants its argument multiplied with, for a value that is bounded by `bound`.
pub fn inverse_knee(bound: f64) -> f32 {
    (1.0 / (bound * f64::from(KNEE))) as f32
}

/// `tanh(x) / x` for `x = KNEE * knees`, which is not negative, good to 0.14 %. It is exactly 1 at 0.
#[inline(always)]
fn chord<S: Simd, V: Floats<S>>(knees: V) -> V {
    const SQUARE: f32 = KNEE * KNEE;
    let below = knees.min(1.0);
    let square = below.mul_add_precise(below, FLOOR);
    let numerator = square
        .mul_add_precise(SQUARE * SQUARE / 945.0, SQUARE * 105.0 / 945.0)
        .mul_add_precise(square, 1.0);
    let denominator = square
        .mul_add_precise(SQUARE * SQUARE * 15.0 / 945.0, SQUARE * 420.0 / 945.0)
        .mul_add_precise(square, 1.0);
    numerator / (denominator * knees.max(1.0))
}

#[inline(always)]
fn add_noise<S: Simd, V: Floats<S>>(simd: S, noise: &mut NoiseLanes, at: usize, current: V) -> V {
    let states = &mut noise.states[at..at + V::LEN];
    let next = xorshift(V::Bits::from_slice(simd, states));
    next.store_slice(states);
    let draw = V::from_bits(next >> 9 | BITS_OF_ONE) - 1.5;
    draw.mul_add_precise(load::<S, V>(simd, &noise.span, at), current)
}

/// Runs `work` as a function of its own. With all kernels inlined into one, the crate takes minutes
/// to compile.
#[inline(never)]
fn apart<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// Returns whether a neuron reached its threshold.
#[inline(always)]
pub(super) fn step_bank<S: Simd>(simd: S, bank: &mut Bank) -> bool {
    macro_rules! call {
        ($work:expr) => {
            apart(
                simd,
                #[inline(always)]
                || $work,
            )
        };
    }
    let depth = bank.depth;
    match (bank.adex, depth) {
        (false, _) => {}
        (true, 1) => call!(adex_currents::<S, S::f32s>(simd, bank, 1)),
        (true, _) => call!(adex_currents::<S, S::f32s>(simd, bank, depth)),
    }
    match (bank.slow.is_some(), depth) {
        (false, 1) => call!(integrate::<S, S::f32s, false>(simd, bank, 1)),
        (false, _) => call!(integrate::<S, S::f32s, false>(simd, bank, depth)),
        (true, _) => call!(integrate::<S, S::f32s, true>(simd, bank, depth)),
    }
}

/// The step after any AdEx currents. `SLOW` says whether the bank has carries.
#[inline(always)]
fn integrate<S: Simd, V: Floats<S>, const SLOW: bool>(
    simd: S,
    bank: &mut Bank,
    depth: usize,
) -> bool {
    let Bank { adex, neurons, membranes, layers, coefficients, analog, slow, .. } = bank;
    let mut slow = slow.as_mut().filter(|_| SLOW);
    let shares_coefficients = coefficients.len() < layers.len();
    let mut crossed = V::Mask::splat(simd, false);
    let blocks = membranes.iter_mut().zip(layers.chunks_exact_mut(depth));
    for (block, (membranes, layers)) in blocks.enumerate() {
        let first = block * depth;
        let own = &coefficients[if shares_coefficients { 0 } else { first }..][..depth];
        let ceilings = analog.inverse_ceilings.get(first..first + depth);
        for at in (0..LANES / V::LEN).map(|part| part * V::LEN) {
            if block * LANES + at >= *neurons {
                break;
            }
            let parameters = Parameters::<V>::new(simd, own, at);
            let current = if *adex { &membranes.scratch } else { &membranes.current };
            let mut current = load::<S, V>(simd, current, at);
            if let Some(noise) = analog.noise.get_mut(block) {
                current = add_noise(simd, noise, at, current);
            }
            let voltage = load::<S, V>(simd, &membranes.voltage, at);
            let mut total = parameters.first.leak;
            if let Some(inverse_range) = analog.inverse_leak_ranges.get(block) {
                total *= chord(voltage.abs() * load::<S, V>(simd, inverse_range, at));
            }
            let mut highest = V::splat(simd, 0.0);
            for (index, layer) in layers.iter_mut().enumerate() {
                let own = parameters.of(simd, index);
                for (receptor, lanes) in layer.conductances.iter_mut().enumerate() {
                    let mut conductance = load::<S, V>(simd, lanes, at);
                    if !SLOW {
                        store(conductance.mul_add_precise(own.decays[receptor], FLOOR), lanes, at);
                    }
                    if let Some(ceilings) = ceilings {
                        let inverse = load::<S, V>(simd, &ceilings[index][receptor], at);
                        let knees = conductance.abs() * inverse;
                        highest = highest.max(knees);
                        conductance *= chord(knees);
                    }
                    total += conductance;
                    current = conductance.mul_add_precise(own.reversals[receptor], current);
                }
                if let Some(slow) = &mut slow {
                    slow::step_layer(simd, layer, &mut slow.layers[first + index], at, voltage);
                }
            }
            // This is rare, so the next block need not wait for a store.
            let record = load::<S, V>(simd, &analog.highest_sums, at);
            if highest.simd_gt(record).any_true() {
                store(highest.max(record), &mut analog.highest_sums, at);
            }
            crossed |= match slow.as_mut().map(|slow| &mut slow.voltage_carries[block]) {
                Some(carry) => slow::relax(simd, membranes, carry, at, total, current),
                None => relax(simd, membranes, at, total, current),
            };
        }
    }
    crossed.any_true()
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::{Level, dispatch, f32x4};

    #[test]
    fn the_chord_keeps_its_stated_accuracy() {
        let chord_at = |x: f64| {
            let knees = x as f32 * inverse_knee(1.0);
            f64::from(dispatch!(Level::new(), simd => chord(f32x4::splat(simd, knees))[0]))
        };
        assert_eq!(chord_at(0.0), 1.0);
        for x in (1..2000).map(|hundredths| f64::from(hundredths) / 100.0) {
            let error = chord_at(x) * x / x.tanh() - 1.0;
            assert!(error.abs() < 1.4e-3, "tanh({x}) is off by {error}");
        }
    }
}
