//! One switch for each imperfection of the chip.

use serde::{Deserialize, Serialize};

/// How often the update controller visits each synapse.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ControllerRate {
    /// In every neuron step.
    Unlimited,
    /// As follows from the swept rows, the commands' costs and the clock.
    Cycles,
    /// At this biological rate.
    Hz(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub controller_rate: ControllerRate,
    pub weight_rounding: bool,
    pub weight_curve: bool,
    pub weight_mismatch: bool,
    pub common_reset: bool,
    pub sensor_mismatch: bool,
    pub saturation: bool,
    pub drift: bool,
    pub readout_noise: bool,
    pub neuron_mismatch: bool,
    pub parameter_range: bool,
    pub parameter_resolution: bool,
    pub bus_contention: bool,
    pub link_bandwidth: bool,
    pub locking_events: bool,
    pub generator_address_zero: bool,
    pub own_chip_delay: bool,
    pub routed_delays: bool,
    pub leak_saturation: bool,
    pub input_saturation: bool,
    pub membrane_noise: bool,
    pub trace_noise: bool,
    pub heavy_tails: bool,
    pub failed_circuits: bool,
    pub revision_mismatch: bool,
    pub row_strength: bool,
    pub write_scatter: bool,
    pub uncalibrated: bool,
    pub slow_tail: bool,
    pub refractory_curve: bool,
}

impl Limits {
    /// Whether anything depends on which piece of silicon it is.
    pub fn chips_differ(self) -> bool {
        let neurons_differ = self.neuron_mismatch || self.uncalibrated || self.write_scatter;
        self.weight_mismatch || self.sensor_mismatch || self.drift || neurons_differ
    }
}
