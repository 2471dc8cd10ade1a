//! A text table as lines of cells, without a view on which of them are data.

use super::Check;
use crate::bytes::Kind;
use crate::error::{Error, Result};
use crate::text::Text;
use std::path::Path;

/// Its number, and what is made of that.
pub(super) const BYTES_OF_A_CELL: f64 = 32.0;
/// What programs and people write in place of a value.
const MISSING: [&str; 10] = ["na", "n/a", "<na>", "null", "none", "missing", "-", "--", "?", "."];
/// How pandas writes a missing value that is alone in its line.
const LONE_GAP: &str = "\"\"";

/// Blank lines and lines that start with `#` do not count.
pub struct Sheet {
    pub(super) text: Text,
    /// None for blanks.
    pub(super) delimiter: Option<u8>,
    has_one_column: bool,
}

pub struct Line<'a> {
    pub(super) source: &'a str,
    /// Without quotes, and without the empty ones at the end.
    pub cells: Vec<&'a str>,
}

impl Sheet {
    pub fn read(path: &Path) -> Result<Self> {
        Self::new(Text::read(path, Kind::DATA)?)
    }

    pub fn new(text: Text) -> Result<Self> {
        text.check_room(b",;|\t \n", BYTES_OF_A_CELL)?;
        // The last line is data, whatever stands above, unless it is a footer.
        let lines = || text.content.lines().filter(|line| counts(line));
        let has_no_word = |line: &&str| {
            line.contains(|c: char| c.is_ascii_digit())
                && !line.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'))
        };
        let last = lines().next_back();
        let delimiter =
            last.and_then(delimiter_of).or_else(|| delimiter_of(lines().rfind(has_no_word)?));
        let has_one_column = delimiter.is_none() && split(last.unwrap_or(""), None).len() <= 1;
        Ok(Self { text, delimiter, has_one_column })
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        self.lines_from(0)
    }

    pub(super) fn lines_from(&self, offset: usize) -> impl Iterator<Item = Line<'_>> {
        let is_gap = |line: &str| self.has_one_column && line.trim() == LONE_GAP;
        let lines = self.text.content[offset..].lines();
        lines
            .filter(move |line| counts(line) || is_gap(line))
            .map(|source| Line { source, cells: split(source, self.delimiter) })
    }

    /// What follows each `#` above the first line of numbers.
    pub fn comments(&self) -> impl Iterator<Item = &str> {
        let end = self.lines().find(|line| self.is_numeric(line));
        let top =
            &self.text.content[..end.map_or(self.text.content.len(), |line| self.offset(&line))];
        top.lines().filter_map(|line| line.trim_start_matches([' ', '"']).strip_prefix('#'))
    }

    pub(super) fn offset(&self, line: &Line) -> usize {
        self.text.offset_of(line.source)
    }

    pub fn is_numeric(&self, line: &Line) -> bool {
        let mut filled = line.cells.iter().filter(|cell| !cell.is_empty());
        filled.all(|cell| self.parse(cell).is_some())
    }

    /// Whether the cell holds a number, or stands for a missing one.
    pub(super) fn is_value(&self, cell: &str) -> bool {
        let is_missing = cell.is_empty()
            || cell.starts_with('#')
            || cell != "nA" && MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell));
        is_missing || self.parse(cell).is_some()
    }

    pub fn has_control_characters(&self) -> bool {
        self.text.content.contains(|c: char| !c.is_ascii() || c.is_control() && !c.is_whitespace())
    }

    pub fn check_width(&self, line: &Line, width: usize) -> Result<()> {
        let cells = line.cells.len();
        if cells <= width {
            return Ok(());
        }
        let hint = match self.delimiter {
            Some(b',') if cells <= 2 * width => "; if commas are decimal ones here, write points",
            _ => "",
        };
        let cause = format!("this line has {cells} values, the table has {width} columns{hint}");
        Err(self.error(line, width, cause))
    }

    pub fn error(&self, line: &Line, column: usize, message: impl std::fmt::Display) -> Error {
        let cell = line.cells.get(column).or(line.cells.last()).unwrap_or(&line.source);
        self.text.error(self.text.offset_of(cell), message)
    }

    /// Beside semicolons and tabs, a comma is a decimal comma.
    pub fn parse(&self, cell: &str) -> Option<f64> {
        cell.parse().ok().or_else(|| {
            let commas = usize::from(matches!(self.delimiter, Some(b';' | b'\t')));
            cell.replace('−', "-").replacen(',', ".", commas).parse().ok()
        })
    }

    pub fn number(&self, line: &Line, column: usize, check: Check) -> Result<f64> {
        let cell = line.cells.get(column).copied().unwrap_or_default();
        let value = self.parse(cell).filter(|value| value.is_finite()).ok_or_else(|| match cell {
            "" => format!("column {} is empty", column + 1),
            _ if cell.replacen(',', ".", 1).parse().is_ok_and(f64::is_finite) => format!(
                "expected a finite number, found {cell:?}; write a decimal point, or part the cells with semicolons"
            ),
            _ => format!("expected a finite number, found {cell:?}"),
        });
        value
            .and_then(|value| check(value).map(|()| value))
            .map_err(|cause| self.error(line, column, cause))
    }
}

fn delimiter_of(line: &str) -> Option<u8> {
    let unquoted: String = line.trim_end_matches(['\t', ' ']).split('"').step_by(2).collect();
    [b';', b'\t', b'|', b','].into_iter().find(|byte| unquoted.as_bytes().contains(byte))
}

/// The cells are parts of `line`, so that an error can point at them. A doubled quote stays doubled.
pub(super) fn split(line: &str, delimiter: Option<u8>) -> Vec<&str> {
    let ends_cell = |c: char| delimiter.map_or(c.is_whitespace(), |byte| c == char::from(byte));
    let is_padding = |c: char| c.is_whitespace() && (delimiter.is_none() || !ends_cell(c));
    let mut cells = Vec::new();
    let mut rest = line;
    loop {
        rest = rest.trim_start_matches(is_padding);
        let mut is_quoted = false;
        let opens_with_quote = rest.starts_with('"');
        let end = rest.char_indices().find(|&(_, c)| {
            is_quoted ^= opens_with_quote && c == '"';
            !is_quoted && ends_cell(c)
        });
        let cell = rest[..end.map_or(rest.len(), |(offset, _)| offset)].trim_end();
        let inner = cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"'));
        cells.push(inner.map_or(cell, str::trim));
        match end {
            Some((offset, c)) => rest = &rest[offset + c.len_utf8()..],
            None => break,
        }
    }
    while cells.len() > 1 && cells.last().is_some_and(|cell| cell.is_empty()) {
        cells.pop();
    }
    cells
}

fn counts(line: &str) -> bool {
    let is_blank = line.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
    let content = line.trim_start().trim_start_matches('"');
    let first_cell = content.split([',', ';', '|', '\t', ' ', '"']).next().unwrap_or_default();
    // Spreadsheets write `#N/A` or `#DIV/0!` for a value that failed; that line is no comment.
    let is_failed_value = || {
        (first_cell.ends_with(['!', '?']) || first_cell.starts_with("#N"))
            && first_cell == first_cell.to_uppercase()
    };
    !is_blank && (!first_cell.starts_with('#') || is_failed_value())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_hold_a_cell_together() {
        assert_eq!(split(r#""a, b" , 1,,"2",,"#, Some(b',')), ["a, b", "1", "", "2"]);
        assert_eq!(split(r#"  "time (ms)"   5" x "#, None), ["time (ms)", "5\"", "x"]);
        assert_eq!(split("\t1\t", Some(b'\t')), ["", "1"]);
    }
}
