//! A plasticity program, and the observers that check, trace, profile and debug it.

mod check;
mod disassemble;
mod discarded;
mod elf;
mod gdb;
mod listing;
mod profile;
mod source;
mod trace;

pub use check::{Checker, Finding, Rule, Severity, Usage};
pub use disassemble::disassemble;
pub use discarded::move_discarded_code_away;
pub use elf::{LoadError, Program};
pub use gdb::{Debugger, Machine};
pub use listing::Listing;
pub use profile::{FunctionProfile, Profile};
pub use source::{Place, RUNTIME_FOLDER};
pub use trace::Trace;
