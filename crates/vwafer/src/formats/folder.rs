//! Streams the results of a run into a folder.

use crate::config::Format;
use crate::error::{Error, Result};
use crate::results::Recording;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufWriter, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use vwafer_input::partial;

/// A folder that takes a run's results piece by piece.
///
/// Files have names such as `spikes.partial.csv` until [`finish`](Self::finish), so an interrupted run
/// leaves nothing that looks complete, and destroys no earlier result.
#[derive(Debug)]
pub struct ResultFolder {
    folder: PathBuf,
    /// The spikes, then one for each trace.
    tables: Vec<TableFile>,
    /// In the order in which they get their final names.
    files: Vec<PathBuf>,
}

pub const NPY_HEADER_BYTES: usize = 128;

/// How far the tables of a suspended folder go.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bookmark {
    tables: Vec<(TableShape, u64)>,
    /// The whole files, within the folder.
    others: Vec<PathBuf>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct TableShape {
    name: String,
    format: Format,
    columns: usize,
    rows: u64,
}

impl ResultFolder {
    /// Makes the folder if needed. Files of the same names are replaced at the end.
    pub fn create(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref().to_owned();
        std::fs::create_dir_all(&folder).map_err(|cause| Error::in_file(&folder, cause))?;
        Ok(Self { folder, tables: Vec::new(), files: Vec::new() })
    }

    /// Appends to `spikes.csv` and to the file of each trace. All parts must come from one run.
    pub fn append(&mut self, part: &Recording) -> Result<()> {
        if self.tables.is_empty() {
            self.open("spikes", Format::Csv, &["time_ms".to_owned(), "neuron".to_owned()])?;
            for trace in &part.traces {
                self.open(trace.name(), trace.format, trace.columns())?;
            }
        }
        if self.tables.len() != 1 + part.traces.len() {
            return Err(Error::in_file(
                &self.folder,
                "this recording has other probes than the first one",
            ));
        }
        self.tables[0]
            .append(part.spikes.iter().map(|spike| [spike.time.as_ms(), spike.neuron as f64]))?;
        self.tables[1..]
            .iter_mut()
            .zip(&part.traces)
            .try_for_each(|(table, trace)| table.append(trace.rows()))
    }

    fn open(&mut self, name: &str, format: Format, columns: &[String]) -> Result<()> {
        let name = format!("{name}.{}", if format == Format::Npy { "npy" } else { "csv" });
        let path = self.folder.join(&name);
        let shape = TableShape { name, format, columns: columns.len(), rows: 0 };
        self.tables.push(TableFile::create(partial(&path), shape, columns)?);
        self.files.push(path);
        Ok(())
    }

    /// Adds a whole file, such as a report.
    pub fn add(&mut self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let path = self.folder.join(name);
        let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        made.and_then(|()| std::fs::write(partial(&path), content))
            .map_err(|cause| Error::in_file(&partial(&path), cause))?;
        self.files.retain(|other| *other != path);
        self.files.push(path);
        Ok(())
    }

    /// Makes the tables valid as far as they go, and leaves all files under their partial names.
    #[doc(hidden)]
    pub fn suspend(self) -> Result<Bookmark> {
        let tables: Vec<_> =
            self.tables.into_iter().map(TableFile::close).collect::<Result<_>>()?;
        let names = self.files.iter().filter_map(|path| path.strip_prefix(&self.folder).ok());
        let others =
            names.filter(|name| tables.iter().all(|(shape, _)| Path::new(&shape.name) != *name));
        Ok(Bookmark { others: others.map(Path::to_owned).collect(), tables })
    }

    /// Goes on with the tables from where they were suspended.
    #[doc(hidden)]
    pub fn resume(folder: &Path, Bookmark { tables, others }: Bookmark) -> Result<Self> {
        let mut resumed = Self::create(folder)?;
        let is_inside =
            |name: &&PathBuf| name.components().all(|part| matches!(part, Component::Normal(_)));
        let others = others.iter().filter(is_inside).map(|name| folder.join(name));
        resumed.files.extend(others.filter(|path| partial(path).exists()));
        for (shape, bytes) in tables {
            let path = folder.join(Path::new(&shape.name).file_name().unwrap_or_default());
            resumed.tables.push(TableFile::reopen(partial(&path), shape, bytes)?);
            resumed.files.push(path);
        }
        Ok(resumed)
    }

