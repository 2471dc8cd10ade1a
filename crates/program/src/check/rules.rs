//! The rules, each with its name, its weight and its remedy.

use serde::Serialize;
use std::fmt;

/// How bad a finding is, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// The program would not do on silicon what it says.
    Error,
    /// It may be meant, or went well only by chance.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

macro_rules! rules {
    ($($rule:ident $name:literal $severity:ident $remedy:literal)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Rule { $($rule),+ }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$rule),+];

            pub fn name(self) -> &'static str {
                match self { $(Self::$rule => $name),+ }
            }

            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|rule| rule.name() == name)
            }

            pub fn severity(self) -> Severity {
                match self { $(Self::$rule => Severity::$severity),+ }
            }

            pub fn remedy(self) -> &'static str {
                match self { $(Self::$rule => $remedy),+ }
            }
        }
    };
}

rules! {
    ImageOverflow "image-overflow" Error
        "shrink the program's arrays, or build with -Os"
    StackOverflow "stack-overflow" Error
        "use smaller local arrays and less recursion, or shrink the image"
    IgnoredInstruction "ignored-instruction" Error
        "build with `vwafer epp build`, and avoid floating point, atomics and byte swaps of memory; passing the value through a volatile variable keeps gcc from `lwbrx` and its kin"
    AbsentUnit "absent-unit" Error
        "use only the SYNAPSE instructions of epp.h; this core has no vector or I/O-bus unit"
    UnknownRegister "unknown-register" Error
        "read the time base with `epp_time_base()`, which is SPR 284; there is no SPRG, IVOR or PVR"
    NegativeDisplacement "negative-displacement" Error
        "use `lhz` and then `extsh`, as `vwafer epp build` does for C and C++"
    NegativeTrapImmediate "negative-trap-immediate" Error
        "put the bound into a register and use `tw`, or compare and branch"
    ShiftCount "shift-count" Error
        "keep counts below 32; for 64-bit shifts build with -Os, which calls a safe helper"
    UndefinedQuotient "undefined-quotient" Error
        "test the divisor first"
    LostResult "lost-result" Error
        "turn interrupts on only around `wait`, as `epp_sleep()` does"
    LostAccess "lost-access" Error
        "turn interrupts on only around `wait`, as `epp_sleep()` does"
    UnsafeInterrupt "unsafe-interrupt" Warning
        "turn interrupts on only around `wait`, as `epp_sleep()` does"
    WaitNotSkipped "wait-not-skipped" Error
        "add 4 to SRR0 in the handler, or use `epp_sleep()`"
    Trap "trap" Error
        "mend what the trap guards against; no handler can resume safely, since interrupts are not precise"
    StaleCode "stale-code" Error
        "do not write to code; keep what changes in data"
    Misaligned "misaligned" Error
        "keep words at multiples of 4 and halfwords at multiples of 2, or copy them with `memcpy`"
    WildAccess "wild-access" Error
        "check the pointer or index, and the register map in epp.h"
    WildJump "wild-jump" Error
        "check the function pointer, and whether an overrun has reached a saved return address"
    Uninitialised "uninitialised" Error
        "write the variable before reading it; the real memory does not start as zero"
    UninitialisedVector "uninitialised-vector" Error
        "clear both banks first, as the start-up code of `vwafer epp build` does"
    LostSynops "lost-synops" Error
        "put a `synswp()` or `sync` between any two `synops`, as `epp_run` does"
    UnspacedSynops "unspaced-synops" Warning
        "put a `synswp()` or `sync` between any two `synops`, as `epp_run` does"
    UnclearedEvaluation "uncleared-evaluation" Error
        "clear vector 1 before each evaluation, as `epp_read_and_evaluate` does"
    BottomEvaluation "bottom-evaluation" Warning
        "have the chip's top level drive both ports' evaluation lines, as the emulator assumes, or keep plastic synapses in the top array"
    ArrayOrder "array-order" Error
        "open the row, then read, load, evaluate and write, then close it"
    ArrayRefused "array-refused" Error
        "use rows that the chip has, and leave the controller to the program"
    Hang "hang" Error
        "end by returning from `main`, and idle in `epp_sleep()` or `epp_wait_for_tick()`; for a long computation raise --max-cycles"
    MissedDeadline "missed-deadline" Error
        "sweep fewer rows or allow more time; --profile shows where the cycles go"
    LostMail "lost-mail" Error
        "take each word with `epp_receive()`, and finish a sweep within a trial"
    UnreadMail "unread-mail" Warning
        "take each word with `epp_receive()`; reading EPP_MAIL_COUNT takes none"
    EndlessWait "endless-wait" Warning
        "give the experiment an `environment` that sends mail, or start a timer with `epp_start_ticks`"
    UntakenTick "untaken-tick" Warning
        "take each tick with `epp_take_tick()` or `epp_wait_for_tick()`; a handler must write its bit to TSR"
    ClobberedRegister "clobbered-register" Warning
        "save each register that the handler uses, CR and LR included, and restore it before `rfi`"
    WriteOutside "write-outside" Warning
        "sweep `rows` row addresses from `first_row` of `epp_setup.array`, as `epp_sweep` does, or widen `plasticity.rows`"
    EmptyRead "empty-read" Warning
        "take arrays, rows and columns from `epp_setup`; row addresses count outward from the chip's centre"
    UnvisitedSynapses "unvisited-synapses" Warning
        "check the bounds of the loops: cover every row, column set and column of `epp_setup`, or narrow `plasticity.rows`"
    NoLearning "no-learning" Warning
        "put the new weights into vector 0 and run EPP_WRITE; if the rule does that, run longer or lower the threshold, so that the experiment tests it"
    WrongPlane "wrong-plane" Warning
        "open a row with EPP_OPEN for its weights, and with EPP_OPEN_DECODERS only for its addresses; the weights are in vector 0, and the answers in vector 1"
    ForeignWeights "foreign-weights" Warning
        "read each column set before you compute and write it, and put each level back at the shift that it came from"
    ErasedWeight "erased-weight" Warning
        "read the weights first, and start from the word that was read or loop over every column that has a neuron"
    UnsetTable "unset-table" Warning
        "load the table with `epp_use_table` first, and load table 0 again after `epp_draw`"
    UnsetPatterns "unset-patterns" Warning
        "set the patterns with `synmtp(EPP_PATTERNS(...))` before the first evaluation"
    UnsetSelection "unset-selection" Warning
        "select nibbles with `syncmpi` before `syns`"
    DeadTest "dead-test" Warning
        "pattern 0 answers in bit 8 of a nibble, pattern 1 in bit 4, and so on; `syncmpi` takes the mask first and then the value"
    UnusedResult "unused-result" Warning
        "check the numbers of the vectors: EPP_READ fills vector 0, EPP_EVALUATE fills vector 1, and EPP_WRITE takes vector 0"
    WeightWrap "weight-wrap" Warning
        "take a level with the mask 15, and clamp it to 0 and 15 before you pack it"
    WeightSpill "weight-spill" Warning
        "clamp the level to 0 and 15 before you pack it, and clear its nibble first"
    MissingReset "missing-reset" Warning
        "add EPP_RESET to the list that writes the weights; the capacitors do not empty themselves"
    WrongReset "wrong-reset" Warning
        "set bit `place` of EPP_SYNRST for both sides of the array, before the reset; bit 0 is the top nibble of word 0"
    UnreadCapacitors "unread-capacitors" Warning
        "evaluate a column set first, and then reset that same address"
    UnclearedCounter "uncleared-counter" Warning
        "write 0 to the counter after each reading, or subtract the reading before"
    OutOfBounds "out-of-bounds" Error
        "check the index or the length against the size of the array; `sizeof` already counts bytes"
    SignedOverflow "signed-overflow" Error
        "compute in `int64_t`, scale down first, or use unsigned numbers where wrapping is meant"
    CompilerWarning "compiler-warning" Warning
        "mend what the compiler names; `vwafer epp build` shows its whole message"
    Divergence "divergence" Error
        "compare this step with the reference; if the rules draw other random numbers or differ in timing, allow for that with --tolerance"
    LowCoverage "low-coverage" Warning
        "check the program in an --experiment that reaches this code, or run longer"
    UnusedWaiver "unused-waiver" Warning
        "remove the waiver, or correct its rule and place"
    Expectation "expectation" Error
        "run the experiment with that chip's number as `hardware.chip_seed`, and look at its report"
}
