//! `-v`, `-vv` and `RUST_LOG`.

use crate::*;

/// One synapse whose charged capacitor raises its weight at the first visit, and a clipped value.
const EXPERIMENT: &str = r#"Experiment(
    version: 1, duration_s: 0.3,
    hardware: (weight_rounding: true, parameter_range: true, controller_rate: Hz(10)),
    stimuli: [(name: "input", spikes: Times(ms: []))],
    chip: (
        neurons: [(name: "cell", circuits: 0, tau_syn_exc_ms: 500)],
        synapses: [(from: "input", to: "cell", rows: 0, weights: 7, max_nS: 10, causal: 50)],
        plasticity: (rule: Steps),
    ),
)"#;

fn run(flags: &str, rust_log: &str) -> (Desk, Outcome) {
    let desk = Desk(tempfile::tempdir().unwrap());
    desk.write("one.ron", EXPERIMENT);
    let mut command = desk.command(env!("CARGO_BIN_EXE_vwafer"));
    command.args("run one.ron --out out --json".split(' ')).args(flags.split_whitespace());
    let outcome = Outcome::of(command.env("RUST_LOG", rust_log));
    assert_eq!(outcome.status, Some(0), "{}", outcome.errors);
    assert!(serde_json::from_str::<Value>(&outcome.out).unwrap().is_object());
    (desk, outcome)
}

fn lines(flags: &str, rust_log: &str, level: &str) -> Vec<String> {
    let errors = run(flags, rust_log).1.errors;
    errors.lines().filter(|line| line.starts_with(level)).map(str::to_owned).collect()
}

#[test]
fn one_flag_shows_the_stages_and_clipped_values() {
    assert_eq!(lines("", "", "INFO"), [""; 0]);
    let stages = lines("-v", "", "INFO").join("\n");
    assert_says(&stages, &["vwafer::build build: check: done wall_ms=", "kind=clipped", "tau_syn"]);
    assert_eq!(lines("-v", "", "DEBUG"), [""; 0]);
}

#[test]
fn two_flags_add_each_update_with_its_chip_and_time() {
    let updates = lines("-vv", "", "DEBUG vwafer::controller");
    assert_eq!(updates.len(), 1, "{updates:?}");
    assert_says(&updates[0], &["chip{", "time_ms=", "row=0 column=0 before=7.0 after=8.0"]);
    assert_eq!(lines("-vv", "", "TRACE"), [""; 0]);
}

#[test]
fn rust_log_selects_one_part_which_still_names_its_chip() {
    let only_controller = "other=info, vwafer::controller=trace";
    let visits = lines("", only_controller, "TRACE vwafer::controller");
    // After the first visit the capacitors are empty, so the controller jumps over the others.
    assert_eq!(visits.len(), 1, "{visits:?}");
    assert_says(&visits[0], &["chip{chip=0 ", "row visited", "time_ms=0.0"]);
    assert_eq!(lines("", only_controller, "INFO"), [""; 0]);
    assert_eq!(lines("-v", only_controller, "TRACE").len(), visits.len());
    assert_eq!(lines("-vv", "vwafer::controller=off", "DEBUG vwafer::controller"), [""; 0]);
    assert!(!lines("-v", "off", "INFO").is_empty());
    assert!(!lines("", "info", "INFO").is_empty());
}

#[test]
fn a_bad_rust_log_is_explained_and_stops_nothing() {
    for (wish, cause) in [
        ("vwafer=loud", "\"loud\" in \"vwafer=loud\" is no level"),
        ("vwafer=", "is no level"),
        ("debgu", "\"debgu\" is neither a level nor a target"),
        ("vwafer.bus=debug", "\"vwafer.bus\" is no target"),
    ] {
        assert_says(
            &run("", wish).1.errors,
            &["warning: RUST_LOG is ignored", cause, "vwafer=info"],
        );
    }
    assert!(!run("", "server[request{id=1}]=debug").1.errors.contains("RUST_LOG"));
}

#[test]
fn logs_change_no_result() {
    let [quiet, loud] = ["", "trace"].map(|wish| run("", wish).0);
    for file in ["out/summary.json", "out/spikes.csv"] {
        assert_eq!(quiet.read(file), loud.read(file));
    }
}
