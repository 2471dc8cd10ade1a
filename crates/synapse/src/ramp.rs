//! The time course of a Spikey row's conductance: a rising and a falling exponential.

use serde::{Deserialize, Serialize};

/// A ramp below this share of a static one's peak has ended.
const SPENT: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    pub rise_ms: f64,
    pub fall_ms: f64,
    /// A row has one ramp, which a further spike starts anew. Otherwise spikes add up.
    pub restarts: bool,
}

impl Shape {
    /// The time constants of the fall and of the rise, which is kept well below it.
    fn taus_ms(self) -> [f64; 2] {
        [self.fall_ms, self.rise_ms.min(self.fall_ms / 2.0)]
    }

    /// The factor on the difference of the two exponentials that makes its peak 1.
    fn scale(self) -> f64 {
        let [fall_ms, rise_ms] = self.taus_ms();
        let ratio = rise_ms / fall_ms;
        1.0 / ((1.0 - ratio) * libm::pow(ratio, ratio / (1.0 - ratio)))
    }

    /// Under a ramp whose peak is 1.
    pub fn area_ms(self) -> f64 {
        let [fall_ms, rise_ms] = self.taus_ms();
        self.scale() * (fall_ms - rise_ms)
    }
}

/// Its level is the first of its parts less the second.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Ramp {
    parts: [f64; 2],
    decays: [f64; 2],
    means_over_step: [f64; 2],
    /// Makes the peak 1.
    scale: f64,
    restarts: bool,
}

impl Ramp {
    pub fn new(shape: Shape, step_ms: f64) -> Self {
        let taus = shape.taus_ms();
        let lost = taus.map(|tau| -libm::expm1(-step_ms / tau));
        Self {
            parts: [0.0; 2],
            decays: lost.map(|lost| 1.0 - lost),
            means_over_step: [0, 1].map(|part| lost[part] * taus[part] / step_ms),
            scale: shape.scale(),
            restarts: shape.restarts,
        }
    }

    /// The level goes on from where it is, toward `height`.
    pub fn start(&mut self, height: f64) {
        let jump = height * self.scale - if self.restarts { self.parts[0] } else { 0.0 };
        self.parts = self.parts.map(|part| part + jump);
    }

    /// Returns the mean level over the step, or None if the ramp has ended.
    #[inline(always)]
    pub fn step(&mut self) -> Option<f64> {
        let [slow, fast] = self.parts;
        let level = slow * self.means_over_step[0] - fast * self.means_over_step[1];
        // The fast part would otherwise become subnormal.
        let alive = |part: f64| if part.abs() < SPENT { 0.0 } else { part };
        self.parts = [alive(slow * self.decays[0]), alive(fast * self.decays[1])];
        ([slow, fast] != [0.0; 2]).then_some(level.max(0.0))
    }
}
