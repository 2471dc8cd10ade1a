//! Spikey's link to its host. Times count bins, or cycles of the event clock, which is twice as fast as
//! the core's. One packet crosses the link in each core cycle.

mod host;
mod packet;
mod readout;

pub use host::{Host, InputLoss};
pub use packet::{BINS_PER_CYCLE, Event};
pub use readout::{Readout, ReadoutCounts};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SpikeyLinkSpec {
    /// By which the host sends an event ahead of its time.
    pub lead_cycles: u8,
    pub input_fifo: u16,
    pub output_fifo: u16,
    /// From an encoder to the head of its FIFO.
    pub fill_cycles: u8,
    /// One in this many packets to the host carries no events. With 0, all can.
    #[serde(default)]
    pub idle_every: u8,
}
