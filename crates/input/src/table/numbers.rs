//! The numbers of a table, by their place or by the names of their columns.

use super::layout::{counts_from_zero, pynn_columns};
use super::{Check, DataFile, Heading, Table, letters};
use crate::error::Result;
use crate::unit::Unit;
use std::path::Path;

#[derive(Debug, Default)]
pub struct Matrix {
    pub columns: usize,
    /// Row by row.
    pub values: Vec<f64>,
    /// What was inferred or left out, each with its remedy.
    pub notes: Vec<String>,
}

/// What the caller knows of a matrix. A known size settles whether numbers are a header or an index.
#[derive(Clone, Copy, Default)]
pub struct Expected {
    pub rows: Option<usize>,
    pub columns: Option<usize>,
    pub unit: Option<Unit>,
    /// The first column holds times, which are given in ms.
    pub starts_with_time: bool,
}

/// A column that is looked for by name.
pub struct Wanted<'a> {
    /// Its usual header, and others that mean the same. The file may have them with another unit.
    pub names: &'a [&'a str],
    pub unit: Option<Unit>,
    pub check: Check<'a>,
}

/// For a file whose layout and units are fixed by the program that wrote it.
pub fn read_matrix(path: &Path, check: Check) -> Result<Matrix> {
    let file = DataFile::read(path)?;
    let table = file.table(&|_| false)?;
    let columns: Vec<_> = (table.first_column..table.width).map(|at| (at, 1.0, check)).collect();
    Ok(Matrix { columns: columns.len(), values: table.numbers(&columns)?, notes: Vec::new() })
}

impl Wanted<'_> {
    /// The columns that have one of its names: exactly, or else apart from the unit.
    fn places(&self, headings: &[Heading]) -> Vec<usize> {
        let places = |fits: &dyn Fn(&Heading, &str) -> bool| {
            let of_name = |name: &&str| -> Vec<usize> {
                (0..headings.len()).filter(|&place| fits(&headings[place], name)).collect()
            };
            self.names.iter().map(of_name).find(|places| !places.is_empty())
        };
        let has_stem = |heading: &Heading, name: &str| {
            let quantity = self.unit.map(|unit| unit.quantity);
            heading.unit(quantity).is_some() && heading.stem == Heading::new(name).stem
        };
        places(&|heading, name| heading.text == name)
            .or_else(|| places(&|heading, name| heading.text.to_lowercase() == name.to_lowercase()))
            .or_else(|| places(&|heading, name| letters(&heading.text) == letters(name)))
            .or_else(|| places(&has_stem))
            .unwrap_or_default()
    }

    pub fn is_among(&self, headings: &[Heading]) -> bool {
        !self.places(headings).is_empty()
    }
}

impl DataFile {
    /// The table whose header has all these columns. An array need not have names.
    pub fn table_with(&self, required: &[Wanted]) -> Result<Table<'_>> {
        let is_header = |names: &[Heading]| required.iter().all(|wanted| wanted.is_among(names));
        let table = self.table(&is_header)?;
        if is_header(&table.headings) || !table.is_text() && table.headings.is_empty() {
            return Ok(table);
        }
        let quoted = |name: &str| format!("`{name}`");
        let names: Vec<String> = required.iter().map(|wanted| quoted(wanted.names[0])).collect();
        let found: Vec<String> = table.headings.iter().map(|name| quoted(&name.text)).collect();
        let mut cause = format!("no header line names {}", names.join(", "));
        if !found.is_empty() {
            cause += &format!("; the columns are {}", found.join(", "));
        }
        Err(match self.sheet() {
            Some(sheet) => sheet.text.error(0, cause),
            None => table.error(cause),
        })
    }
}

