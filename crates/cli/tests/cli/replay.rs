//! `vwafer replay` and `vwafer spikes`.

use crate::*;

#[test]
fn a_run_replays_wherever_it_is_moved_and_a_change_is_named() {
    let desk = Desk::new();
    desk.write("in \"1\".csv", "time_ms,source\n5,0\n6,1\n7,2\n");
    desk.write("e.ron", r#"(version: 1, duration_s: 0.7, hardware: (chip: SpikeyV5),
        network: (populations: [(name: "a", size: 2)], projections: [(from: "in", to: "a", weight_nS: 15)]),
        stimuli: [(name: "in", spikes: File("in \"1\".csv"), repeat_ms: 100)], probes: [Membrane(of: "a", format: Npy)])"#);
    desk.succeed("run e.ron --out a --stop-at-s 0.3");
    desk.refuse("replay a", "this run is not complete");
    std::fs::remove_file(desk.0.path().join("in \"1\".csv")).unwrap();
    desk.succeed("resume a");
    std::fs::rename(desk.0.path().join("a"), desk.0.path().join("b")).unwrap();
    assert_says(&desk.succeed("replay b"), &["identical   spikes.csv, a.membrane.npy", "PASSED"]);

    let changed = desk.json_with_status("replay b --set network.projections.0.weight_nS=14", 1);
    let difference = &changed["recordings"][0]["difference"];
    assert_eq!(
        (&difference["table"], &difference["time_ms"]),
        (&"a.membrane.npy".into(), &6.3.into())
    );
    let spikes = desk.read("b/spikes.csv");
    desk.write("b/spikes.csv", format!("{spikes}700,1\n"));
    assert_says(
        &desk.call(["replay", "b"]).out,
        &["the recording has neuron 1 at 700 ms, and the replay no more rows"],
    );
    assert_eq!(desk.json("replay b --chips 2")["recordings"][0]["figures"][0]["name"], "rate (Hz)");
}

#[test]
fn a_hicann_run_replays_too() {
    let desk = Desk::new();
    desk.succeed("run first.ron --set duration_s=3 --set hardware.preset=Realistic --out a");
    assert_eq!(desk.json("replay a")["passed"], true);
    assert_eq!(desk.json_with_status("replay a --set hardware.chip_seed=2", 1)["passed"], false);
    desk.refuse("replay first.ron", "an experiment alone is for `vwafer run`");
    desk.refuse("replay epps", "did you mean `epsp`");
}

#[test]
fn all_built_in_recordings_go_into_one_table_and_one_page() {
    let desk = Desk::new();
    // A file that is named like a built-in recording does not stand in for it.
    desk.write("epsp", "no recording");
    let outcome = desk.call("replay --all --chips 1".split(' '));
    let json: serde_json::Value =
        serde_json::from_str(&desk.read("results/replay-all/replay.json")).unwrap();
    assert_eq!(outcome.status, Some(i32::from(json["passed"] == false)), "{}", outcome.errors);

    let recordings = json["recordings"].as_array().unwrap();
    let mut names: Vec<_> =
        recordings.iter().map(|one| format!("{}.ron", one["name"].as_str().unwrap())).collect();
    let files = repository("configs/recordings").read_dir().unwrap();
    let mut files: Vec<_> =
        files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    files.sort();
    assert_eq!(names, files);

    let page = desk.read("results/replay-all/replay.html");
    for total in json["totals"].as_array().unwrap() {
        let chip = total["chip"].as_str().unwrap();
        let of_chip = outcome.out.lines().filter(|line| line.trim_start().starts_with(chip));
        let agreeing = of_chip.filter(|line| line.contains(" agrees ")).count();
        assert_eq!(total["all"]["agree"], agreeing);
        let sum = format!("{agreeing} of {} (", total["all"]["figures"]);
        assert_says(&outcome.out, &[&sum]);
        assert_says(&page, &[&format!("<td>{chip}</td><td>{sum}")]);
    }
    assert_says(&page, &["<td>Spikey</td><td>epsp</td><td>height (mV)</td><td>6.6</td>"]);
    desk.refuse("replay --all epsp", "cannot be used with");
    desk.refuse("replay", "RECORDING");
}

#[test]
fn a_fitted_figure_is_counted_apart() {
    let desk = Desk::new();
    desk.write(
        "r.ron",
        r#"Recording(version: 1, chips: 1,
        experiment: (duration_s: 0.01, chip: (neurons: [(name: "a", circuits: 0)])),
        figures: [(name: "seen", measure: SpikeCount, value: 0, within: 0, fitted: true),
                  (name: "unseen", measure: SpikeCount, value: 5, within: 0)])"#,
    );
    assert_eq!(
        desk.json_with_status("replay r.ron", 1)["totals"],
        serde_json::json!([{
            "chip": "HICANN",
            "all": { "agree": 1, "figures": 2 },
            "fitted": { "agree": 1, "figures": 1 },
            "not_fitted": { "agree": 0, "figures": 1 },
        }])
    );
}

#[test]
fn a_fit_finds_the_values_that_made_a_trace_and_its_spec_can_be_used() {
    let desk = Desk::new();
    desk.write("e.ron", r#"(version: 1, duration_s: 0.05, hardware: (chip: SpikeyV4, weight_curve: true),
        spikey: (calibrate_drivers: false, drvifall_uA: 0.1),
        network: (populations: [(name: "a", size: 1)], projections: [(from: "in", to: "a", weight_nS: 2)]),
        stimuli: [(name: "in", spikes: Times(ms: [5]))], probes: [Membrane(of: "a")])"#);
    let path = "hardware.spikey.drivers.excitatory";
    desk.succeed(&format!("run e.ron --out real --set {path}.peak_nS=10 --set {path}.fall_ms=2"));
    desk.write(
        "r.ron",
        r#"Recording(version: 1, title: "<b>", experiment: File("e.ron"), chips: 1,
        traces: [(of: "a.membrane", path: "real/a.membrane.csv")],
        figures: [(name: "error", measure: TraceError, of: "a.membrane", within: 0.01)])"#,
    );
    desk.json_with_status("replay r.ron", 1);
    let fit = desk.json(&format!("replay r.ron --out fit --fit {path}.peak_nS,{path}.fall_ms"));
    for (index, expected) in [10.0, 2.0].into_iter().enumerate() {
        assert!(
            (fit["fit"]["parameters"][index]["fitted"].as_f64().unwrap() / expected - 1.0).abs()
                < 0.01,
            "{fit}"
        );
    }
    desk.succeed(r#"replay r.ron --set hardware.spikey=File("fit/fitted-spec.ron")"#);
    assert_says(
        &desk.read("fit/replay.html"),
        &["<h2>&lt;b&gt;</h2>", "</i>recorded", "</i>virtual chips"],
    );
    desk.refuse("replay r.ron --fit hardware.spikey.drivers.peak", "delay_ms, drviout_uA");
}

#[test]
fn spikes_joins_files_and_says_what_it_inferred() {
    let desk = Desk::new();
    desk.write("a-0.gdf", "2\t7.5\t\n");
    desk.write("a-1.gdf", "1\t2.25\t\n");
    let outcome = desk.call("spikes a-0.gdf a-1.gdf".split(' '));
    assert_eq!(outcome.out, "time_ms,neuron\n2.25,1\n7.5,2\n");
    assert_says(&outcome.errors, &["NEST 2, 1 spike", "--unit"]);
    desk.write("b", "3 640\n");
    desk.refuse("spikes b", "--columns");
    assert_eq!(desk.json("spikes b --columns ID,Time --unit bins")["time_ms"][0], 2.0);
}
