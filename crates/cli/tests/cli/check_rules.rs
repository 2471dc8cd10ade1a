//! `vwafer check` on learning rules: each correct one is clean, and each fault in it is named.

use crate::tools::{GCC, lacks};
use crate::*;

const CPP: &str = "powerpc-linux-gnu-g++";
const REWARDS: &str = "--set environment=(trial_ms:1500,task:Rewards([0.5,0.9]))";

/// The rule that must be found in a program of `tests/programs/correct` if one text replaces
/// another, and a text in the line that the finding must name.
pub struct Fault {
    pub rule: &'static str,
    old: &'static str,
    new: &'static str,
    line_has: &'static str,
}

const fn fault(
    rule: &'static str,
    old: &'static str,
    new: &'static str,
    line_has: &'static str,
) -> Fault {
    Fault { rule, old, new, line_has }
}

#[rustfmt::skip]
const IN_STEPS: &[Fault] = &[
    fault("unset-table", "epp_use_table(1, down);", "", "synm(2, 0, 1)"),
    fault("unset-table", "synm(3, 0, 0);", "epp_draw(1); synm(3, 0, 0);", "synm(3, 0, 0)"),
    fault("unset-patterns", "synmtp(", "(void)(", "epp_read_and_evaluate"),
    fault("unset-selection", "syncmpi(3, 15, 0);", "", "syns(2, 2, 0)"),
    fault("unused-result", "syns(0, 0, 3)", "syns(2, 0, 3)", "syns(2, 0, 3)"),
    fault("missing-reset", "EPP_WRITE, EPP_RESET", "EPP_WRITE", "EPP_WRITE"),
    fault("no-learning", "EPP_WRITE, EPP_RESET", "EPP_RESET", "epp_sweep"),
    fault("unread-capacitors", "epp_read_and", "epp_run(EPP_LIST(EPP_RESET), address); epp_read_and", "epp_read_and"),
    fault("wrong-plane", "epp_read_and", "epp_run(EPP_LIST(EPP_CLOSE, EPP_OPEN_DECODERS), address); epp_read_and", "EPP_WRITE"),
    fault("foreign-weights", "EPP_RESET), address", "EPP_RESET), address ^ 1", "EPP_WRITE"),
    fault("weight-wrap", "up = epp_step_table(1)", "up = (epp_table){0x12345678, 0x9abcdef0}", "EPP_WRITE"),
    fault("dead-test", "EPP_CA | EPP_CC, 0", "0, EPP_CA | EPP_CC", "syncmpi(1, 4, 4)"),
    fault("dead-test", "syncmpi(1, 4, 4)", "syncmpi(1, 8, 4)", "syncmpi(1, 8, 4)"),
    fault("wrong-plane", "syns(0, 0, 3);", "synmvvr(0, 1);", "EPP_WRITE"),
    fault("erased-weight", "epp_read_and_evaluate(address);", "epp_clear(0);", "EPP_WRITE"),
    fault("untaken-tick", "epp_wait_for_tick()", "epp_sleep()", "epp_sleep"),
    fault("endless-wait", "epp_start_ticks(epp_cycles(1500))", "epp_receive()", "epp_receive"),
];

