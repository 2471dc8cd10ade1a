//! The short-term plasticity of Tsodyks, Uziel and Markram 2000, as PyNN defines it.
//!
//! No real driver follows these equations. An ideal one can, so that a model runs as it was written.

use serde::{Deserialize, Serialize};

/// What the model needs besides a driver's utilisation and recovery time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TextbookStp {
    /// The time constant with which the use decays.
    pub tau_facil_ms: f64,
    /// The time constant with which active resources become inactive, and so begin to recover.
    pub tau_syn_ms: f64,
    /// The use at time zero.
    pub start_use: f64,
}

/// The state of one sender. Each value is a share of the synapse's resources.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Resources {
    /// Those that are active or inactive, and so not available.
    pub spent: f64,
    pub active: f64,
    /// The share of the available ones that the latest event released.
    pub used: f64,
}

/// What is left of 1 after `ms`. A time constant of 0 leaves nothing.
fn decay(ms: f64, tau_ms: f64) -> f64 {
    if tau_ms > 0.0 { libm::exp(-ms / tau_ms) } else { 0.0 }
}

/// The share of the active resources that is inactive `ms` later.
fn become_inactive(ms: f64, tau_rec_ms: f64, tau_syn_ms: f64) -> f64 {
    let (slow, fast) = (decay(ms, tau_rec_ms), decay(ms, tau_syn_ms));
    if tau_rec_ms == 0.0 {
        0.0
    } else if (tau_rec_ms - tau_syn_ms).abs() <= 1e-8 * tau_rec_ms {
        slow * ms / tau_rec_ms
    } else {
        (slow - fast) * tau_rec_ms / (tau_rec_ms - tau_syn_ms)
    }
}

impl Resources {
    /// The state `ms` later, if no event comes in between.
    pub fn after(self, ms: f64, tau_rec_ms: f64, model: &TextbookStp) -> Self {
        let inactive = (self.spent - self.active) * decay(ms, tau_rec_ms)
            + self.active * become_inactive(ms, tau_rec_ms, model.tau_syn_ms);
        let active = self.active * decay(ms, model.tau_syn_ms);
        Self { spent: inactive + active, active, used: self.used * decay(ms, model.tau_facil_ms) }
    }

    /// Takes an event, and returns the share of the resources that it releases.
    pub fn release(&mut self, utilisation: f64) -> f64 {
        self.used += utilisation * (1.0 - self.used);
        let released = self.used * (1.0 - self.spent);
        self.spent += released;
        self.active += released;
        released
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_form_follows_the_differential_equations_also_with_equal_time_constants() {
        for (tau_rec_ms, tau_syn_ms) in [(100.0, 3.0), (10.0, 10.0), (2.0, 30.0)] {
            let (mut active, mut inactive) = (0.3, 0.2);
            for _ in 0..100_000 {
                inactive += 1e-4 * (active / tau_syn_ms - inactive / tau_rec_ms);
                active -= 1e-4 * active / tau_syn_ms;
            }
            let model = TextbookStp { tau_facil_ms: 0.0, tau_syn_ms, start_use: 0.0 };
            let later =
                Resources { spent: 0.5, active: 0.3, used: 1.0 }.after(10.0, tau_rec_ms, &model);
            assert!((later.spent - active - inactive).abs() < 1e-5, "{later:?}");
            assert_eq!(later.used, 0.0);
        }
    }
}
