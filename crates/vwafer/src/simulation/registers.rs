//! The chip's own registers.

use super::Simulation;
use crate::error::{Error, Result};
use vwafer_chip::Unit;

impl Simulation {
    /// Reads the register at `offset` from the unit's base address, on the chip in
    /// [focus](Self::focus). Reading the driver memory keeps that memory busy for some cycles, as
    /// on the chip.
    ///
    /// Fails on a Spikey, or if the unit has no such register or refuses the access.
    pub fn read_register(&mut self, unit: Unit, offset: u16) -> Result<u32> {
        self.chip_mut()?.read_register(unit, offset).map_err(Error::new)
    }

    /// Writes the register at `offset` from the unit's base address, on the chip in
    /// [focus](Self::focus). A command starts at the controller's next clock edge, and takes effect
    /// once the simulation has run through its cycles.
    ///
    /// Fails on a Spikey, or if the unit has no such register or refuses the access.
    pub fn write_register(&mut self, unit: Unit, offset: u16, word: u32) -> Result<()> {
        self.chip_mut()?.write_register(unit, offset, word).map_err(Error::new)
    }
}
