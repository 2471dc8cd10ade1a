//! Work that falls into independent tasks, which run on threads here or are sent elsewhere.

use crate::convert::{OrRaise, plain, refusal};
use crate::experiment::Experiment;
use crate::task::{Outcome, Task, pack, unpack};
use crate::waiting::wait_for;
use pyo3::prelude::*;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use vwafer::epp::{Build, Reference, Review};
use vwafer::internal::{ExperimentBundle, YieldCheck};
use vwafer::sweep::{Explain, Point, Row, Sweep};

enum Plan {
    Check(Arc<YieldCheck>),
    Sweep(Sweep),
    Explain(Explain),
}

/// The parcels, and each task with the number of its parcel.
type Shipment = (Vec<Vec<u8>>, Vec<(usize, Vec<u8>)>);

/// Returns the parcels and tasks in the form that `run_task` takes.
pub fn ship(py: Python, experiment: &vwafer::Experiment, tasks: &[Task]) -> PyResult<Shipment> {
    let mut parcels = vec![pack(&ExperimentBundle::new(experiment).or_raise()?)?];
    let mut numbers = BTreeMap::from([(None, Some(0))]);
    let send = |task: &Task| {
        py.check_signals()?;
        let (early, late) = task.split();
        let number = numbers.entry(early).or_insert_with_key(|early: &Option<Point>| {
            let parcel = ExperimentBundle::new(&early.as_ref()?.apply(experiment).ok()?).ok()?;
            parcels.push(pack(&parcel).ok()?);
            Some(parcels.len() - 1)
        });
        let (number, task) = number.map_or((0, Task::Unsent), |number| (number, late));
        Ok((number, pack(&task)?))
    };
    let tasks = tasks.iter().map(send).collect::<PyResult<_>>()?;
    Ok((parcels, tasks))
}

/// A sweep, an explanation or a yield check.
#[pyclass(module = "vwafer._core", frozen)]
pub struct Job {
    experiment: Arc<vwafer::Experiment>,
    plan: Plan,
    tasks: Vec<Task>,
}

impl Job {
    fn of_points(experiment: vwafer::Experiment, points: Vec<Point>, plan: Plan) -> Self {
        Self {
            experiment: experiment.into(),
            plan,
            tasks: points.into_iter().map(Task::Point).collect(),
        }
    }

    /// Runs the tasks that have no outcome yet, and puts all together.
    fn complete<'py>(
        &self,
        py: Python<'py>,
        known: Vec<Option<Outcome>>,
        threads: Option<NonZeroUsize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, NonZeroUsize::get));
        let pool = Arc::new(pool.build().map_err(refusal)?);
        let (workers, experiment, tasks) =
            (pool.clone(), self.experiment.clone(), self.tasks.clone());
        let outcomes: Vec<_> = wait_for(py, move |is_wanted| {
            let run = |(known, task): (Option<Outcome>, Task)| {
                known.map_or_else(|| task.run(&experiment, is_wanted), Ok)
            };
            workers.install(|| {
                known
                    .into_par_iter()
                    .zip(tasks)
                    .with_max_len(1)
                    .filter(|_| is_wanted())
                    .map(run)
                    .collect()
            })
        })?;
        let (mut chips, mut points) = (Vec::new(), Vec::new());
        for outcome in outcomes {
            match outcome.or_raise()? {
                Outcome::Chip(run) => chips.push(run),
                Outcome::Point(outcome) => points.push(outcome),
            }
        }
        match &self.plan {
            Plan::Check(check) => {
                let check = check.clone();
                let judge = move |is_wanted: &(dyn Fn() -> bool + Sync)| {
                    pool.install(|| check.verdict(chips, is_wanted))
                };
                plain(py, &wait_for(py, judge)?.or_raise()?)
            }
            Plan::Explain(explain) => plain(py, &explain.conclude(&points).or_raise()?),
            Plan::Sweep(sweep) => {
                let table = sweep.table(points).or_raise()?;
                let cells = |Row { values, seed, outcome, .. }: &Row| {
                    let figures: Vec<_> =
                        table.figures.iter().map(|name| outcome.figure(name)).collect();
                    (values.clone(), *seed, figures, outcome.error.clone())
                };
                plain(py, &(&table.figures, table.rows.iter().map(cells).collect::<Vec<_>>()))
            }
        }
    }
}

#[pymethods]
impl Job {
    #[staticmethod]
    fn check(
        py: Python,
        experiment: Experiment,
        program: Vec<PathBuf>,
        flags: Vec<OsString>,
        against: Vec<PathBuf>,
        tolerance: Option<f64>,
        deny_warnings: bool,
    ) -> PyResult<Self> {
        let build = Build::default().flags(flags);
        let mut review =
            Review::default().program(program).build(build).deny_warnings(deny_warnings);
        review.against = (!against.is_empty()).then(|| Reference::named(against));
        review.tolerance = tolerance;
        let check = wait_for(py, move |_| YieldCheck::new(&experiment.0, &review))?.or_raise()?;
        Ok(Self {
            experiment: check.experiment().clone().into(),
            tasks: (0..check.chips()).map(Task::Chip).collect(),
            plan: Plan::Check(check.into()),
        })
    }

    #[staticmethod]
    fn sweep(
        py: Python,
        experiment: Experiment,
        axes: Vec<(String, Vec<String>)>,
        seeds: u64,
    ) -> PyResult<Self> {
        let plan = move |_: &(dyn Fn() -> bool + Sync)| {
            let start = Sweep::new(&experiment.0).seeds(seeds);
            let sweep =
                axes.iter().try_fold(start, |sweep, (paths, values)| sweep.over(paths, values))?;
            sweep.points().map(|points| Self::of_points(experiment.0, points, Plan::Sweep(sweep)))
        };
        wait_for(py, plan)?.or_raise()
    }

    #[staticmethod]
    fn explain(
        py: Python,
        experiment: Experiment,
        metric: Option<String>,
        seeds: u64,
    ) -> PyResult<Self> {
        let plan = move |_: &(dyn Fn() -> bool + Sync)| {
            Explain::new(&experiment.0, metric.as_deref(), seeds).map(|explain| {
                Self::of_points(experiment.0, explain.points(), Plan::Explain(explain))
            })
        };
        wait_for(py, plan)?.or_raise()
    }

    /// Runs all tasks on threads, and returns the result.
    fn run<'py>(
        &self,
        py: Python<'py>,
        threads: Option<NonZeroUsize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.complete(py, self.tasks.iter().map(|_| None).collect(), threads)
    }

    /// What `run_task` takes.
    fn ship(&self, py: Python) -> PyResult<Shipment> {
        ship(py, &self.experiment, &self.tasks)
    }

    /// Puts the result together from what `run_task` has returned. A point that failed on a worker
    /// runs again here, so that its error names the user's own files and lines.
    fn assemble<'py>(
        &self,
        py: Python<'py>,
        outcomes: Vec<Vec<u8>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let known = |bytes: &Vec<u8>| {
            unpack(bytes).map(|outcome| Some(outcome).filter(|one| !Outcome::has_failed(one)))
        };
        self.complete(py, outcomes.iter().map(known).collect::<PyResult<_>>()?, None)
    }
}
