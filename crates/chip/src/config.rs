//! What a user wants of a chip, part by part, in biological units.

use serde::{Deserialize, Serialize};
use vwafer_base::{Address, Block, Bus, Circuit, Clock, Column, Half, Row, Seed, SpeedUp, Time};
use vwafer_bus::{GeneratorConfig, Routing};
use vwafer_neuron::{Method, NeuronId, NeuronParameters};
use vwafer_synapse::{Combine, Policy, StpMode, SweepConfig, SynapseSetting};

/// The chip's version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Revision {
    /// All 448 rows.
    #[default]
    V2,
    /// Lacks rows 220 to 227.
    V4,
}

impl Revision {
    /// The rows next to the neurons, which have the lowest addresses, are the ones that may lack.
    pub(crate) fn first_row_address(self) -> u8 {
        if self == Self::V4 { 4 } else { 0 }
    }

    /// Whether a chip of this version has the row.
    pub fn has(self, row: Row) -> bool {
        let missing = usize::from(self.first_row_address());
        !(Row::COUNT / 2 - missing..Row::COUNT / 2 + missing).contains(&row.index())
    }
}

/// Which membrane capacitor the circuits use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Capacitor {
    /// 2.165 pF.
    #[default]
    Big,
    /// 0.164 pF.
    Small,
}

/// The setting of the leak's current mirror, which shifts the range of membrane time constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LeakSpeed {
    /// 0.42 to 20 µs with the big capacitor.
    Fast,
    /// 0.54 to 48 µs.
    #[default]
    Normal,
    /// 1.5 to 200 µs. With the small capacitor it reaches 72 µs.
    Slow,
}

/// How biological values are laid onto the circuits.
#[derive(Clone, Debug)]
pub struct Analog {
    pub capacitor: Capacitor,
    pub leak: LeakSpeed,
    pub voltage_gain: f64,
    pub voltage_offset_V: f64,
    /// The four `V_gmax` codes of each quadrant; chosen to suit the rows if not given.
    pub gmax_codes: Option<[[f64; 4]; 4]>,
}

#[derive(Clone, Debug)]
pub struct HicannConfig {
    pub revision: Revision,
    pub pll: Clock,
    pub speed_up: SpeedUp,
    pub step: Clock,
    pub method: Method,
    pub analog: Analog,
    pub neurons: Vec<NeuronPlan>,
    pub currents: Vec<CurrentPlan>,
    /// One for each driver of the chip.
    pub drivers: Vec<DriverPlan>,
    pub plasticity: Option<PlasticityPlan>,
    pub routing: Routing,
    pub generators: [GeneratorConfig; Block::COUNT],
    pub generator_seed: u16,
    pub mismatch_seed: Seed,
    pub noise_seed: Seed,
    /// Of the errors with which the floating gates are written.
    pub write_seed: Seed,
    /// Whether jumps reach the neurons one by one, and not as rows. That is faster if an event
    /// reaches few synapses, and synapses with delays need it. It changes only how sums are rounded.
    pub takes_single_jumps: bool,
}

impl HicannConfig {
    pub fn row(&self, row: Row) -> &RowPlan {
        &self.drivers[row.driver().index()].rows[row.index() % 2]
    }

    pub fn row_mut(&mut self, row: Row) -> &mut RowPlan {
        &mut self.drivers[row.driver().index()].rows[row.index() % 2]
    }

    /// The columns of a half that end in a neuron.
    pub fn connected(&self, half: Half) -> Vec<Column> {
        let circuits = self.neurons.iter().flat_map(|neuron| &neuron.circuits);
        circuits.filter(|at| at.half() == half).map(|at| at.column()).collect()
    }
}

#[derive(Clone, Debug)]
pub struct NeuronPlan {
    /// The neuron as if it were one circuit. It is shared out evenly among `circuits`.
    pub whole: NeuronParameters,
    pub circuits: Vec<Circuit>,
    /// Under which its spikes go onto the bus, if they do.
    pub address: Option<Address>,
}

impl NeuronPlan {
    /// The capacitance that each of its circuits stands for.
    pub(crate) fn circuit_c_m_pF(&self) -> f64 {
        self.whole.c_m_pF() / self.circuits.len() as f64
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CurrentPlan {
    pub neuron: NeuronId,
    pub values_pA: Vec<f64>,
    pub hold: Time,
    pub start: Time,
    pub stop: Time,
}

#[derive(Clone, Debug)]
pub struct DriverPlan {
    pub enabled: bool,
    /// The bus at its own switch.
    pub bus: Option<Bus>,
    /// Shares events with the next driver on its side.
    pub chained: bool,
    pub stp: Option<StpPlan>,
    pub combine: Combine,
    pub rows: [RowPlan; 2],
}

impl Default for DriverPlan {
    fn default() -> Self {
        let (rows, combine) = (Default::default(), Combine::Single);
        Self { enabled: false, bus: None, chained: false, stp: None, combine, rows }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StpPlan {
    pub mode: StpMode,
    pub utilisation: f64,
    pub tau_rec_ms: f64,
    pub lambda: f64,
    pub offset: f64,
    /// If this is given, no limit or mismatch of a real driver applies.
    pub textbook: Option<vwafer_synapse::TextbookStp>,
}

#[derive(Clone, Debug, Default)]
pub struct RowPlan {
    /// Excitatory, inhibitory.
    pub receptors: [bool; 2],
    /// For even and odd columns.
    pub strobes: [u8; 2],
    pub strength: Option<Strength>,
    /// Of combined rows, the even one has the synapses of both.
    pub synapses: Vec<SynapseSetting>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strength {
    /// The conductance of one weight level.
    Step {
        nS: f64,
    },
    Setting {
        gmax_select: u8,
        divider: u8,
    },
}

#[derive(Clone, Debug)]
pub struct PlasticityPlan {
    /// Causal, acausal.
    pub tau_ms: [f64; 2],
    pub policy: Policy,
    /// For the top and the bottom array.
    pub sweeps: [Option<SweepConfig>; 2],
}
