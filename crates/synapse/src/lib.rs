//! One synapse array: drivers, weight memory, correlation sensors and the update controller.
//! [`SynapseArray`] is HICANN's and [`LineArray`] is Spikey's.
//!
//! Weights are levels: 0 to 15 at four bits. Capacitors count in spike pairs of zero interval.

mod array;
mod bits;
mod capacitors;
mod cells;
mod command;
mod controller;
mod driver;
mod evaluation;
mod lines;
mod listeners;
mod log;
mod mirror;
mod pairing;
mod ramp;
mod registers;
mod rule;
mod sensors;
mod sram;
mod stp;
mod stp_groups;
mod sweep;
mod table;
mod textbook_stp;
mod update;

pub use array::{ArrayConfig, SynapseArray, SynapseSetting, SynapticJump};
pub use capacitors::{Drift, Mismatch};
pub use cells::Combine;
pub use command::{COLUMN_SETS, Command, CommandCosts, Delays, address_of, set_columns};
pub use controller::{ControllerConfig, Pace, SweepConfig};
pub use driver::{DriverConfig, RowConfig};
pub use evaluation::{Evaluation, Pattern};
pub use lines::{Learning, LineArray, LineConfig};
pub use mirror::MirrorConfig;
pub use ramp::Shape;
pub use registers::{PortCost, RegisterError, offsets};
pub use rule::{Rule, standard_pair};
pub use sensors::SensorConfig;
pub use sram::{Conductances, WeightCurve};
pub use stp::{Stp, StpMode, UtilisationRange};
pub use table::{Resolution, Table, dead_levels};
pub use textbook_stp::TextbookStp;
pub use update::{Action, Policy, Resets};
