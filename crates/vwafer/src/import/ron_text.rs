//! Pieces of RON that a person can read, which a serializer does not give: comments and short lists.

use std::fmt::Display;

const LINE_WIDTH: usize = 110;

/// Wraps the text into lines of RON comment.
pub fn comment(indent: &str, text: &str) -> String {
    let mut lines = vec![format!("{indent}//")];
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < LINE_WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("{indent}// {word}")),
        }
    }
    lines.join("\n") + "\n"
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(", "))
}

pub fn pairs(pairs: impl IntoIterator<Item = (impl Display, impl Display)>) -> String {
    list(pairs.into_iter().map(|(first, second)| format!("({first}, {second})")))
}

/// Writes a list of the values, or a single value if all are equal.
pub fn values<T: Display + PartialEq>(values: &[T]) -> String {
    match values {
        [first, rest @ ..] if rest.iter().all(|value| value == first) => first.to_string(),
        _ => list(values),
    }
}

/// Writes a list of the indices in their order, with consecutive ones as ranges.
pub fn selection(indices: &[usize]) -> String {
    let part = |run: &[usize]| match run {
        [first, _, .., last] => format!("{first}..{}", last + 1),
        _ => run.iter().map(usize::to_string).collect::<Vec<_>>().join(", "),
    };
    list(indices.chunk_by(|index, next| index + 1 == *next).map(part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_as_short_as_they_can_be() {
        assert_eq!(selection(&[9, 0, 1, 2, 3, 5, 6]), "[9, 0..4, 5, 6]");
        assert_eq!([values(&[2, 2]), values(&[2, 3])], ["2", "[2, 3]"]);
    }

    #[test]
    fn a_line_break_cannot_end_a_comment() {
        assert_eq!(comment("  ", "a\nb"), "  // a b\n");
    }
}
