//! Locking events and random generators, which both send address 0 on a real chip.

use crate::*;
use vwafer::Unit;

fn warnings(simulation: &Simulation) -> Vec<String> {
    let notes = simulation.summary().notes.into_iter();
    notes
        .filter(|note| note.kind == vwafer::NoteKind::Warning)
        .map(|note| note.to_string())
        .collect()
}

/// The neurons of `senders` have synapses onto `sink`, which keeps all conductance that it gets.
fn heard(hardware: &str, senders: &str, block: &str, generators: &str) -> Simulation {
    start(&experiment(&format!(
        r#"hardware: ({hardware}), chip: (
            neurons: [(name: "senders", {senders}), (name: "sink", circuits: 224, output: false, v_thresh_mV: 50, tau_syn_exc_ms: 1e6)],
            generators: [{generators}],
            synapses: [(from: "senders", to: "sink", weights: 1, step_nS: 1, {block})],
        )"#
    )))
}

fn sink_nS(simulation: &Simulation) -> f64 {
    simulation.neuron("sink", 0).unwrap().g_exc_nS
}

#[test]
fn each_used_output_sends_100_hz_that_no_synapse_and_no_recording_gets() {
    let fields = r#"hardware: (locking_events: true),
        chip: (neurons: [(name: "a", circuits: [0, 1, 32, 64])], routes: [(blocks: 0..2, output: 1)]),
        stimuli: [(name: "in", bus: Output(7), spikes: Times(ms: []))], probes: [Link(of: "a")]"#;
    let mut simulation = start(&experiment(fields));
    run_to(&mut simulation, 105.0);
    let events = simulation.summary().events;
    assert_eq!((events.sent, events.delivered, events.unheard), (30, 30, 0));
    let link = events.outward.unwrap();
    assert_eq!((link.sent, link.recorded, link.losses[1].events), (20, 0, 20));
    // The generators of blocks 0, 2 and 7 run, and the register counts from the right.
    assert_eq!(simulation.read_register(Unit::Mergers, 4).unwrap(), 0b1010_0001);
    assert_eq!(simulation.read_register(Unit::Mergers, 7).unwrap(), 124);

    let ideal = finished(&changed(experiment(fields), &[("hardware.locking_events", "false")]));
    assert_eq!(ideal.summary().events.sent, 0);
}

#[test]
fn locking_events_take_up_to_800_of_the_outward_links_2500_hz() {
    let recorded = |locking: bool| {
        let simulation = finished(&experiment(&format!(
            r#"hardware: (locking_events: {locking}, link_bandwidth: true, bus_contention: true),
            chip: (neurons: [(name: "a", circuits: [0, 32, 64, 96, 128, 160, 192, 224], t_ref_ms: 0.1)]),
            stimuli: [(name: "drive", count: 8, fires: "a", spikes: Poisson(rate_hz: 260))], probes: [Link(of: "a")]"#
        )));
        let link = simulation.summary().events.outward.unwrap();
        (link.recorded as f64, link.losses[0].events)
    };
    let [(free, few_lost), (locked, many_lost)] = [false, true].map(recorded);
    assert!(few_lost < 10 && many_lost > 200, "{few_lost}, {many_lost}");
    assert_within(free - locked, 150.0..=450.0);
}

#[test]
fn the_sender_at_address_0_moves_and_keeps_its_synapses() {
    for count in [3, 32] {
        let (senders, rows) = (format!("circuits: 0..{count}"), format!("rows: 0..{count}"));
        let mut simulation = heard("locking_events: true", &senders, &rows, "");
        run_to(&mut simulation, 55.0);
        assert_eq!(simulation.summary().events.sent, 5);
        assert_near(sink_nS(&simulation), 0.0, 1e-6);
        simulation.fire("senders", 0, BioTime::ms(56.0)).unwrap();
        run_to(&mut simulation, 58.0);
        assert_near(sink_nS(&simulation), 1.0, 1e-3);
        assert_eq!(warnings(&simulation), [""; 0]);
    }
}

