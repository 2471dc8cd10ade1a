//! The relation between a floating-gate code and the parameter that it sets.

use serde::{Deserialize, Serialize};

/// Points (code, value), with rising codes and values that only rise or only fall.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Curve {
    Linear(Vec<(f64, f64)>),
    /// Straight between the points in the logarithms of the value and of the code plus one.
    Logarithmic(Vec<(f64, f64)>),
}

impl Curve {
    fn points(&self) -> &[(f64, f64)] {
        let (Self::Linear(points) | Self::Logarithmic(points)) = self;
        points
    }

    pub fn is_valid(&self) -> bool {
        let points = self.points();
        let steps = |step: fn(&[(f64, f64)]) -> bool| points.windows(2).all(step);
        let least = if matches!(self, Self::Linear(_)) { 0.0 } else { f64::MIN_POSITIVE };
        points.len() >= 2
            && points.iter().all(|&(code, value)| code >= 0.0 && value >= least)
            && points[0].0.ceil() <= points[points.len() - 1].0
            && steps(|pair| pair[0].0 < pair[1].0)
            && (steps(|pair| pair[0].1 < pair[1].1) || steps(|pair| pair[0].1 > pair[1].1))
    }

    fn ends(&self) -> [(f64, f64); 2] {
        [self.points()[0], self.points()[self.points().len() - 1]]
    }

    /// The nearest value within the range.
    pub fn clip(&self, value: f64) -> f64 {
        let [(_, first), (_, last)] = self.ends();
        value.clamp(first.min(last), first.max(last))
    }

    /// The value of the nearest whole code. `value` must be within the range.
    pub fn round(&self, value: f64) -> f64 {
        let [(first, _), (last, _)] = self.ends();
        self.value(self.code(value).round().clamp(first.ceil(), last.floor()))
    }

    /// The code, not rounded, of a value within the range.
    pub fn code(&self, value: f64) -> f64 {
        self.interpolate(value, |(code, value)| (value, code + self.shift())) - self.shift()
    }

    /// The value of a code, or of the nearest one on the curve.
    pub fn value(&self, code: f64) -> f64 {
        let [(first, _), (last, _)] = self.ends();
        let shifted = code.clamp(first, last) + self.shift();
        self.interpolate(shifted, |(code, value)| (code + self.shift(), value))
    }

    /// The curve with a further point in front, if it is still valid then.
    pub fn starting_at(&self, point: (f64, f64)) -> Self {
        let mut longer = self.clone();
        let (Self::Linear(points) | Self::Logarithmic(points)) = &mut longer;
        points.insert(0, point);
        if longer.is_valid() { longer } else { self.clone() }
    }

    /// What is added to a code before it is interpolated.
    fn shift(&self) -> f64 {
        if matches!(self, Self::Linear(_)) { 0.0 } else { 1.0 }
    }

    fn interpolate(&self, x: f64, axes: impl Fn((f64, f64)) -> (f64, f64)) -> f64 {
        let segments = || self.points().windows(2).map(|pair| [axes(pair[0]), axes(pair[1])]);
        let found = segments().find(|[(x0, _), (x1, _)]| (x - x0) * (x - x1) <= 0.0);
        let [(x0, y0), (x1, y1)] = found.unwrap_or(self.ends().map(&axes));
        match self {
            Self::Linear(_) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
            Self::Logarithmic(_) => y0 * libm::pow(y1 / y0, libm::log(x / x0) / libm::log(x1 / x0)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_falling_curve_rounds_to_whole_codes() {
        // 600 / (code + 1)
        let curve = Curve::Logarithmic(vec![(5.0, 100.0), (59.0, 10.0)]);
        assert!((curve.round(62.0) - 60.0).abs() < 1e-9);
        assert!((curve.round(64.0) - 600.0 / 9.0).abs() < 1e-9);
        assert_eq!([3.0, 50.0, 200.0].map(|value| curve.clip(value)), [10.0, 50.0, 100.0]);
    }
}
