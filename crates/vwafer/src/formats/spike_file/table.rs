//! Text tables: CSV, and what PyNN, NEST and NumPy write.

use super::{ORDER_OPTION, Reader, check_time};
use crate::config::{Columns, TimeUnit};
use vwafer_input::Result;
use vwafer_input::table::{Line, Sheet};

const TIME_NAMES: [&str; 6] = ["spiketimes", "spiketime", "timestamp", "times", "time", "t"];
const ID_NAMES: [&str; 16] = [
    "source", "sources", "neuron", "neurons", "neuronid", "sender", "senders", "id", "ids", "gid",
    "cell", "cellid", "address", "unit", "index", "i",
];

/// Where a table has its values.
#[derive(Clone, Copy)]
struct Heading {
    time: usize,
    id: Option<usize>,
    unit: Option<TimeUnit>,
    /// NEST's `time_offset`, if it counts in steps.
    offset: Option<usize>,
    width: usize,
}

/// `Time (ms)` gives "time" and "ms".
fn words(cell: &str) -> Vec<String> {
    let lower = cell.to_lowercase();
    lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// With its unit, if this names a column of times.
fn time_column(cell: &str) -> Option<Option<TimeUnit>> {
    let words = words(cell);
    let names_time = |words: &[String]| {
        TIME_NAMES.contains(
            &words.iter().filter(|word| *word != "in").cloned().collect::<String>().as_str(),
        )
    };
    let (last, rest) = words.split_last()?;
    match last.as_str() {
        "timems" => Some(Some(TimeUnit::Ms)),
        _ if !names_time(rest) => names_time(&words).then_some(None),
        "s" | "sec" | "seconds" => Some(Some(TimeUnit::S)),
        "ms" | "msec" | "milliseconds" => Some(Some(TimeUnit::Ms)),
        "us" | "µs" | "μs" | "microseconds" => Some(Some(TimeUnit::Us)),
        "bins" => Some(Some(TimeUnit::Bins)),
        "offset" => None,
        _ => Some(None),
    }
}

impl Heading {
    fn of(cells: &[String]) -> Option<Self> {
        // Where blanks divide the cells, a unit in brackets belongs to the name before it.
        let join = |part: &[String]| part.join(" ");
        let cells: Vec<String> =
            cells.chunk_by(|_, next| next.starts_with(['(', '['])).map(join).collect();
        let named = |name: &str| cells.iter().position(|cell| words(cell).concat() == name);
        let (time, unit) =
            cells.iter().enumerate().find_map(|(place, cell)| Some((place, time_column(cell)?)))?;
        let id = ID_NAMES.into_iter().find_map(named);
        let offset = named("timeoffset").filter(|_| named("timestep") == Some(time));
        (id.is_some() || cells.len() == 1).then_some(Self {
            time,
            id,
            unit,
            offset,
            width: cells.len(),
        })
    }

    fn unnamed(columns: Columns, unit: TimeUnit, width: usize) -> Self {
        let (time, id) = columns.places();
        Self { time, id, unit: Some(unit), offset: None, width }
    }
}

/// The value of one of PyNN's `# key = value` lines.
fn pynn_entry(sheet: &Sheet, key: &str) -> Option<String> {
    let mut entries = sheet.comments().filter_map(|line| line.split_once('='));
    let (_, value) = entries.find(|(name, _)| name.trim().eq_ignore_ascii_case(key))?;
    Some(words(value).concat())
}

impl Reader<'_> {
    pub(super) fn table(&mut self, sheet: &Sheet) -> Result<()> {
        let above: Vec<Line> = sheet.lines().take_while(|line| !sheet.is_numeric(line)).collect();
        let named = above
            .iter()
            .enumerate()
            .rev()
            .find_map(|(number, line)| Some((Heading::of(&line.cells)?, number + 1)));
        let commented = || {
            sheet
                .comments()
                .filter(|line| !line.contains('='))
                .find_map(|line| Heading::of(&sheet.split(line)))
        };
        let (heading, skipped) = match named.or_else(|| Some((commented()?, above.len()))) {
            Some((heading, skipped)) => (self.complete(heading)?, skipped),
            None => match self.without_header(sheet, &above)? {
                Some(heading) => (heading, above.len()),
                None => return Ok(()),
            },
        };
        let (Heading { time, id, offset, width, .. }, unit) =
            (heading, heading.unit.unwrap_or(TimeUnit::Ms));
        for line in sheet.lines().skip(skipped) {
            // Files that were joined repeat their header.
            if above.iter().any(|other| other.cells == line.cells)
                && sheet.offset(&line) > above.last().map_or(0, |last| sheet.offset(last))
            {
                continue;
            }
            sheet.check_width(&line, width)?;
            let id = id.map_or(Ok(0.0), |id| sheet.number(&line, id, &|id| self.check_id(id)))?;
            let time = sheet.number(&line, time, &check_time)?;
            let early = |ms: f64| check_time(time - ms / unit.ms());
            let early_ms = offset.map_or(Ok(0.0), |offset| sheet.number(&line, offset, &early))?;
            self.add(id, time - early_ms / unit.ms(), unit);
        }
        Ok(())
    }

    fn complete(&mut self, heading: Heading) -> Result<Heading> {
        self.list.format = "table with a header";
        let order = match heading.id {
            None => Columns::Time,
            Some(id) if id < heading.time => Columns::IdTime,
            Some(_) => Columns::TimeId,
        };
        self.agreed("--columns", self.file.columns, order)?;
        let unit = match (heading.unit, heading.offset, self.file.unit) {
            (_, Some(_), Some(unit @ TimeUnit::StepMs(_))) => unit,
            (_, Some(_), _) => {
                return Err(self.error(
                    "NEST wrote steps, but not their length; give its resolution, as in --unit 0.1ms (in RON, `unit: StepMs(0.1)`)",
                ));
            }
            (Some(told), None, given) => self.agreed("--unit", given, told)?,
            (None, None, _) => self.unnamed_unit(None)?,
        };
        Ok(Heading { unit: Some(unit), ..heading })
    }

    /// None if the file has no spikes.
    fn without_header(&mut self, sheet: &Sheet, above: &[Line]) -> Result<Option<Heading>> {
        let is_pynn = ["dimensions", "first_id", "first_index"]
            .iter()
            .any(|key| pynn_entry(sheet, key).is_some());
        if let Some(variable) =
            pynn_entry(sheet, "variable").filter(|variable| variable != "spikes")
        {
            return Err(self.error(format!("PyNN recorded `{variable}` here, and not spikes")));
        }
        let is_gdf =
            self.file.path.0.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gdf"));
        self.list.format = if is_pynn {
            "PyNN text"
        } else if is_gdf {
            "NEST 2"
        } else {
            "table without a header"
        };
        let data = || sheet.lines().skip(above.len());
        let damaged = above.iter().find(|line| {
            line.cells.len() == 2
                && line.cells.iter().any(|cell| cell.contains('.') && sheet.parse(cell).is_some())
        });
        if let Some(line) = damaged.or(above.first().filter(|_| above.len() > 8)) {
            return Err(sheet.error(
                line,
                0,
                "expected spikes, or a header such as `time_ms,neuron`",
            ));
        }
        let Some(first) = data().next() else {
            if let Some(line) = above.last() {
                self.list
                    .notes
                    .push(format!("no line of numbers follows {:?}", line.cells.join(" ")));
            }
            return Ok(None);
        };
        let width = first.cells.len();
        if is_pynn {
            let columns = self.agreed("--columns", self.file.columns, Columns::TimeId)?;
            return Ok(Some(Heading::unnamed(
                columns,
                self.agreed("--unit", self.file.unit, TimeUnit::Ms)?,
                2,
            )));
        }
        let has_fractions = [0, 1].map(|column| {
            data()
                .filter_map(|line| sheet.parse(line.cells.get(column)?))
                .any(|value| value.fract() != 0.0)
        });
        let columns = if is_gdf && width > 1 && self.file.columns.is_none() && !has_fractions[0] {
            self.list.notes.push(format!("the ids were taken to come first, as is NEST's default; to be sure, give {ORDER_OPTION}"));
            Columns::IdTime
        } else {
            self.order(width, has_fractions)?
        };
        let (time, _) = columns.places();
        let is_from_numpy = first.cells[time].to_lowercase().contains("e+") && has_fractions[time];
        let usual_for = if is_gdf {
            Some("NEST writes them")
        } else {
            is_from_numpy.then_some("PyNN hands them to NumPy")
        };
        if width > 2 {
            self.list.notes.push("the columns after the second were left out".to_owned());
        }
        Ok(Some(Heading::unnamed(columns, self.unnamed_unit(usual_for)?, width)))
    }
}
