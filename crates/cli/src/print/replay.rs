//! What a replay and a fit have found.

use super::mapping::{table, table_of_any_width};
use super::{counted, line, plain};
use std::path::Path;
use vwafer::replay::{Comparison, Fit};
use vwafer_report::{
    FIGURE_COLUMNS, OVERVIEW_COLUMNS, TOTAL_COLUMNS, figure_cells, overview_rows, total_rows,
};

pub fn comparison(comparison: &Comparison) -> String {
    let mut found = match &comparison.difference {
        Some(difference) => line("differs", plain(&difference.to_string())),
        None if comparison.exact => line("identical", comparison.tables.join(", ")),
        None => String::new(),
    };
    if !comparison.exact {
        let rows =
            comparison.figures.iter().map(|figure| figure_cells(figure).map(|cell| plain(&cell)));
        found += &line(
            "emulated",
            format!("the median of {}", counted(comparison.chips, "virtual chip")),
        );
        found += &table(FIGURE_COLUMNS, rows);
    }
    format!("{}\n{found}\n", plain(&comparison.title))
}

/// One table of all figures, and one of the totals.
pub fn overview(comparisons: &[Comparison]) -> String {
    let mut rows = vec![OVERVIEW_COLUMNS.map(str::to_owned)];
    rows.extend(overview_rows(comparisons));
    // A table sets only its first column to the left, so the three columns of names become one.
    let [chip_width, recording_width] =
        [0, 1].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let join_names = |[chip, recording, figure, values @ ..]: [String; 9]| {
        let names = format!("{chip:chip_width$}  {recording:recording_width$}  {figure}");
        std::iter::once(plain(&names)).chain(values).collect()
    };
    let figures = table_of_any_width(rows.into_iter().map(join_names).collect());
    let totals = table(TOTAL_COLUMNS, total_rows(comparisons));
    format!("Real chips beside the emulator\n{figures}{totals}\n")
}

pub fn fit(fit: &Fit, spec: &Path) -> String {
    let rows = fit
        .parameters
        .iter()
        .map(|one| [one.path.clone(), one.start.to_string(), one.fitted.to_string()]);
    let ([before, after], caveat) =
        (fit.misfit, if fit.settled { "" } else { "; the search had not come to rest" });
    format!(
        "Fit\n{}{}{}\n",
        line("misfit", format!("{before:.3} became {after:.3}{caveat}")),
        line("spec", spec.display()),
        table(["parameter", "start", "fitted"], rows)
    )
}
