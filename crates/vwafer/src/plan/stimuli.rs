//! Spike trains.

use super::values::{Owner, given};
use super::{Bounds, Field, NoteKind, Planner, sizes};
use crate::config::{SpikeFile, Spikes, Stimulus};
use crate::error::Result;
use crate::files::spike_file;
use crate::stimulus::Process;
use std::sync::Arc;

const RATE_HZ: Bounds = Bounds::between(0.0, 1e6);

/// The trains of one stimulus, not yet connected.
pub struct Trains {
    pub count: usize,
    /// One for each train, or one for all.
    pub processes: Vec<Process>,
}

impl Planner<'_> {
    /// In `layout.senders` they follow the groups.
    pub(super) fn stimuli(&mut self) -> Result<Vec<Trains>> {
        let (stimuli, mut trains) = (&self.experiment.stimuli, 0);
        let plan = |(at, stimulus): (Field, &Stimulus)| {
            let count = self.count(&at, stimulus)?;
            let owner = Owner { at: at.dot("spikes"), name: stimulus.name.clone() };
            let spikes = owner.at.required(&stimulus.spikes)?;
            sizes::check_trains(&at, trains + count.unwrap_or(0))?;
            let processes = self.processes(&owner, spikes, count)?;
            let count = count.unwrap_or(processes.len());
            trains += count;
            self.new_senders(&at, &stimulus.name, count)?;
            Ok(Trains { count, processes })
        };
        Field::entries("stimuli", stimuli).map(plan).collect()
    }

    /// None if nothing says it.
    fn count(&self, at: &Field, stimulus: &Stimulus) -> Result<Option<usize>> {
        let mut implied = Vec::new();
        if let Some(name) = &stimulus.fires {
            if stimulus.bus.is_some() {
                return Err(at.dot("bus").error("a stimulus that `fires` neurons uses no bus"));
            }
            implied.push(("fires", self.group(&at.dot("fires"), name)?.len()));
        }
        let mut listed = vec![("addresses", stimulus.addresses.as_ref())];
        match &stimulus.spikes {
            Some(Spikes::Trains { ms }) => implied.push(("spikes", ms.len())),
            Some(Spikes::Regular { rate_hz } | Spikes::Poisson { rate_hz }) => {
                listed.push(("spikes.rate_hz", Some(rate_hz)))
            }
            _ => {}
        }
        for (field, values) in listed {
            let numbers =
                values.map(|values| given(&at.dot(field), values, RATE_HZ)).transpose()?.flatten();
            implied.extend(
                numbers
                    .map(|numbers| (field, numbers.values.len()))
                    .filter(|(_, count)| *count > 1),
            );
        }
        let Some(count) = stimulus.count.or(implied.first().map(|(_, count)| *count)) else {
            return Ok(None);
        };
        if let Some((field, other)) = implied.into_iter().find(|(_, other)| *other != count) {
            return Err(at
                .dot(field)
                .error(format!("this is for {other} trains, but the stimulus has {count}")));
        }
        at.dot("count").check(count as f64, Bounds::whole(1.0, spike_file::MOST_TRAINS as f64))?;
        Ok(Some(count))
    }

    fn filed(
        &mut self,
        at: &Field,
        file: &SpikeFile,
        count: Option<usize>,
    ) -> Result<Vec<Process>> {
        let list = file.read_among(count.unwrap_or(spike_file::MOST_TRAINS));
        let list = list.map_err(|error| error.in_field(at))?;
        let empty = list.spikes.is_empty().then(|| "the file has no spikes".to_owned());
        list.notes.iter().chain(&empty).for_each(|text| self.note(NoteKind::Warning, at, text));
        list.spikes.last().map(|last| at.check(last.time.as_ms(), Bounds::TIME_MS)).transpose()?;
        Ok(list.trains(count).into_iter().map(|train| Process::Listed(train.into())).collect())
    }

    fn processes(
        &mut self,
        owner: &Owner,
        spikes: &Spikes,
        stated: Option<usize>,
    ) -> Result<Vec<Process>> {
        let (at, count) = (&owner.at, stated.unwrap_or(1));
        let listed = |at: Field, times_ms: &[f64]| -> Result<Process> {
            at.check_each(times_ms, Bounds::TIME_MS)?;
            let mut times_ms = times_ms.to_vec();
            times_ms.sort_by(f64::total_cmp);
            Ok(Process::Listed(Arc::from(times_ms)))
        };
        Ok(match spikes {
            Spikes::Times { ms } => vec![listed(at.dot("ms"), ms)?; count],
            Spikes::Trains { ms } => ms
                .iter()
                .enumerate()
                .map(|(index, train)| listed(at.dot("ms").entry(index), train))
                .collect::<Result<_>>()?,
            Spikes::File(path) => self.filed(at, &SpikeFile::new(path.clone()), stated)?,
            Spikes::Read(file) => self.filed(at, file, stated)?,
            Spikes::Regular { rate_hz } => self
                .list(owner, "rate_hz", rate_hz, count, RATE_HZ)?
                .into_iter()
                .map(|rate_hz| Process::Regular { rate_hz })
                .collect(),
            Spikes::Poisson { rate_hz } => self
                .list(owner, "rate_hz", rate_hz, count, RATE_HZ)?
                .into_iter()
                .map(|rate_hz| Process::Poisson { rate_hz })
                .collect(),
            &Spikes::Mip { rate_hz, correlation } => {
                at.dot("rate_hz").check(rate_hz, RATE_HZ)?;
                // So few shared spikes that no run would see one, and the mother train's rate overflows.
                if at.dot("correlation").check(correlation, Bounds::between(0.0, 1.0))? < 1e-15 {
                    vec![Process::Poisson { rate_hz }; count]
                } else {
                    vec![Process::Mip { rate_hz, correlation }]
                }
            }
        })
    }
}
