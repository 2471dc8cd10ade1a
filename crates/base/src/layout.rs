//! Where the chips lie on the wafer, and on which side of a chip its parts are.

use crate::{ChipId, Driver, VBus};
use serde::{Deserialize, Serialize};

const WIDTH: usize = 36;
const CHIPS_IN_ROW: [usize; 16] = [12, 12, 20, 20, 28, 28, 36, 36, 36, 36, 28, 28, 20, 20, 12, 12];
const FIRST_IN_ROW: [usize; CHIPS_IN_ROW.len()] = {
    let (mut firsts, mut y) = ([0; CHIPS_IN_ROW.len()], 1);
    while y < firsts.len() {
        firsts[y] = firsts[y - 1] + CHIPS_IN_ROW[y - 1];
        y += 1;
    }
    firsts
};

const PLACES: [(u8, u8); ChipId::COUNT] = {
    let (mut places, mut chip, mut cell) = ([(0, 0); ChipId::COUNT], 0, 0);
    while chip < ChipId::COUNT {
        let (x, y) = (cell % WIDTH, cell / WIDTH);
        if (2 * x + 1).abs_diff(WIDTH) < CHIPS_IN_ROW[y] {
            places[chip] = (x as u8, y as u8);
            chip += 1;
        }
        cell += 1;
    }
    places
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Direction {
    North,
    East,
    South,
    West,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];

    pub const fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub const fn opposite(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    pub const fn outward(self) -> Direction {
        [Direction::West, Direction::East][self as usize]
    }
}

impl ChipId {
    /// The columns and the rows of the grid that the wafer's chips lie on.
    pub const GRID: (usize, usize) = (WIDTH, CHIPS_IN_ROW.len());

    /// Its column and row on the grid of 36 by 16, from the top left.
    pub const fn xy(self) -> (usize, usize) {
        let (x, y) = PLACES[self.index()];
        (x as usize, y as usize)
    }

    /// The chip at that place of the grid, whose corners are empty.
    #[inline]
    pub fn at(x: usize, y: usize) -> Option<Self> {
        let count = *CHIPS_IN_ROW.get(y)?;
        let in_row = x.checked_sub((WIDTH - count) / 2).filter(|&place| place < count)?;
        Some(Self::wrapping(FIRST_IN_ROW[y] + in_row))
    }

    /// Its reticle, 0 to 47: four chips wide and two high, with one FPGA.
    pub fn reticle(self) -> usize {
        let (x, y) = self.xy();
        CHIPS_IN_ROW[..y & !1].iter().sum::<usize>() / 8 + (x - (WIDTH - CHIPS_IN_ROW[y]) / 2) / 4
    }

    /// The chip borders on the shortest way to another.
    #[doc(hidden)]
    pub const fn distance(self, other: Self) -> usize {
        self.xy().0.abs_diff(other.xy().0) + self.xy().1.abs_diff(other.xy().1)
    }

    /// Which of its FPGA's eight links it has.
    #[doc(hidden)]
    pub const fn link(self) -> usize {
        let (x, y) = self.xy();
        2 * (x % 4) + y % 2
    }

    #[doc(hidden)]
    #[inline]
    pub fn toward(self, direction: Direction) -> Option<Self> {
        let ((x, y), (dx, dy)) =
            (self.xy(), [(0, -1), (1, 0), (0, 1), (-1, 0)][direction as usize]);
        Self::at(x.checked_add_signed(dx)?, y.checked_add_signed(dy)?)
    }
}

impl VBus {
    pub const fn side(self) -> Side {
        Side::BOTH[self.index() / (Self::COUNT / 2)]
    }
}

impl Driver {
    #[doc(hidden)]
    pub const fn side(self) -> Side {
        Side::BOTH[self.quadrant() % 2]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_and_reticles_begin_where_the_makers_tables_say() {
        let firsts = [(0, 12, 0), (44, 8, 3), (64, 4, 4), (156, 0, 7), (264, 4, 10), (372, 12, 15)];
        for (chip, x, y) in firsts {
            assert_eq!(ChipId::wrapping(chip).xy(), (x, y));
        }
        assert_eq!(
            [0, 23, 24, 119, 120, 227, 383].map(|chip| ChipId::wrapping(chip).reticle()),
            [0, 2, 3, 14, 15, 32, 47]
        );
        assert!(ChipId::all().all(|chip| ChipId::at(chip.xy().0, chip.xy().1) == Some(chip)));
        assert_eq!([(11, 0), (24, 0), (12, 16)].map(|(x, y)| ChipId::at(x, y)), [None; 3]);
    }
}
