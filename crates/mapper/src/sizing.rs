//! Tries sizes of neurons and loads of links, and keeps the mapping that serves the neurons best.

use crate::{Hardware, Losses, Mapping, Network, NoRoom, Placement, Source, allocation};

/// The sizes that are tried for a population that names none, in circuits. Each fills a block better
/// than the next larger one would.
pub const SIZES: [usize; 9] = [2, 4, 8, 10, 12, 16, 20, 32, 64];
/// The place in [`SIZES`] of the usual size.
const USUAL: usize = 1;
/// Another size is tried first if it lowers the error by this share of a population's connections.
const WORTHWHILE: f64 = 0.02;
/// From so many connections on, routing takes long enough that a forecast chooses which sizes to route.
const LARGE: usize = 1_000_000;
/// A forecast looks at one in so many chips.
const SAMPLING: usize = 12;
/// Sizes whose forecast loses this share of all connections need not be routed.
const HOPELESS: f64 = 0.05;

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
        let (lost, allowed) = (mapping.lost(), self.allowed_loss * network.connections() as f64);
        (lost.saturating_sub(allowed as usize), lost as f64 + self.weight_error(&mapping.sizes))
    }

    /// A population that names its own size has one error for all sizes.
    fn weight_error(&self, sizes: &[usize]) -> f64 {
        let place = |size| SIZES.iter().position(|other| other == size).unwrap_or(USUAL);
        self.weight_errors.iter().zip(sizes).map(|(errors, size)| errors[place(size)]).sum()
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

/// The next size for each population that `loses` and has not named its own.
fn grown(network: &Network, sizes: &[usize], loses: &[bool]) -> Vec<usize> {
    let next = |(index, &size): (usize, &usize)| {
        let may_grow = loses[index] && network.populations[index].circuits.is_none();
        SIZES.into_iter().find(|&next| may_grow && next > size).unwrap_or(size)
    };
    sizes.iter().enumerate().map(next).collect()
}

fn losers(network: &Network, mapping: &Mapping) -> Vec<bool> {
    let mut loses = vec![false; network.populations.len()];
    for (projection, lost) in network.projections.iter().zip(&mapping.losses) {
        loses[projection.to] |= *lost != Losses::default();
    }
    loses
}

/// What some sizes would lose for lack of drivers alone, from a sample of the chips.
struct Forecast {
    loses: Vec<bool>,
    lost: f64,
    /// With the error in weights.
    cost: f64,
}

impl Forecast {
    fn new(
        network: &Network,
        hardware: &Hardware,
        wishes: &Wishes,
        sizes: &[usize],
    ) -> Option<Self> {
        let placement = Placement::new(network, hardware, sizes, true).ok()?;
        let shares = allocation::lack_of_drivers(network, &placement, SAMPLING);
        let lost = network
            .projections
            .iter()
            .map(|one| shares[one.to] * one.connections.len() as f64)
            .sum();
        tracing::debug!(target: "vwafer::map", circuits = sizes.iter().max(), lost, "made a forecast");
        let loses = shares.iter().map(|&share| share > 0.0).collect();
        Some(Self { loses, lost, cost: lost + wishes.weight_error(sizes) })
    }
}

/// Passes over sizes that would plainly lose too much, as long as the next ones promise far less.
fn first_worth_routing(
    network: &Network,
    hardware: &Hardware,
    wishes: &Wishes,
    mut sizes: Vec<usize>,
) -> Vec<usize> {
    let mut forecast = Forecast::new(network, hardware, wishes, &sizes);
    while let Some(present) =
        forecast.filter(|one| one.lost > HOPELESS * network.connections() as f64)
    {
        let larger = grown(network, &sizes, &present.loses);
        forecast = Forecast::new(network, hardware, wishes, &larger)
            .filter(|next| 2.0 * next.cost < present.cost);
        if forecast.is_some() {
            sizes = larger;
        }
    }
    sizes
}

/// Merging blocks onto one bus saves drivers, but loses events in a volley, so it is done only where
/// synapses would be lost without it.
///
/// Larger neurons have more synapses but need more chips and buses, and their weights reach less
/// far. So those of a population that loses synapses grow for as long as that helps.
fn map_neurons(network: &Network, hardware: &Hardware, wishes: &Wishes) -> Result<Mapping, NoRoom> {
    let allocate = |placement, sizes: Vec<usize>| {
        let mapping = allocation::allocate(network, hardware, placement, sizes);
        let (circuits, chips, lost) =
            (mapping.sizes.iter().max(), mapping.chips.len(), mapping.lost());
        tracing::info!(target: "vwafer::map", circuits, chips, lost, "tried a placement");
        mapping
    };
    let attempt =
        |sizes: Vec<usize>| Ok(allocate(Placement::new(network, hardware, &sizes, true)?, sizes));
    let all = |size| {
        network.populations.iter().map(|population| population.circuits.unwrap_or(size)).collect()
    };
    let (mut first, is_large) = (wishes.first_sizes(network), network.connections() >= LARGE);
    let has_drivers = |placement: &Placement| {
        let lacks = |stride| {
            allocation::lack_of_drivers(network, placement, stride).iter().any(|&share| share > 0.0)
        };
        !lacks(SAMPLING) && !lacks(1)
    };
    let unmerged = Placement::new(network, hardware, &first, false).ok().filter(has_drivers);
    let unmerged = unmerged.map(|placement| allocate(placement, first.clone()));
    if let Some(lossless) = unmerged.filter(|mapping| mapping.lost() == 0) {
        return Ok(lossless);
    }
    if is_large {
        first = first_worth_routing(network, hardware, wishes, first);
    }
    let mut best: Mapping = attempt(first)
        .or_else(|_: NoRoom| attempt(all(SIZES[USUAL])))
        .or_else(|_: NoRoom| attempt(all(SIZES[0])))?;
    let (mut sizes, mut loses, mut failures) = (best.sizes.clone(), losers(network, &best), 0);
    while failures < 2 {
        let larger = grown(network, &sizes, &loses);
        if larger == sizes {
            break;
        }
        // A large network that loses no more than it may is routed anew only for a real gain.
        if is_large && wishes.cost(network, &best).0 == 0 {
            let [present, next] =
                [&best.sizes, &larger].map(|sizes| Forecast::new(network, hardware, wishes, sizes));
            if present.zip(next).is_none_or(|(present, next)| next.cost > present.cost) {
                break;
            }
        }
        sizes = larger;
        let Ok(mapping) = attempt(sizes.clone()) else { break };
        loses = losers(network, &mapping);
        let is_better = wishes.cost(network, &mapping) < wishes.cost(network, &best);
        failures = if is_better { 0 } else { failures + 1 };
        best = if is_better { mapping } else { best };
    }
    Ok(best)
}
