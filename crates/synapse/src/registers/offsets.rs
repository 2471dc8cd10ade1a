//! Where the controller's registers lie. `docs/registers.md` says what they hold.

pub const DRIVER_CONFIGURATION: u16 = 0x0000;
pub const STROBES: u16 = 0x0100;
pub const DIVIDERS: u16 = 0x0200;
pub const DRIVER_TIMING: u16 = 0x0500;
pub const CREG: u16 = 0x4000;
pub const CFGREG: u16 = 0x4001;
pub const STATUS: u16 = 0x4002;
pub const LUT: u16 = 0x4100;
pub const SYNIN: u16 = 0x4200;
pub const SYNOUT: u16 = 0x4300;
pub const SYNCORR: u16 = 0x4400;
pub const SYNRST: u16 = 0x4500;
