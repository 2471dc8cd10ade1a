//! Where an axis has its ticks, and what they say.

use crate::number;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;
use std::ops::Range;

#[derive(Clone, Default)]
pub enum Scale {
    #[default]
    Linear,
    /// The places are logarithms to the base 10.
    Log,
    /// Of the places 0, 1, ...
    Names(Vec<String>),
}

impl Scale {
    pub fn label(&self, place: f64) -> String {
        match self {
            Self::Linear => (format!("{place:.9}").parse().unwrap_or(place) + 0.0_f64).to_string(),
            Self::Log => number(10_f64.powf(place), 3),
            Self::Names(names) if (place - place.round()).abs() < 1e-6 && place > -0.5 => {
                names.get(place.round() as usize).cloned().unwrap_or_default()
            }
            Self::Names(_) => String::new(),
        }
    }

    pub fn ticks(&self, usual: usize) -> usize {
        if let Self::Names(names) = self { names.len() + 1 } else { usual }
    }

    /// The pixels that its labels take beside the picture.
    pub fn width(&self) -> u32 {
        let Self::Names(names) = self else { return 64 };
        (36 + 7 * names.iter().map(|name| name.chars().count()).max().unwrap_or(0)).min(240) as u32
    }
}

pub struct Axis {
    linear: RangedCoordf64,
    is_log: bool,
}

impl Axis {
    pub fn new(scale: &Scale, range: &Range<f64>) -> Self {
        Self { linear: range.clone().into(), is_log: matches!(scale, Scale::Log) }
    }
}

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, place: &f64, pixels: (i32, i32)) -> i32 {
        self.linear.map(place, pixels)
    }

    /// A logarithmic axis has them at round numbers, and not at round logarithms.
    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let (most, range) = (hint.max_num_points(), self.range());
        if !self.is_log || most == 0 {
            return self.linear.key_points(hint);
        } else if range.end - range.start < 0.8 {
            let values = RangedCoordf64::from(10_f64.powf(range.start)..10_f64.powf(range.end));
            return values.key_points(hint).into_iter().map(f64::log10).collect();
        }
        let digits: &[f64] =
            if 3.0 * (range.end - range.start) <= most as f64 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let decades = range.start.floor() as i32..=range.end.ceil() as i32;
        let places = decades
            .flat_map(|decade| digits.iter().map(move |digit| f64::from(decade) + digit.log10()));
        let inside: Vec<f64> = places.filter(|place| range.contains(place)).collect();
        inside.iter().copied().step_by(inside.len().div_ceil(most).max(1)).collect()
    }

    fn range(&self) -> Range<f64> {
        self.linear.range()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_logarithmic_axis_has_round_numbers() {
        let labels = |least: f64, most: f64| {
            let places = Axis::new(&Scale::Log, &(least.log10()..most.log10())).key_points(7_usize);
            places.into_iter().map(|place| Scale::Log.label(place)).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(labels(1.5, 60.0), "2 5 10 20 50");
        assert_eq!(labels(0.05, 2000.0), "0.1 1 10 100 1000");
        assert_eq!(labels(15.0, 55.0), "20 30 40 50");
    }
}
