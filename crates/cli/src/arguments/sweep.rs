//! The arguments of `vwafer sweep`, `explain` and `study`.

use super::{Output, Overrides, assignment, from_one};
use clap::Args;
use clap::builder::PossibleValuesParser;
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(Args)]
#[command(mut_arg("out", |out| out.help(
    "The folder for the results; if it is that of a stopped run, that goes on [default: a new one under results/]"
)))]
pub struct Many {
    /// A RON file
    pub experiment: PathBuf,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub overrides: Overrides,
    /// The most runs side by side [default: one for each core]
    #[arg(long, value_name = "N", value_parser = from_one)]
    pub threads: Option<NonZeroUsize>,
    /// Run on the Dask cluster of this scheduler; needs the command that pip installs
    #[arg(long, value_name = "ADDRESS", conflicts_with = "threads")]
    pub scheduler: Option<String>,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  vwafer sweep first.ron --over stimuli.input.spikes.rate_hz=10:10:50 --seeds 5
  vwafer sweep first.ron --over hardware.preset=Ideal,Realistic --over hardware.chip_seed=1:1:8

Exit status: 0 done, 1 some points failed, 2 bad input, 130 stopped by Ctrl-C.")]
pub struct Sweep {
    #[command(flatten)]
    pub many: Many,
    /// An axis of the grid: RON values with commas between them, or FROM:STEP:TO. PATH,PATH sets both alike
    #[arg(long, value_name = "PATH=VALUES", value_parser = assignment, required_unless_present = "seeds")]
    pub over: Vec<(String, String)>,
    /// Run each combination with this many seeds, counting up from the experiment's [default: 1]
    #[arg(long, value_name = "N", value_parser = from_one)]
    pub seeds: Option<NonZeroUsize>,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  vwafer new task --from synchrony
  vwafer explain task.ron
  vwafer explain first.ron --metric cells.rate_hz --seeds 20")]
pub struct Explain {
    #[command(flatten)]
    pub many: Many,
    /// The figure to rank by [default: the first of the experiment's `metrics`, or else last_reward or mean_rate_hz]
    #[arg(long, value_name = "NAME")]
    pub metric: Option<String>,
    /// How many trials, each on another virtual chip
    #[arg(long, value_name = "N", default_value_t = 8)]
    pub seeds: u64,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  vwafer study pfeil2012 --quick

Exit status: 0 every band is met, 1 one is missed, 2 bad input.")]
pub struct Study {
    /// The paper
    #[arg(value_parser = PossibleValuesParser::new(vwafer_studies::STUDIES.iter().map(|study| {
        clap::builder::PossibleValue::new(study.name).help(study.title)
    })))]
    pub name: String,
    /// Fewer runs and coarser grids, in under a minute
    #[arg(long)]
    pub quick: bool,
    /// Another one gives other seeds throughout
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub output: Output,
}
