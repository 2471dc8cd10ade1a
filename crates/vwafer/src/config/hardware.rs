//! Which chip is emulated, and with which of its imperfections.

use super::{ControllerRate, Defects, ProcessorSpec, Revision, Spec, SpikeySpec, WaferSpec};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use vwafer_chip::Limits;
use vwafer_input::from_tree;

/// A setting for all switches of [`Hardware`] at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Preset {
    /// Turns every imperfection off. This is the default.
    #[default]
    Ideal,
    /// Turns on every imperfection of a calibrated chip.
    Realistic,
}

/// The chips that can be emulated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ChipKind {
    /// HICANN, the chip of the wafer, alone or as a wafer of many. This is the default.
    #[default]
    Hicann,
    /// The first Spikey chips, of 2006, which run at a speed-up of 10^5.
    Spikey2006,
    /// Version 4 of Spikey, of which only the right half works.
    SpikeyV4,
    /// Version 5 of Spikey, which is the last.
    SpikeyV5,
}

/// The method by which the neurons' equations are integrated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Solver {
    /// `Grid` for steps of 0.01 ms or more, and `Precise` for shorter ones, where rounding to 32
    /// bits would undo the gain in accuracy. This is the default.
    #[default]
    Auto,
    /// The exponential Euler method, vectorised in 32 bits. Spikes fall on the ends of steps.
    Grid,
    /// A Runge-Kutta method in 64 bits, which locates spikes inside the step. It is far slower than
    /// `Grid`.
    Precise,
}

