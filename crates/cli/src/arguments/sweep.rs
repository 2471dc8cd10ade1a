//! The arguments of `vwafer sweep`, `explain` and `study`.

use super::{Output, Overrides, assignment, from_one};
use clap::Args;
use clap::builder::PossibleValuesParser;
use std::num::NonZeroUsize;
use std::path::PathBuf;

#[derive(Args)]
#[command(mut_arg("out", |out| out.help(
    "The folder for the results; give that of a stopped sweep or explanation to continue it [default: a new one under results/]"
)))]
pub struct Many {
    /// The experiment to vary, as a RON file
    pub experiment: PathBuf,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub overrides: Overrides,
    /// The most runs to do at the same time [default: one for each core]
    #[arg(long, value_name = "N", value_parser = from_one)]
    pub threads: Option<NonZeroUsize>,
    /// Run on the Dask cluster whose scheduler has this address. This needs the vwafer command of
    /// the Python package
    #[arg(long, value_name = "ADDRESS", conflicts_with = "threads")]
    pub scheduler: Option<String>,
}

#[derive(Args)]
#[command(after_help = "\
This runs every combination of the --over values. It writes sweep.csv, with a row of figures for
each run, and sweep.html, with plots.

Examples:
  vwafer sweep first.ron --over stimuli.input.spikes.rate_hz=10:10:50 --seeds 5
  vwafer sweep first.ron --over hardware.preset=Ideal,Realistic --over hardware.chip_seed=1:1:8

Exit status: 0 if all runs succeed, 1 if some fail, 2 for bad input, 130 after Ctrl-C.")]
pub struct Sweep {
    #[command(flatten)]
    pub many: Many,
    /// Add an axis to the grid: a field's path, and either RON values separated by commas or
    /// FROM:STEP:TO. PATH,PATH=VALUES gives both fields the same value
    #[arg(long, value_name = "PATH=VALUES", value_parser = assignment, required_unless_present = "seeds")]
    pub over: Vec<(String, String)>,
    /// Run each combination with this many seeds, counting up from the experiment's `seed`
    /// [default: 1]
    #[arg(long, value_name = "N", value_parser = from_one)]
    pub seeds: Option<NonZeroUsize>,
}

#[derive(Args)]
#[command(after_help = "\
This runs the experiment with no imperfection, with all of them, with each as the only one that
is on, and with each as the only one that is off. It prints the ranking, and writes explain.html
and explain.json.

Examples:
  vwafer new task --from synchrony
  vwafer explain task.ron
  vwafer explain first.ron --metric cells.rate_hz --seeds 20")]
pub struct Explain {
    #[command(flatten)]
    pub many: Many,
    /// The figure by which to rank the imperfections [default: the first of the experiment's
    /// `metrics`, or else last_reward or mean_rate_hz]
    #[arg(long, value_name = "NAME")]
    pub metric: Option<String>,
    /// How often to run each setting of the switches, each time with another seed and virtual chip;
    /// at least 2
    #[arg(long, value_name = "N", default_value_t = 8)]
    pub seeds: u64,
}

#[derive(Args)]
#[command(after_help = "\
This runs the paper's experiments, redraws its figures in report.html, and says of each claim
whether the result lies within the band that is allowed for it.

Examples:
  vwafer study pfeil2012 --quick

Exit status: 0 if every result is within its band, 1 if one is not, 2 for bad input.")]
pub struct Study {
    /// The paper whose results to reproduce
    #[arg(value_parser = PossibleValuesParser::new(vwafer_studies::STUDIES.iter().map(|study| {
        clap::builder::PossibleValue::new(study.name).help(study.title)
    })))]
    pub name: String,
    /// Use fewer runs and coarser grids, so that the study takes under a minute
    #[arg(long)]
    pub quick: bool,
    /// The seed from which all of the study's seeds are derived
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub output: Output,
}
