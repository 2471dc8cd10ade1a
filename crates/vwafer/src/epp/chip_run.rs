//! What one virtual chip adds to a verdict, in a form that can be sent.

use super::{Finding, Severity};
use serde::{Deserialize, Serialize};
use vwafer_program::{Rule, Usage};

#[doc(hidden)]
#[derive(Debug, Serialize, Deserialize)]
pub struct ChipRun {
    pub(super) findings: Vec<SentFinding>,
    pub(super) usages: Vec<Usage>,
    pub(super) chip_seed: u64,
    pub(super) found: Vec<Option<(f64, f64)>>,
}

/// A finding borrows the name and remedy of its rule, so it is read through its rule.
#[derive(Debug, Serialize, Deserialize)]
#[serde(try_from = "FindingFields")]
pub(super) struct SentFinding(pub Finding);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FindingFields {
    rule: String,
    severity: String,
    address: Option<u32>,
    function: Option<String>,
    file: Option<String>,
    line: Option<u32>,
    message: String,
    #[serde(rename = "remedy")]
    _remedy: String,
    cycle: Option<u64>,
    chip_seed: Option<u64>,
}

impl TryFrom<FindingFields> for SentFinding {
    type Error = String;

    fn try_from(sent: FindingFields) -> Result<Self, String> {
        let rule = Rule::named(&sent.rule);
        let severity = [Severity::Error, Severity::Warning]
            .into_iter()
            .find(|severity| severity.to_string() == sent.severity);
        let (rule, severity) =
            rule.zip(severity).ok_or(format!("unknown {} `{}`", sent.severity, sent.rule))?;
        let mut finding = Finding::new(rule, sent.message);
        (finding.severity, finding.address, finding.function) =
            (severity, sent.address, sent.function);
        (finding.file, finding.line) = (sent.file, sent.line);
        (finding.cycle, finding.chip_seed) = (sent.cycle, sent.chip_seed);
        Ok(Self(finding))
    }
}
