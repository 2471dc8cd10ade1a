//! The fully associative branch predictor, with two-bit counters.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Entry {
    pc: u32,
    target: u32,
    counter: u8,
}

const BUCKETS: usize = 1024;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "StoredPredictor")]
pub struct Predictor {
    entries: Vec<Entry>,
    capacity: usize,
    /// The cycle after the latest one that took a free entry. The search for a free entry lags by
    /// a cycle, so an allocation then takes the same one.
    stale_search_in: u64,
    /// How many entries have each value of the low address bits; spares most look-ups the search.
    #[serde(skip)]
    buckets: Vec<u8>,
}

/// A predictor without its buckets, as a snapshot has it.
#[derive(Deserialize)]
struct StoredPredictor {
    entries: Vec<Entry>,
    capacity: usize,
    stale_search_in: u64,
}

impl From<StoredPredictor> for Predictor {
    fn from(StoredPredictor { entries, capacity, stale_search_in }: StoredPredictor) -> Self {
        let mut buckets = vec![0_u8; BUCKETS];
        for entry in &entries {
            let bucket = &mut buckets[entry.pc as usize % BUCKETS];
            *bucket = bucket.saturating_add(1);
        }
        Self { entries, capacity, stale_search_in, buckets }
    }
}

impl Predictor {
    pub fn new(capacity: usize) -> Self {
        Self { entries: Vec::new(), capacity, stale_search_in: 0, buckets: vec![0; BUCKETS] }
    }

    #[inline(always)]
    fn find(&self, pc: u32) -> Option<usize> {
        if self.buckets[pc as usize % BUCKETS] == 0 {
            return None;
        }
        self.entries.iter().position(|entry| entry.pc == pc)
    }

    /// The target, if the branch at `pc` is expected to be taken.
    #[inline(always)]
    pub fn predict(&self, pc: u32) -> Option<u32> {
        let entry = &self.entries[self.find(pc)?];
        (entry.counter >= 2).then_some(entry.target)
    }

    /// A branch that was not taken stores `target` too, and so spoils its entry.
    pub fn learn(&mut self, cycle: u64, pc: u32, taken: bool, target: u32) {
        if let Some(index) = self.find(pc) {
            let entry = &mut self.entries[index];
            entry.counter =
                if taken { (entry.counter + 1).min(3) } else { entry.counter.saturating_sub(1) };
            entry.target = target;
            return;
        }
        let new = Entry { pc, target, counter: if taken { 3 } else { 2 } };
        let used = self.entries.len() - usize::from(cycle == self.stale_search_in);
        let index = if used < self.capacity { used } else { (cycle % used as u64) as usize };
        match self.entries.get_mut(index) {
            Some(entry) => self.buckets[std::mem::replace(entry, new).pc as usize % BUCKETS] -= 1,
            None => {
                self.entries.push(new);
                self.stale_search_in = cycle + 1;
            }
        }
        self.buckets[pc as usize % BUCKETS] += 1;
    }
}
