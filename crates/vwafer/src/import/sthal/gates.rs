//! From floating-gate codes to biological values, through the default curves.

use super::INDENT;
use super::chip::{DumpedChip, Setting};
use crate::config::{Analog, Hardware, Spec};
use crate::import::{LeftOut, ron_text};
use crate::results::short;
use std::sync::LazyLock;
use vwafer_base::{Circuit, Driver};
use vwafer_chip::HicannSpec;

/// A dump does not say what capacitance a neuron stands for.
pub const C_M_PF: f64 = 200.0;
const ROWS: usize = 24;

static SPEC: LazyLock<HicannSpec> = LazyLock::new(|| Spec::default().0);

/// A floating gate of each circuit: its row in the left and in the right blocks, and halbe's default.
#[derive(Clone, Copy)]
pub struct Gate([usize; 2], usize);

const E_LEAK: Gate = Gate([6, 16], 300);
const E_INH: Gate = Gate([18, 2], 100);
const E_EXC: Gate = Gate([16, 0], 570);
const I_LEAK: Gate = Gate([11, 21], 200);
const I_REFRACTORY: Gate = Gate([13, 9], 511);
const V_TAU_INH: Gate = Gate([10, 8], 800);
const V_TAU_EXC: Gate = Gate([14, 12], 800);
const V_THRESHOLD: Gate = Gate([12, 14], 500);
const V_EXPONENTIAL: Gate = Gate([20, 4], 400);
const I_SLOPE: Gate = Gate([23, 13], 511);
const I_A: Gate = Gate([9, 11], 100);
const I_B: Gate = Gate([7, 19], 511);
const I_TAU_W: Gate = Gate([15, 23], 511);
const ALL: [Gate; 13] = [
    E_LEAK,
    E_INH,
    E_EXC,
    I_LEAK,
    I_REFRACTORY,
    V_TAU_INH,
    V_TAU_EXC,
    V_THRESHOLD,
    V_EXPONENTIAL,
    I_SLOPE,
    I_A,
    I_B,
    I_TAU_W,
];

/// The rows of the gates that a floating-gate block has only once.
const V_RESET: usize = 0;
const V_FACILITATION: usize = 4;
const V_DEPRESSION: usize = 6;
const V_GMAX: [usize; 4] = [11, 13, 15, 9];
const V_STP_STRENGTH: usize = 14;
const V_STP_RECOVERY: usize = 19;

fn code(chip: &DumpedChip, circuit: Circuit, Gate(rows, _): Gate) -> usize {
    let block = circuit.index() / 128;
    let place = circuit.index() % 128;
    let column = if block.is_multiple_of(2) { place } else { 127 - place };
    chip.get(Setting::CircuitGates, (128 * block + column) * ROWS + rows[block % 2])
}

fn shared(chip: &DumpedChip, block: usize, row: usize) -> f64 {
    chip.get(Setting::SharedGates, block * ROWS + row) as f64
}

/// Whether anyone has given the circuit parameters.
pub fn are_set(chip: &DumpedChip, circuit: Circuit) -> bool {
    ALL.into_iter().any(|gate| code(chip, circuit, gate) != gate.1)
}

fn millivolts(code: f64) -> f64 {
    let Analog { voltage_gain, voltage_offset_V, .. } = Analog::default();
    1e3 * (SPEC.circuits.voltage_V.value(code) - voltage_offset_V) / voltage_gain
}

fn milliseconds(hardware_us: f64) -> f64 {
    hardware_us * Hardware::default().speed_up / 1e3
}

/// The top half decides, since vwafer has one such setting for a chip.
fn top_bit(chip: &DumpedChip, setting: Setting) -> bool {
    chip.get(setting, 0) & 1 == 1
}

