//! Draws stimuli as the run goes, so that their memory does not grow with its length.

use rand::RngExt;
use rand_distr::{Exp1, Gamma};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::sync::Arc;
use vwafer_base::{Address, BioTime, Bus, Clock, Line, Seed, SpeedUp, SpikePacket, Stream, Time};
use vwafer_bus::link::Label;
use vwafer_chip::Hicann;
use vwafer_neuron::NeuronId;

/// Spikes handed to the chip at a time; a short queue there is a fast one.
const BATCH: usize = 32;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Process {
    /// In ms, sorted.
    Listed(Arc<[f64]>),
    Regular {
        rate_hz: f64,
    },
    Poisson {
        rate_hz: f64,
    },
    /// Each target copies each spike of a mother train with the chance `correlation`.
    Mip {
        rate_hz: f64,
        correlation: f64,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Target {
    Bus(Bus, Address),
    Neuron(NeuronId),
    Link(Label),
    /// Of a Spikey.
    Line(Line),
}

/// When a stimulus plays.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Window {
    pub start: Time,
    pub stop: Time,
    pub repeat: Option<Time>,
    pub frozen: bool,
}

/// One process with the trains that it makes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SpikeSource {
    process: Process,
    /// None for a train that concerns another chip.
    targets: Vec<Option<Target>>,
    window: Window,
    speed_up: SpeedUp,
    seed: Seed,
    stream: Stream,
    drawn: usize,
    /// The latest spike, from the window's start, and its target.
    time_ms: f64,
    target: usize,
}

impl SpikeSource {
    pub fn new(
        process: Process,
        targets: Vec<Option<Target>>,
        window: Window,
        speed_up: SpeedUp,
        seed: Seed,
    ) -> Self {
        let (stream, target) = (seed.stream(), targets.len() - 1);
        Self { process, targets, window, speed_up, seed, stream, drawn: 0, time_ms: 0.0, target }
    }

    /// Passes over the spikes before `time`, so that copies of this source need not draw them
    /// again. A source that repeats stays as it is.
    pub fn skip_until(&mut self, time: Time) {
        while self.window.repeat.is_none() {
            let before = (self.stream.clone(), self.drawn, self.time_ms, self.target);
            if self.draw().is_none_or(|next| next >= time) {
                (self.stream, self.drawn, self.time_ms, self.target) = before;
                return;
            }
        }
    }

    /// A copy whose trains go to these targets.
    pub fn with_targets(&self, targets: Vec<Option<Target>>) -> Self {
        Self { targets, ..self.clone() }
    }

    fn draw(&mut self) -> Option<Time> {
        let Window { start, stop, repeat, frozen } = self.window;
        let elapsed = self.draw_in_window();
        let time = elapsed.map(|elapsed| start + elapsed).filter(|&time| time < stop);
        let Some(repeat) = repeat.filter(|_| time.is_none()) else { return time };
        if !frozen && matches!(self.process, Process::Poisson { .. } | Process::Mip { .. }) {
            // A process without memory just goes on, on a clock that stands between the repeats.
            let plays = Clock::with_period(stop - start);
            let passed = plays.last_edge_by(elapsed?);
            return Some(
                start + Clock::with_period(repeat).edge(passed) + (elapsed? - plays.edge(passed)),
            );
        }
        let window = Window { start: start + repeat, stop: stop + repeat, ..self.window };
        let targets = std::mem::take(&mut self.targets);
        *self = Self::new(self.process.clone(), targets, window, self.speed_up, self.seed);
        self.draw_in_window()
            .map(|elapsed| window.start + elapsed)
            .filter(|&time| time < window.stop)
    }

    /// From the window's start.
    fn draw_in_window(&mut self) -> Option<Time> {
        self.time_ms = match self.process {
            Process::Listed(ref times_ms) => *times_ms.get(self.drawn)?,
            Process::Regular { rate_hz: 0.0 }
            | Process::Poisson { rate_hz: 0.0 }
            | Process::Mip { rate_hz: 0.0, .. } => return None,
            Process::Regular { rate_hz } => self.drawn as f64 * 1e3 / rate_hz,
            Process::Poisson { rate_hz } => {
                self.time_ms + 1e3 / rate_hz * self.stream.sample::<f64, _>(Exp1)
            }
            Process::Mip { rate_hz, correlation } => {
                self.time_ms + 1e3 * correlation / rate_hz * self.skip_to_copy(correlation)
            }
        };
        self.drawn += 1;
        Some(self.speed_up.hardware(BioTime::ms(self.time_ms)))
    }

