//! A running experiment: time, and what has been recorded.

mod access;
mod conductances;
mod host;
mod playing;
mod readout;
mod registers;
mod snapshot;

pub use access::{Capacitors, NeuronState};
pub use playing::Train;

use crate::config::Probe;
use crate::environment::Host;
use crate::error::{Error, Result, named};
use crate::machine::Machine;
use crate::plan::{Bounds, Layout, Plan};
use crate::station::Watcher;
use crate::{Experiment, Note, Recording, Spike, Trace, Trial, probe};
use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;
use vwafer_base::{BioTime, Time};
use vwafer_chip::Hicann;

/// Starting threads pays from about this many neuron steps of whole chips.
const LEAST_PARALLEL_WORK: f64 = 500.0;

/// A sample is copied once, from its chip to its trace.
const SAMPLE_BYTES: f64 = 16.0;
const NO_HICANN: &str =
    "this is for HICANN; a Spikey's parts go by the names of groups, stimuli and projections";

/// Each with the station that it watches.
pub type Watchers<'a, 'b> = &'a mut [(usize, &'b mut dyn Watcher)];

/// A HICANN, a wafer or a Spikey with its stimuli and probes, at some point in time.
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
    /// The station that rows, registers and variables refer to.
    pub focus: usize,
    pub host: Option<Host>,
    traces: Vec<Trace>,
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
    /// Checks the experiment, reads its data files, maps its network and configures the chips.
    pub fn new(experiment: &Experiment) -> Result<Self> {
        Plan::new(experiment).map(|plan| Self::from_plan(experiment, plan))
    }

    pub(crate) fn from_plan(
        experiment: &Experiment,
        Plan { machine, layout, traces, host }: Plan,
    ) -> Self {
        let has_neurons = layout.chips.iter().position(|chip| !chip.numbers.is_empty());
        let focus =
            layout.programs().next().map(|(station, _)| station).or(has_neurons).unwrap_or(0);
        let state = State {
            machine,
            focus,
            host,
            traces,
            spikes: Vec::new(),
            spike_counts: vec![0; layout.homes.len()],
        };
        Self::from_parts(experiment.clone(), layout, state)
    }

    fn from_parts(experiment: Experiment, layout: Layout, state: State) -> Self {
        let threads =
            if layout.is_wafer() { std::thread::available_parallelism().ok() } else { None };
        Self { experiment, layout, state, threads: threads.unwrap_or(NonZeroUsize::MIN) }
    }

    /// Goes back to time zero, as if newly built; data files are read again.
    pub fn reset(&mut self) -> Result<()> {
        *self = Self { threads: self.threads, ..Self::new(&self.experiment)? };
        Ok(())
    }

    /// The most threads that a wafer runs on; at first, one for each core. It changes no result.
    pub fn set_threads(&mut self, threads: NonZeroUsize) {
        self.threads = threads;
    }

    /// The one in focus.
    pub(crate) fn chip(&self) -> Result<&Hicann> {
        self.state.machine.view(self.state.focus).hicann().ok_or_else(|| Error::new(NO_HICANN))
    }

    pub(crate) fn chip_mut(&mut self) -> Result<&mut Hicann> {
        let station = self.state.machine.stations_mut().get_mut(self.state.focus);
        station.map(|station| &mut station.chip).ok_or_else(|| Error::new(NO_HICANN))
    }

    pub(crate) fn time(&self) -> Time {
        self.state.machine.view(self.state.focus).now()
    }

    /// What this was built from.
    pub fn experiment(&self) -> &Experiment {
        &self.experiment
    }

    /// What was rounded, clipped or looks wrong, the gravest first.
    pub fn notes(&self) -> &[Note] {
        &self.layout.notes
    }

    /// The time up to which everything has happened.
    pub fn now(&self) -> BioTime {
        self.layout.speed_up.biological(self.time())
    }

    /// The number of the latest edge of the PLL clock, or of a Spikey's event clock.
    pub fn cycle(&self) -> u64 {
        self.layout.pll.last_edge_by(self.time())
    }

    /// Runs to the end of the experiment's `duration_s`. The other ways to run may go past it.
    pub fn run(&mut self) -> Result<()> {
        self.advance(self.end())
    }

    pub(crate) fn end(&self) -> Time {
        self.layout.duration.max(self.time())
    }

    /// Does everything up to and including `time`.
    pub fn run_until(&mut self, time: BioTime) -> Result<()> {
        self.advance(self.future(time)?)
    }

    /// Runs on by `span`.
    pub fn run_for(&mut self, span: BioTime) -> Result<()> {
        self.advance(self.time() + self.hardware_time(span)?)
    }

    /// Runs on by cycles of that clock. A cycle of the synapse controller is four of them.
    pub fn step_cycles(&mut self, cycles: u64) -> Result<()> {
        self.advance(self.time() + self.layout.pll.edge(cycles))
    }

    fn hardware_time(&self, time: BioTime) -> Result<Time> {
        Bounds::TIME_MS
            .check(time.as_ms())
            .map_err(|cause| Error::new(format!("time in ms: {cause}")))?;
        Ok(self.layout.speed_up.hardware(time))
    }

    #[doc(hidden)]
    pub fn check_future(&self, time: BioTime) -> Result<()> {
        self.future(time).map(drop)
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

    fn advance(&mut self, until: Time) -> Result<()> {
        self.advance_watched(until, &mut [])
    }

    /// It ends early if a watcher wants that; a wafer's chips are then no longer in step.
    pub(crate) fn advance_watched(&mut self, until: Time, watchers: Watchers) -> Result<()> {
        while let Some(trial) = self.advance_to_trial_end(until, watchers)? {
            self.reward_by_task(&trial)?;
        }
        self.check_stability()
    }

    /// Returns early with a trial that has ended.
    fn advance_to_trial_end(&mut self, until: Time, watchers: Watchers) -> Result<Option<Trial>> {
        if until > Time::END {
            return Err(Error::new("this would run past the end of the time line"));
        }
        if !self.state.traces.is_empty() {
            let what =
                "unless the run goes in parts, with `take_recording` between them, its probes";
            crate::memory::ensure(SAMPLE_BYTES * self.state.machine.samples_until(until), what)?;
        }
        let trial_end = self.state.host.as_ref().map_or(Time::NEVER, Host::trial_end);
        let outcome = self.advance_stations(until.min(trial_end), watchers);
        self.collect();
        let has_ended = outcome.map(|is_complete| is_complete && trial_end <= until)?;
        let host = self.state.host.as_mut().filter(|_| has_ended);
        Ok(host.map(|host| host.end_trial(self.layout.speed_up, &self.layout.groups)))
    }

    /// Returns whether no watcher has stopped it.
    fn advance_stations(&mut self, until: Time, watchers: Watchers) -> Result<bool> {
        let (speed_up, threads) =
            (self.layout.speed_up, self.threads.get().min(self.state.machine.stations().len()));
        let steps = speed_up.biological(until - self.time()).as_ms() / self.experiment.step_ms;
        let (stations, traffic) = match &mut self.state.machine {
            Machine::Hicanns(stations, traffic) => (stations, traffic),
            Machine::Spikey(spikey) => {
                spikey.advance(until, speed_up);
                return Ok(true);
            }
        };
        if threads > 1
            && watchers.is_empty()
            && steps * stations.len() as f64 >= LEAST_PARALLEL_WORK
        {
            traffic.run_in_parallel(stations, until, threads, |station, time| {
                station.advance(time, speed_up)
            });
            return Ok(true);
        }
        let outcome = traffic.run(stations, until, |number, station, time| {
            let Some((_, watcher)) = watchers.iter_mut().find(|(watched, _)| *watched == number)
            else {
                station.advance(time, speed_up);
                return Ok(());
            };
            station.advance_watched(time, speed_up, *watcher).map_err(Some)?;
            if watcher.wants_stop() { Err(None) } else { Ok(()) }
        });
        outcome.map_or_else(|error: Option<Error>| error.map_or(Ok(false), Err), |()| Ok(true))
    }

    /// Joins what the stations have recorded. What falls on one instant goes in their order.
    fn collect(&mut self) {
        let State { machine, traces, spikes, spike_counts, host, .. } = &mut self.state;
        probe::collect(machine.samplers_mut().into_iter().flatten(), traces);
        let mut fired = Vec::new();
        for (own, chip) in machine.spikes_mut().into_iter().zip(&self.layout.chips) {
            fired.extend(
                own.drain(..).map(|(time, neuron)| (time, chip.numbers[neuron.index()] as usize)),
            );
        }
        fired.sort_by_key(|&(time, _)| time);
        for (time, neuron) in fired {
            let spike = Spike { time: self.layout.speed_up.biological(time), neuron };
            spikes.push(spike);
            spike_counts[neuron] += 1;
            host.iter_mut().for_each(|host| host.hear(time, spike));
        }
    }

    fn check_stability(&self) -> Result<()> {
        if let Machine::Hicanns(stations, _) = &self.state.machine
            && stations.iter().all(|station| station.chip.is_stable())
        {
            return Ok(());
        }
        for group in &self.layout.groups {
            let diverged = |neuron: usize| {
                let (station, neuron) = self.layout.home(neuron);
                !self.state.machine.view(station).neuron(neuron).v_mV.is_finite()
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

    /// How many there are, in all groups.
    pub fn neurons(&self) -> usize {
        self.layout.homes.len()
    }

    /// The numbers that a group's neurons have there.
    #[doc(hidden)]
    pub fn neurons_of(&self, group: &str) -> Result<std::ops::Range<usize>> {
        self.layout.neurons_of(group)
    }

    /// The times of those spikes for one neuron of a group.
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

    /// What a probe has recorded in that time, by a name such as `cell.membrane`.
    pub fn trace(&self, name: &str) -> Result<&Trace> {
        named("trace", name, self.state.traces.iter(), Trace::name)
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

    /// Puts these probes in place of all others, whose traces are forgotten. None may start in the past.
    #[doc(hidden)]
    pub fn set_probes(&mut self, probes: &[Probe]) -> Result<()> {
        let experiment = self.experiment.clone().probes(probes);
        self.state.traces = Plan::probes(&experiment, &self.layout, &mut self.state.machine)?;
        self.experiment = experiment;
        Ok(())
    }

    /// How many values the probes sample in one biological second, at most.
    pub fn samples_per_second(&self) -> f64 {
        let rate = |sampler: &probe::Sampler| {
            let every = self.layout.speed_up.biological(sampler.schedule.every?);
            Some((1 + sampler.columns.len()) as f64 / every.as_s())
        };
        // An empty `sum` is -0, and a division by that would give minus infinity.
        let rates = self.state.machine.samplers().into_iter().flatten().filter_map(rate);
        rates.fold(0.0, |sum, rate| sum + rate)
    }
}
