//! A running Spikey: two blocks of 192 neurons, their feedback lines, and the link to the host.
//!
//! What falls on one instant happens in this order: the neurons' step ends; their spikes reach the
//! sensors; they and the host's events reach the drivers; the controller acts.

mod analog;
mod build;
mod calibration_target;
mod chip_variation;
mod config;
mod controller_schedule;
mod driver;
mod driver_calibration;
mod load;
mod sources;
mod spec;
mod textbook_synapses;

pub use analog::{EXCITATORY_CELL, INHIBITORY_CELL, LEAK_CELL, RESET_CELL, THRESHOLD_CELL};
pub use chip_variation::{CELLS, Calibration, Cell, Currents, Leak, Refractory};
pub use config::{LearningPlan, LineInput, LinePlan, SomaPlan, SpikeyConfig};
pub use spec::SpikeySpec;

use crate::TraceNoise;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use vwafer_base::{Circuit, Clock, Column, Half, Line, Receptor, Soma, SpeedUp, Time};
use vwafer_bus::log;
use vwafer_bus::spikey::{BINS_PER_CYCLE, Event, Host, InputLoss, Readout};
use vwafer_neuron::{NeuronId, NeuronState, Neurons};
use vwafer_synapse::LineArray;

/// The host's time zero, as the chip counts it.
const HOST_ZERO_BIN: u64 = 1 << 21;

/// The books of the host's events and of the pulses on feedback lines.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct InputCounts {
    pub sent: u64,
    pub delivered: u64,
    pub unheard: u64,
    pub late: u64,
    pub lost_in_fifos: u64,
    /// Sent in a later cycle than they were meant for.
    pub moved: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Spikey {
    now: Time,
    speed_up: SpeedUp,
    pub bins: Clock,
    step_clock: Clock,
    /// Steps that the neurons have taken.
    step: u64,
    /// From an event at a driver to the start of its ramp.
    pub delay: Time,
    neurons: Neurons,
    /// By neuron: its place, and whether its spikes go to the host.
    somas: Vec<(Soma, bool)>,
    /// The rows that hear each place, and each address of the host.
    feedback: Vec<Vec<Line>>,
    listeners: Vec<Vec<Line>>,
    pub blocks: [LineArray; 2],
    /// Whether the neurons hold any conductance.
    conducts: bool,
    #[serde(rename = "passes")]
    schedule: Option<controller_schedule::ControllerSchedule>,
    load: Option<load::Load>,
    #[serde(default)]
    row_load: Option<load::RowLoad>,
    /// None if the link has no limits.
    host: Option<Host>,
    pub readout: Readout,
    events: BinaryHeap<Reverse<(Time, Line)>>,
    /// The step at which a ramp starts, and its height.
    onsets: VecDeque<(u64, Line, f64)>,
    forced: BinaryHeap<Reverse<(Time, NeuronId)>>,
    pub counts: InputCounts,
    /// Not taken yet.
    pub spikes: Vec<(Time, NeuronId)>,
    /// The host's events that have not been taken yet.
    pub arrivals: Vec<(Time, Line)>,
    /// What a recording of a membrane adds to it.
    #[serde(default)]
    pub trace_noise: Option<TraceNoise>,
    /// By neuron: what its spikes take to its feedback lines. Empty if they take no time.
    #[serde(default)]
    feedback_delays: Vec<Time>,
    /// If these are there, all input goes through them, and no row starts its ramp.
    #[serde(default)]
    textbook: Option<textbook_synapses::TextbookSynapses>,
}

impl Spikey {
    pub fn now(&self) -> Time {
        self.now
    }

