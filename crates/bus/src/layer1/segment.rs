//! The stretch of a bus on one chip, and what it can be connected to.

use serde::{Deserialize, Serialize};
use std::fmt;
use vwafer_base::{Channel, ChipId, Direction, Driver, HBus, Half, Side, VBus};

const VERTICALS_A_SIDE: usize = VBus::COUNT / 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wire {
    Horizontal(HBus),
    Vertical(VBus),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Segment {
    pub chip: ChipId,
    pub wire: Wire,
}

/// The one sender of a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Output {
    pub chip: ChipId,
    pub channel: Channel,
}

/// The horizontal buses 2i and 2i + 1 that a vertical one has switches to, as i.
fn crossbar_pair(vertical: VBus) -> usize {
    let place = vertical.index() % 32;
    if vertical.side() == Side::Left { 31 - place } else { place }
}

pub fn has_crossbar_switch(vertical: VBus, horizontal: HBus) -> bool {
    crossbar_pair(vertical) == horizontal.index() / 2
}

/// A row of switches has the number of the driver that it leads to.
pub fn has_synapse_switch(vertical: VBus, row: Driver) -> bool {
    let (p, q) = (vertical.index() % 32 / 4, row.index() % 16 / 2);
    if (vertical.side() == Side::Left) == (row.half() == Half::Top) { p == q } else { p == 7 - q }
}

impl Output {
    /// The bus that its sending repeater drives on its own chip.
    pub fn segment(self) -> Segment {
        let wire = Wire::Horizontal(HBus::wrapping(62 - 8 * self.channel.index()));
        Segment { chip: self.chip, wire }
    }
}

impl Segment {
    const A_CHIP: usize = HBus::COUNT + VBus::COUNT;
    pub const COUNT: usize = ChipId::COUNT * Self::A_CHIP;

    #[inline]
    pub fn index(self) -> usize {
        Self::A_CHIP * self.chip.index()
            + match self.wire {
                Wire::Horizontal(bus) => bus.index(),
                Wire::Vertical(bus) => HBus::COUNT + bus.index(),
            }
    }

    #[inline]
    pub fn from_index(index: usize) -> Self {
        let wire = match (index % Self::A_CHIP).checked_sub(HBus::COUNT) {
            None => Wire::Horizontal(HBus::wrapping(index % Self::A_CHIP)),
            Some(vertical) => Wire::Vertical(VBus::wrapping(vertical)),
        };
        Self { chip: ChipId::wrapping(index / Self::A_CHIP), wire }
    }

    /// The two ways along it, the one toward its own repeater first.
    #[inline]
    pub fn directions(self) -> [Direction; 2] {
        let toward_repeater = match self.wire {
            Wire::Horizontal(bus) => [Direction::West, Direction::East][bus.index() % 2],
            Wire::Vertical(bus) => {
                [Direction::South, Direction::North][(bus.index() + bus.side() as usize) % 2]
            }
        };
        [toward_repeater, toward_repeater.opposite()]
    }

    /// Its continuation on the next chip, shifted by two.
    #[inline]
    pub fn toward(self, direction: Direction) -> Option<Self> {
        let wire = match (self.wire, direction) {
            (Wire::Horizontal(bus), Direction::East) => {
                Wire::Horizontal(HBus::wrapping(bus.index() + 2))
            }
            (Wire::Horizontal(bus), Direction::West) => {
                Wire::Horizontal(HBus::wrapping(bus.index() + HBus::COUNT - 2))
            }
            (Wire::Vertical(bus), Direction::North | Direction::South) => {
                let rises = (direction == Direction::North) == (bus.side() == Side::Left);
                let shifted =
                    (bus.index() + if rises { 2 } else { VERTICALS_A_SIDE - 2 }) % VERTICALS_A_SIDE;
                Wire::Vertical(VBus::wrapping(VERTICALS_A_SIDE * bus.side() as usize + shifted))
            }
            _ => return None,
        };
        Some(Self { chip: self.chip.toward(direction)?, wire })
    }

