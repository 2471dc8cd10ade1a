//! Many chips, their switches, and what is broken among them.

use super::{Chip, Select, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// Configured chips at their places on the wafer. Groups of neurons or synapse blocks that have the
/// same name on several chips count as one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct Wafer {
    /// Names of groups and synapse blocks, in the order that the results should have. Those not
    /// listed follow as they appear.
    pub order: Vec<String>,
    /// The configurations of the chips, each of which needs `Chip::at`.
    pub chips: Vec<Chip>,
}

/// Some trains of a stimulus, which enter the wafer at one chip.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Input {
    /// The name of the stimulus. Required.
    pub of: String,
    /// The trains of the stimulus that enter here.
    pub members: Option<Select>,
    /// The number of trains that enter here, in place of `members`. They are the next ones that
    /// have no chip yet. If neither field is given, all remaining trains enter here.
    #[setters(into = false)]
    pub count: Option<usize>,
    /// The output merger, from 0 to 7, to which the link brings the events. By default they go
    /// straight to this chip's drivers.
    #[setters(into = false)]
    pub output: Option<usize>,
    /// The address of each train on `output`. By default the trains take free ones.
    pub addresses: Option<Values>,
}

/// The switches that are closed and the repeaters that are on in one chip. Drivers that get no bus
/// from these are routed automatically.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct Switches {
    /// The outputs that drive their horizontal bus, whose number is 62 - 8 · output.
    pub sends: Vec<usize>,
    /// The outputs that drive the continuation of their horizontal bus on the west neighbour.
    pub sends_west: Vec<usize>,
    /// The horizontal buses that are repeated into the east neighbour.
    pub east: Vec<usize>,
    /// The horizontal buses that are repeated into the west neighbour.
    pub west: Vec<usize>,
    /// The vertical buses that are repeated into the north neighbour.
    pub north: Vec<usize>,
    /// The vertical buses that are repeated into the south neighbour.
    pub south: Vec<usize>,
    /// The closed crossbar switches, each as a vertical and a horizontal bus.
    pub crossbar: Vec<(usize, usize)>,
    /// The closed synapse switches, each as a vertical bus and a driver. A driver on the other side
    /// of the chip than the bus means that driver of the neighbouring chip.
    pub synapse: Vec<(usize, usize)>,
}

/// A chip's link to the host.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Link {
    /// The outputs that send their events to the host, besides those that a `Link` probe needs.
    pub outward: Option<Select>,
    /// Whether the FPGA leaves events with address 0 out of its recording. The default is false.
    pub discard_address_0: bool,
}

/// The parts of a wafer that must not be used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct Defects {
    /// The defective parts, in any order.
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

/// Defective parts of some chips. If no part is named, the whole chips are defective.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Defect {
    /// The chips that have the defect. One of `chips`, `reticles` and `fpgas` is required.
    pub chips: Option<Select>,
    /// The reticles in which all chips have the defect.
    pub reticles: Option<Select>,
    /// The FPGAs in whose reticles all chips have the defect. The makers number FPGAs differently
    /// from reticles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fpgas: Option<Select>,
    /// Whether the link to the host is dead. The chip's neurons and outputs then cannot be used,
    /// but its buses still carry routes.
    pub link: bool,
    /// The defective neuron circuits.
    pub circuits: Option<Select>,
    /// The defective synapse drivers. Each also rules out its two rows.
    pub drivers: Option<Select>,
    /// The defective synapse rows. Each also rules out its driver.
    pub rows: Option<Select>,
    /// The defective synapses, each as a row and a column.
    pub synapses: Vec<(usize, usize)>,
    /// The defective output mergers.
    pub outputs: Option<Select>,
    /// The defective horizontal buses.
    pub horizontal: Option<Select>,
    /// The defective vertical buses.
    pub vertical: Option<Select>,
    /// The defective horizontal repeaters, by the numbers of their buses. Each rules out both buses
    /// that it touches, and two in one repeater block rule out that whole repeater block.
    pub horizontal_repeaters: Option<Select>,
    /// The defective vertical repeaters, by the numbers of their buses. Each rules out both buses
    /// that it touches, and two in one repeater block rule out that whole repeater block.
    pub vertical_repeaters: Option<Select>,
    /// The defective crossbar switches, each as a vertical and a horizontal bus.
    pub crossbar: Vec<(usize, usize)>,
    /// The defective synapse switches, each as a vertical bus and a driver.
    pub synapse_switches: Vec<(usize, usize)>,
    /// The defective synaptic inputs, each as a neuron circuit and its input, 0 or 1. Each rules
    /// out its circuit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub synaptic_inputs: Vec<(usize, usize)>,
    /// The defective mergers, each as its level in the merger tree and its number there. A merger
    /// of level 0 rules out its neuron block and generator, and a higher one each output that it
    /// can feed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mergers: Vec<(usize, usize)>,
    /// The defective background generators, by the numbers of their neuron blocks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generators: Option<Select>,
    /// The defective ones of the chip's four floating-gate blocks. Any of them rules out the whole
    /// chip.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floating_gate_blocks: Option<Select>,
}
