//! Spikey, and networks on it.

use crate::*;
use std::collections::BTreeSet;

fn spikey(hardware: &str, network: &str, rest: &str) -> Experiment {
    experiment(&format!("hardware: (chip: SpikeyV5, {hardware}), network: ({network}), {rest}"))
}

/// One synapse of 6 nS, with spikes at these times.
fn synapse(hardware: &str, projection: &str, times_ms: &str) -> Experiment {
    let network = format!(
        r#"populations: [(name: "a", size: 1, v_thresh_mV: -40)], projections: [(from: "in", to: "a", weight_nS: 6, {projection})]"#
    );
    spikey(
        hardware,
        &network,
        &format!(
            r#"stimuli: [(name: "in", spikes: Times(ms: {times_ms}))], probes: [Conductances(of: "a")]"#
        ),
    )
}

fn peak_nS(simulation: &Simulation, from_ms: f64, to_ms: f64) -> f64 {
    let rows = simulation.trace("a.g_exc").unwrap().rows();
    rows.filter(|row| (from_ms..to_ms).contains(&row[0])).map(|row| row[1]).fold(0.0, f64::max)
}

#[test]
fn a_conductance_waits_rises_to_its_weight_and_falls() {
    for solver in ["Grid", "Precise"] {
        let changes = [("solver", solver), ("hardware.spikey.drivers.rise_ms", "1")];
        let simulation = finished(&changed(synapse("", "", "[10]"), &changes).duration_s(0.05));
        let shape = |ms: f64| (-ms / 5.0).exp() - (-ms).exp();
        for row in simulation.trace("a.g_exc").unwrap().rows() {
            // A sample is the mean of the step before it.
            let expected = 6.0 * shape((row[0] - 11.25).max(0.0)) / shape(1.25 * 5.0_f64.ln());
            assert_near(row[1], expected, 0.01);
        }
    }
}

#[test]
fn a_second_spike_restarts_the_ramp_or_adds_to_it() {
    let peak = |hardware| peak_nS(&finished(&synapse(hardware, "", "[10, 11]")), 0.0, 30.0);
    assert_within(peak("ramp_restart: true"), 6.0..=7.0);
    assert_within(peak(""), 10.5..=12.0);
}

#[test]
fn short_term_plasticity_follows_bills_equation_within_its_limits() {
    let factors = |hardware, stp: &str| {
        let simulation = finished(&synapse(hardware, &format!("stp: {stp}"), "[100, 200]"));
        [100.0, 200.0].map(|ms| peak_nS(&simulation, ms, ms + 50.0) / 6.0)
    };
    let partition = |utilisation: f64| utilisation * (-100.0_f64 / 480.0).exp();
    let depressed = factors("", "Depression(utilisation: 0.11, tau_rec_ms: 480, lambda: 0.78)");
    assert_near(depressed[1] / depressed[0], 1.0 - 0.78 * partition(0.11), 1e-4);
    let facilitated =
        factors("", "Facilitation(utilisation: 0.27, tau_rec_ms: 480, lambda: 0.78, offset: 0.83)");
    assert_near(facilitated[1] / depressed[0], 1.0 + 0.78 * (partition(0.27) - 0.83), 1e-4);
    assert_near(factors("", "Facilitation(lambda: 50)")[1] / depressed[0], 2.0, 1e-4);
    assert_near(factors("", "Depression(lambda: 50)")[1], 0.0, 1e-4);
    let rounded =
        factors("parameter_resolution: true", "Depression(utilisation: 0.35, tau_rec_ms: 480)");
    assert_near(rounded[1] / rounded[0], 1.0 - partition(5.0 / 13.0), 1e-4);
}

