//! Blocks of synapses that are some rows times some columns.

use super::wiring::{Pool, Wanted, Wiring};
use super::{HicannBuilder, rows};
use crate::build::Notes;
use crate::build::directory::Directory;
use crate::build::setup::Setup;
use crate::build::values::{Owner, Shape};
use crate::config::{CHARGE, Combine, Select, Selecting, Synapses, Values};
use crate::layout::{Part, Places};
use crate::results::NoteKind;
use bitvec::vec::BitVec;
use vwafer_base::{Circuit, Column, Half, Row};
use vwafer_input::{Bounds, FieldPath, Result};
use vwafer_synapse::Resolution;

pub fn block(
    setup: &Setup,
    chip: &mut HicannBuilder,
    owner: &Owner,
    synapses: &Synapses,
    pool: &Pool,
    wiring: &mut Wiring,
    notes: &mut Notes,
) -> Result<Part> {
    let rows = selected_rows(chip, &owner.at, synapses)?;
    let columns = columns(chip, wiring.directory(), &owner.at, synapses, &rows)?;
    let shape = Shape { rows: rows.len(), columns: columns[rows[0].half().index()].len() };
    let picks = picks(owner, synapses, pool, shape, notes)?;
    let present = if picks.contains(&None) {
        picks.iter().map(Option::is_some).collect()
    } else {
        BitVec::new()
    };
    let resolution = rows::resolution(setup, &owner.at, synapses.combine)?;
    let part = Part {
        node: chip.node,
        from: pool.from,
        rows,
        places: Places::Grid(columns.clone(), present),
        resolution,
    };
    rows::set_up(setup, chip, owner, synapses, &part, notes)?;
    let weights = weights(owner, synapses, shape, resolution, notes)?;
    let causal = charges(setup, chip, owner, "causal", &synapses.causal, shape, notes)?;
    let acausal = charges(setup, chip, owner, "acausal", &synapses.acausal, shape, notes)?;
    for (&row, first) in part.rows.iter().zip((0..).step_by(shape.columns)) {
        let places = (first..).zip(&columns[row.half().index()]).filter_map(
            #[inline(always)]
            |(index, &column)| {
                let charges = [causal[index] as f32, acausal[index] as f32];
                Some(Wanted {
                    column,
                    source: picks[index]?,
                    level: weights[index] as f32,
                    charges,
                })
            },
        );
        wiring.connect(chip, &owner.at, row, pool, places)?;
    }
    Ok(part)
}

fn selected_rows(chip: &HicannBuilder, at: &FieldPath, synapses: &Synapses) -> Result<Vec<Row>> {
    let at = at.dot("rows");
    let rows = rows::existing(chip.config.revision, &at, at.required(&synapses.rows)?)?;
    if synapses.combine == Combine::Single {
        Ok(rows)
    } else if rows.chunks(2).all(|pair| pair == pair[0].driver().rows()) {
        Ok(rows.into_iter().step_by(2).collect())
    } else {
        Err(at.error("combined synapses take both rows of each driver: an even row and the next"))
    }
}

fn columns(
    chip: &HicannBuilder,
    directory: &Directory,
    at: &FieldPath,
    synapses: &Synapses,
    rows: &[Row],
) -> Result<[Vec<Column>; 2]> {
    let mut columns = [Vec::new(), Vec::new()];
    for half in Half::BOTH.into_iter().filter(|&half| rows.iter().any(|row| row.half() == half)) {
        columns[half.index()] = match (&synapses.to, &synapses.columns) {
            (Some(name), None) => {
                directory.neurons_of(&at.dot("to"), name)?;
                columns_of_group(chip, &at.dot("to"), name, half)?
            }
            (None, Some(select)) => listed_columns(chip, &at.dot("columns"), select, half)?,
            _ => return Err(at.error("give either `to`, a group of neurons, or `columns`")),
        };
    }
    match columns.each_ref().map(Vec::len) {
        [top, bottom] if top != bottom && top.min(bottom) > 0 => Err(at.dot("rows").error(format!(
            "these rows reach {top} columns in the top array and {bottom} in the bottom one; make a block for each"
        ))),
        _ => Ok(columns),
    }
}

