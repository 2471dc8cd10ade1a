//! The priority encoders, background generators and mergers of a HICANN.

use super::set_up::{Origin, SetUp, require_hicann};
use super::timeline::Timeline;
use super::{bad_argument, coordinate};
use crate::Experiment;
use crate::config::{Chip, Hardware, Route};
use crate::error::Result;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use vwafer_base::{Address, Bus, Circuit, SpikePacket, Time};
use vwafer_bus::{EventBus, RegisterError};

/// An event that has come through the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delivered {
    /// The PLL cycle in which the event reached the synapse drivers.
    pub cycle: u64,
    /// The output, 0 to 7, whose bus carried the event.
    pub output: usize,
    /// The event's address, 0 to 63, which names its sender.
    pub address: usize,
}

/// An event that the bus has lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropped {
    /// The PLL cycle in which the event was lost.
    pub cycle: u64,
    /// The event's address, 0 to 63, which names its sender.
    pub address: usize,
    /// Where the event was lost, as [`LossSummary`](crate::LossSummary) names the place.
    pub place: &'static str,
    /// Why events are lost at that place.
    pub cause: &'static str,
}

/// The way of events through a HICANN, from the neurons and the link to the synapse drivers.
///
/// ```text
/// spike(circuit) --> priority encoder --> merger tree --> output merger --> delivered()
///                background generator --^                 ^-- packet(output)
/// ```
///
/// Time counts cycles of the PLL. Events queue and can be lost only if `hardware.bus_contention`
/// is on. The link to the host, with its own buffers, is not on the bench.
///
/// ```
/// use vwafer::bench::BusBench;
/// use vwafer::config::Hardware;
///
/// let mut bus = BusBench::new(&Hardware::default().bus_contention(true), &[])?;
/// bus.packet(0, 41, 10)?;
/// bus.packet(0, 42, 10)?;
/// bus.step_cycles(20)?;
/// assert_eq!((bus.delivered()[0].address, bus.delivered()[0].cycle), (41, 14));
/// assert_eq!((bus.dropped()[0].address, bus.dropped()[0].place), (42, "link input"));
/// # Ok::<(), vwafer::Error>(())
/// ```
#[derive(Clone)]
pub struct BusBench {
    bus: EventBus,
    waiting: BinaryHeap<Reverse<(Time, Circuit, Address)>>,
    timeline: Timeline,
    delivered: Vec<Delivered>,
    dropped: Vec<Dropped>,
}

impl std::fmt::Debug for BusBench {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("BusBench").field("cycle", &self.cycle()).finish_non_exhaustive()
    }
}

impl BusBench {
    /// Builds the bus of a HICANN. A neuron block that no route names goes to the output of its own
    /// number, or else to the first that is still open to it. The generators are off.
    ///
    /// Fails if `hardware` is invalid or is no HICANN, or if the mergers cannot form the `routes`.
    pub fn new(hardware: &Hardware, routes: &[Route]) -> Result<Self> {
        require_hicann(hardware)?;
        let experiment = Experiment::default().chip(Chip::default().routes(routes));
        let origin = Origin { path: "chip.routes", argument: "routes" };
        let set_up = SetUp::new(hardware, experiment, &origin)?;
        let mut bus = set_up.hicann()?.bus.clone();
        bus.list_losses();
        Ok(Self {
            bus,
            waiting: BinaryHeap::new(),
            timeline: set_up.timeline,
            delivered: Vec::new(),
            dropped: Vec::new(),
        })
    }

    /// Adds a spike of a neuron circuit, 0 to 511, which enters its priority encoder in `cycle`.
    /// Circuits 0 to 31 and 256 to 287 form neuron block 0, and so on.
    ///
    /// Fails if `circuit` is out of range, `address` is above 63, or `cycle` is in the past.
    pub fn spike(&mut self, circuit: usize, address: usize, cycle: u64) -> Result<()> {
        let (circuit, address) = (coordinate("circuit", circuit)?, coordinate("address", address)?);
        self.waiting.push(Reverse((self.timeline.at_cycle(cycle)?, circuit, address)));
        Ok(())
    }

    /// Adds a packet from the link, which enters the merger of an output, 0 to 7, in `cycle`.
    /// Packets of one cycle enter in the order of their addresses.
    ///
    /// Fails if `output` is out of range, `address` is above 63, or `cycle` is in the past.
    pub fn packet(&mut self, output: usize, address: usize, cycle: u64) -> Result<()> {
        let bus = Bus::Output(coordinate("output", output)?);
        let address = coordinate("address", address)?;
        self.bus.schedule(SpikePacket { time: self.timeline.at_cycle(cycle)?, bus, address });
        Ok(())
    }

    /// Runs on by this many PLL cycles. Fails if that would pass the end of the time line.
    pub fn step_cycles(&mut self, cycles: u64) -> Result<()> {
        let until = self.timeline.after_cycles(cycles)?;
        while let Some(&Reverse((time, circuit, address))) = self.waiting.peek()
            && time <= until
        {
            self.waiting.pop();
            self.advance(time);
            self.bus.spike(time, circuit, address);
        }
        self.advance(until);
        Ok(())
    }

    fn advance(&mut self, until: Time) {
        let clock = self.timeline.clock;
        while let Some(SpikePacket { time, bus, address }) = self.bus.advance(until) {
            let cycle = clock.last_edge_by(time);
            self.delivered.push(Delivered { cycle, output: bus.index(), address: address.index() });
        }
        for (time, loss, address) in self.bus.take_losses() {
            self.dropped.push(Dropped {
                cycle: clock.last_edge_by(time),
                address: address.index(),
                place: loss.place(),
                cause: loss.cause(),
            });
        }
        self.timeline.now = until;
    }

    /// Returns the cycle up to which everything has happened.
    pub fn cycle(&self) -> u64 {
        self.timeline.cycle()
    }

    /// Returns all events that have reached the drivers so far, in order of time.
    pub fn delivered(&self) -> &[Delivered] {
        &self.delivered
    }

    /// Returns all events that have been lost so far, in order of time.
    pub fn dropped(&self) -> &[Dropped] {
        &self.dropped
    }

    /// Returns how many events have entered the bus and are neither delivered nor dropped yet.
    pub fn in_flight(&self) -> u64 {
        self.bus.in_flight()
    }

    /// Reads a register of the mergers and generators.
    /// [`registers::mergers`](crate::registers::mergers) names the offsets. Fails if no register
    /// has this offset.
    pub fn read_register(&self, offset: u16) -> Result<u32> {
        self.bus.read_register(offset).map(u32::from).map_err(|cause| bad_argument("offset", cause))
    }

    /// Writes a 16-bit register of the mergers and generators. The change takes effect in the next
    /// cycle. Fails if no register has this offset, or if the register cannot take `word`.
    pub fn write_register(&mut self, offset: u16, word: u32) -> Result<()> {
        let word = u16::try_from(word).map_err(|_| {
            bad_argument("word", format!("{word:#x} does not fit the register's 16 bits"))
        })?;
        self.bus.write_register(self.timeline.now, offset, word).map_err(|cause| {
            let is_unknown = matches!(cause, RegisterError::Unknown(_));
            bad_argument(if is_unknown { "offset" } else { "word" }, cause)
        })
    }
}
