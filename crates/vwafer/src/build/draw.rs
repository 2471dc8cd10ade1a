//! The stage that checks a network, and draws all that is random in it.

mod connectors;
mod loads;

use super::Notes;
use super::directory::Directory;
use super::names::{self, Names};
use super::parameters::{bounds_of, parameters};
use super::setup::Setup;
use super::stp::given_stp;
use super::trains::{self, Trains};
use super::values::Owner;
use crate::config::{self, Network, Neurons, Selecting, Sign, Values};
use std::collections::HashMap;
use vwafer_base::{ChipId, Circuit};
use vwafer_input::{Bounds, FieldPath, Result, unknown};
use vwafer_mapper::{self as mapper, Kind, Source};
use vwafer_neuron::NeuronParameters;

/// A neuron takes at least two circuits.
const MOST_NEURONS: usize = ChipId::COUNT * Circuit::COUNT / 2;

/// The network with everything drawn.
#[derive(Default)]
pub struct Drawn {
    pub graph: mapper::Network,
    /// The populations and the stimuli, so far without places and addresses.
    pub directory: Directory,
    /// For each population: its parameters as lists, and those of each of its neurons.
    pub neurons: Vec<(Neurons, Vec<NeuronParameters>)>,
    /// The trains of each stimulus.
    pub trains: Vec<Trains>,
    /// The stimulus that each of the graph's inputs is.
    pub inputs: Vec<String>,
    /// The weight of each connection of each projection.
    pub weights_nS: Vec<Vec<f64>>,
    /// The delay that each connection asks for, in the projections that name one.
    pub delays_ms: Vec<Option<Vec<f64>>>,
}

pub fn draw(setup: &Setup, network: &Network, notes: &mut Notes) -> Result<Drawn> {
    let _span = tracing::info_span!(target: "vwafer::build", "draw").entered();
    check_network(network, notes)?;
    let mut drawn = Drawn::default();
    populations(setup, network, &mut drawn, notes)?;
    drawn.trains = trains::of_stimuli(setup, &mut drawn.directory, notes)?;
    loads::of_inputs(setup, network, &mut drawn, notes)?;
    projections(setup, network, &mut drawn, notes)?;
    let connections: usize = drawn.weights_nS.iter().map(Vec::len).sum();
    tracing::info!(target: "vwafer::build", neurons = drawn.directory.neuron_count(), connections, "drew the network");
    Ok(drawn)
}

fn check_network(network: &Network, notes: &mut Notes) -> Result<()> {
    FieldPath::new("network.allowed_loss")
        .check(network.allowed_loss, Bounds::between(0.0, 1.0))?;
    FieldPath::new("network.link_load").check(network.link_load, Bounds::between(1e-3, 1e6))?;
    let learns = network.plasticity.is_some() || network.processor.is_some();
    if network.plasticity.as_ref().is_some_and(|plasticity| plasticity.rows.is_some()) {
        return Err(FieldPath::new("network.plasticity.rows")
            .error("the mapper chooses the rows; mark projections with `plastic: true`"));
    }
    match FieldPath::entries("network.projections", &network.projections)
        .find(|(_, projection)| projection.plastic)
    {
        Some((at, _)) if !learns => {
            return Err(at
                .dot("plastic")
                .error("this needs `plasticity` or `processor` in the network"));
        }
        None if learns => notes.warn(
            &FieldPath::new("network"),
            "nothing learns, since no projection has `plastic: true`",
        ),
        _ => {}
    }
    Ok(())
}

fn populations(
    setup: &Setup,
    network: &Network,
    drawn: &mut Drawn,
    notes: &mut Notes,
) -> Result<()> {
    if network.populations.is_empty() {
        return Err(FieldPath::new("network.populations").error("give at least one population"));
    }

    for (at, population) in FieldPath::entries("network.populations", &network.populations) {
        let size = population.size;
        at.dot("size").check(size as f64, Bounds::whole(1.0, MOST_NEURONS as f64))?;
        if drawn.directory.neuron_count() + size > MOST_NEURONS {
            return Err(at
                .dot("size")
                .error(format!("the wafer has room for {MOST_NEURONS} mapped neurons at most")));
        } else if population
            .circuits
            .is_some_and(|circuits| circuits % 2 == 1 || !(2..=64).contains(&circuits))
        {
            return Err(at
                .dot("circuits")
                .error("a mapped neuron has an even number of circuits, from 2 to 64"));
        }
        drawn.directory.add_group(&at, &population.name, size)?;
        let chips = population
            .chips
            .as_ref()
            .map(|_| at.dot("chips").chosen(&population.chips, "chip", ChipId::COUNT))
            .transpose()?;

        let load = loads::of_neuron(setup, &at, population)?;
        let owner = Owner::new(at, &population.name, setup.seed);
        let mut listed = population.to_neurons();
        for (field, values) in listed
            .parameters_mut()
            .into_iter()
            .filter(|(_, values)| !matches!(values, Values::Constant(_)))
        {
            *values = Values::List(owner.list(notes, field, values, size, bounds_of(field))?);
        }
        let parameters = parameters(&owner, &listed, size, notes)?;
        let shared =
            if setup.limits.parameter_range { parameters[0].v_reset_mV.to_bits() } else { 0 };
        drawn.graph.populations.push(mapper::Population {
            size,
            circuits: population.circuits,
            chips,
            shared,
            load,
        });
        drawn.neurons.push((listed, parameters));
    }
    Ok(())
}

