//! A synapse as a connection between a sender and a neuron.

use vwafer_base::{BioTime, ChipId, Column, Row};

/// A synapse, with whom it connects and how.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Connection {
    /// The member of the block's `from` that the synapse answers to; its address if there is none.
    pub source: usize,
    /// The neuron's number in its group.
    pub target: usize,
    /// None for a chip that stands alone.
    pub chip: Option<ChipId>,
    /// On a Spikey, the half that holds the synapse.
    pub spikey_half: Option<SpikeyHalf>,
    /// Its row on that chip, or in that half of a Spikey.
    pub row: Row,
    /// Its column on that chip, or in that half of a Spikey.
    pub column: Column,
    /// Its weight now.
    pub level: f64,
    /// What that conducts, before mismatch and short-term plasticity. On a Spikey, the host's nominal value.
    pub weight_nS: f64,
    /// From the spike to the driver, without queueing. A spike between two clock edges counts from
    /// the earlier one.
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
