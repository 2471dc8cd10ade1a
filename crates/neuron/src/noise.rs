//! Membrane noise: a random current that is constant over each step. Both solvers draw the same.
//!
//! Each draw is even, not Gaussian. The membrane sums many of them, so its voltage is Gaussian
//! wherever the step is well below the membrane time constant.

use crate::{MembraneNoise, NeuronParameters};
use rand::Rng;
use serde::{Deserialize, Serialize};
use std::ops::{BitXor, Shl, Shr};

/// With these bits set, 23 random ones make a float from 1 to 2.
pub const BITS_OF_ONE: u32 = 1.0_f32.to_bits();

/// One step of Marsaglia's xorshift generator, on a number or a vector. It is cheap enough to run
/// in each lane in each step.
#[inline(always)]
pub fn xorshift<T>(state: T) -> T
where
    T: Copy + BitXor<Output = T> + Shl<u32, Output = T> + Shr<u32, Output = T>,
{
    let state = state ^ (state << 13);
    let state = state ^ (state >> 17);
    state ^ (state << 5)
}

/// The noise of one neuron.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct NoiseSource {
    /// Never 0, which the generator would not leave.
    pub state: u32,
    /// The current lies within plus and minus half of this.
    pub span_pA: f64,
}

impl NoiseSource {
    pub fn of(neuron: &NeuronParameters, step_ms: f64) -> Option<Self> {
        let MembraneNoise { sd_mV, seed } = neuron.analog.noise?;
        // A current I that is drawn anew in each step leaves the variance (I / g)² tanh(step / 2 tau).
        let kept = libm::tanh(step_ms * neuron.g_leak_nS() / neuron.c_m_pF() / 2.0);
        let span_pA = sd_mV * neuron.g_leak_nS() * (12.0 / kept).sqrt();
        Some(Self { state: seed.stream().next_u32().max(1), span_pA })
    }

    pub fn next_pA(&mut self) -> f64 {
        self.state = xorshift(self.state);
        f64::from(f32::from_bits(self.state >> 9 | BITS_OF_ONE) - 1.5) * self.span_pA
    }
}
