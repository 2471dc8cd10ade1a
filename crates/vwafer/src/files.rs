//! Reading and writing users' files.

pub mod bytes;
pub mod deserialize;
pub mod document;
pub mod draft;
pub mod folder;
pub mod program;
pub mod sheet;
pub mod spike_file;
pub mod spikey_calibration;
pub mod spikey_dump;
pub mod text;
pub mod tree;
