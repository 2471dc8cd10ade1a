//! The chip's design parameters; `hw-specs/hicann.ron` has the values and their sources.

mod silicon;

pub use silicon::{
    AmplifierSpec, CalibrationSpec, NoiseSpec, RevisionFactors, RowStrengthSpec, Transfer,
    UncalibratedSpec, WriteScatterSpec,
};

use crate::Limits;
use crate::curve::Curve;
use crate::tails::Tails;
use serde::{Deserialize, Serialize};
use vwafer_base::SpeedUp;
use vwafer_synapse::{
    CommandCosts, Delays, Drift, Mismatch, Resolution, SensorConfig, UtilisationRange, WeightCurve,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HicannSpec {
    pub slow_clock_divider: u8,
    pub controller_clock_divider: u8,
    pub bus: BusSpec,
    pub synapses: SynapseSpec,
    pub stp: StpSpec,
    pub sensors: SensorSpec,
    pub controller: ControllerSpec,
    pub circuits: CircuitSpec,
    pub circuit_mismatch: CircuitMismatch,
    pub calibration: CalibrationSpec,
    pub uncalibrated: UncalibratedSpec,
    pub amplifiers: AmplifierSpec,
    pub row_strength: RowStrengthSpec,
    pub noise: NoiseSpec,
    pub write_scatter: WriteScatterSpec,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BusSpec {
    pub wire_cycles: u16,
    pub random_generators_send_zero: bool,
    pub longest_chain: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SynapseSpec {
    pub weight_bits: u32,
    pub curve_nS: (f64, f64, f64),
    pub curve_gmax_code: f64,
    pub curve_divider: f64,
    pub mismatch: f64,
}

impl SynapseSpec {
    /// The weight up to which the curve is given; other resolutions spread over the same range.
    pub const CURVE_TOP: f64 = 15.0;

    pub fn top_nS(&self) -> f64 {
        let (constant, linear, square) = self.curve_nS;
        constant + Self::CURVE_TOP * (linear + Self::CURVE_TOP * square)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StpSpec {
    pub utilisation: UtilisationRange,
    pub tau_rec_us: Curve,
    pub voltage_V: Curve,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SensorSpec {
    pub mismatch_within: f64,
    pub mismatch_between: f64,
    pub maximum: f64,
    pub drift_tau_us: f64,
    pub drift_mismatch: f64,
    pub readout_noise: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ControllerSpec {
    pub costs: CommandCosts,
    pub delays: Delays,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CircuitSpec {
    pub big_capacitor_pF: f64,
    pub small_capacitor_pF: f64,
    pub small_capacitor_tau_factor: f64,
    pub voltage_V: Curve,
    pub stimulus_nA: Curve,
    pub tau_m_fast_us: Curve,
    pub tau_m_normal_us: Curve,
    pub tau_m_slow_us: Curve,
    pub tau_m_slow_small_end_us: (f64, f64),
    pub t_ref_us: Curve,
    pub tau_syn_us: Curve,
    pub a_nS: Curve,
    pub b_nA: Curve,
    pub tau_w_us: Curve,
    pub delta_t_mV: Curve,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CircuitMismatch {
    pub v_thresh_mV: f64,
    pub e_leak_mV: f64,
    pub v_reset_mV: f64,
    pub e_exc_mV: f64,
    pub e_inh_mV: f64,
    pub tau_m: f64,
    pub tau_syn_exc: f64,
    pub tau_syn_inh: f64,
    pub t_ref: f64,
    pub adex: f64,
}

/// A field of the spec that no chip could have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpecFault {
    pub path: &'static str,
    pub allowed: &'static str,
}

impl SensorSpec {
    pub fn config(&self, tau_ms: [f64; 2], limits: Limits, speed_up: SpeedUp) -> SensorConfig {
        let mismatch = Mismatch { within: self.mismatch_within, between: self.mismatch_between };
        let drift =
            Drift { tau_ms: self.drift_tau_us / (1e3 / speed_up.0), mismatch: self.drift_mismatch };
        SensorConfig {
            tau_ms,
            maximum: self.maximum,
            saturates: limits.saturation,
            mismatch: limits.sensor_mismatch.then_some(mismatch),
            drift: limits.drift.then_some(drift),
        }
    }
}

impl HicannSpec {
    /// Of one memory cell.
    pub fn resolution(&self, limits: Limits) -> Resolution {
        Resolution { bits: self.synapses.weight_bits, rounded: limits.weight_rounding }
    }

    /// Scaled so that the highest level conducts as much as without the curve.
    pub fn weight_curve(&self, limits: Limits) -> WeightCurve {
        if !limits.weight_curve {
            return WeightCurve::LINEAR;
        }
        let (spec, top) = (&self.synapses, self.resolution(limits).top());
        let (constant, linear, square) = spec.curve_nS;
        let stretch = SynapseSpec::CURVE_TOP / top;
        let coefficients = [constant, linear * stretch, square * stretch * stretch];
        WeightCurve(coefficients.map(|coefficient| (coefficient * top / spec.top_nS()) as f32))
    }

    pub fn check(&self) -> Result<(), SpecFault> {
        macro_rules! require {
            ($allowed:literal, $test:expr, $($first:ident $(.$rest:ident)*),+) => {$(
                if !$test(&self.$first$(.$rest)*) {
                    let path = concat!(stringify!($first) $(, ".", stringify!($rest))*);
                    return Err(SpecFault { path, allowed: $allowed });
                }
            )+};
        }
        require! {
            "1 to 255", |&divider| divider > 0, slow_clock_divider, controller_clock_divider
        }
        require! { "1 to 56", |length| (1..=56).contains(length), bus.longest_chain }
        require! { "1 to 16", |bits| (1..=16).contains(bits), synapses.weight_bits }
        require! {
            "values above 0", |&value| value > 0.0,
            synapses.curve_gmax_code, synapses.curve_divider, sensors.maximum,
            circuits.big_capacitor_pF, circuits.small_capacitor_pF, circuits.small_capacitor_tau_factor
        }
        require! {
            "values from 0", |&value| value >= 0.0,
            synapses.mismatch, sensors.mismatch_within, sensors.mismatch_between,
            sensors.drift_mismatch, sensors.readout_noise, circuit_mismatch.v_thresh_mV,
            circuit_mismatch.e_leak_mV, circuit_mismatch.v_reset_mV, circuit_mismatch.e_exc_mV,
            circuit_mismatch.e_inh_mV, circuit_mismatch.tau_m, circuit_mismatch.tau_syn_exc,
            circuit_mismatch.tau_syn_inh, circuit_mismatch.t_ref, circuit_mismatch.adex,
            uncalibrated.mismatch.v_thresh_mV, uncalibrated.mismatch.e_leak_mV,
            uncalibrated.mismatch.v_reset_mV, uncalibrated.mismatch.e_exc_mV,
            uncalibrated.mismatch.e_inh_mV, uncalibrated.mismatch.tau_m,
            uncalibrated.mismatch.tau_syn_exc, uncalibrated.mismatch.tau_syn_inh,
            uncalibrated.mismatch.t_ref, uncalibrated.mismatch.adex
        }
        require! {
            "0.001 to 1e9", |value| (1e-3..=1e9).contains(value),
            amplifiers.leak_range_mV, amplifiers.input_ceiling_nS, amplifiers.v4_excitatory_factor,
            row_strength.curve_divider
        }
        require! {
            "0 to 1000", |value| (0.0..=1e3).contains(value),
            noise.membrane_mV, noise.trace_mV,
            write_scatter.current_cells
        }
        require! { "0.001 to 1", |share| (1e-3..=1.0).contains(share), row_strength.settable_share }
        require! { "0 to 1", |share| (0.0..=1.0).contains(share), calibration.failed_share }
        require! { "a share of 0 to 1 and a width of 1 to 100", Tails::is_valid, calibration.tails }
        require! { "factors of 0 to 100", RevisionFactors::is_valid, calibration.v2, calibration.v4 }
        require! {
            "offsets within 1.8 V, and gains above 0 and up to 10", Transfer::is_valid,
            uncalibrated.v_thresh, uncalibrated.v_reset, uncalibrated.e_leak, uncalibrated.e_rev
        }
        require! {
            "points with rising codes, and deviations of 0 to 1023",
            |points: &Vec<(f64, f64)>| {
                points.is_sorted_by(|a, b| a.0 < b.0)
                    && points.iter().all(|point| (0.0..=1023.0).contains(&point.1))
            },
            write_scatter.voltage_cells
        }
        require! {
            "a code from 0 and a time above 0", |&(code, us): &(f64, f64)| code >= 0.0 && us > 0.0,
            circuits.tau_m_slow_small_end_us
        }
        require! {
            "values of at least 1e-6 in size", |tau: &f64| tau.abs() >= 1e-6, sensors.drift_tau_us
        }
        require! {
            "curves that are not negative at weight 0 and positive at 15",
            |curve: &(f64, f64, f64)| curve.0 >= 0.0 && self.synapses.top_nS() > 0.0,
            synapses.curve_nS
        }
        require! {
            "two rising values between 0 and 1",
            |&UtilisationRange(low, high)| 0.0 <= low && low < high && high <= 1.0,
            stp.utilisation
        }
        require! {
            "0 to 15", |&delay| delay <= 15,
            controller.delays.precharge, controller.delays.enable, controller.delays.output
        }
        require! { "0 to 3", |&delay| delay <= 3, controller.delays.write }
        require! { "values from 1", |&cycles| cycles >= 1, controller.costs.close }
        require! {
            "two or more points with rising codes from 0, whose values only rise or only fall \
             and are not negative (positive for `Logarithmic`)",
            Curve::is_valid,
            stp.tau_rec_us, stp.voltage_V, circuits.voltage_V, circuits.stimulus_nA,
            circuits.tau_m_fast_us, circuits.tau_m_normal_us, circuits.tau_m_slow_us,
            circuits.t_ref_us, circuits.tau_syn_us, circuits.a_nS, circuits.b_nA,
            circuits.tau_w_us, circuits.delta_t_mV
        }
        Ok(())
    }
}
