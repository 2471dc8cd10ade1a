//! Neurons as the vector kernel sees them: one lane per neuron, one layer per joined circuit.
//!
//! Values are scaled so that a step needs no constants. Voltages count from the neuron's resting
//! potential, where 32 bits are finest. A conductance is its mean over the step times `step / C`,
//! and a current is the voltage that it adds in one step.

use crate::NeuronParameters;
use crate::kernel::inverse_knee;
use crate::noise::NoiseSource;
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

/// The noise of 16 neurons, as in [`NoiseSource`](crate::noise::NoiseSource).
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct NoiseLanes {
    pub span: Lanes,
    pub states: [u32; LANES],
}

/// What one circuit each of 16 slow neurons has beside its [`Layer`].
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SlowLayer {
    /// The share of each conductance that is lost in a step, negated.
    pub conductance_rates: [Lanes; 2],
    /// These stand in for those of the [`Coefficients`], which are zero.
    pub adaptation_rate: Lanes,
    pub adaptation_gain: Lanes,
    pub conductance_carries: [Lanes; 2],
    pub adaptation_carry: Lanes,
}

/// The further state of a bank whose values change by only a few of their 32 bits in a step. Each
/// value has a carry, which keeps what rounding has dropped until the next step.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SlowLanes {
    /// One for each block.
    pub voltage_carries: Vec<Lanes>,
    /// `depth` for each block.
    pub layers: Vec<SlowLayer>,
}

/// The analog effects of a bank. A list ends after the last block that has its effect, and a lane
/// without the effect holds zero.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct AnalogLanes {
    /// One for each block.
    pub inverse_leak_ranges: Vec<Lanes>,
    /// `depth` for each block.
    pub inverse_ceilings: Vec<[Lanes; 2]>,
    /// One for each block.
    pub noise: Vec<NoiseLanes>,
    /// The highest sum behind an input so far, times its inverse ceiling, over all blocks.
    pub highest_sums: Lanes,
}

impl AnalogLanes {
    pub fn is_empty(&self) -> bool {
        self.inverse_leak_ranges.is_empty()
            && self.inverse_ceilings.is_empty()
            && self.noise.is_empty()
    }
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
    #[serde(default)]
    pub analog: AnalogLanes,
    #[serde(default)]
    pub slow: Option<SlowLanes>,
    /// For each layer and receptor: the factors from nS to a conductance.
    #[serde(skip)]
    pub input_scales: Vec<[Lanes; 2]>,
}

impl Bank {
    pub fn new(adex: bool, depth: usize, is_slow: bool) -> Self {
        Self {
            adex,
            depth,
            neurons: 0,
            membranes: Vec::new(),
            layers: Vec::new(),
            coefficients: Vec::new(),
            analog: AnalogLanes::default(),
            slow: is_slow.then(SlowLanes::default),
            input_scales: Vec::new(),
        }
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
            if let Some(slow) = &mut self.slow {
                slow.voltage_carries.push(zero);
                slow.layers.resize(self.layers.len(), SlowLayer::default());
            }
        }
        self.neurons += 1;
        self.neurons - 1
    }

    /// Gives the latest neuron its analog effects.
    pub fn add_analog_effects(&mut self, neuron: &NeuronParameters, step_ms: f64) {
        let (block, lane) = ((self.neurons - 1) / LANES, (self.neurons - 1) % LANES);
        let mV_per_pA = step_ms / neuron.c_m_pF();
        let analog = &mut self.analog;
        if let Some(range_mV) = neuron.analog.leak_range_mV {
            analog.inverse_leak_ranges.resize(block + 1, Lanes::ZERO);
            analog.inverse_leak_ranges[block][lane] = inverse_knee(range_mV);
        }
        if let Some(source) = NoiseSource::of(neuron, step_ms) {
            analog.noise.resize(block + 1, NoiseLanes::default());
            analog.noise[block].span[lane] = (source.span_pA * mV_per_pA) as f32;
            analog.noise[block].states[lane] = source.state;
        }
        for (part, layer) in neuron.circuits.iter().zip(block * self.depth..) {
            for (receptor, input) in part.inputs.iter().enumerate() {
                if let Some(ceiling_nS) = input.ceiling_nS {
                    analog.inverse_ceilings.resize(self.layers.len(), [Lanes::ZERO; 2]);
                    analog.inverse_ceilings[layer][receptor][lane] =
                        inverse_knee(ceiling_nS * mV_per_pA);
                }
            }
        }
    }

    pub fn share_coefficients(&mut self) {
        if self.coefficients.chunks(self.depth).all(|own| *own == self.coefficients[..self.depth]) {
            self.coefficients = self.coefficients[..self.depth].to_vec();
        }
    }
}
