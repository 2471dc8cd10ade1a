//! The way of an event from a neuron to the synapse drivers, exact to the PLL cycle.
//!
//! ```text
//! neuron -> priority encoder -> merger tree -> output merger -> sending repeater -> bus
//!            background generator ^              ^ link input
//! ```
//!
//! [`layer1`] takes a bus on to other chips, and [`link`] leads off the wafer. [`spikey`] is that
//! chip's link to its host.

mod counts;
mod encoder;
mod event_bus;
mod generator;
pub mod layer1;
pub mod link;
pub mod log;
mod merger;
mod registers;
mod routing;
mod spec;
pub mod spikey;
mod topology;

pub use counts::{EventCounts, Loss};
pub use event_bus::{BusConfig, EventBus, REPEATER_CYCLES, nominal_cycles};
pub use generator::{GeneratorConfig, random_period};
pub use registers::{RegisterError, offsets};
pub use routing::{RouteConflict, Routing};
pub use spec::{LinkSpec, WaferSpec};
