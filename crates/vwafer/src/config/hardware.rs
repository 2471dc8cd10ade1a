//! Which chip is emulated, and with which of its imperfections.

use super::{ControllerRate, Defects, ProcessorSpec, Revision, Spec, SpikeySpec, WaferSpec};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use vwafer_chip::Limits;
use vwafer_input::from_tree;

/// Sets all switches of [`Hardware`] together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Preset {
    /// Every imperfection off.
    #[default]
    Ideal,
    /// Every imperfection on.
    Realistic,
}

/// The chips that can be emulated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ChipKind {
    /// One, or a wafer of them.
    #[default]
    Hicann,
    /// The first Spikeys, at a speed-up of 10^5.
    Spikey2006,
    /// Only its right block works.
    SpikeyV4,
    /// The last version.
    SpikeyV5,
}

/// How the membranes are integrated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Solver {
    /// `Grid` for steps from 0.01 ms, and `Precise` below, where 32 bits would undo the gain.
    #[default]
    Auto,
    /// Exponential Euler on vectors; spikes fall on the ends of steps.
    Grid,
    /// Runge-Kutta in 64 bits, with spikes located inside the step. Far slower.
    Precise,
}

/// A switch that is not given follows the preset.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Hardware {
    /// What is emulated.
    pub chip: ChipKind,
    /// What the switches default to.
    pub preset: Preset,
    /// Weights are whole levels.
    pub weight_rounding: Option<bool>,
    /// Conductance follows the makers' curve, on which weight 0 still conducts.
    pub weight_curve: Option<bool>,
    /// Each synapse's conductance has a factor of its own.
    pub weight_mismatch: Option<bool>,
    /// How often the controller visits each synapse.
    pub controller_rate: Option<ControllerRate>,
    /// One line resets both capacitors of a synapse.
    pub common_reset: Option<bool>,
    /// Each correlation capacitor has a gain of its own.
    pub sensor_mismatch: Option<bool>,
    /// The capacitors have a maximum.
    pub saturation: Option<bool>,
    /// The capacitors leak.
    pub drift: Option<bool>,
    /// Comparisons of the capacitors are noisy.
    pub readout_noise: Option<bool>,
    /// Neuron circuits differ.
    pub neuron_mismatch: Option<bool>,
    /// Analog parameters are clipped, and shared where the chip shares them.
    pub parameter_range: Option<bool>,
    /// Analog parameters are rounded to what the chip can be set to.
    pub parameter_resolution: Option<bool>,
    /// Events queue in encoders and mergers, and can be lost there.
    pub bus_contention: Option<bool>,
    /// Events on the links to the host take their time, wait in buffers, and can be lost.
    pub link_bandwidth: Option<bool>,
    /// A Spikey's row has one ramp, which a further spike starts anew.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ramp_restart: Option<bool>,
    /// A Spikey's excitation weakens under load. `Realistic` sets this for the 2006 chip only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load_dependence: Option<bool>,
    /// A Spikey's left block is the more sensitive. Likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unequal_halves: Option<bool>,
    /// Which piece of silicon this is: it seeds all mismatch, and nothing else.
    #[setters(into = false)]
    pub chip_seed: u64,
    /// The chip's version.
    pub revision: Revision,
    /// The PLL's hardware frequency: 100 to 250 in steps of 25.
    #[setters(into = false)]
    pub pll_mhz: u32,
    /// Biological time over hardware time.
    pub speed_up: f64,
    /// The design parameters.
    #[serde(skip_serializing_if = "super::is_default")]
    pub spec: Spec,
    /// Those of the processor.
    #[serde(skip_serializing_if = "super::is_default")]
    pub processor: ProcessorSpec,
    /// Those of the buses between chips, and of the links.
    #[serde(skip_serializing_if = "super::is_default")]
    pub wafer: WaferSpec,
    /// Those of a Spikey, if they are not the built-in ones of `chip`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spikey: Option<SpikeySpec>,
    /// The mapper works around these parts, and a wafer that uses one is refused.
    #[serde(skip_serializing_if = "super::is_default")]
    pub defects: Defects,
}

impl Hardware {
    /// None for a HICANN.
    pub(crate) fn spikey_spec(&self) -> Option<SpikeySpec> {
        let built_in = self.chip.spec_tree()?;
        self.spikey.clone().or_else(|| from_tree(&built_in).ok())
    }

    /// The design of the links to the host, unless they have no limits.
    pub(crate) fn link_spec(&self) -> Option<vwafer_bus::LinkSpec> {
        self.limits().link_bandwidth.then_some(self.wafer.0.link)
    }

    /// The resolution of one weight cell. A Spikey's is that of the built-in HICANN.
    pub(crate) fn cell_resolution(&self) -> vwafer_synapse::Resolution {
        self.spec.0.resolution(self.limits())
    }

    pub(crate) fn spikey_switches(&self) -> [(bool, &'static str); 3] {
        let realistic = self.preset == Preset::Realistic;
        let malfunctions =
            realistic && self.spikey_spec().is_some_and(|spec| spec.0.malfunctions.present);
        [
            (self.ramp_restart.unwrap_or(realistic), "ramp_restart"),
            (self.load_dependence.unwrap_or(malfunctions), "load_dependence"),
            (self.unequal_halves.unwrap_or(malfunctions), "unequal_halves"),
        ]
    }
}

/// Lists the on-or-off switches once, for everything that goes through all of them.
macro_rules! switches {
    ($($switch:ident),+) => {
        impl Default for Hardware {
            fn default() -> Self {
                Self {
                    chip: ChipKind::Hicann,
                    preset: Preset::Ideal,
                    ramp_restart: None,
                    load_dependence: None,
                    unequal_halves: None,
                    spikey: None,
                    controller_rate: None,
                    $($switch: None,)+
                    chip_seed: 1,
                    revision: Revision::V2,
                    pll_mhz: 125,
                    speed_up: 1e4,
                    spec: Spec::default(),
                    processor: ProcessorSpec::default(),
                    wafer: WaferSpec::default(),
                    defects: Defects::default(),
                }
            }
        }

        impl Hardware {
            pub(crate) fn limits(&self) -> Limits {
                let realistic = self.preset == Preset::Realistic;
                let rate = if realistic { ControllerRate::Cycles } else { ControllerRate::Unlimited };
                Limits {
                    controller_rate: self.controller_rate.unwrap_or(rate),
                    $($switch: self.$switch.unwrap_or(realistic),)+
                }
            }

            /// The names of the switches that are on.
            pub(crate) fn limits_in_force(&self) -> Vec<String> {
                let limits = self.limits();
                let paced = limits.controller_rate != ControllerRate::Unlimited;
                let all = [$((limits.$switch, stringify!($switch)),)+ (paced, "controller_rate")];
                let of_spikey = self.spikey_switches().into_iter().filter(|_| self.chip != ChipKind::Hicann);
                all.into_iter().chain(of_spikey).filter(|(on, _)| *on).map(|(_, name)| name.to_owned()).collect()
            }
        }
    };
}

switches!(
    weight_rounding,
    weight_curve,
    weight_mismatch,
    common_reset,
    sensor_mismatch,
    saturation,
    drift,
    readout_noise,
    neuron_mismatch,
    parameter_range,
    parameter_resolution,
    bus_contention,
    link_bandwidth
);
