//! Findings that the designer has accepted, in the source or in the experiment.

use super::Finding;
use crate::Experiment;
use crate::error::{Error, Result};
use serde::Serialize;
use std::path::Path;
use vwafer_input::named;
use vwafer_program::{Program, Rule};

/// The rules that cannot be waived. After one of the first three the run means nothing, and waiving
/// the last would only hide a stale waiver.
const NEVER_WAIVED: [Rule; 4] =
    [Rule::ImageOverflow, Rule::StackOverflow, Rule::WildJump, Rule::UnusedWaiver];

/// A waiver, by which a program's author accepts some findings, together with the findings that it
/// has taken out of the verdict.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WaiverVerdict {
    /// The name of the check's rule that is waived.
    pub rule: String,
    /// Where the waiver is written: a file and line, or a field of the experiment.
    pub origin: String,
    /// The part of the program that the waiver covers, in words.
    pub place: String,
    /// The reason that the author gave for the waiver.
    pub reason: String,
    /// The findings that the waiver covers. It is empty if the waiver is unused.
    pub findings: Vec<Finding>,
    #[serde(skip)]
    scope: Scope,
}

/// The part of the program that a waiver covers. A field that is `None` does not narrow it.
#[derive(Clone, Debug, Default, PartialEq)]
struct Scope {
    file: Option<String>,
    lines: Option<std::ops::RangeInclusive<u32>>,
    function: Option<String>,
    /// The file and line of a waiver in the source.
    written_at: Option<(String, u32)>,
}

impl WaiverVerdict {
    fn new(rule: &str, origin: String, reason: &str, scope: Scope) -> Self {
        let parts = [
            scope.file.clone(),
            scope.lines.as_ref().map(|lines| format!("line {}", lines.end())),
            scope.function.as_ref().map(|function| format!("function {function}")),
        ];
        let place = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let place = if place.is_empty() { "everywhere".to_owned() } else { place };
        Self {
            rule: rule.to_owned(),
            origin,
            place,
            reason: reason.to_owned(),
            findings: Vec::new(),
            scope,
        }
    }

    /// A waiver in the source covers its own line, and the next line that is no waiver.
    pub(super) fn of_program(program: &Program) -> Vec<Self> {
        let all = program.waivers();
        let mut waivers = Vec::new();
        for own in &all {
            let mut last = own.line.saturating_add(1);
            while last < u32::MAX
                && all.iter().any(|other| other.file == own.file && other.line == last)
            {
                last += 1;
            }
            let mut scope =
                Scope { written_at: Some((own.file.clone(), own.line)), ..Scope::default() };
            if !own.is_everywhere {
                scope.file =
                    Path::new(&own.file).file_name().map(|name| name.to_string_lossy().into());
                scope.lines = Some(own.line..=last);
            }
            waivers.push(Self::new(
                &own.rule,
                format!("{}:{}", own.file, own.line),
                &own.reason,
                scope,
            ));
        }
        waivers
    }

    pub(super) fn of_experiment(experiment: &Experiment) -> Result<Vec<Self>> {
        let mut waivers = Vec::new();
        for (index, given) in experiment.check.waive.iter().enumerate() {
            let field = format!("check.waive[{index}]");
            let refuse = |part: &str, error: Error| {
                experiment.locate(error.in_field(format!("{field}.{part}")))
            };
            let rule = named("rule", &given.rule, Rule::ALL.iter(), |rule| rule.name())
                .map_err(|error| refuse("rule", error.into()))?;
            if NEVER_WAIVED.contains(rule) {
                return Err(refuse(
                    "rule",
                    Error::new(format!("`{}` cannot be waived", given.rule)),
                ));
            } else if given.reason.trim().is_empty() {
                return Err(refuse("reason", Error::new("a waiver needs a reason")));
            }
            let scope = Scope {
                file: given.file.clone(),
                lines: given.line.map(|line| line..=line),
                function: given.function.clone(),
                written_at: None,
            };
            waivers.push(Self::new(&given.rule, field, &given.reason, scope));
        }
        Ok(waivers)
    }

    pub(super) fn covers(&self, finding: &Finding) -> bool {
        let Scope { file, lines, function, .. } = &self.scope;
        let is_in =
            |file: &String| finding.file.as_ref().is_some_and(|own| Path::new(own).ends_with(file));
        finding.rule == self.rule
            && !NEVER_WAIVED.iter().any(|rule| rule.name() == self.rule)
            && file.as_ref().is_none_or(is_in)
            && lines
                .as_ref()
                .is_none_or(|lines| finding.line.is_some_and(|line| lines.contains(&line)))
            && (function.is_none() || *function == finding.function)
    }

    /// The warning for a waiver that has covered nothing.
    pub(super) fn disuse(&self) -> Option<Finding> {
        let Self { rule, origin, place, .. } = self;
        let cause = match Rule::named(rule) {
            _ if !self.findings.is_empty() => return None,
            None => "there is no such rule".to_owned(),
            Some(rule) if NEVER_WAIVED.contains(&rule) => "that rule cannot be waived".to_owned(),
            Some(_) => format!("it covers no finding ({place})"),
        };
        let mut finding =
            Finding::new(Rule::UnusedWaiver, format!("{origin} waives `{rule}`, but {cause}"));
        (finding.file, finding.line) = self.scope.written_at.clone().unzip();
        Some(finding)
    }
}
