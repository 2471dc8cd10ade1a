//! What one chip wants from one bus, and how drivers serve that.
//!
//! The even columns of a row hear one run of 16 addresses, and so do the odd ones. Each such half row
//! goes to the run in which it makes the most synapses.

use crate::{Kind, Synapse};
use std::ops::Range;
use vwafer_base::{Column, Driver, Row};
use vwafer_bus::layer1::{ChipDefects, Output};

/// A connection that waits for a synapse. They sort into demands, groups and neurons.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wish {
    pub sender: Output,
    pub kind: Kind,
    pub strobe: u8,
    /// Among those of the chip.
    pub neuron: u16,
    /// So that those which are lost are a random pick.
    pub lot: u32,
    pub projection: u32,
    pub connection: u32,
}

impl Wish {
    /// As their `Ord` would, if they come in the order of projections and connections, but faster.
    pub fn sort(wishes: &mut Vec<Self>) {
        let key = |(index, wish): (usize, &Self)| {
            let Kind { plastic, driver, row } = wish.kind;
            let fields = [
                (wish.sender.chip.index(), 9),
                (wish.sender.channel.index(), 3),
                (plastic.into(), 1),
                (driver.into(), 16),
                (row.into(), 16),
                (wish.strobe.into(), 2),
                (wish.neuron.into(), 16),
                (wish.lot as usize, 32),
                (index, 32),
            ];
            fields.into_iter().fold(0, |key, (value, bits)| key << bits | value as u128)
        };
        let mut keys: Vec<u128> = wishes.iter().enumerate().map(key).collect();
        keys.sort_unstable();
        *wishes = keys.into_iter().map(|key| wishes[key as u32 as usize]).collect();
    }
}

/// The wishes that can share a half row: for each neuron that has any, those that still wait.
#[derive(Clone)]
struct Group {
    kind: Kind,
    waiting: Vec<(usize, Range<usize>)>,
}

#[derive(Clone)]
pub struct Demand<'a> {
    pub sender: Output,
    pub is_plastic: bool,
    wishes: &'a [Wish],
    /// The columns of each neuron.
    neurons: &'a [Range<usize>],
    groups: Vec<Group>,
}

/// A driver's places: whether a row's column can be used.
type Usable<'a> = &'a dyn Fn(usize, usize) -> bool;

/// A row of the driver, a column, and the wish that it serves.
type Served = Vec<(usize, usize, usize)>;

impl<'a> Demand<'a> {
    /// From a chip's sorted wishes.
    pub fn all(wishes: &'a [Wish], neurons: &'a [Range<usize>]) -> Vec<Self> {
        let demand = |wishes: &'a [Wish]| {
            let mut next = 0;
            let mut queue = |own: &[Wish]| {
                next += own.len();
                (usize::from(own[0].neuron), next - own.len()..next)
            };
            let groups = wishes.chunk_by(|a, b| (a.kind, a.strobe) == (b.kind, b.strobe));
            let groups = groups.map(|group| Group {
                kind: group[0].kind,
                waiting: group.chunk_by(|a, b| a.neuron == b.neuron).map(&mut queue).collect(),
            });
            Self {
                sender: wishes[0].sender,
                is_plastic: wishes[0].kind.plastic,
                wishes,
                neurons,
                groups: groups.collect(),
            }
        };
        wishes
            .chunk_by(|a, b| (a.sender, a.kind.plastic) == (b.sender, b.kind.plastic))
            .map(demand)
            .collect()
    }

    pub fn waiting(&self) -> impl Iterator<Item = &Wish> {
        self.groups
            .iter()
            .flat_map(|group| &group.waiting)
            .flat_map(|(_, queue)| &self.wishes[queue.clone()])
    }

    /// The synapses that each further flawless driver would make, up to `most` drivers.
    pub fn gains(&self, most: usize) -> Vec<u32> {
        let mut rest = self.clone();
        std::iter::repeat_with(|| rest.fill_driver(&|_, _| true).len() as u32)
            .take(most)
            .take_while(|&gain| gain > 0)
            .collect()
    }

    pub fn serve(&mut self, driver: Driver, defects: &ChipDefects, synapses: &mut Vec<Synapse>) {
        let place = |row: usize, column| -> (Row, Column) {
            (driver.rows()[row], Column::wrapping(column))
        };
        for (row, column, wish) in
            self.fill_driver(&|row, column| !defects.synapses.contains(&place(row, column)))
        {
            let (Wish { projection, connection, .. }, (row, column)) =
                (self.wishes[wish], place(row, column));
            synapses.push(Synapse { projection, connection, row, column });
        }
    }

    /// Tries each option on a copy, and goes on from the one that served most.
    fn best_of<T: PartialEq>(
        &mut self,
        options: impl Iterator<Item = T>,
        fill: impl Fn(&mut Self, T) -> Served,
    ) -> Served {
        let mut options: Vec<T> = options.collect();
        options.dedup();
        if options.len() <= 1 {
            return options.pop().map(|only| fill(self, only)).unwrap_or_default();
        }
        let trials = options.into_iter().map(|option| {
            let mut copy = self.clone();
            (fill(&mut copy, option), copy)
        });
        trials.max_by_key(|(served, _)| served.len()).map_or_else(Vec::new, |(served, copy)| {
            *self = copy;
            served
        })
    }

    fn kinds(&self) -> std::vec::IntoIter<Kind> {
        self.groups
            .iter()
            .filter(|group| !group.waiting.is_empty())
            .map(|group| group.kind)
            .collect::<Vec<_>>()
            .into_iter()
    }

    fn fill_driver(&mut self, usable: Usable) -> Served {
        self.best_of(self.kinds().map(|kind| kind.driver), |this, driver| {
            let fill_row = |row| {
                this.best_of(this.kinds().filter(|kind| kind.driver == driver), |this, kind| {
                    [0, 1].map(|parity| this.fill_half_row(kind, row, parity, usable)).concat()
                })
            };
            [0, 1].map(fill_row).concat()
        })
    }

    fn fill_half_row(&mut self, kind: Kind, row: usize, parity: usize, usable: Usable) -> Served {
        let columns = |neuron: usize| {
            self.neurons[neuron]
                .clone()
                .filter(move |&column| column % 2 == parity && usable(row, column))
        };
        let gain = |group: &Group| {
            group
                .waiting
                .iter()
                .map(|(neuron, queue)| columns(*neuron).take(queue.len()).count())
                .sum::<usize>()
        };
        let mut served = Vec::new();
        if let Some(group) = self
            .groups
            .iter_mut()
            .filter(|group| group.kind == kind)
            .max_by_key(|group| gain(group))
        {
            for (neuron, queue) in &mut group.waiting {
                served
                    .extend(columns(*neuron).zip(queue).map(|(column, wish)| (row, column, wish)));
            }
            group.waiting.retain(|(_, queue)| !queue.is_empty());
        }
        served
    }
}
