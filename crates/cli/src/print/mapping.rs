//! What a network asked for, and what it got.

use super::{counted, line};
use vwafer::{MappingSummary, Summary};

pub fn chips(summary: &Summary) -> String {
    let with_neurons = summary.chips.iter().filter(|chip| chip.neurons > 0).count();
    match summary.chips.len() - with_neurons {
        0 => counted(with_neurons, "chip"),
        others => {
            format!("{}, and {others} more for routes and inputs", counted(with_neurons, "chip"))
        }
    }
}

pub fn overall(mapping: &MappingSummary) -> String {
    let MappingSummary { realised, requested, loss, allowed_loss, .. } = mapping;
    let (loss, allowed) = (100.0 * loss, (1e4 * allowed_loss).round() / 100.0);
    line(
        "mapping",
        format!(
            "{realised} of {requested} connections have a synapse; {loss:.2} % are lost, {allowed} % allowed"
        ),
    )
}

/// The first column is flush left, the others right.
pub fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    table_of_any_width([header.map(str::to_owned)].into_iter().chain(rows).map(Vec::from).collect())
}

/// The first column is set to the left, and the others to the right.
pub fn table_of_any_width(rows: Vec<Vec<String>>) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| match column {
                0 => format!("  {cell:width$}"),
                _ => format!("  {cell:>width$}"),
            });
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    "\n".to_owned() + &rows.iter().map(line).collect::<String>()
}

pub fn tables(mapping: &MappingSummary) -> String {
    let populations = mapping.populations.iter().map(|one| {
        [
            one.name.clone(),
            one.neurons.to_string(),
            one.circuits.to_string(),
            one.chips.len().to_string(),
        ]
    });
    let projections = mapping.projections.iter().map(|one| {
        let [asked, buses, drivers, zero, clipped] = [
            one.requested,
            one.lost_for_buses,
            one.lost_for_drivers,
            one.zero_weights,
            one.clipped_weights,
        ]
        .map(|count| count.to_string());
        let realised = one.realised_mean_nS.map_or("-".to_owned(), |nS| format!("{nS:.4}"));
        let delay = one.delay_ms.map_or("-".to_owned(), |[least, mean, most]| {
            format!("{mean:.2} ({least:.2} to {most:.2})")
        });
        [
            one.name.clone(),
            asked,
            buses,
            drivers,
            zero,
            clipped,
            format!("{:.4}", one.requested_mean_nS),
            realised,
            format!("{:.1} %", 100.0 * one.weight_error),
            delay,
            one.delay_error_ms.map_or("-".to_owned(), |ms| format!("{ms:.2}")),
        ]
    });
    table(["population", "neurons", "circuits each", "chips"], populations)
        + &table(
            [
                "projection",
                "asked",
                "no bus",
                "no driver",
                "zero",
                "clipped",
                "asked nS",
                "got nS",
                "weight error",
                "delay ms",
                "delay error ms",
            ],
            projections,
        )
}
