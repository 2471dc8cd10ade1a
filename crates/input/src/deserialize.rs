//! From the tree to typed values, with messages in the user's terms.
//!
//! A bare number, text, range or list stands for the enum variant `Constant`, `Named`, `Range`,
//! `List` or `Matrix`, so that `weights: 7` and `weights: Uniform(0, 15)` have one type.

use crate::error::{Error, unknown};
use crate::tree::{Field, Node, Value};
use serde::de::value::{SeqDeserializer, StrDeserializer};
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};
use std::fmt;

/// The name under which a path asks to be resolved against the file that it stands in.
const PATH: &str = "DataPath";
const LITERAL_VARIANTS: [(&str, &str); 5] = [
    ("Constant", "a number"),
    ("Named", "a name in double quotes"),
    ("Range", "a range such as 0..10"),
    ("List", "a list"),
    ("Matrix", "a list of lists"),
];

/// An error has all independent mistakes, up to a limit.
pub fn from_tree<T: DeserializeOwned>(node: &Node) -> crate::Result<T> {
    let read = |node: &Node| -> crate::Result<T> {
        Reader(node).read(std::marker::PhantomData).map_err(|Failure(error)| error)
    };
    read(node).map_err(|first| crate::mistakes::with_others(first, node, &|node| read(node).err()))
}

#[derive(Debug)]
struct Failure(Error);
type Result<T> = std::result::Result<T, Failure>;

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Failure {}

impl de::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self(Error::new(message))
    }

    fn unknown_field(field: &str, known: &'static [&'static str]) -> Self {
        Self(Error::unknown_field(field, known))
    }
}

#[derive(Clone, Copy)]
struct Reader<'a>(&'a Node);

impl Reader<'_> {
    fn located<T>(self, result: Result<T>) -> Result<T> {
        result.map_err(|Failure(error)| Failure(self.0.place.locate(error)))
    }

    fn read<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.located(seed.deserialize(self))
    }

    fn expected<T>(self, wanted: impl fmt::Display) -> Result<T> {
        let found = match (&self.0.name, &self.0.value) {
            (Some(name), _) => format!("`{name}`"),
            (_, Value::Bool(value)) => format!("`{value}`"),
            (_, Value::Integer(value)) => value.to_string(),
            (_, Value::Float(value)) => value.to_string(),
            (_, Value::Text(text)) => format!("the text {text:?}"),
            (_, Value::Range(_)) => "a range".to_owned(),
            (_, Value::List(_)) => "a list".to_owned(),
            _ => "parentheses".to_owned(),
        };
        Err(Failure(self.0.place.error(format!("expected {wanted}, found {found}"))))
    }

    fn whole(self, most: u64) -> Result<u64> {
        let value = match self.0.value {
            Value::Integer(value) => u64::try_from(value).ok(),
            Value::Float(value) if value.fract() == 0.0 && (0.0..1e18).contains(&value) => {
                Some(value as u64)
            }
            _ => None,
        };
        match value {
            Some(value) if value <= most => Ok(value),
            _ if most > u16::MAX.into() && value.is_none() => {
                self.expected("a whole number from 0")
            }
            _ => self.expected(format_args!("a whole number from 0 to {most}")),
        }
    }

    fn items<'de, V: Visitor<'de>>(items: &[Node], visitor: V) -> Result<V::Value> {
        visitor.visit_seq(SeqDeserializer::new(items.iter().map(Reader)))
    }

    fn fields<'de, V: Visitor<'de>>(self, names: &[&str], visitor: V) -> Result<V::Value> {
        match &self.0.value {
            Value::Struct(fields) => visitor.visit_map(Fields { rest: fields, value: self }),
            Value::Range(range) if names == ["start", "end"] => {
                visitor.visit_seq(SeqDeserializer::new([range.start, range.end].into_iter()))
            }
            Value::Tuple(_) => {
                let name = self.0.name.as_deref().unwrap_or_default();
                Err(de::Error::custom(format!(
                    "the values need their names, as in `{name}({}: ...)`",
                    names[0]
                )))
            }
            _ => self.expected(format_args!("named fields in parentheses ({})", names.join(", "))),
        }
    }
}

