//! Experiments with the spec files among them, from text to a short run.
#![no_main]

use vwafer::Experiment;
use vwafer_fuzz::{file, run_briefly};

/// What a spec is tried in: its name, its field, and an experiment that uses much of it.
const HOSTS: [(&str, &str, &str); 4] = [
    ("HicannSpec(", "hardware.spec", include_str!("../../configs/starter.ron")),
    ("ProcessorSpec(", "hardware.processor", include_str!("../../configs/homeostasis.ron")),
    ("SpikeySpec(", "hardware.spikey", include_str!("../../configs/spikey.ron")),
    ("WaferSpec(", "hardware.wafer", SMALL_WAFER),
];
const SMALL_WAFER: &str = r#"(
    version: 1, duration_s: 1, stimuli: [(name: "input", count: 4, spikes: Regular(rate_hz: 2000))],
    network: (populations: [(name: "a", size: 2, chips: 200), (name: "b", size: 2, chips: 204)], projections: [
        (from: "input", to: "a", connector: AllToAll, weight_nS: 20), (from: "a", to: "b", connector: AllToAll, weight_nS: 20),
    ]),
    probes: [Link(of: "a")],
)"#;

fn load(data: &[u8]) -> vwafer::Result<Experiment> {
    let (path, text) = (file("experiment.ron", data), String::from_utf8_lossy(data));
    let Some((_, field, host)) = HOSTS.iter().find(|(name, ..)| text.contains(name)) else {
        return Experiment::load(&path).inspect_err(|_| _ = vwafer::validate(&path, &[]));
    };
    let mut experiment = Experiment::from_ron(host)?;
    experiment.set("hardware.preset", "Realistic")?;
    experiment.set(field, &format!("File({path:?})"))?;
    Ok(experiment)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| match load(data) {
    Ok(experiment) => run_briefly(&experiment),
    Err(error) => assert!(!error.to_string().is_empty()),
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    vwafer_fuzz::mutate_text(data, size, most, seed)
});
