//! The parameters of each neuron of a group.

use super::Notes;
use super::values::Owner;
use crate::config::{CURRENT_PA, Neurons};
use vwafer_base::Circuit;
use vwafer_input::{Bounds, FieldPath, Result};
use vwafer_neuron::{Adex, AnalogEffects, CircuitParameters, NeuronParameters, Synaptic};

/// What the parameter in this field may be.
pub fn bounds_of(field: &str) -> Bounds {
    match field {
        "t_ref_ms" => Bounds::between(0.0, 1e6),
        "i_offset_pA" => CURRENT_PA,
        // A threshold out of all reach is the usual way to watch a free membrane.
        "v_thresh_mV" | "adex.v_peak_mV" => Bounds::between(-1000.0, 1e15),
        "adex.a_nS" | "adex.b_pA" => Bounds::between(-1e6, 1e6),
        _ if field.ends_with("_mV") && field != "adex.delta_t_mV" => {
            Bounds::between(-1000.0, 1000.0)
        }
        _ => Bounds::between(1e-3, 1e6),
    }
}

fn warn_of_units(
    notes: &mut Notes,
    at: &FieldPath,
    e_leak_mV: &[f64],
    v_spike_mV: &[f64],
    tau_syn_ms: &[Vec<f64>; 2],
) {
    // Below a threshold that is plainly in mV, a rest near zero is only a convention.
    if e_leak_mV
        .iter()
        .zip(v_spike_mV)
        .any(|(mV, &spike_mV)| (-0.2..0.0).contains(mV) && spike_mV < 1.0)
    {
        notes.warn(&at.dot("e_leak_mV"), "this looks like volts, but is in mV");
    }
    for (field, taus) in ["tau_syn_exc_ms", "tau_syn_inh_ms"].into_iter().zip(tau_syn_ms) {
        if taus.iter().any(|&ms| ms < 0.1) {
            notes.warn(&at.dot(field), "this looks like seconds, but is in ms");
        }
    }
}

/// Checks or draws the values of `count` neurons, each as a whole.
pub fn parameters(
    owner: &Owner,
    group: &Neurons,
    count: usize,
    notes: &mut Notes,
) -> Result<Vec<NeuronParameters>> {
    macro_rules! read {
        ($field:ident) => { read!($field in group, "") };
        ($field:ident in $part:ident, $prefix:literal) => {{
            let field = concat!($prefix, stringify!($field));
            owner.list(notes, field, &$part.$field, count, bounds_of(field))?
        }};
    }
    let (c_m, g_leak) = (read!(c_m_pF), read!(g_leak_nS));
    let (e_leak, v_thresh) = (read!(e_leak_mV), read!(v_thresh_mV));
    let (v_reset, t_ref) = (read!(v_reset_mV), read!(t_ref_ms));
    let reversal = [read!(e_exc_mV), read!(e_inh_mV)];
    let tau_syn = [read!(tau_syn_exc_ms), read!(tau_syn_inh_ms)];
    let i_offset = read!(i_offset_pA);
    let v_start = match &group.v_start_mV {
        Some(values) => owner.list(notes, "v_start_mV", values, count, bounds_of("v_start_mV"))?,
        None => e_leak.clone(),
    };
    let (v_spike, adex) = match &group.adex {
        None => (v_thresh, vec![None; count]),
        Some(adex) => {
            let (a, b) = (read!(a_nS in adex, "adex."), read!(b_pA in adex, "adex."));
            let delta_t = read!(delta_t_mV in adex, "adex.");
            let tau_w = read!(tau_w_ms in adex, "adex.");
            let each = |i: usize| {
                Some(Adex {
                    v_exp_mV: v_thresh[i],
                    delta_t_mV: delta_t[i],
                    a_nS: a[i],
                    b_pA: b[i],
                    tau_w_ms: tau_w[i],
                })
            };
            (read!(v_peak_mV in adex, "adex."), (0..count).map(each).collect())
        }
    };
    if let Some(i) = (0..count).find(|&i| v_reset[i] >= v_spike[i]) {
        let message = format!(
            "neuron {i} would reset to {} mV, which is not below the {} mV at which it fires",
            v_reset[i], v_spike[i]
        );
        return Err(owner.at.dot("v_reset_mV").error(message));
    }
    warn_of_units(notes, &owner.at, &e_leak, &v_spike, &tau_syn);
    let neuron = |i: usize| NeuronParameters {
        circuits: vec![CircuitParameters {
            circuit: Circuit::wrapping(0),
            c_m_pF: c_m[i],
            g_leak_nS: g_leak[i],
            e_leak_mV: e_leak[i],
            inputs: [0, 1].map(|input| Synaptic::new(reversal[input][i], tau_syn[input][i])),
            adex: adex[i],
        }],
        v_spike_mV: v_spike[i],
        v_reset_mV: v_reset[i],
        t_ref_ms: t_ref[i],
        i_offset_pA: i_offset[i],
        v_start_mV: v_start[i],
        analog: AnalogEffects::default(),
    };
    Ok((0..count).map(neuron).collect())
}
