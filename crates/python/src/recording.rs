//! What a run has produced, as NumPy arrays.

use crate::convert::OrRaise;
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use std::ops::Range;
use vwafer::Spike;

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;
pub type SpikeArrays<'py> = (Array<'py, f64>, Array<'py, i64>);

/// The times and the neurons of those among `neurons`, which count from its start.
pub fn spike_arrays<'py>(
    py: Python<'py>,
    spikes: &[Spike],
    neurons: Range<usize>,
) -> SpikeArrays<'py> {
    let own = || spikes.iter().filter(|spike| neurons.contains(&spike.neuron));
    (
        PyArray1::from_iter(py, own().map(|spike| spike.time.as_ms())),
        PyArray1::from_iter(py, own().map(|spike| (spike.neuron - neurons.start) as i64)),
    )
}

/// The table that a probe has recorded, with a row for each time.
#[pyclass(module = "vwafer", frozen, get_all)]
pub struct Trace {
    /// The name of the probe's subject and kind, such as `cell.membrane`.
    name: String,
    /// The unit of the values, or an empty string if they are plain numbers.
    unit: String,
    /// The name of each column of the values, such as `n3` for neuron 3.
    columns: Vec<String>,
    /// The biological time in ms of each row of the values.
    times_ms: Py<PyArray1<f64>>,
    /// The recorded values, with a row for each time and a column for each name in `columns`.
    values: Py<PyArray2<f64>>,
}

impl Trace {
    pub fn new(py: Python, trace: &vwafer::Trace) -> PyResult<Self> {
        let columns = trace.columns()[1..].to_vec();
        let values = PyArray1::from_iter(py, trace.rows().flat_map(|row| &row[1..]).copied());
        Ok(Self {
            name: trace.name().to_owned(),
            unit: trace.unit().to_owned(),
            times_ms: PyArray1::from_iter(py, trace.rows().map(|row| row[0])).unbind(),
            values: values.reshape([trace.rows().len(), columns.len()])?.unbind(),
            columns,
        })
    }
}

#[pymethods]
impl Trace {
    fn __repr__(&self, py: Python) -> PyResult<String> {
        let (rows, columns) = (self.times_ms.bind(py).as_any().len()?, self.columns.len());
        Ok(format!("<vwafer.Trace {:?} of {rows} rows and {columns} columns>", self.name))
    }
}

/// The spikes and traces that `Simulation.take_recording` returns.
#[pyclass(module = "vwafer", frozen, get_all)]
pub struct Recording {
    /// Two arrays with the time in ms and the neuron of each spike. The neurons are numbered
    /// through all groups.
    spikes: (Py<PyArray1<f64>>, Py<PyArray1<i64>>),
    /// The table of each probe, by names such as `cell.membrane`.
    traces: BTreeMap<String, Py<Trace>>,
}

impl Recording {
    pub fn new(py: Python, recording: &vwafer::Recording) -> PyResult<Self> {
        let (times, neurons) = spike_arrays(py, &recording.spikes, 0..usize::MAX);
        let entry = |trace: &vwafer::Trace| {
            Ok((trace.name().to_owned(), Py::new(py, Trace::new(py, trace)?)?))
        };
        let traces = recording.traces.iter().map(entry).collect::<PyResult<_>>()?;
        Ok(Self { spikes: (times.unbind(), neurons.unbind()), traces })
    }
}

/// A stretch of a run that has just ended, and for which the environment now gives a reward.
#[pyclass(module = "vwafer", frozen)]
pub struct Trial(pub vwafer::Trial);

#[pymethods]
impl Trial {
    /// The number of the trial, where the first is 0.
    #[getter]
    fn number(&self) -> u64 {
        self.0.number
    }

    /// The biological time in ms at which the trial began.
    #[getter]
    fn start_ms(&self) -> f64 {
        self.0.start.as_ms()
    }

    /// Returns an array of spike times for each neuron of a group, in ms from the trial's start.
    fn trains_ms<'py>(&self, py: Python<'py>, group: &str) -> PyResult<Vec<Array<'py, f64>>> {
        let trains = self.0.trains_ms(group).or_raise()?;
        Ok(trains.into_iter().map(|train| PyArray1::from_vec(py, train)).collect())
    }
}
