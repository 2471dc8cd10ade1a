//! What a replay has found.

use crate::{Note, Spike};
use serde::Serialize;

/// The verdict on one recording.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The name of a built-in recording, or the path of the recording's file.
    pub name: String,
    /// The recording's title, or else the experiment's, or else `name`.
    pub title: String,
    /// The family of the emulated chip: `HICANN` or `Spikey`.
    pub chip: String,
    /// Whose measurement it is.
    pub credit: String,
    /// Whether every table came back, or every figure within its tolerance.
    pub passed: bool,
    /// Whether bytes were compared, and not figures.
    pub exact: bool,
    /// The tables that were compared.
    pub tables: Vec<String>,
    /// The earliest thing that differs in them. It fails the replay only if `exact` is set, since a
    /// run of another release is then judged by its figures.
    pub difference: Option<Difference>,
    /// How many virtual chips the figures come from.
    pub chips: usize,
    /// In the recording's order.
    pub figures: Vec<FigureOutcome>,
    /// Warnings about the set-up and the observed files.
    pub notes: Vec<Note>,
    /// For pictures.
    #[serde(skip)]
    pub overlay: Overlay,
}

/// Where an exact replay first departs from its recording.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The file's name.
    pub table: String,
    /// From 1, not counting the header. It is 0 if the columns differ.
    pub row: u64,
    /// The earlier of the two rows' times.
    pub time_ms: f64,
    /// The recording's row, in words.
    pub recorded: String,
    /// The replay's.
    pub replayed: String,
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { table, row, recorded, replayed, .. } = self;
        write!(f, "{table}, row {row}: the recording has {recorded}, and the replay {replayed}")
    }
}

/// One figure, as observed and as emulated. It is None where it does not exist, as an interval without spikes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FigureOutcome {
    /// As in the recording.
    pub name: String,
    /// What was observed.
    pub recorded: Option<f64>,
    /// The median of the virtual chips, if more than half of them have the figure.
    pub emulated: Option<f64>,
    /// Their lowest and highest.
    pub range: Option<[f64; 2]>,
    /// None for a figure that is only shown.
    pub tolerance: Option<f64>,
    /// Whether the median is within the tolerance. None for a figure that is only shown.
    pub passed: Option<bool>,
    /// The label of an axis, and the figure's place on it.
    pub point: Option<(String, f64)>,
    /// Whether the recording says that this figure was in view while the chip's constants were fitted.
    pub fitted: bool,
}

/// The beginning of what was observed, beside the first virtual chip.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overlay {
    /// Empty if no spikes were observed.
    pub recorded_spikes: Vec<Spike>,
    /// In order of time.
    pub emulated_spikes: Vec<Spike>,
    /// One for each sampled trace.
    pub traces: Vec<TraceOverlay>,
}

/// The first column of a trace, as times in ms and values.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TraceOverlay {
    /// Such as `cell.membrane`.
    pub name: String,
    /// Of the values.
    pub unit: String,
    /// Empty if it was not observed.
    pub recorded: Vec<(f64, f64)>,
    /// Of the first few virtual chips.
    pub emulated: Vec<Vec<(f64, f64)>>,
}

impl Overlay {
    /// Of spikes and of samples.
    pub(super) const ROOM: usize = 20_000;
}
