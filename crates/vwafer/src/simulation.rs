//! A running experiment: time, and what has been recorded.

mod access;
#[cfg(test)]
mod fast_path_tests;
mod mapping;
mod processor;
mod registers;
mod slices;
pub(crate) mod snapshot;
mod strain;
mod summary;
mod synapses;
mod trials;

pub use access::NeuronState;
pub(crate) use access::member;
pub use mapping::Mapping;
pub use slices::Slice;
pub(crate) use slices::Slices;
pub use synapses::Capacitors;

use crate::build::{Built, Loss, build};
use crate::config::experiment::Experiment;
use crate::error::{Error, Result};
use crate::host::Host;
use crate::layout::Layout;
use crate::results::{Note, Recording, Spike, Trace, Trial};
use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;
use vwafer_base::{BioTime, ChipId, Time};
use vwafer_chip::Hicann;
use vwafer_engine::{Course, Machine, Node, NodeId, NodeMut, Sampler, Tables, Watchers};
use vwafer_input::{Bounds, memory, named};

/// A sample is copied once, from its chip to its trace.
const SAMPLE_BYTES: f64 = 16.0;
const NO_HICANN: &str =
    "this is for HICANN; a Spikey's parts go by the names of groups, stimuli and projections";

/// A running experiment: a HICANN, a wafer or a Spikey with its stimuli and probes, at some point
/// in time.
///
/// The result depends on the experiment and on what is injected or written when, but not on how
/// the run is cut into calls, nor on the threads, nor on what is read. A clone goes on exactly as the
/// original would.
#[derive(Clone)]
pub struct Simulation {
    pub(crate) experiment: Experiment,
    pub(crate) layout: Layout,
    pub(crate) state: State,
    threads: NonZeroUsize,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub machine: Machine,
    /// The node that rows, registers and variables refer to.
    pub focus: NodeId,
    pub host: Option<Host>,
    pub traces: Vec<Trace>,
    spikes: Vec<Spike>,
    pub spike_counts: Vec<u64>,
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Simulation")
            .field("title", &self.experiment.title)
            .field("now", &self.now())
            .finish_non_exhaustive()
    }
}

impl Simulation {
    /// Builds a simulation at time zero. It checks the experiment, reads its data files, maps its
    /// network and configures the chips.
    ///
    /// Fails if a value is missing or out of range, if a data file cannot be read, or if the
    /// hardware cannot hold the experiment. That includes a network that loses more connections
    /// than its `allowed_loss`.
    pub fn new(experiment: &Experiment) -> Result<Self> {
        let mut built =
            build(experiment, Loss::AsAllowed).map_err(|error| experiment.locate(error))?;
        let jumps = built.machine.tabulate_jumps();
        tracing::debug!(target: "vwafer::build", jumps, "made the table from senders to synapses");
        Ok(Self::from_built(experiment, built))
    }

    fn from_built(
        experiment: &Experiment,
        Built { machine, layout, traces, host, .. }: Built,
    ) -> Self {
        let state = State {
            machine,
            focus: layout.first_focus(),
            host,
            traces,
            spikes: Vec::new(),
            spike_counts: vec![0; layout.neuron_places.len()],
        };
        Self::from_parts(experiment.clone(), layout, state)
    }

    fn from_parts(experiment: Experiment, layout: Layout, state: State) -> Self {
        let threads =
            if layout.is_wafer() { std::thread::available_parallelism().ok() } else { None };
        Self { experiment, layout, state, threads: threads.unwrap_or(NonZeroUsize::MIN) }
    }

    /// Goes back to time zero, as if newly built. The data files are read again, so this fails if
    /// one has become unreadable or invalid.
    pub fn reset(&mut self) -> Result<()> {
        *self = Self { threads: self.threads, ..Self::new(&self.experiment)? };
        Ok(())
    }

    /// Sets the most threads that a wafer runs on. The default is one for each core. The number
    /// changes no result.
    pub fn set_threads(&mut self, threads: NonZeroUsize) {
        self.threads = threads;
    }

