//! The one interface to a HICANN and to a half of a Spikey.

mod spikey_halves;

use crate::spikey_node::SpikeyNode;
use crate::{HicannNode, Sampler, Sender, Subject, SynapseValue};
use serde::{Deserialize, Serialize};
use vwafer_base::{Address, ArrayRow, Bus, Channel, Column, Driver, Line, Row, Soma, Time};
use vwafer_bus::LinkSpec;
use vwafer_chip::spikey::Spikey;
use vwafer_chip::{Hicann, Processor};
use vwafer_neuron::{NeuronId, NeuronState, Strain};
use vwafer_synapse::{Resolution, SynapseArray};

/// Where a synapse lies in its node.
pub type Place = (Row, Column);

/// The number of a node in its machine.
///
/// A node is a HICANN, or one of a Spikey's two halves. Each half has its own synapses, but all
/// neurons and senders of a Spikey count as those of the first node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct NodeId(u16);

impl NodeId {
    pub const FIRST: Self = Self(0);

    pub const fn new(index: usize) -> Self {
        Self(index as u16)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The items of a list that has one for each node, with their nodes.
    pub fn enumerate<T>(items: impl IntoIterator<Item = T>) -> impl Iterator<Item = (Self, T)> {
        (0..).map(Self).zip(items)
    }
}

/// A node to look at.
#[derive(Clone, Copy)]
pub struct Node<'a>(Kind<&'a Hicann, &'a SpikeyNode>);

/// A node to change.
pub struct NodeMut<'a>(Kind<&'a mut HicannNode, &'a mut SpikeyNode>);

#[derive(Clone, Copy)]
enum Kind<H, S> {
    Hicann(H),
    SpikeyHalf(S, usize),
}

fn array(chip: &Hicann, row: Row) -> &SynapseArray {
    &chip.arrays[row.half().index()]
}

impl<'a> Node<'a> {
    pub(crate) fn of_hicann(chip: &'a Hicann) -> Self {
        Self(Kind::Hicann(chip))
    }

    pub(crate) fn of_spikey(spikey: &'a SpikeyNode, half: usize) -> Self {
        Self(Kind::SpikeyHalf(spikey, half))
    }

    /// The chip, for what only a HICANN has: registers, buses and decoders.
    pub fn hicann(self) -> Option<&'a Hicann> {
        match self.0 {
            Kind::Hicann(chip) => Some(chip),
            Kind::SpikeyHalf(..) => None,
        }
    }

