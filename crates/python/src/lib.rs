//! `vwafer._core`: the library's types and functions as Python sees them.
//!
//! Names that start with an underscore serve the PyNN back end. `python/vwafer/_core.pyi` has the types.

mod bench;
mod chip;
mod convert;
mod dask;
mod experiment;
mod job;
mod logs;
mod recording;
mod simulation;
mod task;
mod verdicts;
mod waiting;

#[pyo3::pymodule]
mod _core {
    use pyo3::prelude::*;
    use std::ffi::OsString;
    use std::io::Write;

    #[pymodule_export]
    use crate::{
        bench::ProcessorBench,
        chip::Chip,
        convert::ron,
        experiment::Experiment,
        job::Job,
        recording::{Recording, Trace, Trial},
        simulation::{Simulation, Train},
        task::run_task,
        verdicts::{check_program, replay},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `vwafer` command, and returns its exit status.
    #[pyfunction]
    fn command(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| {
            let status = vwafer_cli::main_with(&words, Some(&crate::dask::Dask));
            // Python's exit does not flush Rust's buffer. The command has reported a failing output.
            std::io::stdout().flush().unwrap_or_default();
            status
        })
    }
}
