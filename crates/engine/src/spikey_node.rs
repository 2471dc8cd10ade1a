//! A Spikey with its stimuli and probes.

use crate::{Node, Sampler, Sender, Stimuli, Target};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use vwafer_base::{Address, Line, SpeedUp, Time};
use vwafer_bus::spikey::BINS_PER_CYCLE;
use vwafer_chip::spikey::Spikey;
use vwafer_neuron::NeuronId;

/// Bounds what waits in the chip's queue: 10 ms on the later chips.
const STRIDE_BINS: u64 = 3200;

#[derive(Clone, Serialize, Deserialize)]
pub struct SpikeyNode {
    pub chip: Spikey,
    pub stimuli: Stimuli,
    /// A train goes by its first line. These are its others.
    pub further_lines: BTreeMap<Line, Vec<Line>>,
    /// For the left and the right half.
    pub samplers: [Vec<Sampler>; 2],
    /// Not collected yet.
    pub spikes: Vec<(Time, NeuronId)>,
}

impl SpikeyNode {
    pub fn new(chip: Spikey, further_lines: BTreeMap<Line, Vec<Line>>) -> Self {
        Self {
            chip,
            stimuli: Stimuli::default(),
            further_lines,
            samplers: Default::default(),
            spikes: Vec::new(),
        }
    }

    /// Whether a line hears a sender that has this address, be it a train or a neuron.
    pub fn hears(&self, line: Line, address: Address) -> bool {
        let first_of_train = |line: Line| {
            let mut trains = self.further_lines.iter();
            trains.find(|(_, further)| further.contains(&line)).map_or(line, |(&first, _)| first)
        };
        let sender = match self.chip.source_of(line) {
            Some(Ok(soma)) => Sender::from_column(soma.address()),
            Some(Err(addressed)) => Sender::to_line(first_of_train(addressed)),
            None => return false,
        };
        sender.address == address
    }

    /// `enter` is how the event gets to the chip.
    pub fn enter(&mut self, time: Time, first: Line, enter: fn(&mut Spikey, Time, Line)) {
        for &line in [first].iter().chain(self.further_lines.get(&first).into_iter().flatten()) {
            enter(&mut self.chip, time, line);
        }
    }

    pub fn advance(&mut self, until: Time, speed_up: SpeedUp) {
        loop {
            let (bins, samplers) = (self.chip.bins, self.samplers.iter().flatten());
            let pause = samplers
                .map(Sampler::next_sample)
                .fold(until.min(self.chip.now() + bins.edge(STRIDE_BINS)), Time::min);
            // The host rounds times down to a bin.
            while let Some((time, target)) = self.stimuli.next_by(pause + bins.period()) {
                match target {
                    Some(Target::Line(line)) => self.enter(time, line, Spikey::send),
                    Some(Target::Neuron(neuron)) => self.chip.force_spike(time, neuron),
                    _ => {}
                }
            }
            self.chip.advance(pause);
            self.record(speed_up);
            if pause == until {
                return;
            }
        }
    }

    fn record(&mut self, speed_up: SpeedUp) {
        let (bins, chip) = (self.chip.bins, &mut self.chip);
        let arrivals: Vec<_> = chip
            .arrivals
            .drain(..)
            .map(|(time, line)| Sender::to_line(line).packet(time))
            .collect();
        let recorded = chip.readout.recorded.drain(..).map(|(cycle, event)| {
            (
                bins.edge(cycle * BINS_PER_CYCLE),
                Sender::from_column(event.address.into()).packet(bins.edge(event.bin)),
            )
        });
        let recorded: Vec<_> = recorded.collect();
        let mut samplers = std::mem::take(&mut self.samplers);
        for (half, samplers) in samplers.iter_mut().enumerate() {
            for sampler in samplers {
                sampler.observe(Node::of_spikey(self, half), &arrivals, &recorded, speed_up);
            }
        }
        self.samplers = samplers;
        self.spikes.append(&mut self.chip.spikes);
    }
}
