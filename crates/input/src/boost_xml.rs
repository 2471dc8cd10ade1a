//! Streams an XML archive of Boost's serialization, one object at a time.
//!
//! The root element and each shared pointer (`px`) is a [`Record`]. Its numbers are collected by
//! the path of their elements, in the order of the file. The wrappers that Boost puts around
//! arrays and numbers are left out of a path, so all cells of a table end up in one list.

use crate::bytes::GZIP_MARK;
use crate::error::{Error, Result};
use quick_xml::events::Event;
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

const ROOT: &str = "boost_serialization";
const WRAPPERS: [&str; 5] = ["item", "elems", "value", "base", "bits"];
const BOOKKEEPING: [&str; 2] = ["count", "item_version"];

const MOST_GIB: u64 = 32;
const MOST_DEPTH: usize = 100;
/// Of one tag or one text.
const MOST_PIECE_BYTES: u64 = 1 << 20;
const MOST_PATH_BYTES: usize = 1000;
const MOST_PATHS: usize = 1000;
/// Of numbers in one record.
const MOST_NUMBERS: usize = 200_000_000;
/// Real archives have a number in every few elements.
const MOST_WITHOUT_NUMBER: usize = 1_000_000;

#[derive(Debug, Default)]
pub struct Record {
    /// That of the root element, or of the pointer.
    pub name: String,
    /// Where it starts.
    pub line: usize,
    /// By paths such as `table/size`. A text that is no number counts as NaN.
    pub numbers: BTreeMap<String, Vec<f64>>,
    count: usize,
    /// The path of the element that is being read.
    path: String,
}

impl Record {
    /// Empty if it has no such element.
    pub fn list(&self, path: &str) -> &[f64] {
        self.numbers.get(path).map_or(&[], Vec::as_slice)
    }

    /// Whether it has a number at this path, or below it.
    pub fn has(&self, path: &str) -> bool {
        let is_below = |key: &String| {
            key.strip_prefix(path).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        self.numbers.keys().any(is_below)
    }

    fn add(&mut self, number: f64) -> Result<()> {
        self.count += 1;
        if self.count > MOST_NUMBERS {
            return Err(Error::new(format!("an object has over {MOST_NUMBERS} numbers")));
        } else if self.count.is_power_of_two() {
            // The lists double when they grow.
            crate::memory::ensure(24.0 * self.count as f64, "its numbers")?;
        }
        if let Some(list) = self.numbers.get_mut(&self.path) {
            list.push(number);
        } else if self.numbers.len() == MOST_PATHS {
            return Err(Error::new(format!("an object has over {MOST_PATHS} kinds of element")));
        } else {
            self.numbers.insert(self.path.clone(), vec![number]);
        }
        Ok(())
    }
}

/// Hands over each record as it ends, so the inner ones come first. The file may be gzipped.
pub fn read(path: &Path, take: &mut dyn FnMut(Record) -> Result<()>) -> Result<()> {
    let failed = |cause: std::io::Error| Error::in_file(path, cause);
    let mut file = BufReader::new(std::fs::File::open(path).map_err(failed)?);
    let mut stream: Box<dyn BufRead> = if file.fill_buf().map_err(failed)?.starts_with(GZIP_MARK) {
        Box::new(BufReader::new(flate2::bufread::MultiGzDecoder::new(file)))
    } else {
        Box::new(file)
    };
    let start = stream.fill_buf().map_err(failed)?;
    if let Some(cause) = crate::binary::describe(start) {
        return Err(Error::in_file(path, cause));
    } else if start.starts_with(b"22 serialization::archive") {
        let cause =
            "this is a Boost archive in text form; save it again under a name that ends in `.xml`";
        return Err(Error::in_file(path, cause));
    }
    let mut archive = Archive { line: 1, ..Archive::default() };
    archive
        .read(stream, take)
        .map_err(|(line, error)| Error::new(format!("{}:{line}: {error}", path.display())))
}

#[derive(Default)]
struct Archive {
    line: usize,
    records: Vec<Record>,
    elements: Vec<Element>,
    without_number: usize,
}

/// An element that has been opened.
#[derive(Clone, Copy)]
struct Element {
    /// The length of its record's path before it.
    outer_path: usize,
    starts_record: bool,
    holds_bits: bool,
    is_bookkeeping: bool,
}

impl Archive {
    /// An error comes with its line.
    fn read(
        &mut self,
        stream: Box<dyn BufRead>,
        take: &mut dyn FnMut(Record) -> Result<()>,
    ) -> std::result::Result<(), (usize, Error)> {
        let mut xml = quick_xml::Reader::from_reader(stream.take(0));
        let mut buffer = Vec::new();
        let mut has_record = false;
        loop {
            buffer.clear();
            xml.get_mut().set_limit(MOST_PIECE_BYTES);
            let event = xml.read_event_into(&mut buffer);
            let is_end = matches!(event, Ok(Event::Eof));
            let outcome = match event {
                _ if xml.get_ref().limit() == 0 => {
                    Err(Error::new("a tag or a text has over 1 MiB"))
                }
                _ if xml.buffer_position() > MOST_GIB << 30 => {
                    Err(Error::new(format!("the archive has over {MOST_GIB} GiB")))
                }
                Err(cause) => Err(Error::new(format!("this is not well-formed XML: {cause}"))),
                Ok(Event::Start(tag)) => self.open(tag.name().as_ref()),
                Ok(Event::Text(text)) => self.text(text.as_ref()),
                Ok(Event::End(_)) => {
                    if let Some(record) = self.close() {
                        has_record = true;
                        let line = record.line;
                        take(record).map_err(|error| (line, error))?;
                    }
                    Ok(())
                }
                // Boost closes its root only when the archive is destroyed, which some programs miss.
                Ok(Event::Eof) if self.elements.len() > 1 => {
                    Err(Error::new("the file is cut short"))
                }
                Ok(Event::Eof) if !has_record => Err(not_an_archive()),
                Ok(_) => Ok(()),
            };
            self.without_number += 1;
            if self.without_number > MOST_WITHOUT_NUMBER {
                let cause = format!("over {MOST_WITHOUT_NUMBER} tags in a row hold no number");
                return Err((self.line, Error::new(cause)));
            }
            outcome.map_err(|error| (self.line, error))?;
            if is_end {
                return Ok(());
            }
            self.line += buffer.iter().filter(|&&byte| byte == b'\n').count();
        }
    }

