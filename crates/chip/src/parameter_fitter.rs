//! Sets analog parameters as far as the floating gates allow, and notes each difference.

use crate::config::{Capacitor, HicannConfig};
use crate::curve::Curve;
use crate::{HicannSpec, Limits};
use vwafer_base::{Driver, Line, Row};
use vwafer_neuron::NeuronId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Neuron(NeuronId),
    Row(Row),
    Driver(Driver),
    Current(usize),
    Line(Line),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Rounded,
    Clipped,
    /// The part shares the parameter with one that asked first.
    Shared,
}

/// A parameter that is not as it was asked for, before mismatch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Adjustment {
    pub part: Part,
    pub parameter: &'static str,
    pub cause: Cause,
    pub asked: f64,
    pub realised: f64,
}

impl Adjustment {
    pub fn unless_equal(
        part: Part,
        parameter: &'static str,
        cause: Cause,
        asked: f64,
        realised: f64,
    ) -> Option<Self> {
        let differs = (realised - asked).abs() > 1e-9 * asked.abs().max(1e-3);
        differs.then_some(Self { part, parameter, cause, asked, realised })
    }
}

/// A wish that the chip cannot come close to.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    pub part: Part,
    pub reason: String,
}

/// hardware value = `factor` × biological value + `offset`
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub factor: f64,
    pub offset: f64,
}

impl Scale {
    pub fn by(factor: f64) -> Self {
        Self { factor, offset: 0.0 }
    }

    pub fn hardware(self, biological: f64) -> f64 {
        biological * self.factor + self.offset
    }

    pub fn biological(self, hardware: f64) -> f64 {
        (hardware - self.offset) / self.factor
    }
}

pub struct ParameterFitter<'a> {
    pub config: &'a HicannConfig,
    pub spec: &'a HicannSpec,
    pub limits: Limits,
    pub adjustments: Vec<Adjustment>,
}

impl ParameterFitter<'_> {
    /// From mV to V.
    pub fn voltage(&self) -> Scale {
        let analog = &self.config.analog;
        Scale { factor: analog.voltage_gain / 1e3, offset: analog.voltage_offset_V }
    }

    /// From ms to µs.
    pub fn time(&self) -> Scale {
        Scale::by(1e3 / self.config.speed_up.0)
    }

    /// From nS to nS, for a circuit that stands for this capacitance.
    pub fn conductance(&self, c_m_pF: f64) -> Scale {
        let hardware_pF = match self.config.analog.capacitor {
            Capacitor::Big => self.spec.circuits.big_capacitor_pF,
            Capacitor::Small => self.spec.circuits.small_capacitor_pF,
        };
        Scale::by(self.config.speed_up.0 * hardware_pF / c_m_pF)
    }

    /// From pA to nA, likewise.
    pub fn current(&self, c_m_pF: f64) -> Scale {
        Scale::by(self.conductance(c_m_pF).factor * self.config.analog.voltage_gain / 1e3)
    }

    /// The biological value that results from asking a floating gate for `asked`.
    pub fn set(
        &mut self,
        part: Part,
        parameter: &'static str,
        asked: f64,
        curve: &Curve,
        scale: Scale,
    ) -> f64 {
        let wanted = scale.hardware(asked);
        let mut value = curve.clip(wanted);
        let clipped = value != wanted;
        let limited =
            if clipped { self.limits.parameter_range } else { self.limits.parameter_resolution };
        if !limited {
            return asked;
        }
        if self.limits.parameter_resolution {
            value = curve.round(value);
        }
        let cause = if clipped { Cause::Clipped } else { Cause::Rounded };
        self.note(part, parameter, cause, asked, scale.biological(value))
    }

    /// The value of a parameter that several parts have in common; the first to ask sets it.
    pub fn share(
        &mut self,
        part: Part,
        parameter: &'static str,
        asked: f64,
        common: &mut Option<f64>,
    ) -> f64 {
        if !self.limits.parameter_range {
            return asked;
        }
        self.note(part, parameter, Cause::Shared, asked, *common.get_or_insert(asked))
    }

    /// Returns `realised`.
    pub fn note(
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
}
