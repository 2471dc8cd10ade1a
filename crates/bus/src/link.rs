//! Layer 2: the timestamped link between a chip and its FPGA.
//!
//! Both directions are chains of queues that nothing downstream holds up, so an event's fate is
//! worked out as it enters.

mod inward;
mod memory;
mod outward;
mod playback;
mod words;

pub use inward::Inward;
pub use memory::{Memory, PlaybackFault, read_playback, read_recording};
pub use outward::{OUTWARD_EVENTS, Outward, OutwardCounts};
pub use words::Label;

use vwafer_base::{Clock, Time};

/// Timestamps count these.
pub fn ticks() -> Clock {
    Clock::with_period(Time::from_hardware_ns(4.0))
}
