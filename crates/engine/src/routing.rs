//! Hands each spike source to the nodes that it concerns.
//!
//! A source that feeds several chips is drawn by each of them, alike. So are all sources that share
//! an FPGA's playback. Then no chip has to wait for another's stimulus.

use crate::machine::Chips;
use crate::{Machine, NodeId, Sender, SpikeSource, Stimuli, Target};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{Bus, Channel, ChipId, Time};
use vwafer_bus::LinkSpec;
use vwafer_bus::link::{self, Inward, Label};
use vwafer_neuron::NeuronId;

/// Where the spikes of one train go.
#[derive(Clone, Copy, Debug)]
pub enum Destination {
    /// They are this sender's events.
    Sender(Sender),
    /// They make this neuron fire.
    Neuron(NodeId, NeuronId),
}

/// Who draws a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Player {
    Node(NodeId),
    /// The FPGA of this reticle, or of a chip that stands alone.
    Fpga(Option<usize>),
}

/// Spike sources on their way into a machine.
pub struct SourceRouting {
    /// The place of each node on the wafer, if it is on one.
    chips: Vec<Option<ChipId>>,
    /// None if the links have no limits, so that events can go straight to their bus.
    link_spec: Option<LinkSpec>,
    has_lines: bool,
    sources: BTreeMap<Player, Vec<SpikeSource>>,
    /// The nodes that get events over their link.
    linked: BTreeSet<NodeId>,
    /// The outputs that get events over a link without limits.
    unlimited: BTreeSet<(NodeId, Channel)>,
}

fn link_number(chip: Option<ChipId>) -> u8 {
    chip.map_or(0, ChipId::link) as u8
}

impl SourceRouting {
    pub fn new(machine: &Machine, chips: Vec<Option<ChipId>>, link_spec: Option<LinkSpec>) -> Self {
        let has_lines = matches!(machine.0, Chips::Spikey(_));
        Self {
            chips,
            link_spec,
            has_lines,
            sources: BTreeMap::new(),
            linked: BTreeSet::new(),
            unlimited: BTreeSet::new(),
        }
    }

    fn fpga_of(&self, node: NodeId) -> Player {
        Player::Fpga(self.chips[node.index()].map(ChipId::reticle))
    }

    fn route(&mut self, destination: Destination) -> (Player, Target) {
        let sender = match destination {
            Destination::Neuron(node, neuron) => {
                return (Player::Node(node), Target::Neuron(neuron));
            }
            Destination::Sender(sender) => sender,
        };
        let Sender { node, bus, address, .. } = sender;
        match (bus, sender.line()) {
            (_, Some(line)) if self.has_lines => (Player::Node(node), Target::Line(line)),
            (Bus::Output(channel), _) if self.link_spec.is_some() => {
                self.linked.insert(node);
                let link = link_number(self.chips[node.index()]);
                (self.fpga_of(node), Target::Link(Label { link, channel, address }))
            }
            (Bus::Output(channel), _) => {
                self.unlimited.insert((node, channel));
                (Player::Node(node), Target::Bus(bus, address))
            }
            _ => (Player::Node(node), Target::Bus(bus, address)),
        }
    }

    /// Adds the source whose trains go to these destinations; a train may go nowhere. `source`
    /// makes it for the targets that one player has.
    pub fn add(
        &mut self,
        trains: &[Option<Destination>],
        source: &dyn Fn(Vec<Option<Target>>) -> SpikeSource,
    ) {
        let routes: Vec<_> =
            trains.iter().map(|train| train.map(|train| self.route(train))).collect();
        let players: BTreeSet<Player> = routes.iter().flatten().map(|route| route.0).collect();
        for player in players {
            let own = routes.iter().map(|route| route.filter(|route| route.0 == player));
            let targets = own.map(|route| route.map(|(_, target)| target)).collect();
            self.sources.entry(player).or_default().push(source(targets));
        }
    }

    /// Makes the machine play these sources from now on, in place of all that it had. Its links
    /// start empty.
    pub fn install(mut self, machine: &mut Machine) {
        let now = machine.node(NodeId::FIRST).now();
        let after = |sources: Option<Vec<SpikeSource>>, handed_over: Time| {
            let mut stimuli = Stimuli::new(sources.unwrap_or_default());
            while now > Time::ZERO && stimuli.next_by(handed_over).is_some() {}
            stimuli
        };
        let nodes = match &mut machine.0 {
            Chips::Hicanns(nodes, _) => nodes,
            Chips::Spikey(spikey) => {
                let sources = self.sources.remove(&Player::Node(NodeId::FIRST));
                spikey.stimuli = after(sources, now + spikey.chip.bins.period());
                return;
            }
        };
        // A link has had the events whose rounded timestamps are past.
        let stamps = link::ticks();
        let stamped = stamps.edge(stamps.last_edge_by(now))
            + Time::from_ticks(stamps.period().ticks() / 2 - 1);
        for (id, node) in NodeId::enumerate(nodes) {
            node.stimuli = after(self.sources.remove(&Player::Node(id)), now);
            for channel in Channel::all() {
                if node.has_corrected_link && self.unlimited.contains(&(id, channel)) {
                    node.chip.bus.queue_link_input(channel);
                }
            }
            if let Some(spec) = self.link_spec
                && (node.link.is_some() || self.linked.contains(&id))
            {
                let mut link = Inward::new(spec, link_number(self.chips[id.index()]));
                if !node.has_corrected_link {
                    link.keep_packing_of_first_release();
                }
                let played = self.sources.get(&self.fpga_of(id)).cloned();
                node.link = Some(Box::new((link, after(played, stamped))));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Process, Traffic, Window};
    use vwafer_base::{Address, Channel, InputBus, Seed, SpeedUp};

    fn sender(node: usize, bus: Bus) -> Option<Destination> {
        let address = Address::wrapping(0);
        Some(Destination::Sender(Sender { node: NodeId::new(node), bus, address, cycles: 0 }))
    }

    #[test]
    fn a_source_is_drawn_once_by_each_node_that_it_feeds() {
        let machine = Machine::of_hicanns(Vec::new(), Traffic::new(0));
        let mut routing = SourceRouting::new(&machine, vec![None; 3], None);
        let (input, output) =
            (Bus::Input(InputBus::wrapping(0)), Bus::Output(Channel::wrapping(0)));
        let window = Window { start: Time::ZERO, stop: Time::NEVER, repeat: None, frozen: false };
        routing.add(&[sender(0, input), None, sender(2, output), sender(0, input)], &|targets| {
            assert_eq!(targets.len(), 4, "each copy draws all trains, so that they agree");
            let process = Process::Mip { rate_hz: 1.0, correlation: 0.5 };
            SpikeSource::new(process, targets, window, SpeedUp(1e4), Seed::new(0))
        });
        let copies: Vec<_> =
            routing.sources.iter().map(|(&player, all)| (player, all.len())).collect();
        assert_eq!(copies, [0, 2].map(|node| (Player::Node(NodeId::new(node)), 1)));
        assert!(routing.linked.is_empty());
    }
}
