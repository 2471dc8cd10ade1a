//! Turns [`Values`] into numbers.

use super::{Bounds, Field, NoteKind, Planner};
use crate::config::Values;
use crate::error::Result;
use crate::files::sheet::{Matrix, read_columns, read_matrix};
use rand::RngExt;
use rand_distr::StandardNormal;

/// The thing that values are for.
#[derive(Clone)]
pub struct Owner {
    pub at: Field,
    /// Seeds its draws, so that they do not depend on its place in a list.
    pub name: String,
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    /// One value for all of a row.
    pub fn by_row(self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.rows * self.columns);
        (0..self.rows).for_each(|row| values.resize((row + 1) * self.columns, value(row)));
        values
    }
}

impl Planner<'_> {
    /// One number for each of `count` things.
    pub(super) fn list(
        &mut self,
        owner: &Owner,
        field: &str,
        values: &Values,
        count: usize,
        bounds: Bounds,
    ) -> Result<Vec<f64>> {
        self.matrix(owner, field, values, Shape { rows: count, columns: 1 }, bounds)
    }

    /// Row by row.
    pub(super) fn matrix(
        &mut self,
        owner: &Owner,
        field: &str,
        values: &Values,
        shape: Shape,
        bounds: Bounds,
    ) -> Result<Vec<f64>> {
        let at = owner.at.dot(field);
        if let Some(given) = given(&at, values, bounds)? {
            let is_file = matches!(values, Values::File(_) | Values::Column(..));
            return spread(&at, &given, shape, is_file);
        }
        let cells = shape.rows * shape.columns;
        // Along the rows, unless there is only one.
        let along = if shape.rows == 1 { Shape { rows: shape.columns, columns: 1 } } else { shape };
        let mut stream =
            self.site.own(self.seed).named("values").named(&owner.name).named(field).stream();
        let ends = |first: f64, last: f64| {
            Ok::<_, crate::Error>((at.check(first, bounds)?, at.check(last, bounds)?))
        };
        let numbers: Vec<f64> = match *values {
            Values::Cycle(ref list) if list.is_empty() => {
                return Err(at.error("a cycle needs at least one value"));
            }
            Values::Cycle(ref list) => along.by_row(|row| list[row % list.len()]),
            Values::Linear(first, last) => {
                let (first, last) = ends(first, last)?;
                let share = |row: usize| row as f64 / (along.rows - 1).max(1) as f64;
                along.by_row(|row| {
                    (first + (last - first) * share(row)).clamp(bounds.least, bounds.most)
                })
            }
            _ if bounds.whole && values.is_drawn_continuously() => {
                return Err(
                    at.error("this takes whole numbers; draw them with `Integers(least, most)`")
                );
            }
            Values::Uniform(least, most) if least <= most => {
                let (least, most) = ends(least, most)?;
                return Ok((0..cells)
                    .map(|_| least + (most - least) * stream.random::<f64>())
                    .collect());
            }
            Values::Integers(least, most) if least <= most => {
                ends(least.into(), most.into())?;
                return Ok((0..cells).map(|_| stream.random_range(least..=most).into()).collect());
            }
            Values::Normal(mean, sd) => {
                at.check(mean, bounds)?;
                let spread = Bounds::between(0.0, bounds.most - bounds.least).check(sd);
                spread.map_err(|cause| {
                    at.entry(1).error(format!("the standard deviation {cause}"))
                })?;
                let drawn: Vec<f64> = (0..cells)
                    .map(|_| mean + sd * stream.sample::<f64, _>(StandardNormal))
                    .collect();
                let outside = drawn.iter().filter(|&&value| !bounds.holds(value)).count();
                if outside > 0 {
                    self.note(
                        NoteKind::Clipped,
                        &at,
                        format!("{outside} of {cells} drawn values were out of range"),
                    );
                }
                drawn.into_iter().map(|value| value.clamp(bounds.least, bounds.most)).collect()
            }
            Values::BoundNormal(mean, sd, reach) => {
                at.entry(1).check(sd, Bounds::between(0.0, 1e15))?;
                at.entry(2).check(reach, Bounds::between(0.0, 1e15))?;
                ends(mean - reach, mean + reach)?;
                let mut deviation = || match sd * stream.sample::<f64, _>(StandardNormal) {
                    far if far.abs() > reach => reach * (2.0 * stream.random::<f64>() - 1.0),
                    near => near,
                };
                (0..cells).map(|_| mean + deviation()).collect()
            }
            _ => return Err(at.error("the lower bound comes first")),
        };
        numbers
            .iter()
            .find(|&&value| !bounds.holds(value))
            .map(|&value| at.check(value, bounds))
            .transpose()?;
        Ok(numbers)
    }
}

/// The numbers of those forms that list them.
pub fn given(at: &Field, values: &Values, bounds: Bounds) -> Result<Option<Matrix>> {
    let column = |values| Matrix { columns: 1, values };
    let check = |value| bounds.check(value);
    Ok(Some(match values {
        &Values::Constant(value) => column(vec![at.check(value, bounds)?]),
        Values::Range(range) if range.len() > 1 << 20 => {
            return Err(at.error("this range is too long"));
        }
        Values::Range(range) => column(
            range.clone().map(|value| at.check(value as f64, bounds)).collect::<Result<_>>()?,
        ),
        Values::List(list) => {
            at.check_each(list, bounds)?;
            column(list.clone())
        }
        Values::Matrix(rows) => {
            let mut matrix =
                Matrix { columns: rows.first().map_or(0, Vec::len), values: Vec::new() };
            for (index, row) in rows.iter().enumerate() {
                if row.len() != matrix.columns {
                    return Err(at.entry(index).error(format!(
                        "this row has {} values, the first has {}",
                        row.len(),
                        matrix.columns
                    )));
                }
                at.entry(index).check_each(row, bounds)?;
                matrix.values.extend(row);
            }
            matrix
        }
        Values::File(path) => read_matrix(&path.0, &check).map_err(|error| error.in_field(at))?,
        Values::Column(path, name) => column(
            read_columns(&path.0, &[(name, &check)], 1)
                .map_err(|error| error.in_field(at))?
                .0
                .concat(),
        ),
        _ => return Ok(None),
    }))
}

/// A single row or column of numbers serves for all, and fits a single row or column either way.
fn spread(at: &Field, given: &Matrix, shape: Shape, is_file: bool) -> Result<Vec<f64>> {
    let (rows, columns) = (given.values.len() / given.columns.max(1), given.columns);
    let is_line = |rows: usize, columns: usize| rows == 1 || columns == 1;
    if is_line(rows, columns)
        && is_line(shape.rows, shape.columns)
        && given.values.len() == shape.rows * shape.columns
    {
        return Ok(given.values.clone());
    }
    // A file that has lost all but one line must not pass for a pattern to repeat.
    let rows_fit = rows == shape.rows || (rows == 1 && !is_file);
    if !rows_fit || ![1, shape.columns].contains(&columns) {
        return Err(at.error(match shape {
            Shape { columns: 1, rows: wanted } if is_line(rows, columns) => {
                format!("expected {wanted} values, found {}", rows * columns)
            }
            _ => format!(
                "expected {} rows of {} values, found {rows} rows of {columns}",
                shape.rows, shape.columns
            ),
        }));
    }
    Ok(match columns {
        1 => shape.by_row(|row| given.values[row % rows]),
        _ => given.values.repeat(shape.rows / rows),
    })
}