/// A neuron's parameters, by the names of their fields.
pub struct Parameters {
    pub plain: Vec<(&'static str, f64)>,
    /// Empty if neither the exponential term nor the adaptation can act.
    pub adex: Vec<(&'static str, f64)>,
    /// Its reset was not below its threshold.
    pub has_lowered_reset: bool,
    /// One of its time constants has a code beyond the end of its curve.
    pub is_off_curve: bool,
}

/// Joined circuits get the mean of their codes. The first is the one that fires, if one does.
pub fn parameters(chip: &DumpedChip, circuits: &[Circuit], fires: bool) -> Parameters {
    let mean = |gate| {
        circuits.iter().map(|&circuit| code(chip, circuit, gate)).sum::<usize>() as f64
            / circuits.len() as f64
    };
    let curves = &SPEC.circuits;
    let is_big = top_bit(chip, Setting::BigCapacitor);
    let leak = match (top_bit(chip, Setting::SlowLeak), top_bit(chip, Setting::FastLeak)) {
        (true, _) => &curves.tau_m_slow_us,
        (false, true) => &curves.tau_m_fast_us,
        (false, false) => &curves.tau_m_normal_us,
    };
    let shrink = if is_big { 1.0 } else { curves.small_capacitor_tau_factor };
    let hardware_pF = if is_big { curves.big_capacitor_pF } else { curves.small_capacitor_pF };
    let per_nS = Hardware::default().speed_up * hardware_pF / C_M_PF;
    let gain = Analog::default().voltage_gain;

    let first = circuits[0];
    let spike_code = if fires { code(chip, first, V_THRESHOLD) as f64 } else { 1023.0 };
    let spike_code = spike_code.max(1.0);
    let reset_code = shared(chip, 2 * first.half().index() + first.index() % 2, V_RESET);
    let refractory_code = code(chip, first, I_REFRACTORY) as f64;
    let is_adex = fires && (mean(V_EXPONENTIAL) < spike_code || mean(I_A) + mean(I_B) > 0.0);
    let plain = vec![
        ("g_leak_nS", C_M_PF / milliseconds(shrink * leak.value(mean(I_LEAK)))),
        ("e_leak_mV", millivolts(mean(E_LEAK))),
        ("v_thresh_mV", millivolts(if is_adex { mean(V_EXPONENTIAL) } else { spike_code })),
        ("v_reset_mV", millivolts(reset_code.min(spike_code - 1.0))),
        ("t_ref_ms", milliseconds(curves.t_ref_us.value(refractory_code))),
        ("e_exc_mV", millivolts(mean(E_EXC))),
        ("e_inh_mV", millivolts(mean(E_INH))),
        ("tau_syn_exc_ms", milliseconds(curves.tau_syn_us.value(mean(V_TAU_EXC)))),
        ("tau_syn_inh_ms", milliseconds(curves.tau_syn_us.value(mean(V_TAU_INH)))),
    ];
    let adex = vec![
        ("delta_t_mV", curves.delta_t_mV.value(mean(I_SLOPE)) / gain),
        ("v_peak_mV", millivolts(spike_code)),
        ("a_nS", curves.a_nS.value(mean(I_A)) / per_nS),
        ("b_pA", 1e3 * curves.b_nA.value(mean(I_B)) / (per_nS * gain)),
        ("tau_w_ms", milliseconds(curves.tau_w_us.value(mean(I_TAU_W)))),
    ];
    let times = [
        (leak, mean(I_LEAK)),
        (&curves.t_ref_us, refractory_code),
        (&curves.tau_syn_us, mean(V_TAU_EXC)),
        (&curves.tau_syn_us, mean(V_TAU_INH)),
    ];
    Parameters {
        plain,
        adex: if is_adex { adex } else { Vec::new() },
        has_lowered_reset: reset_code >= spike_code,
        is_off_curve: times
            .iter()
            .any(|(curve, code)| (curve.code(curve.value(*code)) - code).abs() > 1.5),
    }
}

/// A driver's `stp` in RON, if it has any.
pub fn stp(chip: &DumpedChip, driver: Driver) -> Option<String> {
    let index = driver.index();
    if !chip.is(Setting::StpIsOn, index) {
        return None;
    }
    let spec = &SPEC.stp;
    let volts = |row| spec.voltage_V.value(shared(chip, driver.quadrant(), row));
    let (kind, offset_row) = match chip.is(Setting::StpDepresses, index) {
        true => ("Depression", V_DEPRESSION),
        false => ("Facilitation", V_FACILITATION),
    };
    let (least, most) = (spec.utilisation.0, spec.utilisation.1);
    let lambda = volts(V_STP_STRENGTH);
    let [utilisation, tau_rec_ms, lambda, offset] = [
        least + (most - least) * chip.get(Setting::StpCapacitor, index) as f64 / 7.0,
        milliseconds(spec.tau_rec_us.value(shared(chip, driver.quadrant(), V_STP_RECOVERY))),
        lambda,
        if lambda > 0.0 { (volts(offset_row) / lambda).min(100.0) } else { 0.0 },
    ]
    .map(short);
    Some(format!(
        "{kind}(utilisation: {utilisation}, tau_rec_ms: {tau_rec_ms}, lambda: {lambda}, offset: {offset})"
    ))
}

/// The chip's `analog` in RON.
pub fn analog(chip: &DumpedChip, left_out: &mut LeftOut) -> String {
    let halves = [Setting::BigCapacitor, Setting::SlowLeak, Setting::FastLeak];
    if halves.into_iter().any(|setting| [1, 2].contains(&chip.get(setting, 0))) {
        left_out.add_at(
            "a capacitor or leak speed that differs from the top half's",
            chip.part("the bottom half"),
        );
    }
    let capacitor = if top_bit(chip, Setting::BigCapacitor) { "Big" } else { "Small" };
    let leak = match (top_bit(chip, Setting::SlowLeak), top_bit(chip, Setting::FastLeak)) {
        (true, _) => "Slow",
        (false, true) => "Fast",
        (false, false) => "Normal",
    };
    let codes = [0, 1, 2, 3].map(|block| V_GMAX.map(|row| shared(chip, block, row)));
    if codes.as_flattened().contains(&0.0) {
        left_out.add_at("codes of 0, which became 1", chip.part("`v_gmax`"));
    }
    let codes = ron_text::list(codes.map(|codes| ron_text::list(codes.map(|code| code.max(1.0)))));
    format!("{INDENT}analog: (capacitor: {capacitor}, leak: {leak}, v_gmax: {codes}),\n")
}
