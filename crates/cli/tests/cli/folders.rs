//! A folder holds one result, and one command writes to it at a time.

use crate::*;

const PROBED: &str = r#"(version: 1, duration_s: 0.2,
    chip: (neurons: [(name: "cells", circuits: 0..2)],
        synapses: [(from: "in", to: "cells", rows: 0, weights: File("w.csv"), step_nS: 9)]),
    stimuli: [(name: "in", spikes: Poisson(rate_hz: 300))],
    probes: [Membrane(of: "cells", format: Npy)])"#;
const NETWORK: &str = r#"(version: 1, duration_s: 0.01, network: (
    populations: [(name: "a", size: 2)], projections: [(from: "a", to: "a", weight_nS: 1)]))"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("probed.ron", PROBED);
    desk.write("network.ron", NETWORK);
    desk.write("w.csv", "15,14");
    desk
}

#[cfg(unix)]
#[test]
fn a_folder_in_use_is_refused_until_its_holder_is_gone() {
    let desk = desk();
    desk.succeed("run probed.ron --out o --stop-at-s 0.1");
    let holder = std::fs::File::open(desk.0.path().join("o")).unwrap();
    holder.lock().unwrap();
    for line in
        ["run probed.ron --out o --overwrite", "resume o", "map network.ron --out o --overwrite"]
    {
        desk.refuse(line, "o is in use");
    }
    holder.unlock().unwrap();
    desk.succeed("resume o");
}

#[test]
fn a_snapshot_goes_on_only_with_its_own_files() {
    let desk = desk();
    desk.succeed("run probed.ron --out own --stop-at-s 0.05");
    desk.succeed("run probed.ron --out other --stop-at-s 0.1 --seed 2");
    let path = |name: &str| desk.0.path().join(name);
    for name in ["cells.membrane.partial.npy", "as-run.partial.ron"] {
        let own = std::fs::read(path("own").join(name)).unwrap();
        std::fs::copy(path("other").join(name), path("own").join(name)).unwrap();
        desk.refuse("resume own", "not belong to the snapshot's run");
        desk.write(&format!("own/{name}"), own);
    }
    desk.succeed("resume own");
    desk.succeed("run network.ron --out other --overwrite");
    assert!(!path("other/snapshot.vws").exists());
}

#[test]
fn overwriting_leaves_nothing_of_the_earlier_result_and_all_of_the_users() {
    let desk = desk();
    desk.succeed("run probed.ron --out o");
    desk.write("o/notes.csv", "mine");
    desk.succeed("map network.ron --out o --overwrite");
    let mapping = ["a_to_a.connections.csv", "mapped.ron", "notes.csv", "report.html", "synapses"];
    assert_eq!(desk.list("o"), mapping);
    desk.fetch("configs/programs/rstdp-4bit.elf", "rule.elf");
    desk.succeed("check rule.elf --out o --overwrite");
    let review = ["check.html", "coverage.info", "junit.xml", "notes.csv", "verdict.json"];
    assert_eq!(desk.list("o"), review);
    desk.succeed("run network.ron --out o --overwrite");
    let run =
        ["as-run.ron", "notes.csv", "recording.ron", "report.html", "spikes.csv", "summary.json"];
    assert_eq!(desk.list("o"), run);
}

#[test]
fn an_earlier_result_that_the_command_reads_is_kept() {
    let desk = desk();
    desk.succeed("run probed.ron --out o");
    desk.succeed("replay o --out o --overwrite");
    assert_says(&desk.list("o").join(" "), &["replay.html", "spikes.csv", "inputs"]);
}

#[cfg(unix)]
#[test]
fn a_closed_standard_error_ends_no_run() {
    let desk = desk();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let warns = "probes.cells.start_ms=5000";
    let mut command = desk.command(env!("CARGO_BIN_EXE_vwafer"));
    command.args(["run", "probed.ron", "--out", "o", "--set", warns]).stderr(writer);
    assert_eq!(Outcome::of(&mut command).status, Some(0));
    assert_says(&desk.read("o/summary.json"), &["after the end"]);
}

#[cfg(unix)]
#[test]
fn there_may_be_more_probes_than_open_files() {
    let desk = desk();
    let probes: Vec<String> =
        (0..40).map(|n| format!(r#"Membrane(of: "cells", name: "p{n}")"#)).collect();
    desk.write(
        "many.ron",
        PROBED.replace(r#"Membrane(of: "cells", format: Npy)"#, &probes.join(",")),
    );
    let outcome = desk.shell(
        "ulimit -n 20; vwafer run many.ron --out o --set duration_s=0.01 && vwafer replay o",
    );
    assert_eq!(outcome.status, Some(0), "{}", outcome.errors);
    assert_eq!(desk.read("o/p39.membrane.csv").lines().count(), 102);
}

#[test]
fn an_import_replaces_a_file_only_when_told() {
    let desk = desk();
    let list = "<hbuses><selection><item><value>9</value></item></selection></hbuses>";
    desk.write(
        "hicann-Wafer(3)-Enum(170).xml",
        format!("<boost_serialization>{list}</boost_serialization>"),
    );
    let answer = desk.json("import . -o d.ron");
    assert_eq!(answer["format"], "redman defects");
    assert_says(&desk.read("d.ron"), &["chips: 170", "horizontal: [9]"]);
    desk.refuse("import . -o d.ron", "--overwrite");
    desk.succeed("import . -o d.ron --overwrite");
}
