//! A table from each sender to its conductance jumps on all chips.
//!
//! The plain path queues a packet on each chip that hears its bus, stops that chip's neurons when
//! the packet is due, and looks its synapses up there. With this table a spike is one pass over one
//! list. The table is filled by sending each event down the plain path once, and jumps are summed
//! exactly, so both paths give the same bits.

use super::bundles::Bundles;
use super::ways::{MOST_WAYS, Way, WayBook, Ways};
use super::{Departing, Departure, Hearing, Outlet, Traffic};
use crate::HicannNode;
use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, Mutex, PoisonError};
use vwafer_base::{Address, Bus, Clock, Time};
use vwafer_neuron::Jump;

/// The bits of [`Entry::packed`] that hold the node and the input. The rest number the way.
const NODE_BITS: u32 = 9;
const INPUT_BITS: u32 = 12;
const _: () = assert!(MOST_WAYS == 1 << (32 - NODE_BITS - INPUT_BITS));
const ENTRIES_PER_CACHE_LINE: usize = 8;
/// The processor goes on by itself after so many cache lines of a list.
const MOST_LINES_PREFETCHED: usize = 48;

/// One jump of one sender, in eight bytes.
#[derive(Clone, Copy, Debug)]
struct Entry {
    packed: u32,
    nS: f32,
}

impl Entry {
    fn new(node: usize, way: usize, Jump { input, nS }: Jump) -> Self {
        let packed = ((way as u32) << INPUT_BITS | u32::from(input)) << NODE_BITS | node as u32;
        Self { packed, nS }
    }

    #[inline(always)]
    fn node(self) -> usize {
        (self.packed % (1 << NODE_BITS)) as usize
    }

    /// Its number on its sender's page of ways.
    #[inline(always)]
    fn way(self) -> usize {
        (self.packed >> (NODE_BITS + INPUT_BITS)) as usize
    }

    #[inline(always)]
    fn jump(self) -> Jump {
        Jump { input: ((self.packed >> NODE_BITS) % (1 << INPUT_BITS)) as u16, nS: self.nS }
    }
}

/// Where one sender's ways and entries are. Its entries for the hearers of its bus come first, in
/// the order of their nodes. Those for the drivers on its own wire follow.
#[derive(Clone, Copy, Debug, Default)]
struct Sender {
    page: u32,
    first: u32,
    first_own: u32,
    end: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Audience {
    /// The hearers whose jumps are in the table.
    pub tabled: Vec<Hearing>,
    /// Those that need the packet itself, since their synapses change or someone watches them.
    pub plain: Vec<Hearing>,
    longest_delay: Time,
    /// By address. It is empty if the table has nothing for this outlet.
    senders: Vec<Sender>,
}

/// Which of a departure's jumps are wanted.
pub struct Selection<'a> {
    /// Whether those at the hearers of its bus are, and those on its own wire.
    pub at_hearers: bool,
    pub on_own_wire: bool,
    pub nodes: Range<usize>,
    /// When their packets must reach the drivers, if that matters.
    pub arrivals: Option<&'a RangeInclusive<Time>>,
}

#[derive(Debug)]
pub struct FanOut {
    pub step_clock: Clock,
    /// By outlet.
    audiences: Vec<Audience>,
    pub ways: Ways,
    entries: Vec<Entry>,
    /// Made on first use, for each run of nodes that has shared a pool.
    bundles: Mutex<Vec<(Range<usize>, Arc<Bundles>)>>,
}

impl FanOut {
    /// None if no chip that hears another has fixed jumps, or if an entry has no room for a number.
    pub fn new(traffic: &Traffic, nodes: &mut [HicannNode]) -> Option<Self> {
        let is_fixed: Vec<bool> = nodes.iter().map(|node| node.chip.has_fixed_jumps()).collect();
        if !is_fixed.contains(&true) || nodes.len() > 1 << NODE_BITS {
            return None;
        }
        let step_clock = nodes[0].chip.step_clock();
        let (mut book, mut entries, mut audiences) =
            (WayBook::new(step_clock)?, Vec::new(), Vec::new());
        for outlet in Outlet::all(nodes.len()) {
            let hearers = traffic.hearers(outlet);
            let (mut tabled, plain): (Vec<Hearing>, _) =
                hearers.iter().partition(|hearing| is_fixed[hearing.node.index()]);
            tabled.sort_by_key(|hearing| hearing.node);
            let has_own_wire = outlet.departing == Departing::FromWire
                && is_fixed[outlet.node.index()]
                && nodes[outlet.node.index()].chip.bus.is_exported(Bus::Output(outlet.channel));
            let own_wire = has_own_wire.then_some(outlet);
            let mut senders = Vec::new();
            if has_own_wire || !tabled.is_empty() {
                for address in Address::all() {
                    senders.push(add_sender(
                        (&mut book, &mut entries),
                        &tabled,
                        own_wire,
                        address,
                        nodes,
                    )?);
                }
            }
            let longest_delay =
                hearers.iter().map(|hearing| hearing.delay).max().unwrap_or_default();
            audiences.push(Audience { tabled, plain, longest_delay, senders });
        }
        entries.shrink_to_fit();
        let mut senders = audiences.iter().flat_map(|audience| &audience.senders);
        let reaches_hearers = senders.any(|sender| sender.first < sender.first_own);
        reaches_hearers.then(|| Self {
            step_clock,
            audiences,
            ways: book.finish(),
            entries,
            bundles: Mutex::default(),
        })
    }

    pub fn jumps(&self) -> usize {
        self.entries.len()
    }

