//! Streams the results of a run into a folder.

mod table_file;

pub use table_file::NPY_HEADER_BYTES;

use crate::config::Format;
use crate::error::{Error, Result};
use crate::results::Recording;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Component, Path, PathBuf};
use table_file::{TableFile, TableShape};
use vwafer_input::partial;

/// A folder that takes a run's results piece by piece.
///
/// Files have names such as `spikes.partial.csv` until [`finish`](Self::finish), so an interrupted run
/// leaves nothing that looks complete, and destroys no earlier result.
#[derive(Debug)]
pub struct ResultFolder {
    folder: PathBuf,
    /// The table of spikes, and then one table for each trace.
    tables: Vec<TableFile>,
    /// The final paths of all files, in the order in which they are renamed.
    files: Vec<PathBuf>,
}

/// Each try of a run writes these anew, so they say nothing of whose the folder is.
const REWRITTEN: [&str; 2] = ["summary.json", "report.html"];

/// How far the tables of a suspended folder go.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bookmark {
    tables: Vec<(TableShape, u64)>,
    /// The whole files, within the folder.
    others: Vec<PathBuf>,
    /// The CRC-32 of the tables and the set-up, by name. The first release has none.
    #[serde(default)]
    checksums: Vec<(PathBuf, u32)>,
}

impl ResultFolder {
    /// Opens a folder for results, and makes it if needed. Existing files of the same names are
    /// replaced only by [`finish`](Self::finish). Fails if the folder cannot be made.
    pub fn create(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref().to_owned();
        std::fs::create_dir_all(&folder).map_err(|cause| Error::in_file(&folder, cause))?;
        Ok(Self { folder, tables: Vec::new(), files: Vec::new() })
    }

    /// Appends a part of a run to `spikes.csv` and to the file of each trace. All parts must come
    /// from one run. Fails if a file cannot be written, or if the part has another number of traces
    /// than the first.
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

    /// Adds a whole file, such as a report, at the path `name` within the folder. Fails if the file
    /// cannot be written.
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
        let mut others = Vec::new();
        let mut checksums = Vec::new();
        for name in names {
            let table = tables.iter().find(|(shape, _)| Path::new(&shape.name) == name);
            if table.is_none() {
                others.push(name.to_owned());
            }
            if !REWRITTEN.iter().any(|other| Path::new(other) == name) {
                let path = partial(&self.folder.join(name));
                let sum = checksum(&path, table.map(|(_, bytes)| *bytes));
                checksums
                    .push((name.to_owned(), sum.map_err(|cause| Error::in_file(&path, cause))?));
            }
        }
        Ok(Bookmark { tables, others, checksums })
    }

    /// Goes on with the tables from where they were suspended. Files of another run are refused
    /// before any is changed.
    #[doc(hidden)]
    pub fn resume(folder: &Path, Bookmark { tables, others, checksums }: Bookmark) -> Result<Self> {
        let mut resumed = Self::create(folder)?;
        let checksums: BTreeMap<PathBuf, u32> = checksums.into_iter().collect();
        let is_inside =
            |name: &&PathBuf| name.components().all(|part| matches!(part, Component::Normal(_)));
        let table_path = |shape: &TableShape| {
            folder.join(Path::new(&shape.name).file_name().unwrap_or_default())
        };
        for (shape, bytes) in &tables {
            let expected = checksums.get(Path::new(&shape.name)).copied();
            check_belongs(&partial(&table_path(shape)), Some(*bytes), expected)?;
        }
        for name in others.iter().filter(is_inside) {
            let path = folder.join(name);
            if let Some(&expected) = checksums.get(name) {
                check_belongs(&partial(&path), None, Some(expected))?;
            }
            if partial(&path).exists() {
                resumed.files.push(path);
            }
        }
        for (shape, bytes) in tables {
            let path = table_path(&shape);
            resumed.tables.push(TableFile::reopen(partial(&path), shape, bytes)?);
            resumed.files.push(path);
        }
        Ok(resumed)
    }

    /// Gives the files their final names, and returns their paths.
    ///
    /// The file that was added last marks the result as complete: its old version is removed first,
    /// and the new one gets its name last. Fails if a file cannot be written or renamed, or if a
    /// folder has its name.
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

/// Refuses a partial file that is not as the snapshot's run left it.
fn check_belongs(path: &Path, bytes: Option<u64>, expected: Option<u32>) -> Result<()> {
    let check = || {
        let length = path.metadata()?.len();
        if bytes.is_some_and(|bytes| length < bytes) {
            return Err(std::io::Error::other("it is shorter than when the snapshot was made"));
        } else if let Some(expected) = expected
            && checksum(path, bytes)? != expected
        {
            return Err(std::io::Error::other(
                "it does not belong to the snapshot's run: another run has written it, or it was edited",
            ));
        }
        Ok(())
    };
    check().map_err(|cause| {
        Error::in_file(path, format!("{cause}; --out resumes into another folder"))
    })
}

/// The CRC-32 of a table's first `bytes`, or else of the whole file.
fn checksum(path: &Path, bytes: Option<u64>) -> std::io::Result<u32> {
    let mut file = BufReader::new(File::open(path)?.take(bytes.unwrap_or(u64::MAX)));
    let mut hasher = crc32fast::Hasher::new();
    if bytes.is_some() && path.extension().is_some_and(|ending| ending == "npy") {
        // A later try may have put its own count of rows into the header.
        file.read_exact(&mut [0; NPY_HEADER_BYTES])?;
    }
    while let length @ 1.. = file.fill_buf()?.len() {
        hasher.update(file.buffer());
        file.consume(length);
    }
    Ok(hasher.finalize())
}
