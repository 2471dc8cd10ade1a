//! Many chips, their switches, and what is broken among them.

use super::{Chip, Select, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// Chips at their places on the wafer. Groups and blocks of one name span chips.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct Wafer {
    /// Names of groups and blocks, in the order that results should have. Others follow as they appear.
    pub order: Vec<String>,
    /// Each needs `at`.
    pub chips: Vec<Chip>,
}

/// Some trains of a stimulus, which enter the wafer at this chip.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Input {
    /// Required. The stimulus.
    pub of: String,
    /// Which of its trains.
    pub members: Option<Select>,
    /// In place of `members`: this many of the next. If neither is given, all that are left.
    #[setters(into = false)]
    pub count: Option<usize>,
    /// The output merger that the link brings them to. If not given, they are put straight to this
    /// chip's drivers.
    #[setters(into = false)]
    pub output: Option<usize>,
    /// On that output; free ones if not given.
    pub addresses: Option<Values>,
}

/// A chip's closed switches and working repeaters. Drivers that get no bus here are routed for you.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct Switches {
    /// Outputs that drive their horizontal bus, 62 - 8 · output.
    pub sends: Vec<usize>,
    /// Outputs that drive its continuation on the west neighbour.
    pub sends_west: Vec<usize>,
    /// Horizontal buses that are repeated into the east neighbour.
    pub east: Vec<usize>,
    /// Into the west one.
    pub west: Vec<usize>,
    /// Vertical buses that are repeated into the north neighbour.
    pub north: Vec<usize>,
    /// Into the south one.
    pub south: Vec<usize>,
    /// Vertical and horizontal bus.
    pub crossbar: Vec<(usize, usize)>,
    /// Vertical bus and driver. A driver on the other side is that of the neighbour.
    pub synapse: Vec<(usize, usize)>,
}

/// A chip's link to the host.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Link {
    /// Outputs whose channel points to the host, besides those that a `Link` probe needs.
    pub outward: Option<Select>,
    /// The FPGA records no event with address 0.
    pub discard_address_0: bool,
}

/// The parts of a wafer that must not be used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct Defects {
    /// In any order.
    pub exclude: Vec<Defect>,
    /// A built-in list, which adds to `exclude`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[setters(strip_option)]
    pub list: Option<DefectList>,
}

/// The built-in lists of parts that must not be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum DefectList {
    /// What the makers leave out on every wafer: the links of the 16 chips at the centre, and half
    /// of the buses at 48 chip edges.
    Usual,
}

/// Parts of some chips; the whole chips if it names none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Defect {
    /// This, `reticles` or `fpgas` is required.
    pub chips: Option<Select>,
    /// All their chips.
    pub reticles: Option<Select>,
    /// All chips of their reticles. The makers number FPGAs otherwise than reticles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fpgas: Option<Select>,
    /// The link is dead: no neurons and outputs, but the buses still route.
    pub link: bool,
    /// Neuron circuits.
    pub circuits: Option<Select>,
    /// With their rows.
    pub drivers: Option<Select>,
    /// Each takes its driver with it.
    pub rows: Option<Select>,
    /// Row and column.
    pub synapses: Vec<(usize, usize)>,
    /// Output mergers.
    pub outputs: Option<Select>,
    /// Buses.
    pub horizontal: Option<Select>,
    /// Buses.
    pub vertical: Option<Select>,
    /// By their buses. Each takes both buses that it touches, and two take their whole block.
    pub horizontal_repeaters: Option<Select>,
    /// By their buses, with the same consequences as `horizontal_repeaters`.
    pub vertical_repeaters: Option<Select>,
    /// Vertical and horizontal bus.
    pub crossbar: Vec<(usize, usize)>,
    /// Vertical bus and driver.
    pub synapse_switches: Vec<(usize, usize)>,
    /// Circuit and input, 0 or 1. Each takes its circuit with it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub synaptic_inputs: Vec<(usize, usize)>,
    /// Level and number in the merger tree. One of level 0 takes its neuron block and generator with
    /// it, and a higher one each output that it can feed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mergers: Vec<(usize, usize)>,
    /// Background generators, by their neuron blocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generators: Option<Select>,
    /// Any of the four takes the whole chip with it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floating_gate_blocks: Option<Select>,
}
