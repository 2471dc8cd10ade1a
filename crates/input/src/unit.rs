//! Physical units, as the names of fields and the headers of tables give them.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Time,
    Voltage,
    Current,
    Conductance,
    Capacitance,
    Frequency,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub quantity: Quantity,
    /// In the SI unit.
    size: f64,
    /// The prefix and the base.
    symbol: [&'static str; 2],
}

/// The symbol of each base unit, and its names.
const BASES: [(Quantity, &str, &[&str]); 6] = [
    (Quantity::Time, "s", &["sec", "secs", "second", "seconds"]),
    (Quantity::Voltage, "V", &["volt", "volts"]),
    (Quantity::Current, "A", &["amp", "amps", "ampere", "amperes"]),
    (Quantity::Conductance, "S", &["siemens"]),
    (Quantity::Capacitance, "F", &["farad", "farads"]),
    (Quantity::Frequency, "Hz", &["hertz"]),
];

/// The symbol, the name and the size of each prefix.
const PREFIXES: [(&str, &str, f64); 8] = [
    ("", "", 1.0),
    ("m", "milli", 1e-3),
    ("u", "micro", 1e-6),
    ("n", "nano", 1e-9),
    ("p", "pico", 1e-12),
    ("f", "femto", 1e-15),
    ("k", "kilo", 1e3),
    ("M", "mega", 1e6),
];

impl Unit {
    pub const MS: Self = Self { quantity: Quantity::Time, size: 1e-3, symbol: ["m", "s"] };

    /// Letter case does not count, so `ms` is a time and `mS` a conductance only if `likely` is
    /// neither of the two.
    pub fn parse(text: &str, likely: Option<Quantity>) -> Option<Self> {
        let lower = text.to_lowercase().replace(['µ', 'μ'], "u");
        if ["min", "minutes"].contains(&&*lower) {
            return Some(Self { quantity: Quantity::Time, size: 60.0, symbol: ["", "min"] });
        }
        let mut fitting = Vec::new();
        for (prefix, prefix_name, size) in PREFIXES {
            let rests =
                [lower.strip_prefix(&prefix.to_lowercase()), lower.strip_prefix(prefix_name)];
            for (quantity, base, names) in BASES {
                let is_base = |rest: &&str| rest.eq_ignore_ascii_case(base) || names.contains(rest);
                // Only frequencies are ever that large, and they are never that small.
                let is_usual = size == 1.0 || (size > 1.0) == (quantity == Quantity::Frequency);
                if is_usual && rests.iter().flatten().any(is_base) {
                    fitting.push(Self { quantity, size, symbol: [prefix, base] });
                }
            }
        }
        let is_likely = |unit: &&Self| Some(unit.quantity) == likely;
        let has_its_case = |unit: &&Self| text.ends_with(unit.symbol[1]);
        let best = fitting.iter().find(is_likely).or_else(|| fitting.iter().find(has_its_case));
        best.or(fitting.first()).copied()
    }

    /// The unit in which a name such as `length_ms` or `parts[2].length_ms` ends.
    pub fn of_field(name: &str) -> Option<Self> {
        Self::parse(name.rsplit_once('_')?.1, None)
    }

    /// How many of `other` one of this is. None if they measure different things.
    pub fn in_terms_of(self, other: Self) -> Option<f64> {
        (self.quantity == other.quantity).then(|| scaled(self.size, 1.0 / other.size))
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.symbol[0], self.symbol[1])
    }
}

/// The product to 15 digits, so that 0.0251 s is the same number as 25.1 ms.
pub fn scaled(value: f64, factor: f64) -> f64 {
    if factor == 1.0 {
        return value;
    }
    format!("{:.14e}", value * factor).parse().unwrap_or(value * factor)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn symbol(text: &str, likely: Option<Quantity>) -> Option<String> {
        Unit::parse(text, likely).map(|unit| unit.to_string())
    }

    #[test]
    fn units_go_by_symbol_or_name() {
        for (text, expected) in [("µS", "uS"), ("msec", "ms"), ("Millivolts", "mV"), ("hz", "Hz")]
        {
            assert_eq!(symbol(text, None).as_deref(), Some(expected));
        }
        assert_eq!([symbol("m", None), symbol("kv", None), symbol("", None)], [None, None, None]);
    }

    #[test]
    fn case_tells_seconds_from_siemens_unless_the_context_does() {
        assert_eq!(symbol("mS", None).unwrap(), "mS");
        assert_eq!(symbol("MS", Some(Quantity::Time)).unwrap(), "ms");
    }

    #[test]
    fn a_conversion_gives_the_number_that_one_would_type() {
        let [from, to] = ["a_uS", "b.c_nS"].map(|name| Unit::of_field(name).unwrap());
        assert_eq!(scaled(0.0015, from.in_terms_of(to).unwrap()), 1.5);
        assert_eq!(from.in_terms_of(Unit::MS), None);
    }
}
