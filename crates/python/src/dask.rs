//! The command's `--scheduler`, through `vwafer._dask`.

use crate::job::ship;
use crate::task::{Outcome, Task, unpack};
use pyo3::prelude::*;
use vwafer::Experiment;
use vwafer::internal::{self, ChipRun};
use vwafer::sweep::{self, Point};
use vwafer_cli::{Arrivals, Cluster};

pub struct Dask;

fn failure(error: PyErr) -> vwafer::Error {
    internal::error(Python::attach(|py| format!("--scheduler: {}", error.value(py))))
}

/// The generator that `vwafer._dask.arrivals` returns.
struct Stream(Py<PyAny>);

impl Iterator for Stream {
    type Item = PyResult<Option<(usize, Outcome)>>;

    fn next(&mut self) -> Option<Self::Item> {
        Python::attach(|py| {
            let read = |item: Bound<PyAny>| match item.extract::<Option<(usize, Vec<u8>)>>()? {
                Some((number, bytes)) => Ok(Some((number, unpack(&bytes)?))),
                None => Ok(None),
            };
            match self.0.bind(py).try_iter() {
                Ok(mut items) => Some(items.next()?.and_then(read)),
                Err(error) => Some(Err(error)),
            }
        })
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // If this fails, the scheduler still cancels a client's tasks once that client is gone.
        Python::attach(|py| drop(self.0.call_method0(py, "close")));
    }
}

fn send<T: 'static>(
    address: &str,
    experiment: &Experiment,
    tasks: &[Task],
    pick: fn(Outcome) -> Option<T>,
) -> vwafer::Result<Arrivals<T>> {
    let start = |py: Python| {
        let arguments = (address, ship(py, experiment, tasks)?);
        Ok(Stream(py.import("vwafer._dask")?.call_method1("arrivals", arguments)?.unbind()))
    };
    let stream = Python::attach(start).map_err(failure)?;
    Ok(Box::new(stream.map(move |item| {
        let Some((number, outcome)) = item.map_err(failure)? else { return Ok(None) };
        let wrong = || internal::error("--scheduler: a worker has answered another task");
        Ok(Some((number, pick(outcome).ok_or_else(wrong)?)))
    })))
}

impl Cluster for Dask {
    fn points(
        &self,
        address: &str,
        experiment: &Experiment,
        points: &[Point],
    ) -> vwafer::Result<Arrivals<sweep::Outcome>> {
        let tasks: Vec<Task> = points.iter().cloned().map(Task::Point).collect();
        send(address, experiment, &tasks, |outcome| match outcome {
            Outcome::Point(outcome) => Some(outcome),
            Outcome::Chip(_) => None,
        })
    }

    fn chips(
        &self,
        address: &str,
        experiment: &Experiment,
        count: usize,
    ) -> vwafer::Result<Arrivals<ChipRun>> {
        let tasks: Vec<Task> = (0..count).map(Task::Chip).collect();
        send(address, experiment, &tasks, |outcome| match outcome {
            Outcome::Chip(run) => Some(run),
            Outcome::Point(_) => None,
        })
    }
}