    /// The processor, if the node runs a program.
    pub fn processor(self) -> Option<&'a Processor> {
        self.hicann()?.processor.as_deref()
    }

    pub fn now(self) -> Time {
        match self.0 {
            Kind::Hicann(chip) => chip.now(),
            Kind::SpikeyHalf(spikey, _) => spikey.chip.now(),
        }
    }

    /// The spikes since the node last paused.
    pub(crate) fn spikes(self) -> &'a [(Time, NeuronId)] {
        match self.0 {
            Kind::Hicann(chip) => &chip.spikes,
            Kind::SpikeyHalf(spikey, _) => &spikey.chip.spikes,
        }
    }

    pub fn neuron(self, neuron: NeuronId) -> NeuronState {
        match self.0 {
            Kind::Hicann(chip) => chip.neuron(neuron),
            Kind::SpikeyHalf(spikey, _) => spikey.chip.neuron(neuron),
        }
    }

    /// That of the node's neurons.
    pub fn strain(self) -> Strain {
        match self.0 {
            Kind::Hicann(chip) => chip.strain(),
            Kind::SpikeyHalf(spikey, 0) => spikey.chip.strain(),
            Kind::SpikeyHalf(..) => Strain::default(),
        }
    }

    /// What the chip's readout adds to a sample of this neuron's membrane that is taken now.
    pub(crate) fn readout_error_mV(self, neuron: NeuronId) -> f64 {
        let noise = match self.0 {
            Kind::Hicann(chip) => &chip.trace_noise,
            Kind::SpikeyHalf(spikey, _) => &spikey.chip.trace_noise,
        };
        noise.as_ref().map_or(0.0, |noise| noise.at_mV(self.now(), neuron))
    }

    /// How many rows and columns of synapses the node has. The methods that take a place need it
    /// to lie within them.
    pub fn size(self) -> (usize, usize) {
        match self.0 {
            Kind::Hicann(_) => (Row::COUNT, Column::COUNT),
            Kind::SpikeyHalf(..) => (Line::ROWS, Soma::COLUMNS),
        }
    }

    /// The time from an event at a driver to the start of its effect through this synapse.
    pub fn driver_delay(self, (row, column): Place) -> Time {
        match self.0 {
            Kind::Hicann(_) => Time::ZERO,
            Kind::SpikeyHalf(spikey, half) => {
                spikey.chip.delay_of(Line::at(half, row.index()), column.index())
            }
        }
    }

    /// The resolution of a row's weights. `cell` is that of a single weight cell.
    pub fn resolution(self, row: Row, cell: Resolution) -> Resolution {
        match self.0 {
            Kind::Hicann(chip) => array(chip, row).resolution(ArrayRow::of(row)),
            Kind::SpikeyHalf(..) => cell,
        }
    }

    #[inline]
    pub fn weight(self, (row, column): Place) -> f64 {
        match self.0 {
            Kind::Hicann(chip) => array(chip, row).weight(ArrayRow::of(row), column),
            Kind::SpikeyHalf(spikey, half) => {
                spikey.chip.blocks[half].weight(row.index(), column.index())
            }
        }
    }

    /// Visits the weights of some columns of a row.
    #[inline]
    pub fn for_each_weight(self, row: Row, columns: &[Column], mut visit: impl FnMut(f64)) {
        match self.0 {
            Kind::Hicann(chip) if columns.len() > Column::COUNT / 8 => {
                let weights = array(chip, row).weights(ArrayRow::of(row));
                columns.iter().for_each(|column| visit(weights[column.index()]));
            }
            _ => columns.iter().for_each(|&column| visit(self.weight((row, column)))),
        }
    }

    /// How often a controller or a program has changed a weight.
    pub fn weight_changes(self) -> u64 {
        match self.0 {
            Kind::Hicann(chip) => chip.arrays.iter().map(SynapseArray::weight_changes).sum(),
            Kind::SpikeyHalf(spikey, half) => spikey.chip.blocks[half].weight_changes,
        }
    }

    /// The time between two visits of a synapse by the top and by the bottom controller. A Spikey's
    /// one controller is the first.
    pub fn visit_periods(self) -> [Option<Time>; 2] {
        match self.0 {
            Kind::Hicann(chip) => chip.arrays.each_ref().map(SynapseArray::visit_period),
            Kind::SpikeyHalf(spikey, _) => [spikey.chip.visit_period(), None],
        }
    }

    /// The causal and the acausal charge of each column of a row, unless the sensors are off.
    pub fn charges(self, row: Row) -> Option<Vec<[f32; 2]>> {
        match self.0 {
            Kind::Hicann(chip) => array(chip, row).charges(chip.now(), ArrayRow::of(row)),
            Kind::SpikeyHalf(spikey, half) => {
                spikey.chip.blocks[half].charges(self.now(), row.index())
            }
        }
    }

    /// The state of short-term plasticity of the sender that a synapse listens to.
    pub fn stp_partition(self, (row, column): Place) -> f64 {
        match self.0 {
            Kind::Hicann(chip) => {
                self.stp_state(row.driver(), array(chip, row).address(ArrayRow::of(row), column))
            }
            Kind::SpikeyHalf(spikey, half) => {
                spikey.chip.blocks[half].stp_partition(self.now(), row.index()).unwrap_or(0.0)
            }
        }
    }

    /// The state of short-term plasticity that a driver keeps for an address. On a Spikey it is
    /// that of whichever of the driver's two rows hears the address, and 0 if neither does.
    pub fn stp_state(self, driver: Driver, address: Address) -> f64 {
        match self.0 {
            Kind::Hicann(chip) => {
                chip.arrays[driver.half().index()].stp_partition(chip.now(), driver, address)
            }
            Kind::SpikeyHalf(spikey, half) => {
                let rows = driver.rows().into_iter().map(Row::index);
                rows.filter(|&row| spikey.hears(Line::at(half, row), address))
                    .find_map(|row| spikey.chip.blocks[half].stp_partition(self.now(), row))
                    .unwrap_or(0.0)
            }
        }
    }

    /// Whether the row has the part that holds this value.
    pub fn has(self, row: Row, value: SynapseValue) -> bool {
        match (self.0, value) {
            (_, SynapseValue::Weight) => true,
            (Kind::Hicann(chip), SynapseValue::Charge(_)) => array(chip, row).has_sensors(),
            (Kind::Hicann(chip), SynapseValue::Partition) => {
                array(chip, row).driver(row.driver()).stp.on
            }
            (Kind::SpikeyHalf(spikey, half), SynapseValue::Charge(_)) => {
                spikey.chip.blocks[half].has_sensors()
            }
            (Kind::SpikeyHalf(spikey, half), SynapseValue::Partition) => {
                spikey.chip.blocks[half].stp_partition(self.now(), row.index()).is_some()
            }
        }
    }

    /// Whether the events of a bus reach the drivers as events. A Spikey's neurons reach them on
    /// wires of their own.
    pub fn delivers(self, bus: Bus) -> bool {
        self.hicann().is_some() || matches!(bus, Bus::Input(_))
    }

    /// Whether the link's channel of this bus points to the host, and so can bring no stimulus.
    pub fn points_outward(self, bus: Bus) -> bool {
        match (bus, self.hicann().and_then(|chip| chip.bus.outward.as_ref())) {
            (Bus::Output(channel), Some(outward)) => outward.has(channel),
            _ => false,
        }
    }
}

impl<'a> NodeMut<'a> {
    pub(crate) fn of_hicann(node: &'a mut HicannNode) -> Self {
        Self(Kind::Hicann(node))
    }