    /// The node in focus.
    pub(crate) fn node(&self) -> Node<'_> {
        self.state.machine.node(self.state.focus)
    }

    fn node_mut(&mut self) -> NodeMut<'_> {
        self.state.machine.node_mut(self.state.focus)
    }

    /// The chip in focus, for what only a HICANN has.
    pub(crate) fn chip_mut(&mut self) -> Result<&mut Hicann> {
        self.node_mut().hicann().ok_or_else(|| Error::new(NO_HICANN))
    }

    pub(crate) fn time(&self) -> Time {
        self.node().now()
    }

    /// The experiment that the simulation was built from.
    pub fn experiment(&self) -> &Experiment {
        &self.experiment
    }

    /// The notes on what the build has rounded or clipped, or what looks wrong, the gravest first.
    /// The [summary](Self::summary) has these too, after its warnings of limits that the run itself
    /// has met.
    pub fn notes(&self) -> &[Note] {
        &self.layout.notes
    }

    /// The present biological time, up to and including which everything has happened.
    pub fn now(&self) -> BioTime {
        self.layout.speed_up.biological(self.time())
    }

    /// The number of the latest edge of the PLL clock, or of a Spikey's event clock.
    pub fn cycle(&self) -> u64 {
        self.layout.pll.last_edge_by(self.time())
    }

    /// Runs to the end of the experiment's `duration_s`. The other ways to run may go past that
    /// end.
    ///
    /// Fails if a neuron's voltage diverges, if the probes' samples would not fit into memory, or
    /// if a trial ends and the environment has no `task`.
    pub fn run(&mut self) -> Result<()> {
        self.advance(self.end(), &mut [])
    }

    pub(crate) fn end(&self) -> Time {
        self.layout.duration.max(self.time())
    }

    /// Runs up to and including the biological `time`, which may lie past the experiment's end.
    ///
    /// Fails if `time` is in the past or out of range, and wherever [`run`](Self::run) fails.
    pub fn run_until(&mut self, time: BioTime) -> Result<()> {
        self.advance(self.future(time)?, &mut [])
    }

    /// Runs on for a `span` of biological time, which may lead past the experiment's end.
    ///
    /// Fails if `span` is negative or too long, and wherever [`run`](Self::run) fails.
    pub fn run_for(&mut self, span: BioTime) -> Result<()> {
        self.advance(self.time() + self.hardware_time(span)?, &mut [])
    }

    /// Runs on for some cycles of the clock that [`cycle`](Self::cycle) counts. By default, a cycle
    /// of a HICANN's update controller is four of them.
    ///
    /// Fails if the cycles lead past the last time that can be represented, and wherever
    /// [`run`](Self::run) fails.
    pub fn step_cycles(&mut self, cycles: u64) -> Result<()> {
        self.advance(self.time() + self.layout.pll.edge(cycles), &mut [])
    }

    fn hardware_time(&self, time: BioTime) -> Result<Time> {
        Bounds::TIME_MS
            .check(time.as_ms())
            .map_err(|cause| Error::new(format!("time in ms: {cause}")))?;
        Ok(self.layout.speed_up.hardware(time))
    }

    pub(crate) fn future(&self, time: BioTime) -> Result<Time> {
        match self.hardware_time(time)? {
            // Far into a run, 64-bit milliseconds no longer name each tick.
            _ if time == self.now() => Ok(self.time()),
            past if past < self.time() => Err(Error::new(format!(
                "{} ms is in the past; it is {} ms now",
                time.as_ms(),
                self.now().as_ms()
            ))),
            future => Ok(future),
        }
    }

    pub(crate) fn advance(&mut self, until: Time, watchers: Watchers) -> Result<()> {
        let _span = self.enter_run(until);
        self.advance_watched(until, watchers)?;
        self.log_arrival();
        Ok(())
    }

    fn enter_run(&self, until: Time) -> tracing::span::EnteredSpan {
        let ms = |time| self.layout.speed_up.biological(time).as_ms();
        tracing::info_span!(target: "vwafer::run", "run", from_ms = ms(self.time()), until_ms = ms(until)).entered()
    }

    fn log_arrival(&self) {
        let spikes = || self.state.spike_counts.iter().sum::<u64>();
        tracing::info!(target: "vwafer::run", time_ms = self.now().as_ms(), spikes = spikes(), "ran up to here");
    }

    /// Runs to `until`, or ends early if a watcher wants that. A wafer's chips are then no longer
    /// in step.
    fn advance_watched(&mut self, until: Time, watchers: Watchers) -> Result<()> {
        while let Some(trial) = self.advance_to_trial_end(until, watchers)? {
            self.reward_by_task(&trial)?;
        }
        self.check_stability()
    }

    /// Runs to `until`, but stops at the end of a trial and returns that trial.
    pub(crate) fn advance_to_trial_end(
        &mut self,
        until: Time,
        watchers: Watchers,
    ) -> Result<Option<Trial>> {
        if until > Time::END {
            return Err(Error::new("this would run past the end of the time line"));
        }
        if !self.state.traces.is_empty() {
            let what =
                "unless the run goes in parts, with `take_recording` between them, its probes";
            memory::ensure(SAMPLE_BYTES * self.state.machine.samples_until(until), what)?;
        }
        let trial_end = self.state.host.as_ref().map_or(Time::NEVER, Host::trial_end);
        let course = Course {
            speed_up: self.layout.speed_up,
            step_ms: self.experiment.step_ms,
            most_threads: self.threads.get(),
            chip_number: &|node| self.layout.node(node).chip.map_or(0, ChipId::index),
        };
        let outcome = self.state.machine.advance(until.min(trial_end), course, watchers);
        self.collect();
        let has_ended = outcome.map_err(Error::new)? && trial_end <= until;
        let host = self.state.host.as_mut().filter(|_| has_ended);
        Ok(host.map(|host| host.end_trial(self.layout.speed_up, &self.layout.groups)))
    }

    /// Takes over what the nodes have recorded.
    fn collect(&mut self) {
        let State { machine, traces, spikes, spike_counts, host, .. } = &mut self.state;
        for (time, node, neuron) in machine.collect(&mut Traces(traces)) {
            let neuron = self.layout.node(node).numbers[neuron.index()] as usize;
            let spike = Spike { time: self.layout.speed_up.biological(time), neuron };
            spikes.push(spike);
            spike_counts[neuron] += 1;
            if let Some(host) = host {
                host.hear(time, spike);
            }
        }
    }

    pub(crate) fn check_stability(&self) -> Result<()> {
        if self.state.machine.is_surely_stable() {
            return Ok(());
        }
        for group in &self.layout.groups {
            let diverged = |neuron: usize| {
                let (node, neuron) = self.layout.neuron_places[neuron];
                !self.state.machine.node(node).neuron(neuron).v_mV.is_finite()
            };
            if let Some(index) = group.neurons.clone().position(diverged) {
                return Err(Error::new(format!(
                    "the voltage of neuron {index} of `{}` has diverged by {} ms; check its conductances and `a_nS`, or lower `step_ms`",
                    group.name,
                    self.now().as_ms()
                )));
            }
        }
        Ok(())
    }

    /// The spikes of all neurons since the start, or since the recording was last taken.
    pub fn spikes(&self) -> &[Spike] {
        &self.state.spikes
    }

    /// The number of neurons in all groups.
    pub fn neurons(&self) -> usize {
        self.layout.neuron_places.len()
    }

    /// The times of the [`spikes`](Self::spikes) of one neuron of a group. Fails if there is no
    /// such group or neuron.
    pub fn spike_times(&self, group: &str, neuron: usize) -> Result<Vec<BioTime>> {
        let neuron = self.number_of(group, neuron)?;
        Ok(self
            .state
            .spikes
            .iter()
            .filter(|spike| spike.neuron == neuron)
            .map(|spike| spike.time)
            .collect())
    }

    /// The trace with a name such as `cell.membrane`, as recorded since the start or since the
    /// recording was last taken. Fails if there is no such trace.
    pub fn trace(&self, name: &str) -> Result<&Trace> {
        Ok(named("trace", name, self.state.traces.iter(), Trace::name)?)
    }

    pub(crate) fn traces(&self) -> &[Trace] {
        &self.state.traces
    }

    /// Hands over the spikes and traces and forgets them, so that a long run needs no more memory
    /// than a short one.
    pub fn take_recording(&mut self) -> Recording {
        let traces = self.state.traces.iter_mut().map(Trace::take).collect();
        Recording { spikes: std::mem::take(&mut self.state.spikes), traces }
    }

    /// The most values that the probes sample in one biological second.
    pub fn samples_per_second(&self) -> f64 {
        let rate = |sampler: &Sampler| {
            let every = self.layout.speed_up.biological(sampler.schedule.every?);
            Some((1 + sampler.columns.len()) as f64 / every.as_s())
        };
        // An empty `sum` is -0, and a division by that would give minus infinity.
        let rates = self.state.machine.samplers().filter_map(rate);
        rates.fold(0.0, |sum, rate| sum + rate)
    }
}

/// The traces as the tables that the engine fills.
struct Traces<'a>(&'a mut [Trace]);

impl Tables for Traces<'_> {
    fn lengths(&self) -> Vec<usize> {
        self.0.iter().map(|trace| trace.rows().len()).collect()
    }

    fn row_mut(&mut self, table: usize, row: usize) -> &mut [f64] {
        self.0[table].row_mut(row)
    }

    fn push(&mut self, table: usize, values: &[f64]) {
        self.0[table].push(values);
    }
}
