//! Spike trains that a host changes while the simulation runs.

use crate::build::routing;
use crate::error::{Error, Result};
use crate::simulation::{Simulation, member};
use std::sync::{Mutex, PoisonError};
use vwafer_base::{BioTime, Seed, SpeedUp, Time};
use vwafer_engine::{Destination, Process, SpikeSource, Stimuli, Window};
use vwafer_input::Bounds;

/// One train, with a window of its own.

#[derive(Debug)]
pub struct Train {
    process: Process,
    window_ms: (f64, Option<f64>),
    seed: Seed,
    /// The source as far as it has been played, so that playing it again does not draw the past.
    played: Mutex<Option<Played>>,
}

#[derive(Debug)]
struct Played {
    delay_ms: f64,
    speed_up: SpeedUp,
    until: Time,
    source: SpikeSource,
}

fn check_times(times_ms: &[f64]) -> Result<()> {
    let checked = times_ms.iter().try_for_each(|&ms| Bounds::TIME_MS.check(ms));
    checked.map_err(|cause| Error::new(format!("time in ms: {cause}")))
}

impl Train {
    /// A train with these times, in any order.
    pub fn listed(mut times_ms: Vec<f64>) -> Result<Self> {
        check_times(&times_ms)?;
        times_ms.sort_by(f64::total_cmp);
        let process = Process::Listed(times_ms.into());
        Ok(Self { process, window_ms: (0.0, None), seed: Seed::new(0), played: Mutex::default() })
    }

    /// A Poisson train. Equal `seeds` give equal intervals.
    pub fn poisson(rate_hz: f64, start_ms: f64, stop_ms: f64, seeds: &[u64]) -> Result<Self> {
        check_times(&[start_ms, stop_ms])?;
        Bounds::between(0.0, 1e6)
            .check(rate_hz)
            .map_err(|cause| Error::new(format!("rate in Hz: {cause}")))?;
        let seed = seeds.iter().fold(Seed::new(0), |seed, &number| seed.numbered(number));
        Ok(Self {
            process: Process::Poisson { rate_hz },
            window_ms: (start_ms, Some(stop_ms)),
            seed,
            played: Mutex::default(),
        })
    }

    /// Its spikes up to and including that time.
    pub fn times_ms(&self, until_ms: f64) -> Vec<f64> {
        if let Process::Listed(times_ms) = &self.process {
            return times_ms[..times_ms.partition_point(|&ms| ms <= until_ms)].to_vec();
        }
        // It only sets how finely the times are rounded.
        let speed_up = SpeedUp(1e4);
        let mut own = Stimuli::new(vec![self.source(0.0, speed_up)]);
        std::iter::from_fn(|| own.next_by(speed_up.hardware(BioTime::ms(until_ms))))
            .map(|(time, _)| speed_up.biological(time).as_ms().min(until_ms))
            .collect()
    }

    /// A source with all spikes from `time` on.
    fn source_from(&self, time: Time, delay_ms: f64, speed_up: SpeedUp) -> SpikeSource {
        let mut played = self.played.lock().unwrap_or_else(PoisonError::into_inner);
        let known = played.take().filter(|known| {
            (known.delay_ms, known.speed_up) == (delay_ms, speed_up) && known.until <= time
        });
        let mut source =
            known.map_or_else(|| self.source(delay_ms, speed_up), |known| known.source);
        source.skip_until(time);
        *played = Some(Played { delay_ms, speed_up, until: time, source: source.clone() });
        source
    }

    fn source(&self, delay_ms: f64, speed_up: SpeedUp) -> SpikeSource {
        let delayed = |ms| speed_up.hardware(BioTime::ms(ms + delay_ms));
        let (start, stop) =
            (delayed(self.window_ms.0), self.window_ms.1.map_or(Time::NEVER, delayed));
        let window = Window { start, stop, repeat: None, frozen: false };
        SpikeSource::new(self.process.clone(), vec![None], window, speed_up, self.seed)
    }
}

/// Plays these trains from now on, in place of all stimuli. Each comes with the stimulus and the
/// member that sends it, and the ms by which the host holds it back. The links start empty.
pub fn play(simulation: &mut Simulation, trains: &[(&str, usize, &Train, f64)]) -> Result<()> {
    // A link rounds times, so it may yet need a spike that is just past.
    let past = simulation.time() - vwafer_bus::link::ticks().period().min(simulation.time());
    let (layout, machine) = (&simulation.layout, &mut simulation.state.machine);
    let mut routing = routing(&simulation.experiment.hardware, layout, machine);
    for &(stimulus, index, train, delay_ms) in trains {
        check_times(&[delay_ms])?;
        let members = layout.senders_of(stimulus)?;
        let sender = members[member(stimulus, index, members.len())?];
        let source = train.source_from(past, delay_ms, layout.speed_up);
        routing.add(&[sender.map(Destination::Sender)], &|targets| source.with_targets(targets));
    }
    routing.install(machine);
    Ok(())
}
