//! The parts of an [`Experiment`](crate::Experiment), named as in its RON file.
//!
//! Each struct starts from `default()` and has a chainable method for each field. The ending of a
//! field's name is its unit, and times are biological unless a field says otherwise.
//! `docs/experiments.md` is the full reference, and `docs/glossary.md` explains the terms.

mod check;
mod chip;
mod data_files;
mod design;
pub(crate) mod experiment;
mod foreign_names;
mod hardware;
mod metric;
mod network;
mod neurons;
mod open_analog;
mod plasticity;
mod probe;
mod processor;
mod selection;
mod specs;
mod spike_file;
mod spikey;
mod stimulus;
mod synapses;
pub(crate) mod syntax;
mod values;
mod wafer;

pub use check::{Check, Expect, Waiver};
pub use chip::{Analog, Chip, Drivers, Generator, Route};
pub use hardware::{ChipKind, Hardware, Preset, Solver};
pub use metric::{Metric, Quantity};
pub use network::{Connector, Network, Projection};
pub use neurons::{Adex, Neurons, Population};
pub use plasticity::{Evaluation, Pattern, Plasticity, Reset, Rule, Sides};
pub use probe::{Format, Probe, Watch};
pub use processor::{Environment, Processor, Program, Task};
pub use specs::{ProcessorSpec, Spec, SpikeySpec, WaferSpec};
pub use spike_file::{Columns, SpikeFile, TimeUnit, Words};
pub use spikey::{Calibration, DriverCurrents, Spikey};
pub use stimulus::{Current, Spikes, Stimulus};
pub use synapses::{
    Combine, Sign, Source, Stp, StpSettings, SynapseList, Synapses, TsodyksMarkram,
};
pub use values::{DataPath, Select, Values};
pub use vwafer_chip::{Capacitor, ControllerRate, LeakSpeed, Revision};
pub use wafer::{Defect, DefectList, Defects, Input, Link, Switches, Wafer};

pub(crate) use selection::Selecting;

use vwafer_input::Bounds;

/// What a current into a neuron may be, in pA.
pub(crate) const CURRENT_PA: Bounds = Bounds::between(-1e9, 1e9);
/// What the charge of a correlation capacitor may be, in spike pairs.
pub(crate) const CHARGE: Bounds = Bounds::between(0.0, 1e9);

/// Keeps the parts that an experiment does not use out of its file.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
