//! Finds and replaces the parts of a tree by paths such as `stimuli[1].spikes`.

use crate::error::{Error, Result, unknown};
use crate::tree::{Field, MOST_DEPTH};
use crate::{Node, Text, Value};

/// How the paths of one kind of file are read.
#[derive(Clone, Copy)]
pub struct Paths {
    /// The names that the entries of a list go by. It is also given the whole path.
    pub entry_names: fn(&[Node], &str) -> Vec<String>,
}

impl Paths {
    /// For files in which the entries of lists go by their numbers alone.
    pub const PLAIN: Self = Self { entry_names: |_, _| Vec::new() };

    /// Puts a value at a path such as `stimuli[1].spikes.rate_hz`. An entry of a list may also be
    /// given by its name. Fields that are not there yet are made.
    pub fn put(self, tree: &mut Node, path: &str, value: Node) -> Result<()> {
        if steps(path).count() > MOST_DEPTH {
            return Err(Error::new(format!("a path has at most {MOST_DEPTH} parts")));
        }
        let mut node = tree;
        for step in steps(path) {
            *node = node.unwrapped().clone();
            let empty = || Node {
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
                    let index =
                        self.entry(items, step, path).map_err(|error| error.in_field(path))?;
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

    /// Puts a value that is written in RON.
    pub fn put_ron(self, tree: &mut Node, path: &str, value: &str) -> Result<()> {
        self.put(tree, path, Node::parse(Text::inline(&format!("<{path}>"), value))?)
    }

    /// The node at a path, or else, as the error, the nearest one around it.
    pub fn find<'a>(self, tree: &'a Node, path: &str) -> std::result::Result<&'a Node, &'a Node> {
        steps(path).try_fold(tree, |node, step| {
            let child = match &node.unwrapped().value {
                Value::List(items) | Value::Tuple(items) => {
                    self.entry(items, step, path).ok().map(|index| &items[index])
                }
                _ => node.field(step),
            };
            child.ok_or(node)
        })
    }

    /// Gives an error the place of its field, or of the nearest part around it that the file has.
    pub fn locate(self, tree: &Node, error: Error) -> Error {
        let Some(path) = error.field() else { return error };
        let (Ok(node) | Err(node)) = self.find(tree, path);
        node.place.locate(error)
    }

    fn entry(self, items: &[Node], step: &str, path: &str) -> Result<usize> {
        match step.parse::<usize>() {
            Ok(index) if index < items.len() => Ok(index),
            Ok(index) => {
                Err(Error::new(format!("there is no entry {index} in a list of {}", items.len())))
            }
            Err(_) => {
                let names = (self.entry_names)(items, path);
                let found = names.iter().position(|name| name == step);
                found.ok_or_else(|| {
                    Error::new(unknown("entry", step, names.iter().map(String::as_str)))
                })
            }
        }
    }
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split(['.', '[', ']']).map(str::trim).filter(|step| !step.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::from_tree;

    fn tree() -> Node {
        Node::parse(Text::inline("a.ron", "(\n  parts: [(size: 1),\n  (size: 2)],\n)")).unwrap()
    }

    #[test]
    fn an_entry_is_set_by_its_name_and_found_by_its_number() {
        let paths = Paths { entry_names: |_, _| vec!["left".to_owned(), "right".to_owned()] };
        let mut tree = tree();
        paths.put_ron(&mut tree, "parts.right.size", "7").unwrap();
        assert_eq!(from_tree::<u32>(paths.find(&tree, "parts[1].size").ok().unwrap()), Ok(7));
    }

    #[test]
    fn an_error_in_a_field_that_the_file_lacks_points_at_the_part_around_it() {
        let error = Paths::PLAIN.locate(&tree(), Error::new("bad").in_field("parts[1].colour"));
        assert_eq!(error.location().map(|place| (place.line, place.column)), Some((3, 3)));
    }
}
