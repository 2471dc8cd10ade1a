//! Writes weights as conductances.

use crate::build::levels;
use crate::error::{Error, Result};
use crate::results::short;
use crate::simulation::Simulation;
use rand::RngExt;
use vwafer_base::Seed;
use vwafer_input::Bounds;

/// The most that a projection may ask for at the start, too.
const MOST_NS: f64 = 1e6;

/// Gives a projection's synapses the levels for these weights, rounded as the mapper does. Returns
/// how many lay below level 0, and how many others became level 0.
///
/// The rows keep their strengths, so a weight above its row's top level is refused. Only if no
/// limit of the hardware bounds the levels may a static synapse go above that.
pub fn set_conductances(
    simulation: &mut Simulation,
    name: &str,
    weights_nS: &[f64],
) -> Result<(usize, usize)> {
    let (resolution, before) =
        (simulation.layout.block(name)?.resolution(), simulation.weights(name)?);
    if before.len() != weights_nS.len() {
        let (has, given) = (before.len(), weights_nS.len());
        return Err(Error::new(format!(
            "`{name}` has {has} synapses, but {given} weights were given"
        )));
    }
    simulation.set_weights(name, &vec![resolution.top(); before.len()])?;
    let tops = simulation.connections(name);
    write(simulation, name, &before)?;

    let hardware = &simulation.experiment.hardware;
    let (levels, limits) = (levels(hardware, resolution), hardware.limits());
    let is_bounded = limits.weight_rounding || limits.weight_curve || limits.parameter_range;
    let seed = Seed::new(simulation.experiment.seed).named("rewriting").named(name);
    let mut lots = seed.numbered(simulation.time().ticks()).stream();
    let (mut wanted, mut clipped, mut vanished) = (Vec::new(), 0, 0);
    let nodes =
        simulation.layout.block(name)?.synapses().map(|(node, _)| simulation.layout.node(node));
    for ((top, &nS), node) in tops?.iter().zip(weights_nS).zip(nodes) {
        let is_swept = node.plastic.get(top.row.index()).is_some_and(|bit| *bit);
        let most_nS = if is_bounded || is_swept { top.weight_nS } else { MOST_NS };
        if !Bounds::between(0.0, most_nS * (1.0 + 1e-6)).holds(nS) {
            let (asked, most) = (short(nS), short(most_nS));
            return Err(Error::new(format!(
                "{asked} nS is asked of a row that is set for 0 to {most} nS"
            )));
        }
        let steps = nS / top.weight_nS * levels.steps(levels.top());
        let level = levels.level(steps, lots.random());
        let is_clipped = levels.clips(steps * (1.0 + 1e-7)) && steps < levels.steps(1.0);
        clipped += usize::from(is_clipped);
        vanished += usize::from(level == 0.0 && steps > 0.0 && !is_clipped);
        wanted.push(if is_bounded || is_swept { level } else { steps });
    }
    write(simulation, name, &wanted)?;
    Ok((clipped, vanished))
}

/// Sets a block's levels, also those above the top one.
fn write(simulation: &mut Simulation, block: &str, levels: &[f64]) -> Result<()> {
    for ((node, place), &level) in simulation.layout.block(block)?.synapses().zip(levels) {
        simulation.state.machine.node_mut(node).set_weight(place, level);
    }
    Ok(())
}
