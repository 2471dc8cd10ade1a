//! Runs a simulation slice by slice, with signals and rewards in between.

use super::Simulation;
use crate::convert::OrRaise;
use crate::logs;
use crate::recording::Trial;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use vwafer::{BioTime, internal};

/// In steps of the neurons. A slice must not shrink to nothing.
const SHORTEST_SLICE: f64 = 1.0;

/// To `until_ms`, or to the end of the experiment.
pub fn run(
    this: &Bound<Simulation>,
    until_ms: Option<f64>,
    reward: Option<&Bound<PyAny>>,
) -> PyResult<()> {
    if let Some(reward) = reward {
        internal::check_has_trials(&this.try_borrow()?.inner).or_raise()?;
        if !reward.is_callable() {
            return Err(PyTypeError::new_err(
                "`reward` must be a function of a trial and the simulation",
            ));
        }
    }
    if let Some(ms) = until_ms {
        internal::check_future(&this.try_borrow()?.inner, BioTime::ms(ms)).or_raise()?;
    }
    loop {
        logs::follow_levels(this.py())?;
        settle_trial(this, reward)?;
        let mut own = this.try_borrow_mut()?;
        let Simulation { inner, slice_ms, unrewarded } = &mut *own;
        let (now_ms, experiment) = (inner.now().as_ms(), inner.experiment());
        let left_ms = until_ms.unwrap_or(experiment.duration_s * 1e3) - now_ms;
        let length_ms = slice_ms.0.max(SHORTEST_SLICE * experiment.step_ms);
        // The last one is the longer, so that rounding never leaves the goal in the past.
        let is_last = left_ms < 1.5 * length_ms;
        let goal = if is_last { until_ms } else { Some(now_ms + length_ms) }.map(BioTime::ms);
        let slice =
            || slice_ms.timed(length_ms.min(left_ms), || internal::run_to_trial_end(inner, goal));
        let has_trial_ended = this.py().detach(slice).map(|trial| {
            *unrewarded = trial;
            unrewarded.is_some()
        });
        // A handler may look at the simulation, so it must be free by then.
        drop(own);
        logs::deliver(this.py())?;
        if !has_trial_ended.or_raise()? && is_last {
            return Ok(());
        }
        this.py().check_signals()?;
    }
}

pub fn step_cycles(this: &Bound<Simulation>, mut cycles: u64) -> PyResult<()> {
    logs::follow_levels(this.py())?;
    settle_trial(this, None)?;
    let mut slice = crate::waiting::Slice(1.0);
    loop {
        let length = cycles.min(slice.0.max(1.0) as u64);
        let mut own = this.try_borrow_mut()?;
        let inner = &mut own.inner;
        let outcome = this.py().detach(|| slice.timed(length as f64, || inner.step_cycles(length)));
        drop(own);
        logs::deliver(this.py())?;
        outcome.or_raise()?;
        cycles -= length;
        if cycles == 0 {
            return Ok(());
        }
        this.py().check_signals()?;
    }
}

/// A trial whose reward fails stays, and the next run asks for it again.
fn settle_trial(this: &Bound<Simulation>, reward: Option<&Bound<PyAny>>) -> PyResult<()> {
    let Some(trial) = this.try_borrow_mut()?.unrewarded.take() else { return Ok(()) };
    let settle = || {
        let Some(reward) = reward else {
            return internal::reward(&mut this.try_borrow_mut()?.inner, &trial, None).or_raise();
        };
        let answer = reward.call1((Trial(trial.clone()), this))?;
        let value = answer.extract().map_err(|_| {
            PyTypeError::new_err(format!(
                "the reward of trial {} must be a number, not {answer:?}",
                trial.number
            ))
        })?;
        internal::reward(&mut this.try_borrow_mut()?.inner, &trial, Some(value)).or_raise()
    };
    let outcome = settle();
    if outcome.is_err() {
        this.try_borrow_mut()?.unrewarded = Some(trial);
    }
    outcome
}
