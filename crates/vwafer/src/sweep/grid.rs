//! A grid of settings and seeds.

use super::{MOST_POINTS, Outcome, Point, Row, Table, check_count};
use crate::Experiment;
use crate::error::{Error, Result};

/// A sweep of parameters: an experiment at every combination of the given values of some fields,
/// each with one or more seeds.
#[derive(Clone, Debug)]
pub struct Sweep {
    experiment: Experiment,
    axes: Vec<Axis>,
    seeds: u64,
}

#[derive(Clone, Debug)]
struct Axis {
    paths: Vec<String>,
    values: Vec<String>,
}

impl Axis {
    fn settings(&self, value: &str) -> impl Iterator<Item = (String, String)> {
        self.paths.iter().map(move |path| (path.clone(), value.to_owned()))
    }
}

impl Sweep {
    /// Starts a sweep without axes, which has one point with the experiment's seed.
    pub fn new(experiment: &Experiment) -> Self {
        Self { experiment: experiment.clone(), axes: Vec::new(), seeds: 1 }
    }

    /// Adds an axis, on which the field at `paths` takes each of the RON `values`. It changes
    /// faster than the earlier axes. Several paths, separated by commas, take each value together.
    ///
    /// Fails if there are no values, if a field already has an axis, or if [`Experiment::set`]
    /// refuses a path or value. A value that cannot be run fails only its own points.
    pub fn over(mut self, paths: &str, values: &[impl AsRef<str>]) -> Result<Self> {
        let axis = Axis {
            paths: paths.split(',').map(|path| path.trim().to_owned()).collect(),
            values: values.iter().map(|value| value.as_ref().trim().to_owned()).collect(),
        };
        let is_taken = |path: &&String| self.axes.iter().any(|other| other.paths.contains(path));
        if let Some(path) = axis.paths.iter().find(is_taken) {
            return Err(Error::new("this field has two axes").in_field(path));
        } else if values.is_empty() {
            return Err(Error::new("an axis needs at least one value").in_field(paths));
        }
        let first = self.axes.iter().flat_map(|other| other.settings(&other.values[0]));
        let start = Point { settings: first.collect() }.apply(&self.experiment)?;
        for value in &axis.values {
            Point { settings: axis.settings(value).collect() }.apply(&start)?;
        }
        self.axes.push(axis);
        Ok(self)
    }

    /// Runs each combination with this many seeds, counting up from the experiment's `seed`. The
    /// default is 1.
    pub fn seeds(self, seeds: u64) -> Self {
        Self { seeds, ..self }
    }

    fn has_seed_axis(&self) -> bool {
        self.axes.iter().any(|axis| axis.paths.iter().any(|path| path == "seed"))
    }

    /// The value of each axis, and the seed.
    fn places(&self) -> Result<Vec<(Vec<String>, u64)>> {
        let count = self
            .axes
            .iter()
            .fold(self.seeds as f64, |count, axis| count * axis.values.len() as f64);
        if !(1.0..=MOST_POINTS as f64).contains(&count) {
            return Err(Error::new(format!(
                "this sweep has {count} points; allowed are 1 to {MOST_POINTS}"
            )));
        } else if self.has_seed_axis() && self.seeds > 1 {
            return Err(
                Error::new("give the seeds as an axis or as a count, not as both").in_field("seed")
            );
        }
        let combinations = self.axes.iter().fold(vec![Vec::new()], |earlier, axis| {
            let extended =
                |start: &Vec<String>, value: &String| [start.clone(), vec![value.clone()]].concat();
            earlier
                .iter()
                .flat_map(|start| axis.values.iter().map(|value| extended(start, value)))
                .collect()
        });
        let seeds = (0..self.seeds).map(|number| self.experiment.seed.wrapping_add(number));
        Ok(combinations
            .iter()
            .flat_map(|values| seeds.clone().map(|seed| (values.clone(), seed)))
            .collect())
    }

    /// Returns the points to run, in the order of the table's rows. Fails unless there are 1 to
    /// 1,000,000 points, or if seeds are given both as an axis and as a count.
    pub fn points(&self) -> Result<Vec<Point>> {
        let point = |(values, seed): (Vec<String>, u64)| {
            let own = self.axes.iter().zip(&values).flat_map(|(axis, value)| axis.settings(value));
            Point {
                settings: [("seed".to_owned(), seed.to_string())].into_iter().chain(own).collect(),
            }
        };
        Ok(self.places()?.into_iter().map(point).collect())
    }

    /// Builds the table from the outcomes of [`points`](Self::points), in that order. Fails as that
    /// method does, or if the number of outcomes is wrong.
    pub fn table(&self, outcomes: Vec<Outcome>) -> Result<Table> {
        let places = self.places()?;
        check_count(&outcomes, places.len())?;
        let mut figures: Vec<String> =
            self.experiment.metrics.iter().map(|metric| metric.name.clone()).collect();
        for (name, _) in outcomes.iter().flat_map(|outcome| &outcome.figures) {
            if !figures.contains(name) {
                figures.push(name.clone());
            }
        }
        let row = |((values, seed), outcome)| Row {
            values,
            seed: Some(seed).filter(|_| !self.has_seed_axis()),
            outcome,
        };
        Ok(Table {
            axes: self.axes.iter().map(|axis| axis.paths.join(",")).collect(),
            figures,
            rows: places.into_iter().zip(outcomes).map(row).collect(),
        })
    }
}
