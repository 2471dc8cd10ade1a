//! The path of a field of an experiment, and the checks of single values.

use crate::config::Select;
use crate::error::{Error, Result};
use std::fmt;
use vwafer_base::OutOfRange;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub least: f64,
    pub most: f64,
    least_included: bool,
    pub whole: bool,
}

impl Bounds {
    pub const TIME_MS: Self = Self::between(0.0, 1e10);
    pub const CURRENT_PA: Self = Self::between(-1e9, 1e9);
    pub const CHARGE: Self = Self::between(0.0, 1e9);

    pub const fn between(least: f64, most: f64) -> Self {
        Self { least, most, least_included: true, whole: false }
    }

    pub const fn above(least: f64, most: f64) -> Self {
        Self { least_included: false, ..Self::between(least, most) }
    }

    pub const fn whole(least: f64, most: f64) -> Self {
        Self { whole: true, ..Self::between(least, most) }
    }

    #[inline]
    pub fn holds(self, value: f64) -> bool {
        let from_least = value > self.least || (self.least_included && value == self.least);
        from_least && value <= self.most && (!self.whole || value as i64 as f64 == value)
    }

    pub fn check(self, value: f64) -> std::result::Result<(), String> {
        if self.holds(value) {
            return Ok(());
        }
        let kind = if self.whole { "whole numbers" } else { "values" };
        let (from, to) = if self.least_included { ("from", "to") } else { ("above", "up to") };
        let [value, least, most] =
            [value, self.least, self.most].map(|number| match number.abs() {
                0.0 | 1e-4..1e6 => number.to_string(),
                ..1e10 if self.whole => number.to_string(),
                _ => format!("{number:e}"),
            });
        Err(format!("{value} is out of range; allowed are {kind} {from} {least} {to} {most}"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field(String);

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Field {
    pub fn new(path: &str) -> Self {
        Self(path.to_owned())
    }

    pub fn dot(&self, name: &str) -> Self {
        Self(format!("{self}.{name}"))
    }

    pub fn entry(&self, index: usize) -> Self {
        Self(format!("{self}[{index}]"))
    }

    /// The entries of the list at `path`, each with its own path.
    pub fn entries<'a, T>(
        path: &str,
        list: &'a [T],
    ) -> impl Iterator<Item = (Self, &'a T)> + use<'a, T> {
        let at = Self::new(path);
        list.iter().enumerate().map(move |(index, item)| (at.entry(index), item))
    }

    /// The same for a list that is a field of this.
    pub fn list<'a, T>(
        &self,
        name: &str,
        list: &'a [T],
    ) -> impl Iterator<Item = (Self, &'a T)> + use<'a, T> {
        Self::entries(&self.dot(name).0, list)
    }

    /// The selected coordinates; none if there is no selection.
    pub fn chosen<C: TryFrom<usize, Error = OutOfRange>>(
        &self,
        select: &Option<Select>,
        what: &str,
        count: usize,
    ) -> Result<Vec<C>> {
        let indices = select.as_ref().map(|select| self.select(select, what, count)).transpose()?;
        indices.into_iter().flatten().map(|index| self.coordinate(index)).collect()
    }

    /// A list of pairs of coordinates.
    pub fn pairs<A, B>(&self, list: &[(usize, usize)]) -> Result<Vec<(A, B)>>
    where
        A: TryFrom<usize, Error = OutOfRange>,
        B: TryFrom<usize, Error = OutOfRange>,
    {
        Self::entries(&self.0, list)
            .map(|(at, &(a, b))| Ok((at.coordinate(a)?, at.coordinate(b)?)))
            .collect()
    }

    pub fn error(&self, message: impl fmt::Display) -> Error {
        Error::new(message).in_field(self)
    }

    pub fn check(&self, value: f64, bounds: Bounds) -> Result<f64> {
        bounds.check(value).map(|()| value).map_err(|cause| self.error(cause))
    }

    /// An error names the entry of the list.
    pub fn check_each(&self, list: &[f64], bounds: Bounds) -> Result<()> {
        list.iter().enumerate().try_for_each(|(index, &value)| {
            bounds.check(value).map_err(|cause| self.entry(index).error(cause))
        })
    }

    pub fn required<'a, T>(&self, value: &'a Option<T>) -> Result<&'a T> {
        value.as_ref().ok_or_else(|| self.error("this field is required"))
    }

    pub fn coordinate<C: TryFrom<usize, Error = OutOfRange>>(&self, index: usize) -> Result<C> {
        C::try_from(index).map_err(|cause| self.error(cause))
    }

    /// Names become parts of file names, so they are plain, and differ by more than case.
    pub fn name<'a>(&self, name: &str, taken: impl IntoIterator<Item = &'a str>) -> Result<String> {
        let plain = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
            && name.len() <= 100;
        let is_same = |other: &str| match name.is_ascii() && other.is_ascii() {
            true => other.eq_ignore_ascii_case(name),
            false => other.to_lowercase() == name.to_lowercase(),
        };
        if name.is_empty() {
            Err(self.error("this field is required"))
        } else if !plain {
            Err(self.error(
                "a name starts with a letter and has up to 100 letters, digits, `_` and `-`",
            ))
        } else if taken.into_iter().any(is_same) {
            Err(self.error(format!("the name `{name}` is already in use")))
        } else {
            Ok(name.to_owned())
        }
    }

    /// The selected indices below `count`; at least one, and none twice.
    pub fn select(&self, select: &Select, what: &str, count: usize) -> Result<Vec<usize>> {
        let indices = self.expand(select, what, count)?;
        let mut seen = vec![false; count];
        match indices.iter().find(|&&index| std::mem::replace(&mut seen[index], true)) {
            Some(twice) => Err(self.error(format!("{what} {twice} is listed twice"))),
            None if indices.is_empty() => {
                Err(self.error(format!("this selects no {what}; a range a..b ends before b")))
            }
            None => Ok(indices),
        }
    }

    fn expand(&self, select: &Select, what: &str, count: usize) -> Result<Vec<usize>> {
        let missing = |index: usize| {
            self.error(format!(
                "there is no {what} {index}; allowed are 0 to {}",
                count.saturating_sub(1)
            ))
        };
        Ok(match select {
            Select::All => (0..count).collect(),
            &Select::Constant(index) if index >= count => return Err(missing(index)),
            &Select::Constant(index) => vec![index],
            Select::Range(range) if range.start > range.end => {
                return Err(self.error("this range runs backwards"));
            }
            Select::Range(range) if range.end > count => return Err(missing(range.end - 1)),
            Select::Range(range) => range.clone().collect(),
            Select::Every(0, _) => return Err(self.error("the step of `Every` must be at least 1")),
            Select::Every(step, within) => {
                self.expand(within, what, count)?.into_iter().step_by(*step).collect()
            }
            Select::List(parts) => {
                let mut indices = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    indices.extend(self.entry(index).expand(part, what, count)?);
                    if indices.len() > 2 * count {
                        return Err(
                            self.error(format!("a {what} is listed twice; there are only {count}"))
                        );
                    }
                }
                indices
            }
        })
    }
}
