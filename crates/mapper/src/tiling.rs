//! Shares the drivers of one side of a chip out among the buses that arrive there.
//!
//! A bus has switches to every eighth driver of a line, which makes eight classes of buses. A chain
//! is a run of drivers around one such anchor. Buses of one class can swap places, so the search
//! anneals only the pattern of chains, valued by how many of each class have which length.

use rand::RngExt;
use std::ops::Range;
use vwafer_base::Stream;

/// The drivers of one side in one half.
pub const LINE: usize = 56;
pub const PLACES: usize = 2 * LINE;
const MOVES: usize = 40_000;

pub struct Arrival<'a> {
    pub class: usize,
    /// Of its first, second and further drivers.
    pub gains: &'a [u32],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tile {
    pub anchor: usize,
    pub places: Range<usize>,
}

/// Where chains may lie.
pub struct Ground {
    /// A chain stays within one; none for a driver that cannot be used.
    pub zones: [Option<u8>; PLACES],
    /// Of the buses that can anchor at each place.
    pub classes: [Option<usize>; PLACES],
}

impl Ground {
    pub fn holds(&self, tile: &Tile) -> bool {
        let line = tile.anchor / LINE * LINE;
        let (zone, Range { start, end }) = (self.zones[tile.anchor], tile.places.clone());
        zone.is_some()
            && start >= line
            && end <= line + LINE
            && self.zones[start..end].iter().all(|&other| other == zone)
    }
}

struct Pattern<'a> {
    ground: &'a Ground,
    /// For each class and place in the chain: its gains, best first, filled up with zeros.
    gains: Vec<[u32; PLACES]>,
    /// How many of each of those are had.
    counts: Vec<usize>,
    /// For each place: where the lists of its class begin.
    first_lists: [usize; PLACES],
    classes: usize,
    /// The anchor of each place's chain.
    owners: [Option<usize>; PLACES],
    lengths: [usize; PLACES],
    value: i64,
}

impl Pattern<'_> {
    /// Returns the former owner.
    #[inline(always)]
    fn set(&mut self, place: usize, owner: Option<usize>) -> Option<usize> {
        let former = std::mem::replace(&mut self.owners[place], owner);
        if let Some(anchor) = former {
            self.lengths[anchor] -= 1;
            let list = self.first_lists[anchor] + self.lengths[anchor];
            self.counts[list] -= 1;
            self.value -= i64::from(self.gains[list][self.counts[list]]);
        }
        if let Some(anchor) = owner {
            let list = self.first_lists[anchor] + self.lengths[anchor];
            self.value += i64::from(self.gains[list][self.counts[list]]);
            self.counts[list] += 1;
            self.lengths[anchor] += 1;
        }
        former
    }

    /// What it cuts off from an anchor becomes free. Logs the former owners.
    fn lay(&mut self, Tile { anchor, places }: Tile, log: &mut Vec<(usize, Option<usize>)>) {
        let before = (0..places.start)
            .rev()
            .take_while(|&place| self.owners[place].is_some_and(|owner| owner >= places.start))
            .count();
        let after = (places.end..PLACES)
            .take_while(|&place| self.owners[place].is_some_and(|owner| owner < places.end))
            .count();
        log.extend(
            (places.start - before..places.end + after).map(|place| (place, self.set(place, None))),
        );
        places.for_each(|place| _ = self.set(place, Some(anchor)));
    }
}

/// Whether `lot` is at least `exp(-x)`. Most lots are told by a bound that is cheaper than that.
fn is_beyond_decay(lot: f64, x: f64) -> bool {
    lot * (1.0 + x + 0.5 * x * x) > 1.001 || lot >= libm::exp(-x)
}

/// The chain of each arrival, if it gets one.
pub fn tile(ground: &Ground, arrivals: &[Arrival], stream: &mut Stream) -> Vec<Option<Tile>> {
    let longest = arrivals.iter().map(|arrival| arrival.gains.len()).max().unwrap_or(0);
    let classes = ground.classes.iter().flatten().max().map_or(0, |last| last + 1);
    let step = |class, depth: usize| {
        let own = arrivals.iter().filter(|arrival| arrival.class == class);
        let mut gains: Vec<u32> =
            own.filter_map(|arrival| arrival.gains.get(depth).copied()).collect();
        gains.sort_by(|a, b| b.cmp(a));
        std::array::from_fn(|rank| gains.get(rank).copied().unwrap_or(0))
    };
    let mut pattern = Pattern {
        ground,
        gains: (0..classes * longest).map(|list| step(list / longest, list % longest)).collect(),
        counts: vec![0; classes * longest],
        first_lists: ground.classes.map(|class| class.unwrap_or(0) * longest),
        classes,
        owners: [None; PLACES],
        lengths: [0; PLACES],
        value: 0,
    };
    let gains = || arrivals.iter().flat_map(|arrival| arrival.gains).map(|&gain| i64::from(gain));
    let (all, hottest) =
        (gains().sum::<i64>(), gains().sum::<i64>() as f64 / gains().count().max(1) as f64 / 4.0);
    let mut log = Vec::new();
    for number in 0..MOVES {
        if pattern.value == all {
            break;
        }
        let (anchor, length) = (stream.random_range(0..PLACES), stream.random_range(1..=longest));
        let start = anchor.saturating_sub(stream.random_range(0..length));
        let (tile, before) = (Tile { anchor, places: start..start + length }, pattern.value);
        if ground.classes[anchor].is_none() || !ground.holds(&tile) {
            continue;
        }
        log.clear();
        pattern.lay(tile, &mut log);
        let (loss, heat) = (
            (before - pattern.value) as f64,
            hottest * (1.0 - number as f64 / MOVES as f64).powi(2),
        );
        if loss > 0.0 && is_beyond_decay(stream.random(), loss / heat) {
            log.iter().for_each(|&(place, _)| _ = pattern.set(place, None));
            log.iter().for_each(|&(place, owner)| _ = pattern.set(place, owner));
        }
    }
    hand_out(&pattern, arrivals)
}

/// In each class the most valuable arrivals get a chain, the longest going to those that gain most by it.
fn hand_out(pattern: &Pattern, arrivals: &[Arrival]) -> Vec<Option<Tile>> {
    let mut tiles = vec![None; arrivals.len()];
    for class in 0..pattern.classes {
        let is_anchor = |&place: &usize| {
            pattern.lengths[place] > 0 && pattern.ground.classes[place] == Some(class)
        };
        let mut anchors: Vec<usize> = (0..PLACES).filter(is_anchor).collect();
        anchors.sort_by_key(|&anchor| std::cmp::Reverse(pattern.lengths[anchor]));
        let mut own: Vec<usize> =
            (0..arrivals.len()).filter(|&index| arrivals[index].class == class).collect();
        own.sort_by_key(|&index| std::cmp::Reverse(arrivals[index].gains.iter().sum::<u32>()));
        own.truncate(anchors.len());
        for anchor in anchors {
            let length = pattern.lengths[anchor];
            let extra = |index: usize| {
                arrivals[index].gains.iter().take(length).skip(length.div_ceil(2)).sum::<u32>()
            };
            let Some(best) = (0..own.len()).rev().max_by_key(|&rank| extra(own[rank])) else {
                break;
            };
            let index = own.remove(best);
            let length = length.min(arrivals[index].gains.len());
            let first = pattern
                .owners
                .iter()
                .position(|&owner| owner == Some(anchor))
                .unwrap_or(anchor)
                .max((anchor + 1).saturating_sub(length));
            tiles[index] = Some(Tile { anchor, places: first..first + length });
        }
    }
    tiles
}