    /// The buses that it has a crossbar switch to.
    #[inline]
    pub fn crossings(self) -> impl Iterator<Item = Self> {
        let count = if matches!(self.wire, Wire::Horizontal(_)) { 8 } else { 2 };
        (0..count).map(move |number| {
            let wire = match self.wire {
                Wire::Horizontal(bus) => {
                    let pair = bus.index() / 2;
                    Wire::Vertical(VBus::wrapping(
                        32 * number + if number < 4 { 31 - pair } else { pair },
                    ))
                }
                Wire::Vertical(bus) => {
                    Wire::Horizontal(HBus::wrapping(2 * crossbar_pair(bus) + number))
                }
            };
            Self { wire, ..self }
        })
    }

    /// The chip whose drivers on `side` it has switches to: its own, or the neighbour on its side.
    #[inline]
    pub fn reach(self, side: Side) -> Option<ChipId> {
        match self.wire {
            Wire::Vertical(bus) if bus.side() == side => Some(self.chip),
            Wire::Vertical(bus) => self.chip.toward(bus.side().outward()),
            Wire::Horizontal(_) => None,
        }
    }
}

impl fmt::Display for Segment {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.wire {
            Wire::Horizontal(bus) => write!(f, "horizontal bus {bus} of chip {}", self.chip),
            Wire::Vertical(bus) => write!(f, "vertical bus {bus} of chip {}", self.chip),
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "output {} of chip {}", self.channel, self.chip)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inner_chip() -> impl Iterator<Item = Segment> {
        (0..Segment::A_CHIP).map(|wire| Segment::from_index(170 * Segment::A_CHIP + wire))
    }

    #[test]
    fn a_chip_has_512_crossbar_switches() {
        for segment in inner_chip() {
            let is_crossed = |other: &Segment| match (segment.wire, other.wire) {
                (Wire::Vertical(v), Wire::Horizontal(h))
                | (Wire::Horizontal(h), Wire::Vertical(v)) => has_crossbar_switch(v, h),
                _ => false,
            };
            assert!(segment.crossings().eq(inner_chip().filter(is_crossed)));
        }
        assert_eq!(inner_chip().flat_map(Segment::crossings).count(), 2 * 512);
    }

    #[test]
    fn a_vertical_bus_reaches_14_drivers_of_its_chip_and_14_of_the_neighbour() {
        for bus in VBus::all() {
            let rows = |side| {
                Driver::all()
                    .filter(|&row| row.side() == side && has_synapse_switch(bus, row))
                    .count()
            };
            assert_eq!(Side::BOTH.map(rows), [14, 14]);
        }
        for row in Driver::all() {
            let buses = |side| {
                VBus::all()
                    .filter(|&bus| bus.side() == side && has_synapse_switch(bus, row))
                    .count()
            };
            assert_eq!(Side::BOTH.map(buses), [16, 16]);
        }
    }

    #[test]
    fn each_border_crossing_has_exactly_one_repeater() {
        for segment in inner_chip() {
            let [own, other] = segment.directions();
            assert_eq!(segment.toward(other).unwrap().directions()[0], own);
            assert_eq!(segment.toward(own).unwrap().toward(other), Some(segment));
        }
        let at = |edge| inner_chip().filter(|segment| segment.directions()[0] == edge).count();
        assert_eq!(Direction::ALL.map(at), [128, 32, 128, 32]);
    }

    #[test]
    fn buses_shift_by_two_at_each_border() {
        let shifted = |wire, direction| {
            Segment::from_index(170 * 320 + wire).toward(direction).unwrap().index() % 320
        };
        assert_eq!([shifted(63, Direction::East), shifted(0, Direction::West)], [1, 62]);
        let vertical = |bus: usize, direction| shifted(64 + bus, direction) - 64;
        assert_eq!([127, 128].map(|bus| vertical(bus, Direction::North)), [1, 254]);
        assert_eq!([0, 255].map(|bus| vertical(bus, Direction::South)), [126, 129]);
    }
}
