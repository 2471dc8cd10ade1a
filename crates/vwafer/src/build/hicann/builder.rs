//! One HICANN while it is being configured.

use super::address_book::AddressBook;
use super::kept_delays::KeptDelays;
use super::switches::GivenSwitches;
use crate::build::Notes;
use crate::build::analog::empty_config;
use crate::build::setup::{Setup, seed_of_chip};
use crate::build::values::Owner;
use crate::config::{Chip, Selecting, Wafer, is_default};
use crate::layout::{self, NodeLayout};
use std::collections::BTreeMap;
use std::ops::Range;
use vwafer_base::{Block, Channel, ChipId, Driver, InputBus, Row, Seed};
use vwafer_chip::{HicannConfig, Part};
use vwafer_engine::NodeId;
use vwafer_input::{FieldPath, Result};

pub struct HicannBuilder<'a> {
    /// What the experiment asks of the chip.
    pub given: &'a Chip,
    /// Where `given` stands in the experiment.
    pub at: FieldPath,
    pub node: NodeId,
    /// The nodes that share `given`, this one included.
    siblings: Range<usize>,
    /// The root of this chip's draws in the trial.
    pub seed: Seed,
    pub config: HicannConfig,
    pub layout: NodeLayout,
    pub addresses: AddressBook,
    /// The outputs that have been given a generator for locking events.
    pub locked_outputs: Vec<Channel>,
    /// The random generators that keep their address, because address 0 could not be freed for them.
    pub ideal_generators: Vec<Block>,
    /// The neurons of each entry of `given.neurons`.
    pub groups: Vec<Range<usize>>,
    /// The name and the synapses of each entry of `given.synapses`.
    pub blocks: Vec<(String, layout::Part)>,
    /// What the controllers or the program sweep.
    pub plastic_rows: Vec<Row>,
    /// The entry that each current source comes from.
    pub currents: Vec<FieldPath>,
    /// The input bus that stands for an output of another node.
    pub imports: BTreeMap<(NodeId, Channel), InputBus>,
    /// For each driver: the cycles from a spike of its senders to the end of their wire.
    pub sender_cycles: Vec<u16>,
    pub kept_delays: KeptDelays,
}

impl<'a> HicannBuilder<'a> {
    fn new(
        setup: &Setup,
        given: &'a Chip,
        at: FieldPath,
        place: Option<ChipId>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let config = empty_config(setup, &at, &given.analog, place, notes)?;
        Ok(Self {
            given,
            at,
            node: NodeId::FIRST,
            siblings: 0..1,
            seed: seed_of_chip(setup.seed, place),
            config: HicannConfig { generator_seed: given.generator_seed, ..config },
            layout: NodeLayout { chip: place, ..NodeLayout::default() },
            addresses: AddressBook::default(),
            locked_outputs: Vec::new(),
            ideal_generators: Vec::new(),
            groups: Vec::new(),
            blocks: Vec::new(),
            plastic_rows: Vec::new(),
            currents: Vec::new(),
            imports: BTreeMap::new(),
            sender_cycles: vec![0; Driver::COUNT],
            kept_delays: KeptDelays::new(),
        })
    }

    /// The experiment's one `chip`, which is on no wafer.
    pub fn alone(setup: &Setup<'a>, notes: &mut Notes) -> Result<Self> {
        let chip = &setup.experiment.chip;
        let misplaced = [
            ("chip.at", chip.at.is_some()),
            ("chip.inputs", !chip.inputs.is_empty()),
            ("chip.switches", !is_default(&chip.switches)),
            ("hardware.defects", !is_default(&setup.experiment.hardware.defects)),
        ];
        if let Some((field, _)) = misplaced.into_iter().find(|(_, is_given)| *is_given) {
            return Err(FieldPath::new(field).error(
                "this is for a `wafer` or a `network`, and not for a chip that stands alone",
            ));
        }
        Self::new(setup, chip, FieldPath::new("chip"), None, notes)
    }

    /// The chips of a wafer that need to run, and the switches of all. A chip that only routes does not run.
    pub fn on_wafer(
        setup: &Setup,
        wafer: &'a Wafer,
        notes: &mut Notes,
    ) -> Result<(Vec<Self>, GivenSwitches)> {
        let (mut chips, mut switches) = (Vec::new(), GivenSwitches::default());
        let mut is_taken = [false; ChipId::COUNT];
        for (entry, given) in FieldPath::entries("wafer.chips", &wafer.chips) {
            let at = if setup.experiment.network.is_some() {
                FieldPath::new("network")
            } else {
                entry.clone()
            };
            let places_at = entry.dot("at");
            places_at.required(&given.at)?;
            let places: Vec<ChipId> = places_at.chosen(&given.at, "chip", ChipId::COUNT)?;
            let only_routes = *given
                == Chip {
                    at: given.at.clone(),
                    switches: given.switches.clone(),
                    ..Chip::default()
                };
            let siblings = chips.len()..chips.len() + places.len();
            for place in places {
                if std::mem::replace(&mut is_taken[place.index()], true) {
                    return Err(
                        places_at.error(format!("an earlier entry is already at chip {place}"))
                    );
                }
                switches.add(place, &entry.dot("switches"), &given.switches)?;
                if !only_routes {
                    let chip = Self::new(setup, given, at.clone(), Some(place), notes)?;
                    chips.push(Self {
                        node: NodeId::new(chips.len()),
                        siblings: siblings.clone(),
                        ..chip
                    });
                }
            }
        }
        if chips.is_empty() {
            return Err(
                FieldPath::new("wafer.chips").error("no chip has neurons, generators or inputs")
            );
        }
        Ok((chips, switches))
    }

    /// A thing on this chip that has values.
    pub fn owner(&self, at: FieldPath, name: &str) -> Owner {
        Owner::new(at, name, self.seed)
    }

    /// The place in `given.neurons` of the group that has this name.
    pub fn entry_of_group(&self, name: &str) -> Option<usize> {
        self.given.neurons.iter().position(|group| group.name == name)
    }

    /// The node that is `offset` places further on in the ring of those that share `given`.
    pub fn sibling(&self, offset: i64) -> NodeId {
        let ring = &self.siblings;
        let steps = offset.rem_euclid(ring.len() as i64) as usize;
        NodeId::new(ring.start + (self.node.index() - ring.start + steps) % ring.len())
    }

    /// The entry of the experiment that a part of the chip comes from.
    pub fn origin_of(&self, setup: &Setup, part: Part) -> FieldPath {
        let block = |serves: &dyn Fn(&Row) -> bool| {
            let entry = self.blocks.iter().position(|(_, block)| block.rows.iter().any(serves))?;
            Some(setup.origin_of_block(self.at.dot("synapses").entry(entry), &self.blocks[entry].0))
        };
        let of_driver =
            |driver| block(&|row| row.driver() == driver).unwrap_or_else(|| self.at.clone());
        match part {
            Part::Neuron(neuron) => {
                let entry = self
                    .groups
                    .iter()
                    .position(|group| group.contains(&neuron.index()))
                    .unwrap_or_default();
                setup.origin_of_group(
                    self.at.dot("neurons").entry(entry),
                    &self.given.neurons[entry].name,
                )
            }
            Part::Row(row) => {
                block(&|other| *other == row).unwrap_or_else(|| of_driver(row.driver()))
            }
            Part::Driver(driver) => of_driver(driver).dot("stp"),
            Part::Current(index) => self.currents[index].clone(),
            Part::Line(_) => self.at.clone(),
        }
    }
}
