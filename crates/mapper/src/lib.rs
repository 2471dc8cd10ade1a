//! Lays a network onto the wafer.
//!
//! Neurons and inputs get their places and addresses. Each chip then works out what a further
//! driver would gain for each bus that it needs, routes bring the worthwhile buses to it, and its
//! drivers are shared out among them. What finds no synapse is lost, and counted.

mod allocation;
pub mod chaining;
mod demand;
mod inputs;
mod network;
mod placement;
mod router;
mod sizing;
pub mod spikey;
mod tiling;
mod weights;

pub use allocation::{Chain, Synapse};
pub use network::{Hardware, Kind, Load, Network, Population, Projection, Source};
pub use placement::{Home, NoRoom, Placement};
use router::{Router, Sinks};
pub use sizing::{SIZES, WeightErrors, Wishes, map};
pub use weights::Levels;

use std::collections::BTreeMap;
use vwafer_base::ChipId;
use vwafer_bus::layer1::Switches;

/// The connections of one projection that got no synapse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Losses {
    /// The sender's bus did not reach the target's chip as often as wanted.
    pub for_buses: usize,
    /// That chip had no driver left for the bus.
    pub for_drivers: usize,
}

#[derive(Clone, Debug, Default)]
pub struct MappedChip {
    pub chains: Vec<Chain>,
    pub synapses: Vec<Synapse>,
    pub lost: usize,
}

#[derive(Clone, Debug)]
pub struct Mapping {
    /// By population: the circuits of one neuron.
    pub sizes: Vec<usize>,
    pub placement: Placement,
    pub switches: Switches,
    /// Those with neurons.
    pub chips: BTreeMap<ChipId, MappedChip>,
    /// By projection.
    pub losses: Vec<Losses>,
}

impl Mapping {
    fn lost(&self) -> usize {
        self.chips.values().map(|chip| chip.lost).sum()
    }
}
