//! The one place where bytes become text.

use crate::bytes::{self, Kind};
use crate::error::{Error, Location, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::{Path, PathBuf};

#[derive(Debug)]
pub struct Text {
    /// What messages call it.
    pub name: PathBuf,
    /// What paths inside it are relative to.
    pub folder: PathBuf,
    pub content: String,
}

impl Text {
    /// Takes UTF-8, UTF-16 and Windows-1252, any line ending, and gzip.
    pub fn read(path: &Path, kind: Kind) -> Result<Self> {
        Self::decode(path, &bytes::gunzip(path, bytes::read(path, kind)?, kind)?)
    }

    /// The text of a file that has been read and unpacked.
    pub fn decode(path: &Path, bytes: &[u8]) -> Result<Self> {
        if let Some(cause) = crate::binary::describe(bytes) {
            return Err(Error::in_file(path, cause));
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
            [1..=255, 0, ..] => (UTF_16LE, 0),
            [0, 1..=255, ..] => (UTF_16BE, 0),
            _ if is_legacy_text(bytes) => (WINDOWS_1252, 0),
            _ => (UTF_8, 0),
        });
        let (content, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let text = Self {
            name: path.to_owned(),
            folder: path.parent().map(Path::to_owned).unwrap_or_default(),
            content: content.replace("\r\n", "\n").replace('\r', "\n"),
        };
        let damage =
            text.content.find(|c| c == '\0' || (malformed && c == char::REPLACEMENT_CHARACTER));
        match damage {
            Some(offset) => Err(text.error(
                offset,
                format!(
                    "this is not {} text, and no binary format that vwafer knows; save text as UTF-8, and an array with numpy.save",
                    encoding.name()
                ),
            )),
            None => Ok(text),
        }
    }

    /// Text from no file; its paths are relative to the working directory.
    pub fn inline(name: &str, content: &str) -> Self {
        Self { name: name.into(), folder: PathBuf::new(), content: content.to_owned() }
    }

    /// Whether there is memory for its values, if each of these characters may end one.
    pub fn check_room(&self, ends: &[u8], bytes_each: f64) -> Result<()> {
        let values = self.content.bytes().filter(|byte| ends.contains(byte)).count();
        let room =
            crate::memory::ensure(values as f64 * bytes_each, format_args!("its {values} values"));
        room.map_err(|error| Error::in_file(&self.name, error))
    }

    pub fn location(&self, offset: usize) -> Location {
        Location::new(&self.name, &self.content, offset)
    }

    pub fn error(&self, offset: usize, message: impl std::fmt::Display) -> Error {
        Error::new(message).or_at(|| self.location(offset))
    }

    /// Where a slice of the content starts.
    pub fn offset_of(&self, part: &str) -> usize {
        part.as_ptr() as usize - self.content.as_ptr() as usize
    }
}

/// Any bytes are valid Windows-1252, so only control characters tell binary data from it.
fn is_legacy_text(bytes: &[u8]) -> bool {
    std::str::from_utf8(bytes).is_err()
        && bytes.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
}
