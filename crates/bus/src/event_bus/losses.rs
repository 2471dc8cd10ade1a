//! Which events the encoders and mergers lose, for a test bench to show.

use super::EventBus;
use crate::Loss;
use vwafer_base::{Address, Time};

impl EventBus {
    #[cold]
    pub(super) fn lose(&mut self, time: Time, loss: Loss, address: Address) {
        self.counts.lose(time, loss, Some(address));
        if let Some(losses) = &mut self.losses {
            losses.push((time, loss, address));
        }
    }

    /// From now on, keeps each event that is lost on the chip for [`Self::take_losses`].
    pub fn list_losses(&mut self) {
        self.losses.get_or_insert_default();
    }

    pub fn take_losses(&mut self) -> Vec<(Time, Loss, Address)> {
        self.losses.as_mut().map(std::mem::take).unwrap_or_default()
    }
}
