//! The fields of the bytes in the driver memory.
//!
//! A driver has two row addresses, an even one and the next. Its bytes lie in bits 7:0 of a word,
//! or in bits 15:8 where the row address modulo 4 is 2 or 3. The names here are for bits 7:0.

use super::Field;

/// With this configuration bit, the row feeds the excitatory input.
pub const EXCITATORY: u32 = 1 << 0;
/// With this configuration bit, the row feeds the inhibitory input.
pub const INHIBITORY: u32 = 1 << 1;
/// This part of the configuration says which of the four `v_gmax` codes the row takes.
pub const GMAX_SELECT: Field = Field::new("GMAX_SELECT", 3, 2);
/// At the even address, this bit joins driver d to d - 2 in the top array, and to d + 2 in the
/// bottom one.
pub const CHAINED: u32 = 1 << 4;
/// At the even address, this bit lets the driver take events from its own switch.
pub const LOCAL_INPUT: u32 = 1 << 5;
/// At the even address, this bit switches the driver on.
pub const ENABLE: u32 = 1 << 6;
/// At the even address, this bit switches short-term plasticity on.
pub const STP_ON: u32 = 1 << 7;
/// At the odd address, this field sets the utilisation of short-term plasticity.
pub const STP_CAPACITOR: Field = Field::new("STP_CAPACITOR", 6, 4);
/// At the odd address, this bit chooses depression in place of facilitation.
pub const DEPRESSION: u32 = 1 << 7;

/// The two fields of a byte at [`DIVIDERS`](super::controller::DIVIDERS). Their sum divides the
/// row's strength.
pub const DIVIDER: [Field; 2] = [Field::new("DIVIDER", 3, 0), Field::new("DIVIDER", 7, 4)];

/// The part of [`DRIVER_TIMING`](super::controller::DRIVER_TIMING) that delays each write.
pub const WRITE_DELAY: Field = Field::new("WRITE_DELAY", 3, 0);
/// The part of [`DRIVER_TIMING`](super::controller::DRIVER_TIMING) that delays each access.
pub const SET_UP: Field = Field::new("SET_UP", 7, 4);
