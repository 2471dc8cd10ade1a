//! What is too large is refused, also under a cap on memory. `docs/limits.md` has the figures.
#![cfg(target_os = "linux")]

use crate::*;

#[track_caller]
fn assert_refused_in_400_mb(desk: &Desk, line: &str, message: &str) {
    desk.shell(&format!("ulimit -v 400000; vwafer {line}")).assert_refused(message);
}

#[test]
fn an_experiment_beyond_a_limit_is_refused_by_its_cause() {
    let list = |count, entry: &dyn Fn(usize) -> String| {
        (0..count).map(entry).collect::<Vec<_>>().join(",")
    };
    let trains = |entries, count| {
        let entry =
            |number| format!(r#"(name: "s{number}", count: {count}, spikes: Poisson(rate_hz: 1))"#);
        format!("stimuli: [{}]", list(entries, &entry))
    };
    let network = |size, projection: &str| {
        format!(
            r#"network: (populations: [(name: "a", size: {size})], projections: [(from: "a", to: "a", weight_nS: 1, {projection})])"#
        )
    };
    let wafer =
        r#"wafer: (chips: [(at: All, neurons: [(name: "a", circuits: 0)], plasticity: ())])"#;
    let desk = Desk::new();
    for (fields, message) in [
        (format!("title: {}", "[".repeat(100_000)), "nested over 60 deep"),
        (list(1001, &|number| format!("f{number}: 1")), "over 1000 fields"),
        (format!("title: [{}]", "1,".repeat(2_000_000)), "values would take about"),
        (format!("probes: [{}]", r#"Spikes(of: "a"),"#.repeat(10_001)), "allowed are 10000"),
        (trains(10, 190_000), "trains would take about"),
        (r#"chip: File("large.ron")"#.to_owned(), "includes must form no cycle"),
        (r#"chip: File("/dev/zero")"#.to_owned(), "/dev/zero: reading it would take about"),
        (network(7000, "connector: AllToAll"), "mapping 49000000 connections would take about"),
        (network(7100, "connector: AllToAll"), "more than the wafer has synapses"),
        (network(7000, &format!("sources: [{}]", "All,".repeat(10_000))), "listed twice"),
        (wafer.to_owned(), "wafer: 384 chips would take about"),
    ] {
        desk.write("large.ron", format!("(version: 1, duration_s: 1, {fields})"));
        assert_refused_in_400_mb(&desk, "run large.ron", message);
    }
    assert_eq!(desk.list("."), ["first.ron", "large.ron"]);
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let desk = Desk::new();
    std::fs::File::create(desk.0.path().join("huge")).unwrap().set_len(2 << 30).unwrap();
    for (line, message) in [
        ("run huge", "huge: the file is too large for a RON file: over 256 MiB"),
        ("spikes huge", "for a data file: over 1024 MiB"),
        ("check huge", "for a program: over 64 MiB"),
        ("check /dev/zero", "for a program: over 64 MiB"),
        ("resume huge", "not a snapshot"),
    ] {
        assert_refused_in_400_mb(&desk, line, message);
    }
}

#[test]
fn numbers_without_a_meaning_are_refused() {
    let desk = Desk::new();
    for (setting, message) in [
        ("duration_s=NaN", "expected a finite number"),
        ("duration_s=1e8", "up to 1e7"),
        ("step_ms=0", "from 1e-5 to 10"),
        ("stimuli.input.start_ms=-1", "-1 is out of range"),
        ("stimuli.input.spikes.rate_hz=1e7", "from 0 to 1e6"),
        (&format!("{}a=1", "a.".repeat(10_000)), "at most 60 parts"),
    ] {
        desk.refuse(&format!("run first.ron --set {setting}"), message);
    }
}
