//! Draws the connections of a projection, and their weights.

use crate::build::Notes;
use crate::build::delays::DELAY_MS;
use crate::build::sizes::CONNECTION_BYTES;
use crate::build::values::Owner;
use crate::config::{Connector, Projection, Select, Selecting, Values};
use crate::formats::connection_file;
use rand::RngExt;
use rand_distr::Exp1;
use vwafer_base::{Seed, Stream};
use vwafer_input::{Bounds, FieldPath, Result, memory};

/// A little more than the wafer has synapses.
pub const MOST_CONNECTIONS: usize = 50_000_000;
const WEIGHT_NS: Bounds = Bounds::between(0.0, 1e6);

type Pairs = Vec<(u32, u32)>;

pub struct Connections {
    pub pairs: Pairs,
    pub weights_nS: Vec<f64>,
    /// None if the projection names no delay.
    pub delays_ms: Option<Vec<f64>>,
}

/// The members that a connector sees on either side.
struct Views {
    sources: Vec<usize>,
    targets: Vec<usize>,
    bars_autapses: bool,
}

impl Views {
    /// None if it is barred.
    fn pair(&self, source: usize, target: usize) -> Option<(u32, u32)> {
        Some((self.sources[source] as u32, self.targets[target] as u32))
            .filter(|pair| !self.bars_autapses || pair.0 != pair.1)
    }

    fn all(&self) -> usize {
        self.sources.len() * self.targets.len()
    }

    /// Jumps from one connection to the next, so that a sparse projection is quick.
    fn by_chance(&self, chance: f64, stream: &mut Stream) -> Pairs {
        let mut gap = || (stream.sample::<f64, _>(Exp1) / -libm::log1p(-chance)) as usize;
        let places = std::iter::successors(Some(gap()), |place| {
            Some(place.saturating_add(gap()).saturating_add(1))
        });
        places
            .take_while(|&place| chance > 0.0 && place < self.all())
            .filter_map(|place| self.pair(place / self.targets.len(), place % self.targets.len()))
            .collect()
    }

    /// Each member of one side draws `degree` of the other, by shuffling only as far as it needs.
    fn by_degree(
        &self,
        at: &FieldPath,
        degree: usize,
        targets_draw: bool,
        stream: &mut Stream,
    ) -> Result<Pairs> {
        let (drawers, others) = if targets_draw {
            (&self.targets, &self.sources)
        } else {
            (&self.sources, &self.targets)
        };
        let (mut pool, mut pairs): (Vec<usize>, _) = ((0..others.len()).collect(), Vec::new());
        for drawer in 0..drawers.len() {
            let shuffled = (0..pool.len()).map(|next| {
                pool.swap(next, stream.random_range(next..others.len()));
                pool[next]
            });
            pairs.extend(
                shuffled
                    .filter_map(|other| {
                        if targets_draw {
                            self.pair(other, drawer)
                        } else {
                            self.pair(drawer, other)
                        }
                    })
                    .take(degree),
            );
            if pairs.len() < (drawer + 1) * degree {
                return Err(at.error(format!(
                    "there are only {} different neurons to draw",
                    pairs.len() - drawer * degree
                )));
            }
        }
        Ok(pairs)
    }

    fn by_total(&self, at: &FieldPath, total: usize, stream: &mut Stream) -> Result<Pairs> {
        if self.all() == 1 && self.pair(0, 0).is_none() {
            return Err(at.error("the only possible connection is an autapse"));
        }
        let draw = || {
            self.pair(
                stream.random_range(0..self.sources.len()),
                stream.random_range(0..self.targets.len()),
            )
        };
        Ok(std::iter::repeat_with(draw).flatten().take(total).collect())
    }

    fn listed(&self, at: &FieldPath, pairs: impl Iterator<Item = (usize, usize)>) -> Result<Pairs> {
        let pair = |(index, (source, target)): (usize, (usize, usize))| {
            for (number, among) in [(source, &self.sources), (target, &self.targets)] {
                at.entry(index)
                    .check(number as f64, Bounds::whole(0.0, among.len() as f64 - 1.0))?;
            }
            self.pair(source, target)
                .ok_or_else(|| at.entry(index).error("this is an autapse, and `autapses` is false"))
        };
        pairs.enumerate().map(pair).collect()
    }
}

