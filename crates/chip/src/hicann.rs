//! The running chip.
//!
//! What falls on one instant happens in this order: the neurons' step ends; their spikes reach the
//! correlation sensors; the bus clocks and its events reach the drivers; the spikes enter the
//! encoders; the controllers act; the processor acts.

mod loan;
mod single_jumps;

use crate::config::{CurrentPlan, NeuronPlan};
use crate::parameter_fitter::{Adjustment, ParameterFitter, Refusal};
use crate::{HicannConfig, HicannSpec, Limits, Processor, TraceNoise};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use vwafer_base::{Address, Circuit, Clock, Column, Half, SpikePacket, Time};
use vwafer_bus::EventBus;
use vwafer_neuron::{Intake, NeuronId, NeuronState, Neurons};
use vwafer_synapse::SynapseArray;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hicann {
    now: Time,
    step_clock: Clock,
    /// Steps that the neurons have taken.
    step: u64,
    /// The step from which the conductance jumps that wait in the arrays apply.
    input_step: Option<u64>,
    neurons: Neurons,
    /// If there is one, all jumps go through it, and none waits in the arrays.
    #[serde(default)]
    intake: Option<Intake>,
    wiring: Vec<Wiring>,
    /// Those of all neurons, one after the other.
    circuits: Vec<Circuit>,
    pub arrays: [SynapseArray; 2],
    pub bus: EventBus,
    pub processor: Option<Box<Processor>>,
    /// By circuit: the spikes of its neuron since the processor last set it.
    pub(crate) rate_counters: Vec<u32>,
    /// True while the processor is lent out to run. Without a processor no one reads the counters.
    #[serde(skip)]
    pub(crate) is_processor_running: bool,
    currents: Vec<CurrentPlan>,
    next_current_change: Time,
    forced: BinaryHeap<Reverse<(Time, NeuronId)>>,
    #[serde(skip)]
    fired: Vec<NeuronId>,
    /// The circuits of spikes that the sensors are yet to get. The neurons go on meanwhile, so that
    /// the capacitors have time to come from memory.
    #[serde(skip)]
    unsensed: Vec<(Time, Circuit)>,
    /// Delivered events that no synapse answered to, of buses that stay on this chip. Locking events do not count.
    pub unheard: u64,
    /// Spikes that have not been taken yet.
    pub spikes: Vec<(Time, NeuronId)>,
    /// Events at the drivers that have not been taken yet, if they are wanted.
    pub arrivals: Option<Vec<SpikePacket>>,
    /// What a recording of a membrane adds to it.
    #[serde(default)]
    pub trace_noise: Option<TraceNoise>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Wiring {
    circuits: Range<u16>,
    address: Option<Address>,
    probe_current_pA: f64,
}

impl Wiring {
    fn among<'a>(&self, circuits: &'a [Circuit]) -> &'a [Circuit] {
        &circuits[self.circuits.start.into()..self.circuits.end.into()]
    }
}

impl Hicann {
    pub fn new(
        config: &HicannConfig,
        spec: &HicannSpec,
        limits: Limits,
    ) -> Result<(Self, Vec<Adjustment>), Refusal> {
        let mut fitter = ParameterFitter { config, spec, limits, adjustments: Vec::new() };
        let step = config.speed_up.biological(config.step.period());
        let drivers = fitter.drivers();
        let mut circuits = Vec::new();
        let wire = |plan: &NeuronPlan| {
            let first = circuits.len() as u16;
            circuits.extend(&plan.circuits);
            Wiring {
                circuits: first..circuits.len() as u16,
                address: plan.address,
                probe_current_pA: 0.0,
            }
        };
        let wiring = config.neurons.iter().map(wire).collect();
        let (neurons, intake) = match config.takes_single_jumps {
            true => single_jumps::neurons(config, fitter.neurons(), step),
            false => (Neurons::new(&fitter.neurons(), step, config.method), None),
        };
        let chip = Self {
            now: Time::ZERO,
            step_clock: config.step,
            step: 0,
            input_step: None,
            neurons,
            intake,
            wiring,
            circuits,
            arrays: Half::BOTH.map(|half| fitter.array(half, &drivers)),
            bus: fitter.bus(),
            processor: None,
            rate_counters: vec![0; Circuit::COUNT],
            is_processor_running: false,
            currents: fitter.currents()?,
            next_current_change: Time::ZERO,
            forced: BinaryHeap::new(),
            fired: Vec::new(),
            unsensed: Vec::new(),
            unheard: 0,
            spikes: Vec::new(),
            arrivals: None,
            trace_noise: fitter.trace_noise(),
        };
        Ok((chip, fitter.adjustments))
    }

