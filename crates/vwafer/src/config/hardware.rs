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
    /// Every imperfection of a calibrated chip on.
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
    /// Each used output of a HICANN also sends regular events with address 0, which lock its receivers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub locking_events: Option<bool>,
    /// A HICANN's random generators send address 0, whatever address they are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generator_address_zero: Option<bool>,
    /// The sender's own HICANN adds to a route's delay like each further chip.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub own_chip_delay: Option<bool>,
    /// Delays follow from the routes, whatever `delay_ms` asks for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub routed_delays: Option<bool>,
    /// The leak is an amplifier, so its current is bounded.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leak_saturation: Option<bool>,
    /// Each synaptic input of each circuit has a largest conductance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_saturation: Option<bool>,
    /// The membranes are noisy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub membrane_noise: Option<bool>,
    /// Probes record a membrane with the noise of the chip's readout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace_noise: Option<bool>,
    /// With `neuron_mismatch`, a few circuits lie far out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heavy_tails: Option<bool>,
    /// With `neuron_mismatch`, a few circuits have no calibration.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failed_circuits: Option<bool>,
    /// With `neuron_mismatch`, a HICANN's circuits differ as those of its `revision` do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revision_mismatch: Option<bool>,
    /// A HICANN row's strength follows `V_gmax` and the divider only in part.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row_strength: Option<bool>,
    /// A HICANN's floating gates miss their codes, by draws from `write_seed`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub write_scatter: Option<bool>,
    /// No circuit of a HICANN is calibrated. Neither preset sets this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uncalibrated: Option<bool>,
    /// A Spikey neuron's synaptic input lets go of its charge slowly, which gives every PSP a tail.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slow_tail: Option<bool>,
    /// At small `icb` a Spikey's refractory time grows as 1 / `icb`, beyond the makers' exponential.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refractory_curve: Option<bool>,
    /// A Spikey's row has one ramp, which a further spike starts anew. `Realistic` sets this for the 2006 chip only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ramp_restart: Option<bool>,
    /// A Spikey's synapses weaken under load. `Realistic` sets this for the 2006 chip and version 4.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load_dependence: Option<bool>,
    /// A Spikey's left block is the more sensitive. `Realistic` sets this for the 2006 chip only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unequal_halves: Option<bool>,
    /// Which piece of silicon this is: it seeds all mismatch, and nothing else.
    #[setters(into = false)]
    pub chip_seed: u64,
    /// Which writing of a HICANN's floating gates this is: it seeds `write_scatter`, and nothing else.
    #[serde(skip_serializing_if = "super::is_default")]
    #[setters(into = false)]
    pub write_seed: u64,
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

    /// A stored spec is complete, so it only loses the effects that reading has added to it.
    fn keep_spikey_of_first_release(&mut self) {
        if let Some(SpikeySpec(spec)) = &mut self.spikey {
            spec.neurons.circuit = None;
            spec.drivers.ramp = None;
            spec.link.idle_every = 0;
        } else if !self.limits_in_force().is_empty() {
            self.spikey = self.chip.spikey_spec_of_first_release();
        }
    }

    pub(crate) fn spikey_switches(&self) -> [(bool, &'static str); 3] {
        let realistic = self.preset == Preset::Realistic;
        let spec = self.spikey_spec().filter(|_| realistic).map(|spec| spec.0);
        let has =
            |test: fn(&vwafer_chip::spikey::SpikeySpec) -> bool| spec.as_ref().is_some_and(test);
        let restarts = has(|spec| spec.drivers.ramp.as_ref().is_none_or(|ramp| ramp.restarts));
        let malfunctions = has(|spec| spec.malfunctions.present);
        let loads_rows = has(|spec| spec.drivers.halving_levels().is_some());
        [
            (self.ramp_restart.unwrap_or(restarts), "ramp_restart"),
            (self.load_dependence.unwrap_or(malfunctions || loads_rows), "load_dependence"),
            (self.unequal_halves.unwrap_or(malfunctions), "unequal_halves"),
        ]
    }
}

/// Which chips have a switch.
#[derive(Clone, Copy)]
enum Chips {
    Both,
    Hicann,
    Spikey,
}

impl Chips {
    fn include(self, chip: ChipKind) -> bool {
        match self {
            Self::Both => true,
            Self::Hicann => chip == ChipKind::Hicann,
            Self::Spikey => chip != ChipKind::Hicann,
        }
    }
}

/// Lists the on-or-off switches that follow the preset once, for everything that goes through all
/// of them. The first are those of release 0.1.0, and the later ones say which chips have them.
macro_rules! switches {
    ($($first:ident),+; $($later:ident: $chips:ident),+ $(,)?) => {
        impl Default for Hardware {
            fn default() -> Self {
                Self {
                    chip: ChipKind::Hicann,
                    preset: Preset::Ideal,
                    ramp_restart: None,
                    load_dependence: None,
                    unequal_halves: None,
                    uncalibrated: None,
                    spikey: None,
                    controller_rate: None,
                    $($first: None,)+
                    $($later: None,)+
                    chip_seed: 1,
                    write_seed: 0,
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
                    uncalibrated: self.uncalibrated.unwrap_or(false),
                    $($first: self.$first.unwrap_or(realistic),)+
                    $($later: self.$later.unwrap_or(realistic && Chips::$chips.include(self.chip)),)+
                }
            }

            /// The names of the switches that are on.
            pub(crate) fn limits_in_force(&self) -> Vec<String> {
                let limits = self.limits();
                let all = [
                    $((limits.$first, stringify!($first)),)+
                    (limits.controller_rate != ControllerRate::Unlimited, "controller_rate"),
                    $((limits.$later, stringify!($later)),)+
                    (limits.uncalibrated, "uncalibrated"),
                ];
                let of_spikey = self.spikey_switches().into_iter().filter(|_| self.chip != ChipKind::Hicann);
                all.into_iter().chain(of_spikey).filter(|(on, _)| *on).map(|(_, name)| name.to_owned()).collect()
            }

            /// The name of a switch that is turned on, although only the other kind of chip has it.
            pub(crate) fn misplaced_switch(&self) -> Option<&'static str> {
                let all = [
                    $((self.$later, Chips::$chips, stringify!($later)),)+
                    (self.uncalibrated, Chips::Hicann, "uncalibrated"),
                ];
                let misplaced = all.into_iter().find(|(given, chips, _)| *given == Some(true) && !chips.include(self.chip));
                misplaced.map(|(.., name)| name)
            }

            /// Turns off the switches that the preset would turn on, but that release 0.1.0 did not have.
            pub(crate) fn keep_physics_of_first_release(&mut self) {
                self.keep_spikey_of_first_release();
                let limits = self.limits();
                $(if limits.$later {
                    self.$later.get_or_insert(false);
                })+
            }
        }
    };
}

switches!(
    weight_rounding, weight_curve, weight_mismatch, common_reset, sensor_mismatch, saturation, drift,
    readout_noise, neuron_mismatch, parameter_range, parameter_resolution, bus_contention, link_bandwidth;
    locking_events: Hicann,
    generator_address_zero: Hicann,
    own_chip_delay: Hicann,
    routed_delays: Hicann,
    leak_saturation: Both,
    input_saturation: Both,
    membrane_noise: Both,
    trace_noise: Both,
    heavy_tails: Both,
    failed_circuits: Both,
    revision_mismatch: Hicann,
    row_strength: Hicann,
    write_scatter: Hicann,
    slow_tail: Spikey,
    refractory_curve: Spikey,
);
