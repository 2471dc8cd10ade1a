//! Limits on an experiment's size, and the memory that its parts will take.
//!
//! The bytes are measured peaks, rounded up.

use super::Notes;
use super::setup::Setup;
use crate::config::experiment::Experiment;
use vwafer_base::{Column, Row};
use vwafer_input::{FieldPath, Result, memory};

/// Of a list of named things.
const MOST_ENTRIES: usize = 10_000;
/// Some scripts make one projection for each connection.
const MOST_PROJECTIONS: usize = 60_000;
/// Of all stimuli together: ten times what the wafer's outputs can carry.
const MOST_TRAINS: usize = 2_000_000;
/// Probes that sample more than this in a run get a warning.
const MANY_SAMPLES: f64 = 1e9;

const TRAIN_BYTES: f64 = 500.0;
pub const CONNECTION_BYTES: f64 = 120.0;
/// For each synapse of a block that a probe chooses from, and for each that it records.
pub const PROBED_BYTES: [f64; 2] = [130.0, 200.0];

pub fn check_lists(experiment: &Experiment) -> Result<()> {
    let network = experiment.network.as_ref();
    let lists = [
        ("stimuli", experiment.stimuli.len()),
        ("currents", experiment.currents.len()),
        ("probes", experiment.probes.len()),
        ("metrics", experiment.metrics.len()),
        ("check.expect", experiment.check.expect.len()),
        ("chip.synapses", experiment.chip.synapses.len()),
        ("network.populations", network.map_or(0, |network| network.populations.len())),
        ("network.projections", network.map_or(0, |network| network.projections.len())),
    ];
    let most = |field| if field == "network.projections" { MOST_PROJECTIONS } else { MOST_ENTRIES };
    match lists.into_iter().find(|&(field, entries)| entries > most(field)) {
        Some((field, entries)) => Err(FieldPath::new(field)
            .error(format!("this list has {entries} entries; allowed are {}", most(field)))),
        None => Ok(()),
    }
}

/// `trains` counts those of the earlier stimuli too.
pub fn check_trains(at: &FieldPath, trains: usize) -> Result<()> {
    if trains > MOST_TRAINS {
        return Err(at.error(format!("with this, the stimuli have over {MOST_TRAINS} trains")));
    }
    memory::ensure(trains as f64 * TRAIN_BYTES, format_args!("{trains} trains"))
        .map_err(|error| error.in_field(at))
}

/// `senses` says for each HICANN whether its correlation sensors are on.
pub fn check_chips(setup: &Setup, senses: &[bool]) -> Result<()> {
    let (limits, cell) = (setup.limits, setup.cell_resolution());
    let bytes_of_a_synapse = |&senses: &bool| {
        let parts = [
            (true, 6),
            (!cell.rounded || cell.bits > 8, 3),
            (limits.weight_mismatch, 4),
            (senses, 9),
            (senses && (limits.sensor_mismatch || limits.drift), 8),
        ];
        parts.into_iter().filter(|(is_there, _)| *is_there).map(|(_, bytes)| bytes).sum::<usize>()
    };
    let bytes = senses.iter().map(bytes_of_a_synapse).sum::<usize>() * Row::COUNT * Column::COUNT;
    let field = if setup.experiment.network.is_some() { "network" } else { "wafer" };
    memory::ensure(bytes as f64, format_args!("{} chips", senses.len()))
        .map_err(|error| error.in_field(field))
}

/// `samples` is how many values the probes take in the whole run.
pub fn warn_of_many_samples(samples: f64, notes: &mut Notes) {
    if samples > MANY_SAMPLES {
        let text = format!(
            "these sample {samples:.1e} values, about {:.0} GB of files; `select`, `every_ms` and `stop_ms` make it fewer",
            8.0 * samples / 1e9
        );
        notes.warn(&FieldPath::new("probes"), text);
    }
}
