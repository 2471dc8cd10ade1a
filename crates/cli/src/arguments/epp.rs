//! The command line of the processor's tools.

use super::{Overrides, assignment, from_one};
use clap::{Args, Subcommand};
use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use vwafer::config::ProcessorSpec;
use vwafer::epp::Bench;

#[derive(Subcommand)]
pub enum Epp {
    /// Compile C or assembler with the built-in header, start-up code and helper routines
    Build(Build),
    /// Run a program on the processor alone, with a plain memory in place of the synapses
    Run(EppRun),
    /// Print epp.h, which documents what a program can do
    Header,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  vwafer epp build rule.c
  vwafer epp build rule.c tables.c -O s -D GAIN=4 -o small.elf")]
pub struct Build {
    /// .c and .S files
    #[arg(required = true, value_name = "SOURCE")]
    pub sources: Vec<PathBuf>,
    /// The ELF file to write [default: the first source's name with .elf]
    #[arg(short, long, visible_alias = "out", value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// gcc's optimisation level, such as 0 or s [default: 2]
    #[arg(short = 'O', value_name = "LEVEL")]
    pub optimise: Option<String>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    pub define: Vec<String>,
    /// Look for headers here too
    #[arg(short = 'I', value_name = "DIR")]
    pub include: Vec<PathBuf>,
    /// Another gcc for 32-bit PowerPC [default: powerpc-linux-gnu-gcc]
    #[arg(long, value_name = "COMPILER")]
    pub cc: Option<PathBuf>,
    #[command(flatten)]
    pub design: Design,
    /// More flags for gcc
    #[arg(last = true)]
    pub flags: Vec<OsString>,
}

#[derive(Args)]
pub struct Design {
    /// A file that amends the processor's design parameters
    #[arg(long, value_name = "FILE.ron")]
    spec: Option<PathBuf>,
    /// Change one of them, as in --set cache.lines=8
    #[arg(long, value_name = "PATH=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

impl Design {
    pub fn spec(&self) -> vwafer::Result<ProcessorSpec> {
        ProcessorSpec::amended(self.spec.as_deref(), &Overrides { set: self.set.clone() }.pairs())
    }
}

#[derive(Args)]
pub struct Alone {
    /// Hold the doorbell input high in this cycle
    #[arg(long, value_name = "CYCLE", value_delimiter = ',')]
    doorbell: Vec<u64>,
    /// Stop here [default: after 100 million cycles awake; in a check, 20 million]
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,
    #[command(flatten)]
    design: Design,
}

impl Alone {
    pub fn bench(&self) -> vwafer::Result<Bench> {
        let mut bench = Bench::default().spec(self.design.spec()?).doorbells(self.doorbell.clone());
        bench.max_cycles = self.max_cycles;
        Ok(bench)
    }
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  vwafer epp run rule.elf --profile
  vwafer epp run rule.elf --doorbell 1000 --max-cycles 50000 --vcd rule.vcd")]
pub struct EppRun {
    /// An ELF file
    pub program: PathBuf,
    #[command(flatten)]
    pub alone: Alone,
    #[command(flatten)]
    pub watch: Watch,
}

#[derive(Args)]
#[command(next_help_heading = "Watching the processor")]
pub struct Watch {
    /// Write the issue trace: cycle, address and kind
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Write the trace as assembler text, with source lines and the causes of stalls
    #[arg(long, value_name = "FILE")]
    pub listing: Option<PathBuf>,
    /// Write waveforms of pipeline, controllers and buses
    #[arg(long, value_name = "FILE")]
    pub vcd: Option<PathBuf>,
    /// Show cycles and the causes of stalls by function
    #[arg(long)]
    pub profile: bool,
    /// Wait for gdb on this port of 127.0.0.1; 0 takes a free one
    #[arg(long, value_name = "PORT")]
    pub gdb: Option<u16>,
}

#[derive(Args)]
#[command(
    mut_arg("set", |set| set.help("Change a design parameter, as in --set cache.lines=8; with --experiment, a field of that")),
    after_help = "\
Examples:
  vwafer check rule.elf
  vwafer check rule.elf --experiment learning.ron --chips 20

Exit status: 0 passed, 1 a finding is an error, 2 bad input."
)]
pub struct Check {
    /// An ELF file; it replaces the experiment's program
    #[arg(required_unless_present = "experiment")]
    pub program: Option<PathBuf>,
    /// Run it in this experiment, on several virtual chips, and check the expectations there
    #[arg(long, value_name = "FILE.ron", conflicts_with_all = ["doorbell", "max_cycles", "spec", "deadline_cycles"])]
    pub experiment: Option<PathBuf>,
    /// How many virtual chips [default: the experiment's check.chips, or 8]
    #[arg(long, value_name = "N", requires = "experiment", value_parser = from_one)]
    pub chips: Option<NonZeroUsize>,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", requires = "experiment", value_parser = from_one)]
    pub threads: Option<NonZeroUsize>,
    /// The longest that a sweep may take; an experiment has check.deadline_ms for this
    #[arg(long, value_name = "N")]
    pub deadline_cycles: Option<u64>,
    #[command(flatten)]
    pub alone: Alone,
}

impl Check {
    pub fn overrides(&self) -> Overrides {
        Overrides { set: self.alone.design.set.clone() }
    }
}
