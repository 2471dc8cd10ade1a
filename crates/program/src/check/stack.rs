//! How deep the stack goes: in the run, and on the longest chain of calls in the code.

use super::code::Code;
use super::findings::Findings;
use super::rules::Rule;
use std::collections::{BTreeMap, BTreeSet};
use vwafer_epp::{Alu, Instruction, Op, Transfer};

pub struct Stack {
    image_end: u32,
    memory_bytes: u32,
    /// Where the first frame began.
    top: Option<u32>,
    lowest: u32,
    /// The end of the image, if there is no heap.
    heap_end: u32,
}

/// The bytes that a function and its callees need, and the instruction that opens the last frame.
type Need = (u32, u32);

impl Stack {
    pub fn new(image_end: u32, memory_bytes: u32) -> Self {
        Self { image_end, memory_bytes, top: None, lowest: memory_bytes, heap_end: image_end }
    }

    /// The ABI's way to do it: `stwu r1, -size(r1)`. For a local array of variable length, the
    /// link to the caller's frame comes from another register.
    #[inline]
    pub fn opens_frame(instruction: &Instruction) -> bool {
        matches!(instruction.op, Op::Store(Transfer { updates: true, bytes: 4, .. }))
            && instruction.word.ra() == 1
    }

    /// The stack must stay above what a heap has stored.
    pub fn raise_floor(&mut self, end: u32) {
        self.heap_end = self.heap_end.max(end);
    }

    pub fn is_in_use(&self) -> bool {
        self.top.is_some()
    }

    /// Returns the frame's size, unless it overflows.
    pub fn open_frame(
        &mut self,
        pc: u32,
        old: u32,
        new: u32,
        findings: &mut Findings,
    ) -> Option<u32> {
        // A program that keeps its stack in an array of its own has no bound that we know.
        let top = *self.top.get_or_insert(old);
        if top > self.image_end && !(self.heap_end..=old).contains(&new) {
            let message = || {
                self.overflow(top, format!("the stack grows to {} bytes", top.wrapping_sub(new)))
            };
            findings.add(Rule::StackOverflow, pc, message);
            return None;
        }
        self.lowest = self.lowest.min(new);
        Some(old.saturating_sub(new))
    }

    fn overflow(&self, top: u32, what: String) -> String {
        let (image, room) = (self.image_end, top.saturating_sub(self.heap_end));
        match self.heap_end - image {
            0 => format!("{what}, but the image of {image} bytes leaves it {room}"),
            heap => {
                format!("{what}, but {image} bytes of image and {heap} of heap leave it {room}")
            }
        }
    }

    /// Returns the deepest stack that is known. Recursion and calls through pointers count only as
    /// far as the run took them.
    pub fn finish(&self, code: &Code, findings: &mut Findings) -> u32 {
        let top = self.top.unwrap_or(self.memory_bytes);
        let (bytes, pc) = need(code, 0, &mut BTreeMap::new());
        let has_bound = self.top.is_none_or(|top| top > self.image_end);
        if has_bound && bytes > top - self.image_end && !findings.has(Rule::StackOverflow) {
            let message = || {
                self.overflow(top, format!("a chain of calls to here takes {bytes} bytes of stack"))
            };
            findings.add(Rule::StackOverflow, pc, message);
        }
        bytes.max(top.saturating_sub(self.lowest))
    }
}

fn need(code: &Code, start: u32, known: &mut BTreeMap<u32, Need>) -> Need {
    if let Some(&need) = known.get(&start) {
        return need;
    }
    known.insert(start, (0, start));
    let (mut most, mut seen) = ((0, start), BTreeSet::new());
    let mut open = vec![(start, 0_u32)];
    while let Some((pc, mut depth)) = open.pop() {
        let Some(instruction) = code.at(pc).filter(|_| seen.insert(pc)) else { continue };
        let word = instruction.word;
        match instruction.op {
            Op::Store(Transfer { indexed, .. }) if Stack::opens_frame(&instruction) => {
                let size = if indexed { large_frame(code, pc) } else { word.si() };
                depth = depth.saturating_add((size as i32).min(0).unsigned_abs());
                most = most.max((depth, pc));
            }
            Op::Alu(Alu::Addi) if (word.rt(), word.ra()) == (1, 1) && word.si() as i32 > 0 => {
                depth = depth.saturating_sub(word.si());
            }
            _ if instruction.usage.gpr_writes == 1 << 1 => depth = 0,
            _ => {}
        }
        let ways = code.ways(pc);
        if let Some((bytes, pc)) = ways.calls.map(|callee| need(code, callee, known)) {
            most = most.max((depth.saturating_add(bytes), pc));
        }
        open.extend(ways.next.into_iter().map(|next| (next, depth)));
    }
    known.insert(start, most);
    most
}

/// gcc opens a frame above 32 KiB with `lis`, `ori` and `stwux`. One of variable size counts as 0.
fn large_frame(code: &Code, pc: u32) -> u32 {
    let Some(size_register) = code.at(pc).map(|open| open.word.rb()) else { return 0 };
    let before = (1..=6).filter_map(|back| code.at(pc.checked_sub(4 * back)?));
    let mut writers = before.filter(|earlier| earlier.usage.gpr_writes == 1 << size_register);
    match (writers.next(), writers.next()) {
        (Some(low), Some(high))
            if (low.op, high.op) == (Op::Alu(Alu::Ori), Op::Alu(Alu::Addis)) =>
        {
            high.word.ui() << 16 | low.word.ui()
        }
        _ => 0,
    }
}
