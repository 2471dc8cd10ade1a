//! Checks an experiment, and turns it into a machine that can run.
//!
//! Each stage is a function whose signature says what it needs and gives:
//!
//! | Stage | Gives |
//! |---|---|
//! | [`check`] | the clocks, limits and seeds, which are read-only from there on |
//! | [`draw()`] | a network with all that is random in it |
//! | [`map()`] | the wafer that realises such a network |
//! | [`hicann::configure`], [`spikey::configure`] | the configured chips |
//! | [`connect()`] | those chips with their stimuli, probes and trials |
//!
//! A mapping is written back as a [`Wafer`] and configured from that. So there is one way to a
//! running wafer, and `mapped.ron` is exact.

mod analog;
mod connect;
mod defects;
mod delays;
mod directory;
mod draw;
mod fitness;
mod hicann;
mod levels;
mod map;
mod mapping_summary;
mod names;
mod notes;
mod parameters;
mod policy;
mod setup;
mod sizes;
mod spikey;
mod stp;
mod trains;
mod values;

pub use connect::{probes::probes, stimuli::routing};
pub use defects::{FPGA_OF_RETICLE, MERGER_OF_OUTPUT, read as read_defects};
pub use hicann::{LIST_COLUMNS, senders_needed};
pub use levels::levels;

pub use notes::Notes;
pub use setup::check;
pub use values::{Shape, given_for};

use crate::config::Wafer;
use crate::config::experiment::Experiment;
use crate::host::Host;
use crate::layout::Layout;
use crate::results::{MappingSummary, Trace};
use connect::connect;
use draw::draw;
use map::map;
use setup::Target;
use vwafer_engine::Machine;
use vwafer_input::{FieldPath, Result};

/// An experiment at time zero.
pub struct Built {
    pub machine: Machine,
    pub layout: Layout,
    pub traces: Vec<Trace>,
    pub host: Option<Host>,
    /// What the mapper has made of the experiment's network, if that lies on a wafer.
    pub mapped_wafer: Option<Wafer>,
}

/// How many of a network's connections may go without a synapse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loss {
    AsAllowed,
    Any,
}

pub fn build(experiment: &Experiment, loss: Loss) -> Result<Built> {
    let _span = tracing::info_span!(target: "vwafer::build", "build").entered();
    let notes = &mut Notes::default();
    let setup = &check(experiment)?;
    let mut mapped_wafer = None;
    let assembly = match setup.target() {
        Target::Hicanns(wafer) => hicann::configure(setup, wafer, notes)?,
        Target::Network(network) => {
            let mapped = map(setup, network, &draw(setup, network, notes)?, notes)?;
            loss.check(&mapped.summary)?;
            let mut assembly = hicann::configure(setup, Some(&mapped.wafer), notes)?;
            mapped_wafer = Some(mapped.report_to(&mut assembly.layout, &assembly.machine));
            assembly
        }
        Target::Spikey(spec) => spikey::configure(setup, spec, notes)?,
    };
    let built = connect(setup, assembly, notes)?;
    if let Some(mapping) = &built.layout.mapping {
        loss.check(mapping)?;
    }
    Ok(Built { mapped_wafer, ..built })
}

impl Loss {
    fn check(self, summary: &MappingSummary) -> Result<()> {
        let MappingSummary { requested, realised, loss, allowed_loss, .. } = *summary;
        if self == Self::Any || loss <= allowed_loss {
            return Ok(());
        }
        Err(FieldPath::new("network.allowed_loss").error(format!(
            "{} of {requested} connections get no synapse, a share of {loss:.4}, but {allowed_loss} is allowed; `vwafer map` shows where",
            requested - realised
        )))
    }
}

/// An experiment of one second with these further fields, for the tests of the stages.
#[cfg(test)]
fn experiment(fields: &str) -> Experiment {
    Experiment::from_ron(&format!("(version: 1, duration_s: 1, {fields})")).unwrap()
}
