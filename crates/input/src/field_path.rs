//! The path of a field, such as `stimuli[0].name`, and the checks of single values.

use crate::Bounds;
use crate::error::{Error, Result};
use crate::unit::Unit;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FieldPath(String);

impl fmt::Display for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl FieldPath {
    pub fn new(path: &str) -> Self {
        Self(path.to_owned())
    }

    pub fn dot(&self, name: &str) -> Self {
        Self(format!("{self}.{name}"))
    }

    /// The unit in which the field's name ends.
    pub fn unit(&self) -> Option<Unit> {
        Unit::of_field(&self.0)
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

    /// The entries of the list in the field `name` below this path, each with its own path.
    pub fn list<'a, T>(
        &self,
        name: &str,
        list: &'a [T],
    ) -> impl Iterator<Item = (Self, &'a T)> + use<'a, T> {
        Self::entries(&self.dot(name).0, list)
    }

    /// A list of pairs of coordinates.
    pub fn pairs<A, B>(&self, list: &[(usize, usize)]) -> Result<Vec<(A, B)>>
    where
        A: TryFrom<usize, Error: fmt::Display>,
        B: TryFrom<usize, Error: fmt::Display>,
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

    /// Checks a value that may be left out.
    pub fn check_given(&self, value: Option<f64>, bounds: Bounds) -> Result<()> {
        value.map_or(Ok(()), |value| self.check(value, bounds).map(drop))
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

    pub fn coordinate<C: TryFrom<usize, Error: fmt::Display>>(&self, index: usize) -> Result<C> {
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
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bad_value_of_a_list_is_named_by_its_place() {
        let at = FieldPath::new("parts").entry(2).dot("sizes");
        let error = at.check_each(&[1.0, -1.0], Bounds::between(0.0, 5.0)).unwrap_err();
        assert_eq!(error.field(), Some("parts[2].sizes[1]"));
    }

    #[test]
    fn names_are_plain_and_differ_by_more_than_case() {
        let at = FieldPath::new("name");
        assert_eq!(at.name("left-2", ["right"]).unwrap(), "left-2");
        for bad in ["", "2nd", "../up", "RIGHT"] {
            assert!(at.name(bad, ["right"]).is_err(), "{bad}");
        }
    }
}
