//! Buses, strobe patterns and decoders, so that each synapse hears its sender and no other.

use super::address_book::OFF_DECODER;
use super::rows::shared_by;
use super::{HicannBuilder, addresses};
use crate::build::Notes;
use crate::build::directory::Directory;
use crate::build::setup::Setup;
use crate::config::{Source, Synapses};

use std::collections::btree_map::{BTreeMap, Entry};
use std::sync::Arc;
use vwafer_base::{Address, Bus, Channel, ChipId, Column, Half, Row};
use vwafer_bus::layer1::Output;
use vwafer_engine::{NodeId, Sender};
use vwafer_input::{FieldPath, Result};
use vwafer_synapse::{self as synapse, SynapseSetting};

/// Those whom a block's `sources` choose among.
pub struct Pool {
    /// Their place in the directory; none for a bare bus.
    pub from: Option<usize>,
    pub members: Arc<Vec<Option<Sender>>>,
}

impl Pool {
    #[inline]
    pub fn member(&self, at: &FieldPath, index: usize) -> Result<Sender> {
        self.members[index]
            .ok_or_else(|| at.dot("from").error(format!("member {index} sends on no bus")))
    }
}

/// A synapse of a row.
pub struct Wanted {
    pub column: Column,
    /// In the pool.
    pub source: u32,
    pub level: f32,
    pub charges: [f32; 2],
}

/// The senders of all chips, once each has its address.
pub struct SenderIndex<'a> {
    pub directory: &'a Directory,
    /// The place of each node on the wafer.
    chips: Vec<Option<ChipId>>,
    /// For each node and output: a bit for each address that has a sender.
    addresses: Vec<[u64; Channel::COUNT]>,
    /// The members of the directory's senders by node, sorted out when they are first asked for.
    members: BTreeMap<usize, BTreeMap<NodeId, Vec<Option<Sender>>>>,
}

impl<'a> SenderIndex<'a> {
    pub fn new(directory: &'a Directory, chips: &[HicannBuilder]) -> Self {
        let used = |chip: &HicannBuilder| {
            std::array::from_fn(|channel| {
                chip.addresses.used(Bus::Output(Channel::wrapping(channel)))
            })
        };
        Self {
            directory,
            chips: chips.iter().map(|chip| chip.layout.chip).collect(),
            addresses: chips.iter().map(used).collect(),
            members: BTreeMap::new(),
        }
    }

    fn members_on(&mut self, senders: usize, node: NodeId) -> Vec<Option<Sender>> {
        let by_node = self.members.entry(senders).or_insert_with(|| {
            let mut by_node = BTreeMap::<NodeId, Vec<_>>::new();
            for &sender in self.directory.senders[senders].members.iter().flatten() {
                by_node.entry(sender.node).or_default().push(Some(sender));
            }
            by_node
        });
        by_node.get(&node).cloned().unwrap_or_default()
    }

    /// What a chip's drivers know a sender's bus as.
    fn local_bus(
        &self,
        chip: &mut HicannBuilder,
        at: &FieldPath,
        Sender { node, bus, .. }: Sender,
    ) -> Result<Bus> {
        if node == chip.node {
            return Ok(bus);
        }
        let Bus::Output(channel) = bus else {
            return Err(at.dot("from").error("these trains are put straight to the drivers of another chip; give their input an `output`"));
        };
        Ok(Bus::Input(match chip.imports.entry((node, channel)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let input =
                    chip.addresses.claim_input(self.addresses[node.index()][channel.index()]);
                *new.insert(input.ok_or_else(|| {
                    at.error("the chip would hear more buses than it has drivers")
                })?)
            }
        }))
    }

    /// Names one of a chip's buses in a message, by where it comes from.
    pub fn describe(&self, chip: &HicannBuilder, bus: Bus) -> String {
        let import = chip.imports.iter().find(|(_, input)| Bus::Input(**input) == bus);
        let output = import.and_then(|(&(node, channel), _)| {
            Some(Output { chip: self.chips[node.index()]?, channel })
        });
        output.map_or(bus.to_string(), |output| output.to_string())
    }
}

/// Connects the synapses of one chip, and keeps what its earlier blocks have settled.
pub struct Wiring<'a, 'b> {
    senders: &'a mut SenderIndex<'b>,
    strobes: Vec<[Option<u8>; 2]>,
    taken: Vec<[bool; Column::COUNT]>,
}

impl<'a, 'b> Wiring<'a, 'b> {
    pub fn new(senders: &'a mut SenderIndex<'b>) -> Self {
        Self {
            senders,
            strobes: vec![[None; 2]; Row::COUNT],
            taken: vec![[false; Column::COUNT]; Row::COUNT],
        }
    }

    pub fn directory(&self) -> &Directory {
        self.senders.directory
    }

