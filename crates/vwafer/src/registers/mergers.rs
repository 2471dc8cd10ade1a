//! The offsets and fields of the 16-bit registers of [`Unit::Mergers`](crate::Unit::Mergers).
//!
//! These registers count mergers, outputs and generators from the right, so position `i` in a field
//! or in a list of offsets belongs to number `7 - i`.

use super::{Field, words};
use vwafer_bus::offsets;

/// This register has a bit for each merger of the tree, which lets it take both its inputs.
pub const MERGE: u16 = offsets::MERGE;
/// This register has a bit for each merger of the tree, which makes it take its left input while
/// it does not merge.
pub const SELECT_LEFT: u16 = offsets::SELECT_LEFT;
/// This register has a bit for each merger of the tree, which makes it rest for a cycle after
/// each event.
pub const SLOW: u16 = offsets::SLOW;
/// The eight mergers of the first level, in [`MERGE`], [`SELECT_LEFT`] and [`SLOW`].
pub const FIRST_LEVEL: Field = Field::new("FIRST_LEVEL", 7, 0);
/// The four mergers of the tree's second level.
pub const SECOND_LEVEL: Field = Field::new("SECOND_LEVEL", 11, 8);
/// The two mergers of the tree's third level.
pub const THIRD_LEVEL: Field = Field::new("THIRD_LEVEL", 13, 12);
/// The merger at the root of the tree.
pub const ROOT: Field = Field::new("ROOT", 14, 14);

/// This register holds [`LOOPBACK`] and [`SELECT_LINK`].
pub const OUTPUT_SOURCES: u16 = offsets::OUTPUT_SOURCES;
/// The outputs whose link input also takes the events of their partner. This needs `bus_contention`.
pub const LOOPBACK: Field = Field::new("LOOPBACK", 7, 0);
/// The output mergers that take the link, and not the tree, while they do not merge.
pub const SELECT_LINK: Field = Field::new("SELECT_LINK", 15, 8);

/// This register holds [`OUTPUT_MERGE`] and [`OUTPUT_SLOW`].
pub const OUTPUT_MODES: u16 = offsets::OUTPUT_MODES;
/// The output mergers that take both the link and the tree.
pub const OUTPUT_MERGE: Field = Field::new("OUTPUT_MERGE", 7, 0);
/// The output mergers that rest for a cycle after each event, as a sending repeater needs.
pub const OUTPUT_SLOW: Field = Field::new("OUTPUT_SLOW", 15, 8);

/// This register holds [`GENERATOR_ON`] and [`GENERATOR_RANDOM`].
pub const GENERATOR_MODES: u16 = offsets::GENERATOR_MODES;
/// The background generators that run.
pub const GENERATOR_ON: Field = Field::new("GENERATOR_ON", 7, 0);
/// The background generators that draw their intervals at random.
pub const GENERATOR_RANDOM: Field = Field::new("GENERATOR_RANDOM", 15, 8);

/// This register is stored, and has no effect.
pub const SAMPLING_EDGES: u16 = offsets::SAMPLING_EDGES;
/// The state that a random generator starts from when it is switched on.
pub const SEED: u16 = offsets::SEED;
/// The registers that hold each generator's period P. A regular generator sends every P + 1 cycles.
pub const PERIODS: [u16; 8] = words(offsets::PERIODS);
/// Each of these registers holds the addresses of two generators.
pub const GENERATOR_ADDRESSES: [u16; 4] = words(offsets::GENERATOR_ADDRESSES);
/// The two addresses in one of [`GENERATOR_ADDRESSES`].
pub const GENERATOR_ADDRESS: [Field; 2] =
    [Field::new("GENERATOR_ADDRESS", 5, 0), Field::new("GENERATOR_ADDRESS", 13, 8)];
