//! A deserializer without data. It follows a path into a type, and reports what is asked of it there.

use serde::de::value::StrDeserializer;
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use std::any::type_name;
use std::collections::HashMap;

pub type Names = &'static [&'static str];

/// What a type asks of a deserializer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Plain(&'static str),
    Option,
    List,
    Array(usize),
    Tuple(usize),
    Map,
    Struct(Names),
    Enum(Names),
}

/// How a probe ends.
#[derive(Debug)]
pub enum Outcome {
    /// With the name of the Rust type, which tells only whether two places hold the same type.
    Found(Shape, &'static str),
    /// The struct cannot be read without this field.
    Needs(&'static str),
    /// The struct can be read from the fields that it was given.
    Complete,
    Refused(String),
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Refused(cause) => formatter.write_str(cause),
            other => write!(formatter, "{other:?}"),
        }
    }
}

impl std::error::Error for Outcome {}

impl serde::de::Error for Outcome {
    fn custom<T: std::fmt::Display>(cause: T) -> Self {
        Self::Refused(cause.to_string())
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Needs(name)
    }
}

type Result<T> = std::result::Result<T, Outcome>;

/// The fields without a default, as far as they are known, by the name of a Rust type and all its
/// fields. The name alone would not tell the variants of an enum apart.
pub type RequiredFields = HashMap<(&'static str, Names), Vec<&'static str>>;

#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// Takes the field, variant or item of each of these numbers in turn, and tells the shape there.
    Describe(&'a [usize]),
    /// Goes the same way to a struct, and gives it only the fields that it is known to require.
    TryRequiredFields(&'a [usize]),
    /// Gives the least value of the type, in which every whole number is this one.
    MakeUp(u64),
}

#[derive(Clone, Copy)]
pub struct Probe<'a> {
    pub task: Task<'a>,
    pub required: &'a RequiredFields,
}

/// The number that a made-up field holds. Some types of other crates accept only one.
fn example_number(owner: &str, field: &str) -> u64 {
    match field {
        "width" if owner.starts_with("bitvec::") => 64,
        "bits" if owner.contains("BitArray<") => 64 * array_length(owner).unwrap_or(1),
        _ if owner.starts_with("bitvec::") => 0,
        _ => 1,
    }
}

fn array_length(rust_type: &str) -> Option<u64> {
    rust_type.split_once("; ")?.1.split_once(']')?.0.parse().ok()
}

/// A set of bits accepts no other text as the name of its order.
const EXAMPLE_TEXT: &str = "bitvec::order::Lsb0";

impl<'a> Probe<'a> {
    fn with(self, task: Task<'a>) -> Self {
        Self { task, ..self }
    }

    /// The part to go into, with the probe for it. It is None if a value is to be made up.
    fn step<T>(self, shape: Shape) -> Result<Option<(usize, Self)>> {
        match self.task {
            Task::MakeUp(_) => Ok(None),
            Task::Describe([part, rest @ ..]) => Ok(Some((*part, self.with(Task::Describe(rest))))),
            Task::TryRequiredFields([part, rest @ ..]) => {
                Ok(Some((*part, self.with(Task::TryRequiredFields(rest)))))
            }
            _ => Err(Outcome::Found(shape, type_name::<T>())),
        }
    }

    fn number(self) -> u64 {
        if let Task::MakeUp(number) = self.task { number } else { 1 }
    }

    /// The items before the wanted one must be made up to get past them.
    fn items(self, step: Option<(usize, Self)>, length_to_make_up: usize) -> Parts<'a> {
        let made_up = self.with(Task::MakeUp(self.number()));
        let probes = match step {
            Some((part, probe)) => [vec![made_up; part], vec![probe]].concat(),
            None => vec![made_up; length_to_make_up],
        };
        Parts { names: Vec::new(), probes }
    }

    fn required_fields(self, owner: &'static str, fields: Names) -> Parts<'a> {
        let names = self.required.get(&(owner, fields)).cloned().unwrap_or_default();
        let probes = names.iter().map(|name| self.with(Task::MakeUp(example_number(owner, name))));
        Parts { probes: probes.collect(), names }
    }
}

macro_rules! plain {
    ($($method:ident $name:literal $visit:ident($($value:expr)?),)+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.step::<V::Value>(Shape::Plain($name))?;
            visitor.$visit($($value)?)
        }
    )+};
}