    /// The senders that the block at `block` may listen to.
    pub fn pool(
        &mut self,
        chip: &HicannBuilder,
        block: &FieldPath,
        synapses: &Synapses,
    ) -> Result<Pool> {
        let (at, offset_at) = (block.dot("from"), block.dot("from_chip"));
        let source = at.required(&synapses.from)?;
        let Source::Named(name) = source else {
            let bus = addresses::bus(&at, source)?;
            if synapses.from_chip.is_some() {
                return Err(offset_at.error("this needs a name as `from`"));
            }
            let members = Address::all()
                .map(|address| Some(Sender { node: chip.node, bus, address, cycles: 0 }));
            return Ok(Pool { from: None, members: Arc::new(members.collect()) });
        };
        let all = &self.senders.directory.senders;
        let from = self.senders.directory.senders_on_bus(&at, name)?;
        let Some(offset) = synapses.from_chip else {
            return Ok(Pool { from: Some(from), members: all[from].members.clone() });
        };
        let members = self.senders.members_on(from, chip.sibling(offset));
        if members.is_empty() {
            return Err(offset_at.error(format!("no member of `{name}` sends from that chip")));
        }
        Ok(Pool { from: Some(from), members: Arc::new(members) })
    }

    /// Adds synapses to a row.
    pub fn connect(
        &mut self,
        chip: &mut HicannBuilder,
        at: &FieldPath,
        row: Row,
        pool: &Pool,
        mut synapses: impl Iterator<Item = Wanted>,
    ) -> Result<()> {
        let mut settings = std::mem::take(&mut chip.config.row_mut(row).synapses);
        settings.reserve(Column::COUNT - settings.len());
        // By column parity: the latest source that was found to fit, and its decoder.
        let mut latest = [None; 2];
        synapses.try_for_each(|Wanted { column, source, level, charges }| {
            if std::mem::replace(&mut self.taken[row.index()][column.index()], true) {
                return Err(at.dot("rows").error(format!(
                    "an earlier block already has the synapse in row {row}, column {column}"
                )));
            }
            let decoder = match &mut latest[column.index() % 2] {
                Some((known, decoder)) if *known == source => *decoder,
                latest => {
                    let sender = pool.member(at, source as usize)?;
                    self.listen(chip, at, (row, column), sender)?;
                    latest.insert((source, sender.address.decoder())).1
                }
            };
            settings.push(SynapseSetting { column, decoder, weight: level, charges });
            Ok(())
        })?;
        chip.config.row_mut(row).synapses = settings;
        Ok(())
    }

    /// Sets the row's bus and the column's strobe line.
    #[inline(never)]
    fn listen(
        &mut self,
        chip: &mut HicannBuilder,
        at: &FieldPath,
        (row, column): (Row, Column),
        sender: Sender,
    ) -> Result<()> {
        let (bus, address) = (self.senders.local_bus(chip, at, sender)?, sender.address);
        let heard = *chip.config.drivers[row.driver().index()].bus.get_or_insert(bus);
        chip.sender_cycles[row.driver().index()] = sender.cycles;
        if heard != bus {
            return Err(at.dot("rows").error(format!(
            "{}, which hears one bus, but their senders are on {} and {}; let the senders of each bus start at an even row",
            shared_by(row.driver()), self.senders.describe(chip, heard), self.senders.describe(chip, bus)
        )));
        }
        let strobe = *self.strobes[row.index()][column.index() % 2].get_or_insert(address.strobe());
        if strobe != address.strobe() {
            let (first, parity) = (16 * strobe, ["even", "odd"][column.index() % 2]);
            return Err(at.dot("sources").error(format!(
            "the {parity} columns of row {row} share a strobe line, which is set to addresses {first} to {}; column {column} asks for address {address}",
            first + 15
        )));
        }
        // A bus that is named as such may get events from outside the experiment.
        chip.addresses.claim(bus, address);
        Ok(())
    }

    /// A synapse has no off switch, so the unused ones of a running driver get an address that no one sends.
    pub fn silence_other_synapses(
        &self,
        setup: &Setup,
        chip: &mut HicannBuilder,
        notes: &mut Notes,
    ) {
        let connected = Half::BOTH.map(|half| chip.config.connected(half));
        let mut strays = Vec::new();
        for row in Row::all() {
            let driver = &chip.config.drivers[row.driver().index()];
            let Some(bus) = driver.bus else { continue };
            if driver.combine != synapse::Combine::Single && row.index() % 2 == 1 {
                chip.config.row_mut(row).strobes = driver.rows[0].strobes;
                continue;
            }
            for (parity, strobe) in self.strobes[row.index()].into_iter().enumerate() {
                let silent = chip.addresses.silent(bus, strobe);
                let plan = chip.config.row_mut(row);
                plan.strobes[parity] = strobe.or(silent.map(Address::strobe)).unwrap_or(0);
                let pairs = self.taken[row.index()].as_chunks::<2>().0.iter().enumerate();
                for (pair, _) in pairs.filter(|(_, taken)| !taken[parity]) {
                    let column = Column::wrapping(2 * pair + parity);
                    let decoder = silent.map_or(OFF_DECODER, Address::decoder);
                    plan.synapses.push(SynapseSetting {
                        column,
                        decoder,
                        weight: 0.0,
                        charges: [0.0; 2],
                    });
                    if silent.is_none()
                        && plan.strength.is_some()
                        && connected[row.half().index()].contains(&column)
                    {
                        strays.push(row);
                    }
                }
            }
        }
        // Only then can a synapse of weight 0 have an effect.
        if let Some(row) =
            strays.first().filter(|_| setup.limits.weight_curve || chip.given.plasticity.is_some())
        {
            let text = format!(
                "{} unused synapses, the first in row {row}, cannot be switched off, because all 16 addresses of their strobe line have senders; they have weight 0 and decoder {OFF_DECODER}",
                strays.len()
            );
            notes.warn(&chip.at.dot("synapses"), text);
        }
    }
}
