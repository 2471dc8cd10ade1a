//! How many events were sent, and what became of them.

use crate::machine::Chips;
use crate::{HicannNode, Machine};
use vwafer_bus::link::{Outward, OutwardCounts};
use vwafer_bus::{EventBus, Loss};
use vwafer_chip::spikey::Spikey;

/// One place where events get lost.
pub struct LostEvents {
    pub place: &'static str,
    pub cause: &'static str,
    pub events: u64,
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
    LostEvents { place, cause, events }
}

fn of_hicanns(nodes: &[HicannNode]) -> EventBooks {
    let chips = || nodes.iter().map(|node| &node.chip);
    let sum = |count: &dyn Fn(&EventBus) -> u64| chips().map(|chip| count(&chip.bus)).sum();
    let loss =
        |&loss: &Loss| lost(loss.place(), loss.cause(), sum(&|bus| bus.counts().dropped(loss)));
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
                lost(
                    "outward link",
                    "its send buffer was full",
                    outward(|counts| counts.overflowed),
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
