//! Loads the stored snapshot with some bytes changed. In the file, that must be noticed or change
//! nothing. Beneath the checksums, it must not crash the reader.
#![no_main]

use std::io::{Read, Write};
use std::sync::LazyLock;
use vwafer::{Simulation, Summary};
use vwafer_fuzz::file;

const STORED: &[u8] = include_bytes!("../../tests/formats/v1/network.vws");
const HEADING: usize = "vwafer snapshot 1\n".len();

static CONTENTS: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut contents = Vec::new();
    lz4_flex::frame::FrameDecoder::new(&STORED[HEADING..]).read_to_end(&mut contents).unwrap();
    contents
});
static SUMMARY: LazyLock<Summary> = LazyLock::new(|| load(STORED).unwrap().summary());

fn load(bytes: &[u8]) -> vwafer::Result<Simulation> {
    Simulation::load(file("snapshot.vws", bytes))
}

/// Each edit is a place, which is near the start as often as anywhere, and a byte.
fn edited(bytes: &[u8], edits: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for &[scale, a, b, c, byte] in edits.as_chunks().0 {
        let place = (u32::from_le_bytes([a, b, c, 0]) >> (scale % 16)) as usize % bytes.len();
        bytes[place] = byte;
    }
    bytes
}

libfuzzer_sys::fuzz_target!(|edits: &[u8]| {
    if let Ok(simulation) = load(&edited(STORED, edits)) {
        assert!(simulation.summary() == *SUMMARY);
    }
    let mut frame = lz4_flex::frame::FrameEncoder::new(STORED[..HEADING].to_vec());
    frame.write_all(&edited(&CONTENTS, edits)).unwrap();
    _ = load(&frame.finish().unwrap());
});
