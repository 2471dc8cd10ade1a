//! Follows each bit that was read from memory which nothing had written, or that comes from a
//! shift by 32 or more.
//!
//! Compilers copy such bits, as padding or beside a bit field, and they shift before they test the
//! count. So only the use of the bits is an error.

use super::Step;
use super::accesses::Access;
use super::findings::Findings;
use super::instructions::{describe_long_shift, long_count};
use super::rules::Rule;
use crate::Program;
use std::ops::Range;
use vwafer_epp::{Alu, Op, Word};

/// The instruction that brought undefined bits in.
#[derive(Clone, Copy)]
enum Source {
    Load { pc: u32, address: u32 },
    Shift { pc: u32, word: u32, count: u32 },
}

const NO_SOURCE: Source = Source::Load { pc: 0, address: 0 };

pub struct Undefined {
    /// A set bit is undefined.
    memory: Vec<u8>,
    gpr: [u32; 32],
    /// The registers that have such a bit.
    tainted: u32,
    origins: [Source; 32],
    /// The CR fields that are undefined, as bits, and the source of the latest.
    flags: (u8, Source),
    image_end: u32,
    /// The variables that are large enough to have a whole word of padding.
    aggregates: Vec<Range<u32>>,
}

impl Undefined {
    pub fn new(program: &Program, memory_bytes: usize) -> Self {
        let mut memory = vec![u8::MAX; memory_bytes];
        program.defined().for_each(|bytes| memory[bytes].fill(0));
        let image_end = program.image_bytes() as u32;
        let variables = program.variables.iter().map(|symbol| symbol.addresses.clone());
        Self {
            memory,
            gpr: [0; 32],
            tainted: 0,
            origins: [NO_SOURCE; 32],
            flags: (0, NO_SOURCE),
            image_end,
            aggregates: variables.filter(|addresses| addresses.len() > 8).collect(),
        }
    }

    #[inline]
    fn set(&mut self, number: usize, bits: u32, origin: Source) {
        (self.gpr[number], self.origins[number]) = (bits, origin);
        self.tainted = self.tainted & !(1 << number) | u32::from(bits != 0) << number;
    }

    fn blame(source: Source, usage: String, findings: &mut Findings) {
        match source {
            Source::Load { pc, address } => findings.add(Rule::Uninitialised, pc, || {
                format!("this reads {address:#x} before anything has written it, and {usage}")
            }),
            Source::Shift { pc, word, count } => findings.add(Rule::ShiftCount, pc, || {
                format!("{}, and {usage}", describe_long_shift(word, pc, count))
            }),
        }
    }

    fn is_shifted(&self, number: usize) -> bool {
        self.gpr[number] != 0 && matches!(self.origins[number], Source::Shift { .. })
    }

    /// Sets flags from undefined bits. Those of a shift count only once a branch tests the flags.
    fn compare(&mut self, registers: u32, step: Step, findings: &mut Findings) {
        let number = (registers & self.tainted).trailing_zeros() as usize;
        if number < 32 && self.is_shifted(number) {
            self.flags = (self.flags.0 | step.instruction.usage.cr_writes, self.origins[number]);
        } else {
            self.require(registers, step.pc, findings);
        }
    }

    #[inline]
    fn require(&self, registers: u32, pc: u32, findings: &mut Findings) {
        if registers & self.tainted != 0 {
            let number = (registers & self.tainted).trailing_zeros() as usize;
            Self::blame_use(self.origins[number], pc, findings);
        }
    }

    fn blame_use(origin: Source, pc: u32, findings: &mut Findings) {
        Self::blame(origin, format!("the value is used at {}", findings.place(pc)), findings);
    }

    #[inline]
    pub fn step(&mut self, step: Step, access: Option<Access>, findings: &mut Findings) {
        let Step { pc, instruction, registers } = step;
        let (usage, word) = (&instruction.usage, instruction.word);
        let sources = usage.gpr_reads & self.tainted;
        if instruction.is_branch() && word.tests() && usage.cr_reads & self.flags.0 != 0 {
            Self::blame_use(self.flags.1, pc, findings);
        }
        self.flags.0 &= !usage.cr_writes;
        if let Some(count) = long_count(instruction, |number| Some(registers.gpr[number])) {
            self.set(usage.target(), u32::MAX, Source::Shift { pc, word: word.0, count });
            return self.compare(usage.gpr_writes, step, findings);
        }
        match (instruction.op, access) {
            (_, Some(access)) => return self.transfer(step, access, findings),
            (Op::Alu(alu), _) if sources != 0 => {
                let bits = self.spread(alu, word, &registers.gpr);
                self.set(usage.target(), bits, self.origins[sources.trailing_zeros() as usize]);
                // These have no form that leaves CR0 alone, so only a branch shows that it matters.
                let masks = matches!(alu, Alu::Andi | Alu::Andis);
                if masks && bits != 0 {
                    self.flags = (self.flags.0 | usage.cr_writes, self.origins[usage.target()]);
                }
                let decides = usage.cr_writes != 0 && !masks;
                return self.compare(if decides { usage.gpr_writes } else { 0 }, step, findings);
            }
            (Op::Compare { .. }, _) => self.compare(sources, step, findings),
            (Op::MoveFromCr { fields }, _)
                if fields & self.flags.0 != 0 && matches!(self.flags.1, Source::Shift { .. }) =>
            {
                let undefined = crate::chip_plan::places((fields & self.flags.0).into());
                let bits = undefined.fold(0, |bits, field| bits | 15 << (4 * field));
                return self.set(usage.target(), bits, self.flags.1);
            }
            // It reads its target only to keep the fields that it does not fetch.
            (Op::MoveFromCr { .. }, _) => {}
            _ => self.require(sources, pc, findings),
        }
        if usage.gpr_writes & self.tainted != 0 {
            self.set(usage.target(), 0, NO_SOURCE);
        }
    }

