//! What `vwafer check` asks of an experiment.

use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// What `vwafer check` asks a plasticity program to achieve, and on how many virtual chips. An
/// ordinary run ignores it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Check {
    /// The number of virtual chips to try, with seeds that count up from `hardware.chip_seed`. The
    /// default is 8.
    #[setters(into = false)]
    pub chips: usize,
    /// The share of the virtual chips that must meet every expectation. The default is 1.
    pub least_yield: f64,
    /// The longest time that a sweep over the plastic rows may take, in ms. By default a sweep must
    /// end before the timer that started it comes again.
    pub deadline_ms: Option<f64>,
    /// The expectations. A virtual chip counts toward the yield only if it meets all of them.
    pub expect: Vec<Expect>,
    /// The waivers for findings that are intended.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub waive: Vec<Waiver>,
}

/// Takes the findings of one rule out of the verdict of `vwafer check`. A finding must match each
/// of `file`, `line` and `function` that is given.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, Setters)]
#[serde(deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Waiver {
    /// The name of the rule, such as `weight-wrap`.
    pub rule: String,
    /// Why the finding is no fault.
    pub reason: String,
    /// The name of a source file, with as many of its folders as are needed.
    pub file: Option<String>,
    /// The line in the source file, counted from 1.
    #[setters(into = false)]
    pub line: Option<u32>,
    /// The name of the function, as the finding gives it.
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

/// An expectation: a figure of the run with a lower and an upper bound, of which one may be left
/// out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants explain their fields")]
pub enum Expect {
    /// Bounds the mean rate in Hz of the group `of`, from the time `from_s` to the end. With
    /// `each`, the rate of every neuron must lie within the bounds.
    Rate {
        of: String,
        least_hz: Option<f64>,
        most_hz: Option<f64>,
        #[serde(default)]
        from_s: f64,
        #[serde(default)]
        each: bool,
    },
    /// Bounds the mean weight level of the synapse block `of` at the end. With `each`, the level of
    /// every synapse must lie within the bounds.
    Weights {
        of: String,
        least_level: Option<f64>,
        most_level: Option<f64>,
        #[serde(default)]
        each: bool,
    },
    /// Bounds the mean reward of the trials that end after `from_s`.
    Reward {
        least: Option<f64>,
        most: Option<f64>,
        #[serde(default)]
        from_s: f64,
    },
}
