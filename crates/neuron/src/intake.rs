//! Conductance jumps that wait, one by one, for the step at which they apply.
//!
//! The jumps of one input and step are summed without rounding. So they may be entered in any order
//! and at any time before their step, and the neuron still gets the same bits.

use crate::bank::Bank;
use crate::inlet::Tap;
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::LANES;
use vwafer_base::{Circuit, Receptor};

/// Jumps are whole multiples of 2^-32 nS. Sums of them are then exact in 64 bits, up to 2 mS.
const UNITS_PER_NS: f64 = (1u64 << 32) as f64;
const FIRST_STEPS: usize = 16;

/// A rise of the conductance of one synaptic input.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jump {
    /// Twice the number of the circuit in its [`Intake`], plus that of the receptor.
    pub input: u16,
    pub nS: f32,
}

/// The jumps of the coming steps.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Calendar {
    /// The step that the neurons take next.
    step: u64,
    /// A ring with one list for each step. Its length is a power of two.
    steps: Vec<Vec<Jump>>,
}

impl Calendar {
    /// The step must not have been taken yet.
    #[inline(always)]
    pub fn add(&mut self, step: u64, jump: Jump) {
        debug_assert!(step >= self.step, "a jump has missed its step");
        if step - self.step >= self.steps.len() as u64 {
            self.make_room(step);
        }
        let place = step as usize & (self.steps.len() - 1);
        self.steps[place].push(jump);
    }

    #[cold]
    fn make_room(&mut self, step: u64) {
        let length = ((step - self.step) as usize + 1).next_power_of_two().max(FIRST_STEPS);
        let mut before = std::mem::replace(&mut self.steps, vec![Vec::new(); length]);
        let old_length = before.len();
        for step in (self.step as usize..).take(old_length) {
            self.steps[step & (length - 1)] = std::mem::take(&mut before[step & (old_length - 1)]);
        }
    }

    /// Goes on to the next step, and returns the jumps of this one for the caller to clear.
    #[inline(always)]
    fn turn(&mut self) -> Option<&mut Vec<Jump>> {
        let place = self.step as usize & self.steps.len().wrapping_sub(1);
        self.step += 1;
        self.steps.get_mut(place)
    }
}

/// One synaptic input, with its place in the grid solver's lanes.
#[derive(Clone, Copy, Debug, Default)]
struct Input {
    sum_nS: f64,
    /// From nS to the kernel's conductance.
    scale: f32,
    layer: u16,
    bank: u8,
    lane: u8,
}

/// The way of single jumps into a chip's neurons.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Intake {
    /// The circuits that the solver has.
    circuits: Vec<Circuit>,
    /// For each circuit of the chip: the one of `circuits` that takes its input.
    takers: Vec<Option<u16>>,
    pub calendar: Calendar,
    /// Empty until the solver's first step.
    #[serde(skip)]
    inputs: Vec<Input>,
}