    /// Gives the files their names, and returns their paths. The one that was added last stands for
    /// the whole: while the others are replaced, the folder has neither the old nor the new one.
    pub fn finish(self) -> Result<Vec<PathBuf>> {
        self.tables.into_iter().try_for_each(|table| table.close().map(drop))?;
        if let Some(folder) = self.files.iter().find(|path| path.is_dir()) {
            return Err(Error::in_file(
                folder,
                "a folder has this name; the results keep their partial names",
            ));
        }
        if let Some(last) = self.files.last().filter(|last| last.exists()) {
            std::fs::remove_file(last).map_err(|cause| Error::in_file(last, cause))?;
        }
        for path in &self.files {
            std::fs::rename(partial(path), path).map_err(|cause| Error::in_file(path, cause))?;
        }
        Ok(self.files)
    }
}

#[derive(Debug)]
struct TableFile {
    path: PathBuf,
    shape: TableShape,
    file: BufWriter<File>,
}

impl TableFile {
    fn create(path: PathBuf, shape: TableShape, columns: &[String]) -> Result<Self> {
        let file = File::create(&path).map_err(|cause| Error::in_file(&path, cause))?;
        let mut table = Self { path, shape, file: BufWriter::new(file) };
        // Column names are ours, so they need no quoting.
        let header = if table.shape.format == Format::Npy {
            table.npy_header()
        } else {
            (columns.join(",") + "\n").into()
        };
        table.file.write_all(&header).map_err(|cause| Error::in_file(&table.path, cause))?;
        Ok(table)
    }

    /// Drops what a later, unfinished try has added.
    fn reopen(path: PathBuf, shape: TableShape, bytes: u64) -> Result<Self> {
        let reopen = || {
            let mut file = File::options().write(true).open(&path)?;
            if file.metadata()?.len() < bytes {
                return Err(std::io::Error::other("it is shorter than when the snapshot was made"));
            }
            file.set_len(bytes)?;
            file.seek(SeekFrom::End(0)).map(|_| BufWriter::new(file))
        };
        let file = reopen().map_err(|cause| {
            Error::in_file(&path, format!("{cause}; --out resumes into another folder"))
        })?;
        Ok(Self { path, shape, file })
    }

    /// Of fixed length, so that the row count can be filled in at the end; `npyz` can do that for
    /// one dimension only.
    fn npy_header(&self) -> Vec<u8> {
        let fields = format!(
            "{{'descr': '<f8', 'fortran_order': False, 'shape': ({}, {}), }}",
            self.shape.rows, self.shape.columns
        );
        [b"\x93NUMPY\x01\x00\x76\x00", format!("{fields:117}\n").as_bytes()].concat()
    }

    fn append(&mut self, mut rows: impl Iterator<Item = impl AsRef<[f64]>>) -> Result<()> {
        rows.try_for_each(|row| self.write_row(row.as_ref()))
            .map_err(|cause| Error::in_file(&self.path, cause))
    }

    fn write_row(&mut self, row: &[f64]) -> std::io::Result<()> {
        self.shape.rows += 1;
        if self.shape.format == Format::Npy {
            return row.iter().try_for_each(|value| self.file.write_all(&value.to_le_bytes()));
        }
        write!(self.file, "{}", row[0])?;
        row[1..].iter().try_for_each(|&value| write_cell(&mut self.file, value))?;
        writeln!(self.file)
    }

    /// Also returns its length.
    fn close(mut self) -> Result<(TableShape, u64)> {
        let mut close = || {
            let bytes = self.file.stream_position()?;
            if self.shape.format == Format::Npy {
                self.file.rewind()?;
                let header = self.npy_header();
                self.file.write_all(&header)?;
            }
            self.file.flush()?;
            // Some file systems report a full disk only now.
            self.file.get_ref().sync_data().map(|()| bytes)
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
