//! An experiment with its data files and programs, to be run on another machine.

use crate::Experiment;
use crate::error::{Error, Result};
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

#[doc(hidden)]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Parcel {
    experiment: String,
    /// Each with the path that the experiment has for it.
    files: Vec<(PathBuf, Vec<u8>)>,
}

impl Parcel {
    pub fn new(experiment: &Experiment) -> Result<Self> {
        let files = experiment.data_files()?.collect::<Result<_>>()?;
        Ok(Self { experiment: experiment.to_ron()?, files })
    }

    /// The files last as long as the work. They keep their names, which results may show.
    pub fn open<T>(&self, work: impl FnOnce(&Experiment) -> Result<T>) -> Result<T> {
        let folder = tempfile::tempdir()
            .map_err(|cause| Error::new(format!("no temporary folder: {cause}")))?;
        let (mut text, quoted) =
            (self.experiment.clone(), |path: &Path| ron::to_string(path).map_err(Error::new));
        for (number, (path, content)) in self.files.iter().enumerate() {
            let own = folder.path().join(number.to_string());
            let copy = own.join(path.file_name().unwrap_or_default());
            std::fs::create_dir(own)
                .and_then(|()| std::fs::write(&copy, content))
                .map_err(|cause| Error::in_file(&copy, cause))?;
            text = text.replace(&quoted(path)?, &quoted(&copy)?);
        }
        work(&Experiment::from_ron(&text)?)
    }
}
