//! From MessagePack to values. Each method calls only the one method of its visitor that fits, so
//! the others are never compiled.

use super::tokens::{Reader, Token};
use super::{Failure, Result};
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

type Names = &'static [&'static str];

macro_rules! plain {
    ($($($method:ident)+: $read:ident => $visit:ident,)+) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.$read()?)
        }
    )+)+};
}

impl<'de> Deserializer<'de> for &mut Reader<'_> {
    type Error = Failure;

    fn is_human_readable(&self) -> bool {
        false
    }

    plain! {
        deserialize_bool: flag => visit_bool,
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64: unsigned => visit_u64,
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64: signed => visit_i64,
        deserialize_f32: single => visit_f32,
        deserialize_f64: double => visit_f64,
        deserialize_char deserialize_str deserialize_string: text => visit_str,
        deserialize_identifier: text => visit_str,
        deserialize_bytes deserialize_byte_buf: bytes => visit_bytes,
    }

    fn deserialize_u128<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let bytes = self.bytes()?.try_into().map_err(|cause| Failure::new(&cause))?;
        visitor.visit_u128(u128::from_be_bytes(bytes))
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.peek()? {
            Token::Nil => self.deserialize_unit(visitor),
            Token::Bool(_) => self.deserialize_bool(visitor),
            Token::Unsigned(_) => self.deserialize_u64(visitor),
            Token::Signed(_) => self.deserialize_i64(visitor),
            Token::F32(_) => self.deserialize_f32(visitor),
            Token::F64(_) => self.deserialize_f64(visitor),
            Token::Text(_) => self.deserialize_str(visitor),
            Token::Bytes(_) => self.deserialize_bytes(visitor),
            Token::List(_) => self.deserialize_seq(visitor),
            Token::Map(_) => self.deserialize_map(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.skip()?;
        visitor.visit_unit()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.take_nil()? { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_ignored_any(visitor)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        self.deserialize_ignored_any(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    #[inline(never)]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let unread = self.open_list()?;
        let mut items = Items { reader: self, unread };
        let value = visitor.visit_seq(&mut items)?;
        items.close()?;
        Ok(value)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    #[inline(never)]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let unread = self.open_map()?;
        let mut items = Items { reader: self, unread };
        let value = visitor.visit_map(&mut items)?;
        items.close()?;
        Ok(value)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: Names,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    #[inline(never)]
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: Names, visitor: V) -> Result<V::Value> {
        let has_contents = self.open_variant()?;
        let mut items = Items { reader: self, unread: has_contents.into() };
        let value = visitor.visit_enum(&mut items)?;
        items.close()?;
        Ok(value)
    }
}

/// The items of a list, the entries of a map, or the contents of a variant.
struct Items<'r, 'a> {
    reader: &'r mut Reader<'a>,
    unread: u32,
}

impl<'a> Items<'_, 'a> {
    fn close(self) -> Result<()> {
        self.reader.close(self.unread)
    }

    fn contents(&mut self) -> Result<&mut Reader<'a>> {
        if self.unread == 0 {
            return Err(Failure::new(&"a variant lacks its contents"));
        }
        self.unread -= 1;
        Ok(self.reader)
    }
}

impl<'de> SeqAccess<'de> for &mut Items<'_, '_> {
    type Error = Failure;

    #[inline(never)]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        if self.unread == 0 {
            return Ok(None);
        }
        self.unread -= 1;
        Ok(Some(seed.deserialize(&mut *self.reader)?))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.unread as usize)
    }
}

impl<'de> MapAccess<'de> for &mut Items<'_, '_> {
    type Error = Failure;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        self.next_element_seed(seed)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        seed.deserialize(&mut *self.reader)
    }
}

impl<'de> EnumAccess<'de> for &mut Items<'_, '_> {
    type Error = Failure;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self)> {
        Ok((seed.deserialize(&mut *self.reader)?, self))
    }
}

impl<'de> VariantAccess<'de> for &mut Items<'_, '_> {
    type Error = Failure;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        seed.deserialize(self.contents()?)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.contents()?.deserialize_seq(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: Names, visitor: V) -> Result<V::Value> {
        self.contents()?.deserialize_map(visitor)
    }
}
