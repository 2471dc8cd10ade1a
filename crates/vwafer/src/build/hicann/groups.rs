//! Joins the neurons of one name on different chips into groups, and numbers them.

use super::HicannBuilder;
use crate::build::directory::Directory;
use crate::build::names::{self, Names};
use crate::config::Selecting;
use std::collections::HashMap;
use vwafer_engine::NodeId;
use vwafer_input::{FieldPath, Result};
use vwafer_neuron::NeuronId;

/// The place of a name in a wafer's `order`. Those that it does not name come last.
pub fn rank(order: &[String]) -> impl Fn(&str) -> usize + use<> {
    let places = names::places(order);
    move |name| places.get(name).copied().unwrap_or(usize::MAX)
}

/// The neurons of one name: for each chip that has some, its node and its entry in `neurons`.
struct Parts<'a> {
    at: FieldPath,
    name: &'a str,
    entries: Vec<(usize, usize)>,
}

/// Returns a directory with the groups, and tells each chip the numbers of its neurons.
pub fn number(chips: &mut [HicannBuilder], order: &[String]) -> Result<Directory> {
    let (mut groups, mut places) = (Vec::new(), HashMap::new());
    for (node, chip) in chips.iter_mut().enumerate() {
        let mut on_chip = Names::default();
        for (at, group) in chip.at.list("neurons", &chip.given.neurons) {
            let entry = on_chip.add(&at, &group.name)?;
            let place = *places.entry(&group.name).or_insert(groups.len());
            if place == groups.len() {
                groups.push(Parts { at, name: &group.name, entries: Vec::new() });
            }
            groups[place].entries.push((node, entry));
        }
        chip.layout.numbers = vec![0; chip.config.neurons.len()];
    }
    let rank = rank(order);
    groups.sort_by_cached_key(|group| rank(group.name));
    let mut directory = Directory::default();
    for group in groups {
        let places = places_of_members(chips, &group)?;
        for (number, (node, neuron)) in (directory.neuron_count() as u32..).zip(&places) {
            chips[node.index()].layout.numbers[neuron.index()] = number;
        }
        directory.add_group(&group.at, group.name, places.len())?;
        directory.neuron_places.extend(places);
    }
    Ok(directory)
}

fn places_of_members(
    chips: &[HicannBuilder],
    Parts { name, entries, .. }: &Parts,
) -> Result<Vec<(NodeId, NeuronId)>> {
    let parts = || entries.iter().map(|&(node, entry)| (&chips[node], entry));
    let mut places = vec![None; parts().map(|(chip, entry)| chip.groups[entry].len()).sum()];
    let mut next = 0;
    for (chip, entry) in parts() {
        let at = chip.at.dot("neurons").entry(entry).dot("members");
        let neurons = chip.groups[entry].clone();
        let members = match &chip.given.neurons[entry].members {
            Some(select) => at.select(select, "member", places.len())?,
            None => (next..next + neurons.len()).collect(),
        };
        if members.len() != neurons.len() {
            return Err(at.error(format!(
                "this lists {} members for {} neurons",
                members.len(),
                neurons.len()
            )));
        }
        next += neurons.len();
        for (member, neuron) in members.into_iter().zip(neurons) {
            if places[member].replace((chip.node, NeuronId(neuron as u16))).is_some() {
                return Err(at.error(format!("member {member} of `{name}` is on two chips")));
            }
        }
    }
    Ok(places.into_iter().flatten().collect())
}
