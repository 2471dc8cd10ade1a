//! The load/store unit: accesses queue for the memory, and retire in order.

use crate::instruction::Transfer;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

/// The queues hold 16, and three more accesses may be on their way to them.
const STALL_FROM: usize = 13;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Access {
    pub pc: u32,
    pub address: u32,
    pub transfer: Transfer,
    /// The register of a load.
    pub target: Option<u8>,
    /// The value of a store.
    pub value: u32,
}

impl Access {
    #[inline(always)]
    pub fn is_misaligned(&self) -> bool {
        self.transfer.is_misaligned(self.address)
    }

    /// The bits of a word above the accessed ones, and those beside them in all.
    #[inline(always)]
    fn margins(&self) -> (u32, u32) {
        (8 * (self.address % 4), 32 - 8 * u32::from(self.transfer.bytes))
    }

    /// A store's value at its place in the word, and the bits that it replaces.
    #[inline(always)]
    pub fn placed(&self) -> (u32, u32) {
        let (above, unused) = self.margins();
        (self.value << unused >> above, u32::MAX << unused >> above)
    }

    #[inline(always)]
    fn extract(&self, word: u32) -> u32 {
        let (above, unused) = self.margins();
        let top = word << above;
        if self.transfer.signed { (top as i32 >> unused) as u32 } else { top >> unused }
    }
}

/// A load that frees its register, and writes it unless it was misaligned.
pub struct Retired {
    pub target: u8,
    pub value: Option<u32>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LoadStore {
    /// The access that joins the queue at the end of this cycle.
    staged: Option<Access>,
    /// The unretired accesses. The last `unrequested` have not had the memory yet.
    queue: VecDeque<Access>,
    unrequested: usize,
    response: Option<u32>,
    /// What an update form writes to its base.
    pub last_address: u32,
    /// Between the two steps of a load with update. The second makes no access, and neither does
    /// whatever comes in its place after an interrupt.
    half: bool,
}

impl LoadStore {
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.queue.len() >= STALL_FROM
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    #[inline(always)]
    pub fn is_idle(&self) -> bool {
        self.queue.is_empty() && self.staged.is_none()
    }

    /// Returns whether the instruction may make its access.
    #[inline(always)]
    pub fn admit(&mut self, is_step_of_update: bool) -> bool {
        let was_half = self.half;
        self.half = is_step_of_update && !was_half;
        !was_half
    }

    #[inline(always)]
    pub fn stage(&mut self, access: Access) {
        self.staged = Some(access);
    }

    #[inline(always)]
    pub fn stages_misaligned(&self) -> bool {
        self.staged.as_ref().is_some_and(Access::is_misaligned)
    }

    /// Queues the staged access, and returns its instruction's address if it is misaligned.
    #[inline(always)]
    pub fn enqueue(&mut self) -> Option<u32> {
        let access = self.staged.take()?;
        self.queue.push_back(access);
        self.unrequested += 1;
        access.is_misaligned().then_some(access.pc)
    }

    /// The access that asks for the memory in this cycle. A misaligned one leaves without asking.
    #[inline(always)]
    pub fn request(&mut self) -> Option<Access> {
        if self.unrequested == 0 {
            return None;
        }
        let access = *self.queue.get(self.queue.len() - self.unrequested)?;
        self.unrequested -= usize::from(access.is_misaligned());
        (!access.is_misaligned()).then_some(access)
    }

    #[inline(always)]
    pub fn granted(&mut self) {
        self.unrequested -= 1;
    }

    /// A load waits for as long as scheduled writes take the port.
    #[inline(always)]
    pub fn retire(&mut self, port_free: bool) -> Option<Retired> {
        let head = *self.queue.front()?;
        if !head.is_misaligned()
            && (self.response.is_none() || (head.target.is_some() && !port_free))
        {
            return None;
        }
        self.queue.pop_front();
        // A misaligned access discards a response even though it is another's.
        let word = self.response.take().filter(|_| !head.is_misaligned());
        Some(Retired { target: head.target?, value: word.map(|word| head.extract(word)) })
    }

    #[inline(always)]
    pub fn takes_response(&self) -> bool {
        self.response.is_none()
    }

    #[inline(always)]
    pub fn receive(&mut self, word: u32) {
        self.response = Some(word);
    }
}
