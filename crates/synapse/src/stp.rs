//! Short-term plasticity of a driver: Bill et al. 2010, Eq. 1, with one state per address.

use serde::{Deserialize, Serialize};
use vwafer_base::{Address, SpeedUp, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum StpMode {
    Depression,
    Facilitation,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stp {
    pub on: bool,
    pub mode: StpMode,
    pub utilisation: f64,
    pub tau_rec_ms: f64,
    pub lambda: f64,
    pub depression_offset: f64,
    pub facilitation_offset: f64,
}

/// The utilisations of the smallest and the largest setting of the 3-bit capacitor.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct UtilisationRange(pub f64, pub f64);

impl UtilisationRange {
    pub fn utilisation(self, capacitor: f64) -> f64 {
        self.0 + (self.1 - self.0) * capacitor / 7.0
    }

    /// The inverse, neither rounded nor clipped.
    pub fn capacitor(self, utilisation: f64) -> f64 {
        7.0 * (utilisation - self.0) / (self.1 - self.0)
    }
}

/// The active partition of each address as it was just after that address's latest event.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Partitions(Vec<(Time, f64)>);

/// The latest recovery that was worked out. The drivers of one bus mostly need the same for an event.
#[derive(Clone, Copy)]
pub struct Recovery {
    since: Time,
    tau_ms: f64,
    left: f64,
}

impl Recovery {
    /// For the events of one instant.
    pub const UNKNOWN: Self = Self { since: Time::NEVER, tau_ms: 0.0, left: 0.0 };

    #[inline(always)]
    fn share_left(&mut self, since: Time, tau_ms: f64, now: Time, speed_up: SpeedUp) -> f64 {
        if (since, tau_ms) != (self.since, self.tau_ms) {
            *self = Self {
                since,
                tau_ms,
                left: libm::exp(-speed_up.biological(now - since).as_ms() / tau_ms),
            };
        }
        self.left
    }
}

impl Partitions {
    pub fn at(&self, stp: &Stp, address: Address, now: Time, speed_up: SpeedUp) -> f64 {
        let mut recovery = Recovery::UNKNOWN;
        self.0.get(address.index()).map_or(0.0, |&(since, partition)| {
            partition * recovery.share_left(since, stp.tau_rec_ms, now, speed_up)
        })
    }

    /// Returns the factor on the event's strength, which the circuit keeps within 0 and 2.
    #[inline(always)]
    pub fn event(
        &mut self,
        stp: &Stp,
        address: Address,
        now: Time,
        speed_up: SpeedUp,
        recovery: &mut Recovery,
    ) -> f64 {
        if self.0.is_empty() {
            self.0 = vec![(Time::ZERO, 0.0); Address::COUNT];
        }
        let state = &mut self.0[address.index()];
        let partition = state.1 * recovery.share_left(state.0, stp.tau_rec_ms, now, speed_up);
        *state = (now, partition + stp.utilisation * (1.0 - partition));
        let change = match stp.mode {
            StpMode::Depression => stp.depression_offset - partition,
            StpMode::Facilitation => partition - stp.facilitation_offset,
        };
        (1.0 + stp.lambda * change).clamp(0.0, 2.0)
    }
}
