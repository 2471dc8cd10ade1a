//! The name of a column, and the unit that it states.

use crate::unit::{Quantity, Unit};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    pub text: String,
    /// The letters and digits of the name without its unit, in lower case.
    pub stem: String,
    /// What stands in brackets, or a last word that is a unit.
    pub symbol: Option<String>,
    is_bracketed: bool,
}

/// `Time (ms)` gives `timems`.
pub fn letters(text: &str) -> String {
    text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}

impl Heading {
    /// Takes `time_ms`, `time (ms)`, `time [ms]`, `time/ms`, `time in ms`, R's `time..ms.` and `ms`.
    pub fn new(text: &str) -> Self {
        let name = text.trim().trim_end_matches(['.', ':']);
        let bracketed = name.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
        let last_word = || {
            let (stem, symbol) = name.rsplit_once(['_', ' ', '/', '.', '-']).unwrap_or(("", name));
            // A single letter that stands alone is a name, such as `V` or `a`.
            let may_be_unit = !stem.is_empty() || symbol.len() > 1;
            (may_be_unit && Unit::parse(symbol, None).is_some()).then_some((stem, symbol))
        };
        let (stem, symbol) = match bracketed.or_else(last_word) {
            Some((stem, symbol)) => {
                let symbol = symbol.trim();
                (stem, Some(symbol.strip_prefix("in ").unwrap_or(symbol).to_owned()))
            }
            None => (name, None),
        };
        let stem = stem.to_lowercase();
        let stem = stem.strip_suffix(" in").or(stem.strip_suffix("_in")).unwrap_or(&stem);
        Self {
            text: text.trim().to_owned(),
            stem: letters(stem),
            symbol,
            is_bracketed: bracketed.is_some(),
        }
    }

    /// Whether this stands above the row labels that pandas and R write.
    pub fn is_of_index(&self) -> bool {
        self.text.is_empty() || self.text.starts_with("Unnamed: ") || self.text == "...1"
    }

    /// The unit that it states. `wanted` settles what the letters alone leave open.
    pub fn unit(&self, wanted: Option<Quantity>) -> Option<Unit> {
        let symbol = self.symbol.as_deref()?;
        let starts = |names: &[&str]| names.iter().any(|name| self.stem.starts_with(name));
        let likely = if self.stem == "t" || starts(&["time", "tau", "delay", "latency"]) {
            Some(Quantity::Time)
        } else if ["g", "w"].contains(&&*self.stem) || starts(&["weight", "conductance"]) {
            Some(Quantity::Conductance)
        } else {
            wanted
        };
        let unit = Unit::parse(symbol, likely)?;
        // In `group_A` the letter is a label.
        let is_label = symbol.len() == 1 && !self.is_bracketed && Some(unit.quantity) != likely;
        (!is_label || self.stem == "v" || self.stem == "i").then_some(unit)
    }

    /// What its values must be multiplied by to be in the `wanted` unit, or to have none.
    pub fn factor_to(&self, wanted: Option<Unit>) -> Result<f64, String> {
        let text = &self.text;
        match (self.unit(wanted.map(|unit| unit.quantity)), wanted) {
            (None, _) => Ok(1.0),
            (Some(unit), Some(wanted)) => unit.in_terms_of(wanted).ok_or_else(|| {
                format!(
                    "the header `{text}` gives the unit {unit}, but these values are in {wanted}"
                )
            }),
            (Some(unit), None) => Err(format!(
                "the header `{text}` gives the unit {unit}, but these values have no unit; convert them, and rename the column"
            )),
        }
    }

    /// What stands in brackets, if that is no known unit.
    pub fn unknown_unit(&self) -> Option<&str> {
        self.symbol.as_deref().filter(|symbol| Unit::parse(symbol, None).is_none())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_found_however_it_is_set_off() {
        for text in ["time_s", "Time (s)", "time[sec]", "TIME/S", "time in seconds", "Time..s."] {
            let heading = Heading::new(text);
            assert_eq!((&*heading.stem, heading.factor_to(Some(Unit::MS))), ("time", Ok(1e3)));
        }
    }

    #[test]
    fn a_letter_is_a_unit_only_where_it_fits() {
        let millivolts = Unit::parse("mV", None);
        assert_eq!(Heading::new("rest_V").factor_to(millivolts), Ok(1e3));
        for label in ["group_A", "V", "V_m"] {
            assert_eq!(Heading::new(label).factor_to(millivolts), Ok(1.0), "{label}");
        }
        assert!(Heading::new("I (A)").factor_to(millivolts).is_err());
        assert!(Heading::new("time_ms").factor_to(Unit::parse("nS", None)).is_err());
    }
}
