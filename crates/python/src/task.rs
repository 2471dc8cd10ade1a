//! One run of a job, and its way to another machine and back.

use crate::convert::{OrRaise, refusal};
use pyo3::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use vwafer::Experiment;
use vwafer::internal::{ChipRun, ExperimentBundle, YieldCheck};
use vwafer::sweep::{self, Point};

#[derive(Clone, Serialize, Deserialize)]
pub enum Task {
    Chip(usize),
    Point(Point),
    /// A point whose files cannot be read here, and so cannot be sent.
    Unsent,
}

#[derive(Serialize, Deserialize)]
pub enum Outcome {
    Chip(ChipRun),
    Point(sweep::Outcome),
}

impl Task {
    pub fn run(
        &self,
        experiment: &Experiment,
        is_wanted: &dyn Fn() -> bool,
    ) -> vwafer::Result<Outcome> {
        Ok(match self {
            Self::Chip(chip) => Outcome::Chip(YieldCheck::run(experiment, *chip, is_wanted)?),
            Self::Point(point) => Outcome::Point(point.run_while(experiment, is_wanted)),
            Self::Unsent => Outcome::Point(sweep::Outcome::failed("its files were not sent")),
        })
    }

    /// The settings that may name files, which must be made before sending, and the task that is left.
    pub fn split(&self) -> (Option<Point>, Self) {
        let Self::Point(point) = self else { return (None, self.clone()) };
        let Some(last) = point.settings.iter().rposition(|(_, value)| value.contains('"')) else {
            return (None, self.clone());
        };
        let (mut early, mut late) = (point.clone(), point.clone());
        // Without the seed, all seeds share one parcel.
        (late.settings, early.settings) =
            point.settings[..=last].iter().cloned().partition(|(path, _)| path == "seed");
        late.settings.extend_from_slice(&point.settings[last + 1..]);
        (Some(early), Self::Point(late))
    }
}

impl Outcome {
    pub fn has_failed(&self) -> bool {
        matches!(self, Self::Point(outcome) if outcome.error.is_some())
    }
}

pub fn pack(value: &impl Serialize) -> PyResult<Vec<u8>> {
    rmp_serde::to_vec_named(value).map_err(refusal)
}

pub fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> PyResult<T> {
    rmp_serde::from_slice(bytes).map_err(|cause| {
        refusal(format!("a worker and its client do not understand each other: {cause}"))
    })
}

/// Runs one task of a job, in any process.
#[pyfunction]
pub fn run_task(py: Python, parcel: &[u8], task: &[u8]) -> PyResult<Vec<u8>> {
    let (parcel, task): (ExperimentBundle, Task) = (unpack(parcel)?, unpack(task)?);
    let run = || parcel.open(|experiment| task.run(experiment, &|| true));
    pack(&crate::logs::during(py, || py.detach(run))?.or_raise()?)
}
