//! Conductance jumps that come one by one, and wait for the step at which they apply.
//!
//! The jumps of one input and step are summed without rounding. So they may be entered in any order
//! and at any time before their step, and the neuron still gets the same bits.

use crate::Solver;
use fearless_simd::{Simd, f32x16};
use prefetch_index::prefetch_index;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use vwafer_base::lanes::{LANES, Lanes};
use vwafer_base::{Circuit, Receptor};

/// Jumps are whole multiples of 2^-32 nS. Sums of them are then exact in 64 bits, up to 2 mS.
const UNITS_PER_NS: f64 = (1u64 << 32) as f64;
/// About how far ahead the jumps of a wafer's routes lie, at the usual step.
const REUSE_STEPS: usize = 28;

/// A rise of the conductance of one synaptic input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Jump {
    /// Counted through layers, receptors and lanes.
    pub input: u16,
    pub nS: f32,
}

/// What one step adds to the conductances of one receptor of 16 circuits, in nS.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Sums(pub [f64; LANES]);

impl Sums {
    /// Rounds the sums to 32 bits, and clears them.
    #[inline(always)]
    pub fn take<S: Simd>(&mut self, simd: S) -> f32x16<S> {
        let mut rounded = Lanes::ZERO;
        for (rounded, &sum) in rounded.0.iter_mut().zip(&self.0) {
            *rounded = sum as f32;
        }
        *self = Self::default();
        rounded.load(simd)
    }
}

/// The jumps of the coming steps.
///
/// It lists them, since a ring of sums for all inputs and steps of a wafer would not fit the cache.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Calendar {
    /// The step that the neurons take next.
    step: u64,
    /// A ring with one list for each step. Its length is a power of two.
    steps: Vec<Vec<Jump>>,
    layers: u16,
    /// Two for each layer, and all zero between steps.
    #[serde(skip)]
    sums: Vec<Sums>,
}

vwafer_base::rebuild_caches_on_loading!(Calendar);

impl Calendar {
    pub(crate) fn new(layers: usize) -> Self {
        let sums = vec![Sums::default(); 2 * layers];
        Self { step: 0, steps: vec![Vec::new()], layers: layers as u16, sums }
    }

    fn rebuild_caches(&mut self) -> Option<()> {
        self.sums = Self::new(self.layers.into()).sums;
        self.steps.resize(self.steps.len().max(1), Vec::new());
        self.steps.len().is_power_of_two().then_some(())
    }

    #[inline(always)]
    fn list(&mut self, step: u64) -> &mut Vec<Jump> {
        let place = step as usize & (self.steps.len() - 1);
        &mut self.steps[place]
    }

    /// The step must not have been taken yet.
    #[inline(always)]
    pub fn add(&mut self, step: u64, jump: Jump) {
        self.list_ahead(step).push(jump);
    }

    /// Adds the first `count` of these jumps. Copying all and dropping the rest needs no branch.
    #[inline(always)]
    pub fn add_first<const N: usize>(&mut self, step: u64, jumps: &[Jump; N], count: usize) {
        let list = self.list_ahead(step);
        let length = list.len() + count;
        list.extend_from_slice(jumps);
        list.truncate(length);
    }

    #[inline(always)]
    fn list_ahead(&mut self, step: u64) -> &mut Vec<Jump> {
        debug_assert!(step >= self.step, "a jump has missed its step");
        if step - self.step >= self.steps.len() as u64 {
            self.make_room(step);
        }
        self.list(step)
    }

    #[cold]
    fn make_room(&mut self, last_step: u64) {
        let length = ((last_step - self.step) as usize + 1).next_power_of_two();
        let mut before = std::mem::replace(&mut self.steps, vec![Vec::new(); length]);
        let old_length = before.len();
        for step in (self.step..).take(old_length) {
            *self.list(step) = std::mem::take(&mut before[step as usize & (old_length - 1)]);
        }
    }

    /// Goes on to the next step, and returns the sums of this one by layer, for the caller to clear.
    /// There are none if the step has no jump.
    #[inline(always)]
    pub(crate) fn turn(&mut self) -> &mut [[Sums; 2]] {
        if self.sum_up() {
            self.finish_step();
            self.sums.as_chunks_mut().0
        } else {
            self.step += 1;
            &mut []
        }
    }

    /// Whether the coming step has so few jumps that [`Self::turn_by_input`] is the faster way.
    #[inline(always)]
    pub(crate) fn has_few_jumps(&mut self) -> bool {
        self.list(self.step).len() < self.layers.into()
    }

    /// Goes on to the next step, and hands over the sum of each input that has a jump in this one.
    /// An input with several jumps comes again, with nothing.
    #[inline(always)]
    pub(crate) fn turn_by_input(&mut self, mut take: impl FnMut(usize, f32)) {
        self.sum_up();
        for jump in &self.steps[self.step as usize & (self.steps.len() - 1)] {
            let input = usize::from(jump.input);
            if let Some(sums) = self.sums.get_mut(input / LANES) {
                take(input, std::mem::take(&mut sums.0[input % LANES]) as f32);
            }
        }
        self.finish_step();
    }

    /// Returns whether the coming step has any jump.
    #[inline(always)]
    fn sum_up(&mut self) -> bool {
        let (place, mask) = (self.step as usize, self.steps.len() - 1);
        let coming = &self.steps[(place + 2) & mask];
        if coming.capacity() > 0 {
            prefetch_index(coming, 0);
            prefetch_index(coming, 8);
        }
        let (jumps, sums) = (&self.steps[place & mask], &mut self.sums[..]);
        for &Jump { input, nS } in jumps {
            if let Some(sums) = sums.get_mut(usize::from(input) / LANES) {
                sums.0[usize::from(input) % LANES] += f64::from(nS);
            }
        }
        !jumps.is_empty()
    }

