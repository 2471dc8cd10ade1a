//! The range that a number must lie in.

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub least: f64,
    pub most: f64,
    least_included: bool,
    pub whole: bool,
}

impl Bounds {
    pub const TIME_MS: Self = Self::between(0.0, 1e10);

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ends_count_unless_the_lower_one_is_left_out() {
        assert!(Bounds::between(0.0, 1.0).holds(0.0) && Bounds::above(0.0, 1.0).holds(1.0));
        assert!(!Bounds::above(0.0, 1.0).holds(0.0) && !Bounds::between(0.0, 1.0).holds(f64::NAN));
    }

    #[test]
    fn a_refusal_says_what_is_allowed() {
        let refusal = Bounds::whole(0.0, 15.0).check(2.5).unwrap_err();
        assert_eq!(refusal, "2.5 is out of range; allowed are whole numbers from 0 to 15");
    }
}
