//! From wanted values to the currents and voltages that the host writes, and on to what the parts do.

use super::chip_variation::{CELLS, ChipVariation};
use super::{LinePlan, SomaPlan};
use crate::{Adjustment, Cause, Part, StpPlan};
use vwafer_base::{Circuit, Line, Soma};
use vwafer_neuron::{NeuronId, NeuronParameters};
use vwafer_synapse::{LineConfig, Shape, Stp};

/// The rows shape the conductances, so the neurons' own do not decay.
const HELD_MS: f64 = 1e12;
/// The first of each pair of cells, for even and odd columns.
pub const INHIBITORY_CELL: usize = 0;
pub const LEAK_CELL: usize = 2;
pub const RESET_CELL: usize = 4;
pub const EXCITATORY_CELL: usize = 6;
pub const THRESHOLD_CELL: usize = 16;

pub struct Analog<'a> {
    variation: ChipVariation<'a>,
    /// By cell: what its first neuron asked for.
    voltages_mV: [Option<f64>; 2 * CELLS],
    /// The host writes one time constant and one strength for all rows.
    stp: [Option<f64>; 2],
    pub adjustments: Vec<Adjustment>,
}

impl<'a> Analog<'a> {
    pub fn new(variation: ChipVariation<'a>) -> Self {
        Self { variation, voltages_mV: [None; 2 * CELLS], stp: [None; 2], adjustments: Vec::new() }
    }

    fn note(
        &mut self,
        part: Part,
        parameter: &'static str,
        cause: Cause,
        asked: f64,
        realised: f64,
    ) -> f64 {
        self.adjustments.extend(Adjustment::unless_equal(part, parameter, cause, asked, realised));
        realised
    }

    /// What the converter makes of a current, or of a voltage at 1 V for each µA.
    fn convert(&self, wanted: f64, (least, most): (f64, f64)) -> (f64, Cause) {
        let (dac, limits) = (&self.variation.spec.dac, self.variation.limits);
        let clipped = if limits.parameter_range { wanted.clamp(least, most) } else { wanted };
        let step = dac.most_uA / f64::from((1_u32 << dac.bits) - 1);
        let rounded = if limits.parameter_resolution {
            ((clipped / step + 1e-9).floor() * step).max(step)
        } else {
            clipped
        };
        (rounded, if clipped == wanted { Cause::Rounded } else { Cause::Clipped })
    }

    fn current(&self, wanted_uA: f64) -> (f64, Cause) {
        let dac = &self.variation.spec.dac;
        self.convert(wanted_uA, (dac.least_uA, dac.most_uA))
    }

    /// One that the user has given.
    fn given(&mut self, part: Part, parameter: &'static str, wanted_uA: f64) -> f64 {
        let (uA, cause) = self.current(wanted_uA);
        self.note(part, parameter, cause, wanted_uA, uA)
    }

