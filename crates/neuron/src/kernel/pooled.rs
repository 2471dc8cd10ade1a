//! The step of a [`Pool`](crate::Pool), with the arithmetic of the other kernels.
//!
//! All of a pool passes through the cache in each step, so a block holds only what changes.

use super::{FLOOR, Parameters, adex_circuit, drive};
use crate::bank::Coefficients;
use crate::intake::Sums;
use fearless_simd::{f32x16, mask32x16, prelude::*};
use vwafer_base::lanes::{Lanes, masked};

/// The state of 16 neurons.
#[derive(Clone, Debug)]
pub struct Block {
    pub voltage: Lanes,
    pub conductances: [Lanes; 2],
    /// For AdEx neurons, this carries the currents from the first pass of a step to the second.
    pub current: Lanes,
}

/// The parameters of 16 neurons, which many blocks may share.
#[derive(Clone, Debug, PartialEq)]
pub struct Kind {
    pub input_scales: [Lanes; 2],
    pub threshold: Lanes,
    pub coefficients: Coefficients,
}

/// What a block has beside its vectors.
#[derive(Clone, Copy, Debug)]
pub struct Tag {
    pub kind: u16,
    /// A bit for each lane that has a neuron whose voltage is not held.
    pub free: u16,
}

/// The further state of a block of AdEx neurons.
#[derive(Clone, Debug)]
pub struct Adaptive {
    pub adaptation: Lanes,
    pub current: Lanes,
    pub block: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Blocks {
    pub states: Vec<Block>,
    pub tags: Vec<Tag>,
    pub kinds: Vec<Kind>,
    pub adaptive: Vec<Adaptive>,
    /// For each block: a bit for each lane that has reached its threshold in the latest step. It is
    /// filled up to whole groups of four.
    pub crossed: Vec<[u16; 4]>,
}

#[inline(always)]
pub fn step<S: Simd>(simd: S, blocks: &mut Blocks, sums: &mut [[Sums; 2]]) {
    let Blocks { states, tags, kinds, adaptive, crossed } = blocks;
    for Adaptive { adaptation, current, block } in adaptive {
        let (state, kind) = (&mut states[*block], &kinds[usize::from(tags[*block].kind)]);
        let (own, mut level) =
            (Parameters::load(simd, &kind.coefficients, 0), adaptation.load(simd));
        let voltage = state.voltage.load(simd);
        state.current.store(adex_circuit(simd, &own, voltage, &mut level, current.load(simd)));
        adaptation.store(level);
    }
    let (kinds, crossed) = (&kinds[..], crossed.as_flattened_mut());
    for (index, ((state, tag), crossed)) in states.iter_mut().zip(&*tags).zip(crossed).enumerate() {
        let kind = &kinds[usize::from(tag.kind)];
        let own = &kind.coefficients;
        let mut conductances = [state.conductances[0].load(simd), state.conductances[1].load(simd)];
        if let Some(sums) = sums.get_mut(index) {
            for (receptor, conductance) in conductances.iter_mut().enumerate() {
                let scale = kind.input_scales[receptor].load(simd);
                *conductance = sums[receptor].take(simd).mul_add_precise(scale, *conductance);
            }
        }
        let (mut total, mut current) = (own.leak.load(simd), state.current.load(simd));
        for (receptor, conductance) in conductances.into_iter().enumerate() {
            total += conductance;
            current = conductance.mul_add_precise(own.reversals[receptor].load(simd), current);
            let decay = own.decays[receptor].load(simd);
            state.conductances[receptor].store(conductance.mul_add_precise(decay, FLOOR));
        }
        let gate = masked(mask32x16::from_bitmask(simd, tag.free.into()), f32x16::splat(simd, 1.0));
        let voltage = state.voltage.load(simd);
        let (flow, reach) = drive(voltage, gate, total, current);
        let next = flow.mul_add_precise(reach, voltage);
        state.voltage.store(next);
        *crossed = next.simd_ge(kind.threshold.load(simd)).to_bitmask() as u16 & tag.free;
    }
}
