//! How the circuits of one chip differ, with and without calibration.
//!
//! Each circuit has its own streams, so it is the same circuit whatever the chip is used for.

use super::draws::Draws;
use super::reset_block;
use crate::parameter_fitter::ParameterFitter;
use crate::spec::{CircuitMismatch, Transfer};
use rand::RngExt;
use vwafer_base::{Circuit, Stream};
use vwafer_neuron::{CircuitParameters, NeuronParameters};

impl ParameterFitter<'_> {
    fn mismatch_stream(&self, name: &str, number: usize) -> Stream {
        self.config.mismatch_seed.named(name).numbered(number as u64).stream()
    }

    fn draws(&self, name: &str, number: usize) -> Draws {
        Draws {
            stream: self.mismatch_stream(name, number),
            voltage_gain: self.config.analog.voltage_gain,
            tails: None,
        }
    }

    /// A circuit for which no calibration was found runs on the default curves.
    fn is_calibrated(&self, circuit: Circuit) -> bool {
        let has_failed = || {
            let lot: f64 = self.mismatch_stream("failure", circuit.index()).random();
            lot < self.spec.calibration.failed_share
        };
        !(self.limits.uncalibrated || self.limits.failed_circuits && has_failed())
    }

    fn spread(&self, is_calibrated: bool) -> CircuitMismatch {
        let calibrated = &self.spec.circuit_mismatch;
        if !is_calibrated {
            self.spec.uncalibrated.mismatch
        } else if self.limits.revision_mismatch {
            self.spec.calibration.factors(self.config.revision).applied_to(calibrated)
        } else {
            *calibrated
        }
    }

    /// Moves a biological voltage to where uncalibrated circuits have it on average.
    fn misplace(&self, mV: &mut f64, transfer: Transfer) {
        let scale = self.voltage();
        let hardware_V = transfer.offset_V + transfer.gain * scale.hardware(*mV);
        *mV = scale.biological(hardware_V);
    }

    pub(super) fn add_mismatch(&self, neuron: &mut NeuronParameters) {
        let (firing, uncalibrated) = (neuron.circuits[0].circuit, &self.spec.uncalibrated);
        // A block shares its reset, so one failed circuit does not move it.
        if self.limits.uncalibrated {
            self.misplace(&mut neuron.v_reset_mV, uncalibrated.v_reset);
        }
        let reset_sd_mV = self.spread(!self.limits.uncalibrated).v_reset_mV;
        neuron.v_reset_mV += self.draws("reset", reset_block(firing)).shift(reset_sd_mV);

        let is_calibrated = self.is_calibrated(firing);
        if !is_calibrated {
            self.misplace(&mut neuron.v_spike_mV, uncalibrated.v_thresh);
        }
        let spread = self.spread(is_calibrated);
        let mut comparator = self.draws("comparator", firing.index());
        neuron.v_spike_mV += comparator.shift(spread.v_thresh_mV);
        neuron.t_ref_ms *= comparator.factor(spread.t_ref);
        for part in &mut neuron.circuits {
            self.add_mismatch_of_circuit(part);
        }
    }

    fn add_mismatch_of_circuit(&self, part: &mut CircuitParameters) {
        let (number, is_calibrated) = (part.circuit.index(), self.is_calibrated(part.circuit));
        let spread = self.spread(is_calibrated);
        let mut draws = self.draws("circuit", number);
        if !is_calibrated {
            let uncalibrated = &self.spec.uncalibrated;
            self.misplace(&mut part.e_leak_mV, uncalibrated.e_leak);
            for input in &mut part.inputs {
                self.misplace(&mut input.e_rev_mV, uncalibrated.e_rev);
            }
            if let Some(adex) = &mut part.adex {
                self.misplace(&mut adex.v_exp_mV, uncalibrated.v_thresh);
            }
        } else if self.limits.heavy_tails {
            draws.tails =
                Some((self.spec.calibration.tails, self.mismatch_stream("tails", number)));
        }

        part.e_leak_mV += draws.tailed_shift(spread.e_leak_mV);
        part.g_leak_nS /= draws.factor(spread.tau_m);
        let spreads =
            [(spread.e_exc_mV, spread.tau_syn_exc), (spread.e_inh_mV, spread.tau_syn_inh)];
        for (input, (reversal, tau)) in part.inputs.iter_mut().zip(spreads) {
            input.e_rev_mV += draws.tailed_shift(reversal);
            input.tau_ms *= draws.factor(tau);
        }
        if let Some(adex) = &mut part.adex {
            adex.v_exp_mV += draws.shift(spread.v_thresh_mV);
            for value in [&mut adex.delta_t_mV, &mut adex.a_nS, &mut adex.b_pA, &mut adex.tau_w_ms]
            {
                *value *= draws.factor(spread.adex);
            }
        }
    }
}
