//! Makes a folder of results a recording.

use super::FILE;
use crate::error::{Error, Result};
use crate::files::document::VERSION;
use crate::{Experiment, ResultFolder};

impl ResultFolder {
    /// Adds the experiment as `as-run.ron`, copies of its data files under `inputs/`, and a
    /// `recording.ron`. With the tables of a whole run, the folder then replays wherever it is moved.
    pub fn add_set_up(&mut self, experiment: &Experiment) -> Result<()> {
        let mut text = experiment.to_ron()?;
        for (number, file) in experiment.data_files()?.enumerate() {
            let (path, content) = file?;
            let name =
                format!("inputs/{number}/{}", path.file_name().unwrap_or_default().display());
            self.add(&name, content)?;
            let [from, to] = [ron::to_string(&path), ron::to_string(&name)]
                .map(|quoted| quoted.map_err(Error::new));
            text = text.replace(&from?, &to?);
        }
        self.add("as-run.ron", text)?;
        self.add(
            FILE,
            format!(
                "Recording(version: {VERSION}, experiment: File(\"as-run.ron\"), exact: true)\n"
            ),
        )
    }
}
