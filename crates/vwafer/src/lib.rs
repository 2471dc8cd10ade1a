#![doc = include_str!("tutorial.md")]
#![warn(missing_docs)]

pub mod config;
mod connection;
mod environment;
pub mod epp;
mod error;
mod experiment;
mod files;
mod machine;
mod mapping;
mod memory;
mod parcel;
mod plan;
mod probe;
mod recording;
pub mod replay;
mod simulation;
mod spikey_station;
mod station;
mod stimulus;
mod summary;
pub mod sweep;
mod tally;
mod threads;
mod validate;

pub use connection::Connection;
pub use environment::Trial;
pub use error::{Error, Location, Result};
pub use experiment::Experiment;
#[doc(hidden)]
pub use files::folder::Bookmark;
pub use files::folder::ResultFolder;
pub use files::spike_file::SpikeList;
pub use mapping::Mapping;
#[doc(hidden)]
pub use parcel::Parcel;
pub use plan::{Note, NoteKind};
pub use recording::{Recording, Spike, Trace};
#[doc(hidden)]
pub use simulation::Train;
pub use simulation::{Capacitors, NeuronState, Simulation};
pub use summary::{
    BlockSummary, ChipSummary, EnvironmentSummary, EventSummary, GroupSummary, LinkSummary,
    LossSummary, MappingSummary, PopulationSummary, ProcessorSummary, ProjectionSummary, Summary,
};
pub use validate::validate;
pub use vwafer_base::lanes::instruction_set;
pub use vwafer_base::{
    Address, BioTime, Bus, Channel, ChipId, Column, Driver, Half, InputBus, OutOfRange, Row,
};
pub use vwafer_chip::Unit;
