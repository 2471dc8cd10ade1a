//! How a HICANN's circuits depart from the model, one switch at a time.

use crate::*;
use vwafer::replay::Replay;
use vwafer::sweep::Explain;

fn cells(hardware: &str, group: &str, rest: &str) -> Experiment {
    experiment(&format!(
        r#"hardware: ({hardware}), chip: (neurons: [(name: "cells", {group})]), {rest}"#
    ))
}

/// One circuit of 200 pF that gets an event at 1 ms through each of `rows` rows.
fn driven(hardware: &str, rows: usize, strength: &str) -> Experiment {
    experiment(&format!(
        r#"hardware: ({hardware}),
        chip: (
            neurons: [(name: "cell", circuits: 0, v_thresh_mV: 50)],
            synapses: [(from: "input", to: "cell", rows: 0..{rows}, weights: 15, {strength})],
            analog: (v_gmax: [1023, 205, 50, 1]),
        ),
        stimuli: [(name: "input", spikes: Times(ms: [1]))]"#
    ))
}

fn voltages(simulation: &Simulation) -> Vec<f64> {
    let voltage = |cell| simulation.neuron("cells", cell).unwrap().v_mV;
    (0..simulation.summary().neurons).map(voltage).collect()
}

/// The resting potentials of all circuits of some chips, which are set to -65 mV.
fn resting_mV(hardware: &str, chips: u64) -> Vec<f64> {
    let of_chip = |seed| {
        let hardware = format!("chip_seed: {seed}, {hardware}");
        let group = "circuits: All, v_thresh_mV: 0";
        voltages(&finished(&cells(&hardware, group, "step_ms: 10")))
    };
    (1..=chips).flat_map(of_chip).collect()
}

fn kurtosis(values: &[f64]) -> f64 {
    let (centre, sd) = (mean(values), standard_deviation(values));
    mean(&values.iter().map(|value| ((value - centre) / sd).powi(4)).collect::<Vec<_>>())
}

#[test]
fn far_from_rest_the_leak_gives_a_straight_ramp() {
    for solver in ["Grid", "Precise"] {
        let hardware = "leak_saturation: true, spec: (amplifiers: (leak_range_mV: 100))";
        let group = "circuits: 0..4, joined: 4, v_start_mV: -120";
        let mut simulation = start(&cells(hardware, group, &format!("solver: {solver}")));
        run_to(&mut simulation, 20.0);
        // 10 mV of range in each time constant of 10 ms.
        assert_near(voltages(&simulation)[0], -100.0, 0.05);
    }
}

#[test]
fn each_input_of_each_circuit_has_its_own_ceiling() {
    let peak_nS = |hardware: &str, changes: &[(&str, &str)]| {
        let mut simulation = start(&changed(driven(hardware, 2, "max_nS: 500"), changes));
        run_to(&mut simulation, 1.2);
        simulation.neuron("cell", 0).unwrap().g_exc_nS
    };
    // 2165 nS on 2.165 pF stand for 20 nS on 200 pF.
    let saturating = "input_saturation: true, spec: (amplifiers: (input_ceiling_nS: 2165))";
    assert!(peak_nS("", &[]) > 900.0);
    assert_near(peak_nS(saturating, &[]), 20.0, 1e-3);
    let (v4, factor) =
        (("hardware.revision", "V4"), "hardware.spec.amplifiers.v4_excitatory_factor");
    assert_near(peak_nS(saturating, &[v4, (factor, "1.5")]), 30.0, 1e-3);
    let joined = ("chip.neurons.0.both_halves", "true");
    assert_near(peak_nS(saturating, &[joined]), 10.0, 1e-3);
    assert_near(peak_nS(saturating, &[joined, ("chip.synapses.0.rows", "[0, 224]")]), 20.0, 1e-3);
}

#[test]
fn a_run_names_input_saturation_once_events_have_summed_far_beyond_the_ceiling() {
    let saturating = "input_saturation: true, spec: (amplifiers: (input_ceiling_nS: 2165))";
    for solver in ["Grid", "Precise"] {
        let warnings = |strength| {
            let experiment = changed(driven(saturating, 2, strength), &[("solver", solver)]);
            assert_eq!(start(&experiment).summary().notes, []);
            finished(&experiment.duration_s(0.01)).summary().notes
        };
        assert_eq!(warnings("max_nS: 15"), []);
        let warning = &warnings("max_nS: 40")[0];
        assert_eq!(warning.field, "hardware.input_saturation");
        assert_says(warning, "summed to 4.0 times the most that it conducts");
    }
}

