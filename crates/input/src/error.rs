//! One error type, which says where and why.

use crate::unit::{Unit, scaled};
use std::fmt;
use std::path::{Path, PathBuf};

/// The result of anything that can meet bad input.
pub type Result<T> = std::result::Result<T, Error>;

/// Bad input, or a file that cannot be read or written. It prints the place and the cause.
#[derive(Clone, PartialEq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq)]
struct Details {
    message: String,
    field: Option<String>,
    location: Option<Location>,
    unknown_field: Option<UnknownField>,
    others: Vec<Error>,
}

#[derive(Clone, PartialEq)]
pub struct UnknownField {
    pub name: String,
    /// Its value, if that is a single number.
    pub number: Option<f64>,
    /// The fields that are known there.
    pub known: &'static [&'static str],
}

impl UnknownField {
    /// How to give the value, which is in `unit`, to `field`, whose name ends in its own unit.
    pub fn conversion(&self, unit: Option<Unit>, field: &str) -> String {
        let units = unit.zip(Unit::of_field(field));
        let factor = units.and_then(|(from, to)| from.in_terms_of(to));
        let rule = match (units, factor) {
            (Some((_, to)), Some(1.0)) => format!(", also in {to}"),
            (Some((from, to)), Some(factor)) => format!(", in {to}, and 1 {from} is {factor} {to}"),
            _ => String::new(),
        };
        match self.number.zip(factor) {
            Some((number, factor)) => {
                format!("{rule}: write `{field}: {}`", scaled(number, factor))
            }
            None => rule,
        }
    }

    /// Advice on a known field whose name has been given another unit.
    fn in_other_unit(&self) -> Option<String> {
        let (stem, symbol) = self.name.rsplit_once('_')?;
        self.known.iter().find_map(|field| {
            let wanted = Unit::of_field(field)
                .filter(|_| field.rsplit_once('_').is_some_and(|(own, _)| own == stem))?;
            let unit = Unit::parse(symbol, Some(wanted.quantity))?;
            let differs = unit.in_terms_of(wanted)? != 1.0;
            differs.then(|| format!("the field is `{field}`{}", self.conversion(Some(unit), field)))
        })
    }
}

/// A place in a text file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The file, or a description of text that came from no file.
    pub file: PathBuf,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    excerpt: String,
    caret: usize,
    /// In bytes.
    pub(crate) offset: usize,
}

impl Location {
    /// Characters shown on either side of the place.
    const CONTEXT: usize = 70;

    pub(crate) fn new(file: &Path, text: &str, offset: usize) -> Self {
        let before = &text[..offset];
        let start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let column = before[start..].chars().count();
        let caret = column.min(Self::CONTEXT);
        let line = text[start..].lines().next().unwrap_or_default();
        let shown = line.chars().skip(column - caret).take(caret + Self::CONTEXT);
        Self {
            file: file.to_owned(),
            line: before.matches('\n').count() + 1,
            column: column + 1,
            excerpt: shown.map(|c| if c.is_control() { ' ' } else { c }).collect(),
            caret,
            offset,
        }
    }
}

impl Error {
    pub fn new(message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Self(Box::new(Details {
            message,
            field: None,
            location: None,
            unknown_field: None,
            others: Vec::new(),
        }))
    }

    pub(crate) fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        let mut error = Self::new(unknown("field", name, known.iter().copied()));
        error.0.unknown_field = Some(UnknownField { name: name.to_owned(), number: None, known });
        error
    }

    /// Tells an error about an unknown field the number that was given for it.
    pub(crate) fn with_number(mut self, number: Option<f64>) -> Self {
        if let Some(field) = &mut self.0.unknown_field {
            field.number = number;
        }
        self.with_hint(UnknownField::in_other_unit)
    }

    /// Lets the caller advise on each unknown field.
    pub fn with_hint(mut self, hint: fn(&UnknownField) -> Option<String>) -> Self {
        if let Some(field) = &self.0.unknown_field
            && let Some(hint) = hint(field)
        {
            let (name, known) = (&field.name, field.known.join(", "));
            self.0.message = format!("unknown field `{name}`; {hint}. Allowed: {known}");
        }
        let others = std::mem::take(&mut self.0.others).into_iter();
        self.0.others = others.map(|other| other.with_hint(hint)).collect();
        self
    }

    /// Adds a mistake that does not follow from this one. It is printed below it.
    pub fn and(mut self, other: Self) -> Self {
        self.0.others.push(other);
        self
    }

    pub fn in_file(path: &Path, cause: impl fmt::Display) -> Self {
        Self::new(format!("{}: {cause}", path.display()))
    }

    pub fn in_field(mut self, field: impl fmt::Display) -> Self {
        self.0.field.get_or_insert_with(|| field.to_string());
        self
    }

    /// The first location that an error gets is the most exact, so it stays.
    pub fn or_at(mut self, location: impl FnOnce() -> Location) -> Self {
        self.0.location.get_or_insert_with(location);
        self
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The field of the experiment, such as `chip.synapses[0].rows`, if the error is about one.
    pub fn field(&self) -> Option<&str> {
        self.0.field.as_deref()
    }

    /// The place in a file, if there is one.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Location { file, line, column, .. }) = self.location() {
            write!(f, "{}:{line}:{column}: ", file.display())?;
        }
        if let Some(field) = self.field() {
            write!(f, "{field}: ")?;
        }
        f.write_str(self.message())?;
        if let Some(Location { excerpt, caret, .. }) = self.location() {
            write!(f, "\n  | {excerpt}\n  | {:caret$}^", "")?;
        }
        self.0.others.iter().try_for_each(|other| write!(f, "\n{other}"))
    }
}

/// As `Display`, so that a failed `unwrap` in a test is readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// The item that has this name.
pub fn named<'a, T>(
    what: &str,
    name: &str,
    all: impl Iterator<Item = &'a T> + Clone,
    name_of: fn(&T) -> &str,
) -> Result<&'a T> {
    all.clone()
        .find(|item| name_of(item) == name)
        .ok_or_else(|| Error::new(unknown(what, name, all.map(name_of))))
}

/// Says that `name` is unknown, which known one is near, and what is allowed.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let likeness = |other: &str| strsim::jaro_winkler(&name.to_lowercase(), &other.to_lowercase());
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = match nearest {
        None => return format!("unknown {what} `{name}`; there is none to choose from"),
        Some(nearest) if likeness(nearest) > 0.8 => format!("did you mean `{nearest}`? Allowed"),
        Some(_) => "allowed".to_owned(),
    };
    format!("unknown {what} `{name}`; {hint}: {}", known.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_shows_its_line_with_a_caret_under_the_place() {
        let place = || Location::new(Path::new("a.ron"), "first\nsize: x\n", 12);
        let error = Error::new("expected a number").in_field("size").or_at(place);
        assert_eq!(
            error.to_string(),
            "a.ron:2:7: size: expected a number\n  | size: x\n  |       ^"
        );
    }

    #[test]
    fn an_unknown_name_gets_the_nearest_one_only_if_that_is_near() {
        let known = ["width", "height"];
        assert!(unknown("field", "widht", known).contains("did you mean `width`?"));
        assert_eq!(unknown("field", "z", known), "unknown field `z`; allowed: width, height");
    }
}