#[test]
fn the_controller_thresholds_the_difference_of_the_capacitors() {
    let weight = |hardware, posts_ms: &str| {
        let network = r#"populations: [(name: "a", size: 1)], plasticity: (tau_causal_ms: 2.5, tau_acausal_ms: 2.5, threshold: 5.6),
            projections: [(from: "pre", to: "a", weight_nS: 0.5, max_nS: 1.5, plastic: true)]"#;
        let stimuli = format!(
            r#"stimuli: [(name: "pre", spikes: Times(ms: [20]), repeat_ms: 50), (name: "post", spikes: Times(ms: {posts_ms}), repeat_ms: 50, fires: "a")]"#
        );
        let simulation = finished(&spikey(hardware, network, &stimuli).duration_s(1.01));
        (simulation.weights("pre_to_a").unwrap()[0].round(), simulation.summary().controller_hz[0])
    };
    // Nine pairs of exp(-1 / 2.5) cross the threshold, and there are twenty.
    assert_eq!(weight("", "[21]"), (7.0, None));
    assert_eq!(weight("", "[19]").0, 3.0);
    assert_eq!(weight("", "[19, 21]").0, 5.0);
    assert_eq!(weight("controller_rate: Hz(1)", "[21]").0, 6.0);
    assert_near(weight("controller_rate: Cycles", "[21]").1.unwrap(), 1e3 / 15.0, 1e-9);
}

#[test]
fn the_controller_takes_whole_rows() {
    let network = r#"populations: [(name: "a", size: 3)], plasticity: (),
        projections: [(from: "in", to: "a", targets: 0, weight_nS: 1, max_nS: 15, plastic: true)]"#;
    let stimuli = r#"stimuli: [(name: "in", spikes: Regular(rate_hz: 50)), (name: "post", spikes: Regular(rate_hz: 50), start_ms: 1, fires: "a")]"#;
    let [alone, whole] = ["", "parameter_range: true"]
        .map(|hardware| finished(&spikey(hardware, network, stimuli).duration_s(3)));
    assert_says(notes(&whole), "rows 255 to 255 whole, so 2 synapses");
    assert!(alone.summary().weight_changes > 0);
    assert_eq!(whole.summary().weight_changes, 3 * alone.summary().weight_changes);
}

#[test]
fn each_connection_conducts_on_its_own_target_and_on_no_other() {
    let network = r#"populations: [(name: "a", size: 300)], allowed_loss: 0.5, projections: [
        (name: "e", from: "a", to: "a", sources: Every(2, All), connector: FixedOutDegree(3), weight_nS: Integers(1, 15)),
        (name: "i", from: "a", to: "a", sources: Every(6, 1..300), connector: FixedOutDegree(3), weight_nS: 8, sign: Inhibitory),
        (name: "x", from: "in", to: "a", connector: FixedOutDegree(20), weight_nS: 2)]"#;
    let built =
        start(&spikey("", network, r#"stimuli: [(name: "in", count: 40, spikes: Times(ms: []))]"#));
    let mapping = built.summary().mapping.unwrap();
    assert!(mapping.loss > 0.0 && mapping.loss < 0.1, "{}", mapping.loss);
    for (name, senders) in [("e", 300), ("i", 300), ("x", 40)] {
        let connections = built.connections(name).unwrap();
        for sender in 0..senders {
            let mut simulation = built.clone();
            match name {
                "x" => simulation.inject("in", sender, BioTime::ms(0.0)).unwrap(),
                _ => simulation.fire("a", sender, BioTime::ms(0.0)).unwrap(),
            }
            run_to(&mut simulation, 2.2);
            for target in 0..300 {
                let state = simulation.neuron("a", target).unwrap();
                let own =
                    connections.iter().filter(|one| (one.source, one.target) == (sender, target));
                let expected: f64 = own.map(|one| one.weight_nS).sum();
                assert_near(
                    if name == "i" { state.g_inh_nS } else { state.g_exc_nS },
                    expected,
                    0.15 * expected + 1e-6,
                );
            }
        }
    }
    let placed = vwafer::Mapping::new(built.experiment()).unwrap().experiment();
    assert_eq!(start(&placed).connections("e").unwrap(), built.connections("e").unwrap());
}

#[test]
fn a_neuron_has_one_row_and_so_one_sign_in_a_block() {
    let network = r#"populations: [(name: "a", size: 4)], projections: [
        (from: "a", to: "a", targets: 0..3, weight_nS: 1), (from: "a", to: "a", targets: 3, weight_nS: 4, sign: Inhibitory)]"#;
    assert_says(
        Simulation::new(&spikey("", network, "")).unwrap_err(),
        "4 of 16 connections get no synapse",
    );
}

