//! Replays, and checks of a program alone.

use crate::convert::{OrRaise, plain, ron};
use crate::waiting::wait_for;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use vwafer::epp::{Bench, Build, Review};
use vwafer::replay::Replay;

/// Runs a recorded experiment again, and compares the result with the recording.
///
/// `recording` is a recording's file, the result folder of a run, or the name of a built-in
/// recording. `overrides` are paths and values as for `Experiment.set`, and `chips` is the number
/// of virtual chips over which each figure's median is taken. The result is a dictionary whose
/// entry `passed` says whether the two agree.
#[pyfunction]
#[pyo3(signature = (recording, *, overrides=None, chips=None))]
pub fn replay<'py>(
    py: Python<'py>,
    recording: PathBuf,
    overrides: Option<&Bound<PyDict>>,
    chips: Option<NonZeroUsize>,
) -> PyResult<Bound<'py, PyAny>> {
    let mut replay = Replay::load(recording).or_raise()?;
    for (path, value) in overrides.into_iter().flatten() {
        replay.experiment.set(&path.extract::<String>()?, &ron(&value)?).or_raise()?;
    }
    chips.map(|chips| replay.set_chips(chips.get())).transpose().or_raise()?;
    plain(py, &wait_for(py, move |_| replay.run())?.or_raise()?)
}

/// One path, or several.
#[derive(FromPyObject)]
pub enum Files {
    One(PathBuf),
    Several(Vec<PathBuf>),
}

/// Runs a plasticity program on the processor alone, and returns a verdict on what would go wrong
/// on the real chip.
///
/// `program` is an ELF file, a source file, or a list of source files, and `flags` go to the
/// compiler. The other arguments are the options of `vwafer check` with the same names.
#[pyfunction]
#[pyo3(signature = (program, *, doorbells=Vec::new(), max_cycles=None, deadline_cycles=None, flags=Vec::new(), deny_warnings=false))]
pub fn check_program(
    py: Python<'_>,
    program: Files,
    doorbells: Vec<u64>,
    max_cycles: Option<u64>,
    deadline_cycles: Option<u64>,
    flags: Vec<OsString>,
    deny_warnings: bool,
) -> PyResult<Bound<'_, PyAny>> {
    let mut bench = Bench::default().doorbells(doorbells);
    (bench.max_cycles, bench.deadline_cycles) = (max_cycles, deadline_cycles);
    let files = match program {
        Files::One(file) => vec![file],
        Files::Several(files) => files,
    };
    let build = Build::default().flags(flags);
    let review = Review::default().program(files).build(build).deny_warnings(deny_warnings);
    plain(py, &wait_for(py, move |_| review.alone(&bench))?.or_raise()?)
}