fn columns_of_group(
    chip: &HicannBuilder,
    at: &FieldPath,
    name: &str,
    half: Half,
) -> Result<Vec<Column>> {
    let entry = chip
        .entry_of_group(name)
        .ok_or_else(|| at.error(format!("`{name}` has no neuron on this chip")))?;
    let neurons = &chip.config.neurons[chip.groups[entry].clone()];
    let circuits = neurons
        .iter()
        .filter_map(|neuron| neuron.circuits.iter().find(|circuit| circuit.half() == half));
    let columns: Vec<Column> = circuits.map(|circuit| circuit.column()).collect();
    if columns.is_empty() {
        let halves =
            "rows 0 to 223 feed circuits 0 to 255, and rows 224 to 447 feed circuits 256 to 511";
        return Err(at.error(format!("some of the rows do not reach `{name}`: {halves}")));
    }
    Ok(columns)
}

fn listed_columns(
    chip: &HicannBuilder,
    at: &FieldPath,
    select: &Select,
    half: Half,
) -> Result<Vec<Column>> {
    let connected = chip.config.connected(half);
    let listed = at.select(select, "column", Column::COUNT)?.into_iter().map(Column::wrapping);
    let (columns, open): (Vec<Column>, Vec<Column>) =
        listed.partition(|column| connected.contains(column));
    match open.first() {
        Some(&column) if *select != Select::All || columns.is_empty() => Err(at.error(format!(
            "column {column} ends in circuit {}, which belongs to no neuron",
            Circuit::at(half, column)
        ))),
        _ => Ok(columns),
    }
}

/// The member of the pool that each place listens to.
fn picks(
    owner: &Owner,
    synapses: &Synapses,
    pool: &Pool,
    shape: Shape,
    notes: &mut Notes,
) -> Result<Vec<Option<u32>>> {
    let members = &pool.members;
    let picks = match &synapses.sources {
        Some(values) => owner.matrix(
            notes,
            "sources",
            values,
            shape,
            Bounds::whole(-1.0, members.len() as f64 - 1.0),
        )?,
        None if pool.from.is_none() => {
            return Err(owner
                .at
                .dot("sources")
                .error("with a bus as `from`, this must give the addresses"));
        }
        None if shape.rows.is_multiple_of(members.len()) => {
            shape.by_row(|row| (row % members.len()) as f64)
        }
        None => {
            let unit = if synapses.combine == Combine::Single { "row" } else { "pair of rows" };
            return Err(owner.at.dot("rows").error(format!(
                "each sender needs a {unit}, but there are {} for {} senders; change `rows`, or pick senders with `sources`",
                shape.rows, members.len()
            )));
        }
    };
    let mut picks: Vec<_> =
        picks.into_iter().map(|pick| (pick >= 0.0).then_some(pick as u32)).collect();
    if let Some(chance) = synapses.probability {
        let share = Bounds::between(0.0, 1.0);
        owner.at.dot("probability").check(chance, share)?;
        let draws = owner.matrix(notes, "probability", &Values::Uniform(0.0, 1.0), shape, share)?;
        picks
            .iter_mut()
            .zip(draws)
            .filter(|(_, draw)| *draw >= chance)
            .for_each(|(pick, _)| *pick = None);
    }
    Ok(picks)
}

fn weights(
    owner: &Owner,
    synapses: &Synapses,
    shape: Shape,
    resolution: Resolution,
    notes: &mut Notes,
) -> Result<Vec<f64>> {
    let at = owner.at.dot("weights");
    let values = at.required(&synapses.weights)?;
    let asked =
        owner.matrix(notes, "weights", values, shape, Bounds::between(0.0, resolution.top()))?;
    if matches!(values, Values::Integers(..)) {
        return Ok(asked);
    }
    let between = asked.iter().filter(|&&level| resolution.round(level) != level).count();
    if between == 0 {
        return Ok(asked);
    } else if !values.is_drawn_continuously() {
        notes.add(
            NoteKind::Rounded,
            &at,
            format!("{between} of {} weights lay between two levels", asked.len()),
        );
    }
    Ok(asked.into_iter().map(|level| resolution.round(level)).collect())
}

fn charges(
    setup: &Setup,
    chip: &HicannBuilder,
    owner: &Owner,
    field: &str,
    values: &Option<Values>,
    shape: Shape,
    notes: &mut Notes,
) -> Result<Vec<f64>> {
    if values.is_some() && chip.given.plasticity.is_none() {
        return Err(owner.at.dot(field).error(vwafer_synapse::RegisterError::SensorsOff));
    }
    let maximum = setup.hicann_spec().sensors.maximum;
    let bounds = if setup.limits.saturation { Bounds::between(0.0, maximum) } else { CHARGE };
    owner.matrix(notes, field, values.as_ref().unwrap_or(&0.into()), shape, bounds)
}
