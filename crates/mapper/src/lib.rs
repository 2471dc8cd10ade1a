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
pub mod spikey;
mod tiling;
mod weights;

pub use allocation::{Chain, Synapse};
pub use network::{Hardware, Kind, Network, Population, Projection, Source};
pub use placement::{Home, NoRoom, Placement};
use router::{Router, Sinks};
pub use weights::Levels;

use std::collections::BTreeMap;
use vwafer_base::ChipId;
use vwafer_bus::layer1::Switches;

/// The sizes that are tried for a population that names none, in circuits. Each fills a block better
/// than the next larger one would.
const SIZES: [usize; 9] = [2, 4, 8, 10, 12, 16, 20, 32, 64];
const USUAL_SIZE: usize = 4;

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

/// Inputs that are spread over many links take many drivers. If they lose synapses, they are packed
/// tighter, as far as the hardware allows.
pub fn map(network: &Network, hardware: &Hardware) -> Result<Mapping, NoRoom> {
    let (mut best, mut tighter) = (map_neurons(network, hardware)?, hardware.clone());
    let loses_inputs = |mapping: &Mapping| {
        let mut projections = network.projections.iter().zip(&mapping.losses);
        projections.any(|(projection, lost)| {
            matches!(projection.from, Source::Input(_)) && *lost != Losses::default()
        })
    };
    while loses_inputs(&best) && tighter.link_load < hardware.most_link_load {
        tighter.link_load = (4.0 * tighter.link_load).min(hardware.most_link_load);
        match map_neurons(network, &tighter) {
            Ok(mapping) if mapping.lost() < best.lost() => best = mapping,
            _ => break,
        }
    }
    Ok(best)
}

/// Merging blocks onto one bus saves drivers, but loses events in a volley, so it is done only where
/// synapses would be lost without it.
///
/// Larger neurons have more synapses but need more chips and buses, so those of a population that
/// loses synapses grow for as long as that helps.
fn map_neurons(network: &Network, hardware: &Hardware) -> Result<Mapping, NoRoom> {
    let attempt = |sizes: Vec<usize>| {
        Ok(allocation::allocate(
            network,
            hardware,
            Placement::new(network, hardware, &sizes, true)?,
            sizes,
        ))
    };
    let all = |size| {
        network.populations.iter().map(|population| population.circuits.unwrap_or(size)).collect()
    };
    let usual: Vec<usize> = all(USUAL_SIZE);
    let unmerged = Placement::new(network, hardware, &usual, false)
        .ok()
        .filter(|placement| allocation::might_fit(network, placement));
    let unmerged =
        unmerged.map(|placement| allocation::allocate(network, hardware, placement, usual.clone()));
    if let Some(lossless) = unmerged.filter(|mapping| mapping.lost() == 0) {
        return Ok(lossless);
    }
    let mut best: Mapping = attempt(usual).or_else(|_: NoRoom| attempt(all(SIZES[0])))?;
    let (mut sizes, mut losses, mut failures) = (best.sizes.clone(), best.losses.clone(), 0);
    while failures < 2 {
        let before = sizes.clone();
        let losers =
            network.projections.iter().zip(&losses).filter(|(_, lost)| **lost != Losses::default());
        for to in losers
            .map(|(projection, _)| projection.to)
            .filter(|&to| network.populations[to].circuits.is_none())
        {
            sizes[to] = SIZES.into_iter().find(|&size| size > before[to]).unwrap_or(before[to]);
        }
        let Some(Ok(mapping)) = (sizes != before).then(|| attempt(sizes.clone())) else { break };
        losses = mapping.losses.clone();
        failures = if mapping.lost() < best.lost() { 0 } else { failures + 1 };
        best = if failures == 0 { mapping } else { best };
    }
    Ok(best)
}
