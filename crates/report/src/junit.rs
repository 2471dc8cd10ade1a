//! The verdict on a program as JUnit XML, which CI services show as tests.

use crate::html::escape;
use vwafer::epp::{Finding, Severity, Verdict};

/// XML allows no control characters but white space.
fn text(plain: &str) -> String {
    let is_forbidden =
        |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    escape(&plain.replace(is_forbidden, " "))
}

fn case(program: &str, finding: &Finding, content: &str) -> String {
    let (name, place) = match (&finding.file, finding.line) {
        (Some(file), Some(line)) => (
            format!("{} at {file}:{line}", finding.rule),
            format!(" file=\"{}\" line=\"{line}\"", text(file)),
        ),
        _ => (finding.rule.to_owned(), String::new()),
    };
    format!(
        "    <testcase classname=\"{program}\" name=\"{}\"{place}>{content}</testcase>\n",
        text(&name)
    )
}

/// There is a test for the verdict and one for each finding. A warning passes unless it is denied,
/// and a waived finding is skipped.
pub fn render_junit(verdict: &Verdict) -> String {
    let program = text(&verdict.program);
    let outcome = if verdict.passed { "" } else { "<failure message=\"the check has failed\"/>" };
    let mut cases =
        format!("    <testcase classname=\"{program}\" name=\"verdict\">{outcome}</testcase>\n");
    let (mut failures, mut skipped) = (usize::from(!verdict.passed), 0);
    for finding in &verdict.findings {
        let (message, whole) = (text(&finding.message), text(&finding.to_string()));
        let content = if finding.severity == Severity::Error || verdict.denies_warnings {
            failures += 1;
            format!("<failure type=\"{}\" message=\"{message}\">{whole}</failure>", finding.rule)
        } else {
            format!("<system-out>{whole}</system-out>")
        };
        cases += &case(&program, finding, &content);
    }
    for waiver in &verdict.waivers {
        for finding in &waiver.findings {
            skipped += 1;
            cases += &case(
                &program,
                finding,
                &format!("<skipped message=\"waived: {}\"/>", text(&waiver.reason)),
            );
        }
    }
    let tests = 1 + verdict.findings.len() + skipped;
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  \
         <testsuite name=\"vwafer check {program}\" tests=\"{tests}\" failures=\"{failures}\" errors=\"0\" skipped=\"{skipped}\">\n\
         {cases}  </testsuite>\n</testsuites>\n"
    )
}
