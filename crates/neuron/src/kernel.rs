//! The vector kernel of the grid solver.

mod analog;
pub mod pooled;
mod slow;

pub use analog::inverse_knee;

use crate::bank::{Bank, Coefficients, Layer, Membranes};
use crate::intake::{Calendar, Sums};
use fearless_simd::{f32x4, prelude::*};
use vwafer_base::lanes::{LANES, Lanes, exp2_parts, set_bits};

/// Added in each step, so that decaying values never become subnormal, which is slow on some CPUs.
const FLOOR: f32 = 1e-18;

trait Floats<S: Simd>: SimdFloat<S, Element = f32> {}
impl<S: Simd, V: SimdFloat<S, Element = f32>> Floats<S> for V {}

/// A neuron that reached its threshold: its bank, and its number there.
pub type Crossing = (usize, usize);

/// Takes up to `steps` steps, stops after the first with a crossing, and returns how many it took.
#[inline(always)]
pub fn run<S: Simd>(
    simd: S,
    banks: &mut [Bank],
    steps: u64,
    calendar: Option<&mut Calendar>,
    crossings: &mut Vec<Crossing>,
) -> u64 {
    let is_linear = banks.iter().all(|bank| bank.analog.is_empty() && bank.slow.is_none());
    let is_plain = is_linear && calendar.is_none();
    let taken = match banks {
        // A narrow division takes fewer cycles.
        [bank @ Bank { depth: 1, neurons: ..=4, .. }] if is_plain => {
            run_one_vector::<S, f32x4<S>>(simd, bank, steps)
        }
        [bank @ Bank { depth: 1, .. }] if is_plain && bank.neurons <= S::f32s::LEN => {
            run_one_vector::<S, S::f32s>(simd, bank, steps)
        }
        _ => run_banks(simd, banks, steps, calendar, is_linear),
    };
    let Some(taken) = taken else { return steps };
    for (index, bank) in banks.iter().enumerate() {
        // Four blocks to a word, since a branch for each would mostly be mispredicted.
        for (word, blocks) in bank.membranes.chunks(4).enumerate() {
            let mut crossed = 0;
            for (block, membranes) in blocks.iter().enumerate() {
                let lanes = membranes.voltage.load(simd).simd_ge(membranes.threshold.load(simd));
                crossed |= lanes.to_bitmask() << (block * LANES);
            }
            for lane in set_bits(crossed) {
                crossings.push((index, 4 * word * LANES + lane));
            }
        }
    }
    taken
}

/// Returns the first step with a crossing, if there is one.
#[inline(always)]
fn run_banks<S: Simd>(
    simd: S,
    banks: &mut [Bank],
    steps: u64,
    mut calendar: Option<&mut Calendar>,
    is_linear: bool,
) -> Option<u64> {
    for step in 0..steps {
        if let Some(calendar) = &mut calendar {
            take_jumps(simd, banks, calendar);
        }
        let mut crossed = false;
        for bank in banks.iter_mut() {
            crossed |= match (bank.adex, bank.depth) {
                _ if !is_linear => analog::step_bank(simd, bank),
                (false, 1) => step_bank::<S, S::f32s, false>(simd, bank, 1),
                (true, 1) => step_bank::<S, S::f32s, true>(simd, bank, 1),
                (false, depth) => step_bank::<S, S::f32s, false>(simd, bank, depth),
                (true, depth) => step_bank::<S, S::f32s, true>(simd, bank, depth),
            };
        }
        if crossed {
            return Some(step + 1);
        }
    }
    None
}

/// Adds the coming step's jumps to the conductances.
#[inline(always)]
fn take_jumps<S: Simd>(simd: S, banks: &mut [Bank], calendar: &mut Calendar) {
    if calendar.has_few_jumps() {
        return calendar.turn_by_input(
            #[inline(always)]
            |input, nS| {
                let (mut layer, receptor, lane) =
                    (input / (2 * LANES), input / LANES % 2, input % LANES);
                for bank in banks.iter_mut() {
                    if let Some(own) = bank.layers.get_mut(layer) {
                        let conductance = &mut own.conductances[receptor].0[lane];
                        *conductance =
                            nS.mul_add(bank.input_scales[layer][receptor].0[lane], *conductance);
                        return;
                    }
                    layer -= bank.layers.len();
                }
            },
        );
    }
    let mut sums = calendar.turn();
    for bank in banks {
        if let Some(own) = sums.split_off_mut(..bank.layers.len()) {
            take_sums(simd, bank, own);
        }
    }
}

