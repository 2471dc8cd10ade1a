//! The plasticity processor's program, and the host that it talks to.

use super::values::with_bare_variants;
use super::{DataPath, Values};
use derive_setters::Setters;
use serde::ser::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;

/// Gives the plastic rows to a program, in place of the controllers' automatic update.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Processor {
    /// Required.
    pub program: Option<Program>,
    /// Start values for the program's 32-bit variables, by name. Written `(gain: 20)`.
    #[serde(serialize_with = "as_fields")]
    pub parameters: BTreeMap<String, Values>,
    /// Leaves the automatic update running. The program then cannot use the swept arrays.
    pub automatic_update: bool,
}

/// serde can write fields only under names that are known at compile time.
fn as_fields<S: Serializer>(
    map: &BTreeMap<String, Values>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let field = |(name, values)| {
        Ok(format!("{name}: {}", vwafer_input::document::ron_style().to_string(values)?))
    };
    let fields =
        map.iter().map(field).collect::<ron::Result<Vec<_>>>().map_err(S::Error::custom)?;
    let text = format!("({})", fields.join(", "));
    ron::value::RawValue::from_ron(&text).map_err(S::Error::custom)?.serialize(serializer)
}

/// An ELF file for the processor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub enum Program {
    /// Written `"rule.elf"`.
    Named(DataPath),
    /// One of `configs/programs`, such as `BuiltIn("table-stdp")`.
    BuiltIn(String),
}

with_bare_variants!(Program: Named);

impl<P: Into<std::path::PathBuf>> From<P> for Program {
    fn from(path: P) -> Self {
        Self::Named(path.into().into())
    }
}

/// A host that cuts the run into trials, and sends the processor a reward after each.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Environment {
    /// The length of a trial. The first begins at time zero.
    pub trial_ms: f64,
    /// From the end of one trial to the start of the next.
    pub pause_ms: f64,
    /// From the host to the mailbox.
    pub latency_ms: f64,
    /// What is rewarded. Required, except for [`Simulation::run_with`](crate::Simulation::run_with).
    pub task: Option<Task>,
}

impl Default for Environment {
    fn default() -> Self {
        Self { trial_ms: 1000.0, pause_ms: 0.0, latency_ms: 0.0, task: None }
    }
}

/// The built-in rewards. The first two give the mean over a group of neurons, from 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Task {
    /// `1 - |rate - target| / (rate + target)`.
    Rate {
        /// A group of neurons.
        of: String,
        /// For each of them.
        target_hz: Values,
    },
    /// One less the Victor-Purpura distance over both trains' spikes: Friedmann et al. 2013, Eq. 9.
    SpikeTimes {
        /// A group of neurons.
        of: String,
        /// The wanted times from the start of a trial: a list for each neuron, or one for all.
        ms: Vec<Vec<f64>>,
        /// Shifting a spike by this costs as much as leaving it out.
        #[serde(default = "usual_shift_ms")]
        shift_ms: f64,
    },
    /// These rewards in a loop, whatever the chip does.
    Rewards(Vec<f64>),
}

fn usual_shift_ms() -> f64 {
    20.0
}
