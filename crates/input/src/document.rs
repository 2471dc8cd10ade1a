//! Whole files as trees: their versions, the files that they include, and their defaults.

use crate::bytes::Kind;
use crate::error::{Error, Result};
use crate::{Node, Text, Value};
use ron::extensions::Extensions;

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
    match crate::from_tree::<u32>(&node)? {
        VERSION => Ok(()),
        0 => Err(node.place.error("there is no version 0; the first is 1")),
        newer => Err(node.place.error(format!(
            "version {newer} comes from a newer vwafer; this one reads versions up to {VERSION}"
        ))),
    }
}

impl Node {
    /// This node, or the file that it stands for.
    pub fn included(self) -> Result<Self> {
        let (Some("File"), Value::Tuple(items)) = (self.name.as_deref(), &self.value) else {
            return Ok(self);
        };
        let file = items.first().and_then(Node::path).filter(|_| items.len() == 1);
        let file =
            file.ok_or_else(|| self.place.error("expected one path, as in File(\"chip.ron\")"))?;
        read_versioned(&file?).map_err(|error| self.place.locate(error))
    }

    pub fn take_field(&mut self, name: &str) -> Option<Self> {
        let Value::Struct(fields) = &mut self.value else { return None };
        Some(fields.remove(fields.iter().position(|field| field.name == name)?).node)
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
}