    pub fn now(&self) -> Time {
        self.now
    }

    /// Brings all but the processor up to and including `until`.
    pub(crate) fn advance_network(&mut self, until: Time) {
        loop {
            let forced = self.forced.peek().map_or(Time::NEVER, |spike| spike.0.0);
            let controllers = self.next_controller_event();
            let next =
                self.bus.next_delivery().min(controllers).min(forced).min(self.next_current_change);
            self.now = self.step_neurons(next.min(until));
            if !self.unsensed.is_empty() {
                self.sense_spikes();
                // They may have given a controller something to do in the meantime.
                self.advance_controllers(self.now - Time::from_ticks(1));
            }
            if forced <= self.now {
                self.force_spikes();
            }
            let has_spikes = !self.fired.is_empty();
            if has_spikes {
                self.log_spikes();
            }
            while let Some(packet) = self.bus.advance(self.now) {
                self.sense_spikes();
                self.deliver(packet);
                self.expect_next_packet();
            }
            if has_spikes {
                self.send_spikes();
            }
            if self.next_current_change <= self.now {
                self.change_currents();
            }
            if self.now == until || self.next_controller_event() <= self.now {
                self.sense_spikes();
                self.advance_controllers(self.now);
            }
            if self.now == until {
                return;
            }
        }
    }

    /// Has the capacitors of the next packet from outside fetched while the neurons go on. Those of
    /// a chip that runs alone stay in the cache.
    #[inline]
    fn expect_next_packet(&self) {
        if self.bus.has_imports()
            && self.arrays.iter().any(SynapseArray::has_sensors)
            && let Some(packet) = self.bus.next_from_outside()
        {
            self.arrays.iter().for_each(|array| array.expect_pulse(packet));
        }
    }

    /// Changes nothing, but makes this packet faster if it is due within the next few.
    #[inline]
    pub fn announce(&self, packet: &SpikePacket) {
        if self.bus.has_imports() {
            self.arrays.iter().for_each(|array| array.announce_pulse(packet));
        }
    }

    #[inline]
    fn next_controller_event(&self) -> Time {
        self.arrays[0].next_event().min(self.arrays[1].next_event())
    }

    #[inline]
    fn advance_controllers(&mut self, until: Time) {
        self.arrays.iter_mut().for_each(|array| array.advance(until));
    }

    /// Takes the steps that end by `limit`. Returns `limit`, or the earlier time of a spike.
    fn step_neurons(&mut self, limit: Time) -> Time {
        if limit < self.step_clock.edge(self.step + 1) {
            return limit;
        }
        let last = self.step_clock.last_edge_by(limit);
        while self.step < last {
            if self.input_step == Some(self.step) {
                self.apply_input();
            }
            let end = self.input_step.map_or(last, |step| step.min(last));
            let (solver, steps) = (self.neurons.solver_mut(), end - self.step);
            self.step += match &mut self.intake {
                Some(intake) => solver.advance_fed(steps, &mut intake.calendar, &mut self.fired),
                None => solver.advance(steps, &mut self.fired),
            };
            if !self.fired.is_empty() {
                return self.step_clock.edge(self.step);
            }
        }
        limit
    }

    fn apply_input(&mut self) {
        self.input_step = None;
        let solver = self.neurons.solver_mut();
        for (half, array) in Half::BOTH.into_iter().zip(&mut self.arrays) {
            array.conductances.drain(|receptor, jumps, chunks| {
                solver.conduct(receptor, Circuit::at(half, Column::wrapping(0)), jumps, chunks);
            });
        }
    }

    /// A conductance jumps at the first step boundary that is not before its event.
    fn deliver(&mut self, packet: SpikePacket) {
        let is_relayed = self.bus.is_relayed(packet.bus);
        let step = self.step + u64::from(packet.time > self.step_clock.edge(self.step));
        if self.input_step.is_some_and(|waiting| waiting < step) {
            self.apply_input();
        }
        if self.arrays[0].pulse(packet) | self.arrays[1].pulse(packet) {
            match self.intake {
                Some(_) => self.enter_jumps(packet.time),
                None => self.input_step = Some(step),
            }
        } else if !(is_relayed
            || self.bus.is_exported(packet.bus)
            || self.bus.is_locking_event(packet))
        {
            self.unheard += 1;
        }
        if let Some(arrivals) = &mut self.arrivals {
            arrivals.push(packet);
        }
    }

