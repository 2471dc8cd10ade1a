//! An instruction word, its fields, and what it was decoded to.

mod stored;

use crate::alu::Alu;
use crate::decode::decode;
use crate::registers::Spr;
use crate::synapse::SynapseOp;
use crate::usage::Usage;
use serde::{Deserialize, Serialize};
use stored::StoredInstruction;

/// Fields are named as in PowerISA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Word(pub u32);

impl Word {
    pub const NOP: Self = Self(0x6000_0000);

    #[inline(always)]
    const fn field(self, lowest: u32) -> usize {
        (self.0 >> lowest & 31) as usize
    }

    pub const fn opcode(self) -> u32 {
        self.0 >> 26
    }

    /// The extended opcode of the X form.
    pub const fn xo(self) -> u32 {
        self.0 >> 1 & 0x3ff
    }

    /// Also RS, BO, BT and TO.
    pub const fn rt(self) -> usize {
        self.field(21)
    }

    /// Also BI and BA.
    pub const fn ra(self) -> usize {
        self.field(16)
    }

    /// Also SH and BB.
    pub const fn rb(self) -> usize {
        self.field(11)
    }

    pub const fn mb(self) -> usize {
        self.field(6)
    }

    pub const fn me(self) -> usize {
        self.field(1)
    }

    pub const fn si(self) -> u32 {
        self.0 as i16 as u32
    }

    pub const fn ui(self) -> u32 {
        self.0 & 0xffff
    }

    /// Also LK.
    pub const fn rc(self) -> bool {
        self.0 & 1 != 0
    }

    pub const fn oe(self) -> bool {
        self.0 & 1 << 10 != 0
    }

    /// A bit for each CR field, with field 0 on top.
    pub const fn fxm(self) -> u8 {
        (self.0 >> 12) as u8
    }

    pub const fn spr(self) -> u32 {
        (self.rb() << 5 | self.ra()) as u32
    }

    /// Whether a conditional branch tests a CR bit.
    pub const fn tests(self) -> bool {
        self.rt() & 16 == 0
    }

    /// Whether it counts CTR down.
    pub const fn counts(self) -> bool {
        self.rt() & 4 == 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Alu(Alu),
    Compare {
        signed: bool,
        immediate: bool,
    },
    Trap {
        immediate: bool,
    },
    Load(Transfer),
    Store(Transfer),
    /// The second step of a load with update.
    UpdateBase(Transfer),
    Branch(Branch),
    /// With the registers that hold the address and the MSR.
    Return(Spr, Spr),
    /// The extended opcode holds the truth table.
    CrLogic,
    MoveCrField,
    MoveFromCr {
        fields: u8,
    },
    MoveToCr,
    MoveFrom(Spr),
    MoveTo(Spr),
    Synapse(SynapseOp),
    Sync,
    Wait,
    Nop,
    /// What fetch feeds while the cache misses.
    Filler,
    /// There is no illegal-instruction interrupt: the word issues and does nothing.
    Ignored,
    /// An unknown word of opcode 31 reaches the adder, and sets the flags that its bits ask for.
    FlagsOnly,
    /// Waits for a unit that this core lacks.
    Absent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    Always,
    Conditional,
    ToLr,
    ToCtr,
}

/// The form of a load or store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Transfer {
    pub bytes: u8,
    pub signed: bool,
    pub indexed: bool,
    pub updates: bool,
    pub multiple: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(from = "StoredInstruction", into = "StoredInstruction")]
pub struct Instruction {
    pub word: Word,
    pub op: Op,
    /// Of `lmw`, `stmw` or a load with update.
    pub step: u8,
    pub usage: Usage,
    /// It has nothing to do with the divider, the arrays, interrupts or sleep.
    pub(crate) is_plain: bool,
}

impl Instruction {
    pub const FILLER: Self =
        Self { word: Word::NOP, op: Op::Filler, step: 0, usage: Usage::NOP, is_plain: true };

    pub fn new(word: u32) -> Self {
        Self::with_step(Word(word), decode(Word(word)), 0)
    }

    fn with_step(word: Word, op: Op, step: u8) -> Self {
        let is_plain = match op {
            Op::Alu(alu) => !alu.divides(),
            Op::MoveTo(spr) => spr.is_plain(),
            Op::Synapse(op) => !matches!(op, SynapseOp::Swap | SynapseOp::Operate),
            Op::Trap { .. } | Op::Return(..) | Op::Sync | Op::Wait | Op::Absent => false,
            _ => true,
        };
        Self { word, op, step, usage: Usage::of(word, op, step), is_plain }
    }

    pub(crate) fn at_step(self, step: u8) -> Self {
        match self.op {
            Op::Load(transfer) if transfer.updates => {
                Self::with_step(self.word, Op::UpdateBase(transfer), step)
            }
            op => Self::with_step(self.word, op, step),
        }
    }

    /// The register that a load fills or a store empties.
    #[inline(always)]
    pub fn data_register(&self, transfer: Transfer) -> usize {
        transfer.data_register(self.word, self.step)
    }

    pub fn is_branch(&self) -> bool {
        matches!(self.op, Op::Branch(_) | Op::Return(..))
    }

    /// Whether everything older must finish before the next instruction issues.
    pub(crate) fn syncs(&self) -> bool {
        matches!(self.op, Op::Sync | Op::MoveTo(Spr::Msr) | Op::Trap { .. })
    }

    /// Whether it goes to a functional unit.
    pub(crate) fn needs_unit(&self) -> bool {
        !matches!(self.op, Op::Sync | Op::Wait | Op::Nop | Op::Filler)
    }
}

impl Transfer {
    pub(crate) fn data_register(self, word: Word, step: u8) -> usize {
        (word.rt() + if self.multiple { usize::from(step) } else { 0 }) % 32
    }

    /// A halfword at offset 1 lies within its word, and so works.
    pub fn is_misaligned(self, address: u32) -> bool {
        address % 4 + u32::from(self.bytes) > 4
    }
}
