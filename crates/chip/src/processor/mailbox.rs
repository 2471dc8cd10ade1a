//! Words between the host and the processor.

use super::log;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use vwafer_base::{Clock, Time};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Mailbox {
    /// With the cycle in which each arrives.
    travelling: VecDeque<(u64, u32)>,
    waiting: VecDeque<u32>,
    /// Words that found it full.
    pub dropped: u64,
    /// What the program has sent, and the host has not taken yet.
    pub outbox: Vec<(Time, u32)>,
}

impl Mailbox {
    pub const CAPACITY: usize = 16;

    pub(super) fn post(&mut self, cycle: u64, word: u32) {
        self.travelling.push_back((cycle, word));
    }

    /// Takes in what has arrived by `cycle`.
    pub(super) fn collect(&mut self, cycle: u64, clock: Clock) {
        while let Some(&(due, word)) = self.travelling.front().filter(|(due, _)| *due <= cycle) {
            self.travelling.pop_front();
            if self.waiting.len() < Self::CAPACITY {
                self.waiting.push_back(word);
                log::mail_from_host(clock.edge(due), word);
            } else {
                self.dropped += 1;
                log::mail_dropped(clock.edge(due), word);
            }
        }
    }

    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub(super) fn take(&mut self) -> Option<u32> {
        self.waiting.pop_front()
    }

    /// The core forgets a ring while its interrupts are off, so the mailbox rings in every second
    /// cycle for as long as a word waits.
    #[inline(always)]
    pub(super) fn next_ring(&self, cycle: u64) -> Option<u64> {
        let from = if self.waiting.is_empty() { self.travelling.front()?.0 } else { 0 };
        Some(from.max(cycle).next_multiple_of(2))
    }
}
