//! The name of a column, and the unit that it states.

use crate::unit::{Quantity, Unit};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    pub text: String,
    /// The letters and digits of the name without its unit, in lower case.
    pub stem: String,
    /// What stands in brackets, or a word that is a unit.
    pub symbol: Option<String>,
    is_bracketed: bool,
}

/// `Time (ms)` gives `timems`.
pub fn letters(text: &str) -> String {
    text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}

/// What parts the words of a name.
const GAPS: [char; 6] = ['_', ' ', '/', '.', '-', ','];
const TIMES: [&str; 3] = ["t", "time", "times"];
/// The names to which a unit may be glued, as in `timeMs`. Other names may end like one, as `sensorA` does.
const QUANTITIES: [&str; 12] =
    ["times", "time", "t", "delay", "current", "i", "voltage", "vm", "v", "weight", "g", "rate"];

/// What stands before a unit, its symbol, and what stands after it.
type Parts<'a> = (&'a str, &'a str, &'a str);

fn is_unit(symbol: &str) -> bool {
    Unit::parse(symbol, None).is_some()
}

/// Brackets at the end hold a unit, even an unknown one. Others may hold anything.
fn in_brackets(name: &str) -> Option<Parts<'_>> {
    let groups = name.rmatch_indices([')', ']', '}']).filter_map(|(end, _)| {
        let (before, inner) = name[..end].rsplit_once(['(', '[', '{'])?;
        let inner = inner.trim();
        Some((before, inner.strip_prefix("in ").unwrap_or(inner), &name[end + 1..]))
    });
    let groups: Vec<Parts> = groups.take(3).collect();
    let known = groups.iter().find(|(_, symbol, _)| is_unit(symbol));
    known.or(groups.first().filter(|(.., after)| after.is_empty())).copied()
}

fn as_last_word(name: &str) -> Option<Parts<'_>> {
    let (before, word) = name.rsplit_once(GAPS).unwrap_or(("", name));
    // `v m V` may be in mV or in V, so it counts as an unknown unit.
    if let Some((first, prefix)) = before.rsplit_once(' ')
        && prefix.len() == 1
        && is_unit(&format!("{prefix}{word}"))
    {
        return Some((first, &name[first.len() + 1..], ""));
    }
    let is_name = match word {
        // Sodium, and an amplitude.
        "Na" | "amp" | "Amp" => true,
        // `tau_min` is a minimum.
        "min" | "Min" => !TIMES.contains(&&*letters(before)) && !before.ends_with(" in"),
        // A single letter that stands alone, such as `V` or `a`.
        _ => before.is_empty() && word.len() == 1,
    };
    (!is_name && is_unit(word)).then_some((before, word, ""))
}

/// As in `I_nA_mean`. So far from the end, only a unit's exact spelling counts.
fn as_inner_word(name: &str) -> Option<Parts<'_>> {
    let mut start = 0;
    let mut previous = "";
    name.split(GAPS).find_map(|word| {
        let (before, after) = (&name[..start], &name[start + word.len()..]);
        start += word.len() + 1;
        // `every 5 ms` is about something else.
        let is_of_number = before.ends_with(' ') && previous.parse::<f64>().is_ok();
        let is_seconds = word == "s" && TIMES.contains(&&*previous.to_lowercase());
        previous = word;
        let is_exact = word.len() > 1
            && word != "min"
            && Unit::parse(word, None)
                .is_some_and(|unit| unit.to_string() == word.replace(['µ', 'μ'], "u"));
        (is_exact && !is_of_number || is_seconds).then_some((before, word, after))
    })
}

fn glued(name: &str) -> Option<Parts<'_>> {
    QUANTITIES.into_iter().find_map(|quantity| {
        let (before, rest) = name.split_at_checked(quantity.len())?;
        // `times` is a plural, `Ina` a sodium current, and `timeS` in seconds.
        let is_set_off = rest.contains(char::is_uppercase) && rest != "Na"
            || quantity.len() > 2 && rest.len() > 1;
        let is_shouted = !name.contains(char::is_lowercase) && rest.len() < 2;
        let is_long = rest.len() > 1 || quantity.len() > 2;
        (before.eq_ignore_ascii_case(quantity)
            && is_set_off
            && !is_shouted
            && is_long
            && is_unit(rest))
        .then_some((before, rest, ""))
    })
}

impl Heading {
    /// Takes `time_ms`, `time (ms)`, `time [ms]`, `time/ms`, `time in ms`, `timeMs`, R's `time..ms.`
    /// and `ms`, also with further words after the unit.
    pub fn new(text: &str) -> Self {
        let name = text.trim().trim_end_matches(['.', ':']);
        let bracketed = in_brackets(name);
        let parts = bracketed
            .or_else(|| as_last_word(name))
            .or_else(|| as_inner_word(name))
            .or_else(|| glued(name));
        let (before, _, after) = parts.unwrap_or((name, "", ""));
        let before = before.to_lowercase();
        let before = before.strip_suffix(" in").or(before.strip_suffix("_in")).unwrap_or(&before);
        Self {
            text: text.trim().to_owned(),
            stem: letters(before) + &letters(after),
            symbol: parts.map(|(_, symbol, _)| symbol.to_owned()),
            is_bracketed: bracketed.is_some(),
        }
    }

    /// A name whose unit is fixed by the program that wrote it.
    pub(super) fn with_unit(text: &str, symbol: &str) -> Self {
        Self { text: text.to_owned(), ..Self::new(&format!("{text} ({symbol})")) }
    }

    /// Whether this stands above the row labels that pandas and R write.
    pub fn is_of_index(&self) -> bool {
        self.text.is_empty() || self.text.starts_with("Unnamed: ") || self.text == "...1"
    }

    /// Whether pandas or R gives this name to an index that has become a column.
    pub(super) fn is_of_former_index(&self) -> bool {
        ["index", "level0", "row", "x", "x1"].contains(&&*letters(&self.text))
    }

    /// Whether this names times, as `t` and `Time (s)` do.
    pub(super) fn is_of_times(&self) -> bool {
        TIMES.contains(&&*self.stem)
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
    fn a_unit_may_be_glued_to_a_quantity_or_be_followed_by_more() {
        let factor = |text| Heading::new(text).factor_to(Unit::parse("pA", None));
        for text in
            ["InA", "currentNA", "I_nA_mean", "Current(nA)_1", "nA current", "I {nA}", "I, nA"]
        {
            assert_eq!(factor(text), Ok(1e3), "{text}");
        }
        for text in ["timeS", "timesec", "time_s_rel", "time (s) (raw)"] {
            assert_eq!(Heading::new(text).factor_to(Some(Unit::MS)), Ok(1e3), "{text}");
        }
    }

    #[test]
    fn a_name_that_only_looks_like_a_unit_has_none() {
        let names = [
            "I_Na",
            "INa",
            "sensorA",
            "pulse_amp",
            "tau_min",
            "times",
            "TIMES",
            "Vs",
            "a 5 ms step",
        ];
        for text in names {
            assert_eq!(Heading::new(text).symbol, None, "{text}");
        }
        assert_eq!(Heading::new("time_min").factor_to(Some(Unit::MS)), Ok(6e4));
        assert_eq!(Heading::new("v m V").unknown_unit(), Some("m V"));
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
