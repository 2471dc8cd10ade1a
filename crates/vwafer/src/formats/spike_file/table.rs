//! Tables of spikes: CSV, NumPy's arrays, and what PyNN, NEST and SONATA write as text.

use super::header::{self, Named};
use super::{ORDER_OPTION, Reader, check_time};
use crate::config::{Columns, TimeUnit};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_input::Result;
use vwafer_input::table::{DataFile, Expected, Heading, Table, letters};
use vwafer_input::unit::Unit;

/// A text with more lines above its numbers is something else.
const MOST_TITLES: usize = 8;

/// Where a table has its values.
#[derive(Clone, Copy)]
struct Layout {
    time: usize,
    id: Option<usize>,
    offset: Option<usize>,
    unit: TimeUnit,
}

/// The value of one of PyNN's `# key = value` lines.
fn pynn_entry(table: &Table, key: &str) -> Option<String> {
    let mut entries = table.captions.iter().filter_map(|line| line.split_once('='));
    let (_, value) = entries.find(|(name, _)| name.trim().eq_ignore_ascii_case(key))?;
    Some(letters(value))
}

fn varies(table: &Table, column: usize) -> bool {
    let mut cells = table.rows().map(|row| row.text(column));
    let first = cells.next();
    cells.any(|cell| Some(cell) != first)
}

