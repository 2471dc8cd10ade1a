//! The verdict on a program, as a page for a design review.

mod array_map;
mod sources;

use crate::html::{self, escape, table};
use crate::number;
use sources::Sources;
use vwafer::epp::{Severity, Verdict};

const BAR_HEIGHT: f64 = 140.0;
const WIDTH: f64 = 960.0;

fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", escape(text))
}

fn share(part: usize, whole: usize) -> String {
    match whole {
        0 => "none".to_owned(),
        _ => format!("{part} of {whole}, {:.0} %", 100.0 * part as f64 / whole as f64),
    }
}

fn pairs<const N: usize>(rows: [(&str, String); N]) -> String {
    let filled = rows.into_iter().filter(|(_, value)| !value.is_empty());
    table(None, filled.map(|(name, value)| [name.to_owned(), value]))
}

/// It shows the source files that the program's debug information names, as far as they can be
/// read from the current folder.
pub fn render_verdict(verdict: &Verdict) -> String {
    let sources = Sources::read(verdict);
    let notes = verdict.notes.iter().map(|note| [note.field.clone(), note.text.clone()]);
    let sections = [
        ("Verdict", overview(verdict)),
        ("Findings", verdict.findings.iter().map(|finding| sources.finding(finding)).collect()),
        ("Waivers", waivers(verdict)),
        ("Notes", table(None, notes)),
        ("Coverage", coverage(verdict)),
        ("Synapse arrays", array_map::render(&verdict.footprint)),
        ("Sweep times", sweeps(verdict)),
        ("Memory", memory(verdict)),
        ("Yield", chips(verdict)),
        ("What was checked", identity(verdict)),
        ("Source", sources.listings(verdict)),
    ];
    html::page(&format!("Check of {}", verdict.program), &sections)
}

fn overview(verdict: &Verdict) -> String {
    let errors =
        verdict.findings.iter().filter(|finding| finding.severity == Severity::Error).count();
    let denied = if verdict.denies_warnings { "; any fails the check" } else { "" };
    let waived: usize = verdict.waivers.iter().map(|waiver| waiver.findings.len()).sum();
    let (class, word) = if verdict.passed { ("passed", "Passed") } else { ("error", "Failed") };
    let place = if verdict.hashes.experiment.is_some() {
        "in an experiment"
    } else {
        "on the processor alone, without a chip"
    };
    format!("<p class=\"verdict {class}\">{word}</p>\n")
        + &pairs([
            ("Errors", errors.to_string()),
            ("Warnings", format!("{}{denied}", verdict.findings.len() - errors)),
            ("Waived findings", waived.to_string()),
            ("Run", format!("{} processor cycles {place}", verdict.cycles)),
        ])
}

fn waivers(verdict: &Verdict) -> String {
    let rows = verdict.waivers.iter().map(|waiver| {
        let covered: Vec<&str> = waiver.findings.iter().map(|finding| &*finding.message).collect();
        let covered = if covered.is_empty() { "unused".to_owned() } else { covered.join("; ") };
        [
            waiver.rule.clone(),
            waiver.origin.clone(),
            waiver.place.clone(),
            waiver.reason.clone(),
            covered,
        ]
    });
    table(Some(["Rule", "Written at", "Covers", "Reason", "Findings"]), rows)
}

fn coverage(verdict: &Verdict) -> String {
    let coverage = &verdict.coverage;
    let ((lines_run, lines), (taken, branches)) =
        (coverage.line_counts(), coverage.branch_counts());
    let rows = coverage.functions.iter().map(|own| {
        let place = format!("{}:{}", own.file, own.line);
        [
            own.function.clone(),
            place,
            share(own.lines_run, own.lines),
            share(own.branches_taken, own.branches),
        ]
    });
    pairs([
        ("Instructions", share(verdict.instructions_run, verdict.instructions)),
        ("Lines", share(lines_run, lines)),
        ("Branches", share(taken, branches)),
    ]) + &table(Some(["Function", "Place", "Lines that ran", "Branches taken"]), rows)
}

fn sweeps(verdict: &Verdict) -> String {
    let (lengths, longest) = (&verdict.sweep_cycles, verdict.longest_sweep_cycles);
    if longest == 0 {
        return String::new();
    }
    let top = 1.05 * longest.max(verdict.deadline_cycles.unwrap_or(0)) as f64;
    let height = |cycles: u64| BAR_HEIGHT * cycles as f64 / top;
    let step = (WIDTH / lengths.len().max(1) as f64).min(24.0);
    let mut shapes = String::new();
    for (index, &cycles) in lengths.iter().enumerate() {
        let is_late = verdict.deadline_cycles.is_some_and(|deadline| cycles > deadline);
        shapes += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" fill=\"{}\"><title>sweep {}: {cycles} cycles</title></rect>",
            step * index as f64,
            BAR_HEIGHT - height(cycles),
            0.8 * step,
            height(cycles),
            if is_late { "#c0392b" } else { "#2a6fb0" },
            index + 1
        );
    }
    let limit = match verdict.deadline_cycles {
        Some(deadline) => {
            let y = BAR_HEIGHT - height(deadline);
            shapes += &format!(
                "<path d=\"M0 {y:.1}H{WIDTH}\" stroke=\"#c0392b\" stroke-dasharray=\"6 4\"/>"
            );
            format!("The dashed line is the deadline of {deadline} cycles.")
        }
        None => "There is no deadline.".to_owned(),
    };
    paragraph(&format!("The longest sweep on any chip took {longest} processor cycles. {limit}"))
        + &format!(
            "<figure class=\"wide\"><figcaption>The first {} sweeps of the first chip</figcaption>\
             <svg viewBox=\"0 0 {WIDTH} {BAR_HEIGHT}\" role=\"img\">{shapes}</svg></figure>\n",
            lengths.len()
        )
}

fn memory(verdict: &Verdict) -> String {
    let used = verdict.image_bytes + u64::from(verdict.stack_bytes);
    pairs([
        ("Code and data", format!("{} bytes", verdict.image_bytes)),
        ("Stack", format!("{} bytes", verdict.stack_bytes)),
        ("Both", share(used as usize, verdict.memory_bytes as usize)),
    ])
}

fn chips(verdict: &Verdict) -> String {
    if verdict.chips.is_empty() {
        return String::new();
    }
    let failed = verdict.chips.iter().filter(|chip| !chip.passed);
    let failed: Vec<String> = failed.map(|chip| chip.chip_seed.to_string()).collect();
    let all = verdict.chips.len();
    let rows = verdict.expectations.iter().map(|expected| {
        let found = match expected.found {
            Some((low, high)) => format!("{} to {}", number(low, 4), number(high, 4)),
            None => "not measured".to_owned(),
        };
        [expected.figure.clone(), expected.wanted.clone(), found, share(expected.chips_passed, all)]
    });
    pairs([
        ("Chips that pass", share(all - failed.len(), all)),
        ("Seeds of the others", failed.join(", ")),
    ]) + &table(Some(["Figure", "Wanted", "Found", "Met on"]), rows)
}

fn identity(verdict: &Verdict) -> String {
    let hashes = &verdict.hashes;
    pairs([
        ("Program, SHA-256", hashes.program.clone()),
        ("Experiment, SHA-256", hashes.experiment.clone().unwrap_or_default()),
        ("Processor spec, SHA-256", hashes.spec.clone()),
        ("Release", format!("vwafer {}", hashes.release)),
    ])
}
