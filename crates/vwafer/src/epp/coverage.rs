//! How much of a program's source has run.

use super::{Finding, LineCoverage};
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt::Write;
use vwafer_program::Rule;

/// A check that has run less of the program than this says little.
const LEAST_SHARE: f64 = 0.6;
const MOST_NAMED: usize = 5;

type Count = fn(&FunctionCoverage) -> usize;

/// The lines and branches of the program's own source that ran, summed over all chips. It is empty
/// for a file without debug information.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    /// The coverage of each function, sorted by file and first line.
    pub functions: Vec<FunctionCoverage>,
    /// The coverage of each source line that has code, sorted by file and line.
    pub lines: Vec<LineCoverage>,
}

/// How much of one function has run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct FunctionCoverage {
    /// The function's name in the source, even if the compiler inlined it.
    pub function: String,
    /// The source file that holds the function.
    pub file: String,
    /// The number of the function's first line that has code.
    pub line: u32,
    /// How many of the function's lines have code.
    pub lines: usize,
    /// How many of the function's lines ran.
    pub lines_run: usize,
    /// How many branches the function has, counting two for each conditional branch instruction.
    pub branches: usize,
    /// How many of the function's branches were taken.
    pub branches_taken: usize,
}

impl Coverage {
    pub(super) fn add(&mut self, lines: Vec<LineCoverage>) {
        let mut all: BTreeMap<(String, u32), LineCoverage> = BTreeMap::new();
        for line in std::mem::take(&mut self.lines).into_iter().chain(lines) {
            let Some(known) = all.get_mut(&(line.file.clone(), line.line)) else {
                all.insert((line.file.clone(), line.line), line);
                continue;
            };
            known.runs += line.runs;
            let counts = known.branches.as_flattened_mut().iter_mut();
            for (count, more) in counts.zip(line.branches.as_flattened()) {
                *count += more;
            }
        }
        self.lines = all.into_values().collect();
        self.functions.clear();
        for LineCoverage { file, line, function, runs, branches, .. } in &self.lines {
            let is_it =
                |known: &FunctionCoverage| known.function == *function && known.file == *file;
            let index = self.functions.iter().rposition(is_it).unwrap_or_else(|| {
                let (function, file) = (function.clone(), file.clone());
                self.functions.push(FunctionCoverage {
                    function,
                    file,
                    line: *line,
                    ..Default::default()
                });
                self.functions.len() - 1
            });
            let (total, ways) = (&mut self.functions[index], branches.as_flattened());
            total.lines += 1;
            total.lines_run += usize::from(*runs > 0);
            total.branches += ways.len();
            total.branches_taken += ways.iter().filter(|&&count| count > 0).count();
        }
    }

    /// Returns the number of lines that ran, and the number of lines that have code.
    pub fn line_counts(&self) -> (usize, usize) {
        (self.lines.iter().filter(|line| line.runs > 0).count(), self.lines.len())
    }

    /// Returns the number of branches that were taken, and the number of all branches.
    pub fn branch_counts(&self) -> (usize, usize) {
        let sum = |count: Count| self.functions.iter().map(count).sum();
        (sum(|function| function.branches_taken), sum(|function| function.branches))
    }

    /// The warning for a run that has missed much. Without lines it goes by the instructions that
    /// ran and that there are.
    pub(super) fn shortfall(&self, instructions: (usize, usize)) -> Option<Finding> {
        let ((run, all), unit) = match self.line_counts() {
            (_, 0) => (instructions, "instructions"),
            lines => (lines, "lines"),
        };
        if run as f64 >= LEAST_SHARE * all as f64 {
            return None;
        }
        let mut missed: Vec<_> =
            self.functions.iter().filter(|own| own.lines_run < own.lines).collect();
        missed.sort_by_key(|own| std::cmp::Reverse(own.lines - own.lines_run));
        let mut message = format!("only {run} of {all} {unit} ran, so a pass says little");
        for (number, own) in missed.iter().take(MOST_NAMED).enumerate() {
            let lead = if number == 0 { "; missed are" } else { "," };
            _ = write!(
                message,
                "{lead} {} of {} in `{}`",
                own.lines - own.lines_run,
                own.lines,
                own.function
            );
        }
        let mut finding = Finding::new(Rule::LowCoverage, message);
        let is_first = |line: &&LineCoverage| {
            line.runs == 0 && missed.first().is_some_and(|own| own.function == line.function)
        };
        if let Some(first) = self.lines.iter().find(is_first) {
            finding.function = Some(first.function.clone());
            finding.file = Some(first.file.clone());
            finding.line = Some(first.line);
        }
        Some(finding)
    }

    /// Returns the coverage as the text of an LCOV trace file, which `genhtml` and most CI services
    /// read.
    pub fn to_lcov(&self) -> String {
        let mut text = String::new();
        for lines in self.lines.chunk_by(|one, other| one.file == other.file) {
            let file = &lines[0].file;
            _ = writeln!(text, "TN:\nSF:{file}");
            let functions: Vec<_> = self.functions.iter().filter(|own| own.file == *file).collect();
            for FunctionCoverage { function, line, .. } in &functions {
                let own = lines.iter().filter(|line| line.function == *function);
                let runs = own.map(|line| line.runs).find(|&runs| runs > 0).unwrap_or(0);
                _ = writeln!(text, "FN:{line},{function}\nFNDA:{runs},{function}");
            }
            for LineCoverage { line, runs, branches, .. } in lines {
                for (number, count) in branches.as_flattened().iter().enumerate() {
                    let count = if *runs == 0 { "-".to_owned() } else { count.to_string() };
                    _ = writeln!(text, "BRDA:{line},0,{number},{count}");
                }
                _ = writeln!(text, "DA:{line},{runs}");
            }
            let totals: [(&str, Count); 6] = [
                ("FNF", |_| 1),
                ("FNH", |own| usize::from(own.lines_run > 0)),
                ("BRF", |own| own.branches),
                ("BRH", |own| own.branches_taken),
                ("LF", |own| own.lines),
                ("LH", |own| own.lines_run),
            ];
            for (key, count) in totals {
                _ = writeln!(text, "{key}:{}", functions.iter().copied().map(count).sum::<usize>());
            }
            text += "end_of_record\n";
        }
        text
    }
}