/// `sizes` are those of source and target, and `room` is for this many connections.
pub fn draw(
    owner: &Owner,
    seed: Seed,
    projection: &Projection,
    sizes: [usize; 2],
    room: usize,
    notes: &mut Notes,
) -> Result<Connections> {
    let view = |field, select: &Option<Select>, size| {
        owner.at.dot(field).select_or_all(select, "member", size)
    };
    let (sources, targets) = (
        view("sources", &projection.sources, sizes[0])?,
        view("targets", &projection.targets, sizes[1])?,
    );
    let views = Views {
        sources,
        targets,
        bars_autapses: !projection.autapses && projection.from == projection.to,
    };
    let (at, [sources, targets]) =
        (owner.at.dot("connector"), [views.sources.len(), views.targets.len()]);
    let fits = |count: usize| {
        if count <= room {
            let all = MOST_CONNECTIONS - room + count;
            memory::ensure(all as f64 * CONNECTION_BYTES, format_args!("mapping {all} connections"))
                .map_err(|error| error.in_field(&at))
        } else {
            Err(at.error(format!("the network would have over {MOST_CONNECTIONS} connections, more than the wafer has synapses")))
        }
    };
    let (stream, mut given, mut given_delays) = (&mut seed.stream(), None, None);
    let pairs = match projection.connector {
        Connector::AllToAll => fits(views.all()).map(|()| views.by_chance(1.0, stream))?,
        Connector::OneToOne if sources != targets => {
            return Err(at.error(format!("there are {sources} sources for {targets} targets")));
        }
        Connector::OneToOne => (0..sources).filter_map(|index| views.pair(index, index)).collect(),
        Connector::FixedProbability(chance) => {
            fits((at.check(chance, Bounds::between(0.0, 1.0))? * views.all() as f64) as usize)?;
            views.by_chance(chance, stream)
        }
        Connector::FixedInDegree(degree) => fits(degree.saturating_mul(targets))
            .and_then(|()| views.by_degree(&at, degree, true, stream))?,
        Connector::FixedOutDegree(degree) => fits(degree.saturating_mul(sources))
            .and_then(|()| views.by_degree(&at, degree, false, stream))?,
        Connector::FixedTotal(total) => {
            fits(total).and_then(|()| views.by_total(&at, total, stream))?
        }
        Connector::Pairs(ref pairs) => views.listed(&at, pairs.iter().copied())?,
        Connector::File(ref path) => {
            let member = |count: usize| Bounds::whole(0.0, count as f64 - 1.0);
            let bounds = [member(sources), member(targets), WEIGHT_NS];
            let list = connection_file::read(&path.0, bounds, projection.weight_nS.is_some())
                .map_err(|error| error.in_field(&at))?;
            notes.warn_of_file(&at, &list.notes);
            given_delays = list.delays_ms;
            given = list.weights_nS;
            views.listed(&at, list.pairs.into_iter())?
        }
    };
    fits(pairs.len())?;
    let at = owner.at.dot("weight_nS");
    let weights = match (given, &projection.weight_nS) {
        (Some(_), Some(_)) => {
            return Err(at.error("the connector's file already has the weights"));
        }
        (Some(given), None) => given,
        (None, Some(Values::Constant(nS))) if *nS < 0.0 => {
            return Err(at.error("a conductance is positive; use `sign: Inhibitory`"));
        }
        (None, _) if pairs.is_empty() => Vec::new(),
        (None, values) => {
            owner.list(notes, "weight_nS", at.required(values)?, pairs.len(), WEIGHT_NS)?
        }
    };
    if pairs.is_empty() {
        notes.warn(&owner.at, "this has no connection");
    }
    let delays_ms = match (given_delays, &projection.delay_ms) {
        (Some(_), Some(_)) => {
            return Err(owner
                .at
                .dot("delay_ms")
                .error("the connector's file already has the delays"));
        }
        _ if pairs.is_empty() => None,
        (None, Some(values)) => {
            Some(owner.list(notes, "delay_ms", values, pairs.len(), DELAY_MS)?)
        }
        (given, None) => given,
    };
    Ok(Connections { pairs, weights_nS: weights, delays_ms })
}
