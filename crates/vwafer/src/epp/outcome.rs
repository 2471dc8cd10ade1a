//! The state in which a program has left the processor.

use super::bench::Alone;
use super::verdict::sha256;
use super::{Finding, FunctionProfile};
use crate::formats::program::{Loaded, read_words};
use serde::{Serialize, Serializer};
use std::collections::BTreeMap;
use vwafer_epp::Spr;

/// Why the processor alone was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// It sleeps, with its timers off and no doorbell to come.
    Halted,
    /// It waits for a timer that has stopped.
    Stranded,
    /// It had not ended at the cycle limit.
    Limit,
    /// A check found something after which the run meant nothing.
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
        /// The end of [`Bench::run`](super::Bench::run). Serialised, registers and sums are hexadecimal.
        #[derive(Clone, Debug, PartialEq, Eq, Serialize)]
        #[non_exhaustive]
        pub struct Outcome {
            /// Why it stopped.
            pub ending: Ending,
            /// The number of the cycle at whose start it did.
            pub cycles: u64,
            /// Those in which the core was not asleep.
            pub awake_cycles: u64,
            /// On the program's path, `nop` and `wait` included.
            pub instructions: u64,
            /// Started by the instruction cache.
            pub line_fills: u64,
            /// Resolved.
            pub branches: u64,
            /// Mispredictions.
            pub redirects: u64,
            /// Taken.
            pub interrupts: u64,
            /// Started.
            pub array_ops: u64,
            /// `main` returns its value in r3.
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
            /// All of it.
            #[serde(skip)]
            pub memory: Vec<u8>,
            /// In hexadecimal.
            pub memory_sha256: String,
            /// As zlib computes it.
            #[serde(serialize_with = "hex")]
            pub memory_crc32: u32,
            /// Of the memory that stands in for the synapse arrays.
            #[serde(serialize_with = "hex")]
            pub array_crc32: u32,
            /// Of the issue trace, whether or not it was written.
            pub trace_lines: u64,
            /// Likewise.
            #[serde(serialize_with = "hex")]
            pub trace_crc32: u32,
            /// The program's global variables that are made of words, if it has its symbols.
            pub variables: BTreeMap<String, Vec<i32>>,
            /// Traps, and accesses and array operations that were lost or out of order.
            pub faults: Vec<Finding>,
            /// If it was asked for.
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
