//! Tables of numbers: CSV as people save it, and `.npy`.

use crate::bytes::{self, Kind};
use crate::error::{Error, Result};
use crate::text::Text;
use std::path::Path;

/// Its number, and what is made of that.
const BYTES_OF_A_CELL: f64 = 32.0;

/// Says what is wrong with a number, if anything is.
pub type Check<'a> = &'a dyn Fn(f64) -> std::result::Result<(), String>;

pub struct Matrix {
    pub columns: usize,
    /// Row by row.
    pub values: Vec<f64>,
}

pub fn is_npy(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("npy"))
}

pub fn read_matrix(path: &Path, check: Check) -> Result<Matrix> {
    if !is_npy(path) {
        return Sheet::read(path)?.matrix(check);
    }
    let matrix = read_npy(path)?;
    for (index, &value) in matrix.values.iter().enumerate() {
        let (row, column) = (index / matrix.columns, index % matrix.columns);
        check(value)
            .map_err(|cause| Error::in_file(path, format!("at [{row}, {column}]: {cause}")))?;
    }
    Ok(matrix)
}

/// The columns that have these headers, of which the first `required` must be there. In `.npy` they
/// go by their order. Also returns the headers of the others.
pub fn read_columns(
    path: &Path,
    wanted: &[(&str, Check)],
    required: usize,
) -> Result<(Vec<Vec<f64>>, Vec<String>)> {
    let names = wanted[..required]
        .iter()
        .map(|(name, _)| format!("`{name}`"))
        .collect::<Vec<_>>()
        .join(", ");
    if is_npy(path) {
        let Matrix { columns, values } = read_npy(path)?;
        if !(required..=wanted.len()).contains(&columns) {
            return Err(Error::in_file(
                path,
                format!("expected the columns {names}, found {columns} columns"),
            ));
        }
        for (index, &value) in values.iter().enumerate() {
            wanted[index % columns].1(value).map_err(|cause| {
                Error::in_file(
                    path,
                    format!("at [{}, {}]: {cause}", index / columns, index % columns),
                )
            })?;
        }
        let column = |column| values.iter().copied().skip(column).step_by(columns).collect();
        return Ok(((0..columns).map(column).collect(), Vec::new()));
    }
    let find = |cells: &[String]| {
        let place = |(name, _): &(&str, Check)| {
            cells.iter().position(|cell| cell.to_lowercase() == name.to_lowercase())
        };
        let places: Vec<usize> = wanted.iter().map_while(place).collect();
        let others = (0..cells.len())
            .filter(|cell| !places.contains(cell))
            .map(|cell| cells[cell].clone())
            .collect();
        (places.len() >= required).then_some((places, others))
    };
    let sheet = Sheet::read(path)?;
    let ((places, others), lines) = sheet.below_header(&names, find)?;
    let mut columns = vec![Vec::new(); places.len()];
    for line in lines {
        let line = line?;
        for ((column, &place), (_, check)) in columns.iter_mut().zip(&places).zip(wanted) {
            column.push(sheet.number(&line, place, check)?);
        }
    }
    Ok((columns, others))
}

fn read_npy(path: &Path) -> Result<Matrix> {
    parse_npy(&bytes::read(path, Kind::DATA)?).map_err(|cause| Error::in_file(path, cause))
}

fn parse_npy(bytes: &[u8]) -> std::io::Result<Matrix> {
    let open = || npyz::NpyFile::new(bytes);
    let file = open()?;
    let (rows, columns) = match *file.shape() {
        [rows] => (rows as usize, 1),
        [rows, columns] => (rows as usize, columns as usize),
        _ => return Err(std::io::Error::other("expected an array of one or two dimensions")),
    };
    if rows.saturating_mul(columns) > bytes.len() {
        return Err(std::io::Error::other("the file is shorter than its header says"));
    }
    crate::memory::ensure((rows * columns) as f64 * BYTES_OF_A_CELL, "its values")
        .map_err(std::io::Error::other)?;
    macro_rules! first_that_fits {
        ($($type:ty),+) => {
            $(if let Ok(data) = open()?.data::<$type>() {
                data.map(|value| value.map(|value| value as f64)).collect::<std::io::Result<Vec<f64>>>()?
            } else)+ {
                return Err(std::io::Error::other(format!("expected numbers, found {}", file.dtype().descr())));
            }
        };
    }
    let mut values = first_that_fits!(f64, f32, i64, i32, i16, i8, u64, u32, u16, u8);
    if file.order() == npyz::Order::Fortran {
        values = (0..values.len())
            .map(|index| values[index % columns * rows + index / columns])
            .collect();
    }
    Ok(Matrix { columns, values })
}

/// A text table. Blank lines and lines that start with `#` do not count.
pub struct Sheet {
    text: Text,
    /// None for blanks.
    delimiter: Option<u8>,
}

pub struct Line<'a> {
    source: &'a str,
    pub cells: Vec<String>,
}

impl Sheet {
    pub fn read(path: &Path) -> Result<Self> {
        let text = Text::read(path, Kind::DATA)?;
        text.check_room(b",;|\t \n", BYTES_OF_A_CELL)?;
        // The last line is data, whatever stands above, unless it is a footer.
        let lines = || text.content.lines().filter(|line| counts(line));
        let has_no_word = |line: &&str| {
            line.contains(|c: char| c.is_ascii_digit())
                && !line.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'))
        };
        let delimiter_of = |line: &str| {
            let line = line.trim_end_matches(['\t', ' ']).as_bytes();
            [b';', b'\t', b'|', b','].into_iter().find(|byte| line.contains(byte))
        };
        let delimiter = lines()
            .next_back()
            .and_then(delimiter_of)
            .or_else(|| delimiter_of(lines().rfind(has_no_word)?));
        Ok(Self { text, delimiter })
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.text.content.lines().filter(|line| counts(line));
        lines.map(|source| Line { source, cells: self.split(source) })
    }

