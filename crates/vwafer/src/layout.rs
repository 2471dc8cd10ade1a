//! What stays the same while an experiment runs, and its parts by name.

mod blocks;
mod connections;

pub use blocks::{Block, Part, Places};

use crate::formats::program::Loaded;
use crate::results::{ChipSummary, Group, MappingSummary, Note};
use bitvec::vec::BitVec;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;
use vwafer_base::{Bus, ChipId, Clock, SpeedUp, Time};
use vwafer_engine::{NodeId, Sender};
use vwafer_input::{Error, Result, named};
use vwafer_neuron::NeuronId;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Layout {
    pub speed_up: SpeedUp,
    pub pll: Clock,
    pub duration: Time,
    #[serde(rename = "chips")]
    pub nodes: Vec<NodeLayout>,
    pub groups: Vec<Group>,
    /// For each neuron: its node, and its number on that node.
    #[serde(rename = "homes")]
    pub neuron_places: Vec<(NodeId, NeuronId)>,
    /// The groups of neurons in their order, then the stimuli in theirs, then the generators.
    pub senders: Vec<Senders>,
    pub blocks: Vec<Block>,
    pub notes: Vec<Note>,
    pub expectations: Vec<Expectation>,
    /// On a wafer, the figures before the run of each chip in use, including those that only carry
    /// routes.
    pub usage: Vec<ChipSummary>,
    pub mapping: Option<MappingSummary>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct NodeLayout {
    /// The node's chip on the wafer, or `None` for a chip that stands alone.
    #[serde(rename = "id")]
    pub chip: Option<ChipId>,
    /// The number of each of its neurons, counted through all groups.
    pub numbers: Vec<u32>,
    /// What each driver hears.
    pub heard: Vec<Option<Heard>>,
    /// By row: whether the controller or the program sweeps it.
    pub plastic: BitVec<u64>,
    pub program: Option<Loaded>,
    /// For each row of a Spikey's half: the member that it hears, and its nominal step in nS.
    pub lines: BTreeMap<usize, (usize, f64)>,
    /// For each column of a Spikey's half: its neuron's number in its group.
    pub columns: BTreeMap<usize, usize>,
    /// For each column of a Spikey's half: its neuron's capacitance over the nominal one.
    pub column_scales: BTreeMap<usize, f64>,
}

impl NodeLayout {
    /// The number of the node's link at its FPGA.
    pub fn link(&self) -> u8 {
        self.chip.map_or(0, ChipId::link) as u8
    }
}

/// The bus that a driver hears, as its sender knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Heard {
    #[serde(rename = "station")]
    pub node: NodeId,
    pub bus: Bus,
    /// The delay that the chips on the way add, or the one that the driver's synapses ask for.
    pub delay: Time,
    /// Whether `delay` counts from the spike, and not from the end of the sender's wire.
    #[serde(default)]
    pub is_from_spike: bool,
}

/// A stimulus, a group of neurons or a generator. A member may send on no bus.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Senders {
    pub name: String,
    pub members: Arc<Vec<Option<Sender>>>,
}

impl Senders {
    /// The place in `all` of the senders of this name. At least one of them must be on a bus.
    pub fn find(all: &[Self], name: &str) -> Result<usize> {
        let found =
            named("stimulus, group or generator", name, all.iter(), |senders| &senders.name)?;
        let index = all.iter().position(|senders| senders.name == name);
        index
            .filter(|_| found.members.iter().any(Option::is_some))
            .ok_or_else(|| Error::new(format!("`{name}` sends on no bus")))
    }
}

/// What a metric or an expectation looks at.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Figure {
    /// The rate of each of these neurons.
    Rates(Range<usize>),
    /// The level of each synapse of the synapse block of this name.
    Weights(String),
    /// The reward of each trial.
    Rewards,
}

/// What a check asks of a figure.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Expectation {
    /// Such as "mean rate of `cells` in Hz from 10 s".
    pub name: String,
    pub figure: Figure,
    pub from_s: f64,
    /// Whether every value counts, and not their mean.
    pub each: bool,
    pub bounds: RangeInclusive<f64>,
}

impl Layout {
    pub fn is_wafer(&self) -> bool {
        self.nodes[0].chip.is_some()
    }

    /// Whether this is one HICANN that stands alone, whose synapses go by row and column.
    pub fn is_one_hicann(&self) -> bool {
        self.nodes.len() == 1 && !self.is_wafer()
    }

    pub fn node(&self, id: NodeId) -> &NodeLayout {
        &self.nodes[id.index()]
    }

    /// The node that rows and registers refer to at first: the first with a program, or else with
    /// neurons. On a Spikey it is the first half with synapses.
    pub fn first_focus(&self) -> NodeId {
        let first = |has: fn(&NodeLayout) -> bool| self.nodes.iter().position(has);
        let focus = first(|node| node.program.is_some())
            .or(first(|node| !node.lines.is_empty()))
            .or(first(|node| !node.numbers.is_empty()));
        focus.map_or(NodeId::FIRST, NodeId::new)
    }

    pub fn neurons_of(&self, group: &str) -> Result<Range<usize>> {
        Group::find(&self.groups, group)
    }

    pub fn senders_of(&self, name: &str) -> Result<&[Option<Sender>]> {
        Ok(&self.senders[Senders::find(&self.senders, name)?].members)
    }

    /// The senders of the stimulus that has this place in the experiment.
    pub fn senders_of_stimulus(&self, index: usize) -> &[Option<Sender>] {
        &self.senders[self.groups.len() + index].members
    }

    /// The nodes that have a program.
    pub fn programs(&self) -> impl Iterator<Item = (NodeId, &Loaded)> {
        NodeId::enumerate(&self.nodes).filter_map(|(id, node)| Some((id, node.program.as_ref()?)))
    }

    pub fn no_processor() -> Error {
        Error::new("the chip runs no program; give it a `processor` section")
    }

    pub fn block(&self, name: &str) -> Result<&Block> {
        named("block of synapses", name, self.blocks.iter(), |block| &block.name)
    }
}
