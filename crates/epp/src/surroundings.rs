//! Everything outside the core and its memory.

use crate::interrupts::Interrupt;
use crate::synapse::{ArrayAddress, ArrayOp, Plane};

#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub struct ArrayRequest {
    pub op: ArrayOp,
    pub address: ArrayAddress,
    /// What the port's latest opening selected.
    pub plane: Plane,
    /// Whether the operation may follow the earlier ones.
    pub in_order: bool,
    /// Back v0: 32 nibbles, the first on top.
    pub data: u128,
    /// Four nibbles, pattern 0 on top. Bits 3 to 0 of each are aa, ac, ca and cc.
    pub patterns: u16,
}

#[derive(Clone, Copy, Debug)]
pub enum Delivery {
    /// Replaces back v0.
    Data(u128),
    /// Is ORed into back v1. Pattern i has bit 3 - i of each nibble.
    Evaluation(u128),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ArrayReply {
    pub busy: bool,
    pub delivery: Option<Delivery>,
}

/// Cycles never go back from one call to the next. An error says why the outside refused; the
/// processor does not learn of it, and a refused load gives 0.
pub trait Surroundings {
    /// The first cycle from `cycle` on in which the doorbell input is high.
    fn next_doorbell(&mut self, cycle: u64) -> Option<u64>;

    /// Tells of an interrupt that the core takes. It is for logs, and has no effect on the core.
    fn interrupt_taken(&mut self, _cycle: u64, _interrupt: Interrupt, _return_address: u32) {}

    /// A load of `bytes` beyond the memory. Returns the whole word.
    fn load(&mut self, cycle: u64, address: u32, bytes: u8) -> Result<u32, String>;

    /// A store beyond the memory.
    fn store(&mut self, cycle: u64, address: u32, bytes: u8, value: u32) -> Result<(), String>;

    fn start(&mut self, cycle: u64, request: &ArrayRequest) -> Result<(), String>;

    /// Asked in the cycles after a start, until the array is no longer busy.
    fn array(&mut self, cycle: u64) -> ArrayReply;

    /// A cycle before which the array is sure to stay busy and deliver nothing, so that it need
    /// not be asked.
    fn array_busy_until(&self) -> u64 {
        0
    }
}
