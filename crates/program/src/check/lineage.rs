//! Follows the origin of values through the vector registers, and finds results that nothing uses.

use super::Step;
use super::findings::{Findings, Site};
use super::origin::{ANSWERS, Among, CHOSEN, COMPUTED, DECODERS, Origin, Shape, WEIGHTS};
use super::rules::Rule;
use super::scalars::Scalars;
use crate::Program;
use std::collections::BTreeMap;
use vwafer_epp::{Core, Plane, SynapseOp};

/// One of a vector's four words.
#[derive(Clone, Copy, Default)]
pub struct VectorWord {
    pub origin: Origin,
    /// A second column set, from whose weights a `syns` has taken some nibbles.
    pub selected_from: Among,
    /// The instruction whose result this is, until something has used it.
    made_at: Option<u32>,
}

pub type Vector = [VectorWord; 4];

struct Results {
    first: Site,
    what: &'static str,
    count: u64,
    is_used: bool,
}

#[derive(Default)]
pub struct Lineage {
    front: [Vector; 4],
    back: [Vector; 4],
    /// All four bits of each selected nibble. None in the cycle of a comparison.
    selected: Option<u128>,
    patterns: u16,
    /// By the instruction that makes them.
    results: BTreeMap<u32, Results>,
}

/// The word that `syns` makes of two, where `selected` has the nibbles that it takes from `taken`.
fn select(others: VectorWord, taken: VectorWord, selected: u32) -> VectorWord {
    let instead = |mut word: VectorWord, rival: VectorWord| {
        word.origin.kinds |= if rival.origin.has(WEIGHTS | CHOSEN) { CHOSEN } else { 0 };
        word
    };
    match selected {
        0 => return instead(others, taken),
        u32::MAX => return instead(taken, others),
        _ => {}
    }
    let (kept, new) = (others.origin, taken.origin);
    let (kept_owners, new_owners) = (kept.owners(0), new.owners(0));
    let owner =
        |at: usize| if selected >> (4 * at) & 1 == 1 { new_owners[at] } else { kept_owners[at] };
    let sets = if kept.sets == Among::None { new.sets } else { kept.sets };
    let seconds = [new.sets, taken.selected_from, others.selected_from];
    let is_second = |second: &Among| matches!(second, Among::One(_)) && *second != sets;
    VectorWord {
        origin: Origin {
            kinds: kept.kinds | new.kinds,
            sets,
            shape: Shape::Nibbles(std::array::from_fn(owner)),
            cut_at: kept.cut_at.or(new.cut_at),
            idle_answers: 0,
        },
        selected_from: seconds.into_iter().find(is_second).unwrap_or_default(),
        made_at: None,
    }
}

impl Lineage {
    pub fn step(
        &mut self,
        op: SynapseOp,
        step: Step,
        scalars: &mut Scalars,
        findings: &mut Findings,
    ) {
        let word = step.instruction.word;
        let [t, a, b] = [word.rt(), word.ra(), word.rb()].map(|field| field % 4);
        match op {
            SynapseOp::Map => {
                let mut mapped = self.take_front(a);
                for word in mapped.iter_mut().filter(|word| word.origin.kinds != 0) {
                    word.origin.kinds |= COMPUTED;
                    word.origin.idle_answers = 0;
                }
                self.front[t] = self.made(mapped, "the result of this `synm`", step.pc, findings);
            }
            SynapseOp::Select => {
                let (others, taken) = (self.take_front(a), self.take_front(b));
                let selected = self.selected.unwrap_or_default();
                let chosen = std::array::from_fn(|at| {
                    select(others[at], taken[at], (selected >> (96 - 32 * at)) as u32)
                });
                self.front[t] = self.made(chosen, "the result of this `syns`", step.pc, findings);
            }
            SynapseOp::Copy => {
                let copy = self.take_front(a);
                self.front[t] = self.made(copy, "this copy of a vector", step.pc, findings);
            }
            SynapseOp::Compare { .. } => {
                let wanted = word.0 & word.0 >> 4 & 15;
                if self.take_front(a).iter().all(|word| word.origin.idle_answers & wanted != 0) {
                    findings.add_once(Rule::DeadTest, step.pc, || {
                        "this selects by a bit of the answers whose pattern is empty".to_owned()
                    });
                }
                self.selected = None;
            }
            SynapseOp::MoveToVector => {
                let origin = scalars.get(word.ra());
                let shape = Shape::Nibbles(origin.owners(step.registers.gpr[word.ra()]));
                let put = VectorWord { origin: Origin { shape, ..origin }, ..Default::default() };
                let what = "the word that this puts into a vector";
                [self.front[t][b]] = self.made([put], what, step.pc, findings);
            }
            SynapseOp::MoveFromVector => {
                let VectorWord { mut origin, selected_from, .. } = self.take_front(a)[b];
                if selected_from != Among::None {
                    origin.sets = Among::Several;
                }
                scalars.set(word.rt(), origin);
            }
            SynapseOp::Swap => std::mem::swap(&mut self.front, &mut self.back),
            SynapseOp::Operate
            | SynapseOp::MoveToTable
            | SynapseOp::MoveToPatterns
            | SynapseOp::MoveFromPatterns => {}
        }
    }

