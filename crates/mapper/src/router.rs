//! Grows each sender's tree of buses toward the drivers that want it, by cheapest paths.
//!
//! Horizontal buses are four times as scarce as vertical ones, and cost more. So a tree comes out as
//! a horizontal backbone with vertical ribs, and leaves that shape only around what is in its way.

mod distances;

use distances::Distances;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use vwafer_base::{ChipId, Direction, Driver, Side};
use vwafer_bus::WaferSpec;
use vwafer_bus::layer1::{Defects, Output, Routes, Segment, Setting, Switches, Wire};

const VERTICAL_COST: u32 = 20;
const HORIZONTAL_COST: u32 = 60;
const CROSSBAR_COST: u32 = 10;
/// The parent of a tree's root, and of a bus that was set by hand.
const GIVEN: u32 = u32::MAX;

/// What wants one sender's events.
pub trait Sinks {
    fn is_served(&self) -> bool;

    /// False for a chip on which no offer will be made, so that a search need not go there.
    fn may_offer(&self, _chip: ChipId) -> bool {
        true
    }

    /// What it costs to take them from this bus into that side of that chip; none if it cannot.
    fn offer(&self, bus: Segment, chip: ChipId, side: Side) -> Option<u32>;

    fn take(&mut self, bus: Segment, chip: ChipId, side: Side);
}

#[derive(Clone, Copy, Default)]
struct Use {
    is_taken: bool,
    parent: u32,
    crossbar_switches: u8,
    synapse_switches: u8,
}

/// How the running search has reached a bus: twice its index, plus 1 if through a crossbar switch.
type State = u32;

#[derive(Clone, Copy, Default)]
struct Visit {
    search: u32,
    cost: u32,
    from: State,
}

pub struct Router<'a> {
    spec: &'a WaferSpec,
    defects: &'a Defects,
    uses: Vec<Use>,
    trees: BTreeMap<Output, Vec<Segment>>,
    visits: Vec<Visit>,
    search: u32,
    has_bad_crossings: bool,
}

fn segment_of(state: State) -> Segment {
    Segment::from_index(state as usize / 2)
}

impl<'a> Router<'a> {
    /// It works around the `given` settings, which lead to `routes`.
    pub fn new(
        spec: &'a WaferSpec,
        defects: &'a Defects,
        given: &Switches,
        routes: &Routes,
    ) -> Self {
        let (uses, visits) =
            (vec![Use::default(); Segment::COUNT], vec![Visit::default(); 2 * Segment::COUNT]);
        let has_bad_crossings = ChipId::all().any(|chip| !defects.of(chip).crossbar.is_empty());
        let mut router = Self {
            spec,
            defects,
            uses,
            trees: BTreeMap::new(),
            visits,
            search: 0,
            has_bad_crossings,
        };
        defects.segments().iter().for_each(|bus| router.uses[bus.index()].is_taken = true);
        routes.buses.iter().for_each(|(&bus, signal)| router.claim(signal.sender, bus, GIVEN));
        for (chip, setting) in given
            .iter()
            .flat_map(|(&chip, settings)| settings.iter().map(move |&setting| (chip, setting)))
        {
            for bus in setting.ends(chip).into_iter().flatten() {
                router.uses[bus.index()].crossbar_switches +=
                    u8::from(matches!(setting, Setting::Crossbar(..)));
                router.uses[bus.index()].synapse_switches +=
                    u8::from(matches!(setting, Setting::Synapse(..)));
            }
        }
        router
    }

    fn claim(&mut self, sender: Output, bus: Segment, parent: u32) {
        self.uses[bus.index()] = Use { is_taken: true, parent, ..Use::default() };
        self.trees.entry(sender).or_default().push(bus);
    }

    /// Keeps the sender's own bus for it. All senders need this before any tree grows.
    pub fn reserve(&mut self, sender: Output) {
        if !self.uses[sender.segment().index()].is_taken {
            self.claim(sender, sender.segment(), sender.segment().index() as u32);
        }
    }

    /// Serves one sink after the other, until none is left within `most_cost` of the tree.
    pub fn grow(&mut self, sender: Output, sinks: &mut impl Sinks, most_cost: u32) {
        while !sinks.is_served() {
            let Some((path, chip, side)) = self.cheapest_path(sender, sinks, most_cost) else {
                return;
            };
            for step in path.windows(2) {
                self.claim(sender, step[1], step[0].index() as u32);
                for bus in step.iter().filter(|_| step[0].chip == step[1].chip) {
                    self.uses[bus.index()].crossbar_switches += 1;
                }
            }
            let end = path[path.len() - 1];
            self.uses[end.index()].synapse_switches += 1;
            sinks.take(end, chip, side);
        }
    }

