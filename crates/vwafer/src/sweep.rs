//! One experiment at many points: a grid of settings, or the hardware's limits one by one.
//!
//! A [`Sweep`] or an [`Explain`] lists [`Point`]s. A [`Runner`] turns them into [`Outcome`]s on this
//! machine, as [`Point::run`] does for one of them anywhere. The outcomes then make the result.
//!
//! ```
//! use vwafer::sweep::{Runner, Sweep};
//! let experiment = vwafer::Experiment::from_ron(
//!     r#"(version: 1, duration_s: 1, chip: (neurons: [(name: "cell", circuits: 0)]))"#,
//! )?;
//! let sweep = Sweep::new(&experiment).over("chip.neurons.cell.i_offset_pA", &["0", "500"])?;
//! let outcomes = Runner::new().run(&experiment, &sweep.points()?)?;
//! let table = sweep.table(outcomes)?;
//! assert_eq!(table.rows[0].outcome.figure("cell.rate_hz"), Some(0.0));
//! assert!(table.rows[1].outcome.figure("cell.rate_hz") > Some(50.0));
//! # Ok::<(), vwafer::Error>(())
//! ```

mod explain;
mod explanation;
mod grid;
mod journal;
mod point;
mod runner;
mod table;
mod values;

pub use explain::Explain;
pub use explanation::{Case, Change, Effect, Explanation, LimitEffect};
pub use grid::Sweep;
pub use point::{Outcome, Point};
pub use runner::Runner;
pub use table::{Row, Table};
pub use values::split_values;

use crate::error::{Error, Result};

/// The most points that one sweep may have.
const MOST_POINTS: usize = 1_000_000;

fn check_count(outcomes: &[Outcome], points: usize) -> Result<()> {
    if outcomes.len() != points {
        return Err(Error::new(format!(
            "there are {points} points, but {} outcomes",
            outcomes.len()
        )));
    }
    Ok(())
}
