//! Where results go.

use crate::{Failure, arguments};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub fn check_free(arguments::Output { out, overwrite }: &arguments::Output) -> Result<(), Failure> {
    let Some(out) = out else { return Ok(()) };
    if out.read_dir().is_ok_and(|mut entries| entries.next().is_some()) && !overwrite {
        return Err(format!(
            "{} already has files; choose another folder, or add --overwrite",
            out.display()
        )
        .into());
    }
    Ok(())
}

/// Without `--out`, a new one that is named after `input`.
pub fn choose(output: &arguments::Output, input: &Path) -> Result<PathBuf, Failure> {
    if let Some(out) = &output.out {
        return check_free(output).map(|()| out.clone());
    }
    let stem = input.file_stem().unwrap_or_default().to_string_lossy();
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
    Ok(path)
}
