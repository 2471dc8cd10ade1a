//! `vwafer check`: every rule trips, and correct programs trip none.

use crate::tools::{GCC, lacks};
use crate::*;
use std::collections::BTreeSet;
use vwafer_program::Rule;

fn errors(verdict: &Value) -> Vec<&Value> {
    verdict["findings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|finding| finding["severity"] == "error")
        .collect()
}

/// A line that ends in `/* error: RULE */` or `/* warning: RULE */` must get that finding. A line
/// `/* check: OPTIONS */` gives the options.
fn check_faulty_program(desk: &Desk, name: &str) -> Vec<String> {
    desk.fetch(&format!("tests/programs/faulty/{name}"), name);
    let source = desk.read(name);
    let marked = |mark: &str| -> Vec<(usize, &str)> {
        let text =
            |line| str::strip_suffix(str::split_once(line, &format!("/* {mark}: "))?.1, " */");
        (1..).zip(source.lines()).filter_map(|(number, line)| Some((number, text(line)?))).collect()
    };
    desk.succeed(&format!("epp build {name} -o faulty.elf"));
    let options: String =
        marked("check").iter().map(|(_, options)| format!(" {options}")).collect();
    let verdict = desk.json_with_status(
        &format!("check faulty.elf{options}"),
        i32::from(!marked("error").is_empty()),
    );
    let mut tripped = Vec::new();
    for severity in ["error", "warning"] {
        for (line, rule) in marked(severity) {
            let mut findings = verdict["findings"].as_array().unwrap().iter();
            let is_placed = |finding: &Value| match rule {
                "image-overflow" | "lost-mail" | "expectation" => true,
                _ => {
                    finding["file"] == name
                        && finding["line"] == line
                        && finding["function"].is_string()
                        && finding["address"].is_u64()
                }
            };
            let is_it = |finding: &Value| {
                finding["rule"] == rule && finding["severity"] == severity && is_placed(finding)
            };
            assert!(findings.any(is_it), "{name}:{line}: no {severity} {rule} in {verdict:#}");
            tripped.push(rule.to_owned());
        }
    }
    assert!(!tripped.is_empty(), "{name} expects nothing");
    let unexpected = errors(&verdict)
        .into_iter()
        .find(|error| !tripped.iter().any(|rule| error["rule"] == **rule));
    assert_eq!(unexpected, None, "{name}");
    tripped
}

#[test]
fn each_rule_has_a_program_that_trips_it() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    desk.fetch("tests/programs/experiment.ron", "experiment.ron");
    let programs = repository("tests/programs/faulty").read_dir().unwrap();
    let tripped: BTreeSet<String> = programs
        .flat_map(|file| check_faulty_program(&desk, file.unwrap().file_name().to_str().unwrap()))
        .chain(check_rules::rules())
        .collect();
    assert_eq!(tripped, Rule::ALL.iter().map(|rule| rule.name().to_owned()).collect());
}

#[test]
fn the_manual_lists_every_rule() {
    let page = std::fs::read_to_string(repository("docs/check.md")).unwrap();
    Rule::ALL.iter().for_each(|rule| assert_says(&page, &[&format!("| `{}` |", rule.name())]));
}

#[test]
fn the_compiled_reference_cases_get_no_error() {
    let desk = Desk::new();
    let compiled: Vec<_> =
        epp_reference::cases().into_iter().filter(|(case, _)| case["group"] == "c").collect();
    assert!(!compiled.is_empty());
    for (_, elf) in compiled {
        let outcome = desk.call(["check", &elf]);
        assert_eq!(outcome.status, Some(0), "{}", outcome.out);
    }
}

#[test]
fn the_shipped_programs_get_no_finding_alone_or_in_their_experiments() {
    let desk = Desk::new();
    let mut lines = Vec::new();
    for example in ["table-stdp", "reward", "homeostasis"] {
        desk.succeed(&format!("new {example} --from {example}"));
        lines.push(format!("check --experiment {example}.ron --chips 2"));
    }
    let brief = "--experiment reward.ron --chips 1 --set duration_s=60 --set check=()";
    let eight_bits = "--set chip.synapses.chain.combine=EightBit --set chip.synapses.chain.rows=0..40 --set chip.plasticity.rows=0..40";
    lines.extend([
        format!("check rstdp-4bit.elf {brief}"),
        format!("check rstdp-8bit.elf {brief} {eight_bits} --set environment.pause_ms=2000"),
    ]);
    for program in
        ["table-stdp", "rstdp-4bit", "rstdp-4bit-probabilistic", "rstdp-8bit", "homeostasis"]
    {
        desk.fetch(&format!("configs/programs/{program}.elf"), &format!("{program}.elf"));
        // Alone no reward comes, so a rule that waits for one hardly runs.
        let verdict = desk.json(&format!("check {program}.elf --max-cycles 1000000"));
        let rules: Vec<_> =
            verdict["findings"].as_array().unwrap().iter().map(|found| &found["rule"]).collect();
        assert_eq!(
            rules,
            if program.starts_with("rstdp") { vec!["low-coverage"] } else { vec![] },
            "{program}"
        );
    }
    for line in lines {
        assert_eq!(desk.json(&line)["findings"], Value::Array(vec![]), "{line}");
    }
}

