//! Trials, and the rewards that the host sends after them.

use super::Simulation;
use crate::error::{Error, Result};
use crate::host::REWARD;
use crate::results::{REWARD_LOG, Trial};

impl Simulation {
    /// Runs to the end of the experiment, with the closure `reward` in place of the environment's
    /// task.
    ///
    /// The closure is called at the end of each trial and returns its reward. It may also change
    /// the simulation, for example to inject the next input.
    ///
    /// Fails if the experiment has no `environment`, if the closure fails, or if a reward does not
    /// lie within ±32767. It also fails if a neuron's voltage diverges, or if the probes' samples
    /// would not fit into memory.
    pub fn run_with(
        &mut self,
        mut reward: impl FnMut(&Trial, &mut Self) -> Result<f64>,
    ) -> Result<()> {
        self.check_has_trials()?;
        while let Some(trial) = self.advance_to_trial_end(self.end(), &mut [])? {
            let reward = reward(&trial, self)?;
            self.give(&trial, reward)?;
        }
        self.check_stability()
    }

    pub(crate) fn check_has_trials(&self) -> Result<()> {
        let none = || Error::new("there are no trials; give the experiment an `environment`");
        self.state.host.as_ref().map(drop).ok_or_else(none)
    }

    pub(crate) fn reward_by_task(&mut self, trial: &Trial) -> Result<()> {
        let judge =
            self.state.host.as_ref().and_then(|host| host.judge.as_ref()).ok_or_else(|| {
                let error = Error::new("a trial has ended, but there is no `task` to reward it");
                self.experiment.locate(error.in_field("environment"))
            })?;
        self.give(trial, judge.reward(trial)?)
    }

    /// Records the reward of a trial, and sends it to all processors.
    pub(crate) fn give(&mut self, trial: &Trial, reward: f64) -> Result<()> {
        let refused = |cause| Error::new(format!("the reward of trial {}: {cause}", trial.number));
        REWARD.check(reward).map_err(refused)?;
        let now_ms = self.now().as_ms();
        if let Some(log) = self.state.traces.iter_mut().find(|log| log.name() == REWARD_LOG) {
            log.push(&[now_ms, reward]);
        }
        tracing::debug!(target: "vwafer::run", time_ms = now_ms, trial = trial.number, reward, "a trial has ended");
        let arrival = self.arrival();
        let word = self.state.host.as_mut().map_or(0, |host| host.book(trial, reward));
        for (node, _) in self.layout.programs() {
            if let Some(processor) = self.state.machine.node_mut(node).processor() {
                processor.send(arrival, word as u32);
            }
        }
        Ok(())
    }
}
