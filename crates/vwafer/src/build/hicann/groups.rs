//! Joins the neurons of one name on different chips into groups, and numbers them.

use super::HicannBuilder;
use crate::build::directory::Directory;
use crate::config::Selecting;
use vwafer_engine::NodeId;
use vwafer_input::{FieldPath, Result};
use vwafer_neuron::NeuronId;

/// The place of a name in a wafer's `order`. Those that it does not name come last.
pub fn rank(order: &[String], name: &str) -> usize {
    order.iter().position(|other| other == name).unwrap_or(order.len())
}

/// Returns a directory with the groups, and tells each chip the numbers of its neurons.
pub fn number(chips: &mut [HicannBuilder], order: &[String]) -> Result<Directory> {
    let mut names: Vec<(FieldPath, &str)> = Vec::new();
    for chip in chips.iter_mut() {
        let groups = &chip.given.neurons;
        for (index, (at, group)) in chip.at.list("neurons", groups).enumerate() {
            at.dot("name").name(&group.name, groups[..index].iter().map(|other| &*other.name))?;
            if names.iter().all(|(_, name)| *name != group.name) {
                names.push((at, &group.name));
            }
        }
        chip.layout.numbers = vec![0; chip.config.neurons.len()];
    }
    names.sort_by_key(|(_, name)| rank(order, name));
    let mut directory = Directory::default();
    for (at, name) in names {
        let places = places_of_members(chips, name)?;
        for (number, (node, neuron)) in (directory.neuron_count() as u32..).zip(&places) {
            chips[node.index()].layout.numbers[neuron.index()] = number;
        }
        directory.add_group(&at, name, places.len())?;
        directory.neuron_places.extend(places);
    }
    Ok(directory)
}

fn places_of_members(chips: &[HicannBuilder], name: &str) -> Result<Vec<(NodeId, NeuronId)>> {
    let parts = || chips.iter().filter_map(|chip| Some((chip, chip.entry_of_group(name)?)));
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
