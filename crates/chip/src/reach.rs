//! What a chip could do with a neuron and its synapses, found by asking its parameter fitter.

use crate::config::{NeuronPlan, Strength};
use crate::parameter_fitter::{Cause, ParameterFitter};
use crate::{HicannConfig, HicannSpec, Limits};
use vwafer_base::{Circuit, Column, Row};
use vwafer_neuron::NeuronParameters;
use vwafer_synapse::SynapseSetting;

/// What the chip makes of a neuron of one circuit. Conductances are in proportion to the
/// capacitance that a circuit stands for.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// The weakest and the strongest step that a row can have.
    pub steps_nS: [f64; 2],
    /// The most that the excitatory and the inhibitory input conduct.
    pub ceilings_nS: [Option<f64>; 2],
    /// How many of the neuron's parameters are clipped.
    pub clipped: usize,
}

impl HicannConfig {
    /// Only the analog settings of this configuration count.
    pub fn reach(&self, spec: &HicannSpec, limits: Limits, neuron: &NeuronParameters) -> Reach {
        let (mut config, row) = (self.clone(), Row::wrapping(0));
        let circuits = vec![Circuit::wrapping(0)];
        config.neurons = vec![NeuronPlan { whole: neuron.clone(), circuits, address: None }];
        config.row_mut(row).synapses = vec![SynapseSetting {
            column: Column::wrapping(0),
            decoder: 0,
            weight: 0.0,
            charges: [0.0; 2],
        }];
        let steps_nS = [1e-12, 1e12].map(|nS| {
            config.row_mut(row).strength = Some(Strength::Step { nS });
            config.realised_steps_nS(spec, limits)[row.index()]
        });
        let nominal =
            Limits { neuron_mismatch: false, uncalibrated: false, write_scatter: false, ..limits };
        let mut fitter =
            ParameterFitter { config: &config, spec, limits: nominal, adjustments: Vec::new() };
        let ceilings_nS = fitter.neurons()[0].circuits[0].inputs.map(|input| input.ceiling_nS);
        let clipped =
            fitter.adjustments.iter().filter(|change| change.cause == Cause::Clipped).count();
        Reach { steps_nS, ceilings_nS, clipped }
    }
}
