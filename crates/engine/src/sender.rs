//! Where the events of a neuron, a generator or a spike train come from.

use crate::NodeId;
use serde::{Deserialize, Serialize};
use vwafer_base::{Address, Bus, Channel, InputBus, Line, SpikePacket, Time};

/// A 9-bit address of a Spikey stands here as a bus and one of its 64 addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sender {
    #[serde(rename = "station")]
    pub node: NodeId,
    pub bus: Bus,
    pub address: Address,
    /// From its spike to the end of its own chip's wire, without queueing.
    pub cycles: u16,
}

impl Sender {
    /// A train that the host sends to a line of a Spikey.
    pub fn to_line(line: Line) -> Self {
        Self::on(Bus::Input(InputBus::wrapping(line.index() / Address::COUNT)), line.index())
    }

    /// The neuron of a Spikey that has this 9-bit address.
    pub fn from_column(address: usize) -> Self {
        Self::on(Bus::Output(Channel::wrapping(address / Address::COUNT)), address)
    }

    fn on(bus: Bus, address: usize) -> Self {
        Self { node: NodeId::FIRST, bus, address: Address::wrapping(address), cycles: 0 }
    }

    /// The line of a Spikey that this sends on; none for a neuron.
    pub(crate) fn line(self) -> Option<Line> {
        let Bus::Input(bus) = self.bus else { return None };
        Some(Line::wrapping(bus.index() * Address::COUNT + self.address.index()))
    }

    pub(crate) fn packet(self, time: Time) -> SpikePacket {
        SpikePacket { time, bus: self.bus, address: self.address }
    }
}
