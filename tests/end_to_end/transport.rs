//! Events on the wafer's buses.

use crate::*;

/// One neuron, in the block of `output`, sends to one synapse in `row` of chip `target`.
fn route(output: usize, target: usize, row: usize, switches: &str, others: &str) -> Experiment {
    let synapses = format!(
        r#"(name: "sink", circuits: 300), (name: "top", circuits: 44)],
        synapses: [(from: "source", to: "{}", rows: {row}, weights: 1, step_nS: 1)]"#,
        if row < 224 { "top" } else { "sink" }
    );
    let (own, other) = match target {
        170 => (synapses, String::new()),
        _ => ("]".to_owned(), format!("(at: {target}, neurons: [{synapses}),")),
    };
    let fields = format!(
        r#"step_ms: 0.01, hardware: (bus_contention: true), wafer: (chips: [
            (at: 170, neurons: [(name: "source", circuits: {}), {own}, switches: ({switches})), {other} {others}
        ])"#,
        32 * output
    );
    experiment(&fields)
}

/// From a spike at a clock edge to the conductance, in ms.
fn measured_delay(experiment: &Experiment) -> f64 {
    let mut simulation = start(experiment);
    simulation.fire("source", 0, BioTime::ms(8.0)).unwrap();
    let has_heard = |step: &u32| {
        run_to(&mut simulation, 8.0 + 0.01 * f64::from(step + 1));
        ["top", "sink"].iter().any(|cell| simulation.neuron(cell, 0).unwrap().g_exc_nS > 0.01)
    };
    let delay_ms = 0.01 * f64::from((0..500).find(has_heard).unwrap());
    assert_near(simulation.connections("source").unwrap()[0].delay.as_ms(), delay_ms, 1e-9);
    delay_ms
}

#[test]
fn the_two_routes_of_the_makers_hardware_test_carry_a_spike() {
    for (output, row, switches) in [
        (7, 222, "sends: [7], crossbar: [(28, 6)], synapse: [(28, 111)]"),
        (0, 194, "sends: [0], crossbar: [(0, 62)], synapse: [(0, 97)]"),
    ] {
        let experiment = route(output, 170, row, switches, "");
        assert_near(measured_delay(&experiment), 0.64, 1e-9);
        let chips = start(&experiment).summary().chips;
        assert_eq!((chips.len(), chips[0].horizontal_buses, chips[0].vertical_buses), (1, 1, 1));
    }
}

#[test]
fn each_chip_border_adds_four_nanoseconds() {
    // Two chips east, one north, and into the east neighbour's left drivers.
    let passing = "(at: 171, switches: (east: [8])), (at: 172, switches: (crossbar: [(133, 10)], north: [133])),
        (at: 136, switches: (synapse: [(131, 15)]))";
    let given = route(7, 137, 30, "sends: [7], east: [6]", passing);
    assert_near(measured_delay(&given), 0.64 + 3.0 * 0.04, 1e-9);
    assert_near(measured_delay(&changed(given, &[("hardware.wafer.hop_ns", "10")])), 0.94, 1e-9);
}

#[test]
fn with_the_own_chips_delay_a_route_takes_what_the_makers_fit_gives() {
    let passing = "(at: 171, switches: (east: [8])), (at: 172, switches: (crossbar: [(133, 10)], north: [133])),
        (at: 136, switches: (synapse: [(131, 15)]))";
    let own = route(7, 170, 222, "sends: [7], crossbar: [(28, 6)], synapse: [(28, 111)]", "");
    for (experiment, chips) in
        [(own, 1.0), (route(7, 137, 30, "sends: [7], east: [6]", passing), 4.0)]
    {
        let delay_ms = measured_delay(&changed(experiment, &[("hardware.own_chip_delay", "true")]));
        assert_near(delay_ms, 0.6444 + 0.0397 * chips, 0.005);
    }
}

#[test]
fn a_driver_without_a_switch_is_routed_by_a_short_way() {
    for (target, row, distance) in
        [(170, 0, 0.0), (170, 301, 0.0), (169, 100, 1.0), (0, 447, 9.0), (191, 6, 21.0)]
    {
        let hops = (measured_delay(&route(0, target, row, "", "")) - 0.64) / 0.04;
        assert_within(hops, distance - 1.01..=distance + 1.01);
    }
}

