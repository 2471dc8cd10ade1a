//! The result of a sweep.

use super::Outcome;
use crate::error::{Error, Result};

/// The results of a sweep of parameters, with one row for each run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The path of the field that each axis varies. Several paths of one axis are joined by commas.
    pub axes: Vec<String>,
    /// The names of all figures that any run has.
    pub figures: Vec<String>,
    /// One row for each run. The seed changes fastest, and then the last axis.
    pub rows: Vec<Row>,
}

/// The settings and results of one run of a sweep.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The value of each axis in this run, in RON.
    pub values: Vec<String>,
    /// The run's seed, or `None` if `seed` is one of the axes.
    pub seed: Option<u64>,
    /// The run's figures, or its error.
    pub outcome: Outcome,
}

impl Table {
    /// Returns the names of the columns: the axes, `seed` unless it is an axis, the figures and
    /// `error`.
    pub fn columns(&self) -> Vec<String> {
        let seed = self.rows.first().and_then(|row| row.seed).map(|_| "seed".to_owned());
        let named = self.axes.iter().cloned().chain(seed).chain(self.figures.iter().cloned());
        named.chain(["error".to_owned()]).collect()
    }

    /// Returns the cells of each row, in the order of [`columns`](Self::columns). A cell is empty
    /// if the run has no such figure.
    pub fn cells(&self) -> impl Iterator<Item = Vec<String>> {
        self.rows.iter().map(|Row { values, seed, outcome }| {
            let figures =
                self.figures.iter().map(|name| outcome.figure(name).map(|value| value.to_string()));
            let rest = figures.chain([outcome.error.clone()]).map(Option::unwrap_or_default);
            values.iter().cloned().chain(seed.map(|seed| seed.to_string())).chain(rest).collect()
        })
    }

    /// Returns the table as CSV text with a header. A cell that a spreadsheet would take for a
    /// formula gets an apostrophe before it.
    pub fn to_csv(&self) -> Result<String> {
        let inert = |cell: String| {
            let is_formula =
                cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && cell.parse::<f64>().is_err();
            if is_formula { format!("'{cell}") } else { cell }
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in [self.columns()].into_iter().chain(self.cells()) {
            writer.write_record(row.into_iter().map(inert)).map_err(Error::new)?;
        }
        String::from_utf8(writer.into_inner().map_err(Error::new)?).map_err(Error::new)
    }
}
