//! Loads and stores that go where they should not.

use super::Step;
use super::code::Code;
use super::findings::Findings;
use super::instructions::has_negative_displacement;
use super::rules::{Rule, Severity};
use super::stack::Stack;
use crate::Program;
use crate::disassemble::disassemble;
use vwafer_epp::{Instruction, IoRegister, Op, Transfer, effective_address};

/// A null pointer, and the first fields behind one.
const NULL_BYTES: u32 = 16;

#[derive(Clone, Copy)]
pub struct Access {
    pub address: u32,
    pub transfer: Transfer,
    pub stores: bool,
    pub in_memory: bool,
    /// The bytes of the stack frame that it opens.
    pub new_frame: u32,
}

pub struct Accesses {
    image_end: u32,
    /// No variable lies below this.
    null_end: u32,
    /// By word: the first store to it.
    writers: Vec<Option<u32>>,
    has_heap: bool,
    pub stack: Stack,
}

impl Accesses {
    pub fn new(program: &Program, memory_bytes: usize) -> Self {
        let image_end = program.image_bytes() as u32;
        let stack = Stack::new(image_end, memory_bytes as u32);
        let start_up = program.function_at(0).filter(|_| program.place(0).is_runtime());
        let null_end = start_up.map_or(NULL_BYTES, |code| code.addresses.end);
        let writers = vec![None; memory_bytes / 4];
        Self { image_end, null_end, writers, has_heap: program.has_heap(), stack }
    }

    fn is_memory(&self, address: u32) -> bool {
        (address as usize / 4) < self.writers.len()
    }

    /// Whether the image or a store has put something at `address`.
    pub fn is_filled(&self, address: u32) -> bool {
        address < self.image_end
            || self.writers.get(address as usize / 4).is_some_and(Option::is_some)
    }

    #[inline]
    pub fn check_address(
        &self,
        pc: u32,
        instruction: &Instruction,
        transfer: Transfer,
        address: u32,
        findings: &mut Findings,
    ) {
        let (severity, rule, cause) = if has_negative_displacement(instruction) {
            return;
        } else if transfer.is_misaligned(address) {
            (Severity::Error, Rule::Misaligned, "it is misaligned, and raises an interrupt")
        } else if address < self.null_end {
            (Severity::Error, Rule::WildAccess, "that is a null pointer")
        } else if !self.is_memory(address) {
            let Err(cause) = IoRegister::at(address, transfer.bytes) else { return };
            (Severity::Error, Rule::WildAccess, cause)
        } else if transfer.bytes == 2 && address % 2 == 1 {
            (
                Severity::Warning,
                Rule::Misaligned,
                "it is misaligned, and works only within one word",
            )
        } else {
            return;
        };
        let message =
            || format!("`{}` goes to {address:#x}: {cause}", disassemble(instruction.word.0, pc));
        findings.add_as(severity, rule, pc, message);
    }

    #[inline]
    pub fn step(&mut self, step: Step, findings: &mut Findings) -> Option<Access> {
        let Step { pc, instruction, registers } = step;
        let (Op::Load(transfer) | Op::Store(transfer)) = instruction.op else { return None };
        let address = effective_address(instruction, transfer, &registers.gpr);
        let (stores, old_top) = (matches!(instruction.op, Op::Store(_)), registers.gpr[1]);
        let mut new_frame = 0;
        if Stack::opens_frame(instruction) {
            new_frame = self.stack.open_frame(pc, old_top, address, findings)?;
        } else if stores && self.stack.is_in_use() && (self.image_end..old_top).contains(&address) {
            let message = || {
                format!(
                    "this stores to {address:#x}, which is past the last variable and below the stack"
                )
            };
            if self.has_heap {
                self.stack.raise_floor(address + u32::from(transfer.bytes));
            } else {
                findings.add_as(Severity::Warning, Rule::WildAccess, pc, message);
            }
        }
        self.check_address(pc, instruction, transfer, address, findings);
        if transfer.is_misaligned(address) {
            return None;
        } else if let Some(writer) = self.writers.get_mut(address as usize / 4).filter(|_| stores) {
            writer.get_or_insert_with(|| findings.blamed(pc));
        }
        Some(Access { address, transfer, stores, in_memory: self.is_memory(address), new_frame })
    }

    pub fn check_stores_to(&self, code: &Code, findings: &mut Findings) {
        for (address, _) in code.instructions().filter(|(address, _)| *address >= self.null_end) {
            if let Some(pc) = self.writers[address as usize / 4] {
                let target = findings.place(address);
                let message = || {
                    format!(
                        "this overwrites the code at {target}, but stores never reach the instruction cache"
                    )
                };
                findings.add(Rule::StaleCode, pc, message);
            }
        }
    }
}
