//! How the circuits of Spikey's versions 4 and 5 depart from the textbook.

use crate::*;

const CELL: &str = "e_leak_mV: -75, v_reset_mV: -80, e_exc_mV: -35, e_inh_mV: -80";

fn realistic(network: &str, rest: &str) -> Experiment {
    experiment(&format!(
        "step_ms: 0.05, hardware: (chip: SpikeyV5, preset: Realistic), network: ({network}), {rest}"
    ))
}

/// One spike at 10 ms through the median driver, into a neuron without mismatch or noise.
fn lone_synapse(changes: &[(&str, &str)]) -> Experiment {
    let network = format!(
        r#"populations: [(name: "a", size: 1, v_thresh_mV: -30, {CELL})], projections: [(from: "in", to: "a", weight_nS: 15)]"#
    );
    let rest = r#"stimuli: [(name: "in", spikes: Times(ms: [10]))], probes: [Membrane(of: "a")]"#;
    let quiet = ["weight_mismatch", "neuron_mismatch", "membrane_noise", "trace_noise"]
        .map(|switch| format!("hardware.{switch}"));
    let quiet: Vec<_> = quiet.iter().map(|path| (path.as_str(), "false")).collect();
    changed(changed(realistic(&network, rest).duration_s(0.1), &quiet), changes)
}

/// The membrane above its rest, in each step.
fn psp_mV(changes: &[(&str, &str)]) -> Vec<f64> {
    let trace = series(&finished(&lone_synapse(changes)), "a.membrane", 1);
    trace.iter().map(|mV| mV - trace[0]).collect()
}

fn height_mV(changes: &[(&str, &str)]) -> f64 {
    psp_mV(changes).into_iter().fold(0.0, f64::max)
}

fn uncalibrated(drvifall_uA: &str) -> Vec<(&str, &str)> {
    vec![("spikey.calibrate_drivers", "false"), ("spikey.drvifall_uA", drvifall_uA)]
}

#[test]
fn psps_of_different_heights_share_a_slow_tail() {
    let at_50_ms = |drvifall_uA, tail| {
        psp_mV(&[uncalibrated(drvifall_uA), vec![("hardware.slow_tail", tail)]].concat())[1200]
    };
    assert!(height_mV(&uncalibrated("0.15")) > 3.0 * height_mV(&uncalibrated("1")));
    // On chip 539 it is 0.26 to 0.45 mV.
    assert_within(at_50_ms("0.15", "true"), 0.26..=0.6);
    assert_within(at_50_ms("1", "true"), 0.26..=0.6);
    assert_within(at_50_ms("1", "false"), 0.0..=0.02);
}

#[test]
fn a_psp_hardly_depends_on_the_step_or_the_solver() {
    let fine = height_mV(&[("step_ms", "0.01"), ("solver", "Precise")]);
    assert_near(height_mV(&[("step_ms", "0.1")]), fine, 0.02 * fine);
}

#[test]
fn the_tallest_psps_stop_below_the_reversal_potential() {
    let mut changes = uncalibrated("0.01");
    changes.push(("spikey.drviout_uA", "2.4"));
    // On chip 544 they stop at 34.0 mV.
    assert_within(height_mV(&changes), 33.0..=35.0);
    changes.push(("hardware.input_saturation", "false"));
    assert!(height_mV(&changes) > 35.5);
}

#[test]
fn calibration_makes_up_for_a_weaker_driver_and_finds_the_published_median_current() {
    let calibrated = height_mV(&[]);
    let faster = height_mV(&[("hardware.spikey.drivers.excitatory.fall_ms", "0.5")]);
    assert_near(faster, calibrated, 0.1 * calibrated);

    let on_v4 = vec![("hardware.chip", "SpikeyV4")];
    let at_median_of_666 = height_mV(&[on_v4.clone(), uncalibrated("0.176")].concat());
    assert_near(at_median_of_666 / height_mV(&on_v4), 1.0, 0.2);
}

