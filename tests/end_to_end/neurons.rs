//! Joined circuits, current stimuli and floating gates.

use crate::*;

fn cells(hardware: &str, group: &str, rest: &str) -> Experiment {
    experiment(&format!(
        r#"hardware: ({hardware}), chip: (neurons: [(name: "cells", {group})]), {rest}"#
    ))
}

fn voltages(simulation: &Simulation) -> Vec<f64> {
    (0..simulation.summary().neurons)
        .map(|cell| simulation.neuron("cells", cell).unwrap().v_mV)
        .collect()
}

#[test]
fn a_joined_neuron_acts_as_one_and_hears_all_its_columns() {
    let with = |circuits: &str, second_synapse: &str| {
        finished(&experiment(&format!(
            r#"chip: (
                neurons: [(name: "cell", {circuits}, adex: ())],
                synapses: [
                    (from: "a", rows: 0, columns: 0, weights: 9, step_nS: 4),
                    (from: "b", {second_synapse}, weights: 7, step_nS: 4),
                ],
                plasticity: (rows: []),
            ),
            stimuli: [(name: "a", spikes: Regular(rate_hz: 37)), (name: "b", spikes: Regular(rate_hz: 53))]"#
        )))
    };
    let single = with("circuits: 0", "rows: 2, columns: 0");
    let joined = with("circuits: 0..4, joined: 4, both_halves: true", "rows: 300, columns: 3");
    assert!(single.spikes().len() > 10);
    assert_eq!(single.spikes(), joined.spikes());
    assert_eq!(
        single.capacitors(row(2), column(0)).unwrap(),
        joined.capacitors(row(300), column(3)).unwrap()
    );
}

#[test]
fn a_current_step_charges_the_membrane() {
    for solver in ["Grid", "Precise"] {
        let rest = format!(
            r#"solver: {solver}, currents: [(to: "cells", select: 1, values_pA: 200, start_ms: 10, stop_ms: 30)]"#
        );
        let mut simulation = start(&cells("", "circuits: 0..2", &rest));
        let peak = 10.0 * (1.0 - (-2.0_f64).exp());
        for (ms, rise) in [(10.0, 0.0), (30.0, peak), (40.0, peak / std::f64::consts::E)] {
            run_to(&mut simulation, ms);
            assert_near(voltages(&simulation)[0], -65.0, 1e-9);
            assert_near(voltages(&simulation)[1], -65.0 + rise, 1e-4);
        }
        simulation.set_current("cells", 0, -100.0).unwrap();
        run_to(&mut simulation, 300.0);
        assert_near(voltages(&simulation)[0], -70.0, 1e-3);
    }
}

#[test]
fn a_current_pattern_loops_within_the_chips_limits() {
    let pattern = |hardware, rest: &str| {
        cells(
            hardware,
            "circuits: 0..2",
            &format!(r#"currents: [(to: "cells", values_pA: [100, 0, 200], {rest})]"#),
        )
    };
    let mut simulation = start(&pattern("", "hold_ms: 200"));
    for (ms, v_mV) in [(200.0, -60.0), (400.0, -65.0), (600.0, -55.0), (800.0, -60.0)] {
        run_to(&mut simulation, ms);
        assert_near(voltages(&simulation)[1], v_mV, 1e-3);
    }
    let refusal = |rest| Simulation::new(&pattern("parameter_range: true", rest)).unwrap_err();
    assert_says(refusal("hold_ms: 1"), "circuits 0..128 have one current source");
    assert_says(refusal("hold_ms: 300, select: 0"), "129 values");
    let rounded = start(&pattern("parameter_resolution: true", "hold_ms: 1, select: 0"));
    assert_says(notes(&rounded), "currents[0].hold_ms: 1 became 0.96");
}

#[test]
fn floating_gates_clip_round_and_share() {
    let group = "circuits: 0..3, e_leak_mV: -65.05, tau_syn_exc_ms: 0.2, t_ref_ms: 30, v_reset_mV: [-70, -71, -72]";
    let limited = finished(&cells("parameter_range: true, parameter_resolution: true", group, ""));
    // 0.5495 V is code 312.3 of 1023.
    assert_near(voltages(&limited)[0], (312.0 * 1.8 / 1023.0 - 1.2) * 100.0, 1e-4);
    assert_says(notes(&limited), "clipped: chip.neurons[0].tau_syn_exc_ms: 0.2 became 1.299");
    assert_says(notes(&limited), "clipped: chip.neurons[0].t_ref_ms: 30 became 17.323");
    assert_says(notes(&limited), "shared: chip.neurons[0].v_reset_mV: -72 became -70\n");
    assert_eq!(notes(&start(&cells("", group, ""))), "");
}

#[test]
fn mismatch_has_the_measured_spread_and_stays_with_the_circuit() {
    let resting = |circuits| {
        voltages(&finished(&cells("neuron_mismatch: true", circuits, "").duration_s(0.3)))
    };
    let all = resting("circuits: All");
    assert_near(mean(&all), -65.0, 0.2);
    assert_near(standard_deviation(&all), 1.21, 0.12);
    assert_eq!(resting("circuits: [300, 7]"), [all[300], all[7]]);
}

#[test]
fn a_runaway_voltage_is_an_error() {
    let unstable = cells("", "circuits: 0, v_start_mV: -70, adex: (a_nS: -5000, tau_w_ms: 1)", "");
    assert_says(start(&unstable).run().unwrap_err(), "neuron 0 of `cells` has diverged");
}

#[test]
fn a_rate_that_the_step_limits_gets_a_warning_and_no_voltage_above_the_threshold() {
    let adex = "adex: (v_peak_mV: -20), i_offset_pA: 50000";
    for (solver, model, threshold_mV) in [
        ("Grid", "i_offset_pA: 5000", -50.0),
        ("Precise", "i_offset_pA: 5000", -50.0),
        ("Precise", adex, -20.0),
    ] {
        let rest = format!(r#"step_ms: 1, solver: {solver}, probes: [Membrane(of: "cells")]"#);
        let fast = cells("", &format!("circuits: 0, t_ref_ms: 0.1, {model}"), &rest);
        let simulation = finished(&fast.clone().duration_s(0.05));
        assert_eq!(simulation.summary().output_spikes, 50);
        assert_says(&simulation.summary().notes[0], "step_ms: a neuron fires at most once a step");
        assert!(series(&simulation, "cells.membrane", 1).iter().all(|&mV| mV <= threshold_mV));

        let fine = changed(fast.duration_s(0.05), &[("step_ms", "0.02")]);
        assert_eq!(finished(&fine).summary().notes, [], "{solver}");
    }
}
