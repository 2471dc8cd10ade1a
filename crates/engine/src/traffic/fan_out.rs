//! A table from each sender to its conductance jumps on all chips.
//!
//! The plain path queues a packet on each chip that hears its bus, stops that chip's neurons when
//! the packet is due, and looks its synapses up there. With this table a spike is one pass over one
//! list. The table is filled by sending each event down the plain path once, and jumps are summed
//! exactly, so both paths give the same bits.

use super::{Departure, Hearing, Outlet, Traffic};
use crate::HicannNode;
use std::collections::BTreeMap;
use std::ops::Range;
use vwafer_base::{Address, Bus, Clock, Time};
use vwafer_neuron::Jump;

/// The bits of [`Entry::packed`] that hold the node and the input. The rest number the way.
const NODE_BITS: u32 = 9;
const INPUT_BITS: u32 = 12;
const MOST_WAYS: usize = 1 << (32 - NODE_BITS - INPUT_BITS);

/// One jump of one sender, in eight bytes.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    packed: u32,
    nS: f32,
}

impl Entry {
    fn new(node: usize, way: usize, Jump { input, nS }: Jump) -> Self {
        let packed = ((way as u32) << INPUT_BITS | u32::from(input)) << NODE_BITS | node as u32;
        Self { packed, nS }
    }

    #[inline(always)]
    pub fn node(self) -> usize {
        (self.packed % (1 << NODE_BITS)) as usize
    }

    /// Among those of its sender.
    #[inline(always)]
    pub fn way(self) -> usize {
        (self.packed >> (NODE_BITS + INPUT_BITS)) as usize
    }

    #[inline(always)]
    pub fn jump(self) -> Jump {
        Jump { input: ((self.packed >> NODE_BITS) % (1 << INPUT_BITS)) as u16, nS: self.nS }
    }
}

/// The times from a departure to a driver, and to the jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Way {
    pub to_driver: Time,
    pub to_jump: Time,
}

#[derive(Clone, Debug, Default)]
pub struct Audience {
    /// The hearers whose jumps are in the table.
    pub tabled: Vec<Hearing>,
    /// Those that need the packet itself, since their synapses change or someone watches them.
    pub plain: Vec<Hearing>,
    longest_delay: Time,
    /// By address: its ways and its entries.
    senders: Vec<[Range<u32>; 2]>,
}

#[derive(Debug)]
pub struct FanOut {
    pub step_clock: Clock,
    /// By outlet.
    audiences: Vec<Audience>,
    ways: Vec<Way>,
    /// Those of one sender are in the order of their nodes.
    entries: Vec<Entry>,
}

impl FanOut {
    /// None if no chip that hears another has fixed jumps, or if an entry has no room for a number.
    pub fn new(traffic: &Traffic, nodes: &mut [HicannNode]) -> Option<Self> {
        let is_fixed: Vec<bool> = nodes.iter().map(|node| node.chip.has_fixed_jumps()).collect();
        if !is_fixed.contains(&true) || nodes.len() > 1 << NODE_BITS {
            return None;
        }
        let mut table = Self {
            step_clock: nodes[0].chip.step_clock(),
            audiences: Vec::new(),
            ways: Vec::new(),
            entries: Vec::new(),
        };
        for outlet in Outlet::all(nodes.len()) {
            let hearers = traffic.hearers(outlet);
            let (mut tabled, plain): (Vec<Hearing>, _) =
                hearers.iter().partition(|hearing| is_fixed[hearing.node.index()]);
            tabled.sort_by_key(|hearing| hearing.node);
            let senders = match tabled.is_empty() {
                true => Vec::new(),
                false => Address::all()
                    .map(|address| table.add_sender(&tabled, address, nodes))
                    .collect::<Option<_>>()?,
            };
            let longest_delay =
                hearers.iter().map(|hearing| hearing.delay).max().unwrap_or_default();
            table.audiences.push(Audience { tabled, plain, longest_delay, senders });
        }
        table.entries.shrink_to_fit();
        (!table.entries.is_empty()).then_some(table)
    }

    fn add_sender(
        &mut self,
        hearers: &[Hearing],
        address: Address,
        nodes: &mut [HicannNode],
    ) -> Option<[Range<u32>; 2]> {
        let (first_way, first_entry) = (self.ways.len(), self.entries.len());
        let (mut numbers, mut last_input) = (BTreeMap::new(), 0);
        for &Hearing { node, bus, delay } in hearers {
            nodes[node.index()].chip.jumps_of(Bus::Input(bus), address, |jump, in_synapse| {
                let way = Way { to_driver: delay, to_jump: delay + in_synapse };
                let number = *numbers.entry(way).or_insert_with(|| {
                    self.ways.push(way);
                    self.ways.len() - 1 - first_way
                });
                last_input = jump.input.max(last_input);
                self.entries.push(Entry::new(node.index(), number % MOST_WAYS, jump));
            });
        }
        let ranges = [first_way..self.ways.len(), first_entry..self.entries.len()];
        (numbers.len() <= MOST_WAYS && last_input < 1 << INPUT_BITS)
            .then(|| ranges.map(|range| range.start as u32..range.end as u32))
    }

    pub fn jumps(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn audience(&self, outlet: Outlet) -> &Audience {
        &self.audiences[outlet.index()]
    }

    /// When the event has reached the last of its drivers.
    #[inline]
    pub fn last_arrival(&self, departure: &Departure) -> Time {
        let audience = self.audiences.get(departure.outlet.index());
        departure.time + audience.map_or(Time::ZERO, |audience| audience.longest_delay)
    }

    #[inline]
    pub fn of(&self, audience: &Audience, address: Address) -> (&[Way], &[Entry]) {
        let Some([ways, entries]) = audience.senders.get(address.index()) else {
            return (&[], &[]);
        };
        let wide = |range: &Range<u32>| range.start as usize..range.end as usize;
        (&self.ways[wide(ways)], &self.entries[wide(entries)])
    }

    /// Changes nothing, but makes [`Self::of`] faster if it comes soon.
    #[inline]
    pub fn expect(&self, departure: &Departure) {
        let (ways, entries) = self.of(self.audience(departure.outlet), departure.address);
        prefetch_index::prefetch_index(ways, 0);
        for index in (0..entries.len()).step_by(8).take(24) {
            prefetch_index::prefetch_index(entries, index);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_keeps_the_last_node_input_and_way() {
        let jump = Jump { input: 4095, nS: 0.5 };
        let entry = Entry::new(383, MOST_WAYS - 1, jump);
        assert_eq!((entry.node(), entry.way(), entry.jump()), (383, MOST_WAYS - 1, jump));
    }
}
