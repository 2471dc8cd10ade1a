//! Accesses that leave their variable, and what the instrumented build reports.

use super::Step;
use super::accesses::Access;
use super::findings::{Findings, Site};
use super::rules::Rule;
use crate::Program;
use crate::elf::Symbol;
use std::ops::Range;

/// The instrumented build starts each variable at a multiple of this, which leaves gaps.
pub const VARIABLE_SPACING: u32 = 512;
/// The instrumented build's stack ends here. Above lies a byte for each eight of the stack, in
/// which the compiler marks the gaps between local variables.
pub const STACK_MAP: u32 = 0xe0000;

const COPIERS: [&str; 3] = ["memset", "memcpy", "memmove"];
/// The functions that the compiler's sanitiser calls, without their common prefix.
const REPORTERS: [(&str, Rule, &str); 8] = [
    ("out_of_bounds", Rule::OutOfBounds, "an index is outside its array"),
    ("vla_bound_not_positive", Rule::OutOfBounds, "the length of a local array is not positive"),
    ("add_overflow", Rule::SignedOverflow, "a signed sum overflows"),
    ("sub_overflow", Rule::SignedOverflow, "a signed difference overflows"),
    ("mul_overflow", Rule::SignedOverflow, "a signed product overflows"),
    ("negate_overflow", Rule::SignedOverflow, "the negation of the lowest signed number overflows"),
    ("divrem_overflow", Rule::UndefinedQuotient, "this divides by zero, or the quotient overflows"),
    (
        "shift_out_of_bounds",
        Rule::ShiftCount,
        "a shift count is negative, or not below the width of its type",
    ),
];

#[derive(Clone, Copy, Default, PartialEq)]
enum Code {
    #[default]
    Plain,
    /// It may clear all variables in one go.
    StartUp,
    Copier,
    /// With its place in `REPORTERS`.
    Reporter(u8),
}

pub struct Objects {
    /// By word.
    code: Vec<Code>,
    /// Those that have a size, by address.
    variables: Vec<Symbol>,
    cleared_at_start: Range<u32>,
    /// The copy that is under way: its call, and the addresses that it has loaded and stored.
    copy: Option<(Site, [Option<Range<u32>>; 2])>,
    /// Only of an instrumented build: its map of the stack.
    stack_map: Option<Vec<u8>>,
}

impl Objects {
    pub fn new(program: &Program) -> Self {
        let mut code = vec![Code::Plain; program.image_bytes() as usize / 4];
        for Symbol { name, addresses } in &program.functions {
            let reporter = name
                .strip_prefix("__ubsan_handle_")
                .and_then(|kind| REPORTERS.iter().position(|reporter| reporter.0 == kind));
            let kind = match reporter {
                Some(number) => Code::Reporter(number as u8),
                None if COPIERS.contains(&name.as_str()) => Code::Copier,
                None if name == "_start" => Code::StartUp,
                None => continue,
            };
            let words = addresses.start as usize / 4..addresses.end as usize / 4;
            code.get_mut(words).unwrap_or_default().fill(kind);
        }
        let mut variables = program.variables.clone();
        variables.retain(|variable| !variable.addresses.is_empty());
        variables.sort_by_key(|variable| variable.addresses.start);
        let label = |name| program.label(name).unwrap_or_default();
        Self {
            code,
            variables,
            cleared_at_start: label("__bss_start")..label("__bss_end"),
            copy: None,
            stack_map: program.label("__spaced_start").map(|_| vec![0; STACK_MAP as usize / 8]),
        }
    }

    /// The last variable that starts at or below the address.
    fn variable_below(&self, address: u32) -> Option<&Symbol> {
        let after = self.variables.partition_point(|variable| variable.addresses.start <= address);
        self.variables[..after].last()
    }

