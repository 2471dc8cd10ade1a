//! The control bus, which the host and the processor share.

use crate::Hicann;
use vwafer_base::Half;

/// A part of the chip that has registers. `docs/registers.md` lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// The synapse controller of one array, with its drivers.
    Controller(Half),
    /// The mergers and background generators. Their registers have 16 bits.
    Mergers,
}

impl Hicann {
    /// Gives the chain bit and the loopback bits the meanings that they had in release 0.1.0.
    pub fn keep_register_bits_of_first_release(&mut self) {
        self.bus.keep_loopback_bit_of_first_release();
        for array in &mut self.arrays {
            array.keep_chain_bit_of_first_release();
        }
    }

    pub fn read_register(&mut self, unit: Unit, offset: u16) -> Result<u32, String> {
        let now = self.now();
        match unit {
            Unit::Controller(half) => {
                self.arrays[half.index()].read_register(now, offset).map_err(text)
            }
            Unit::Mergers => self.bus.read_register(offset).map(u32::from).map_err(text),
        }
    }

    pub fn write_register(&mut self, unit: Unit, offset: u16, word: u32) -> Result<(), String> {
        let now = self.now();
        match unit {
            Unit::Controller(half) => {
                self.arrays[half.index()].write_register(now, offset, word).map_err(text)
            }
            Unit::Mergers => {
                let word = u16::try_from(word)
                    .map_err(|_| format!("{word:#x} does not fit a merger register's 16 bits"))?;
                self.bus.write_register(now, offset, word).map_err(text)
            }
        }
    }
}

fn text(cause: impl ToString) -> String {
    cause.to_string()
}
