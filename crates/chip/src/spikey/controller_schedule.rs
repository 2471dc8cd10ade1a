//! When the STDP controller works on which row.

use super::SpikeySpec;
use crate::ControllerRate;
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;
use vwafer_base::{BioTime, SpeedUp, Time};

/// The host starts a pass over the rows once in each period, but none at time zero.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ControllerSchedule {
    rows: RangeInclusive<usize>,
    /// None if all rows are worked on after each spike.
    pub period: Option<Time>,
    row_time: Time,
    pass_start: Time,
    next_row: usize,
    pub due: Time,
}

impl ControllerSchedule {
    pub fn new(rows: RangeInclusive<usize>, spec: &SpikeySpec, rate: ControllerRate) -> Self {
        let (clock, count) = (spec.event_clock(), rows.clone().count() as u64);
        let period = match rate {
            ControllerRate::Unlimited => None,
            ControllerRate::Cycles => {
                Some(clock.edge(count * u64::from(spec.controller.allowed_row_cycles)))
            }
            ControllerRate::Hz(rate) => Some(
                SpeedUp(spec.speed_up)
                    .hardware(BioTime::s(1.0 / rate))
                    .max(Time::from_ticks(count)),
            ),
        };
        let pass_start = period.unwrap_or(Time::NEVER);
        let row_time = clock
            .edge(spec.controller.row_cycles.into())
            .min(Time::from_ticks(pass_start.ticks() / count));
        Self {
            next_row: *rows.start(),
            rows,
            period,
            row_time,
            pass_start,
            due: pass_start + row_time,
        }
    }

    /// The rows to work on now.
    pub fn take(&mut self, now: Time, has_spikes: bool) -> Option<RangeInclusive<usize>> {
        let Some(period) = self.period else { return has_spikes.then(|| self.rows.clone()) };
        let row = Some(self.next_row).filter(|_| self.due <= now)?;
        (self.next_row, self.due) = (row + 1, self.due + self.row_time);
        if row == *self.rows.end() {
            self.pass_start = self.pass_start + period;
            (self.next_row, self.due) = (*self.rows.start(), self.pass_start + self.row_time);
        }
        Some(row..=row)
    }
}
