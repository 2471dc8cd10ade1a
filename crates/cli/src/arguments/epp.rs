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
    /// Compile C, C++ or assembler sources into an ELF file for the plasticity processor
    Build(Build),
    /// Run a program on the processor alone, with a plain memory in place of the synapses
    Run(EppRun),
    /// Print the C header epp.h, which documents what a program can do
    #[command(after_help = "\
Examples:
  vwafer epp header > epp.h")]
    Header,
}

#[derive(Args)]
#[command(after_help = "\
The header epp.h, the start-up code and the helper routines are built in. The compiler is not:
on Debian and Ubuntu, install gcc-powerpc-linux-gnu.

Examples:
  vwafer epp build rule.c
  vwafer epp build rule.c tables.c -O s -D GAIN=4 -o small.elf")]
pub struct Build {
    /// The source files of the program: .c, .cpp and .S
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
    /// Define a preprocessor macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// Add a folder in which the compiler looks for headers
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// The compiler to use, which must be a gcc for 32-bit PowerPC [default: powerpc-linux-gnu-gcc]
    #[arg(long, value_name = "COMPILER")]
    cc: Option<PathBuf>,
    /// Further flags for gcc, written after --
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
    /// A RON file that changes some of the processor's built-in design parameters
    #[arg(long, value_name = "FILE.ron")]
    spec: Option<PathBuf>,
    /// Change one of the processor's design parameters, as in --set cache.lines=8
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
    /// Ring the processor's doorbell in this clock cycle, as mail from the host would. Separate
    /// several cycles with commas
    #[arg(long, value_name = "CYCLE", value_delimiter = ',')]
    doorbell: Vec<u64>,
    /// Stop the program at this clock cycle if it has not ended
    /// [default: after 100 million cycles awake; in a check, 20 million]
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
This runs the program until it ends, and prints its cycles, its result and its variables. To run
a program on a chip, name it in an experiment and use `vwafer run`.

Examples:
  vwafer epp run rule.elf --profile
  vwafer epp run rule.elf --doorbell 1000 --max-cycles 50000 --vcd rule.vcd")]
pub struct EppRun {
    /// The ELF file to run, as `vwafer epp build` writes it
    pub program: PathBuf,
    #[command(flatten)]
    pub alone: Alone,
    #[command(flatten)]
    pub watch: Watch,
}

#[derive(Args)]
#[command(next_help_heading = "Watching the processor")]
pub struct Watch {
    /// Write the issue trace, which gives the cycle, address and kind of each instruction that the
    /// processor starts
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Write the issue trace as assembler text, with source lines and the causes of stalls
    #[arg(long, value_name = "FILE")]
    pub listing: Option<PathBuf>,
    /// Write each retired (finished) instruction, with its cycle and what it changed
    #[arg(long, value_name = "FILE")]
    pub retired: Option<PathBuf>,
    /// Write waveforms of the pipeline, the controllers and the buses as a value change dump (VCD)
    #[arg(long, value_name = "FILE")]
    pub vcd: Option<PathBuf>,
    /// Show how many cycles each function took, and why it stalled
    #[arg(long)]
    pub profile: bool,
    /// Wait for gdb to connect on this port of 127.0.0.1; 0 chooses a free port
    #[arg(long, value_name = "PORT")]
    pub gdb: Option<u16>,
}

#[derive(Args)]
#[command(
    mut_arg("set", |set| set.help("Change a design parameter of the processor, as in --set cache.lines=8. With --experiment, change a field of the experiment")),
    after_help = "\
This watches the program run, and then reads all the code that could have run. It reports faults
such as too little memory or a sweep over the synapses that takes too long. Without
--experiment, the processor runs without a chip.

Examples:
  vwafer check rule.c
  vwafer check rule.elf --experiment learning.ron --chips 20
  vwafer check rule.c --experiment learning.ron --against controller --deny warnings --out review

Exit status: 0 if the check passes, 1 for an error or a denied warning, 2 for bad input."
)]
pub struct Check {
    /// The program to check: one ELF file, or .c, .cpp and .S files. With --experiment it replaces
    /// the experiment's own program
    #[arg(required_unless_present = "experiment")]
    pub program: Vec<PathBuf>,
    /// Run the program in this experiment on several virtual chips, and test the experiment's
    /// check.expect on each
    #[arg(long, value_name = "FILE.ron", conflicts_with_all = ["doorbell", "max_cycles", "spec", "deadline_cycles"])]
    pub experiment: Option<PathBuf>,
    /// The number of virtual chips to run on [default: the experiment's check.chips, or 8]
    #[arg(long, value_name = "N", requires = "experiment", value_parser = from_one)]
    pub chips: Option<NonZeroUsize>,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", requires = "experiment", value_parser = from_one)]
    pub threads: Option<NonZeroUsize>,
    /// Run on the Dask cluster whose scheduler has this address. This needs the vwafer command of
    /// the Python package
    #[arg(long, value_name = "ADDRESS", conflicts_with = "threads", requires = "experiment")]
    pub scheduler: Option<String>,
    /// The most processor cycles that one sweep over the synapses may take. In an experiment, set
    /// check.deadline_ms instead [default: the period of the timer that starts the sweep]
    #[arg(long, value_name = "N")]
    pub deadline_cycles: Option<u64>,
    /// Compare the program's weights with those of a reference: an ELF file, sources (repeat the
    /// option for each), or the word `controller` for the chip's update controller
    #[arg(long, value_name = "REFERENCE", requires = "experiment")]
    pub against: Vec<PathBuf>,
    /// By how many levels a weight may differ from the reference's
    /// [default: as far as timing and chance explain]
    #[arg(long, value_name = "LEVELS", requires = "against")]
    pub tolerance: Option<f64>,
    /// Let warnings fail the check
    #[arg(long, value_name = "WHAT", value_parser = ["warnings"])]
    pub deny: Option<String>,
    /// Write a page for a design review into this folder, with the verdict as JSON, JUnit XML and LCOV
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Allow an --out folder that already has files. An earlier result is removed, and your own
    /// files stay
    #[arg(long, requires = "out")]
    pub overwrite: bool,
    /// Write the verdict as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Write which source lines and branches ran, as an LCOV coverage file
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
