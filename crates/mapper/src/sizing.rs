//! Tries sizes of neurons and loads of links, and keeps the mapping that serves the neurons best.

use crate::{Hardware, Losses, Mapping, Network, NoRoom, Placement, Source, allocation};

/// The sizes that are tried for a population that names none, in circuits. Each fills a block better
/// than the next larger one would.
pub const SIZES: [usize; 9] = [2, 4, 8, 10, 12, 16, 20, 32, 64];
/// The place in [`SIZES`] of the usual size.
const USUAL: usize = 1;
/// Another size is tried first if it lowers the error by this share of a population's connections.
const WORTHWHILE: f64 = 0.02;

/// For each of [`SIZES`]: what a population's neurons would miss of their weights, counted as so
/// many lost connections.
pub type WeightErrors = [f64; SIZES.len()];

/// What makes one mapping better than another.
#[derive(Clone, Debug, Default)]
pub struct Wishes {
    /// The share of all connections that may be lost to keep the weights of the others.
    pub allowed_loss: f64,
    /// By population.
    pub weight_errors: Vec<WeightErrors>,
}

impl Wishes {
    /// Less is better. Losses beyond the allowed ones count first, and then the whole error.
    fn cost(&self, network: &Network, mapping: &Mapping) -> (usize, f64) {
        let all: usize = network.projections.iter().map(|one| one.connections.len()).sum();
        let errors = self.weight_errors.iter().zip(&mapping.sizes);
        let error: f64 = errors
            .map(|(errors, size)| {
                errors[SIZES.iter().position(|other| other == size).unwrap_or(USUAL)]
            })
            .sum();
        let lost = mapping.lost();
        (lost.saturating_sub((self.allowed_loss * all as f64) as usize), lost as f64 + error)
    }

    /// For each population: the usual size, or else the nearest one that keeps its weights much better.
    fn first_sizes(&self, network: &Network) -> Vec<usize> {
        let mut connections = vec![0; network.populations.len()];
        for projection in &network.projections {
            connections[projection.to] += projection.connections.len();
        }
        let size = |index: usize| {
            let errors = self.weight_errors.get(index).copied().unwrap_or_default();
            // A size twice as large takes twice the chips, so it has to earn them.
            let cost = |&place: &usize| {
                let distance = (SIZES[place] as f64 / SIZES[USUAL] as f64 - 1.0)
                    .abs()
                    .max(place.abs_diff(USUAL) as f64);
                errors[place] + distance * WORTHWHILE * connections[index].max(1) as f64
            };
            SIZES[(0..SIZES.len()).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(USUAL)]
        };
        let populations = network.populations.iter().enumerate();
        populations
            .map(|(index, population)| population.circuits.unwrap_or_else(|| size(index)))
            .collect()
    }
}

/// Inputs that are spread over many links take many drivers. If they lose synapses, they are packed
/// tighter, as far as the hardware allows.
pub fn map(network: &Network, hardware: &Hardware, wishes: &Wishes) -> Result<Mapping, NoRoom> {
    let (mut best, mut tighter) = (map_neurons(network, hardware, wishes)?, hardware.clone());
    let loses_inputs = |mapping: &Mapping| {
        let mut projections = network.projections.iter().zip(&mapping.losses);
        projections.any(|(projection, lost)| {
            matches!(projection.from, Source::Input(_)) && *lost != Losses::default()
        })
    };
    while loses_inputs(&best) && tighter.link_load < hardware.most_link_load {
        tighter.link_load = (4.0 * tighter.link_load).min(hardware.most_link_load);
        match map_neurons(network, &tighter, wishes) {
            Ok(mapping) if wishes.cost(network, &mapping) < wishes.cost(network, &best) => {
                best = mapping
            }
            _ => break,
        }
    }
    Ok(best)
}

/// Merging blocks onto one bus saves drivers, but loses events in a volley, so it is done only where
/// synapses would be lost without it.
///
/// Larger neurons have more synapses but need more chips and buses, and their weights reach less
/// far. So those of a population that loses synapses grow for as long as that helps.
fn map_neurons(network: &Network, hardware: &Hardware, wishes: &Wishes) -> Result<Mapping, NoRoom> {
    let allocate = |placement, sizes: Vec<usize>| {
        let mapping = allocation::allocate(network, hardware, placement, sizes);
        let (chips, lost) = (mapping.chips.len(), mapping.lost());
        let for_buses: usize = mapping.losses.iter().map(|lost| lost.for_buses).sum();
        let circuits = mapping.sizes.iter().max();
        tracing::info!(target: "vwafer::map", circuits, chips, lost, for_buses, "tried a placement");
        mapping
    };
    let attempt =
        |sizes: Vec<usize>| Ok(allocate(Placement::new(network, hardware, &sizes, true)?, sizes));
    let all = |size| {
        network.populations.iter().map(|population| population.circuits.unwrap_or(size)).collect()
    };
    let first = wishes.first_sizes(network);
    let unmerged = Placement::new(network, hardware, &first, false)
        .ok()
        .filter(|placement| allocation::might_fit(network, placement));
    let unmerged = unmerged.map(|placement| allocate(placement, first.clone()));
    if let Some(lossless) = unmerged.filter(|mapping| mapping.lost() == 0) {
        return Ok(lossless);
    }
    let mut best: Mapping = attempt(first)
        .or_else(|_: NoRoom| attempt(all(SIZES[USUAL])))
        .or_else(|_: NoRoom| attempt(all(SIZES[0])))?;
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
        let is_better = wishes.cost(network, &mapping) < wishes.cost(network, &best);
        failures = if is_better { 0 } else { failures + 1 };
        best = if is_better { mapping } else { best };
    }
    Ok(best)
}