#[test]
fn an_output_whose_address_0_cannot_be_had_gets_a_warning_and_no_locking() {
    let busy = r#"(name: "clock", block: 0, period: 60000, address: 9)"#;
    for (senders, block, generators, cause) in [
        ("circuits: 0, addresses: 0", "rows: 0", "", "address 0 has a sender"),
        ("circuits: [0..32, 256..288]", "rows: 0..64", "", "address 0 has a sender"),
        ("circuits: 0..20", "rows: 0, sources: 0", "", "address 0 has a sender"),
        ("circuits: 0", "rows: 0", busy, "generators are in use"),
    ] {
        let mut simulation = heard("locking_events: true", senders, block, generators);
        run_to(&mut simulation, 55.0);
        assert_eq!(simulation.summary().events.sent, 0, "{senders}");
        assert_says(warnings(&simulation).concat(), cause);
    }
}

#[test]
fn a_random_generator_sends_address_0() {
    let generator = r#"(name: "noise", block: 0, random: true, rate_hz: 200, address: 9)"#;
    let with_listener = |hardware: &str, address: &str| {
        let listener = format!(
            r#"rows: 0), (from: Output(0), sources: {address}, to: "sink", rows: 2, weights: 1, step_nS: 1"#
        );
        let mut simulation = heard(hardware, "circuits: 0, addresses: 5", &listener, generator);
        simulation.run().unwrap();
        (sink_nS(&simulation) > 100.0, warnings(&simulation).concat())
    };
    assert_eq!(with_listener("", "9"), (true, String::new()));
    assert!(!with_listener("generator_address_zero: true", "9").0);
    let (is_heard, warning) = with_listener("generator_address_zero: true", "0");
    assert!(is_heard);
    assert_says(warning, "sends address 0, and not 9");
}

#[test]
fn a_random_generator_shares_address_0_only_with_a_sender_that_insists_on_it() {
    let generator = r#"(name: "noise", block: 0, random: true, rate_hz: 200)"#;
    for (senders, shares, warning) in [
        ("circuits: 0", false, None),
        ("circuits: 0, addresses: 0", true, Some("their synapses hear both")),
        ("circuits: 0..20", false, Some("this one keeps address 22")),
    ] {
        let block = "rows: 0, sources: 0";
        let mut simulation = heard("generator_address_zero: true", senders, block, generator);
        simulation.run().unwrap();
        assert_eq!(sink_nS(&simulation) > 0.5, shares);
        let warnings = warnings(&simulation).concat();
        assert!(warning.map_or(warnings.is_empty(), |text| warnings.contains(text)), "{warnings}");
    }
}

#[test]
fn inputs_enter_only_at_outputs_that_a_generator_can_lock() {
    let losses = |locking: bool| {
        let simulation = finished(&experiment(&format!(
            r#"hardware: (bus_contention: true, link_bandwidth: true, locking_events: {locking}),
            network: (
                allowed_loss: 0.9,
                populations: [(name: "a", size: 400, circuits: 32)],
                projections: [(from: "a", to: "a", weight_nS: 0.01), (from: "in", to: "a", weight_nS: 0.01)],
            ),
            stimuli: [(name: "in", count: 400, spikes: Poisson(rate_hz: 20))]"#
        )));
        assert!(!warnings(&simulation).concat().contains("no locking"));
        let mut losses = simulation.summary().events.losses.into_iter();
        losses.find(|loss| loss.place == "sending repeater").unwrap().events
    };
    assert!(losses(false) > 0);
    assert_eq!(losses(true), 0);
}

#[test]
fn the_switches_of_the_bus_are_on_under_realistic_alone() {
    for (preset, is_on) in [("Ideal", false), ("Realistic", true)] {
        let fields =
            format!(r#"hardware: (preset: {preset}), chip: (neurons: [(name: "a", circuits: 0)])"#);
        let limits = start(&experiment(&fields)).summary().limits;
        for switch in ["locking_events", "generator_address_zero", "own_chip_delay"] {
            assert_eq!(limits.iter().any(|name| name == switch), is_on, "{switch}");
        }
    }
}
