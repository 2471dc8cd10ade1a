//! Which lines and branches of the program's own source have run.

use super::code::Code;
use crate::Program;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use vwafer_epp::{Branch, Instruction, Op};

/// One source line that has code.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LineCoverage {
    /// As the debug information names it.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// The function in which it is written.
    pub function: String,
    /// How often its busiest instruction ran.
    pub runs: u64,
    /// For each of its conditional branch instructions: how often it was taken, and how often not.
    pub branches: Vec<[u64; 2]>,
}

/// How often one instruction ran, and how often the one behind it did not come next.
#[derive(Clone, Copy, Default)]
pub struct Runs {
    pub all: u64,
    pub jumps: u64,
}

fn is_conditional(Instruction { word, op, .. }: Instruction) -> bool {
    matches!(op, Op::Branch(branch) if branch != Branch::Always) && (word.tests() || word.counts())
}

/// By file and line. `runs` is by word.
pub fn lines(program: &Program, code: &Code, runs: &[Runs]) -> Vec<LineCoverage> {
    let mut lines = BTreeMap::new();
    for (pc, instruction) in code.instructions() {
        let place = program.place(pc);
        let (Some(file), Some(line @ 1..), false) = (&place.file, place.line, place.is_runtime())
        else {
            continue;
        };
        let entry = lines.entry((file, line)).or_insert_with(|| LineCoverage {
            file: file.clone(),
            line,
            function: place.function.clone().unwrap_or_default(),
            runs: 0,
            branches: Vec::new(),
        });
        let Runs { all, jumps } = runs[pc as usize / 4];
        entry.runs = entry.runs.max(all);
        if is_conditional(instruction) {
            entry.branches.push([jumps, all.saturating_sub(jumps)]);
        }
    }
    lines.into_values().collect()
}
