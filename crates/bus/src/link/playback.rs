//! The host packs a stimulus into playback words, and the FPGA plays them.

use super::words::playback::{MOST_WRAPS, Order, event_of, event_word};
use super::words::{Label, Packet, WRAP_CYCLES};
use crate::LinkSpec;
use serde::{Deserialize, Serialize};

/// An event, and the tick at which it should be released.
pub type Wish = (u64, Label);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Packer {
    /// The first cycle in which a new group can begin.
    free_from: u64,
    wraps: u64,
    /// It did not fit into the group before.
    held: Option<Wish>,
    /// An event that is too near for a group of its own joins the one before it and goes early, as
    /// with the makers' host. In release 0.1.0 it began a later group.
    #[serde(default)]
    joins_near_events: bool,
}

/// Events that the FPGA plays in consecutive cycles.
pub struct Group {
    pub events: Vec<Wish>,
    pub words: Vec<u32>,
}

impl Packer {
    pub fn new() -> Self {
        Self { joins_near_events: true, ..Self::default() }
    }

    /// The next group. Only the packing of release 0.1.0 leaves an event out, and gives it as the
    /// error, if it would be played after its time.
    pub fn group(
        &mut self,
        spec: &LinkSpec,
        mut next: impl FnMut() -> Option<Wish>,
    ) -> Option<Result<Group, Wish>> {
        let first = self.held.take().or_else(&mut next)?;
        let wanted = |(tick, _): Wish| tick / 2 - u64::from(spec.lead_cycles);
        let release = wanted(first).max(self.free_from);
        if !self.joins_near_events && release > first.0 / 2 {
            return Some(Err(first));
        }
        // From a group's last event to the first of the next.
        let gap = u64::from(spec.group_gap_cycles);
        let gap = if self.joins_near_events { gap.max(1) } else { gap + 1 };
        let mut events = vec![first];
        loop {
            let latest = release + events.len() as u64 - 1;
            self.free_from = latest + gap;
            self.held = next();
            let has_room = events.len() < spec.longest_group.into();
            let joins = |&mut wish: &mut Wish| {
                if self.joins_near_events {
                    has_room && wanted(wish) < self.free_from
                } else {
                    has_room && (wanted(wish)..=wish.0 / 2).contains(&(latest + 1))
                }
            };
            let Some(wish) = self.held.take_if(joins) else { break };
            events.push(wish);
        }

        let mut words = Vec::new();
        while self.wraps < release / WRAP_CYCLES {
            let wraps = (release / WRAP_CYCLES - self.wraps).min(MOST_WRAPS);
            words.push(Order::Wait { wraps }.word());
            self.wraps += wraps;
        }
        words.push(Order::Group { events: events.len() as u16, release }.word());
        words.extend(events.iter().map(|&(tick, label)| event_word(label, tick)));
        // To 64 bits.
        words.extend((events.len() % 2 == 0).then_some(0));
        Some(Ok(Group { events, words }))
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Player {
    wraps: u64,
    cycle: u64,
    /// Of the running group.
    events_left: u16,
}

impl Player {
    /// For an event: the tick at which it leaves, its link and its packet.
    pub fn play(&mut self, word: u32) -> Option<(u64, u8, Packet)> {
        if self.events_left == 0 {
            match Order::of(word) {
                Order::Wait { wraps } => self.wraps += wraps,
                Order::Group { events, release } => {
                    (self.events_left, self.cycle) = (events, self.wraps * WRAP_CYCLES + release)
                }
            }
            return None;
        }
        let ((link, packet), tick) = (event_of(word), 2 * self.cycle);
        (self.events_left, self.cycle) = (self.events_left - 1, self.cycle + 1);
        Some((tick, link, packet))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use vwafer_base::{Address, Channel};

    const SPEC: LinkSpec = LinkSpec {
        lead_cycles: 25,
        longest_group: 184,
        group_gap_cycles: 6,
        inward_ticks: 14,
        outward_ticks: 20,
        send_buffer: 16,
        release_buffer: 10,
        dnc_memory: 0,
    };

    /// The cycles in which the FPGA plays events that the host wants played in the `wanted` ones.
    fn played(mut packer: Packer, wanted: &[u64]) -> Vec<u64> {
        let label = Label { link: 0, channel: Channel::wrapping(0), address: Address::wrapping(0) };
        let mut wishes = wanted.iter().map(|cycle| (2 * (cycle + 25), label));
        let (mut player, mut cycles) = (Player::default(), Vec::new());
        while let Some(group) = packer.group(&SPEC, || wishes.next()) {
            let words = group.map(|group| group.words).unwrap_or_default();
            cycles.extend(words.iter().filter_map(|&word| Some(player.play(word)?.0 / 2)));
        }
        cycles
    }

    #[test]
    fn an_event_within_six_cycles_joins_the_group_and_goes_early() {
        assert_eq!(played(Packer::new(), &[100, 105]), [100, 101]);
        assert_eq!(played(Packer::new(), &[100, 106]), [100, 106]);
        // The distance counts from the cycle in which the event before was played.
        assert_eq!(played(Packer::new(), &[100, 105, 106, 108]), [100, 101, 102, 108]);
    }

    #[test]
    fn a_full_group_puts_the_next_one_off_and_leaves_no_event_out() {
        let cycles = played(Packer::new(), &[100; 186]);
        assert_eq!(cycles[182..], [282, 283, 289, 290]);
    }

    #[test]
    fn a_packer_from_an_old_snapshot_begins_a_later_group() {
        assert_eq!(played(Packer::default(), &[100, 105]), [100, 107]);
        assert_eq!(played(Packer::default(), &[100; 30]).len(), 26);
    }
}
