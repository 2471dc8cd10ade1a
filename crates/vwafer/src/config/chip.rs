//! A chip's configuration, and its smaller parts.

use super::{
    Capacitor, Input, LeakSpeed, Link, Neurons, Plasticity, Processor, Select, Switches, Synapses,
    Values,
};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// The configuration of one HICANN, which is written into it before it runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Chip {
    /// On a wafer, the chip's number from 0 to 383, or the numbers of several chips that each get
    /// this configuration.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<Select>,
    /// The groups of neurons. Circuits that are in no group are switched off.
    pub neurons: Vec<Neurons>,
    /// The synapse blocks. Drivers that serve no synapse block are switched off.
    pub synapses: Vec<Synapses>,
    /// The settings of STDP, which switch on the correlation sensors and the update controllers. By
    /// default these are off.
    pub plasticity: Option<Plasticity>,
    /// The program of the plasticity processor. By default the processor is off.
    pub processor: Option<Processor>,
    /// The synapse drivers that are chained or switched off.
    pub drivers: Vec<Drivers>,
    /// The neuron blocks that send to another output than their own.
    pub routes: Vec<Route>,
    /// The background generators, which send regular or random events.
    pub generators: Vec<Generator>,
    /// The state from which all random generators start, from 1 to 65535. The default is 1.
    #[setters(into = false)]
    pub generator_seed: u16,
    /// The settings by which biological values are translated to those of the circuits.
    pub analog: Analog,
    /// The settings of the chip's link to the host.
    #[serde(skip_serializing_if = "super::is_default")]
    pub link: Link,
    /// On a wafer, the stimuli that enter at this chip.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
    /// On a wafer, the switches and repeaters that you set yourself.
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
    /// The drivers that the settings apply to, from 0 to 223. Required.
    pub drivers: Option<Select>,
    /// Whether each driver d takes its events from its neighbour, driver d - 2, and not from its
    /// own switch. The default is false.
    pub chained: bool,
    /// Whether each driver leaves its synapses idle, and only passes events along its chain. The
    /// default is false.
    pub disabled: bool,
}

/// Merges neuron blocks, and the generators beside them, onto one output.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Route {
    /// The neuron blocks to merge, from 0 to 7. Required.
    pub blocks: Option<Select>,
    /// The output that their events leave by, from 0 to 7. Required.
    #[setters(into = false)]
    pub output: Option<usize>,
}

/// A background generator, which sends regular or random events from within the chip. It needs
/// `rate_hz` or `period`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Generator {
    /// The name by which synapses and probes refer to the generator. Required.
    pub name: String,
    /// The neuron block that the generator stands beside and shares an output with. The
    /// default is 0.
    #[setters(into = false)]
    pub block: usize,
    /// Whether the intervals are drawn from the generator's 16-bit shift register, and not regular.
    /// The default is false.
    pub random: bool,
    /// The mean rate in Hz, which is rounded to what the period register can give.
    pub rate_hz: Option<f64>,
    /// The raw value of the period register, in place of `rate_hz`.
    #[setters(into = false)]
    pub period: Option<u16>,
    /// The address of the generator's events, from 0 to 63. The default is a free one.
    #[setters(into = false)]
    pub address: Option<usize>,
}

/// Settings that decide the biological ranges, resolutions and spreads of the parameters.
#[derive(Clone, Debug, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Analog {
    /// The membrane capacitor, which shifts the range of the membrane time constant. The default is
    /// `Big`.
    pub capacitor: Capacitor,
    /// The range of the leak conductance. The default is `Normal`.
    pub leak: LeakSpeed,
    /// The factor from a biological voltage to a hardware voltage. The default is 10.
    pub voltage_gain: f64,
    /// The hardware voltage that stands for a biological 0 mV, in V. The default is 1.2.
    pub voltage_offset_V: f64,
    /// The floating-gate codes, from 1 to 1023, among which each synapse row chooses its strength.
    /// Give four, or four for each quadrant of the chip. By default they are chosen to suit the
    /// rows.
    pub v_gmax: Option<Values>,
    /// Whether a network's file names the default capacitor, which the mapper must then keep.
    #[serde(skip)]
    #[setters(skip)]
    pub(crate) keeps_usual_capacitor: bool,
    /// Whether a network's file names the default scale of voltages, which the mapper must then
    /// keep.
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
