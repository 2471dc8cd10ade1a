//! A recorded trace: a column of times, and one for each that its probe has.

use std::path::Path;
use vwafer_input::Result;
use vwafer_input::table::{DataFile, Expected, Matrix};
use vwafer_input::unit::Unit;

/// Reads the times in ms, and the values in the unit of the trace called `name`, such as
/// `cells.membrane`.
pub fn read(path: &Path, name: &str, columns: usize) -> Result<Matrix> {
    let symbol = match name.rsplit('.').next() {
        Some("membrane") => "mV",
        Some("g_exc" | "g_inh") => "nS",
        Some("adaptation") => "pA",
        _ => "",
    };
    let unit = Unit::parse(symbol, None);
    let expected = Expected { rows: None, columns: Some(columns), unit, starts_with_time: true };
    DataFile::read(path)?.table(&|_| false)?.matrix(expected, &|_| Ok(()))
}