#[test]
fn a_row_follows_its_setting_only_in_part() {
    let hardware = "row_strength: true, spec: (row_strength: (settable_share: 0.1))";
    let weight_nS = |hardware: &str, strength: &str| {
        start(&driven(hardware, 1, strength)).connections("input").unwrap()[0].weight_nS
    };
    // The makers' curve ends at 955 nS for code 204.6 over 22, and 108.25 nS stand for 1 nS.
    let curve_nS = 954.7 / 108.25;
    assert_near(weight_nS(hardware, "gmax: 1, divider: 22"), curve_nS, 0.01);
    assert_near(weight_nS(hardware, "gmax: 0, divider: 2"), (0.9 + 5.5) * curve_nS, 0.01);
    assert_near(weight_nS("", "gmax: 1, divider: 11"), curve_nS, 0.02);

    // A strength in nS is met whatever the form, until the range binds.
    assert_near(weight_nS(hardware, "max_nS: 2"), 2.0, 1e-6);
    let bound = format!("{hardware}, parameter_range: true");
    assert_near(weight_nS(&bound, "max_nS: 20"), 20.0, 1e-6);
    assert_near(weight_nS(&bound, "max_nS: 2"), 0.9 * curve_nS, 0.01);
    assert_says(
        notes(&start(&driven(&bound, 1, "max_nS: 2"))),
        "each event is 4.0 times as strong",
    );
}

#[test]
fn membrane_noise_follows_the_trial_and_averages_over_joined_circuits() {
    let noisy = |group, seed: u64| {
        let hardware = "membrane_noise: true, spec: (noise: (membrane_mV: 1))";
        voltages(&finished(&cells(hardware, group, "").duration_s(0.1).seed(seed)))
    };
    let single = noisy("circuits: All", 1);
    assert_near(standard_deviation(&single), 0.1, 0.01);
    assert_near(standard_deviation(&noisy("circuits: All, joined: 4", 1)), 0.05, 0.01);
    assert_eq!(noisy("circuits: [300, 7]", 1), [single[300], single[7]]);
    assert_ne!(noisy("circuits: All", 2), single);
}

#[test]
fn trace_noise_is_in_the_recording_and_not_on_the_membrane() {
    let probes =
        r#"probes: [Membrane(of: "cells"), Membrane(of: "cells", name: "few", every_ms: 1)]"#;
    let simulation = finished(&cells("trace_noise: true", "circuits: 0", probes));
    let trace = series(&simulation, "cells.membrane", 1);
    assert_near(mean(&trace), -65.0, 0.01);
    assert_near(standard_deviation(&trace), 0.2, 0.01);
    assert_near(voltages(&simulation)[0], -65.0, 1e-9);
    let every_tenth: Vec<f64> = trace.into_iter().step_by(10).collect();
    assert_eq!(series(&simulation, "few.membrane", 1), every_tenth);
}

