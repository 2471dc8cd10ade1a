//! The host's trials and its task.

use crate::build::Notes;
use crate::build::setup::Setup;
use crate::build::values::Owner;
use crate::config::Task;
use crate::host::{Host, Judge, REWARD};
use crate::layout::Layout;
use vwafer_input::{Bounds, FieldPath, Result};

pub fn host(setup: &Setup, layout: &Layout, notes: &mut Notes) -> Result<Option<Host>> {
    let Some(environment) = &setup.experiment.environment else { return Ok(None) };
    let (at, step_ms) = (FieldPath::new("environment"), setup.experiment.step_ms);
    if layout.programs().next().is_none() {
        notes.warn(&at, "the rewards are only recorded, since the chip has no `processor`");
    }
    let trial_ms =
        at.dot("trial_ms").check(environment.trial_ms, Bounds::between(step_ms, 1e10))?;
    let judge = environment
        .task
        .as_ref()
        .map(|task| judge(setup, layout, at.dot("task"), task, trial_ms, notes));
    let [trial, pause, latency] = [
        setup.time(&at.dot("trial_ms"), trial_ms)?,
        setup.time(&at.dot("pause_ms"), environment.pause_ms)?,
        setup.time(&at.dot("latency_ms"), environment.latency_ms)?,
    ];
    if trial > setup.duration {
        notes.warn(&at.dot("trial_ms"), "the experiment ends before the first trial does");
    }
    Ok(Some(Host::new([trial, pause, latency], judge.transpose()?, setup.duration)))
}

fn judge(
    setup: &Setup,
    layout: &Layout,
    at: FieldPath,
    task: &Task,
    trial_ms: f64,
    notes: &mut Notes,
) -> Result<Judge> {
    let size_of = |group: &str| {
        layout
            .neurons_of(group)
            .map(|neurons| neurons.len())
            .map_err(|error| error.in_field(at.dot("of")))
    };
    Ok(match task {
        Task::Rate { of, target_hz } => {
            let count = size_of(of)?;
            let owner = Owner::new(at, "environment", setup.seed);
            let rates =
                owner.list(notes, "target_hz", target_hz, count, Bounds::between(0.0, 1e6))?;
            Judge::Counts(of.clone(), rates.iter().map(|hz| hz * trial_ms / 1e3).collect())
        }
        Task::SpikeTimes { of, ms, shift_ms } => {
            let count = size_of(of)?;
            if ms.len() != count && ms.len() != 1 {
                return Err(at.dot("ms").error(format!(
                    "`{of}` has {count} neurons, but there are {} lists of times; give one for each, or one for all",
                    ms.len()
                )));
            }
            let mut targets = ms.clone();
            for (index, train) in targets.iter_mut().enumerate() {
                at.dot("ms").entry(index).check_each(train, Bounds::between(0.0, trial_ms))?;
                train.sort_by(f64::total_cmp);
            }
            let shift_ms = at.dot("shift_ms").check(*shift_ms, Bounds::above(0.0, 1e10))?;
            Judge::Times(of.clone(), targets, shift_ms)
        }
        Task::Rewards(rewards) if rewards.is_empty() => {
            return Err(at.error("give at least one reward"));
        }
        Task::Rewards(rewards) => {
            at.entry(0).check_each(rewards, REWARD)?;
            Judge::Listed(rewards.clone())
        }
    })
}
