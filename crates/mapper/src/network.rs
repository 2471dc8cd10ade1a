//! What the mapper is given.

use vwafer_base::{ChipId, Driver};
use vwafer_bus::WaferSpec;
use vwafer_bus::layer1::Defects;

#[derive(Clone, Debug, Default)]
pub struct Network {
    pub populations: Vec<Population>,
    /// For each train of each input: the share of a link that it takes.
    pub inputs: Vec<Vec<f64>>,
    pub projections: Vec<Projection>,
}

impl Network {
    pub fn connections(&self) -> usize {
        self.projections.iter().map(|projection| projection.connections.len()).sum()
    }
}

#[derive(Clone, Debug)]
pub struct Population {
    pub size: usize,
    /// Of one neuron; even, since a neuron takes both halves of its columns.
    pub circuits: Option<usize>,
    /// Where it must lie.
    pub chips: Option<Vec<ChipId>>,
    /// Of the parameters that a chip's neurons share. Populations that differ in it lie apart.
    pub shared: u64,
    /// Of one neuron.
    pub load: Load,
}

/// The shares of their capacity that events are expected to take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Load {
    /// Of the bus that they are sent on.
    pub bus: f64,
    /// Of their chip's link to the host.
    pub link: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Population(usize),
    Input(usize),
}

/// Synapses can share a part of the chip if they agree in all fields down to that part's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kind {
    /// Decides the stretch of rows, since a controller sweeps one range.
    pub plastic: bool,
    pub driver: u16,
    pub row: u16,
}

#[derive(Clone, Debug)]
pub struct Projection {
    pub from: Source,
    /// A population.
    pub to: usize,
    pub kind: Kind,
    /// Source and target.
    pub connections: Vec<(u32, u32)>,
}

#[derive(Clone)]
pub struct Hardware<'a> {
    pub spec: &'a WaferSpec,
    pub defects: &'a Defects,
    pub longest_chain: usize,
    /// Those that this version of the chip lacks.
    pub missing_drivers: Vec<Driver>,
    /// The share of a link that inputs should take at most.
    pub link_load: f64,
    /// What they may take if that saves synapses.
    pub most_link_load: f64,
    /// Whether an output needs a generator for locking events before inputs can enter there.
    pub needs_locking: bool,
}