    fn force_spikes(&mut self) {
        while let Some(&Reverse((_, neuron))) =
            self.forced.peek().filter(|spike| spike.0.0 <= self.now)
        {
            self.forced.pop();
            if !self.fired.contains(&neuron) {
                self.neurons.solver_mut().fire(neuron);
                self.fired.push(neuron);
            }
        }
    }

    #[inline]
    fn sense_spikes(&mut self) {
        for &(time, circuit) in &self.unsensed {
            self.arrays[circuit.half().index()].post_spike(time, circuit.column());
        }
        self.unsensed.clear();
    }

    fn log_spikes(&mut self) {
        self.note_spikes();
        let counts_rates = self.is_processor_running || self.processor.is_some();
        if counts_rates || self.arrays.iter().any(SynapseArray::has_sensors) {
            self.pass_spikes_to_circuits(counts_rates);
        }
    }

    #[inline]
    fn note_spikes(&mut self) {
        self.spikes.extend(self.fired.iter().map(|&neuron| (self.now, neuron)));
    }

    fn pass_spikes_to_circuits(&mut self, counts_rates: bool) {
        for &neuron in &self.fired {
            for circuit in self.wiring[neuron.index()].among(&self.circuits) {
                let array = &self.arrays[circuit.half().index()];
                if array.has_sensors() {
                    array.expect_post_spike(circuit.column());
                    self.unsensed.push((self.now, *circuit));
                }
                if counts_rates {
                    let count = &mut self.rate_counters[circuit.index()];
                    *count = count.wrapping_add(1);
                }
            }
        }
    }

    fn send_spikes(&mut self) {
        for neuron in self.fired.drain(..) {
            let wiring = &self.wiring[neuron.index()];
            if let Some(address) = wiring.address {
                self.bus.spike(self.now, wiring.among(&self.circuits)[0], address);
            }
        }
    }

    /// Like conductances, currents change at step boundaries only.
    fn change_currents(&mut self) {
        let mut totals: Vec<f64> =
            self.wiring.iter().map(|wiring| wiring.probe_current_pA).collect();
        let mut next = Time::NEVER;
        for source in &self.currents {
            let (current_pA, until) = source.at(self.now);
            totals[source.neuron.index()] += current_pA;
            next = next.min(until);
        }
        for (neuron, total) in (0..).zip(totals) {
            self.neurons.solver_mut().set_stimulus(NeuronId(neuron), total);
        }
        self.next_current_change = self.step_clock.edge(self.step_clock.first_edge_from(next));
    }

    /// Makes a neuron fire at `time`, which must not be in the past, even if it is refractory.
    pub fn force_spike(&mut self, time: Time, neuron: NeuronId) {
        self.forced.push(Reverse((time, neuron)));
    }

    /// A current from outside the chip, from the next step boundary on.
    pub fn set_probe_current(&mut self, neuron: NeuronId, current_pA: f64) {
        self.wiring[neuron.index()].probe_current_pA = current_pA;
        self.next_current_change = self.step_clock.edge(self.step_clock.first_edge_from(self.now));
    }

    /// Those of each neuron, in order.
    pub fn circuits(&self) -> impl Iterator<Item = &[Circuit]> {
        self.wiring.iter().map(|wiring| wiring.among(&self.circuits))
    }

    /// Whether all voltages are finite.
    pub fn is_stable(&self) -> bool {
        self.neurons.solver().is_stable()
    }

    pub fn strain(&self) -> vwafer_neuron::Strain {
        self.neurons.solver().strain()
    }

    /// Goes on with the neuron parameters of a chip that has not run, unless that has other neurons.
    pub fn take_parameters_of(&mut self, fresh: &Self) -> Option<()> {
        let changed = self.neurons.with_parameters_of(&fresh.neurons)?;
        if let Some(intake) = &mut self.intake {
            intake.follow(self.neurons.solver(), changed.solver());
        }
        self.neurons = changed;
        Some(())
    }

    /// The solver, through which a neuron's state can be set from outside.
    pub fn solver_mut(&mut self) -> &mut dyn vwafer_neuron::Solver {
        self.neurons.solver_mut()
    }

    /// The state of a neuron at the end of the latest step.
    pub fn neuron(&self, neuron: NeuronId) -> NeuronState {
        self.neurons.solver().state(neuron)
    }
}
