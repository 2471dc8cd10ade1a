//! A Spikey's configuration dump, from text to a short run.
#![no_main]

use vwafer_fuzz::{file, run_briefly};

const EXPERIMENT: &[u8] = br#"(
    version: 1, duration_s: 1, hardware: (chip: SpikeyV5, preset: Realistic), spikey: (dump: "dump.out"),
    stimuli: [(name: "input", addresses: 200, spikes: Times(ms: [0]))],
)"#;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    file("dump.out", data);
    run_briefly(&vwafer::Experiment::load(file("dumped.ron", EXPERIMENT)).unwrap());
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    vwafer_fuzz::mutate_text(data, size, most, seed)
});
