//! `vwafer.Experiment`.

use crate::convert::{OrRaise, ron};
use pyo3::prelude::*;
use std::path::PathBuf;

/// The description of a run: the hardware, the neurons and synapses on it, their stimuli, and the
/// probes that record them. A `Simulation` runs it.
#[pyclass(module = "vwafer", eq, from_py_object)]
#[derive(Clone, PartialEq)]
pub struct Experiment(pub vwafer::Experiment);

#[pymethods]
impl Experiment {
    /// Reads an experiment file, which is in the RON syntax. Paths in the file are relative to its
    /// folder.
    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Self> {
        py.detach(|| vwafer::Experiment::load(path)).map(Self).or_raise()
    }

    /// Reads an experiment from text in the RON syntax. Paths in the text are relative to the
    /// working directory.
    #[staticmethod]
    fn from_ron(py: Python, text: &str) -> PyResult<Self> {
        py.detach(|| vwafer::Experiment::from_ron(text)).map(Self).or_raise()
    }

    /// Returns the experiment as RON text with every field, which reads back as an equal
    /// experiment.
    fn to_ron(&self) -> PyResult<String> {
        self.0.to_ron().or_raise()
    }

    /// Sets the field at `path`, such as "hardware.preset", as the command's `--set` does.
    ///
    /// A string is taken as RON text, such as "Realistic" or "Uniform(0, 15)". Numbers, lists,
    /// arrays, tuples and dictionaries are converted to RON.
    fn set(&mut self, path: &str, value: &Bound<PyAny>) -> PyResult<()> {
        self.0.set(path, &ron(value)?).or_raise()
    }

    /// Returns a copy that can be changed without changing this experiment.
    fn copy(&self) -> Self {
        self.clone()
    }

    /// The biological time in seconds at which `Simulation.run` ends.
    #[getter]
    fn duration_s(&self) -> f64 {
        self.0.duration_s
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Self>().getattr("from_ron")?, (self.to_ron()?,)))
    }

    fn __repr__(&self) -> String {
        format!("<vwafer.Experiment {:?} of {} s>", self.0.title, self.0.duration_s)
    }
}
