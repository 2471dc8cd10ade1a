//! The noise of the amplifier and the converter through which a membrane is recorded.

use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};
use vwafer_base::{Seed, Time};
use vwafer_neuron::NeuronId;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TraceNoise {
    /// Of one sample, in biological units.
    pub sd_mV: f64,
    pub seed: Seed,
}

impl TraceNoise {
    /// The error of a sample. It has no state, so a sample does not depend on which others are taken.
    pub fn at_mV(&self, time: Time, neuron: NeuronId) -> f64 {
        let mut stream = self.seed.numbered(time.ticks()).numbered(neuron.0.into()).stream();
        self.sd_mV * stream.sample::<f64, _>(StandardNormal)
    }
}