#[test]
fn voltages_are_shared_by_four_groups() {
    let population = |index| format!(r#"(name: "p{index}", size: 10, e_leak_mV: -6{index}),"#);
    let network =
        |count| format!("populations: [{}]", (0..count).map(population).collect::<String>());
    let four = start(&spikey("parameter_range: true", &network(4), ""));
    let groups = four
        .summary()
        .mapping
        .unwrap()
        .populations
        .into_iter()
        .flat_map(|one| one.places)
        .map(|place| (place / 192, place % 2));
    assert_eq!(groups.collect::<BTreeSet<_>>().len(), 4);
    assert_near(four.neuron("p3", 9).unwrap().v_mV, -63.0, 1e-6);
    let five = start(&spikey("parameter_range: true", &network(5), ""));
    assert_says(notes(&five), "shared: network.populations[4].e_leak_mV: -64 became -60");
    assert_says(notes(&five), "clipped: network.populations[0].e_exc_mV: 0 became -35");
}

#[test]
fn uncalibrated_leaks_scatter_as_on_chip_666() {
    let taus_ms = |settings: &str| {
        let network = r#"populations: [(name: "a", size: 192, v_start_mV: -55)]"#;
        let mut simulation = start(&changed(
            spikey("neuron_mismatch: true", network, settings),
            &[("hardware.chip", "SpikeyV4"), ("network.populations.a.v_thresh_mV", "0")],
        ));
        run_to(&mut simulation, 2.0);
        let mut taus: Vec<f64> = (0..192)
            .map(|index| -2.0 / ((simulation.neuron("a", index).unwrap().v_mV + 65.0) / 10.0).ln())
            .collect();
        taus.sort_by(f64::total_cmp);
        [31, 96, 161].map(|rank| taus[rank])
    };
    for (settings, measured) in [
        ("calibrate_leak: false", [9.5, 12.9, 17.1]),
        ("ileak_uA: 1.2", [2.6, 2.9, 3.5]),
        ("", [9.0, 10.0, 11.0]),
    ] {
        let found = taus_ms(&format!("spikey: ({settings})"));
        found.into_iter().zip(measured).for_each(|(found, ms)| assert_near(found, ms, 0.15 * ms));
    }
}

#[test]
fn the_early_chips_malfunctions_are_switches() {
    let drive = |hardware: &str| {
        let network = r#"populations: [(name: "left", size: 192), (name: "right", size: 192)], projections: [
            (from: "in", to: "left", connector: FixedInDegree(6), weight_nS: 1.3), (from: "in", to: "right", connector: FixedInDegree(6), weight_nS: 1.3)]"#;
        let experiment = spikey(
            hardware,
            network,
            r#"stimuli: [(name: "in", count: 32, spikes: Poisson(rate_hz: 12))]"#,
        );
        let groups = finished(
            &changed(
                experiment,
                &[
                    ("hardware.chip", "Spikey2006"),
                    ("network.populations.left.tau_syn_exc_ms", "30"),
                    ("network.populations.right.tau_syn_exc_ms", "30"),
                ],
            )
            .duration_s(5),
        )
        .summary()
        .groups;
        groups[0].mean_rate_hz / groups[1].mean_rate_hz
    };
    assert_within(drive("neuron_mismatch: true"), 0.6..=1.6);
    assert_within(drive("neuron_mismatch: true, unequal_halves: true"), 1.8..=4.5);

    let loaded = changed(
        synapse("load_dependence: true, ramp_restart: true", "", "[10]"),
        &[("stimuli.in.spikes", "Regular(rate_hz: 20)")],
    );
    assert_within(peak_nS(&finished(&loaded), 500.0, 600.0), 5.8..=6.0);
    let heavy = changed(loaded, &[("hardware.spikey.malfunctions.load_hz", "0.1")]);
    assert_near(peak_nS(&finished(&heavy), 500.0, 600.0), 3.0, 0.1);

    let limits =
        |chip| start(&changed(example("spikey"), &[("hardware.chip", chip)])).summary().limits;
    assert!(
        limits("Spikey2006").contains(&"unequal_halves".to_owned())
            && !limits("SpikeyV4").contains(&"unequal_halves".to_owned())
            && limits("SpikeyV4").contains(&"load_dependence".to_owned())
            && !limits("SpikeyV5").contains(&"load_dependence".to_owned())
    );
}

