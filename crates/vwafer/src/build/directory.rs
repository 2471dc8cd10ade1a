//! The names and numbers of neurons and senders, which span chips.

use super::names::Names;
use super::setup::Setup;
use crate::layout::{Block, Layout, NodeLayout, Senders};
use crate::results::Group;
use std::ops::Range;
use std::sync::Arc;
use vwafer_engine::{NodeId, Sender};
use vwafer_input::{FieldPath, Result};
use vwafer_neuron::NeuronId;

/// The groups are entered first, then the stimuli, and then the generators.
#[derive(Clone, Default)]
pub struct Directory {
    pub groups: Vec<Group>,
    /// For each neuron: its node, and its number there.
    pub neuron_places: Vec<(NodeId, NeuronId)>,
    pub senders: Vec<Senders>,
    names: Names,
}

impl Directory {
    /// Enters senders that have no address yet, and returns their place in `senders`.
    pub fn add_senders(&mut self, at: &FieldPath, name: &str, count: usize) -> Result<usize> {
        let place = self.names.add(at, name)?;
        self.senders.push(Senders { name: name.to_owned(), members: vec![None; count].into() });
        Ok(place)
    }

    /// The place in `senders` of the group, stimulus or generator that has this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name)
    }

    /// The place of the senders that the field `at` names. At least one of them must be on a bus.
    pub fn senders_on_bus(&self, at: &FieldPath, name: &str) -> Result<usize> {
        match self.find(name) {
            Some(place) if self.senders[place].members.iter().any(Option::is_some) => Ok(place),
            _ => Senders::find(&self.senders, name).map_err(|error| error.in_field(at)),
        }
    }

    /// Enters a group of neurons, which has the same place in `groups` and in `senders`.
    pub fn add_group(&mut self, at: &FieldPath, name: &str, size: usize) -> Result<()> {
        let first = self.neuron_count();
        self.add_senders(at, name, size)?;
        self.groups.push(Group { name: name.to_owned(), neurons: first..first + size });
        Ok(())
    }

    pub fn neuron_count(&self) -> usize {
        self.groups.last().map_or(0, |group| group.neurons.end)
    }

    /// The neurons of the group that the field `at` names.
    pub fn neurons_of(&self, at: &FieldPath, name: &str) -> Result<Range<usize>> {
        match self.find(name).and_then(|place| self.groups.get(place)) {
            Some(group) => Ok(group.neurons.clone()),
            None => Group::find(&self.groups, name).map_err(|error| error.in_field(at)),
        }
    }

    /// A neuron's number in its group, unless it is the only one there.
    pub fn member(&self, neuron: usize) -> Option<usize> {
        let group = &self.groups[self.groups.partition_point(|group| group.neurons.end <= neuron)];
        (group.neurons.len() > 1).then(|| neuron - group.neurons.start)
    }

    /// The place in `senders` of the stimulus that has this place in the experiment.
    pub fn place_of_stimulus(&self, index: usize) -> usize {
        self.groups.len() + index
    }

    pub fn members_mut(&mut self, senders: usize) -> &mut Vec<Option<Sender>> {
        Arc::make_mut(&mut self.senders[senders].members)
    }

    pub fn into_layout(self, setup: &Setup, nodes: Vec<NodeLayout>, blocks: Vec<Block>) -> Layout {
        Layout {
            speed_up: setup.speed_up,
            pll: setup.pll,
            duration: setup.duration,
            nodes,
            groups: self.groups,
            neuron_places: self.neuron_places,
            senders: self.senders,
            blocks,
            notes: Vec::new(),
            expectations: Vec::new(),
            usage: Vec::new(),
            mapping: None,
        }
    }
}
