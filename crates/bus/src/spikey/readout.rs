//! From the neurons to the host: six encoders, each with a FIFO, and the link.

use super::SpikeyLinkSpec;
use super::packet::{BINS_PER_CYCLE, Event, Packet, WRAP_CYCLES};
use crate::log;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, VecDeque, btree_map::Entry};
use vwafer_base::Clock;

/// By address div 64. Two of these places stay empty.
const ENCODERS: usize = 8;
/// The cycles that share the high half of a timestamp.
const WINDOW_CYCLES: u64 = 16;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct ReadoutCounts {
    pub sent: u64,
    pub recorded: u64,
    pub lost_in_encoders: u64,
    pub lost_in_fifos: u64,
    /// They waited for longer than their timestamps can tell.
    pub stale: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Readout {
    spec: SpikeyLinkSpec,
    encoders_queue: bool,
    link_is_limited: bool,
    /// The first that has not been clocked.
    cycle: u64,
    /// By encoder and address: the bin of the spike.
    pending: [BTreeMap<u16, u64>; ENCODERS],
    fifos: [VecDeque<Event>; ENCODERS],
    first_served: usize,
    pub counts: ReadoutCounts,
    /// Not taken yet, each with the cycle in which it reached the host.
    pub recorded: Vec<(u64, Event)>,
    /// The chip's time bins, which give a logged loss its time. Without them none is logged.
    #[serde(skip)]
    pub bins_for_logs: Option<Clock>,
}

impl Readout {
    pub fn new(spec: SpikeyLinkSpec, encoders_queue: bool, link_is_limited: bool) -> Self {
        Self {
            spec,
            encoders_queue,
            link_is_limited,
            cycle: 0,
            pending: Default::default(),
            fifos: Default::default(),
            first_served: 0,
            counts: ReadoutCounts::default(),
            recorded: Vec::new(),
            bins_for_logs: None,
        }
    }

    /// Spikes must come in order of time.
    pub fn spike(&mut self, event: Event) {
        self.advance(event.cycle());
        self.counts.sent += 1;
        let pending = &mut self.pending[usize::from(event.address / 64)];
        if !self.encoders_queue {
            self.store(event);
        } else if let Entry::Vacant(place) = pending.entry(event.address) {
            place.insert(event.bin);
        } else {
            self.counts.lost_in_encoders += 1;
            let cause = "the neuron fired again while its last spike was pending";
            self.log_loss(event, "spike encoder", cause);
        }
    }

    pub fn in_flight(&self) -> u64 {
        self.pending
            .iter()
            .map(BTreeMap::len)
            .chain(self.fifos.iter().map(VecDeque::len))
            .sum::<usize>() as u64
    }

    /// Clocks the cycles before `until`.
    pub fn advance(&mut self, until: u64) {
        while self.cycle < until && self.in_flight() > 0 {
            for encoder in 0..ENCODERS {
                let Some((address, bin)) = self.pending[encoder].pop_first() else { continue };
                self.store(Event { bin: bin.max(self.cycle * BINS_PER_CYCLE), address });
            }
            if self.cycle.is_multiple_of(2) && !self.link_is_idle() {
                self.send_packet();
            }
            self.cycle += 1;
        }
        self.cycle = self.cycle.max(until);
    }

    fn link_is_idle(&self) -> bool {
        let every = u64::from(self.spec.idle_every);
        every > 0 && (self.cycle / 2).is_multiple_of(every)
    }

    fn store(&mut self, event: Event) {
        let fifo = &mut self.fifos[usize::from(event.address / 64)];
        if !self.link_is_limited {
            self.counts.recorded += 1;
            self.recorded.push((self.cycle, event));
        } else if fifo.len() < self.spec.output_fifo.into() {
            fifo.push_back(event);
        } else {
            self.counts.lost_in_fifos += 1;
            self.log_loss(event, "output FIFO", "it was full");
        }
    }

    #[cold]
    fn log_loss(&self, event: Event, place: &str, cause: &str) {
        if let Some(bins) = self.bins_for_logs {
            let time = bins.edge(event.bin.max(self.cycle * BINS_PER_CYCLE));
            log::dropped_on_link(time, place, cause, Some(event.address.into()));
        }
    }

    /// Drops the events whose high half of the time has come round again.
    fn drop_stale_events(&mut self) {
        let window = |cycle: u64| cycle / WINDOW_CYCLES;
        for index in 0..ENCODERS {
            while let Some(&head) = self.fifos[index].front()
                && window(self.cycle) - window(head.cycle()) >= window(WRAP_CYCLES)
            {
                self.count_as_stale(head);
                self.fifos[index].pop_front();
            }
        }
    }

    fn count_as_stale(&mut self, event: Event) {
        self.counts.stale += 1;
        let cause = "the event had waited for longer than its timestamp can tell";
        self.log_loss(event, "link", cause);
    }

    /// The FIFOs take turns at being asked first.
    fn send_packet(&mut self) {
        // With idle packets, a full FIFO that lost one stale event in each would never reach a fresh one.
        if self.spec.idle_every > 0 {
            self.drop_stale_events();
        }
        let (mut packet, first) = (Packet::EMPTY, self.first_served);
        for index in (first..first + ENCODERS).map(|index| index % ENCODERS) {
            let Some(&head) = self.fifos[index].front() else { continue };
            let (age, opens) = (self.cycle - head.cycle(), packet == Packet::EMPTY);
            if age >= WRAP_CYCLES {
                self.count_as_stale(head);
            } else if age < self.spec.fill_cycles.into() || !packet.add(head) {
                continue;
            } else if opens {
                self.first_served = index + 1;
            }
            self.fifos[index].pop_front();
        }
        for event in packet.events(self.cycle) {
            self.counts.recorded += 1;
            self.recorded.push((self.cycle, event));
        }
    }
}
