//! Routes for the drivers that switches set by hand leave without a bus.
//!
//! Whatever way a route takes, it arrives with switches to every eighth driver of a line only. So
//! drivers that need one bus are chained, through idle ones if need be, to one that it reaches.

use crate::{Router, Sinks};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{ChipId, Driver, Side};
use vwafer_bus::WaferSpec;
use vwafer_bus::layer1::{Defects, Output, Routes, Segment, Switches};

/// In the router's units: about a vertical bus.
const IDLE_DRIVER_COST: u32 = 20;
const MOST_TRIES: usize = 20;

/// Drivers of one chip that share the events of one sender.
#[derive(Clone, Debug)]
pub struct DriverChain {
    pub chip: ChipId,
    pub sender: Output,
    pub drivers: Vec<Driver>,
}

/// Neighbouring drivers that need one bus.
#[derive(Clone)]
struct Run {
    chain: DriverChain,
    /// They were chained by hand, so they stay as they are.
    is_given: bool,
}

/// The runs that wait for one sender, and what the others have got.
struct Waiting<'a> {
    defects: &'a Defects,
    longest: usize,
    runs: BTreeMap<ChipId, Vec<Run>>,
    idle: BTreeSet<(ChipId, Driver)>,
    served: Vec<(Segment, Driver, DriverChain)>,
}

/// The next driver of its line, up or down.
pub fn beside(driver: Driver, step: isize) -> Option<Driver> {
    Driver::new(driver.index().checked_add_signed(2 * step)?)
        .ok()
        .filter(|next| next.half() == driver.half())
}

impl Waiting<'_> {
    /// The idle drivers that it takes, the run, and the driver whose switch closes.
    fn find(&self, bus: Segment, chip: ChipId, side: Side) -> Option<(Vec<Driver>, usize, Driver)> {
        let taps = |driver: &Driver| self.defects.allows_tap(bus, *driver);
        let bridge = |from: Driver, step| {
            let onward = std::iter::successors(beside(from, step), |&driver| beside(driver, step));
            let mut idle: Vec<Driver> =
                onward.take_while(|&driver| self.idle.contains(&(chip, driver))).take(8).collect();
            idle.truncate(idle.iter().position(taps)? + 1);
            Some(idle)
        };
        let option =
            |(index, Run { chain: DriverChain { drivers, .. }, is_given }): (usize, &Run)| {
                match drivers.iter().copied().find(taps) {
                    Some(anchor) => Some((Vec::new(), index, anchor)),
                    None if *is_given => None,
                    None => {
                        let idle = [bridge(drivers[0], -1), bridge(*drivers.last()?, 1)]
                            .into_iter()
                            .flatten()
                            .min_by_key(Vec::len)?;
                        idle.last().copied().map(|anchor| (idle, index, anchor))
                    }
                }
            };
        let runs = self
            .runs
            .get(&chip)?
            .iter()
            .enumerate()
            .filter(|(_, run)| run.chain.drivers[0].side() == side);
        runs.filter_map(option).min_by_key(|(idle, ..)| idle.len())
    }
}

impl Sinks for Waiting<'_> {
    fn is_served(&self) -> bool {
        self.runs.values().all(Vec::is_empty)
    }

    fn offer(&self, bus: Segment, chip: ChipId, side: Side) -> Option<u32> {
        self.find(bus, chip, side).map(|(idle, ..)| IDLE_DRIVER_COST * idle.len() as u32)
    }

    fn take(&mut self, bus: Segment, chip: ChipId, side: Side) {
        let Some(((idle, index, anchor), runs)) =
            self.find(bus, chip, side).zip(self.runs.get_mut(&chip))
        else {
            return;
        };
        let Run { mut chain, is_given } = runs.remove(index);
        // A run that is too long leaves its end to another switch, if it has one.
        let last_tap = chain
            .drivers
            .iter()
            .rposition(|&driver| driver > anchor && self.defects.allows_tap(bus, driver));
        if let Some(last_tap) = last_tap.filter(|_| !is_given && chain.drivers.len() > self.longest)
        {
            let cut = self
                .longest
                .max(8)
                .min(last_tap)
                .max(1 + chain.drivers.partition_point(|&driver| driver < anchor));
            runs.push(Run {
                chain: DriverChain { drivers: chain.drivers.split_off(cut), ..chain.clone() },
                is_given,
            });
        }
        idle.iter().for_each(|&driver| _ = self.idle.remove(&(chip, driver)));
        chain.drivers.extend(idle);
        chain.drivers.sort();
        self.served.push((bus, anchor, chain));
    }
}

