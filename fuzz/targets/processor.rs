//! Any words as a program: checked, run alone, and for some run on a chip.
#![no_main]

use vwafer_fuzz::{check_and_run, file, run_briefly};

const ON_A_CHIP: &[u8] = br#"(
    version: 1, duration_s: 1, hardware: (processor: (clock_mhz: 1000)),
    chip: (neurons: [(name: "cell", circuits: 0)], plasticity: (), processor: (program: "program.elf")),
)"#;

/// With one segment at address 0.
fn elf(code: &[u8]) -> Vec<u8> {
    let size = code.len() as u32;
    let header =
        [0x7f45_4c46, 0x0102_0100, 0, 0, 0x0002_0014, 1, 0, 52, 0, 0, 0x0034_0020, 0x0001_0028, 0];
    let segment = [1, 84, 0, 0, size, size, 7, 4];
    header
        .into_iter()
        .chain(segment)
        .flat_map(u32::to_be_bytes)
        .chain(code.iter().copied())
        .collect()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check_and_run(&elf(data));
    if data.len() % 16 == 0 {
        run_briefly(&vwafer::Experiment::load(file("chip.ron", ON_A_CHIP)).unwrap());
    }
});
