//! The stored sample of each format version still opens, and means the same.

use crate::*;
use serde_json::Value;
use vwafer::replay::Replay;
use vwafer::sweep::{Runner, Sweep};

#[test]
fn version_1_opens_with_its_chip_and_spec_files() {
    let experiment = Experiment::load(repository("tests/formats/v1/experiment.ron")).unwrap();
    let simulation = finished(&experiment);
    let summary = simulation.summary();
    assert_eq!((summary.neurons, summary.synapses), (7, 36));
    assert_eq!(
        summary.blocks.iter().map(|block| block.top_level).collect::<Vec<_>>(),
        [7.0, 7.0, 63.0, 7.0]
    );
    assert_eq!(simulation.weights("wide").unwrap(), [40.0, 50.0]);
    assert_eq!(summary.controller_hz, [Some(20.0), None]);
    assert!(summary.output_spikes > 0 && summary.weight_changes > 0);
    assert_eq!(Experiment::from_ron(&experiment.to_ron().unwrap()).unwrap(), experiment);
}

#[test]
fn version_1_runs_a_program_that_was_built_for_it() {
    let experiment = Experiment::load(repository("tests/formats/v1/with-program.ron")).unwrap();
    let simulation = finished(&experiment);
    assert_eq!(simulation.weights("input").unwrap(), [10.0, 4.0]);
    assert_eq!(simulation.summary().processor.unwrap().clock_mhz, 500.0);
    assert_eq!(
        vwafer::epp::check_experiment(&experiment, None, |_, _| {}).unwrap().chip_yield,
        Some(1.0)
    );
    assert_eq!(Experiment::from_ron(&experiment.to_ron().unwrap()).unwrap(), experiment);
}

#[test]
fn version_1_opens_a_wafer_a_network_and_a_snapshot() {
    let load =
        |name: &str| Experiment::load(repository(&format!("tests/formats/v1/{name}.ron"))).unwrap();
    let wafer = finished(&load("wafer"));
    assert_near(wafer.connections("sender").unwrap()[0].delay.as_ms(), 0.72, 1e-9);
    assert!(wafer.summary().groups[0].name == "target" && wafer.summary().groups[0].spikes > 0);
    assert_eq!(start(&load("network")).summary().synapses, 12 + 2 + 8 + 2 + 3 + 8 + 1);
    for experiment in ["wafer", "network"].map(load) {
        assert_eq!(Experiment::from_ron(&experiment.to_ron().unwrap()).unwrap(), experiment);
    }

    let mut resumed = Simulation::load(repository("tests/formats/v1/network.vws")).unwrap();
    assert_eq!((resumed.now(), resumed.experiment()), (BioTime::s(0.1), &load("network")));
    resumed.run().unwrap();
    assert_eq!(resumed.trace("a.membrane").unwrap().rows().len(), 10);
    assert!(!resumed.spikes().is_empty() && resumed.summary().processor.unwrap().sweeps > 0);
}

#[test]
fn version_1_opens_a_spikey_its_snapshot_and_a_recording() {
    let experiment = Experiment::load(repository("tests/formats/v1/spikey.ron")).unwrap();
    assert_near(start(&experiment).connections("fixed").unwrap()[0].delay.as_ms(), 2.0, 1e-9);
    assert_eq!(Experiment::from_ron(&experiment.to_ron().unwrap()).unwrap(), experiment);

    let mut resumed = Simulation::load(repository("tests/formats/v1/spikey.vws")).unwrap();
    resumed.run().unwrap();
    assert!(resumed.spikes().iter().any(|spike| spike.time > BioTime::s(0.1)));

    let comparison =
        Replay::load(repository("tests/formats/v1/recording.ron")).unwrap().run().unwrap();
    let recorded: Vec<_> =
        comparison.figures.iter().map(|figure| figure.recorded.unwrap()).collect();
    assert_eq!((recorded, comparison.passed), (vec![2.0, 1.0, 0.0, -65.0, 0.0, 0.0], true));
}

