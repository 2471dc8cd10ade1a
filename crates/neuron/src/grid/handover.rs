//! Carries the state of running neurons over to the same neurons with other parameters.

use super::GridSolver;
use crate::{NeuronId, Solver};
use vwafer_base::lanes::LANES;

impl GridSolver {
    /// For a solver that has not run. Gives None if `old` has other circuits or models.
    pub(crate) fn go_on_from(&mut self, old: &Self) -> Option<()> {
        let places = |solver: &Self| {
            let seats = solver.cells.iter().map(|cell| (cell.seat(), cell.first_part));
            let circuits = solver.parts.iter().map(|part| part.circuit);
            (seats.collect::<Vec<_>>(), circuits.collect::<Vec<_>>())
        };
        (places(self) == places(old)).then_some(())?;
        self.step = old.step;
        self.releases = old.releases.clone();
        for neuron in 0..self.cells.len() {
            self.take_over(old, neuron);
        }
        Some(())
    }

    /// The kernel's units depend on the parameters, so each value goes through mV, pA or nS.
    fn take_over(&mut self, old: &Self, neuron: usize) {
        let (cell, old_cell) = (&mut self.cells[neuron], &old.cells[neuron]);
        let (bank, block, lane) = cell.seat();
        let (bank, old_bank) = (&mut self.banks[bank], &old.banks[bank]);
        let state = old.state(NeuronId(neuron as u16));

        let (membranes, before) = (&mut bank.membranes[block], &old_bank.membranes[block]);
        let stimulus_pA =
            f64::from(before.current[lane] - old_cell.current as f32) / old_cell.mV_per_pA;
        membranes.current[lane] = (cell.current + stimulus_pA * cell.mV_per_pA) as f32;
        membranes.voltage[lane] = (state.v_mV - cell.rest_mV) as f32;
        cell.held_until = old_cell.held_until;
        if before.gate[lane] == 0.0 {
            membranes.gate[lane] = 0.0;
            membranes.threshold[lane] = f32::INFINITY;
        }
        if let Some((noise, before)) =
            bank.analog.noise.get_mut(block).zip(old_bank.analog.noise.get(block))
        {
            noise.states[lane] = before.states[lane];
        }

        let parts = &self.parts[cell.first_part.into()..][..bank.depth];
        for (part, index) in parts.iter().zip(block * bank.depth..) {
            let (layer, before) = (&mut bank.layers[index], &old_bank.layers[index]);
            layer.adaptation[lane] += (state.w_pA / parts.len() as f64 * cell.mV_per_pA) as f32;
            let (inlet, from) = (part.circuit.index() / LANES, part.circuit.index() % LANES);
            for receptor in 0..2 {
                let scale = |solver_inlets: &[crate::inlet::Inlet]| {
                    solver_inlets[inlet].scale[receptor][from]
                };
                layer.conductances[receptor][lane] = before.conductances[receptor][lane]
                    * (scale(&self.inlets) / scale(&old.inlets));
            }
        }
    }
}
