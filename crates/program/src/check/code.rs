//! Tells code from data, by following the branches.

use crate::Program;
use std::collections::BTreeSet;
use vwafer_epp::{Branch, Instruction, Interrupt, Memory, Op, target_of};

#[rustfmt::skip]
const INTERRUPTS: [Interrupt; 6] = [
    Interrupt::Pin, Interrupt::Alignment, Interrupt::Trap, Interrupt::Doorbell,
    Interrupt::FixedInterval, Interrupt::Decrementer,
];

/// Where control can go from one instruction.
#[derive(Default)]
pub struct Ways {
    /// Within the function, or by a tail call.
    pub next: Vec<u32>,
    pub calls: Option<u32>,
    pub returns: bool,
}

pub struct Code<'a> {
    program: &'a Program,
    image: &'a Memory,
    executed: &'a [bool],
    /// The run came to its end, so a call that it made and that did not come back never does.
    run_ended: bool,
    returning: BTreeSet<u32>,
    reached: BTreeSet<u32>,
}

impl<'a> Code<'a> {
    pub fn new(
        program: &'a Program,
        image: &'a Memory,
        executed: &'a [bool],
        run_ended: bool,
    ) -> Self {
        let (returning, reached) = (BTreeSet::new(), BTreeSet::new());
        let mut code = Self { program, image, executed, run_ended, returning, reached };
        let roots = code.roots();
        // What follows a call is code only once the function is known to return.
        loop {
            code.reached = code.follow(roots.clone(), true);
            let called: BTreeSet<u32> =
                code.reached.iter().filter_map(|&pc| code.ways(pc).calls).collect();
            let returns = |&start: &u32| {
                code.follow(vec![start], false).iter().any(|&pc| code.ways(pc).returns)
            };
            let found: Vec<u32> =
                called.difference(&code.returning).copied().filter(returns).collect();
            if found.is_empty() {
                return code;
            }
            code.returning.extend(found);
        }
    }

    fn roots(&self) -> Vec<u32> {
        let sized = self.program.functions.iter().filter(|symbol| !symbol.addresses.is_empty());
        let ran = (0..).step_by(4).zip(self.executed).filter(|(_, ran)| **ran).map(|(pc, _)| pc);
        let jumps =
            |pc: &u32| self.at(*pc).is_some_and(|found| found.op == Op::Branch(Branch::Always));
        let vectors =
            INTERRUPTS.map(Interrupt::vector).into_iter().filter(|pc| jumps(&0) && jumps(pc));
        sized.map(|symbol| symbol.addresses.start).chain(ran).chain(vectors).chain([0]).collect()
    }

    fn follow(&self, mut open: Vec<u32>, into_calls: bool) -> BTreeSet<u32> {
        let mut reached = BTreeSet::new();
        while let Some(pc) = open.pop() {
            if self.at(pc).is_some() && reached.insert(pc) {
                let ways = self.ways(pc);
                open.extend(ways.next.into_iter().chain(ways.calls.filter(|_| into_calls)));
            }
        }
        reached
    }

    pub fn at(&self, pc: u32) -> Option<Instruction> {
        let is_loaded = pc.is_multiple_of(4) && u64::from(pc) < self.program.image_bytes();
        self.image.word(pc).filter(|_| is_loaded).map(Instruction::new)
    }

    pub fn ran(&self, pc: u32) -> bool {
        self.executed.get(pc as usize / 4) == Some(&true)
    }

    pub fn ways(&self, pc: u32) -> Ways {
        let (mut ways, after) = (Ways::default(), pc + 4);
        let Some(Instruction { word, op, .. }) = self.at(pc) else { return ways };
        let function = self.program.function_at(pc).map(|symbol| symbol.addresses.clone());
        let goes_on = match op {
            Op::Branch(branch) => {
                let target = target_of(word, branch, pc);
                let sure = branch == Branch::Always || !(word.tests() || word.counts());
                if word.rc() && target != Some(after) {
                    ways.calls = target;
                    let never_returned = self.run_ended && self.ran(pc);
                    !sure || !never_returned && target.is_none_or(|to| self.returning.contains(&to))
                } else {
                    ways.next.extend(target);
                    ways.returns = target.is_none();
                    // gcc keeps a switch's table in .rodata, so its function is all code.
                    if let Some(function) = function.clone().filter(|_| branch == Branch::ToCtr) {
                        let is_code = |&at: &u32| self.program.place(at).line.is_some();
                        ways.next.extend(function.step_by(4).filter(is_code));
                    }
                    !sure
                }
            }
            Op::Return(..) => return ways,
            Op::Trap { .. } => word.rt() != 31,
            // The last `wait` of a program is often followed by its data.
            Op::Wait | Op::Ignored => function.is_some(),
            _ => true,
        };
        let follows_data =
            op == Op::Wait && self.at(after).is_some_and(|next| next.op == Op::Ignored);
        let is_inside = function.is_none_or(|all| all.contains(&after));
        let is_call_that_returned = matches!(op, Op::Branch(_)) && word.rc() && self.ran(after);
        if is_inside && (goes_on && !follows_data || is_call_that_returned) {
            ways.next.push(after);
        }
        ways
    }

    pub fn contains(&self, pc: u32) -> bool {
        self.reached.contains(&pc)
    }

    /// By address.
    pub fn instructions(&self) -> impl Iterator<Item = (u32, Instruction)> {
        self.reached.iter().filter_map(|&pc| Some((pc, self.at(pc)?)))
    }
}
