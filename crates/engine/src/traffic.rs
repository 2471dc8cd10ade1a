//! Many chips in step: who hears whom, and how late.
//!
//! Chips run in one of two ways. They may take turns, in which each runs up to the earliest instant
//! at which a packet that it does not know of could arrive. Or, if all have fixed jumps, their neurons
//! may take each step together. A chip's result does not depend on how its run is cut, and its queue
//! orders packets by content, so either way on any number of threads gives the same bytes.

mod bundles;
mod exchange;
mod fan_out;
mod lockstep;
mod mail;
mod post;
mod running;
mod ways;
mod worker;

use crate::{HicannNode, NodeId};
use fan_out::FanOut;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use vwafer_base::{Address, Channel, InputBus, Time};

const TICK: Time = Time::from_ticks(1);

/// One arrival of a route at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hearing {
    #[serde(rename = "station")]
    pub node: NodeId,
    /// What that chip's drivers know it as.
    pub bus: InputBus,
    /// After the event's departure.
    pub delay: Time,
}

/// When the events of an output depart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Departing {
    /// At the end of the sender's own wire, as on the real wafer.
    FromWire,
    /// At the instant of the spike.
    AtOnce,
}

/// Where events leave a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Outlet {
    pub node: NodeId,
    pub channel: Channel,
    pub departing: Departing,
}

impl Outlet {
    const PER_NODE: usize = 2 * Channel::COUNT;

    /// Those of so many nodes, in the order of their indices.
    fn all(nodes: usize) -> impl Iterator<Item = Self> {
        (0..nodes * Self::PER_NODE).map(|index| Self {
            node: NodeId::new(index / Self::PER_NODE),
            channel: Channel::wrapping(index / 2),
            departing: [Departing::FromWire, Departing::AtOnce][index % 2],
        })
    }

    #[inline]
    fn index(self) -> usize {
        self.node.index() * Self::PER_NODE + 2 * self.channel.index() + self.departing as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Departure {
    time: Time,
    outlet: Outlet,
    address: Address,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Traffic {
    /// By node and output: those who hear what departs from the wire.
    hearers: Vec<[Vec<Hearing>; Channel::COUNT]>,
    /// By node: those whose wires it hears, each with its shortest delay.
    senders: Vec<Vec<(NodeId, Time)>>,
    /// The same two for what departs at once. Both are empty if nothing does.
    #[serde(default)]
    immediate_hearers: Vec<[Vec<Hearing>; Channel::COUNT]>,
    #[serde(default)]
    immediate_senders: Vec<Vec<(NodeId, Time)>>,
    /// Events whose arrivals after `handed_out_until` have not been handed to their hearers.
    #[serde(default)]
    on_the_way: Vec<Departure>,
    #[serde(default)]
    handed_out_until: Time,
    #[serde(skip)]
    fan_out: Option<Arc<FanOut>>,
    /// How many packets had been relayed when a chip was last changed from outside.
    #[serde(skip)]
    relayed_at_change: u64,
    /// How many runs have pooled the neurons.
    #[serde(skip)]
    pub(crate) pooled_runs: u64,
    /// Whether a pooled run takes the threads that it is given even if they slow it down.
    #[serde(skip)]
    pub(crate) uses_all_threads: bool,
}

impl Traffic {
    pub fn new(nodes: usize) -> Self {
        Self {
            hearers: vec![Default::default(); nodes],
            senders: vec![Vec::new(); nodes],
            ..Self::default()
        }
    }

    /// The sender's bus must export the channel in the same way. What departs at once needs a delay.
    pub fn connect(&mut self, outlet: Outlet, hearing: Hearing) {
        let (hearers, senders) = match outlet.departing {
            Departing::FromWire => (&mut self.hearers, &mut self.senders),
            Departing::AtOnce => {
                self.immediate_hearers.resize(self.hearers.len(), Default::default());
                self.immediate_senders.resize(self.hearers.len(), Vec::new());
                (&mut self.immediate_hearers, &mut self.immediate_senders)
            }
        };
        hearers[outlet.node.index()][outlet.channel.index()].push(hearing);
        let senders = &mut senders[hearing.node.index()];
        match senders.iter_mut().find(|(known, _)| *known == outlet.node) {
            Some((_, delay)) => *delay = hearing.delay.min(*delay),
            None => senders.push((outlet.node, hearing.delay)),
        }
    }

    #[inline]
    fn hearers(&self, outlet: Outlet) -> &[Hearing] {
        let hearers = match outlet.departing {
            Departing::FromWire => &self.hearers,
            Departing::AtOnce => &self.immediate_hearers,
        };
        hearers.get(outlet.node.index()).map_or(&[], |node| &node[outlet.channel.index()])
    }

    fn is_empty(&self) -> bool {
        self.senders.iter().chain(&self.immediate_senders).all(Vec::is_empty)
    }

    /// Makes the table from senders to jumps, and returns how many jumps it has.
    pub(crate) fn tabulate(&mut self, nodes: &mut [HicannNode]) -> usize {
        self.fan_out = FanOut::new(self, nodes).map(Arc::new);
        self.relayed_at_change = relayed(nodes);
        for node in nodes {
            node.is_changed = false;
        }
        self.fan_out.as_ref().map_or(0, |table| table.jumps())
    }

    /// Drops a table that a change has outdated. A new one is made once the plain path has done as
    /// much work as that takes, so that a host which changes weights all the time never pays for one.
    fn review_table(&mut self, nodes: &mut [HicannNode]) {
        let mut is_changed = false;
        for node in nodes.iter_mut() {
            is_changed |= std::mem::take(&mut node.is_changed);
        }
        if is_changed {
            self.fan_out = None;
            self.relayed_at_change = relayed(nodes);
        } else if self.fan_out.is_none() {
            let hearings: usize = Outlet::all(nodes.len()).map(|at| self.hearers(at).len()).sum();
            if relayed(nodes) - self.relayed_at_change > (hearings * Address::COUNT) as u64 {
                self.tabulate(nodes);
            }
        }
    }

    /// Keeps what is still on its way after a run to `until`, in which `departed` have joined it.
    fn keep_on_the_way(&mut self, departed: Vec<Departure>, until: Time) {
        self.handed_out_until = self.handed_out_until.max(until);
        let mut all = std::mem::take(&mut self.on_the_way);
        all.extend(departed);
        all.retain(|departure| {
            let table = self.fan_out.as_ref();
            table.is_some_and(|table| table.last_arrival(departure) > self.handed_out_until)
        });
        all.sort_unstable();
        self.on_the_way = all;
    }
}

fn relayed(nodes: &[HicannNode]) -> u64 {
    nodes.iter().map(|node| node.chip.bus.counts().relayed).sum()
}
