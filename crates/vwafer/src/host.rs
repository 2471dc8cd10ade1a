//! The host at work: trials, and their rewards.

use crate::error::Result;
use crate::results::{EnvironmentSummary, Group, Spike, Trial};
use serde::{Deserialize, Serialize};
use vwafer_base::{Clock, SpeedUp, Time};
use vwafer_input::Bounds;
use vwafer_statistics::victor_purpura;

/// The rewards that the processor's fixed-point numbers can hold.
pub const REWARD: Bounds = Bounds::between(-32767.0, 32767.0);

const FIXED_POINT_ONE: f64 = 65536.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Judge {
    /// A group, and the spikes wanted of each neuron.
    Counts(String, Vec<f64>),
    /// A group, its target trains, and the shift that costs 1.
    Times(String, Vec<Vec<f64>>, f64),
    Listed(Vec<f64>),
}

/// The mean likeness to the targets, from 0 to 1. Each item is a neuron's distance from its target,
/// and the most that this could be.
fn mean_likeness(distances: impl ExactSizeIterator<Item = (f64, f64)>) -> f64 {
    let count = distances.len() as f64;
    distances
        .map(|(distance, most)| if most > 0.0 { 1.0 - distance / most } else { 1.0 })
        .sum::<f64>()
        / count
}

impl Judge {
    pub fn reward(&self, trial: &Trial) -> Result<f64> {
        Ok(match self {
            Self::Counts(group, targets) => {
                let counts = trial.trains_ms(group)?.into_iter().map(|train| train.len() as f64);
                mean_likeness(
                    counts
                        .zip(targets)
                        .map(|(count, target)| ((count - target).abs(), count + target)),
                )
            }
            Self::Times(group, targets, shift_ms) => {
                mean_likeness(trial.trains_ms(group)?.iter().enumerate().map(|(neuron, train)| {
                    let target = &targets[neuron % targets.len()];
                    (
                        victor_purpura(train, target, 1.0 / shift_ms),
                        (train.len() + target.len()) as f64,
                    )
                }))
            }
            Self::Listed(rewards) => rewards[(trial.number % rewards.len() as u64) as usize],
        })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Host {
    /// A clock whose edges are the starts of the trials.
    starts: Clock,
    length: Time,
    pub latency: Time,
    pub judge: Option<Judge>,
    ended: u64,
    spikes: Vec<Spike>,
    /// How many trials the experiment has room for.
    planned: u64,
    /// The count and sum of the rewards in the first and in the last tenth of those.
    tenths: [(u64, f64); 2],
}

impl Host {
    pub fn new([length, pause, latency]: [Time; 3], judge: Option<Judge>, duration: Time) -> Self {
        let starts = Clock::with_period(length + pause);
        let planned = starts.last_edge_by(duration + pause);
        Self {
            starts,
            length,
            latency,
            judge,
            ended: 0,
            spikes: Vec::new(),
            planned,
            tenths: Default::default(),
        }
    }

    pub fn trial_end(&self) -> Time {
        self.starts.edge(self.ended) + self.length
    }

    /// A spike is stamped with the end of its step, so one at a trial's start is from before it.
    pub fn hear(&mut self, time: Time, spike: Spike) {
        if time > self.starts.edge(self.ended) {
            self.spikes.push(spike);
        }
    }

    pub fn end_trial(&mut self, speed_up: SpeedUp, groups: &[Group]) -> Trial {
        let (number, spikes) = (self.ended, std::mem::take(&mut self.spikes));
        self.ended += 1;
        Trial {
            number,
            start: speed_up.biological(self.starts.edge(number)),
            spikes,
            groups: groups.into(),
        }
    }

    /// Counts the reward for the summary, and returns it as a fixed-point word for the processor.
    pub fn book(&mut self, trial: &Trial, reward: f64) -> i32 {
        let tenth = self.planned.div_ceil(10);
        let belongs = [trial.number < tenth, trial.number >= self.planned - tenth];
        for ((count, sum), _) in self.tenths.iter_mut().zip(belongs).filter(|(_, belongs)| *belongs)
        {
            (*count, *sum) = (*count + 1, *sum + reward);
        }
        (reward * FIXED_POINT_ONE).round() as i32
    }

    pub fn summary(&self) -> EnvironmentSummary {
        let [first_reward, last_reward] =
            self.tenths.map(|(count, sum)| (count > 0).then(|| sum / count as f64));
        EnvironmentSummary { trials: self.ended, first_reward, last_reward }
    }
}