    /// The undefined bits of a result.
    fn spread(&self, alu: Alu, word: Word, values: &[u32; 32]) -> u32 {
        let [s, b] = [word.rt(), word.rb()].map(|number| (values[number], self.gpr[number]));
        let not = |(value, bits): (u32, u32)| (!value, bits);
        let upward = |bits: u32| bits | bits.wrapping_neg();
        // A bit that is known to be 0 decides an AND.
        let and = |x: (u32, u32), y: (u32, u32)| (x.1 | y.1) & (x.0 | x.1) & (y.0 | y.1);
        match alu {
            Alu::And | Alu::Nand => and(s, b),
            Alu::Andc => and(s, not(b)),
            Alu::Or | Alu::Nor => and(not(s), not(b)),
            Alu::Orc => and(not(s), b),
            Alu::Ori => s.1 & !word.ui(),
            Alu::Oris => s.1 & !(word.ui() << 16),
            Alu::Xor | Alu::Eqv => s.1 | b.1,
            Alu::Xori | Alu::Xoris => s.1,
            // These move or clear the undefined bits just as they do the others.
            Alu::Andi
            | Alu::Andis
            | Alu::Rlwinm
            | Alu::Rlwimi
            | Alu::Srawi
            | Alu::Extsb
            | Alu::Extsh => alu.compute(word, &self.gpr, false).value,
            Alu::Slw | Alu::Srw | Alu::Sraw | Alu::Rlwnm if b.1 == 0 && word.rt() != word.rb() => {
                let mut operands = self.gpr;
                operands[word.rb()] = b.0;
                alu.compute(word, &operands, false).value
            }
            // A carry only goes upward.
            Alu::Add | Alu::Subf | Alu::Mullw => upward(self.gpr[word.ra()] | b.1),
            Alu::Addi | Alu::Mulli | Alu::Neg => upward(self.gpr[word.ra()]),
            _ => u32::MAX,
        }
    }

    #[inline]
    fn transfer(&mut self, step: Step, access: Access, findings: &mut Findings) {
        let (Step { pc, instruction, .. }, Access { address, transfer, .. }) = (step, access);
        let (data, word) = (instruction.data_register(transfer), instruction.word);
        let base = u32::from(word.ra() != 0) << word.ra();
        self.require(base | u32::from(transfer.indexed) << word.rb(), pc, findings);
        let (start, count) = (address as usize, usize::from(transfer.bytes));
        if access.stores {
            let is_kept = self.gpr[data] == u32::MAX
                && address < self.image_end
                && !self.aggregates.iter().any(|variable| variable.contains(&address));
            // The memory does not keep the source of its bits, so those of a shift end here.
            let is_shifted = self.is_shifted(data) && self.gpr[data] << (32 - 8 * count) != 0;
            self.require(
                u32::from(is_kept || is_shifted || !access.in_memory) << data,
                pc,
                findings,
            );
            let bits = if is_shifted { 0 } else { self.gpr[data] };
            // A new frame holds what earlier calls left there.
            if let Some(frame) = self.memory.get_mut(start..start + access.new_frame as usize) {
                frame.fill(u8::MAX);
            }
            if access.in_memory {
                self.memory[start..start + count].copy_from_slice(&bits.to_be_bytes()[4 - count..]);
            }
        } else {
            let bytes = self.memory.get(start..start + count).unwrap_or_default();
            let bits = bytes.iter().fold(0, |bits, &byte| bits << 8 | u32::from(byte));
            self.set(
                data,
                if transfer.signed { bits as i16 as u32 } else { bits },
                Source::Load { pc, address },
            );
        }
    }

    /// The program has ended, and its registers are its result. Of a `main`, only r3 is.
    pub fn finish(&self, ends_main: bool, findings: &mut Findings) {
        let counts = |&number: &usize| match number {
            3 => self.gpr[3] != 0,
            _ => !ends_main && self.gpr[number] == u32::MAX && !self.is_shifted(number),
        };
        for number in (0..32).filter(counts) {
            Self::blame(
                self.origins[number],
                format!("the program ends with the value in r{number}"),
                findings,
            );
        }
    }
}
