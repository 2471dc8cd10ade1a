//! A HICANN: two synapse arrays, 512 neuron circuits, the event bus and the plasticity processor
//! on one time line.
//!
//! A [`HicannConfig`] says what is wanted, in biological units. [`Hicann::new`] turns it into what
//! the chip can do under the chosen [`Limits`], and lists each [`Adjustment`].
//!
//! [`spikey`] is its forerunner, from the same neurons, sensors and tables.

mod build;
mod circuits;
mod config;
mod current;
mod curve;
mod drivers;
mod gmax;
mod hicann;
mod limits;
mod parameter_fitter;
mod processor;
mod reach;
mod registers;
mod spec;
pub mod spikey;
pub mod tails;
mod trace_noise;

pub use config::{
    Analog, Capacitor, CurrentPlan, DriverPlan, HicannConfig, LeakSpeed, NeuronPlan,
    PlasticityPlan, Revision, RowPlan, StpPlan, Strength,
};
pub use hicann::Hicann;
pub use limits::{ControllerRate, Limits};
pub use parameter_fitter::{Adjustment, Cause, Part, Refusal};
pub use processor::{Mailbox, Processor};
pub use reach::Reach;
pub use registers::Unit;
pub use spec::{HicannSpec, SpecFault};
pub use trace_noise::TraceNoise;