/// Adds the sums to the conductances, and clears them.
#[inline(always)]
fn take_sums<S: Simd>(simd: S, bank: &mut Bank, sums: &mut [[Sums; 2]]) {
    for ((layer, scales), sums) in bank.layers.iter_mut().zip(&bank.input_scales).zip(sums) {
        for ((lanes, scale), sums) in layer.conductances.iter_mut().zip(scales).zip(sums) {
            lanes.store(sums.take(simd).mul_add_precise(scale.load(simd), lanes.load(simd)));
        }
    }
}

/// Does what `run_banks` does for a few neurons, in a loop so plain that their state stays in registers.
#[inline(always)]
fn run_one_vector<S: Simd, V: Floats<S>>(simd: S, bank: &mut Bank, steps: u64) -> Option<u64> {
    let (mut membranes, mut layers) = (bank.membranes[0].clone(), [bank.layers[0].clone()]);
    let (parameters, mut crossing) = (Parameters::<V>::new(simd, &bank.coefficients[..1], 0), None);
    for step in 0..steps {
        let current = match bank.adex {
            true => adex_current(simd, &membranes, &mut layers, &parameters),
            false => load(simd, &membranes.current, 0),
        };
        if integrate(simd, &mut membranes, &mut layers, &parameters, current).any_true() {
            crossing = Some(step + 1);
            break;
        }
    }
    bank.membranes[0].voltage = membranes.voltage;
    bank.layers[..1].clone_from_slice(&layers);
    crossing
}

/// AdEx takes two passes: in one, the chain of dependent operations is longer than a CPU looks ahead.
#[inline(always)]
fn step_bank<S: Simd, V: Floats<S>, const ADEX: bool>(
    simd: S,
    bank: &mut Bank,
    depth: usize,
) -> bool {
    let mut crossed = V::Mask::splat(simd, false);
    if ADEX {
        adex_currents::<S, V>(simd, bank, depth);
    }
    for_each_vector::<S, V>(
        simd,
        bank,
        depth,
        #[inline(always)]
        |membranes, layers, parameters| {
            let current = if ADEX { &membranes.scratch } else { &membranes.current };
            let current = load(simd, current, parameters.at);
            crossed |= integrate(simd, membranes, layers, parameters, current);
        },
    );
    crossed.any_true()
}

/// The first pass of an AdEx step, which leaves each neuron's current in `scratch`.
#[inline(always)]
fn adex_currents<S: Simd, V: Floats<S>>(simd: S, bank: &mut Bank, depth: usize) {
    for_each_vector::<S, V>(
        simd,
        bank,
        depth,
        #[inline(always)]
        |membranes, layers, parameters| {
            let current = adex_current(simd, membranes, layers, parameters);
            store(current, &mut membranes.scratch, parameters.at);
        },
    );
}

#[inline(always)]
fn for_each_vector<S: Simd, V: Floats<S>>(
    simd: S,
    Bank { membranes, layers, coefficients, .. }: &mut Bank,
    depth: usize,
    mut act: impl FnMut(&mut Membranes, &mut [Layer], &Parameters<V>),
) {
    let parts = (0..LANES / V::LEN).map(|part| part * V::LEN);
    if coefficients.len() == layers.len() {
        let blocks = membranes.iter_mut().zip(layers.chunks_exact_mut(depth));
        for ((membranes, layers), own) in blocks.zip(coefficients.chunks_exact(depth)) {
            for at in parts.clone() {
                act(membranes, layers, &Parameters::new(simd, own, at));
            }
        }
        return;
    }
    for at in parts {
        let parameters = Parameters::new(simd, &coefficients[..depth], at);
        for (membranes, layers) in membranes.iter_mut().zip(layers.chunks_exact_mut(depth)) {
            act(membranes, layers, &parameters);
        }
    }
}

/// The coefficients of the lanes from `at`. Those of the first layer stay in registers for all blocks that share them.
struct Parameters<'a, V> {
    at: usize,
    first: Coefficients<V>,
    layers: &'a [Coefficients],
}

