//! The plain data that a simulation hands out.

mod connection;
mod note;
mod recording;
mod summary;
mod trial;
mod wafer;

pub use connection::{Connection, SpikeyHalf};
pub use note::{Note, NoteKind, short};
pub use recording::{Group, REWARD_LOG, Recording, Spike, Trace};
pub use summary::{
    BlockSummary, EnvironmentSummary, EventSummary, GroupSummary, LinkSummary, LossSummary,
    ProcessorSummary, Summary,
};
pub use trial::Trial;
pub use wafer::{ChipSummary, MappingSummary, PopulationSummary, ProjectionSummary};

/// The release that results name as their maker.
pub const RELEASE: &str = env!("CARGO_PKG_VERSION");
