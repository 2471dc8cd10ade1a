//! The one loop that runs a simulation in slices.
//!
//! After each slice the recording is handed over and forgotten, so memory does not grow with the
//! run, and the caller can show progress or stop.

use super::Simulation;
use crate::error::Result;
use crate::results::Recording;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};
use vwafer_base::{BioTime, Time};
use vwafer_engine::Watchers;

const FIRST_S: f64 = 0.004;
const MOST_GROWTH: f64 = 4.0;
/// Adaptive slices grow until one takes about this long, or records so many rows.
const WALL_S: f64 = 0.1;
const ROWS: f64 = 1e5;
/// No slice samples more values than this.
const MOST_SAMPLES: f64 = 1e6;
/// Beyond this many neurons, `WALL_S` and `ROWS` grow in proportion, so that each chip has turns
/// that are worth bringing it into the cache.
const NEURONS: f64 = 12_000.0;

/// How long the slices are. That changes no result of a run that reaches its end.
#[derive(Clone, Copy)]
pub enum Slices {
    /// The length of the slices adapts to the wall time that they take.
    Adaptive,
    /// Each slice is at most this long. A run that a watcher may stop needs that, since the chips
    /// of a wafer must then stand at the same times on any machine.
    Fixed(BioTime),
}

/// A part of a run that has just been simulated.
pub struct Slice {
    /// The spikes and traces that were recorded in the slice.
    pub recording: Recording,
    /// The time that the run has reached at the end of the slice.
    pub reached: BioTime,
    /// The wall time that the emulator took for the slice.
    pub wall: Duration,
}

impl Simulation {
    /// Runs to `until` in at least one slice, and hands each to `take`. Returns whether it got
    /// there, since `take` or a watcher may stop it before.
    pub(crate) fn run_in_slices(
        &mut self,
        until: Time,
        slices: Slices,
        watchers: Watchers,
        take: &mut dyn FnMut(Slice) -> Result<ControlFlow<()>>,
    ) -> Result<bool> {
        let _span = self.enter_run(until);
        let longest_s = MOST_SAMPLES / self.samples_per_second().max(1.0);
        let mut length_s = match slices {
            Slices::Adaptive => FIRST_S,
            Slices::Fixed(length) => length.as_s(),
        };
        let has_arrived = loop {
            length_s = length_s.min(longest_s);
            let end = until.min(self.time() + self.layout.speed_up.hardware(BioTime::s(length_s)));
            let start = Instant::now();
            self.advance_watched(end, watchers)?;
            let slice = Slice {
                wall: start.elapsed(),
                reached: self.now(),
                recording: self.take_recording(),
            };
            if matches!(slices, Slices::Adaptive) {
                length_s = adapted(length_s, &slice, self.neurons());
            }
            let flow = take(slice)?;
            if watchers.iter().any(|(_, watcher)| watcher.wants_stop()) {
                break false;
            } else if end == until || flow.is_break() {
                break end == until;
            }
        };
        self.log_arrival();
        Ok(has_arrived)
    }
}

/// The length of the next slice, from what the latest one took and recorded.
fn adapted(length_s: f64, Slice { recording, wall, .. }: &Slice, neurons: usize) -> f64 {
    let rows = recording.spikes.len()
        + recording.traces.iter().map(|trace| trace.rows().len()).sum::<usize>();
    let scale = (neurons as f64 / NEURONS).max(1.0);
    let strain = (wall.as_secs_f64() / WALL_S).max(rows as f64 / ROWS) / scale;
    (length_s / strain.max(1.0 / MOST_GROWTH)).max(FIRST_S)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::experiment::Experiment;

    #[test]
    fn slices_hand_over_each_spike_once_and_stop_on_request() {
        let text = r#"(version: 1, duration_s: 1, chip: (neurons: [(name: "a", circuits: 0, i_offset_pA: 500)]))"#;
        let mut whole = Simulation::new(&Experiment::from_ron(text).unwrap()).unwrap();
        let (mut sliced, mut spikes) = (whole.clone(), Vec::new());
        whole.run().unwrap();
        for (slices, flow, reached_ms) in [
            (Slices::Fixed(BioTime::ms(300.0)), ControlFlow::Break(()), 300.0),
            (Slices::Adaptive, ControlFlow::Continue(()), 1000.0),
        ] {
            let has_arrived = sliced.run_in_slices(sliced.end(), slices, &mut [], &mut |slice| {
                spikes.extend(slice.recording.spikes);
                Ok(flow)
            });
            assert_eq!(
                (has_arrived.unwrap(), sliced.now().as_ms()),
                (flow.is_continue(), reached_ms)
            );
        }
        assert!(!spikes.is_empty() && spikes == whole.spikes());
    }
}