    #[inline]
    pub fn cycle(&mut self, core: &Core) {
        self.selected.get_or_insert(core.vectors.selected);
        self.patterns = core.vectors.patterns;
    }

    pub fn read(&mut self, plane: Plane, set: usize) {
        self.back[0] = std::array::from_fn(|word| {
            let origin = match plane {
                Plane::Weights => Origin::of_weights(set, word),
                Plane::Decoders => Origin::of_kinds(DECODERS),
            };
            VectorWord { origin, ..Default::default() }
        });
    }

    pub fn evaluate(&mut self, pc: u32, findings: &Findings) {
        let empty = (0..4).filter(|bit| self.patterns >> (4 * bit) & 15 == 0);
        let mut idle_answers = empty.fold(0, |bits, bit| bits | 0x1111_1111 << bit);
        // The answers are ORed into those of an earlier evaluation.
        let earlier = self.back[1][0].origin;
        if earlier.kinds != 0 {
            idle_answers &= earlier.idle_answers;
        }
        let origin = Origin { idle_answers, ..Origin::of_kinds(ANSWERS) };
        let answers = VectorWord { origin, ..Default::default() };
        self.back[1] = self.made([answers; 4], "the outcome of this evaluation", pc, findings);
    }

    /// What a write takes to the array.
    pub fn written(&mut self) -> Vector {
        Self::take(&mut self.back[0], &mut self.results)
    }

    fn take_front(&mut self, number: usize) -> Vector {
        Self::take(&mut self.front[number], &mut self.results)
    }

    fn take(vector: &mut Vector, results: &mut BTreeMap<u32, Results>) -> Vector {
        for word in vector.iter_mut() {
            if let Some(results) = word.made_at.take().and_then(|pc| results.get_mut(&pc)) {
                results.is_used = true;
            }
        }
        *vector
    }

    /// Books a result, if it depends on anything from the chip.
    fn made<const N: usize>(
        &mut self,
        mut words: [VectorWord; N],
        what: &'static str,
        pc: u32,
        findings: &Findings,
    ) -> [VectorWord; N] {
        if words.iter().all(|word| word.origin.kinds & !CHOSEN == 0) {
            return words;
        }
        let first = findings.site(pc);
        let fresh = Results { first, what, count: 0, is_used: false };
        let results = self.results.entry(first.pc).or_insert(fresh);
        results.count += 1;
        for word in &mut words {
            word.made_at = (!results.is_used).then_some(first.pc);
        }
        words
    }

    pub fn finish(&self, program: &Program, findings: &mut Findings) {
        for Results { first, what, count, is_used } in self.results.values() {
            // The compiler may have made several copies of one line, of which only some are needed.
            let line_is_used = self.results.values().any(|other| {
                other.is_used
                    && other.what == *what
                    && program.on_one_line(first.pc, other.first.pc)
            });
            // The end of the run may have cut off the use of a single result.
            if !is_used && !line_is_used && *count > 1 {
                let message = format!(
                    "{what} is made {count} times, but is never used and never reaches the array"
                );
                findings.add_at(Rule::UnusedResult, *first, message);
            }
        }
    }
}
