//! What sweeps, explanations and studies have found.

use super::mapping::{table, table_of_any_width};
use super::{counted, line, plain};
use vwafer::sweep::{Explanation, Table};
use vwafer_report::{EFFECT_COLUMNS, effect_rows, explanation_lines, sweep_means};
use vwafer_studies::{Claim, Findings};

/// The most columns of figures that fit a terminal.
const MOST_FIGURES: usize = 3;
const MOST_ROWS: usize = 40;

pub fn sweep(title: &str, table: &Table, errors: &[String]) -> String {
    let (header, rows) = sweep_means(table, MOST_FIGURES);
    let mut text = format!("{}\n{}", plain(title), line("runs", table.rows.len()));
    if let Some(first) = errors.first() {
        text += &line("failed", format!("{}; the first says: {}", errors.len(), plain(first)));
    }
    let more = rows.len().saturating_sub(MOST_ROWS);
    let shown = [header].into_iter().chain(rows.into_iter().take(MOST_ROWS));
    text += &table_of_any_width(
        shown.map(|row| row.iter().map(|cell| plain(cell)).collect()).collect(),
    );
    if more > 0 {
        text += &format!("  and {}\n", counted(more, "more row"));
    }
    text + "\n"
}

pub fn explanation(title: &str, explanation: &Explanation) -> String {
    let lines: String = explanation_lines(explanation)
        .iter()
        .map(|[label, text]| line(label, plain(text)))
        .collect();
    let has_effects = effect_rows(explanation).next().is_some();
    let ranking =
        if has_effects { table(EFFECT_COLUMNS, effect_rows(explanation)) } else { String::new() };
    format!("{}\n{lines}{ranking}\n", plain(title))
}

pub fn study(title: &str, findings: &Findings) -> String {
    let claim = |claim: &Claim| {
        let [claim, paper, ours, criterion, verdict] = claim.cells();
        let criterion = if criterion.is_empty() { criterion } else { format!(" ({criterion})") };
        format!(
            "  {verdict:<18}  {claim}\n  {:18}    paper: {paper}; ours: {ours}{criterion}\n",
            ""
        )
    };
    let sections = findings.sections.iter().map(|section| {
        format!("\n{}\n{}", section.heading, section.claims.iter().map(claim).collect::<String>())
    });
    format!("{title}\n{}\n", sections.collect::<String>())
}
