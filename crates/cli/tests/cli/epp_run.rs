//! `vwafer epp run`: its files, its limits, and ELF files that it must refuse.

use crate::tools::{GCC, lacks};
use crate::*;

fn desk_with(case: &str) -> Desk {
    let desk = Desk::new();
    desk.fetch(&format!("tests/reference/epp/elf/{case}.elf"), "a.elf");
    desk
}

#[test]
fn trace_listing_and_profile_account_for_every_cycle() {
    let desk = desk_with("c_synupdate_O2");
    let json = desk.json("epp run a.elf --trace trace --listing listing --profile");
    let trace = desk.read("trace");
    assert!(trace.starts_with("8 0 I\n9 4 I\n") && trace.contains(" 100018 S\n"), "{trace}");
    desk.refuse("epp run a.elf --listing a.elf", "overwrite the input");
    desk.refuse("run a.elf", "vwafer epp run");
    assert_eq!(json["trace_lines"], trace.lines().count());
    assert_eq!(json["trace_crc32"], desk.json("epp run a.elf")["trace_crc32"]);
    assert_says(
        &desk.read("listing"),
        &[
            "8  0000  38202ff0  li r1, 0x2ff0                    after 8 cache_miss",
            "array: OpenWeights of row address 3 of the top array, column set 0",
            "synswp",
        ],
    );
    let functions = json["profile"].as_array().unwrap();
    let cycles =
        |cause: &str| functions.iter().filter_map(|f| f["causes"][cause].as_u64()).sum::<u64>();
    assert_eq!(
        json["cycles"],
        functions.iter().map(|f| f["cycles"].as_u64().unwrap()).sum::<u64>()
    );
    assert_eq!(json["instructions"], cycles("issue"));
    assert!(cycles("array") > cycles("misprediction") && cycles("misprediction") > 0);
}

#[test]
fn the_spec_sets_cache_predictor_and_memory() {
    let desk = desk_with("c_bigcode_O2");
    let usual = desk.json("epp run a.elf");
    desk.write("small.ron", "ProcessorSpec(version: 1, cache: (lines: 8))");
    let small = desk.json("epp run a.elf --spec small.ron");
    assert!(small["line_fills"].as_u64() > usual["line_fills"].as_u64());
    assert_eq!(small["gpr"], usual["gpr"]);
    assert_eq!(small["cycles"], desk.json("epp run a.elf --set cache.lines=8")["cycles"]);
    desk.refuse("epp run a.elf --set cache.lines=7", "powers of two");
    desk.refuse("epp run a.elf --set memory_bytes=1024", "the memory has 1024");

    let desk = desk_with("br_capacity_25");
    let redirects = |entries| {
        desk.json(&format!("epp run a.elf --set predictor_entries={entries}"))["redirects"].as_u64()
    };
    assert!(redirects(64) < redirects(16) && redirects(16) < redirects(1));
}

#[test]
fn a_wrong_file_gets_its_cause() {
    let desk = desk_with("c_sort_O2");
    let good = std::fs::read(desk.0.path().join("a.elf")).unwrap();
    let patched =
        |at: usize, bytes: &[u8]| [&good[..at], bytes, &good[at + bytes.len()..]].concat();
    let cases = [
        (good[..30].to_vec(), "truncated: it has 30 bytes"),
        (good[..200].to_vec(), "truncated: it has 200 bytes"),
        (Vec::new(), "truncated: it has 0 bytes"),
        (patched(4, &[2]), "64-bit"),
        (patched(5, &[1]), "little-endian"),
        (patched(18, &[0, 40]), "machine 40"),
        (patched(16, &[0, 1]), "object file"),
        (patched(24, &[0, 0, 1, 0]), "entry point is 0x100"),
        (patched(68, &[0, 1, 0, 0]), "a segment ends at byte"),
        (b"int main(void) {}".to_vec(), "not an ELF file"),
    ];
    for (bytes, cause) in cases {
        desk.write("bad.elf", bytes);
        assert_says(&desk.refuse("epp run bad.elf", cause).errors, &["bad.elf: "]);
        desk.refuse("check bad.elf", cause);
    }
    desk.write("big.elf", patched(72, &[0xff, 0xff, 0xff, 0xff]));
    desk.refuse(
        "epp run big.elf",
        "too large: it takes 4294967295 bytes, and the memory has 12288",
    );
    assert_eq!(desk.json_with_status("check big.elf", 1)["findings"][0]["rule"], "image-overflow");
}

#[test]
fn an_endless_program_stops_at_the_limit_and_sleep_does_not_count() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    desk.build("spin", "int main(void) { for (;;); }");
    let outcome = desk.call("epp run spin.elf --max-cycles 5000".split(' '));
    assert_eq!(outcome.status, Some(1));
    assert_says(&outcome.errors, &["had not ended at the cycle limit, cycle 5000"]);

    desk.build("nap", "int main(void) { epp_start_ticks(4000000000u); for (int i = 0; i < 1000; i++) epp_wait_for_tick(); }");
    let json = desk.json("epp run nap.elf");
    assert_eq!(json["cycles"].as_u64().unwrap() / 1000, 4_000_000_000);
    assert!(json["awake_cycles"].as_u64().unwrap() < 50_000);
}

#[test]
fn sleep_survives_a_doorbell_in_any_cycle() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    desk.build(
        "bell",
        "int main(void) { volatile int x = 3; int sum = x * x; epp_sleep(); return sum + x; }",
    );
    // The last ring wakes it if the first came too early to be heard.
    for cycle in 60..180 {
        let json = desk.json(&format!("epp run bell.elf --doorbell {cycle},1000"));
        assert_eq!(
            (&json["gpr"][3], &json["interrupts"]),
            (&"0000000c".into(), &1.into()),
            "{cycle}"
        );
        assert_eq!(
            desk.json(&format!("check bell.elf --doorbell {cycle},1000"))["findings"],
            Value::Array(vec![])
        );
    }
}

/// Replaying the log's changes must give the state in which the RTL ended each reference case.
#[test]
fn the_log_of_retired_instructions_adds_up_to_the_final_state() {
    let desk = Desk::new();
    let plain = epp_reference::cases().into_iter().filter(|(case, _)| case["class"] == "isa");
    let short: Vec<_> =
        plain.filter(|(case, _)| case["cycles"].as_u64().unwrap() < 5000).step_by(4).collect();
    assert!(short.len() >= 10, "{}", short.len());
    for (_, elf) in short {
        let outcome =
            desk.call(["epp", "run", &elf, "--retired", "log", "--trace", "trace", "--json"]);
        let outcome: Value = serde_json::from_str(&outcome.out).unwrap();
        let log = desk.read("log");
        let changes: std::collections::BTreeMap<_, _> =
            log.split_whitespace().filter_map(|change| change.split_once('=')).collect();
        let last = |name: &str| *changes.get(name).unwrap_or(&"00000000");
        for number in 0..32 {
            assert_eq!(outcome["gpr"][number], last(&format!("r{number}")), "{elf}: r{number}");
        }
        for name in ["cr", "xer", "lr", "ctr"] {
            assert_eq!(outcome[name], last(name), "{elf}: {name}");
        }
        let address =
            |line: &str| u32::from_str_radix(line.split(' ').nth(1).unwrap(), 16).unwrap();
        assert!(log.lines().map(address).eq(desk.read("trace").lines().map(address)), "{elf}");
    }
}