#[test]
fn the_link_bins_postpones_and_counts() {
    let fed = |stimulus: &str| {
        let network = r#"populations: [(name: "a", size: 70, i_offset_pA: 400)], projections: [(from: "in", to: "a", weight_nS: 0)]"#;
        let rest = format!(
            r#"stimuli: [(name: "in", {stimulus})], probes: [Events(of: "in"), Link(of: "a")]"#
        );
        finished(
            &spikey("link_bandwidth: true, bus_contention: true", network, &rest).duration_s(0.02),
        )
    };
    let volley = fed("count: 3, spikes: Times(ms: [1.002])");
    assert_eq!(
        (series(&volley, "in.events", 0), volley.summary().events.postponed),
        (vec![1.0, 1.05, 1.1], 2)
    );
    let (fired_ms, stamps) = (volley.spikes()[0].time.as_ms(), volley.trace("a.link").unwrap());
    // The second FIFO's 6 are out. The first fills for 0.5 ms, and then gives one event in 0.1 ms,
    // except in each eighth packet.
    assert_near(stamps.rows().len() as f64, 6.0 + 0.875 * (20.0 - fired_ms - 0.5) / 0.1, 1.0);
    stamps.rows().for_each(|row| assert_near(row[0], fired_ms + 0.05 * (row[1] % 64.0), 1e-9));

    let events = fed("count: 64, spikes: Poisson(rate_hz: 1000)").summary().events;
    assert!(events.dropped > events.delivered);
    assert_eq!(events.sent, events.delivered + events.dropped + events.in_flight);
}

#[test]
fn cuts_and_snapshots_change_nothing() {
    let changes = [
        ("network.plasticity", "(threshold: 2)"),
        ("network.projections.0.plastic", "true"),
        ("network.projections.0.max_nS", "15"),
        ("duration_s", "1.3"),
    ];
    let experiment = changed(example("spikey"), &changes);
    let (mut whole, mut cut, folder) =
        (finished(&experiment), start(&experiment), tempfile::tempdir().unwrap());
    (1..700).for_each(|piece| run_to(&mut cut, f64::from(piece) * 1.4371));
    cut.save(folder.path().join("s")).unwrap();
    let mut resumed = Simulation::load(folder.path().join("s")).unwrap();
    resumed.run().unwrap();
    assert!(whole.summary().weight_changes > 0 && whole.spikes().len() > 100);
    assert_eq!(
        (resumed.summary(), resumed.take_recording()),
        (whole.summary(), whole.take_recording())
    );
}

#[test]
fn what_only_the_other_chip_has_is_refused() {
    for (path, value, message) in [
        ("network.populations.exc.adex", "()", "populations[0].adex: this is for HICANN"),
        ("hardware.pll_mhz", "100", "hardware.pll_mhz: this is for HICANN"),
        ("hardware.speed_up", "1e5", "hardware.spikey.speed_up"),
        ("network.populations.exc.size", "380", "this Spikey has 384 neurons"),
        ("network.populations.exc.neurons", "0..5", "this lists 5 neurons, but `size` is 96"),
        ("hardware.spikey.drivers.rise_ms", "0", "hardware.spikey.drivers.rise_ms: out of range"),
        ("spikey.icb_uA", "[1, 2]", "expected 384 values"),
    ] {
        assert_says(
            Simulation::new(&changed(example("spikey"), &[(path, value)])).unwrap_err(),
            message,
        );
    }
    let on_hicann = changed(example("synfire"), &[("spikey.icb_uA", "1")]);
    assert_says(Simulation::new(&on_hicann).unwrap_err(), "this is for a Spikey");
    assert_says(
        start(&example("spikey")).read_register(vwafer::Unit::Mergers, 0).unwrap_err(),
        "this is for HICANN",
    );
}
