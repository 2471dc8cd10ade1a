//! The pieces of a MessagePack stream. Nothing here is generic, so it is compiled once.

use super::{Failure, Result};
use rmp::Marker;
use std::io::{BufReader, Read};

/// No stored type nests nearly as deep; a damaged file must not use up the stack.
const DEEPEST_NESTING: usize = 64;

/// A whole number or flag, or the start of something longer with its length.
#[derive(Clone, Copy, Debug)]
pub enum Token {
    Nil,
    Bool(bool),
    Unsigned(u64),
    Signed(i64),
    F32(f32),
    F64(f64),
    Text(u32),
    Bytes(u32),
    List(u32),
    Map(u32),
}

impl Token {
    #[cold]
    pub(crate) fn instead_of(self, wanted: &str) -> Failure {
        Failure::new(&format_args!("it has {self:?} in the place of {wanted}"))
    }
}

pub struct Reader<'a> {
    input: BufReader<&'a mut dyn Read>,
    /// Read already, and not yet taken.
    peeked: Option<Token>,
    /// The contents of the latest text or bytes.
    contents: Vec<u8>,
    /// The lists and maps that have been opened and not closed.
    depth: usize,
}

macro_rules! expecting {
    ($($method:ident($wanted:literal) -> $type:ty { $($token:pat => $value:expr),+ })+) => {$(
        #[inline(never)]
        pub(crate) fn $method(&mut self) -> Result<$type> {
            match self.take()? {
                $($token => Ok($value),)+
                other => Err(other.instead_of($wanted)),
            }
        }
    )+};
}

