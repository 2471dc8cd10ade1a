//! What a run has produced so far.

use crate::config::Format;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;
use vwafer_base::BioTime;
use vwafer_input::named;

/// The name of the trace that holds the reward of each trial.
pub const REWARD_LOG: &str = "environment.reward";

/// A neuron's spike.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spike {
    /// The end of the step in which it fired.
    pub time: BioTime,
    /// Counted through all groups, in the experiment's order.
    pub neuron: usize,
}

/// Spikes and traces, as [`Simulation::take_recording`](crate::Simulation::take_recording) hands them over.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Recording {
    /// Of all neurons, in order of time.
    pub spikes: Vec<Spike>,
    /// In the order of the probes; then `processor.messages` and `environment.reward`, if the
    /// experiment has those parts.
    pub traces: Vec<Trace>,
}

/// The table that a probe fills. The first column is the time in ms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    name: String,
    unit: String,
    columns: Arc<[String]>,
    sampled: bool,
    pub(crate) format: Format,
    values: Vec<f64>,
}

impl Trace {
    pub(crate) fn new(
        name: String,
        unit: &str,
        columns: Vec<String>,
        sampled: bool,
        format: Format,
    ) -> Self {
        let columns = std::iter::once("time_ms".to_owned()).chain(columns).collect();
        Self { name, unit: unit.to_owned(), columns, sampled, format, values: Vec::new() }
    }

    /// Takes as many values as it has columns.
    pub(crate) fn push(&mut self, row: &[f64]) {
        self.values.extend(&row[..self.columns.len()]);
    }

    /// Adds rows up to that one.
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [f64] {
        let width = self.columns.len();
        self.values.resize(self.values.len().max((row + 1) * width), 0.0);
        &mut self.values[row * width..][..width]
    }

    pub(crate) fn take(&mut self) -> Self {
        let values = std::mem::take(&mut self.values);
        Self { values, ..self.clone() }
    }

    /// The subject and the kind, such as `cell.membrane`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Of the values; empty if they have none.
    pub fn unit(&self) -> &str {
        &self.unit
    }

    /// `time_ms`, then `n3` for neuron 3 of the group, or `r2c5` for the synapse in row 2 and
    /// column 5; on a wafer, `s2n5` for that from source 2 to neuron 5. A table of spikes or events has `neuron` or `source` there.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// Whether a row holds values, and not a spike or an event.
    pub fn is_sampled(&self) -> bool {
        self.sampled
    }

    /// In order of time; those of a link in order of arrival.
    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.columns.len())
    }
}

/// The neurons of one name. Neurons are numbered through all groups, as in [`Spike::neuron`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Group {
    pub name: String,
    pub neurons: Range<usize>,
}

impl Group {
    /// The neurons of the group that has this name.
    pub fn find(groups: &[Self], name: &str) -> vwafer_input::Result<Range<usize>> {
        let group = named("group of neurons", name, groups.iter(), |group| &group.name)?;
        Ok(group.neurons.clone())
    }
}
