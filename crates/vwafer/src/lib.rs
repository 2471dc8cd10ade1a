#![doc = include_str!("tutorial.md")]
#![warn(missing_docs)]

pub mod bench;
mod build;
pub mod config;
pub mod epp;
mod error;
mod formats;
mod host;
mod import;
#[doc(hidden)]
pub mod internal;
mod layout;
mod meter;
pub mod registers;
pub mod replay;
mod results;
mod simulation;
pub mod sweep;
mod threads;
mod validate;

pub use config::experiment::Experiment;
pub use error::{Error, Location, Result};
pub use formats::folder::ResultFolder;
pub use formats::spike_file::SpikeList;
pub use import::{Imported, import};
pub use results::{
    BlockSummary, ChipSummary, Connection, EnvironmentSummary, EventSummary, GroupSummary,
    LinkSummary, LossSummary, MappingSummary, Note, NoteKind, PopulationSummary, ProcessorSummary,
    ProjectionSummary, Recording, Spike, SpikeyHalf, Summary, Trace, Trial,
};
pub use simulation::{Capacitors, Mapping, NeuronState, Simulation};
pub use validate::validate;
pub use vwafer_base::lanes::instruction_set;
pub use vwafer_base::{
    Address, BioTime, Bus, Channel, ChipId, Column, Driver, Half, InputBus, OutOfRange, Row,
};
pub use vwafer_chip::Unit;
