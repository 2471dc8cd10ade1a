//! Hands the library's logs to Python's `logging`.
//!
//! The library's threads only put lines into a queue, and never wait for the GIL. The Python thread
//! that made the call logs them between slices of its work.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tracing::Level;
use tracing::level_filters::LevelFilter;
use vwafer_cli::logs::{Line, select};

/// Bounds the memory if threads write faster than the handlers take.
const MOST_WAITING: usize = 1_000_000;

/// Python's number for each level, the finest first.
const LEVELS: [(Level, i64); 5] = [
    (Level::TRACE, 5),
    (Level::DEBUG, 10),
    (Level::INFO, 20),
    (Level::WARN, 30),
    (Level::ERROR, 40),
];

struct Queue {
    lines: VecDeque<Line>,
    left_out: u64,
}

static QUEUE: Mutex<Queue> = Mutex::new(Queue { lines: VecDeque::new(), left_out: 0 });

fn queue() -> MutexGuard<'static, Queue> {
    QUEUE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn enqueue(line: Line) {
    let mut queue = queue();
    if queue.lines.len() < MOST_WAITING {
        queue.lines.push_back(line);
    } else {
        queue.left_out += 1;
    }
}

fn python_side(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(MODULE.get_or_try_init(py, || py.import("vwafer._logs").map(Bound::unbind))?.bind(py))
}

/// Selects what the loggers' levels now ask for.
pub fn follow_levels(py: Python) -> PyResult<()> {
    let changed = python_side(py)?.call_method0(pyo3::intern!(py, "changed_levels"))?;
    if let Some(levels) = changed.extract::<Option<Vec<(String, i64)>>>()? {
        let filter =
            |least: i64| LevelFilter::from(LEVELS.iter().find(|l| l.1 >= least).map(|l| l.0));
        select(
            levels.into_iter().map(|(target, least)| (target, filter(least))).collect(),
            enqueue,
        );
    }
    Ok(())
}

/// Logs the lines that wait now. If a handler raises, the rest wait for the next call.
pub fn deliver(py: Python) -> PyResult<()> {
    let waiting = queue().lines.len();
    for _ in 0..waiting {
        let Some(Line { level, target, text }) = queue().lines.pop_front() else { break };
        let number = LEVELS.iter().find(|entry| entry.0 == level).map(|entry| entry.1);
        python_side(py)?.call_method1(pyo3::intern!(py, "log"), (target, number, text))?;
    }
    let left_out = std::mem::take(&mut queue().left_out);
    if left_out > 0 {
        python_side(py)?.call_method1("report_left_out", (left_out,))?;
    }
    Ok(())
}

/// Does short work that may log.
pub fn during<T>(py: Python, work: impl FnOnce() -> T) -> PyResult<T> {
    follow_levels(py)?;
    let outcome = work();
    deliver(py)?;
    Ok(outcome)
}
