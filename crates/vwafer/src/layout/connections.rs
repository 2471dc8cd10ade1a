//! Synapses as connections between senders and neurons, read back from the chips.

use super::{Block, Layout, Part};
use crate::results::{Connection, SpikeyHalf};
use std::collections::BTreeMap;
use std::rc::Rc;
use vwafer_base::{Address, ArrayRow, Bus, Circuit};
use vwafer_chip::Hicann;
use vwafer_engine::{Machine, Node, NodeId};

/// For each node, bus and address: the member that sends there, and its cycles to the end of its own wire.
type Members = BTreeMap<(NodeId, Bus), [Option<(usize, u16)>; Address::COUNT]>;

impl Layout {
    /// The connections of a synapse block, in the order of its synapses.
    pub fn connections<'a>(
        &'a self,
        block: &'a Block,
        machine: &'a Machine,
    ) -> impl Iterator<Item = Connection> + 'a {
        let mut known: BTreeMap<Option<usize>, Rc<Members>> = BTreeMap::new();
        block.parts.iter().flat_map(move |part| -> Box<dyn Iterator<Item = Connection>> {
            let node = machine.node(part.node);
            let Some(chip) = node.hicann() else {
                return Box::new(self.connections_by_line(part, node));
            };
            let members =
                known.entry(part.from).or_insert_with(|| Rc::new(self.members(part.from)));
            Box::new(self.connections_by_decoder(part, chip, members.clone()))
        })
    }

    /// Of several members that share an address, the first counts.
    fn members(&self, senders: Option<usize>) -> Members {
        let mut members = Members::new();
        for (index, sender) in
            senders.iter().flat_map(|&from| self.senders[from].members.iter().enumerate())
        {
            if let Some(sender) = sender {
                let on_bus =
                    members.entry((sender.node, sender.bus)).or_insert([None; Address::COUNT]);
                on_bus[sender.address.index()].get_or_insert((index, sender.cycles));
            }
        }
        members
    }

    /// A row without decoders has the one source that the build gave it.
    fn connections_by_line<'a>(
        &'a self,
        part: &'a Part,
        node: Node<'a>,
    ) -> impl Iterator<Item = Connection> + 'a {
        let half = self.node(part.node);
        part.synapses().map(move |(row, column)| {
            let (source, step_nS) = half.lines[&row.index()];
            let level = node.weight((row, column));
            Connection {
                source,
                target: half.columns[&column.index()],
                chip: None,
                spikey_half: Some([SpikeyHalf::Left, SpikeyHalf::Right][part.node.index()]),
                row,
                column,
                level,
                weight_nS: level
                    * step_nS
                    * half.column_scales.get(&column.index()).unwrap_or(&1.0),
                delay: self.speed_up.biological(node.driver_delay((row, column))),
            }
        })
    }

    /// A decoder may have been written since the build, so the source is looked up by its address.
    fn connections_by_decoder<'a>(
        &'a self,
        part: &'a Part,
        chip: &'a Hicann,
        members: Rc<Members>,
    ) -> impl Iterator<Item = Connection> + 'a {
        let layout = self.node(part.node);
        let mut targets = vec![0; Circuit::COUNT];
        for (circuits, &number) in chip.circuits().zip(&layout.numbers) {
            let group = &self.groups
                [self.groups.partition_point(|group| group.neurons.end <= number as usize)];
            for circuit in circuits {
                targets[circuit.index()] = number as usize - group.neurons.start;
            }
        }
        let (mut known_driver, mut on_bus) = (None, None);
        part.synapses().map(move |(row, column)| {
            let (array, in_array) = (&chip.arrays[row.half().index()], ArrayRow::of(row));
            let heard = layout.heard[row.driver().index()];
            let address = array.address(in_array, column);
            if known_driver.replace(row.driver()) != Some(row.driver()) {
                on_bus = heard.and_then(|heard| members.get(&(heard.node, heard.bus))).copied();
            }
            let member = on_bus.as_ref().and_then(|on_bus| on_bus[address.index()]);
            let (source, cycles) = member.unwrap_or((address.index(), 0));
            let cycles = if heard.is_some_and(|heard| heard.is_from_spike) { 0 } else { cycles };
            Connection {
                source,
                target: targets[Circuit::at(row.half(), column).index()],
                chip: layout.chip,
                spikey_half: None,
                row,
                column,
                level: array.weight(in_array, column),
                weight_nS: array.conductance_nS(in_array, column),
                delay: self.speed_up.biological(
                    self.pll.edge(cycles.into())
                        + heard.map(|heard| heard.delay).unwrap_or_default()
                        + array.delay(in_array, column),
                ),
            }
        })
    }

    /// Completes the summary of the mapping with what the chips have made of it.
    pub fn read_back_mapping(&mut self, machine: &Machine) {
        let Some(mut mapping) = self.mapping.take() else { return };
        let blocks: BTreeMap<&str, &Block> =
            self.blocks.iter().map(|block| (&*block.name, block)).collect();
        for summary in &mut mapping.projections {
            let Some(block) = blocks.get(&*summary.name) else { continue };
            let (mut weights, mut delays, mut span) = (0.0, 0.0, [f64::INFINITY, 0.0]);
            for Connection { weight_nS, delay, .. } in self.connections(block, machine) {
                (weights, delays) = (weights + weight_nS, delays + delay.as_ms());
                span = [span[0].min(delay.as_ms()), span[1].max(delay.as_ms())];
            }
            let count = summary.realised as f64;
            (summary.realised_mean_nS, summary.delay_ms) =
                (Some(weights / count), Some([span[0], delays / count, span[1]]));
        }
        self.mapping = Some(mapping);
    }
}
