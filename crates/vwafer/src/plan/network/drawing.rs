//! Checks a network, and draws all that is random in it.

use super::connectors;
use crate::config::{self, Network, Neurons, Sign, Spikes, Values};
use crate::error::{Result, named};
use crate::plan::neurons::bounds_of;
use crate::plan::stimuli::Trains;
use crate::plan::values::Owner;
use crate::plan::{Bounds, Field, Group, NoteKind, Planner};
use crate::stimulus::Process;
use vwafer_base::{ChipId, Circuit};
use vwafer_mapper::{self as mapper, Kind, Source};
use vwafer_neuron::NeuronParameters;

/// A neuron takes at least two circuits.
const MOST_NEURONS: usize = ChipId::COUNT * Circuit::COUNT / 2;

/// The network with everything drawn.
#[derive(Default)]
pub struct Drawn {
    pub graph: mapper::Network,
    /// By population: its parameters as lists, and by neuron.
    pub neurons: Vec<(Neurons, Vec<NeuronParameters>)>,
    /// Of all stimuli.
    pub trains: Vec<Trains>,
    /// The stimulus that each of the graph's inputs is.
    pub inputs: Vec<String>,
    /// By projection.
    pub names: Vec<String>,
    pub weights_nS: Vec<Vec<f64>>,
}