macro_rules! whole_numbers {
    ($($method:ident $name:literal)+) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.step::<V::Value>(Shape::Plain($name))?;
            visitor.visit_u64(self.number())
        }
    )+};
}

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Outcome;

    fn is_human_readable(&self) -> bool {
        false
    }

    whole_numbers! {
        deserialize_u8 "u8" deserialize_u16 "u16" deserialize_u32 "u32" deserialize_u64 "u64"
        deserialize_i8 "i8" deserialize_i16 "i16" deserialize_i32 "i32" deserialize_i64 "i64"
        deserialize_u128 "u128" deserialize_any "any" deserialize_ignored_any "any"
    }

    plain! {
        deserialize_bool "bool" visit_bool(false),
        deserialize_f32 "f32" visit_f32(1.0),
        deserialize_f64 "f64" visit_f64(1.0),
        deserialize_char "char" visit_char('a'),
        deserialize_str "text" visit_str(EXAMPLE_TEXT),
        deserialize_string "text" visit_str(EXAMPLE_TEXT),
        deserialize_identifier "text" visit_str(EXAMPLE_TEXT),
        deserialize_bytes "bytes" visit_bytes(&[]),
        deserialize_byte_buf "bytes" visit_bytes(&[]),
        deserialize_unit "nothing" visit_unit(),
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.step::<V::Value>(Shape::Option)? {
            Some((_, probe)) => visitor.visit_some(probe),
            None => visitor.visit_none(),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_seq(self.items(self.step::<V::Value>(Shape::List)?, 0))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        let is_array = type_name::<V::Value>().starts_with('[');
        let shape = if is_array { Shape::Array(length) } else { Shape::Tuple(length) };
        visitor.visit_seq(self.items(self.step::<V::Value>(shape)?, length))
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_map(self.items(self.step::<V::Value>(Shape::Map)?, 0))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value> {
        let is_trial = matches!(self.task, Task::TryRequiredFields([]));
        let step = if is_trial { None } else { self.step::<V::Value>(Shape::Struct(fields))? };
        let value = visitor.visit_map(match step {
            Some((part, probe)) => Parts { names: vec![fields[part]], probes: vec![probe] },
            None => self.required_fields(type_name::<V::Value>(), fields),
        })?;
        if is_trial { Err(Outcome::Complete) } else { Ok(value) }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value> {
        let (part, probe) = self.step::<V::Value>(Shape::Enum(variants))?.unwrap_or((0, self));
        visitor.visit_enum(Variant { name: variants[part], probe })
    }
}

/// The items of a list, the keys and values of a map in turn, or the named fields of a struct.
struct Parts<'a> {
    names: Vec<&'static str>,
    probes: Vec<Probe<'a>>,
}

impl<'de> SeqAccess<'de> for Parts<'_> {
    type Error = Outcome;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if self.probes.is_empty() {
            return Ok(None);
        }
        seed.deserialize(self.probes.remove(0)).map(Some)
    }
}

impl<'de> MapAccess<'de> for Parts<'_> {
    type Error = Outcome;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        if self.names.is_empty() {
            return self.next_element_seed(seed);
        }
        seed.deserialize(StrDeserializer::new(self.names.remove(0))).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        seed.deserialize(self.probes.remove(0))
    }
}

struct Variant<'a> {
    name: &'static str,
    probe: Probe<'a>,
}

impl<'de, 'a> EnumAccess<'de> for Variant<'a> {
    type Error = Outcome;
    type Variant = Probe<'a>;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Probe<'a>)> {
        Ok((seed.deserialize(StrDeserializer::new(self.name))?, self.probe))
    }
}

impl<'de> VariantAccess<'de> for Probe<'_> {
    type Error = Outcome;

    fn unit_variant(self) -> Result<()> {
        self.step::<()>(Shape::Plain("nothing")).map(|_| ())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value> {
        self.deserialize_struct("", fields, visitor)
    }
}
