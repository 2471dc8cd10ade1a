//! From wanted neurons to real circuits: floating gates, then amplifiers and mismatch.

mod draws;
mod mismatch;
mod write_scatter;

use crate::TraceNoise;
use crate::config::{Capacitor, LeakSpeed, NeuronPlan};
use crate::curve::Curve;
use crate::parameter_fitter::{ParameterFitter, Part, Scale};
use std::borrow::Cow;
use vwafer_base::Circuit;
use vwafer_neuron::{Adex, CircuitParameters, MembraneNoise, NeuronId, NeuronParameters};

/// The floating gate sets this quotient of two fields.
const TAU_M: &str = "c_m_pF / g_leak_nS";

/// `V_reset` comes from one of four floating-gate blocks, by half and column parity.
fn reset_block(circuit: Circuit) -> usize {
    2 * circuit.half().index() + circuit.index() % 2
}

impl<'a> ParameterFitter<'a> {
    pub fn neurons(&mut self) -> Vec<NeuronParameters> {
        let config = self.config;
        let mut resets = [None; 4];
        let realise = |(id, plan): (u16, &NeuronPlan)| {
            let common_reset = &mut resets[reset_block(plan.circuits[0])];
            let mut neuron = self.program(Part::Neuron(NeuronId(id)), plan, common_reset);
            let whole = neuron.circuits[0];
            neuron.circuits =
                plan.circuits.iter().map(|&at| share_of(whole, at, plan.circuits.len())).collect();
            if self.limits.write_scatter {
                self.add_write_scatter(&mut neuron);
            }
            self.add_amplifier_effects(&mut neuron);
            if self.limits.neuron_mismatch || self.limits.uncalibrated {
                self.add_mismatch(&mut neuron);
            }
            neuron
        };
        (0..).zip(&config.neurons).map(realise).collect()
    }

    fn program(
        &mut self,
        part: Part,
        plan: &NeuronPlan,
        common_reset: &mut Option<f64>,
    ) -> NeuronParameters {
        let (spec, analog) = (&self.spec.circuits, &self.config.analog);
        let (voltage, time) = (self.voltage(), self.time());
        let (leak_curve, leak_scale) = self.leak_curve();
        let mut neuron = plan.whole.clone();
        neuron.v_reset_mV = self.share(part, "v_reset_mV", neuron.v_reset_mV, common_reset);
        let whole = &mut neuron.circuits[0];
        let (conductance, current) = (self.conductance(whole.c_m_pF), self.current(whole.c_m_pF));
        let mut set = |parameter, value: &mut f64, curve, scale| {
            *value = self.set(part, parameter, *value, curve, scale);
        };

        let spike = if whole.adex.is_some() { "adex.v_peak_mV" } else { "v_thresh_mV" };
        set(spike, &mut neuron.v_spike_mV, &spec.voltage_V, voltage);
        set("v_reset_mV", &mut neuron.v_reset_mV, &spec.voltage_V, voltage);
        set("t_ref_ms", &mut neuron.t_ref_ms, &spec.t_ref_us, time);
        set("e_leak_mV", &mut whole.e_leak_mV, &spec.voltage_V, voltage);

        let asked_ms = whole.c_m_pF / whole.g_leak_nS;
        let mut tau_m_ms = asked_ms;
        set(TAU_M, &mut tau_m_ms, &leak_curve, leak_scale);
        whole.g_leak_nS *= asked_ms / tau_m_ms;

        let names = [("e_exc_mV", "tau_syn_exc_ms"), ("e_inh_mV", "tau_syn_inh_ms")];
        for (input, (reversal, tau)) in whole.inputs.iter_mut().zip(names) {
            set(reversal, &mut input.e_rev_mV, &spec.voltage_V, voltage);
            set(tau, &mut input.tau_ms, &spec.tau_syn_us, time);
        }
        if let Some(adex) = &mut whole.adex {
            set("v_thresh_mV", &mut adex.v_exp_mV, &spec.voltage_V, voltage);
            set(
                "adex.delta_t_mV",
                &mut adex.delta_t_mV,
                &spec.delta_t_mV,
                Scale::by(analog.voltage_gain),
            );
            set("adex.a_nS", &mut adex.a_nS, &spec.a_nS, conductance);
            set("adex.b_pA", &mut adex.b_pA, &spec.b_nA, current);
            set("adex.tau_w_ms", &mut adex.tau_w_ms, &spec.tau_w_us, time);
        }
        neuron
    }

    /// The curve of the membrane time constant, which is given for the big capacitor, and its scale.
    fn leak_curve(&self) -> (Cow<'a, Curve>, Scale) {
        let (spec, analog) = (&self.spec.circuits, &self.config.analog);
        let shrink = match analog.capacitor {
            Capacitor::Big => 1.0,
            Capacitor::Small => spec.small_capacitor_tau_factor,
        };
        let curve = match (analog.leak, analog.capacitor) {
            (LeakSpeed::Fast, _) => Cow::Borrowed(&spec.tau_m_fast_us),
            (LeakSpeed::Normal, _) => Cow::Borrowed(&spec.tau_m_normal_us),
            (LeakSpeed::Slow, Capacitor::Big) => Cow::Borrowed(&spec.tau_m_slow_us),
            (LeakSpeed::Slow, Capacitor::Small) => {
                let (code, longest_us) = spec.tau_m_slow_small_end_us;
                Cow::Owned(spec.tau_m_slow_us.starting_at((code, longest_us / shrink)))
            }
        };
        (curve, Scale::by(self.time().factor / shrink))
    }

    /// The bounds of the leak and of the inputs, and the membrane's noise.
    fn add_amplifier_effects(&self, neuron: &mut NeuronParameters) {
        let (spec, gain) = (self.spec, self.config.analog.voltage_gain);
        if self.limits.leak_saturation {
            neuron.analog.leak_range_mV = Some(spec.amplifiers.leak_range_mV / gain);
        }
        if self.limits.membrane_noise {
            let firing = neuron.circuits[0].circuit;
            neuron.analog.noise = Some(MembraneNoise {
                // Joined circuits average their noise.
                sd_mV: spec.noise.membrane_mV / gain / (neuron.circuits.len() as f64).sqrt(),
                seed: self.config.noise_seed.named("membrane").numbered(firing.index() as u64),
            });
        }
        if self.limits.input_saturation {
            let ceilings_nS = spec.amplifiers.input_ceilings_nS(self.config.revision);
            for part in &mut neuron.circuits {
                let scale = self.conductance(part.c_m_pF);
                for (input, hardware_nS) in part.inputs.iter_mut().zip(ceilings_nS) {
                    input.ceiling_nS = Some(scale.biological(hardware_nS));
                }
            }
        }
    }

    pub fn trace_noise(&self) -> Option<TraceNoise> {
        self.limits.trace_noise.then(|| TraceNoise {
            sd_mV: self.spec.noise.trace_mV / self.config.analog.voltage_gain,
            seed: self.config.noise_seed.named("traces"),
        })
    }
}

fn share_of(whole: CircuitParameters, circuit: Circuit, circuits: usize) -> CircuitParameters {
    let share = |value: f64| value / circuits as f64;
    CircuitParameters {
        circuit,
        c_m_pF: share(whole.c_m_pF),
        g_leak_nS: share(whole.g_leak_nS),
        adex: whole.adex.map(|adex| Adex {
            a_nS: share(adex.a_nS),
            b_pA: share(adex.b_pA),
            ..adex
        }),
        ..whole
    }
}
