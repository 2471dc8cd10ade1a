//! The fields of [`CFGREG`](super::controller::CFGREG). Delays count controller cycles.

use super::Field;

/// The bit `aa` of the first and of the second [`Pattern`](crate::config::Pattern).
pub const AA: [u32; 2] = [1 << 1, 1 << 0];
/// The bit `ac` of the first and of the second pattern.
pub const AC: [u32; 2] = [1 << 3, 1 << 2];
/// The bit `ca` of the first and of the second pattern.
pub const CA: [u32; 2] = [1 << 5, 1 << 4];
/// The bit `cc` of the first and of the second pattern.
pub const CC: [u32; 2] = [1 << 7, 1 << 6];
/// One of the two delays that opening a row takes.
pub const ENABLE_DELAY: Field = Field::new("ENABLE_DELAY", 11, 8);
/// The time to precharge the bit lines when a row is opened.
pub const PRECHARGE_DELAY: Field = Field::new("PRECHARGE_DELAY", 15, 12);
/// The delay of reading a column set, and of resetting its capacitors.
pub const OUTPUT_DELAY: Field = Field::new("OUTPUT_DELAY", 25, 22);
/// The delay of writing a column set.
pub const WRITE_DELAY: Field = Field::new("WRITE_DELAY", 27, 26);
