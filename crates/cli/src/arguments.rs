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

Exit status:
  0    The command is done.
  1    A check, a replay, a study or a point of a sweep has failed, or a program did not end.
  2    The input is bad, or a file cannot be read or written.
  130  The command was stopped with Ctrl-C."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print the result as one JSON object, and nothing else, on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// Log to standard error: -v shows the stages, and -vv adds weight updates, lost packets,
    /// interrupts and mail. RUST_LOG selects single parts, such as vwafer::controller=trace
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    pub verbose: u8,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run an experiment, and write its spikes, probes and report
    Run(Run),
    /// Continue a stopped run from its snapshot
    Resume(Resume),
    /// Map a network onto the wafer or a Spikey, and show which connections were realised or lost
    Map(Map),
    /// Write a commented example experiment for you to edit
    New(New),
    /// Check a RON file without running it, and show which values the chip would round or clip
    Validate(Validate),
    /// Compile a program for the plasticity processor, or run one without a chip
    #[command(subcommand)]
    #[command(after_help = "\
The embedded plasticity processor (EPP) is a small computer on the chip that runs a learning rule.

Examples:
  vwafer epp build rule.c
  vwafer epp run rule.elf --profile")]
    Epp(Epp),
    /// Check whether a program for the plasticity processor is safe to run on silicon
    Check(Box<Check>),
    /// Run a recorded experiment again, and compare the result with the recording
    Replay(Replay),
    /// Read a spike file in any supported format, and print it as sorted CSV
    Spikes(Spikes),
    /// Convert the makers' defect lists (redman) or configuration dumps (sthal) into a RON file
    Import(Import),
    /// Run an experiment over a grid of values and seeds, and write one table with plots
    Sweep(Sweep),
    /// Rank the hardware's imperfections by how much each changes an experiment's result
    Explain(Explain),
    /// Reproduce a paper's results, and compare them with its claims
    Study(Study),
    /// Print a script that completes these commands in your shell
    #[command(after_help = "\
Examples:
  vwafer completions bash > ~/.local/share/bash-completion/completions/vwafer
  vwafer completions zsh > ~/.zfunc/_vwafer
  vwafer completions fish > ~/.config/fish/completions/vwafer.fish")]
    Completions {
        /// The shell for which to print the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
#[command(after_help = "\
This prints a summary, and writes a folder with report.html, spikes.csv and a table for each
probe. `vwafer new first` writes the experiment that the examples use.

Examples:
  vwafer run first.ron
  vwafer run first.ron --seed 2 --set hardware.preset=Realistic --out realistic
  vwafer run first.ron --json --set duration_s=10")]
pub struct Run {
    /// The experiment to run, as a RON file
    pub experiment: PathBuf,
    /// Replace the experiment's `seed`, which draws stimuli, parameters, connections and noise. The
    /// chip's mismatch has its own seed, hardware.chip_seed
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    #[command(flatten)]
    pub overrides: Overrides,
    #[command(flatten)]
    pub course: Course,
}

#[derive(Args)]
#[command(mut_arg("out", |out| out.help("Write only the rest of the run to this folder [default: go on in the snapshot's folder]")))]
#[command(after_help = "\
A run that Ctrl-C or --stop-at-s has stopped leaves a snapshot of its whole state. This goes on
from there in the same folder, and ends with the same files as a run that was never stopped.

Examples:
  vwafer run first.ron --stop-at-s 10 --out half
  vwafer resume half")]
pub struct Resume {
    /// The folder of a stopped run, or a snapshot file
    pub snapshot: PathBuf,
    #[command(flatten)]
    pub course: Course,
}

#[derive(Args)]
#[command(
    mut_arg("out", |out| out.help("Write the configured chips, the realised connections and a report to this folder")),
    after_help = "\
This chooses circuits, synapse rows and routes for the network without running it. It writes
files only with --out.

Examples:
  vwafer new brunel --from balanced
  vwafer map brunel.ron --out mapped

Exit status: 1 if more connections are lost than network.allowed_loss allows, 2 for bad input."
)]
pub struct Map {
    /// The experiment to map, as a RON file that has a `network`
    pub experiment: PathBuf,
    #[command(flatten)]
    pub output: Output,
    /// Replace the experiment's `seed`, which also draws the connections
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
    /// Allow an --out folder that already has files. An earlier result is removed, and your own
    /// files stay
    #[arg(long, requires = "out")]
    pub overwrite: bool,
}

#[derive(Args)]
pub struct Course {
    #[command(flatten)]
    pub output: Output,
    /// The most threads to use. A single chip uses only one [default: one for each core]
    #[arg(long, value_name = "N", value_parser = from_one)]
    pub threads: Option<NonZeroUsize>,
    /// Stop at this biological time, as Ctrl-C would, and leave partial results and a snapshot for
    /// `vwafer resume`
    #[arg(long, value_name = "SECONDS")]
    pub stop_at_s: Option<f64>,
    #[command(flatten)]
    pub watch: Watch,
    /// The number of the wafer's chip that these options watch
    /// [default: the first chip with a program]
    #[arg(long, value_name = "N")]
    pub chip: Option<usize>,
}

#[derive(Args)]
#[command(after_help = "\
This copies one of the built-in examples to NAME.ron. It never replaces an existing file.

Examples:
  vwafer new first
  vwafer new task --from synchrony")]
pub struct New {
    /// The experiment file to create; .ron is added if it is missing
    pub name: PathBuf,
    /// The example to copy
    #[arg(long, value_name = "EXAMPLE", default_value = crate::new::EXAMPLES[0].0,
          value_parser = PossibleValuesParser::new(crate::new::EXAMPLES.map(|(name, _)| name)))]
    pub from: String,
}

#[derive(Args)]
#[command(after_help = "\
This builds the chip without running it. It prints how often the update controller visits each
synapse, any warnings, and each value that was clipped, shared or rounded.

Examples:
  vwafer validate first.ron
  vwafer validate first.ron --set hardware.preset=Realistic")]
pub struct Validate {
    /// The RON file to check: an experiment, a chip configuration, a spec or a list of defects
    pub file: PathBuf,
    #[command(flatten)]
    pub overrides: Overrides,
}

#[derive(Args)]
pub struct Overrides {
    /// Change a field of the experiment to a RON value, as in --set
    /// stimuli.input.spikes.rate_hz=20. Repeat it for several fields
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
