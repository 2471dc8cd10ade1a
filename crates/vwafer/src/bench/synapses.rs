//! The synapse array with its sensors and its controller.

use super::set_up::{CELLS, INPUT, Origin, SetUp, require_hicann, with_silent_input};
use super::timeline::Timeline;
use super::{bad_argument, coordinate};
use crate::config::{CHARGE, Chip, Hardware, Neurons, Plasticity, Synapses};
use crate::error::{Error, Result};
use crate::{Capacitors, Note};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use vwafer_base::{Address, ArrayRow, BioTime, Bus, Column, Half, SpikePacket, Time};
use vwafer_input::Bounds;
use vwafer_synapse::{RegisterError, SynapseArray};

/// The strength of the rows has no effect on sensors or weights, so any that the chip can set serves.
const MAX_NS: f64 = 10.0;

/// Of two spikes at one instant the postsynaptic one is first, as on the chip.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spike {
    Post(Column),
    Pre(Bus, Address),
}

/// The top synapse array of a HICANN, with its correlation sensors and its update controller.
///
/// ```text
/// pre_spike(row) --> driver --> 224 x 256 synapses <--> controller <-- registers
///                                       ^
///                               post_spike(column)
/// ```
///
/// Each row has a sender of its own, and all weights start at 0. There are no neurons, so the only
/// postsynaptic spikes are those that you give. The controller sweeps `plasticity.rows`, or all
/// rows, from time zero. With `rows(vec![])` it stays idle and takes commands through its registers.
///
/// ```
/// use vwafer::BioTime;
/// use vwafer::bench::SynapseBench;
/// use vwafer::config::{Hardware, Plasticity};
///
/// let mut array = SynapseBench::new(&Hardware::default(), &Plasticity::default())?;
/// array.pre_spike(3, BioTime::ms(10.0))?;
/// array.post_spike(5, BioTime::ms(30.0))?;
/// array.run_until(BioTime::ms(50.0))?;
/// assert!((array.capacitors(3, 5)?.causal - f64::exp(-1.0)).abs() < 1e-5);
/// # Ok::<(), vwafer::Error>(())
/// ```
#[derive(Clone)]
pub struct SynapseBench {
    array: SynapseArray,
    /// The sender of each row that the chip has.
    senders: Vec<(Bus, Address)>,
    waiting: BinaryHeap<Reverse<(Time, Spike)>>,
    timeline: Timeline,
    notes: Vec<Note>,
}

impl std::fmt::Debug for SynapseBench {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("SynapseBench").field("now", &self.now()).finish_non_exhaustive()
    }
}

impl SynapseBench {
    /// Builds the array of a HICANN with these imperfections and this learning rule.
    ///
    /// Fails if an argument is invalid, if `hardware` is no HICANN, or if `plasticity.rows` names a
    /// row of the bottom array.
    pub fn new(hardware: &Hardware, plasticity: &Plasticity) -> Result<Self> {
        require_hicann(hardware)?;
        let exists = |row: &ArrayRow| hardware.revision.has(row.on_chip(Half::Top));
        let rows = ArrayRow::all().filter(exists).count();
        let synapses =
            Synapses::default().from(INPUT).to(CELLS).rows(0..rows).weights(0).max_nS(MAX_NS);
        let chip = Chip::default()
            .neurons([Neurons::default().name(CELLS).circuits(0..Column::COUNT).output(false)])
            .synapses([synapses])
            .plasticity(plasticity.clone());
        let origin = Origin { path: "chip.plasticity", argument: "plasticity" };
        let set_up = SetUp::new(hardware, with_silent_input(rows).chip(chip), &origin)?;

        let [top, bottom] = &set_up.hicann()?.arrays;
        if bottom.visit_period().is_some() {
            let cause =
                format!("the bench holds the top array; allowed are rows 0 to {}", rows - 1);
            return Err(bad_argument("plasticity.rows", cause));
        }
        let senders = (0..rows).map(|row| set_up.simulation.address_of(INPUT, row));
        Ok(Self {
            array: top.clone(),
            senders: senders.collect::<Result<_>>()?,
            waiting: BinaryHeap::new(),
            timeline: set_up.timeline,
            notes: set_up.notes,
        })
    }