fn runs(chains: &[DriverChain]) -> impl Iterator<Item = Run> {
    let continues = |a: &DriverChain, b: &DriverChain| match (&a.drivers[..], &b.drivers[..]) {
        (&[one], &[next]) => (a.chip, a.sender, beside(one, 1)) == (b.chip, b.sender, Some(next)),
        _ => false,
    };
    chains.chunk_by(continues).map(|run| Run {
        chain: DriverChain {
            drivers: run.iter().flat_map(|chain| chain.drivers.clone()).collect(),
            ..run[0].clone()
        },
        is_given: run[0].drivers.len() > 1,
    })
}

/// What the routes may use.
pub struct Chaining<'a> {
    pub spec: &'a WaferSpec,
    pub defects: &'a Defects,
    /// The most drivers in a chain that decode reliably.
    pub longest: usize,
    /// The drivers that a chain may pass through, since they work and nothing else needs them.
    pub idle: BTreeSet<(ChipId, Driver)>,
}

impl Chaining<'_> {
    /// Routes a bus to each of `unfed`, and adds the settings to `switches`, which lead to `routes`.
    /// Returns the chains as they have been formed, or else one that no route reaches.
    pub fn route(
        &self,
        unfed: &[DriverChain],
        routes: &Routes,
        switches: &mut Switches,
    ) -> Result<Vec<DriverChain>, DriverChain> {
        let mut by_sender: BTreeMap<Output, BTreeMap<ChipId, Vec<Run>>> = BTreeMap::new();
        for run in runs(unfed) {
            by_sender
                .entry(run.chain.sender)
                .or_default()
                .entry(run.chain.chip)
                .or_default()
                .push(run);
        }
        // Long ways have the fewest alternatives, so they go first; and then whichever has failed.
        let mut order: Vec<Output> = by_sender.keys().copied().collect();
        order.sort_by_key(|sender| {
            Reverse(by_sender[sender].keys().map(|chip| chip.distance(sender.chip)).max())
        });
        let mut tries = 1..MOST_TRIES;
        let (router, waiting) = loop {
            let mut waiting = Waiting {
                defects: self.defects,
                longest: self.longest,
                runs: BTreeMap::new(),
                idle: self.idle.clone(),
                served: Vec::new(),
            };
            let mut router = Router::new(self.spec, self.defects, switches, routes);
            order.iter().for_each(|&sender| router.reserve(sender));
            let failed = order.iter().enumerate().find_map(|(rank, sender)| {
                waiting.runs = by_sender[sender].clone();
                router.grow(*sender, &mut waiting, u32::MAX);
                Some((rank, waiting.runs.values().flatten().next()?.chain.clone()))
            });
            match failed {
                None => break (router, waiting),
                Some((rank @ 1.., _)) if tries.next().is_some() => order[..=rank].rotate_right(1),
                Some((_, chain)) => return Err(chain),
            }
        };
        router.settle(waiting.served.iter().map(|&(bus, anchor, _)| (bus, anchor)), switches);
        Ok(waiting.served.into_iter().map(|(.., chain)| chain).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use vwafer_base::Channel;

    #[test]
    fn neighbours_of_one_side_that_need_one_sender_form_a_run() {
        let chip = ChipId::wrapping(100);
        let single = |(channel, driver)| DriverChain {
            chip,
            sender: Output { chip, channel: Channel::wrapping(channel) },
            drivers: vec![Driver::wrapping(driver)],
        };
        let unfed = [(0, 0), (0, 2), (1, 4), (1, 8), (1, 110), (1, 112)].map(single);
        let lengths: Vec<usize> = runs(&unfed).map(|run| run.chain.drivers.len()).collect();
        assert_eq!(lengths, [2, 1, 1, 1, 1]);
    }
}
