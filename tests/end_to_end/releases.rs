//! Results name their release, and a run of another release is judged by its figures.

use crate::*;
use vwafer::ResultFolder;
use vwafer::replay::{Comparison, Replay};

const RELEASE: &str = env!("CARGO_PKG_VERSION");

/// Replays a run that claims to be of `release`, with this current in place of its 500 pA.
fn replayed(release: &str, current_pA: &str, threshold_mV: i32) -> Comparison {
    let experiment = experiment(&format!(
        r#"chip: (neurons: [(name: "a", circuits: 0, i_offset_pA: 500, v_thresh_mV: {threshold_mV})]),
        probes: [Membrane(of: "a", every_ms: 1)]"#
    ));
    let (path, mut simulation) = (tempfile::tempdir().unwrap(), finished(&experiment));
    assert_eq!(simulation.summary().release, RELEASE);
    let mut folder = ResultFolder::create(&path).unwrap();
    folder.append(&simulation.take_recording()).unwrap();
    folder.add_set_up(&experiment).unwrap();
    folder.finish().unwrap();
    let file = path.path().join("recording.ron");
    let text = std::fs::read_to_string(&file).unwrap();
    assert_says(&text, &format!("release: {RELEASE:?}"));
    std::fs::write(&file, text.replace(RELEASE, release)).unwrap();

    let mut replay = Replay::load(&path).unwrap();
    replay.experiment.set("chip.neurons.a.i_offset_pA", current_pA).unwrap();
    replay.run().unwrap()
}

#[test]
fn the_same_bytes_pass_whatever_the_release() {
    let comparison = replayed("0.0.9", "500", -50);
    assert!(comparison.passed && comparison.exact && comparison.notes.is_empty());
}

#[test]
fn other_bytes_fail_within_a_release_and_are_judged_by_figures_across_releases() {
    let own = replayed(RELEASE, "510", -50);
    assert!(!own.passed && own.exact);

    let other = replayed("0.0.9", "510", -50);
    assert!(other.passed && !other.exact && other.difference.is_some());
    assert_says(&other.notes[0], &format!("made by vwafer 0.0.9, and vwafer {RELEASE} gives"));
    assert!(!replayed("0.0.9", "900", -50).passed);
}

#[test]
fn a_run_without_spikes_is_judged_by_its_traces() {
    assert!(replayed("0.0.9", "510", 0).passed);
    let far = replayed("0.0.9", "900", 0);
    let missed: Vec<_> = far.figures.iter().filter(|figure| figure.passed == Some(false)).collect();
    assert_eq!((missed.len(), missed[0].name.as_str()), (1, "mean of a.membrane"));
}

#[test]
fn a_realistic_run_of_the_first_release_replays_with_that_releases_imperfections() {
    let replay = Replay::load(repository("tests/formats/0.1.0/realistic-chip/whole")).unwrap();
    let comparison = replay.run().unwrap();
    assert!(comparison.passed && comparison.exact, "{:?}", comparison.difference);
}
