//! One trial of an experiment that has an environment.

use super::{Group, Spike};
use crate::error::Result;
use std::sync::Arc;
use vwafer_base::BioTime;

/// A trial that has just ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// The number of the trial, counted from 0.
    pub number: u64,
    /// The time at which the trial began.
    pub start: BioTime,
    /// The spikes of all neurons during the trial, in order of time.
    pub spikes: Vec<Spike>,
    pub(crate) groups: Arc<[Group]>,
}

impl Trial {
    /// The spike times of each neuron of a group, in ms from the trial's start. Fails if there is
    /// no such group.
    pub fn trains_ms(&self, group: &str) -> Result<Vec<Vec<f64>>> {
        let neurons = Group::find(&self.groups, group)?;
        let mut trains = vec![Vec::new(); neurons.len()];
        for spike in self.spikes.iter().filter(|spike| neurons.contains(&spike.neuron)) {
            trains[spike.neuron - neurons.start].push(spike.time.as_ms() - self.start.as_ms());
        }
        Ok(trains)
    }
}