    fn open(&mut self, name: &str) -> Result<()> {
        let depth = self.elements.len();
        if depth == 0 && name != ROOT {
            return Err(not_an_archive());
        } else if depth == MOST_DEPTH {
            return Err(Error::new(format!("elements are nested over {MOST_DEPTH} deep")));
        }
        let starts_record = depth == 1 || depth > 1 && name == "px";
        self.elements.push(Element {
            outer_path: self.records.last().map_or(0, |record| record.path.len()),
            starts_record,
            holds_bits: name == "bits",
            is_bookkeeping: BOOKKEEPING.contains(&name),
        });
        if starts_record {
            let pointer = self.records.last().and_then(|outer| outer.path.rsplit('/').next());
            let name = pointer.unwrap_or(name).to_owned();
            self.records.push(Record { name, line: self.line, ..Record::default() });
        } else if let Some(Record { path, .. }) = self.records.last_mut()
            && !WRAPPERS.contains(&name)
        {
            if path.len() + name.len() > MOST_PATH_BYTES {
                return Err(Error::new(format!("nested names have over {MOST_PATH_BYTES} bytes")));
            } else if !path.is_empty() {
                path.push('/');
            }
            path.push_str(name);
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<()> {
        let text = text.trim_ascii();
        match (self.elements.last(), self.records.last_mut()) {
            _ if text.is_empty() => Ok(()),
            (None, _) => Err(not_an_archive()),
            (Some(element), Some(record)) if !element.is_bookkeeping => {
                let number = if element.holds_bits {
                    u64::from_str_radix(text, 2).ok().map(|bits| bits as f64)
                } else {
                    text.parse().ok()
                };
                self.without_number = 0;
                record.add(number.unwrap_or(f64::NAN))
            }
            _ => Ok(()),
        }
    }

    /// Returns the record that ends here.
    fn close(&mut self) -> Option<Record> {
        let element = self.elements.pop()?;
        if element.starts_record {
            return self.records.pop();
        }
        self.records.last_mut()?.path.truncate(element.outer_path);
        None
    }
}

fn not_an_archive() -> Error {
    Error::new(format!("this is not an XML archive of Boost, whose root is `{ROOT}`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(body: &str) -> Result<Vec<Record>> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("<?xml version=\"1.0\"?>\n<{ROOT}>\n{body}")).unwrap();
        let mut records = Vec::new();
        read(file.path(), &mut |record| {
            records.push(record);
            Ok(())
        })?;
        Ok(records)
    }

    #[test]
    fn numbers_go_by_their_path_within_the_nearest_pointer() {
        let list = "<elems><count>2</count><item><a><bits>110</bits></a></item><item><a>7</a></item></elems>";
        let records = records(&format!("<top><x>{list}<part><px><b>1</b></px></part></x></top>"));
        let [inner, outer] = &records.unwrap()[..] else { panic!("expected two records") };
        assert_eq!((&*inner.name, inner.list("b")), ("part", &[1.0][..]));
        assert_eq!((&*outer.name, outer.list("x/a")), ("top", &[6.0, 7.0][..]));
        assert_eq!(outer.numbers.len(), 1);
    }

    #[test]
    fn what_is_cut_deep_or_vast_is_refused_with_its_line() {
        let refused = [
            ("<top>\n<a>1</a>".to_owned(), ":4: the file is cut short"),
            ("<top></pot>".to_owned(), ":3: this is not well-formed XML"),
            ("<item>".repeat(200), "over 100 deep"),
            (format!("<top>{}</top>", " ".repeat(2 << 20)), "over 1 MiB"),
            (format!("<top>{}</top>", "<a/>".repeat(1_000_001)), "hold no number"),
        ];
        for (body, cause) in refused {
            let error = records(&body).unwrap_err();
            assert!(error.message().contains(cause), "{error}");
        }
    }
}
