//! A line driver of the measured chips: a ramp that rises to a peak set by `drviout`, and falls
//! at a rate set by `drvifall`. What reaches a neuron is mostly the charge of this short pulse.
//!
//! A transistor turns the ramp into a current, so the peak grows as the square of the ramp's
//! overdrive. Drivers differ mostly in that overdrive, which is counted in uA of `drviout`.

use super::Currents;
use super::spec::{Drivers, RampSpec};
use vwafer_base::Receptor;
use vwafer_synapse::Shape;

/// The least height of a driver whose charge would have to be below the floor.
const LEAST_HEIGHT: f64 = 1e-6;

/// One driver. It is the same circuit whichever sign its row has. Peaks and charges are those of
/// one weight level.
#[derive(Clone, Copy, Debug)]
pub struct Driver<'a> {
    pub spec: &'a Drivers,
    pub ramp: &'a RampSpec,
    /// Its peak over that of the median driver with the same overdrive.
    pub height: f64,
    /// At the nominal `drviout`. Negative if the ramp then stays below the transistor's threshold.
    pub overdrive_uA: f64,
    pub rise_ms: f64,
}

impl<'a> Driver<'a> {
    pub fn median(spec: &'a Drivers, ramp: &'a RampSpec) -> Self {
        Self { spec, ramp, height: 1.0, overdrive_uA: ramp.overdrive_uA, rise_ms: ramp.rise_ms }
    }

    /// The overdrive of a driver that lies this many standard deviations from the median. The
    /// spec gives the spread of the calibrated `drvifall`, which goes with the overdrive's square.
    pub fn overdrive_at(&self, deviations: f64) -> f64 {
        self.ramp.overdrive_uA * (1.0 + self.spec.excitatory.drvifall_uA.1 * deviations / 2.0)
    }

    /// The product of the time of the fall and `drvifall`.
    fn fall_ms_uA(&self) -> f64 {
        self.spec.excitatory.fall_ms * self.spec.excitatory.drvifall_uA.0
    }

    /// The pulse's charge over its peak.
    pub fn length_ms(&self, drvifall_uA: f64) -> f64 {
        self.rise_ms + self.fall_ms_uA() / drvifall_uA
    }

    /// Infinite if the rise alone takes longer.
    pub fn drvifall_for(&self, length_ms: f64) -> f64 {
        self.fall_ms_uA() / (length_ms - self.rise_ms).max(0.0)
    }

    /// The root of the transistor's current: linear above its threshold, and exponential below.
    fn root(&self, overdrive_uA: f64) -> f64 {
        let x = overdrive_uA / self.ramp.knee_uA;
        x.max(0.0) + libm::log1p(libm::exp(-x.abs()))
    }

    pub fn peak_nS(&self, receptor: Receptor, drviout_uA: f64) -> f64 {
        let overdrive_uA = self.overdrive_uA + drviout_uA - self.spec.drviout_uA;
        let ratio = self.root(overdrive_uA) / self.root(self.ramp.overdrive_uA);
        self.height * self.spec.of(receptor).peak_nS * ratio * ratio
    }

    /// Zero if the peak cannot be that low.
    pub fn drviout_for(&self, receptor: Receptor, peak_nS: f64) -> f64 {
        let square = peak_nS.max(0.0) / (self.height * self.spec.of(receptor).peak_nS);
        let root = square.sqrt() * self.root(self.ramp.overdrive_uA);
        let overdrive_uA = self.ramp.knee_uA * (root + libm::log(-libm::expm1(-root)));
        (self.spec.drviout_uA + overdrive_uA - self.overdrive_uA).max(0.0)
    }

    /// What each event gives, however low the ramp is.
    pub fn floor_nS_ms(&self, receptor: Receptor) -> f64 {
        self.ramp.floor_nS_ms * self.spec.gain(receptor)
    }

    pub fn charge_nS_ms(&self, receptor: Receptor, currents: Currents) -> f64 {
        let peak_nS = self.peak_nS(receptor, currents.drviout_uA);
        self.floor_nS_ms(receptor) + peak_nS * self.length_ms(currents.drvifall_uA)
    }

    pub fn shape(&self, length_ms: f64, restarts: bool) -> Shape {
        Shape { rise_ms: self.rise_ms, fall_ms: length_ms, restarts }
    }

    /// The median driver, made as tall as it must be to give a charge at these currents.
    pub fn matched(self, receptor: Receptor, currents: Currents, charge_nS_ms: f64) -> Self {
        let median = Self::median(self.spec, self.ramp);
        let of_ramp_nS_ms =
            median.peak_nS(receptor, currents.drviout_uA) * median.length_ms(currents.drvifall_uA);
        let height = (charge_nS_ms - self.floor_nS_ms(receptor)) / of_ramp_nS_ms;
        Self { height: height.max(LEAST_HEIGHT), ..median }
    }
}
