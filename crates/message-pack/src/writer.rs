//! From values to MessagePack.

use super::{Failure, Result};
use rmp::encode::{self, ValueWriteError};
use serde::ser::{self, Serialize, Serializer};
use std::io::{BufWriter, Write};

pub struct Writer<'a> {
    output: BufWriter<&'a mut dyn Write>,
}

impl From<ValueWriteError> for Failure {
    fn from(cause: ValueWriteError) -> Self {
        std::io::Error::from(cause).into()
    }
}

impl<'a> Writer<'a> {
    pub fn new(output: &'a mut dyn Write) -> Self {
        Self { output: BufWriter::new(output) }
    }

    /// Hands on what is still in the buffer.
    pub fn finish(self) -> Result<()> {
        self.output.into_inner().map_err(|error| error.into_error())?;
        Ok(())
    }

    /// The next `length` values are the items of a list.
    #[inline(never)]
    pub fn begin_list(&mut self, length: Option<usize>) -> Result<&mut Self> {
        encode::write_array_len(&mut self.output, stored_length(length)?)?;
        Ok(self)
    }

    #[inline(never)]
    fn begin_map(&mut self, length: Option<usize>) -> Result<&mut Self> {
        encode::write_map_len(&mut self.output, stored_length(length)?)?;
        Ok(self)
    }

    /// A variant with contents is a map from its name to those.
    #[inline(never)]
    fn begin_variant(&mut self, name: &str) -> Result<&mut Self> {
        self.begin_map(Some(1))?.serialize_str(name)?;
        Ok(self)
    }
}

fn stored_length(length: Option<usize>) -> Result<u32> {
    let length = length.ok_or_else(|| Failure::new(&"a list or map must know its length"))?;
    u32::try_from(length).map_err(|_| Failure::new(&format_args!("{length} items are too many")))
}

macro_rules! numbers {
    ($($method:ident: $number:ty => $write:ident,)+) => {$(
        #[inline(never)]
        fn $method(self, value: $number) -> Result<()> {
            encode::$write(&mut self.output, value.into())?;
            Ok(())
        }
    )+};
}

impl Serializer for &mut Writer<'_> {
    type Ok = ();
    type Error = Failure;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    fn is_human_readable(&self) -> bool {
        false
    }

    numbers! {
        serialize_bool: bool => write_bool,
        serialize_i8: i8 => write_sint,
        serialize_i16: i16 => write_sint,
        serialize_i32: i32 => write_sint,
        serialize_i64: i64 => write_sint,
        serialize_u8: u8 => write_uint,
        serialize_u16: u16 => write_uint,
        serialize_u32: u32 => write_uint,
        serialize_u64: u64 => write_uint,
        serialize_f32: f32 => write_f32,
        serialize_f64: f64 => write_f64,
    }

    fn serialize_u128(self, value: u128) -> Result<()> {
        self.serialize_bytes(&value.to_be_bytes())
    }

    fn serialize_char(self, value: char) -> Result<()> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline(never)]
    fn serialize_str(self, value: &str) -> Result<()> {
        encode::write_str_len(&mut self.output, stored_length(Some(value.len()))?)?;
        Ok(self.output.write_all(value.as_bytes())?)
    }

    #[inline(never)]
    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        encode::write_bin_len(&mut self.output, stored_length(Some(value.len()))?)?;
        Ok(self.output.write_all(value)?)
    }

    #[inline(never)]
    fn serialize_unit(self) -> Result<()> {
        Ok(encode::write_nil(&mut self.output)?)
    }

    fn serialize_none(self) -> Result<()> {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<()> {
        self.begin_list(Some(0)).map(|_| ())
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<()> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        value: &T,
    ) -> Result<()> {
        value.serialize(self.begin_variant(variant)?)
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Self> {
        self.begin_list(length)
    }

    fn serialize_tuple(self, length: usize) -> Result<Self> {
        self.begin_list(Some(length))
    }

    fn serialize_tuple_struct(self, _: &str, length: usize) -> Result<Self> {
        self.begin_list(Some(length))
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &str,
        length: usize,
    ) -> Result<Self> {
        self.begin_variant(variant)?.begin_list(Some(length))
    }

    fn serialize_map(self, length: Option<usize>) -> Result<Self> {
        self.begin_map(length)
    }

    fn serialize_struct(self, _: &str, length: usize) -> Result<Self> {
        self.begin_map(Some(length))
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &str,
        length: usize,
    ) -> Result<Self> {
        self.begin_variant(variant)?.begin_map(Some(length))
    }
}

/// The items of a list or map follow its length, with no mark between or after them.
macro_rules! items {
    ($($kind:ident: $($method:ident($($name:ident)?)),+;)+) => {$(
        impl ser::$kind for &mut Writer<'_> {
            type Ok = ();
            type Error = Failure;

            $(
                #[inline(never)]
                fn $method<T: Serialize + ?Sized>(
                    &mut self,
                    $($name: &'static str,)?
                    value: &T,
                ) -> Result<()> {
                    $(self.serialize_str($name)?;)?
                    value.serialize(&mut **self)
                }
            )+

            fn end(self) -> Result<()> {
                Ok(())
            }
        }
    )+};
}

items! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key(), serialize_value();
    SerializeStruct: serialize_field(name);
    SerializeStructVariant: serialize_field(name);
}
