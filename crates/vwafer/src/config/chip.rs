//! A chip's configuration, and its smaller parts.

use super::{
    Capacitor, Input, LeakSpeed, Link, Neurons, Plasticity, Processor, Select, Switches, Synapses,
    Values,
};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// What is written into a chip before it runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Chip {
    /// On a wafer: its place, or several places that each get this configuration.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Select>,
    /// Circuits in no group are switched off.
    pub neurons: Vec<Neurons>,
    /// Drivers that serve no block are switched off.
    pub synapses: Vec<Synapses>,
    /// Switches on the correlation sensors and the update controllers.
    pub plasticity: Option<Plasticity>,
    /// Switches on the plasticity processor.
    pub processor: Option<Processor>,
    /// Chains drivers, or switches them off.
    pub drivers: Vec<Drivers>,
    /// Sends neuron blocks to other outputs than their own.
    pub routes: Vec<Route>,
    /// Background event generators.
    pub generators: Vec<Generator>,
    /// The state that all random generators start from; not 0.
    #[setters(into = false)]
    pub generator_seed: u16,
    /// How biological values are laid onto the circuits.
    pub analog: Analog,
    /// Its link to the host.
    #[serde(skip_serializing_if = "super::is_default")]
    pub link: Link,
    /// On a wafer: the stimuli that enter here.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
    /// On a wafer: routes that are set by hand.
    #[serde(skip_serializing_if = "super::is_default")]
    pub switches: Switches,
}

impl Default for Chip {
    fn default() -> Self {
        Self {
            neurons: Vec::new(),
            synapses: Vec::new(),
            plasticity: None,
            processor: None,
            drivers: Vec::new(),
            routes: Vec::new(),
            generators: Vec::new(),
            generator_seed: 1,
            analog: Analog::default(),
            at: None,
            link: Link::default(),
            inputs: Vec::new(),
            switches: Switches::default(),
        }
    }
}

/// Settings of some synapse drivers that do not follow from their synapses.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Drivers {
    /// Required.
    pub drivers: Option<Select>,
    /// Takes events from the driver two before it, which is its neighbour, not from its own switch.
    pub chained: bool,
    /// Drives no synapse, but passes events along its chain.
    pub disabled: bool,
}

/// Merges neuron blocks, and the generators beside them, onto one output.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Route {
    /// Required.
    pub blocks: Option<Select>,
    /// Required.
    #[setters(into = false)]
    pub output: Option<usize>,
}

/// A background event generator. It needs `rate_hz` or `period`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Generator {
    /// Required.
    pub name: String,
    /// The neuron block that it stands beside and shares an output with.
    #[setters(into = false)]
    pub block: usize,
    /// Draws its intervals from the 16-bit shift register.
    pub random: bool,
    /// The mean rate; rounded to what the period register can give.
    pub rate_hz: Option<f64>,
    /// The period register itself.
    #[setters(into = false)]
    pub period: Option<u16>,
    /// A free one if not given.
    #[setters(into = false)]
    pub address: Option<usize>,
}

/// Settings that decide the biological ranges, resolutions and spreads of the parameters.
#[derive(Clone, Debug, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Analog {
    /// The membrane capacitor.
    pub capacitor: Capacitor,
    /// The range of the leak.
    pub leak: LeakSpeed,
    /// Hardware volts per biological volt.
    pub voltage_gain: f64,
    /// The hardware voltage of 0 mV.
    pub voltage_offset_V: f64,
    /// Four 10-bit codes, or four for each quadrant. Chosen to suit the rows if not given.
    pub v_gmax: Option<Values>,
    /// Whether a network's file names the default capacitor, which the mapper must then keep.
    #[serde(skip)]
    #[setters(skip)]
    pub(crate) keeps_usual_capacitor: bool,
    /// Whether it names the default scale of voltages, which the mapper must then keep.
    #[serde(skip)]
    #[setters(skip)]
    pub(crate) keeps_usual_scale: bool,
}

impl Default for Analog {
    fn default() -> Self {
        Self {
            capacitor: Capacitor::Big,
            leak: LeakSpeed::Normal,
            voltage_gain: 10.0,
            voltage_offset_V: 1.2,
            v_gmax: None,
            keeps_usual_capacitor: false,
            keeps_usual_scale: false,
        }
    }
}
