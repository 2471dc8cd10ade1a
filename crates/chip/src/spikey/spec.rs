//! Spikey's design parameters. `hw-specs/spikey.ron` explains each.

use crate::spec::{SensorSpec, SpecFault};
use crate::tails::Tails;
use serde::{Deserialize, Serialize};
use vwafer_base::{Clock, Receptor};
use vwafer_bus::spikey::SpikeyLinkSpec;

macro_rules! specs {
    ($($name:ident { $($(#[$attribute:meta])* $field:ident: $type:ty,)+ })+) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $name { $($(#[$attribute])* pub $field: $type,)+ }
    )+};
}

// The fields with a default are missing from snapshots of release 0.1.0, whose chips lack those effects.
specs! {
    SpikeySpec {
        speed_up: f64,
        event_clock_mhz: f64,
        left_block_works: bool,
        dac: Dac,
        voltages: Voltages,
        neurons: Somas,
        drivers: Drivers,
        stp: ShortTerm,
        sensors: SensorSpec,
        controller: Controller,
        link: SpikeyLinkSpec,
        malfunctions: Malfunctions,
    }
    Dac { bits: u8, least_uA: f64, most_uA: f64, }
    Voltages {
        gain: f64,
        zero_V: f64,
        e_exc_V: f64,
        range_V: (f64, f64),
        slope: (f64, f64),
        offset_V: (f64, f64),
    }
    Somas {
        c_m_pF: f64,
        leak_uA_per_nS: f64,
        tau_m_ms: f64,
        tau_m_exponent: f64,
        t_ref_ms: f64,
        t_ref_per_uA: f64,
        mismatch: SomaMismatch,
        #[serde(default)]
        circuit: Option<SomaCircuit>,
    }
    SomaCircuit {
        leak: LeakAmplifier,
        inputs: Inputs,
        t_ref_knee_uA: f64,
        feedback_share: f64,
        noise_mV: f64,
        readout_noise_mV: f64,
        tails: Tails,
        failed_share: f64,
    }
    LeakAmplifier { at_tau_m_ms: f64, gain: f64, range_mV: f64, range_exponent: f64, }
    Inputs { charge_nS_ms: f64, tail_ms: f64, ceiling_V: f64, ceiling_nS: f64, }
    SomaMismatch {
        tau_m: f64,
        tau_m_exponent: f64,
        calibrated_tau_m: f64,
        t_ref: f64,
        v_thresh_mV: f64,
        v_reset_mV: f64,
    }
    Drivers {
        delay_ms: f64,
        drviout_uA: f64,
        drvirise_uA: f64,
        drvifall_uA: f64,
        rise_ms: f64,
        fall_exponent: f64,
        excitatory: Drive,
        inhibitory: Drive,
        mismatch: f64,
        synapse_mismatch: f64,
        #[serde(default)]
        ramp: Option<RampSpec>,
    }
    RampSpec {
        rise_ms: f64,
        overdrive_uA: f64,
        knee_uA: f64,
        floor_nS_ms: f64,
        peak_mismatch: f64,
        halving_levels: Option<f64>,
        restarts: bool,
        calibration: Procedure,
    }
    Procedure {
        level: f64,
        rate_hz: f64,
        excitation_hz: f64,
        balance_hz: (f64, f64),
        least_uA: f64,
        resolution_uA: f64,
        trial_spread: f64,
        partner_spread: f64,
    }
    Drive { step_nS: f64, uncalibrated_step_nS: f64, peak_nS: f64, fall_ms: f64, drvifall_uA: (f64, f64), }
    ShortTerm {
        utilisations: [f64; 4],
        tau_range_ms: (f64, f64),
        tau_ms: f64,
        gain: f64,
        facilitation_offset: f64,
        mismatch: f64,
        tau_mismatch: f64,
    }
    Controller { row_cycles: u32, allowed_row_cycles: u32, }
    Malfunctions { present: bool, least_efficacy: f64, load_hz: f64, load_tau_ms: f64, threshold_gap_mV: f64, }
}

impl Voltages {
    pub fn volts(&self, biological_mV: f64) -> f64 {
        self.zero_V + biological_mV * self.gain / 1e3
    }

    pub fn biological_mV(&self, volts: f64) -> f64 {
        (volts - self.zero_V) * 1e3 / self.gain
    }
}

impl Drivers {
    pub fn of(&self, receptor: Receptor) -> &Drive {
        [&self.excitatory, &self.inhibitory][receptor.index()]
    }

    /// The inhibitory input is the excitatory one with this much more gain behind it.
    pub fn gain(&self, receptor: Receptor) -> f64 {
        self.of(receptor).peak_nS / self.excitatory.peak_nS
    }

    /// The sum of weight levels at which a row has half its strength, if its synapses load it.
    pub fn halving_levels(&self) -> Option<f64> {
        self.ramp.as_ref()?.halving_levels
    }
}

impl SpikeySpec {
    pub fn event_clock(&self) -> Clock {
        Clock::from_mhz(self.event_clock_mhz)
    }

    pub fn check(&self) -> Result<(), SpecFault> {
        // A test holds for the listed fields of `$owner`, to which `$prefix` leads.
        macro_rules! require {
            ($owner:ident, $prefix:literal; $($allowed:literal, $test:expr, $($first:ident $(.$rest:ident)*),+;)+) => {$($(
                if !$test(&$owner.$first$(.$rest)*) {
                    let path = concat!($prefix, stringify!($first) $(, ".", stringify!($rest))*);
                    return Err(SpecFault { path, allowed: $allowed });
                }
            )+)+};
        }
        let is_positive = |value: &f64| (1e-4..=1e6).contains(value);
        let is_spread = |value: &f64| (0.0..=3.0).contains(value);
        require! {
            self, "";
            "1000 to 100000", |value| (1e3..=1e5).contains(value), speed_up;
            "10 to 1000", |mhz| (10.0..=1e3).contains(mhz), event_clock_mhz;
            "1 to 24", |bits| (1..=24).contains(bits), dac.bits;
            "values from 1e-4 to 1e6", is_positive,
            dac.least_uA, voltages.gain, voltages.zero_V, voltages.e_exc_V, neurons.c_m_pF,
            neurons.leak_uA_per_nS, neurons.tau_m_ms, neurons.t_ref_ms, neurons.t_ref_per_uA,
            drivers.drviout_uA, drivers.drvirise_uA, drivers.drvifall_uA, drivers.rise_ms,
            drivers.excitatory.step_nS, drivers.excitatory.uncalibrated_step_nS,
            drivers.excitatory.peak_nS, drivers.excitatory.fall_ms, drivers.inhibitory.step_nS,
            drivers.inhibitory.uncalibrated_step_nS, drivers.inhibitory.peak_nS,
            drivers.inhibitory.fall_ms, stp.tau_ms, stp.gain, sensors.maximum, malfunctions.load_hz,
            malfunctions.load_tau_ms;
            "values above `least_uA`, up to 100", |&uA| uA > self.dac.least_uA && uA <= 100.0, dac.most_uA;
            "0.1 to 3", |value| (0.1..=3.0).contains(value), neurons.tau_m_exponent;
            "0 to 3", is_spread,
            neurons.mismatch.tau_m, neurons.mismatch.tau_m_exponent, neurons.mismatch.calibrated_tau_m,
            neurons.mismatch.t_ref, drivers.fall_exponent, drivers.mismatch, drivers.synapse_mismatch,
            stp.facilitation_offset, stp.mismatch, stp.tau_mismatch, sensors.mismatch_within,
            sensors.mismatch_between, sensors.drift_mismatch;
            "0 to 100", |value| (0.0..=100.0).contains(value),
            neurons.mismatch.v_thresh_mV, neurons.mismatch.v_reset_mV, drivers.delay_ms, sensors.readout_noise;
            "-100 to 100", |mV: &f64| mV.abs() <= 100.0, malfunctions.threshold_gap_mV;
            "0 to 1", |value| (0.0..=1.0).contains(value), malfunctions.least_efficacy;
            "four values from 0 to 1", |all: &[f64; 4]| all.iter().all(|value| (0.0..=1.0).contains(value)),
            stp.utilisations;
            "two rising values from 0", |&(low, high): &(f64, f64)| 0.0 <= low && low < high && high <= 1e6,
            voltages.range_V, stp.tau_range_ms;
            "a value above 0, and a spread from 0 to 3", |(value, spread): &(f64, f64)| is_positive(value) && is_spread(spread),
            drivers.excitatory.drvifall_uA, drivers.inhibitory.drvifall_uA;
            "a mean from 0.5 to 2, and a spread up to 0.05", |(mean, sd): &(f64, f64)| (0.5..=2.0).contains(mean) && (0.0..=0.05).contains(sd),
            voltages.slope;
            "a mean within 1 V, and a spread from 0 to 3", |(mean, sd): &(f64, f64)| mean.abs() <= 1.0 && is_spread(sd),
            voltages.offset_V;
            "values of at least 1e-6 in size", |tau: &f64| tau.abs() >= 1e-6, sensors.drift_tau_us;
            "values from 1", |&cycles| cycles >= 1, controller.row_cycles;
            "values from `row_cycles`", |&cycles| cycles >= self.controller.row_cycles, controller.allowed_row_cycles;
            "values from 1", |&entries| entries >= 1, link.input_fifo, link.output_fifo;
            "0, or values from 2", |&packets| packets != 1, link.idle_every;
        }
        let is_share = |value: &f64| (0.0..=1.0).contains(value);
        if let Some(circuit) = &self.neurons.circuit {
            require! {
                circuit, "neurons.circuit.";
                "values from 1e-4 to 1e6", is_positive,
                leak.at_tau_m_ms, leak.gain, leak.range_mV, inputs.charge_nS_ms, inputs.tail_ms,
                inputs.ceiling_V, inputs.ceiling_nS, t_ref_knee_uA;
                "0 to 1", is_share, leak.range_exponent, feedback_share, failed_share;
                "0 to 100", |mV| (0.0..=100.0).contains(mV), noise_mV, readout_noise_mV;
                "a share from 0 to 1, and a width from 1 to 100", Tails::is_valid, tails;
            }
        }
        if let Some(ramp) = &self.drivers.ramp {
            let is_rate = |hz: &f64| (0.1..=1e4).contains(hz);
            require! {
                ramp, "drivers.ramp.";
                "values from 1e-4 to 1e6", is_positive, rise_ms;
                "0.05 to 10", |uA| (0.05..=10.0).contains(uA), overdrive_uA, knee_uA;
                "0 to 1000", |charge| (0.0..=1e3).contains(charge), floor_nS_ms;
                "None, or values from 1", |levels: &Option<f64>| levels.is_none_or(|levels| levels >= 1.0), halving_levels;
                "values from 0 to half of `dac.most_uA`", |uA| (0.0..=self.dac.most_uA / 2.0).contains(uA), calibration.least_uA;
                "0 to 3", is_spread, peak_mismatch, calibration.trial_spread, calibration.partner_spread;
                "1 to 15", |level| (1.0..=15.0).contains(level), calibration.level;
                "0.1 to 10000", is_rate, calibration.rate_hz, calibration.excitation_hz;
                "two values from 0.1 to 10000", |(a, b): &(f64, f64)| is_rate(a) && is_rate(b), calibration.balance_hz;
                "1e-6 to 0.1", |uA| (1e-6..=0.1).contains(uA), calibration.resolution_uA;
            }
        }
        Ok(())
    }
}
