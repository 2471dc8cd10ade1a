//! A line driver of the measured chips: a ramp that rises to a peak set by `drviout`, and falls
//! at a rate set by `drvifall`. What reaches a neuron is mostly the charge of this short pulse.

use super::Currents;
use super::spec::{Drivers, RampSpec};
use vwafer_base::Receptor;
use vwafer_synapse::Shape;

/// One driver. It is the same circuit whichever sign its row has.
#[derive(Clone, Copy, Debug)]
pub struct Driver<'a> {
    pub spec: &'a Drivers,
    pub ramp: &'a RampSpec,
    /// Its peak over that of the median driver.
    pub height: f64,
    /// The time that its ramp takes to fall, over that of the median driver.
    pub slowness: f64,
    pub rise_ms: f64,
}

impl<'a> Driver<'a> {
    pub fn median(spec: &'a Drivers, ramp: &'a RampSpec) -> Self {
        Self { spec, ramp, height: 1.0, slowness: 1.0, rise_ms: ramp.rise_ms }
    }

    /// The slowness of a driver that lies this many standard deviations from the median. An offset
    /// at a transistor's gate acts as a square above its threshold, and exponentially below.
    pub fn slowness_at(&self, deviations: f64) -> f64 {
        let overdrive = self.ramp.overdrive;
        let root = |overdrive: f64| libm::log1p(libm::exp(overdrive));
        let spread = self.spec.excitatory.drvifall_uA.1;
        let ratio = root(overdrive * (1.0 + spread * deviations / 2.0)) / root(overdrive);
        ratio * ratio
    }

    /// The product of the time of the fall and `drvifall`.
    fn fall_ms_uA(&self) -> f64 {
        self.slowness * self.spec.excitatory.fall_ms * self.spec.excitatory.drvifall_uA.0
    }

    /// The pulse's charge over its peak.
    pub fn length_ms(&self, drvifall_uA: f64) -> f64 {
        self.rise_ms + self.fall_ms_uA() / drvifall_uA
    }

    /// Infinite if the rise alone takes longer.
    pub fn drvifall_for(&self, length_ms: f64) -> f64 {
        self.fall_ms_uA() / (length_ms - self.rise_ms).max(0.0)
    }

    /// Of one weight level. The ramp starts above zero, so some of it is left without `drviout`.
    pub fn peak_nS(&self, receptor: Receptor, drviout_uA: f64) -> f64 {
        let curve = |uA: f64| 1.0 + (uA / self.ramp.doubling_uA) * (uA / self.ramp.doubling_uA);
        let nominal_nS = self.height * self.spec.of(receptor).peak_nS;
        nominal_nS * curve(drviout_uA) / curve(self.spec.drviout_uA)
    }

    /// Zero if the peak cannot be that low.
    pub fn drviout_for(&self, receptor: Receptor, peak_nS: f64) -> f64 {
        self.ramp.doubling_uA * (peak_nS / self.peak_nS(receptor, 0.0) - 1.0).max(0.0).sqrt()
    }

    /// Of one weight level.
    pub fn charge_nS_ms(&self, receptor: Receptor, currents: Currents) -> f64 {
        self.peak_nS(receptor, currents.drviout_uA) * self.length_ms(currents.drvifall_uA)
    }

    pub fn shape(&self, length_ms: f64, restarts: bool) -> Shape {
        Shape { rise_ms: self.rise_ms, fall_ms: length_ms, restarts }
    }

    /// This driver, made as slow as it must be to give a charge at the currents of a real calibration.
    pub fn matched(mut self, receptor: Receptor, currents: Currents, charge_nS_ms: f64) -> Self {
        let length_ms = charge_nS_ms / self.peak_nS(receptor, currents.drviout_uA);
        // A peak that is too tall for the shortest pulse cannot be this driver's.
        let possible_ms = length_ms.max(1.5 * self.rise_ms);
        self.height *= length_ms / possible_ms;
        self.slowness = 1.0;
        self.slowness = currents.drvifall_uA / self.drvifall_for(possible_ms);
        self
    }
}
