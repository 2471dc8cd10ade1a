//! The one evaluator of what metrics and expectations look at.

use crate::error::Result;
use crate::layout::Figure;
use crate::results::{REWARD_LOG, Recording};
use crate::simulation::{Simulation, Slices};
use std::ops::{ControlFlow, Range};
use vwafer_engine::Watchers;

/// Follows one figure from some time on, as the recording goes by.
pub struct Meter {
    from_s: f64,
    reading: Reading,
}

enum Reading {
    Rates(RateMeter),
    /// The name of a synapse block, whose weights count as they are at the end.
    Weights(String),
    Rewards(Vec<f64>),
}

/// Counts the spikes of each of some neurons.
struct RateMeter {
    neurons: Range<usize>,
    spikes: Vec<f64>,
}

impl Meter {
    pub fn new(figure: &Figure, from_s: f64) -> Self {
        let reading = match figure {
            Figure::Rates(neurons) => Reading::Rates(RateMeter {
                neurons: neurons.clone(),
                spikes: vec![0.0; neurons.len()],
            }),
            Figure::Weights(block) => Reading::Weights(block.clone()),
            Figure::Rewards => Reading::Rewards(Vec::new()),
        };
        Self { from_s, reading }
    }

    fn add(&mut self, recording: &Recording) {
        let from_ms = self.from_s * 1e3;
        match &mut self.reading {
            Reading::Rates(RateMeter { neurons, spikes }) => {
                for spike in &recording.spikes {
                    if spike.time.as_ms() > from_ms && neurons.contains(&spike.neuron) {
                        spikes[spike.neuron - neurons.start] += 1.0;
                    }
                }
            }
            Reading::Weights(_) => {}
            Reading::Rewards(rewards) => {
                let logs = recording.traces.iter().filter(|trace| trace.name() == REWARD_LOG);
                rewards.extend(
                    logs.flat_map(|log| log.rows())
                        .filter(|row| row[0] > from_ms)
                        .map(|row| row[1]),
                );
            }
        }
    }

    /// The rate of each neuron in Hz, the level of each synapse, or the reward of each trial. There
    /// are no rates before the counting has begun.
    pub fn values(&self, simulation: &Simulation) -> Result<Vec<f64>> {
        let seconds = simulation.now().as_s() - self.from_s;
        match &self.reading {
            Reading::Rates(_) if seconds <= 0.0 => Ok(Vec::new()),
            Reading::Rates(meter) => {
                Ok(meter.spikes.iter().map(|spikes| spikes / seconds).collect())
            }
            Reading::Weights(block) => simulation.weights(block),
            Reading::Rewards(rewards) => Ok(rewards.clone()),
        }
    }
}

/// Runs the experiment to its end with these meters on, and returns whether it got there. A watcher
/// may stop it before, and so may `goes_on`, which is asked after each slice.
pub fn run(
    simulation: &mut Simulation,
    meters: &mut [Meter],
    slices: Slices,
    watchers: Watchers,
    goes_on: &dyn Fn() -> bool,
) -> Result<bool> {
    simulation.run_in_slices(simulation.end(), slices, watchers, &mut |slice| {
        for meter in meters.iter_mut() {
            meter.add(&slice.recording);
        }
        Ok(if goes_on() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::experiment::Experiment;

    #[test]
    fn only_what_comes_after_the_start_counts() {
        let experiment = Experiment::from_ron(
            r#"(version: 1, duration_s: 1, chip: (neurons: [(name: "a", circuits: 0..2)]),
        stimuli: [(name: "teacher", fires: "a", spikes: Trains(ms: [[100, 600], [700, 800]]))],
        environment: (trial_ms: 400, task: Rewards([0.25, 0.75])))"#,
        );
        let mut simulation = Simulation::new(&experiment.unwrap()).unwrap();
        let mut meters =
            [Figure::Rates(0..2), Figure::Rewards].map(|figure| Meter::new(&figure, 0.5));
        assert!(run(&mut simulation, &mut meters, Slices::Adaptive, &mut [], &|| true).unwrap());
        assert_eq!(
            meters.map(|meter| meter.values(&simulation).unwrap()),
            [vec![2.0, 4.0], vec![0.75]]
        );
    }
}
