//! Synapses that weaken under load: with the events of the whole chip, as Bill et al. 2010 found it
//! on an early one, or with the weights on their own row.

use super::spec::Malfunctions;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Load {
    spec: Malfunctions,
    /// Of the events on all excitatory rows, as it was at the latest.
    rate_hz: f64,
    latest_ms: f64,
}

/// Each enabled transistor of a row takes a share of what its driver gives.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct RowLoad {
    pub halving_levels: f64,
}

impl RowLoad {
    /// Of a row whose weights have this sum.
    pub fn efficacy(self, levels: f64) -> f64 {
        1.0 / (1.0 + levels / self.halving_levels)
    }
}

impl Malfunctions {
    pub fn efficacy(&self, rate_hz: f64) -> f64 {
        1.0 - (1.0 - self.least_efficacy) * rate_hz / (rate_hz + self.load_hz)
    }
}

impl Load {
    pub fn new(spec: &Malfunctions) -> Self {
        Self { spec: spec.clone(), rate_hz: 0.0, latest_ms: 0.0 }
    }

    /// Returns the efficacy of the event.
    pub fn event(&mut self, now_ms: f64) -> f64 {
        let tau_ms = self.spec.load_tau_ms;
        let rate_hz = self.rate_hz * libm::exp((self.latest_ms - now_ms) / tau_ms);
        self.rate_hz = rate_hz + 1e3 / tau_ms;
        self.latest_ms = now_ms;
        self.spec.efficacy(rate_hz)
    }
}
