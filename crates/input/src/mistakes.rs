//! Goes on after a mistake in a field, so that independent ones are reported at once.

use crate::error::Error;
use crate::tree::{Node, Place, Value};
use crate::typos::MOST_MISTAKES;

/// Each try takes one part out of the tree, and some only uncover what that has caused.
const MOST_TRIES: usize = 4 * MOST_MISTAKES;

/// Adds to `first` the errors that `read` gives once the parts at fault are left out.
pub fn with_others(first: Error, tree: &Node, read: &dyn Fn(&Node) -> Option<Error>) -> Error {
    let mut tree = tree.clone();
    // An error at a node that has lost a part may come from that loss.
    let mut pruned: Vec<Place> = Vec::new();
    let mut found = vec![first.clone()];
    let mut latest = first;
    for _ in 0..MOST_TRIES {
        if found.len() == MOST_MISTAKES || prune(&mut tree, &latest, &mut pruned) != Fault::Removed
        {
            break;
        }
        let Some(next) = read(&tree) else { break };
        if !pruned.iter().any(|place| place.is_of(&next)) {
            found.push(next.clone());
        }
        latest = next;
    }
    found.into_iter().reduce(Error::and).unwrap_or(latest)
}

#[derive(PartialEq)]
enum Fault {
    Elsewhere,
    /// The node must go as a whole.
    Here,
    Removed,
}

/// Removes the innermost field or entry of a list that holds the place of `error`.
fn prune(node: &mut Node, error: &Error, pruned: &mut Vec<Place>) -> Fault {
    let is_list = matches!(node.value, Value::List(_));
    let mut search = |(index, (name, child)): (usize, (Option<&Place>, &mut Node))| {
        let is_name = name.is_some_and(|place| place.is_of(error));
        let fault = if is_name { Fault::Here } else { prune(child, error, pruned) };
        (fault != Fault::Elsewhere).then_some((index, fault))
    };
    let within = match &mut node.value {
        Value::Struct(fields) => {
            let children = fields.iter_mut().map(|field| (Some(&field.place), &mut field.node));
            children.enumerate().find_map(&mut search)
        }
        Value::List(items) | Value::Tuple(items) => {
            items.iter_mut().map(|item| (None, item)).enumerate().find_map(&mut search)
        }
        _ => None,
    };
    match (within, &mut node.value) {
        (None, _) if node.place.is_of(error) => return Fault::Here,
        (None, _) => return Fault::Elsewhere,
        (Some((index, Fault::Here)), Value::Struct(fields)) => drop(fields.remove(index)),
        (Some((index, Fault::Here)), Value::List(items)) if is_list => drop(items.remove(index)),
        (Some((_, Fault::Here)), _) => return Fault::Here,
        (Some(_), _) => {}
    }
    pruned.push(node.place.clone());
    Fault::Removed
}

#[cfg(test)]
mod tests {
    use crate::{Node, Text, from_tree};

    #[derive(Debug, serde::Deserialize)]
    #[serde(deny_unknown_fields)]
    #[expect(dead_code, reason = "only the errors count")]
    struct Part {
        size: u32,
        #[serde(default)]
        parts: Vec<Part>,
    }

    #[test]
    fn independent_mistakes_come_at_once_and_what_follows_from_them_does_not() {
        let text = "(parts: [\n(sise: 1),\n(size: -1),\n(size: 2),\n()], size: 1)";
        let error = from_tree::<Part>(&Node::parse(Text::inline("a", text)).unwrap()).unwrap_err();
        let error = error.to_string();
        let causes: Vec<&str> = error.lines().filter(|line| line.starts_with("a:")).collect();
        assert_eq!(causes.len(), 3, "{error}");
        assert!(causes[0].starts_with("a:2:2: unknown field `sise`"));
        assert!(causes[1].starts_with("a:3:8: expected a whole number"));
        assert!(causes[2].starts_with("a:5:1: missing field `size`"));
    }
}
