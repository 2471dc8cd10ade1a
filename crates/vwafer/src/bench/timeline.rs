//! The present time of a bench, and the checks of the times that a test names.

use super::bad_argument;
use crate::error::Result;
use vwafer_base::{BioTime, Clock, SpeedUp, Time};
use vwafer_input::Bounds;

const PAST_THE_END: &str = "this lies past the end of the time line";

#[derive(Clone, Copy, Debug)]
pub struct Timeline {
    pub now: Time,
    speed_up: SpeedUp,
    pub clock: Clock,
}

impl Timeline {
    pub fn new(speed_up: SpeedUp, clock: Clock) -> Self {
        Self { now: Time::ZERO, speed_up, clock }
    }

    pub fn biological(&self, time: Time) -> BioTime {
        self.speed_up.biological(time)
    }

    pub fn cycle(&self) -> u64 {
        self.clock.last_edge_by(self.now)
    }

    /// Checks an argument named `time`, which may be the present.
    pub fn at_time(&self, time: BioTime) -> Result<Time> {
        let (ms, now_ms) = (time.as_ms(), self.biological(self.now).as_ms());
        Bounds::TIME_MS
            .check(ms)
            .map_err(|cause| bad_argument("time", format!("in ms, {cause}")))?;
        let instant = self.speed_up.hardware(time);
        // Far into a run, 64-bit milliseconds no longer name each tick.
        if ms == now_ms {
            Ok(self.now)
        } else if instant < self.now {
            Err(bad_argument("time", format!("{ms} ms is in the past; it is {now_ms} ms now")))
        } else {
            within_reach("time", instant)
        }
    }

    /// Checks an argument named `cycle`, which may be the present one.
    pub fn at_cycle(&self, cycle: u64) -> Result<Time> {
        let present = self.cycle();
        if cycle < present {
            let cause = format!("cycle {cycle} is in the past; it is cycle {present} now");
            return Err(bad_argument("cycle", cause));
        }
        within_reach("cycle", self.clock.edge(cycle))
    }

    /// Checks an argument named `cycles`, which counts from the present.
    pub fn after_cycles(&self, cycles: u64) -> Result<Time> {
        within_reach("cycles", self.now + self.clock.edge(cycles))
    }
}

fn within_reach(argument: &str, time: Time) -> Result<Time> {
    if time > Time::END { Err(bad_argument(argument, PAST_THE_END)) } else { Ok(time) }
}
