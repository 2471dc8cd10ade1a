//! What a replay and a fit have found.

use super::mapping::table;
use super::{counted, line, plain};
use std::path::Path;
use vwafer::replay::{Comparison, Fit};
use vwafer_report::{FIGURE_COLUMNS, figure_cells};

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
