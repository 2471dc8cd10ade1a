//! The one place where bytes become text.

use crate::bytes::{self, Kind};
use crate::error::{Error, Location, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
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
    /// Takes UTF-8 and UTF-16, with or without a byte-order mark, and any line ending.
    pub fn read(path: &Path, kind: Kind) -> Result<Self> {
        let bytes = bytes::read(path, kind)?;
        if bytes.starts_with(b"\x7fELF") {
            return Err(Error::in_file(
                path,
                "this is a program, for `vwafer epp run` or `vwafer check`",
            ));
        }
        let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or(match bytes[..] {
            [1..=255, 0, ..] => (UTF_16LE, 0),
            [0, 1..=255, ..] => (UTF_16BE, 0),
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
                format!("this is not {} text; save the file as UTF-8", encoding.name()),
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
