//! Turns weights in nS into levels.

use super::setup::Setup;
use crate::config::{ChipKind, Hardware};
use crate::results::ProjectionSummary;
use rand::RngExt;
use vwafer_base::Seed;
use vwafer_mapper::Levels;
use vwafer_synapse::Resolution;

/// What each level conducts, in steps of its row, as far as the host knows it.
pub fn levels(hardware: &Hardware, resolution: Resolution) -> Levels {
    let curve = hardware.spec.0.weight_curve(hardware.limits());
    let steps = |level: u32| match hardware.chip {
        ChipKind::Hicann => curve.at(level.into()),
        _ => level.into(),
    };
    Levels::new((0..=resolution.top() as u32).map(steps).collect(), resolution.rounded)
}

/// Rounds the weights of a network's connections at random, so that their mean stays as it is.
pub struct Rounding {
    levels: Levels,
    /// The seed of each projection. Each connection draws its own lot from it, wherever it lies.
    seeds: Vec<Seed>,
}

impl Rounding {
    pub fn new(setup: &Setup) -> Self {
        let seed = setup.seed.named("rounding");
        Self {
            levels: levels(&setup.experiment.hardware, setup.cell_resolution()),
            seeds: setup.projection_names.iter().map(|name| seed.named(name)).collect(),
        }
    }

    /// What the top level conducts, in steps of its row.
    pub fn top_steps(&self) -> f64 {
        self.levels.steps(self.levels.top())
    }

    /// The level for a connection whose weight is `steps` steps of its row. The summary of its
    /// projection counts it if it is clipped or vanishes.
    pub fn level(
        &self,
        projection: usize,
        connection: usize,
        steps: f64,
        summaries: &mut [ProjectionSummary],
    ) -> f64 {
        let lot = || self.seeds[projection].numbered(connection as u64).stream().random();
        let level = self.levels.level(steps, if self.levels.is_rounded() { lot() } else { 0.0 });
        if steps > 0.0 && steps.is_finite() {
            let error = (self.levels.steps(level) / steps - 1.0).abs();
            // Less than this is the rounding of floats.
            let error = if error > 1e-9 { error } else { 0.0 };
            summaries[projection].weight_error +=
                error / summaries[projection].realised.max(1) as f64;
        }
        summaries[projection].clipped_weights += usize::from(self.levels.clips(steps));
        summaries[projection].zero_weights += usize::from(level == 0.0 && steps > 0.0);
        level
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::{check, experiment};

    #[test]
    fn rounding_keeps_the_mean_and_counts_what_is_lost() {
        let experiment = experiment(
            r#"hardware: (weight_rounding: true), network: (projections: [(name: "p")])"#,
        );
        let rounding = Rounding::new(&check(&experiment).unwrap());
        let summaries = &mut [ProjectionSummary::default()];
        let ones: f64 =
            (0..4000).map(|connection| rounding.level(0, connection, 0.25, summaries)).sum();
        assert!((900.0..1100.0).contains(&ones), "{ones}");
        assert_eq!(rounding.level(0, 0, 20.0, summaries), 15.0);
        assert_eq!(
            (summaries[0].zero_weights, summaries[0].clipped_weights),
            (4000 - ones as usize, 1)
        );
    }
}