    /// An event of the stimulus. They must come in order, and at least one bin ahead.
    pub fn send(&mut self, time: Time, address: Line) {
        let Some(host) = &mut self.host else { return self.inject(time, address) };
        let bin = HOST_ZERO_BIN + self.bins.last_edge_by(time);
        let (place, cause) = match host.send(Event { bin, address: address.index() as u16 }) {
            Ok(sent) => {
                let released = self.bins.edge(sent.bin - HOST_ZERO_BIN);
                if sent.bin != bin {
                    self.counts.moved += 1;
                    log::late_on_link(time, released, "host", address.index());
                }
                return self.inject(released, address);
            }
            Err(InputLoss::Late) => {
                self.counts.late += 1;
                ("host", "the stimulus is denser than the link can carry")
            }
            Err(InputLoss::FifoFull) => {
                self.counts.lost_in_fifos += 1;
                ("input FIFO", "it was full")
            }
        };
        log::dropped_on_link(time, place, cause, Some(address.index()));
        self.counts.sent += 1;
    }

    /// An event that takes no link.
    pub fn inject(&mut self, time: Time, address: Line) {
        self.counts.sent += 1;
        self.events.push(Reverse((time, address)));
    }

    pub fn in_flight(&self) -> u64 {
        self.events.len() as u64
    }

    /// Does everything up to and including `until`.
    pub fn advance(&mut self, until: Time) {
        self.readout.bins_for_logs = Some(self.bins);
        let mut fired = Vec::new();
        loop {
            let event = self.events.peek().map_or(Time::NEVER, |event| event.0.0);
            let forced = self.forced.peek().map_or(Time::NEVER, |spike| spike.0.0);
            let pass = self.schedule.as_ref().map_or(Time::NEVER, |schedule| schedule.due);
            self.now = self.step_neurons(event.min(forced).min(pass).min(until), &mut fired);
            while let Some(&Reverse((_, neuron))) =
                self.forced.peek().filter(|spike| spike.0.0 <= self.now)
            {
                self.forced.pop();
                if !fired.contains(&neuron) {
                    self.neurons.solver_mut().fire(neuron);
                    fired.push(neuron);
                }
            }
            let has_spikes = !fired.is_empty() || event <= self.now;
            self.send_spikes(&fired);
            fired.clear();
            self.deliver_events();
            let rows =
                self.schedule.as_mut().and_then(|schedule| schedule.take(self.now, has_spikes));
            for row in rows.into_iter().flatten() {
                for (half, block) in self.blocks.iter_mut().enumerate() {
                    block.process(self.now, Line::at(half, row));
                }
            }
            if self.now == until {
                return self.readout.advance(self.bins.last_edge_by(until) / BINS_PER_CYCLE);
            }
        }
    }

    /// Takes the steps that end by `limit`. Returns `limit`, or the earlier time of a spike.
    fn step_neurons(&mut self, limit: Time, fired: &mut Vec<NeuronId>) -> Time {
        let (last, solver) = (self.step_clock.last_edge_by(limit), self.neurons.solver_mut());
        while self.step < last {
            while let Some(&(_, line, height)) =
                self.onsets.front().filter(|onset| onset.0 <= self.step)
            {
                self.blocks[line.block()].start_ramp(line.row(), height);
                self.onsets.pop_front();
            }
            if self.conducts {
                solver.clear_conductances();
            }
            self.conducts = !self.blocks.iter().all(LineArray::is_silent);
            for (half, block) in
                Half::BOTH.into_iter().zip(&mut self.blocks).filter(|(_, block)| !block.is_silent())
            {
                block.step(|receptor, nS, chunks| {
                    solver.conduct(receptor, Circuit::at(half, Column::wrapping(0)), nS, chunks)
                });
            }
            let end = if self.conducts {
                self.step + 1
            } else if let Some(synapses) = &mut self.textbook {
                synapses.apply(self.step, solver).min(last)
            } else {
                self.onsets.front().map_or(last, |onset| onset.0.min(last))
            };
            self.step += solver.advance(end - self.step, fired);
            if !fired.is_empty() {
                return self.step_clock.edge(self.step);
            }
        }
        limit
    }

    pub fn strain(&self) -> vwafer_neuron::Strain {
        self.neurons.solver().strain()
    }