#[test]
fn a_noisy_run_goes_on_from_a_snapshot_with_the_same_bits() {
    let folder = tempfile::tempdir().unwrap();
    for solver in ["Grid", "Precise"] {
        let rest = format!(r#"solver: {solver}, probes: [Membrane(of: "cells")]"#);
        let experiment = cells("preset: Realistic", "circuits: 0..3, e_leak_mV: -40", &rest);
        let mut first = start(&experiment.duration_s(0.1));
        run_to(&mut first, 33.33);
        first.save(folder.path().join("noisy.vws")).unwrap();
        let mut second = Simulation::load(folder.path().join("noisy.vws")).unwrap();
        second.run().unwrap();
        let whole = finished(first.experiment());
        assert_eq!(series(&second, "cells.membrane", 3), series(&whole, "cells.membrane", 3));
    }
}

#[test]
fn heavy_tails_have_the_measured_shape_and_keep_the_spread() {
    assert_near(kurtosis(&resting_mV("neuron_mismatch: true", 12)), 3.0, 0.3);
    let tailed = resting_mV("neuron_mismatch: true, heavy_tails: true", 12);
    assert_near(standard_deviation(&tailed), 1.21, 0.06);
    assert_near(kurtosis(&tailed), 6.4, 0.9);
    let within = tailed.iter().filter(|mV| (*mV + 65.0).abs() < 0.9).count();
    assert_near(within as f64 / tailed.len() as f64, 0.68, 0.03);
}

#[test]
fn failed_circuits_are_those_of_the_uncalibrated_chip() {
    let calibrated = resting_mV("neuron_mismatch: true", 4);
    let uncalibrated = resting_mV("uncalibrated: true", 4);
    // 0.55 V become 0.084 V + 0.88 × 0.55 V.
    assert_near(mean(&uncalibrated), -63.2, 0.2);
    assert_near(standard_deviation(&uncalibrated), 2.4, 0.15);
    let some_failed = resting_mV("neuron_mismatch: true, failed_circuits: true", 4);
    let failed: Vec<usize> = (0..2048).filter(|&at| some_failed[at] != calibrated[at]).collect();
    assert!((25..60).contains(&failed.len()), "{} of 2048", failed.len());
    assert!(failed.iter().all(|&at| some_failed[at] == uncalibrated[at]));
}

#[test]
fn a_v4_rests_closer_to_its_setting_than_a_v2() {
    for (revision, sd_mV) in [("V2", 1.21), ("V4", 0.6)] {
        let hardware =
            format!("neuron_mismatch: true, revision_mismatch: true, revision: {revision}");
        assert_near(standard_deviation(&resting_mV(&hardware, 2)), sd_mV, 0.07 * sd_mV);
    }
}

#[test]
fn each_write_of_the_floating_gates_has_its_own_errors() {
    let first = resting_mV("write_scatter: true", 1);
    // -65 mV is code 313, where a voltage cell scatters by 1.8 codes of 0.176 mV.
    assert_near(mean(&first), -65.0, 0.05);
    assert_near(standard_deviation(&first), 0.32, 0.03);
    let second = resting_mV("write_scatter: true, write_seed: 1", 1);
    let changes: Vec<f64> = first.iter().zip(&second).map(|(a, b)| a - b).collect();
    assert_near(standard_deviation(&changes), 0.32 * 2.0_f64.sqrt(), 0.05);
    let another_trial = cells("write_scatter: true", "circuits: All", "step_ms: 10, seed: 5");
    assert_eq!(voltages(&finished(&another_trial)), first);
}

#[test]
fn the_slow_leak_reaches_further_with_the_small_capacitor() {
    for (capacitor, longest_ms) in [("Small", "722"), ("Big", "2000")] {
        let slow = cells("parameter_range: true", "circuits: 0, g_leak_nS: 0.01", "");
        let settings = [("chip.analog.leak", "Slow"), ("chip.analog.capacitor", capacitor)];
        let expected = format!("g_leak_nS: 20000 became {longest_ms}\n");
        assert_says(notes(&start(&changed(slow, &settings))), &expected);
    }
}

#[test]
fn a_switch_of_the_other_chip_is_refused() {
    for (hardware, cause) in [
        ("slow_tail: true", "hardware.slow_tail: this is for a Spikey"),
        ("chip: SpikeyV5, write_scatter: true", "hardware.write_scatter: this is for HICANN"),
    ] {
        let refused = Simulation::new(&experiment(&format!("hardware: ({hardware})")));
        assert_says(refused.unwrap_err(), cause);
    }
}

#[test]
fn explain_tries_a_form_of_mismatch_on_top_of_the_mismatch() {
    let points = Explain::new(&cells("", "circuits: 0", ""), None, 2).unwrap().points();
    let switched_on = |point: &vwafer::sweep::Point| {
        let on = point.settings.iter().filter(|(_, value)| value == "true");
        on.map(|(path, _)| path.replace("hardware.", "")).collect::<Vec<_>>().join(" ")
    };
    let cases: Vec<String> = points.iter().map(switched_on).collect();
    for alone in ["leak_saturation", "write_scatter", "neuron_mismatch heavy_tails"] {
        assert!(cases.iter().any(|case| case == alone), "{alone}");
    }
}

#[test]
fn the_recordings_of_real_hicanns_come_back() {
    let mut missed = Vec::new();
    for name in ["single-neuron-2017", "free-running-2014", "driver-test-2014"] {
        let figures = Replay::load(name).unwrap().run().unwrap().figures;
        missed.extend(
            figures
                .into_iter()
                .filter(|figure| figure.passed == Some(false))
                .map(|figure| figure.name),
        );
    }
    // No bounded leak gives both periods at the leak codes that are assumed; see docs/fidelity.md.
    assert_eq!(missed, ["threshold: period (ms)"]);
}
