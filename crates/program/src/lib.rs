//! A plasticity program, and the observers that check, trace, profile and debug it.

mod check;
mod chip_plan;
mod disassemble;
mod discarded;
mod elf;
mod gdb;
mod history;
mod listing;
mod operations;
mod profile;
mod retirement;
mod source;
mod trace;

pub use check::{
    Checker, Finding, LineCoverage, Rule, STACK_MAP, SetUse, Severity, Usage, VARIABLE_SPACING,
};
pub use chip_plan::{ChipPlan, Digit, SetPlan, set_index};
pub use disassemble::disassemble;
pub use discarded::move_discarded_code_away;
pub use elf::{LoadError, Program, SourceWaiver};
pub use gdb::{Debugger, Machine};
pub use history::{History, Writer};
pub use listing::Listing;
pub use profile::{FunctionProfile, Profile};
pub use retirement::Retirements;
pub use source::{Place, RUNTIME_FOLDER};
pub use trace::Trace;
