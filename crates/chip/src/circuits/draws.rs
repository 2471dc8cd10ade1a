//! Random deviations of a circuit's parameters.

use crate::tails::Tails;
use rand::RngExt;
use rand_distr::StandardNormal;
use vwafer_base::Stream;

pub struct Draws {
    pub stream: Stream,
    pub voltage_gain: f64,
    /// They have a stream of their own, so that a circuit deviates the same way with and without them.
    pub tails: Option<(Tails, Stream)>,
}

impl Draws {
    pub fn normal(&mut self) -> f64 {
        self.stream.sample(StandardNormal)
    }

    /// In biological mV.
    pub fn shift(&mut self, hardware_sd_mV: f64) -> f64 {
        hardware_sd_mV / self.voltage_gain * self.normal()
    }

    /// A shift that has the heavy tails, if there are any.
    pub fn tailed_shift(&mut self, hardware_sd_mV: f64) -> f64 {
        let scale = self.tails.as_mut().map_or(1.0, |(tails, stream)| tails.scale(stream));
        self.shift(hardware_sd_mV) * scale
    }

    /// Log-normal with mean 1, so that a time constant stays positive.
    pub fn factor(&mut self, sd: f64) -> f64 {
        let variance = libm::log1p(sd * sd);
        libm::exp(variance.sqrt() * self.normal() - variance / 2.0)
    }
}
