//! Whole files as trees: versions, included files, overrides, and finding a field again.

use super::bytes::Kind;
use super::text::Text;
use super::tree::{Field, MOST_DEPTH, Node, Value};
use crate::error::{Error, Result, unknown};
use ron::extensions::Extensions;
use std::collections::BTreeSet;

/// The version of the experiment, chip and spec formats.
pub const VERSION: u32 = 1;

/// How our files are written.
pub fn ron_style() -> ron::Options {
    ron::Options::default().with_default_extension(
        Extensions::IMPLICIT_SOME
            | Extensions::UNWRAP_NEWTYPES
            | Extensions::UNWRAP_VARIANT_NEWTYPES,
    )
}

/// Parts below `depth` stay on one line.
pub fn to_ron_file(name: &str, fields: &impl serde::Serialize, depth: usize) -> Result<String> {
    let style =
        ron::ser::PrettyConfig::new().compact_ranges(true).depth_limit(depth).new_line("\n");
    let fields = ron_style().to_string_pretty(fields, style).map_err(Error::new)?;
    Ok(format!("{name}(\n    version: {VERSION},{}\n", &fields[1..]))
}

/// A whole file, whose `version` is checked and taken out.
pub fn parse_versioned(text: Text) -> Result<Node> {
    let mut tree = Node::parse(text)?;
    take_version(&mut tree)?;
    Ok(tree)
}

pub fn read_versioned(path: &std::path::Path) -> Result<Node> {
    parse_versioned(Text::read(path, Kind::RON)?)
}

fn take_version(root: &mut Node) -> Result<()> {
    let Value::Struct(fields) = &mut root.value else {
        return Err(root
            .place
            .error("expected fields in parentheses, as in `Experiment(version: 1, ...)`"));
    };
    let Some(index) = fields.iter().position(|field| field.name == "version") else {
        return Err(root
            .place
            .error(format!("the file does not say its format; add `version: {VERSION},`")));
    };
    let node = fields.remove(index).node;
    match super::deserialize::from_tree::<u32>(&node)? {
        VERSION => Ok(()),
        0 => Err(node.place.error("there is no version 0; the first is 1")),
        newer => Err(node.place.error(format!(
            "version {newer} comes from a newer vwafer; this one reads versions up to {VERSION}"
        ))),
    }
}

