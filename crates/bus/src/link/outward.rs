//! From the output mergers to the host: timestamp, send buffer, link and recording.

use super::ticks;
use super::words::{Label, Packet, Recorder, Unwrapper};
use crate::{LinkSpec, log};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use vwafer_base::{Address, Bus, Channel, SpikePacket, Time};

/// The link takes this many events at a time.
pub const OUTWARD_EVENTS: usize = 2;

/// `sent` = `recorded` + `overflowed` + `discarded` + in flight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct OutwardCounts {
    pub sent: u64,
    pub recorded: u64,
    pub overflowed: u64,
    pub discarded: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outward {
    /// None for a link that takes any rate, and no time.
    spec: Option<LinkSpec>,
    link: u8,
    /// A bit for each channel that points this way.
    channels: u8,
    discards_address_0: bool,
    /// A bit for each channel on which the FPGA discards address 0 even so, as locking events.
    #[serde(default)]
    locked_channels: u8,
    /// Without contention, the bus knows of departures before their time.
    leaving: BinaryHeap<Reverse<(Time, Channel, Address)>>,
    /// With the tick at which the link takes each up.
    buffer: VecDeque<(u64, Packet)>,
    recorder: Recorder,
    host: Unwrapper,
    pub counts: OutwardCounts,
}

impl Outward {
    pub fn new(
        spec: Option<LinkSpec>,
        link: u8,
        channels: &[Channel],
        discards_address_0: bool,
    ) -> Self {
        Self {
            spec,
            link,
            channels: channels.iter().fold(0, |bits, channel| bits | 1 << channel.index()),
            discards_address_0,
            locked_channels: 0,
            leaving: BinaryHeap::new(),
            buffer: VecDeque::new(),
            recorder: Recorder::default(),
            host: Unwrapper::default(),
            counts: OutwardCounts::default(),
        }
    }

    /// The locking events of this channel cross the link like all others, and end in the FPGA.
    pub fn discard_locking_events(&mut self, channel: Channel) {
        self.locked_channels |= 1 << channel.index();
    }

    /// Why the FPGA's filter takes an event.
    pub fn filter_cause(&self) -> &'static str {
        if self.locked_channels == 0 {
            "it discards address 0 on request"
        } else {
            "it discards the locking events, which no recording needs"
        }
    }

    fn discards(&self, Label { channel, address, .. }: Label) -> bool {
        let is_locked = self.locked_channels >> channel.index() & 1 == 1;
        address.index() == 0 && (self.discards_address_0 || is_locked)
    }

    pub fn has(&self, channel: Channel) -> bool {
        self.channels >> channel.index() & 1 == 1
    }

    /// An event leaves an output merger.
    pub(crate) fn offer(&mut self, time: Time, channel: Channel, address: Address) {
        if self.has(channel) {
            self.leaving.push(Reverse((time, channel, address)));
        }
    }

    /// Adds what the host has got by `now`: when it came, and the event with its timestamp.
    pub fn advance(&mut self, now: Time, recorded: &mut Vec<(Time, SpikePacket)>) {
        while let Some(&Reverse((time, channel, address))) =
            self.leaving.peek().filter(|next| next.0.0 <= now)
        {
            self.leaving.pop();
            self.arrive(time, recorded);
            self.enter(
                time,
                Packet::new(
                    Label { link: self.link, channel, address },
                    ticks().last_edge_by(time),
                ),
            );
        }
        self.arrive(now, recorded);
    }

    fn enter(&mut self, time: Time, packet: Packet) {
        self.counts.sent += 1;
        let now = ticks().first_edge_from(time);
        let (Some(spec), Some(&(latest, _))) = (self.spec, self.buffer.back()) else {
            return self.buffer.push_back((now, packet));
        };
        let since =
            |tick: u64| self.buffer.len() - self.buffer.partition_point(|&(taken, _)| taken < tick);
        if since(now + 1) >= spec.send_buffer.into() {
            self.counts.overflowed += 1;
            let address = packet.label(self.link).address.index();
            log::dropped_on_link(time, "outward link", "its send buffer was full", Some(address));
        } else if latest >= now && since(latest) < OUTWARD_EVENTS {
            self.buffer.push_back((latest, packet));
        } else {
            self.buffer.push_back((now.max(latest + u64::from(spec.outward_ticks)), packet));
        }
    }

    fn arrive(&mut self, now: Time, recorded: &mut Vec<(Time, SpikePacket)>) {
        let way = self.spec.map_or(0, |spec| u64::from(spec.outward_ticks));
        while let Some(&(taken, packet)) =
            self.buffer.front().filter(|(taken, _)| ticks().edge(taken + way) <= now)
        {
            self.buffer.pop_front();
            if self.discards(packet.label(self.link)) {
                self.counts.discarded += 1;
                let time = ticks().edge(taken + way);
                log::dropped_on_link(time, "FPGA's filter", self.filter_cause(), Some(0));
                continue;
            }
            self.counts.recorded += 1;
            let events = self
                .recorder
                .words(self.link, packet, taken + way)
                .filter_map(|word| self.host.read(word));
            recorded.extend(events.map(|(Label { channel, address, .. }, tick)| {
                (
                    ticks().edge(taken + way),
                    SpikePacket { time: ticks().edge(tick), bus: Bus::Output(channel), address },
                )
            }));
        }
    }

    pub fn in_flight(&self) -> u64 {
        self.buffer.len() as u64
    }
}
