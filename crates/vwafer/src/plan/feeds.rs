//! Hands each spike train to the chips that it concerns.

use super::stimuli::Trains;
use super::{Bounds, Field, Planner, Sender};
use crate::config::Stimulus;
use crate::error::Result;
use crate::station::Station;
use crate::stimulus::{Feed, Process, Stimuli, Target, Window};
use std::collections::BTreeSet;
use vwafer_base::ChipId;
use vwafer_bus::link::Inward;

impl Planner<'_> {
    fn play_window(&mut self, at: &Field, stimulus: &Stimulus) -> Result<Window> {
        let (start, stop) = self.window(at, stimulus.start_ms, stimulus.stop_ms)?;
        let (frozen, repeat_at) = (stimulus.frozen, at.dot("repeat_ms"));
        let Some(repeat_ms) = stimulus.repeat_ms else {
            return match frozen {
                true => Err(at.dot("frozen").error("this needs `repeat_ms`")),
                false => Ok(Window { start, stop, repeat: None, frozen }),
            };
        };
        let length_ms = stimulus.stop_ms.map_or(repeat_ms, |stop_ms| stop_ms - stimulus.start_ms);
        let repeat =
            self.time(&repeat_at, repeat_at.check(repeat_ms, Bounds::between(1e-3, 1e10))?)?;
        if stop == start || length_ms > repeat_ms {
            return Err(repeat_at.error(format!(
                "a repeat lasts from `start_ms` to `stop_ms`, here {length_ms} ms; that must be above 0 and at most this"
            )));
        }
        Ok(Window { start, stop: stop.min(start + repeat), repeat: Some(repeat), frozen })
    }

    /// It takes the number of a process, the process, and the targets of its trains.
    pub(super) fn feed_maker(
        &mut self,
        at: &Field,
        stimulus: &Stimulus,
    ) -> Result<impl Fn(u64, Process, Vec<Option<Target>>) -> Feed + use<>> {
        let (window, speed_up) = (self.play_window(at, stimulus)?, self.layout.speed_up);
        let seed = self.seed.named("stimulus").named(&stimulus.name);
        Ok(move |number, process, targets| {
            Feed::new(process, targets, window, speed_up, seed.numbered(number))
        })
    }

    /// With the station of each train.
    fn targets(
        &self,
        at: &Field,
        index: usize,
        stimulus: &Stimulus,
    ) -> Result<Vec<(usize, Target)>> {
        if let Some(name) = &stimulus.fires {
            let homes = self.group(at, name)?.map(|neuron| self.layout.home(neuron));
            return Ok(homes.map(|(station, neuron)| (station, Target::Neuron(neuron))).collect());
        }
        let target = |sender: &Sender| {
            let station = usize::from(sender.station);
            (
                station,
                sender
                    .target(self.limits.link_bandwidth.then(|| self.layout.chips[station].link())),
            )
        };
        Ok(self.layout.senders[self.layout.groups.len() + index]
            .members
            .iter()
            .flatten()
            .map(target)
            .collect())
    }

    /// A process that feeds several chips is drawn by each of them, alike. So are all that share an
    /// FPGA's playback; then no chip has to wait for another's stimulus.
    pub(super) fn feeds(&mut self, trains: Vec<Trains>, stations: &mut [Station]) -> Result<()> {
        let (mut direct, mut played) = (vec![Vec::new(); stations.len()], Vec::new());
        let (mut linked, reticles) = (
            BTreeSet::new(),
            self.layout.chips.iter().map(|chip| chip.id.map(ChipId::reticle)).collect::<Vec<_>>(),
        );
        for (index, ((at, stimulus), trains)) in
            Field::entries("stimuli", &self.experiment.stimuli).zip(trains).enumerate()
        {
            let (targets, new) =
                (self.targets(&at, index, stimulus)?, self.feed_maker(&at, stimulus)?);
            let shares = targets.chunks(targets.len() / trains.processes.len());
            for ((number, process), targets) in (0..).zip(trains.processes).zip(shares) {
                let route = |&(station, target): &(usize, Target)| match target {
                    Target::Link(_) => Err(reticles[station]),
                    _ => Ok(station),
                };
                linked.extend(
                    targets.iter().filter(|target| route(target).is_err()).map(|target| target.0),
                );
                for own in targets.iter().map(route).collect::<BTreeSet<_>>() {
                    let targets = targets
                        .iter()
                        .map(|target| Some(target.1).filter(|_| route(target) == own))
                        .collect();
                    let feed = new(number, process.clone(), targets);
                    match own {
                        Ok(station) => direct[station].push(feed),
                        Err(reticle) => played.push((reticle, feed)),
                    }
                }
            }
        }
        stations
            .iter_mut()
            .zip(direct)
            .for_each(|(station, feeds)| station.stimuli = Stimuli::new(feeds));
        let stimuli =
            &self.layout.senders[self.layout.groups.len()..][..self.experiment.stimuli.len()];
        for sender in stimuli.iter().flat_map(|senders| senders.members.iter().flatten()) {
            stations[usize::from(sender.station)].chip.bus.expect_packets(sender.bus);
        }
        for station in linked {
            let feeds = played
                .iter()
                .filter(|(reticle, _)| *reticle == reticles[station])
                .map(|(_, feed)| feed.clone());
            let link = Inward::new(
                self.experiment.hardware.wafer.0.link,
                self.layout.chips[station].link(),
            );
            stations[station].link = Some(Box::new((link, Stimuli::new(feeds.collect()))));
        }
        Ok(())
    }
}
