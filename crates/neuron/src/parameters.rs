//! What a neuron is made of, and what can be seen of it.

use serde::{Deserialize, Serialize};
use vwafer_base::{Circuit, Receptor, Seed};

/// A neuron's place in the list that the solver was built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct NeuronId(pub u16);

impl NeuronId {
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Joined circuits share one voltage. The first one supplies threshold, reset and refractory time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NeuronParameters {
    /// Either all have an [`Adex`] part or none has.
    pub circuits: Vec<CircuitParameters>,
    pub v_spike_mV: f64,
    pub v_reset_mV: f64,
    pub t_ref_ms: f64,
    pub i_offset_pA: f64,
    pub v_start_mV: f64,
    #[serde(default)]
    pub analog: AnalogEffects,
}

/// How a real membrane departs from the textbook's. The default is not at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AnalogEffects {
    /// With a range R, the leak's current is `g_leak R tanh((v_rest - V) / R)`. The leaks of joined
    /// circuits count as one.
    pub leak_range_mV: Option<f64>,
    pub noise: Option<MembraneNoise>,
}

/// A white noise current.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MembraneNoise {
    /// The standard deviation that it gives the membrane at rest.
    pub sd_mV: f64,
    pub seed: Seed,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CircuitParameters {
    pub circuit: Circuit,
    pub c_m_pF: f64,
    pub g_leak_nS: f64,
    pub e_leak_mV: f64,
    /// Excitatory, then inhibitory.
    pub inputs: [Synaptic; 2],
    pub adex: Option<Adex>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Synaptic {
    pub e_rev_mV: f64,
    pub tau_ms: f64,
    /// Events still sum up and decay behind a ceiling, but a sum x conducts `ceiling tanh(x / ceiling)`.
    #[serde(default)]
    pub ceiling_nS: Option<f64>,
}

impl Synaptic {
    /// An input without a ceiling.
    pub fn new(e_rev_mV: f64, tau_ms: f64) -> Self {
        Self { e_rev_mV, tau_ms, ceiling_nS: None }
    }
}

/// `value`, or its image under a tanh that starts with slope 1 and ends at `bound`.
pub(crate) fn bounded(value: f64, bound: Option<f64>) -> f64 {
    bound.map_or(value, |bound| bound * libm::tanh(value / bound))
}

/// The exponential term and the adaptation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Adex {
    pub v_exp_mV: f64,
    pub delta_t_mV: f64,
    pub a_nS: f64,
    pub b_pA: f64,
    pub tau_w_ms: f64,
}

impl NeuronParameters {
    pub fn c_m_pF(&self) -> f64 {
        self.circuits.iter().map(|circuit| circuit.c_m_pF).sum()
    }

    pub fn g_leak_nS(&self) -> f64 {
        self.circuits.iter().map(|circuit| circuit.g_leak_nS).sum()
    }

    /// Makes the first circuit stand for all, if they are equal and their inputs are linear. The
    /// equations stay the same, and a step costs less. Returns whether it did.
    pub fn merge_equal_circuits(&mut self) -> bool {
        let first = self.circuits[0];
        let is_equal = |other: &CircuitParameters| {
            CircuitParameters { circuit: first.circuit, ..*other } == first
        };
        let is_linear = first.inputs.iter().all(|input| input.ceiling_nS.is_none());
        if !is_linear || !self.circuits.iter().all(is_equal) {
            return false;
        }
        let count = self.circuits.len() as f64;
        self.circuits = vec![CircuitParameters {
            c_m_pF: count * first.c_m_pF,
            g_leak_nS: count * first.g_leak_nS,
            adex: first.adex.map(|adex| Adex {
                a_nS: count * adex.a_nS,
                b_pA: count * adex.b_pA,
                ..adex
            }),
            ..first
        }];
        true
    }

    /// The voltage at which the leaks of the circuits cancel.
    pub fn v_rest_mV(&self) -> f64 {
        let pull: f64 = self.circuits.iter().map(|c| c.g_leak_nS * c.e_leak_mV).sum();
        pull / self.g_leak_nS()
    }
}

/// A state variable of a neuron that can be set from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StateVariable {
    Voltage,
    Adaptation,
    Conductance(Receptor),
}

/// Conductances and adaptation are summed over the circuits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NeuronState {
    pub v_mV: f64,
    pub w_pA: f64,
    /// Excitatory, then inhibitory, as they act on the membrane.
    pub g_nS: [f64; 2],
    pub refractory: bool,
}
