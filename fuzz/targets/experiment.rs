//! Experiments with the spec files among them, from text to a short run.
#![no_main]

use vwafer_fuzz::{file, run_briefly};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let path = file("experiment.ron", data);
    match vwafer::Experiment::load(&path) {
        Ok(experiment) => run_briefly(&experiment),
        Err(_) => _ = vwafer::validate(&path, &[]).map_err(|error| error.to_string()),
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    vwafer_fuzz::mutate_text(data, size, most, seed)
});
