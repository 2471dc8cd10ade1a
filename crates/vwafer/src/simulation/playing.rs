//! Spike trains that a host changes while the simulation runs.

use crate::Simulation;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::plan::Bounds;
use crate::stimulus::{Feed, Process, Stimuli, Target, Window};
use std::collections::BTreeMap;
use vwafer_base::{BioTime, ChipId, Seed, SpeedUp, Time};
use vwafer_bus::link::{self, Inward};

/// One train, with a window of its own.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Train {
    process: Process,
    window_ms: (f64, Option<f64>),
    seed: Seed,
}

fn check_times(times_ms: &[f64]) -> Result<()> {
    let checked = times_ms.iter().try_for_each(|&ms| Bounds::TIME_MS.check(ms));
    checked.map_err(|cause| Error::new(format!("time in ms: {cause}")))
}

impl Train {
    pub fn listed(mut times_ms: Vec<f64>) -> Result<Self> {
        check_times(&times_ms)?;
        times_ms.sort_by(f64::total_cmp);
        let process = Process::Listed(times_ms.into());
        Ok(Self { process, window_ms: (0.0, None), seed: Seed::new(0) })
    }

    /// Equal `seeds` give equal intervals.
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
        })
    }

    /// Its spikes up to and including that time.
    pub fn times_ms(&self, until_ms: f64) -> Vec<f64> {
        if let Process::Listed(times_ms) = &self.process {
            return times_ms[..times_ms.partition_point(|&ms| ms <= until_ms)].to_vec();
        }
        // It only sets how finely the times are rounded.
        let speed_up = SpeedUp(1e4);
        let mut own = Stimuli::new(vec![self.feed(None, 0.0, speed_up)]);
        std::iter::from_fn(|| own.next_by(speed_up.hardware(BioTime::ms(until_ms))))
            .map(|(time, _)| speed_up.biological(time).as_ms().min(until_ms))
            .collect()
    }

    fn feed(&self, target: Option<Target>, delay_ms: f64, speed_up: SpeedUp) -> Feed {
        let delayed = |ms| speed_up.hardware(BioTime::ms(ms + delay_ms));
        let (start, stop) =
            (delayed(self.window_ms.0), self.window_ms.1.map_or(Time::NEVER, delayed));
        let window = Window { start, stop, repeat: None, frozen: false };
        Feed::new(self.process.clone(), vec![target], window, speed_up, self.seed)
    }
}

impl Simulation {
    /// Plays these trains from now on, in place of all stimuli. Each comes with the stimulus and the
    /// member that sends it, and the ms by which the host holds it back. The links start empty.
    #[doc(hidden)]
    pub fn play<'a>(
        &mut self,
        trains: impl IntoIterator<Item = (&'a str, usize, &'a Train, f64)>,
    ) -> Result<()> {
        let (now, speed_up, chips) = (self.time(), self.layout.speed_up, &self.layout.chips);
        let is_limited = self.experiment.hardware.limits().link_bandwidth;
        let reticle_of = |station: usize| chips[station].id.map(ChipId::reticle);
        let (mut direct, mut played) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (stimulus, index, train, delay_ms) in trains {
            check_times(&[delay_ms])?;
            let members = &self.layout.senders[self.layout.senders_of(stimulus)?].members;
            let index = super::access::member(stimulus, index, members.len())?;
            // On a Spikey, a train without a synapse has no row.
            let Some(sender) = members[index] else { continue };
            let station = usize::from(sender.station);
            let line = sender.line().filter(|_| self.state.machine.spikey().is_some());
            let target = line.map_or_else(
                || sender.target(is_limited.then(|| chips[station].link())),
                Target::Line,
            );
            let feed = train.feed(Some(target), delay_ms, speed_up);
            match target {
                Target::Link(_) => played.push((reticle_of(station), feed)),
                _ => direct.entry(station).or_default().push(feed),
            }
        }

        let after = |feeds: Vec<Feed>, handed_over: Time| {
            let mut stimuli = Stimuli::new(feeds);
            while now > Time::ZERO && stimuli.next_by(handed_over).is_some() {}
            stimuli
        };
        let mut direct_to = |station| direct.remove(&station).unwrap_or_default();
        let stations = match &mut self.state.machine {
            Machine::Hicanns(stations, _) => stations,
            Machine::Spikey(spikey) => {
                spikey.stimuli = after(direct_to(0), now + spikey.chip.bins.period());
                return Ok(());
            }
        };
        // A link has had the events whose rounded timestamps are past.
        let stamps = link::ticks();
        let stamped = stamps.edge(stamps.last_edge_by(now))
            + Time::from_ticks(stamps.period().ticks() / 2 - 1);
        for (number, station) in stations.iter_mut().enumerate() {
            station.stimuli = after(direct_to(number), now);
            if let Some(link) = &mut station.link {
                let own = played.iter().filter(|(reticle, _)| *reticle == reticle_of(number));
                **link = (
                    Inward::new(self.experiment.hardware.wafer.0.link, chips[number].link()),
                    after(own.map(|(_, feed)| feed.clone()).collect(), stamped),
                );
            }
        }
        Ok(())
    }
}