fn projections(
    setup: &Setup,
    network: &Network,
    drawn: &mut Drawn,
    notes: &mut Notes,
) -> Result<()> {
    let populations = network.populations.len();
    let senders = network.populations.iter().map(|population| &population.name);
    let senders: Vec<String> = senders.chain(&drawn.inputs).cloned().collect();
    let places = names::places(&senders);
    let (mut names, mut room) = (Names::default(), connectors::MOST_CONNECTIONS);
    let entries = FieldPath::entries("network.projections", &network.projections);
    for ((at, projection), name) in entries.zip(&setup.projection_names) {
        let find = |field, what, name: &str, among: &[String]| {
            let place = places.get(name).copied().filter(|&place| place < among.len());
            place.ok_or_else(|| {
                at.dot(field).error(unknown(what, name, among.iter().map(String::as_str)))
            })
        };
        let stimulus =
            drawn.directory.find(&projection.from).and_then(|place| place.checked_sub(populations));
        if let Some(fired) =
            stimulus.and_then(|index| setup.experiment.stimuli[index].fires.as_ref())
        {
            return Err(at.dot("from").error(format!(
                "this stimulus only makes `{fired}` fire; project from `{fired}`"
            )));
        }
        let from = find("from", "population or stimulus", &projection.from, &senders)?;
        let to = find("to", "population", &projection.to, &senders[..populations])?;
        names.add(&at, name)?;
        let (from, sources) = match from.checked_sub(populations) {
            None => (Source::Population(from), network.populations[from].size),
            Some(input) => (Source::Input(input), drawn.graph.inputs[input].len()),
        };
        given_stp(&at, &projection.stp, setup.limits)?;
        let kind = kind(&at, projection, &network.projections)?;
        let label = format!("projection {name}");
        let (owner, seed) =
            (Owner::new(at, &label, setup.seed), setup.seed.named("connections").named(&label));
        let sizes = [sources, network.populations[to].size];
        let connectors::Connections { pairs: connections, weights_nS, delays_ms } =
            connectors::draw(&owner, seed, projection, sizes, room, notes)?;
        room -= connections.len();
        drawn.graph.projections.push(mapper::Projection { from, to, kind, connections });
        drawn.weights_nS.push(weights_nS);
        drawn.delays_ms.push(delays_ms);
    }
    if super::delays::are_kept(setup) {
        part_drivers_by_delay(drawn);
    }
    Ok(())
}

/// A driver takes either its route's delay or one that is asked for. The correlation sensors see an
/// event when the driver does, so plastic projections also share a driver only if their delays agree.
fn part_drivers_by_delay(drawn: &mut Drawn) {
    let mut firsts = HashMap::new();
    for (index, (projection, delays)) in
        drawn.graph.projections.iter_mut().zip(&drawn.delays_ms).enumerate()
    {
        let kind = &mut projection.kind;
        let least = |all: &Vec<f64>| all.iter().copied().fold(f64::INFINITY, f64::min).to_bits();
        let delay = delays.as_ref().map(|all| kind.plastic.then(|| least(all)));
        kind.driver = *firsts.entry((kind.driver, delay)).or_insert(index as u16);
    }
}

fn kind(
    at: &FieldPath,
    projection: &config::Projection,
    all: &[config::Projection],
) -> Result<Kind> {
    at.dot("max_nS").check_given(projection.max_nS, Bounds::between(1e-7, 1e6))?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::{check, experiment};

    fn drawn(projections: &str) -> Result<Drawn> {
        let experiment = experiment(&format!(
            r#"network: (populations: [(name: "a", size: 20)], projections: [{projections}])"#
        ));
        draw(&check(&experiment)?, experiment.network.as_ref().unwrap(), &mut Notes::default())
    }

    const SPARSE: &str = r#"(name: "sparse", from: "a", to: "a", connector: FixedInDegree(3), autapses: false, weight_nS: Uniform(1, 2))"#;

    #[test]
    fn each_target_gets_its_degree_and_no_autapse() {
        let pairs = &drawn(SPARSE).unwrap().graph.projections[0].connections;
        assert!((0..20).all(|target| pairs.iter().filter(|pair| pair.1 == target).count() == 3));
        assert!(pairs.iter().all(|pair| pair.0 != pair.1));
    }

    #[test]
    fn a_further_projection_leaves_the_draws_of_the_others_alone() {
        let other = r#"(from: "a", to: "a", connector: FixedProbability(0.5), weight_nS: 1)"#;
        let (alone, second) =
            (drawn(SPARSE).unwrap(), drawn(&format!("{other}, {SPARSE}")).unwrap());
        assert_eq!(alone.graph.projections[0].connections, second.graph.projections[1].connections);
        assert_eq!(alone.weights_nS[0], second.weights_nS[1]);
    }
}
