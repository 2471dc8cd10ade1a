//! What a user wants of a Spikey. A current that is given takes the place of the value that it sets.

use super::Calibration;
use crate::StpPlan;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;
use vwafer_base::{Clock, Line, Receptor, Seed, Soma, Time};
use vwafer_neuron::{Method, NeuronParameters};
use vwafer_synapse::Policy;

#[derive(Clone, Debug)]
pub struct SpikeyConfig {
    pub step: Clock,
    pub method: Method,
    pub somas: Vec<SomaPlan>,
    /// One for each line; none if it is switched off.
    pub lines: Vec<Option<LinePlan>>,
    pub learning: Option<LearningPlan>,
    /// What is known of this very chip.
    pub calibration: Calibration,
    pub calibrates_voltages: bool,
    pub restarts_ramps: bool,
    pub depends_on_load: bool,
    pub has_unequal_halves: bool,
    /// Whether conductances jump after each synapse's own delay, in place of the rows' ramps.
    pub has_textbook_synapses: bool,
    pub mismatch_seed: Seed,
    pub noise_seed: Seed,
}

#[derive(Clone, Debug)]
pub struct SomaPlan {
    pub place: Soma,
    pub wanted: NeuronParameters,
    pub ileak_uA: Option<f64>,
    pub icb_uA: Option<f64>,
    /// Whether its spikes go to the host.
    pub sends: bool,
}

/// What a row listens to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LineInput {
    External,
    OtherBlock,
    /// What the row before it takes. Only odd rows can.
    Previous,
    SameBlock,
}

#[derive(Clone, Debug)]
pub struct LinePlan {
    pub input: LineInput,
    pub receptor: Receptor,
    /// The weight of one level, over the nominal step.
    pub strength: f64,
    pub fall_ms: f64,
    pub drviout_uA: Option<f64>,
    pub drvirise_uA: Option<f64>,
    pub drvifall_uA: Option<f64>,
    pub stp: Option<StpPlan>,
    /// Column and level.
    pub weights: Vec<(usize, f32)>,
    /// The columns that the controller updates.
    pub plastic: Vec<usize>,
    /// Column and delay, which only textbook synapses keep.
    pub delays: Vec<(usize, Time)>,
}

#[derive(Clone, Debug)]
pub struct LearningPlan {
    /// Causal, acausal.
    pub tau_ms: [f64; 2],
    pub policy: Policy,
    /// Of both blocks.
    pub rows: RangeInclusive<usize>,
}

impl SpikeyConfig {
    /// The neuron that a line listens to, or else the line to which the host must address its events.
    pub fn source_of(&self, line: Line) -> Option<Result<Soma, Line>> {
        let (block, row) = (line.block(), line.row());
        match self.lines[line.index()].as_ref()?.input {
            LineInput::External => Some(Err(line)),
            LineInput::SameBlock => Some(Ok(Soma::at(block, row))),
            LineInput::OtherBlock => Some(Ok(Soma::at(1 - block, row ^ 1))),
            LineInput::Previous => {
                self.source_of(Line::at(block, row & !1)).filter(|_| row % 2 == 1)
            }
        }
    }
}