    /// The table's part for a pool of these nodes, as [`Bundles::new`] makes it.
    pub fn bundles(&self, nodes: Range<usize>, first_inputs: &[u16]) -> Arc<Bundles> {
        let made = || self.bundles.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, bundles)) = made().iter().find(|(own, _)| *own == nodes) {
            return bundles.clone();
        }
        let bundles = Arc::new(Bundles::new(self, nodes.clone(), first_inputs));
        made().push((nodes, bundles.clone()));
        bundles
    }

    pub fn node_count(&self) -> usize {
        self.audiences.len() / Outlet::PER_NODE
    }

    #[inline]
    pub fn audience(&self, outlet: Outlet) -> &Audience {
        &self.audiences[outlet.index()]
    }

    /// Whether a synapse on the outlet's own wire answers to any of its events.
    pub fn is_heard_on_own_wire(&self, outlet: Outlet) -> bool {
        self.audience(outlet).senders.iter().any(|sender| sender.first_own < sender.end)
    }

    /// When the event has reached the last of its drivers.
    #[inline]
    pub fn last_arrival(&self, departure: &Departure) -> Time {
        let audience = self.audiences.get(departure.outlet.index());
        departure.time + audience.map_or(Time::ZERO, |audience| audience.longest_delay)
    }

    #[inline]
    fn sender(&self, outlet: Outlet, address: Address) -> Sender {
        self.audience(outlet).senders.get(address.index()).copied().unwrap_or_default()
    }

    /// The page of a sender's ways, and its jumps on these nodes, each with its node and its way.
    pub fn jumps_on(
        &self,
        nodes: Range<usize>,
        outlet: Outlet,
        address: Address,
    ) -> (u32, impl Iterator<Item = (usize, usize, Jump)>) {
        let Sender { page, first, first_own, end } = self.sender(outlet, address);
        let own = &self.entries[first_own as usize..end as usize];
        let entries = self
            .at_hearers(first..first_own, &nodes)
            .iter()
            .chain(own.iter().filter(move |entry| nodes.contains(&entry.node())));
        (page, entries.map(|entry| (entry.node(), entry.way(), entry.jump())))
    }

    #[inline(always)]
    fn at_hearers(&self, places: Range<u32>, nodes: &Range<usize>) -> &[Entry] {
        let mut entries = &self.entries[places.start as usize..places.end as usize];
        if nodes.start > 0 {
            entries = &entries[entries.partition_point(|entry| entry.node() < nodes.start)..];
        }
        if nodes.end < self.node_count() {
            entries = &entries[..entries.partition_point(|entry| entry.node() < nodes.end)];
        }
        entries
    }

    /// Visits the wanted jumps, each with its node and its step.
    #[inline(always)]
    pub fn visit_jumps(
        &self,
        departure: &Departure,
        Selection { at_hearers, on_own_wire, nodes, arrivals }: Selection,
        mut visit: impl FnMut(usize, u64, Jump),
    ) {
        let Sender { page, first, first_own, end } =
            self.sender(departure.outlet, departure.address);
        let page = self.ways.page(page, departure.time);
        let hearers = if at_hearers { self.at_hearers(first..first_own, &nodes) } else { &[] };
        let own =
            &self.entries[first_own as usize..if on_own_wire { end } else { first_own } as usize];
        for entries in [hearers, own] {
            let Some(arrivals) = arrivals else {
                for entry in entries {
                    visit(entry.node(), page.step(entry.way()), entry.jump());
                }
                continue;
            };
            for entry in
                entries.iter().filter(|entry| arrivals.contains(&page.arrival(entry.way())))
            {
                visit(entry.node(), page.step(entry.way()), entry.jump());
            }
        }
    }

    /// Changes nothing, but makes [`Self::visit_jumps`] faster if it comes soon.
    #[inline]
    pub fn expect(&self, departure: &Departure) {
        let Sender { first, end, .. } = self.sender(departure.outlet, departure.address);
        let (first, end) = (first as usize, end as usize + ENTRIES_PER_CACHE_LINE - 1);
        for index in (first..end).step_by(ENTRIES_PER_CACHE_LINE).take(MOST_LINES_PREFETCHED) {
            prefetch_index::prefetch_index(&self.entries, index);
        }
    }
}

fn add_sender(
    (book, entries): (&mut WayBook, &mut Vec<Entry>),
    hearers: &[Hearing],
    own_wire: Option<Outlet>,
    address: Address,
    nodes: &mut [HicannNode],
) -> Option<Sender> {
    let mut jumps = Vec::new();
    let mut follow = |node: usize, bus, delay| {
        nodes[node].chip.jumps_of(bus, address, |jump, in_synapse| {
            jumps.push((node, Way { to_driver: delay, to_jump: delay + in_synapse }, jump));
        });
        jumps.len()
    };
    let mut at_hearers = 0;
    for &Hearing { node, bus, delay } in hearers {
        at_hearers = follow(node.index(), Bus::Input(bus), delay);
    }
    if let Some(outlet) = own_wire {
        follow(outlet.node.index(), Bus::Output(outlet.channel), Time::ZERO);
    }
    let (page, numbers) = book.enter(jumps.iter().map(|&(_, way, _)| way))?;
    let first = entries.len();
    for (&(node, _, jump), way) in jumps.iter().zip(numbers) {
        entries.push((jump.input < 1 << INPUT_BITS).then(|| Entry::new(node, way, jump))?);
    }
    let [first, first_own, end] = [first, first + at_hearers, entries.len()].map(|at| at as u32);
    Some(Sender { page, first, first_own, end })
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