#[rustfmt::skip]
const IN_GATED: &[Fault] = &[
    fault("wrong-reset", "1u << place", "0x80000000u >> place", "EPP_RESET"),
    fault("weight-spill", "level > 15 ? 15 : level", "level", "EPP_WRITE"),
    fault("weight-wrap", "level < 0 ? 0 : level > 15 ? 15 : level", "level & 15", ""),
    fault("foreign-weights", "level << shift", "level << 4 * place", "EPP_WRITE"),
    fault("erased-weight", "place < 8", "place < 7", "EPP_WRITE"),
    fault("unvisited-synapses", "row < first + rows", "row < first + rows - 1", "epp_visit_row"),
    fault("unvisited-synapses", "epp_run(EPP_LIST(EPP_WRITE", "if (!set) epp_run(EPP_LIST(EPP_WRITE", "EPP_WRITE"),
    fault("weight-wrap", "shift & 15;", "shift & 7;", "EPP_WRITE"),
    fault("foreign-weights", "synmtvr(0, result, 0)", "synmtvr(0, result, 3)", "EPP_WRITE"),
    fault("write-outside", "row < first + rows", "row <= first + rows", "EPP_WRITE"),
    fault("empty-read", "EPP_TOP, row, 0", "EPP_TOP, row - first, 0", "epp_read_and_evaluate"),
    fault("empty-read", "= EPP_RATE_COUNTER(EPP_TOP", "= EPP_RATE_COUNTER(EPP_BOTTOM", "EPP_BOTTOM"),
    fault("uncleared-counter", "EPP_RATE_COUNTER(EPP_TOP, neuron) = 0;", "", "counts[neuron] ="),
    fault("out-of-bounds", "counts, sizeof counts", "counts, 4 + sizeof counts", "memcpy"),
];

/// Only a check from source finds these.
#[rustfmt::skip]
const IN_GATED_SOURCE: &[Fault] = &[
    fault("out-of-bounds", "? gains[neuron]", "? gains[neuron + 1]", "gains[neuron + 1]"),
    fault("out-of-bounds", "neuron < NEURONS; neuron++) {", "neuron <= NEURONS; neuron++) {", "counts[neuron] ="),
    fault("out-of-bounds", "count_spikes(counts);", "count_spikes(counts); count_spikes(spikes + 1);", "counts[neuron] ="),
    fault("signed-overflow", "* EPP_ONE / 10", "* EPP_ONE * 8192 / 81920", "8192"),
    fault("uninitialised", "result = 0, marks", "result, marks", "synmtvr(0, result"),
    fault("compiler-warning", "neuron < NEURONS &&", "neuron == neuron && neuron < NEURONS &&", "neuron == neuron"),
    fault("unused-waiver", "    synmtvr(", "EPP_WAIVE(\"weight-wrap\", \"none\"); synmtvr(", "EPP_WAIVE"),
    fault("low-coverage", "epp_cycles(1500)", "epp_cycles(90000)", ""),
];

#[rustfmt::skip]
const IN_REWARDED: &[Fault] = &[
    fault("dead-test", "shift & 8 ?", "shift & 1 ?", "shift & 1 ?"),
    fault("unvisited-synapses", "place < 8", "place < 7", "EPP_WRITE"),
    fault("weight-spill", "(words[0] & ~(15u << shift))", "words[0]", "EPP_WRITE"),
    fault("unread-mail", "reward = epp_receive();", "epp_sleep(); reward = EPP_MAIL_COUNT;", ""),
    fault("foreign-weights", "trials ? fine[row]", "trials ? fine[0]", "EPP_WRITE"),
];

#[rustfmt::skip]
const IN_TICKING: &[Fault] = &[
    fault("clobbered-register", "lwz 30, 8(1)", "nop", ""),
    fault("unsafe-interrupt", "\"r\"(0));", "\"r\"(0x8000));", "mtmsr"),
];

/// Those that the tests of this file trip.
pub fn rules() -> impl Iterator<Item = String> {
    let faults =
        [IN_STEPS, IN_GATED, IN_GATED_SOURCE, IN_REWARDED, IN_TICKING].into_iter().flatten();
    faults.map(|fault| fault.rule).chain(["divergence"]).map(str::to_owned)
}

/// With `learning.ron`, and a correct program as `rule.c`.
pub fn desk_with(program: &str) -> Desk {
    let desk = Desk(tempfile::tempdir().unwrap());
    desk.fetch("tests/programs/learning.ron", "learning.ron");
    desk.fetch(&format!("tests/programs/correct/{program}"), "rule.c");
    desk
}

/// Writes `faulty.c`.
pub fn spoil(desk: &Desk, old: &str, new: &str) {
    assert_says(&desk.read("rule.c"), &[old]);
    desk.write("faulty.c", desk.read("rule.c").replacen(old, new, 1));
}

