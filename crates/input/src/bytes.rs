//! The one place where a whole file is read and unpacked, within a limit.

use crate::error::{Error, Result};
use rawzip::{CompressionMethod, ZipArchive};
use std::io::Read;
use std::path::Path;

/// What a file is for, and how many MiB it may have, also once it is unpacked.
#[derive(Clone, Copy)]
pub struct Kind(&'static str, u64);

impl Kind {
    pub const RON: Self = Self("a RON file", 256);
    pub const DATA: Self = Self("a data file", 1024);
    /// Far above any program for the largest memory, debug information included.
    pub const PROGRAM: Self = Self("a program", 64);

    fn check_size(self, length: u64) -> Result<()> {
        let Self(name, most_MiB) = self;
        if length > most_MiB << 20 {
            return Err(Error::new(format!(
                "the file is too large for {name}: over {most_MiB} MiB"
            )));
        }
        crate::memory::ensure(COPIES * length as f64, "reading it")
    }
}

pub(crate) const GZIP_MARK: &[u8] = b"\x1f\x8b\x08";
pub(crate) const ZIP_MARK: &[u8] = b"PK\x03\x04";
/// Devices, pipes and packed data do not say their length, so it is checked piece by piece.
const PIECE_BYTES: u64 = 4 << 20;
/// It is copied when it grows, and again when it is decoded.
const COPIES: f64 = 3.0;
const MOST_MEMBERS: usize = 1000;

/// The bytes as they are stored.
pub fn read(path: &Path, kind: Kind) -> Result<Vec<u8>> {
    let failed = |cause: std::io::Error| Error::in_file(path, cause);
    let mut file = std::fs::File::open(path).map_err(failed)?;
    let stated = file.metadata().map_err(failed)?.len();
    read_stream(&mut file, stated, 0, kind).map_err(|error| Error::in_file(path, error))
}

/// `earlier` bytes of the same file count toward its limit.
fn read_stream(stream: &mut dyn Read, stated: u64, earlier: u64, kind: Kind) -> Result<Vec<u8>> {
    kind.check_size(earlier.saturating_add(stated))?;
    let mut bytes = Vec::with_capacity(stated as usize + 1);
    while stream.take(PIECE_BYTES).read_to_end(&mut bytes).map_err(Error::new)? > 0 {
        if bytes.len() as u64 > stated {
            kind.check_size(earlier + bytes.len() as u64)?;
        }
    }
    Ok(bytes)
}

/// Undoes one layer of gzip, and leaves other bytes as they are.
pub fn gunzip(path: &Path, bytes: Vec<u8>, kind: Kind) -> Result<Vec<u8>> {
    if !bytes.starts_with(GZIP_MARK) {
        return Ok(bytes);
    }
    read_stream(&mut flate2::bufread::MultiGzDecoder::new(&bytes[..]), 0, 0, kind)
        .map_err(|error| Error::in_file(path, format!("while gzip is undone: {error}")))
}

/// The name and the content of each file in a zip archive.
pub(crate) fn unzip(bytes: &[u8], kind: Kind) -> Result<Vec<(String, Vec<u8>)>> {
    let damaged = |cause| Error::new(format!("the zip archive is damaged: {cause}"));
    let archive = ZipArchive::from_slice(bytes).map_err(damaged)?;
    let mut members = Vec::new();
    let mut unpacked = 0;
    for (count, header) in archive.entries().enumerate() {
        let header = header.map_err(damaged)?;
        let name = String::from_utf8_lossy(header.file_path().as_ref()).into_owned();
        if count == MOST_MEMBERS {
            return Err(Error::new(format!("the archive holds over {MOST_MEMBERS} files")));
        } else if header.is_dir() || name.starts_with("__MACOSX/") {
            continue;
        }
        let entry = archive.get_entry(header.wayfinder()).map_err(damaged)?;
        let packed: Box<dyn Read> = match header.compression_method() {
            CompressionMethod::STORE => Box::new(entry.data()),
            CompressionMethod::DEFLATE => {
                Box::new(flate2::bufread::DeflateDecoder::new(entry.data()))
            }
            _ => return Err(Error::new("the archive is not packed with deflate; unpack it first")),
        };
        let stated = header.uncompressed_size_hint();
        let content = read_stream(&mut entry.verifying_reader(packed), stated, unpacked, kind)?;
        unpacked += stated.max(content.len() as u64);
        members.push((name, content));
    }
    Ok(members)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    fn gzip(content: &[u8]) -> Vec<u8> {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(content).unwrap();
        packer.finish().unwrap()
    }

    #[test]
    fn the_limit_holds_for_what_is_unpacked() {
        let unpack = |length| gunzip(Path::new("a.gz"), gzip(&vec![b'0'; length]), Kind("it", 1));
        assert_eq!(unpack(1 << 20).unwrap().len(), 1 << 20);
        assert!(unpack(1 + (1 << 20)).unwrap_err().message().contains("over 1 MiB"));
    }

    #[test]
    fn joined_parts_are_all_read_and_a_cut_one_is_refused() {
        let joined = [gzip(b"1\n"), gzip(b"2\n")].concat();
        let unpack = |bytes: &[u8]| gunzip(Path::new("a.gz"), bytes.to_vec(), Kind::DATA);
        assert_eq!(unpack(&joined).unwrap(), b"1\n2\n");
        assert!(unpack(&joined[..joined.len() - 3]).is_err());
    }
}
