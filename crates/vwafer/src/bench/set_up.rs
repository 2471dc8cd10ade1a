//! Builds a small chip around a unit, so that the unit gets the checks and the configuration that
//! it gets in any experiment. A bench then takes the unit out.

use super::bad_argument;
use super::timeline::Timeline;
use crate::config::{ChipKind, Hardware, Spikes, Stimulus};
use crate::error::{Error, Result};
use crate::{Experiment, Note, Simulation};
use vwafer_base::{Clock, SpeedUp};
use vwafer_chip::Hicann;

/// The name of the stimulus that the synapses of a bench listen to.
pub const INPUT: &str = "input";
/// The name of the neurons that those synapses end in.
pub const CELLS: &str = "cells";

/// Says that a part of the experiment, and all below it, came from an argument of the bench.
pub struct Origin {
    pub path: &'static str,
    pub argument: &'static str,
}

impl Origin {
    fn rename(&self, field: &str) -> Option<String> {
        field.strip_prefix(self.path).map(|rest| format!("{}{rest}", self.argument))
    }
}

pub struct SetUp {
    pub simulation: Simulation,
    pub timeline: Timeline,
    /// Only the notes about the bench's arguments, under their names.
    pub notes: Vec<Note>,
}

/// An experiment whose stimulus has this many senders, which send nothing by themselves.
pub fn with_silent_input(senders: usize) -> Experiment {
    let no_spikes = Spikes::Times { ms: Vec::new() };
    Experiment::default()
        .stimuli([Stimulus::default().name(INPUT).count(senders).spikes(no_spikes)])
}

pub fn require_hicann(hardware: &Hardware) -> Result<()> {
    if hardware.chip == ChipKind::Hicann { Ok(()) } else { Err(no_hicann()) }
}

fn no_hicann() -> Error {
    bad_argument("hardware.chip", "this bench holds a block of HICANN; allowed is `Hicann`")
}

impl SetUp {
    pub fn new(hardware: &Hardware, experiment: Experiment, origin: &Origin) -> Result<Self> {
        let experiment = experiment.hardware(hardware.clone()).duration_s(1.0);
        let simulation = Simulation::new(&experiment).map_err(|error| {
            match error.field().and_then(|field| origin.rename(field)) {
                Some(argument) => bad_argument(&argument, error.message()),
                None => error,
            }
        })?;
        let mut notes = Vec::new();
        for note in simulation.notes() {
            if let Some(field) = origin.rename(&note.field) {
                notes.push(Note { field, ..note.clone() });
            } else if note.field.starts_with("hardware") {
                notes.push(note.clone());
            }
        }
        let (speed_up, mhz) = match hardware.spikey_spec() {
            Some(spec) => (spec.speed_up(), spec.event_clock_mhz()),
            None => (hardware.speed_up, hardware.pll_mhz.into()),
        };
        let timeline = Timeline::new(SpeedUp(speed_up), Clock::from_mhz(mhz));
        Ok(Self { simulation, timeline, notes })
    }

    pub fn hicann(&self) -> Result<&Hicann> {
        self.simulation.node().hicann().ok_or_else(no_hicann)
    }
}
