//! One run of a sweep, and its figures.

use crate::config::Quantity;
use crate::error::{Error, Result};
use crate::layout::Figure;
use crate::meter::{self, Meter};
use crate::simulation::Slices;
use crate::{Experiment, Simulation, Summary};
use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;
use vwafer_statistics::{mann_whitney, mean};

/// One run of a sweep or an explanation, given as the changes that it makes to the experiment.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Point {
    /// Paths and values as [`Experiment::set`] takes them, in the order in which they are set.
    pub settings: Vec<(String, String)>,
}

/// What the run at one point gave.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The name and value of each of the experiment's metrics, followed by the figures that every
    /// run has, such as `mean_rate_hz`.
    pub figures: Vec<(String, f64)>,
    /// Why the run has failed, if it has. There are then no figures.
    pub error: Option<String>,
}

impl Outcome {
    /// Makes the outcome of a point that could not be run for this cause.
    pub fn failed(cause: impl ToString) -> Self {
        Self { figures: Vec::new(), error: Some(cause.to_string()) }
    }

    /// Returns the figure of this name, such as `cells.rate_hz`, or `None` if the run has no such
    /// figure.
    pub fn figure(&self, name: &str) -> Option<f64> {
        self.figures.iter().find(|(own, _)| own == name).map(|(_, value)| *value)
    }
}

impl Point {
    /// Returns a copy of the experiment with this point's changes. Fails if [`Experiment::set`]
    /// refuses one of them.
    pub fn apply(&self, experiment: &Experiment) -> Result<Experiment> {
        let mut changed = experiment.clone();
        self.settings.iter().try_for_each(|(path, value)| changed.set(path, value))?;
        Ok(changed)
    }

    /// Runs the experiment with this point's changes, on one thread and without its probes. A
    /// failure is returned in [`Outcome::error`].
    pub fn run(&self, experiment: &Experiment) -> Outcome {
        self.run_while(experiment, &|| true)
    }

    #[doc(hidden)]
    pub fn run_while(&self, experiment: &Experiment, goes_on: &dyn Fn() -> bool) -> Outcome {
        match self.apply(experiment).and_then(|changed| measure(&changed.probes([]), goes_on)) {
            Ok(figures) => Outcome { figures, error: None },
            // Without the excerpt of the file.
            Err(error) => Outcome::failed(error.to_string().lines().next().unwrap_or_default()),
        }
    }
}

fn measure(experiment: &Experiment, goes_on: &dyn Fn() -> bool) -> Result<Vec<(String, f64)>> {
    if !goes_on() {
        return Err(Error::new("stopped"));
    }
    let mut simulation = Simulation::new(experiment)?;
    simulation.set_threads(NonZeroUsize::MIN);
    let mut meters = Vec::new();
    for metric in &experiment.metrics {
        meters.push(meter_for(&metric.measure, &simulation)?);
    }
    if !meter::run(&mut simulation, &mut meters, Slices::Adaptive, &mut [], goes_on)? {
        return Err(Error::new("stopped"));
    }
    let mut figures = Vec::new();
    for (meter, metric) in meters.iter().zip(&experiment.metrics) {
        if let Some(value) = value_of(&metric.measure, meter, &simulation)? {
            figures.push((metric.name.clone(), value));
        }
    }
    figures.extend(usual_figures(&simulation.summary()));
    figures.retain(|(_, value)| value.is_finite());
    Ok(figures)
}

/// What the outcomes of an experiment with this summary will have.
pub fn figure_names(experiment: &Experiment, summary: &Summary) -> Vec<String> {
    let own = experiment.metrics.iter().map(|metric| metric.name.clone());
    let reward = summary.environment.as_ref().map(|_| "last_reward".to_owned());
    own.chain(reward).chain(usual_figures(summary).into_iter().map(|(name, _)| name)).collect()
}

fn usual_figures(summary: &Summary) -> Vec<(String, f64)> {
    let reward = summary.environment.as_ref().and_then(|environment| environment.last_reward);
    let whole = [
        ("last_reward", reward),
        ("mean_rate_hz", Some(summary.mean_rate_hz)),
        ("output_spikes", Some(summary.output_spikes as f64)),
        ("dropped_events", Some(summary.events.dropped as f64)),
        ("weight_changes", Some(summary.weight_changes as f64)),
    ];
    let whole = whole.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
    let groups =
        summary.groups.iter().map(|group| (format!("{}.rate_hz", group.name), group.mean_rate_hz));
    let blocks =
        summary.blocks.iter().map(|block| (format!("{}.mean_level", block.name), block.mean_level));
    whole.chain(groups).chain(blocks).collect()
}

fn meter_for(quantity: &Quantity, simulation: &Simulation) -> Result<Meter> {
    Ok(match quantity {
        Quantity::Rate { of, from_s } => {
            Meter::new(&Figure::Rates(simulation.layout.neurons_of(of)?), *from_s)
        }
        Quantity::Reward { from_s } => Meter::new(&Figure::Rewards, *from_s),
        Quantity::Weight { of } | Quantity::Separation { of, .. } | Quantity::PValue { of, .. } => {
            Meter::new(&Figure::Weights(of.clone()), 0.0)
        }
    })
}

fn value_of(quantity: &Quantity, meter: &Meter, simulation: &Simulation) -> Result<Option<f64>> {
    let values = meter.values(simulation)?;
    let shares = |block: &str, levels: &[f64]| -> Result<Vec<f64>> {
        let top = simulation.layout.block(block)?.resolution().top();
        Ok(levels.iter().map(|level| level / top).collect())
    };
    let test = |of, over| {
        Ok::<_, Error>(mann_whitney(
            &shares(of, &values)?,
            &shares(over, &simulation.weights(over)?)?,
        ))
    };
    Ok(match quantity {
        Quantity::Rate { .. } | Quantity::Reward { .. } => mean(values.iter().copied()),
        Quantity::Weight { of } => mean(shares(of, &values)?),
        Quantity::Separation { of, over } => test(of, over)?.map(|test| test.statistic),
        Quantity::PValue { of, over } => test(of, over)?.map(|test| test.p_value),
    })
}
