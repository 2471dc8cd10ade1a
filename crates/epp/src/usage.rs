//! What an instruction reads and writes as the issue logic sees it, and how long it takes.

use crate::alu::Alu::{self, *};
use crate::instruction::{Branch, Op, Transfer, Word};
use crate::registers::Spr;
use crate::synapse::SynapseOp;

/// Registers are sets of bits. CR field 0 is the top bit of its byte.
#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub gpr_reads: u32,
    /// One register at most.
    pub gpr_writes: u32,
    pub spr_reads: u32,
    pub spr_writes: u32,
    pub cr_reads: u8,
    pub cr_writes: u8,
    /// Scheduled results are written at the end of cycle t + latency + 1.
    pub latency: u8,
    pub last_step: u8,
}

const CR0: u8 = 0x80;

const fn field_of(cr_bit: usize) -> u8 {
    CR0 >> (cr_bit / 4)
}

fn when<T: Default>(condition: bool, set: T) -> T {
    if condition { set } else { T::default() }
}

impl Usage {
    const NONE: Self = Self::gprs(0, 0);
    /// It is checked as `ori 0,0,0`, although it never issues.
    pub const NOP: Self = Self::gprs(1, 1);

    const fn gprs(gpr_reads: u32, gpr_writes: u32) -> Self {
        Self {
            gpr_reads,
            gpr_writes,
            spr_reads: 0,
            spr_writes: 0,
            cr_reads: 0,
            cr_writes: 0,
            latency: 1,
            last_step: 0,
        }
    }

    pub fn of(word: Word, op: Op, step: u8) -> Self {
        let [t, a, b] = [word.rt(), word.ra(), word.rb()].map(|number| 1_u32 << number);
        let cr = |cr_reads, cr_writes, gprs| Self { cr_reads, cr_writes, ..gprs };
        match op {
            Op::Alu(alu) => Self::of_alu(word, alu, [t, a, b]),
            Op::Compare { immediate, .. } => {
                cr(0, field_of(word.rt()), Self::gprs(a | when(!immediate, b), 0))
            }
            Op::Trap { immediate } => Self::gprs(a | when(!immediate, b), 0),
            Op::Load(transfer) => Self::of_transfer(word, transfer, step, true),
            Op::Store(transfer) => Self::of_transfer(word, transfer, step, false),
            Op::UpdateBase(_) => Self { latency: 2, ..Self::gprs(0, a) },
            Op::Branch(branch) => Self::of_branch(word, branch),
            Op::Return(address, msr) => Self { spr_reads: address.bit() | msr.bit(), ..Self::NONE },
            Op::CrLogic => {
                let target = field_of(word.rt());
                cr(field_of(word.ra()) | field_of(word.rb()) | target, target, Self::NONE)
            }
            Op::MoveCrField => cr(field_of(word.ra()), field_of(word.rt()), Self::NONE),
            Op::MoveFromCr { fields } => cr(fields, 0, Self::gprs(t, t)),
            Op::MoveToCr => cr(0, word.fxm(), Self::gprs(t, 0)),
            Op::MoveFrom(spr) => Self { spr_reads: spr.bit(), ..Self::gprs(0, t) },
            Op::MoveTo(spr) => Self { spr_writes: spr.bit(), ..Self::gprs(t, 0) },
            Op::Synapse(SynapseOp::MoveToTable) => Self::gprs(a | b, 0),
            Op::Synapse(SynapseOp::MoveToVector | SynapseOp::MoveToPatterns) => Self::gprs(a, 0),
            Op::Synapse(SynapseOp::MoveFromVector | SynapseOp::MoveFromPatterns) => {
                Self::gprs(0, t)
            }
            Op::Synapse(SynapseOp::Operate) => Self::gprs(t | a | b, 0),
            Op::Synapse(SynapseOp::Compare { records }) => cr(0, when(records, CR0), Self::NONE),
            Op::Nop | Op::Filler => Self::NOP,
            Op::FlagsOnly => Self {
                spr_writes: when(word.oe(), Spr::Xer.bit()),
                ..cr(0, when(word.rc(), CR0), Self::NONE)
            },
            Op::Synapse(_) | Op::Sync | Op::Wait | Op::Ignored | Op::Absent => Self::NONE,
        }
    }

    fn of_alu(word: Word, alu: Alu, [t, a, b]: [u32; 3]) -> Self {
        let reads = match alu {
            Addi | Addis => a & !1,
            Addic | Subfic | Mulli | Neg => a,
            Rlwimi => t | a,
            And | Andc | Or | Orc | Xor | Nand | Nor | Eqv | Slw | Srw | Sraw | Rlwnm => t | b,
            _ if alu.is_logical() => t,
            // `addze` and its kin wait for their empty RB field too, which is r0.
            _ => a | b,
        };
        Self {
            spr_writes: when(alu.sets_carry() || alu.sets_overflow(word), Spr::Xer.bit()),
            cr_writes: when(alu.records(word), CR0),
            latency: if alu.multiplies() { 4 } else { 1 },
            // A divide has one step, but the counter of steps holds this limit for it.
            last_step: when(alu.divides(), 27),
            ..Self::gprs(reads, if alu.is_logical() { a } else { t })
        }
    }

    fn of_transfer(word: Word, transfer: Transfer, step: u8, loads: bool) -> Self {
        let base = when(transfer.updates || word.ra() != 0, 1 << word.ra());
        let address = base | when(transfer.indexed, 1 << word.rb());
        let data = 1 << transfer.data_register(word, step);
        let last_step = when(transfer.multiple, 31 - word.rt() as u8);
        match (loads, transfer.updates) {
            (true, true) => Self { latency: 4, last_step: 1, ..Self::gprs(address, data) },
            (true, false) => Self { latency: 3, last_step, ..Self::gprs(address, data) },
            (false, updates) => {
                Self { latency: 2, last_step, ..Self::gprs(address | data, when(updates, base)) }
            }
        }
    }

    fn of_branch(word: Word, branch: Branch) -> Self {
        let conditional = branch != Branch::Always;
        let counter = when(conditional && word.counts(), Spr::Ctr.bit());
        let target = when(branch == Branch::ToLr, Spr::Lr.bit())
            | when(branch == Branch::ToCtr, Spr::Ctr.bit());
        Self {
            cr_reads: when(conditional && word.tests(), field_of(word.ra())),
            spr_reads: counter | target,
            spr_writes: counter | when(word.rc(), Spr::Lr.bit()),
            ..Self::NONE
        }
    }

    /// The number of the GPR that it writes, if it writes one.
    #[inline(always)]
    pub fn target(&self) -> usize {
        self.gpr_writes.trailing_zeros() as usize % 32
    }

    #[inline(always)]
    pub fn writes_xer(&self) -> bool {
        self.spr_writes & Spr::Xer.bit() != 0
    }
}
