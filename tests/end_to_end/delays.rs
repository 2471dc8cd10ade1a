//! Delays that a network asks for.

use crate::*;
use vwafer::Mapping;

const ASKED_MS: [f64; 4] = [0.1, 0.3, 2.5, 12.3];

/// One sender and one target for each delay, on chips far apart. `from` is `a` or the stimulus `in`.
fn fan(from: &str, hardware: &str) -> Experiment {
    experiment(&format!(
        r#"hardware: ({hardware}), network: (
            populations: [(name: "a", size: 1, chips: 100), (name: "b", size: 4, chips: 250)],
            projections: [(name: "fan", from: "{from}", to: "b", weight_nS: 1, delay_ms: {ASKED_MS:?})],
        ),
        stimuli: [(name: "in", spikes: Times(ms: [1])), (name: "kick", fires: "a", spikes: Times(ms: [1]))],
        probes: [Conductances(of: "b")]"#
    ))
}

/// From the spike at 1 ms to the start of the first step with a conductance, for each target.
fn measured_ms(experiment: &Experiment) -> Vec<f64> {
    let mut simulation = start(experiment);
    run_to(&mut simulation, 20.0);
    let trace = simulation.trace("b.g_exc").unwrap();
    let first_ms = |target: usize| trace.rows().find(|row| row[target + 1] > 1e-3).unwrap()[0];
    (0..4).map(|target| (10.0 * (first_ms(target) - 1.1)).round() / 10.0).collect()
}

#[test]
fn each_connection_keeps_its_delay_from_neurons_and_from_stimuli_with_both_solvers() {
    for (from, solver) in [("a", "Grid"), ("in", "Grid"), ("a", "Precise")] {
        let experiment = changed(fan(from, ""), &[("solver", solver)]);
        assert_eq!(measured_ms(&experiment), ASKED_MS, "from {from} with {solver}");
        let simulation = start(&experiment);
        for connection in simulation.connections("fan").unwrap() {
            assert_near(connection.delay.as_ms(), ASKED_MS[connection.target], 1e-9);
        }
        assert!(!notes(&simulation).contains("delay_ms"));
        assert_eq!(simulation.summary().mapping.unwrap().projections[0].delay_error_ms, Some(0.0));
    }
}

#[test]
fn the_mapped_wafer_keeps_the_delays_too() {
    let wafer = Mapping::new(&fan("a", "")).unwrap().experiment();
    assert_eq!(measured_ms(&wafer), ASKED_MS);
    let routed = changed(wafer, &[("hardware.routed_delays", "true")]);
    assert_says(notes(&start(&routed)), "turn it off to keep these");
}

#[test]
fn with_the_switch_on_delays_follow_from_the_route_as_if_none_were_named() {
    let routed = fan("a", "routed_delays: true");
    let mut unnamed = fan("a", "");
    unnamed.network.as_mut().unwrap().projections[0].delay_ms = None;
    assert_eq!(measured_ms(&routed), measured_ms(&unnamed));
    let simulation = start(&routed);
    let route_ms = simulation.connections("fan").unwrap()[0].delay.as_ms();
    let error_ms = simulation.summary().mapping.unwrap().projections[0].delay_error_ms.unwrap();
    assert_near(error_ms, mean(&ASKED_MS.map(|asked| (asked - route_ms).abs())), 1e-9);
    assert_says(notes(&simulation), "0.1 to 12.3 ms became");
    assert_says(notes(&simulation), "`hardware.routed_delays: false`");
}

#[test]
fn with_contention_no_delay_is_shorter_than_the_way_through_the_mergers() {
    let contended = fan("a", "bus_contention: true");
    assert_eq!(measured_ms(&contended), [0.6, 0.6, 2.5, 12.3]);
    assert_says(notes(&start(&contended)), "became 0.64 to 12.3 ms");
}

#[test]
fn a_projection_without_delays_keeps_its_route_beside_one_with_them() {
    let mut both = fan("a", "");
    let projections = &mut both.network.as_mut().unwrap().projections;
    projections.push(projections[0].clone().name("routed").sign(vwafer::config::Sign::Inhibitory));
    projections[1].delay_ms = None;
    assert_eq!(measured_ms(&both), ASKED_MS);
    assert_within(start(&both).connections("routed").unwrap()[0].delay.as_ms(), 0.7..=1.5);
}

#[test]
fn a_delay_below_a_step_becomes_one_and_a_lone_chip_refuses_any() {
    let instant = changed(fan("a", ""), &[("network.projections.fan.delay_ms", "0")]);
    assert_eq!(measured_ms(&instant), [0.1; 4]);
    assert_says(notes(&start(&instant)), "lower `step_ms`");
    let alone = experiment(
        r#"chip: (neurons: [(name: "a", circuits: 0)], synapses: [(from: "a", to: "a", rows: 0, weights: 1, max_nS: 1, delay_ms: 2)])"#,
    );
    assert_says(Simulation::new(&alone).unwrap_err(), "stands alone");
}
