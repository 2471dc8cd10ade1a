//! What the targets share. They pass if nothing panics, hangs or runs out of memory; errors are fine.

use std::path::PathBuf;
use std::sync::LazyLock;
use vwafer::epp::{Bench, Tools};
use vwafer::{BioTime, Experiment, Simulation};

const EXTREMES: [&str; 24] = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "0.5",
    "15",
    "16",
    "63",
    "64",
    "223",
    "255",
    "256",
    "511",
    "65535",
    "1e-9",
    "1e-300",
    "0.00001",
    "1000",
    "1e6",
    "1e10",
    "1e300",
    "4294967295",
    "18446744073709551615",
];

pub fn file(name: &str, content: &[u8]) -> PathBuf {
    static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());
    let path = FOLDER.path().join(name);
    std::fs::write(&path, content).unwrap();
    path
}

/// For 200 steps. What was loaded must also be written and read back.
pub fn run_briefly(experiment: &Experiment) {
    assert!(Experiment::from_ron(&experiment.to_ron().unwrap()).unwrap() == *experiment);
    if let Ok(mut simulation) = Simulation::new(experiment) {
        _ = simulation.run_for(BioTime::ms(200.0 * experiment.step_ms.min(0.1)));
        simulation.summary();
    }
}

pub fn check_and_run(elf: &[u8]) {
    let (bench, path) =
        (Bench::default().max_cycles(2000_u64).doorbells([300]), file("program.elf", elf));
    _ = bench.check(&path);
    _ = bench.run(&path, Tools::default().profile(true).listing(file("listing", b"")));
}

/// Most changes of bytes only break a text's syntax, so three in four put an extreme for a number.
pub fn mutate_text(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let (text, seed) = (&data[..size], seed as usize);
    let is_start = |&at: &usize| text[at].is_ascii_digit() && b" ([,.\n".contains(&text[at - 1]);
    let starts: Vec<usize> = (1..size).filter(is_start).collect();
    if seed % 4 == 0 || starts.is_empty() {
        return libfuzzer_sys::fuzzer_mutate(data, size, most);
    }
    let start = starts[seed / 4 / EXTREMES.len() % starts.len()];
    let rest = &text[start..];
    let is_part = |at: &usize| {
        rest[*at].is_ascii_digit() || (rest[*at] == b'.' && rest.get(at + 1) != Some(&b'.'))
    };
    let length = (0..rest.len()).take_while(is_part).count();
    let changed =
        [&text[..start], EXTREMES[seed / 4 % EXTREMES.len()].as_bytes(), &rest[length..]].concat();
    let size = changed.len().min(most);
    data[..size].copy_from_slice(&changed[..size]);
    size
}
