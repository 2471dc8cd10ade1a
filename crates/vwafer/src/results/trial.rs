//! One trial of an experiment that has an environment.

use super::{Group, Spike};
use crate::error::Result;
use std::sync::Arc;
use vwafer_base::BioTime;

/// A trial that has just ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// From 0.
    pub number: u64,
    /// When it began.
    pub start: BioTime,
    /// Of all neurons, in order of time.
    pub spikes: Vec<Spike>,
    pub(crate) groups: Arc<[Group]>,
}

impl Trial {
    /// For each neuron of a group, its spikes in ms from the trial's start.
    pub fn trains_ms(&self, group: &str) -> Result<Vec<Vec<f64>>> {
        let neurons = Group::find(&self.groups, group)?;
        let mut trains = vec![Vec::new(); neurons.len()];
        for spike in self.spikes.iter().filter(|spike| neurons.contains(&spike.neuron)) {
            trains[spike.neuron - neurons.start].push(spike.time.as_ms() - self.start.as_ms());
        }
        Ok(trains)
    }
}
