//! The library's one error type, which says where and why.
//!
//! The modules below `simulation` work with the error of the `input` crate. It becomes this one at
//! the public functions, so that no public type belongs to another crate.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of anything that can meet bad input.
pub type Result<T> = std::result::Result<T, Error>;

/// Bad input, or a file that cannot be read or written. It prints the place and the cause.
#[derive(Clone, PartialEq)]
pub struct Error {
    cause: vwafer_input::Error,
    location: Option<Box<Location>>,
}

/// A place in a text file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file, or a description of text that came from no file.
    pub file: PathBuf,
    /// The line, counted from 1.
    pub line: usize,
    /// The column, counted in characters from 1.
    pub column: usize,
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        vwafer_input::Error::new(message).into()
    }

    pub(crate) fn in_file(path: &Path, cause: impl fmt::Display) -> Self {
        vwafer_input::Error::in_file(path, cause).into()
    }

    pub(crate) fn in_field(self, field: impl fmt::Display) -> Self {
        Self { cause: self.cause.in_field(field), ..self }
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        self.cause.message()
    }

    /// The field of the experiment, such as `chip.synapses[0].rows`, if the error is about one.
    pub fn field(&self) -> Option<&str> {
        self.cause.field()
    }

    /// The place in a file, if there is one.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.cause.fmt(f)
    }
}

/// Prints as `Display` does, so that a failed `unwrap` in a test is readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<vwafer_base::OutOfRange> for Error {
    fn from(error: vwafer_base::OutOfRange) -> Self {
        Self::new(error)
    }
}

#[doc(hidden)]
impl From<vwafer_input::Error> for Error {
    fn from(cause: vwafer_input::Error) -> Self {
        let location = cause.location().map(|place| {
            Box::new(Location { file: place.file.clone(), line: place.line, column: place.column })
        });
        Self { cause, location }
    }
}

#[doc(hidden)]
impl From<Error> for vwafer_input::Error {
    fn from(error: Error) -> Self {
        error.cause
    }
}
