//! What is done to the chip while it runs.

use super::{DataPath, Select, Source, SpikeFile, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// A named set of spike trains from the host, like a population of spike sources in PyNN.
///
/// The spike times are those at which the events reach the synapse drivers. For trains that come
/// over a link, they are those at the output merger.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Stimulus {
    /// The name by which synapses, projections and probes refer to the stimulus. Required.
    pub name: String,
    /// The number of trains. The default is as many as `spikes`, `addresses` or `fires` imply, or
    /// else one.
    #[setters(into = false)]
    pub count: Option<usize>,
    /// The spike times, or the process that generates them. Required.
    pub spikes: Option<Spikes>,
    /// The time at which the trains begin, in ms. Listed spike times count from here. The default
    /// is 0.
    pub start_ms: f64,
    /// The time from which spikes are left out, in ms. By default the trains never stop.
    pub stop_ms: Option<f64>,
    /// The interval, in ms, at which the stretch from `start_ms` to `stop_ms` is played again. By
    /// default it is played once.
    pub repeat_ms: Option<f64>,
    /// Whether random trains have the same spikes in every repeat. The default is false.
    pub frozen: bool,
    /// The bus that carries the trains. By default they take free input buses. Events for an output
    /// bus come over the link. On a wafer, `Chip::inputs` says where the
    /// trains enter instead.
    pub bus: Option<Source>,
    /// The address of each train on `bus`, from 0 to 63. By default the trains take free ones.
    pub addresses: Option<Values>,
    /// The name of a group of neurons that the trains force to fire, one neuron for each train.
    /// Such a stimulus uses no bus.
    pub fires: Option<String>,
    /// The rate of one train, in Hz, for which the mapper plans the links. The default is the rate
    /// of `spikes`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_rate_hz: Option<f64>,
}

/// The spike times of a [`Stimulus`], or the process that generates them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Spikes {
    /// The same times for every train.
    Times {
        /// The spike times in ms, in any order.
        ms: Vec<f64>,
    },
    /// A list of times for each train.
    Trains {
        /// The spike times of each train in ms, in any order.
        ms: Vec<Vec<f64>>,
    },
    /// A spike file that itself states its columns and its unit of time. The ids in the file are
    /// the numbers of the trains.
    File(DataPath),
    /// Any spike file, together with the facts that it does not state, such as its unit of time.
    Read(SpikeFile),
    /// Evenly spaced spikes, of which the first is at the stimulus's `start_ms`.
    Regular {
        /// The rate of each train, in Hz.
        rate_hz: Values,
    },
    /// Independent Poisson trains.
    Poisson {
        /// The mean rate of each train, in Hz.
        rate_hz: Values,
    },
    /// A multiple interaction process: Poisson trains that share spikes.
    Mip {
        /// The mean rate of every train, in Hz.
        rate_hz: f64,
        /// The share of one train's spikes that any other train has too, from 0 to 1.
        correlation: f64,
    },
}

/// A current that the chip's current source injects into neurons.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Current {
    /// The name of the group of neurons that receives the current. Required.
    pub to: String,
    /// The neurons of the group that receive the current. The default is all.
    pub select: Option<Select>,
    /// The current in pA: one value, or several that are played in a loop. Required.
    pub values_pA: Option<Values>,
    /// The time for which each value lasts, in ms, if `values_pA` has several.
    pub hold_ms: Option<f64>,
    /// The time at which the current begins, in ms. The default is 0.
    pub start_ms: f64,
    /// The time at which the current ends, in ms. By default it never ends.
    pub stop_ms: Option<f64>,
}
