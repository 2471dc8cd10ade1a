//! What the user should know about how an experiment was realised.

use serde::{Deserialize, Serialize};
use std::fmt;

/// A report that something is not quite as the experiment asked, or is likely a mistake.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    /// The kind of note: a warning, or a value that was clipped, shared or rounded.
    pub kind: NoteKind,
    /// The field of the experiment that the note concerns.
    pub field: String,
    /// The message, which gives the details.
    pub text: String,
}

/// The kinds of [`Note`], the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoteKind {
    /// A setting is allowed but probably not meant, or the run has met a limit.
    Warning,
    /// A value was outside the chip's range.
    Clipped,
    /// The chip has one value for several parts, and another part set it.
    Shared,
    /// A value lay between two that the chip can be set to.
    Rounded,
}

impl fmt::Display for NoteKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}: {}", self.kind, self.field, self.text)
    }
}

/// Rounds to five significant digits, for a message.
pub fn short(value: f64) -> f64 {
    format!("{value:.4e}").parse().unwrap_or(value)
}