    /// From a bus of the tree to one that a sink accepts.
    fn cheapest_path(
        &mut self,
        sender: Output,
        sinks: &impl Sinks,
        mut most_cost: u32,
    ) -> Option<(Vec<Segment>, ChipId, Side)> {
        self.search += 1;
        let distances = Distances::to(|chip| sinks.may_offer(chip));
        let mut roots: Vec<State> =
            self.trees.get(&sender)?.iter().map(|bus| 2 * bus.index() as u32).collect();
        roots.iter().for_each(|&root| {
            self.visits[root as usize] = Visit { search: self.search, cost: 0, from: root }
        });
        // The oldest buses first, so that ties go to short delays.
        roots.reverse();
        // The cost is in the upper half of each key, and the state in the lower.
        let (mut open, mut best) = (BinaryHeap::<Reverse<u64>>::with_capacity(1024), None);
        while let Some(Reverse(key)) =
            roots.pop().map(|root| Reverse(root.into())).or_else(|| open.pop())
        {
            let (cost, state) = ((key >> 32) as u32, key as State);
            if cost >= most_cost {
                break;
            } else if cost > self.visits[state as usize].cost {
                continue;
            }
            let (bus, used) = (segment_of(state), self.uses[state as usize / 2]);
            if cost + distances.of(bus.chip) >= most_cost {
                continue;
            }
            for side in Side::BOTH
                .into_iter()
                .filter(|_| used.synapse_switches < self.spec.synapse_switches_per_bus)
            {
                let offer = bus
                    .reach(side)
                    .and_then(|chip| Some((cost + sinks.offer(bus, chip, side)?, chip)));
                let found = offer
                    .filter(|&(total, _)| total < most_cost)
                    .and_then(|(total, chip)| Some((total, chip, self.path_to(state)?)));
                if let Some((total, chip, path)) = found {
                    (most_cost, best) = (total, Some((path, chip, side)));
                }
            }
            let may_cross =
                used.crossbar_switches + ((state % 2) as u8) < self.spec.crossbar_switches_per_bus;
            let crossings = bus.crossings().take_while(|_| may_cross).filter(|&other| {
                !self.has_bad_crossings || !self.defects.excludes_crossing(bus, other)
            });
            let came_from = segment_of(self.visits[state as usize].from);
            for next in bus
                .directions()
                .into_iter()
                .filter_map(|direction| bus.toward(direction))
                .chain(crossings)
            {
                let crosses = u32::from(next.chip == bus.chip);
                let own_cost = if matches!(next.wire, Wire::Vertical(_)) {
                    VERTICAL_COST
                } else {
                    HORIZONTAL_COST
                };
                let (total, next_state) =
                    (cost + own_cost + crosses * CROSSBAR_COST, 2 * next.index() as u32 + crosses);
                if total + distances.of(next.chip) >= most_cost
                    || next == came_from
                    || self.uses[next.index()].is_taken
                {
                    continue;
                }
                let known = &mut self.visits[next_state as usize];
                if known.search != self.search || total < known.cost {
                    *known = Visit { search: self.search, cost: total, from: state };
                    open.push(Reverse(u64::from(total) << 32 | u64::from(next_state)));
                }
            }
        }
        best
    }

    /// None if it passes one bus twice, which the two states of a bus allow.
    fn path_to(&self, end: State) -> Option<Vec<Segment>> {
        let states = std::iter::successors(Some(end), |&state| {
            Some(self.visits[state as usize].from).filter(|&from| from != state)
        });
        let mut path: Vec<Segment> = states.map(segment_of).collect();
        path.reverse();
        (1..path.len()).all(|index| !path[..index].contains(&path[index])).then_some(path)
    }

    /// Adds the settings that lead from the senders to these switches. Branches that end in none
    /// are left out.
    pub fn settle(&self, taps: impl Iterator<Item = (Segment, Driver)>, switches: &mut Switches) {
        let senders: BTreeMap<Segment, Output> =
            self.trees.keys().map(|&sender| (sender.segment(), sender)).collect();
        let mut is_set = vec![false; Segment::COUNT];
        let mut set = |chip, setting| switches.entry(chip).or_default().push(setting);
        for (mut bus, row) in taps {
            if let Wire::Vertical(vertical) = bus.wire {
                set(bus.chip, Setting::Synapse(vertical, row));
            }
            while self.uses[bus.index()].parent != GIVEN
                && !std::mem::replace(&mut is_set[bus.index()], true)
            {
                let parent = Segment::from_index(self.uses[bus.index()].parent as usize);
                let direction = Direction::ALL
                    .into_iter()
                    .find(|&direction| parent.toward(direction) == Some(bus));
                let sender =
                    senders.get(&parent).filter(|sender| self.trees[sender].contains(&parent));
                let setting = match (sender, direction, parent.wire, bus.wire) {
                    (Some(sender), ..) if parent == bus => Setting::Sends(sender.channel),
                    (Some(sender), Some(Direction::West), ..) => Setting::SendsWest(sender.channel),
                    (_, Some(direction), wire, _) => Setting::Repeats(wire, direction),
                    (.., Wire::Vertical(v), Wire::Horizontal(h))
                    | (.., Wire::Horizontal(h), Wire::Vertical(v)) => Setting::Crossbar(v, h),
                    _ => unreachable!("a tree grows only along buses and through crossbars"),
                };
                set(parent.chip, setting);
                if matches!(setting, Setting::SendsWest(_)) {
                    break;
                }
                bus = parent;
            }
        }
    }
}
