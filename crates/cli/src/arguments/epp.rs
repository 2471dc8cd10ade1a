//! The command line of the processor's tools.

use super::{Overrides, assignment, from_one};
use clap::{Args, Subcommand};
use std::ffi::{OsStr, OsString};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use vwafer::config::ProcessorSpec;
use vwafer::epp::Bench;

#[derive(Subcommand)]
pub enum Epp {
    /// Compile C, C++ or assembler with the built-in header, start-up code and helper routines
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
    /// .c, .cpp and .S files
    #[arg(required = true, value_name = "SOURCE")]
    pub sources: Vec<PathBuf>,
    /// The ELF file to write [default: the first source's name with .elf]
    #[arg(short, long, visible_alias = "out", value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub compiler: Compiler,
    #[command(flatten)]
    pub design: Design,
}

#[derive(Args)]
pub struct Compiler {
    /// gcc's optimisation level, such as 0 or s [default: 2]
    #[arg(short = 'O', value_name = "LEVEL")]
    optimise: Option<String>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// Look for headers here too
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Another gcc for 32-bit PowerPC [default: powerpc-linux-gnu-gcc]
    #[arg(long, value_name = "COMPILER")]
    cc: Option<PathBuf>,
    /// More flags for gcc
    #[arg(last = true)]
    flags: Vec<OsString>,
}

impl Compiler {
    pub fn build(&self) -> vwafer::epp::Build {
        let mut build = vwafer::epp::Build::default();
        build.compiler = self.cc.clone().unwrap_or(build.compiler);
        let joined = |flag: &str, value: &OsStr| OsString::from_iter([flag.as_ref(), value]);
        build.flags.extend(self.optimise.iter().map(|level| joined("-O", level.as_ref())));
        build.flags.extend(self.define.iter().map(|name| joined("-D", name.as_ref())));
        build.flags.extend(self.include.iter().map(|folder| joined("-I", folder.as_ref())));
        build.flags.extend(self.flags.iter().cloned());
        build
    }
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
    /// Write each retired instruction with its cycle and what it changed
    #[arg(long, value_name = "FILE")]
    pub retired: Option<PathBuf>,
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
  vwafer check rule.c
  vwafer check rule.elf --experiment learning.ron --chips 20
  vwafer check rule.c --experiment learning.ron --against controller --deny warnings --out review

Exit status: 0 passed, 1 a finding is an error or a denied warning, 2 bad input."
)]
pub struct Check {
    /// An ELF file, or .c, .cpp and .S files; it replaces the experiment's program
    #[arg(required_unless_present = "experiment")]
    pub program: Vec<PathBuf>,
    /// Run it in this experiment, on several virtual chips, and check the expectations there
    #[arg(long, value_name = "FILE.ron", conflicts_with_all = ["doorbell", "max_cycles", "spec", "deadline_cycles"])]
    pub experiment: Option<PathBuf>,
    /// How many virtual chips [default: the experiment's check.chips, or 8]
    #[arg(long, value_name = "N", requires = "experiment", value_parser = from_one)]
    pub chips: Option<NonZeroUsize>,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", requires = "experiment", value_parser = from_one)]
    pub threads: Option<NonZeroUsize>,
    /// Run on the Dask cluster of this scheduler; needs the command that pip installs
    #[arg(long, value_name = "ADDRESS", conflicts_with = "threads", requires = "experiment")]
    pub scheduler: Option<String>,
    /// The longest that a sweep may take; an experiment has check.deadline_ms for this
    #[arg(long, value_name = "N")]
    pub deadline_cycles: Option<u64>,
    /// Compare the weights with those of an ELF file, of sources (repeat it for each), or of the `controller`
    #[arg(long, value_name = "REFERENCE", requires = "experiment")]
    pub against: Vec<PathBuf>,
    /// How far a weight may be from the reference's [default: as far as timing and chance explain]
    #[arg(long, value_name = "LEVELS", requires = "against")]
    pub tolerance: Option<f64>,
    /// Let warnings fail the check
    #[arg(long, value_name = "WHAT", value_parser = ["warnings"])]
    pub deny: Option<String>,
    /// Write a page for a design review into this folder, with the verdict as JSON, JUnit XML and LCOV
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Allow a DIR that already has files; an earlier result goes, and your own files stay
    #[arg(long, requires = "out")]
    pub overwrite: bool,
    /// Write the verdict as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Write the coverage as an LCOV file
    #[arg(long, value_name = "FILE")]
    pub lcov: Option<PathBuf>,
    #[command(flatten)]
    pub alone: Alone,
    #[command(flatten, next_help_heading = "Compiling sources")]
    pub compiler: Compiler,
}

impl Check {
    pub fn overrides(&self) -> Overrides {
        Overrides { set: self.alone.design.set.clone() }
    }
}
