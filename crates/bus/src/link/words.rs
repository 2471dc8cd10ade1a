//! The words on the link, and in the FPGA's playback and recording memories.

use serde::{Deserialize, Serialize};
use vwafer_base::{Address, Channel};

/// Timestamps have 15 bits.
pub const WRAP_TICKS: u64 = 1 << 15;
/// The FPGA's counter wraps with them, but counts cycles of two ticks.
pub const WRAP_CYCLES: u64 = WRAP_TICKS / 2;

/// A sender among those of one FPGA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Label {
    pub link: u8,
    pub channel: Channel,
    pub address: Address,
}

impl Label {
    /// Channels count from the right here.
    fn bits(self) -> u32 {
        u32::from(self.link) << 9
            | (7 - self.channel.index() as u32) << 6
            | self.address.index() as u32
    }

    fn from_bits(bits: u32) -> Self {
        let channel = Channel::wrapping(7 - (bits as usize >> 6 & 7));
        Self { link: (bits >> 9 & 7) as u8, channel, address: Address::wrapping(bits as usize) }
    }
}

/// The 24 bits that cross a chip's link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Packet(u32);

impl Packet {
    pub fn new(label: Label, tick: u64) -> Self {
        Self((label.bits() & 0x1ff) << 15 | (tick % WRAP_TICKS) as u32)
    }

    pub fn label(self, link: u8) -> Label {
        Label { link, ..Label::from_bits(self.0 >> 15) }
    }

    pub fn timestamp(self) -> u64 {
        u64::from(self.0) % WRAP_TICKS
    }
}

/// What a playback word says depends on its place: a header's count of events follows it.
pub mod playback {
    use super::*;

    pub const MOST_WRAPS: u64 = (1 << 14) - 1;

    pub enum Order {
        Wait { wraps: u64 },
        Group { events: u16, release: u64 },
    }

    impl Order {
        pub fn word(self) -> u32 {
            match self {
                Self::Wait { wraps } => (wraps as u32) << 2 | 1,
                Self::Group { events, release } => {
                    u32::from(events) << 18 | ((release % WRAP_CYCLES) as u32) << 1
                }
            }
        }

        pub fn of(word: u32) -> Self {
            match word & 1 {
                1 => Self::Wait { wraps: u64::from(word >> 2) & MOST_WRAPS },
                _ => Self::Group {
                    events: (word >> 18) as u16,
                    release: u64::from(word >> 1) % WRAP_CYCLES,
                },
            }
        }
    }

    pub fn event_word(label: Label, tick: u64) -> u32 {
        label.bits() << 18 | ((tick % WRAP_TICKS) as u32) << 1
    }

    /// With the link that it goes to.
    pub fn event_of(word: u32) -> (u8, Packet) {
        let label = Label::from_bits(word >> 18);
        (label.link, Packet::new(label, (word >> 1).into()))
    }
}

/// The FPGA's side of a recording.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Recorder {
    wraps: u64,
}

impl Recorder {
    /// A marker for each wrap since the last event, and the event that has arrived at `tick`.
    pub fn words(
        &mut self,
        link: u8,
        packet: Packet,
        tick: u64,
    ) -> impl Iterator<Item = u32> + use<> {
        let passed = std::mem::replace(&mut self.wraps, tick / WRAP_TICKS) + 1..=self.wraps;
        let is_late_half = u32::from(tick % WRAP_TICKS >= WRAP_TICKS / 2);
        let event =
            is_late_half << 29 | packet.label(link).bits() << 15 | packet.timestamp() as u32;
        passed.map(|count| 1 << 31 | count as u32).chain([event])
    }
}

/// The host's side of a recording.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Unwrapper {
    wraps: u64,
}

impl Unwrapper {
    /// The sender and the full tick, if the word is an event.
    pub fn read(&mut self, word: u32) -> Option<(Label, u64)> {
        self.wraps += u64::from(word >> 31);
        let stamped_before_wrap = word >> 14 & 1 == 1 && word >> 29 & 1 == 0;
        let wraps = self.wraps.saturating_sub(stamped_before_wrap.into());
        (word >> 30 == 0).then(|| {
            (Label::from_bits(word >> 15), wraps * WRAP_TICKS + u64::from(word) % WRAP_TICKS)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LABEL: Label =
        Label { link: 5, channel: Channel::wrapping(6), address: Address::wrapping(0x2a) };

    #[test]
    fn fields_lie_where_the_makers_put_them() {
        assert_eq!(Packet::new(LABEL, 0x1_1234).0, 1 << 21 | 0x2a << 15 | 0x1234);
        assert_eq!(
            playback::event_word(LABEL, 0x1234),
            (5 << 9 | 1 << 6 | 0x2a) << 18 | 0x1234 << 1
        );
        assert_eq!(playback::Order::Group { events: 3, release: 0x4007 }.word(), 3 << 18 | 7 << 1);
        assert_eq!(playback::Order::Wait { wraps: 2 }.word(), 9);
        let words: Vec<u32> =
            Recorder::default().words(5, Packet::new(LABEL, 0x1_4000), 0x1_4020).collect();
        assert_eq!(
            words,
            [0x8000_0001, 0x8000_0002, 1 << 29 | (5 << 9 | 1 << 6 | 0x2a) << 15 | 0x4000]
        );
    }

    #[test]
    fn a_timestamp_survives_a_wrap_on_its_way() {
        let (mut recorder, mut host) = (Recorder::default(), Unwrapper::default());
        for tick in [5, 16_380, 32_760, 32_767, 32_768, 200_000, 229_370, 1 << 30] {
            let read: Vec<_> = recorder
                .words(5, Packet::new(LABEL, tick), tick + 30)
                .filter_map(|word| host.read(word))
                .collect();
            assert_eq!(read, [(LABEL, tick)]);
            assert_eq!(host.read(0x4000_0000), None);
        }
    }
}
