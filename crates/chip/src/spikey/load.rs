//! Excitation that weakens under load, as Bill et al. 2010 found it on an early chip.

use super::spec::Malfunctions;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Load {
    spec: Malfunctions,
    /// Of the events on all excitatory rows, as it was at the latest.
    rate_hz: f64,
    latest_ms: f64,
    /// Whether an event counts once for each weight level on its row.
    #[serde(default)]
    pub counts_levels: bool,
}

impl Malfunctions {
    pub fn efficacy(&self, rate_hz: f64) -> f64 {
        1.0 - (1.0 - self.least_efficacy) * rate_hz / (rate_hz + self.load_hz)
    }
}

impl Load {
    pub fn new(spec: &Malfunctions, counts_levels: bool) -> Self {
        Self { spec: spec.clone(), rate_hz: 0.0, latest_ms: 0.0, counts_levels }
    }

    /// Returns the efficacy of an event that counts `size` times.
    pub fn event(&mut self, now_ms: f64, size: f64) -> f64 {
        let tau_ms = self.spec.load_tau_ms;
        let rate_hz = self.rate_hz * libm::exp((self.latest_ms - now_ms) / tau_ms);
        self.rate_hz = rate_hz + size * 1e3 / tau_ms;
        self.latest_ms = now_ms;
        self.spec.efficacy(rate_hz)
    }
}
