//! Chooses the scale from biological to hardware volts, so that a network's voltages fit the chips.

use crate::build::Notes;
use crate::build::draw::Drawn;
use crate::build::setup::Setup;
use crate::config::Analog;
use crate::results::short;
use vwafer_chip::HicannConfig;
use vwafer_input::FieldPath;

/// The share of the chip's window that a chosen scale fills at most. The rest is room for mismatch.
const FILLING: f64 = 0.9;

/// The lowest and the highest voltage that a floating gate has to hold.
fn extremes_mV(drawn: &Drawn) -> [f64; 2] {
    let mut extremes = [f64::INFINITY, f64::NEG_INFINITY];
    for neuron in drawn.neurons.iter().flat_map(|(_, neurons)| neurons) {
        let circuit = &neuron.circuits[0];
        let own = [neuron.v_spike_mV, neuron.v_reset_mV, circuit.e_leak_mV];
        let reversals = circuit.inputs.map(|input| input.e_rev_mV);
        for mV in own.into_iter().chain(reversals).chain(circuit.adex.map(|adex| adex.v_exp_mV)) {
            extremes = [mV.min(extremes[0]), mV.max(extremes[1])];
        }
    }
    extremes
}

/// The gain, at most `most_gain`, and the offset that put these voltages in the middle of the window.
fn fitting_scale(
    [low_mV, high_mV]: [f64; 2],
    [low_V, high_V]: [f64; 2],
    most_gain: f64,
) -> (f64, f64) {
    // The offset is the hardware voltage of 0 mV, and has to lie in the window too.
    let (low_mV, high_mV) = (low_mV.min(0.0), high_mV.max(0.0));
    let widest = FILLING * 1e3 * (high_V - low_V) / (high_mV - low_mV);
    let gain = ((10.0 * widest).floor() / 10.0).clamp(0.1, most_gain);
    let offset_V = (low_V + high_V) / 2.0 - gain * (low_mV + high_mV) / 2e3;
    (gain, (1e3 * offset_V).round() / 1e3)
}

/// Changes the scale if the voltages would be clipped and the user has given none.
pub fn choose_scale(
    setup: &Setup,
    drawn: &Drawn,
    analog: &mut Analog,
    config: &mut HicannConfig,
    notes: &mut Notes,
) {
    let curve = &setup.hicann_spec().circuits.voltage_V;
    let window_V = [f64::MIN, f64::MAX].map(|volts| curve.clip(volts));
    let window_mV =
        window_V.map(|volts| 1e3 * (volts - analog.voltage_offset_V) / analog.voltage_gain);
    let asked_mV = extremes_mV(drawn);
    let fits = asked_mV[0] >= window_mV[0] - 1e-6 && asked_mV[1] <= window_mV[1] + 1e-6;
    if fits || !setup.limits.parameter_range {
        return;
    }
    let (gain, offset_V) = fitting_scale(asked_mV, window_V, analog.voltage_gain);
    let ([low, high], [least, most]) = (asked_mV.map(short), window_mV.map(short));
    let scale = format!("`voltage_gain: {gain}` and `voltage_offset_V: {offset_V}`");
    let text = if analog.has_voltage_scale() {
        format!(
            "the voltages reach from {low} to {high} mV, but this scale holds only {least} to {most} mV, so some are clipped; {scale} would fit"
        )
    } else {
        (analog.voltage_gain, analog.voltage_offset_V) = (gain, offset_V);
        (config.analog.voltage_gain, config.analog.voltage_offset_V) = (gain, offset_V);
        format!(
            "the voltages reach from {low} to {high} mV, beyond the default window of {least} to {most} mV, so the mapper has chosen {scale}; give these to keep them"
        )
    };
    notes.warn(&FieldPath::new("network.analog"), text);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_shifts_if_that_is_enough_and_shrinks_otherwise() {
        assert_eq!(fitting_scale([-10.0, 100.0], [0.0, 1.8], 10.0), (10.0, 0.45));
        assert_eq!(fitting_scale([-140.0, 140.0], [0.0, 1.8], 10.0), (5.7, 0.9));
    }
}
