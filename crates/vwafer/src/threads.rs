//! Threads for runs that go side by side.

use crate::error::{Error, Result};
use std::num::NonZeroUsize;

/// Makes a pool with one thread for each core, or else with `threads` threads but no more than
/// `runs`.
pub fn pool(threads: Option<NonZeroUsize>, runs: usize) -> Result<rayon::ThreadPool> {
    let threads = threads.map_or(0, |threads| threads.get().min(runs.max(1)));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|cause| {
        Error::new(format!("the threads cannot be started: {cause}; ask for fewer"))
    })
}
