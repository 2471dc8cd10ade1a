//! Bad experiments are refused with place, cause and what is allowed.

use crate::*;

const GOOD: &str = r#"Experiment(
  version: 1, duration_s: 1,
  hardware: (preset: Ideal),
  chip: (
    neurons: [(name: "cells", circuits: 0..4, t_ref_ms: 2)],
    synapses: [(from: "input", to: "cells", rows: 0..2, weights: [3, 4], step_nS: 1)],
  ),
  stimuli: [(name: "input", count: 2, spikes: Poisson(rate_hz: 5))],
  probes: [Membrane(of: "cells")],
)"#;

/// `bad` replaces `good`; a `^` in it marks where the error must point.
#[track_caller]
fn assert_refused(good: &str, bad: &str, message: &str) {
    let marked = GOOD.replacen(good, bad, 1);
    let error = Experiment::from_ron(&marked.replace('^', ""))
        .and_then(|read| Simulation::new(&read))
        .unwrap_err();
    assert_says(&error, message);
    let before = &marked[..marked.find('^').unwrap()];
    let expected =
        (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
    let location = error.location().unwrap();
    assert_eq!((location.line, location.column), expected, "{error}");
}

#[test]
fn mistakes_of_form() {
    assert_refused(
        "t_ref_ms",
        "^t_ref",
        "unknown field `t_ref`; did you mean `t_ref_ms`? Allowed: name, circuits,",
    );
    assert_refused("t_ref_ms", "^tau_m_ms", "is `c_m_pF` over `g_leak_nS`");
    assert_refused("count: 2", "^# count: 2", "comments start with //");
    assert_refused("Ideal", "^ideal", "did you mean `Ideal`? Allowed: Ideal, Realistic");
    assert_refused("rate_hz: 5", "^rate: 5", "did you mean `rate_hz`?");
    assert_refused("Poisson(rate_hz: 5)", "^Poisson(5)", "as in `Poisson(rate_hz: ...)`");
    assert_refused("count: 2", "count: ^-2", "expected a whole number from 0, found -2");
    assert_refused("count: 2", "count: 2, ^count: 3", "`count` is given twice");
    assert_refused("count: 2, ", "count: 2 ^", "comma");
    assert_refused(
        "of: \"cells\"",
        "of: ^cells",
        "expected a text in double quotes, found `cells`",
    );
    assert_refused("[3, 4]", "[3, ^NaN]", "expected a finite number");
    assert_refused("[3, 4]", "^\"w.csv\"", "one of: a number, a range such as 0..10, a list,");
    assert_refused("version: 1", "version: ^2", "newer vwafer");
    assert_refused("Experiment(\n  version: 1,", "^Experiment(", "add `version: 1,`");
}

#[test]
fn a_name_of_another_simulator_points_to_the_field_with_its_conversion() {
    assert_refused(
        "t_ref_ms: 2",
        "^cm: 0.2",
        "PyNN's `cm` is `c_m_pF` here, in pF, and 1 nF is 1000 pF: write `c_m_pF: 200`",
    );
    assert_refused("t_ref_ms: 2", "^E_L: -70", "NEST's `E_L` is `e_leak_mV` here, also in mV");
    assert_refused(
        "t_ref_ms: 2",
        "^tauw: 100",
        "Brian2's `tauw` is `tau_w_ms` here; `tau_w_ms` stands within `adex",
    );
    assert_refused("t_ref_ms: 2", "^t_ref_s: 0.002", "write `t_ref_ms: 2`");
}

#[test]
fn a_field_or_a_file_in_the_wrong_place_is_told_the_right_one() {
    assert_refused("duration_s: 1", "^plasticity: ()", "`chip.plasticity` or `network.plasticity`");
    assert_refused("duration_s: 1", "^routed_delays: true", "its path is `hardware.routed_delays`");
    assert_refused("Experiment(", "^Recording(", "`vwafer replay` takes it");
}

#[test]
fn a_windows_path_is_refused_also_if_its_escapes_are_valid() {
    assert_refused("[3, 4]", r#"File(^"C:\new\table.csv")"#, "forward slashes");
}

#[test]
fn independent_mistakes_are_reported_at_once() {
    let text =
        GOOD.replace("Ideal", "ideal").replace("t_ref_ms", "v_rest").replace("rate_hz", "rate");
    let error = Experiment::from_ron(&text).unwrap_err().to_string();
    let lines: Vec<&str> =
        error.lines().filter_map(|line| line.strip_prefix("<text>:")?.split(':').next()).collect();
    assert_eq!(lines, ["3", "5", "8"], "{error}");
    assert_says(error, "PyNN's `v_rest` is `e_leak_mV`");
}

#[test]
fn values_out_of_range() {
    assert_refused(
        "[3, 4]",
        "[3, ^16]",
        "chip.synapses[0].weights[1]: 16 is out of range; allowed are values from 0 to 15",
    );
    assert_refused("[3, 4]", "^[3, 4, 5]", "expected 2 rows of 4 values, found 3 rows of 1");
    assert_refused("0..4", "^0..513", "there is no circuit 512; allowed are 0 to 511");
    assert_refused("duration_s: 1", "duration_s: ^0", "above 0");
    assert_refused("duration_s: 1", "duration_s: 1, step_ms: ^0", "from 1e-5 to 10");
    assert_refused("rate_hz: 5", "rate_hz: ^-5", "stimuli[0].spikes.rate_hz: -5 is out of range");
    assert_refused("preset: Ideal", "pll_mhz: ^130", "100 to 250 MHz in steps of 25");
    assert_refused("preset: Ideal", "spec: (synapses: (weight_bits: ^17))", "allowed are 1 to 16");
    assert_refused("t_ref_ms: 2", "v_reset_mV: ^-40", "not below the -50 mV at which it fires");
}

#[test]
fn what_the_chip_cannot_be_wired_to_do() {
    assert_refused("from: \"input\"", "from: ^\"inptu\"", "did you mean `input`?");
    assert_refused(
        "to: \"cells\", rows: 0..2",
        "to: ^\"cells\", rows: 224..226",
        "rows 224 to 447 feed circuits 256 to 511",
    );
    assert_refused("rows: 0..2, weights: [3, 4]", "rows: ^0..3, weights: 3", "3 for 2 senders");
    assert_refused("0..4", "^[0, 2], joined: 2", "circuit 2 cannot be joined with 0");
    assert_refused(
        "step_nS: 1)",
        "step_nS: 1), (from: \"cells\", sources: 0, columns: 0, rows: ^1, weights: 1, step_nS: 1)",
        "already has the synapse",
    );
    assert_refused(
        "from: \"input\"",
        "from: Input(0), sources: ^[[0, 1, 16, 1]]",
        "share a strobe line",
    );
    assert_refused(
        "  ),",
        "    routes: [^(blocks: 1, output: 0)]),",
        "that block reaches outputs [1, 3]",
    );
    assert_refused("Membrane(of: \"cells\")", "^Capacitors(of: \"input\")", "sensors are off");
}

#[test]
fn a_failed_override_names_its_path_and_changes_nothing() {
    let mut experiment = Experiment::from_ron(GOOD).unwrap();
    assert_says(experiment.set("hardware.drfit", "true").unwrap_err(), "did you mean `drift`?");
    assert_says(experiment.set("stimuli[3].count", "1").unwrap_err(), "no entry 3 in a list of 1");
    assert_says(experiment.set("duration_s.x", "1").unwrap_err(), "a single value");
    assert_eq!(experiment, Experiment::from_ron(GOOD).unwrap());

    experiment.seed = 9;
    experiment.set("stimuli.input.count", "1").unwrap();
    assert_eq!((experiment.seed, experiment.stimuli[0].count), (9, Some(1)));
}

#[test]
fn a_simulation_refuses_what_it_cannot_do() {
    let mut simulation = start(&Experiment::from_ron(GOOD).unwrap());
    run_to(&mut simulation, 10.0);
    assert_says(simulation.inject("input", 0, BioTime::ms(9.0)).unwrap_err(), "in the past");
    assert_says(
        simulation.inject("input", 2, BioTime::ms(11.0)).unwrap_err(),
        "allowed are 0 to 1",
    );
    assert_says(simulation.run_for(BioTime::ms(f64::NAN)).unwrap_err(), "out of range");
    assert_says(simulation.step_cycles(u64::MAX).unwrap_err(), "end of the time line");
    assert_says(simulation.neuron("cell", 0).unwrap_err(), "did you mean `cells`?");
    assert_says(
        simulation.set_weights("input", &[1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 99.0]).unwrap_err(),
        "99",
    );
    assert_eq!(simulation.weights("input").unwrap()[0], 3.0);
}

#[test]
fn a_setting_without_effect_gets_a_warning() {
    let drift = experiment("hardware: (spec: (sensors: (drift_tau_us: 50)))");
    assert_says(notes(&start(&drift)), "drift_tau_us: this has no effect while `drift` is off");
    assert_eq!(notes(&start(&changed(drift, &[("hardware.drift", "true")]))), "");
}

#[test]
fn likely_mistakes_get_a_warning() {
    let random = r#"[(name: "a", random: true, rate_hz: 20), (name: "b", block: 1, random: true, rate_hz: 20)]"#;
    let mistakes = [
        ("chip.plasticity", "(rows: 100..120)", "none of these rows has synapses"),
        ("chip.plasticity", "(threshold_low: 100)", "even for empty capacitors"),
        ("chip.generators", random, "share one seed"),
        ("chip.neurons.cells.e_leak_mV", "-0.065", "looks like volts"),
        ("probes.cells.start_ms", "2000", "after the end"),
    ];
    for (path, value, warning) in mistakes {
        assert_says(
            notes(&start(&changed(Experiment::from_ron(GOOD).unwrap(), &[(path, value)]))),
            warning,
        );
    }
}

#[test]
fn programs_and_their_hosts() {
    let processor = |fields: &str, message| {
        assert_refused("    neurons:", &format!("processor: {fields}, neurons:"), message);
    };
    let table = r#"program: BuiltIn("table-stdp")"#;
    processor(r#"(program: ^BuiltIn("table"))"#, "table-stdp");
    processor(r#"(program: ^"absent.elf")"#, "absent.elf");
    processor(&format!("({table}, parameters: (period: ^5))"), "did you mean `period_ms`?");
    processor(&format!("({table}, parameters: (period_ms: ^0.5))"), "whole");
    processor(&format!("({table}, parameters: (tables: ^0))"), "EPP_PARAMETER");
    assert_refused("preset: Ideal", "processor: (clock_mhz: ^0)", "clock_mhz");
    assert_refused("Membrane(of: \"cells\")", "Variable(of: ^\"x\")", "runs no program");
    assert_refused(
        "probes:",
        "environment: (task: Rate(of: ^\"cell\", target_hz: 1)), probes:",
        "`cells`",
    );
    assert_refused("probes:", "environment: (latency_ms: ^-1), probes:", "out of range");
    assert_refused("probes:", "check: (expect: [^Reward(least: 1)]), probes:", "environment");
    assert_refused("count: 2", "count: 2, stop_ms: 50, repeat_ms: ^20", "repeat_ms");
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_whose_probes_would_not_fit_into_memory_can_go_in_parts() {
    let probes = [("duration_s", "1e7"), ("probes", r#"[Membrane(of: "cells")]"#)];
    let mut simulation = start(&changed(example("starter"), &probes));
    assert_says(simulation.run().unwrap_err(), "with `take_recording` between them");
    assert_says(notes(&simulation), "GB of files");
    run_to(&mut simulation, 1.0);
    assert_eq!(simulation.trace("cells.membrane").unwrap().rows().len(), 11);
}
