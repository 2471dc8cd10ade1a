//! Probes: which traces each one fills, and when.

use super::subjects::subject;
use crate::build::Notes;
use crate::build::setup::Setup;
use crate::config::{Format, Probe, Watch};
use crate::layout::Layout;
use crate::results::{REWARD_LOG, Trace};
use vwafer_base::Time;
use vwafer_engine::{Machine, NeuronValue, Sampler, Schedule, Subject, SynapseValue};
use vwafer_input::{Bounds, FieldPath, Result};

/// Samples of synapses and variables over the experiment, if the probe gives no interval.
const USUAL_SAMPLES: f64 = 100.0;

pub enum Kind {
    Spikes,
    Events,
    Link,
    Neuron(NeuronValue),
    Synapse(SynapseValue),
    Variable,
}

/// The traces of a probe: their kinds, the endings of their names, and their units.
fn traces(probe: &Probe) -> (&Watch, Vec<(Kind, &'static str, &'static str)>) {
    use {Kind::*, NeuronValue::*, SynapseValue::*};
    match probe {
        Probe::Spikes(watch) => (watch, vec![(Spikes, "spikes", "")]),
        Probe::Events(watch) => (watch, vec![(Events, "events", "")]),
        Probe::Link(watch) => (watch, vec![(Link, "link", "")]),
        Probe::Membrane(watch) => (watch, vec![(Neuron(Voltage), "membrane", "mV")]),
        Probe::Conductances(watch) => (
            watch,
            vec![(Neuron(Conductance(0)), "g_exc", "nS"), (Neuron(Conductance(1)), "g_inh", "nS")],
        ),
        Probe::Adaptation(watch) => (watch, vec![(Neuron(Adaptation), "adaptation", "pA")]),
        Probe::Weights(watch) => (watch, vec![(Synapse(Weight), "weights", "level")]),
        Probe::Capacitors(watch) => (
            watch,
            vec![(Synapse(Charge(0)), "causal", "pairs"), (Synapse(Charge(1)), "acausal", "pairs")],
        ),
        Probe::Stp(watch) => (watch, vec![(Synapse(Partition), "stp", "")]),
        Probe::Variable(watch) => (watch, vec![(Variable, "variable", "")]),
    }
}

/// Gives the nodes the samplers of the experiment's probes in place of those that they had, and
/// returns the traces that those fill. After an error the machine is as it was.
pub fn probes(
    setup: &Setup,
    layout: &Layout,
    machine: &mut Machine,
    notes: &mut Notes,
) -> Result<Vec<Trace>> {
    let (mut all, mut samplers): (Vec<Trace>, _) = (Vec::new(), Vec::new());
    for (at, probe) in FieldPath::entries("probes", &setup.experiment.probes) {
        let (watch, traces) = traces(probe);
        for (kind, ending, unit) in traces {
            let (parts, columns) = subject(setup.experiment, layout, machine, &at, watch, &kind)?;
            let stem = at.dot("name").name(watch.name.as_ref().unwrap_or(&watch.of), [])?;
            let name = format!("{stem}.{ending}");
            if all.iter().any(|other| other.name().to_lowercase() == name.to_lowercase()) {
                return Err(at.error(format!(
                    "another probe already writes `{name}`; give this one a `name`"
                )));
            }
            let schedule = schedule(setup, &at, watch, &kind, notes)?;
            for (node, subject, columns) in parts {
                samplers.push((node, Sampler::new(all.len(), subject, schedule, columns)));
            }
            all.push(Trace::new(name, unit, columns, schedule.every.is_some(), watch.format));
        }
    }
    let always = Schedule { next: Time::ZERO, stop: Time::NEVER, every: None };
    for (node, _) in layout.programs() {
        let subject = Subject::Messages(layout.node(node).chip);
        samplers.push((node, Sampler::new(all.len(), subject, always, Vec::new())));
    }
    if layout.programs().next().is_some() {
        all.push(log(
            "processor.messages",
            if layout.is_wafer() { &["word", "chip"] } else { &["word"] },
        ));
    }
    if setup.experiment.environment.is_some() {
        all.push(log(REWARD_LOG, &["reward"]));
    }
    machine.set_samplers(samplers);
    Ok(all)
}

/// A trace that no probe has asked for.
fn log(name: &str, columns: &[&str]) -> Trace {
    let columns = columns.iter().map(|&column| column.to_owned()).collect();
    Trace::new(name.to_owned(), "", columns, true, Format::Csv)
}

fn schedule(
    setup: &Setup,
    at: &FieldPath,
    watch: &Watch,
    kind: &Kind,
    notes: &mut Notes,
) -> Result<Schedule> {
    let (next, stop) = setup.window(at, watch.start_ms, watch.stop_ms, notes)?;
    let (at, step_ms) = (at.dot("every_ms"), setup.experiment.step_ms);
    let every_ms = match (kind, watch.every_ms) {
        (Kind::Spikes | Kind::Events | Kind::Link, Some(_)) => {
            return Err(at.error("this probe records every spike; leave `every_ms` out"));
        }
        (Kind::Spikes | Kind::Events | Kind::Link, None) => None,
        (Kind::Neuron(_), every_ms) => {
            Some(at.check(every_ms.unwrap_or(step_ms), Bounds::between(step_ms, 1e10))?)
        }
        (Kind::Synapse(_) | Kind::Variable, Some(every_ms)) => {
            Some(at.check(every_ms, Bounds::between(1e-5, 1e10))?)
        }
        (Kind::Synapse(_) | Kind::Variable, None) => {
            Some(step_ms.max(setup.experiment.duration_s * 1e3 / USUAL_SAMPLES))
        }
    };
    Ok(Schedule { next, stop, every: every_ms.map(|ms| setup.time(&at, ms)).transpose()? })
}
