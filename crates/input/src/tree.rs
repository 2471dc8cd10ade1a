//! RON as a tree that remembers where each value stood.
//!
//! `ron` does the parsing, but its own value type drops names and places. The tree is what lets
//! files be included, fields be overridden, and late errors point into the file.

use crate::error::{Error, Result};
use crate::text::Text;
use ron::value::RawValue;
use serde::de::{self, Deserializer as _};
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

/// Of brackets. `ron` gives up a little above this.
pub const MOST_DEPTH: usize = 60;
const MOST_FIELDS: usize = 1000;
/// A node, its copies, and what is made of it.
const BYTES_OF_A_VALUE: f64 = 4.0 * size_of::<Node>() as f64;

#[derive(Clone)]
pub struct Place {
    pub text: Arc<Text>,
    offset: usize,
}

impl Place {
    pub fn locate(&self, error: Error) -> Error {
        error.or_at(|| self.text.location(self.offset))
    }

    pub fn error(&self, message: impl fmt::Display) -> Error {
        self.text.error(self.offset, message)
    }

    /// Whether the error points here.
    pub(crate) fn is_of(&self, error: &Error) -> bool {
        error.location().is_some_and(|at| at.offset == self.offset && at.file == self.text.name)
    }
}

#[derive(Clone)]
pub struct Node {
    pub place: Place,
    /// The word before the parentheses, or alone.
    pub name: Option<String>,
    pub value: Value,
}

#[derive(Clone)]
pub enum Value {
    /// A name without parentheses.
    Word,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    Range(Range<u64>),
    List(Vec<Node>),
    Tuple(Vec<Node>),
    Struct(Vec<Field>),
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    pub place: Place,
    pub node: Node,
}

impl Node {
    pub fn parse(mut text: Text) -> Result<Self> {
        text.check_room(b",(", BYTES_OF_A_VALUE)?;
        // `ron` wants a comment to end with its line, also the last one.
        if text.content.rsplit('\n').next().is_some_and(|line| line.contains("//")) {
            text.content.push('\n');
        }
        let text = Arc::new(text);
        let whole = ron::from_str(&text.content).map_err(|error| syntax_error(&text, &error));
        whole
            .and_then(|whole| Self::from_raw(&text, whole))
            .map_err(|error| crate::typos::find(&text).unwrap_or(error))
    }

    fn from_raw(text: &Arc<Text>, raw: &RawValue) -> Result<Self> {
        let source = trimmed(raw);
        let place = Place { text: text.clone(), offset: text.offset_of(source) };
        let word_end =
            source.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(source.len());
        let (word, rest) = source.split_at(word_end);
        let is_name = word.starts_with(char::is_alphabetic)
            && !rest.starts_with(['"', '#', '\''])
            && !["true", "false", "inf", "NaN"].contains(&word);
        let (name, source) = if is_name { (Some(word.to_owned()), rest) } else { (None, source) };
        let value = if source.is_empty() {
            Value::Word
        } else if source.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
            && source.contains("..")
        {
            Value::Range(parse_range(source).ok_or_else(|| {
                place.error("a range needs two whole numbers from 0, as in 0..10")
            })?)
        } else if source.starts_with('{') {
            return Err(place.error("braces have no use here; fields go in parentheses"));
        } else {
            let parsed = ron::Deserializer::from_str(source)
                .map_err(|error| error.code)
                .and_then(|mut parser| parser.deserialize_any(OneLevel));
            parsed.map_err(|cause| place.error(cause))?.descend(text, source)?
        };
        Ok(Self { place, name, value })
    }

    /// Looks through `Some(..)`, which is optional in our files.
    pub fn unwrapped(&self) -> &Self {
        match (self.name.as_deref(), &self.value) {
            (Some("Some"), Value::Tuple(items)) if items.len() == 1 => &items[0],
            _ => self,
        }
    }

    pub fn field(&self, name: &str) -> Option<&Self> {
        let Value::Struct(fields) = &self.unwrapped().value else { return None };
        fields.iter().find(|field| field.name == name).map(|field| &field.node)
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match self.unwrapped().value {
            Value::Integer(value) => Some(value as f64),
            Value::Float(value) => Some(value),
            _ => None,
        }
    }

    /// The text as a path, relative to the file that it stands in.
    pub(crate) fn path(&self) -> Option<Result<std::path::PathBuf>> {
        let text = self.text()?;
        // In "C:\new\table.csv" both escapes are valid, but no one means them.
        Some(if text.contains(char::is_control) {
            Err(self.place.error(crate::typos::WINDOWS_PATH))
        } else {
            Ok(self.place.text.folder.join(text))
        })
    }

    pub fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.unwrapped().value { Some(text) } else { None }
    }
}