impl Node {
    /// Replaces the parts that may stand in files of their own, written `File("name.ron")`.
    pub fn include_files(&mut self) -> Result<()> {
        let in_hardware =
            ["spec", "processor", "wafer", "defects", "spikey"].map(|part| vec!["hardware", part]);
        for path in
            ["chip", "wafer", "network"].map(|part| vec![part]).into_iter().chain(in_hardware)
        {
            let Some(node) = path.iter().try_fold(&mut *self, |node, name| node.field_mut(name))
            else {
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

    /// This node, or the file that it stands for.
    pub fn included(self) -> Result<Self> {
        let (Some("File"), Value::Tuple(items)) = (self.name.as_deref(), &self.value) else {
            return Ok(self);
        };
        let file = items.first().and_then(Node::text).filter(|_| items.len() == 1);
        let file =
            file.ok_or_else(|| self.place.error("expected one path, as in File(\"chip.ron\")"))?;
        read_versioned(&self.place.text.folder.join(file)).map_err(|error| self.place.locate(error))
    }

    pub fn take_field(&mut self, name: &str) -> Option<Self> {
        let Value::Struct(fields) = &mut self.value else { return None };
        Some(fields.remove(fields.iter().position(|field| field.name == name)?).node)
    }

    /// This node and all below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.value {
            Value::List(items) | Value::Tuple(items) => {
                items.iter().for_each(|item| item.walk(visit))
            }
            Value::Struct(fields) => fields.iter().for_each(|field| field.node.walk(visit)),
            _ => {}
        }
    }

    pub fn field_mut(&mut self, name: &str) -> Option<&mut Self> {
        let Value::Struct(fields) = &mut self.value else { return None };
        fields.iter_mut().find(|field| field.name == name).map(|field| &mut field.node)
    }

    /// Adds the fields of `base` that this node lacks, at every depth.
    pub fn complete_from(&mut self, base: &Self) {
        let (Value::Struct(fields), Value::Struct(defaults)) = (&mut self.value, &base.value)
        else {
            return;
        };
        for default in defaults {
            match fields.iter_mut().find(|field| field.name == default.name) {
                Some(field) => field.node.complete_from(&default.node),
                None => fields.push(default.clone()),
            }
        }
    }

    /// Puts a value at a path such as `stimuli[1].spikes.rate_hz`. An entry of a list may also be
    /// given by its name. Fields that are not there yet are made.
    pub fn put(&mut self, path: &str, value: Self) -> Result<()> {
        if steps(path).count() > MOST_DEPTH {
            return Err(Error::new(format!("a path has at most {MOST_DEPTH} parts")));
        }
        let mut node = self;
        for step in steps(path) {
            *node = node.unwrapped().clone();
            let empty = || Self {
                place: value.place.clone(),
                name: None,
                value: Value::Struct(Vec::new()),
            };
            if node.name.as_deref() == Some("None") {
                *node = empty();
            }
            node = match &mut node.value {
                Value::Struct(fields) => {
                    let index =
                        fields.iter().position(|field| field.name == step).unwrap_or_else(|| {
                            fields.push(Field {
                                name: step.to_owned(),
                                place: value.place.clone(),
                                node: empty(),
                            });
                            fields.len() - 1
                        });
                    &mut fields[index].node
                }
                Value::List(items) | Value::Tuple(items) => {
                    let index = entry(items, step, path).map_err(|error| error.in_field(path))?;
                    &mut items[index]
                }
                _ => {
                    return Err(Error::new(format!(
                        "`{step}` cannot be set: what comes before it is a single value"
                    ))
                    .in_field(path));
                }
            };
        }
        *node = value;
        Ok(())
    }

    /// The same for a value that is written in RON.
    pub fn put_ron(&mut self, path: &str, value: &str) -> Result<()> {
        self.put(path, Self::parse(Text::inline(&format!("<{path}>"), value))?)
    }

    /// The node at a path, or else, as the error, the nearest one around it.
    pub fn find(&self, path: &str) -> std::result::Result<&Self, &Self> {
        steps(path).try_fold(self, |node, step| {
            let child = match &node.unwrapped().value {
                Value::List(items) | Value::Tuple(items) => {
                    entry(items, step, path).ok().map(|index| &items[index])
                }
                _ => node.field(step),
            };
            child.ok_or(node)
        })
    }

    /// Gives an error the place of its field, or of the nearest part around it that the file has.
    pub fn locate(&self, error: Error) -> Error {
        let Some(path) = error.field() else { return error };
        let (Ok(node) | Err(node)) = self.find(path);
        node.place.locate(error)
    }
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).map(str::trim).filter(|step| !step.is_empty())
}

/// What a projection without a name goes by.
pub fn projection_subject(from: &str, to: &str) -> String {
    format!("{from}_to_{to}")
}

fn entry(items: &[Node], step: &str, path: &str) -> Result<usize> {
    match step.parse::<usize>() {
        Ok(index) if index < items.len() => return Ok(index),
        Ok(index) => {
            return Err(Error::new(format!(
                "there is no entry {index} in a list of {}",
                items.len()
            )));
        }
        Err(_) => {}
    }
    let (mut names, is_projections) =
        (Vec::<String>::new(), path.starts_with("network.projections"));
    for item in items {
        let text = |field| item.field(field).and_then(Node::text);
        let subject = ["from", "of", "to"].into_iter().find_map(text).unwrap_or("synapses");
        let ends = text("from")
            .zip(text("to"))
            .filter(|_| is_projections)
            .map(|(from, to)| projection_subject(from, to));
        let subject = ends.as_deref().unwrap_or(subject);
        let name = text("name")
            .map_or_else(|| default_name(subject, names.iter().map(String::as_str)), str::to_owned);
        names.push(name);
    }
    let found = names.iter().position(|name| name == step);
    found.ok_or_else(|| Error::new(unknown("entry", step, names.iter().map(String::as_str))))
}

/// What an entry without a name goes by: its subject, numbered from the second one on.
pub fn default_name<'a>(subject: &str, taken: impl Iterator<Item = &'a str>) -> String {
    let alike: BTreeSet<&str> = taken.filter(|other| other.starts_with(subject)).collect();
    let mut names = std::iter::once(subject.to_owned())
        .chain((2..).map(|number| format!("{subject}-{number}")));
    names.find(|name| !alike.contains(name.as_str())).unwrap_or_default()
}