#[test]
fn on_version_4_a_full_row_is_weaker_than_a_lone_synapse_whenever_its_weights_are_set() {
    let on_v4 = |size, further: &[(&'static str, &'static str)]| {
        let own = [
            ("hardware.chip", "SpikeyV4"),
            ("hardware.spikey.drivers.ramp.halving_levels", "1344"),
            ("network.populations.a.size", size),
            ("network.projections.0.weight_nS", "7"),
            ("hardware.slow_tail", "false"),
            ("hardware.input_saturation", "false"),
            ("probes", r#"[Conductances(of: "a", select: 0)]"#),
        ];
        start(&lone_synapse(&[&own, further].concat()))
    };
    let peak_nS = |mut simulation: Simulation| {
        simulation.run().unwrap();
        series(&simulation, "a.g_exc", 1).into_iter().fold(0.0, f64::max)
    };
    let lone_nS = peak_nS(on_v4("1", &[]));
    assert_near(peak_nS(on_v4("192", &[])) / lone_nS, 0.5 * (1.0 + 7.0 / 1344.0), 1e-3);

    let off = [("hardware.load_dependence", "false")];
    assert_eq!(peak_nS(on_v4("192", &off)), peak_nS(on_v4("1", &off)));

    let mut emptied = on_v4("192", &[("network.projections.0.name", r#""row""#)]);
    let mut levels = vec![0.0; 192];
    levels[0] = 7.0;
    emptied.set_weights("row", &levels).unwrap();
    assert_eq!(peak_nS(emptied), lone_nS);
}

#[test]
fn a_saturated_input_bounds_how_fast_the_membrane_rises() {
    let steepest_mV_per_ms = |saturation| {
        let mut changes = uncalibrated("0.1");
        changes.extend([
            ("spikey.drviout_uA", "2.4"),
            ("hardware.spikey.neurons.circuit.inputs.ceiling_nS", "100"),
            ("hardware.input_saturation", saturation),
        ]);
        psp_mV(&changes).windows(2).map(|pair| (pair[1] - pair[0]) / 0.05).fold(0.0, f64::max)
    };
    // 100 nS over the 37.5 mV to the ceiling charge 200 pF by 18.75 mV in a millisecond.
    assert_within(steepest_mV_per_ms("true"), 14.0..=18.75);
    assert!(steepest_mV_per_ms("false") > 30.0);
}

#[test]
fn a_smaller_step_of_the_weights_gives_the_same_psp() {
    let weight = ("network.projections.0.weight_nS", "3");
    let usual = height_mV(&[weight]);
    assert_near(height_mV(&[weight, ("network.projections.0.max_nS", "3")]), usual, 0.15 * usual);
}

#[test]
fn some_drivers_are_out_of_the_calibrations_reach() {
    let silent = |failures| {
        let network = format!(
            r#"populations: [(name: "a", size: 192, v_thresh_mV: -73, {CELL})],
            projections: [(from: "in", to: "a", connector: OneToOne, weight_nS: 15)]"#
        );
        let stimuli = r#"stimuli: [(name: "in", count: 192, spikes: Times(ms: [1]))]"#;
        let changes = [
            ("hardware.neuron_mismatch", "false"),
            ("hardware.link_bandwidth", "false"),
            ("hardware.failed_circuits", failures),
        ];
        let simulation =
            finished(&changed(realistic(&network, stimuli), &changes).duration_s(0.02));
        let fired: std::collections::BTreeSet<_> =
            simulation.spikes().iter().map(|spike| spike.neuron).collect();
        (192 - fired.len()) as f64
    };
    // In the published calibrations, 2 to 21 % of a block's drivers end at the largest `drviout`.
    assert_within(silent("true"), 2.0..=40.0);
    assert_eq!(silent("false"), 0.0);
}

#[test]
fn a_listed_calibration_tells_how_strong_its_driver_is() {
    let path = "spikey.calibration.excitatory_currents";
    let list = "[(driver: 255, drviout_uA: 1.5, drvifall_uA: 0.7)]";
    let calibrated = height_mV(&[]);
    let at_its_currents = height_mV(&[uncalibrated("0.7"), vec![(path, list)]].concat());
    assert_eq!(at_its_currents, height_mV(&[(path, list)]));
    // It has the median driver's charge in a shorter pulse, which peaks a little higher.
    assert_within(at_its_currents / calibrated, 1.0..=1.1);
    assert!(height_mV(&uncalibrated("0.7")) < 0.6 * calibrated);

    let entry = "(driver: 1, drviout_uA: 1, drvifall_uA: 1)";
    for (list, message) in [
        (format!("[{entry}, {entry}]"), "[1].driver: driver 1 has an earlier entry"),
        ("[(driver: 512, drviout_uA: 1, drvifall_uA: 1)]".to_owned(), "[0].driver"),
        ("[(driver: 1, drviout_uA: 1, drvifall_uA: 0)]".to_owned(), "[0].drvifall_uA"),
    ] {
        assert_says(Simulation::new(&lone_synapse(&[(path, &list)])).unwrap_err(), message);
    }
}

#[test]
fn a_small_icb_holds_the_reset_as_long_as_on_chip_666() {
    let held_ms = |curve| {
        let changes = [("spikey.icb_uA", "0.02"), ("hardware.refractory_curve", curve)];
        let mut simulation = start(&lone_synapse(&changes));
        simulation.fire("a", 0, BioTime::ms(1.0)).unwrap();
        run_to(&mut simulation, 9.0);
        let trace = series(&simulation, "a.membrane", 1);
        let reset_mV = trace.iter().copied().fold(0.0, f64::min);
        0.05 * trace.iter().filter(|&&mV| mV == reset_mV).count() as f64
    };
    assert_near(held_ms("true"), 3.3, 0.2);
    assert_near(held_ms("false"), 1.65, 0.1);
}

#[test]
fn noise_makes_intervals_vary_as_on_chip_539() {
    let cv = |noise| {
        let changes = [
            ("network.populations.a.e_leak_mV", "-50"),
            ("network.populations.a.v_thresh_mV", "-55"),
            ("stimuli.in.spikes", "Times(ms: [])"),
            ("hardware.membrane_noise", noise),
        ];
        let simulation = finished(&lone_synapse(&changes).duration_s(5));
        let times: Vec<f64> = simulation.spikes().iter().map(|spike| spike.time.as_ms()).collect();
        let intervals: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        standard_deviation(&intervals) / mean(&intervals)
    };
    assert_within(cv("true"), 0.01..=0.02);
    assert_within(cv("false"), 0.0..=1e-6);
    assert_near(
        standard_deviation(&psp_mV(&[("hardware.trace_noise", "true")])[..200]),
        0.065,
        0.01,
    );
}

#[test]
fn the_output_saturates_at_the_recorded_rate() {
    let network = r#"populations: [(name: "a", size: 384, e_leak_mV: -55, v_thresh_mV: -78, v_reset_mV: -80, g_leak_nS: 28.6)]"#;
    let experiment = realistic(network, r#"spikey: (icb_uA: 0.2), probes: [Link(of: "a")]"#);
    let mut simulation = start(&experiment);
    let mut recorded_by = |ms| {
        run_to(&mut simulation, ms);
        simulation.summary().events.outward.unwrap().recorded as f64
    };
    // The real run took 1500 s, so the time in which the FIFOs fill does not count.
    let before = recorded_by(100.0);
    assert_near((recorded_by(600.0) - before) / 0.5, 26_250.0, 300.0);
}

#[test]
fn the_first_releases_spec_brings_back_its_psp() {
    let file = format!("File({:?})", repository("hw-specs/spikey-0.1.0.ron"));
    let changes = [("hardware.spikey", file.as_str()), ("network.projections.0.weight_nS", "7")];
    // What release 0.1.0 gives for this experiment.
    assert_near(height_mV(&changes), 9.8461, 1e-4);
}

#[test]
fn a_circuit_out_of_range_is_refused_at_its_field() {
    for path in ["neurons.circuit.inputs.tail_ms", "drivers.ramp.calibration.rate_hz"] {
        let path = format!("hardware.spikey.{path}");
        let error = Simulation::new(&lone_synapse(&[(&path, "0")])).unwrap_err();
        assert_says(error, &format!("{path}: out of range"));
    }
}
