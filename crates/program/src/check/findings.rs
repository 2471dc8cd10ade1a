//! What has been found: one entry for each rule and address.

use super::rules::{Rule, Severity};
use crate::Program;
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use vwafer_epp::Fault;

/// One thing that is wrong with a program, at one place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Such as `stack-overflow`; `docs/check.md` lists them.
    pub rule: &'static str,
    /// An error fails the check.
    pub severity: Severity,
    /// Of the instruction. None if the finding is about the experiment.
    pub address: Option<u32>,
    /// The function that holds it.
    pub function: Option<String>,
    /// Its source file, if the program has debug information.
    pub file: Option<String>,
    /// Its line there.
    pub line: Option<u32>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub remedy: &'static str,
    /// When it first happened. None if it was found by reading the code.
    pub cycle: Option<u64>,
    /// The first virtual chip on which it happened, if there is an experiment.
    pub chip_seed: Option<u64>,
}

impl Finding {
    #[doc(hidden)]
    pub fn new(rule: Rule, message: String) -> Self {
        Self {
            rule: rule.name(),
            severity: rule.severity(),
            address: None,
            function: None,
            file: None,
            line: None,
            message,
            remedy: rule.remedy(),
            cycle: None,
            chip_seed: None,
        }
    }

    #[doc(hidden)]
    pub fn at(self, program: &Program, address: u32) -> Self {
        let place = program.place(address).clone();
        Self {
            address: Some(address),
            function: place.function,
            file: place.file,
            line: place.line,
            ..self
        }
    }

    #[doc(hidden)]
    pub fn of_fault(program: &Program, fault: &Fault) -> Self {
        let finding = Self::new(fault.kind.into(), fault.text.clone());
        Self { cycle: Some(fault.cycle), ..finding.at(program, fault.pc) }
    }
}

/// As a compiler would say it, so that editors can follow it.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let (Some(file), Some(line)) = (&self.file, self.line) {
            write!(f, "{file}:{line}: ")?;
        }
        writeln!(f, "{}[{}]: {}", self.severity, self.rule, self.message)?;
        let details = [
            self.address.map(|address| format!("at {address:#06x}")),
            self.function.as_ref().map(|function| format!("in {function}")),
            self.cycle.map(|cycle| format!("first in cycle {cycle}")),
            self.chip_seed.map(|seed| format!("on chip {seed}")),
        ];
        let details: Vec<String> = details.into_iter().flatten().collect();
        if !details.is_empty() {
            writeln!(f, "  {}", details.join(", "))?;
        }
        write!(f, "  remedy: {}", self.remedy)
    }
}

/// Where and when something happened that may become a finding later.
#[derive(Clone, Copy, Default)]
pub struct Site {
    /// In the program's own code.
    pub pc: u32,
    cycle: Option<u64>,
}

/// Stands for the address of a finding that has none.
const NO_ADDRESS: u32 = u32::MAX;

pub struct Findings {
    program: Arc<Program>,
    found: BTreeMap<(Rule, u32), Finding>,
    /// What new findings are stamped with.
    pub cycle: Option<u64>,
    /// The calls that have not returned yet.
    pub calls: Vec<u32>,
    pub fatal: bool,
}

impl Findings {
    pub fn new(program: Arc<Program>) -> Self {
        Self { program, found: BTreeMap::new(), cycle: None, calls: Vec::new(), fatal: false }
    }

    pub fn add(&mut self, rule: Rule, pc: u32, message: impl FnOnce() -> String) {
        self.add_as(rule.severity(), rule, pc, message);
    }

    /// What goes wrong inside a function of epp.h is laid at the program's call of it.
    pub fn blamed(&self, pc: u32) -> u32 {
        self.program.own_caller(&self.calls, pc)
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn site(&self, pc: u32) -> Site {
        Site { pc: self.blamed(pc), cycle: self.cycle }
    }

    fn has_on_line(&self, rule: Rule, pc: u32) -> bool {
        let mut known = self.found.range((rule, 0)..(rule, NO_ADDRESS));
        known.any(|(&(_, other), _)| self.program.on_one_line(pc, other))
    }

    /// As `add`, but once for a source line, however many instructions it has become.
    #[cold]
    pub fn add_once(&mut self, rule: Rule, pc: u32, message: impl FnOnce() -> String) {
        if !self.has_on_line(rule, self.blamed(pc)) {
            self.add(rule, pc, message);
        }
    }

    /// Adds what has happened earlier, once for a source line.
    pub fn add_at(&mut self, rule: Rule, Site { pc, cycle }: Site, message: String) {
        if !self.has_on_line(rule, pc) {
            let finding = Finding::new(rule, message).at(&self.program, pc);
            self.found.insert((rule, pc), Finding { cycle, ..finding });
        }
    }

    pub fn add_without_place(&mut self, rule: Rule, message: String) {
        self.found.insert((rule, NO_ADDRESS), Finding::new(rule, message));
    }

    /// The first message stays, unless a graver one comes.
    #[cold]
    pub fn add_as(
        &mut self,
        severity: Severity,
        rule: Rule,
        pc: u32,
        message: impl FnOnce() -> String,
    ) {
        let blamed = self.blamed(pc);
        if self.found.get(&(rule, blamed)).is_none_or(|known| severity < known.severity) {
            let inside = self.program.place(pc).symbol.as_ref().filter(|_| blamed != pc);
            let message =
                inside.map(|name| format!("inside `{name}`, ")).unwrap_or_default() + &message();
            let finding = Finding::new(rule, message).at(&self.program, blamed);
            self.found.insert((rule, blamed), Finding { severity, cycle: self.cycle, ..finding });
        }
        self.fatal |= matches!(rule, Rule::StackOverflow | Rule::WildJump);
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.found.keys().any(|(found, _)| *found == rule)
    }

    /// Names an address in a message.
    pub fn place(&self, address: u32) -> String {
        format!("{address:#x} ({})", self.program.place(address))
    }

    /// Errors first, and causes before what follows from them.
    pub fn into_sorted(self) -> Vec<Finding> {
        let mut findings: Vec<_> = self.found.into_values().collect();
        findings.sort_by_key(|finding| (finding.severity, finding.cycle, finding.address));
        findings
    }
}