    fn voltage(
        &mut self,
        part: Part,
        soma: Soma,
        parameter: &'static str,
        first_cell: usize,
        mut mV: f64,
    ) -> f64 {
        let ChipVariation { config, spec, limits } = self.variation;
        let number = soma.block() * CELLS + first_cell + soma.column() % 2;
        if limits.parameter_range {
            let common = *self.voltages_mV[number].get_or_insert(mV);
            mV = self.note(part, parameter, Cause::Shared, mV, common);
        }
        let (cell, scale) = (self.variation.cell(number), &spec.voltages);
        let (slope, offset_V) =
            if config.calibrates_voltages { (cell.slope, cell.offset_V) } else { (1.0, 0.0) };
        let most_V = if first_cell == EXCITATORY_CELL {
            scale.e_exc_V.clamp(cell.range_V.0, cell.range_V.1)
        } else {
            cell.range_V.1
        };
        let [wanted, least, most] =
            [scale.volts(mV), cell.range_V.0, most_V].map(|volts| volts / slope - offset_V);
        let (programmed, cause) = self.convert(wanted, (least, most));
        self.note(part, parameter, cause, mV, scale.biological_mV(slope * (programmed + offset_V)));
        if programmed == wanted && (slope, offset_V) == (cell.slope, cell.offset_V) {
            return mV;
        }
        scale.biological_mV(cell.slope * (programmed + cell.offset_V))
    }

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
        circuit.inputs.iter_mut().for_each(|input| input.tau_ms = HELD_MS);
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
        neuron.v_spike_mV += spread.v_thresh_mV * draws.next();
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
        neuron
    }

    fn tau_m_ms(&mut self, part: Part, plan: &SomaPlan, calibration_error: f64) -> f64 {
        let (leak, wanted_ms) =
            (self.variation.leak(plan.place), plan.wanted.c_m_pF() / plan.wanted.g_leak_nS());
        if let Some(uA) = plan.ileak_uA {
            return leak.tau_ms(self.given(part, "ileak_uA", uA));
        }
        let (uA, cause) = self.current(leak.current_uA(wanted_ms));
        calibration_error * self.note(part, "c_m_pF / g_leak_nS", cause, wanted_ms, leak.tau_ms(uA))
    }

    fn t_ref_ms(&mut self, part: Part, plan: &SomaPlan) -> f64 {
        let (curve, wanted_ms) = (self.variation.refractory(plan.place), plan.wanted.t_ref_ms);
        let at = |uA: f64| curve.ms * libm::exp(-curve.per_uA * uA);
        if let Some(uA) = plan.icb_uA {
            return at(self.given(part, "icb_uA", uA));
        }
        let wanted_uA = libm::log(curve.ms / wanted_ms.max(1e-12)) / curve.per_uA;
        let (uA, cause) = self.current(wanted_uA);
        let is_unlimited = wanted_uA < 0.0 && !self.variation.limits.parameter_range;
        if is_unlimited { wanted_ms } else { self.note(part, "t_ref_ms", cause, wanted_ms, at(uA)) }
    }

    /// `scales` gives each column's capacitance over the nominal one.
    pub fn line(&mut self, line: Line, plan: &LinePlan, scales: &[f64]) -> LineConfig {
        let ChipVariation { config, spec, limits } = self.variation;
        let (part, drivers, drive) =
            (Part::Line(line), &spec.drivers, spec.drivers.of(plan.receptor));
        let calibrated = self.variation.driver(line, plan.receptor);
        let (nominal_nS, fall_ms) = if limits.weight_curve {
            (drive.peak_nS, drive.fall_ms)
        } else {
            (drive.step_nS, plan.fall_ms)
        };
        if limits.weight_curve {
            self.note(part, "tau_syn_ms", Cause::Clipped, plan.fall_ms, fall_ms);
        }
        let strength = match plan.drviout_uA {
            Some(uA) => self.given(part, "drviout_uA", uA) / calibrated.drviout_uA,
            None => {
                let (uA, cause) = self.current(plan.strength * calibrated.drviout_uA);
                let top_nS = |strength: f64| 15.0 * strength * drive.step_nS;
                self.note(
                    part,
                    "max_nS",
                    cause,
                    top_nS(plan.strength),
                    top_nS(uA / calibrated.drviout_uA),
                );
                uA / calibrated.drviout_uA
            }
        };
        let fall_uA = match plan.drvifall_uA {
            Some(uA) => self.given(part, "drvifall_uA", uA),
            None => self.current(calibrated.drvifall_uA).0,
        };
        let rise_uA =
            plan.drvirise_uA.map_or(drivers.drvirise_uA, |uA| self.given(part, "drvirise_uA", uA));
        let mut draws = self.variation.draws(limits.weight_mismatch, "line", line.index());
        let stretch = |uA: f64| libm::pow(drive.drvifall_uA.0 / uA, drivers.fall_exponent);
        // Calibration makes up for a low peak by a long fall, so the current that it found tells the peak.
        let step_nS = nominal_nS * strength * draws.factor(drivers.mismatch)
            / stretch(calibrated.drvifall_uA);
        LineConfig {
            receptor: plan.receptor,
            shape: Shape {
                rise_ms: drivers.rise_ms * drivers.drvirise_uA / rise_uA,
                fall_ms: fall_ms * stretch(fall_uA),
                restarts: config.restarts_ramps,
            },
            stp: plan.stp.map(|stp| self.stp(line, stp)),
            steps_nS: scales
                .iter()
                .map(|scale| (scale * step_nS * draws.factor(drivers.synapse_mismatch)) as f32)
                .collect(),
            weights: plan.weights.clone(),
            plastic: plan.plastic.clone(),
        }
    }

    fn stp(
        &mut self,
        line: Line,
        StpPlan { mode, mut utilisation, mut tau_rec_ms, mut lambda, offset }: StpPlan,
    ) -> Stp {
        let (part, spec, limits) =
            (Part::Line(line), &self.variation.spec.stp, self.variation.limits);
        if limits.parameter_resolution {
            let miss = |other: &f64| (other - utilisation).abs();
            let nearest = spec.utilisations.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)));
            utilisation = self.note(
                part,
                "stp.utilisation",
                Cause::Rounded,
                utilisation,
                nearest.unwrap_or(utilisation),
            );
        }
        if limits.parameter_range {
            let (tau, strength) =
                (*self.stp[0].get_or_insert(tau_rec_ms), *self.stp[1].get_or_insert(lambda));
            lambda = self.note(part, "stp.lambda", Cause::Shared, lambda, strength);
            self.note(part, "stp.tau_rec_ms", Cause::Shared, tau_rec_ms, tau);
            tau_rec_ms = self.note(
                part,
                "stp.tau_rec_ms",
                Cause::Clipped,
                tau,
                tau.clamp(spec.tau_range_ms.0, spec.tau_range_ms.1),
            );
        }
        let mut draws = self.variation.draws(limits.weight_mismatch, "stp", line.index());
        let offset = offset * draws.factor(spec.mismatch);
        Stp {
            on: true,
            mode,
            utilisation: (utilisation * draws.factor(spec.mismatch)).min(1.0),
            tau_rec_ms: tau_rec_ms * draws.factor(spec.tau_mismatch),
            lambda: lambda
                * draws.factor(spec.mismatch)
                * if limits.weight_curve { spec.gain } else { 1.0 },
            depression_offset: offset,
            facilitation_offset: offset,
        }
    }
}
