//! The one reader of tables: text as people and programs save it, `.npy` and `.npz`.
//!
//! [`DataFile`] unpacks and decodes. [`Table`] knows the header, the index columns and the rows.
//! [`Table::matrix`] and [`Table::named`] give the numbers in the caller's units.

mod array;
mod heading;
mod layout;
mod numbers;
mod sheet;
#[cfg(test)]
mod tests;

pub use heading::{Heading, letters};
pub use numbers::{Expected, Matrix, Wanted, read_matrix};
pub use sheet::{Line, Sheet};

use crate::bytes::{self, Kind};
use crate::error::{Error, Result};
use crate::text::Text;
use crate::{binary, unit};
use array::{Array, NPY_MARK};
use std::borrow::Cow;
use std::path::{Path, PathBuf};

/// Says what is wrong with a number, if anything is.
pub type Check<'a> = &'a dyn Fn(f64) -> std::result::Result<(), String>;
/// Says whether these are the names that the caller looks for.
pub type IsHeader<'a> = &'a dyn Fn(&[Heading]) -> bool;

pub fn is_npy(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("npy"))
}

/// A file of data, known by its content and not by its name.
pub struct DataFile {
    path: PathBuf,
    content: Content,
}

enum Content {
    Text(Sheet),
    Array(Array),
}

impl DataFile {
    pub fn read(path: &Path) -> Result<Self> {
        Self::from_bytes(path, bytes::read(path, Kind::DATA)?)
    }

    pub fn from_bytes(path: &Path, bytes: Vec<u8>) -> Result<Self> {
        let in_file = |error| Error::in_file(path, error);
        let mut bytes = bytes::gunzip(path, bytes, Kind::DATA)?;
        if bytes.starts_with(bytes::ZIP_MARK)
            && binary::describe(&bytes).is_some_and(|cause| cause == binary::ZIP)
        {
            let mut members = bytes::unzip(&bytes, Kind::DATA).map_err(in_file)?;
            if members.iter().all(|(_, content)| content.starts_with(NPY_MARK)) {
                let content = Content::Array(Array::from_npz(members).map_err(in_file)?);
                return Ok(Self { path: path.to_owned(), content });
            } else if members.len() == 1 {
                bytes = members.remove(0).1;
            }
        }
        let content = if bytes.starts_with(NPY_MARK) {
            Content::Array(Array::from_npy(bytes).map_err(in_file)?)
        } else {
            Content::Text(Sheet::new(Text::decode(path, &bytes)?)?)
        };
        Ok(Self { path: path.to_owned(), content })
    }

    /// None for an array.
    pub fn sheet(&self) -> Option<&Sheet> {
        if let Content::Text(sheet) = &self.content { Some(sheet) } else { None }
    }

    /// A line that `is_header` knows is the header wherever it stands above the data. Otherwise the
    /// line or comment just above them is, if it has a name for each column.
    pub fn table(&self, is_header: IsHeader) -> Result<Table<'_>> {
        let mut table = Table {
            file: self,
            headings: Vec::new(),
            width: 0,
            first_column: 0,
            notes: Vec::new(),
            start: 0,
            above: Vec::new(),
            captions: Vec::new(),
        };
        match &self.content {
            Content::Text(sheet) => layout::find(sheet, is_header, &mut table)?,
            Content::Array(array) => {
                table.headings = array.names.iter().map(|name| Heading::new(name)).collect();
                table.width = array.width();
                table.captions.extend(array.title.as_deref());
            }
        }
        let index = table.headings.iter().take_while(|heading| heading.is_of_index());
        table.first_column = index.count().min(table.width.saturating_sub(1));
        Ok(table)
    }
}

