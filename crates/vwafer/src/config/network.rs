//! A network, for the mapper to lay onto the wafer.

use super::syntax::projection_subject;
use super::{Analog, DataPath, Plasticity, Population, Processor, Select, Sign, Stp, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};

/// Populations and projections, which the mapper places and routes on the hardware.
///
/// In the simulation, each population becomes a group of neurons and each projection a synapse
/// block of the same name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Network {
    /// The populations of neurons. At least one is required.
    pub populations: Vec<Population>,
    /// The projections, which lead from populations or stimuli to populations.
    pub projections: Vec<Projection>,
    /// The share of all connections, from 0 to 1, that the mapper may leave without a synapse. The
    /// default is 0.
    pub allowed_loss: f64,
    /// The largest share of a chip's link that the mapper should fill with stimuli. The default is
    /// 0.25.
    pub link_load: f64,
    /// The STDP rule of the plastic projections. Leave its `rows` out, since the mapper chooses
    /// them.
    pub plasticity: Option<Plasticity>,
    /// The plasticity program that runs on each chip with plastic synapses. By default there is
    /// none.
    pub processor: Option<Processor>,
    /// The analog settings of all chips. The mapper chooses the membrane capacitor and the voltage
    /// scale unless they are given.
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
    /// The name of the projection and of its synapse block. The default is `FROM_to_TO`, with a
    /// number added if that is taken.
    pub name: Option<String>,
    /// The name of the presynaptic population or stimulus. Required.
    pub from: String,
    /// The name of the postsynaptic population. Required.
    pub to: String,
    /// The members of `from` among which the connector chooses. The default is all.
    pub sources: Option<Select>,
    /// The members of `to` among which the connector chooses. The default is all.
    pub targets: Option<Select>,
    /// The rule that picks the connections. The default is [`Connector::AllToAll`].
    pub connector: Connector,
    /// Whether the connector may connect a neuron to itself. The default is true.
    pub autapses: bool,
    /// The weight of each connection, in nS. Required, unless the connector's file has the weights.
    pub weight_nS: Option<Values>,
    /// The delay of each connection in ms, from a spike to its conductance jump. It is honoured
    /// unless `hardware.routed_delays` is on. If neither this field nor the connector's file gives
    /// a delay, it follows from the route.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_ms: Option<Values>,
    /// The input of the target neurons that the connections feed: `Excitatory`, which is the
    /// default, `Inhibitory` or `Both`.
    pub sign: Sign,
    /// The short-term plasticity of the connections. By default there is none.
    pub stp: Option<Stp>,
    /// Whether the network's `plasticity` or `processor` changes the weights. A plastic projection
    /// needs `max_nS`. The default is false.
    pub plastic: bool,
    /// The conductance of the highest weight level, in nS. The default is the largest weight in
    /// each synapse row.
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
    /// Connects every source to every target. The connections are ordered by source.
    AllToAll,
    /// Connects the first source to the first target, the second to the second, and so on.
    OneToOne,
    /// Connects each pair of source and target with this probability.
    FixedProbability(f64),
    /// Each target draws this many different sources.
    FixedInDegree(usize),
    /// Each source draws this many different targets.
    FixedOutDegree(usize),
    /// Draws this many pairs of source and target. A pair may be drawn more than once.
    FixedTotal(usize),
    /// Connects the listed pairs, each given as the index of a source and that of a target.
    Pairs(Vec<(usize, usize)>),
    /// Reads the connections from a CSV or `.npy` file with the columns `source` and `target`, and
    /// optionally `weight_nS` and `delay_ms`.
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
