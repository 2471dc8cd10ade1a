//! Turns the files of the real wafer's software into RON. `docs/import.md` is the reference.

mod redman;
mod ron_text;
mod sthal;

use crate::error::{Error, Result};
use crate::formats::folder::ResultFolder;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use vwafer_input::boost_xml::{self, Record};

/// What [`import`] has written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Imported {
    /// The name of the format that the source was recognised as, such as `redman defects`.
    pub format: &'static str,
    /// The recording that was written for `vwafer replay`, if the dump holds spikes that were
    /// received from its neurons.
    pub recording: Option<PathBuf>,
    /// One line for each kind of thing that was left out or changed. A comment in the written file
    /// lists the same.
    pub left_out: Vec<String>,
}

/// Converts a file of the makers' software into the RON file `out`. A redman folder of defects
/// becomes a list of defects, and an sthal XML dump of a configuration becomes an experiment.
///
/// Data files go into a folder beside `out`, such as `dump.files` for `dump.ron`. The files of an
/// earlier import of that name are replaced.
///
/// Fails if the source cannot be read or is of neither kind, or if `out` is the source or cannot be
/// written. It also fails if the written file does not validate, and then leaves that file for you
/// to mend.
pub fn import(source: impl AsRef<Path>, out: impl AsRef<Path>) -> Result<Imported> {
    import_paths(source.as_ref(), out.as_ref())
}

fn import_paths(source: &Path, out: &Path) -> Result<Imported> {
    if source.canonicalize().is_ok_and(|source| out.canonicalize().is_ok_and(|out| out == source)) {
        return Err(Error::in_file(out, "this is the source itself; choose another name"));
    }
    let mut lists = redman::Lists::default();
    let mut dump = sthal::Dump::default();
    if source.is_dir() {
        lists.read_folder(source)?;
    } else {
        boost_xml::read(source, &mut |record| {
            refuse_other_archives(&record)?;
            dump.take(&record)?;
            lists.take(record);
            Ok(())
        })?;
    }
    let mut output = Output::new(source, out)?;
    let format = if !dump.is_empty() {
        if lists.has_entries() {
            output.left_out.add("the defects within the dump; import their redman folder");
        }
        dump.write(&mut output)?
    } else if source.is_dir() || lists.end_file(source)? {
        lists.write(&mut output)?
    } else {
        let cause = "this archive holds neither redman's defects nor a chip that sthal has dumped";
        return Err(Error::in_file(source, cause));
    };
    let imported = output.finish(format)?;
    crate::validate::validate(out, &[]).map_err(|error| {
        Error::new(format!("the file is written, but it needs a change before it runs: {error}"))
    })?;
    Ok(imported)
}

fn refuse_other_archives(record: &Record) -> vwafer_input::Result<()> {
    if record.name == "Marocco" {
        let cause = "these are marocco's results, which hold no configuration; import the dump that `marocco.wafer_cfg` names";
        return Err(vwafer_input::Error::new(cause));
    }
    Ok(())
}

/// The kinds of thing that were not carried over, each with the first few of its places.
#[derive(Default)]
struct LeftOut(BTreeMap<String, (Vec<String>, usize)>);

impl LeftOut {
    const PLACES_SHOWN: usize = 8;

    fn add(&mut self, kind: &str) {
        self.0.entry(kind.to_owned()).or_default();
    }

    fn add_at(&mut self, kind: &str, place: String) {
        let (places, more) = self.0.entry(kind.to_owned()).or_default();
        if places.len() < Self::PLACES_SHOWN {
            places.push(place);
        } else {
            *more += 1;
        }
    }

    fn lines(&self) -> Vec<String> {
        let line = |(kind, (places, more)): (&String, &(Vec<String>, usize))| match more {
            _ if places.is_empty() => kind.clone(),
            0 => format!("{kind}: {}", places.join("; ")),
            _ => format!("{kind}: {}; and {more} more", places.join("; ")),
        };
        self.0.iter().map(line).collect()
    }
}

/// The files of one import, which get their names together.
struct Output {
    folder: ResultFolder,
    out: PathBuf,
    /// The source's name, fit for a comment.
    source: String,
    left_out: LeftOut,
    has_recording: bool,
}

impl Output {
    fn new(source: &Path, out: &Path) -> Result<Self> {
        let parent = out.parent().unwrap_or(Path::new(""));
        if out.file_name().is_none_or(|name| name.to_str().is_none()) || out.is_dir() {
            return Err(Error::in_file(out, "expected the name of a file, such as imported.ron"));
        }
        let source = source.file_name().unwrap_or(source.as_os_str()).to_string_lossy();
        Ok(Self {
            folder: ResultFolder::create(parent)?,
            out: out.to_owned(),
            source: source.replace(char::is_control, " "),
            left_out: LeftOut::default(),
            has_recording: false,
        })
    }

    fn name(&self) -> String {
        self.out.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The name of a file or folder beside the RON file.
    fn beside(&self, ending: &str) -> String {
        format!("{}.{ending}", self.out.file_stem().unwrap_or_default().display())
    }

    /// Adds a data file, and returns its path relative to the RON file.
    fn add_data(&mut self, name: &str, content: String) -> Result<String> {
        let path = format!("{}/{name}", self.beside("files"));
        self.folder.add(&path, content)?;
        Ok(path)
    }

    /// Adds the RON file, below a comment that says what it is and what it lacks.
    fn add_ron(&mut self, introduction: &str, ron: &str) -> Result<()> {
        let mut text = ron_text::comment("", introduction);
        let left_out = self.left_out.lines();
        if !left_out.is_empty() {
            text += "//\n// Not carried over:\n";
        }
        for line in left_out {
            text += &ron_text::comment("", &format!("- {line}"));
        }
        self.folder.add(&self.name(), text + ron)
    }

    fn finish(self, format: &'static str) -> Result<Imported> {
        let recording = self.out.with_file_name(self.beside("recording.ron"));
        let data = self.out.with_file_name(self.beside("files"));
        let written = self.folder.finish()?;
        let earlier = data.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let earlier = earlier.filter(|path| sthal::is_data_file(path)).chain([recording.clone()]);
        for path in earlier.filter(|path| path.is_file() && !written.contains(path)) {
            std::fs::remove_file(&path).map_err(|cause| Error::in_file(&path, cause))?;
        }
        // This fails, as it should, unless the folder has become empty.
        _ = std::fs::remove_dir(data);
        let recording = self.has_recording.then_some(recording);
        Ok(Imported { format, recording, left_out: self.left_out.lines() })
    }
}
