//! What is done to a snapshot of an older version once it has been read.
//!
//! An old snapshot goes on with the physics that it was saved with. Most new state needs no
//! migration for that: `#[serde(default)]` gives it a value that means "off". A migration is needed
//! where a default cannot know the right value, or where the stored experiment would now mean
//! something else, as when a preset gains an imperfection. That migration switches the imperfection
//! off in `simulation.experiment`, so that `experiment()`, the summary's `limits` and `reset` agree
//! with what runs. `docs/snapshots.md` has the recipe.

use crate::error::Result;
use crate::simulation::Simulation;

/// Brings a simulation from one version to the next.
type Migration = fn(&mut Simulation) -> Result<()>;

/// The first leads from version 1 to 2, and so on. Add to the end only, and store a sample of the new
/// version in `tests/formats`.
const MIGRATIONS: &[Migration] = &[focus_on_a_spikeys_used_half, keep_later_imperfections_off];

/// The version that is written.
pub const VERSION: u32 = MIGRATIONS.len() as u32 + 1;

/// `version` is the one that the simulation was saved with, from 1 to [`VERSION`].
pub fn migrate(simulation: &mut Simulation, version: u32) -> Result<()> {
    for migration in &MIGRATIONS[version as usize - 1..] {
        migration(simulation)?;
    }
    Ok(())
}

/// In version 1 a Spikey had no rows to refer to, and its focus was always on the first half.
fn focus_on_a_spikeys_used_half(simulation: &mut Simulation) -> Result<()> {
    let layout = &simulation.layout;
    if !(layout.is_wafer() || layout.is_one_hicann()) {
        simulation.state.focus = layout.first_focus();
    }
    Ok(())
}

/// Up to version 2, `Realistic` meant the imperfections of release 0.1.0 alone.
fn keep_later_imperfections_off(simulation: &mut Simulation) -> Result<()> {
    simulation.experiment.hardware.keep_physics_of_first_release();
    Ok(())
}
