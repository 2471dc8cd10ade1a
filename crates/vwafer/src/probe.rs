//! Probes at work.

use crate::machine::View;
use crate::recording::Trace;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use vwafer_base::{Address, Bus, ChipId, Column, Row, SpeedUp, SpikePacket, Time};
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
    Synapses(SynapseValue, Vec<(Row, Column)>),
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

/// One chip's share of a probe.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sampler {
    trace: usize,
    pub subject: Subject,
    pub schedule: Schedule,
    /// Those of the trace that its samples fill.
    pub columns: Vec<usize>,
    /// Not collected yet: the time and the values of each sample.
    samples: Vec<f64>,
    /// Likewise the rows that come at times of their own, each with when it became known.
    logged: Vec<(Time, [f64; 3])>,
}

impl Sampler {
    pub fn new(trace: usize, subject: Subject, schedule: Schedule, columns: Vec<usize>) -> Self {
        Self { trace, subject, schedule, columns, samples: Vec::new(), logged: Vec::new() }
    }

    pub fn next_sample(&self) -> Time {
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
    pub fn observe(
        &mut self,
        chip: View,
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
                let words = chip
                    .hicann()
                    .and_then(|chip| chip.processor.as_ref())
                    .into_iter()
                    .flat_map(|processor| &processor.mailbox.outbox);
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

    fn sample(&mut self, chip: View) {
        match &self.subject {
            Subject::Neurons(value, neurons) => {
                self.samples.extend(neurons.iter().map(|&neuron| value.of(chip, neuron)))
            }
            Subject::Synapses(value, places) => self.samples.extend(value.of(chip, places)),
            Subject::Words(addresses) => {
                let word = |&address| chip.hicann()?.processor.as_ref()?.core.memory.word(address);
                self.samples
                    .extend(addresses.iter().filter_map(word).map(|word| f64::from(word as i32)));
            }
            _ => {}
        }
    }
}

/// Joins the shares of chips that have all reached one time.
pub fn collect<'a>(samplers: impl Iterator<Item = &'a mut Sampler>, traces: &mut [Trace]) {
    let (firsts, mut logged): (Vec<usize>, _) =
        (traces.iter().map(|trace| trace.rows().len()).collect(), Vec::new());
    for sampler in samplers {
        for (row, sample) in
            (firsts[sampler.trace]..).zip(sampler.samples.chunks(1 + sampler.columns.len()))
        {
            let row = traces[sampler.trace].row_mut(row);
            [0].iter()
                .chain(&sampler.columns)
                .zip(sample)
                .for_each(|(&column, &value)| row[column] = value);
        }
        sampler.samples.clear();
        logged.extend(sampler.logged.drain(..).map(|(known, row)| (known, sampler.trace, row)));
    }
    logged.sort_by_key(|&(known, ..)| known);
    logged.into_iter().for_each(|(_, trace, row)| traces[trace].push(&row));
}

impl NeuronValue {
    fn of(self, chip: View, neuron: NeuronId) -> f64 {
        let state = chip.neuron(neuron);
        match self {
            Self::Voltage => state.v_mV,
            Self::Conductance(receptor) => state.g_nS[receptor],
            Self::Adaptation => state.w_pA,
        }
    }
}

impl SynapseValue {
    fn of(self, chip: View, places: &[(Row, Column)]) -> Vec<f64> {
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
