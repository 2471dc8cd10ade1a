//! One table of the figures of several recordings, with totals by chip.

use crate::html::{self, table};
use crate::replay::{figure_cells, pictures, remarks};
use vwafer::replay::{Agreement, ChipTotal, Comparison};

pub const OVERVIEW_COLUMNS: [&str; 9] = [
    "chip",
    "recording",
    "figure",
    "real",
    "allowed",
    "median",
    "range over chips",
    "verdict",
    "fitted",
];
pub const TOTAL_COLUMNS: [&str; 4] = ["chip", "figures that agree", "fitted", "not fitted"];

const MEANING: &str = "<p>A figure agrees if the median of the virtual chips lies within the allowed distance \
    of the real value. A fitted figure was in view while the emulator's constants were fitted, so it is no \
    prediction. A figure without a tolerance is only shown, and does not count.</p>\n";

pub fn overview_rows(comparisons: &[Comparison]) -> impl Iterator<Item = [String; 9]> {
    comparisons.iter().flat_map(|comparison| {
        comparison.figures.iter().map(|figure| {
            let [name, real, median, _miss, allowed, range, verdict] = figure_cells(figure);
            let fitted = if figure.fitted { "yes" } else { "no" }.to_owned();
            let chip = comparison.chip.clone();
            [chip, comparison.name.clone(), name, real, allowed, median, range, verdict, fitted]
        })
    })
}

fn share(Agreement { agree, figures, .. }: Agreement) -> String {
    if figures == 0 {
        return "no figures".to_owned();
    }
    // Rounded down, so that 100 % means all.
    format!("{agree} of {figures} ({} %)", 100 * agree / figures)
}

pub fn total_rows(comparisons: &[Comparison]) -> impl Iterator<Item = [String; 4]> {
    let row = |total: ChipTotal| {
        [total.chip, share(total.all), share(total.fitted), share(total.not_fitted)]
    };
    ChipTotal::of(comparisons).into_iter().map(row)
}

pub fn render_replay_overview(comparisons: &[Comparison]) -> String {
    let headings: Vec<String> =
        comparisons.iter().map(|one| format!("{}: {}", one.name, one.title)).collect();
    let figures = table(Some(OVERVIEW_COLUMNS), overview_rows(comparisons));
    let mut sections = vec![
        ("Totals", table(Some(TOTAL_COLUMNS), total_rows(comparisons)) + MEANING),
        ("Figures", format!("<div class=\"dense\">\n{figures}</div>\n")),
    ];
    for (heading, comparison) in headings.iter().zip(comparisons) {
        sections.push((heading, remarks(comparison) + &pictures(comparison)));
    }
    html::page("Real chips beside the emulator", &sections)
}
