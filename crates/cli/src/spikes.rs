//! `vwafer spikes`.

use crate::{Answer, Failure, arguments, print};
use serde_json::json;
use std::fmt::Write;
use vwafer::Spike;
use vwafer_input::memory;

/// What a spike takes as a line of text, and as two JSON values with their text. Text doubles as it grows.
const TEXT_BYTES: f64 = 40.0;
const JSON_BYTES: f64 = 130.0;

/// Makes only the form of the answer that is asked for, since each is as large as the files.
pub fn spikes(arguments: &arguments::Spikes, as_json: bool) -> Result<Answer, Failure> {
    let mut spikes: Vec<Spike> = Vec::new();
    let mut files = Vec::new();
    for path in &arguments.files {
        let list = arguments.reading.file(path).read()?;
        let shown = path.display();
        eprintln!("{shown}: {}, {}", list.format, print::counted(list.spikes.len(), "spike"));
        for note in &list.notes {
            eprintln!("warning: {shown}: {note}");
        }
        files
            .push(json!({ "file": shown.to_string(), "format": list.format, "notes": list.notes }));
        let bytes = (spikes.len() + list.spikes.len()) * size_of::<Spike>();
        memory::ensure(bytes as f64, format_args!("the spikes up to {shown}"))?;
        spikes.reserve_exact(list.spikes.len());
        spikes.extend(list.spikes);
    }
    let count = spikes.len();
    let bytes_each = if as_json { JSON_BYTES } else { TEXT_BYTES };
    memory::ensure(count as f64 * bytes_each, format_args!("printing {count} spikes"))?;
    spikes.sort_unstable_by(|a, b| {
        a.time.as_ms().total_cmp(&b.time.as_ms()).then(a.neuron.cmp(&b.neuron))
    });
    let mut answer =
        Answer::done("time_ms,neuron\n".to_owned(), json!({ "files": files, "spikes": count }));
    if as_json {
        answer.json["time_ms"] = spikes.iter().map(|spike| spike.time.as_ms()).collect();
        answer.json["neuron"] = spikes.iter().map(|spike| spike.neuron).collect();
    } else {
        for spike in spikes {
            writeln!(answer.text, "{},{}", spike.time.as_ms(), spike.neuron)?;
        }
    }
    Ok(answer)
}
