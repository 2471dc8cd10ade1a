//! What a replay has found.

use crate::{Note, Spike};
use serde::Serialize;

/// The result of replaying one recording.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The name of a built-in recording, or the path of the recording's file.
    pub name: String,
    /// The recording's title, or else the experiment's, or else `name`.
    pub title: String,
    /// The family of the emulated chip: `HICANN` or `Spikey`.
    pub chip: String,
    /// Who made the measurement, as the recording credits them.
    pub credit: String,
    /// Whether every table came back byte for byte, or else every figure lies within its tolerance.
    pub passed: bool,
    /// Whether bytes were compared, and not figures.
    pub exact: bool,
    /// The file names of the tables whose bytes were compared.
    pub tables: Vec<String>,
    /// The earliest difference in those tables, if any. It fails the replay only if `exact` is set,
    /// since a run of another release is otherwise judged by its figures.
    pub difference: Option<Difference>,
    /// How many virtual chips the figures come from.
    pub chips: usize,
    /// The observed and the emulated value of each figure, in the recording's order.
    pub figures: Vec<FigureOutcome>,
    /// Warnings about the set-up and the observed files.
    pub notes: Vec<Note>,
    /// The first observed and emulated spikes and traces, for plots. They are not serialised.
    #[serde(skip)]
    pub overlay: Overlay,
}

/// Where an exact replay first departs from its recording.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The file name of the table that differs.
    pub table: String,
    /// The number of the row that differs, from 1 and without the header. It is 0 if the columns
    /// differ.
    pub row: u64,
    /// The biological time of the recorded or the replayed row, whichever is earlier.
    pub time_ms: f64,
    /// What the recording has in that row, in words.
    pub recorded: String,
    /// What the replay has in that row, in words.
    pub replayed: String,
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { table, row, recorded, replayed, .. } = self;
        write!(f, "{table}, row {row}: the recording has {recorded}, and the replay {replayed}")
    }
}

/// One figure, such as a rate, as observed and as emulated. A value is `None` where the figure does
/// not exist, such as the interval of a neuron without spikes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FigureOutcome {
    /// The name that the recording gives the figure.
    pub name: String,
    /// The value that was observed.
    pub recorded: Option<f64>,
    /// The median over the virtual chips, if more than half of them have the figure.
    pub emulated: Option<f64>,
    /// The lowest and the highest value among the virtual chips.
    pub range: Option<[f64; 2]>,
    /// How far `emulated` may lie from `recorded`, in the figure's unit. It is `None` for a figure
    /// that is only shown.
    pub tolerance: Option<f64>,
    /// Whether the median is within the tolerance. It is `None` for a figure that is only shown.
    pub passed: Option<bool>,
    /// For a figure that is a point of a curve, the label of the curve's axis and the point's place
    /// on it.
    pub point: Option<(String, f64)>,
    /// Whether the recording says that this figure was known while the chip's constants were
    /// fitted, so that it is no prediction.
    pub fitted: bool,
}

/// The first observed spikes and samples beside the emulated ones, for plots.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overlay {
    /// The first 20,000 observed spikes. It is empty if none were observed.
    pub recorded_spikes: Vec<Spike>,
    /// The first 20,000 spikes of the first virtual chip, in order of time.
    pub emulated_spikes: Vec<Spike>,
    /// The observed and emulated curves of each sampled trace.
    pub traces: Vec<TraceOverlay>,
}

/// The first column of a trace's values, as observed and as emulated. Each point is a time in ms
/// and a value.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TraceOverlay {
    /// The trace's name, such as `cell.membrane`.
    pub name: String,
    /// The unit of the values, such as `mV`.
    pub unit: String,
    /// The observed curve. It is empty if this trace was not observed.
    pub recorded: Vec<(f64, f64)>,
    /// The curve of each of the first few virtual chips.
    pub emulated: Vec<Vec<(f64, f64)>>,
}

impl Overlay {
    /// The most spikes in a list, and the most samples in a curve.
    pub(super) const ROOM: usize = 20_000;
}