#[test]
fn a_journal_of_version_1_is_taken_up() {
    let (folder, stored) = (
        tempfile::tempdir().unwrap(),
        std::fs::read(repository("tests/formats/v1/journal.ron")).unwrap(),
    );
    let (path, experiment) = (
        folder.path().join("j"),
        Experiment::load(repository("tests/formats/v1/spikey.ron")).unwrap(),
    );
    std::fs::write(&path, &stored).unwrap();
    let outcomes = Runner::new()
        .journal(&path)
        .run(&experiment, &Sweep::new(&experiment).points().unwrap())
        .unwrap();
    assert_eq!(
        (outcomes[0].figure("weight"), outcomes[0].figure("separation")),
        (Some(1.0), Some(1.0))
    );
    assert!(std::fs::read(path).unwrap().starts_with(&stored));
}

#[test]
fn chip_and_spec_files_validate_on_their_own() {
    let validate = |path| vwafer::validate(repository(path), &[]).unwrap();
    assert_eq!(validate("tests/formats/v1/chip.ron").neurons, 7);
    assert_eq!(validate("tests/formats/v1/spec.ron").neurons, 0);
    for spec in [
        "hw-specs/hicann.ron",
        "hw-specs/processor.ron",
        "hw-specs/wafer.ron",
        "tests/formats/v1/defects.ron",
        "tests/formats/v1/processor-spec.ron",
    ] {
        assert_eq!(validate(spec).notes, []);
    }
    for spec in [
        "hw-specs/spikey.ron",
        "hw-specs/spikey-v4.ron",
        "hw-specs/spikey-2006.ron",
        "tests/formats/v1/spikey-spec.ron",
    ] {
        assert_eq!(validate(spec).neurons, 1);
    }
}

/// Whether `now` has every key of `stored`, with a value of the same kind.
fn covers(now: &Value, stored: &Value) -> bool {
    match (now, stored) {
        (Value::Object(now), Value::Object(stored)) => {
            stored.iter().all(|(key, stored)| now.get(key).is_some_and(|now| covers(now, stored)))
        }
        (Value::Array(now), Value::Array(stored)) => {
            stored.iter().all(|stored| now.iter().any(|now| covers(now, stored)))
        }
        _ => std::mem::discriminant(now) == std::mem::discriminant(stored),
    }
}

#[test]
fn a_summary_still_has_the_keys_of_version_1() {
    for (experiment, summary) in [
        ("experiment", "summary"),
        ("with-program", "with-program.summary"),
        ("network", "network.summary"),
    ] {
        let stored =
            std::fs::read_to_string(repository(&format!("tests/formats/v1/{summary}.json")))
                .unwrap();
        let experiment =
            Experiment::load(repository(&format!("tests/formats/v1/{experiment}.ron"))).unwrap();
        let now = serde_json::to_value(finished(&experiment).summary()).unwrap();
        assert!(covers(&now, &serde_json::from_str(&stored).unwrap()), "{now:#}");
    }
}

#[test]
fn the_examples_in_the_manual_run() {
    for page in ["experiments", "wafer", "networks"] {
        let page = std::fs::read_to_string(repository(&format!("docs/{page}.md"))).unwrap();
        let example = page.split("```").nth(1).unwrap().strip_prefix("ron").unwrap();
        assert!(
            finished(&Experiment::from_ron(example).unwrap())
                .summary()
                .groups
                .iter()
                .all(|group| group.spikes > 0)
        );
    }
}

#[test]
fn the_readme_shows_a_test_that_runs() {
    let readme = std::fs::read_to_string(repository("README.md")).unwrap();
    assert_says(readme, include_str!("readme.rs").split_once("\n\n").unwrap().1);
}

#[test]
fn every_kind_of_file_from_a_newer_version_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let kinds = [
        "experiment",
        "chip",
        "spec",
        "processor-spec",
        "wafer-spec",
        "spikey-spec",
        "defects",
        "recording",
    ];
    for name in kinds.map(|kind| format!("{kind}.ron")) {
        let stored =
            std::fs::read_to_string(repository(&format!("tests/formats/v1/{name}"))).unwrap();
        let path = folder.path().join(&name);
        std::fs::write(&path, stored.replace("version: 1", "version: 2")).unwrap();
        let error = match name.as_str() {
            "recording.ron" => Replay::load(&path).unwrap_err(),
            _ => vwafer::validate(&path, &[]).unwrap_err(),
        };
        assert_says(&error, &name);
        assert_says(&error, "version 2 comes from a newer vwafer");
    }
}
