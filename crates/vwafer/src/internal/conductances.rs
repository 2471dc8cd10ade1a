//! Writes weights as conductances.

use crate::build::levels;
use crate::error::{Error, Result};
use crate::results::{Connection, short};
use crate::simulation::Simulation;
use rand::RngExt;
use vwafer_base::Seed;
use vwafer_input::Bounds;

/// Gives a projection's synapses the levels for these weights, rounded as the mapper does, and
/// returns how many lay below level 0. The rows keep their strengths, so a weight above its top
/// level is refused.
pub fn set_conductances(
    simulation: &mut Simulation,
    block: &str,
    weights_nS: &[f64],
) -> Result<usize> {
    let (resolution, before) =
        (simulation.layout.block(block)?.resolution(), simulation.weights(block)?);
    if before.len() != weights_nS.len() {
        let (has, given) = (before.len(), weights_nS.len());
        return Err(Error::new(format!(
            "`{block}` has {has} synapses, but {given} weights were given"
        )));
    }
    simulation.set_weights(block, &vec![resolution.top(); before.len()])?;
    let tops = simulation.connections(block);
    simulation.set_weights(block, &before)?;

    let levels = levels(&simulation.experiment.hardware, resolution);
    let seed = Seed::new(simulation.experiment.seed).named("rewriting").named(block);
    let (mut lots, mut clipped) = (seed.numbered(simulation.time().ticks()).stream(), 0);
    let level = |(top, &nS): (&Connection, &f64)| {
        Bounds::between(0.0, top.weight_nS * (1.0 + 1e-6)).check(nS).map_err(|_| {
            let (asked, most) = (short(nS), short(top.weight_nS));
            Error::new(format!("{asked} nS is asked of a row that is set for 0 to {most} nS"))
        })?;
        let steps = nS / top.weight_nS * levels.steps(levels.top());
        clipped += usize::from(levels.clips(steps * (1.0 + 1e-7)) && steps < levels.steps(1.0));
        Ok(levels.level(steps, lots.random()))
    };
    let wanted: Vec<f64> = tops?.iter().zip(weights_nS).map(level).collect::<Result<_>>()?;
    simulation.set_weights(block, &wanted).map(|()| clipped)
}
