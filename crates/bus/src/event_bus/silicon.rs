//! What the bus of a real chip does beyond the ideal one. All of it is off in a new bus.

use super::EventBus;
use vwafer_base::{Block, Bus, Channel, SpikePacket, Time};

impl EventBus {
    /// Says that address 0 of this output carries locking events and nothing else.
    pub fn mark_as_locked(&mut self, channel: Channel) {
        self.locked_outputs |= 1 << channel.index();
    }

    pub fn is_locked(&self, channel: Channel) -> bool {
        self.locked_outputs >> channel.index() & 1 == 1
    }

    #[inline]
    pub fn is_locking_event(&self, packet: SpikePacket) -> bool {
        packet.address.index() == 0
            && matches!(packet.bus, Bus::Output(channel) if self.is_locked(channel))
    }

    /// In random mode, this block's generator then sends address 0, whatever its register holds.
    pub fn make_random_generator_send_zero(&mut self, block: Block) {
        self.random_generators_send_zero |= 1 << block.index();
    }

    /// Delays each packet of an output by this much, on its own chip and on all others.
    pub fn set_own_chip_delay(&mut self, delay: Time) {
        self.own_chip_delay = delay;
    }
}
