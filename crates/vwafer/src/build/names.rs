//! Finds things by name in constant time, since a network may have thousands of them.

use std::collections::HashMap;
use vwafer_input::{FieldPath, Result};

/// Names that are valid and differ by more than case, in the order in which they were added.
#[derive(Clone, Default)]
pub struct Names {
    /// Each name with its place, by its lower case.
    by_lower_case: HashMap<String, (String, usize)>,
}

impl Names {
    /// Adds the name of the entry at `at`, and returns its place.
    pub fn add(&mut self, at: &FieldPath, name: &str) -> Result<usize> {
        let (lower_case, place) = (name.to_lowercase(), self.by_lower_case.len());
        let rival = self.by_lower_case.get(&lower_case).map(|(rival, _)| rival.as_str());
        let name = at.dot("name").name(name, rival)?;
        self.by_lower_case.insert(lower_case, (name, place));
        Ok(place)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let (known, place) = self.by_lower_case.get(&name.to_lowercase())?;
        (known == name).then_some(*place)
    }
}

/// The first place of each name in a list that has not been checked.
pub fn places<'a>(names: impl IntoIterator<Item = &'a String>) -> HashMap<String, usize> {
    let mut places = HashMap::new();
    for (place, name) in names.into_iter().enumerate() {
        places.entry(name.clone()).or_insert(place);
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_only_as_written_but_taken_in_any_case() {
        let (mut names, at) = (Names::default(), FieldPath::new("entry"));
        assert_eq!(["a", "Äb"].map(|name| names.add(&at, name).unwrap()), [0, 1]);
        assert_eq!((names.find("Äb"), names.find("äb")), (Some(1), None));
        assert_eq!(names.add(&at, "äB").unwrap_err().message(), "the name `äB` is already in use");
    }
}
