//! The commands and fields of [`CREG`](super::controller::CREG).

use super::Field;
use vwafer_synapse::Command;

/// The field that holds one of the commands of this module.
pub const COMMAND: Field = Field::new("COMMAND", 3, 0);
/// The row that the command works on, or the first row of the automatic update.
pub const ROW_ADDRESS: Field = Field::new("ROW_ADDRESS", 15, 8);
/// The last row of the automatic update.
pub const LAST_ROW_ADDRESS: Field = Field::new("LAST_ROW_ADDRESS", 23, 16);
/// The 32 columns that the command works on.
pub const COLUMN_SET: Field = Field::new("COLUMN_SET", 26, 24);

/// This command does nothing.
pub const IDLE: u32 = Command::Idle as u32;
/// This command opens a row for [`READ`].
pub const START_READ: u32 = Command::OpenWeights as u32;
/// This command copies weights of the open row to `SYNOUT`.
pub const READ: u32 = Command::Read as u32;
/// This command copies `SYNIN` to the weights.
pub const WRITE: u32 = Command::Write as u32;
/// This command opens a row for [`RDEC`].
pub const START_RDEC: u32 = Command::OpenDecoders as u32;
/// This command copies decoders of the open row to `SYNOUT`.
pub const RDEC: u32 = Command::ReadDecoders as u32;
/// This command copies `SYNIN` to the decoders.
pub const WDEC: u32 = Command::WriteDecoders as u32;
/// This command empties the capacitors that `SYNRST` marks.
pub const RST_CORR: u32 = Command::ResetCapacitors as u32;
/// This command closes the open row.
pub const CLOSE_ROW: u32 = Command::Close as u32;
/// This command runs the automatic update from the first row address to the last.
pub const AUTO: u32 = Command::Auto as u32;

/// With this bit, reading also evaluates the capacitors.
pub const EVALUATE: u32 = 1 << 4;
/// With this bit, the automatic update starts again after its last row.
pub const CONTINUOUS: u32 = 1 << 5;
/// A command starts only if this bit is written with it.
pub const START: u32 = 1 << 6;
/// With this bit, the automatic update resets no capacitor.
pub const KEEP_CHARGES: u32 = 1 << 27;
/// With this bit, the evaluation sees the causal capacitor.
pub const SENSE_CAUSAL: u32 = 1 << 28;
/// With this bit, the evaluation sees the acausal capacitor.
pub const SENSE_ACAUSAL: u32 = 1 << 29;
/// This bit reads 1 while no command runs.
pub const IS_IDLE: u32 = 1 << 30;
