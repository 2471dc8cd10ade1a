//! The delays of the table of jumps, in a form that gives a jump's step without a division.
//!
//! A wafer's routes have only a few dozen different delays, so senders share a page of them, which
//! stays in the cache.

use std::collections::BTreeMap;
use vwafer_base::{Clock, Time};

/// On one page.
pub const MOST_WAYS: usize = 1 << 11;

/// The times from a departure to a driver, and to the jump.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Way {
    pub to_driver: Time,
    pub to_jump: Time,
}

#[derive(Debug)]
pub struct Ways {
    ticks_per_step: u64,
    to_driver: Vec<Time>,
    /// The whole steps are in the high half, and the ticks beyond them in the low half.
    to_jump: Vec<u64>,
}

/// The ways of one departure.
pub struct Page<'a> {
    departure: Time,
    /// The step of a jump without a delay.
    step: u64,
    /// Added to a way, this carries into the high half if the way's ticks reach past that step's edge.
    phase: u64,
    to_driver: &'a [Time],
    to_jump: &'a [u64],
}

impl Ways {
    #[inline(always)]
    pub fn page(&self, first: u32, departure: Time) -> Page<'_> {
        let (period, first) = (self.ticks_per_step, first as usize);
        let rounded_up = departure.ticks() + period - 1;
        Page {
            departure,
            step: rounded_up / period,
            phase: rounded_up % period + (1 << 32) - period,
            to_driver: &self.to_driver[first..],
            to_jump: &self.to_jump[first..],
        }
    }
}

impl Page<'_> {
    /// The first step whose edge is not before the jump.
    #[inline(always)]
    pub fn step(&self, way: usize) -> u64 {
        self.step + ((self.to_jump[way] + self.phase) >> 32)
    }

    #[inline(always)]
    pub fn arrival(&self, way: usize) -> Time {
        self.departure + self.to_driver[way]
    }
}

/// Collects the ways of one sender after the other.
pub struct WayBook {
    ways: Ways,
    /// The numbers of the ways on the last page.
    numbers: BTreeMap<Way, usize>,
}

impl WayBook {
    /// None if the ticks of a step do not fit into 32 bits.
    pub fn new(step_clock: Clock) -> Option<Self> {
        let ticks_per_step = u32::try_from(step_clock.period().ticks()).ok()?.into();
        let ways = Ways { ticks_per_step, to_driver: Vec::new(), to_jump: Vec::new() };
        Some(Self { ways, numbers: BTreeMap::new() })
    }

    /// Returns a page that has all these ways, and their numbers there. None if no page has room.
    pub fn enter(&mut self, ways: impl Iterator<Item = Way> + Clone) -> Option<(u32, Vec<usize>)> {
        let numbers = self.numbers_of(ways.clone()).or_else(|| {
            self.numbers.clear();
            self.numbers_of(ways)
        })?;
        Some(((self.ways.to_jump.len() - self.numbers.len()) as u32, numbers))
    }

    fn numbers_of(&mut self, ways: impl Iterator<Item = Way>) -> Option<Vec<usize>> {
        ways.map(|way| self.numbers.get(&way).copied().or_else(|| self.add(way))).collect()
    }

    fn add(&mut self, way: Way) -> Option<usize> {
        let (number, ticks, period) =
            (self.numbers.len(), way.to_jump.ticks(), self.ways.ticks_per_step);
        (number < MOST_WAYS && ticks / period < 1 << 31).then_some(())?;
        self.numbers.insert(way, number);
        self.ways.to_driver.push(way.to_driver);
        self.ways.to_jump.push((ticks / period) << 32 | (ticks % period));
        Some(number)
    }

    pub fn finish(self) -> Ways {
        self.ways
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn way(ticks: u64) -> Way {
        Way { to_driver: Time::from_ticks(ticks / 2), to_jump: Time::from_ticks(ticks) }
    }

    #[test]
    fn each_jump_gets_the_first_edge_from_its_time_on_whichever_page() {
        let clock = Clock::with_period(Time::from_ticks(7));
        let mut book = WayBook::new(clock).unwrap();
        let senders = [0..1500, 1000..2000, 1900..3000];
        let entered = senders.clone().map(|ticks| book.enter(ticks.map(way)).unwrap());
        assert!(entered[0].0 == entered[1].0 && entered[1].0 < entered[2].0);
        let ways = book.finish();
        for (delays, (page, numbers)) in senders.into_iter().zip(entered) {
            for departure in (0..16).map(Time::from_ticks) {
                let page = ways.page(page, departure);
                for (way, &number) in delays.clone().map(way).zip(&numbers) {
                    assert_eq!(page.step(number), clock.first_edge_from(departure + way.to_jump));
                    assert_eq!(page.arrival(number), departure + way.to_driver);
                }
            }
        }
    }

    #[test]
    fn a_sender_with_more_ways_than_a_page_holds_is_refused() {
        let mut book = WayBook::new(Clock::with_period(Time::from_ticks(7))).unwrap();
        assert!(book.enter((0..=MOST_WAYS as u64).map(way)).is_none());
    }
}