/// Without blanks and comments around it. `ron` parses the value once more for that, so it is asked only if need be.
fn trimmed(raw: &RawValue) -> &str {
    let plain = raw.get_ron().trim_ascii();
    let last_line = plain.rsplit('\n').next().unwrap_or_default();
    let is_plain = plain.starts_with(|c: char| c.is_ascii_graphic() && !"/#".contains(c))
        && plain.ends_with(|c: char| c.is_ascii_graphic())
        && !last_line.contains('/');
    if is_plain { plain } else { raw.trim().get_ron() }
}

fn syntax_error(text: &Text, error: &ron::error::SpannedError) -> Error {
    let position = error.span.end;
    let line = text.content.split('\n').nth(position.line - 1).unwrap_or(&text.content[..0]);
    let in_line =
        line.char_indices().nth(position.col - 1).map_or(line.len(), |(offset, _)| offset);
    let offset = text.offset_of(line) + in_line;
    if error.code == ron::Error::ExceededRecursionLimit {
        return text.error(offset, format!("brackets are nested over {MOST_DEPTH} deep here"));
    }
    let hint = match (&error.code, line[in_line..].chars().next()) {
        (ron::Error::ExpectedChar, _) => "; texts go in double quotes",
        (ron::Error::ExpectedComma, _) => {
            "; a comma or a closing bracket is missing here or just before"
        }
        (ron::Error::TrailingCharacters, _) => {
            "; one value is expected, a text goes in double quotes, and a number takes no unit"
        }
        (ron::Error::Eof, _) => "; the file is empty, or a bracket is not closed",
        _ => "",
    };
    text.error(offset, format!("{}{hint}", error.code))
}

fn parse_range(source: &str) -> Option<Range<u64>> {
    let (start, end) = source.split_once("..")?;
    let number = |digits: &str| ron::from_str::<u64>(digits).ok();
    Some(match end.strip_prefix('=') {
        Some(last) => number(start)?..number(last)?.checked_add(1)?,
        None => number(start)?..number(end)?,
    })
}

/// One level of a value, with its children still as text.
enum Level<'a> {
    Leaf(Value),
    Items(Vec<&'a RawValue>),
    Fields(Vec<(String, &'a RawValue)>),
}

impl Level<'_> {
    fn descend(self, text: &Arc<Text>, source: &str) -> Result<Value> {
        Ok(match self {
            Self::Leaf(value) => value,
            Self::Items(items) => {
                let items = items
                    .into_iter()
                    .map(|raw| Node::from_raw(text, raw))
                    .collect::<Result<_>>()?;
                if source.starts_with('[') { Value::List(items) } else { Value::Tuple(items) }
            }
            Self::Fields(raw_fields) => {
                let mut fields: Vec<Field> = Vec::new();
                for (name, raw) in raw_fields {
                    let before = &text.content[..text.offset_of(raw.get_ron())];
                    let place = Place {
                        text: text.clone(),
                        offset: before.rfind(&name).unwrap_or(before.len()),
                    };
                    if fields.iter().any(|field| field.name == name) {
                        return Err(place.error(format!("`{name}` is given twice")));
                    } else if fields.len() == MOST_FIELDS {
                        return Err(place.error(format!(
                            "there are over {MOST_FIELDS} fields in these parentheses"
                        )));
                    }
                    fields.push(Field { name, place, node: Node::from_raw(text, raw)? });
                }
                Value::Struct(fields)
            }
        })
    }
}

struct OneLevel;

macro_rules! leaves {
    ($($method:ident($type:ty) => $value:expr;)+) => {$(
        fn $method<E>(self, value: $type) -> std::result::Result<Level<'de>, E> {
            Ok(Level::Leaf($value(value.into())))
        }
    )+};
}

impl<'de> de::Visitor<'de> for OneLevel {
    type Value = Level<'de>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a number, a text in double quotes, a name, a list or fields")
    }

    leaves! {
        visit_bool(bool) => Value::Bool;
        visit_i64(i64) => Value::Integer;
        visit_u64(u64) => Value::Integer;
        visit_f64(f64) => Value::Float;
        visit_str(&str) => Value::Text;
    }

    fn visit_unit<E>(self) -> std::result::Result<Level<'de>, E> {
        Ok(Level::Fields(Vec::new()))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(
        self,
        mut items: A,
    ) -> std::result::Result<Level<'de>, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<std::result::Result<_, _>>().map(Level::Items)
    }

    fn visit_map<A: de::MapAccess<'de>>(
        self,
        mut fields: A,
    ) -> std::result::Result<Level<'de>, A::Error> {
        let fields = std::iter::from_fn(|| fields.next_entry().transpose());
        fields.collect::<std::result::Result<_, _>>().map(Level::Fields)
    }
}
