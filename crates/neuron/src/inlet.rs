//! The way of conductance jumps from circuits to the kernel's lanes.

use crate::bank::Bank;
use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::{LANES, Lanes, set_bits};

/// For 16 adjacent circuits.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Inlet {
    /// From nS to the kernel's conductance; zero for an unused circuit.
    pub scale: [Lanes; 2],
    /// By circuit.
    #[serde(skip)]
    pub taps: [Option<Tap>; LANES],
    /// The first tap, if every circuit goes to its own lane of one layer, so that one vector addition serves all.
    #[serde(skip)]
    straight: Option<Tap>,
}

impl Inlet {
    #[inline(always)]
    pub fn conduct<S: Simd>(&self, simd: S, banks: &mut [Bank], receptor: usize, jumps_nS: &Lanes) {
        let scale = &self.scale[receptor];
        if let Some(tap) = self.straight {
            let sum = tap.conductances(banks, receptor);
            return sum.store(sum.load(simd) + jumps_nS.load(simd) * scale.load(simd));
        }
        let jumping = jumps_nS.load(simd).abs().simd_gt(0.0).to_bitmask();
        for from in set_bits(jumping).map(|from| from % LANES) {
            if let Some(tap) = self.taps[from] {
                tap.conductances(banks, receptor)[usize::from(tap.lane)] +=
                    jumps_nS[from] * scale[from];
            }
        }
    }

    pub fn find_straight(&mut self) {
        let first = self.taps.into_iter().flatten().next();
        self.straight = first.filter(|&first| {
            (0..)
                .zip(self.taps)
                .all(|(lane, tap)| tap.is_none_or(|tap| tap == Tap { lane, ..first }))
        });
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tap {
    pub bank: u16,
    pub layer: u16,
    pub lane: u8,
}

impl Tap {
    #[inline(always)]
    fn conductances(self, banks: &mut [Bank], receptor: usize) -> &mut Lanes {
        &mut banks[usize::from(self.bank)].layers[usize::from(self.layer)].conductances[receptor]
    }
}
