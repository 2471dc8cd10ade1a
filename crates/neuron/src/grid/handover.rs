//! Carries the state of running neurons over to the same neurons with other parameters, and
//! takes values of that state from outside.

use super::GridSolver;
use crate::{NeuronId, Solver, StateVariable};
use vwafer_base::lanes::LANES;

impl GridSolver {
    /// For a solver that has not run. Gives None if `old` has other circuits.
    pub(crate) fn go_on_from(&mut self, old: &Self) -> Option<()> {
        let places = |solver: &Self| {
            let firsts = solver.cells.iter().map(|cell| cell.first_part);
            let circuits = solver.parts.iter().map(|part| part.circuit);
            (firsts.collect::<Vec<_>>(), circuits.collect::<Vec<_>>())
        };
        (places(self) == places(old)).then_some(())?;
        self.step = old.step;
        self.paced_spikes = old.paced_spikes;
        self.releases = old.releases.clone();
        for neuron in 0..self.cells.len() {
            self.take_membrane(old, neuron);
            self.take_layers(old, neuron);
        }
        Some(())
    }

    /// Does the work of [`Solver::set_state`].
    pub(super) fn write_state(&mut self, neuron: NeuronId, variable: StateVariable, value: f64) {
        let cell = &self.cells[neuron.index()];
        let (bank, block, lane) = cell.seat();
        let bank = &mut self.banks[bank];
        if variable == StateVariable::Voltage && cell.held_until <= self.step {
            bank.membranes[block].voltage[lane] = (value - cell.rest_mV) as f32;
        }
        let (depth, parts) = (bank.depth, &self.parts[cell.first_part.into()..]);
        for (layer, part) in bank.layers[block * depth..][..depth].iter_mut().zip(parts) {
            let (inlet, from) = (part.circuit.index() / LANES, part.circuit.index() % LANES);
            if let StateVariable::Conductance(receptor) = variable {
                let scale = self.inlets[inlet].scale[receptor.index()][from];
                layer.conductances[receptor.index()][lane] = (value / depth as f64) as f32 * scale;
            } else if variable == StateVariable::Adaptation {
                let share_pA = (value + cell.adaptation_shift_pA) / depth as f64;
                layer.adaptation[lane] = (share_pA * cell.mV_per_pA) as f32;
            }
        }
    }

    /// The kernel's units depend on the parameters, so each value goes through mV, pA or nS. New
    /// time constants may also have moved the neuron to another bank.
    fn take_membrane(&mut self, old: &Self, neuron: usize) {
        let (cell, old_cell) = (&mut self.cells[neuron], &old.cells[neuron]);
        let ((bank, block, lane), (old_bank, old_block, old_lane)) = (cell.seat(), old_cell.seat());
        let (bank, old_bank) = (&mut self.banks[bank], &old.banks[old_bank]);
        let (membranes, before) = (&mut bank.membranes[block], &old_bank.membranes[old_block]);

        let stimulus = f64::from(before.current[old_lane] - old_cell.current as f32);
        membranes.current[lane] =
            (cell.current + stimulus / old_cell.mV_per_pA * cell.mV_per_pA) as f32;
        membranes.voltage[lane] = (old.state(NeuronId(neuron as u16)).v_mV - cell.rest_mV) as f32;
        cell.held_until = old_cell.held_until;
        if before.gate[old_lane] == 0.0 {
            membranes.voltage[lane] = cell.reset;
            membranes.gate[lane] = 0.0;
            membranes.threshold[lane] = f32::INFINITY;
        }
        if let Some((noise, before)) =
            bank.analog.noise.get_mut(block).zip(old_bank.analog.noise.get(old_block))
        {
            noise.states[lane] = before.states[old_lane];
        }
    }

    fn take_layers(&mut self, old: &Self, neuron: usize) {
        let (cell, old_cell) = (&self.cells[neuron], &old.cells[neuron]);
        let ((bank, block, lane), (old_bank, old_block, old_lane)) = (cell.seat(), old_cell.seat());
        let (bank, old_bank) = (&mut self.banks[bank], &old.banks[old_bank]);
        let depth = bank.depth;
        let share_pA = old.state(NeuronId(neuron as u16)).w_pA / depth as f64;
        for (place, part) in self.parts[cell.first_part.into()..][..depth].iter().enumerate() {
            let layer = &mut bank.layers[block * depth + place];
            let before = &old_bank.layers[old_block * depth + place];
            layer.adaptation[lane] += (share_pA * cell.mV_per_pA) as f32;
            let (inlet, from) = (part.circuit.index() / LANES, part.circuit.index() % LANES);
            for receptor in 0..2 {
                let ratio = self.inlets[inlet].scale[receptor][from]
                    / old.inlets[inlet].scale[receptor][from];
                layer.conductances[receptor][lane] =
                    before.conductances[receptor][old_lane] * ratio;
            }
        }
    }
}