impl Reader<'_> {
    pub(super) fn table(&mut self, file: &DataFile) -> Result<()> {
        let mut table = file.table(&|headings| Named::find(headings).is_some())?;
        if let Some(variable) = pynn_entry(&table, "variable").filter(|name| name != "spikes") {
            return Err(self.error(format!("PyNN recorded `{variable}` here, and not spikes")));
        } else if let Some(state) = table.headings.iter().find(|name| header::names_state(name)) {
            return Err(self.error(format!(
                "the column `{}` shows that these are samples, and not spikes; if each line is a spike, remove that column",
                state.text
            )));
        }
        // NEST's spike recorder writes only senders and times, and its meters add what they measure.
        let is_of_nest = table.captions.iter().any(|line| line.contains("RecordingBackendASCII"));
        let is_measured =
            |name: &&Heading| name.text != "sender" && !name.text.starts_with("time_");
        if let Some(state) = table.headings.iter().find(is_measured).filter(|_| is_of_nest) {
            return Err(self.error(format!(
                "NEST recorded `{}` here, and not spikes; give the file of a spike_recorder",
                state.text
            )));
        }
        let layout = match Named::find(&table.headings) {
            Some(named) => Some(self.by_header(&table, named)?),
            None => self.by_content(&mut table)?,
        };
        self.list.notes.append(&mut table.notes);
        let Some(layout) = layout else { return Ok(()) };
        let Layout { time, id, offset, unit } = layout;
        for row in table.rows() {
            table.check_width(&row)?;
            let id = id.map_or(Ok(0.0), |id| row.number(id, 1.0, &|id| self.check_id(id)))?;
            let time = row.number(time, 1.0, &check_time)?;
            let early = |ms: f64| check_time(time - ms / unit.ms());
            let early_ms = offset.map_or(Ok(0.0), |offset| row.number(offset, 1.0, &early))?;
            self.add(id, time - early_ms / unit.ms(), unit);
        }
        self.check_other_columns(&table, layout)
    }

    fn by_header(&mut self, table: &Table, named: Named) -> Result<Layout> {
        let Named { time, offset, is_sonata, .. } = named;
        self.list.format = match (table.is_text(), is_sonata) {
            (false, _) => "NumPy array",
            (true, true) => "SONATA CSV",
            (true, false) => "table with a header",
        };
        let id = named.id.or(self.index_as_ids(table));
        let order = match id {
            None => Columns::Time,
            Some(id) if id < time => Columns::IdTime,
            Some(_) => Columns::TimeId,
        };
        self.agreed("--columns", self.file.columns, order)?;
        if id
            .is_some_and(|id| letters(&table.headings[id].text) == "index" && table.counts_rows(id))
        {
            let text = "the column `index` was taken as the ids, but it numbers the rows; if it is pandas' index, remove it";
            self.list.notes.push(text.to_owned());
        }
        let unit = match (self.stated_unit(table, time)?, offset, self.file.unit) {
            (_, Some(_), Some(unit @ TimeUnit::StepMs(_))) => unit,
            (_, Some(_), _) => {
                return Err(self.error(
                    "NEST wrote steps, but not their length; give its resolution, as in --unit 0.1ms (in RON, `unit: StepMs(0.1)`)",
                ));
            }
            (Some(stated), None, _) => stated,
            // The format lays down milliseconds.
            (None, None, None) if is_sonata => TimeUnit::Ms,
            (None, None, _) => self.unnamed_unit(None)?,
        };
        Ok(Layout { time, id, offset, unit })
    }

    /// The index column of a table of times, if the option says that it holds the ids.
    fn index_as_ids(&self, table: &Table) -> Option<usize> {
        let has_only_times = table.width == table.first_column + 1;
        let is_asked = has_only_times && self.file.columns == Some(Columns::IdTime);
        table.first_column.checked_sub(1).filter(|_| is_asked)
    }

    /// The unit that the header of the times, or else a title, states.
    fn stated_unit(&self, table: &Table, time: usize) -> Result<Option<TimeUnit>> {
        let unit = |heading: Option<&Heading>| {
            heading.map_or(Ok(None), header::time_unit).map_err(|cause| self.error(cause))
        };
        let stated =
            unit(table.headings.get(time))?.or(unit(table.caption_with(Unit::MS).as_ref())?);
        stated.map(|stated| self.agreed("--unit", self.file.unit, stated)).transpose()
    }

    /// For a table whose header, if it has one, does not name both columns. None if it has no spikes.
    fn by_content(&mut self, table: &mut Table) -> Result<Option<Layout>> {
        let is_pynn = ["dimensions", "first_id", "first_index"]
            .iter()
            .any(|key| pynn_entry(table, key).is_some());
        let name = self.file.path.0.to_string_lossy().to_lowercase();
        let is_gdf = table.is_text() && name.trim_end_matches(".gz").ends_with(".gdf");
        self.list.format = match table.is_text() {
            false => "NumPy array",
            true if is_pynn => "PyNN text",
            true if is_gdf => "NEST 2",
            true => "table without a header",
        };
        let is_empty = table.rows().next().is_none();
        if let Some(line) =
            table.above.first().filter(|_| is_empty || table.above.len() > MOST_TITLES)
        {
            let line: String = line.chars().take(60).collect();
            return Err(self.error(format!(
                "expected spikes, or a header such as `time_ms,neuron`, found {line:?}"
            )));
        } else if is_empty {
            return Ok(None);
        } else if is_pynn {
            self.agreed("--columns", self.file.columns, Columns::TimeId)?;
            let unit = self.agreed("--unit", self.file.unit, TimeUnit::Ms)?;
            table.width = 2;
            return Ok(Some(Layout { time: 0, id: Some(1), offset: None, unit }));
        }
        table.settle_default_header(Expected::default());
        let first = self.index_as_ids(table).unwrap_or(table.first_column);
        let width = table.width - first;
        if !table.is_text() && width > 2 {
            return Err(self.error(format!(
                "expected a row for each spike, with a time and an id; found {width} columns"
            )));
        }
        let has_fractions = [0, 1].map(|column| {
            let mut values = table.rows().filter_map(|row| row.value(first + column));
            column < width && values.any(|value| value.fract() != 0.0)
        });
        let order = if let Some(order) = self.order_by_unit(table, first)? {
            order
        } else if is_gdf && width > 1 && self.file.columns.is_none() && !has_fractions[0] {
            self.list.notes.push(format!(
                "the ids were taken to come first, as is NEST's default; to be sure, give {ORDER_OPTION}"
            ));
            Columns::IdTime
        } else {
            self.order(width, has_fractions)?
        };
        let (time, id) = order.places();
        let is_from_numpy = table
            .rows()
            .take(1)
            .all(|row| !table.is_text() || row.text(first + time).to_lowercase().contains("e+"));
        let usual_for = match (is_gdf, is_from_numpy && has_fractions[time]) {
            (true, _) => Some("NEST writes them"),
            (false, true) => Some("PyNN hands them to NumPy"),
            (false, false) => None,
        };
        let unit = match self.stated_unit(table, first + time)? {
            Some(stated) => stated,
            None => self.unnamed_unit(usual_for)?,
        };
        Ok(Some(Layout { time: first + time, id: id.map(|id| first + id), offset: None, unit }))
    }

    /// The order of two columns of which one alone has a unit of time in its header.
    fn order_by_unit(&mut self, table: &Table, first: usize) -> Result<Option<Columns>> {
        let has_unit =
            |heading: &&Heading| header::time_unit(heading).is_ok_and(|unit| unit.is_some());
        let (order, ids) = match table.headings.get(first..).unwrap_or_default() {
            [left, right, ..] if has_unit(&left) && !has_unit(&right) => (Columns::TimeId, right),
            [left, right, ..] if has_unit(&right) && !has_unit(&left) => (Columns::IdTime, left),
            _ => return Ok(None),
        };
        if self.file.columns.is_none() {
            if table.width > first + 2 {
                let names: Vec<&str> =
                    table.headings[first..].iter().map(|name| &*name.text).collect();
                return Err(self.error(format!(
                    "none of the columns {names:?} is known to hold the ids; name one `neuron`"
                )));
            }
            self.list.notes.push(format!(
                "the column `{}` was taken as the ids; to be sure, name it `neuron`, or give {ORDER_OPTION}",
                ids.text
            ));
        }
        self.agreed("--columns", self.file.columns, order).map(Some)
    }

    /// A column that is left out may change what the others mean.
    fn check_other_columns(&mut self, table: &Table, layout: Layout) -> Result<()> {
        if layout.id.is_none() && table.first_column > 0 && self.file.columns.is_none() {
            self.check_index(table)?;
        }
        let used = [Some(layout.time), layout.id, layout.offset];
        let others =
            (table.first_column..table.width).filter(|&column| !used.contains(&Some(column)));
        for column in others {
            let Some(heading) = table.headings.get(column) else {
                let text = "the columns after the second were left out; if the first is an index, remove it";
                self.list.notes.push(text.to_owned());
                break;
            };
            if header::names_group(heading) {
                check_groups(table, column, layout.id)?;
            }
            if heading.symbol.is_some() || varies(table, column) {
                self.list.notes.push(format!(
                    "the column `{}` was left out, and all lines were taken as spikes of one run; if it tells them apart, keep only the lines that are meant",
                    heading.text
                ));
            }
        }
        Ok(())
    }

    /// pandas writes the ids like row numbers, if they are the index of a table of times.
    fn check_index(&mut self, table: &Table) -> Result<()> {
        let column = table.first_column - 1;
        if table.counts_rows(column) {
            return Ok(());
        }
        let advice = "give --columns id,time if it holds the ids, and --columns time if not (in RON, `columns: IdTime` or `Time`)";
        let mut seen = BTreeSet::new();
        if let Some(row) = table.rows().find(|row| !seen.insert(row.text(column))) {
            return Err(row.error(column, format!("the index column repeats a number; {advice}")));
        }
        self.list.notes.push(format!("the index column was left out; {advice}"));
        Ok(())
    }
}

/// Refuses a table in which one id stands for neurons of two populations.
fn check_groups(table: &Table, column: usize, id: Option<usize>) -> Result<()> {
    let mut groups = BTreeMap::new();
    for row in table.rows() {
        let id = id.and_then(|id| row.value(id)).unwrap_or(0.0) as usize;
        let group = row.text(column);
        let first = groups.entry(id).or_insert_with(|| group.clone());
        if *first != group {
            return Err(row.error(column, format!(
                "the id {id} stands for a neuron of `{first}` and one of `{group}` in the column `{}`; put each population into its own file, or number the neurons through",
                table.headings[column].text
            )));
        }
    }
    Ok(())
}
