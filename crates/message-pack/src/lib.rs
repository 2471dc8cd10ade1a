//! MessagePack with named fields, in the layout of the crate `rmp-serde`.
//!
//! That crate compiles its whole decoder again for each stored type, and its encoder twice, which
//! for a snapshot's types takes longer than all the hardware crates together. Here the generic code
//! only passes values on, and all work on bytes is in functions that are compiled once.

mod reader;
mod tokens;
mod writer;

pub use tokens::Reader;
pub use writer::Writer;

use std::fmt::{self, Display};

/// Why a value could not be written or read. It is boxed, since every stored type returns it.
#[derive(Debug)]
pub struct Failure(Box<dyn std::error::Error + Send + Sync>);

type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    #[cold]
    #[inline(never)]
    pub fn new(cause: &dyn Display) -> Self {
        Self(cause.to_string().into())
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for Failure {}

impl From<std::io::Error> for Failure {
    #[cold]
    fn from(cause: std::io::Error) -> Self {
        Self(Box::new(cause))
    }
}

impl serde::ser::Error for Failure {
    fn custom<T: Display>(cause: T) -> Self {
        Self::new(&cause)
    }
}

impl serde::de::Error for Failure {
    fn custom<T: Display>(cause: T) -> Self {
        Self::new(&cause)
    }
}

#[cfg(test)]
mod tests;
