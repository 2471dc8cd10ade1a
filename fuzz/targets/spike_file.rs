//! Spike files of every format, with and without options.
#![no_main]

use vwafer::config::{Columns, SpikeFile, TimeUnit, Words};
use vwafer_fuzz::file;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let name = if data.starts_with(b"\x93NUMPY") { "spikes.npy" } else { "spikes.gdf" };
    let plain = SpikeFile::new(file(name, data));
    let mut told = [plain.clone(), plain.clone(), plain.clone(), plain];
    (told[1].columns, told[1].unit) = (Some(Columns::TimeId), Some(TimeUnit::StepMs(0.1)));
    (told[2].words, told[3].words) = (Some(Words::Playback), Some(Words::Recording));
    for file in told {
        match file.read() {
            Ok(list) => assert!(
                list.spikes.iter().all(|spike| (0.0..f64::INFINITY).contains(&spike.time.as_ms()))
            ),
            Err(error) => assert!(error.to_string().contains("spikes.")),
        }
    }
});
