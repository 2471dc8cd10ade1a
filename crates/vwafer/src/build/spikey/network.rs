//! A network as a Spikey's neurons and rows.

use super::{SpikeyBuilder, learning};
use crate::build::Notes;
use crate::build::delays::kept;
use crate::build::draw::Drawn;
use crate::build::levels::Rounding;
use crate::build::mapping_summary::{note_weights, summarise};
use crate::build::setup::Setup;
use crate::build::stp::given_stp;
use crate::config::{Network, Selecting, Sign};
use crate::results::{NoteKind, PopulationSummary, ProjectionSummary};
use rand::RngExt;
use std::collections::BTreeMap;
use vwafer_base::{Column, Line, Receptor, Row, Seed, Soma};
use vwafer_chip::spikey::{LineInput, LinePlan, SomaPlan};
use vwafer_input::{FieldPath, Result};
use vwafer_mapper::spikey::{Bundle, Sender};
use vwafer_mapper::{Losses, NoRoom, Source};
use vwafer_neuron::NeuronParameters;

const TOP_LEVEL: f64 = 15.0;

/// What the neurons of a voltage group share, as one number.
fn voltages(neuron: &NeuronParameters) -> u64 {
    let circuit = &neuron.circuits[0];
    let all = [
        neuron.v_spike_mV,
        neuron.v_reset_mV,
        circuit.e_leak_mV,
        circuit.inputs[0].e_rev_mV,
        circuit.inputs[1].e_rev_mV,
    ];
    all.into_iter().fold(Seed::new(0), |seed, mV| seed.numbered(mV.to_bits())).stream().random()
}

/// Maps the network, and writes it into the chip.
pub fn lay(
    setup: &Setup,
    network: &Network,
    mut drawn: Drawn,
    chip: &mut SpikeyBuilder,
    notes: &mut Notes,
) -> Result<()> {
    let _span = tracing::info_span!(target: "vwafer::map", "map").entered();
    for (population, (_, neurons)) in drawn.graph.populations.iter_mut().zip(&drawn.neurons) {
        population.shared = if setup.limits.parameter_range { voltages(&neurons[0]) } else { 0 };
    }
    let usable: Vec<Soma> =
        Soma::all().filter(|soma| soma.block() == 1 || chip.spec.left_block_works).collect();
    let given = given_places(network, &usable)?;
    let mapping = vwafer_mapper::spikey::map(&drawn.graph, &given, &usable).map_err(|no_room| {
        let (NoRoom::Population(index, _) | NoRoom::Input(index)) = no_room;
        FieldPath::new("network.populations")
            .entry(index)
            .dot("size")
            .error(format!("this Spikey has {} neurons in all", usable.len()))
    })?;
    for (places, (_, neurons)) in mapping.places.iter().zip(&drawn.neurons) {
        chip.config.somas.extend(places.iter().zip(neurons).map(|(&place, wanted)| {
            let spec = &chip.spec.neurons;
            let nominal_uA =
                spec.leak_uA_per_nS * wanted.g_leak_nS() * spec.c_m_pF / wanted.c_m_pF();
            let ileak_uA = (!setup.experiment.spikey.calibrate_leak).then_some(nominal_uA);
            SomaPlan { place, wanted: wanted.clone(), ileak_uA, icb_uA: None, sends: true }
        }));
    }

    let mut losses: Vec<Losses> = drawn
        .weights_nS
        .iter()
        .map(|all| Losses { for_buses: 0, for_drivers: all.len() })
        .collect();
    mapping
        .lines
        .values()
        .flat_map(|bundle| &bundle.synapses)
        .for_each(|synapse| losses[synapse.0].for_drivers -= 1);
    let populations =
        network.populations.iter().zip(&mapping.places).map(|(population, places)| {
            PopulationSummary {
                name: population.name.clone(),
                neurons: population.size,
                circuits: 1,
                chips: vec![0],
                places: places.iter().map(|soma| soma.index()).collect(),
            }
        });
    let mut summary = summarise(setup, network, &drawn, populations.collect(), &losses);
    for (&line, bundle) in &mapping.lines {
        let plan = line_plan(
            setup,
            network,
            &drawn,
            (line, bundle),
            chip,
            &mut summary.projections,
            notes,
        )?;
        let input = match bundle.sender {
            Sender(Source::Input(input), train) => {
                let stimulus = setup
                    .experiment
                    .stimuli
                    .iter()
                    .position(|stimulus| stimulus.name == drawn.inputs[input]);
                chip.inputs
                    .entry((stimulus.unwrap_or_default(), train as usize))
                    .or_default()
                    .push(line);
                LineInput::External
            }
            Sender(Source::Population(from), member)
                if mapping.places[from][member as usize].block() == line.block() =>
            {
                LineInput::SameBlock
            }
            Sender(Source::Population(_), _) => LineInput::OtherBlock,
        };
        chip.config.lines[line.index()] = Some(LinePlan { input, ..plan });
    }
    enter_projections(setup, &mapping.lines, chip);
    note_weights(&summary.projections, notes);
    chip.mapping = Some(summary);
    chip.directory = drawn.directory;
    chip.trains = drawn.trains;
    match &network.plasticity {
        Some(plasticity) => learning::switch_on(setup, plasticity, chip, notes),
        None => Ok(()),
    }
}

