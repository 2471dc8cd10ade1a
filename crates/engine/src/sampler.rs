//! Samplers, each of which is one node's share of a probe.

use crate::{Node, Place};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use vwafer_base::{Address, Bus, ChipId, SpeedUp, SpikePacket, Time};
use vwafer_neuron::NeuronId;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum NeuronValue {
    Voltage,
    Conductance(usize),
    Adaptation,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum SynapseValue {
    Weight,
    Charge(usize),
    Partition,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Subject {
    /// Each with its number in its group.
    Spikes(BTreeMap<NeuronId, usize>),
    Events(BTreeMap<(Bus, Address), usize>),
    Link(BTreeMap<(Bus, Address), usize>),
    Neurons(NeuronValue, Vec<NeuronId>),
    Synapses(SynapseValue, Vec<Place>),
    /// In the processor's memory.
    Words(Vec<u32>),
    Messages(Option<ChipId>),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Schedule {
    /// The next sample; for spikes and events, where they begin to count.
    pub next: Time,
    pub stop: Time,
    pub every: Option<Time>,
}

/// The tables that samplers fill, by their numbers. A row begins with the time in ms.
pub trait Tables {
    /// How many rows each table has.
    fn lengths(&self) -> Vec<usize>;
    /// A row of a table, which is first made long enough to have it.
    fn row_mut(&mut self, table: usize, row: usize) -> &mut [f64];
    /// Adds a row, from as many of the values as the table has columns.
    fn push(&mut self, table: usize, values: &[f64]);
}

/// One node's share of a probe.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sampler {
    trace: usize,
    pub subject: Subject,
    pub schedule: Schedule,
    /// Those of the trace that its samples fill.
    pub columns: Vec<usize>,
    /// Not collected yet: the time and the values of each sample.
    samples: Vec<f64>,
    /// Not collected yet: the rows that come at times of their own, each with when it became known.
    logged: Vec<(Time, [f64; 3])>,
}

impl Sampler {
    pub fn new(trace: usize, subject: Subject, schedule: Schedule, columns: Vec<usize>) -> Self {
        Self { trace, subject, schedule, columns, samples: Vec::new(), logged: Vec::new() }
    }

    pub(crate) fn next_sample(&self) -> Time {
        let Schedule { next, stop, every } = self.schedule;
        if every.is_some() && next <= stop { next } else { Time::NEVER }
    }

    /// The values that it will sample up to that time.
    pub fn samples_until(&self, time: Time) -> f64 {
        let Schedule { next, stop, every } = self.schedule;
        match (every, stop.min(time)) {
            (Some(every), end) if end >= next => {
                (1 + (end - next).ticks() / every.ticks().max(1)) as f64
                    * (1 + self.columns.len()) as f64
            }
            _ => 0.0,
        }
    }

    /// Takes what the chip has logged and the host has `recorded`, and a sample if one is due.
    pub(crate) fn observe(
        &mut self,
        chip: Node,
        arrivals: &[SpikePacket],
        recorded: &[(Time, SpikePacket)],
        speed_up: SpeedUp,
    ) {
        let Schedule { next, stop, every } = self.schedule;
        let ms = |time| speed_up.biological(time).as_ms();
        let mut log = |known: Time, time: Time, number: Option<&usize>| {
            if let Some(&number) = number.filter(|_| (next..=stop).contains(&time)) {
                self.logged.push((known, [ms(time), number as f64, 0.0]));
            }
        };
        match &self.subject {
            Subject::Spikes(numbers) => chip
                .spikes()
                .iter()
                .for_each(|(time, neuron)| log(*time, *time, numbers.get(neuron))),
            Subject::Events(numbers) => {
                arrivals.iter().for_each(|packet| {
                    log(packet.time, packet.time, numbers.get(&(packet.bus, packet.address)))
                });
            }
            Subject::Link(numbers) => {
                recorded.iter().for_each(|(known, packet)| {
                    log(*known, packet.time, numbers.get(&(packet.bus, packet.address)))
                });
            }
            Subject::Messages(id) => {
                let words =
                    chip.processor().into_iter().flat_map(|processor| &processor.mailbox.outbox);
                let id = id.map_or(0.0, |id| id.index() as f64);
                self.logged.extend(
                    words.map(|&(time, word)| (time, [ms(time), f64::from(word as i32), id])),
                );
            }
            _ => {}
        }
        if let Some(every) = every.filter(|_| self.next_sample() == chip.now()) {
            self.samples.push(ms(next));
            self.sample(chip);
            self.schedule.next = next + every;
        }
    }

    fn sample(&mut self, chip: Node) {
        match &self.subject {
            Subject::Neurons(value, neurons) => {
                self.samples.extend(neurons.iter().map(|&neuron| value.of(chip, neuron)))
            }
            Subject::Synapses(value, places) => self.samples.extend(value.of(chip, places)),
            Subject::Words(addresses) => {
                let word = |&address| chip.processor()?.core.memory.word(address);
                self.samples
                    .extend(addresses.iter().filter_map(word).map(|word| f64::from(word as i32)));
            }
            _ => {}
        }
    }
}

/// Joins the shares of nodes that have all reached one time.
pub(crate) fn collect<'a>(
    samplers: impl Iterator<Item = &'a mut Sampler>,
    tables: &mut dyn Tables,
) {
    let firsts = tables.lengths();
    let mut logged = Vec::new();
    for sampler in samplers {
        let samples = sampler.samples.chunks(1 + sampler.columns.len());
        for (row, sample) in (firsts[sampler.trace]..).zip(samples) {
            let row = tables.row_mut(sampler.trace, row);
            for (&column, &value) in [0].iter().chain(&sampler.columns).zip(sample) {
                row[column] = value;
            }
        }
        sampler.samples.clear();
        logged.extend(sampler.logged.drain(..).map(|(known, row)| (known, sampler.trace, row)));
    }
    logged.sort_by_key(|&(known, ..)| known);
    for (_, table, row) in logged {
        tables.push(table, &row);
    }
}

impl NeuronValue {
    fn of(self, chip: Node, neuron: NeuronId) -> f64 {
        let state = chip.neuron(neuron);
        match self {
            Self::Voltage => state.v_mV + chip.readout_error_mV(neuron),
            Self::Conductance(receptor) => state.g_nS[receptor],
            Self::Adaptation => state.w_pA,
        }
    }
}

impl SynapseValue {
    fn of(self, chip: Node, places: &[Place]) -> Vec<f64> {
        let mut values = Vec::with_capacity(places.len());
        // Capacitors are read a row at a time.
        for in_row in places.chunk_by(|a, b| a.0 == b.0) {
            let charges =
                matches!(self, Self::Charge(_)).then(|| chip.charges(in_row[0].0)).flatten();
            values.extend(in_row.iter().map(|&place| {
                match self {
                    Self::Weight => chip.weight(place),
                    Self::Charge(side) => charges
                        .as_ref()
                        .map_or(f64::NAN, |charges| charges[place.1.index()][side].into()),
                    Self::Partition => chip.stp_partition(place),
                }
            }));
        }
        values
    }
}