impl Intake {
    /// Each item is a circuit of the solver, with the circuits of the chip that it stands for.
    pub fn new<'a>(circuits: impl Iterator<Item = (Circuit, &'a [Circuit])>) -> Self {
        let mut intake = Self {
            circuits: Vec::new(),
            takers: vec![None; Circuit::COUNT],
            calendar: Calendar::default(),
            inputs: Vec::new(),
        };
        for (number, (taker, givers)) in (0..).zip(circuits) {
            intake.circuits.push(taker);
            for giver in givers {
                intake.takers[giver.index()] = Some(number);
            }
        }
        intake
    }

    /// None if the circuit belongs to no neuron, or if the jump is nothing.
    #[inline]
    pub fn jump(&self, circuit: Circuit, receptor: Receptor, nS: f32) -> Option<Jump> {
        let input = 2 * (*self.takers.get(circuit.index())?)? + receptor.index() as u16;
        let nS = ((f64::from(nS) * UNITS_PER_NS).trunc() / UNITS_PER_NS) as f32;
        (nS != 0.0).then_some(Jump { input, nS })
    }

    /// Finds the inputs' lanes, unless that has been done. `tap` also gives each receptor's scale.
    #[inline]
    pub(crate) fn connect(&mut self, tap: impl Fn(Circuit) -> Option<(Tap, [f32; 2])>) {
        if !self.inputs.is_empty() {
            return;
        }
        for &circuit in &self.circuits {
            let inputs = tap(circuit).map(|(Tap { bank, layer, lane }, scales)| {
                scales.map(|scale| Input { sum_nS: 0.0, scale, layer, bank: bank as u8, lane })
            });
            self.inputs.extend(inputs.unwrap_or_default());
        }
    }

    /// Forgets the inputs' lanes and scales, for a solver that has got other parameters.
    pub fn disconnect(&mut self) {
        self.inputs.clear();
    }

    /// Hands over the sum of each input that has jumps in the next step, and then zero for each of
    /// its further jumps.
    #[inline(always)]
    fn take_step(&mut self, mut take: impl FnMut(usize, &Input)) {
        let Some(jumps) = self.calendar.turn() else { return };
        let inputs = &mut self.inputs[..];
        for jump in jumps.iter() {
            if let Some(input) = inputs.get_mut(usize::from(jump.input)) {
                input.sum_nS += f64::from(jump.nS);
            }
        }
        for jump in jumps.iter() {
            if let Some(input) = inputs.get_mut(usize::from(jump.input)) {
                take(jump.input.into(), input);
                input.sum_nS = 0.0;
            }
        }
        jumps.clear();
    }

    /// Adds the jumps of the next step to the kernel's conductances.
    #[inline(never)]
    pub(crate) fn conduct(&mut self, banks: &mut [Bank]) {
        let add = |bank: &mut Bank, number: usize, input: &Input| {
            let lanes = &mut bank.layers[usize::from(input.layer)].conductances[number % 2];
            lanes[usize::from(input.lane) % LANES] += input.sum_nS as f32 * input.scale;
        };
        match banks {
            [only] => self.take_step(|number, input| add(only, number, input)),
            _ => {
                self.take_step(|number, input| add(&mut banks[input.bank as usize], number, input))
            }
        }
    }

    /// Hands over the jumps of the next step, for a solver without lanes.
    pub(crate) fn hand_over(&mut self, mut take: impl FnMut(Circuit, usize, f64)) {
        self.connect(|_| None);
        let circuits = std::mem::take(&mut self.circuits);
        self.take_step(|number, input| take(circuits[number / 2], number % 2, input.sum_nS));
        self.circuits = circuits;
    }

    /// Passes steps in which there is no neuron to take anything.
    pub(crate) fn skip(&mut self, steps: u64) {
        self.calendar.step += steps;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;
    use vwafer_base::Seed;

    fn sums(jumps: impl Iterator<Item = (u64, f32)>, steps: u64) -> Vec<f64> {
        let circuits = [0, 1].map(Circuit::wrapping);
        let mut intake = Intake::new([(circuits[0], &circuits[..])].into_iter());
        for ((step, nS), &circuit) in jumps.zip(circuits.iter().cycle()) {
            if let Some(jump) = intake.jump(circuit, Receptor::Inhibitory, nS) {
                intake.calendar.add(step, jump);
            }
        }
        let sum = |_| {
            let mut sum = 0.0;
            intake.hand_over(|circuit, receptor, nS| {
                assert_eq!((circuit, receptor), (circuits[0], 1));
                sum += nS;
            });
            sum
        };
        (0..steps).map(sum).collect()
    }

    #[test]
    fn each_jump_comes_at_its_step_also_if_the_ring_has_to_grow() {
        let sums = sums([(3, 1.0), (70, 2.0), (3, 4.0), (19, 8.0)].into_iter(), 200);
        let found: Vec<_> = (0..).zip(sums).filter(|&(_, sum)| sum != 0.0).collect();
        assert_eq!(found, [(3, 5.0), (19, 8.0), (70, 2.0)]);
    }

    #[test]
    fn the_order_of_jumps_changes_no_bit_of_their_sum() {
        let mut stream = Seed::new(1).stream();
        let jumps: Vec<_> =
            (0..500).map(|_| (0, 10f32.powf(stream.random_range(-12.0..3.0)))).collect();
        assert_eq!(sums(jumps.iter().copied(), 1), sums(jumps.iter().rev().copied(), 1));
    }
}
