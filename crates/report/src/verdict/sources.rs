//! The program's source text, around each finding and as a whole.

use crate::html::escape;
use std::collections::BTreeMap;
use std::path::Path;
use vwafer::epp::{Finding, Verdict};

/// An ELF file can name any file as its source, and the page is passed on. So only these are read.
const ENDINGS: [&str; 14] =
    ["c", "h", "cc", "cpp", "cxx", "c++", "C", "hh", "hpp", "hxx", "inc", "S", "s", "sx"];
const MOST_BYTES: u64 = 1 << 20;
const LINES_AROUND: usize = 2;

/// The lines of each file that could be read.
pub struct Sources<'a>(BTreeMap<&'a str, Vec<String>>);

fn lines_of(file: &str) -> Option<Vec<String>> {
    let path = Path::new(file);
    let is_source =
        path.extension().is_some_and(|ending| ENDINGS.iter().any(|known| ending == *known));
    path.metadata()
        .ok()
        .filter(|found| is_source && found.is_file() && found.len() <= MOST_BYTES)?;
    Some(String::from_utf8_lossy(&std::fs::read(path).ok()?).lines().map(str::to_owned).collect())
}

fn line(class: &str, margin: &str, text: &str) -> String {
    format!("<span class=\"{class}\">{margin}  {}\n</span>", escape(text))
}

impl<'a> Sources<'a> {
    pub fn read(verdict: &'a Verdict) -> Self {
        let covered = verdict.coverage.functions.iter().map(|function| &*function.file);
        let named = verdict.findings.iter().filter_map(|finding| finding.file.as_deref());
        let mut files: Vec<&str> = covered.chain(named).collect();
        files.sort_unstable();
        files.dedup();
        Self(files.into_iter().filter_map(|file| Some((file, lines_of(file)?))).collect())
    }

    pub fn finding(&self, finding: &Finding) -> String {
        let severity = finding.severity.to_string();
        let mut excerpt = String::new();
        if let (Some(lines), Some(at)) =
            (finding.file.as_deref().and_then(|file| self.0.get(file)), finding.line)
        {
            let at = at as usize;
            for (number, text) in
                (1_usize..).zip(lines).filter(|(number, _)| number.abs_diff(at) <= LINES_AROUND)
            {
                excerpt +=
                    &line(if number == at { &severity } else { "" }, &format!("{number:5}"), text);
            }
            excerpt = format!("<pre>{excerpt}</pre>");
        }
        format!(
            "<article class=\"{severity}\"><p>{}</p>{excerpt}</article>\n",
            escape(&finding.to_string())
        )
    }

    /// Each line with how often it ran.
    pub fn listings(&self, verdict: &Verdict) -> String {
        let mut listings = String::new();
        for (file, lines) in &self.0 {
            let own = verdict.coverage.lines.iter().filter(|line| line.file == *file);
            let runs: BTreeMap<u32, u64> = own.map(|line| (line.line, line.runs)).collect();
            listings += &format!(
                "<p>{}: line, runs and text. Lines that never ran are grey.</p>\n<pre>",
                escape(file)
            );
            for (number, text) in (1..).zip(lines) {
                let is_here = |found: &&Finding| {
                    found.file.as_deref() == Some(*file) && found.line == Some(number)
                };
                let class = match (verdict.findings.iter().find(is_here), runs.get(&number)) {
                    (Some(finding), _) => finding.severity.to_string(),
                    (None, Some(0)) => "missed".to_owned(),
                    _ => String::new(),
                };
                let count = runs.get(&number).map(u64::to_string).unwrap_or_default();
                listings += &line(&class, &format!("{number:5} {count:>9}"), text);
            }
            listings += "</pre>\n";
        }
        listings
    }
}
