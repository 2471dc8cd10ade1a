//! A doorbell that is rung while the core runs.

use super::{DOORBELL_REACH, TestBench};

impl TestBench {
    /// Raises the doorbell input in `cycle`, which must not have passed.
    pub fn ring(&mut self, cycle: u64) {
        let place = self.doorbells.partition_point(|&other| other > cycle);
        self.doorbells.insert(place, cycle);
        self.earliest_end = self.earliest_end.max(cycle + DOORBELL_REACH + 1);
    }
}
