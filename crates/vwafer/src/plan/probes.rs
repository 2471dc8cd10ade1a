//! Probes: which traces each one fills, and when.

mod subjects;

use super::transport::Needs;
use super::{Bounds, Field, NoteKind, Planner};
use crate::config::{Format, Probe, Watch};
use crate::environment::REWARD_LOG;
use crate::error::Result;
use crate::machine::Machine;
use crate::probe::{NeuronValue, Sampler, Schedule, Subject, SynapseValue};
use crate::recording::Trace;
use crate::station::Station;
use vwafer_base::{Bus, Time};
use vwafer_bus::link::Outward;

/// Samples of synapses and variables over the experiment, if the probe gives no interval.
const USUAL_SAMPLES: f64 = 100.0;

enum Kind {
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

impl Planner<'_> {
    /// Gives the stations their samplers, and returns the traces that those fill.
    pub(super) fn probes(&mut self, machine: &mut Machine) -> Result<Vec<Trace>> {
        let mut all: Vec<Trace> = Vec::new();
        for (at, probe) in Field::entries("probes", &self.experiment.probes) {
            let (watch, traces) = traces(probe);
            for (kind, ending, unit) in traces {
                let (parts, columns) = self.subject(&at, watch, &kind, machine)?;
                let name = format!(
                    "{}.{ending}",
                    at.dot("name").name(watch.name.as_ref().unwrap_or(&watch.of), [])?
                );
                if all.iter().any(|other| other.name().to_lowercase() == name.to_lowercase()) {
                    return Err(at.error(format!(
                        "another probe already writes `{name}`; give this one a `name`"
                    )));
                }
                let schedule = self.schedule(&at, watch, &kind)?;
                for (station, subject, columns) in parts {
                    if let (Subject::Events(_), Some(station)) =
                        (&subject, machine.stations_mut().get_mut(station))
                    {
                        station.chip.arrivals = Some(Vec::new());
                    }
                    machine.samplers_mut()[station].push(Sampler::new(
                        all.len(),
                        subject,
                        schedule,
                        columns,
                    ));
                }
                all.push(Trace::new(name, unit, columns, schedule.every.is_some(), watch.format));
            }
        }
        self.warn_of_many_samples(machine);
        let always = Schedule { next: Time::ZERO, stop: Time::NEVER, every: None };
        for (station, _) in self.layout.programs() {
            let subject = Subject::Messages(self.layout.chips[station].id);
            machine.samplers_mut()[station].push(Sampler::new(
                all.len(),
                subject,
                always,
                Vec::new(),
            ));
        }
        let mut log = |name: &str, columns: &[&str]| {
            all.push(Trace::new(
                name.to_owned(),
                "",
                columns.iter().map(|&column| column.to_owned()).collect(),
                true,
                Format::Csv,
            ));
        };
        if self.layout.programs().next().is_some() {
            log(
                "processor.messages",
                if self.layout.is_wafer() { &["word", "chip"] } else { &["word"] },
            );
        }
        if self.experiment.environment.is_some() {
            log(REWARD_LOG, &["reward"]);
        }
        Ok(all)
    }

    pub(super) fn point_links_outward(&mut self, stations: &mut [Station], needs: &[Needs]) {
        let spec =
            Some(self.experiment.hardware.wafer.0.link).filter(|_| self.limits.link_bandwidth);
        for ((station, needs), layout) in stations.iter_mut().zip(needs).zip(&self.layout.chips) {
            let mut channels = needs.outward.clone();
            for sampler in &station.samplers {
                let Subject::Link(senders) = &sampler.subject else { continue };
                channels.extend(senders.keys().filter_map(|&(bus, _)| {
                    if let Bus::Output(channel) = bus { Some(channel) } else { None }
                }));
            }
            station.chip.bus.outward = (!channels.is_empty()).then(|| {
                Box::new(Outward::new(spec, layout.link(), &channels, needs.discards_address_0))
            });
        }
        let points_out = |sender: &super::Sender| match (
            sender.bus,
            &stations[usize::from(sender.station)].chip.bus.outward,
        ) {
            (Bus::Output(channel), Some(outward)) => outward.has(channel),
            _ => false,
        };
        for (index, (at, _)) in Field::entries("stimuli", &self.experiment.stimuli).enumerate() {
            if self.layout.senders[self.layout.groups.len() + index]
                .members
                .iter()
                .flatten()
                .any(points_out)
            {
                self.note(
                    NoteKind::Warning,
                    &at,
                    "its events are lost, since a link channel that it needs points outward",
                );
            }
        }
    }

    fn schedule(&mut self, at: &Field, watch: &Watch, kind: &Kind) -> Result<Schedule> {
        let (next, stop) = self.window(at, watch.start_ms, watch.stop_ms)?;
        let (at, step_ms) = (at.dot("every_ms"), self.experiment.step_ms);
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
                Some(step_ms.max(self.experiment.duration_s * 1e3 / USUAL_SAMPLES))
            }
        };
        Ok(Schedule { next, stop, every: every_ms.map(|ms| self.time(&at, ms)).transpose()? })
    }
}
