//! The buses that a chip shares with others, and how soon it can send on them.

use super::{ENCODER_CYCLES, EventBus, MERGER_CYCLES};
use crate::topology::Port;
use vwafer_base::lanes::set_bits;
use vwafer_base::{Address, Bus, Channel, InputBus, Time};

/// For each output: the mergers that a neuron's or a generator's event passes on its way there.
const MERGERS_TO_OUTPUT: [u64; Channel::COUNT] = [2, 3, 2, 5, 2, 4, 3, 2];

impl EventBus {
    pub fn import(&mut self, bus: InputBus) {
        self.imported.set(bus.index(), true);
    }

    #[inline]
    pub fn has_imports(&self) -> bool {
        self.imported.data != [0; _]
    }

    pub fn is_relayed(&self, bus: Bus) -> bool {
        matches!(bus, Bus::Input(input) if self.imported[input.index()])
    }

    pub fn export(&mut self, channel: Channel) {
        self.exported |= 1 << channel.index();
    }

    /// Each event for this output also departs at the instant at which it arises, so that a hearer
    /// can have it after any delay. That needs a bus without contention.
    pub fn export_at_once(&mut self, channel: Channel) {
        debug_assert!(!self.contention, "an event that may yet be lost cannot depart");
        self.exported_at_once |= 1 << channel.index();
    }

    pub fn is_exported(&self, bus: Bus) -> bool {
        let channels = self.exported | self.exported_at_once;
        matches!(bus, Bus::Output(channel) if channels >> channel.index() & 1 == 1)
    }

    /// For a time in which someone else enters the jumps that this chip's own events cause on it.
    /// Mutes each output whose events are listed in [`Self::departures`], and each other exported
    /// output that `is_heard` denies.
    pub fn mute_exports(&mut self, is_heard: impl Fn(Channel) -> bool) {
        let unheard = Channel::all().map(|channel| u8::from(!is_heard(channel)) << channel.index());
        self.muted = self.exported | self.exported_at_once & unheard.sum::<u8>();
    }

    pub fn unmute(&mut self) {
        self.muted = 0;
    }

    #[inline]
    pub(super) fn is_muted(&self, bus: Bus) -> bool {
        matches!(bus, Bus::Output(channel) if self.muted >> channel.index() & 1 == 1)
    }

    /// The packets of muted outputs that have not reached the drivers, as their departures were listed.
    pub fn muted_packets(&self) -> impl Iterator<Item = (Time, Channel, Address)> {
        self.travelling.iter().filter_map(|packet| match packet.bus {
            Bus::Output(channel) if self.is_muted(packet.bus) => {
                Some((packet.time, channel, packet.address))
            }
            _ => None,
        })
    }

    /// Before this time the bus delivers nothing and lets nothing depart, unless a spike comes.
    #[inline]
    pub fn next_work(&self) -> Time {
        let heard = self.travelling.iter().find(|packet| !self.is_muted(packet.bus));
        let packets = [heard, self.scheduled.peek(), self.relayed.peek()].into_iter().flatten();
        packets.map(|packet| packet.time).fold(self.clock.edge(self.next_cycle()), Time::min)
    }

    /// A departure from the wire is listed at least this long before its time, as long as no
    /// register is written.
    pub fn least_notice(&self) -> Time {
        // Without contention, it is listed before its first merger. An event of the link passes only
        // one, and may enter it almost a cycle after an edge.
        let in_mergers = match self.least_mergers_to_export() {
            _ if self.contention => 0,
            Some(mergers) if self.link_fed == 0 && self.loopback == 0 => MERGER_CYCLES * mergers,
            _ => MERGER_CYCLES - 1,
        };
        self.clock.edge(in_mergers + self.wire_cycles) + self.own_chip_delay
    }

    fn least_mergers_to_export(&self) -> Option<u64> {
        set_bits(self.exported.into()).map(|index| MERGERS_TO_OUTPUT[index]).min()
    }

    #[inline]
    pub(super) fn depart_at_once(&mut self, now: Time, port: Port, address: Address) {
        if self.exported_at_once != 0
            && let Some((channel, _)) = self.tree.destination(port)
            && self.exported_at_once >> channel.index() & 1 == 1
        {
            self.immediate_departures.push((now, channel, address));
        }
    }

    /// The earliest time of a departure that a bus which has been advanced to `now` does not know
    /// of. `keeps_settings` promises that no register is written in the meantime.
    pub fn horizon(&self, now: Time, keeps_settings: bool) -> Time {
        let next = self.clock.last_edge_by(now) + 1;
        let is_foreseeable = keeps_settings && self.loopback == 0;
        // An event of the link passes one merger, or two if it is looped back, and may enter before the next edge.
        let from_link = match self.link_fed {
            fed if fed & self.exported != 0 => MERGER_CYCLES - 1,
            fed if fed != 0 && !is_foreseeable => 2 * MERGER_CYCLES - 1,
            _ => u64::MAX,
        };
        let from_tree = match self.least_mergers_to_export() {
            Some(mergers) if is_foreseeable && self.is_idle() => {
                let to_tree = (ENCODER_CYCLES - 1).min(self.next_generated.saturating_sub(next));
                to_tree + MERGER_CYCLES * mergers
            }
            _ => self.tree.least_cycles_to_output(MERGER_CYCLES),
        };
        self.clock.edge(next + from_tree.min(from_link) + self.wire_cycles) + self.own_chip_delay
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nominal_cycles;
    use vwafer_base::Block;

    #[test]
    fn the_horizon_counts_the_mergers_that_the_tree_has() {
        for (channel, mergers) in Channel::all().zip(MERGERS_TO_OUTPUT) {
            let least = Block::all().filter_map(|block| nominal_cycles(Some(block), channel)).min();
            assert_eq!(least, Some(ENCODER_CYCLES + MERGER_CYCLES * mergers));
        }
    }
}
