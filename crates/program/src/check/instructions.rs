//! Instructions that this core does not carry out as PowerISA says.

use super::accesses::Accesses;
use super::code::Code;
use super::findings::Findings;
use super::rules::Rule;
use crate::disassemble::disassemble;
use std::collections::BTreeSet;
use vwafer_epp::{Alu, Instruction, Op, Spr, SynapseOp, Transfer, Word, effective_address};

/// `dcbt` and `dcbtst` are only hints, so nothing is lost by passing over them.
fn is_prefetch(word: Word) -> bool {
    word.0 >> 26 == 31 && [278 << 1, 246 << 1].contains(&(word.0 & 0x7ff))
}

pub fn has_negative_displacement(instruction: &Instruction) -> bool {
    matches!(instruction.op, Op::Load(Transfer { signed: true, indexed: false, .. }))
        && (instruction.word.si() as i32) < 0
}

/// What the word alone shows.
fn check_word(pc: u32, instruction: &Instruction, findings: &mut Findings) {
    let word = instruction.word;
    let (rule, fate) = match instruction.op {
        _ if is_prefetch(word) => return,
        Op::Synapse(SynapseOp::Compare { .. }) if word.0 & !(word.0 >> 4) & 15 != 0 => {
            (Rule::DeadTest, "can select nothing, since its value has a bit that its mask lacks")
        }
        Op::FlagsOnly if word.rc() || word.oe() => {
            (Rule::IgnoredInstruction, "is not implemented, and only spoils CR0 or XER")
        }
        Op::Ignored | Op::FlagsOnly => {
            (Rule::IgnoredInstruction, "is not implemented; the core passes over it in silence")
        }
        Op::Absent => (Rule::AbsentUnit, "waits for ever for a unit that this core lacks"),
        Op::MoveFrom(Spr::Unknown | Spr::Iccr) => {
            (Rule::UnknownRegister, "reads a register that this core cannot read")
        }
        Op::MoveTo(Spr::Unknown) => {
            (Rule::UnknownRegister, "writes a register that this core lacks")
        }
        Op::Trap { immediate: true } if (word.si() as i32) < 0 => {
            (Rule::NegativeTrapImmediate, "compares with a number that is 65536 too high")
        }
        _ if has_negative_displacement(instruction) => {
            (Rule::NegativeDisplacement, "reads 65536 bytes too high on this core")
        }
        _ => return,
    };
    findings.add(rule, pc, || format!("`{}` {fate}", disassemble(word.0, pc)));
}

/// The count of a shift that this core takes otherwise than PowerISA does.
#[inline(always)]
pub fn long_count(instruction: &Instruction, gpr: impl Fn(usize) -> Option<u32>) -> Option<u32> {
    let is_shift = matches!(instruction.op, Op::Alu(Alu::Slw | Alu::Srw | Alu::Sraw));
    let count = is_shift.then(|| gpr(instruction.word.rb()))??;
    (count & 32 != 0).then_some(count % 64)
}

pub fn describe_long_shift(word: u32, pc: u32, count: u32) -> String {
    format!(
        "`{}` shifts by {count}, which this core takes as {}",
        disassemble(word, pc),
        count % 32
    )
}

/// gcc ends a path on which a null pointer would be used with that use and a `trap`, whether or
/// not the path can be taken.
fn leads_to_trap(code: &Code, pc: u32) -> bool {
    let rest = (pc..).step_by(4).map_while(|pc| code.at(pc));
    let mut stretch = rest.take_while(|instruction| !instruction.is_branch());
    stretch.any(|Instruction { word, op, .. }| matches!(op, Op::Trap { .. }) && word.rt() == 31)
}

/// What its operands show, as far as they are known.
#[inline(always)]
pub fn check_operands(
    pc: u32,
    instruction: &Instruction,
    gpr: impl Fn(usize) -> Option<u32>,
    findings: &mut Findings,
) {
    let (word, text) = (instruction.word, || disassemble(instruction.word.0, pc));
    let Op::Alu(alu) = instruction.op else { return };
    match (alu, gpr(word.ra()), gpr(word.rb())) {
        (Alu::Divw | Alu::Divwu, _, Some(0)) | (Alu::Divw, Some(0x8000_0000), Some(u32::MAX)) => {
            let message =
                || format!("`{}` divides by zero or overflows, and gives any value", text());
            findings.add(Rule::UndefinedQuotient, pc, message);
        }
        _ => {}
    }
}

/// Goes through all code, with the constants that each stretch without branches sets up.
pub fn check_code(code: &Code, accesses: &Accesses, findings: &mut Findings) {
    let branches = code.instructions().filter(|(_, instruction)| instruction.is_branch());
    let joins: BTreeSet<u32> = branches
        .flat_map(|(pc, _)| {
            let ways = code.ways(pc);
            ways.next.into_iter().chain(ways.calls).chain([pc + 4])
        })
        .collect();
    let (mut values, mut known) = ([0; 32], 0_u32);
    for (pc, instruction) in code.instructions() {
        if joins.contains(&pc) || !code.contains(pc.wrapping_sub(4)) {
            known = 0;
        }
        let Instruction { word, op, usage, .. } = instruction;
        let value = |number: usize| (known >> number & 1 == 1).then_some(values[number]);
        check_word(pc, &instruction, findings);
        check_operands(pc, &instruction, value, findings);
        // Where the shift has run, the run has shown whether its result is used.
        if let Some(count) = long_count(&instruction, value).filter(|_| !code.ran(pc)) {
            findings.add(Rule::ShiftCount, pc, || describe_long_shift(word.0, pc, count));
        }
        let mut changed = usage.gpr_writes;
        if let Op::Load(transfer) | Op::Store(transfer) = op {
            let has_base = word.ra() == 0 || value(word.ra()).is_some();
            let has_offset = !transfer.indexed || value(word.rb()).is_some();
            if has_base && has_offset && !leads_to_trap(code, pc) {
                let address = effective_address(&instruction, transfer, &values);
                accesses.check_address(pc, &instruction, transfer, address, findings);
            }
            changed |= u32::from(transfer.updates) << word.ra();
            changed |= if transfer.multiple { u32::MAX } else { 0 };
        }
        match op {
            Op::Alu(alu) if usage.gpr_reads & !known == 0 && !usage.writes_xer() => {
                values[usage.target()] = alu.compute(word, &values, false).value;
                known |= changed;
            }
            _ => known &= !changed,
        }
    }
}
