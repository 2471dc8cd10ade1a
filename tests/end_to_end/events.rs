//! Events on their way from neurons and generators back to the drivers.

use crate::*;

fn arrivals(simulation: &Simulation, senders: &str) -> Vec<[f64; 2]> {
    let trace = simulation.trace(&format!("{senders}.events")).unwrap();
    trace.rows().map(|row| [(row[0] * 1e6).round() / 1e6, row[1]]).collect()
}

#[test]
fn spikes_come_back_to_the_chips_own_drivers_to_the_cycle() {
    let fields = r#"hardware: (bus_contention: true),
        chip: (
            neurons: [(name: "first", circuits: 96..98), (name: "second", circuits: 256)],
            synapses: [(from: "first", to: "second", rows: 224..226, weights: 15, step_nS: 1)],
        ),
        stimuli: [(name: "trigger", fires: "first", spikes: Times(ms: [8]))],
        probes: [Events(of: "first")]"#;
    // A cycle is 0.08 ms. Block 3 takes 12 to its output, and the wire takes 2.
    let mut simulation = start(&experiment(fields));
    run_to(&mut simulation, 9.2);
    assert_near(simulation.neuron("second", 0).unwrap().g_exc_nS, 0.0, 1e-9);
    run_to(&mut simulation, 9.3);
    assert_near(
        simulation.neuron("second", 0).unwrap().g_exc_nS,
        15.0 * (-0.1_f64 / 5.0).exp(),
        1e-4,
    );
    assert_eq!(arrivals(&simulation, "first"), [[9.12, 0.0], [9.28, 1.0]]);

    let unhindered =
        finished(&changed(experiment(fields), &[("hardware.bus_contention", "false")]));
    assert_eq!(arrivals(&unhindered, "first"), [[9.12, 0.0], [9.12, 1.0]]);
}

#[test]
fn generators_keep_their_periods() {
    let simulation = finished(
        &experiment(
            r#"hardware: (pll_mhz: 100, bus_contention: true),
            chip: (generators: [(name: "clock", block: 0, rate_hz: 100), (name: "noise", block: 7, random: true, period: 64224)]),
            probes: [Events(of: "clock"), Events(of: "noise", start_ms: 100, stop_ms: 6653.45)]"#,
        )
        .duration_s(7),
    );
    assert_eq!(arrivals(&simulation, "clock")[..2], [[10.6, 0.0], [20.6, 0.0]]);
    assert_eq!(arrivals(&simulation, "noise").len(), 656, "in one round of the shift register");
}

#[test]
fn a_stimulus_on_an_output_bus_passes_the_output_merger() {
    let simulation = finished(&experiment(
        r#"hardware: (bus_contention: true),
        stimuli: [(name: "link", count: 2, bus: Output(5), spikes: Times(ms: [8]))],
        probes: [Events(of: "link")]"#,
    ));
    // A link without limits holds the second event until the slow merger takes it.
    assert_eq!(arrivals(&simulation, "link"), [[8.32, 0.0], [8.48, 1.0]]);
    assert_eq!(simulation.summary().events.dropped, 0);
}