#[test]
fn illegal_switches_are_refused_where_they_stand() {
    let second =
        r#"(at: 169, neurons: [(name: "other", circuits: 0)], switches: (sends: [7], east: [6]))"#;
    let cases = [
        (
            "sends: [7], crossbar: [(27, 6)]",
            "",
            "crossbar[0]",
            "no switch between vertical bus 27 and horizontal bus 6; that one has switches to 28, 60",
        ),
        (
            "sends: [7], crossbar: [(28, 6)], synapse: [(28, 109)]",
            "",
            "synapse[0]",
            "no switch to driver 109",
        ),
        (
            "sends: [7], crossbar: [(28, 6), (60, 6)]",
            "",
            "crossbar[1]",
            "may have 1 such switch closed",
        ),
        (
            "sends: [7], crossbar: [(28, 6)], synapse: [(28, 111), (28, 95)]",
            "",
            "synapse[1]",
            "may have 1 such switch",
        ),
        ("sends: [7], crossbar: [(256, 6)]", "", "crossbar[0]", "there is no vertical bus 256"),
        ("crossbar: [(28, 6)]", "", "crossbar[0]", "no sender reaches"),
        ("sends: [7], west: [6]", "", "west[0]", "already sends"),
        ("sends: [7], east: [6]", "(at: 171, switches: (west: [8]))", "west[0]", "the other way"),
        (
            "",
            "(at: 0, switches: (sends: [0], crossbar: [(0, 62)], north: [0]))",
            "north[0]",
            "chip 0 has no neighbour",
        ),
        (
            "crossbar: [(27, 8)], synapse: [(27, 109)]",
            second,
            "synapses",
            "bring driver 109 of chip 170 output 7 of chip 169, but its synapses need output 7 of chip 170",
        ),
    ];
    for (switches, others, field, message) in cases {
        let error = Simulation::new(&route(7, 170, 218, switches, others)).unwrap_err();
        assert_says(&error, message);
        assert!(error.field().unwrap().ends_with(field) && error.location().is_some(), "{error}");
    }
}

#[test]
fn two_senders_on_one_bus_are_refused() {
    let two = "sends: [7], crossbar: [(28, 6)], north: [28]";
    let rival = "(at: 134, switches: (crossbar: [(30, 2)])), (at: 136, switches: (sends_west: [7])), (at: 135, switches: (west: [4]))";
    let error = Simulation::new(&route(7, 170, 222, two, rival)).unwrap_err();
    assert_says(&error, "has two senders: output 7 of chip 1");
}

#[test]
fn defects_are_routed_around_or_refused() {
    let with = |switches, defect: &str| {
        changed(
            route(0, 173, 0, switches, ""),
            &[("hardware.defects.exclude", &format!("[({defect})]"))],
        )
    };
    assert!(measured_delay(&with("", "chips: 172")) > measured_delay(&with("", "chips: 5")));
    assert_eq!(
        measured_delay(&with("", "chips: 171, link: true")),
        measured_delay(&with("", "chips: 5"))
    );
    let refused = [
        ("", "chips: 173, rows: 1", "excludes driver 0 of chip 173"),
        ("", "chips: 170, circuits: 0", "excludes circuit 0 of chip 170"),
        ("", "chips: 173, synapses: [(0, 44)]", "row 0, column 44"),
        ("", "chips: 171", "excludes output 0 of chip 170, or its bus"),
        ("", "reticles: 18", "the neurons and outputs of chip 170"),
        ("sends: [0], east: [62]", "chips: 171, horizontal_repeaters: 0", "excludes"),
    ];
    for (switches, defect, message) in refused {
        assert_says(Simulation::new(&with(switches, defect)).unwrap_err(), message);
    }
}

#[test]
fn a_ring_of_chips_shares_one_entry_and_one_name() {
    let ring = experiment(
        r#"hardware: (neuron_mismatch: true), wafer: (chips: [(
            at: [5, 300, 6],
            neurons: [(name: "cells", circuits: 0..2)],
            inputs: [(of: "drive", count: 1)],
            synapses: [
                (from: "cells", from_chip: -1, to: "cells", rows: 0..2, weights: 15, step_nS: 0.1),
                (from: "drive", from_chip: 0, to: "cells", rows: 100, weights: 1, step_nS: 0.1),
            ],
        )]), stimuli: [(name: "drive", count: 3, spikes: Times(ms: []))]"#,
    );
    let mut simulation = start(&ring);
    let pairs = |block| {
        simulation
            .connections(block)
            .unwrap()
            .iter()
            .map(|one| (one.source, one.target))
            .collect::<Vec<_>>()
    };
    assert_eq!(pairs("cells")[..6], [(4, 0), (4, 1), (5, 0), (5, 1), (0, 2), (0, 3)]);
    assert_eq!(pairs("drive"), [(0, 0), (0, 1), (1, 2), (1, 3), (2, 4), (2, 5)]);
    simulation.fire("cells", 3, BioTime::ms(1.0)).unwrap();
    run_to(&mut simulation, 4.0);
    let heard: Vec<bool> =
        (0..6).map(|cell| simulation.neuron("cells", cell).unwrap().g_exc_nS > 0.01).collect();
    assert_eq!(heard, [false, false, false, false, true, true]);
    assert_ne!(
        simulation.neuron("cells", 0).unwrap().v_mV,
        simulation.neuron("cells", 2).unwrap().v_mV
    );

    simulation.focus(simulation.chip_of("cells", 2).unwrap().unwrap()).unwrap();
    simulation.set_weight(row(1), column(0), 3.0).unwrap();
    assert_eq!(
        simulation.weights("cells").unwrap().iter().position(|&level| level == 3.0),
        Some(6)
    );
}
