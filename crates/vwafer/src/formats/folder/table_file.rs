//! One table of a result folder, which grows as the run goes.

use crate::config::Format;
use crate::error::{Error, Result};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{Seek, Write};
use std::path::PathBuf;

pub const NPY_HEADER_BYTES: usize = 128;
/// Rows are gathered up to this size, and then written.
const BUFFER_BYTES: usize = 16 << 10;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TableShape {
    pub name: String,
    pub format: Format,
    pub columns: usize,
    pub rows: u64,
}

/// Its file is open only while it is written to, since a run may have more probes than a process
/// may have open files.
#[derive(Debug)]
pub struct TableFile {
    path: PathBuf,
    shape: TableShape,
    buffer: Vec<u8>,
}

impl TableFile {
    pub fn create(path: PathBuf, shape: TableShape, columns: &[String]) -> Result<Self> {
        let table = Self { path, shape, buffer: Vec::new() };
        // Column names are ours, so they need no quoting.
        let header = if table.shape.format == Format::Npy {
            table.npy_header()
        } else {
            (columns.join(",") + "\n").into()
        };
        std::fs::write(&table.path, header).map_err(|cause| Error::in_file(&table.path, cause))?;
        Ok(table)
    }

    /// Drops what a later, unfinished try has added.
    pub fn reopen(path: PathBuf, shape: TableShape, bytes: u64) -> Result<Self> {
        let file = File::options().write(true).open(&path);
        file.and_then(|file| file.set_len(bytes)).map_err(|cause| Error::in_file(&path, cause))?;
        Ok(Self { path, shape, buffer: Vec::new() })
    }

    /// The header has a fixed length, so that the row count can be filled in at the end; `npyz` can
    /// do that for one dimension only.
    fn npy_header(&self) -> Vec<u8> {
        let fields = format!(
            "{{'descr': '<f8', 'fortran_order': False, 'shape': ({}, {}), }}",
            self.shape.rows, self.shape.columns
        );
        [b"\x93NUMPY\x01\x00\x76\x00", format!("{fields:117}\n").as_bytes()].concat()
    }

    pub fn append(&mut self, mut rows: impl Iterator<Item = impl AsRef<[f64]>>) -> Result<()> {
        rows.try_for_each(|row| self.write_row(row.as_ref()))
            .map_err(|cause| Error::in_file(&self.path, cause))
    }

    fn write_row(&mut self, row: &[f64]) -> std::io::Result<()> {
        self.shape.rows += 1;
        if self.shape.format == Format::Npy {
            self.buffer.extend(row.iter().flat_map(|value| value.to_le_bytes()));
        } else {
            write!(self.buffer, "{}", row[0])?;
            row[1..].iter().try_for_each(|&value| write_cell(&mut self.buffer, value))?;
            self.buffer.push(b'\n');
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.flush()?;
        }
        Ok(())
    }

    /// Returns the file, at its end.
    fn flush(&mut self) -> std::io::Result<File> {
        let mut file = File::options().write(true).open(&self.path)?;
        file.seek(std::io::SeekFrom::End(0))?;
        file.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(file)
    }

    /// Completes the file, and returns the table's shape and its length in bytes.
    pub fn close(mut self) -> Result<(TableShape, u64)> {
        let mut close = || {
            let mut file = self.flush()?;
            let bytes = file.stream_position()?;
            if self.shape.format == Format::Npy {
                file.rewind()?;
                file.write_all(&self.npy_header())?;
            }
            // Some file systems report a full disk only now.
            file.sync_data().map(|()| bytes)
        };
        let bytes = close().map_err(|cause| Error::in_file(&self.path, cause))?;
        Ok((self.shape, bytes))
    }
}

/// The analog state has 32 bits, and what is left of a decayed value would fill a line with zeros.
/// Whole numbers, such as the processor's words, stay exact.
fn write_cell(file: &mut impl Write, value: f64) -> std::io::Result<()> {
    match value.abs() {
        ..1e-9 => write!(file, ",0"),
        ..1e10 if value.fract() == 0.0 => write!(file, ",{}", value as i64),
        _ => write!(file, ",{}", value as f32),
    }
}
