//! What a neuron does with the voltages and currents that the host writes for it.

use super::{Analog, EXCITATORY_CELL, INHIBITORY_CELL, LEAK_CELL, RESET_CELL, THRESHOLD_CELL};
use crate::Part;
use crate::spikey::SomaPlan;
use crate::spikey::chip_variation::ChipVariation;
use vwafer_base::{Circuit, Receptor, Soma};
use vwafer_neuron::{MembraneNoise, NeuronId, NeuronParameters};

/// The rows shape the conductances, so the neurons' own do not decay.
const HELD_MS: f64 = 1e12;

impl Analog<'_> {
    pub fn neuron(&mut self, id: NeuronId, plan: &SomaPlan) -> NeuronParameters {
        let ChipVariation { config, spec, limits } = self.variation;
        let (part, soma, mut neuron) = (Part::Neuron(id), plan.place, plan.wanted.clone());
        let (spread, mut draws) = (
            &spec.neurons.mismatch,
            self.variation.draws(limits.neuron_mismatch, "soma", soma.index()),
        );
        let circuit = &mut neuron.circuits[0];
        let starts_at_rest = neuron.v_start_mV == circuit.e_leak_mV;
        circuit.circuit = Circuit::wrapping(soma.address());
        if !config.has_textbook_synapses {
            circuit.inputs.iter_mut().for_each(|input| input.tau_ms = HELD_MS);
        }
        let [excitatory, inhibitory] = &mut circuit.inputs;
        for (parameter, cell, mV) in [
            ("e_inh_mV", INHIBITORY_CELL, &mut inhibitory.e_rev_mV),
            ("e_leak_mV", LEAK_CELL, &mut circuit.e_leak_mV),
            ("v_reset_mV", RESET_CELL, &mut neuron.v_reset_mV),
            ("e_exc_mV", EXCITATORY_CELL, &mut excitatory.e_rev_mV),
            ("v_thresh_mV", THRESHOLD_CELL, &mut neuron.v_spike_mV),
        ] {
            *mV = self.voltage(part, soma, parameter, cell, *mV);
        }
        neuron.v_spike_mV +=
            spread.v_thresh_mV * draws.next() * self.variation.tail("threshold", soma);
        neuron.v_reset_mV += spread.v_reset_mV * draws.next();
        if config.has_unequal_halves {
            neuron.v_spike_mV += (soma.block() as f64 - 0.5) * spec.malfunctions.threshold_gap_mV;
        }
        if soma.block() == 0 && !spec.left_block_works {
            neuron.v_spike_mV = f64::INFINITY;
        }
        if starts_at_rest {
            neuron.v_start_mV = circuit.e_leak_mV;
        }
        let tau_m_ms = self.tau_m_ms(part, plan, draws.factor(spread.calibrated_tau_m));
        circuit.g_leak_nS = circuit.c_m_pF / tau_m_ms;
        neuron.t_ref_ms = self.t_ref_ms(part, plan);
        self.add_circuit_effects(&mut neuron, soma, tau_m_ms);
        neuron
    }

    /// `tau_m_ms` is what the makers' exponential fit to a freely firing neuron would find.
    fn add_circuit_effects(&self, neuron: &mut NeuronParameters, soma: Soma, tau_m_ms: f64) {
        let ChipVariation { config, spec, limits } = self.variation;
        let own = &mut neuron.circuits[0];
        if let Some(circuit) = self.variation.circuit(limits.leak_saturation) {
            // That fit sees mostly the largest current. More bias also widens the linear range.
            let leak = &circuit.leak;
            let widening = libm::pow(leak.at_tau_m_ms / tau_m_ms, leak.range_exponent);
            own.g_leak_nS *= leak.gain / widening;
            neuron.analog.leak_range_mV = Some(leak.range_mV * widening);
        }
        if let Some(circuit) = self.variation.circuit(limits.input_saturation) {
            let ceiling_mV = spec.voltages.biological_mV(circuit.inputs.ceiling_V);
            own.inputs[0].e_rev_mV = own.inputs[0].e_rev_mV.min(ceiling_mV);
            let ceiling_nS = circuit.inputs.ceiling_nS * own.c_m_pF / spec.neurons.c_m_pF;
            for (input, receptor) in own.inputs.iter_mut().zip(Receptor::BOTH) {
                input.ceiling_nS = Some(ceiling_nS * spec.drivers.gain(receptor));
            }
        }
        if let Some(circuit) = self.variation.circuit(limits.membrane_noise) {
            let seed = config.noise_seed.named("membrane").numbered(soma.index() as u64);
            neuron.analog.noise = Some(MembraneNoise { sd_mV: circuit.noise_mV, seed });
        }
    }

    fn tau_m_ms(&mut self, part: Part, plan: &SomaPlan, calibration_error: f64) -> f64 {
        let (leak, wanted_ms) =
            (self.variation.leak(plan.place), plan.wanted.c_m_pF() / plan.wanted.g_leak_nS());
        if let Some(uA) = plan.ileak_uA {
            return leak.tau_ms(self.given(part, "ileak_uA", uA));
        }
        if self.variation.lacks_leak_calibration(plan.place) {
            let spec = &self.variation.spec.neurons;
            return leak.tau_ms(self.current(spec.leak_uA_per_nS * spec.c_m_pF / wanted_ms).0);
        }
        let (uA, cause) = self.current(leak.current_uA(wanted_ms));
        calibration_error * self.note(part, "c_m_pF / g_leak_nS", cause, wanted_ms, leak.tau_ms(uA))
    }

    fn t_ref_ms(&mut self, part: Part, plan: &SomaPlan) -> f64 {
        let (curve, wanted_ms) = (self.variation.refractory(plan.place), plan.wanted.t_ref_ms);
        let circuit = self.variation.circuit(self.variation.limits.refractory_curve);
        let knee_uA = circuit.map_or(0.0, |circuit| circuit.t_ref_knee_uA);
        let at = |uA: f64| curve.time_ms(uA, knee_uA);
        if let Some(uA) = plan.icb_uA {
            return at(self.given(part, "icb_uA", uA));
        }
        let wanted_uA = curve.current_uA(wanted_ms, knee_uA);
        let (uA, cause) = self.current(wanted_uA);
        let is_unlimited = wanted_uA < 0.0 && !self.variation.limits.parameter_range;
        if is_unlimited { wanted_ms } else { self.note(part, "t_ref_ms", cause, wanted_ms, at(uA)) }
    }
}
