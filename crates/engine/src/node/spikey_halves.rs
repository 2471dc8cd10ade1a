//! A Spikey's synapses, for a test bench to copy.

use super::{Kind, Node};
use vwafer_synapse::LineArray;

impl<'a> Node<'a> {
    /// Both halves of the Spikey that this node belongs to, or none for a HICANN.
    pub fn spikey_halves(self) -> Option<&'a [LineArray; 2]> {
        match self.0 {
            Kind::Hicann(_) => None,
            Kind::SpikeyHalf(spikey, _) => Some(&spikey.chip.blocks),
        }
    }
}
