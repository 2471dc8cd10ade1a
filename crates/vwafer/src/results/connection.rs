//! A synapse as a connection between a sender and a neuron.

use vwafer_base::{BioTime, ChipId, Column, Row};

/// One synapse, with the sender and the neuron that it connects, its place, its weight and its
/// delay.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Connection {
    /// The sender's number within the synapse block's `from`. If no member sends on the synapse's
    /// address, this is that address.
    pub source: usize,
    /// The target neuron's number in its group.
    pub target: usize,
    /// The chip of the wafer that holds the synapse, or `None` for a chip that stands alone.
    pub chip: Option<ChipId>,
    /// On a Spikey, the half that holds the synapse.
    pub spikey_half: Option<SpikeyHalf>,
    /// The synapse's row on its chip, or in its half of a Spikey.
    pub row: Row,
    /// The synapse's column on its chip, or in its half of a Spikey.
    pub column: Column,
    /// The synapse's present weight level.
    pub level: f64,
    /// The conductance of that level in nS, before mismatch and short-term plasticity. On a Spikey,
    /// it is the host's nominal value.
    pub weight_nS: f64,
    /// The time from the sender's spike to its arrival at the synapse driver, without queueing. A
    /// spike between two clock edges counts from the earlier one.
    pub delay: BioTime,
}

/// One of a Spikey's two halves, each with 256 rows of synapses above 192 neurons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpikeyHalf {
    /// The half with neurons 0 to 191.
    Left,
    /// The half with neurons 192 to 383.
    Right,
}