    #[inline(always)]
    fn finish_step(&mut self) {
        let (place, mask) = (self.step as usize, self.steps.len() - 1);
        self.step += 1;
        self.steps[place & mask].clear();
        // Most of the ring is seldom used, so the list that is in the cache moves up to be filled next.
        if self.steps[(place + REUSE_STEPS) & mask].is_empty() {
            self.steps.swap(place & mask, (place + REUSE_STEPS) & mask);
        }
    }

    /// The step that the neurons take next.
    #[inline]
    pub fn step(&self) -> u64 {
        self.step
    }

    /// Whether no jump has been entered since the calendar was last drained.
    #[inline]
    pub(crate) fn is_drained(&self) -> bool {
        matches!(&self.steps[..], [only] if only.is_empty())
    }

    /// Hands over all jumps, each with its step.
    pub(crate) fn drain(&mut self, mut take: impl FnMut(u64, Jump)) {
        for step in (self.step..).take(self.steps.len()) {
            self.list(step).drain(..).for_each(|jump| take(step, jump));
        }
        self.steps.truncate(1);
    }

    /// Moves a drained calendar on to this step.
    #[inline]
    pub fn skip_to(&mut self, step: u64) {
        debug_assert!(self.is_drained(), "its jumps would move to other steps");
        self.step = step;
    }

    /// Passes steps in which there is no neuron to take anything.
    pub(crate) fn skip(&mut self, steps: u64) {
        self.step += steps;
    }
}

/// The excitatory input of the circuit in this layer and lane.
fn first_input((layer, lane): (usize, usize)) -> u16 {
    (2 * LANES * layer + lane) as u16
}

/// The way of single jumps into a chip's neurons.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Intake {
    /// For each circuit of the chip: the excitatory input that takes its jumps.
    inputs: Vec<Option<u16>>,
    pub calendar: Calendar,
}

impl Intake {
    /// Each item is a circuit of the solver, with the circuits of the chip that it stands for.
    pub fn new<'a>(
        solver: &dyn Solver,
        circuits: impl Iterator<Item = (Circuit, &'a [Circuit])>,
    ) -> Self {
        let (mut inputs, mut layers) = (vec![None; Circuit::COUNT], 0);
        for (taker, givers) in circuits {
            let Some((layer, lane)) = solver.lane_of(taker) else { continue };
            layers = layers.max(layer + 1);
            for giver in givers {
                inputs[giver.index()] = Some(first_input((layer, lane)));
            }
        }
        Self { inputs, calendar: Calendar::new(layers) }
    }

    /// Makes this serve the solver `new`, which has the circuits of `old` in other lanes.
    pub fn follow(&mut self, old: &dyn Solver, new: &dyn Solver) {
        let (mut moves, mut layers) = (BTreeMap::new(), 0);
        for (from, to) in Circuit::all().filter_map(|at| old.lane_of(at).zip(new.lane_of(at))) {
            let [from_input, to_input] = [from, to].map(first_input);
            moves.extend(
                [0, LANES as u16].map(|receptor| (from_input + receptor, to_input + receptor)),
            );
            layers = layers.max(to.0 + 1);
        }
        let mut steps = std::mem::take(&mut self.calendar.steps);
        let waiting = steps.iter_mut().flatten().map(|jump| &mut jump.input);
        for input in self.inputs.iter_mut().flatten().chain(waiting) {
            *input = moves.get(input).copied().unwrap_or(*input);
        }
        self.calendar = Calendar { step: self.calendar.step, steps, ..Calendar::new(layers) };
    }

    /// None if the circuit belongs to no neuron, or if the jump is nothing.
    #[inline]
    pub fn jump(&self, circuit: Circuit, receptor: Receptor, nS: f32) -> Option<Jump> {
        let input = (*self.inputs.get(circuit.index())?)? + (LANES * receptor.index()) as u16;
        let nS = ((f64::from(nS) * UNITS_PER_NS).trunc() / UNITS_PER_NS) as f32;
        (nS != 0.0).then_some(Jump { input, nS })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;
    use vwafer_base::Seed;

    #[test]
    fn each_jump_comes_at_its_step_while_the_ring_grows() {
        let (mut calendar, mut stream) = (Calendar::new(2), Seed::new(1).stream());
        let mut expected = vec![0.0; 6000];
        for step in 0..expected.len() {
            if step < 3000 {
                let due = step + stream.random_range(0..=step);
                calendar.add(due as u64, Jump { input: 3 * 16 + 5, nS: step as f32 });
                expected[due] += step as f64;
            }
            let sums = calendar.turn().get_mut(1).map(|layer| std::mem::take(&mut layer[1]));
            assert_eq!(sums.unwrap_or_default().0[5], expected[step]);
        }
    }

    #[test]
    fn the_order_of_jumps_changes_no_bit_of_their_sum() {
        let (intake, mut stream) =
            (Intake { inputs: vec![Some(0)], calendar: Calendar::new(1) }, Seed::new(1).stream());
        let sizes =
            std::iter::repeat_with(|| 10f32.powf(stream.random_range(-12.0..3.0))).take(500);
        let jumps: Vec<Jump> = sizes
            .filter_map(|nS| intake.jump(Circuit::wrapping(0), Receptor::Excitatory, nS))
            .collect();
        let sum = |jumps: &mut dyn Iterator<Item = &Jump>| {
            let mut calendar = intake.calendar.clone();
            jumps.for_each(|&jump| calendar.add(0, jump));
            calendar.turn()[0][0].0[0]
        };
        assert_eq!(sum(&mut jumps.iter()), sum(&mut jumps.iter().rev()));
    }
}
