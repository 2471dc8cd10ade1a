//! Watching the core at work.

use crate::control::State;
use crate::core::Core;
use crate::instruction::Instruction;
use crate::interrupts::Interrupt;
use crate::memory::Client;
use crate::registers::Registers;
use crate::synapse::{ArrayAddress, ArrayOp};

/// How an instruction of the program leaves the issue stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    Issue,
    /// A step after the first.
    Step,
    /// A `nop` or `sync`, which needs no unit.
    Nothing,
    Wait,
}

/// What the issue stage spends a cycle on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Issue,
    Load,
    /// Of a multiply, or the new base of an update form.
    Result,
    WritePort,
    /// An older instruction writes XER.
    Carry,
    /// CR, LR, CTR or another special register is not ready.
    Condition,
    Divide,
    QueueFull,
    Array,
    CacheMiss,
    Misprediction,
    Drain,
    Interrupt,
    Sleep,
}

impl Activity {
    /// In the order of the variants.
    #[rustfmt::skip]
    pub const NAMES: [&str; 14] = [
        "issue", "load", "result", "write_port", "carry", "condition", "divide", "queue_full",
        "array", "cache_miss", "misprediction", "drain", "interrupt", "sleep",
    ];
}

/// One cycle, or a stretch in which the core only waits.
#[derive(Clone, Copy, Debug)]
pub struct Signals {
    pub cycle: u64,
    pub cycles: u64,
    pub state: State,
    pub activity: Activity,
    /// In the issue stage.
    pub pc: u32,
    pub word: u32,
    /// Whether that instruction is the program's next, and not a filler or on a wrong path.
    pub on_path: bool,
    pub passage: Option<Passage>,
    pub fetch_address: u32,
    pub cache_miss: bool,
    pub redirect: bool,
    /// With the address that it saves.
    pub interrupt: Option<(Interrupt, u32)>,
    pub doorbell: bool,
    /// Who has the memory port, for which address, and whether to write.
    pub grant: Option<(Client, u32, bool)>,
    pub array_busy: bool,
    pub array_start: Option<(ArrayOp, ArrayAddress)>,
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// An instruction reads its operands, a cycle after its issue.
    Executes { pc: u32, instruction: &'a Instruction, registers: &'a Registers },
    /// A result reaches a general register.
    WritesGpr { number: usize, value: u32 },
    /// An interrupt has dropped a result of the instruction at `pc`.
    Dropped { pc: u32 },
}

pub trait Observer {
    #[inline(always)]
    fn event(&mut self, _cycle: u64, _event: Event) {}

    /// The core is at the start of the next cycle.
    #[inline(always)]
    fn cycle_ends(&mut self, _signals: &Signals, _core: &Core) {}

    /// Asked between cycles.
    #[inline(always)]
    fn wants_stop(&self) -> bool {
        false
    }
}

/// Sees nothing, at no cost.
impl Observer for () {}
