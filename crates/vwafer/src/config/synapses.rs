//! A block of synapses.

use super::values::with_bare_variants;
use super::{DataPath, Select, Values};
use derive_setters::Setters;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A synapse block: a named set of synapses on one chip, in some rows times some columns.
///
/// Its strength must be given by `step_nS`, by `max_nS`, or by `gmax` with `divider`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Synapses {
    /// The name of the synapse block. The default is the name in `from`, with a number added if
    /// that is taken.
    pub name: Option<String>,
    /// The rows that the synapses lie in, from 0 to 447. Required, unless `list` is given.
    pub rows: Option<Select>,
    /// The senders whose events the synapses receive. Required.
    pub from: Option<Source>,
    /// On a wafer, narrows `from` to its members on one chip. That chip stands this many places
    /// after this one in the chip's `at`, which is counted as a ring, so 0 is this chip itself.
    #[setters(into = false)]
    pub from_chip: Option<i64>,
    /// A list of the single synapses, in place of `rows`, `to`, `sources` and `weights`. Values
    /// that are given by row then go to the listed rows in rising order.
    pub list: Option<SynapseList>,
    /// The member of `from` that each synapse listens to, or -1 for no synapse. By default the rows
    /// take the senders in turn.
    pub sources: Option<Values>,
    /// The probability that each place holds a synapse. The default is 1.
    pub probability: Option<f64>,
    /// The name of the target group. The synapse block gets one column for each of its neurons that
    /// has a circuit in the same half of the chip as the rows.
    pub to: Option<String>,
    /// The columns that the synapses lie in, from 0 to 255, in place of `to`.
    pub columns: Option<Select>,
    /// The weight level of each synapse, from 0 to 15 at four bits. Required, unless `list` is
    /// given.
    pub weights: Option<Values>,
    /// The input of the neurons that each row feeds. The default is [`Sign::Excitatory`].
    pub sign: Sign,
    /// The conductance of one weight level in nS, for each row.
    pub step_nS: Option<Values>,
    /// The conductance of the highest weight level in nS, for each row.
    pub max_nS: Option<Values>,
    /// For each row, which of the four codes of `analog.v_gmax` sets its strength, from 0 to 3.
    pub gmax: Option<Values>,
    /// For each row, the number by which it divides the code that `gmax` selects, from 2 to 30.
    pub divider: Option<Values>,
    /// The delay of each synapse in ms, from its sender's spike to its conductance jump. It applies
    /// on a wafer with `hardware.routed_delays` off. By default the delay follows from the route.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_ms: Option<Values>,
    /// The short-term plasticity of the rows' drivers. By default there is none.
    pub stp: Option<Stp>,
    /// Whether and how the two synapses that a driver has in each column act as one. The default is
    /// [`Combine::Single`].
    pub combine: Combine,
    /// The charge of each causal capacitor at time zero, in spike pairs of zero interval. The
    /// default is 0.
    pub causal: Option<Values>,
    /// The charge of each acausal capacitor at time zero, in spike pairs of zero interval. The
    /// default is 0.
    pub acausal: Option<Values>,
}

/// A list of single synapses, each with its row, column, sender and weight level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self")]
#[non_exhaustive]
pub enum SynapseList {
    /// Tuples of row, column, sender and level, written `[(0, 5, 2, 15)]`.
    List(Vec<(u16, u16, u32, f64)>),
    /// A CSV or `.npy` file with the columns `row`, `column`, `source` and `weight`.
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
    /// The 64 addresses of one of the 224 buses that enter the chip from outside.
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
    /// The excitatory input. This is the default.
    #[default]
    Excitatory,
    /// The inhibitory input.
    Inhibitory,
    /// The excitatory and the inhibitory input at once.
    Both,
    /// A list of signs that repeats down the rows.
    Cycle(Vec<Sign>),
}

/// How the two rows of a driver work together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Combine {
    /// Each row has synapses of its own. This is the default.
    #[default]
    Single,
    /// Two 4-bit synapses are the two digits of one weight from 0 to 255. The even row holds the
    /// high digit.
    EightBit,
    /// The even row's synapse measures causal pairs and the odd row's acausal ones, so that each
    /// kind has a reset of its own.
    IndependentReset,
}

/// Short-term plasticity, after Bill et al. 2010, Eq. 1.
///
/// A driver keeps a state I for each address. An event's strength is multiplied by a factor that
/// depends on I, and the event then raises I by `utilisation · (1 - I)`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Stp {
    /// Recent spikes weaken the next one. The factor is `1 - lambda · (I - offset)`.
    Depression(StpSettings),
    /// Recent spikes strengthen the next one. The factor is `1 + lambda · (I - offset)`.
    Facilitation(StpSettings),
    /// The model of Tsodyks, Uziel and Markram 2000, as PyNN defines it, in place of Bill's. It can
    /// depress and facilitate at once. No real driver follows it, so it is refused with
    /// `parameter_range` or `parameter_resolution`.
    TsodyksMarkram(TsodyksMarkram),
}

/// The settings of [`Stp::TsodyksMarkram`]. An event conducts the share of its weight that it releases.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct TsodyksMarkram {
    /// PyNN's `U`, which is the share of the way to 1 by which an event raises the use. The event
    /// then releases the use's share of the available resources. The default is 0.5.
    pub utilisation: f64,
    /// The time constant with which inactive resources become available, in ms. The default is 100.
    pub tau_rec_ms: f64,
    /// The time constant with which the use decays, in ms. The default is 0.
    pub tau_facil_ms: f64,
    /// The time constant with which released resources become inactive, in ms. In PyNN it is the
    /// target's synaptic time constant. The default is 0.
    pub tau_syn_ms: f64,
    /// The use at time zero. The default is 0.
    pub start_use: f64,
}

impl Default for TsodyksMarkram {
    fn default() -> Self {
        Self {
            utilisation: 0.5,
            tau_rec_ms: 100.0,
            tau_facil_ms: 0.0,
            tau_syn_ms: 0.0,
            start_use: 0.0,
        }
    }
}

/// The settings of [`Stp::Depression`] and [`Stp::Facilitation`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct StpSettings {
    /// The share of the way to 1 by which an event raises the state I. The default is 0.25.
    pub utilisation: f64,
    /// The time constant with which the state I decays, in ms. The default is 500.
    pub tau_rec_ms: f64,
    /// How strongly the state I changes an event's strength. The default is 1.
    pub lambda: f64,
    /// The state I at which an event keeps its strength. The default is 0.
    pub offset: f64,
}

impl Default for StpSettings {
    fn default() -> Self {
        Self { utilisation: 0.25, tau_rec_ms: 500.0, lambda: 1.0, offset: 0.0 }
    }
}
