//! The arguments of `vwafer replay`.

use super::spikes::Reading;
use super::{Output, Overrides, from_one};
use clap::Args;
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(Args)]
#[command(
    mut_arg("columns", |option| option.requires("spikes")),
    mut_arg("unit", |option| option.requires("spikes")),
    mut_arg("words", |option| option.requires("spikes")),
    mut_arg("raw", |option| option.requires("spikes")),
    after_help = format!("\
Built in, from real chips: {}.

Examples:
  vwafer replay results/first
  vwafer replay --all
  vwafer replay synfire-2014 --spikes spikes.dat --columns id,time --unit ms
  vwafer replay stp --fit hardware.spikey.stp.gain

Exit status: 0 all agree, 1 one differs, 2 bad input.", vwafer::replay::Replay::built_in_names().join(", "))
)]
pub struct Replay {
    /// The folder of a run, a RON file of a recording, or the name of a built-in one
    #[arg(required_unless_present = "all", value_name = "RECORDING")]
    pub recordings: Vec<PathBuf>,
    /// Replay all built-in recordings, and give one table of their figures
    #[arg(long, conflicts_with_all = ["recordings", "fit", "spikes"])]
    pub all: bool,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub overrides: Overrides,
    /// Compare figures over this many virtual chips
    #[arg(long, value_name = "N", value_parser = from_one)]
    pub chips: Option<NonZeroUsize>,
    /// Adjust the number at this path to all the recordings, and write the fitted spec
    #[arg(long, value_name = "PATH", value_delimiter = ',')]
    pub fit: Vec<String>,
    /// Take the observed spikes from this file
    #[arg(long, value_name = "FILE")]
    pub spikes: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}
