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
The folder of a run must come back byte for byte. A recording of a real chip is compared by its
figures, such as rates, each as the median over several virtual chips. The report is replay.html.

The built-in recordings of real chips are: {}.

Examples:
  vwafer replay results/first
  vwafer replay --all
  vwafer replay synfire-2014 --spikes spikes.dat --columns id,time --unit ms
  vwafer replay stp --fit hardware.spikey.stp.gain

Exit status: 0 if all recordings agree, 1 if any differs, 2 for bad input.", vwafer::replay::Replay::built_in_names().join(", "))
)]
pub struct Replay {
    /// What to replay: the result folder of a run, a recording's RON file, or the name of a
    /// built-in recording
    #[arg(required_unless_present = "all", value_name = "RECORDING")]
    pub recordings: Vec<PathBuf>,
    /// Replay all built-in recordings, and give one table of their figures
    #[arg(long, conflicts_with_all = ["recordings", "fit", "spikes"])]
    pub all: bool,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub overrides: Overrides,
    /// Compare figures, such as rates, over this many virtual chips, even for a run's folder
    /// [default: the recording's `chips`, or 9; a run's folder is compared byte for byte]
    #[arg(long, value_name = "N", value_parser = from_one)]
    pub chips: Option<NonZeroUsize>,
    /// Fit the experiment's number at this path to all the given recordings, and write
    /// fitted-spec.ron. Separate several paths with commas
    #[arg(long, value_name = "PATH", value_delimiter = ',')]
    pub fit: Vec<String>,
    /// Compare with the spikes in this file, in place of the recording's own
    #[arg(long, value_name = "FILE")]
    pub spikes: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}
