//! Reads users' RON files and tables of numbers, and says where a mistake is.
//!
//! This crate knows nothing of what the files mean. Every failure is an [`Error`] with its cause,
//! and with the file, line and field where those are known.

mod atomic_file;
pub mod binary;
pub mod boost_xml;
mod bounds;
pub mod bytes;
mod deserialize;
pub mod document;
mod error;
mod field_path;
pub mod memory;
mod mistakes;
mod paths;
pub mod table;
mod text;
mod tree;
mod typos;
pub mod unit;

pub use atomic_file::{AtomicFile, partial};
pub use bounds::Bounds;
pub use deserialize::from_tree;
pub use error::{Error, Location, Result, UnknownField, named, unknown};
pub use field_path::FieldPath;
pub use paths::Paths;
pub use text::Text;
pub use tree::{Node, Value};
