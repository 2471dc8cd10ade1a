//! A block of synapses.

use super::values::with_bare_variants;
use super::{DataPath, Select, Values};
use derive_setters::Setters;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Some rows times some columns. It needs `step_nS`, `max_nS`, or `gmax` with `divider`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Synapses {
    /// That of the source if not given.
    pub name: Option<String>,
    /// Required, except with `list`.
    pub rows: Option<Select>,
    /// Required.
    pub from: Option<Source>,
    /// On a wafer: narrows `from` to its members on the chip that is this many places further on in
    /// this chip's `at`, in a ring. 0 is the chip itself.
    #[setters(into = false)]
    pub from_chip: Option<i64>,
    /// Names each synapse, in place of `rows`, `to`, `sources` and `weights`. Values by row then go
    /// to its rows in rising order.
    pub list: Option<SynapseList>,
    /// Which sender each synapse listens to, or -1 for none. If not given, the rows take the
    /// senders in turn.
    pub sources: Option<Values>,
    /// The chance that each place holds a synapse; 1 if not given.
    pub probability: Option<f64>,
    /// A group of neurons: one column for each of them that has a circuit in the rows' half.
    pub to: Option<String>,
    /// In place of `to`.
    pub columns: Option<Select>,
    /// Required. In levels: 0 to 15 at four bits.
    pub weights: Option<Values>,
    /// Which input of the neurons each row feeds.
    pub sign: Sign,
    /// The conductance of one level, for each row.
    pub step_nS: Option<Values>,
    /// The conductance of the highest level, for each row.
    pub max_nS: Option<Values>,
    /// Which of the four codes of `analog.v_gmax` each row takes.
    pub gmax: Option<Values>,
    /// What each row divides that code by: 2 to 30.
    pub divider: Option<Values>,
    /// On a wafer without `routed_delays`: for each synapse, the time from its sender's spike to its
    /// conductance jump.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_ms: Option<Values>,
    /// Short-term plasticity of the rows' drivers.
    pub stp: Option<Stp>,
    /// Makes one synapse of the two that a driver has in each column.
    pub combine: Combine,
    /// The causal capacitors at time zero.
    pub causal: Option<Values>,
    /// The acausal capacitors at time zero.
    pub acausal: Option<Values>,
}

/// Row, column, sender and level of each synapse.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub enum SynapseList {
    /// Written `[(0, 5, 2, 15)]`.
    List(Vec<(u16, u16, u32, f64)>),
    /// A CSV or `.npy` file with `row`, `column`, `source` and `weight`.
    File(DataPath),
}

with_bare_variants!(SynapseList: List);

/// Where events come from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub enum Source {
    /// A stimulus, a group of neurons or a generator. Written `"name"`.
    Named(String),
    /// The 64 addresses of one of the chip's 8 output buses.
    Output(usize),
    /// The 64 addresses of one of the 224 buses from outside.
    Input(usize),
}

with_bare_variants!(Source: Named);

impl From<&str> for Source {
    fn from(name: &str) -> Self {
        Self::Named(name.to_owned())
    }
}

/// The neuron input that a row feeds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Sign {
    /// The excitatory one.
    #[default]
    Excitatory,
    /// The inhibitory one.
    Inhibitory,
    /// Both at once.
    Both,
    /// A list that repeats down the rows.
    Cycle(Vec<Sign>),
}

/// How the two rows of a driver work together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Combine {
    /// They do not.
    #[default]
    Single,
    /// As the two digits of one weight: 0 to 255 from two 4-bit synapses.
    EightBit,
    /// One serves for causal pairs and one for acausal, so that each has its own reset.
    IndependentReset,
}

/// Bill et al. 2010, Eq. 1. An event first takes its factor from the state I of its address, and
/// then raises I by `utilisation · (1 - I)`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Stp {
    /// The factor is `1 - lambda · (I - offset)`.
    Depression(StpSettings),
    /// The factor is `1 + lambda · (I - offset)`.
    Facilitation(StpSettings),
}

/// The settings of either kind of [`Stp`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct StpSettings {
    /// How far an event moves I toward 1.
    pub utilisation: f64,
    /// With which I decays.
    pub tau_rec_ms: f64,
    /// The strength of the effect.
    pub lambda: f64,
    /// The I at which the factor is 1.
    pub offset: f64,
}

impl Default for StpSettings {
    fn default() -> Self {
        Self { utilisation: 0.25, tau_rec_ms: 500.0, lambda: 1.0, offset: 0.0 }
    }
}
