//! `vwafer new`.

use crate::{Answer, Failure, arguments};
use std::io::{ErrorKind, Write};

macro_rules! examples {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../../configs/", $name, ".ron")))),+] };
}

/// The name and text of each example. The first is the default.
pub const EXAMPLES: [(&str, &str); 13] = examples!(
    "starter",
    "synchrony",
    "network",
    "short-term",
    "adex",
    "loop",
    "table-stdp",
    "reward",
    "homeostasis",
    "synfire",
    "balanced",
    "microcircuit",
    "spikey"
);

pub fn new(arguments: &arguments::New) -> Result<Answer, Failure> {
    let mut path = arguments.name.clone();
    if path.extension().is_none_or(|extension| extension != "ron") {
        path.as_mut_os_string().push(".ron");
    }
    let (_, text) =
        EXAMPLES.into_iter().find(|(name, _)| *name == arguments.from).ok_or("no such example")?;
    let shown = path.display();
    let mut file = std::fs::File::create_new(&path).map_err(|cause| match cause.kind() {
        ErrorKind::AlreadyExists => format!("{shown} is already there; choose another name"),
        _ => format!("{shown}: {cause}"),
    })?;
    if let Err(cause) = file.write_all(text.as_bytes()) {
        std::fs::remove_file(&path)?;
        return Err(format!("{shown}: {cause}").into());
    }
    Ok(Answer::done(
        format!("Wrote {shown}. Edit it, then give it to `vwafer run`.\n"),
        serde_json::json!({ "file": path.to_string_lossy() }),
    ))
}
