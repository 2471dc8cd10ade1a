//! A network, for the mapper to lay onto the wafer.

use super::syntax::projection_subject;
use super::{Analog, DataPath, Plasticity, Population, Processor, Select, Sign, Stp, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};

/// Populations and projections. They run as groups and blocks of the same names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Network {
    /// At least one.
    pub populations: Vec<Population>,
    /// From populations and stimuli.
    pub projections: Vec<Projection>,
    /// The share of all connections that may go without a synapse.
    pub allowed_loss: f64,
    /// The share of a chip's link that stimuli should take at most.
    pub link_load: f64,
    /// The rule of the plastic projections, without `rows`.
    pub plasticity: Option<Plasticity>,
    /// The program for each chip that has plastic synapses.
    pub processor: Option<Processor>,
    /// For all chips. The mapper chooses the capacitor and the voltage scale unless they are given.
    #[serde(with = "super::open_analog")]
    pub analog: Analog,
}

impl Default for Network {
    fn default() -> Self {
        Self {
            populations: Vec::new(),
            projections: Vec::new(),
            allowed_loss: 0.0,
            link_load: 0.25,
            plasticity: None,
            processor: None,
            analog: Analog::default(),
        }
    }
}

impl Network {
    /// The name of each projection: the given one, or the one that it gets by default.
    pub(crate) fn projection_names(&self) -> Vec<String> {
        let (mut names, mut taken) = (Vec::new(), HashSet::new());
        // The numbers that each subject has passed over stay taken, so none is tried twice.
        let mut numbers: HashMap<String, usize> = HashMap::new();
        for projection in &self.projections {
            let name = projection.name.clone().unwrap_or_else(|| {
                let subject = projection_subject(&projection.from, &projection.to);
                let number = numbers.entry(subject.clone()).or_insert(1);
                let mut name = subject.clone();
                while taken.contains(&name) {
                    *number += 1;
                    name = format!("{subject}-{number}");
                }
                name
            });
            taken.insert(name.clone());
            names.push(name);
        }
        names
    }
}

/// Connections from a population or stimulus to a population.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Projection {
    /// `FROM_to_TO` if not given.
    pub name: Option<String>,
    /// Required.
    pub from: String,
    /// Required.
    pub to: String,
    /// The members of `from` that the connector sees; all if not given.
    pub sources: Option<Select>,
    /// The members of `to` that the connector sees; all if not given.
    pub targets: Option<Select>,
    /// Who connects to whom.
    pub connector: Connector,
    /// Whether a connector may connect a neuron to itself.
    pub autapses: bool,
    /// For each connection. Required, unless the connector's file has them.
    pub weight_nS: Option<Values>,
    /// For each connection, the time from a spike to its conductance jump. It is kept unless
    /// `routed_delays` is on. If neither this nor the connector's file gives it, it follows from the route.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_ms: Option<Values>,
    /// `Excitatory`, `Inhibitory` or `Both`.
    pub sign: Sign,
    /// Short-term plasticity.
    pub stp: Option<Stp>,
    /// Whether the network's `plasticity` or `processor` changes the weights. It needs `max_nS`.
    pub plastic: bool,
    /// The conductance of the top level. If not given, each row's largest weight.
    pub max_nS: Option<f64>,
}

impl Default for Projection {
    fn default() -> Self {
        Self {
            name: None,
            from: String::new(),
            to: String::new(),
            sources: None,
            targets: None,
            connector: Connector::AllToAll,
            autapses: true,
            weight_nS: None,
            delay_ms: None,
            sign: Sign::Excitatory,
            stp: None,
            plastic: false,
            max_nS: None,
        }
    }
}

/// How a [`Projection`] picks its connections.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Connector {
    /// Source by source.
    AllToAll,
    /// The first to the first, and so on.
    OneToOne,
    /// Each pair with this chance.
    FixedProbability(f64),
    /// Each target draws this many different sources.
    FixedInDegree(usize),
    /// Each source draws this many different targets.
    FixedOutDegree(usize),
    /// This many pairs are drawn, and one may come twice.
    FixedTotal(usize),
    /// Source and target.
    Pairs(Vec<(usize, usize)>),
    /// A CSV or `.npy` file with `source`, `target` and optionally `weight_nS` and `delay_ms`.
    File(DataPath),
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn projections_without_a_name_are_numbered_around_those_with_one() {
        let unnamed = Projection::default().from("a").to("b");
        let projections =
            [unnamed.clone(), unnamed.clone().name("a_to_b-3"), unnamed.clone(), unnamed];
        let names = Network::default().projections(projections).projection_names();
        assert_eq!(names, ["a_to_b", "a_to_b-3", "a_to_b-2", "a_to_b-4"]);
    }
}
