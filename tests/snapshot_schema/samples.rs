//! The stored snapshots of each version go on with the physics that they were saved with.

use crate::{RECORD, is_recording};
use std::path::{Path, PathBuf};
use vwafer::{BioTime, Experiment, Simulation};

const CHIPS: [(&str, &str, &str); 2] = [
    ("hicann", "Hicann", r#"processor: (program: BuiltIn("table-stdp"))"#),
    ("spikey", "SpikeyV4", ""),
];

fn stored(version: u32, name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("formats/v{version}/{name}"))
}

/// It uses the preset, so it gains each new imperfection. Those that are switched off here draw a
/// number for every synapse, which would make the file large.
fn sample_experiment(chip: &str, processor: &str) -> Experiment {
    let text = format!(
        r#"(version: 1, duration_s: 0.5,
        hardware: (chip: {chip}, preset: Realistic, weight_mismatch: false, sensor_mismatch: false, drift: false),
        network: (
            populations: [(name: "cells", size: 3, i_offset_pA: 600)],
            projections: [
                (from: "input", to: "cells", weight_nS: 8, max_nS: 15, plastic: true),
                (from: "cells", to: "cells", weight_nS: 2, stp: Depression()),
            ],
            plasticity: (threshold: 0.5, evaluation: Difference),
            {processor}
        ),
        stimuli: [(name: "input", count: 4, spikes: Poisson(rate_hz: 100))])"#
    );
    Experiment::from_ron(&text).unwrap()
}

/// Runs to the end, and describes what came of it.
fn outcome(simulation: &mut Simulation) -> String {
    simulation.run().unwrap();
    let times_ms: Vec<f64> = simulation.spikes().iter().map(|spike| spike.time.as_ms()).collect();
    assert!(times_ms.last().is_some_and(|&last_ms| last_ms > 400.0), "{times_ms:?}");
    format!(
        "spikes_ms {times_ms:.3?}\nweights {:?}\n",
        simulation.weights("input_to_cells").unwrap()
    )
}

fn present_version() -> u32 {
    let file = tempfile::NamedTempFile::new().unwrap();
    Simulation::new(&sample_experiment("Hicann", "")).unwrap().save(file.path()).unwrap();
    let bytes = std::fs::read(file.path()).unwrap();
    let heading = bytes.split(|&byte| byte == b'\n').next().unwrap();
    String::from_utf8_lossy(heading).trim_start_matches("vwafer snapshot ").parse().unwrap()
}

fn record_sample(path: &Path, experiment: &Experiment) {
    assert!(is_recording(), "{} is missing. Store it with\n  {RECORD}", path.display());
    let mut simulation = Simulation::new(experiment).unwrap();
    simulation.run_until(BioTime::ms(123.4)).unwrap();
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    simulation.save(path).unwrap();
    std::fs::write(path.with_extension("outcome.txt"), outcome(&mut simulation)).unwrap();
}

/// The samples of version 1 are tested with the other files of release 0.1.0.
#[test]
fn each_version_has_samples_that_go_on_and_start_again_as_they_did() {
    let present = present_version();
    assert!(present >= 2);
    for version in 2..=present {
        for (name, chip, processor) in CHIPS {
            let path = stored(version, &format!("{name}.vws"));
            if version == present && !path.exists() {
                record_sample(&path, &sample_experiment(chip, processor));
            }
            let expected = std::fs::read_to_string(path.with_extension("outcome.txt")).unwrap();
            let mut simulation = Simulation::load(&path).unwrap();
            // A corrected build changes what a reset gives, but never how a stored run goes on.
            let corrected = std::fs::read_to_string(path.with_extension("corrected.txt")).ok();
            let path = path.display();
            assert_eq!(
                outcome(&mut simulation),
                expected,
                "{path} goes on with other physics. New state needs a default that means \"off\"."
            );
            simulation.reset().unwrap();
            assert_eq!(
                outcome(&mut simulation),
                corrected.unwrap_or(expected),
                "The experiment in {path} now means other physics. Add a migration that switches \
                 the new imperfection off in it; see docs/snapshots.md."
            );
        }
    }
}

#[test]
fn a_spikey_of_version_1_gets_the_focus_of_a_new_simulation() {
    let resumed = Simulation::load(stored(1, "spikey.vws")).unwrap();
    // Its neurons are in the second half, and version 1 stored the first as the focus.
    let synapses = resumed.synapses("fixed").unwrap();
    let by_place: Vec<f64> =
        synapses.iter().map(|&(row, column)| resumed.weight(row, column).unwrap()).collect();
    assert!(!by_place.is_empty() && by_place.iter().all(|&level| level > 0.0));
    assert_eq!(by_place, resumed.weights("fixed").unwrap());
}
