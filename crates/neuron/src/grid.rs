//! The grid solver: packs neurons into the kernel's lanes, and does the rare scalar work.

mod handover;
mod pool;

pub use pool::Pool;

use crate::bank::Bank;
use crate::inlet::{Inlet, Tap};
use crate::kernel::{self, Crossing, inverse_knee};
use crate::parameters::bounded;
use crate::{Calendar, NeuronId, NeuronParameters, NeuronState, Solver, StateVariable, Strain};
use fearless_simd::{Level, dispatch};
use prefetch_index::prefetch_index;
use serde::{Deserialize, Serialize};
use std::f64::consts::LOG2_E;
use vwafer_base::lanes::{LANES, Lanes, set_bits};
use vwafer_base::{Circuit, Queue, Receptor};

/// Up to this many steps, rounding to 32 bits changes a time constant by at most 0.15 %.
const MOST_STEPS_OF_A_DECAY: f64 = 5e4;
/// A synaptic time constant from here on says that the conductance does not decay.
const ENDLESS_MS: f64 = 1e9;

/// Whether the neuron has a decay that plain 32-bit steps would get wrong.
fn is_slow(neuron: &NeuronParameters, step_ms: f64) -> bool {
    let inputs = neuron.circuits.iter().flat_map(|part| &part.inputs);
    let synaptic = inputs.map(|input| input.tau_ms).filter(|&tau_ms| tau_ms < ENDLESS_MS);
    let adaptive = neuron.circuits.iter().filter_map(|part| Some(part.adex?.tau_w_ms));
    let mut all = synaptic.chain(adaptive).chain([neuron.c_m_pF() / neuron.g_leak_nS()]);
    all.any(|tau_ms| tau_ms > MOST_STEPS_OF_A_DECAY * step_ms)
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct GridSolver {
    banks: Vec<Bank>,
    /// The neuron in each lane of each bank, with its first part.
    #[serde(skip)]
    members: Vec<Vec<(NeuronId, u16)>>,
    cells: Vec<Cell>,
    /// Those of all neurons, one after the other.
    parts: Vec<Part>,
    inlets: Vec<Inlet>,
    releases: Queue<(u64, NeuronId)>,
    step: u64,
    /// As in [`Strain`].
    #[serde(default)]
    paced_spikes: u64,
    #[serde(skip)]
    crossings: Vec<Crossing>,
    #[serde(skip, default = "vwafer_base::lanes::level")]
    pub(crate) level: Level,
}

vwafer_base::rebuild_caches_on_loading!(GridSolver);

/// What a neuron needs only when it fires, is stimulated or is looked at, in the kernel's units.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[repr(align(64))]
struct Cell {
    bank: u16,
    /// Its number in the bank.
    place: u16,
    first_part: u16,
    rest_mV: f64,
    mV_per_pA: f64,
    current: f64,
    threshold: f32,
    reset: f32,
    /// The kernel's adaptation is this much above the real one; see [`GridSolver::fill_layers`].
    adaptation_shift_pA: f64,
    held_steps: u64,
    held_until: u64,
}

impl Cell {
    /// Its bank, and its block and lane there.
    fn seat(&self) -> (usize, usize, usize) {
        (self.bank.into(), usize::from(self.place) / LANES, usize::from(self.place) % LANES)
    }
}

/// One of a neuron's circuits.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
// In this order, what a spike needs lies where the fetch of a part begins.
#[repr(C)]
struct Part {
    circuit: Circuit,
    adaptation_jump: f32,
    /// Those of its inputs.
    #[serde(default)]
    ceilings_nS: [Option<f64>; 2],
}

impl GridSolver {
    pub fn new(neurons: &[NeuronParameters], step_ms: f64) -> Self {
        let mut solver = Self {
            banks: Vec::new(),
            members: Vec::new(),
            cells: Vec::with_capacity(neurons.len()),
            parts: Vec::new(),
            inlets: vec![Inlet::default(); Circuit::COUNT / LANES],
            releases: Queue::default(),
            step: 0,
            paced_spikes: 0,
            crossings: Vec::new(),
            level: vwafer_base::lanes::level(),
        };
        for neuron in neurons {
            solver.add(neuron, step_ms);
        }
        solver.rebuild_caches().expect("each neuron has just been given its lane");
        solver.banks.iter_mut().for_each(Bank::share_coefficients);
        solver
    }

    /// Works out from the neurons' seats who sits in each lane, and where each circuit's input goes.
    fn rebuild_caches(&mut self) -> Option<()> {
        self.members = vec![Vec::new(); self.banks.len()];
        for (neuron, cell) in (0..).zip(&self.cells) {
            let (bank, block, lane) = cell.seat();
            let depth = self.banks.get(bank)?.depth;
            self.members[bank].push((NeuronId(neuron), cell.first_part));
            let parts = self.parts.get(usize::from(cell.first_part)..)?.get(..depth)?;
            for (Part { circuit, .. }, layer) in parts.iter().zip(block * depth..) {
                let tap = Tap { bank: cell.bank, layer: layer as u16, lane: lane as u8 };
                let inlet = self.inlets.get_mut(circuit.index() / LANES)?;
                inlet.taps[circuit.index() % LANES] = Some(tap);
                let bank = &mut self.banks[bank];
                bank.input_scales.resize(bank.layers.len(), [Lanes::ZERO; 2]);
                for (own, scales) in bank.input_scales.get_mut(layer)?.iter_mut().zip(&inlet.scale)
                {
                    own[lane] = scales[circuit.index() % LANES];
                }
            }
        }
        for inlet in &mut self.inlets {
            inlet.find_straight();
        }
        Some(())
    }

    fn bank_for(&mut self, adex: bool, depth: usize, is_slow: bool) -> usize {
        let kind = |bank: &Bank| (bank.adex, bank.depth, bank.slow.is_some());
        let found = self.banks.iter().position(|bank| kind(bank) == (adex, depth, is_slow));
        found.unwrap_or_else(|| {
            self.banks.push(Bank::new(adex, depth, is_slow));
            self.banks.len() - 1
        })
    }

    fn add(&mut self, neuron: &NeuronParameters, step_ms: f64) {
        let adex = neuron.circuits[0].adex.is_some();
        let index = self.bank_for(adex, neuron.circuits.len(), is_slow(neuron, step_ms));
        let place = self.banks[index].add_neuron();
        self.banks[index].add_analog_effects(neuron, step_ms);
        let (block, lane) = (place / LANES, place % LANES);

        let rest_mV = neuron.v_rest_mV();
        let mut cell = Cell {
            bank: index as u16,
            place: place as u16,
            first_part: self.parts.len() as u16,
            rest_mV,
            mV_per_pA: step_ms / neuron.c_m_pF(),
            current: 0.0,
            threshold: (neuron.v_spike_mV - rest_mV) as f32,
            reset: (neuron.v_reset_mV - rest_mV) as f32,
            adaptation_shift_pA: 0.0,
            held_steps: (neuron.t_ref_ms / step_ms).round() as u64,
            held_until: 0,
        };
        self.fill_layers(neuron, &mut cell, step_ms);
        cell.current = (neuron.i_offset_pA + cell.adaptation_shift_pA) * cell.mV_per_pA;

        let membranes = &mut self.banks[index].membranes[block];
        membranes.voltage[lane] = (neuron.v_start_mV - rest_mV) as f32;
        membranes.gate[lane] = 1.0;
        membranes.threshold[lane] = cell.threshold;
        membranes.current[lane] = cell.current as f32;
        self.cells.push(cell);
    }

    /// A circuit adapts to the distance from its own leak potential, the kernel to the distance
    /// from rest. The two differ by a constant, which the neuron's current makes up for.
    fn fill_layers(&mut self, neuron: &NeuronParameters, cell: &mut Cell, step_ms: f64) {
        let (bank, block, lane) = cell.seat();
        let bank = &mut self.banks[bank];
        bank.coefficients[block * bank.depth].leak[lane] =
            (neuron.g_leak_nS() * cell.mV_per_pA) as f32;
        for (part, index) in neuron.circuits.iter().zip(block * bank.depth..) {
            let layer = &mut bank.coefficients[index];
            let mut slow = bank.slow.as_mut().map(|slow| &mut slow.layers[index]);
            let inlet = &mut self.inlets[part.circuit.index() / LANES];
            let from = part.circuit.index() % LANES;
            let adaptation_jump = part.adex.map_or(0.0, |adex| (adex.b_pA * cell.mV_per_pA) as f32);
            let ceilings_nS = part.inputs.map(|input| input.ceiling_nS);
            self.parts.push(Part { circuit: part.circuit, adaptation_jump, ceilings_nS });
            for (receptor, input) in part.inputs.iter().enumerate() {
                let lost = -libm::expm1(-step_ms / input.tau_ms);
                let mean_over_step = lost * input.tau_ms / step_ms;
                inlet.scale[receptor][from] = (mean_over_step * cell.mV_per_pA) as f32;
                layer.decays[receptor][lane] = (1.0 - lost) as f32;
                if let Some(slow) = &mut slow {
                    slow.conductance_rates[receptor][lane] = -lost as f32;
                }
                layer.reversals[receptor][lane] = (input.e_rev_mV - cell.rest_mV) as f32;
            }
            let Some(adex) = part.adex else { continue };
            let lost = -libm::expm1(-step_ms / adex.tau_w_ms);
            let shift_pA = adex.a_nS * (part.e_leak_mV - cell.rest_mV);
            bank.layers[index].adaptation[lane] = (shift_pA * cell.mV_per_pA) as f32;
            let (rate, gain) = match slow {
                Some(slow) => (&mut slow.adaptation_rate, &mut slow.adaptation_gain),
                None => (&mut layer.adaptation_rate, &mut layer.adaptation_gain),
            };
            rate[lane] = -lost as f32;
            gain[lane] = (adex.a_nS * lost * cell.mV_per_pA) as f32;
            cell.adaptation_shift_pA += shift_pA;

            let slope = LOG2_E / adex.delta_t_mV;
            let size = libm::log2(part.g_leak_nS * adex.delta_t_mV * cell.mV_per_pA);
            layer.exp_slope[lane] = slope as f32;
            layer.exp_offset[lane] = (size - slope * (adex.v_exp_mV - cell.rest_mV)) as f32;
        }
    }

    /// Ends the refractory times that are over, and returns the steps until the next one ends.
    fn release_due(&mut self) -> u64 {
        while let Some(&(step, neuron)) = self.releases.peek() {
            if step > self.step {
                return step - self.step;
            }
            self.releases.pop();
            let cell = &self.cells[neuron.index()];
            // A forced spike may have started the refractory time anew.
            if cell.held_until <= self.step {
                let (bank, block, lane) = cell.seat();
                let membranes = &mut self.banks[bank].membranes[block];
                membranes.gate[lane] = 1.0;
                membranes.threshold[lane] = cell.threshold;
            }
        }
        u64::MAX
    }

    fn take_steps(
        &mut self,
        steps: u64,
        mut calendar: Option<&mut Calendar>,
        fired: &mut Vec<NeuronId>,
    ) -> u64 {
        let mut taken = 0;
        while taken < steps && self.crossings.is_empty() {
            let stretch = self.release_due().min(steps - taken);
            let (banks, crossings) = (&mut self.banks, &mut self.crossings);
            let calendar = calendar.as_deref_mut();
            let done = if banks.is_empty() {
                if let Some(calendar) = calendar {
                    calendar.skip(stretch);
                }
                stretch
            } else {
                dispatch!(self.level, simd => kernel::run(simd, banks, stretch, calendar, crossings))
            };
            self.step += done;
            taken += done;
        }
        if self.crossings.is_empty() {
            return taken;
        }
        let first = fired.len();
        for (bank, lane) in self.crossings.drain(..) {
            let (neuron, first_part) = self.members[bank][lane];
            // On a wafer neither the cell nor the part is in the cache. This fetches both at once.
            prefetch_index(&self.cells, neuron.index());
            prefetch_index(&self.parts, first_part.into());
            fired.push(neuron);
        }
        fired[first..].sort_unstable();
        for &neuron in &fired[first..] {
            let Cell { held_steps, held_until, .. } = self.cells[neuron.index()];
            let fired_last_step = held_steps == 0 && held_until > 0 && held_until + 1 == self.step;
            self.paced_spikes += u64::from(fired_last_step);
            self.fire(neuron);
        }
        taken
    }
}

impl Solver for GridSolver {
    fn advance(&mut self, steps: u64, fired: &mut Vec<NeuronId>) -> u64 {
        self.take_steps(steps, None, fired)
    }

    fn advance_fed(
        &mut self,
        steps: u64,
        calendar: &mut Calendar,
        fired: &mut Vec<NeuronId>,
    ) -> u64 {
        self.take_steps(steps, Some(calendar), fired)
    }

    fn lane_of(&self, circuit: Circuit) -> Option<(usize, usize)> {
        let Tap { bank, layer, lane } =
            self.inlets[circuit.index() / LANES].taps[circuit.index() % LANES]?;
        let earlier: usize = self.banks[..bank.into()].iter().map(|bank| bank.layers.len()).sum();
        Some((earlier + usize::from(layer), lane.into()))
    }

    fn conduct(&mut self, receptor: Receptor, first: Circuit, jumps_nS: &mut [Lanes], chunks: u16) {
        let (inlets, banks) = (&self.inlets[first.index() / LANES..], &mut self.banks[..]);
        dispatch!(self.level, simd => for chunk in set_bits(chunks.into()) {
            inlets[chunk].conduct(simd, banks, receptor.index(), &jumps_nS[chunk]);
            jumps_nS[chunk] = Lanes::ZERO;
        });
    }

    fn clear_conductances(&mut self) {
        let layers = self.banks.iter_mut().flat_map(|bank| &mut bank.layers);
        layers.for_each(|layer| layer.conductances = [Lanes::ZERO; 2]);
        for slow in self.banks.iter_mut().filter_map(|bank| bank.slow.as_mut()) {
            slow.layers.iter_mut().for_each(|layer| layer.conductance_carries = [Lanes::ZERO; 2]);
        }
    }

    fn fire(&mut self, neuron: NeuronId) {
        let cell = &mut self.cells[neuron.index()];
        let (bank, block, lane) = cell.seat();
        let bank = &mut self.banks[bank];
        let layers = &mut bank.layers[block * bank.depth..][..bank.depth];
        for (layer, part) in layers.iter_mut().zip(&self.parts[cell.first_part.into()..]) {
            layer.adaptation[lane] += part.adaptation_jump;
        }
        if let Some(slow) = &mut bank.slow {
            slow.voltage_carries[block][lane] = 0.0;
        }
        let membranes = &mut bank.membranes[block];
        membranes.voltage[lane] = cell.reset;
        membranes.gate[lane] = 0.0;
        membranes.threshold[lane] = f32::INFINITY;
        cell.held_until = self.step.saturating_add(cell.held_steps);
        self.releases.push((cell.held_until, neuron));
    }

    fn set_stimulus(&mut self, neuron: NeuronId, current_pA: f64) {
        let cell = &self.cells[neuron.index()];
        let (bank, block, lane) = cell.seat();
        self.banks[bank].membranes[block].current[lane] =
            (cell.current + current_pA * cell.mV_per_pA) as f32;
    }

    fn set_state(&mut self, neuron: NeuronId, variable: StateVariable, value: f64) {
        self.write_state(neuron, variable, value);
    }

    fn is_stable(&self) -> bool {
        let blocks = self.banks.iter().flat_map(|bank| &bank.membranes);
        let voltages = blocks.flat_map(|block| block.voltage.0);
        voltages.fold(true, |is_stable, voltage| is_stable & voltage.is_finite())
    }

    fn strain(&self) -> Strain {
        let sums = self.banks.iter().flat_map(|bank| bank.analog.highest_sums.0);
        let overdrive = f64::from(sums.fold(0.0, f32::max) / inverse_knee(1.0));
        Strain { paced_spikes: self.paced_spikes, overdrive }
    }

    fn state(&self, neuron: NeuronId) -> NeuronState {
        let cell = &self.cells[neuron.index()];
        let (bank, block, lane) = cell.seat();
        let bank = &self.banks[bank];
        let layers = &bank.layers[block * bank.depth..][..bank.depth];
        let mut state = NeuronState {
            v_mV: cell.rest_mV + f64::from(bank.membranes[block].voltage[lane]),
            w_pA: 0.0 - cell.adaptation_shift_pA,
            g_nS: [0.0; 2],
            refractory: cell.held_until > self.step,
        };
        for (part, layer) in self.parts[cell.first_part.into()..].iter().zip(layers) {
            state.w_pA += f64::from(layer.adaptation[lane]) / cell.mV_per_pA;
            let inlet = &self.inlets[part.circuit.index() / LANES];
            for (receptor, g_nS) in state.g_nS.iter_mut().enumerate() {
                let scale = inlet.scale[receptor][part.circuit.index() % LANES];
                let sum_nS = f64::from(layer.conductances[receptor][lane] / scale);
                *g_nS += bounded(sum_nS, part.ceilings_nS[receptor]);
            }
        }
        state
    }
}