impl<'a> Reader<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self { input: BufReader::new(input), peeked: None, contents: Vec::new(), depth: 0 }
    }

    /// Begins a list whose items the caller reads one by one. It must have this length.
    pub fn begin_list(&mut self, length: u32) -> Result<()> {
        match self.take()? {
            Token::List(found) if found == length => Ok(()),
            other => Err(other.instead_of(&format!("a list of {length}"))),
        }
    }

    /// All bytes behind the last value that was read.
    pub fn rest(mut self) -> Result<Vec<u8>> {
        let mut rest = Vec::new();
        self.input.read_to_end(&mut rest)?;
        Ok(rest)
    }

    #[inline]
    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.input.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    #[inline(never)]
    pub(crate) fn take(&mut self) -> Result<Token> {
        if let Some(token) = self.peeked.take() {
            return Ok(token);
        }
        let [marker] = self.array()?;
        Ok(match Marker::from_u8(marker) {
            Marker::Null => Token::Nil,
            Marker::False => Token::Bool(false),
            Marker::True => Token::Bool(true),
            Marker::FixPos(value) => Token::Unsigned(value.into()),
            Marker::U8 => Token::Unsigned(u8::from_be_bytes(self.array()?).into()),
            Marker::U16 => Token::Unsigned(u16::from_be_bytes(self.array()?).into()),
            Marker::U32 => Token::Unsigned(u32::from_be_bytes(self.array()?).into()),
            Marker::U64 => Token::Unsigned(u64::from_be_bytes(self.array()?)),
            Marker::FixNeg(value) => Token::Signed(value.into()),
            Marker::I8 => Token::Signed(i8::from_be_bytes(self.array()?).into()),
            Marker::I16 => Token::Signed(i16::from_be_bytes(self.array()?).into()),
            Marker::I32 => Token::Signed(i32::from_be_bytes(self.array()?).into()),
            Marker::I64 => Token::Signed(i64::from_be_bytes(self.array()?)),
            Marker::F32 => Token::F32(f32::from_be_bytes(self.array()?)),
            Marker::F64 => Token::F64(f64::from_be_bytes(self.array()?)),
            Marker::FixStr(length) => Token::Text(length.into()),
            Marker::Str8 => Token::Text(u8::from_be_bytes(self.array()?).into()),
            Marker::Str16 => Token::Text(u16::from_be_bytes(self.array()?).into()),
            Marker::Str32 => Token::Text(u32::from_be_bytes(self.array()?)),
            Marker::Bin8 => Token::Bytes(u8::from_be_bytes(self.array()?).into()),
            Marker::Bin16 => Token::Bytes(u16::from_be_bytes(self.array()?).into()),
            Marker::Bin32 => Token::Bytes(u32::from_be_bytes(self.array()?)),
            Marker::FixArray(length) => Token::List(length.into()),
            Marker::Array16 => Token::List(u16::from_be_bytes(self.array()?).into()),
            Marker::Array32 => Token::List(u32::from_be_bytes(self.array()?)),
            Marker::FixMap(length) => Token::Map(length.into()),
            Marker::Map16 => Token::Map(u16::from_be_bytes(self.array()?).into()),
            Marker::Map32 => Token::Map(u32::from_be_bytes(self.array()?)),
            _ => return Err(Failure::new(&format_args!("no value begins with {marker:#x}"))),
        })
    }

    #[inline(never)]
    pub(crate) fn peek(&mut self) -> Result<Token> {
        let token = self.take()?;
        self.peeked = Some(token);
        Ok(token)
    }

    /// Takes the next value only if it is nil.
    #[inline(never)]
    pub(crate) fn take_nil(&mut self) -> Result<bool> {
        self.peek()?;
        Ok(self.peeked.take_if(|token| matches!(token, Token::Nil)).is_some())
    }

    expecting! {
        flag("a flag") -> bool { Token::Bool(value) => value }
        unsigned("a count") -> u64 { Token::Unsigned(value) => value }
        single("a 32-bit number") -> f32 { Token::F32(value) => value }
        double("a number") -> f64 { Token::F64(value) => value, Token::F32(value) => value.into() }
        list_length("a list") -> u32 { Token::List(length) => length }
        map_length("a map") -> u32 { Token::Map(length) => length }
    }

    #[inline(never)]
    pub(crate) fn signed(&mut self) -> Result<i64> {
        match self.take()? {
            Token::Signed(value) => Ok(value),
            Token::Unsigned(value) if value <= i64::MAX as u64 => Ok(value as i64),
            other => Err(other.instead_of("a whole number")),
        }
    }

    /// The memory grows with what the file really holds, whatever length it claims.
    fn contents(&mut self, length: u32) -> Result<&[u8]> {
        self.contents.clear();
        let found = self.input.by_ref().take(length.into()).read_to_end(&mut self.contents)?;
        if found < length as usize {
            return Err(Failure::new(&"it ends within a value"));
        }
        Ok(&self.contents)
    }

    #[inline(never)]
    pub(crate) fn bytes(&mut self) -> Result<&[u8]> {
        match self.take()? {
            Token::Bytes(length) | Token::Text(length) => self.contents(length),
            other => Err(other.instead_of("a text or bytes")),
        }
    }

    #[inline(never)]
    pub(crate) fn text(&mut self) -> Result<&str> {
        std::str::from_utf8(self.bytes()?).map_err(|cause| Failure::new(&cause))
    }

    /// Begins a list, and returns its length.
    #[inline(never)]
    pub(crate) fn open_list(&mut self) -> Result<u32> {
        self.nest()?;
        self.list_length()
    }

    /// Begins a map, and returns the number of its keys.
    #[inline(never)]
    pub(crate) fn open_map(&mut self) -> Result<u32> {
        self.nest()?;
        self.map_length()
    }

    /// Begins a variant up to its name, and returns whether contents follow that.
    #[inline(never)]
    pub(crate) fn open_variant(&mut self) -> Result<bool> {
        self.nest()?;
        match self.peek()? {
            Token::Text(_) => Ok(false),
            Token::Map(1) => self.take().map(|_| true),
            other => Err(other.instead_of("a variant")),
        }
    }

    fn nest(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            return Err(Failure::new(&"its values are nested too deeply"));
        }
        Ok(())
    }

    /// Ends what was opened last, of which `unread` items have not been taken.
    #[inline(never)]
    pub(crate) fn close(&mut self, unread: u32) -> Result<()> {
        self.depth -= 1;
        if unread > 0 {
            return Err(Failure::new(&format_args!("a list or map has {unread} items too many")));
        }
        Ok(())
    }

    /// Passes over the next value with all that it holds.
    #[inline(never)]
    pub(crate) fn skip(&mut self) -> Result<()> {
        let mut values: u64 = 1;
        while values > 0 {
            values -= 1;
            match self.take()? {
                Token::Text(length) | Token::Bytes(length) => {
                    self.contents(length)?;
                }
                Token::List(length) => values = values.saturating_add(length.into()),
                Token::Map(length) => values = values.saturating_add(2 * u64::from(length)),
                _ => {}
            }
        }
        Ok(())
    }
}
