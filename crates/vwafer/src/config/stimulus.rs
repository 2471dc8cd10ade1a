//! What is done to the chip while it runs.

use super::{DataPath, Select, Source, SpikeFile, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// A group of spike trains. Their times are those at the synapse drivers, or at the output merger
/// for trains that come over a link.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Stimulus {
    /// Required.
    pub name: String,
    /// How many trains. If not given: as many as `spikes`, `addresses` or `fires` imply, or one.
    #[setters(into = false)]
    pub count: Option<usize>,
    /// Required.
    pub spikes: Option<Spikes>,
    /// When the trains begin. Listed times count from here.
    pub start_ms: f64,
    /// Spikes from this time on are left out.
    pub stop_ms: Option<f64>,
    /// Plays the time from `start_ms` to `stop_ms` again and again, at this interval.
    pub repeat_ms: Option<f64>,
    /// Random trains have the same spikes in every repeat.
    pub frozen: bool,
    /// Free input buses if not given. For an output bus the events come over the link. On a wafer, the
    /// chips' `inputs` say this.
    pub bus: Option<Source>,
    /// Each train's address on `bus`; free ones if not given.
    pub addresses: Option<Values>,
    /// Makes the neurons of this group fire, one for each train, in place of using a bus.
    pub fires: Option<String>,
    /// The rate of one train that the mapper plans the links for. If not given, that of `spikes`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_rate_hz: Option<f64>,
}

/// The kind of a [`Stimulus`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Spikes {
    /// The same times for every train.
    Times {
        /// In any order.
        ms: Vec<f64>,
    },
    /// A list of times for each train.
    Trains {
        /// In any order.
        ms: Vec<Vec<f64>>,
    },
    /// A spike file that tells its columns and its unit. Ids are the numbers of the trains.
    File(DataPath),
    /// Any spike file, with what it does not tell.
    Read(SpikeFile),
    /// Evenly spaced, the first at `start_ms`.
    Regular {
        /// For each train.
        rate_hz: Values,
    },
    /// Independent Poisson trains.
    Poisson {
        /// For each train.
        rate_hz: Values,
    },
    /// A multiple interaction process: Poisson trains that share spikes.
    Mip {
        /// Of every train.
        rate_hz: f64,
        /// The share of one train's spikes that another has too.
        correlation: f64,
    },
}

/// The chip's current stimulus.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Current {
    /// Required. A group of neurons.
    pub to: String,
    /// Which of them; all if not given.
    pub select: Option<Select>,
    /// Required. One value, or several that are played in a loop.
    pub values_pA: Option<Values>,
    /// How long each of several values lasts.
    pub hold_ms: Option<f64>,
    /// When the current begins.
    pub start_ms: f64,
    /// When it ends.
    pub stop_ms: Option<f64>,
}
