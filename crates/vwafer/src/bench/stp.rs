//! One synapse driver with short-term plasticity.

use super::set_up::{CELLS, INPUT, Origin, SetUp, with_silent_input};
use super::timeline::Timeline;
use crate::Note;
use crate::config::{
    Chip, ChipKind, Hardware, Network, Neurons, Population, Projection, Stp, Synapses,
};
use crate::error::{Error, Result};
use vwafer_base::{Address, BioTime, Bus, Driver, Line, SpikePacket, Time};
use vwafer_synapse::{LineArray, SynapseArray};

const DRIVER: Driver = Driver::wrapping(0);
/// An efficacy is a ratio, so any strength that the chip can set serves.
const WEIGHT_NS: f64 = 10.0;

/// A synapse driver of a HICANN or a Spikey, with short-term plasticity and one sender.
///
/// ```text
/// spike(time) --> driver, with its state I --> efficacy
/// ```
///
/// `hardware.chip` chooses the chip. Where the hardware's limits make the driver's settings differ
/// from those that you ask for, [`notes`](Self::notes) says so.
///
/// ```
/// use vwafer::BioTime;
/// use vwafer::bench::StpBench;
/// use vwafer::config::{Hardware, Stp, StpSettings};
///
/// let depressing = Stp::Depression(StpSettings::default().utilisation(0.4).tau_rec_ms(100));
/// let mut driver = StpBench::new(&Hardware::default(), &depressing)?;
/// assert_eq!(driver.spike(BioTime::ms(0.0))?, 1.0);
/// let second = driver.spike(BioTime::ms(100.0))?;
/// assert!((second - (1.0 - 0.4 * f64::exp(-1.0))).abs() < 1e-6);
/// # Ok::<(), vwafer::Error>(())
/// ```
#[derive(Clone)]
pub struct StpBench {
    block: Block,
    timeline: Timeline,
    notes: Vec<Note>,
}

#[derive(Clone)]
enum Block {
    Hicann(Box<HicannDriver>),
    Spikey { half: Box<LineArray>, row: usize },
}

#[derive(Clone)]
struct HicannDriver {
    array: SynapseArray,
    bus: Bus,
    address: Address,
    /// What a spike conducts without short-term plasticity.
    static_nS: f64,
}

/// Sends a spike, and returns the conductance that it would add to the neuron.
fn conducted_nS(array: &mut SynapseArray, packet: SpikePacket) -> f64 {
    array.pulse(packet);
    let mut total_nS = 0.0;
    array.conductances.drain(|_, jumps, _| {
        for jump in jumps {
            total_nS += std::mem::take(jump).0.iter().sum::<f32>();
        }
    });
    total_nS.into()
}

fn of_hicann(hardware: &Hardware, stp: &Stp) -> Result<(Block, SetUp)> {
    let synapse = Synapses::default().from(INPUT).to(CELLS).rows(0).weights(1).max_nS(WEIGHT_NS);
    let chip = Chip::default()
        .neurons([Neurons::default().name(CELLS).circuits(0)])
        .synapses([synapse.stp(stp.clone())]);
    let origin = Origin { path: "chip.synapses[0].stp", argument: "stp" };
    let set_up = SetUp::new(hardware, with_silent_input(1).chip(chip), &origin)?;

    let array = set_up.hicann()?.arrays[0].clone();
    let (bus, address) = set_up.simulation.address_of(INPUT, 0)?;
    let mut without_stp = array.clone();
    without_stp.driver_mut(DRIVER).stp.on = false;
    let static_nS = conducted_nS(&mut without_stp, SpikePacket { time: Time::ZERO, bus, address });
    if static_nS <= 0.0 {
        let cause = "on this chip the bench's synapse conducts nothing; choose another seed";
        return Err(super::bad_argument("hardware.chip_seed", cause));
    }
    Ok((Block::Hicann(Box::new(HicannDriver { array, bus, address, static_nS })), set_up))
}

fn of_spikey(hardware: &Hardware, stp: &Stp) -> Result<(Block, SetUp)> {
    let projection = Projection::default().from(INPUT).to(CELLS).weight_nS(WEIGHT_NS);
    let network = Network::default()
        .populations([Population::default().name(CELLS).size(1)])
        .projections([projection.stp(stp.clone())]);
    let origin = Origin { path: "network.projections[0].stp", argument: "stp" };
    let set_up = SetUp::new(hardware, with_silent_input(1).network(network), &origin)?;

    let halves = set_up.simulation.node().spikey_halves().ok_or_else(no_driver)?;
    let has_stp =
        |line: &Line| halves[line.block()].stp_partition(Time::ZERO, line.row()).is_some();
    let line = Line::all().find(has_stp).ok_or_else(no_driver)?;
    Ok((Block::Spikey { half: Box::new(halves[line.block()].clone()), row: line.row() }, set_up))
}

fn no_driver() -> Error {
    super::bad_argument("hardware", "this chip has no working driver with short-term plasticity")
}

impl std::fmt::Debug for StpBench {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let latest_spike = self.timeline.biological(self.timeline.now);
        f.debug_struct("StpBench").field("latest_spike", &latest_spike).finish_non_exhaustive()
    }
}

impl StpBench {
    /// Builds a driver that has had no spike yet. Fails if `hardware` or `stp` is invalid, or if
    /// the driver or its synapse does not work on this virtual chip.
    pub fn new(hardware: &Hardware, stp: &Stp) -> Result<Self> {
        let (block, set_up) = match hardware.chip {
            ChipKind::Hicann => of_hicann(hardware, stp)?,
            _ => of_spikey(hardware, stp)?,
        };
        Ok(Self { block, timeline: set_up.timeline, notes: set_up.notes })
    }

    /// Returns a note for each setting that the chip has clipped or rounded.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Sends a spike at `time`, which must not be before the previous one, and returns its efficacy.
    ///
    /// The efficacy is the factor on the spike's conductance. It is 1 for a driver without
    /// short-term plasticity and lies between 0 and 2. A HICANN's is exact to about seven digits.
    pub fn spike(&mut self, time: BioTime) -> Result<f64> {
        let time = self.timeline.at_time(time)?;
        self.timeline.now = time;
        match &mut self.block {
            Block::Hicann(driver) => {
                let packet = SpikePacket { time, bus: driver.bus, address: driver.address };
                Ok(conducted_nS(&mut driver.array, packet) / driver.static_nS)
            }
            Block::Spikey { half, row } => {
                half.pulse(time, *row).map(|(_, height)| height).ok_or_else(no_driver)
            }
        }
    }

    /// Returns the state I of [`Stp`] at `time`, which must not be before the latest spike.
    pub fn state(&self, time: BioTime) -> Result<f64> {
        let time = self.timeline.at_time(time)?;
        match &self.block {
            Block::Hicann(driver) => Ok(driver.array.stp_partition(time, DRIVER, driver.address)),
            Block::Spikey { half, row } => half.stp_partition(time, *row).ok_or_else(no_driver),
        }
    }
}
