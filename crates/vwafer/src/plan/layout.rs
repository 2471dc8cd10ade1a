//! What stays the same while an experiment runs, and its parts by name.

use super::{Expectation, Note};
use crate::error::{Error, Result, named};
use crate::files::program::Loaded;
use crate::stimulus::Target;
use crate::{ChipSummary, MappingSummary};
use bitvec::vec::BitVec;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use vwafer_base::{Address, Bus, ChipId, Clock, Column, Row, SpeedUp, Time};
use vwafer_bus::link::Label;
use vwafer_neuron::NeuronId;
use vwafer_synapse::Resolution;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Layout {
    pub speed_up: SpeedUp,
    pub pll: Clock,
    pub duration: Time,
    /// By station.
    pub chips: Vec<ChipLayout>,
    pub groups: Vec<Group>,
    /// By neuron: its station, and its number there.
    pub homes: Vec<(u16, NeuronId)>,
    pub senders: Vec<Senders>,
    pub blocks: Vec<Block>,
    pub notes: Vec<Note>,
    pub expectations: Vec<Expectation>,
    /// On a wafer: the chips in use, those that only route included, before the run.
    pub usage: Vec<ChipSummary>,
    pub mapping: Option<MappingSummary>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ChipLayout {
    /// None for a chip that stands alone.
    pub id: Option<ChipId>,
    /// Of its neurons, through all groups.
    pub numbers: Vec<u32>,
    /// By driver.
    pub heard: Vec<Option<Heard>>,
    /// By row: whether the controller or the program sweeps it.
    pub plastic: BitVec<u64>,
    pub program: Option<Loaded>,
    /// Of a Spikey's block, by row: the member that it hears, and its nominal step in nS.
    pub lines: BTreeMap<usize, (usize, f64)>,
    /// Likewise by column: its neuron's number in its group, and its capacitance over the nominal one.
    pub columns: BTreeMap<usize, usize>,
    pub column_scales: BTreeMap<usize, f64>,
}

impl ChipLayout {
    /// Its number at its FPGA.
    pub fn link(&self) -> u8 {
        self.id.map_or(0, ChipId::link) as u8
    }
}

/// The bus that a driver hears, as its sender knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Heard {
    pub station: u16,
    pub bus: Bus,
    /// For the chip borders on the way.
    pub delay: Time,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Group {
    pub name: String,
    /// Neurons are numbered through all groups.
    pub neurons: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sender {
    pub station: u16,
    pub bus: Bus,
    pub address: Address,
    /// From its spike to the end of its own chip's wire, without queueing.
    pub cycles: u16,
}

impl Sender {
    /// Where a host puts its spikes: through the chip's `link` if that counts, or else straight on the bus.
    pub fn target(self, link: Option<u8>) -> Target {
        match (self.bus, link) {
            (Bus::Output(channel), Some(link)) => {
                Target::Link(Label { link, channel, address: self.address })
            }
            _ => Target::Bus(self.bus, self.address),
        }
    }
}

/// A stimulus, a group of neurons or a generator. A member may send on no bus.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Senders {
    pub name: String,
    pub members: Arc<Vec<Option<Sender>>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Block {
    pub name: String,
    /// One for each chip that has some of it. They have one resolution.
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Part {
    pub station: usize,
    /// In `Layout::senders`; none for a bare bus.
    pub from: Option<usize>,
    /// Of combined rows, the even one stands for both.
    pub rows: Vec<Row>,
    pub places: Places,
    pub resolution: Resolution,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Places {
    /// The columns in the top and the bottom array, and row by row whether each holds a synapse.
    /// No bits stand for all.
    Grid([Vec<Column>; 2], BitVec<u64>),
    Listed(Vec<(Row, Column)>),
}

impl Part {
    /// The number of its places.
    pub fn size(&self) -> usize {
        match &self.places {
            Places::Listed(places) => places.len(),
            Places::Grid(columns, _) => {
                self.rows.iter().map(|row| columns[row.half().index()].len()).sum()
            }
        }
    }

    /// None for a place without a synapse.
    pub fn places(&self) -> Box<dyn Iterator<Item = Option<(Row, Column)>> + '_> {
        match &self.places {
            Places::Listed(places) => Box::new(places.iter().copied().map(Some)),
            Places::Grid(columns, present) => {
                let grid = self.rows.iter().flat_map(|&row| {
                    columns[row.half().index()].iter().map(move |&column| (row, column))
                });
                Box::new(grid.enumerate().map(|(index, place)| {
                    present.get(index).is_none_or(|bit| *bit).then_some(place)
                }))
            }
        }
    }

    /// The same in runs of one row, which is faster.
    pub fn for_each_row(&self, mut visit: impl FnMut(Row, &[Column])) {
        match &self.places {
            Places::Grid(columns, present) if present.is_empty() => {
                self.rows.iter().for_each(|&row| visit(row, &columns[row.half().index()]));
            }
            _ => {
                let (rows, columns): (Vec<_>, Vec<_>) = self.synapses().unzip();
                let mut rest = &columns[..];
                for run in rows.chunk_by(Row::eq) {
                    visit(run[0], rest.split_off(..run.len()).unwrap_or_default());
                }
            }
        }
    }

    pub fn synapses(&self) -> impl Iterator<Item = (Row, Column)> {
        self.places().flatten()
    }
}

impl Block {
    pub fn resolution(&self) -> Resolution {
        self.parts[0].resolution
    }

    /// With their stations.
    pub fn synapses(&self) -> impl Iterator<Item = (usize, (Row, Column))> {
        self.parts.iter().flat_map(|part| part.synapses().map(|place| (part.station, place)))
    }
}

/// Those that `order` does not name come last.
pub fn rank(order: &[String], name: &str) -> usize {
    order.iter().position(|other| other == name).unwrap_or(order.len())
}

impl Layout {
    pub fn new(speed_up: SpeedUp, pll: Clock, duration: Time) -> Self {
        Self {
            speed_up,
            pll,
            duration,
            chips: Vec::new(),
            groups: Vec::new(),
            homes: Vec::new(),
            senders: Vec::new(),
            blocks: Vec::new(),
            notes: Vec::new(),
            expectations: Vec::new(),
            usage: Vec::new(),
            mapping: None,
        }
    }

    pub fn is_wafer(&self) -> bool {
        self.chips[0].id.is_some()
    }

    pub fn neurons_of(&self, name: &str) -> Result<Range<usize>> {
        let group = named("group of neurons", name, self.groups.iter(), |group| &group.name)?;
        Ok(group.neurons.clone())
    }

    pub fn home(&self, neuron: usize) -> (usize, NeuronId) {
        (self.homes[neuron].0.into(), self.homes[neuron].1)
    }

    /// Their place in `senders`. At least one of them is on a bus.
    pub fn senders_of(&self, name: &str) -> Result<usize> {
        let found = named("stimulus, group or generator", name, self.senders.iter(), |senders| {
            &senders.name
        })?;
        let index = self.senders.iter().position(|senders| senders.name == name);
        index
            .filter(|_| found.members.iter().any(Option::is_some))
            .ok_or_else(|| Error::new(format!("`{name}` sends on no bus")))
    }

    /// The stations that have a program.
    pub fn programs(&self) -> impl Iterator<Item = (usize, &Loaded)> {
        self.chips
            .iter()
            .enumerate()
            .filter_map(|(station, chip)| Some((station, chip.program.as_ref()?)))
    }

    pub fn no_processor() -> Error {
        Error::new("the chip runs no program; give it a `processor` section")
    }

    pub fn block(&self, name: &str) -> Result<&Block> {
        named("block of synapses", name, self.blocks.iter(), |block| &block.name)
    }

    pub(super) fn sort_blocks(&mut self, order: &[String]) {
        self.blocks.sort_by_key(|block| rank(order, &block.name));
    }
}