    #[inline]
    pub fn step(&mut self, step: Step, access: Option<Access>, findings: &mut Findings) {
        let code = self.code.get(step.pc as usize / 4).copied().unwrap_or_default();
        let access = access.filter(|access| access.in_memory);
        match code {
            Code::Copier => self.follow_copy(step, access, findings),
            Code::Reporter(number) => {
                let (_, rule, message) = REPORTERS[usize::from(number)];
                findings.add_at(rule, findings.site(step.pc), message.to_owned());
            }
            _ if self.copy.is_some() => self.finish(findings),
            _ => {}
        }
        if let Some(access) = access.filter(|_| self.stack_map.is_some() && code != Code::StartUp) {
            self.check_gaps(step, access, findings);
        }
    }

    fn follow_copy(&mut self, step: Step, access: Option<Access>, findings: &Findings) {
        let call = findings.calls.last().copied().unwrap_or(step.pc);
        let (_, ranges) = self.copy.get_or_insert_with(|| (findings.site(call), [None, None]));
        let is_off_stack =
            |access: &Access| access.new_frame == 0 && access.address < step.registers.gpr[1];
        if let Some(Access { address, transfer, stores, .. }) = access.filter(is_off_stack) {
            let end = address + u32::from(transfer.bytes);
            let range = ranges[usize::from(stores)].get_or_insert(address..end);
            *range = range.start.min(address)..range.end.max(end);
        }
    }

    /// Judges the copy that has ended.
    pub fn finish(&mut self, findings: &mut Findings) {
        let Some((site, ranges)) = self.copy.take() else { return };
        for (deed, range) in ["reads", "writes"].into_iter().zip(ranges) {
            let Some(range) = range.filter(|range| *range != self.cleared_at_start) else {
                continue;
            };
            let Some(Symbol { name, addresses }) = self.variable_below(range.start) else {
                continue;
            };
            if range.start < addresses.end && addresses.end < range.end {
                let message = format!(
                    "this {deed} {} bytes, of which {} lie past the end of `{name}`",
                    range.len(),
                    range.end - addresses.end
                );
                findings.add_at(Rule::OutOfBounds, site, message);
            }
        }
    }

    fn check_gaps(&mut self, step: Step, access: Access, findings: &mut Findings) {
        let Access { address, transfer, stores, .. } = access;
        let deed = if stores { "writes" } else { "reads" };
        let last = address + u32::from(transfer.bytes) - 1;
        // A compiler may load the whole word that holds the end of a variable.
        let judged = if stores { last } else { address };
        if let Some(Symbol { name, addresses }) = self.variable_below(judged)
            && addresses.start.is_multiple_of(VARIABLE_SPACING)
            && (addresses.end..addresses.end.next_multiple_of(VARIABLE_SPACING)).contains(&judged)
            && findings.program().is_spaced(addresses.start)
        {
            let next = self.variable_below(judged.next_multiple_of(VARIABLE_SPACING));
            let next =
                next.filter(|next| next.addresses.start.abs_diff(judged) < judged - addresses.end);
            findings.add_once(Rule::OutOfBounds, step.pc, || match next {
                Some(next) => format!("this {deed} before the start of `{}`", next.name),
                None => format!(
                    "this {deed} past the end of `{name}`, which has {} bytes",
                    addresses.len()
                ),
            });
        }
        let Some(map) = &mut self.stack_map else { return };
        if let Some(start) = address.checked_sub(STACK_MAP).filter(|_| stores) {
            let value = step.registers.gpr[step.instruction.data_register(transfer)].to_be_bytes();
            let (start, count) = (start as usize, usize::from(transfer.bytes));
            if let Some(bytes) = map.get_mut(start..start + count) {
                bytes.copy_from_slice(&value[4 - count..]);
            }
        } else if let Some(&usable) = map.get(judged as usize / 8) {
            // 0 allows all eight bytes, 1 to 7 so many, and a negative number none.
            if usable != 0 && (judged % 8) as i8 >= usable as i8 {
                let message = || format!("this {deed} outside a local variable");
                findings.add_once(Rule::OutOfBounds, step.pc, message);
            }
        }
    }
}
