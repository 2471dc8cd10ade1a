//! Conductance jumps one by one, and synapses that hold theirs back.
//!
//! No real synapse has a delay. It is how an ideal wafer keeps the delays that a network asks for.

use super::SynapseArray;
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::{LANES, set_bits};
use vwafer_base::{ArrayRow, Column, Receptor, Time};

/// What an event adds to one input of one circuit.
#[derive(Clone, Copy, Debug)]
pub struct SynapticJump {
    pub column: Column,
    pub receptor: Receptor,
    pub nS: f32,
    /// From the event at the driver.
    pub delay: Time,
}

/// By row and column. A row in which no synapse has a delay is empty or missing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SynapseDelays(Vec<Vec<Time>>);

impl SynapseDelays {
    #[inline]
    pub fn of_row(&self, row: ArrayRow) -> &[Time] {
        self.0.get(row.index()).map_or(&[], Vec::as_slice)
    }
}

impl SynapseArray {
    /// The time from an event at the driver to this synapse's jump.
    pub fn delay(&self, row: ArrayRow, column: Column) -> Time {
        self.delays.of_row(row).get(column.index()).copied().unwrap_or_default()
    }

    /// An array with delays must be read through [`Self::take_jumps`].
    pub fn set_delay(&mut self, row: ArrayRow, column: Column, delay: Time) {
        if delay != self.delay(row, column) {
            self.listeners = None;
            self.delays.0.resize(ArrayRow::COUNT, Vec::new());
            let delays = &mut self.delays.0[row.index()];
            delays.resize(Column::COUNT, Time::ZERO);
            delays[column.index()] = delay;
        }
    }

    /// Hands over what the events since the latest call have drawn from the synapses.
    #[inline]
    pub fn take_jumps(&mut self, mut take: impl FnMut(SynapticJump)) {
        self.conductances.drain(|receptor, sums, chunks| {
            for chunk in set_bits(chunks.into()) {
                let sums = std::mem::take(&mut sums[chunk]).0;
                let lanes =
                    (0..LANES).fold(0, |bits, lane| bits | u64::from(sums[lane] != 0.0) << lane);
                for lane in set_bits(lanes) {
                    let column = Column::wrapping(chunk * LANES + lane);
                    take(SynapticJump { column, receptor, nS: sums[lane], delay: Time::ZERO });
                }
            }
        });
        self.delayed_jumps.drain(..).for_each(take);
    }

    /// Whether each event draws the same jumps as the one before it with its address, and does
    /// nothing else, until the array is written from outside.
    pub fn is_static(&self) -> bool {
        !self.has_sensors()
            && self.next_event() == Time::NEVER
            && self.drivers.iter().all(|driver| !driver.stp.on)
    }
}