pub struct Table<'a> {
    file: &'a DataFile,
    /// One for each column, or none.
    pub headings: Vec<Heading>,
    pub width: usize,
    /// The columns before this one label the rows, and are not data.
    pub first_column: usize,
    /// What was inferred or left out, each with its remedy.
    pub notes: Vec<String>,
    /// In a text: where the data begin.
    start: usize,
    /// In a text: the lines above the data, but no comments.
    pub above: Vec<&'a str>,
    /// All that is said above the data: titles, comments, or an array's name.
    pub captions: Vec<&'a str>,
}

impl<'a> Table<'a> {
    pub fn is_text(&self) -> bool {
        self.file.sheet().is_some()
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.file.path, cause)
    }

    pub fn rows(&self) -> Box<dyn Iterator<Item = Row<'a>> + '_> {
        match &self.file.content {
            Content::Text(sheet) => {
                // Files that were joined repeat their header.
                let lines = sheet.lines_from(self.start);
                let data = lines.filter(|line| !self.above.contains(&line.source));
                Box::new(data.map(move |line| Row(Cells::Line(sheet, line))))
            }
            Content::Array(array) => {
                let path = &self.file.path;
                Box::new((0..array.rows).map(move |row| Row(Cells::Array(path, array, row))))
            }
        }
    }

    /// Refuses a line whose cells may not stand in their columns.
    pub fn check_width(&self, row: &Row) -> Result<()> {
        let Cells::Line(sheet, line) = &row.0 else { return Ok(()) };
        sheet.check_width(line, self.width)?;
        if line.cells.len() < self.width && (sheet.delimiter.is_none() || self.headings.is_empty())
        {
            let other = if self.headings.is_empty() { "first" } else { "header" };
            let (cells, width) = (line.cells.len(), self.width);
            return Err(
                row.error(0, format!("this line has {cells} values, the {other} has {width}"))
            );
        }
        Ok(())
    }

    /// Whether the column numbers the rows, from 0 or from 1.
    pub fn counts_rows(&self, column: usize) -> bool {
        let counts_from = |first: usize| {
            (first..).zip(self.rows()).all(|(number, row)| row.value(column) == Some(number as f64))
        };
        counts_from(0) || counts_from(1)
    }
}

pub struct Row<'a>(Cells<'a>);

enum Cells<'a> {
    Line(&'a Sheet, Line<'a>),
    Array(&'a Path, &'a Array, usize),
}

impl<'a> Row<'a> {
    /// None if the cell holds no number.
    pub fn value(&self, column: usize) -> Option<f64> {
        match &self.0 {
            Cells::Line(sheet, line) => sheet.parse(line.cells.get(column)?),
            Cells::Array(_, array, row) => array.number(*row, column),
        }
    }

    pub fn text(&self, column: usize) -> Cow<'a, str> {
        match &self.0 {
            Cells::Line(_, line) => line.cells.get(column).copied().unwrap_or_default().into(),
            Cells::Array(_, array, row) => array.text(*row, column).into(),
        }
    }

    /// The cell's finite number times `factor`, if that passes `check`.
    pub fn number(&self, column: usize, factor: f64, check: Check) -> Result<f64> {
        let value = match &self.0 {
            Cells::Line(sheet, line) => sheet.number(line, column, &|_| Ok(()))?,
            Cells::Array(..) => match self.value(column) {
                Some(value) if value.is_finite() => value,
                Some(value) => {
                    return Err(
                        self.error(column, format!("expected a finite number, found {value}"))
                    );
                }
                None => {
                    let text = self.text(column);
                    return Err(self.error(
                        column,
                        format!("expected a number, found the text {text:?}; convert the array with .astype(float)"),
                    ));
                }
            },
        };
        let value = unit::scaled(value, factor);
        check(value).map(|()| value).map_err(|cause| self.error(column, cause))
    }

    pub fn error(&self, column: usize, cause: impl std::fmt::Display) -> Error {
        match &self.0 {
            Cells::Line(sheet, line) => sheet.error(line, column, cause),
            Cells::Array(path, _, row) => {
                Error::in_file(path, format!("at [{row}, {column}]: {cause}"))
            }
        }
    }
}
