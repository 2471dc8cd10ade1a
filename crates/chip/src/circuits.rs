//! From wanted neurons to real circuits: floating gates, then mismatch.

use crate::config::{Capacitor, LeakSpeed, NeuronPlan};
use crate::parameter_fitter::{ParameterFitter, Part, Scale};
use rand::RngExt;
use rand_distr::StandardNormal;
use vwafer_base::{Circuit, Stream};
use vwafer_neuron::{Adex, CircuitParameters, NeuronId, NeuronParameters};

/// The floating gate sets this quotient of two fields.
const TAU_M: &str = "c_m_pF / g_leak_nS";

/// `V_reset` comes from one of four floating-gate blocks, by half and column parity.
fn reset_block(circuit: Circuit) -> usize {
    2 * circuit.half().index() + circuit.index() % 2
}

impl ParameterFitter<'_> {
    pub fn neurons(&mut self) -> Vec<NeuronParameters> {
        let config = self.config;
        let mut resets = [None; 4];
        let realise = |(id, plan): (u16, &NeuronPlan)| {
            let common_reset = &mut resets[reset_block(plan.circuits[0])];
            let mut neuron = self.program(Part::Neuron(NeuronId(id)), plan, common_reset);
            let whole = neuron.circuits[0];
            neuron.circuits =
                plan.circuits.iter().map(|&at| share_of(whole, at, plan.circuits.len())).collect();
            if self.limits.neuron_mismatch {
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

        let curve = match analog.leak {
            LeakSpeed::Fast => &spec.tau_m_fast_us,
            LeakSpeed::Normal => &spec.tau_m_normal_us,
            LeakSpeed::Slow => &spec.tau_m_slow_us,
        };
        let shrink = if analog.capacitor == Capacitor::Small {
            spec.small_capacitor_tau_factor
        } else {
            1.0
        };
        let asked_ms = whole.c_m_pF / whole.g_leak_nS;
        let mut tau_m_ms = asked_ms;
        set(TAU_M, &mut tau_m_ms, curve, Scale::by(time.factor / shrink));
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

    /// Each circuit has its own stream, so it is the same circuit whatever the chip is used for.
    fn add_mismatch(&self, neuron: &mut NeuronParameters) {
        let spread = &self.spec.circuit_mismatch;
        let draws = |name, number: usize| Draws {
            stream: self.config.mismatch_seed.named(name).numbered(number as u64).stream(),
            voltage_gain: self.config.analog.voltage_gain,
        };
        let firing = neuron.circuits[0].circuit;
        neuron.v_reset_mV += draws("reset", reset_block(firing)).shift(spread.v_reset_mV);
        let mut comparator = draws("comparator", firing.index());
        neuron.v_spike_mV += comparator.shift(spread.v_thresh_mV);
        neuron.t_ref_ms *= comparator.factor(spread.t_ref);
        for part in &mut neuron.circuits {
            let mut draw = draws("circuit", part.circuit.index());
            part.e_leak_mV += draw.shift(spread.e_leak_mV);
            part.g_leak_nS /= draw.factor(spread.tau_m);
            let spreads =
                [(spread.e_exc_mV, spread.tau_syn_exc), (spread.e_inh_mV, spread.tau_syn_inh)];
            for (input, (reversal, tau)) in part.inputs.iter_mut().zip(spreads) {
                input.e_rev_mV += draw.shift(reversal);
                input.tau_ms *= draw.factor(tau);
            }
            if let Some(adex) = &mut part.adex {
                adex.v_exp_mV += draw.shift(spread.v_thresh_mV);
                for value in
                    [&mut adex.delta_t_mV, &mut adex.a_nS, &mut adex.b_pA, &mut adex.tau_w_ms]
                {
                    *value *= draw.factor(spread.adex);
                }
            }
        }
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

struct Draws {
    stream: Stream,
    voltage_gain: f64,
}

impl Draws {
    /// In biological mV.
    fn shift(&mut self, hardware_sd_mV: f64) -> f64 {
        hardware_sd_mV / self.voltage_gain * self.stream.sample::<f64, _>(StandardNormal)
    }

    /// Log-normal with mean 1, so that a time constant stays positive.
    fn factor(&mut self, sd: f64) -> f64 {
        let variance = libm::log1p(sd * sd);
        libm::exp(variance.sqrt() * self.stream.sample::<f64, _>(StandardNormal) - variance / 2.0)
    }
}
