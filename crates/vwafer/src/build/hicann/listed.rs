//! Blocks that name each of their synapses.

use super::wiring::{Pool, Wanted, Wiring};
use super::{HicannBuilder, rows};
use crate::build::Notes;
use crate::build::setup::Setup;
use crate::build::values::Owner;
use crate::config::{Combine, SynapseList, Synapses};
use crate::layout::{Part, Places};
use crate::results::NoteKind;
use std::path::Path;
use vwafer_base::{Circuit, Column, Row};
use vwafer_input::table::{DataFile, Wanted as WantedColumn};
use vwafer_input::{Bounds, FieldPath, Result};

/// The headers of a list's file.
pub const COLUMNS: [&str; 4] = ["row", "column", "source", "weight"];

pub fn block(
    setup: &Setup,
    chip: &mut HicannBuilder,
    owner: &Owner,
    synapses: &Synapses,
    pool: &Pool,
    wiring: &mut Wiring,
    notes: &mut Notes,
) -> Result<Part> {
    let combine = synapses.combine;
    let (at, resolution) = (owner.at.dot("list"), rows::resolution(setup, &owner.at, combine)?);
    let Synapses { rows, to, columns, sources, probability, weights, causal, acausal, .. } =
        synapses;
    let has_grid = rows.is_some() || to.is_some() || columns.is_some() || probability.is_some();
    if has_grid || [sources, weights, causal, acausal].iter().any(|values| values.is_some()) {
        return Err(at.error("this stands for `rows`, `to`, `columns`, `sources`, `probability` and `weights`, and takes no charges"));
    }
    let whole = |count: usize| Bounds::whole(0.0, count as f64 - 1.0);
    let bounds = [
        whole(Row::COUNT),
        whole(Column::COUNT),
        whole(pool.members.len()),
        Bounds::between(0.0, resolution.top()),
    ];
    let entries = entries(&at, at.required(&synapses.list)?, bounds, notes)?;
    let mut is_used = [false; Circuit::COUNT];
    for circuit in chip.config.neurons.iter().flat_map(|neuron| &neuron.circuits) {
        is_used[circuit.index()] = true;
    }
    let mut places = Vec::with_capacity(entries.len());
    for (index, entry) in entries.iter().enumerate() {
        let refused = |cause: String| at.entry(index).error(cause);
        bounds
            .iter()
            .zip(entry)
            .try_for_each(|(bounds, &value)| bounds.check(value))
            .map_err(refused)?;
        let (row, column) = (Row::wrapping(entry[0] as usize), Column::wrapping(entry[1] as usize));
        if !chip.config.revision.has(row) {
            return Err(refused(format!("a v4 chip has no row {row}")));
        } else if !is_used[Circuit::at(row.half(), column).index()] {
            return Err(refused(format!(
                "row {row} and column {column} end in a circuit that belongs to no neuron"
            )));
        } else if combine != Combine::Single && row.index() % 2 == 1 {
            return Err(refused(format!(
                "row {row} is odd, but combined synapses go by their even row"
            )));
        }
        places.push((row, column));
    }
    let mut rows: Vec<Row> = places.iter().map(|place| place.0).collect();
    rows.sort();
    rows.dedup();
    if rows.is_empty() {
        return Err(at.error("this lists no synapse"));
    }
    let part =
        Part { node: chip.node, from: pool.from, rows, places: Places::Listed(places), resolution };
    rows::set_up(setup, chip, owner, synapses, &part, notes)?;
    for run in entries.chunk_by(|entry, next| entry[0] == next[0]) {
        let synapses = run.iter().map(|&[_, column, source, level]| Wanted {
            column: Column::wrapping(column as usize),
            source: source as u32,
            level: resolution.round(level) as f32,
            charges: [0.0; 2],
        });
        wiring.connect(chip, &owner.at, Row::wrapping(run[0][0] as usize), pool, synapses)?;
    }
    if entries.iter().any(|&[.., level]| resolution.round(level) != level) {
        notes.add(NoteKind::Rounded, &at, "some weights lay between two levels");
    }
    Ok(part)
}

/// The row, column, source and level of each synapse. Those of a file are checked as they are read.
fn entries(
    at: &FieldPath,
    list: &SynapseList,
    bounds: [Bounds; 4],
    notes: &mut Notes,
) -> Result<Vec<[f64; 4]>> {
    Ok(match list {
        SynapseList::List(list) => list
            .iter()
            .map(|&(row, column, source, level)| [row.into(), column.into(), source.into(), level])
            .collect(),
        SynapseList::File(path) => {
            read_file(at, &path.0, bounds, notes).map_err(|error| error.in_field(at))?
        }
    })
}

fn read_file(
    at: &FieldPath,
    path: &Path,
    bounds: [Bounds; 4],
    notes: &mut Notes,
) -> Result<Vec<[f64; 4]>> {
    let checks = bounds.map(|bounds| move |value| bounds.check(value));
    let wanted: [WantedColumn; 4] = std::array::from_fn(|column| WantedColumn {
        names: &COLUMNS[column..=column],
        unit: None,
        check: &checks[column],
    });
    let file = DataFile::read(path)?;
    let mut table = file.table_with(&wanted)?;
    let values = table.named(&wanted.each_ref())?;
    table.warn_of_others(&wanted.each_ref(), "a row's sign and strength are fields of the block");
    notes.warn_of_file(at, &table.notes);
    Ok(values.as_chunks().0.to_vec())
}
