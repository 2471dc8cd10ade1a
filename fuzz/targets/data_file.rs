//! Tables in every form: text, gzip, zip, `.npy` and `.npz`, by place and by name.
#![no_main]

use std::path::Path;
use vwafer_input::table::{DataFile, Expected, Wanted};
use vwafer_input::unit::Unit;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(file) = DataFile::from_bytes(Path::new("table"), data.to_vec()) else { return };
    let unit = Unit::parse("mV", None);
    for expected in [
        Expected::default(),
        Expected { rows: Some(2), columns: Some(2), unit, starts_with_time: false },
        Expected { rows: None, columns: Some(2), unit, starts_with_time: true },
    ] {
        if let Ok(matrix) =
            file.table(&|_| false).and_then(|table| table.matrix(expected, &|_| Ok(())))
        {
            assert!(matrix.values.len().is_multiple_of(matrix.columns));
        }
    }
    let wanted = [Wanted { names: &["time_ms"], unit: Some(Unit::MS), check: &|_| Ok(()) }];
    if let Ok(mut table) = file.table_with(&wanted) {
        table.warn_of_shuffled_index();
        _ = table.named(&[&wanted[0]]);
    }
});
