//! Limits on an experiment's size, and the memory that its parts will take.
//!
//! The bytes are measured peaks, rounded up.

use super::site::Site;
use super::{Field, NoteKind, Planner};
use crate::Experiment;
use crate::error::Result;
use crate::machine::Machine;
use crate::memory;
use vwafer_base::{Column, Row};

/// Of a list of named things.
const MOST_ENTRIES: usize = 10_000;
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
    match lists.into_iter().find(|(_, entries)| *entries > MOST_ENTRIES) {
        Some((field, entries)) => Err(Field::new(field)
            .error(format!("this list has {entries} entries; allowed are {MOST_ENTRIES}"))),
        None => Ok(()),
    }
}

/// `trains` counts those of the earlier stimuli too.
pub fn check_trains(at: &Field, trains: usize) -> Result<()> {
    if trains > MOST_TRAINS {
        return Err(at.error(format!("with this, the stimuli have over {MOST_TRAINS} trains")));
    }
    memory::ensure(trains as f64 * TRAIN_BYTES, format_args!("{trains} trains"))
        .map_err(|error| error.in_field(at))
}

impl Planner<'_> {
    pub(super) fn check_room_for_chips(&self, sites: &[Site]) -> Result<()> {
        let (limits, cell) = (self.limits, self.cell_resolution());
        let bytes_of_a_synapse = |site: &Site| {
            let senses = site.chip.plasticity.is_some();
            let parts = [
                (true, 6),
                (!cell.rounded || cell.bits > 8, 3),
                (limits.weight_mismatch, 4),
                (senses, 9),
                (senses && (limits.sensor_mismatch || limits.drift), 8),
            ];
            parts
                .into_iter()
                .filter(|(is_there, _)| *is_there)
                .map(|(_, bytes)| bytes)
                .sum::<usize>()
        };
        let bytes =
            sites.iter().map(bytes_of_a_synapse).sum::<usize>() * Row::COUNT * Column::COUNT;
        let field = if self.experiment.network.is_some() { "network" } else { "wafer" };
        memory::ensure(bytes as f64, format_args!("{} chips", sites.len()))
            .map_err(|error| error.in_field(field))
    }

    pub(super) fn warn_of_many_samples(&mut self, machine: &Machine) {
        let samples = machine.samples_until(self.layout.duration);
        if samples > MANY_SAMPLES {
            let text = format!(
                "these sample {samples:.1e} values, about {:.0} GB of files; `select`, `every_ms` and `stop_ms` make it fewer",
                8.0 * samples / 1e9
            );
            self.note(NoteKind::Warning, &Field::new("probes"), text);
        }
    }
}