#[test]
fn data_among_code_padding_and_bit_fields_are_no_false_alarm() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    desk.fetch("tests/programs/harmless.c", "harmless.c");
    for flags in ["-O0", "-Os", "-O2", "-O2 -- -s"] {
        desk.succeed(&format!("epp build harmless.c {flags}"));
        assert_eq!(desk.json("check harmless.elf")["ending"], "halted");
    }
}

#[test]
fn yield_counts_the_chips_that_meet_every_expectation() {
    let desk = Desk::new();
    desk.succeed("new h --from homeostasis");
    let short = "--set duration_s=20 --set chip.processor.parameters.share_percent=0";
    let rates: Vec<f64> = (1..=5)
        .map(|seed| {
            desk.json(&format!("run h.ron {short} --set hardware.chip_seed={seed}"))["mean_rate_hz"]
                .as_f64()
                .unwrap()
        })
        .collect();
    let mut sorted = rates.clone();
    sorted.sort_by(f64::total_cmp);
    let bound = (sorted[1] + sorted[2]) / 2.0;
    let check = format!(
        r#"check --experiment h.ron --chips 5 {short} --set check.expect=[Rate(of:"cells",least_hz:{bound})]"#
    );
    let verdict = desk.json_with_status(&check, 1);
    assert_eq!(
        (&verdict["yield"], &errors(&verdict)[0]["rule"]),
        (&0.6.into(), &"expectation".into())
    );
    for (chip, rate) in verdict["chips"].as_array().unwrap().iter().zip(rates) {
        assert!((chip["found"][0][0].as_f64().unwrap() - rate).abs() < 1e-9);
        assert_eq!(chip["passed"], rate > bound);
    }
    assert_eq!(desk.json_with_status(&format!("{check} --threads 1"), 1), verdict);
    assert_eq!(
        desk.json(&format!("{check} --set check.least_yield=0.6"))["findings"][0]["severity"],
        "warning"
    );
}

#[test]
fn a_file_of_the_wrong_kind_is_told_its_option() {
    let desk = Desk::new();
    desk.refuse("check first.ron", "goes after `--experiment`");
    desk.write("lab.dat", "1 2.5\n");
    desk.refuse("replay lab.dat", "goes after `--spikes`");
}

/// Its C and RON blocks are the files that their first lines name, and a diff changes the latest.
#[test]
fn the_tutorial_does_what_it_says() {
    if lacks(GCC) {
        return;
    }
    let (desk, page) =
        (Desk::new(), std::fs::read_to_string(repository("docs/tutorial.md")).unwrap());
    let (mut commands, mut file) = (0, "");
    for block in page.split("```").skip(1).step_by(2) {
        let (kind, body) = block.split_once('\n').unwrap();
        if kind == "diff" {
            let (old, new) = body[1..].split_once("\n+").unwrap();
            desk.write(file, desk.read(file).replace(old, new.trim_end()));
        } else if kind != "console" {
            file = body.lines().next().unwrap().trim_start_matches("// ");
            desk.write(file, body);
        }
        for call in body.split("$ vwafer ").skip(1) {
            let (line, shown) = call.split_once('\n').unwrap();
            let outcome = desk.call(line.split(' '));
            assert_eq!(
                outcome.status,
                Some(i32::from(shown.contains("FAILED"))),
                "{line}: {}",
                outcome.errors
            );
            // Addresses and counts follow the compiler's version.
            let words =
                |text: &str| text.replace(|c: char| c.is_ascii_hexdigit() || c.is_whitespace(), "");
            for part in shown.split("...") {
                assert!(
                    words(&outcome.out).contains(&words(part)),
                    "{line} gives:\n{}",
                    outcome.out
                );
            }
            commands += 1;
        }
    }
    assert!(commands >= 5);
}
