//! What an experiment is judged by.

use serde::{Deserialize, Serialize};

/// A figure of the whole run: a column of a sweep, and what `explain` ranks the limits by.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Metric {
    /// Heads its column.
    pub name: String,
    /// What is measured.
    pub measure: Quantity,
    /// The experiment has worked if the figure is not below this.
    #[serde(default)]
    pub least: Option<f64>,
    /// Or not above this.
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

    /// Without bounds.
    pub fn new(name: impl Into<String>, measure: Quantity) -> Self {
        Self { name: name.into(), measure, least: None, most: None }
    }
}

/// Weights count at the end of the run, as shares of their top level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants explain their fields")]
pub enum Quantity {
    /// The mean rate of a group in Hz, from `from_s` to the end.
    Rate {
        of: String,
        #[serde(default)]
        from_s: f64,
    },
    /// The mean weight of a block.
    Weight { of: String },
    /// The chance that a weight of the block `of` is above one of the block `over`; 0.5 if they are alike.
    Separation { of: String, over: String },
    /// The two-sided Mann-Whitney test of those two blocks.
    PValue { of: String, over: String },
    /// The mean reward of the trials that end after `from_s`.
    Reward {
        #[serde(default)]
        from_s: f64,
    },
}
