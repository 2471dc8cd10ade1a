//! Spikes and rewards, as a recording goes by.

use crate::environment::REWARD_LOG;
use crate::{BioTime, Recording};
use std::ops::Range;

/// The spikes of some neurons, and the reward of each trial, after a time.
pub struct Tally {
    from_s: f64,
    neurons: Range<usize>,
    spikes: Vec<f64>,
    pub rewards: Vec<f64>,
}

impl Tally {
    pub fn new(neurons: Range<usize>, from_s: f64) -> Self {
        Self { from_s, spikes: vec![0.0; neurons.len()], neurons, rewards: Vec::new() }
    }

    pub fn add(&mut self, recording: &Recording) {
        let from_ms = self.from_s * 1e3;
        let late = recording.spikes.iter().filter(|spike| spike.time.as_ms() > from_ms);
        for spike in late.filter(|spike| self.neurons.contains(&spike.neuron)) {
            self.spikes[spike.neuron - self.neurons.start] += 1.0;
        }
        let log = recording.traces.iter().filter(|trace| trace.name() == REWARD_LOG);
        self.rewards.extend(
            log.flat_map(|trace| trace.rows()).filter(|row| row[0] > from_ms).map(|row| row[1]),
        );
    }

    /// By neuron; none while the counting has not begun.
    pub fn rates_hz(&self, now: BioTime) -> Vec<f64> {
        let seconds = now.as_s() - self.from_s;
        self.spikes.iter().filter(|_| seconds > 0.0).map(|spikes| spikes / seconds).collect()
    }
}
