//! Tools for the plasticity processor's programs: compile one, run it alone, watch it, and get a
//! verdict on it.
//!
//! To run a program on the chip, name it in the experiment's [`chip.processor`](crate::config::Processor).
//!
//! ```
//! use vwafer::epp::{Bench, Tools};
//!
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../..")).unwrap();
//! let bench = Bench::default().max_cycles(100_000_u64);
//! let outcome = bench.run("configs/programs/homeostasis.elf", Tools::default())?;
//! assert!(outcome.array_ops > 0);
//! assert!(bench.check("configs/programs/homeostasis.elf")?.passed);
//! # Ok::<(), vwafer::Error>(())
//! ```

mod bench;
mod build;
pub(crate) mod chip_run;
mod comparison;
mod coverage;
mod halfwords;
mod instruments;
mod outcome;
mod plans;
mod review;
mod subject;
mod verdict;
mod waivers;
mod waveform;
pub(crate) mod yields;

pub use bench::Bench;
pub use build::{Build, Built, HEADER};
pub use coverage::{Coverage, FunctionCoverage};
pub use instruments::{Instruments, Tools};
pub use outcome::{Ending, Outcome};
pub use review::{Reference, Review};
pub use verdict::{ChipVerdict, ExpectationVerdict, Hashes, Verdict};
pub use vwafer_program::{Finding, FunctionProfile, LineCoverage, SetUse, Severity};
pub use waivers::WaiverVerdict;
pub use yields::check_experiment;
