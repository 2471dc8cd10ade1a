//! Which limit changes the result by how much.

use super::Outcome;
use serde::Serialize;
use vwafer_statistics::{confidence_interval, mean};

/// The result of [`Explain`](super::Explain).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The experiment's title.
    pub title: String,
    /// The name of the figure that is compared, such as `mean_rate_hz`.
    pub metric: String,
    /// The lowest value of the metric at which the experiment counts as working, if it gives one.
    pub least: Option<f64>,
    /// The highest value of the metric at which the experiment counts as working, if it gives one.
    pub most: Option<f64>,
    /// How many runs each case has, each with its own seeds.
    pub seeds: u64,
    /// The case in which every limit is off.
    pub ideal: Case,
    /// The case in which every limit is on, compared with the ideal case.
    pub realistic: Effect,
    /// The effect of each limit, with the largest first, whether the limit has it alone or when it
    /// is lifted.
    pub limits: Vec<LimitEffect>,
}

/// The metric under one setting of the switches.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The metric's value for each seed. It is empty if any run has failed.
    pub values: Vec<f64>,
    /// The mean of `values`, or `None` if a run has failed.
    pub mean: Option<f64>,
    /// The 95 % confidence interval of the mean, by Student's t distribution.
    pub interval: Option<[f64; 2]>,
    /// Whether the mean is within the metric's bounds. It is `None` without bounds or without a
    /// mean.
    pub works: Option<bool>,
    /// Why a run has failed, if one has.
    pub error: Option<String>,
}

/// A case compared with a reference case, which has other switches and the same seeds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Effect {
    /// The metric's values in the case itself.
    pub case: Case,
    /// The mean over the seeds of the case's value minus the reference's. It is `None` if either
    /// has failed.
    pub difference: Option<f64>,
    /// The 95 % confidence interval of `difference`, by Student's t distribution.
    pub interval: Option<[f64; 2]>,
    /// The kind of change, such as whether the case breaks the experiment.
    pub change: Change,
}

/// How a case differs from its reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Change {
    /// The reference is within the metric's bounds and the case is not. The confidence interval of
    /// the difference excludes zero.
    Breaks,
    /// The case is within the metric's bounds and the reference is not. The confidence interval of
    /// the difference excludes zero.
    Mends,
    /// The case raises the metric: the confidence interval of the difference lies above zero.
    Raises,
    /// The case lowers the metric: the confidence interval of the difference lies below zero.
    Lowers,
    /// The confidence interval of the difference includes zero, so the change may be chance.
    Unclear,
    /// Every seed gives the same value in the case and in the reference.
    Same,
    /// The case or its reference could not be run.
    Failed,
}

/// What one limit of the hardware does to the metric.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LimitEffect {
    /// The name of the limit's switch in `hardware`, such as `weight_rounding`.
    pub switch: String,
    /// The value that turns the switch on, in RON.
    pub value: String,
    /// The effect of turning only this limit on, compared with the ideal case. A limit that acts
    /// only through another, as `readout_noise` does through `controller_rate`, is turned on
    /// together with that one and compared with that one alone.
    pub alone: Effect,
    /// The effect of turning only this limit off, compared with the realistic case. For
    /// `controller_rate`, `readout_noise` is off on both sides. It is `None` for the further
    /// controller rates that are tried, since the realistic case does not have them.
    pub lifted: Option<Effect>,
}

impl Case {
    pub(super) fn new(
        runs: &[Outcome],
        metric: &str,
        least: Option<f64>,
        most: Option<f64>,
    ) -> Self {
        let value = |run: &Outcome| {
            run.figure(metric)
                .ok_or_else(|| run.error.clone().unwrap_or(format!("a run has no `{metric}`")))
        };
        let (values, error) = match runs.iter().map(value).collect::<Result<Vec<f64>, String>>() {
            Ok(values) => (values, None),
            Err(error) => (Vec::new(), Some(error)),
        };
        let centre = mean(values.iter().copied());
        let bounds = least.unwrap_or(f64::NEG_INFINITY)..=most.unwrap_or(f64::INFINITY);
        let works =
            centre.filter(|_| least.or(most).is_some()).map(|centre| bounds.contains(&centre));
        Self { interval: confidence_interval(&values), values, mean: centre, works, error }
    }
}

impl Effect {
    pub(super) fn new(case: &Case, reference: &Case) -> Self {
        let differences: Vec<f64> =
            case.values.iter().zip(&reference.values).map(|(own, other)| own - other).collect();
        let interval = confidence_interval(&differences);
        let change = match (interval, reference.works.zip(case.works)) {
            (None, _) => Change::Failed,
            _ if case.values == reference.values => Change::Same,
            (Some([low, high]), _) if low <= 0.0 && high >= 0.0 => Change::Unclear,
            (_, Some((true, false))) => Change::Breaks,
            (_, Some((false, true))) => Change::Mends,
            (Some([low, _]), _) if low > 0.0 => Change::Raises,
            _ => Change::Lowers,
        };
        Self { case: case.clone(), difference: mean(differences), interval, change }
    }
}

impl LimitEffect {
    /// A limit with which the experiment cannot run comes first.
    pub(super) fn size(&self) -> f64 {
        let lifted = self.lifted.as_ref().and_then(|effect| effect.difference).unwrap_or(0.0);
        self.alone.difference.unwrap_or(f64::INFINITY).abs().max(lifted.abs())
    }
}
