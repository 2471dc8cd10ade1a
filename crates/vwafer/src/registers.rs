//! Names for the offsets and fields of a HICANN's registers.
//!
//! They serve [`Simulation::write_register`](crate::Simulation::write_register) and the
//! [benches](crate::bench). An offset is a `u16`. A single bit and a command are `u32` values that
//! you join with `|`, and a number within a register is a [`Field`]. `docs/registers.md` describes
//! what the registers do.
//!
//! ```
//! use vwafer::registers::{controller, creg, status};
//! use vwafer::{Column, Experiment, Half, Row, Simulation, Unit};
//!
//! let mut chip = Simulation::new(&Experiment::default().duration_s(1.0))?;
//! let (unit, row) = (Unit::Controller(Half::Top), Row::new(5)?);
//! let address = creg::ROW_ADDRESS.holding(controller::row_address(row))?;
//! chip.write_register(unit, controller::SYNIN[0], 0xf000_0000)?;
//! chip.write_register(unit, controller::CREG, creg::WRITE | creg::START | address)?;
//! while chip.read_register(unit, controller::STATUS)? & status::ARRAY_BUSY != 0 {
//!     chip.step_cycles(1)?;
//! }
//! assert_eq!(chip.weight(row, Column::new(0)?)?, 15.0);
//! # Ok::<(), vwafer::Error>(())
//! ```

pub mod cfgreg;
pub mod controller;
pub mod creg;
pub mod driver;
pub mod mergers;
pub mod status;

use crate::error::{Error, Result};

/// Some neighbouring bits of a register, which hold a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    name: &'static str,
    highest_bit: u32,
    lowest_bit: u32,
}

impl Field {
    const fn new(name: &'static str, highest_bit: u32, lowest_bit: u32) -> Self {
        Self { name, highest_bit, lowest_bit }
    }

    const fn largest(self) -> u32 {
        u32::MAX >> (31 - (self.highest_bit - self.lowest_bit))
    }

    /// Returns a word in which only the bits of the field are set.
    pub const fn mask(self) -> u32 {
        self.largest() << self.lowest_bit
    }

    /// Returns the number that the field holds in `word`.
    pub const fn read(self, word: u32) -> u32 {
        (word & self.mask()) >> self.lowest_bit
    }

    /// Returns a word in which the field holds `value` and all other bits are 0. A value that does
    /// not fit is an error.
    pub fn holding(self, value: u32) -> Result<u32> {
        let (name, largest) = (self.name, self.largest());
        if value > largest {
            let cause = format!("{value} does not fit {name}; allowed are 0 to {largest}");
            return Err(Error::new(cause).in_field("value"));
        }
        Ok(value << self.lowest_bit)
    }
}

/// The offsets of a register that takes several words.
const fn words<const COUNT: usize>(first: u16) -> [u16; COUNT] {
    let mut offsets = [first; COUNT];
    let mut index = 0;
    while index < COUNT {
        offsets[index] += index as u16;
        index += 1;
    }
    offsets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_reads_what_it_holds_and_refuses_more() {
        let field = Field::new("SET", 26, 24);
        assert_eq!(field.holding(5), Ok(0x0500_0000));
        assert_eq!(field.read(0xfdff_ffff), 5);
        let error = field.holding(8).unwrap_err();
        assert_eq!(error.to_string(), "value: 8 does not fit SET; allowed are 0 to 7");
    }
}
