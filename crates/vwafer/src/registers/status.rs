//! The bits of [`STATUS`](super::controller::STATUS).

/// This bit is set while the driver memory is being read or written.
pub const DRIVERS_BUSY: u32 = 1 << 0;
/// This bit is set while a single command, or an operation of the processor, runs.
pub const ARRAY_BUSY: u32 = 1 << 1;
/// This bit is set while the automatic update runs.
pub const AUTO_BUSY: u32 = 1 << 2;
