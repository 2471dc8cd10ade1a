//! The part of the spec that says how real circuits depart from their model.

use super::CircuitMismatch;
use crate::Revision;
use crate::tails::Tails;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AmplifierSpec {
    pub leak_range_mV: f64,
    pub input_ceiling_nS: f64,
    pub v4_excitatory_factor: f64,
}

impl AmplifierSpec {
    /// That of the excitatory input, then that of the inhibitory one.
    pub fn input_ceilings_nS(&self, revision: Revision) -> [f64; 2] {
        let factor = if revision == Revision::V4 { self.v4_excitatory_factor } else { 1.0 };
        [self.input_ceiling_nS * factor, self.input_ceiling_nS]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RowStrengthSpec {
    pub curve_divider: f64,
    pub settable_share: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NoiseSpec {
    pub membrane_mV: f64,
    pub trace_mV: f64,
}

/// Standard deviations in codes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WriteScatterSpec {
    /// Points (code, standard deviation) with rising codes.
    pub voltage_cells: Vec<(f64, f64)>,
    /// Times the square root of the code.
    pub current_cells: f64,
}

impl WriteScatterSpec {
    /// Straight between the points, and level beyond them.
    pub fn of_voltage_cell(&self, code: f64) -> f64 {
        let points = &self.voltage_cells;
        let after = points.partition_point(|point| point.0 < code);
        match (points.get(after.wrapping_sub(1)), points.get(after)) {
            (Some(low), Some(high)) => low.1 + (high.1 - low.1) * (code - low.0) / (high.0 - low.0),
            (low, high) => low.or(high).map_or(0.0, |point| point.1),
        }
    }

    pub fn of_current_cell(&self, code: f64) -> f64 {
        self.current_cells * code.max(0.0).sqrt()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CalibrationSpec {
    pub tails: Tails,
    pub failed_share: f64,
    pub v2: RevisionFactors,
    pub v4: RevisionFactors,
}

impl CalibrationSpec {
    pub fn factors(&self, revision: Revision) -> &RevisionFactors {
        match revision {
            Revision::V2 => &self.v2,
            Revision::V4 => &self.v4,
        }
    }
}

/// Factors on the spreads of a [`CircuitMismatch`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RevisionFactors {
    pub v_thresh: f64,
    pub e_leak: f64,
    pub e_exc: f64,
    pub tau_syn_exc: f64,
    pub tau_syn_inh: f64,
}

impl RevisionFactors {
    pub fn applied_to(&self, spread: &CircuitMismatch) -> CircuitMismatch {
        CircuitMismatch {
            v_thresh_mV: spread.v_thresh_mV * self.v_thresh,
            e_leak_mV: spread.e_leak_mV * self.e_leak,
            e_exc_mV: spread.e_exc_mV * self.e_exc,
            tau_syn_exc: spread.tau_syn_exc * self.tau_syn_exc,
            tau_syn_inh: spread.tau_syn_inh * self.tau_syn_inh,
            ..*spread
        }
    }

    pub fn is_valid(&self) -> bool {
        [self.v_thresh, self.e_leak, self.e_exc, self.tau_syn_exc, self.tau_syn_inh]
            .iter()
            .all(|factor| (0.0..=100.0).contains(factor))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct UncalibratedSpec {
    pub v_thresh: Transfer,
    pub v_reset: Transfer,
    pub e_leak: Transfer,
    pub e_rev: Transfer,
    pub mismatch: CircuitMismatch,
}

/// The mean voltage that results is `offset_V` + `gain` × the voltage that is set.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Transfer {
    pub offset_V: f64,
    pub gain: f64,
}

impl Transfer {
    pub fn is_valid(&self) -> bool {
        self.offset_V.abs() <= 1.8 && self.gain > 0.0 && self.gain <= 10.0
    }
}
