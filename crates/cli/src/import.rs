//! `vwafer import`.

use crate::{Answer, Failure, arguments};

pub fn import(arguments: &arguments::Import) -> Result<Answer, Failure> {
    let arguments::Import { source, out, overwrite } = arguments;
    if out.exists() && !overwrite {
        return Err(format!(
            "{} is already there; choose another name, or add --overwrite",
            out.display()
        )
        .into());
    }
    let imported = vwafer::import(source, out)?;
    let mut text = format!("{}: {}\nWrote {}\n", source.display(), imported.format, out.display());
    if let Some(recording) = &imported.recording {
        text += &format!(
            "To compare with the received pulses: vwafer replay {}\n",
            recording.display()
        );
    }
    if !imported.left_out.is_empty() {
        text += "\nNot carried over:\n";
    }
    for line in &imported.left_out {
        text += &format!("  {line}\n");
    }
    let json = serde_json::json!({
        "format": imported.format,
        "out": out.to_string_lossy(),
        "recording": imported.recording.as_ref().map(|path| path.to_string_lossy()),
        "left_out": imported.left_out,
    });
    Ok(Answer::done(text, json))
}
