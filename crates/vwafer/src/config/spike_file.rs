//! How to read a file of spikes.

use super::DataPath;
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// A spike file, together with the facts about its format that it does not state itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct SpikeFile {
    /// The path of the file. Required.
    pub path: DataPath,
    /// The order of the file's columns, if no header names them.
    #[serde(default)]
    pub columns: Option<Columns>,
    /// The unit of the file's times, if no header names it.
    #[serde(default)]
    pub unit: Option<TimeUnit>,
    /// The kind of words that the file holds, if it is a file of raw words from the wafer's FPGAs.
    #[serde(default)]
    pub words: Option<Words>,
    /// Whether to keep the offset and the closing event that PyNN adds to a Spikey spike train. The
    /// default is false.
    #[serde(default)]
    pub raw: bool,
}

impl SpikeFile {
    /// Describes the file at `path`, and leaves its format to be read from its content.
    pub fn new(path: impl Into<DataPath>) -> Self {
        Self { path: path.into(), columns: None, unit: None, words: None, raw: false }
    }
}

/// The order of the first columns in a table of spikes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it")]
#[non_exhaustive]
pub enum Columns {
    IdTime,
    TimeId,
    /// There is only a column of times, and all spikes have the id 0.
    Time,
}

/// The unit of the times in a spike file, which are biological.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it")]
#[non_exhaustive]
pub enum TimeUnit {
    S,
    Ms,
    Us,
    /// Spikey's time bins: 320 to a millisecond.
    Bins,
    /// Steps of this many milliseconds.
    StepMs(f64),
}

impl TimeUnit {
    pub(crate) fn ms(self) -> f64 {
        match self {
            Self::S => 1e3,
            Self::Ms => 1.0,
            Self::Us => 1e-3,
            Self::Bins => 1.0 / 320.0,
            Self::StepMs(ms) => ms,
        }
    }
}

/// The memory of the wafer's FPGAs from which a file of raw words comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Words {
    /// The playback memory, with the events that are sent to the chips.
    Playback,
    /// The recording memory, with the events that come back from the chips.
    Recording,
}
