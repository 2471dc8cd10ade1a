//! `run`, `new` and `validate`.

use crate::*;

#[test]
fn every_example_validates_without_a_warning_and_runs() {
    let desk = Desk::new();
    for example in
        ["starter", "synchrony", "network", "short-term", "adex", "loop", "homeostasis", "synfire"]
    {
        desk.succeed(&format!("new {example} --from {example}"));
        assert!(!desk.succeed(&format!("validate {example}.ron")).contains("warning"));
        desk.succeed(&format!("validate {example}.ron --set hardware.preset=Realistic"));
        let out = desk.succeed(&format!("run {example}.ron"));
        assert!(out.ends_with(&format!("results/{example}/report.html\n")), "{out}");
        let report = desk.read(&format!("results/{example}/report.html"));
        assert!(
            report.contains("<svg")
                && report.contains("Place of loss")
                && !report.contains("could not be drawn")
        );
    }
}

#[test]
fn run_writes_its_files_and_json_agrees_with_them() {
    let desk = Desk::new();
    let json = desk.json("run first.ron --out here --threads 2 --set duration_s=5");
    assert_eq!(
        desk.list("here"),
        [
            "as-run.ron",
            "cells.membrane.csv",
            "input.weights.csv",
            "recording.ron",
            "report.html",
            "spikes.csv",
            "summary.json"
        ]
    );
    let spikes = desk.read("here/spikes.csv");
    assert!(spikes.starts_with("time_ms,neuron\n"));
    let count = spikes.lines().count() - 1;
    assert_eq!((&json["output_spikes"], &json["biological_s"]), (&count.into(), &5.0.into()));
    assert_eq!(json["mean_rate_hz"], count as f64 / 4.0 / 5.0);
    assert!(json["simulate_wall_s"].is_f64() && json["top_level_share"].is_f64());

    let weights = desk.read("here/input.weights.csv");
    assert!(weights.starts_with("time_ms,r0c0,r0c1,"));
    let last: Vec<f64> =
        weights.lines().last().unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
    assert_eq!(
        (last[0], &json["mean_level"]),
        (5000.0, &(last[1..].iter().sum::<f64>() / 80.0).into())
    );
}

#[test]
fn the_seed_alone_decides_the_bytes() {
    let desk = Desk::new();
    for (folder, seed) in [("a", 5), ("b", 5), ("c", 6)] {
        desk.succeed(&format!("run first.ron --set duration_s=2 --seed {seed} --out {folder}"));
    }
    desk.succeed("run a/as-run.ron --out again");
    assert_eq!(desk.read("a/spikes.csv"), desk.read("again/spikes.csv"));
    for file in desk.list("a") {
        assert_eq!(desk.read(&format!("a/{file}")), desk.read(&format!("b/{file}")), "{file}");
    }
    assert_ne!(desk.read("a/spikes.csv"), desk.read("c/spikes.csv"));
}

#[test]
fn recorded_spikes_serve_as_a_stimulus_from_csv_and_npy() {
    let desk = Desk::new();
    let probe = r#"--set probes=[Spikes(of:"cells",format:Npy)]"#;
    let recorded =
        desk.json(&format!("run first.ron --set duration_s=2 --out a {probe}"))["output_spikes"]
            .clone();
    for file in ["a/spikes.csv", "a/cells.spikes.npy"] {
        let replay = format!(
            r#"--set stimuli.input.spikes=File("{file}") --set chip.neurons.cells.output=false"#
        );
        assert_eq!(desk.json(&format!("run first.ron {replay}"))["events"]["sent"], recorded);
    }
}

#[test]
fn nothing_is_overwritten_unasked() {
    let desk = Desk::new();
    desk.refuse("new first.ron", "already there");
    let run = "run first.ron --set duration_s=1";
    desk.succeed(run);
    desk.succeed(run);
    assert_eq!(desk.list("results"), ["first", "first-2"]);
    desk.refuse(&format!("{run} --out results/first"), "--overwrite");

    let earlier = desk.read("results/first/spikes.csv");
    let unstable = "--set chip.neurons.cells.adex=(a_nS:-5000,tau_w_ms:1) --set chip.neurons.cells.v_start_mV=-90";
    desk.refuse(&format!("{run} --out results/first --overwrite {unstable}"), "diverged");
    assert_eq!(desk.read("results/first/spikes.csv"), earlier);
    desk.succeed(&format!("{run} --out results/first --overwrite --seed 2"));
    assert_ne!(desk.read("results/first/spikes.csv"), earlier);
}

#[test]
fn bad_input_exits_with_2_and_points_into_the_file() {
    let desk = Desk::new();
    let text = desk.read("first.ron").replace("duration_s", "duration");
    std::fs::write(desk.0.path().join("typo.ron"), text).unwrap();
    let outcome = desk.refuse(
        "run typo.ron --json",
        "typo.ron:7:5: unknown field `duration`; did you mean `duration_s`?",
    );
    let json: Value = serde_json::from_str(&outcome.out).unwrap();
    assert_eq!((&json["line"], &json["column"]), (&7.into(), &5.into()));
    assert!(desk.refuse("run first.ron --json --bogus", "--bogus").out.starts_with('{'));
    desk.refuse("run absent.ron", "absent.ron: ");
    desk.refuse("run first.ron --set duration_s", "PATH=VALUE");
    desk.refuse("new other --from nothing", "synchrony");
    assert_eq!(desk.list("."), ["first.ron", "typo.ron"]);
}

#[test]
fn validate_shows_the_controller_rate_and_what_was_changed() {
    let out = Desk::new().succeed(
        "validate first.ron --set hardware.preset=Realistic --set chip.neurons.cells.t_ref_ms=50",
    );
    // 20 rows of 397 cycles of 32 ns, at a speed-up of 10^4.
    assert!(out.contains("0.3936 Hz in the top array"), "{out}");
    assert!(out.contains("clipped     chip.neurons[0].t_ref_ms: 50 became 17.323"), "{out}");
}

#[test]
fn files_as_people_save_them_give_the_same_spikes_from_any_folder() {
    let desk = Desk::new();
    let experiment = desk.read("first.ron").replace("cells", "Zellen_ä");
    let filed = experiment.replace("Integers(0, 15)", r#"File("größe/gewichte é.csv")"#);
    let weights: String = (0..20).map(|row| format!("{},3,4,5\n", row % 16)).collect();
    assert_ne!(experiment, filed);
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let savings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| format!("\u{feff}\n{text}").replace('\n', "\r\n\r\n").into(),
        utf16,
    ];
    let spikes = savings.map(|save| {
        std::fs::create_dir_all(desk.0.path().join("mes_essais_à/größe")).unwrap();
        desk.write("mes_essais_à/é.ron", save(&filed));
        desk.write("mes_essais_à/größe/gewichte é.csv", save(&weights));
        desk.succeed("run mes_essais_à/é.ron --set duration_s=2 --out résultats --overwrite");
        desk.read("résultats/spikes.csv")
    });
    assert!(spikes[0].lines().count() > 10 && spikes.iter().all(|own| *own == spikes[0]));
}

#[test]
fn completions_know_every_command() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert_says(&desk.succeed(&format!("completions {shell}")), &["explain", "stop-at-s"]);
    }
    let complete =
        "COMP_WORDS=(vwafer run --over) COMP_CWORD=2; _vwafer vwafer --over run; echo $COMPREPLY";
    let outcome = desk.shell(&format!("bash -c 'source <(vwafer completions bash); {complete}'"));
    assert_eq!(outcome.out, "--overwrite\n", "{}", outcome.errors);
}
