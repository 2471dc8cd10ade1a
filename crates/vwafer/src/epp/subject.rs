//! The program that is checked: an ELF file, or sources that are built for the check.

use super::build::Variant;
use super::{Build, Finding, Severity};
use crate::config::{self, ProcessorSpec};
use crate::error::{Error, Result};
use crate::formats::program::Loaded;
use crate::{Note, NoteKind};
use std::path::{Path, PathBuf};
use tempfile::TempDir;
use vwafer_program::Rule;

const SOURCE_ENDINGS: [&str; 9] = ["c", "cc", "cpp", "cxx", "c++", "C", "S", "s", "sx"];

/// The compiler's warnings that nearly always mean a fault, and not a matter of style.
#[rustfmt::skip]
const GRAVE_WARNINGS: [&str; 19] = [
    "aggressive-loop-optimizations", "array-bounds", "bool-compare", "bool-operation",
    "dangling-pointer", "div-by-zero", "infinite-recursion", "memset-elt-size",
    "memset-transposed-args", "overflow", "return-local-addr", "return-type", "sequence-point",
    "shift-count-negative", "shift-count-overflow", "sizeof-pointer-memaccess", "stringop-overflow",
    "stringop-overread", "tautological-compare",
];

/// What only the instrumented build can show. All else comes from the plain one.
const INSTRUMENTED_RULES: [Rule; 5] = [
    Rule::OutOfBounds,
    Rule::SignedOverflow,
    Rule::ShiftCount,
    Rule::UndefinedQuotient,
    Rule::Uninitialised,
];

pub struct Subject {
    pub program: config::Program,
    /// The instrumented build, with the processor that it fits into.
    pub instrumented: Option<(config::Program, ProcessorSpec)>,
    /// The compiler's grave warnings.
    pub findings: Vec<Finding>,
    pub notes: Vec<Note>,
    /// Holds the built files.
    _folder: Option<TempDir>,
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|ending| SOURCE_ENDINGS.iter().any(|known| ending == *known))
}

pub fn note(text: String) -> Note {
    Note { kind: NoteKind::Warning, field: "program".to_owned(), text }
}

/// Reads a line such as `rule.c:7:12: warning: division by zero [-Wdiv-by-zero]`.
fn grave_warning(line: &str) -> Option<Finding> {
    let (place, rest) = line.split_once(": warning: ")?;
    let name = rest.strip_suffix(']')?.rsplit_once(" [-W")?.1.split('=').next()?;
    let mut parts = place.rsplitn(3, ':').skip(1);
    let (number, file) = (parts.next()?.parse().ok()?, Path::new(parts.next()?));
    let here = std::env::current_dir().unwrap_or_default();
    let file = file.strip_prefix(here).unwrap_or(file).to_string_lossy();
    let mut finding = Finding::new(Rule::CompilerWarning, rest.replace(char::is_control, " "));
    finding.file = Some(file.trim_start_matches("./").replace(char::is_control, "?"));
    finding.line = Some(number);
    GRAVE_WARNINGS.contains(&name).then_some(finding)
}

impl Subject {
    /// A program that is already built.
    pub fn of(program: config::Program) -> Self {
        Self { program, instrumented: None, findings: Vec::new(), notes: Vec::new(), _folder: None }
    }

    /// `files` are one ELF file, or sources.
    pub fn plain(files: &[PathBuf], build: &Build) -> Result<Self> {
        let first = files.first().ok_or_else(|| Error::new("there is no program to check"))?;
        match files.iter().find(|file| !is_source(file)) {
            Some(only) if files.len() == 1 => return Ok(Self::of(only.into())),
            Some(other) => {
                let cause = "this is no source file; give one ELF file, or .c, .cpp and .S files";
                return Err(Error::in_file(other, cause));
            }
            None => {}
        }
        let folder = Build::scratch_folder()?;
        // The verdict calls the program by the name of this file.
        let output = folder.path().join(first.file_name().unwrap_or_default());
        let built = build.compile(files, &output)?;
        let mut subject = Self { _folder: Some(folder), ..Self::of(output.into()) };
        subject.findings.extend(built.warnings.lines().filter_map(grave_warning));
        Ok(subject)
    }

    /// As `plain`, and with an instrumented build if there are sources.
    pub fn new(files: &[PathBuf], build: &Build) -> Result<Self> {
        let mut subject = Self::plain(files, build)?;
        let Some(folder) = &subject._folder else { return Ok(subject) };
        let output = folder.path().join("instrumented.elf");
        // Start-up code of the program's own puts the stack where the real memory ends.
        let has_own_start = !Loaded::new(&subject.program)?.program.place(0).is_runtime();
        let mut spec = build.spec.clone();
        if !has_own_start {
            spec.0.memory_bytes = Variant::SPACED_MEMORY_BYTES;
        }
        // Without optimisation every variable lies in memory, where its use can be followed. But
        // some inline assembler compiles only with optimisation.
        let attempt = |optimises| {
            build.compile_as(
                Variant::Instrumented { optimises, is_spaced: !has_own_start },
                files,
                &output,
            )
        };
        match attempt(false).or_else(|_| attempt(true)) {
            Ok(built) if built.image_bytes <= spec.0.memory_bytes.into() => {
                subject.findings.extend(built.warnings.lines().filter_map(grave_warning));
                subject.instrumented = Some((output.into(), spec));
            }
            Ok(_) => subject.notes.push(Self::left_out("is too large for the memory")),
            Err(error) => {
                let cause = error.message().lines().find(|line| line.contains("error"));
                subject.notes.push(Self::left_out(&format!(
                    "does not compile ({})",
                    cause.unwrap_or_default()
                )));
            }
        }
        Ok(subject)
    }

    fn left_out(cause: &str) -> Note {
        note(format!(
            "the instrumented build {cause}, so indices and signed overflow were not checked"
        ))
    }

    /// Of all that a run of the instrumented build has found, what holds for the plain one too.
    pub fn sift(mut findings: Vec<Finding>, notes: &mut Vec<Note>) -> Vec<Finding> {
        if findings.iter().any(|found| found.rule == Rule::StackOverflow.name()) {
            notes.push(Self::left_out("has run out of stack"));
        }
        findings.retain(|found| {
            found.severity == Severity::Error
                && found.cycle.is_some()
                && INSTRUMENTED_RULES.iter().any(|rule| rule.name() == found.rule)
        });
        for finding in &mut findings {
            finding.message += " (in the instrumented build)";
            finding.address = None;
            finding.cycle = None;
        }
        findings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_grave_warnings_become_findings() {
        let found =
            grave_warning("./a:b.c:7:12: warning: writing 9 bytes [-Wstringop-overflow=]").unwrap();
        assert_eq!((found.file.as_deref(), found.line), (Some("a:b.c"), Some(7)));
        assert_eq!(
            grave_warning("a.c:7:12: warning: unused variable 'x' [-Wunused-variable]"),
            None
        );
    }
}
