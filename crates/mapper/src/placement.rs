//! Gives each neuron its circuits, its bus and its address.

use crate::{Hardware, Load, Network, inputs};
use std::collections::BTreeMap;
use std::ops::Range;
use vwafer_base::{Address, Block, Channel, ChipId, Circuit, Column, Half};
use vwafer_bus::layer1::{Defects, Output};
use vwafer_bus::nominal_cycles;

/// Address 0 keeps the receivers locked, and 1, 17, 33 and 49 switch synapses off.
pub const ADDRESSES: usize = 59;

/// The shares of a bus and of a link to the host that are given out. Beyond them, queues overflow.
const MOST_LOAD: Load = Load { bus: 0.25, link: 0.5 };

/// The three runs of 15 come first, since each run takes its own half rows.
pub fn address(number: usize) -> Address {
    let usable =
        (16..64).chain(1..16).map(Address::wrapping).filter(|address| address.decoder() != 1);
    usable.cycle().nth(number).unwrap_or(Address::wrapping(0))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Home {
    pub output: Output,
    pub address: Address,
    /// In both halves.
    pub columns: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoRoom {
    /// For more than this many of its neurons.
    Population(usize, usize),
    Input(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Placement {
    /// By population and neuron.
    pub neurons: Vec<Vec<Home>>,
    /// By input and train.
    pub inputs: Vec<Vec<(Output, Address)>>,
    /// The share of its link that the busiest chip's inputs take.
    pub link_load: f64,
}

/// A chip that is being filled from the left. The blocks of a zone merge onto one bus.
struct Filling {
    chip: ChipId,
    zone_blocks: usize,
    column: usize,
    senders: [usize; Block::COUNT],
    bus_loads: [f64; Block::COUNT],
    link_load: f64,
}

fn zone_output(chip: ChipId, zone_blocks: usize, zone: usize) -> Output {
    let channels: &[usize] = match zone_blocks {
        8 => &[3],
        4 => &[3, 5],
        2 => &[1, 3, 5, 6],
        _ => &[0, 1, 2, 3, 4, 5, 6, 7],
    };
    Output { chip, channel: Channel::wrapping(channels[zone]) }
}

impl Filling {
    /// Each bus costs a driver on every chip that hears it, so a few places stay empty to save one.
    fn new(chip: ChipId, width: usize, load: Load, merges: bool, defects: &Defects) -> Self {
        let suits = |&blocks: &usize| {
            merges
                && 9 * blocks * (Block::COLUMNS / width) <= 10 * ADDRESSES
                && (blocks * (Block::COLUMNS / width)).min(ADDRESSES) as f64 * load.bus
                    <= MOST_LOAD.bus
                && (0..Block::COUNT / blocks)
                    .all(|zone| !defects.excludes_output(zone_output(chip, blocks, zone)))
        };
        Self {
            chip,
            zone_blocks: [8, 4, 2].into_iter().find(suits).unwrap_or(1),
            column: 0,
            senders: [0; Block::COUNT],
            bus_loads: [0.0; Block::COUNT],
            link_load: 0.0,
        }
    }

    fn add(&mut self, width: usize, load: Load, defects: &Defects) -> Option<Home> {
        // A neuron that overloads a bus or a link by itself gets one of its own.
        let bears = |taken: f64, added: f64, most: f64| {
            taken == 0.0 || added == 0.0 || taken + added <= most
        };
        if !bears(self.link_load, load.link, MOST_LOAD.link) {
            return None;
        }
        let zone_of = |column: usize| column / Block::COLUMNS / self.zone_blocks;
        let is_sound = |column| {
            Half::BOTH.iter().all(|&half| {
                !defects
                    .of(self.chip)
                    .circuits
                    .contains(&Circuit::at(half, Column::wrapping(column)))
            })
        };
        let first = (self.column..Column::COUNT).find(|&first| {
            first % Block::COLUMNS + width <= Block::COLUMNS
                && self.senders[zone_of(first)] < ADDRESSES
                && bears(self.bus_loads[zone_of(first)], load.bus, MOST_LOAD.bus)
                && !defects.excludes_output(zone_output(
                    self.chip,
                    self.zone_blocks,
                    zone_of(first),
                ))
                && (first..first + width).all(is_sound)
        })?;
        let (zone, columns) = (zone_of(first), first..first + width);
        let home = Home {
            output: zone_output(self.chip, self.zone_blocks, zone),
            address: address(self.senders[zone]),
            columns,
        };
        self.senders[zone] += 1;
        self.bus_loads[zone] += load.bus;
        self.link_load += load.link;
        self.column = home.columns.end;
        Some(home)
    }
}

/// Squared, from the wafer's centre.
fn remoteness(chip: ChipId) -> usize {
    let (x, y) = chip.xy();
    (2 * x).abs_diff(35).pow(2) + (2 * y).abs_diff(15).pow(2)
}

impl Placement {
    pub fn new(
        network: &Network,
        hardware: &Hardware,
        sizes: &[usize],
        merges: bool,
    ) -> Result<Self, NoRoom> {
        let is_manual = |chip: &ChipId| {
            network
                .populations
                .iter()
                .any(|population| population.chips.iter().flatten().any(|given| given == chip))
        };
        let mut free: Vec<ChipId> = ChipId::all()
            .filter(|chip| !is_manual(chip) && !hardware.defects.excludes_chip(*chip))
            .collect();
        free.sort_by_key(|&chip| remoteness(chip));
        // The first try finds how large the patch is. The second snakes through it, so that
        // populations which follow each other lie side by side.
        let trial = Self::fill(network, hardware.defects, sizes, merges, &free)?;
        let last = trial
            .neurons
            .iter()
            .flatten()
            .filter_map(|home| free.iter().position(|&chip| chip == home.output.chip))
            .max();
        free[..last.map_or(0, |last| last + 1)].sort_by_key(|chip| {
            let (x, y) = chip.xy();
            (y, if y % 2 == 0 { x } else { usize::MAX - x })
        });
        let mut placement =
            Self::fill(network, hardware.defects, sizes, merges, &free).unwrap_or(trial);
        placement.shorten_paths(hardware.defects);
        (placement.inputs, placement.link_load) =
            inputs::place(network, hardware, &placement.neurons)?;
        Ok(placement)
    }

    fn fill<'a>(
        network: &'a Network,
        defects: &Defects,
        sizes: &[usize],
        merges: bool,
        mut free: &'a [ChipId],
    ) -> Result<Self, NoRoom> {
        let (mut placement, mut fillings, mut shared) = (Self::default(), BTreeMap::new(), None);
        for (index, (population, size)) in network.populations.iter().zip(sizes).enumerate() {
            if population.chips.is_none()
                && shared
                    .replace(population.shared)
                    .is_some_and(|before| before != population.shared)
            {
                free = free.get(1..).unwrap_or_default();
            }
            let (mut homes, mut chips) = (Vec::new(), population.chips.as_deref().unwrap_or(free));
            while homes.len() < population.size {
                let &chip = chips.first().ok_or(NoRoom::Population(index, homes.len()))?;
                match fillings
                    .entry(chip)
                    .or_insert_with(|| {
                        Filling::new(chip, size / 2, population.load, merges, defects)
                    })
                    .add(size / 2, population.load, defects)
                {
                    Some(home) => homes.push(home),
                    None => chips = &chips[1..],
                }
            }
            free = if population.chips.is_none() { chips } else { free };
            placement.neurons.push(homes);
        }
        Ok(placement)
    }

    /// A bus whose neurons lie in few blocks can leave the merger tree sooner.
    fn shorten_paths(&mut self, defects: &Defects) {
        let mut blocks: BTreeMap<Output, Vec<Block>> = BTreeMap::new();
        for home in self.neurons.iter().flatten() {
            blocks.entry(home.output).or_default().push(home.block());
        }
        let quickest = |(&output, own): (&Output, &Vec<Block>)| {
            let others = || {
                blocks
                    .iter()
                    .filter(|(other, _)| other.chip == output.chip && **other != output)
                    .flat_map(|(_, blocks)| blocks)
            };
            let reaches = |channel, block: &Block| nominal_cycles(Some(*block), channel).is_some();
            let serves = |&Output { channel, .. }: &Output| {
                own.iter().all(|block| reaches(channel, block))
                    && !others().any(|block| reaches(channel, block))
            };
            let open = Channel::all()
                .map(|channel| Output { channel, ..output })
                .filter(|&other| serves(&other) && !defects.excludes_output(other));
            (
                output,
                open.chain([output])
                    .min_by_key(|other| nominal_cycles(Some(own[0]), other.channel))
                    .unwrap_or(output),
            )
        };
        let moves: BTreeMap<Output, Output> = blocks.iter().map(quickest).collect();
        self.neurons.iter_mut().flatten().for_each(|home| home.output = moves[&home.output]);
    }
}

impl Home {
    pub fn block(&self) -> Block {
        Block::wrapping(self.columns.start / Block::COLUMNS)
    }
}
