//! The formats of the files that go with an experiment, and of the results.

pub mod bundle;
pub mod connection_file;
pub mod folder;
pub mod program;
pub mod spike_file;
pub mod spikey_calibration;
pub mod spikey_dump;
pub mod trace_file;