    /// What follows each `#` above the first line of numbers.
    pub fn comments(&self) -> impl Iterator<Item = &str> {
        let end = self.lines().find(|line| self.is_numeric(line));
        let top =
            &self.text.content[..end.map_or(self.text.content.len(), |line| self.offset(&line))];
        top.lines().filter_map(|line| line.trim_start_matches([' ', '"']).strip_prefix('#'))
    }

    pub fn offset(&self, line: &Line) -> usize {
        self.text.offset_of(line.source)
    }

    pub fn is_numeric(&self, line: &Line) -> bool {
        let mut filled = line.cells.iter().filter(|cell| !cell.is_empty());
        filled.all(|cell| self.parse(cell).is_some())
    }

    pub fn has_control_characters(&self) -> bool {
        self.text.content.contains(|c: char| !c.is_ascii() || c.is_control() && !c.is_whitespace())
    }

    pub fn check_width(&self, line: &Line, width: usize) -> Result<()> {
        match line.cells.len() {
            cells if cells > width => Err(self.error(
                line,
                width,
                format!("this line has {cells} values, the table has {width} columns"),
            )),
            _ => Ok(()),
        }
    }

    pub fn split(&self, line: &str) -> Vec<String> {
        let mut cells: Vec<String> = match self.delimiter {
            None => line.split_whitespace().map(|cell| cell.trim_matches('"').to_owned()).collect(),
            Some(delimiter) if line.contains('"') => {
                let mut builder = csv::ReaderBuilder::new();
                let mut reader =
                    builder.has_headers(false).delimiter(delimiter).from_reader(line.as_bytes());
                let record = reader.records().flatten().next().unwrap_or_default();
                record.iter().map(|cell| cell.trim().to_owned()).collect()
            }
            Some(delimiter) => {
                line.split(char::from(delimiter)).map(|cell| cell.trim().to_owned()).collect()
            }
        };
        while cells.last().is_some_and(String::is_empty) {
            cells.pop();
        }
        cells
    }

    pub fn error(&self, line: &Line, column: usize, message: impl std::fmt::Display) -> Error {
        let mut offset = 0;
        for (index, cell) in line.cells.iter().enumerate().take(column + 1) {
            offset += line.source[offset..]
                .find(cell)
                .map_or(0, |at| at + if index < column { cell.len() } else { 0 });
        }
        self.text.error(self.offset(line) + offset, message)
    }

    /// Beside semicolons and tabs, a comma is a decimal comma.
    pub fn parse(&self, cell: &str) -> Option<f64> {
        let cell = cell.replace('−', "-");
        let cell = if matches!(self.delimiter, Some(b';' | b'\t')) {
            cell.replacen(',', ".", 1)
        } else {
            cell
        };
        cell.parse().ok()
    }

    pub fn number(&self, line: &Line, column: usize, check: Check) -> Result<f64> {
        let cell = line.cells.get(column).map_or("", String::as_str);
        let value = self.parse(cell).filter(|value| value.is_finite()).ok_or_else(|| match cell {
            "" => format!("column {} is empty", column + 1),
            _ => format!("expected a finite number, found {cell:?}"),
        });
        value
            .and_then(|value| check(value).map(|()| value))
            .map_err(|cause| self.error(line, column, cause))
    }

    /// Lines without any number may stand above the data.
    fn matrix(&self, check: Check) -> Result<Matrix> {
        let mut matrix = Matrix { columns: 0, values: Vec::new() };
        for line in
            self.lines().skip_while(|line| line.cells.iter().all(|cell| self.parse(cell).is_none()))
        {
            if matrix.values.is_empty() {
                matrix.columns = line.cells.len();
            }
            for column in 0..line.cells.len() {
                matrix.values.push(self.number(&line, column, check)?);
            }
            if line.cells.len() != matrix.columns {
                let message = format!(
                    "this line has {} values, the first has {}",
                    line.cells.len(),
                    matrix.columns
                );
                return Err(self.error(&line, 0, message));
            }
        }
        Ok(matrix)
    }

    /// Finds the first line in which `find` sees its columns, and returns the lines below it.
    fn below_header<T>(
        &self,
        wanted: &str,
        find: impl Fn(&[String]) -> Option<T>,
    ) -> Result<(T, impl Iterator<Item = Result<Line<'_>>>)> {
        let mut lines = self.lines();
        // NumPy writes its header as a comment.
        let commented = self.comments().map(|line| self.split(line));
        let mut headers = commented.chain(lines.by_ref().map(|line| line.cells));
        let found = headers.find_map(|cells| Some((find(&cells)?, cells.len())));
        let (columns, width) =
            found.ok_or_else(|| self.text.error(0, format!("no header line names {wanted}")))?;
        let checked = lines.map(move |line| self.check_width(&line, width).map(|()| line));
        Ok((columns, checked))
    }
}

fn counts(line: &str) -> bool {
    let is_blank = line.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
    let first_cell = line.trim_start().split([',', ';', '|', '\t', ' ']).next().unwrap_or_default();
    // Spreadsheets write `#N/A` or `#DIV/0!` for a value that failed; that line is no comment.
    let is_failed_value = first_cell.ends_with(['!', '?']) || first_cell.starts_with("#N");
    !is_blank
        && (!first_cell.starts_with('#')
            || is_failed_value && first_cell == first_cell.to_uppercase())
}
