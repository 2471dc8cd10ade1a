//! Turns [`Values`] into numbers.

use super::Notes;
use crate::config::Values;
use crate::results::NoteKind;
use rand::RngExt;
use rand_distr::StandardNormal;
use std::path::Path;
use vwafer_base::Seed;
use vwafer_input::table::{DataFile, Expected, Matrix, Wanted};
use vwafer_input::unit::Unit;
use vwafer_input::{Bounds, Error, FieldPath, Result};

/// The thing that values are for.
#[derive(Clone)]
pub struct Owner {
    pub at: FieldPath,
    seed: Seed,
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

impl Owner {
    /// The draws hang from `seed` by `name`, so that they do not depend on the thing's place in a list.
    pub fn new(at: FieldPath, name: &str, seed: Seed) -> Self {
        Self { at, seed: seed.named("values").named(name) }
    }

    /// One number for each of `count` things.
    pub fn list(
        &self,
        notes: &mut Notes,
        field: &str,
        values: &Values,
        count: usize,
        bounds: Bounds,
    ) -> Result<Vec<f64>> {
        self.matrix(notes, field, values, Shape { rows: count, columns: 1 }, bounds)
    }

    /// One number for each cell of `shape`, row by row.
    pub fn matrix(
        &self,
        notes: &mut Notes,
        field: &str,
        values: &Values,
        shape: Shape,
        bounds: Bounds,
    ) -> Result<Vec<f64>> {
        let at = self.at.dot(field);
        if let Some(given) = given_for(&at, values, bounds, Some(shape))? {
            notes.warn_of_file(&at, &given.notes);
            let is_file = matches!(values, Values::File(_) | Values::Column(..));
            return spread(&at, &given, shape, is_file);
        }
        let cells = shape.rows * shape.columns;
        // Along the rows, unless there is only one.
        let along = if shape.rows == 1 { Shape { rows: shape.columns, columns: 1 } } else { shape };
        let mut stream = self.seed.named(field).stream();
        let ends = |first: f64, last: f64| {
            Ok::<_, Error>((at.check(first, bounds)?, at.check(last, bounds)?))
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
                    notes.add(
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
        at.check_given(numbers.iter().copied().find(|&value| !bounds.holds(value)), bounds)?;
        Ok(numbers)
    }
}

/// The numbers of those forms that list them.
pub fn given(at: &FieldPath, values: &Values, bounds: Bounds) -> Result<Option<Matrix>> {
    given_for(at, values, bounds, None)
}

/// The numbers of a list of any length. A file has them in one column or one row.
pub fn given_list(at: &FieldPath, values: &Values, bounds: Bounds) -> Result<Option<Matrix>> {
    let Values::File(path) = values else { return given(at, values, bounds) };
    let expected = Expected { columns: Some(1), unit: at.unit(), ..Expected::default() };
    let list = read_file(&path.0, expected, bounds).map_err(|error| error.in_field(at))?;
    if list.values.is_empty() || ![1, list.values.len()].contains(&list.columns) {
        let cause = format!(
            "expected a file with one column, found {} rows of {} values; `Column(path, name)` takes one of several",
            list.values.len() / list.columns.max(1),
            list.columns
        );
        return Err(Error::in_file(&path.0, cause).in_field(at));
    }
    Ok(Some(list))
}

/// A known `shape` tells a file's default header and index column from its data.
pub fn given_for(
    at: &FieldPath,
    values: &Values,
    bounds: Bounds,
    shape: Option<Shape>,
) -> Result<Option<Matrix>> {
    let column = |values| Matrix { columns: 1, values, notes: Vec::new() };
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
                Matrix { columns: rows.first().map_or(0, Vec::len), ..Matrix::default() };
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
        Values::File(path) => {
            let expected = Expected {
                rows: shape.map(|shape| shape.rows),
                columns: shape.map(|shape| shape.columns),
                unit: at.unit(),
                starts_with_time: false,
            };
            read_file(&path.0, expected, bounds).map_err(|error| error.in_field(at))?
        }
        Values::Column(path, name) => {
            read_column(&path.0, name, at.unit(), bounds).map_err(|error| error.in_field(at))?
        }
        _ => return Ok(None),
    }))
}

fn read_file(path: &Path, expected: Expected, bounds: Bounds) -> Result<Matrix> {
    DataFile::read(path)?.table(&|_| false)?.matrix(expected, &|value| bounds.check(value))
}

fn read_column(path: &Path, name: &str, unit: Option<Unit>, bounds: Bounds) -> Result<Matrix> {
    let wanted = [Wanted { names: &[name], unit, check: &|value| bounds.check(value) }];
    let file = DataFile::read(path)?;
    let mut table = file.table_with(&wanted)?;
    table.warn_of_shuffled_index();
    Ok(Matrix { columns: 1, values: table.named(&[&wanted[0]])?, notes: table.notes })
}

/// A single row or column of numbers serves for all, and fits a single row or column either way.
fn spread(at: &FieldPath, given: &Matrix, shape: Shape, is_file: bool) -> Result<Vec<f64>> {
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
        let cause = match shape {
            Shape { columns: 1, rows: wanted } if is_line(rows, columns) => {
                format!("expected {wanted} values, found {}", rows * columns)
            }
            _ => format!(
                "expected {} rows of {} values, found {rows} rows of {columns}",
                shape.rows, shape.columns
            ),
        };
        let advice = if is_file { "; a header and an index column do not count" } else { "" };
        return Err(at.error(cause + advice));
    }
    Ok(match columns {
        1 => shape.by_row(|row| given.values[row % rows]),
        _ => given.values.repeat(shape.rows / rows),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(name: &str, values: Values) -> Result<Vec<f64>> {
        let owner = Owner::new(FieldPath::new("block"), name, Seed::new(1));
        let shape = Shape { rows: 2, columns: 3 };
        owner.matrix(&mut Notes::default(), "weights", &values, shape, Bounds::between(0.0, 15.0))
    }

    #[test]
    fn a_list_goes_down_the_rows_and_a_single_row_serves_for_all() {
        assert_eq!(matrix("a", vec![1.0, 2.0].into()).unwrap(), [1.0, 1.0, 1.0, 2.0, 2.0, 2.0]);
        let row = Values::Matrix(vec![vec![1.0, 2.0, 3.0]]);
        assert_eq!(matrix("a", row).unwrap(), [1.0, 2.0, 3.0, 1.0, 2.0, 3.0]);
        assert_eq!(matrix("a", vec![1.0; 4].into()).unwrap_err().field(), Some("block.weights"));
    }

    #[test]
    fn draws_follow_from_the_owners_name() {
        let [first, again, other] =
            ["a", "a", "b"].map(|name| matrix(name, Values::Uniform(0.0, 15.0)).unwrap());
        assert_eq!(first, again);
        assert_ne!(first, other);
    }
}
