//! The one place where a whole file is read, within a limit.

use crate::error::{Error, Result};
use std::io::Read;
use std::path::Path;

/// What a file is for, and how many MiB it may have.
#[derive(Clone, Copy)]
pub struct Kind(&'static str, u64);

impl Kind {
    pub const RON: Self = Self("a RON file", 256);
    pub const DATA: Self = Self("a data file", 1024);
    /// Far above any program for the largest memory, debug information included.
    pub const PROGRAM: Self = Self("a program", 64);
}

/// Devices and pipes do not say their length, so it is checked piece by piece.
const PIECE_BYTES: u64 = 4 << 20;
/// It is copied when it grows, and again when it is decoded.
const COPIES: f64 = 3.0;

pub fn read(path: &Path, Kind(name, most_MiB): Kind) -> Result<Vec<u8>> {
    let failed = |cause: std::io::Error| Error::in_file(path, cause);
    let check = |length: u64| match length > most_MiB << 20 {
        true => Err(Error::in_file(
            path,
            format!("the file is too large for {name}: over {most_MiB} MiB"),
        )),
        false => crate::memory::ensure(COPIES * length as f64, "reading it")
            .map_err(|error| Error::in_file(path, error)),
    };
    let file = std::fs::File::open(path).map_err(failed)?;
    let stated = file.metadata().map_err(failed)?.len();
    check(stated)?;
    let mut bytes = Vec::with_capacity(stated as usize + 1);
    while (&file).take(PIECE_BYTES).read_to_end(&mut bytes).map_err(failed)? > 0 {
        if bytes.len() as u64 > stated {
            check(bytes.len() as u64)?;
        }
    }
    Ok(bytes)
}
