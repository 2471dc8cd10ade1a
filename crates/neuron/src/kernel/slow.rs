//! The steps of values that change by only a few of their 32 bits at a time.
//!
//! Each is Kahan's sum: what rounding drops is carried into the next step.

use super::{FLOOR, Floats, drive, load, store};
use crate::bank::{Layer, Membranes, SlowLayer};
use fearless_simd::prelude::*;
use vwafer_base::lanes::Lanes;

#[inline(always)]
fn add<S: Simd, V: Floats<S>>(simd: S, [value, carry]: [&mut Lanes; 2], at: usize, change: V) -> V {
    let before = load::<S, V>(simd, value, at);
    let change = change + load::<S, V>(simd, carry, at);
    let after = before + change;
    store(change - (after - before), carry, at);
    store(after, value, at);
    after
}

/// Steps the conductances and the adaptation of one circuit.
#[inline(always)]
pub(super) fn step_layer<S: Simd, V: Floats<S>>(
    simd: S,
    layer: &mut Layer,
    slow: &mut SlowLayer,
    at: usize,
    voltage: V,
) {
    for (receptor, lanes) in layer.conductances.iter_mut().enumerate() {
        let rate = load::<S, V>(simd, &slow.conductance_rates[receptor], at);
        let change = load::<S, V>(simd, lanes, at).mul_add_precise(rate, FLOOR);
        add(simd, [lanes, &mut slow.conductance_carries[receptor]], at, change);
    }
    let pull = voltage * load::<S, V>(simd, &slow.adaptation_gain, at);
    let rate = load::<S, V>(simd, &slow.adaptation_rate, at);
    let change = load::<S, V>(simd, &layer.adaptation, at).mul_add_precise(rate, pull);
    add(simd, [&mut layer.adaptation, &mut slow.adaptation_carry], at, change);
}

/// Moves the voltage toward `current / total`. Returns the lanes that reached their threshold.
#[inline(always)]
pub(super) fn relax<S: Simd, V: Floats<S>>(
    simd: S,
    membranes: &mut Membranes,
    carry: &mut Lanes,
    at: usize,
    total: V,
    current: V,
) -> V::Mask {
    let voltage = load::<S, V>(simd, &membranes.voltage, at);
    let (flow, reach) = drive(voltage, load(simd, &membranes.gate, at), total, current);
    let next = add(simd, [&mut membranes.voltage, carry], at, flow * reach);
    next.simd_ge(load::<S, V>(simd, &membranes.threshold, at))
}