impl Table<'_> {
    /// All data, in the expected unit.
    pub fn matrix(mut self, expected: Expected, check: Check) -> Result<Matrix> {
        if expected.rows != Some(0) {
            self.check_has_numbers()?;
        }
        // PyNN gives a matrix of one attribute the header of a list.
        if let Some([_, _, attribute]) =
            self.captions.iter().find_map(|text| pynn_columns(text)).as_deref()
            && attribute.symbol.is_some()
        {
            self.headings = vec![attribute.clone(); self.width];
        }
        self.settle_default_header(expected);
        self.settle_index(expected);
        if expected.rows.is_none() {
            self.warn_of_gap();
        }
        if !expected.starts_with_time {
            self.check_captions(expected.unit)?;
        }
        let mut places: Vec<usize> = (self.first_column..self.width).collect();
        if expected.starts_with_time {
            places
                .sort_by_key(|&place| !self.headings.get(place).is_some_and(Heading::is_of_times));
        }
        let mut columns = Vec::new();
        for column in places {
            let is_time = expected.starts_with_time && columns.is_empty();
            let unit = if is_time { Some(Unit::MS) } else { expected.unit };
            columns.push((column, self.factor(column, unit)?, check));
        }
        Ok(Matrix { columns: columns.len(), values: self.numbers(&columns)?, notes: self.notes })
    }

    /// Refuses a text whose lines have all passed for titles, at a cell that is no number.
    fn check_has_numbers(&self) -> Result<()> {
        let Some(sheet) = self.file.sheet().filter(|_| self.rows().next().is_none()) else {
            return Ok(());
        };
        let Some(line) = sheet.lines().last() else { return Ok(()) };
        let column = line.cells.iter().position(|cell| sheet.parse(cell).is_none()).unwrap_or(0);
        let cell: String = line.cells[column].chars().take(40).collect();
        let cause = format!(
            "the file has no line of numbers alone: {cell:?} is none; save a plain table, without labels or brackets"
        );
        Err(sheet.error(&line, column, cause))
    }

    /// The place of a column. Two of one name are refused.
    pub fn place_of(&self, wanted: &Wanted) -> Result<Option<usize>> {
        match wanted.places(&self.headings)[..] {
            [] => Ok(None),
            [place] => Ok(Some(place)),
            [first, second, ..] => Err(self.error(format!(
                "columns {} and {} both stand for `{}`; rename or remove one",
                first + 1,
                second + 1,
                wanted.names[0]
            ))),
        }
    }

    /// These columns, row by row, each in its unit. Those of an array without names go by their order.
    pub fn named(&mut self, wanted: &[&Wanted]) -> Result<Vec<f64>> {
        if self.headings.is_empty() && ![0, wanted.len()].contains(&self.width) {
            let names: Vec<&str> = wanted.iter().map(|wanted| wanted.names[0]).collect();
            let (names, width) = (names.join("`, `"), self.width);
            return Err(
                self.error(format!("expected the columns `{names}`, found {width} columns"))
            );
        }
        let mut columns = Vec::new();
        for (order, wanted) in wanted.iter().enumerate() {
            let place = self.place_of(wanted)?.unwrap_or(order);
            columns.push((place, self.factor(place, wanted.unit)?, wanted.check));
        }
        self.numbers(&columns)
    }

    /// Adds a note that names the columns with data that are none of these.
    pub fn warn_of_others(&mut self, used: &[&Wanted], advice: &str) {
        let places: Vec<usize> = used.iter().flat_map(|used| used.places(&self.headings)).collect();
        let others = (self.first_column..self.headings.len()).filter(|at| !places.contains(at));
        let others: Vec<&str> = others.map(|place| &*self.headings[place].text).collect();
        if !others.is_empty() {
            self.notes.push(format!("the columns {others:?} are not used; {advice}"));
        }
    }

    /// Adds a note if the rows were sorted after they had been numbered, for a caller who goes by
    /// their order.
    pub fn warn_of_shuffled_index(&mut self) {
        if self.first_column > 0 && !self.rows().filter_map(|row| row.value(0)).is_sorted() {
            let text = "the index column is out of order; the rows count as they stand, so sort them by it if that is meant";
            self.notes.push(text.to_owned());
        }
    }

    /// For each column: its place, its factor and its check.
    fn numbers(&self, columns: &[(usize, f64, Check)]) -> Result<Vec<f64>> {
        let mut values = Vec::new();
        for row in self.rows() {
            self.check_width(&row)?;
            for &(column, factor, check) in columns {
                values.push(row.number(column, factor, check)?);
            }
        }
        Ok(values)
    }

    /// What a column must be multiplied by to be in `wanted`, by its header or else by a title.
    fn factor(&mut self, column: usize, wanted: Option<Unit>) -> Result<f64> {
        let heading = self.headings.get(column).cloned().unwrap_or_default();
        if let Some((unknown, wanted)) = heading.unknown_unit().zip(wanted) {
            self.notes.push(format!(
                "`{unknown}` in the header `{}` is no unit that vwafer knows, so the values were taken as {wanted}; write ({wanted}) there, or another unit",
                heading.text
            ));
        }
        let captioned = wanted.filter(|_| heading.symbol.is_none());
        let heading = captioned.and_then(|wanted| self.caption_with(wanted)).unwrap_or(heading);
        if let Some(wanted) = wanted.filter(|_| heading.symbol.is_none()) {
            self.warn_of_unused_unit(wanted);
        }
        heading.factor_to(wanted).map_err(|cause| self.error(cause))
    }

    /// A title or comment that could not be laid over the columns may still state their unit.
    fn warn_of_unused_unit(&mut self, wanted: Unit) {
        let is_header = |caption: &&&str| {
            !self.headings.is_empty()
                && self.headings.iter().all(|name| caption.contains(&name.text))
        };
        let mut stated = Vec::new();
        for caption in self.captions.iter().filter(|caption| !is_header(caption)) {
            let words: Vec<&str> = caption.split([' ', '\t', ',', ';', '=', ':', '"']).collect();
            for (index, word) in words.iter().enumerate() {
                // `peak 5 nA` is about one value.
                let is_of_number = index > 0 && words[index - 1].parse::<f64>().is_ok();
                if !is_of_number || word.starts_with(['(', '[']) {
                    stated.extend(Heading::new(word).unit(Some(wanted.quantity)));
                }
            }
        }
        if let Some(unit) =
            stated.iter().find(|unit| unit.in_terms_of(wanted).is_some_and(|factor| factor != 1.0))
        {
            let note = format!(
                "a line above the data names the unit {unit}, but the values were taken as {wanted}; put the unit into a header with one name for each column"
            );
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }

    /// A title or comment such as `current in nA` or `units = nA`, whose unit is one for `wanted`.
    pub fn caption_with(&self, wanted: Unit) -> Option<Heading> {
        self.captions_with_units().into_iter().rfind(|heading| {
            heading.unit(Some(wanted.quantity)).is_some_and(|unit| unit.quantity == wanted.quantity)
        })
    }

    /// A unit that only a title states may be about something else, but not one in an array's name.
    fn check_captions(&mut self, wanted: Option<Unit>) -> Result<()> {
        if self.headings.iter().any(|heading| heading.symbol.is_some()) {
            return Ok(());
        }
        for caption in self.captions_with_units() {
            match caption.factor_to(wanted) {
                Err(cause) if self.is_text() => {
                    self.notes.push(format!("{cause}; they were taken as they stand"))
                }
                Err(cause) => return Err(self.error(cause)),
                Ok(_) => {}
            }
        }
        Ok(())
    }

    fn captions_with_units(&self) -> Vec<Heading> {
        let heading = |caption: &&str| {
            let caption = caption.trim_matches([' ', '"', ',', ';', '\t']);
            match caption.split_once(['=', ':']) {
                Some((key, symbol)) if ["unit", "units"].contains(&&*letters(key)) => {
                    Some(Heading::new(&format!("unit ({})", symbol.trim())))
                }
                // The header has been looked at, and `step 0.1 ms` is about something else.
                _ if caption.contains(|c: char| c.is_ascii_digit() || "=,;\t".contains(c)) => None,
                _ => Some(Heading::new(caption)).filter(|heading| {
                    heading.symbol.as_ref().is_some_and(|symbol| {
                        symbol.len() > 1
                            || caption.ends_with([')', ']'])
                            || caption.contains(" in ")
                    })
                }),
            }
        };
        let is_header = |caption: &&str| {
            self.headings.len() > 1 && self.headings.iter().all(|name| caption.contains(&name.text))
        };
        let captions = self.captions.iter().filter(|caption| !is_header(caption));
        captions.filter_map(heading).collect()
    }

    /// pandas names its columns 0, 1, 2 unless it is told otherwise, which looks like data.
    pub fn settle_default_header(&mut self, expected: Expected) {
        let Some(sheet) = self.file.sheet().filter(|_| self.above.is_empty()) else { return };
        let mut lines = sheet.lines_from(self.start);
        let (Some(first), Some(second)) = (lines.next(), lines.next()) else { return };
        if !counts_from_zero(&first.cells) || !self.headings.is_empty() {
            return;
        }
        let cells = format!("`{}`", first.source.trim());
        let is_header = if let Some(rows) = expected.rows {
            // A single row or column of values may stand either way.
            let cells = rows * expected.columns.unwrap_or(1);
            let fits = |lines: usize| {
                lines == rows || lines.min(self.width) == 1 && lines * self.width == cells
            };
            let lines = self.rows().count();
            !fits(lines) && fits(lines - 1)
        } else {
            // A program that writes 100.0 would have written 0.0, too.
            let has_points =
                |column| self.rows().skip(1).all(|row| row.text(column).ends_with(".0"));
            let is_header = (0..self.width).any(has_points);
            if !is_header {
                self.notes.push(format!(
                    "the first line, {cells}, was taken as data, but may be pandas' default header; save with header=False, or put a line of names above the data"
                ));
            }
            is_header
        };
        if is_header {
            self.start = sheet.offset(&second);
            self.notes.push(format!(
                "the first line, {cells}, was taken as pandas' default header; if it is data, put a line of names above it"
            ));
        }
    }

    fn settle_index(&mut self, expected: Expected) {
        while expected.columns.is_some_and(|columns| self.first_column + columns < self.width)
            && self.headings.get(self.first_column).is_some_and(Heading::is_of_former_index)
            && self.counts_rows(self.first_column)
        {
            self.first_column += 1;
        }
        let data_columns = self.width - self.first_column;
        if expected.starts_with_time
            && (self.first_column, expected.columns) == (1, Some(self.width))
        {
            // A series has its times as its index.
            self.first_column = 0;
            if self.counts_rows(0) {
                let text =
                    "the index column was taken as the times in ms; to be sure, name it `time_ms`";
                self.notes.push(text.to_owned());
            }
        } else if self.first_column == 0
            && self.is_text()
            && expected.columns.is_some_and(|columns| columns + 1 == data_columns)
            && expected.rows.is_none_or(|rows| rows == self.rows().count())
            && self.headings.first().is_none_or(|heading| heading.symbol.is_none())
            && (!expected.starts_with_time || self.rows().take(1).all(|row| row.text(0) == "0"))
            && self.rows().nth(1).is_some()
            && self.counts_rows(0)
        {
            self.first_column = 1;
            let text = "the first column numbers the rows, and was taken as an index; to be sure, remove it";
            self.notes.push(text.to_owned());
        }
        self.warn_of_shuffled_index();
    }

    /// A spreadsheet writes an empty cell of a single column as an empty line.
    fn warn_of_gap(&mut self) {
        let Some(sheet) = self.file.sheet().filter(|_| self.width == 1) else { return };
        let mut lines = sheet.text.content[self.start..].trim_end().lines();
        if let Some(gap) = lines.find(|line| line.trim().is_empty()) {
            let number = sheet.text.location(sheet.text.offset_of(gap)).line;
            self.notes.push(format!(
                "line {number} is empty, and the values below it move up; if a value is missing there, fill it in"
            ));
        }
    }
}
