//! Adjusts parameters until the figures of some recordings come back best.

use super::{Comparison, FigureOutcome, Replay};
use crate::config::SpikeySpec;
use crate::error::{Error, Result};
use crate::results::short;
use argmin::core::{CostFunction, Executor, State};
use argmin::solver::neldermead::NelderMead;
use serde::Serialize;
use vwafer_input::document::to_ron_file;

/// The first simplex has each parameter this much larger, as a logarithm.
const FIRST_STEP: f64 = 0.25;
/// The search ends when the misfits of the simplex differ by about this much.
const SETTLED: f64 = 1e-3;
const MOST_ROUNDS_FOR_EACH: u64 = 30;
/// The misfit of a figure that does not exist, and of a value that is refused.
const WORST: f64 = 1e3;

/// The result of adjusting some numbers of an experiment until it best matches some recordings.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fit {
    /// The numbers that were adjusted, in the order in which they were named.
    pub parameters: Vec<FittedParameter>,
    /// The misfit before and after the fit. Each recording adds the mean square of its figures'
    /// errors, with each error measured in that figure's tolerance.
    pub misfit: [f64; 2],
    /// Whether the search converged before it ran out of rounds.
    pub settled: bool,
    /// The recordings, with the fitted values set in their experiments.
    #[serde(skip)]
    pub replays: Vec<Replay>,
}

/// One number of an experiment that a fit has adjusted.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FittedParameter {
    /// The path of the number's field, as [`Experiment::set`](crate::Experiment::set) takes it.
    pub path: String,
    /// The value from which the search began, which is the first recording's.
    pub start: f64,
    /// The best value that was found, rounded to five digits.
    pub fitted: f64,
}

struct Problem<'a> {
    replays: &'a [Replay],
    starts: Vec<(&'a str, f64)>,
    progress: &'a dyn Fn(f64),
}

fn misfit(comparison: &Comparison) -> f64 {
    let miss = |figure: &FigureOutcome| {
        let tolerance = figure.tolerance?.max(1e-9);
        let squared = figure
            .emulated
            .zip(figure.recorded)
            .map(|(ours, theirs)| ((ours - theirs) / tolerance).powi(2));
        // A hard limit would leave the search without a slope.
        let bounded = squared.map(|squared| squared / (1.0 + squared / WORST));
        Some(bounded.unwrap_or(if figure.passed? { 0.0 } else { WORST }))
    };
    vwafer_statistics::mean(comparison.figures.iter().filter_map(miss)).unwrap_or(0.0)
}

impl Problem<'_> {
    /// The search moves the logarithms of factors, so all parameters are alike to it, and keep their signs.
    fn values(&self, point: &[f64]) -> Vec<f64> {
        self.starts
            .iter()
            .zip(point)
            .map(|((_, start), &logarithm)| short(start * libm::exp(logarithm)))
            .collect()
    }

    fn changed(&self, point: &[f64]) -> Result<Vec<Replay>> {
        let mut replays = self.replays.to_vec();
        for ((path, _), value) in self.starts.iter().zip(self.values(point)) {
            replays
                .iter_mut()
                .try_for_each(|replay| replay.experiment.set(path, &format!("{value:?}")))?;
        }
        Ok(replays)
    }

    fn misfit(&self, point: &[f64]) -> Result<f64> {
        let sum = self
            .changed(point)?
            .iter()
            .map(|replay| Ok(misfit(&replay.run()?)))
            .sum::<Result<f64>>()?;
        (self.progress)(sum);
        Ok(sum)
    }
}

impl CostFunction for &Problem<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> std::result::Result<f64, argmin::core::Error> {
        Ok(self.misfit(point).unwrap_or(WORST * self.replays.len() as f64))
    }
}

impl Fit {
    /// Fits the numbers at `paths` to all `replays` by the Nelder-Mead method, starting from the
    /// first recording's values. `progress` is called with the misfit of each try.
    ///
    /// Fails if either list is empty, if a path names no number or one that is 0, or if a recording
    /// cannot be run or is compared by its bytes. [`Replay::set_chips`] makes such a recording
    /// compare figures.
    pub fn new(replays: &[Replay], paths: &[&str], progress: &dyn Fn(f64)) -> Result<Self> {
        let first = replays
            .first()
            .filter(|_| !paths.is_empty())
            .ok_or_else(|| Error::new("a fit needs a recording and a parameter"))?;
        if replays.iter().any(|replay| replay.recorded.exact) {
            return Err(Error::new(
                "a fit needs figures, but a run's own recording is compared by its bytes; give --chips",
            ));
        }
        let start = |&path| match first.experiment.number(path)? {
            0.0 => Err(Error::new(
                "a fit changes values by factors, so it cannot start from 0; --set another start",
            )
            .in_field(path)),
            value => Ok((path, value)),
        };
        let problem =
            Problem { replays, starts: paths.iter().map(start).collect::<Result<_>>()?, progress };
        let corner = |moved: usize| {
            (1..=paths.len()).map(|place| if place == moved { FIRST_STEP } else { 0.0 }).collect()
        };
        let simplex: Vec<Vec<f64>> = (0..=paths.len()).map(corner).collect();
        let (before, rounds) =
            (problem.misfit(&simplex[0])?, MOST_ROUNDS_FOR_EACH * paths.len() as u64);
        let solver = NelderMead::new(simplex).with_sd_tolerance(SETTLED).map_err(Error::new)?;
        let outcome = Executor::new(&problem, solver)
            .configure(|state| state.max_iters(rounds))
            .run()
            .map_err(Error::new)?;
        let best = outcome
            .state
            .get_best_param()
            .ok_or_else(|| Error::new("the fit has found no value"))?;
        let parameter = |(&(path, start), fitted): (&(&str, f64), f64)| FittedParameter {
            path: path.to_owned(),
            start,
            fitted,
        };
        Ok(Self {
            parameters: problem.starts.iter().zip(problem.values(best)).map(parameter).collect(),
            misfit: [before, outcome.state.get_best_cost()],
            settled: outcome.state.get_iter() < rounds,
            replays: problem.changed(best)?,
        })
    }

    /// Returns the first recording's spec with the fitted values, as the text of a RON file. That
    /// is a `SpikeySpec` for a Spikey, and otherwise a `HicannSpec`.
    pub fn spec(&self) -> Result<String> {
        let hardware = &self.replays[0].experiment.hardware;
        Ok(match hardware.spikey_spec() {
            Some(SpikeySpec(spec)) => to_ron_file("SpikeySpec", &spec, 3)?,
            None => to_ron_file("HicannSpec", &hardware.spec, 3)?,
        })
    }
}
