//! The state in which a program has left the processor.

use super::bench::Alone;
use super::verdict::sha256;
use super::{Finding, FunctionProfile};
use crate::formats::program::{Loaded, read_words};
use serde::{Serialize, Serializer};
use std::collections::BTreeMap;
use vwafer_epp::Spr;

/// Why a run of the processor without a chip has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// The program has ended: the core sleeps, with its timers off and no doorbell to come.
    Halted,
    /// The program can never end, because it waits for a timer that has stopped.
    Stranded,
    /// The program was still running at the cycle limit.
    Limit,
    /// A check found a fault after which the rest of the run would have meant nothing.
    Fault,
}

impl From<vwafer_epp::Ending> for Ending {
    fn from(ending: vwafer_epp::Ending) -> Self {
        match ending {
            vwafer_epp::Ending::Halted => Self::Halted,
            vwafer_epp::Ending::Stranded => Self::Stranded,
            vwafer_epp::Ending::Limit => Self::Limit,
            vwafer_epp::Ending::Stopped => Self::Fault,
        }
    }
}

fn hex<S: Serializer>(word: &u32, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&format_args!("{word:08x}"))
}

fn each_hex<S: Serializer>(words: &[u32; 32], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(words.map(|word| format!("{word:08x}")))
}

macro_rules! outcome {
    ($($field:ident $spr:ident),+) => {
        /// The state of the processor at the end of [`Bench::run`](super::Bench::run). When it is
        /// serialised, registers and checksums are written in hexadecimal.
        #[derive(Clone, Debug, PartialEq, Eq, Serialize)]
        #[non_exhaustive]
        pub struct Outcome {
            /// Why the run stopped.
            pub ending: Ending,
            /// How many clock cycles ran, which is the number of the cycle at whose start the run
            /// stopped.
            pub cycles: u64,
            /// How many of the cycles the core was awake.
            pub awake_cycles: u64,
            /// How many instructions ran on the program's path, `nop` and `wait` included.
            pub instructions: u64,
            /// How many times the instruction cache began to fetch a line from memory.
            pub line_fills: u64,
            /// How many branch instructions were resolved.
            pub branches: u64,
            /// How many branches were mispredicted.
            pub redirects: u64,
            /// How many interrupts were taken.
            pub interrupts: u64,
            /// How many operations on the synapse arrays were started.
            pub array_ops: u64,
            /// The general-purpose registers r0 to r31. `main` returns its value in r3.
            #[serde(serialize_with = "each_hex")]
            pub gpr: [u32; 32],
            /// The condition register.
            #[serde(serialize_with = "hex")]
            pub cr: u32,
            $(
                /// The special register of this name.
                #[serde(serialize_with = "hex")]
                pub $field: u32,
            )+
            /// The whole content of the processor's memory. It is not serialised.
            #[serde(skip)]
            pub memory: Vec<u8>,
            /// The SHA-256 hash of `memory`, in hexadecimal.
            pub memory_sha256: String,
            /// The CRC-32 of `memory`, as zlib computes it.
            #[serde(serialize_with = "hex")]
            pub memory_crc32: u32,
            /// The CRC-32 of the plain memory that stands in for the synapse arrays.
            #[serde(serialize_with = "hex")]
            pub array_crc32: u32,
            /// The number of lines in the issue trace, whether or not it was written to a file.
            pub trace_lines: u64,
            /// The CRC-32 of the issue trace, whether or not it was written to a file.
            #[serde(serialize_with = "hex")]
            pub trace_crc32: u32,
            /// The values of the program's global variables that are made of 32-bit words, by name.
            /// It is empty if the ELF file has no symbols.
            pub variables: BTreeMap<String, Vec<i32>>,
            /// The traps, and the accesses and array operations that were lost or out of order.
            pub faults: Vec<Finding>,
            /// The cycles that each function took. It is empty unless the tools asked for a
            /// profile.
            #[serde(skip_serializing_if = "Vec::is_empty")]
            pub profile: Vec<FunctionProfile>,
        }

        impl Outcome {
            pub(super) fn new(
                Alone { core, outside }: &Alone,
                loaded: &Loaded,
                ending: Ending,
                (trace_lines, trace_crc32): (u64, u32),
                profile: Vec<FunctionProfile>,
            ) -> Self {
                let (record, memory, program) = (&core.record, core.memory.bytes(), &loaded.program);
                let variables = program.variables.iter().filter_map(|symbol| {
                    Some((symbol.name.clone(), read_words(&memory[loaded.variable(&symbol.name).ok()?])))
                });
                Self {
                    ending,
                    cycles: core.cycle(),
                    awake_cycles: core.cycle() - record.asleep_cycles,
                    instructions: record.instructions,
                    line_fills: record.line_fills,
                    branches: record.branches,
                    redirects: record.redirects,
                    interrupts: record.interrupts,
                    array_ops: record.array_ops,
                    gpr: core.registers.gpr,
                    cr: core.registers.cr,
                    $($field: core.registers.get(Spr::$spr),)+
                    memory: memory.to_vec(),
                    memory_sha256: sha256(memory),
                    memory_crc32: crc32fast::hash(memory),
                    array_crc32: crc32fast::hash(&outside.array_bytes()),
                    trace_lines,
                    trace_crc32,
                    variables: variables.collect(),
                    faults: record.faults.iter().map(|fault| Finding::of_fault(program, fault)).collect(),
                    profile,
                }
            }
        }
    };
}

outcome!(
    xer Xer, lr Lr, ctr Ctr, msr Msr, srr0 Srr0, srr1 Srr1, esr Esr, tbl Tbl, dec Dec, tsr Tsr,
    tcr Tcr, gout Gout, goe Goe
);
