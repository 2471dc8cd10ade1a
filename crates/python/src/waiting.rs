//! Long work without the GIL, while Python still hears Ctrl-C.

use crate::logs;
use pyo3::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// About how long a signal waits.
const PATIENCE: Duration = Duration::from_millis(50);

/// The length of the next slice of a run. It follows how long the last one took.
#[derive(Clone, Copy)]
pub struct Slice(pub f64);

impl Slice {
    pub fn timed<T>(&mut self, length: f64, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let outcome = work();
        let strain = start.elapsed().as_secs_f64() / PATIENCE.as_secs_f64();
        if strain > 1.0 || length >= self.0 {
            self.0 = length / strain.max(0.5);
        }
        outcome
    }
}

/// For work that cannot be cut into slices. After a signal nobody waits for it, and its argument
/// says that it is no longer wanted.
pub fn wait_for<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&(dyn Fn() -> bool + Sync)) -> T + Send + 'static,
) -> PyResult<T> {
    logs::follow_levels(py)?;
    let (is_wanted, (sender, mut receiver)) = (Arc::new(AtomicBool::new(true)), channel());
    let flag = is_wanted.clone();
    let thread = std::thread::Builder::new()
        .stack_size(8 << 20)
        .spawn(move || drop(sender.send(work(&|| flag.load(Ordering::Relaxed)))))?;
    loop {
        let answer;
        (answer, receiver) = py.detach(move || (receiver.recv_timeout(PATIENCE), receiver));
        match answer {
            Ok(outcome) => return logs::deliver(py).map(|()| outcome),
            Err(RecvTimeoutError::Timeout) => {
                let attended = logs::deliver(py).and_then(|()| py.check_signals());
                attended.inspect_err(|_| is_wanted.store(false, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(thread.join().expect_err("only a panic sends no outcome"))
            }
        }
    }
}
