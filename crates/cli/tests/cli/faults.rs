//! A full disk, a kill or a folder that cannot be written leaves no result that looks complete, and
//! destroys no earlier one.
#![cfg(unix)]

use crate::*;
use std::collections::BTreeMap;

const RUN: &str = "run first.ron --out kept --overwrite";

/// With a whole run in `kept`.
fn desk_with_a_result() -> (Desk, BTreeMap<String, String>) {
    let desk = Desk::new();
    desk.succeed(&format!("{RUN} --set duration_s=1"));
    let earlier = complete_files(&desk, "kept");
    (desk, earlier)
}

fn complete_files(desk: &Desk, folder: &str) -> BTreeMap<String, String> {
    let names = desk.list(folder).into_iter().filter(|name| !name.contains(".partial"));
    names.map(|name| (name.clone(), desk.read(&format!("{folder}/{name}")))).collect()
}

/// No file can grow beyond so many blocks of 512 bytes.
fn on_a_full_disk(desk: &Desk, blocks: usize, line: &str) {
    desk.shell(&format!("trap '' XFSZ; ulimit -f {blocks}; vwafer {line}"))
        .assert_refused("File too large");
}

#[test]
fn a_full_disk_at_any_point_of_a_run() {
    let (desk, earlier) = desk_with_a_result();
    for blocks in [0, 20, 100] {
        on_a_full_disk(&desk, blocks, &format!("{RUN} --seed 2 --set duration_s=5"));
        assert!(complete_files(&desk, "kept") == earlier);
    }
    // Without probes, the snapshot is the largest file.
    on_a_full_disk(&desk, 20, &format!("{RUN} --stop-at-s 0.01 --set probes=[]"));
    assert!(complete_files(&desk, "kept") == earlier);
    desk.succeed("replay kept");
}

#[test]
fn a_full_disk_under_single_files() {
    let desk = Desk::new();
    desk.fetch("tests/reference/epp/elf/c_longloop_O2.elf", "long.elf");
    desk.write("earlier.txt", "kept");
    for option in ["trace", "listing", "vcd"] {
        on_a_full_disk(
            &desk,
            1,
            &format!("epp run long.elf --max-cycles 5000 --{option} earlier.txt"),
        );
    }
    on_a_full_disk(&desk, 0, "new second");
    assert_eq!(desk.list("."), ["earlier.txt", "first.ron", "long.elf"]);
    assert_eq!(desk.read("earlier.txt"), "kept");
    desk.shell("vwafer validate first.ron >/dev/full").assert_refused("standard output");
}

#[test]
fn a_killed_run() {
    let (desk, earlier) = desk_with_a_result();
    let mut run = desk.command(env!("CARGO_BIN_EXE_vwafer"));
    let mut run = run
        .args(RUN.split(' '))
        .args(["--set", "duration_s=1e6", "--vcd", "kept/run.vcd"])
        .spawn()
        .unwrap();
    while !desk.0.path().join("kept/spikes.partial.csv").exists() {
        assert_eq!(run.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    run.kill().unwrap();
    run.wait().unwrap();
    assert!(complete_files(&desk, "kept") == earlier);
}

#[test]
fn a_place_that_cannot_be_written() {
    let (desk, earlier) = desk_with_a_result();
    // Permissions would not stop root.
    desk.refuse("run first.ron --out first.ron/below", "first.ron/below: Not a directory");
    desk.write("results", "");
    desk.refuse("sweep first.ron --seeds 2", "choose a folder with --out");

    std::fs::create_dir(desk.0.path().join("kept/cells.spikes.csv")).unwrap();
    desk.refuse(
        &format!(r#"{RUN} --set duration_s=1 --seed 2 --set probes=[Spikes(of:"cells")]"#),
        "a folder has this name",
    );
    std::fs::remove_dir(desk.0.path().join("kept/cells.spikes.csv")).unwrap();
    assert!(complete_files(&desk, "kept") == earlier);
}
