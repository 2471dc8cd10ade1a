//! The plasticity processor's program, and the host that it talks to.

use super::values::with_bare_variants;
use super::{DataPath, Values};
use derive_setters::Setters;
use serde::ser::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;

/// The program of the plasticity processor, which updates the plastic rows in place of the update
/// controllers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Processor {
    /// The program to run. Required.
    pub program: Option<Program>,
    /// Start values for the program's 32-bit variables, by name, written `(gain: 20)`. By default
    /// there are none.
    #[serde(serialize_with = "as_fields")]
    pub parameters: BTreeMap<String, Values>,
    /// Whether the update controllers go on sweeping. The program then cannot use the synapse
    /// arrays that they sweep. The default is false.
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

/// A compiled program for the plasticity processor.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub enum Program {
    /// The path of an ELF file, written `"rule.elf"`.
    Named(DataPath),
    /// One of the programs in `configs/programs`, which are built in, such as
    /// `BuiltIn("table-stdp")`.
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
    /// The length of a trial, in ms. The first trial begins at time zero. The default is 1000.
    pub trial_ms: f64,
    /// The time from the end of one trial to the start of the next, in ms. The default is 0.
    pub pause_ms: f64,
    /// The time that a word takes from the host to the processor's mailbox, in ms. The
    /// default is 0.
    pub latency_ms: f64,
    /// The task that gives each trial its reward. Required, unless you run with
    /// [`Simulation::run_with`](crate::Simulation::run_with).
    pub task: Option<Task>,
}

impl Default for Environment {
    fn default() -> Self {
        Self { trial_ms: 1000.0, pause_ms: 0.0, latency_ms: 0.0, task: None }
    }
}

/// The built-in ways to reward a trial. `Rate` and `SpikeTimes` give the mean over a group of
/// neurons, from 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Task {
    /// Rewards firing at a target rate, with `1 - |rate - target| / (rate + target)`.
    Rate {
        /// The name of the group of neurons that is judged.
        of: String,
        /// The target rate of each neuron, in Hz.
        target_hz: Values,
    },
    /// Rewards firing at given times, after Friedmann et al. 2013, Eq. 9. The reward is
    /// `1 - d / n`, where d is the Victor-Purpura distance between the actual and the wanted train,
    /// and n is the number of spikes in both.
    SpikeTimes {
        /// The name of the group of neurons that is judged.
        of: String,
        /// The wanted spike times, in ms from the start of a trial: a list for each neuron, or one
        /// for all.
        ms: Vec<Vec<f64>>,
        /// The shift of a spike, in ms, that costs as much as leaving it out. The default in a file
        /// is 20.
        #[serde(default = "usual_shift_ms")]
        shift_ms: f64,
    },
    /// Gives these rewards in a loop, whatever the chip does. Each must lie within ±32767.
    Rewards(Vec<f64>),
}

fn usual_shift_ms() -> f64 {
    20.0
}
