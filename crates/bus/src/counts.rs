//! The books of the bus: sent = delivered + dropped + in flight.

use serde::{Deserialize, Serialize};
use vwafer_base::{Address, Time};

macro_rules! losses {
    ($($loss:ident $place:literal $cause:literal)+) => {
        /// A place where events get lost, in the order of their way.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Loss { $($loss),+ }

        impl Loss {
            pub const ALL: &[Self] = &[$(Self::$loss),+];

            pub fn place(self) -> &'static str {
                match self { $(Self::$loss => $place),+ }
            }

            pub fn cause(self) -> &'static str {
                match self { $(Self::$loss => $cause),+ }
            }
        }
    };
}

losses! {
    Playback "playback" "the stimulus is denser than the FPGA can play"
    Dnc "DNC" "its sorting memory was full, or the event already late"
    SendQueue "send queue" "the stimulus is denser than the chip's link can carry"
    Late "end of the link" "the event had waited for the link until after its time"
    ReleaseBuffer "release buffer" "it was full, or too many events were due at once"
    LinkChannel "link channel" "it points outward"
    LinkInput "link input" "the output merger had not yet taken the previous event"
    Encoder "priority encoder" "the neuron fired again while its last spike was pending"
    MergerInput "merger input" "an encoder or a generator overwrote a waiting event"
    NoRoute "unrouted input" "no merger listens to the sender"
    SendingRepeater "sending repeater" "events came in consecutive cycles"
}

impl Loss {
    /// Whether the place lies between the host and the chip's bus.
    pub(crate) fn is_on_link(self) -> bool {
        use Loss::*;
        matches!(self, Playback | Dnc | SendQueue | Late | ReleaseBuffer | LinkChannel)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct EventCounts {
    pub sent: u64,
    pub delivered: u64,
    /// Arrivals over the wafer's buses. Their senders' chips keep their books.
    pub relayed: u64,
    dropped: [u64; Loss::ALL.len()],
}

impl EventCounts {
    pub fn dropped(&self, loss: Loss) -> u64 {
        self.dropped[loss as usize]
    }

    pub fn all_dropped(&self) -> u64 {
        self.dropped.iter().sum()
    }

    /// `address` is that of the lost event, where it is known.
    pub(crate) fn lose(&mut self, time: Time, loss: Loss, address: Option<Address>) {
        crate::log::dropped(time, loss, address);
        self.dropped[loss as usize] += 1;
    }
}
