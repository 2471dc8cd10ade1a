//! A list of connections, as `vwafer map`, a table of the user's or PyNN's `Projection.save` has it.

use std::path::Path;
use vwafer_input::table::{DataFile, Wanted};
use vwafer_input::unit::Unit;
use vwafer_input::{Bounds, Result};

#[derive(Default)]
pub struct ConnectionList {
    /// Source and target.
    pub pairs: Vec<(usize, usize)>,
    pub weights_nS: Option<Vec<f64>>,
    pub delays_ms: Option<Vec<f64>>,
    /// What was inferred or left out.
    pub notes: Vec<String>,
}

/// `bounds` are those of a source, a target and a weight. With `has_weights` the caller has weights
/// of its own, so only a column that is called `weight_nS` counts as such.
pub fn read(path: &Path, bounds: [Bounds; 3], has_weights: bool) -> Result<ConnectionList> {
    let checks = bounds.map(|bounds| move |value| bounds.check(value));
    let ends = [
        Wanted { names: &["source", "sources", "pre", "i"], unit: None, check: &checks[0] },
        Wanted { names: &["target", "targets", "post", "j"], unit: None, check: &checks[1] },
    ];
    let weight = Wanted {
        names: &["weight_nS", "weights_nS", "w_nS", "g_nS"],
        unit: Unit::parse("nS", None),
        check: &checks[2],
    };
    let check_delay = |ms| Bounds::TIME_MS.check(ms);
    let delay = Wanted { names: &["delay_ms"], unit: Some(Unit::MS), check: &check_delay };

    let file = DataFile::read(path)?;
    let mut table = file.table_with(&ends)?;
    if table.headings.is_empty() && table.width == 3 {
        let text = "the array does not name its unit, so its third column was taken as weights in nS; PyNN's are in µS, so multiply those by 1000, or save records with a field `weight_uS`";
        table.notes.push(text.to_owned());
    }
    let takes_weights = match table.place_of(&weight)? {
        Some(place) => !has_weights || table.headings[place].text.eq_ignore_ascii_case("weight_nS"),
        None => table.headings.is_empty() && table.width > 2,
    };
    let takes_delays = table.place_of(&delay)?.is_some();
    let mut used = vec![&ends[0], &ends[1]];
    used.extend(takes_weights.then_some(&weight));
    used.extend(takes_delays.then_some(&delay));
    let values = table.named(&used)?;
    if !has_weights
        && !takes_weights
        && !values.is_empty()
        && table.width > table.first_column + used.len()
    {
        let names: Vec<&str> = table.headings.iter().map(|heading| &*heading.text).collect();
        return Err(table.error(format!(
            "none of the columns {names:?} is known to hold weights; name one with its unit, as in `weight_nS` or `weight_uS`, or give `weight_nS` beside the connector"
        )));
    }
    table.warn_of_others(&used, "weights and delays need their unit in the header, as in `weight_nS` or `weight_uS`, and no `weight_nS` beside the connector");

    let rows = || values.chunks(used.len());
    let column = |column: usize| rows().map(|row| row[column]).collect();
    Ok(ConnectionList {
        pairs: rows().map(|row| (row[0] as usize, row[1] as usize)).collect(),
        weights_nS: takes_weights.then(|| column(2)),
        delays_ms: takes_delays.then(|| column(used.len() - 1)),
        notes: table.notes,
    })
}
