//! Names and numbers that span chips.

use super::layout::rank;
use super::network::projection_names;
use super::site::Site;
use super::{Block, Field, Group, Planner, Sender, Senders};
use crate::Experiment;
use crate::error::Result;
use std::collections::BTreeMap;
use vwafer_base::Channel;
use vwafer_neuron::NeuronId;

#[derive(Default)]
pub struct Directory {
    /// By name of a stimulus: the first train that no chip has taken by count.
    pub next_trains: BTreeMap<String, usize>,
    /// By station and output: a bit for each address that has a sender.
    pub addresses: Vec<[u64; Channel::COUNT]>,
    /// By their place in `layout.senders`, and by station; sorted out when first asked for.
    pub members: BTreeMap<usize, BTreeMap<usize, Vec<Option<Sender>>>>,
    /// Of the network's projections, if there is one.
    pub projection_names: Vec<String>,
}

impl Directory {
    pub fn new(experiment: &Experiment) -> Self {
        Self {
            projection_names: experiment.network.as_ref().map(projection_names).unwrap_or_default(),
            ..Self::default()
        }
    }
}

impl Planner<'_> {
    /// Returns their place in `layout.senders`.
    pub(super) fn new_senders(&mut self, at: &Field, name: &str, count: usize) -> Result<usize> {
        let name =
            at.dot("name").name(name, self.layout.senders.iter().map(|senders| &*senders.name))?;
        self.layout.senders.push(Senders { name, members: vec![None; count].into() });
        Ok(self.layout.senders.len() - 1)
    }

    /// Joins the entries of one name on different chips into groups. Group i is `layout.senders[i]`.
    pub(super) fn number_groups(&mut self, sites: &[Site], order: &[String]) -> Result<()> {
        let mut names: Vec<(Field, &str)> = Vec::new();
        for site in sites {
            for (index, (at, group)) in site.at.list("neurons", &site.chip.neurons).enumerate() {
                at.dot("name").name(
                    &group.name,
                    site.chip.neurons[..index].iter().map(|other| &*other.name),
                )?;
                if names.iter().all(|(_, name)| *name != group.name) {
                    names.push((at, &group.name));
                }
            }
            self.layout.chips[site.station].numbers = vec![0; site.config.neurons.len()];
        }
        names.sort_by_key(|(_, name)| rank(order, name));
        for (at, name) in names {
            let first = self.layout.homes.len();
            self.number_group(sites, name)?;
            self.new_senders(&at, name, self.layout.homes.len() - first)?;
            self.layout
                .groups
                .push(Group { name: name.to_owned(), neurons: first..self.layout.homes.len() });
        }
        Ok(())
    }

    fn number_group(&mut self, sites: &[Site], name: &str) -> Result<()> {
        let parts = || {
            sites.iter().filter_map(|site| {
                Some((site, site.chip.neurons.iter().position(|group| group.name == name)?))
            })
        };
        let (first, mut next) = (self.layout.homes.len(), 0);
        let mut homes = vec![None; parts().map(|(site, entry)| site.groups[entry].len()).sum()];
        for (site, entry) in parts() {
            let (at, neurons) =
                (site.at.dot("neurons").entry(entry).dot("members"), site.groups[entry].clone());
            let members = match &site.chip.neurons[entry].members {
                Some(select) => at.select(select, "member", homes.len())?,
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
                if homes[member].replace((site.station as u16, NeuronId(neuron as u16))).is_some() {
                    return Err(at.error(format!("member {member} of `{name}` is on two chips")));
                }
                self.layout.chips[site.station].numbers[neuron] = (first + member) as u32;
            }
        }
        self.layout.homes.extend(homes.into_iter().flatten());
        Ok(())
    }

    /// Adds the chip's blocks to those of the same names on other chips.
    pub(super) fn enter_blocks(&mut self) -> Result<()> {
        for (index, (name, part)) in std::mem::take(&mut self.site.blocks).into_iter().enumerate() {
            let (blocks, at) = (&mut self.layout.blocks, self.site.at.dot("synapses").entry(index));
            match blocks.iter_mut().find(|block| block.name == name) {
                Some(block) if block.resolution() != part.resolution => {
                    return Err(at.dot("combine").error(format!(
                        "`{name}` has weights of {} bits on another chip",
                        block.resolution().bits
                    )));
                }
                Some(block) => block.parts.push(part),
                None => {
                    let name =
                        at.dot("name").name(&name, blocks.iter().map(|block| &*block.name))?;
                    blocks.push(Block { name, parts: vec![part] });
                }
            }
        }
        Ok(())
    }
}
