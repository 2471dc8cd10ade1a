//! Runs configured chips, with the spike sources that feed them and the samplers that watch them.
//!
//! A [`Machine`] is one HICANN, a wafer of them, or a Spikey. Its users see it as a list of nodes,
//! which they read through [`Node`] and change through [`NodeMut`]. Only this crate tells the kinds
//! of chip apart once they are built.

mod books;
mod hicann_node;
mod machine;
mod node;
mod routing;
mod sampler;
mod sender;
mod spike_source;
mod spikey_node;
mod traffic;

pub use books::{EventBooks, LinkBooks, LostEvents, Overload};
pub use hicann_node::{HicannNode, WatchError, Watcher};
pub use machine::{Course, Machine, Watchers};
pub use node::{Node, NodeId, NodeMut, Place};
pub use routing::{Destination, SourceRouting};
pub use sampler::{NeuronValue, Sampler, Schedule, Subject, SynapseValue, Tables};
pub use sender::Sender;
pub use spike_source::{Process, SpikeSource, Stimuli, Target, Window};
pub use traffic::{Departing, Hearing, Outlet, Traffic};
