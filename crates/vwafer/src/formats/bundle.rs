//! An experiment together with its data files and programs, so that it can run elsewhere.

use super::folder::ResultFolder;
use crate::config::experiment::Experiment;
use crate::error::{Error, Result};
use crate::results::RELEASE;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use vwafer_input::Text;
use vwafer_input::bytes::{self, Kind};
use vwafer_input::document::{VERSION, parse_versioned};

/// The file that makes a folder of results a recording.
pub const RECORDING_FILE: &str = "recording.ron";
const EXPERIMENT_FILE: &str = "as-run.ron";

/// Reads the data files of an experiment one by one, in the order of their paths.
pub fn data_files(experiment: &Experiment) -> impl Iterator<Item = Result<(PathBuf, Vec<u8>)>> {
    experiment.data_paths().into_iter().map(|path| {
        let content = bytes::read(&path, Kind::DATA)?;
        Ok((path, content))
    })
}

/// Hands `keep` each data file with a new, relative path, and returns the text of an experiment
/// that names those paths. The files keep their names, which results may show.
fn pack(
    experiment: &Experiment,
    keep: &mut dyn FnMut(&str, Vec<u8>) -> Result<()>,
) -> Result<String> {
    let mut copies = BTreeMap::new();
    for (number, file) in data_files(experiment).enumerate() {
        let (path, content) = file?;
        let copy = format!("inputs/{number}/{}", path.file_name().unwrap_or_default().display());
        keep(&copy, content)?;
        copies.insert(path, PathBuf::from(copy));
    }
    let mut packed = experiment.clone();
    packed.move_data_files(&|path| copies[path].clone());
    packed.to_ron()
}

impl ResultFolder {
    /// Adds the experiment as `as-run.ron`, copies of its data files under `inputs/`, and a
    /// `recording.ron`. With the tables of a whole run, the folder then replays wherever it is
    /// moved. Fails if a data file cannot be read, or a copy cannot be written.
    pub fn add_set_up(&mut self, experiment: &Experiment) -> Result<()> {
        let text = pack(experiment, &mut |name, content| self.add(name, content))?;
        self.add(EXPERIMENT_FILE, text)?;
        let recording = format!(
            "Recording(version: {VERSION}, experiment: File({EXPERIMENT_FILE:?}), exact: true, release: {RELEASE:?})\n"
        );
        self.add(RECORDING_FILE, recording)
    }
}

/// An experiment with its files, to be sent to another machine.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExperimentBundle {
    experiment: String,
    /// The content of each file, with the relative path that `experiment` has for it.
    files: Vec<(String, Vec<u8>)>,
}

impl ExperimentBundle {
    /// Reads all files that the experiment names.
    pub fn new(experiment: &Experiment) -> Result<Self> {
        let mut files = Vec::new();
        let experiment = pack(experiment, &mut |name, content| {
            files.push((name.to_owned(), content));
            Ok(())
        })?;
        Ok(Self { experiment, files })
    }

    /// Unpacks the files into a temporary folder, which lasts as long as `work` does.
    pub fn open<T>(&self, work: impl FnOnce(&Experiment) -> Result<T>) -> Result<T> {
        let folder = tempfile::tempdir()
            .map_err(|cause| Error::new(format!("no temporary folder: {cause}")))?;
        work(&self.unpack(folder.path())?)
    }

    fn unpack(&self, folder: &Path) -> Result<Experiment> {
        for (name, content) in &self.files {
            let copy = folder.join(name);
            std::fs::create_dir_all(copy.parent().unwrap_or(folder))
                .and_then(|()| std::fs::write(&copy, content))
                .map_err(|cause| Error::in_file(&copy, cause))?;
        }
        let text = Text { folder: folder.to_owned(), ..Text::inline("<text>", &self.experiment) };
        Experiment::from_tree(parse_versioned(text)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::{Spikes, Stimulus};

    #[test]
    fn a_bundle_opens_after_its_files_are_gone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("spikes.csv");
        std::fs::write(&path, "time_ms\n5\n").unwrap();
        let stimulus = Stimulus::default().spikes(Spikes::File(path.into()));
        let bundle = ExperimentBundle::new(&Experiment::default().stimuli([stimulus])).unwrap();
        drop(folder);

        let files: Vec<_> = bundle.open(|opened| data_files(opened).collect()).unwrap();
        assert!(files[0].0.ends_with("spikes.csv"));
        assert_eq!(files[0].1, b"time_ms\n5\n");
    }
}
