//! What the mapper chooses so that a network keeps its behaviour: sizes, capacitor, scale and buses.

use crate::*;
use vwafer::{MappingSummary, ProjectionSummary};

fn network(hardware: &str, fields: &str, cell: &str, projection: &str) -> Experiment {
    experiment(&format!(
        r#"hardware: ({hardware}), network: ({fields} populations: [(name: "a", size: 40, {cell})],
            projections: [(from: "in", to: "a", {projection})]),
        stimuli: [(name: "in", count: 50, spikes: Poisson(rate_hz: 20))]"#
    ))
}

fn mapping(simulation: &Simulation) -> (MappingSummary, ProjectionSummary) {
    let mapping = simulation.summary().mapping.unwrap();
    (mapping.clone(), mapping.projections[0].clone())
}

const RANGE: &str = "parameter_range: true";

#[test]
fn weights_beyond_the_big_capacitor_get_the_small_one() {
    let simulation = start(&network(RANGE, "", "", "weight_nS: 300"));
    assert_near(mapping(&simulation).1.realised_mean_nS.unwrap(), 300.0, 0.01);
    assert_says(notes(&simulation), "chosen `capacitor: Small`");
}

#[test]
fn a_given_capacitor_stays_and_the_neurons_shrink_or_the_warning_says_what_would_help() {
    let big = "analog: (capacitor: Big),";
    let (summary, projection) = mapping(&start(&network(RANGE, big, "", "weight_nS: 100")));
    assert_eq!((summary.populations[0].circuits, projection.weight_error), (2, 0.0));
    let simulation = start(&network(RANGE, big, "circuits: 8", "weight_nS: 100"));
    let projection = mapping(&simulation).1;
    assert_near(projection.weight_error, 1.0 - projection.realised_mean_nS.unwrap() / 100.0, 1e-6);
    assert_within(projection.weight_error, 0.6..=0.8);
    for part in ["too weakly", "`a` with 8 circuits gives at most", "capacitor: Small"] {
        assert_says(notes(&simulation), part);
    }
}

#[test]
fn plastic_weights_get_rows_that_end_at_their_largest_or_a_warning() {
    let plastic = |fields: &str, cell| {
        let (fields, weights) =
            (format!("plasticity: (), {fields}"), "weight_nS: 3, max_nS: 6, plastic: true");
        start(&network("preset: Realistic", &fields, cell, weights))
    };
    let mut chosen = plastic("", "");
    assert_eq!(mapping(&chosen).1.zero_weights, 0);
    let name = mapping(&chosen).1.name;
    chosen.set_weights(&name, &[15.0; 2000]).unwrap();
    assert_near(chosen.connections(&name).unwrap()[0].weight_nS, 6.0, 0.3);
    assert!(!notes(&chosen).contains("beyond their largest"));
    let given = plastic("analog: (capacitor: Small),", "circuits: 4");
    assert_says(notes(&given), "can grow 330 % beyond their largest");
}

#[test]
fn neurons_grow_to_save_synapses_only_if_that_is_required_or_costs_no_weight() {
    let circuits = |allowed_loss: f64, weight_nS: f64| {
        let fields = format!("allowed_loss: {allowed_loss}, analog: (capacitor: Big),");
        let projection = format!("targets: 0, connector: FixedTotal(480), weight_nS: {weight_nS}");
        mapping(&start(&network(RANGE, &fields, "", &projection))).0.populations[0].circuits
    };
    assert_eq!([circuits(0.3, 55.0), circuits(0.3, 5.0), circuits(0.0, 55.0)], [4, 8, 8]);
}

#[test]
fn wide_voltages_get_a_scale_that_holds_them_unless_one_is_given() {
    let cell = "e_leak_mV: 0, v_reset_mV: 10, v_thresh_mV: 20, e_exc_mV: 140, e_inh_mV: -140";
    let run = |hardware, analog| finished(&network(hardware, analog, cell, "weight_nS: 0.8"));
    let (ideal, chosen) = (run("", ""), run(RANGE, ""));
    assert!(ideal.spikes().len() > 400 && chosen.spikes() == ideal.spikes());
    assert_says(notes(&chosen), "chosen `voltage_gain: 5.7` and `voltage_offset_V: 0.9`");
    let given = run(RANGE, "analog: (voltage_gain: 10),");
    assert!(given.spikes().len() < ideal.spikes().len() / 2);
    assert_says(notes(&given), "would fit");
}

#[test]
fn a_run_that_overloads_its_buses_names_the_cure_and_the_cure_works() {
    let fast = experiment(
        r#"hardware: (bus_contention: true), network: (populations: [
            (name: "a", size: 59, circuits: 2, i_offset_pA: Uniform(1400, 1600), v_start_mV: Uniform(-65, -50))])"#,
    );
    let events = finished(&fast).summary().events;
    let worst = events.losses.iter().max_by_key(|loss| loss.events).unwrap();
    assert_eq!(worst.chips.len(), 1);
    assert_says(worst.remedy.unwrap(), "`expected_rate_hz`");
    let planned = changed(fast, &[("network.populations.a.expected_rate_hz", "250")]);
    assert!(events.dropped > 1000);
    assert_eq!(finished(&planned).summary().events.dropped, 0);
}

#[test]
fn a_stimulus_gets_links_for_the_rate_that_it_states() {
    let links = |experiment: &Experiment| {
        let simulation = start(experiment);
        let chips = (0..50).map(|train| simulation.chip_of("in", train).unwrap());
        chips.collect::<std::collections::BTreeSet<_>>().len()
    };
    let slow = network("", "", "", "weight_nS: 1");
    assert_eq!(links(&slow), 3);
    assert_eq!(links(&changed(slow, &[("stimuli.in.expected_rate_hz", "80")])), 10);
}

#[test]
fn the_usual_defects_keep_neurons_off_the_centre() {
    let chip = |hardware| {
        mapping(&start(&network(hardware, "", "", "weight_nS: 1"))).0.populations[0].chips[0]
    };
    let centre = [136..140, 172..176, 208..212, 244..248];
    let is_central = |chip: usize| centre.iter().any(|row| row.contains(&chip));
    assert!(is_central(chip("")) && !is_central(chip("defects: (list: Usual)")));
}
