//! The figures of a wafer, and of the network that was mapped onto it.

use serde::{Deserialize, Serialize};

/// One chip of a wafer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChipSummary {
    /// 0 to 383.
    pub chip: usize,
    /// Its column, from the left.
    pub x: usize,
    /// Its row, from the top.
    pub y: usize,
    /// None on a chip that only routes or takes inputs.
    pub neurons: usize,
    /// In use, of 512.
    pub circuits: usize,
    /// In use, of 224.
    pub drivers: usize,
    /// In use.
    pub synapses: usize,
    /// In use, of 64.
    pub horizontal_buses: usize,
    /// In use, of 256.
    pub vertical_buses: usize,
    /// Those that cross its east border, either way.
    pub east_buses: usize,
    /// Likewise its south border.
    pub south_buses: usize,
    /// Connections to its neurons that the mapper found no synapse for.
    pub lost_synapses: usize,
    /// Of its neurons.
    pub spikes: u64,
    /// Those of its senders and inputs.
    pub dropped_events: u64,
}

/// What a network asked for, and what the mapper has realised.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MappingSummary {
    /// Connections.
    pub requested: usize,
    /// Those that have a synapse.
    pub realised: usize,
    /// The share of the others.
    pub loss: f64,
    /// As in the network.
    pub allowed_loss: f64,
    /// In the network's order.
    pub populations: Vec<PopulationSummary>,
    /// In the network's order.
    pub projections: Vec<ProjectionSummary>,
}

/// Where a population lies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PopulationSummary {
    /// As in the network.
    pub name: String,
    /// How many it has.
    pub neurons: usize,
    /// Of each.
    pub circuits: usize,
    /// In rising order.
    pub chips: Vec<usize>,
    /// On a Spikey: the chip's neuron for each of its own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub places: Vec<usize>,
}

/// `requested` = `realised` + `lost_for_buses` + `lost_for_drivers`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProjectionSummary {
    /// As in the network.
    pub name: String,
    /// Connections.
    pub requested: usize,
    /// Those that have a synapse.
    pub realised: usize,
    /// No free route led from the source to the target's chip.
    pub lost_for_buses: usize,
    /// That chip had no driver left for the source's bus.
    pub lost_for_drivers: usize,
    /// Realised weights above zero that got level 0.
    pub zero_weights: usize,
    /// Those beyond the range of their row.
    pub clipped_weights: usize,
    /// Of all connections.
    pub requested_mean_nS: f64,
    /// Of the realised ones at time zero, before mismatch.
    pub realised_mean_nS: Option<f64>,
    /// Their shortest, mean and longest delay, without queueing.
    pub delay_ms: Option<[f64; 3]>,
    /// The mean over the realised connections of each one's error in weight, as a share of the
    /// weight that it asks for. Mismatch does not count.
    #[serde(default)]
    pub weight_error: f64,
    /// The shortest, mean and longest delay that is asked for, if any is.
    #[serde(default)]
    pub requested_delay_ms: Option<[f64; 3]>,
    /// How far a realised connection's delay lies from that, on average.
    #[serde(default)]
    pub delay_error_ms: Option<f64>,
}
