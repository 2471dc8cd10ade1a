//! What an experiment is judged by.

use serde::{Deserialize, Serialize};

/// A figure of the whole run. It is a column in the results of a parameter sweep, and
/// `vwafer explain` ranks the imperfections by it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Metric {
    /// The name of the metric, which heads its column.
    pub name: String,
    /// The quantity that is measured.
    pub measure: Quantity,
    /// The lowest value at which the experiment counts as working. By default there is no lower
    /// bound.
    #[serde(default)]
    pub least: Option<f64>,
    /// The highest value at which the experiment counts as working. By default there is no upper
    /// bound.
    #[serde(default)]
    pub most: Option<f64>,
}

impl Metric {
    /// The columns that every sweep has, which a metric therefore cannot be called.
    pub(crate) const RESERVED_NAMES: [&str; 7] = [
        "seed",
        "error",
        "mean_rate_hz",
        "output_spikes",
        "dropped_events",
        "weight_changes",
        "last_reward",
    ];

    /// Creates a metric without bounds.
    pub fn new(name: impl Into<String>, measure: Quantity) -> Self {
        Self { name: name.into(), measure, least: None, most: None }
    }
}

/// The quantity that a [`Metric`] measures. Weights are taken at the end of the run, as shares of
/// their highest level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants explain their fields")]
pub enum Quantity {
    /// The mean rate in Hz of the group `of`, from the time `from_s` to the end.
    Rate {
        of: String,
        #[serde(default)]
        from_s: f64,
    },
    /// The mean weight of the synapse block `of`, as a share of the highest level.
    Weight { of: String },
    /// The probability that a weight of the synapse block `of` is above one of the synapse block
    /// `over`. It is 0.5 if their weights are alike.
    Separation { of: String, over: String },
    /// The p-value of the two-sided Mann-Whitney test between the weights of the synapse blocks
    /// `of` and `over`.
    PValue { of: String, over: String },
    /// The mean reward of the trials that end after `from_s`.
    Reward {
        #[serde(default)]
        from_s: f64,
    },
}
