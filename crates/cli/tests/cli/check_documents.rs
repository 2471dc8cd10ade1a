//! The verdict as a page, as JUnit XML and as LCOV.

use crate::browser::{AS_TEXT, BROWSER, MARKUP, document};
use crate::check_rules::{desk_with, spoil};
use crate::tools::{GCC, lacks};
use crate::*;

#[test]
fn the_page_has_the_whole_verdict_and_source_text_stays_text() {
    if lacks(GCC) {
        return;
    }
    let desk = desk_with("steps.c");
    let waiver = format!("EPP_WRITE), address); // {MARKUP}\nEPP_WAIVE(\"trap\", \"{MARKUP}\");");
    spoil(&desk, "EPP_WRITE, EPP_RESET), address);", &waiver);
    let check = "check faulty.c --experiment learning.ron --deny warnings --out review";
    let verdict = desk.json_with_status(check, 1);
    assert_eq!(desk.list("review"), ["check.html", "coverage.info", "junit.xml", "verdict.json"]);
    assert_eq!(serde_json::from_str::<Value>(&desk.read("review/verdict.json")).unwrap(), verdict);
    desk.refuse(check, "already has files");
    desk.refuse("check faulty.c --junit faulty.c", "overwrite an input");

    let junit = desk.read("review/junit.xml");
    let junit = roxmltree::Document::parse(&junit).unwrap();
    let failures = junit.descendants().filter(|node| node.has_tag_name("failure"));
    let kinds: Vec<_> = failures.map(|failure| failure.attribute("type")).collect();
    assert_eq!(kinds, [None, Some("missing-reset"), Some("unused-waiver")]);

    // 15 ticks fall into the run, and each sweep visits two column sets of four rows.
    let first_plastic = &verdict["footprint"][4];
    assert_eq!((&first_plastic["row"], &first_plastic["writes"]), (&2.into(), &15.into()));
    assert_eq!(
        (verdict["sweep_cycles"].as_array().unwrap().len(), &verdict["deadline_cycles"]),
        (15, &37500.into())
    );
    assert_says(
        &desk.read("review/coverage.info"),
        &["SF:faulty.c\n", "FNDA:120,update\n", "DA:11,120\n"],
    );
    if lacks(BROWSER) {
        return;
    }
    let page = document(&desk, "review/check.html");
    let hash = verdict["hashes"]["program"].as_str().unwrap();
    assert_says(
        &page,
        &[
            AS_TEXT,
            "Failed",
            "warning[missing-reset]",
            "row 2, set 0: 8 synapses",
            "deadline of 37500",
            hash,
        ],
    );
    assert!(!page.contains("<img") && !page.contains("<script") && !page.contains("http:"));
}

#[test]
fn coverage_counts_lines_and_both_ways_of_a_branch() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    let source = "volatile int x;\nint main(void) {\n  for (int i = 0; i < 3; i++)\n    if (x)\n      x = 2;\n  return 0;\n}\n";
    desk.write("a.c", source);
    let verdict = desk.json("check a.c -O0 --lcov a.info");
    assert_says(
        &desk.read("a.info"),
        &["BRDA:4,0,0,3\nBRDA:4,0,1,0\nDA:4,3\nDA:5,0\n", "BRF:4\nBRH:3\nLF:6\nLH:5\n"],
    );
    assert_eq!(verdict["coverage"]["functions"][0]["lines_run"], 5);
}
