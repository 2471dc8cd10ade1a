//! How much of its bus and its link each sender is expected to take.

use super::Drawn;
use crate::build::setup::Setup;
use crate::build::trains::Trains;
use crate::build::{Notes, names};
use crate::config::{Network, Population, Probe, Spikes};
use vwafer_bus::REPEATER_CYCLES;
use vwafer_bus::link::{OUTWARD_EVENTS, ticks};
use vwafer_engine::Process;
use vwafer_input::{Bounds, FieldPath, Result};
use vwafer_mapper::Load;

const RATE_HZ: Bounds = Bounds::between(0.0, 1e6);

/// What one neuron takes. Its link counts only if a probe records the population through it.
pub fn of_neuron(setup: &Setup, at: &FieldPath, population: &Population) -> Result<Load> {
    at.dot("expected_rate_hz").check_given(population.expected_rate_hz, RATE_HZ)?;
    let rate_hz = population.expected_rate_hz.unwrap_or(0.0);
    let share = |event| rate_hz * setup.speed_up.biological(event).as_s();
    let records =
        |probe: &Probe| matches!(probe, Probe::Link(watch) if watch.of == population.name);
    let is_recorded = rate_hz > 0.0 && setup.experiment.probes.iter().any(records);
    let outward = ticks().edge(setup.experiment.hardware.wafer.0.link.outward_ticks.into());
    Ok(Load {
        bus: share(setup.pll.edge(REPEATER_CYCLES)),
        link: if is_recorded { share(outward) / OUTWARD_EVENTS as f64 } else { 0.0 },
    })
}

/// Tells the mapper what share of a link each train will take.
pub fn of_inputs(
    setup: &Setup,
    network: &Network,
    drawn: &mut Drawn,
    notes: &mut Notes,
) -> Result<()> {
    let experiment = setup.experiment;
    let event =
        vwafer_bus::link::ticks().edge(experiment.hardware.wafer.0.link.inward_ticks.into());
    let heard = names::places(network.projections.iter().map(|projection| &projection.from));
    let event_s = setup.speed_up.biological(event).as_s();

    for (stimulus, Trains { count, processes }) in experiment
        .stimuli
        .iter()
        .zip(&drawn.trains)
        .filter(|(stimulus, _)| stimulus.fires.is_none())
    {
        let expected_hz = stimulus.expected_rate_hz;
        FieldPath::new("stimuli")
            .dot(&stimulus.name)
            .dot("expected_rate_hz")
            .check_given(expected_hz, RATE_HZ)?;
        let playing_ms = stimulus.repeat_ms.unwrap_or(experiment.duration_s * 1e3);
        let rate_hz = |process: &Process| match *process {
            Process::Listed(ref ms) => {
                1e3 * ms.partition_point(|&time| time <= playing_ms) as f64 / playing_ms.max(1e-3)
            }
            Process::Regular { rate_hz }
            | Process::Poisson { rate_hz }
            | Process::Mip { rate_hz, .. } => rate_hz,
        };
        // Of trains that fire together, a link lets two through.
        let is_volley = matches!(stimulus.spikes, Some(Spikes::Times { ref ms }) if !ms.is_empty())
            || matches!(stimulus.spikes, Some(Spikes::Regular { .. }));
        let least =
            if is_volley && setup.limits.link_bandwidth { network.link_load / 2.0 } else { 0.0 };
        if !heard.contains_key(&stimulus.name) {
            notes.warn(
                &FieldPath::new("stimuli").dot(&stimulus.name),
                "no projection comes from this",
            );
        }
        drawn.graph.inputs.push(
            processes
                .iter()
                .cycle()
                .take(*count)
                .map(|process| least.max(expected_hz.unwrap_or_else(|| rate_hz(process)) * event_s))
                .collect(),
        );
        drawn.inputs.push(stimulus.name.clone());
    }
    Ok(())
}
