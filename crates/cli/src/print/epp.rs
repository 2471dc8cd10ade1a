//! What the processor did, and the verdict on its program.

use super::{counted, line};
use std::time::Duration;
use vwafer::ProcessorSummary;
use vwafer::epp::{Ending, Finding, FunctionProfile, Outcome, Severity, Verdict};

const MOST_VARIABLES: usize = 12;
const MOST_WORDS: usize = 8;

fn percent(part: u64, whole: u64) -> String {
    format!("{:.0} %", 100.0 * part as f64 / whole.max(1) as f64)
}

pub fn findings(findings: &[Finding]) -> String {
    findings.iter().map(|finding| format!("{finding}\n\n")).collect()
}

pub fn processor(processor: &ProcessorSummary) -> String {
    let ProcessorSummary { program, image_bytes, clock_mhz, .. } = processor;
    line("processor", format!("{program}: {image_bytes} bytes, at {clock_mhz} MHz"))
}

pub fn processor_work(processor: &ProcessorSummary) -> String {
    let awake = percent(processor.awake_cycles, processor.cycles);
    let mut text = line(
        "program",
        format!("{} instructions, awake {awake} of the time", processor.instructions),
    );
    if processor.sweeps > 0 {
        let ProcessorSummary { sweeps, longest_sweep_ms, synapses_per_s, .. } = processor;
        text += &line(
            "sweeps",
            format!(
                "{sweeps} of up to {longest_sweep_ms:.1} ms, {synapses_per_s:.0} synapses per second"
            ),
        );
    }
    // The last trial's reward often comes too late to be read.
    if processor.mail_waiting > 1 || processor.mail_dropped > 0 {
        text += &line(
            "mailbox",
            format!("{} words unread, {} dropped", processor.mail_waiting, processor.mail_dropped),
        );
    }
    text
}

pub fn profile(functions: &[FunctionProfile]) -> String {
    let all: u64 = functions.iter().map(|function| function.cycles).sum();
    let width = functions.iter().map(|function| function.function.len()).fold(8, usize::max);
    let row = |FunctionProfile { function, cycles, causes, .. }: &FunctionProfile| {
        let mut causes: Vec<_> = causes.iter().filter(|(cause, _)| **cause != "sleep").collect();
        causes.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
        let causes: Vec<_> =
            causes.iter().map(|(cause, count)| format!("{cause} {count}")).collect();
        format!(
            "  {function:width$} {cycles:>12} {:>6}  {}\n",
            percent(*cycles, all),
            causes.join(", ")
        )
    };
    let rows: String = functions.iter().map(row).collect();
    if rows.is_empty() {
        rows
    } else {
        format!("\n  {:width$} {:>12} {:>6}  by cause\n{rows}", "function", "cycles awake", "share")
    }
}

pub fn outcome(outcome: &Outcome, wall: Duration) -> String {
    let Outcome { cycles, awake_cycles, instructions, branches, redirects, .. } = outcome;
    let mut text = findings(&outcome.faults);
    let ending = if outcome.ending == Ending::Halted { "ended" } else { "was stopped" };
    text +=
        &line("program", format!("{ending} in cycle {cycles}, after {:.3} s", wall.as_secs_f64()));
    text += &line("work", format!("{instructions} instructions in {awake_cycles} cycles awake"));
    text += &line("branches", format!("{branches}, of which {redirects} were mispredicted"));
    let Outcome { line_fills, interrupts, array_ops, .. } = outcome;
    text += &line(
        "other",
        format!("{line_fills} line fills, {interrupts} interrupts, {array_ops} array operations"),
    );
    if outcome.ending == Ending::Halted {
        text +=
            &line("result", format!("r3 = {} ({:#010x})", outcome.gpr[3] as i32, outcome.gpr[3]));
    }
    let short = outcome.variables.iter().filter(|(_, words)| words.len() <= MOST_WORDS);
    for (name, words) in short.take(MOST_VARIABLES) {
        let words: Vec<String> = words.iter().map(i32::to_string).collect();
        text += &line("variable", format!("{name} = {}", words.join(", ")));
    }
    text + &profile(&outcome.profile)
}

pub fn verdict(verdict: &Verdict) -> String {
    let Verdict {
        image_bytes,
        stack_bytes,
        memory_bytes,
        instructions,
        instructions_run,
        cycles,
        ..
    } = verdict;
    let errors =
        verdict.findings.iter().filter(|finding| finding.severity == Severity::Error).count();
    let mut text = findings(&verdict.findings);
    let (word, warnings) =
        (if verdict.passed { "passed" } else { "FAILED" }, verdict.findings.len() - errors);
    let denied =
        if verdict.denies_warnings && warnings > 0 { ", which --deny forbids" } else { "" };
    text += &format!(
        "{} {word}: {}, {}{denied}\n",
        verdict.program,
        counted(errors, "error"),
        counted(warnings, "warning")
    );
    text += &line(
        "memory",
        format!("{image_bytes} bytes of image and {stack_bytes} of stack, in {memory_bytes}"),
    );
    if *cycles > 0 {
        let why = if verdict.ending == Some(Ending::Limit) { ", up to the limit" } else { "" };
        let rest = if instructions_run < instructions { "; the others were only read" } else { "" };
        text += &line(
            "run",
            format!(
                "{cycles} cycles{why}; {instructions_run} of {instructions} instructions ran{rest}"
            ),
        );
    }
    if let (lines_run, lines @ 1..) = verdict.coverage.line_counts() {
        let (taken, branches) = verdict.coverage.branch_counts();
        text += &line(
            "coverage",
            format!("{lines_run} of {lines} lines, {taken} of {branches} branches"),
        );
    }
    for waiver in &verdict.waivers {
        let covered = counted(waiver.findings.len(), "finding");
        let text_of_waiver =
            format!("{} at {}, for {covered}: {}", waiver.rule, waiver.origin, waiver.reason);
        text += &line("waiver", super::plain(&text_of_waiver));
    }
    if verdict.longest_sweep_cycles > 0 {
        text += &line("sweep", format!("up to {} cycles", verdict.longest_sweep_cycles));
    }
    let chips = verdict.chips.len();
    for expected in &verdict.expectations {
        let found = match expected.found {
            Some((low, high)) if low == high => format!("{low:.3}"),
            Some((low, high)) => format!("{low:.3} to {high:.3}"),
            None => "not measured".to_owned(),
        };
        let (figure, wanted, passed) = (&expected.figure, &expected.wanted, expected.chips_passed);
        text += &line(
            "expected",
            format!("{figure}: {wanted}; found {found}; met on {passed} of {chips}"),
        );
    }
    if verdict.chip_yield.is_some() {
        let passed = verdict.chips.iter().filter(|chip| chip.passed).count();
        text += &line(
            "yield",
            format!(
                "{passed} of {}, {}",
                counted(chips, "chip"),
                percent(passed as u64, chips as u64)
            ),
        );
    }
    text
}
