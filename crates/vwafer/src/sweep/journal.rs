//! The finished points of a sweep, one to a line, so that it can go on after a stop.

use super::{Outcome, Point};
use crate::Experiment;
use crate::error::{Error, Result};
use crate::formats::bundle::data_files;
use crate::results::RELEASE;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use vwafer_input::document::{VERSION, ron_style};

#[derive(Serialize, Deserialize)]
struct Head {
    version: u32,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    key: String,
    /// The point's settings, written only for people who read the journal.
    point: Point,
    figures: Vec<(String, f64)>,
}

pub struct Journal {
    path: PathBuf,
    file: File,
    known: BTreeMap<String, Vec<(String, f64)>>,
}

/// Changes with whatever could change the outcome: a field, a data file or the release.
pub fn key(experiment: &Experiment) -> Result<String> {
    let mut hash = Sha256::new_with_prefix(RELEASE);
    hash.update(experiment.to_ron()?);
    for file in data_files(experiment) {
        hash.update(Sha256::digest(file?.1));
    }
    Ok(hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect())
}

impl Journal {
    pub fn open(path: &Path) -> Result<Self> {
        let in_file = |cause: std::io::Error| Error::in_file(path, cause);
        let mut file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)
            .map_err(in_file)?;
        if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::in_file(path, "another sweep is writing to this journal"));
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(in_file)?;
        // A killed process may have left half a line.
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let known = read(
            path,
            &String::from_utf8_lossy(if whole == 0 { &bytes } else { &bytes[..whole] }),
        )?;
        file.set_len(whole as u64)
            .and_then(|()| file.seek(std::io::SeekFrom::End(0)))
            .map_err(in_file)?;
        let mut journal = Self { path: path.to_owned(), file, known };
        if whole == 0 {
            journal.write(&Head { version: VERSION })?;
        }
        Ok(journal)
    }

    pub fn find(&self, key: &str) -> Option<Outcome> {
        self.known.get(key).map(|figures| Outcome { figures: figures.clone(), error: None })
    }

    pub fn add(&mut self, key: String, point: &Point, outcome: &Outcome) -> Result<()> {
        self.write(&Entry { key, point: point.clone(), figures: outcome.figures.clone() })
    }

    fn write(&mut self, line: &impl Serialize) -> Result<()> {
        let line = ron_style().to_string(line).map_err(Error::new)? + "\n";
        self.file.write_all(line.as_bytes()).map_err(|cause| Error::in_file(&self.path, cause))
    }
}

fn read(path: &Path, text: &str) -> Result<BTreeMap<String, Vec<(String, f64)>>> {
    let damaged = |index: usize| {
        let cause = format!(
            "line {} is not that of a sweep's journal; without this file the sweep starts anew",
            index + 1
        );
        Error::in_file(path, cause)
    };
    let mut lines = text.lines().enumerate();
    if let Some((_, line)) = lines.next() {
        let Head { version } = ron_style().from_str(line).map_err(|_| damaged(0))?;
        if version > VERSION {
            return Err(Error::in_file(
                path,
                format!(
                    "version {version} comes from a newer vwafer; this one reads journals up to version {VERSION}"
                ),
            ));
        }
    }
    let entry = |(index, line)| ron_style().from_str::<Entry>(line).map_err(|_| damaged(index));
    lines.map(|line| entry(line).map(|entry| (entry.key, entry.figures))).collect()
}