    pub(crate) fn of_spikey(spikey: &'a mut SpikeyNode, half: usize) -> Self {
        Self(Kind::SpikeyHalf(spikey, half))
    }

    /// The chip, for what only a HICANN has: registers, buses and decoders.
    pub fn hicann(self) -> Option<&'a mut Hicann> {
        match self.0 {
            Kind::Hicann(node) => {
                node.is_changed = true;
                Some(&mut node.chip)
            }
            Kind::SpikeyHalf(..) => None,
        }
    }

    /// The processor, if the node runs a program.
    pub fn processor(self) -> Option<&'a mut Processor> {
        match self.0 {
            Kind::Hicann(node) => node.chip.processor.as_deref_mut(),
            Kind::SpikeyHalf(..) => None,
        }
    }

    pub fn force_spike(self, neuron: NeuronId, time: Time) {
        match self.0 {
            Kind::Hicann(node) => node.chip.force_spike(time, neuron),
            Kind::SpikeyHalf(spikey, _) => spikey.chip.force_spike(time, neuron),
        }
    }

    pub fn set_probe_current(self, neuron: NeuronId, current_pA: f64) {
        match self.0 {
            Kind::Hicann(node) => node.chip.set_probe_current(neuron, current_pA),
            Kind::SpikeyHalf(spikey, _) => spikey.chip.set_probe_current(neuron, current_pA),
        }
    }

    /// Sets a state variable of a neuron at once, in mV, pA or nS.
    pub fn set_state(self, neuron: NeuronId, variable: vwafer_neuron::StateVariable, value: f64) {
        match self.0 {
            Kind::Hicann(node) => node.chip.solver_mut().set_state(neuron, variable, value),
            Kind::SpikeyHalf(node, _) => node.chip.solver_mut().set_state(neuron, variable, value),
        }
    }

    /// Goes on with the neuron parameters of a node that has not run, unless that has other neurons.
    pub fn take_parameters_of(self, fresh: Node) -> Option<()> {
        match (self.0, fresh.0) {
            (Kind::Hicann(node), Kind::Hicann(fresh)) => {
                node.is_changed = true;
                node.chip.take_parameters_of(fresh)
            }
            (Kind::SpikeyHalf(spikey, _), Kind::SpikeyHalf(fresh, _)) => {
                spikey.chip.take_parameters_of(&fresh.chip)
            }
            _ => None,
        }
    }

    pub fn set_weight(self, (row, column): Place, level: f64) {
        match self.0 {
            Kind::Hicann(node) => {
                node.is_changed = true;
                node.chip.arrays[row.half().index()].set_weight(ArrayRow::of(row), column, level)
            }
            Kind::SpikeyHalf(spikey, half) => {
                spikey.chip.blocks[half].set_weight(row.index(), column.index(), level)
            }
        }
    }

    /// Sets the causal and the acausal charge of some columns of a row.
    pub fn set_charges(self, row: Row, charges: &[(Column, [f32; 2])]) {
        match self.0 {
            Kind::Hicann(node) => {
                let now = node.chip.now();
                node.chip.arrays[row.half().index()].set_charges(now, ArrayRow::of(row), charges);
            }
            Kind::SpikeyHalf(spikey, half) => {
                let now = spikey.chip.now();
                spikey.chip.blocks[half].set_charges(now, row.index(), charges);
            }
        }
    }

    /// Adds an event of one of the node's senders, past any link. The node must deliver its bus.
    pub fn inject(self, sender: Sender, time: Time) {
        match self.0 {
            Kind::Hicann(node) => node.chip.bus.schedule(sender.packet(time)),
            Kind::SpikeyHalf(spikey, _) => {
                if let Some(line) = sender.line() {
                    spikey.enter(time, line, Spikey::inject);
                }
            }
        }
    }

    /// Says that a stimulus sends on this bus, which limits how far other chips may run ahead.
    pub fn expect_packets(self, bus: Bus) {
        if let Kind::Hicann(node) = self.0 {
            node.chip.bus.expect_packets(bus);
        }
    }

    pub fn add_sampler(self, sampler: Sampler) {
        match self.0 {
            Kind::Hicann(node) => {
                if matches!(sampler.subject, Subject::Events(_)) {
                    node.chip.arrivals = Some(Vec::new());
                    node.is_changed = true;
                }
                node.samplers.push(sampler);
            }
            Kind::SpikeyHalf(spikey, half) => spikey.samplers[half].push(sampler),
        }
    }

    /// Points the channels of `given`, and those that the node's samplers need, to the host. `spec`
    /// is none for a link without limits. A Spikey's link always works in both directions.
    pub fn point_link_outward(
        self,
        spec: Option<LinkSpec>,
        link: u8,
        given: &[Channel],
        discards_address_0: bool,
    ) {
        if let Kind::Hicann(node) = self.0 {
            node.point_link_outward(spec, link, given, discards_address_0);
        }
    }
}
