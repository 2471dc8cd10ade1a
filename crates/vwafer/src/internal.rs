//! What the command and the Python package need beyond the public interface.
//!
//! Nothing here is promised to users, and all of it may change in any release.

mod conductances;
mod playing;
mod settings;

pub use crate::epp::chip_run::ChipRun;
pub use crate::epp::yields::YieldCheck;
pub use crate::formats::bundle::ExperimentBundle;
pub use crate::formats::folder::Bookmark;
pub use crate::simulation::Slice;
pub use crate::simulation::snapshot::{read_stored_layout, read_stored_state};
pub use conductances::set_conductances;
pub use playing::{Train, play};
pub use settings::{
    RowStrength, chips, circuits, decoder, row_strength, set_decoder, set_row_strength,
};

use crate::Experiment;
use crate::build::{Notes, check, probes};
use crate::config::Probe;
use crate::epp::Instruments;
use crate::error::{Error, Result};
use crate::results::Trial;
use crate::simulation::Simulation;
use crate::sweep::{Outcome, Point, Runner};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::ops::{ControlFlow, Range};
use std::path::Path;
use vwafer_base::{BioTime, Receptor};
use vwafer_engine::NodeId;
use vwafer_neuron::StateVariable;

/// Saves a snapshot together with the caller's own state.
pub fn save_with(simulation: &Simulation, path: &Path, extra: &impl Serialize) -> Result<()> {
    simulation.save_with(path, extra)
}

/// Reads what [`save_with`] has written.
pub fn load_with<T: DeserializeOwned>(path: &Path) -> Result<(Simulation, T)> {
    Simulation::load_with(path)
}

/// Runs to `stop` or to the end of the experiment, whichever is earlier, and hands each slice to `take`.
pub fn run_in_slices(
    simulation: &mut Simulation,
    instruments: &mut Instruments,
    stop: Option<BioTime>,
    take: &mut dyn FnMut(Slice) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let stop = stop.map_or(simulation.end(), |stop| simulation.layout.speed_up.hardware(stop));
    instruments.run_in_slices(simulation, stop.clamp(simulation.time(), simulation.end()), take)
}

/// Refuses a time that is in the past or out of range.
pub fn check_future(simulation: &Simulation, time: BioTime) -> Result<()> {
    simulation.future(time).map(drop)
}

/// The numbers that a group's neurons have among all neurons.
pub fn neurons_of(simulation: &Simulation, group: &str) -> Result<Range<usize>> {
    Ok(simulation.layout.neurons_of(group)?)
}

/// Puts these probes in place of all others, whose traces are forgotten. None may start in the past.
pub fn set_probes(simulation: &mut Simulation, wanted: &[Probe]) -> Result<()> {
    let experiment = simulation.experiment.clone().probes(wanted);
    let machine = &mut simulation.state.machine;
    simulation.state.traces =
        probes(&check(&experiment)?, &simulation.layout, machine, &mut Notes::default())?;
    simulation.experiment = experiment;
    Ok(())
}

/// Refuses an experiment without an environment.
pub fn check_has_trials(simulation: &Simulation) -> Result<()> {
    simulation.check_has_trials()
}

/// Runs to `until`, or to the end of the experiment, but returns early with a trial that has
/// ended. That trial then needs its [`reward`].
pub fn run_to_trial_end(
    simulation: &mut Simulation,
    until: Option<BioTime>,
) -> Result<Option<Trial>> {
    let until = until.map_or(Ok(simulation.end()), |time| simulation.future(time))?;
    match simulation.advance_to_trial_end(until, &mut [])? {
        None => simulation.check_stability().map(|()| None),
        trial => Ok(trial),
    }
}

/// Gives a trial this reward, or else that of the environment's task.
pub fn reward(simulation: &mut Simulation, trial: &Trial, reward: Option<f64>) -> Result<()> {
    match reward {
        Some(reward) => simulation.give(trial, reward),
        None => simulation.reward_by_task(trial),
    }
}

/// Goes on with the neuron parameters of `fresh`, which is the same network and has not run.
/// Voltages, conductances and adaptation keep their values, and refractory times their ends.
pub fn take_parameters_of(simulation: &mut Simulation, fresh: &Simulation) -> Result<()> {
    let moved = || Error::new("with these parameters the neurons would lie on other circuits");
    if simulation.layout.neuron_places != fresh.layout.neuron_places
        || chips(simulation) != chips(fresh)
    {
        return Err(moved());
    }
    let mut machine = simulation.state.machine.clone();
    for (id, node) in NodeId::enumerate(fresh.state.machine.nodes()) {
        machine.node_mut(id).take_parameters_of(node).ok_or_else(moved)?;
    }
    simulation.state.machine = machine;
    Ok(())
}

/// Sets a state variable of some neurons of a group at once. `variable` is the name of a field of
/// [`NeuronState`](crate::NeuronState), and each value comes with the index of its neuron.
pub fn set_states(
    simulation: &mut Simulation,
    group: &str,
    variable: &str,
    values: impl Iterator<Item = (usize, f64)>,
) -> Result<()> {
    let variable = match variable {
        "v_mV" => StateVariable::Voltage,
        "w_pA" => StateVariable::Adaptation,
        "g_exc_nS" => StateVariable::Conductance(Receptor::Excitatory),
        "g_inh_nS" => StateVariable::Conductance(Receptor::Inhibitory),
        _ => return Err(Error::new(format!("a neuron has no state variable `{variable}`"))),
    };
    for (index, value) in values {
        let (node, neuron) = simulation.place_of(group, index)?;
        simulation.state.machine.node_mut(node).set_state(neuron, variable, value);
    }
    Ok(())
}

/// [`Runner::run`] on other machines. `send` gets the points that the journal does not have, and
/// returns their outcomes by number as they arrive, with None in between while it waits.
pub fn run_elsewhere<I: Iterator<Item = Result<Option<(usize, Outcome)>>>>(
    runner: &Runner,
    experiment: &Experiment,
    points: &[Point],
    send: impl FnOnce(&[Point]) -> Result<I>,
) -> Result<Vec<Outcome>> {
    runner.run_elsewhere(experiment, points, send)
}

/// An error without a field or a place.
pub fn error(message: impl Into<String>) -> Error {
    Error::new(message.into())
}