impl<'de> IntoDeserializer<'de, Failure> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! whole_numbers {
    ($($method:ident $type:ty),+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.visit_u64(self.whole(<$type>::MAX.into())?)
        }
    )+};
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Failure;

    whole_numbers!(deserialize_u8 u8, deserialize_u16 u16, deserialize_u32 u32, deserialize_u64 u64);

    serde::forward_to_deserialize_any! {
        i8 i16 i32 f32 char bytes byte_buf unit unit_struct identifier ignored_any
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.expected(&visitor as &dyn de::Expected)
    }

    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0.value {
            Value::Integer(value) if i64::try_from(value).is_ok() => {
                visitor.visit_i64(value as i64)
            }
            _ => self.expected("a whole number"),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0.value {
            Value::Bool(value) => visitor.visit_bool(value),
            _ => self.expected("true or false"),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0.value {
            Value::Integer(value) => visitor.visit_f64(value as f64),
            Value::Float(value) if value.is_finite() => visitor.visit_f64(value),
            _ => self.expected("a finite number"),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0.text() {
            Some(text) => visitor.visit_str(text),
            None => self.expected("a text in double quotes"),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match (self.0.name.as_deref(), &self.0.value) {
            (Some("None"), Value::Word) => visitor.visit_none(),
            _ => visitor.visit_some(Reader(self.0.unwrapped())),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        match self.0.path().filter(|_| name == PATH) {
            Some(path) => {
                let path = path.map_err(Failure)?;
                // Absolute, so that it survives a change of directory and being saved elsewhere.
                let path = std::path::absolute(&path).unwrap_or(path);
                visitor.visit_newtype_struct(StrDeserializer::new(&path.to_string_lossy()))
            }
            None => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.fields(&["name"], visitor)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match &self.0.value {
            Value::List(items) => Self::items(items, visitor),
            _ => self.expected("a list in square brackets"),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        match &self.0.value {
            Value::List(items) | Value::Tuple(items) if items.len() == length => {
                Self::items(items, visitor)
            }
            _ => Err(Failure(
                self.0
                    .place
                    .error(format!("expected {length} values in parentheses, without names")),
            )),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &str,
        fields: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        match &self.0.name {
            Some(found) if found != name => {
                self.expected(format_args!("fields in parentheses, or `{name}(...)`"))
            }
            _ => self.located(self.fields(fields, visitor)),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let allowed = variants.iter().map(|&variant| {
            LITERAL_VARIANTS
                .iter()
                .find(|literal| literal.0 == variant)
                .map_or(variant, |literal| literal.1)
        });
        let variant = match (&self.0.name, &self.0.value) {
            (Some(name), _) => name,
            (_, Value::Integer(_) | Value::Float(_)) => "Constant",
            (_, Value::Text(_)) => "Named",
            (_, Value::Range(_)) => "Range",
            (_, Value::List(items))
                if variants.contains(&"Matrix")
                    && items.iter().any(|item| matches!(item.value, Value::List(_))) =>
            {
                "Matrix"
            }
            (_, Value::List(_)) => "List",
            _ => "",
        };
        if variants.contains(&variant) {
            self.located(visitor.visit_enum(Variant(variant, self)))
        } else if ["range", "arange"].contains(&variant) && variants.contains(&"Range") {
            Err(Failure(self.0.place.error("a range is written 0..10, which ends before 10")))
        } else if self.0.name.is_some() {
            Err(Failure(self.0.place.error(unknown("choice", variant, allowed))))
        } else {
            self.expected(format_args!("one of: {}", allowed.collect::<Vec<_>>().join(", ")))
        }
    }
}

struct Fields<'a> {
    rest: &'a [Field],
    value: Reader<'a>,
}

impl<'de> de::MapAccess<'de> for Fields<'_> {
    type Error = Failure;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let Some((field, rest)) = self.rest.split_first() else { return Ok(None) };
        (self.rest, self.value) = (rest, Reader(&field.node));
        let key = seed.deserialize(StrDeserializer::new(&field.name));
        key.map(Some).map_err(|Failure(error)| {
            Failure(field.place.locate(error.with_number(field.node.number())))
        })
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        self.value.read(seed)
    }
}

struct Variant<'a>(&'a str, Reader<'a>);

impl<'de> de::EnumAccess<'de> for Variant<'_> {
    type Error = Failure;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::new(self.0))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_> {
    type Error = Failure;

    fn unit_variant(self) -> Result<()> {
        match self.1.0.value {
            Value::Word => Ok(()),
            _ => Err(de::Error::custom(format!("`{}` takes no parentheses", self.0))),
        }
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        let node = self.1.0;
        match &node.value {
            _ if node.name.is_none() => self.1.read(seed),
            Value::Tuple(items) if items.len() == 1 => Reader(&items[0]).read(seed),
            Value::Struct(_) => Reader(&Node { name: None, ..node.clone() }).read(seed),
            _ => Err(de::Error::custom(format!(
                "`{0}` needs its settings, as in `{0}(...)`",
                self.0
            ))),
        }
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        de::Deserializer::deserialize_tuple(self.1, length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.1.fields(fields, visitor)
    }
}
