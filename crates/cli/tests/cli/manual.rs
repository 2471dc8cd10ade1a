//! The commands in the README, the manual and `--help`. The tutorial has a test of its own.
#![cfg(unix)]

use crate::tools::{GCC, lacks};
use crate::*;

/// What is added to a command that starts so, to make it short.
const SHORTENED: [(&str, &str); 7] = [
    ("vwafer explain", "--set duration_s=0.2"),
    ("vwafer sweep", "--set duration_s=0.2"),
    ("vwafer run configs/", "--set duration_s=3"),
    ("vwafer run brunel", "--set duration_s=0.05"),
    ("vwafer check rule.elf --experiment", "--chips 1"),
    ("vwafer replay", "--chips 1"),
    ("vwafer study schemmel2006", "--quick"),
];

/// These wait for gdb or a cluster, or take minutes and are run by `just studies`.
fn is_only_read(line: &str) -> bool {
    line.contains("--gdb")
        || line.contains("--scheduler")
        || (line.starts_with("vwafer study") && !line.contains("schemmel2006"))
}

fn is_synopsis(line: &str) -> bool {
    line.contains(" [-")
}

fn commands(text: &str) -> Vec<String> {
    let text = text.replace("\\\n", "").replace("cargo run --release --", "vwafer");
    let indented = text.lines().filter(|line| line.starts_with("  ")).map(str::trim);
    indented.filter(|line| line.starts_with("vwafer ")).map(str::to_owned).collect()
}

fn help(desk: &Desk, line: &str) -> String {
    let words = line.split(' ').skip(1).take(if line.starts_with("vwafer epp") { 2 } else { 1 });
    desk.succeed(&format!("{} --help", words.collect::<Vec<_>>().join(" ")))
}

fn assert_options_exist(desk: &Desk, line: &str) {
    let (help, words) = (help(desk, line), line.split([' ', '[', ']']));
    let study = line.strip_prefix("vwafer study ").filter(|_| !is_synopsis(line));
    let named = words
        .filter(|word| word.starts_with('-'))
        .chain(study.and_then(|rest| rest.split(' ').next()));
    assert_says(&help, &named.collect::<Vec<_>>());
}

#[test]
fn each_page_runs_from_top_to_bottom() {
    if lacks(GCC) {
        return;
    }
    let pages = repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut run = 0;
    for page in pages.filter(|path| path.is_file()).chain([repository("README.md")]) {
        let desk = Desk(tempfile::tempdir().unwrap());
        std::os::unix::fs::symlink(repository("configs"), desk.0.path().join("configs")).unwrap();
        for line in commands(&std::fs::read_to_string(&page).unwrap()) {
            if is_synopsis(&line) || is_only_read(&line) {
                assert_options_exist(&desk, &line);
                continue;
            }
            let short = SHORTENED
                .iter()
                .find(|(start, _)| line.starts_with(start))
                .map_or("", |entry| entry.1);
            let outcome = desk.shell(&format!("{line} {short}"));
            // One chip need not lie within a recording's tolerance.
            let is_done = outcome.status == Some(0)
                || (outcome.status == Some(1) && line.starts_with("vwafer replay"));
            assert!(is_done, "{}: {line}: {}{}", page.display(), outcome.out, outcome.errors);
            run += 1;
        }
    }
    assert!(run >= 20, "{run}");
}

#[test]
fn every_command_has_examples_with_options_that_exist() {
    let desk = Desk::new();
    let overview = desk.succeed("--help");
    let listed = overview
        .split_once("Commands:\n")
        .unwrap()
        .1
        .lines()
        .map_while(|line| line.split_whitespace().next());
    for name in
        listed.filter(|name| !["epp", "help"].contains(name)).chain(["epp build", "epp run"])
    {
        let examples = commands(&help(&desk, &format!("vwafer {name}")));
        assert!(!examples.is_empty(), "{name}");
        examples.iter().for_each(|line| assert_options_exist(&desk, line));
    }
    commands(&overview).iter().for_each(|line| assert_options_exist(&desk, line));
}
