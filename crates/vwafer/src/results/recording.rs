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
    /// The time of the spike, which is the end of the step in which the neuron fired.
    pub time: BioTime,
    /// The neuron's number, counted through all groups in the experiment's order.
    pub neuron: usize,
}

/// Spikes and traces, as [`Simulation::take_recording`](crate::Simulation::take_recording) hands them over.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Recording {
    /// The spikes of all neurons, in order of time.
    pub spikes: Vec<Spike>,
    /// The traces in the order of the probes. `processor.messages` and `environment.reward` follow,
    /// if the experiment has a processor or an environment.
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

    /// Adds a row, made of as many leading values of `row` as the trace has columns.
    pub(crate) fn push(&mut self, row: &[f64]) {
        self.values.extend(&row[..self.columns.len()]);
    }

    /// The row of this number. A trace that is too short is first filled up with zeros.
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [f64] {
        let width = self.columns.len();
        self.values.resize(self.values.len().max((row + 1) * width), 0.0);
        &mut self.values[row * width..][..width]
    }

    pub(crate) fn take(&mut self) -> Self {
        let values = std::mem::take(&mut self.values);
        Self { values, ..self.clone() }
    }

    /// The trace's name, made of its subject and its kind, such as `cell.membrane`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The unit of the recorded values, or an empty string if they have none.
    pub fn unit(&self) -> &str {
        &self.unit
    }

    /// The names of the columns, of which the first is `time_ms`.
    ///
    /// `n3` stands for neuron 3 of the group, and `r2c5` for the synapse in row 2 and column 5. On
    /// a wafer, `s2n5` stands for the synapse from source 2 to neuron 5. In a table of spikes or
    /// events, the second column is `neuron` or `source`.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// Whether each row holds sampled values, and not a spike or an event.
    pub fn is_sampled(&self) -> bool {
        self.sampled
    }

    /// The rows, each with one value for each column. They are in order of time, except that those
    /// of a `Link` probe are in order of arrival.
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
