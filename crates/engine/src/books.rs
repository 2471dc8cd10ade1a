//! How many events were sent, and what became of them.

use crate::machine::Chips;
use crate::{HicannNode, Machine, NodeId};
use vwafer_bus::link::{Outward, OutwardCounts};
use vwafer_bus::{EventBus, Loss};
use vwafer_chip::spikey::Spikey;

/// One place where events get lost.
pub struct LostEvents {
    pub place: &'static str,
    pub cause: &'static str,
    pub events: u64,
    /// On HICANNs: the nodes that have lost any, the one with the most first.
    pub nodes: Vec<NodeId>,
    /// On HICANNs: what there was too much of.
    pub overload: Option<Overload>,
}

/// The traffic that a place of loss cannot carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overload {
    Stimuli,
    Spikes,
    Recording,
}

/// The events on their way to the drivers.
pub struct EventBooks {
    pub sent: u64,
    pub delivered: u64,
    pub unheard: u64,
    pub dropped: u64,
    pub in_flight: u64,
    pub losses: Vec<LostEvents>,
    pub relayed: u64,
    pub postponed: u64,
    /// None if no link points to the host.
    pub outward: Option<LinkBooks>,
}

/// The copies of events that go to the host.
pub struct LinkBooks {
    pub sent: u64,
    pub recorded: u64,
    pub in_flight: u64,
    pub losses: Vec<LostEvents>,
}

impl Machine {
    pub fn books(&self) -> EventBooks {
        match &self.0 {
            Chips::Hicanns(nodes, _) => of_hicanns(nodes),
            Chips::Spikey(spikey) => of_spikey(&spikey.chip),
        }
    }
}

fn lost(place: &'static str, cause: &'static str, events: u64) -> LostEvents {
    LostEvents { place, cause, events, nodes: Vec::new(), overload: None }
}

fn lost_on(
    nodes: &[HicannNode],
    (place, cause): (&'static str, &'static str),
    overload: Option<Overload>,
    count: &dyn Fn(&EventBus) -> u64,
) -> LostEvents {
    let mut counts: Vec<_> =
        NodeId::enumerate(nodes.iter().map(|node| count(&node.chip.bus))).collect();
    counts.retain(|&(_, events)| events > 0);
    counts.sort_by_key(|&(_, events)| std::cmp::Reverse(events));
    let events = counts.iter().map(|(_, events)| events).sum();
    LostEvents {
        place,
        cause,
        events,
        nodes: counts.iter().map(|&(node, _)| node).collect(),
        overload,
    }
}

fn overload(loss: Loss) -> Option<Overload> {
    use Loss::*;
    match loss {
        Playback | Dnc | SendQueue | Late | ReleaseBuffer | LinkInput => Some(Overload::Stimuli),
        Encoder | MergerInput | SendingRepeater => Some(Overload::Spikes),
        LinkChannel | NoRoute => None,
    }
}

fn of_hicanns(nodes: &[HicannNode]) -> EventBooks {
    let chips = || nodes.iter().map(|node| &node.chip);
    let sum = |count: &dyn Fn(&EventBus) -> u64| chips().map(|chip| count(&chip.bus)).sum();
    let loss = |&loss: &Loss| {
        lost_on(nodes, (loss.place(), loss.cause()), overload(loss), &|bus| {
            bus.counts().dropped(loss)
        })
    };
    let links = || chips().filter_map(|chip| chip.bus.outward.as_deref());
    let outward = |count: fn(OutwardCounts) -> u64| links().map(|link| count(link.counts)).sum();
    EventBooks {
        sent: sum(&|bus| bus.counts().sent),
        delivered: sum(&|bus| bus.counts().delivered),
        unheard: chips().map(|chip| chip.unheard).sum(),
        dropped: sum(&|bus| bus.counts().all_dropped()),
        in_flight: sum(&EventBus::in_flight),
        losses: Loss::ALL.iter().map(loss).collect(),
        relayed: sum(&|bus| bus.counts().relayed),
        postponed: 0,
        outward: links().next().map(|first| LinkBooks {
            sent: outward(|counts| counts.sent),
            recorded: outward(|counts| counts.recorded),
            in_flight: links().map(Outward::in_flight).sum(),
            losses: vec![
                lost_on(
                    nodes,
                    ("outward link", "its send buffer was full"),
                    Some(Overload::Recording),
                    &|bus| bus.outward.as_ref().map_or(0, |link| link.counts.overflowed),
                ),
                lost("FPGA's filter", first.filter_cause(), outward(|counts| counts.discarded)),
            ],
        }),
    }
}

fn of_spikey(chip: &Spikey) -> EventBooks {
    let (input, output) = (chip.counts, chip.readout.counts);
    EventBooks {
        sent: input.sent,
        delivered: input.delivered,
        unheard: input.unheard,
        dropped: input.late + input.lost_in_fifos,
        in_flight: chip.in_flight(),
        losses: vec![
            lost("host", "the stimulus is denser than the link can carry", input.late),
            lost("input FIFO", "it was full", input.lost_in_fifos),
        ],
        relayed: 0,
        postponed: input.moved,
        outward: Some(LinkBooks {
            sent: output.sent,
            recorded: output.recorded,
            in_flight: chip.readout.in_flight(),
            losses: vec![
                lost(
                    "spike encoder",
                    "the neuron fired again while its last spike was pending",
                    output.lost_in_encoders,
                ),
                lost("output FIFO", "it was full", output.lost_in_fifos),
                lost(
                    "link",
                    "the event had waited for longer than its timestamp can tell",
                    output.stale,
                ),
            ],
        }),
    }
}
