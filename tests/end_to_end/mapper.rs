//! Networks on the wafer.

use crate::tracing::{Sender, expand, number, trace};
use crate::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use std::collections::BTreeMap;
use vwafer::Mapping;
use vwafer::config::{
    Connector, Network, Population, Projection, Sign, Stp, StpSettings, SynapseList, Wafer,
};

const GROUPS: [&str; 3] = ["a", "b", "input"];
const DEFECTS: &str = "[(chips: [174, 210]), (chips: 173, link: true), (chips: All, drivers: Every(9, All), circuits: [3, 290],
    synapses: [(8, 0), (9, 1), (300, 4)], outputs: 2, horizontal: [40, 57], vertical: Every(11, All), synapse_switches: [(12, 7)])]";

/// Small neurons and many connections to few of them, so that some networks lose synapses.
fn networks() -> impl Strategy<Value = Experiment> {
    let population = (1..150_usize, select(vec![Some(2), Some(2), Some(6), Some(64), None]));
    let projection = (
        0..3_usize,
        0..2_usize,
        0..4_u8,
        1..150_usize,
        prop::collection::vec((0..999_usize, 0..999_usize), 0..6000),
    );
    ([population.clone(), population], prop::collection::vec(projection, 1..5), any::<bool>()).prop_map(|(populations, projections, has_defects)| {
        let sizes = [populations[0].0, populations[1].0, 70];
        let populations = populations.iter().zip(GROUPS).map(|(&(size, circuits), name)| {
            let mut population = Population::default().name(name).size(size).v_thresh_mV(900).tau_syn_exc_ms(1e6).tau_syn_inh_ms(1e6);
            population.circuits = circuits;
            population
        });
        let projections = projections.into_iter().map(|(from, to, kind, targets, pairs)| {
            let pairs = pairs.iter().map(|(source, target)| (source % sizes[from], target % targets % sizes[to]));
            let projection = Projection::default().from(GROUPS[from]).to(GROUPS[to]).weight_nS(1).connector(Connector::Pairs(pairs.collect()));
            match kind {
                0 => projection,
                1 => projection.sign(Sign::Inhibitory),
                2 => projection.stp(Stp::Depression(StpSettings::default())),
                _ => projection.plastic(true).max_nS(2.0),
            }
        });
        let network = Network::default().populations(populations.collect::<Vec<_>>()).projections(projections.collect::<Vec<_>>());
        // On the makers' curve even a synapse of weight 0 would show.
        let base = experiment(r#"hardware: (weight_curve: true, revision: V4), stimuli: [(name: "input", count: 70, spikes: Times(ms: []))]"#);
        changed(base, &[("hardware.defects.exclude", if has_defects { DEFECTS } else { "[]" })])
            .network(network.plasticity(vwafer::config::Plasticity::default()).allowed_loss(1.0))
    })
}

/// By group and member: the bus that it sends on; and by chip and column: the member that lies there.
type Places = (BTreeMap<(String, usize), Sender>, BTreeMap<(usize, usize), usize>);

fn places(wafer: &Wafer) -> Places {
    let (mut senders, mut neurons) = (BTreeMap::new(), BTreeMap::new());
    for chip in &wafer.chips {
        for group in &chip.neurons {
            let (members, columns) =
                (expand(group.members.as_ref().unwrap()), expand(group.circuits.as_ref().unwrap()));
            for (&member, columns) in members.iter().zip(columns.chunks(group.joined)) {
                let route = chip.routes.iter().find(|route| {
                    expand(route.blocks.as_ref().unwrap()).contains(&(columns[0] / 32))
                });
                senders.insert(
                    (group.name.clone(), member),
                    (number(chip), route.unwrap().output.unwrap()),
                );
                neurons.extend(columns.iter().map(|&column| ((number(chip), column), member)));
            }
        }
        for input in &chip.inputs {
            let sender = (number(chip), input.output.unwrap());
            senders.extend(
                expand(input.members.as_ref().unwrap())
                    .into_iter()
                    .map(|member| ((input.of.clone(), member), sender)),
            );
        }
    }
    (senders, neurons)
}

/// By projection: source and target of each synapse, checked against the bus that reaches its driver.
fn follow_switches(wafer: &Wafer) -> BTreeMap<String, Vec<(usize, usize)>> {
    let ((drivers, _), (senders, neurons), mut found) =
        (trace(wafer), places(wafer), BTreeMap::<_, Vec<_>>::new());
    for (chip, block) in wafer
        .chips
        .iter()
        .flat_map(|chip| chip.synapses.iter().map(move |block| (number(chip), block)))
    {
        let (Some(SynapseList::List(list)), Some(vwafer::config::Source::Named(from))) =
            (&block.list, &block.from)
        else {
            panic!()
        };
        for &(row, column, source, _) in list {
            assert_eq!(
                drivers[&(chip, usize::from(row / 2))],
                senders[&(from.clone(), source as usize)]
            );
            found
                .entry(block.name.clone().unwrap())
                .or_default()
                .push((source as usize, neurons[&(chip, column.into())]));
        }
    }
    found
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(4), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    #[test]
    fn switches_and_decoders_give_the_requested_connections_and_no_other(experiment in networks()) {
        let mapping = Mapping::new(&experiment).unwrap();
        let (mut simulation, network) = (mapping.simulation().clone(), experiment.network.as_ref().unwrap());
        let (mut found, summary) = (follow_switches(&mapping.experiment().wafer.unwrap()), simulation.summary().mapping.unwrap());
        // By source: the target's group, its member, and whether it inhibits.
        let mut expected: BTreeMap<(&str, usize), Vec<(&str, _, _)>> = BTreeMap::new();
        for (projection, reported) in network.projections.iter().zip(&summary.projections) {
            let Connector::Pairs(mut lost) = projection.connector.clone() else { panic!() };
            lost.sort();
            for pair in found.remove(&reported.name).unwrap_or_default() {
                lost.remove(lost.binary_search(&pair).expect("a synapse that no one asked for"));
                expected.entry((&projection.from, pair.0)).or_default().push((&projection.to, pair.1, projection.sign == Sign::Inhibitory));
            }
            prop_assert_eq!(lost.len(), reported.lost_for_buses + reported.lost_for_drivers);
        }
        println!("{} of {} lost", summary.requested - summary.realised, summary.requested);

        // Each sender fires alone, and every conductance of the wafer is watched.
        let neurons = || network.populations.iter().flat_map(|group| (0..group.size).map(|member| (&*group.name, member)));
        let inputs = || neurons().flat_map(|(group, member)| [false, true].map(|inhibits| (group, member, inhibits)));
        let conductance = |simulation: &Simulation, (group, member, inhibits)| {
            let neuron = simulation.neuron(group, member).unwrap();
            if inhibits { neuron.g_inh_nS } else { neuron.g_exc_nS }
        };
        for sender in neurons().chain((0..70).map(|train| ("input", train))) {
            let (before, now): (Vec<f64>, _) = (inputs().map(|input| conductance(&simulation, input)).collect(), simulation.now());
            if sender.0 == "input" { simulation.inject("input", sender.1, now) } else { simulation.fire(sender.0, sender.1, now) }.unwrap();
            simulation.run_for(BioTime::ms(3.0)).unwrap();
            for (input, before) in inputs().zip(before) {
                let synapses = expected.get(&sender).map_or(0, |targets| targets.iter().filter(|&&target| target == input).count());
                let jump = conductance(&simulation, input) - before;
                prop_assert!((jump - synapses as f64).abs() < 0.04 + 0.002 * synapses as f64, "{sender:?} gives {input:?} {jump}, not {synapses}");
            }
        }
    }
}

fn network(fields: &str) -> Experiment {
    experiment(&format!(
        r#"network: (populations: [(name: "a", size: 60), (name: "b", size: 40)], {fields})"#
    ))
}

#[test]
fn connectors_make_what_their_names_say() {
    let pairs = |fields: &str| {
        let simulation = start(&network(&format!(
            r#"projections: [(name: "p", weight_nS: 1, from: "a", {fields})]"#
        )));
        let mut pairs: Vec<_> = simulation
            .connections("p")
            .unwrap()
            .iter()
            .map(|one| (one.source, one.target))
            .collect();
        pairs.sort();
        pairs
    };
    let different = |mut pairs: Vec<(usize, usize)>| (pairs.dedup(), pairs.len()).1;
    assert_eq!(different(pairs(r#"to: "b""#)), 2400);
    assert_eq!(different(pairs(r#"to: "a", autapses: false"#)), 60 * 59);
    assert_eq!(
        pairs(r#"to: "b", connector: OneToOne, sources: [7, 3], targets: 10..12"#),
        [(3, 11), (7, 10)]
    );
    assert_near(
        different(pairs(r#"to: "b", connector: FixedProbability(0.25)"#)) as f64,
        600.0,
        65.0,
    );
    let inward = pairs(r#"to: "a", connector: FixedInDegree(7), autapses: false"#);
    assert!(
        (0..60)
            .all(|cell| inward.iter().filter(|pair| pair.1 == cell && pair.0 != cell).count() == 7)
    );
    let outward = pairs(r#"to: "b", connector: FixedOutDegree(9)"#);
    assert!(outward.chunk_by(|a, b| a.0 == b.0).all(|own| own.len() == 9));
    assert_eq!([inward, outward].map(different), [420, 540]);
    let total = pairs(r#"to: "b", connector: FixedTotal(1000)"#);
    assert!(total.len() == 1000 && different(total) < 900);
}

#[test]
fn rounding_keeps_the_mean_weight_and_reports_what_it_cannot() {
    let mapped = |fields: &str, changes: &[(&str, &str)]| {
        let experiment = network(&format!(r#"projections: [(from: "a", to: "b", {fields})]"#));
        start(&changed(experiment, changes)).summary().mapping.unwrap().projections.remove(0)
    };
    // Both lie well off the levels of a row of 3 nS, so plain rounding would miss by 5 % and more.
    // With saturating inputs the mapper would trade the weakest weights for the strongest.
    let realistic = [("hardware.preset", "Realistic"), ("hardware.input_saturation", "false")];
    for changes in [&[("hardware.weight_rounding", "true")][..], &realistic] {
        for weight_nS in [0.47, 1.33] {
            let projection = mapped(&format!("weight_nS: {weight_nS}, max_nS: 3"), changes);
            assert_near(projection.realised_mean_nS.unwrap() / weight_nS, 1.0, 0.012);
        }
        let projection = mapped("weight_nS: Uniform(1, 7)", changes);
        assert_near(
            projection.realised_mean_nS.unwrap() / projection.requested_mean_nS,
            1.0,
            0.004,
        );
        assert_eq!(projection.clipped_weights, 0);
    }
    let small = mapped("weight_nS: 0.05, max_nS: 3", &[("hardware.weight_rounding", "true")]);
    assert_near(small.zero_weights as f64, 1800.0, 70.0);
    assert_eq!(mapped("weight_nS: Cycle([1, 4]), max_nS: 3", &[]).clipped_weights, 1200);
}

#[test]
fn manual_placement_and_defects_are_honoured() {
    let changes = [
        ("network.populations.b.chips", "[383, 7]"),
        ("network.populations.b.circuits", "16"),
        ("hardware.defects.exclude", DEFECTS),
    ];
    let mapping = Mapping::new(&changed(
        network(r#"projections: [(from: "a", to: "b", weight_nS: 1)]"#),
        &changes,
    ))
    .unwrap();
    let summary = mapping.simulation().summary().mapping.unwrap();
    assert_eq!((summary.loss, &summary.populations[1].chips[..]), (0.0, &[7, 383][..]));
    assert_eq!(mapping.simulation().chip_of("b", 0).unwrap().unwrap().index(), 383);
    let (drivers, buses) = trace(&mapping.experiment().wafer.unwrap());
    assert!(drivers.keys().all(|(_, driver)| driver % 9 != 0));
    let is_defective = |&(chip, is_vertical, bus): &(usize, bool, usize)| {
        [174, 210].contains(&chip)
            || if is_vertical { bus % 11 == 0 } else { [40, 57].contains(&bus) }
    };
    assert!(!buses.iter().any(is_defective));
}

#[test]
fn loss_above_the_allowance_is_an_error_and_larger_neurons_avoid_it() {
    let dense = experiment(
        r#"network: (populations: [(name: "a", size: 700), (name: "b", size: 20)], projections: [(from: "a", to: "b", weight_nS: 1)])"#,
    );
    assert!(start(&dense).summary().mapping.unwrap().populations[1].circuits >= 4);
    let small = changed(dense, &[("network.populations.b.circuits", "2")]);
    assert_says(Simulation::new(&small).unwrap_err(), "network.allowed_loss: ");
    assert_within(
        start(&changed(small, &[("network.allowed_loss", "0.9")])).summary().mapping.unwrap().loss,
        0.36..=0.6,
    );
}

#[test]
fn only_plastic_projections_learn_and_results_keep_their_names() {
    let experiment = experiment(
        r#"hardware: (weight_rounding: true), network: (
            populations: [(name: "cells", size: 150, v_thresh_mV: Linear(100, 249), e_leak_mV: Linear(-70, -55.1))],
            projections: [
                (name: "fixed", from: "early", to: "cells", weight_nS: 0.7, max_nS: 1.5),
                (name: "learning", from: "early", to: "cells", weight_nS: 0.7, max_nS: 1.5, plastic: true),
            ],
            plasticity: (threshold: 2),
        ),
        stimuli: [
            (name: "early", count: 3, spikes: Regular(rate_hz: 10)),
            (name: "teacher", fires: "cells", spikes: Regular(rate_hz: 10), start_ms: 8),
        ],
        probes: [Membrane(of: "cells", select: [149, 0], stop_ms: 0), Spikes(of: "cells", select: 140), Weights(of: "learning")]"#,
    );
    let simulation = finished(&experiment);
    assert!(simulation.weights("fixed").unwrap().iter().all(|&level| level == 7.0));
    assert!(simulation.weights("learning").unwrap().iter().all(|&level| level == 10.0));
    assert_eq!(
        simulation.trace("cells.membrane").unwrap().rows().next().unwrap(),
        [0.0, -55.1, -70.0]
    );
    assert_eq!(series(&simulation, "cells.spikes", 1), [140.0; 10]);
    assert!(simulation.trace("learning.weights").unwrap().columns().contains(&"s2n149".to_owned()));
}

#[test]
fn the_synfire_chain_goes_round_and_round() {
    let simulation = finished(&example("synfire"));
    let reticles: std::collections::BTreeSet<_> = (0..8)
        .map(|link| simulation.chip_of(&format!("link{link}"), 0).unwrap().unwrap().reticle())
        .collect();
    let firsts: Vec<f64> = (0..8)
        .map(|link| simulation.spike_times(&format!("link{link}"), 0).unwrap()[0].as_ms())
        .collect();
    assert!(reticles.len() == 8 && firsts.is_sorted());
    assert!(simulation.summary().groups.iter().all(|group| group.mean_rate_hz > 30.0));
}

fn fed(stimulus: &str, hardware: &str) -> Simulation {
    finished(&experiment(&format!(
        r#"hardware: ({hardware}), stimuli: [(name: "input", {stimulus})],
        network: (populations: [(name: "a", size: 10)], projections: [(from: "input", to: "a", weight_nS: 0.1)])"#
    )).duration_s(0.1))
}

#[test]
fn inputs_spread_out_for_a_volley_and_pack_tighter_to_save_synapses() {
    let without_locking = "preset: Realistic, locking_events: false";
    let volley = fed("count: 30, spikes: Times(ms: [20, 50])", without_locking).summary();
    // One link alone would carry two of each volley. The rest of the loss is in the shared playback.
    assert!(volley.chips.len() >= 15 && volley.events.sent == 60 && volley.events.dropped < 6);
    let crowded = fed("count: 1000, spikes: Poisson(rate_hz: 100)", "");
    assert_eq!(crowded.summary().synapses, 10_000);
    assert_says(notes(&crowded), "network.link_load: to fit, the stimuli take up to");
}

#[test]
fn clipped_weights_get_a_note_and_different_resets_their_own_chips() {
    let changes = [("hardware.preset", "Realistic"), ("network.populations.b.v_reset_mV", "-70")];
    let simulation = start(&changed(
        network(r#"projections: [(from: "a", to: "b", weight_nS: 500)]"#),
        &changes,
    ));
    assert_says(
        notes(&simulation),
        "clipped: network.projections[0].weight_nS: 2400 of 2400 weights",
    );
    assert!(!notes(&simulation).contains("shared"));
}

#[test]
fn a_probe_picks_synapses_by_source_and_target() {
    let probes = r#"[Weights(of: "a_to_b", select: 0..2), Weights(name: "onto", of: "a_to_b", sources: 57..60, targets: 39)]"#;
    let simulation = start(&changed(
        network(r#"projections: [(from: "a", to: "b", weight_nS: 1)]"#),
        &[("probes", probes)],
    ));
    assert_eq!(simulation.trace("a_to_b.weights").unwrap().columns()[1..], ["s0n0", "s0n1"]);
    assert_eq!(
        simulation.trace("onto.weights").unwrap().columns()[1..],
        ["s57n39", "s58n39", "s59n39"]
    );
}

#[test]
fn a_projection_without_a_connection_can_be_probed() {
    for chip in ["Hicann", "SpikeyV5"] {
        let simulation = finished(&experiment(&format!(
            r#"hardware: (chip: {chip}), probes: [Weights(of: "none")],
            network: (populations: [(name: "a", size: 4)], projections: [
                (name: "none", from: "a", to: "a", weight_nS: 1, connector: FixedProbability(0)),
                (name: "all", from: "a", to: "a", weight_nS: 1),
            ])"#
        )));
        let sizes: Vec<usize> =
            simulation.summary().blocks.iter().map(|block| block.synapses).collect();
        assert_eq!(sizes, [0, 16]);
        assert_eq!(simulation.trace("none.weights").unwrap().columns(), ["time_ms"]);
    }
}

#[test]
fn a_clipped_value_names_its_neuron() {
    let simulation = start(&experiment(
        r#"hardware: (parameter_range: true),
        network: (populations: [(name: "a", size: 2), (name: "b", size: 3, t_ref_ms: [2, 2, 5000])])"#,
    ));
    let note =
        simulation.notes().iter().find(|note| note.field == "network.populations[1].t_ref_ms");
    assert_says(note.unwrap(), " in neuron 2, which is the nearest");
}
