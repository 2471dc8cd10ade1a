//! What spikes do in an array.

use super::{SynapseArray, SynapticJump};
use crate::bits::Bits;
use crate::cells::Cells;
use crate::driver::drivers_by_bus;
use crate::listeners::{Listeners, Reach};
use crate::pairing::Pulse;
use fearless_simd::{Simd, dispatch};
use prefetch_index::prefetch_index;
use vwafer_base::{ArrayRow, Column, SpikePacket, Time};

impl SynapseArray {
    #[cold]
    pub(super) fn find_listeners(&mut self) {
        let by_bus = drivers_by_bus(&self.drivers);
        self.stp.regroup(&self.drivers, &by_bus);
        self.cells.sram.rewritten_rows = Bits::NONE;
        let groups = (&by_bus[..], &self.stp.leaders[..]);
        self.listeners = Some(Listeners::new(
            &self.drivers,
            groups,
            &self.cells.sram,
            self.connected,
            &self.delays,
        ));
    }

    /// An event at the drivers. Returns whether it reached a synapse.
    #[inline]
    pub fn pulse(&mut self, packet: SpikePacket) -> bool {
        if self.listeners.is_none() {
            self.find_listeners();
        }
        self.listeners
            .as_ref()
            .is_some_and(|listeners| listeners.has_any(packet.bus, packet.address))
            && self.pulse_listeners(packet)
    }

    /// Changes nothing, but makes [`Self::expect_pulse`] faster if it comes soon.
    #[inline]
    pub fn announce_pulse(&self, &SpikePacket { bus, address, .. }: &SpikePacket) {
        if let (Some(_), Some(listeners)) = (&self.cells.sensors, &self.listeners) {
            listeners.prefetch(bus, address);
        }
    }

    /// Changes nothing, but makes this event faster if it comes soon.
    #[inline]
    pub fn expect_pulse(&self, &SpikePacket { bus, address, .. }: &SpikePacket) {
        if let (Some(sensors), Some(listeners)) = (&self.cells.sensors, &self.listeners)
            && listeners.has_any(bus, address)
        {
            for &(row, reach) in listeners.of(bus, address).rows {
                if reach == Reach::Connected {
                    prefetch_index(&listeners.drives, row.index());
                    sensors.expect_pre(row.index());
                    self.cells.sram.prefetch(row);
                }
            }
        }
    }

    fn pulse_listeners(&mut self, packet: SpikePacket) -> bool {
        let reached = dispatch!(self.cells.level, simd => self.pulse_rows(simd, packet));
        self.controller.notice(packet.time, &self.cells);
        reached
    }

    #[inline(always)]
    fn pulse_rows<S: Simd>(
        &mut self,
        simd: S,
        SpikePacket { time, bus, address }: SpikePacket,
    ) -> bool {
        let (Some(listeners), speed_up) = (&self.listeners, self.controller.speed_up) else {
            return false;
        };
        let (audience, Cells { sram, sensors, .. }) = (listeners.of(bus, address), &mut self.cells);
        let factors = self.stp.event((audience.leaders, &self.drivers), address, time, speed_up);
        for singles in audience.singles {
            let (synapses, step_nS) =
                (listeners.synapses(singles), singles.drive.step_now_nS(factors));
            for receptor in singles.drive.receptors() {
                sram.conduct_singles(
                    synapses,
                    step_nS,
                    self.conductances.touch(receptor, singles.chunks),
                );
            }
        }
        if audience.is_sparse && sensors.is_none() {
            return !audience.rows.is_empty();
        }

        let now_ms = speed_up.biological(time).as_ms();
        let stamp = match sensors {
            Some(sensors) => sensors.stamp(now_ms, true),
            None => [0.0; 2],
        };
        for &(row, reach) in audience.rows {
            let mut columns = self.connected;
            if reach != Reach::Connected {
                let strobed = self.drivers[row.index() / 2].strobed(row.index() % 2, address);
                columns = sram.matching(row, address.decoder(), columns & strobed);
            }
            if reach == Reach::Delayed {
                let (drive, delays) = (listeners.drives[row.index()], self.delays.of_row(row));
                for (column, &delay) in columns.iter().filter_map(|at| Some((at, delays.get(at)?)))
                {
                    let column = Column::wrapping(column);
                    let nS = sram.jump_nS(row, column, drive.step_now_nS(factors));
                    let jump = |receptor| SynapticJump { column, receptor, nS, delay };
                    self.delayed_jumps.extend(drive.receptors().map(jump));
                }
            } else if reach != Reach::Few {
                let drive = listeners.drives[row.index()];
                for receptor in drive.receptors() {
                    let sums = self.conductances.touch(receptor, columns.used_chunks());
                    sram.conduct(simd, row, &columns, drive.step_now_nS(factors), sums);
                }
            }
            if let Some(sensors) = sensors {
                let pulse = Pulse::new(row.index(), address.decoder(), columns, self.connected);
                sensors.pre(simd, &pulse, stamp, now_ms);
            }
        }
        !audience.rows.is_empty()
    }

    /// A spike of the neuron that `column` feeds.
    pub fn post_spike(&mut self, now: Time, column: Column) {
        let now_ms = self.ms(now);
        let Cells { sram, sensors: Some(sensors), level, .. } = &mut self.cells else { return };
        dispatch!(*level, simd => sensors.post(simd, column, |row| sram.decoder(ArrayRow::wrapping(row), column), now_ms));
        self.controller.notice(now, &self.cells);
    }

    /// Changes nothing, but makes such a spike faster if it comes soon.
    #[inline]
    pub fn expect_post_spike(&self, column: Column) {
        self.cells.sensors.iter().for_each(|sensors| sensors.expect_post(column));
    }
}
