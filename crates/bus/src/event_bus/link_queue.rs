//! A link without limits holds each event until the output merger has room for it.
//!
//! A real link spaces its events, so the merger's one input register is enough for it. Without this
//! queue, lifting the link's limits would lose all of a volley but its first event.

use super::EventBus;
use crate::topology::{LEFT, MergerId};
use serde::{Deserialize, Serialize};
use vwafer_base::{Address, Channel};

/// For each output: one volley of all its addresses. A longer queue would hide an overloaded bus.
const ROOM: usize = Address::COUNT;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LinkQueue {
    /// A bit for each output at which events wait.
    channels: u8,
    /// The oldest first. While an event waits, its merger's input holds another, so the bus is not idle.
    waiting: Vec<(Channel, Address)>,
}

impl LinkQueue {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }
}

impl EventBus {
    /// From now on, events from outside wait for this output's merger, and are not lost at once.
    pub fn queue_link_input(&mut self, channel: Channel) {
        self.link_queue.channels |= 1 << channel.index();
    }

    /// Returns whether the event has joined the queue.
    pub(super) fn wait_at_link(&mut self, channel: Channel, address: Address) -> bool {
        let LinkQueue { channels, waiting } = &mut self.link_queue;
        let joins = *channels >> channel.index() & 1 == 1
            && self.tree.holds((MergerId::output(channel), LEFT))
            && waiting.iter().filter(|(other, _)| *other == channel).count() < ROOM;
        if joins {
            waiting.push((channel, address));
            self.counts.sent += 1;
        }
        joins
    }

    #[cold]
    pub(super) fn release_from_link_queue(&mut self) {
        let mut waiting = std::mem::take(&mut self.link_queue.waiting);
        waiting.retain(|&(channel, address)| {
            let port = (MergerId::output(channel), LEFT);
            let must_wait = self.tree.holds(port);
            if !must_wait {
                self.enter_tree(port, address);
            }
            must_wait
        });
        self.link_queue.waiting = waiting;
    }
}
