//! Finds the files of the results that a folder already holds, and no file of the user's.

use std::path::{Path, PathBuf};

/// The results of one command.
struct Kind {
    /// Only a folder that has one of these holds such a result.
    marks: &'static [&'static str],
    /// Whether a path within the folder, with `/` between its parts, is one of its other files.
    has: fn(&Path, &str) -> bool,
}

/// What follows the probe's name in the name of a run's table.
const TABLES: [&str; 14] = [
    "spikes",
    "events",
    "link",
    "membrane",
    "g_exc",
    "g_inh",
    "adaptation",
    "weights",
    "causal",
    "acausal",
    "stp",
    "variable",
    "messages",
    "reward",
];

const KINDS: [Kind; 7] = [
    Kind {
        marks: &["check.html", "verdict.json"],
        has: |_, name| ["junit.xml", "coverage.info"].contains(&name),
    },
    Kind { marks: &["as-run.ron"], has: |_, name| is_of_run(name) },
    Kind {
        marks: &["mapped.ron"],
        has: |_, name| {
            let is_list = is_numbered(name, "synapses/", '.') && name.ends_with(".csv");
            is_list
                || name == "report.html"
                || !name.contains('/') && name.ends_with(".connections.csv")
        },
    },
    Kind {
        marks: &["study.json"],
        has: |folder, name| name == "report.html" || is_figure(folder, name),
    },
    Kind { marks: &["sweep.html"], has: |_, name| ["sweep.csv", super::JOURNAL].contains(&name) },
    Kind { marks: &["explain.html", "explain.json"], has: |_, name| name == super::JOURNAL },
    Kind {
        marks: &["replay.html", "replay.json"],
        has: |_, name| ["fitted.ron", "fitted-spec.ron"].contains(&name),
    },
];

fn is_of_run(name: &str) -> bool {
    let fixed = ["spikes.csv", "summary.json", "report.html", "recording.ron", super::SNAPSHOT];
    let is_table = match name.split('.').collect::<Vec<_>>()[..] {
        [probe, kind, "csv" | "npy"] => !probe.contains('/') && TABLES.contains(&kind),
        _ => false,
    };
    fixed.contains(&name) || is_table || is_numbered(name, "inputs/", '/')
}

fn is_numbered(name: &str, prefix: &str, end: char) -> bool {
    let number = name.strip_prefix(prefix).and_then(|rest| rest.split_once(end));
    number.is_some_and(|(number, _)| number.parse::<usize>().is_ok())
}

/// A study names a figure after its caption, which its report shows.
fn is_figure(folder: &Path, name: &str) -> bool {
    let Some(caption) = name.strip_prefix("figures/").and_then(|name| name.strip_suffix(".svg"))
    else {
        return false;
    };
    let report = std::fs::read_to_string(folder.join("report.html")).unwrap_or_default();
    let report = report.to_lowercase().replace("&#39;", " ");
    let words: Vec<&str> = report
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    caption.contains('-') && format!("-{}-", words.join("-")).contains(&format!("-{caption}-"))
}

/// The name that a file has once it is whole.
fn final_name(name: &str) -> String {
    name.strip_suffix(".partial").unwrap_or(name).replace(".partial.", ".")
}

/// The files of each result, whole or partial, that has none of the `inputs` among them.
pub fn files(folder: &Path, inputs: &[PathBuf]) -> Vec<PathBuf> {
    let mut names = Vec::new();
    list(folder, "", &mut names);
    let inputs: Vec<PathBuf> =
        inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    let mut files = Vec::new();
    for kind in KINDS {
        let is_mark = |name: &String| kind.marks.contains(&&*final_name(name));
        if !names.iter().any(is_mark) {
            continue;
        }
        let own =
            names.iter().filter(|name| is_mark(name) || (kind.has)(folder, &final_name(name)));
        let own: Vec<PathBuf> = own.map(|name| folder.join(name)).collect();
        let is_input =
            |path: &PathBuf| path.canonicalize().is_ok_and(|path| inputs.contains(&path));
        if !own.iter().any(is_input) {
            files.extend(own);
        }
    }
    files
}

/// Looks only into the folders that results have, and follows no link.
fn list(folder: &Path, prefix: &str, names: &mut Vec<String>) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let name = format!("{prefix}{}", entry.file_name().display());
        if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            names.push(name);
        } else if ["inputs", "synapses", "figures"].contains(&&*name) || prefix == "inputs/" {
            list(&entry.path(), &format!("{name}/"), names);
        }
    }
}
