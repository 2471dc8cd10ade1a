//! The offsets of the registers of [`Unit::Controller`](crate::Unit::Controller).

use super::words;
use vwafer_base::{ArrayRow, Row};
use vwafer_synapse::offsets;

/// The drivers' configuration bytes begin here; add a row address. [`driver`](super::driver) names
/// their bits.
pub const DRIVER_CONFIGURATION: u16 = offsets::DRIVER_CONFIGURATION;
/// The drivers' strobe patterns begin here; add an even row address.
pub const STROBES: u16 = offsets::STROBES;
/// The rows' dividers begin here; add a row address.
pub const DIVIDERS: u16 = offsets::DIVIDERS;
/// The delay of a read from the driver memory, in controller cycles.
pub const DRIVER_READ_DELAY: u16 = offsets::DRIVER_TIMING;
/// The set-up time and the write delay of the driver memory.
pub const DRIVER_TIMING: u16 = offsets::DRIVER_TIMING + 1;
/// The command register, whose fields are in [`creg`](super::creg).
pub const CREG: u16 = offsets::CREG;
/// The delays and evaluation patterns, whose fields are in [`cfgreg`](super::cfgreg).
pub const CFGREG: u16 = offsets::CFGREG;
/// The busy flags, which are in [`status`](super::status). This register is read-only.
pub const STATUS: u16 = offsets::STATUS;
/// The two words of the table that applies when only the second pattern gives 1.
pub const LUT_ACAUSAL: [u16; 2] = words(offsets::LUT);
/// The two words of the table that applies when only the first pattern gives 1.
pub const LUT_CAUSAL: [u16; 2] = words(offsets::LUT + 2);
/// The two words of the table that applies when both patterns give 1.
pub const LUT_COMBINED: [u16; 2] = words(offsets::LUT + 4);
/// The 32 four-bit weights or decoders that a command writes to a column set.
pub const SYNIN: [u16; 4] = words(offsets::SYNIN);
/// The 32 four-bit weights or decoders that a command has read. These words are read-only.
pub const SYNOUT: [u16; 4] = words(offsets::SYNOUT);
/// What each of the two patterns gave for the 32 synapses. These words are read-only.
pub const SYNCORR: [u16; 2] = words(offsets::SYNCORR);
/// The synapses whose causal capacitor is to be reset, and those whose acausal one is.
pub const SYNRST: [u16; 2] = words(offsets::SYNRST);

/// Returns the number by which a row's controller knows it. Row addresses count outward from the
/// chip's centre, so row 223 of the top array and row 224 of the bottom one both have address 0.
pub fn row_address(row: Row) -> u32 {
    vwafer_synapse::address_of(row.half(), ArrayRow::of(row).index()).into()
}