    /// Jumps over the chances to copy that fail, and returns the time that the mother spikes in
    /// between take, in mean intervals.
    fn skip_to_copy(&mut self, chance: f64) -> f64 {
        let failures = (self.stream.sample::<f64, _>(Exp1) / -libm::log1p(-chance)) as u64;
        let (place, count) = (self.target as u64 + 1 + failures, self.targets.len() as u64);
        self.target = (place % count) as usize;
        // No distribution exists for no mother spike, which takes no time.
        Gamma::new((place / count) as f64, 1.0).map_or(0.0, |gaps| self.stream.sample(gaps))
    }
}

/// Several sources, merged in order of time.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Stimuli {
    #[serde(rename = "feeds")]
    sources: Vec<SpikeSource>,
    due: BinaryHeap<Reverse<(Time, usize)>>,
}

impl Stimuli {
    pub fn new(mut sources: Vec<SpikeSource>) -> Self {
        let first = sources
            .iter_mut()
            .enumerate()
            .filter_map(|(index, source)| Some(Reverse((source.draw()?, index))));
        Self { due: first.collect(), sources }
    }

    pub(crate) fn next_time(&self) -> Time {
        self.due.peek().map_or(Time::NEVER, |next| next.0.0)
    }

    #[inline]
    pub fn next_by(&mut self, until: Time) -> Option<(Time, Option<Target>)> {
        let mut next = self.due.peek_mut().filter(|next| next.0.0 <= until)?;
        let Reverse((time, index)) = *next;
        let source = &mut self.sources[index];
        let target = source.targets[source.target];
        match source.draw() {
            Some(later) => next.0.0 = later,
            None => drop(PeekMut::pop(next)),
        }
        Some((time, target))
    }

    /// Hands the chip its next spikes, and returns the time, at most `until`, up to which it has all.
    pub(crate) fn supply(&mut self, chip: &mut Hicann, mut until: Time) -> Time {
        let mut supplied = 0;
        while let Some((time, target)) = self.next_by(until) {
            match target {
                Some(Target::Bus(bus, address)) => {
                    let packet = SpikePacket { time, bus, address };
                    chip.announce(&packet);
                    chip.bus.schedule(packet);
                }
                Some(Target::Neuron(neuron)) => chip.force_spike(time, neuron),
                Some(Target::Link(_) | Target::Line(_)) | None => {}
            }
            supplied += 1;
            if supplied == BATCH {
                until = time;
            }
        }
        until
    }

    /// The next spike for an FPGA to play.
    pub(crate) fn next_for_link(&mut self) -> Option<(Time, Label)> {
        std::iter::from_fn(|| self.next_by(Time::END)).find_map(|(time, target)| match target {
            Some(Target::Link(label)) => Some((time, label)),
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPEED_UP: SpeedUp = SpeedUp(1e4);

    fn times_ms(process: Process, repeat_ms: Option<f64>, until_ms: f64) -> Vec<f64> {
        let time = |ms| SPEED_UP.hardware(BioTime::ms(ms));
        let window = Window {
            start: time(10.0),
            stop: time(20.0),
            repeat: repeat_ms.map(time),
            frozen: true,
        };
        let source = SpikeSource::new(process, vec![None], window, SPEED_UP, Seed::new(1));
        let mut stimuli = Stimuli::new(vec![source]);
        let spikes = std::iter::from_fn(|| stimuli.next_by(time(until_ms)));
        spikes.map(|(time, _)| SPEED_UP.biological(time).as_ms()).collect()
    }

    #[test]
    fn listed_times_count_from_the_start_of_the_window_and_end_with_it() {
        let listed = Process::Listed([0.0, 4.0, 10.0].into());
        assert_eq!(times_ms(listed, None, 100.0), [10.0, 14.0]);
    }

    #[test]
    fn a_source_that_has_skipped_ahead_goes_on_with_the_same_spikes() {
        let window = Window { start: Time::ZERO, stop: Time::NEVER, repeat: None, frozen: false };
        let whole = SpikeSource::new(
            Process::Poisson { rate_hz: 100.0 },
            vec![None],
            window,
            SPEED_UP,
            Seed::new(1),
        );
        let (mut ahead, time) = (whole.clone(), SPEED_UP.hardware(BioTime::s(1.0)));
        ahead.skip_until(time);
        let spikes = |mut source: SpikeSource| std::iter::from_fn(move || source.draw());
        assert!(
            spikes(ahead).take(20).eq(spikes(whole).skip_while(|&spike| spike < time).take(20))
        );
    }

    #[test]
    fn a_frozen_train_comes_again_in_each_repeat() {
        let times = times_ms(Process::Poisson { rate_hz: 1000.0 }, Some(50.0), 100.0);
        let (first, second) = times.split_at(times.len() / 2);
        assert!(!first.is_empty());
        assert!(first.iter().zip(second).all(|(a, b)| (b - a - 50.0).abs() < 1e-9));
    }
}
