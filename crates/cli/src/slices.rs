//! A run is cut into slices, after each of which the recording is written out and forgotten, and
//! Ctrl-C is heard.

use std::time::Duration;
use vwafer::{Recording, Simulation};

const FIRST_S: f64 = 0.004;
const MOST_GROWTH: f64 = 4.0;
/// They grow until one takes about this long, or records so many rows.
const WALL_S: f64 = 0.1;
const ROWS: f64 = 1e5;
const MOST_SAMPLES: f64 = 1e6;
/// Beyond this many neurons both grow in proportion, so that each chip has turns that are worth
/// bringing it into the cache.
const NEURONS: f64 = 12_000.0;

pub struct Slices {
    length_s: f64,
    longest_s: f64,
    scale: f64,
}

impl Slices {
    pub fn new(simulation: &Simulation) -> Self {
        Self {
            length_s: FIRST_S,
            longest_s: MOST_SAMPLES / simulation.samples_per_second().max(1.0),
            scale: (simulation.neurons() as f64 / NEURONS).max(1.0),
        }
    }

    /// In biological time.
    pub fn next_s(&self) -> f64 {
        self.length_s.min(self.longest_s)
    }

    /// To what the latest one took and recorded.
    pub fn adapt(&mut self, wall: Duration, part: &Recording) {
        let rows =
            part.spikes.len() + part.traces.iter().map(|trace| trace.rows().len()).sum::<usize>();
        let strain = (wall.as_secs_f64() / WALL_S).max(rows as f64 / ROWS) / self.scale;
        self.length_s = (self.next_s() / strain.max(1.0 / MOST_GROWTH)).max(FIRST_S);
    }
}
