//! Where results go: a folder that one command has to itself, and that holds one result.

mod earlier;

use crate::{Failure, arguments};
use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use vwafer::ResultFolder;

pub const SNAPSHOT: &str = "snapshot.vws";
pub const JOURNAL: &str = "journal.ron";
/// This file is locked when the folder itself cannot be, as on Windows and NFS.
const LOCK_FILE: &str = ".vwafer.lock";

/// A folder that no other command can claim until this is dropped, or the process ends.
pub struct Claim {
    path: PathBuf,
    /// None on a file system without locks.
    _lock: Option<File>,
    /// The files of earlier results, which go once the new one is whole.
    earlier: Vec<PathBuf>,
}

impl std::ops::Deref for Claim {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.path
    }
}

impl Claim {
    /// Makes the folder if needed. An earlier result that has one of the `inputs` is kept.
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<Self, Failure> {
        ResultFolder::create(path)?;
        let lock_file = || File::options().create(true).append(true).open(path.join(LOCK_FILE));
        let lock = |file: std::io::Result<File>| {
            let file = file.map_err(TryLockError::Error)?;
            file.try_lock().map(|()| file)
        };
        let locked = match lock(File::open(path)) {
            Err(TryLockError::Error(_)) => lock(lock_file()),
            outcome => outcome,
        };
        let shown = path.display();
        let _lock = match locked {
            Ok(file) => Some(file),
            Err(TryLockError::WouldBlock) => {
                return Err(format!(
                    "{shown} is in use: another vwafer command is writing to it; wait for that to end, or choose another folder with --out"
                )
                .into());
            }
            Err(TryLockError::Error(cause)) => {
                eprintln!(
                    "warning: {shown} cannot be locked ({cause}); start no other command that writes to it"
                );
                None
            }
        };
        Ok(Self { path: path.to_owned(), _lock, earlier: earlier::files(path, inputs) })
    }

    /// Keeps a file that the command goes on with.
    pub fn keep(&mut self, name: &str) {
        self.earlier.retain(|path| *path != self.path.join(name));
    }

    /// A new run writes over the partial files of a stopped one, whose snapshot is then of no use.
    pub fn remove_stopped_run(&mut self) -> Result<(), Failure> {
        if !self.join("as-run.partial.ron").exists() {
            return Ok(());
        }
        let is_stopped = |path: &mut PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name == SNAPSHOT || name.contains(".partial")
        };
        let mut stopped: Vec<PathBuf> = self.earlier.extract_if(.., is_stopped).collect();
        stopped.sort_by_key(|path| !path.ends_with(SNAPSHOT));
        self.remove(&stopped)
    }

    /// Gives the new files their names, and removes what is left of earlier results.
    pub fn finish(&self, folder: ResultFolder) -> Result<(), Failure> {
        let written: std::collections::BTreeSet<PathBuf> = folder.finish()?.into_iter().collect();
        let left = self.earlier.iter().filter(|path| !written.contains(*path));
        self.remove(&left.cloned().collect::<Vec<_>>())
    }

    fn remove(&self, files: &[PathBuf]) -> Result<(), Failure> {
        for file in files {
            if let Err(cause) = std::fs::remove_file(file)
                && cause.kind() != ErrorKind::NotFound
            {
                return Err(format!(
                    "{}, of an earlier result, cannot be removed: {cause}",
                    file.display()
                )
                .into());
            }
            for folder in file.ancestors().skip(1).take_while(|folder| *folder != self.path) {
                // This fails, as it should, while the folder has other files.
                _ = std::fs::remove_dir(folder);
            }
        }
        Ok(())
    }
}

pub fn check_free(arguments::Output { out, overwrite }: &arguments::Output) -> Result<(), Failure> {
    let Some(out) = out else { return Ok(()) };
    let mut entries = out.read_dir().into_iter().flatten().flatten();
    if entries.any(|entry| entry.file_name() != LOCK_FILE) && !overwrite {
        return Err(format!(
            "{} already has files; choose another folder, or add --overwrite",
            out.display()
        )
        .into());
    }
    Ok(())
}

/// Without `--out`, a new folder that is called after `name`. `inputs` are the files that the command reads.
pub fn choose(
    output: &arguments::Output,
    name: &Path,
    inputs: &[PathBuf],
) -> Result<Claim, Failure> {
    if let Some(out) = &output.out {
        let claim = Claim::new(out, inputs)?;
        return check_free(output).map(|()| claim);
    }
    let stem = name.file_stem().unwrap_or_default().to_string_lossy();
    let parent = Path::new("results");
    let mut path = parent.join(&*stem);
    // Creating the folder is what claims it, so runs side by side get one each.
    for number in 2_u64.. {
        match std::fs::create_dir_all(parent).map(|()| std::fs::create_dir(&path)) {
            Ok(Ok(())) => break,
            Ok(Err(cause)) if cause.kind() == ErrorKind::AlreadyExists => {
                path = parent.join(format!("{stem}-{number}"))
            }
            Ok(Err(cause)) | Err(cause) => {
                return Err(
                    format!("{}: {cause}; choose a folder with --out", path.display()).into()
                );
            }
        }
    }
    Claim::new(&path, inputs)
}
