//! `--gdb`, with the real gdb.

use crate::tools::{GCC, lacks};
use crate::*;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

const GDB: &str = "gdb-multiarch";

/// Returns what gdb printed, and the command's JSON.
fn debug(desk: &Desk, line: &str, elf: &str, commands: &[&str]) -> (String, Value) {
    let mut server = desk.command(env!("CARGO_BIN_EXE_vwafer"));
    server
        .args(line.split(' '))
        .args(["--gdb", "0", "--json"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut server = server.spawn().unwrap();
    let mut invitation = String::new();
    BufReader::new(server.stderr.as_mut().unwrap()).read_line(&mut invitation).unwrap();
    let connect = &invitation[invitation.find("target remote 127.0.0.1:").expect(&invitation)..];
    let script = [connect.trim()].into_iter().chain(commands.iter().copied());
    let gdb = desk
        .command(GDB)
        .args(["-batch", "-nx", elf])
        .args(script.flat_map(|command| ["-ex", command]))
        .output();
    let said = gdb
        .map(|gdb| String::from_utf8_lossy(&[gdb.stdout, gdb.stderr].concat()).into_owned())
        .unwrap();
    (said, serde_json::from_slice(&server.wait_with_output().unwrap().stdout).unwrap())
}

const SUMS: &str = "int total, squares[5];
__attribute__((noipa)) void add(int value) {
    squares[value] = value * value;
    total += squares[value];
}
int main(void) {
    for (int value = 0; value < 5; value++)
        add(value);
    synmtvr(2, total, 3);
    return total;
}";

#[test]
fn breaking_stepping_and_watching_change_no_cycle() {
    if lacks(GCC) || lacks(GDB) {
        return;
    }
    let desk = Desk::new();
    desk.build("sums", SUMS);
    #[rustfmt::skip]
    let (said, json) = debug(&desk, "epp run sums.elf", "sums.elf", &[
        "stepi", "p/x $pc", "break add if value == 3", "continue", "backtrace", "p $r3", "p total",
        "x/4dw squares", "delete", "watch total", "continue", "continue", "delete", "rwatch total",
        "continue", "delete", "break stop", "continue", "p $syn2", "p/x $lr == $pc", "monitor cycle", "continue",
    ]);
    #[rustfmt::skip]
    assert_says(&said, &[
        "$1 = 0x34", "Breakpoint 1, add (value=", "in main () at ./sums.c:9", "$2 = 3", "$3 = 5",
        "<squares>:\t0\t1\t4\t0", "Old value = 5\nNew value = 14", "Old value = 14\nNew value = 30",
        "read watchpoint 3: total\n\nValue = 30", "$4 = 30", "$5 = 0x1", "cycle ", "exited normally",
    ]);
    let undisturbed = desk.json("epp run sums.elf");
    assert_eq!(
        (&json["cycles"], &json["trace_crc32"]),
        (&undisturbed["cycles"], &undisturbed["trace_crc32"])
    );
}

#[test]
fn written_registers_and_memory_take_effect() {
    if lacks(GCC) || lacks(GDB) {
        return;
    }
    let desk = Desk::new();
    desk.build("sums", SUMS);
    let commands = [
        "break *add if $r3 == 4",
        "continue",
        "set var total = 100",
        "set $r3 = 2",
        "stepi",
        "p $pc == add + 4",
        "detach",
    ];
    let (said, json) = debug(&desk, "epp run sums.elf", "sums.elf", &commands);
    assert_says(&said, &["$1 = 1"]);
    assert_eq!(json["variables"]["total"][0], 104);
    let (_, json) = debug(&desk, "epp run sums.elf", "sums.elf", &["kill"]);
    assert_says(json["error"].as_str().unwrap(), &["killed"]);
}

#[test]
fn an_experiment_waits_at_a_breakpoint_and_then_gives_the_same_spikes() {
    if lacks(GDB) {
        return;
    }
    let desk = Desk::new();
    desk.succeed("new h --from homeostasis");
    desk.fetch("configs/programs/homeostasis.elf", "h.elf");
    let run = "run h.ron --set duration_s=9 --set chip.processor.parameters.target_hz=33";
    #[rustfmt::skip]
    let (said, json) = debug(&desk, &format!("{run} --out a"), "h.elf", &[
        "break update", "continue", "p target_hz", "p epp_setup.array[0].rows", "next", "next", "delete",
        "watch epp_setup.seed", "continue", "delete", "continue",
    ]);
    assert_says(
        &said,
        &["Breakpoint 1, update (address=", "$1 = 33", "$2 = 32", "New value", "exited normally"],
    );
    assert_eq!(json["processor"], desk.json(&format!("{run} --out b"))["processor"]);
    assert_eq!(desk.read("a/spikes.csv"), desk.read("b/spikes.csv"));
}