    /// Returns what looks wrong in the arguments, such as weights that the rule never changes.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn row(&self, row: usize) -> Result<ArrayRow> {
        let last = self.senders.len() - 1;
        if row > last {
            return Err(bad_argument(
                "row",
                format!("there is no row {row}; allowed are 0 to {last}"),
            ));
        }
        Ok(ArrayRow::wrapping(row))
    }

    /// Adds a presynaptic spike, which reaches all synapses of `row` at `time`. Fails if there is
    /// no such row, or if `time` is in the past.
    pub fn pre_spike(&mut self, row: usize, time: BioTime) -> Result<()> {
        let (bus, address) = self.senders[self.row(row)?.index()];
        self.waiting.push(Reverse((self.timeline.at_time(time)?, Spike::Pre(bus, address))));
        Ok(())
    }

    /// Adds a postsynaptic spike, which reaches all synapses of `column` at `time`. Fails if
    /// `column` is above 255, or if `time` is in the past.
    pub fn post_spike(&mut self, column: usize, time: BioTime) -> Result<()> {
        let spike = Spike::Post(coordinate("column", column)?);
        self.waiting.push(Reverse((self.timeline.at_time(time)?, spike)));
        Ok(())
    }

    /// Runs up to and including `time`, and fails if that is in the past. Within one instant,
    /// postsynaptic spikes come first, then presynaptic ones, and then the controller acts.
    pub fn run_until(&mut self, time: BioTime) -> Result<()> {
        self.advance(self.timeline.at_time(time)?);
        Ok(())
    }

    /// Runs on by cycles of the PLL. In the built-in spec, a cycle of the controller is four of
    /// them. Fails if the run would pass the end of the time line.
    pub fn step_cycles(&mut self, cycles: u64) -> Result<()> {
        self.advance(self.timeline.after_cycles(cycles)?);
        Ok(())
    }

    fn advance(&mut self, until: Time) {
        while let Some(&Reverse((time, spike))) = self.waiting.peek()
            && time <= until
        {
            self.waiting.pop();
            if time > Time::ZERO {
                self.array.advance(time - Time::from_ticks(1));
            }
            match spike {
                Spike::Post(column) => self.array.post_spike(time, column),
                Spike::Pre(bus, address) => {
                    self.array.pulse(SpikePacket { time, bus, address });
                }
            }
        }
        self.array.advance(until);
        self.timeline.now = until;
    }

    /// Returns the time up to which everything has happened.
    pub fn now(&self) -> BioTime {
        self.timeline.biological(self.timeline.now)
    }

    /// Returns the time between two visits of the controller to a synapse, or `None` if the
    /// controller does not sweep.
    pub fn visit_period(&self) -> Option<BioTime> {
        self.array.visit_period().map(|period| self.timeline.biological(period))
    }

    /// Returns the level of a synapse, which is 0 to 15 at four bits. Fails if there is no such row
    /// or column.
    pub fn weight(&self, row: usize, column: usize) -> Result<f64> {
        Ok(self.array.weight(self.row(row)?, coordinate("column", column)?))
    }

    /// Sets the level of a synapse at once. Fails if there is no such synapse, if the level is out
    /// of range, or if it has a fraction while `weight_rounding` is on.
    pub fn set_weight(&mut self, row: usize, column: usize, level: f64) -> Result<()> {
        let (row, column) = (self.row(row)?, coordinate("column", column)?);
        let resolution = self.array.resolution(row);
        let levels = if resolution.rounded { Bounds::whole } else { Bounds::between };
        levels(0.0, resolution.top()).check(level).map_err(|cause| bad_argument("level", cause))?;
        self.array.set_weight(row, column, level);
        Ok(())
    }

    /// Returns the charges of a synapse's capacitors, without the noise that the controller sees.
    /// Fails if there is no such synapse, or if the correlation sensors are off.
    pub fn capacitors(&self, row: usize, column: usize) -> Result<Capacitors> {
        let (row, column): (_, Column) = (self.row(row)?, coordinate("column", column)?);
        let charges = self.array.charges(self.timeline.now, row);
        let [causal, acausal] =
            charges.ok_or_else(|| Error::new(RegisterError::SensorsOff))?[column.index()];
        Ok(Capacitors { causal: causal.into(), acausal: acausal.into() })
    }

    /// Charges a synapse's capacitors at once. With `saturation` they take no more than their
    /// maximum. Fails if there is no such synapse, or if a charge is out of range.
    pub fn set_capacitors(
        &mut self,
        row: usize,
        column: usize,
        capacitors: Capacitors,
    ) -> Result<()> {
        let (row, column) = (self.row(row)?, coordinate("column", column)?);
        let Capacitors { causal, acausal } = capacitors;
        for (argument, charge) in [("capacitors.causal", causal), ("capacitors.acausal", acausal)] {
            CHARGE.check(charge).map_err(|cause| bad_argument(argument, cause))?;
        }
        self.array.set_charges(
            self.timeline.now,
            row,
            &[(column, [causal as f32, acausal as f32])],
        );
        Ok(())
    }

    /// Reads a register of the controller. [`registers::controller`](crate::registers::controller)
    /// names the offsets. Fails if no register has this offset.
    pub fn read_register(&mut self, offset: u16) -> Result<u32> {
        let word = self.array.read_register(self.timeline.now, offset);
        word.map_err(|cause| bad_argument("offset", cause))
    }

    /// Writes a register of the controller. A command takes effect when its cycles have been
    /// stepped through. Fails if `offset` cannot be written, or if the controller refuses the
    /// command.
    pub fn write_register(&mut self, offset: u16, word: u32) -> Result<()> {
        self.array.write_register(self.timeline.now, offset, word).map_err(|cause| {
            let is_command = offset == crate::registers::controller::CREG;
            bad_argument(if is_command { "word" } else { "offset" }, cause)
        })
    }
}
