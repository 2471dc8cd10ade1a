//! The recordings of real Spikeys, and the format of a recording.

use crate::*;
use vwafer::config::{Columns, SpikeFile, TimeUnit};
use vwafer::replay::{Comparison, Replay};

fn replayed(name: &str, changes: &[(&str, &str)]) -> Comparison {
    let mut replay = Replay::load(name).unwrap();
    replay.experiment = changed(replay.experiment, changes);
    replay.run().unwrap()
}

fn missed(comparison: &Comparison) -> Vec<&str> {
    let failed = comparison.figures.iter().filter(|figure| figure.passed == Some(false));
    failed.map(|figure| figure.name.as_str()).collect()
}

/// The misses are those that docs/fidelity.md lists.
#[test]
fn the_real_chips_come_back_as_the_manual_says() {
    for (name, expected) in [
        ("epsp", &[][..]),
        ("stp", &[]),
        ("stp-first", &["first height (mV)", "onset to peak (ms)"]),
        ("rate-over-leak", &[]),
        ("stdp", &["spikes"]),
        ("synfire-chain", &[]),
        ("calibration-target", &[]),
        ("free-firing-544", &[]),
        ("rest-series-544", &["relative interval at -53 mV"]),
        ("driver-spread-544", &[]),
        ("psp-over-currents", &[]),
        ("ipsp-over-currents", &[]),
        ("decorrelation", &[]),
        ("synfire-2014", &[]),
    ] {
        let comparison = replayed(name, &[]);
        assert_eq!(
            (missed(&comparison), comparison.passed),
            (expected.to_vec(), expected.is_empty()),
            "{name}"
        );
    }
}

#[test]
fn a_wrong_set_up_fails() {
    assert!(
        missed(&replayed("stp", &[("network.projections.0.stp", "None")]))
            .contains(&"relative height at 400 ms")
    );
    for name in ["epsp", "synfire-2014"] {
        let mut replay = Replay::load(name).unwrap();
        for projection in &mut replay.experiment.network.as_mut().unwrap().projections {
            let Some(vwafer::config::Values::Constant(nS)) = &mut projection.weight_nS else {
                unreachable!()
            };
            *nS /= 2.0;
        }
        assert!(!replay.run().unwrap().passed, "{name}");
    }
}

#[test]
fn a_retimed_stimulus_leads_the_spike_of_each_chip() {
    let late = ("hardware.spikey.drivers.delay_ms", "30");
    let weight = |comparison: Comparison| comparison.figures[2].emulated;
    assert_eq!(weight(replayed("stdp", &[late])), Some(1.0));

    let folder = tempfile::tempdir().unwrap();
    let text = std::fs::read_to_string(repository("configs/recordings/stdp.ron")).unwrap();
    let edited = |from: &str, to: &str| {
        let path = folder.path().join("r.ron");
        std::fs::write(&path, text.replace(from, to)).unwrap();
        Replay::load(&path).and_then(|replay| replay.run())
    };
    assert_eq!(weight(edited("lead_ms: 1", "lead_ms: -1").unwrap()), Some(0.0));
    let error = edited(r#"stimulus: "pre""#, r#"stimulus: "pro""#).unwrap_err();
    assert_says(error, "retime.stimulus");
}

#[test]
fn every_calibrated_driver_comes_near_the_makers_rate() {
    for figure in replayed("calibration-target", &[]).figures {
        let [least_hz, most_hz] = figure.range.unwrap();
        assert!(least_hz > 1.0 && most_hz < 20.0, "{}: {least_hz} to {most_hz}", figure.name);
    }
}

#[test]
fn the_makers_spikes_give_the_figures_that_ship() {
    let Some(path) = makers_file("synfire-2014/run1-spikes.dat") else { return };
    let mut replay = Replay::load("synfire-2014").unwrap();
    replay.set_chips(1).unwrap();
    let shipped = replay.run().unwrap();
    replay.set_spikes(SpikeFile::new(path).columns(Columns::IdTime).unit(TimeUnit::Ms));
    let real = replay.run().unwrap();
    assert_eq!(real.overlay.recorded_spikes.len(), 3831);
    for (shipped, real) in shipped.figures.iter().zip(&real.figures) {
        assert_near(real.recorded.unwrap() / shipped.recorded.unwrap(), 1.0, 0.01);
    }
}

#[test]
fn a_bad_recording_is_refused_at_its_field() {
    let folder = tempfile::tempdir().unwrap();
    let set_up = r#"experiment: (duration_s: 0.1, chip: (neurons: [(name: "a", circuits: 0)]))"#;
    for (fields, message) in [
        ("", "nothing was observed"),
        (r#"figures: [(name: "r", measure: RateHz, value: 1)]"#, "nothing can fail"),
        (r#"figures: [(name: "r", measure: RateHz, within: 1)]"#, "figures[0]"),
        (
            r#"figures: [(name: "r", measure: RateHz, of: "b", value: 1, within: 1)]"#,
            "figures[0].of",
        ),
        (r#"figures: [(name: "r", measure: Rate, value: 1, within: 1)]"#, "did you mean `RateHz`"),
        (r#"spikes: (path: "absent.csv")"#, "absent.csv"),
        ("chips: 0", "chips"),
    ] {
        let path = folder.path().join("r.ron");
        std::fs::write(&path, format!("Recording(version: 1, {set_up}, {fields})")).unwrap();
        assert_says(Replay::load(&path).and_then(|replay| replay.run()).unwrap_err(), message);
    }
}