impl<'a, V: Copy> Parameters<'a, V> {
    #[inline(always)]
    fn new<S: Simd>(simd: S, layers: &'a [Coefficients], at: usize) -> Self
    where
        V: Floats<S>,
    {
        Self { at, first: Self::load(simd, &layers[0], at), layers }
    }

    #[inline(always)]
    fn of<S: Simd>(&self, simd: S, layer: usize) -> Coefficients<V>
    where
        V: Floats<S>,
    {
        if layer == 0 { self.first } else { Self::load(simd, &self.layers[layer], self.at) }
    }

    #[inline(always)]
    fn load<S: Simd>(simd: S, own: &Coefficients, at: usize) -> Coefficients<V>
    where
        V: Floats<S>,
    {
        Coefficients {
            leak: load(simd, &own.leak, at),
            decays: [load(simd, &own.decays[0], at), load(simd, &own.decays[1], at)],
            reversals: [load(simd, &own.reversals[0], at), load(simd, &own.reversals[1], at)],
            adaptation_rate: load(simd, &own.adaptation_rate, at),
            adaptation_gain: load(simd, &own.adaptation_gain, at),
            exp_slope: load(simd, &own.exp_slope, at),
            exp_offset: load(simd, &own.exp_offset, at),
        }
    }
}

/// This and [`store`] go round `Deref`, which an incremental build does not inline across crates.
#[inline(always)]
fn load<S: Simd, V: Floats<S>>(simd: S, lanes: &Lanes, at: usize) -> V {
    V::from_slice(simd, &lanes.0[at..at + V::LEN])
}

#[inline(always)]
fn store<S: Simd, V: Floats<S>>(vector: V, lanes: &mut Lanes, at: usize) {
    vector.store_slice(&mut lanes.0[at..at + V::LEN]);
}

/// The constant, exponential and adaptation currents. Steps the adaptation.
#[inline(always)]
fn adex_current<S: Simd, V: Floats<S>>(
    simd: S,
    membranes: &Membranes,
    layers: &mut [Layer],
    parameters: &Parameters<V>,
) -> V {
    let at = parameters.at;
    let voltage = load::<S, V>(simd, &membranes.voltage, at);
    let mut current = load::<S, V>(simd, &membranes.current, at);
    for (index, layer) in layers.iter_mut().enumerate() {
        let mut adaptation = load::<S, V>(simd, &layer.adaptation, at);
        current =
            adex_circuit(simd, &parameters.of(simd, index), voltage, &mut adaptation, current);
        store(adaptation, &mut layer.adaptation, at);
    }
    current
}

/// Returns `current` with one circuit's exponential and adaptation currents. Steps the adaptation.
#[inline(always)]
fn adex_circuit<S: Simd, V: Floats<S>>(
    simd: S,
    own: &Coefficients<V>,
    voltage: V,
    adaptation: &mut V,
    current: V,
) -> V {
    let before = *adaptation;
    let pull = voltage.mul_add_precise(own.adaptation_gain, FLOOR);
    *adaptation = before + before.mul_add_precise(own.adaptation_rate, pull);

    let exponent = voltage.mul_add_precise(own.exp_slope, own.exp_offset);
    // 2^20 mV in one step is past any threshold, and 2^-60 mV is nothing.
    let (scale, excess) = exp2_parts(simd, exponent.max(-60.0).min(20.0));
    scale.mul_add_precise(excess, current - before + scale)
}

/// One exponential Euler step. Returns the lanes that reached their threshold.
#[inline(always)]
fn integrate<S: Simd, V: Floats<S>>(
    simd: S,
    membranes: &mut Membranes,
    layers: &mut [Layer],
    parameters: &Parameters<V>,
    mut current: V,
) -> V::Mask {
    let (at, mut total) = (parameters.at, parameters.first.leak);
    for (index, layer) in layers.iter_mut().enumerate() {
        let own = parameters.of(simd, index);
        for (receptor, lanes) in layer.conductances.iter_mut().enumerate() {
            let conductance = load::<S, V>(simd, lanes, at);
            total += conductance;
            current = conductance.mul_add_precise(own.reversals[receptor], current);
            store(conductance.mul_add_precise(own.decays[receptor], FLOOR), lanes, at);
        }
    }
    relax(simd, membranes, at, total, current)
}

/// Moves the voltage toward `current / total`. Returns the lanes that reached their threshold.
#[inline(always)]
fn relax<S: Simd, V: Floats<S>>(
    simd: S,
    membranes: &mut Membranes,
    at: usize,
    total: V,
    current: V,
) -> V::Mask {
    let voltage = load::<S, V>(simd, &membranes.voltage, at);
    let (flow, reach) = drive(voltage, load(simd, &membranes.gate, at), total, current);
    let next = flow.mul_add_precise(reach, voltage);
    store(next, &mut membranes.voltage, at);
    next.simd_ge(load::<S, V>(simd, &membranes.threshold, at))
}

/// The two factors of a step's change of voltage: the net current, and the share of it that counts.
#[inline(always)]
fn drive<S: Simd, V: Floats<S>>(voltage: V, gate: V, total: V, current: V) -> (V, V) {
    ((-total).mul_add_precise(voltage, current), gate / relaxation(total))
}

/// `x / (1 - exp(-x))`: its series `1 + x/2 + x²/12` up to 3, then the tangent `x + 1/4`, so that
/// no conductance, however large, makes the voltage overshoot.
#[inline(always)]
fn relaxation<S: Simd, V: Floats<S>>(x: V) -> V {
    let below = x.min(3.0) - 3.0;
    (below * (1.0 / 12.0)).mul_add_precise(below, x + 0.25)
}
