//! Checks the stimuli, and reads or lays out their spike trains.

use super::directory::Directory;
use super::setup::Setup;
use super::values::{Owner, Shape, given_for};
use super::{Notes, sizes};
use crate::config::{SpikeFile, Spikes, Stimulus};
use crate::formats::spike_file;
use std::sync::Arc;
use vwafer_engine::Process;
use vwafer_input::{Bounds, FieldPath, Result};

const RATE_HZ: Bounds = Bounds::between(0.0, 1e6);

/// The trains of one stimulus, not yet connected.
pub struct Trains {
    pub count: usize,
    /// One for each train, or one for all.
    pub processes: Vec<Process>,
}

/// The trains of each stimulus. They are entered as senders, after the groups.
pub fn of_stimuli(
    setup: &Setup,
    directory: &mut Directory,
    notes: &mut Notes,
) -> Result<Vec<Trains>> {
    let (mut all, mut total) = (Vec::new(), 0);
    for (at, stimulus) in FieldPath::entries("stimuli", &setup.experiment.stimuli) {
        let count = count(&at, stimulus, directory)?;
        let owner = Owner::new(at.dot("spikes"), &stimulus.name, setup.seed);
        let spikes = owner.at.required(&stimulus.spikes)?;
        sizes::check_trains(&at, total + count.unwrap_or(0))?;
        let processes = processes(&owner, spikes, count, notes)?;
        let count = count.unwrap_or(processes.len());
        total += count;
        directory.add_senders(&at, &stimulus.name, count)?;
        all.push(Trains { count, processes });
    }
    Ok(all)
}

/// How many trains a stimulus has; none if nothing says it.
fn count(at: &FieldPath, stimulus: &Stimulus, directory: &Directory) -> Result<Option<usize>> {
    let mut implied = Vec::new();
    if let Some(name) = &stimulus.fires {
        if stimulus.bus.is_some() {
            return Err(at.dot("bus").error("a stimulus that `fires` neurons uses no bus"));
        }
        implied.push(("fires", directory.neurons_of(&at.dot("fires"), name)?.len()));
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
        let shape = stimulus.count.map(|rows| Shape { rows, columns: 1 });
        let numbers = values.map(|values| given_for(&at.dot(field), values, RATE_HZ, shape));
        let numbers = numbers.transpose()?.flatten();
        implied.extend(
            numbers.map(|numbers| (field, numbers.values.len())).filter(|(_, count)| *count > 1),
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

fn read_file(
    at: &FieldPath,
    file: &SpikeFile,
    count: Option<usize>,
    notes: &mut Notes,
) -> Result<Vec<Process>> {
    let list = file.read_among(count.unwrap_or(spike_file::MOST_TRAINS));
    let list = list.map_err(|error| error.in_field(at))?;
    let empty = list.spikes.is_empty().then(|| "the file has no spikes".to_owned());
    for text in list.notes.iter().chain(&empty) {
        notes.warn(at, text);
    }
    at.check_given(list.spikes.last().map(|last| last.time.as_ms()), Bounds::TIME_MS)?;
    Ok(list.trains(count).into_iter().map(|train| Process::Listed(train.into())).collect())
}

fn processes(
    owner: &Owner,
    spikes: &Spikes,
    stated: Option<usize>,
    notes: &mut Notes,
) -> Result<Vec<Process>> {
    let (at, count) = (&owner.at, stated.unwrap_or(1));
    let listed = |at: FieldPath, times_ms: &[f64]| -> Result<Process> {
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
        Spikes::File(path) => read_file(at, &SpikeFile::new(path.clone()), stated, notes)?,
        Spikes::Read(file) => read_file(at, file, stated, notes)?,
        Spikes::Regular { rate_hz } => owner
            .list(notes, "rate_hz", rate_hz, count, RATE_HZ)?
            .into_iter()
            .map(|rate_hz| Process::Regular { rate_hz })
            .collect(),
        Spikes::Poisson { rate_hz } => owner
            .list(notes, "rate_hz", rate_hz, count, RATE_HZ)?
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::{check, experiment};

    fn trains(stimulus: &str) -> Result<Trains> {
        let experiment = experiment(&format!(r#"stimuli: [(name: "input", {stimulus})]"#));
        Ok(of_stimuli(&check(&experiment)?, &mut Directory::default(), &mut Notes::default())?
            .remove(0))
    }

    #[test]
    fn a_list_of_rates_implies_the_count_and_must_agree_with_a_given_one() {
        assert_eq!(trains("spikes: Poisson(rate_hz: [1, 2, 3])").unwrap().count, 3);
        let error = trains("count: 2, spikes: Poisson(rate_hz: [1, 2, 3])").err().unwrap();
        assert_eq!(error.field(), Some("stimuli[0].spikes.rate_hz"));
    }

    #[test]
    fn correlated_trains_share_one_process() {
        let trains = trains("count: 5, spikes: Mip(rate_hz: 10, correlation: 0.1)").unwrap();
        assert_eq!((trains.count, trains.processes.len()), (5, 1));
    }
}
