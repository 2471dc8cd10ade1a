//! Neurons as the vector kernel sees them: one lane per neuron, one layer per joined circuit.
//!
//! Values are scaled so that a step needs no constants. Voltages count from the neuron's resting
//! potential, where 32 bits are finest. A conductance is its mean over the step times `step / C`,
//! and a current is the voltage that it adds in one step.

use serde::{Deserialize, Serialize};
use vwafer_base::lanes::{LANES, Lanes};

/// What the circuits of 16 neurons share.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Membranes {
    pub voltage: Lanes,
    /// 1, or 0 while the voltage is held.
    pub gate: Lanes,
    /// Infinite while the voltage is held.
    pub threshold: Lanes,
    pub current: Lanes,
    /// Carries the AdEx currents from the first pass of a step to the second.
    #[serde(skip)]
    pub scratch: Lanes,
}

/// The state of one circuit each of 16 neurons.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Layer {
    pub conductances: [Lanes; 2],
    pub adaptation: Lanes,
}

/// Their parameters. A LIF step never touches those after `reversals`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Coefficients<T = Lanes> {
    /// That of the whole neuron, in its first layer.
    pub leak: T,
    pub decays: [T; 2],
    pub reversals: [T; 2],
    /// The share lost in a step, negated. As a factor near 1 it would round to another time constant.
    pub adaptation_rate: T,
    pub adaptation_gain: T,
    /// The exponential current is `2^(exp_slope * voltage + exp_offset)`.
    pub exp_slope: T,
    pub exp_offset: T,
}

/// Neurons of one model and one number of circuits, in blocks of 16.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bank {
    pub adex: bool,
    pub depth: usize,
    pub neurons: usize,
    /// One for each block.
    pub membranes: Vec<Membranes>,
    /// `depth` for each block.
    pub layers: Vec<Layer>,
    /// `depth` for each block, or for all if they are alike. Sharing them keeps a full chip in the
    /// first-level cache.
    pub coefficients: Vec<Coefficients>,
}

impl Bank {
    pub fn new(adex: bool, depth: usize) -> Self {
        Self { adex, depth, neurons: 0, membranes: vec![], layers: vec![], coefficients: vec![] }
    }

    /// Returns its place. Until they are shared, each layer has the coefficients of its own number.
    pub fn add_neuron(&mut self) -> usize {
        if self.neurons.is_multiple_of(LANES) {
            let (zero, threshold) = (Lanes::ZERO, Lanes::splat(f32::INFINITY));
            self.membranes.push(Membranes {
                voltage: zero,
                gate: zero,
                threshold,
                current: zero,
                scratch: zero,
            });
            self.layers.resize(self.layers.len() + self.depth, Layer::default());
            self.coefficients.resize(self.layers.len(), Coefficients::default());
        }
        self.neurons += 1;
        self.neurons - 1
    }

    pub fn share_coefficients(&mut self) {
        if self.coefficients.chunks(self.depth).all(|own| *own == self.coefficients[..self.depth]) {
            self.coefficients = self.coefficients[..self.depth].to_vec();
        }
    }
}