/// A weight counts in the host's nominal steps, for a membrane of the nominal capacitance.
fn line_plan(
    setup: &Setup,
    network: &Network,
    drawn: &Drawn,
    (line, bundle): (Line, &Bundle),
    chip: &mut SpikeyBuilder,
    summaries: &mut [ProjectionSummary],
    notes: &mut Notes,
) -> Result<LinePlan> {
    let (index, spec, calibrates) =
        (bundle.synapses[0].0, chip.spec, setup.experiment.spikey.calibrate_drivers);
    let (at, projection) =
        (FieldPath::new("network.projections").entry(index), &network.projections[index]);
    let receptor = if projection.sign == Sign::Inhibitory {
        Receptor::Inhibitory
    } else {
        Receptor::Excitatory
    };
    let drive = spec.drivers.of(receptor);
    let targets: BTreeMap<Soma, &NeuronParameters> =
        chip.config.somas.iter().map(|plan| (plan.place, &plan.wanted)).collect();
    let scale = |soma: Soma| targets[&soma].c_m_pF() / spec.neurons.c_m_pF;
    let nominal_nS = if calibrates { drive.step_nS } else { drive.uncalibrated_step_nS };
    let steps = |&(projection, connection, soma): &(usize, usize, Soma)| {
        drawn.weights_nS[projection][connection] / scale(soma) / nominal_nS
    };
    let strength = match projection.max_nS {
        Some(nS) => nS / scale(bundle.synapses[0].2) / nominal_nS / TOP_LEVEL,
        None if setup.limits.parameter_range => 1.0,
        None => {
            bundle.synapses.iter().map(|synapse| steps(synapse) / TOP_LEVEL).fold(1.0, f64::max)
        }
    };
    let rounding = Rounding::new(setup);
    let mut weights = Vec::new();
    for synapse @ &(index, connection, soma) in &bundle.synapses {
        let level = rounding.level(index, connection, steps(synapse) / strength, summaries);
        chip.halves[line.block()].column_scales.insert(soma.column(), scale(soma));
        weights.push((soma.column(), level as f32));
    }
    chip.halves[line.block()]
        .lines
        .insert(line.row(), (bundle.sender.1 as usize, strength * nominal_nS));
    let fall_ms = |synapse: &(usize, usize, Soma)| {
        targets[&synapse.2].circuits[0].inputs[receptor.index()].tau_ms
    };
    let first_ms = fall_ms(&bundle.synapses[0]);
    if !(setup.limits.weight_curve || chip.config.has_textbook_synapses)
        && bundle.synapses.iter().any(|synapse| fall_ms(synapse) != first_ms)
    {
        notes.add(
            NoteKind::Shared,
            &at,
            "a row has one synaptic time constant, which its first target sets",
        );
    }
    let delay = |&(index, connection, soma): &(usize, usize, Soma)| {
        Some((soma.column(), kept(setup, drawn.delays_ms[index].as_ref()?[connection])))
    };
    chip.owners.insert(line, at.clone());
    Ok(LinePlan {
        input: LineInput::External,
        receptor,
        strength,
        fall_ms: first_ms,
        drviout_uA: (!calibrates).then_some(strength * spec.drivers.drviout_uA),
        drvirise_uA: None,
        drvifall_uA: (!calibrates).then_some(spec.drivers.drvifall_uA),
        stp: given_stp(&at, &projection.stp, setup.limits)?,
        plastic: weights.iter().filter(|_| projection.plastic).map(|weight| weight.0).collect(),
        weights,
        delays: bundle.synapses.iter().filter_map(delay).collect(),
    })
}

/// Enters a block for each projection. Its synapses keep the order of their connections.
fn enter_projections(setup: &Setup, lines: &BTreeMap<Line, Bundle>, chip: &mut SpikeyBuilder) {
    let mut places: BTreeMap<(usize, usize), BTreeMap<usize, (Row, Column)>> = BTreeMap::new();
    for (line, bundle) in lines {
        for &(projection, connection, soma) in &bundle.synapses {
            let place = (Row::wrapping(line.row()), Column::wrapping(soma.column()));
            places.entry((projection, line.block())).or_default().insert(connection, place);
        }
    }
    for (index, name) in setup.projection_names.iter().enumerate() {
        let parts = (0..2).filter_map(|block| {
            Some((block, places.remove(&(index, block))?.into_values().collect()))
        });
        chip.add_block(setup, name, parts.collect());
    }
}

fn given_places(network: &Network, usable: &[Soma]) -> Result<Vec<Option<Vec<Soma>>>> {
    let mut all: Vec<Option<Vec<Soma>>> = Vec::new();
    for (at, population) in FieldPath::entries("network.populations", &network.populations) {
        let at = at.dot("neurons");
        let places: Vec<Soma> = at.chosen(&population.neurons, "neuron", Soma::COUNT)?;
        if population.neurons.is_some() && places.len() != population.size {
            return Err(at.error(format!(
                "this lists {} neurons, but `size` is {}",
                places.len(),
                population.size
            )));
        } else if let Some(dead) = places.iter().find(|soma| !usable.contains(soma)) {
            return Err(at.error(format!("neuron {dead} is in the left block, which does not work on this chip; allowed are 192 to 383")));
        } else if let Some(taken) =
            all.iter().flatten().flatten().find(|soma| places.contains(soma))
        {
            return Err(at.error(format!("neuron {taken} belongs to an earlier population")));
        }
        all.push(population.neurons.as_ref().map(|_| places));
    }
    Ok(all)
}
