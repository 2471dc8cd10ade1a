//! Advice on a field that PyNN, NEST or Brian2 has, and vwafer has under another name or not at all.

use super::{Hardware, Preset};
use vwafer_input::UnknownField;
use vwafer_input::unit::Unit;

/// Our field, and for each simulator its names for that and their unit. Brian2's are those of its
/// examples. Its numbers carry their own unit, so a bare one is not converted.
const SAME: [(&str, Names, Names, &[&str]); 25] = [
    ("c_m_pF", (&["cm"], "nF"), (&["C_m"], "pF"), &["C", "Cm"]),
    ("g_leak_nS", (&["g_leak"], "uS"), (&["g_L"], "nS"), &["gL", "gl", "g_l"]),
    ("e_leak_mV", (&["v_rest"], "mV"), (&["E_L"], "mV"), &["EL", "El", "E_l", "V_rest", "Vrest"]),
    (
        "v_thresh_mV",
        (&["v_thresh"], "mV"),
        (&["V_th"], "mV"),
        &["VT", "Vt", "vt", "v_th", "threshold"],
    ),
    ("v_reset_mV", (&["v_reset"], "mV"), (&["V_reset"], "mV"), &["Vr", "vr", "reset"]),
    ("t_ref_ms", (&["tau_refrac"], "ms"), NONE, &["refractory", "tau_ref"]),
    ("e_exc_mV", (&["e_rev_E"], "mV"), (&["E_ex"], "mV"), &["Ee", "E_e"]),
    ("e_inh_mV", (&["e_rev_I"], "mV"), (&["E_in"], "mV"), &["Ei", "E_i"]),
    ("tau_syn_exc_ms", (&["tau_syn_E"], "ms"), (&["tau_syn_ex"], "ms"), &["taue", "tau_e"]),
    ("tau_syn_inh_ms", (&["tau_syn_I"], "ms"), (&["tau_syn_in"], "ms"), &["taui", "tau_i"]),
    ("i_offset_pA", (&["i_offset"], "nA"), (&["I_e"], "pA"), &["I", "I_ext"]),
    ("v_start_mV", (&["v", "v_init"], "mV"), (&["V_m"], "mV"), &[]),
    ("delta_t_mV", (&["delta_T"], "mV"), (&["Delta_T"], "mV"), &["DeltaT"]),
    ("v_peak_mV", (&["v_spike"], "mV"), (&["V_peak"], "mV"), &["Vcut"]),
    ("a_nS", (&["a"], "nS"), (&["a"], "nS"), &[]),
    ("b_pA", (&["b"], "nA"), (&["b"], "pA"), &[]),
    ("tau_w_ms", (&["tau_w"], "ms"), NONE, &["tauw"]),
    ("weight_nS", (&["weight"], "uS"), (&["weight"], "nS"), &["w"]),
    ("tau_causal_ms", (&["tau_plus"], "ms"), NONE, &["taupre"]),
    ("tau_acausal_ms", (&["tau_minus"], "ms"), NONE, &["taupost"]),
    ("tau_rec_ms", (&["tau_rec", "tau_facil"], "ms"), (&["tau_fac"], "ms"), &[]),
    ("utilisation", (&["U"], ""), NONE, &[]),
    (
        "values_pA",
        (&["amplitude", "amplitudes"], "nA"),
        (&["amplitude", "amplitude_values"], "pA"),
        &[],
    ),
    ("step_ms", (&["timestep"], "ms"), (&["resolution"], "ms"), &["dt"]),
    ("duration_s", (&["simtime", "tstop"], "ms"), NONE, &[]),
];

type Names = (&'static [&'static str], &'static str);
const NONE: Names = (&[], "");

/// The fields that stand within `adex` here.
const OF_ADEX: [&str; 5] = ["delta_t_mV", "v_peak_mV", "a_nS", "b_pA", "tau_w_ms"];

/// Foreign fields that vwafer has no counterpart for. Each entry has the start of their names, a
/// field of ours that identifies the section, and the advice to give.
const OTHER_WAYS: [(&str, &str, &str); 8] = [
    ("tau_m", "g_leak_nS", TAU_M),
    ("taum", "g_leak_nS", TAU_M),
    ("delay", "delay_ms", "it is kept unless `routed_delays` is on"),
    ("weight", "weight_nS", "weights are `weight_nS`, and positive also for `sign: Inhibitory`"),
    ("receptor_type", "sign", "write `sign: Excitatory` or `sign: Inhibitory`"),
    ("spike_times", "spikes", "write `spikes: Times(ms: [...])`"),
    ("rate", "spikes", "write `spikes: Poisson(rate_hz: ...)`"),
    ("p_connect", "connector", "write `connector: FixedProbability(...)`"),
];
const TAU_M: &str = "the membrane time constant in ms is `c_m_pF` over `g_leak_nS`, so give the capacitance divided by it as `g_leak_nS`";

pub fn hint(field: &UnknownField) -> Option<String> {
    let same = SAME.iter().find_map(|entry| same_field(field, entry));
    same.or_else(|| too_far_out(field)).or_else(|| {
        let fits = |(start, sibling, _): &(&str, &str, &str)| {
            field.name.starts_with(start) && field.known.contains(sibling)
        };
        // `weight_uS` has been given its conversion.
        let has_unit = Unit::of_field(&field.name).is_some() && field.name.starts_with("weight");
        OTHER_WAYS.into_iter().find(fits).filter(|_| !has_unit).map(|(.., way)| way.to_owned())
    })
}

/// Advice on a field that stands at the top of an experiment, but belongs within one of its sections.
fn too_far_out(field: &UnknownField) -> Option<String> {
    let name = &*field.name;
    let switches = Hardware { preset: Preset::Realistic, ..Hardware::default() }.limits_in_force();
    let sections: &[&str] = match name {
        _ if !field.known.contains(&"hardware") => return None,
        "neurons" | "synapses" => &["chip"],
        "populations" | "projections" | "allowed_loss" => &["network"],
        "plasticity" | "processor" | "analog" => &["chip", "network"],
        "preset" | "chip_seed" | "speed_up" | "defects" => &["hardware"],
        _ if switches.iter().any(|switch| switch == name) => &["hardware"],
        _ => return None,
    };
    let paths: Vec<_> = sections.iter().map(|section| format!("`{section}.{name}`")).collect();
    Some(format!("its path is {}", paths.join(" or ")))
}

fn same_field(
    field: &UnknownField,
    &(ours, pynn, nest, brian): &(&str, Names, Names, &[&str]),
) -> Option<String> {
    let name = &*field.name;
    let is_within_adex = OF_ADEX.contains(&ours) && field.known.contains(&"adex");
    if !field.known.contains(&ours) && !is_within_adex {
        return None;
    }
    let simulators = [("PyNN", pynn), ("NEST", nest), ("Brian2", (brian, ""))];
    let mut hints = Vec::new();
    for (simulator, (_, symbol)) in simulators.iter().filter(|(_, names)| names.0.contains(&name)) {
        let conversion = field.conversion(Unit::parse(symbol, None), ours);
        hints.push(format!("{simulator}'s `{name}` is `{ours}` here{conversion}"));
    }
    if is_within_adex && (!hints.is_empty() || name == ours) {
        hints.push(format!("`{ours}` stands within `adex: (...)`"));
    } else if ours == "weight_nS" && !hints.is_empty() {
        hints.push("it is positive also for `sign: Inhibitory`".to_owned());
    }
    (!hints.is_empty()).then(|| hints.join("; "))
}
