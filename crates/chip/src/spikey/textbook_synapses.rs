//! Synapses as in a textbook's model, which no real Spikey has.
//!
//! Each has a delay of its own, and then raises its neuron's conductance at once. That conductance
//! decays in the neuron, with the neuron's own time constant.

use super::SpikeyConfig;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use vwafer_base::lanes::{LANES, Lanes};
use vwafer_base::{Circuit, Column, Half, Line, Receptor, Soma, Time};
use vwafer_neuron::Solver;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Jump {
    block: usize,
    column: usize,
    receptor: usize,
    nS: f32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TextbookSynapses {
    /// By line and column: the delays that were asked for. Other synapses have the chip's delay.
    delays: Vec<BTreeMap<usize, Time>>,
    /// By step: the jumps that apply at its start.
    due: BTreeMap<u64, Vec<Jump>>,
}

impl TextbookSynapses {
    pub fn new(config: &SpikeyConfig) -> Self {
        let of_line = |line: &Option<super::LinePlan>| {
            line.iter().flat_map(|plan| plan.delays.iter().copied()).collect()
        };
        Self { delays: config.lines.iter().map(of_line).collect(), due: BTreeMap::new() }
    }

    pub fn delay(&self, line: Line, column: usize) -> Option<Time> {
        self.delays.get(line.index())?.get(&column).copied()
    }

    /// Enters a jump of the neuron in this column of the line's block.
    pub fn add(&mut self, step: u64, line: Line, column: usize, receptor: Receptor, nS: f32) {
        let jump = Jump { block: line.block(), column, receptor: receptor.index(), nS };
        self.due.entry(step).or_default().push(jump);
    }

    /// Applies the jumps that are due at `step`, and returns the step of the next ones.
    pub fn apply(&mut self, step: u64, solver: &mut dyn Solver) -> u64 {
        while let Some(entry) = self.due.first_entry().filter(|entry| *entry.key() <= step) {
            for Jump { block, column, receptor, nS } in entry.remove() {
                let mut jumps = [Lanes::ZERO; Soma::COLUMNS / LANES];
                jumps[column / LANES][column % LANES] = nS;
                let first = Circuit::at(Half::BOTH[block], Column::wrapping(0));
                solver.conduct(Receptor::BOTH[receptor], first, &mut jumps, 1 << (column / LANES));
            }
        }
        self.due.first_key_value().map_or(u64::MAX, |(&step, _)| step)
    }
}
