//! Test benches, each of which holds one unit of a chip for a test to step.
//!
//! | Bench | You give | You read |
//! |---|---|---|
//! | [`SynapseBench`] | presynaptic and postsynaptic spikes | capacitors and weights |
//! | [`StpBench`] | spikes | the efficacy of each |
//! | [`BusBench`] | spikes and packets, each with its cycle | what arrives, when, and what is dropped |
//! | [`ProcessorBench`] | an ELF file | registers and memory, after any cycle or instruction |
//!
//! A bench configures its unit as a [`Simulation`](crate::Simulation) does, and then runs the
//! same code without the rest of the chip. The [`Hardware`](crate::config::Hardware) that you pass
//! chooses the imperfections and the design parameters.
//!
//! A bad argument gives an [`Error`] whose [`field`](Error::field) names the
//! argument, and changes nothing. A clone of a bench goes on exactly as the original would.
//!
//! ```
//! use vwafer::BioTime;
//! use vwafer::bench::SynapseBench;
//! use vwafer::config::{Hardware, Plasticity};
//!
//! let mut array = SynapseBench::new(&Hardware::default(), &Plasticity::default().threshold(1))?;
//! array.set_weight(0, 0, 7.0)?;
//! for ms in [100.0, 200.0] {
//!     array.pre_spike(0, BioTime::ms(ms))?;
//!     array.post_spike(0, BioTime::ms(ms + 5.0))?;
//! }
//! array.run_until(BioTime::ms(300.0))?;
//! assert_eq!(array.weight(0, 0)?, 8.0);
//! # Ok::<(), vwafer::Error>(())
//! ```

mod bus;
mod processor;
mod set_up;
mod stp;
mod synapses;
mod timeline;

pub use bus::{BusBench, Delivered, Dropped};
pub use processor::ProcessorBench;
pub use stp::StpBench;
pub use synapses::SynapseBench;

use crate::error::{Error, Result};
use vwafer_base::OutOfRange;

fn bad_argument(argument: &str, cause: impl std::fmt::Display) -> Error {
    Error::new(cause).in_field(argument)
}

/// Turns a plain number into a row, a column or the like.
fn coordinate<T: TryFrom<usize, Error = OutOfRange>>(argument: &str, index: usize) -> Result<T> {
    T::try_from(index).map_err(|cause| bad_argument(argument, cause))
}
