//! The figures of a wafer, and of the network that was mapped onto it.

use serde::{Deserialize, Serialize};

/// The figures of one chip of a wafer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChipSummary {
    /// The chip's number, from 0 to 383.
    pub chip: usize,
    /// The chip's column on the wafer, counted from the left.
    pub x: usize,
    /// The chip's row on the wafer, counted from the top.
    pub y: usize,
    /// The number of neurons, which is 0 on a chip that only carries routes or takes inputs.
    pub neurons: usize,
    /// The number of neuron circuits in use, out of 512.
    pub circuits: usize,
    /// The number of synapse drivers in use, out of 224.
    pub drivers: usize,
    /// The number of synapses in use.
    pub synapses: usize,
    /// The number of horizontal buses in use, out of 64.
    pub horizontal_buses: usize,
    /// The number of vertical buses in use, out of 256.
    pub vertical_buses: usize,
    /// The number of buses in use that cross the chip's east border, in either direction.
    pub east_buses: usize,
    /// The number of buses in use that cross the chip's south border, in either direction.
    pub south_buses: usize,
    /// The number of connections to the chip's neurons for which the mapper found no synapse.
    pub lost_synapses: usize,
    /// The number of spikes of the chip's neurons.
    pub spikes: u64,
    /// The number of lost events of the chip's senders and inputs.
    pub dropped_events: u64,
}

/// What a network asked for, and what the mapper has realised.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MappingSummary {
    /// The number of connections that the network asks for.
    pub requested: usize,
    /// The number of connections that have got a synapse.
    pub realised: usize,
    /// The share of the requested connections that have got no synapse.
    pub loss: f64,
    /// The largest `loss` that the network allows.
    pub allowed_loss: f64,
    /// The place of each population, in the network's order.
    pub populations: Vec<PopulationSummary>,
    /// The figures of each projection, in the network's order.
    pub projections: Vec<ProjectionSummary>,
}

/// Where the mapper has placed a population.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PopulationSummary {
    /// The population's name in the network.
    pub name: String,
    /// The number of neurons in the population.
    pub neurons: usize,
    /// The number of circuits that form each neuron.
    pub circuits: usize,
    /// The numbers of the chips that hold the population, in rising order.
    pub chips: Vec<usize>,
    /// On a Spikey, the number on the chip of each of the population's neurons.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<usize>,
}

/// What the mapper has realised of one projection. `requested` is the sum of `realised`,
/// `lost_for_buses` and `lost_for_drivers`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProjectionSummary {
    /// The projection's name in the network.
    pub name: String,
    /// The number of connections that the projection asks for.
    pub requested: usize,
    /// The number of connections that have got a synapse.
    pub realised: usize,
    /// The number of connections lost because no free route led from the source to the target's
    /// chip.
    pub lost_for_buses: usize,
    /// The number of connections lost because the target's chip had no driver left for the source's
    /// bus.
    pub lost_for_drivers: usize,
    /// The number of realised connections that ask for a weight above zero but got level 0.
    pub zero_weights: usize,
    /// The number of realised connections whose weight lies beyond the range of their row.
    pub clipped_weights: usize,
    /// The mean weight that the connections ask for, in nS.
    pub requested_mean_nS: f64,
    /// The mean weight of the realised connections at time zero and before mismatch, in nS.
    pub realised_mean_nS: Option<f64>,
    /// The shortest, mean and longest delay of the realised connections in ms, without queueing.
    pub delay_ms: Option<[f64; 3]>,
    /// The mean over the realised connections of each one's error in weight, as a share of the
    /// weight that it asks for. Mismatch does not count.
    #[serde(default)]
    pub weight_error: f64,
    /// The shortest, mean and longest delay that the projection asks for in ms, if it asks for any.
    #[serde(default)]
    pub requested_delay_ms: Option<[f64; 3]>,
    /// The mean distance of a realised connection's delay from the one that it asks for, in ms.
    #[serde(default)]
    pub delay_error_ms: Option<f64>,
}