fn check_faults(program: &str, faults: &[Fault], ending: &str, options: &str) {
    if lacks(GCC) {
        return;
    }
    let desk = desk_with(program);
    let options = format!("--experiment learning.ron --deny warnings {options}");
    assert_eq!(
        desk.json(format!("check rule.c {options}").trim_end())["findings"],
        Value::Array(vec![])
    );
    for Fault { rule, old, new, line_has } in faults {
        spoil(&desk, old, new);
        if ending == "elf" {
            desk.succeed("epp build faulty.c");
        }
        let verdict =
            desk.json_with_status(format!("check faulty.{ending} {options}").trim_end(), 1);
        let source = desk.read("faulty.c");
        let is_it = |finding: &Value| {
            let line =
                finding["line"].as_u64().and_then(|line| source.lines().nth(line as usize - 1));
            finding["rule"] == *rule && line.unwrap_or_default().contains(line_has)
        };
        let findings = &verdict["findings"];
        assert!(
            findings.as_array().unwrap().iter().any(is_it),
            "`{new}`: no {rule} in {findings:#}"
        );
    }
}

#[test]
fn faults_of_a_rule_on_vectors_are_found() {
    check_faults("steps.c", IN_STEPS, "elf", "");
}

#[test]
fn faults_of_a_rule_on_single_synapses_are_found() {
    check_faults("gated.c", IN_GATED, "elf", "");
}

#[test]
fn faults_that_the_binary_hides_are_found_from_source() {
    check_faults("gated.c", IN_GATED_SOURCE, "c", "");
}

#[test]
fn faults_of_a_rule_with_rewards_are_found() {
    check_faults("rewarded.c", IN_REWARDED, "elf", REWARDS);
}

#[test]
fn a_rule_with_two_states_and_random_rows_is_clean_until_its_marks_come_late() {
    let late = fault(
        "wrong-reset",
        "EPP_SYNRST(EPP_TOP, 0) = 0xff;\n    epp_run(EPP_LIST(EPP_WRITE, EPP_RESET), address);",
        "epp_run(EPP_LIST(EPP_WRITE, EPP_RESET), address); if (epp_set_of(address)) EPP_SYNRST(EPP_TOP, 0) = 15;",
        "EPP_SYNRST",
    );
    check_faults("binary.c", &[late], "elf", "");
}

#[test]
fn faults_of_a_handler_are_found() {
    check_faults("ticking.c", IN_TICKING, "elf", "");
}

