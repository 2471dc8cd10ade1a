//! What `vwafer check` asks of an experiment.

use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// What a program must achieve, and on how many chips. A run takes no notice of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Check {
    /// How many virtual chips, with seeds counting up from `hardware.chip_seed`.
    #[setters(into = false)]
    pub chips: usize,
    /// The share of them that must meet every expectation.
    pub least_yield: f64,
    /// The longest that a sweep may take. If not given: until the timer that started it comes again.
    pub deadline_ms: Option<f64>,
    /// Each must hold on a chip for it to count.
    pub expect: Vec<Expect>,
    /// Findings that are meant.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub waive: Vec<Waiver>,
}

/// Takes the findings of one rule out of the verdict. Each part of the place that is given must match.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, Setters)]
#[serde(deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Waiver {
    /// Such as `weight-wrap`.
    pub rule: String,
    /// Why the finding is no fault.
    pub reason: String,
    /// The name of a source file, with as many of its folders as are needed.
    pub file: Option<String>,
    /// Counted from 1.
    #[setters(into = false)]
    pub line: Option<u32>,
    /// As the finding names it.
    pub function: Option<String>,
}

impl Default for Check {
    fn default() -> Self {
        Self {
            chips: 8,
            least_yield: 1.0,
            deadline_ms: None,
            expect: Vec::new(),
            waive: Vec::new(),
        }
    }
}

/// A figure of the run and its bounds, of which one may be left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants explain their fields")]
pub enum Expect {
    /// The mean rate of a group from `from_s` to the end; with `each`, that of every neuron.
    Rate {
        of: String,
        least_hz: Option<f64>,
        most_hz: Option<f64>,
        #[serde(default)]
        from_s: f64,
        #[serde(default)]
        each: bool,
    },
    /// The mean level of a block at the end; with `each`, that of every synapse.
    Weights {
        of: String,
        least_level: Option<f64>,
        most_level: Option<f64>,
        #[serde(default)]
        each: bool,
    },
    /// The mean reward of the trials that end after `from_s`.
    Reward {
        least: Option<f64>,
        most: Option<f64>,
        #[serde(default)]
        from_s: f64,
    },
}