    fn send_spikes(&mut self, fired: &[NeuronId]) {
        for &neuron in fired {
            let (soma, sends) = self.somas[neuron.index()];
            self.spikes.push((self.now, neuron));
            self.blocks[soma.block()].post_spike(self.now, soma.column());
            if sends {
                self.readout.spike(Event {
                    bin: self.bins.last_edge_by(self.now),
                    address: soma.address() as u16,
                });
            }
        }
        for &neuron in fired {
            let place = self.somas[neuron.index()].0.index();
            let lag = self.feedback_delays.get(neuron.index()).copied().unwrap_or(Time::ZERO);
            for index in 0..self.feedback[place].len() {
                self.counts.sent += 1;
                self.counts.delivered += 1;
                self.pulse(self.feedback[place][index], lag);
            }
        }
    }

    fn deliver_events(&mut self) {
        while let Some(&Reverse((time, address))) =
            self.events.peek().filter(|event| event.0.0 <= self.now)
        {
            self.events.pop();
            self.arrivals.push((time, address));
            let listeners = self.listeners[address.index()].len();
            self.counts.delivered += 1;
            self.counts.unheard += u64::from(listeners == 0);
            for index in 0..listeners {
                self.pulse(self.listeners[address.index()][index], Time::ZERO);
            }
        }
    }

    /// The row's ramp starts `lag` after the driver's own delay.
    fn pulse(&mut self, line: Line, lag: Time) {
        let block = &mut self.blocks[line.block()];
        let Some((receptor, mut height)) = block.pulse(self.now, line.row()) else { return };
        if let Some(load) = self.load.as_mut().filter(|_| receptor == Receptor::Excitatory) {
            height *= load.event(self.speed_up.biological(self.now).as_ms());
        }
        if let Some(load) = self.row_load {
            height *= load.efficacy(block.levels_of_row(line.row()));
        }
        if let Some(synapses) = &mut self.textbook {
            for (column, nS) in block.peaks_of_row(line.row()) {
                let delay = synapses.delay(line, column).unwrap_or(self.delay);
                let step = self.step_clock.first_edge_from(self.now + delay + lag);
                synapses.add(step, line, column, receptor, nS * height as f32);
            }
            return;
        }
        let step = self.step_clock.first_edge_from(self.now + self.delay + lag);
        let place = self.onsets.partition_point(|onset| onset.0 <= step);
        self.onsets.insert(place, (step, line, height));
    }

    /// The time from an event at a row's driver to the start of its effect on the neuron in a column.
    pub fn delay_of(&self, line: Line, column: usize) -> Time {
        self.textbook.as_ref().and_then(|own| own.delay(line, column)).unwrap_or(self.delay)
    }

    /// Makes a neuron fire at `time`, which must not be in the past, even if it is refractory.
    pub fn force_spike(&mut self, time: Time, neuron: NeuronId) {
        self.forced.push(Reverse((time, neuron)));
    }

    /// A current from outside the chip, from the running step on.
    pub fn set_probe_current(&mut self, neuron: NeuronId, current_pA: f64) {
        self.neurons.solver_mut().set_stimulus(neuron, current_pA);
    }

    /// As it was at the end of the latest step, with the mean conductances of that step.
    /// Goes on with the neuron parameters of a chip that has not run, unless that has other neurons.
    pub fn take_parameters_of(&mut self, fresh: &Self) -> Option<()> {
        self.neurons = self.neurons.with_parameters_of(&fresh.neurons)?;
        Some(())
    }

    /// The solver, through which a neuron's state can be set from outside.
    pub fn solver_mut(&mut self) -> &mut dyn vwafer_neuron::Solver {
        self.neurons.solver_mut()
    }

    pub fn neuron(&self, neuron: NeuronId) -> NeuronState {
        self.neurons.solver().state(neuron)
    }

    /// The time between two visits of a synapse, if that is limited.
    pub fn visit_period(&self) -> Option<Time> {
        self.schedule.as_ref()?.period
    }
}