#[test]
fn a_waiver_takes_out_its_finding_and_is_listed() {
    if lacks(GCC) {
        return;
    }
    let desk = desk_with("steps.c");
    spoil(&desk, "EPP_WRITE, EPP_RESET", "EPP_WRITE");
    desk.succeed("epp build faulty.c");
    let check = "check faulty.elf --experiment learning.ron";
    let found = desk.json(check);
    assert_eq!(
        (&found["passed"], &found["findings"][0]["rule"]),
        (&true.into(), &"missing-reset".into())
    );

    let waive = |fields: &str| format!("{check} --deny warnings --set check.waive=[({fields})]");
    let line = found["findings"][0]["line"].as_u64().unwrap();
    let at = |line| {
        waive(&format!(r#"rule:"missing-reset",reason:"meant",file:"faulty.c",line:{line}"#))
    };
    assert_eq!(desk.json(&at(line))["waivers"][0]["findings"], found["findings"]);
    assert_eq!(desk.json_with_status(&at(line + 1), 1)["findings"][1]["rule"], "unused-waiver");
    desk.refuse(&waive(r#"rule:"missing-rest",reason:"meant""#), "missing-reset");
    desk.refuse(&waive(r#"rule:"missing-reset",reason:"""#), "needs a reason");
    desk.refuse(&waive(r#"rule:"wild-jump",reason:"meant""#), "cannot be waived");

    let waived = "EPP_WAIVE(\"missing-reset\", \"the charge is a memory\");\n    epp_run(";
    desk.write("faulty.c", desk.read("faulty.c").replace("epp_run(", waived));
    desk.succeed("epp build faulty.c");
    let verdict = desk.json(&format!("{check} --deny warnings"));
    assert_eq!(verdict["waivers"][0]["reason"], "the charge is a memory");
    assert_eq!(verdict["image_bytes"], found["image_bytes"]);
}

#[test]
fn a_reference_shows_where_the_weights_part() {
    if lacks(GCC) {
        return;
    }
    let desk = desk_with("gated.c");
    desk.succeed("epp build rule.c -o reference.elf");
    let against = "--experiment learning.ron --against reference.elf";
    for level in ["0", "s"] {
        desk.succeed(&format!("epp build rule.c -O{level}"));
        assert_eq!(
            desk.json(&format!("check rule.elf {against}"))["findings"],
            Value::Array(vec![])
        );
    }
    spoil(&desk, "gains[neuron] : -1", "gains[neuron] : -2");
    desk.succeed("epp build faulty.c");
    let finding = &desk.json_with_status(&format!("check faulty.elf {against}"), 1)["findings"][0];
    assert_eq!((&finding["rule"], &finding["line"]), (&"divergence".into(), &34.into()));
    assert_says(
        finding["message"].as_str().unwrap(),
        &["after sweep 1, the weight of row 4, column 0 is"],
    );
    desk.json_with_status(&format!("check faulty.elf {against} --tolerance 2"), 1);
    desk.json(&format!("check faulty.elf {against} --tolerance 8"));
    desk.refuse(&format!("check faulty.elf {against} --tolerance=-1"), "from 0 up");
}

#[test]
fn the_controller_is_a_reference_too() {
    if lacks(GCC) {
        return;
    }
    let desk = desk_with("steps.c");
    let against =
        "--experiment learning.ron --against controller --set hardware.controller_rate=Hz(1)";
    assert_eq!(desk.json(&format!("check {against}"))["findings"], Value::Array(vec![]));
    spoil(&desk, "epp_step_table(-1)", "epp_step_table(1)");
    let verdict = desk.json_with_status(&format!("check faulty.c {against}"), 1);
    assert_eq!(verdict["findings"][0]["rule"], "divergence");
}

#[test]
fn what_compilers_make_of_correct_c_is_no_false_alarm() {
    if lacks(GCC) {
        return;
    }
    let desk = desk_with("idioms.c");
    for level in ["s", "2"] {
        let verdict = desk.json(&format!("check rule.c -O{level}"));
        assert_eq!(
            (&verdict["findings"], &verdict["ending"]),
            (&Value::Array(vec![]), &"halted".into())
        );
        assert_says(
            verdict["notes"][0]["text"].as_str().unwrap(),
            &["floating point is done in software"],
        );
    }
}

#[test]
fn cpp_is_built_together_with_c() {
    if lacks(CPP) {
        return;
    }
    let desk = Desk::new();
    desk.fetch("tests/programs/correct/objects.cpp", "objects.cpp");
    desk.write("twice.c", "int twice(int x) { return 2 * x; }");
    let verdict = desk.json("check objects.cpp twice.c");
    assert_eq!(
        (&verdict["findings"], &verdict["notes"]),
        (&Value::Array(vec![]), &Value::Array(vec![]))
    );
    assert_eq!(desk.json("epp build objects.cpp twice.c")["warnings"], "");
    assert_eq!(desk.json("epp run objects.elf")["gpr"][3], "0000002a");
    assert_eq!(desk.json("check objects.elf")["hashes"], verdict["hashes"]);
    desk.refuse("check objects.elf twice.c", "no source file");
}

#[test]
fn a_stack_that_grows_into_the_heap_overflows() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    desk.build(
        "heap",
        "#include <epp_heap.h>
        __attribute__((noipa)) int deep(int at) { volatile char local[4000]; return local[at] = 1; }
        int main(void) { return deep(*(char *)calloc(9000, 1)); }",
    );
    let finding = &desk.json_with_status("check heap.elf", 1)["findings"][0];
    assert_eq!(finding["rule"], "stack-overflow");
    assert_says(finding["message"].as_str().unwrap(), &["of heap"]);
}
