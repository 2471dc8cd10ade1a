//! The priority encoder of a neuron block.

use serde::{Deserialize, Serialize};
use vwafer_base::Address;

/// Picks the lowest pending input in one cycle and hands it over in the next.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PriorityEncoder {
    addresses: Vec<Address>,
    pending: u64,
    picked: Option<Address>,
}

impl Default for PriorityEncoder {
    fn default() -> Self {
        Self { addresses: Address::all().collect(), pending: 0, picked: None }
    }
}

impl PriorityEncoder {
    /// If the input was still pending, returns the address of the spike that is thus lost.
    pub fn flag(&mut self, input: usize, address: Address) -> Option<Address> {
        let lost = (self.pending & (1 << input) != 0).then_some(self.addresses[input]);
        self.pending |= 1 << input;
        self.addresses[input] = address;
        lost
    }

    pub fn clock(&mut self) -> Option<Address> {
        let handed_over = self.picked.take();
        if handed_over.is_none() && self.pending != 0 {
            self.picked = Some(self.addresses[self.pending.trailing_zeros() as usize]);
            self.pending &= self.pending - 1;
        }
        handed_over
    }

    pub fn is_idle(&self) -> bool {
        self.pending == 0 && self.picked.is_none()
    }

    pub fn events(&self) -> u64 {
        u64::from(self.pending.count_ones()) + u64::from(self.picked.is_some())
    }
}
