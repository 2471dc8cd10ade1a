//! What a weight update controller tells a `tracing` subscriber.
//!
//! The functions stay out of line, so that the loops which call them are as small as without logs.

use tracing::{debug, trace};
use vwafer_base::{SpeedUp, Time};

/// A controller's work on one row at one time.
#[derive(Clone, Copy)]
pub struct Visit {
    pub time: Time,
    pub speed_up: SpeedUp,
    /// The synapse array of a HICANN, or the half of a Spikey.
    pub half: usize,
    /// Within that half.
    pub row: usize,
}

impl Visit {
    #[inline(never)]
    pub fn log(&self) {
        trace!(
            target: "vwafer::controller",
            time_ns = self.time.hardware_ns(),
            time_ms = self.speed_up.biological(self.time).as_ms(),
            half = self.half,
            row = self.row,
            "row visited"
        );
    }

    #[inline(never)]
    pub fn log_update(&self, column: usize, before: f64, after: f64) {
        debug!(
            target: "vwafer::controller",
            time_ns = self.time.hardware_ns(),
            time_ms = self.speed_up.biological(self.time).as_ms(),
            half = self.half,
            row = self.row,
            column,
            before,
            after,
            "weight updated"
        );
    }
}
