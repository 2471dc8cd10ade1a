//! A file that gets its name only once it is whole.

use crate::error::{Error, Result};
use std::fs::File;
use std::path::{Path, PathBuf};

/// `spikes.csv` is `spikes.partial.csv` while it is written.
pub fn partial(path: &Path) -> PathBuf {
    match path.extension() {
        Some(extension) => path.with_extension(format!("partial.{}", extension.display())),
        None => path.with_extension("partial"),
    }
}

/// An earlier file of its name stays until [`finish`](Self::finish). Dropped before that, it leaves nothing.
pub struct AtomicFile {
    path: PathBuf,
    /// None for a device or a pipe, which is written to directly.
    partial: Option<PathBuf>,
}

impl AtomicFile {
    pub fn create(path: &Path) -> Result<(Self, File)> {
        let is_special = path.symlink_metadata().is_ok_and(|found| !found.is_file());
        let partial = (!is_special).then(|| partial(path));
        let file = File::create(partial.as_deref().unwrap_or(path))
            .map_err(|cause| Error::in_file(path, cause))?;
        Ok((Self { path: path.to_owned(), partial }, file))
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.path, cause)
    }

    pub fn finish(mut self) -> Result<()> {
        if let Some(partial) = &self.partial {
            std::fs::rename(partial, &self.path).map_err(|cause| self.error(cause))?;
        }
        self.partial = None;
        Ok(())
    }
}

impl Drop for AtomicFile {
    fn drop(&mut self) {
        // There is already an error to report, and what stays is named as partial.
        if let Some(partial) = &self.partial {
            _ = std::fs::remove_file(partial);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    fn an_earlier_file_stays_until_the_new_one_is_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table.csv");
        std::fs::write(&path, "old").unwrap();
        for (finishes, expected) in [(false, "old"), (true, "new")] {
            let (atomic, mut file) = AtomicFile::create(&path).unwrap();
            file.write_all(b"new").unwrap();
            if finishes {
                atomic.finish().unwrap()
            } else {
                drop(atomic)
            }
            assert_eq!(std::fs::read_to_string(&path).unwrap(), expected);
            assert!(!partial(&path).exists());
        }
    }
}
