//! What an experiment's file adds to plain RON: included parts, and names of entries.

use std::collections::BTreeSet;
use vwafer_input::{Node, Paths, Result};

/// In a path, an entry of a list may go by its name, also by one that it gets by default.
pub const PATHS: Paths = Paths { entry_names };

/// Replaces the parts that may stand in files of their own, written `File("name.ron")`.
pub fn include_files(tree: &mut Node) -> Result<()> {
    let in_hardware =
        ["spec", "processor", "wafer", "defects", "spikey"].map(|part| vec!["hardware", part]);
    for path in ["chip", "wafer", "network"].map(|part| vec![part]).into_iter().chain(in_hardware) {
        let Some(node) = path.iter().try_fold(&mut *tree, |node, name| node.field_mut(name)) else {
            continue;
        };
        if node.name.as_deref() == Some("File") {
            let included = node.clone().included()?;
            if included.name.as_deref() == Some("Experiment")
                || included.field("duration_s").is_some()
            {
                return Err(node.place.error(format!(
                        "this file is a whole experiment, and includes must form no cycle; give a file that holds only the `{}`",
                        path.join(".")
                    )));
            }
            *node = included;
        }
    }
    Ok(())
}

/// The default name of a projection, before any number is added.
pub fn projection_subject(from: &str, to: &str) -> String {
    format!("{from}_to_{to}")
}

fn entry_names(items: &[Node], path: &str) -> Vec<String> {
    let mut names = Vec::<String>::new();
    for item in items {
        let text = |field| item.field(field).and_then(Node::text);
        let subject = match (text("from"), text("to")) {
            (Some(from), Some(to)) if path.starts_with("network.projections") => {
                projection_subject(from, to)
            }
            _ => ["from", "of", "to"].into_iter().find_map(text).unwrap_or("synapses").to_owned(),
        };
        let by_default = || default_name(&subject, names.iter().map(String::as_str));
        names.push(text("name").map_or_else(by_default, str::to_owned));
    }
    names
}

/// The default name of an entry: its subject, with a number from the second entry of that subject
/// on.
pub fn default_name<'a>(subject: &str, taken: impl Iterator<Item = &'a str>) -> String {
    let alike: BTreeSet<&str> = taken.filter(|other| other.starts_with(subject)).collect();
    let mut names = std::iter::once(subject.to_owned())
        .chain((2..).map(|number| format!("{subject}-{number}")));
    names.find(|name| !alike.contains(name.as_str())).unwrap_or_default()
}
