//! The command line.

mod epp;
mod import;
mod replay;
mod spikes;
mod sweep;

pub use epp::{Build, Check, Epp, EppRun, Watch};
pub use import::Import;
pub use replay::Replay;
pub use spikes::Spikes;
pub use sweep::{Explain, Many, Study, Sweep};

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand};
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// A cycle-accurate virtual FACETS/BrainScaleS wafer.
#[derive(Parser)]
#[command(
    name = "vwafer",
    version,
    after_help = "\
Examples:
  vwafer new first
  vwafer run first.ron
  vwafer run first.ron --set hardware.preset=Realistic --out realistic
  vwafer new chain --from synfire
  vwafer map chain.ron
  vwafer replay realistic
  vwafer replay epsp stp
  vwafer sweep first.ron --over stimuli.input.spikes.rate_hz=10:10:50 --seeds 5
  vwafer explain first.ron
  vwafer study pfeil2012 --quick
  vwafer epp build rule.c
  vwafer check rule.elf --experiment first.ron

Exit status: 0 done, 1 a check, replay, study or point failed or a program did not end, 2 bad input or a file
that cannot be read or written, 130 stopped by Ctrl-C."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON object and nothing else
    #[arg(long, global = true)]
    pub json: bool,
    /// Log to standard error: -v the stages, -vv also weight updates, lost packets, interrupts and
    /// mail. RUST_LOG selects single parts, such as vwafer::controller=trace
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    pub verbose: u8,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run an experiment, and write its spikes, probes and report
    Run(Run),
    /// Go on from a snapshot
    Resume(Resume),
    /// Lay a network onto the wafer or a Spikey, and show what was realised and what was lost
    Map(Map),
    /// Write a commented experiment to start from
    New(New),
    /// Check a file without running it; show the controller rate and what was rounded or clipped
    Validate(Validate),
    /// Compile a program for the plasticity processor, or run one without a chip
    #[command(subcommand)]
    Epp(Epp),
    /// Say whether a plasticity program is safe on silicon
    Check(Box<Check>),
    /// Run a recorded experiment again, and compare
    Replay(Replay),
    /// Read a spike file in any supported format, and print it as sorted CSV
    Spikes(Spikes),
    /// Turn a redman folder of defects or an sthal dump into a RON file
    Import(Import),
    /// Run an experiment over a grid of values and seeds, into one table with plots
    Sweep(Sweep),
    /// Rank the hardware's limits by what they do to an experiment
    Explain(Explain),
    /// Redraw a paper's results, and hold them against its claims
    Study(Study),
    /// Print a script that completes these commands in your shell
    #[command(after_help = "\
Examples:
  vwafer completions bash > ~/.local/share/bash-completion/completions/vwafer
  vwafer completions zsh > ~/.zfunc/_vwafer
  vwafer completions fish > ~/.config/fish/completions/vwafer.fish")]
    Completions {
        /// Which one
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  vwafer run first.ron
  vwafer run first.ron --seed 2 --set hardware.preset=Realistic --out realistic
  vwafer run first.ron --json --set duration_s=10")]
pub struct Run {
    /// A RON file
    pub experiment: PathBuf,
    /// The trial's seed; the chip's mismatch has its own, hardware.chip_seed
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    #[command(flatten)]
    pub overrides: Overrides,
    #[command(flatten)]
    pub course: Course,
}

#[derive(Args)]
#[command(mut_arg("out", |out| out.help("Write what is still to come here, and leave the snapshot's folder as it is")))]
#[command(after_help = "\
Examples:
  vwafer run first.ron --stop-at-s 10 --out half
  vwafer resume half")]
pub struct Resume {
    /// A snapshot, or the folder of the run that was stopped
    pub snapshot: PathBuf,
    #[command(flatten)]
    pub course: Course,
}

#[derive(Args)]
#[command(
    mut_arg("out", |out| out.help("Write the configured chips, the realised connections and a report here")),
    after_help = "\
Examples:
  vwafer new brunel --from balanced
  vwafer map brunel.ron --out mapped

Exit status: 0 done, 1 more synapses are lost than allowed, 2 bad input."
)]
pub struct Map {
    /// A RON file with a `network`
    pub experiment: PathBuf,
    #[command(flatten)]
    pub output: Output,
    /// The trial's seed, which also draws the connections
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    #[command(flatten)]
    pub overrides: Overrides,
}

#[derive(Args)]
pub struct Output {
    /// The folder for the results [default: a new one under results/]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Allow a DIR that already has files; an earlier result goes, and your own files stay
    #[arg(long, requires = "out")]
    pub overwrite: bool,
}

#[derive(Args)]
pub struct Course {
    #[command(flatten)]
    pub output: Output,
    /// The most threads to use [default: one for each core]; one chip takes one
    #[arg(long, value_name = "N", value_parser = from_one)]
    pub threads: Option<NonZeroUsize>,
    /// Stop at this biological time with partial results and a snapshot, as Ctrl-C does
    #[arg(long, value_name = "SECONDS")]
    pub stop_at_s: Option<f64>,
    #[command(flatten)]
    pub watch: Watch,
    /// The chip of a wafer to watch [default: the first with a program]
    #[arg(long, value_name = "N")]
    pub chip: Option<usize>,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  vwafer new first
  vwafer new task --from synchrony")]
pub struct New {
    /// The file to write; .ron is added if it is missing
    pub name: PathBuf,
    /// The example to copy
    #[arg(long, value_name = "EXAMPLE", default_value = crate::new::EXAMPLES[0].0,
          value_parser = PossibleValuesParser::new(crate::new::EXAMPLES.map(|(name, _)| name)))]
    pub from: String,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  vwafer validate first.ron
  vwafer validate first.ron --set hardware.preset=Realistic")]
pub struct Validate {
    /// An experiment, a chip configuration or a spec
    pub file: PathBuf,
    #[command(flatten)]
    pub overrides: Overrides,
}

#[derive(Args)]
pub struct Overrides {
    /// Change a field, as in --set stimuli.input.spikes.rate_hz=20; the value is RON
    #[arg(long, value_name = "PATH=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

impl Overrides {
    pub fn apply(&self, experiment: &mut vwafer::Experiment) -> vwafer::Result<()> {
        self.set.iter().try_for_each(|(path, value)| experiment.set(path, value))
    }

    pub fn pairs(&self) -> Vec<(&str, &str)> {
        self.set.iter().map(|(path, value)| (path.as_str(), value.as_str())).collect()
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=') {
        Some((path, value)) if !path.trim().is_empty() && !value.trim().is_empty() => {
            Ok((path.to_owned(), value.to_owned()))
        }
        _ => Err("expected PATH=VALUE, as in duration_s=10"),
    }
}

fn from_one(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 1")
}