impl Planner<'_> {
    pub(in crate::plan) fn draw(&mut self, network: &Network) -> Result<Drawn> {
        let mut drawn =
            Drawn { names: self.directory.projection_names.clone(), ..Drawn::default() };
        self.populations(network, &mut drawn)?;
        self.inputs(network, &mut drawn)?;
        self.projections(network, &mut drawn)?;
        Ok(drawn)
    }

    fn populations(&mut self, network: &Network, drawn: &mut Drawn) -> Result<()> {
        if network.populations.is_empty() {
            return Err(Field::new("network.populations").error("give at least one population"));
        }
        let mut first = 0;
        for (at, population) in Field::entries("network.populations", &network.populations) {
            let size = population.size;
            at.dot("size").check(size as f64, Bounds::whole(1.0, MOST_NEURONS as f64))?;
            if first + size > MOST_NEURONS {
                return Err(at.dot("size").error(format!(
                    "the wafer has room for {MOST_NEURONS} mapped neurons at most"
                )));
            } else if population
                .circuits
                .is_some_and(|circuits| circuits % 2 == 1 || !(2..=64).contains(&circuits))
            {
                return Err(at
                    .dot("circuits")
                    .error("a mapped neuron has an even number of circuits, from 2 to 64"));
            }
            self.new_senders(&at, &population.name, 0)?;
            self.layout
                .groups
                .push(Group { name: population.name.clone(), neurons: first..first + size });
            first += size;
            let chips = population
                .chips
                .as_ref()
                .map(|_| at.dot("chips").chosen(&population.chips, "chip", ChipId::COUNT))
                .transpose()?;

            let owner = Owner { at, name: population.name.clone() };
            let mut listed = population.to_neurons();
            for (field, values) in listed
                .parameters_mut()
                .into_iter()
                .filter(|(_, values)| !matches!(values, Values::Constant(_)))
            {
                *values = Values::List(self.list(&owner, field, values, size, bounds_of(field))?);
            }
            let parameters = self.parameters(&owner, &listed, size)?;
            let shared =
                if self.limits.parameter_range { parameters[0].v_reset_mV.to_bits() } else { 0 };
            drawn.graph.populations.push(mapper::Population {
                size,
                circuits: population.circuits,
                chips,
                shared,
            });
            drawn.neurons.push((listed, parameters));
        }
        Ok(())
    }

    fn inputs(&mut self, network: &Network, drawn: &mut Drawn) -> Result<()> {
        let experiment = self.experiment;
        let event =
            vwafer_bus::link::ticks().edge(experiment.hardware.wafer.0.link.inward_ticks.into());
        let event_s = self.layout.speed_up.biological(event).as_s();
        drawn.trains = self.stimuli()?;
        for (stimulus, Trains { count, processes }) in experiment
            .stimuli
            .iter()
            .zip(&drawn.trains)
            .filter(|(stimulus, _)| stimulus.fires.is_none())
        {
            let playing_ms = stimulus.repeat_ms.unwrap_or(experiment.duration_s * 1e3);
            let rate_hz = |process: &Process| match *process {
                Process::Listed(ref ms) => {
                    1e3 * ms.partition_point(|&time| time <= playing_ms) as f64
                        / playing_ms.max(1e-3)
                }
                Process::Regular { rate_hz }
                | Process::Poisson { rate_hz }
                | Process::Mip { rate_hz, .. } => rate_hz,
            };
            // Of trains that fire together, a link lets two through.
            let is_volley = matches!(stimulus.spikes, Some(Spikes::Times { ref ms }) if !ms.is_empty())
                || matches!(stimulus.spikes, Some(Spikes::Regular { .. }));
            let least =
                if is_volley && self.limits.link_bandwidth { network.link_load / 2.0 } else { 0.0 };
            if network.projections.iter().all(|projection| projection.from != stimulus.name) {
                self.note(
                    NoteKind::Warning,
                    &Field::new("stimuli").dot(&stimulus.name),
                    "no projection comes from this",
                );
            }
            drawn.graph.inputs.push(
                processes
                    .iter()
                    .cycle()
                    .take(*count)
                    .map(|process| least.max(rate_hz(process) * event_s))
                    .collect(),
            );
            drawn.inputs.push(stimulus.name.clone());
        }
        Ok(())
    }

    fn projections(&mut self, network: &Network, drawn: &mut Drawn) -> Result<()> {
        let senders: Vec<String> = network
            .populations
            .iter()
            .map(|population| &population.name)
            .chain(&drawn.inputs)
            .cloned()
            .collect();
        let populations = network.populations.len();
        for (index, (at, projection)) in
            Field::entries("network.projections", &network.projections).enumerate()
        {
            let find = |field, what, name: &str, among: &[String]| {
                named(what, name, among.iter(), |name| name)
                    .map_err(|error| error.in_field(at.dot(field)))?;
                Ok::<_, crate::Error>(
                    among.iter().position(|other| other == name).unwrap_or_default(),
                )
            };
            let fired = self.experiment.stimuli.iter().find_map(|stimulus| {
                stimulus.fires.as_ref().filter(|_| stimulus.name == projection.from)
            });
            if let Some(fired) = fired {
                return Err(at.dot("from").error(format!(
                    "this stimulus only makes `{fired}` fire; project from `{fired}`"
                )));
            }
            let from = find("from", "population or stimulus", &projection.from, &senders)?;
            let to = find("to", "population", &projection.to, &senders[..populations])?;
            let name = at
                .dot("name")
                .name(&drawn.names[index], drawn.names[..index].iter().map(String::as_str))?;
            let (from, sources) = match from.checked_sub(populations) {
                None => (Source::Population(from), network.populations[from].size),
                Some(input) => (Source::Input(input), drawn.graph.inputs[input].len()),
            };
            let kind = kind(&at, projection, &network.projections)?;
            let room =
                connectors::MOST_CONNECTIONS - drawn.weights_nS.iter().map(Vec::len).sum::<usize>();
            let owner = Owner { at, name: format!("projection {name}") };
            let (connections, weights_nS) = self.connections(
                &owner,
                projection,
                [sources, network.populations[to].size],
                room,
            )?;
            drawn.graph.projections.push(mapper::Projection { from, to, kind, connections });
            drawn.weights_nS.push(weights_nS);
        }
        Ok(())
    }
}

fn kind(at: &Field, projection: &config::Projection, all: &[config::Projection]) -> Result<Kind> {
    projection
        .stp
        .as_ref()
        .map(|stp| crate::plan::drivers::stp(&at.dot("stp"), stp))
        .transpose()?;
    projection
        .max_nS
        .map(|nS| at.dot("max_nS").check(nS, Bounds::between(1e-4, 1e6)))
        .transpose()?;
    if matches!(projection.sign, Sign::Cycle(_)) {
        return Err(at.dot("sign").error("a projection has one sign"));
    } else if projection.plastic && projection.max_nS.is_none() {
        return Err(at
            .dot("max_nS")
            .error("a plastic projection needs this: the weight that its synapses can grow to"));
    }
    let first = |is_alike: &dyn Fn(&config::Projection) -> bool| {
        all.iter().position(is_alike).unwrap_or_default() as u16
    };
    Ok(Kind {
        plastic: projection.plastic,
        driver: first(&|other| other.stp == projection.stp),
        row: first(&|other| (&other.sign, other.max_nS) == (&projection.sign, projection.max_nS)),
    })
}
