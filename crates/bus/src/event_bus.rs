//! Encoders, generators and mergers on one clock, with the packets on their way.

mod exports;
mod link_queue;
mod losses;
mod silicon;

use crate::encoder::PriorityEncoder;
use crate::generator::{Generator, GeneratorConfig};
use crate::link::Outward;
use crate::merger::MergerTree;
use crate::topology::{LEFT, MergerId, Port, RIGHT};
use crate::{EventCounts, Loss, Routing};
use bitvec::{BitArr, array::BitArray};
use link_queue::LinkQueue;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use vwafer_base::lanes::set_bits;
use vwafer_base::{
    Address, Block, Bus, Channel, Circuit, Clock, InputBus, Queue, SpikePacket, Time,
};

const ENCODER_CYCLES: u64 = 2;
const MERGER_CYCLES: u64 = 2;
/// An event holds the bus that leaves its chip for so long.
pub const REPEATER_CYCLES: u64 = 2;

/// From a spike in the block, or else an event at the link input, to the end of the output merger,
/// without queueing. None if the block cannot reach that output.
pub fn nominal_cycles(block: Option<Block>, channel: Channel) -> Option<u64> {
    let Some(block) = block else { return Some(MERGER_CYCLES) };
    let path = MergerId::entry(block).path_to(MergerId::output(channel))?;
    Some(ENCODER_CYCLES + MERGER_CYCLES * (1 + path.len() as u64))
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BusConfig {
    pub clock: Clock,
    pub routing: Routing,
    pub generators: [GeneratorConfig; Block::COUNT],
    pub generator_seed: u16,
    /// From an output merger to the synapse drivers.
    pub wire_cycles: u64,
    /// Without contention each event takes the time that it would take alone, and none is lost.
    pub contention: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct EventBus {
    clock: Clock,
    wire_cycles: u64,
    pub(crate) contention: bool,
    /// The latest edge that has passed.
    cycle: u64,
    encoders: [PriorityEncoder; Block::COUNT],
    /// A bit for each encoder that holds an event.
    #[serde(skip)]
    busy_encoders: u8,
    pub(crate) generators: [Generator; Block::COUNT],
    #[serde(skip)]
    next_generated: u64,
    pub(crate) generator_seed: u16,
    pub(crate) tree: MergerTree,
    /// A bit for each output that also feeds the link input of its partner.
    pub(crate) loopback: u8,
    /// Whether a loopback bit of the register names the output that takes the events, as on the
    /// chip. In release 0.1.0 it named the one that gives them.
    #[serde(default)]
    pub(crate) loopback_marks_target: bool,
    pub(crate) sampling_edges: u16,
    /// A bit for each output whose address 0 carries locking events and nothing else.
    #[serde(default)]
    locked_outputs: u8,
    /// A bit for each generator that sends address 0 in random mode.
    #[serde(default)]
    random_generators_send_zero: u8,
    /// What a packet takes on its own chip, beyond `wire_cycles`.
    #[serde(default)]
    own_chip_delay: Time,
    #[serde(default)]
    link_queue: LinkQueue,
    repeater_free_from: [u64; Channel::COUNT],
    /// Packets from outside that are not yet due.
    scheduled: Queue<SpikePacket>,
    /// Packets on their way to the drivers, by time of arrival.
    travelling: VecDeque<SpikePacket>,
    /// Packets from the wafer's buses.
    relayed: Queue<SpikePacket>,
    /// The input buses that bring them.
    imported: BitArr!(for InputBus::COUNT, in u64),
    /// A bit for each output that is routed over the wafer.
    exported: u8,
    /// A bit for each output whose events are also exported as they arise, past the mergers.
    #[serde(default)]
    exported_at_once: u8,
    /// The events of those that have not been taken yet. They are taken before a run pauses.
    #[serde(skip)]
    pub immediate_departures: Vec<(Time, Channel, Address)>,
    /// A bit for each output whose packets are counted at this chip's drivers, but not delivered.
    #[serde(skip)]
    muted: u8,
    /// A bit for each output whose link input may get events.
    link_fed: u8,
    /// The events of the routed outputs, timed at the end of their own chip's wire, that have not been taken yet.
    pub departures: Vec<(Time, Channel, Address)>,
    pub outward: Option<Box<Outward>>,
    counts: EventCounts,
    /// The lost events that have not been taken yet, if they are wanted.
    #[serde(skip)]
    losses: Option<Vec<(Time, Loss, Address)>>,
}

vwafer_base::rebuild_caches_on_loading!(EventBus);

impl EventBus {
    pub fn new(config: &BusConfig) -> Self {
        let mut bus = Self {
            clock: config.clock,
            wire_cycles: config.wire_cycles,
            contention: config.contention,
            cycle: 0,
            encoders: Default::default(),
            busy_encoders: 0,
            generators: Default::default(),
            next_generated: u64::MAX,
            generator_seed: config.generator_seed,
            tree: MergerTree::new(config.routing.merger_configs()),
            loopback: 0,
            loopback_marks_target: true,
            sampling_edges: 0,
            locked_outputs: 0,
            random_generators_send_zero: 0,
            own_chip_delay: Time::ZERO,
            link_queue: LinkQueue::default(),
            repeater_free_from: [0; Channel::COUNT],
            scheduled: Queue::default(),
            travelling: VecDeque::new(),
            relayed: Queue::default(),
            imported: BitArray::ZERO,
            exported: 0,
            exported_at_once: 0,
            immediate_departures: Vec::new(),
            muted: 0,
            link_fed: 0,
            departures: Vec::new(),
            outward: None,
            counts: EventCounts::default(),
            losses: None,
        };
        bus.configure_generators(config.generators, Time::ZERO);
        bus
    }

    fn rebuild_caches(&mut self) -> Option<()> {
        for (index, encoder) in self.encoders.iter().enumerate() {
            self.busy_encoders |= u8::from(!encoder.is_idle()) << index;
        }
        self.find_next_generated();
        Some(())
    }

    pub(crate) fn configure_generators(&mut self, configs: [GeneratorConfig; 8], now: Time) {
        let cycle = self.clock.last_edge_by(now);
        for (generator, config) in self.generators.iter_mut().zip(configs) {
            generator.configure(config, self.generator_seed, cycle);
        }
        self.find_next_generated();
    }

    fn find_next_generated(&mut self) {
        let due = self.generators.iter().filter_map(Generator::due);
        self.next_generated = due.min().unwrap_or(u64::MAX);
    }

    /// A spike of a circuit. The bus must have been advanced to `now`.
    pub fn spike(&mut self, now: Time, circuit: Circuit, address: Address) {
        self.wake(now);
        self.counts.sent += 1;
        let block = Block::of(circuit);
        if !self.contention {
            self.depart_at_once(now, (MergerId::entry(block), RIGHT), address);
            self.send_unhindered((MergerId::entry(block), RIGHT), address, ENCODER_CYCLES);
        } else if let Some(lost) =
            self.encoders[block.index()].flag(Block::position(circuit), address)
        {
            self.lose(now, Loss::Encoder, lost);
        } else {
            self.busy_encoders |= 1 << block.index();
        }
    }

    /// A packet from outside. At its time it reaches the drivers of an input bus, or the link
    /// input of an output merger.
    pub fn schedule(&mut self, packet: SpikePacket) {
        self.expect_packets(packet.bus);
        self.scheduled.push(packet);
    }

    /// Must be said of each bus that packets will be scheduled on while other chips run.
    #[inline]
    pub fn expect_packets(&mut self, bus: Bus) {
        if let Bus::Output(channel) = bus {
            self.link_fed |= 1 << channel.index();
        }
    }

    /// A packet from another chip, for the drivers of an input bus.
    pub fn relay(&mut self, packet: SpikePacket) {
        self.relayed.push(packet);
    }

    pub(crate) fn lose_on_the_way(&mut self, time: Time, loss: Loss, address: Option<Address>) {
        self.counts.sent += 1;
        self.counts.lose(time, loss, address);
    }

    fn lose_in_this_cycle(&mut self, loss: Loss, address: Address) {
        self.lose(self.clock.edge(self.cycle), loss, address);
    }

    /// No packet reaches the drivers before this, unless a spike comes. The bus need not be
    /// advanced any sooner.
    #[inline]
    pub fn next_delivery(&self) -> Time {
        let ahead = self.tree.least_cycles_to_output(MERGER_CYCLES) + self.wire_cycles;
        self.clock.edge(self.next_cycle().saturating_add(ahead)).min(self.next_packet())
    }

    /// The earliest packet that has been scheduled or relayed, and is not yet due.
    #[inline]
    pub fn next_from_outside(&self) -> Option<&SpikePacket> {
        self.scheduled
            .peek()
            .into_iter()
            .chain(self.relayed.peek())
            .min_by_key(|packet| packet.time)
    }

    #[inline]
    fn next_packet(&self) -> Time {
        let scheduled = self.scheduled.peek().map_or(Time::NEVER, |packet| packet.time);
        let arrival = self.travelling.front().map_or(Time::NEVER, |packet| packet.time);
        let relayed = self.relayed.peek().map_or(Time::NEVER, |packet| packet.time);
        scheduled.min(arrival).min(relayed)
    }

    #[inline]
    fn next_cycle(&self) -> u64 {
        if self.is_idle() { self.next_generated } else { self.cycle + 1 }
    }

    fn is_idle(&self) -> bool {
        self.busy_encoders == 0 && self.tree.is_idle()
    }

    /// Jumps over the idle cycles.
    fn wake(&mut self, now: Time) {
        if self.is_idle() {
            self.cycle = self.clock.last_edge_by(now);
        }
    }

    /// Runs up to and including `until`, and returns early with each packet that reaches the drivers.
    #[inline]
    pub fn advance(&mut self, until: Time) -> Option<SpikePacket> {
        loop {
            let (now, cycle) = (self.next_packet(), self.next_cycle());
            if self.clock.edge(cycle) <= now.min(until) {
                self.cycle = cycle;
                self.clock_edge();
            } else if now > until {
                return None;
            } else if self.relayed.peek().is_some_and(|packet| packet.time == now) {
                self.counts.relayed += 1;
                return self.relayed.pop();
            } else if let Some(packet) = self.take_arrival(now) {
                self.counts.delivered += 1;
                if !self.is_muted(packet.bus) {
                    return Some(packet);
                }
            }
        }
    }

    fn take_arrival(&mut self, now: Time) -> Option<SpikePacket> {
        if self.travelling.front().is_some_and(|packet| packet.time == now) {
            return self.travelling.pop_front();
        }
        let packet = self.scheduled.pop()?;
        let Bus::Output(channel) = packet.bus else {
            self.counts.sent += 1;
            return Some(packet);
        };
        self.wake(now);
        if self.outward.as_ref().is_some_and(|outward| outward.has(channel)) {
            self.lose_on_the_way(now, Loss::LinkChannel, Some(packet.address));
        } else if !self.wait_at_link(channel, packet.address) {
            self.depart_at_once(now, (MergerId::output(channel), LEFT), packet.address);
            self.enter_link(channel, packet.address);
        }
        None
    }

    fn clock_edge(&mut self) {
        let mut emitted = [Address::wrapping(0); Channel::COUNT];
        let mut channels = 0;
        self.tree.clock(|channel, address| {
            emitted[channel.index()] = address;
            channels |= 1 << channel.index();
        });
        for index in set_bits(channels) {
            self.leave_output(Channel::wrapping(index), emitted[index]);
        }
        if !self.link_queue.is_empty() {
            self.release_from_link_queue();
        }
        for index in set_bits(self.busy_encoders.into()) {
            if let Some(address) = self.encoders[index].clock() {
                self.enter_tree((MergerId::entry(Block::wrapping(index)), RIGHT), address);
            }
            self.busy_encoders &= !(u8::from(self.encoders[index].is_idle()) << index);
        }
        if self.next_generated == self.cycle {
            self.generate();
        }
    }

    fn generate(&mut self) {
        for block in Block::all() {
            let generator = &mut self.generators[block.index()];
            if generator.due() == Some(self.cycle) {
                generator.schedule(self.cycle);
                let GeneratorConfig { random, mut address, .. } = generator.config();
                if random && self.random_generators_send_zero >> block.index() & 1 == 1 {
                    address = Address::wrapping(0);
                }
                self.counts.sent += 1;
                let port = (MergerId::entry(block), LEFT);
                self.depart_at_once(self.clock.edge(self.cycle), port, address);
                self.enter_tree(port, address);
            }
        }
        self.find_next_generated();
    }

    /// Encoders and generators know no back-pressure: the newer event stays.
    fn enter_tree(&mut self, port: Port, address: Address) {
        if !self.contention {
            self.send_unhindered(port, address, 0);
        } else if !self.tree.is_routed(port) {
            self.lose_in_this_cycle(Loss::NoRoute, address);
        } else {
            if let Some(overwritten) = self.tree.waiting(port) {
                self.lose_in_this_cycle(Loss::MergerInput, overwritten);
            }
            self.tree.write(port, address);
        }
    }

    fn enter_link(&mut self, channel: Channel, address: Address) {
        self.counts.sent += 1;
        let port = (MergerId::output(channel), LEFT);
        if self.tree.holds(port) {
            self.lose_in_this_cycle(Loss::LinkInput, address);
        } else {
            self.enter_tree(port, address);
        }
    }

    fn leave_output(&mut self, channel: Channel, address: Address) {
        if self.loopback & (1 << channel.index()) != 0 {
            self.enter_link(Channel::wrapping(channel.index() ^ 1), address);
        }
        self.offer_outward(channel, address, self.cycle);
        let free_from = &mut self.repeater_free_from[channel.index()];
        if self.cycle < *free_from {
            self.lose_in_this_cycle(Loss::SendingRepeater, address);
        } else {
            *free_from = self.cycle + REPEATER_CYCLES;
            self.put_on_wire(channel, address, self.cycle);
        }
    }

    fn send_unhindered(&mut self, port: Port, address: Address, lead_cycles: u64) {
        match self.tree.destination(port) {
            Some((channel, mergers)) => {
                let cycle = self.cycle + lead_cycles + MERGER_CYCLES * mergers;
                self.offer_outward(channel, address, cycle);
                self.put_on_wire(channel, address, cycle);
            }
            None => self.lose_in_this_cycle(Loss::NoRoute, address),
        }
    }

    fn offer_outward(&mut self, channel: Channel, address: Address, cycle: u64) {
        if let Some(outward) = &mut self.outward {
            outward.offer(self.clock.edge(cycle), channel, address);
        }
    }

    fn put_on_wire(&mut self, channel: Channel, address: Address, cycle: u64) {
        let time = self.clock.edge(cycle + self.wire_cycles) + self.own_chip_delay;
        let packet = SpikePacket { time, bus: Bus::Output(channel), address };
        match self.travelling.iter().rev().take_while(|packet| packet.time > time).count() {
            0 => self.travelling.push_back(packet),
            later => self.travelling.insert(self.travelling.len() - later, packet),
        }
        if self.exported >> channel.index() & 1 == 1 {
            self.departures.push((time, channel, address));
        }
    }

    /// Books packets from other chips whose effect was entered past the drivers.
    pub fn count_relayed(&mut self, packets: u64) {
        self.counts.relayed += packets;
    }

    pub fn counts(&self) -> &EventCounts {
        &self.counts
    }

    /// Counted in the registers and on the wires, not derived from the other counts.
    pub fn in_flight(&self) -> u64 {
        let pending: u64 = self.encoders.iter().map(PriorityEncoder::events).sum();
        pending + self.tree.events() + (self.travelling.len() + self.link_queue.len()) as u64
    }
}
