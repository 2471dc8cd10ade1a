//! How many figures agree, over several recordings.

use super::Comparison;
use serde::Serialize;

/// How many figures agree with their recordings. Only figures that have a tolerance count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Agreement {
    /// The number of figures that lie within their tolerance.
    pub agree: usize,
    /// The number of figures that have a tolerance.
    pub figures: usize,
}

/// The agreement of all recordings of one family of chips.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ChipTotal {
    /// The family, as in [`Comparison::chip`].
    pub chip: String,
    /// The agreement of all figures.
    pub all: Agreement,
    /// The agreement of the figures that were known while the chip's constants were fitted.
    pub fitted: Agreement,
    /// The agreement of the figures that were not used for fitting, and so are predictions.
    pub not_fitted: Agreement,
}

impl Agreement {
    fn count(&mut self, agrees: bool) {
        self.agree += usize::from(agrees);
        self.figures += 1;
    }
}

impl ChipTotal {
    /// Returns one total for each family of chips, in order of first appearance. A figure without a
    /// tolerance does not count.
    pub fn of(comparisons: &[Comparison]) -> Vec<Self> {
        let mut totals: Vec<Self> = Vec::new();
        for Comparison { chip, figures, .. } in comparisons {
            for figure in figures {
                let Some(agrees) = figure.passed else { continue };
                let known = totals.iter().position(|total| total.chip == *chip);
                let index = known.unwrap_or(totals.len());
                if known.is_none() {
                    totals.push(Self { chip: chip.clone(), ..Self::default() });
                }
                let total = &mut totals[index];
                total.all.count(agrees);
                if figure.fitted {
                    total.fitted.count(agrees);
                } else {
                    total.not_fitted.count(agrees);
                }
            }
        }
        totals
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::replay::FigureOutcome;

    /// Each figure is given as its verdict, and whether it was fitted.
    fn comparison(chip: &str, figures: &[(Option<bool>, bool)]) -> Comparison {
        let outcome = |&(passed, fitted)| FigureOutcome {
            name: String::new(),
            recorded: None,
            emulated: None,
            range: None,
            tolerance: None,
            passed,
            point: None,
            fitted,
        };
        let figures = figures.iter().map(outcome).collect();
        Comparison { chip: chip.to_owned(), figures, ..Comparison::default() }
    }

    #[test]
    fn figures_count_by_chip_and_by_whether_they_were_fitted() {
        let totals = ChipTotal::of(&[
            comparison("Spikey", &[(Some(true), true), (Some(false), true), (None, true)]),
            comparison("HICANN", &[(Some(false), false)]),
            comparison("Spikey", &[(Some(true), false), (Some(true), true)]),
        ]);
        let counts = |total: &ChipTotal| {
            [total.all, total.fitted, total.not_fitted].map(|part| (part.agree, part.figures))
        };
        let found: Vec<_> = totals.iter().map(|total| (&*total.chip, counts(total))).collect();
        assert_eq!(
            found,
            [("Spikey", [(3, 4), (2, 3), (1, 1)]), ("HICANN", [(0, 1), (0, 0), (0, 1)])]
        );
    }
}
