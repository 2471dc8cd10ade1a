//! Short-term plasticity of a driver: Bill et al. 2010, Eq. 1, with one state per address.

use crate::textbook_stp::{Resources, TextbookStp};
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
    /// If this is given, the driver follows that model, and ignores `mode`, `lambda` and the offsets.
    #[serde(default)]
    pub textbook: Option<TextbookStp>,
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
///
/// The textbook model has three values for each address, so its list is three times as long.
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
    /// The state of the textbook model for an address, brought up to `now`.
    fn resources(
        &self,
        (stp, model): (&Stp, &TextbookStp),
        address: Address,
        now: Time,
        speed_up: SpeedUp,
    ) -> Resources {
        let (since, resources) = match self.0.get(3 * address.index()..) {
            Some(&[(since, spent), (_, active), (_, used), ..]) => {
                (since, Resources { spent, active, used })
            }
            _ => (Time::ZERO, Resources { spent: 0.0, active: 0.0, used: model.start_use }),
        };
        resources.after(speed_up.biological(now - since).as_ms(), stp.tau_rec_ms, model)
    }

    #[inline(never)]
    fn textbook_event(
        &mut self,
        (stp, model): (&Stp, &TextbookStp),
        address: Address,
        now: Time,
        speed_up: SpeedUp,
    ) -> f64 {
        if self.0.len() != 3 * Address::COUNT {
            self.0 =
                [0.0, 0.0, model.start_use].map(|value| (Time::ZERO, value)).repeat(Address::COUNT);
        }
        let mut resources = self.resources((stp, model), address, now, speed_up);
        let released = resources.release(stp.utilisation);
        let values = [resources.spent, resources.active, resources.used];
        self.0[3 * address.index()..][..3].copy_from_slice(&values.map(|value| (now, value)));
        released
    }

    pub fn at(&self, stp: &Stp, address: Address, now: Time, speed_up: SpeedUp) -> f64 {
        if let Some(model) = &stp.textbook {
            return self.resources((stp, model), address, now, speed_up).spent;
        }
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
        if let Some(model) = &stp.textbook {
            return self.textbook_event((stp, model), address, now, speed_up);
        }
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
