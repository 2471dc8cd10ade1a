//! The two formats of Spikey's host library that say what they are.

use super::{Reader, check_time};
use crate::config::{Columns, TimeUnit};
use vwafer_input::Result;
use vwafer_input::table::{Line, Sheet};

/// PyNN puts its time zero here, and ends each train with an event on this address.
const PYNN_ZERO_BIN: f64 = (1 << 21) as f64;
const CLOSING_ADDRESS: f64 = 255.0;

/// `ID:ev A:1ff T:127100`, whatever divides the fields.
fn fields(line: &Line) -> Vec<String> {
    line.cells.join(" ").to_lowercase().split_whitespace().map(str::to_owned).collect()
}

impl Reader<'_> {
    /// Reads the file if it is a Spikey event dump, and returns whether it is.
    pub(super) fn event_dump(&mut self, sheet: &Sheet) -> Result<bool> {
        let is_event =
            |line: &Line| fields(line).first().is_some_and(|first| first.starts_with("id:"));
        if !sheet.lines().take(8).any(|line| is_event(&line)) {
            return Ok(false);
        }
        self.list.format = "Spikey event dump";
        for line in sheet.lines().skip_while(|line| !is_event(line)) {
            let fields = fields(&line);
            let number = |index: usize, prefix| {
                u64::from_str_radix(fields.get(index)?.strip_prefix(prefix)?, 16).ok()
            };
            let event = number(1, "a:").zip(number(2, "t:"));
            let (address, bin) =
                event.filter(|_| fields.len() == 3 && fields[0] == "id:ev").ok_or_else(|| {
                    sheet.error(&line, 0, "expected an event such as `ID:ev A:1ff T:127100`")
                })?;
            let checks = self.check_id(address as f64).and(check_time(bin as f64));
            checks.map_err(|cause| sheet.error(&line, 0, cause))?;
            self.add(address as f64, bin as f64, self.file.unit.unwrap_or(TimeUnit::Bins));
        }
        Ok(true)
    }

    /// Reads the file if it is a Spikey spike train, and returns whether it is. Such a file has a
    /// count, and then an address and a time bin on each line.
    pub(super) fn spike_train(&mut self, sheet: &Sheet) -> Result<bool> {
        let mut lines = sheet.lines().skip_while(|line| !sheet.is_numeric(line)).peekable();
        let Some(first) = lines.next().filter(|line| line.cells.len() == 1) else {
            return Ok(false);
        };
        let is_whole = |line: &Line| line.cells.iter().all(|cell| cell.parse::<u64>().is_ok());
        let is_train = match lines.peek() {
            Some(line) => line.cells.len() == 2 && is_whole(line) && is_whole(&first),
            None => {
                first.cells[0] == "0" && self.file.columns.is_none() && sheet.lines().count() == 1
            }
        };
        if !is_train {
            return Ok(false);
        }
        self.list.format = "Spikey spike train";
        self.agreed("--columns", self.file.columns, Columns::IdTime)?;
        let event = |line: Line| {
            sheet.check_width(&line, 2)?;
            Ok((sheet.number(&line, 0, &|_| Ok(()))?, sheet.number(&line, 1, &check_time)?))
        };
        let mut events: Vec<(f64, f64)> = lines.map(event).collect::<Result<_>>()?;
        let stated = sheet.number(&first, 0, &|_| Ok(()))?;
        if stated != events.len() as f64 {
            let cause = format!("this promises {stated} events, but {} follow", events.len());
            return Err(sheet.error(&first, 0, cause));
        }
        events.sort_by(|a, b| a.1.total_cmp(&b.1));
        let is_from_pynn = events.last().is_some_and(|last| last.0 == CLOSING_ADDRESS)
            && events[0].1 >= PYNN_ZERO_BIN;
        let mut zero = 0.0;
        if is_from_pynn && !self.file.raw {
            (zero, _) = (PYNN_ZERO_BIN, events.pop());
            self.list.notes.push(
                "times count from PyNN's zero, bin 2^21, and its closing event on address 255 is left out; \
                 --raw (in RON, `raw: true`) keeps both"
                    .to_owned(),
            );
        }
        for (address, bin) in events {
            self.check_id(address).map_err(|cause| self.error(cause))?;
            self.add(address, bin - zero, self.file.unit.unwrap_or(TimeUnit::Bins));
        }
        Ok(true)
    }
}