/// The kind of chip that is emulated, its imperfections and its design parameters.
///
/// Each `Option<bool>` is a switch that turns one imperfection on or off, and its comment says what
/// happens when it is on. A switch that is `None` follows `preset`. The size of each imperfection
/// stands in the spec.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Hardware {
    /// The kind of chip. The default is [`ChipKind::Hicann`].
    pub chip: ChipKind,
    /// The setting of all switches that are not given. The default is [`Preset::Ideal`].
    pub preset: Preset,
    /// When on, weights are whole levels. When off, they are continuous.
    pub weight_rounding: Option<bool>,
    /// When on, a synapse's conductance follows the makers' curve, on which level 0 still conducts.
    pub weight_curve: Option<bool>,
    /// When on, each synapse's conductance is scaled by a factor of its own.
    pub weight_mismatch: Option<bool>,
    /// How often the update controller visits each plastic synapse. The default is `Unlimited`
    /// under `Ideal`, and `Cycles` under `Realistic`.
    pub controller_rate: Option<ControllerRate>,
    /// When on, resetting one correlation capacitor of a synapse resets the other too.
    pub common_reset: Option<bool>,
    /// When on, each correlation capacitor has a gain of its own.
    pub sensor_mismatch: Option<bool>,
    /// When on, the correlation capacitors have a maximum charge.
    pub saturation: Option<bool>,
    /// When on, the correlation capacitors leak.
    pub drift: Option<bool>,
    /// When on, the comparisons that evaluate the correlation capacitors are noisy.
    pub readout_noise: Option<bool>,
    /// When on, the parameters of the neuron circuits differ from circuit to circuit.
    pub neuron_mismatch: Option<bool>,
    /// When on, analog parameters are clipped to the chip's ranges, and shared where the chip
    /// shares them.
    pub parameter_range: Option<bool>,
    /// When on, analog parameters are rounded to values that the chip can be set to.
    pub parameter_resolution: Option<bool>,
    /// When on, events queue in the priority encoders and mergers, and can be lost there.
    pub bus_contention: Option<bool>,
    /// When on, events on the links to the host take time, wait in buffers, and can be lost.
    pub link_bandwidth: Option<bool>,
    /// When on, each used output of a HICANN also sends regular events with address 0, which keep
    /// the receivers on its bus locked to its timing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub locking_events: Option<bool>,
    /// When on, a HICANN's random generators send address 0, whatever address they are given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generator_address_zero: Option<bool>,
    /// When on, the sender's own HICANN adds as much to a route's delay as each further chip does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub own_chip_delay: Option<bool>,
    /// When on, delays follow from the routes, whatever `delay_ms` asks for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub routed_delays: Option<bool>,
    /// When on, a neuron's leak current is bounded, because an amplifier supplies it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leak_saturation: Option<bool>,
    /// When on, each synaptic input of each neuron circuit has a largest conductance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_saturation: Option<bool>,
    /// When on, the membrane voltages are noisy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub membrane_noise: Option<bool>,
    /// When on, probes record a membrane voltage with the noise of the chip's readout.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace_noise: Option<bool>,
    /// When on together with `neuron_mismatch`, a few neuron circuits lie far from the mean.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heavy_tails: Option<bool>,
    /// When on together with `neuron_mismatch`, a few neuron circuits have no calibration.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failed_circuits: Option<bool>,
    /// When on together with `neuron_mismatch`, a HICANN's circuits differ as those of its
    /// `revision` do.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revision_mismatch: Option<bool>,
    /// When on, the strength of a HICANN's synapse row follows `v_gmax` and the divider only in
    /// part, so it has a floor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row_strength: Option<bool>,
    /// When on, a HICANN's floating gates, which hold its analog parameters, miss their values by
    /// amounts drawn from `write_seed`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub write_scatter: Option<bool>,
    /// When on, no circuit of a HICANN is calibrated. Neither preset turns this on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uncalibrated: Option<bool>,
    /// When on, a Spikey neuron's synaptic input lets go of its charge slowly, which gives every
    /// postsynaptic potential a tail.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slow_tail: Option<bool>,
    /// When on, a Spikey's refractory time grows as 1 / `icb` at small values of that current,
    /// beyond the makers' exponential curve.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refractory_curve: Option<bool>,
    /// When on, a Spikey's synapse row has one conductance ramp, which a further spike starts anew.
    /// `Realistic` turns this on for the 2006 chip only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ramp_restart: Option<bool>,
    /// When on, a Spikey's synapses weaken under load. `Realistic` turns this on for the 2006 chip
    /// and version 4.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load_dependence: Option<bool>,
    /// When on, a Spikey's left half is more sensitive than its right half. `Realistic` turns this
    /// on for the 2006 chip only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unequal_halves: Option<bool>,
    /// The seed of all mismatch, and of nothing else. Changing it is like taking another chip from
    /// the shelf. The default is 1.
    #[setters(into = false)]
    pub chip_seed: u64,
    /// The seed of `write_scatter`, and of nothing else. Changing it is like writing the same
    /// parameters to the same HICANN again. The default is 0.
    #[serde(skip_serializing_if = "super::is_default")]
    #[setters(into = false)]
    pub write_seed: u64,
    /// The version of HICANN. The default is `V2`.
    pub revision: Revision,
    /// The hardware frequency of the main clock, the PLL, in MHz: 100 to 250 in steps of 25. The
    /// default is 125.
    #[setters(into = false)]
    pub pll_mhz: u32,
    /// Biological time divided by hardware time, from 10^3 to 10^5. The default is 10^4.
    pub speed_up: f64,
    /// The design parameters of HICANN. The default is the built-in spec.
    #[serde(skip_serializing_if = "super::is_default")]
    pub spec: Spec,
    /// The design parameters of the plasticity processor. The default is the built-in spec.
    #[serde(skip_serializing_if = "super::is_default")]
    pub processor: ProcessorSpec,
    /// The design parameters of the buses between chips, and of the links. The default is the
    /// built-in spec.
    #[serde(skip_serializing_if = "super::is_default")]
    pub wafer: WaferSpec,
    /// The design parameters of a Spikey. The default is the built-in spec of `chip`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spikey: Option<SpikeySpec>,
    /// The parts of the wafer that must not be used. The mapper works around them, and a `wafer`
    /// that uses one is refused. By default there are none.
    #[serde(skip_serializing_if = "super::is_default")]
    pub defects: Defects,
}

impl Hardware {
    /// The Spikey's spec in force, or `None` for a HICANN.
    pub(crate) fn spikey_spec(&self) -> Option<SpikeySpec> {
        let built_in = self.chip.spec_tree()?;
        self.spikey.clone().or_else(|| from_tree(&built_in).ok())
    }

    /// The design of the links to the host, or `None` if `link_bandwidth` is off.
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
