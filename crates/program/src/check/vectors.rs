//! The traps of the SYNAPSE unit.

use super::Step;
use super::findings::Findings;
use super::rules::Rule;
use vwafer_epp::{ArrayAddress, ArrayOp, Op, Signals, SynapseOp};

const ALL_WORDS: u8 = 15;

/// A bit for each word.
#[derive(Clone, Copy, Default)]
struct Vector {
    defined: u8,
    /// The words that still hold an evaluation, and of which synapses.
    answers: (u8, ArrayAddress),
}

const WRITTEN: Vector =
    Vector { defined: ALL_WORDS, answers: (0, ArrayAddress { port: 0, row: 0, set: 0 }) };

#[derive(Default)]
pub struct VectorUse {
    front: [Vector; 4],
    back: [Vector; 4],
    /// Of the latest `synops`.
    list_pc: u32,
    /// The array was still busy with an earlier list when the executing instruction issued.
    overlaps: bool,
    /// The instruction that has last filled each table.
    tables: [Option<u32>; 2],
    has_patterns: bool,
    has_selection: bool,
}

impl VectorUse {
    #[inline]
    pub fn step(&mut self, step: Step, findings: &mut Findings) {
        let (Op::Synapse(op), pc, word) = (step.instruction.op, step.pc, step.instruction.word)
        else {
            return;
        };
        let [t, a, b] = [word.rt(), word.ra(), word.rb()].map(|field| field % 4);
        self.check_settings(op, pc, [t, b], findings);
        let front = &mut self.front;
        let mut read = |vector: Vector, number: usize, words: u8| {
            if words & !vector.defined != 0 {
                let message =
                    || format!("this reads v{number}, which has no reset and was never written");
                findings.add(Rule::UninitialisedVector, pc, message);
            }
        };
        match op {
            SynapseOp::Map | SynapseOp::Select => {
                read(front[a], a, ALL_WORDS);
                read(front[b], b, if op == SynapseOp::Select { ALL_WORDS } else { 0 });
                front[t] = WRITTEN;
            }
            SynapseOp::Compare { .. } => read(front[a], a, ALL_WORDS),
            SynapseOp::MoveFromVector => read(front[a], a, 1 << b),
            SynapseOp::MoveToVector => {
                front[t].defined |= 1 << b;
                front[t].answers.0 &= !(1 << b);
            }
            SynapseOp::Copy => front[t] = front[a],
            SynapseOp::Swap => std::mem::swap(&mut self.front, &mut self.back),
            SynapseOp::Operate => {
                if self.overlaps {
                    let message = || {
                        "the list before this one is still running, and with other array timing this one is lost".to_owned()
                    };
                    findings.add(Rule::UnspacedSynops, pc, message);
                }
                self.list_pc = pc;
            }
            SynapseOp::MoveToTable | SynapseOp::MoveToPatterns | SynapseOp::MoveFromPatterns => {}
        }
    }

    /// The tables and the selection have a value after reset, but none that a rule could mean.
    fn check_settings(
        &mut self,
        op: SynapseOp,
        pc: u32,
        [t, b]: [usize; 2],
        findings: &mut Findings,
    ) {
        match op {
            SynapseOp::MoveToTable => self.tables[t % 2] = Some(pc),
            SynapseOp::MoveToPatterns => self.has_patterns = true,
            SynapseOp::Compare { .. } => self.has_selection = true,
            SynapseOp::Select if !self.has_selection => {
                let message = || "no `syncmpi` has come before this `syns`".to_owned();
                findings.add_once(Rule::UnsetSelection, pc, message);
            }
            SynapseOp::Map => {
                let draws = |pc| findings.program().place(pc).symbol.as_deref() == Some("epp_draw");
                let state = match self.tables[b % 2] {
                    None => "was never set",
                    Some(filler) if draws(filler) && !draws(pc) => "`epp_draw` has overwritten",
                    Some(_) => return,
                };
                let message = || format!("this maps through table {}, which {state}", b % 2);
                findings.add_once(Rule::UnsetTable, pc, message);
            }
            _ => {}
        }
    }

    #[inline]
    pub fn cycle(&mut self, signals: &Signals, findings: &mut Findings) {
        self.overlaps = signals.array_busy;
        let (Some((op, address)), pc) = (signals.array_start, self.list_pc) else { return };
        match op {
            ArrayOp::Read => self.back[0] = WRITTEN,
            ArrayOp::Write if self.back[0].defined != ALL_WORDS => {
                let message = || {
                    "this writes v0 of the array's bank, which has no reset and was never written"
                        .to_owned()
                };
                findings.add(Rule::UninitialisedVector, pc, message);
            }
            ArrayOp::Evaluate => {
                let (words, earlier) =
                    std::mem::replace(&mut self.back[1].answers, (ALL_WORDS, address));
                if words != 0 && earlier != address {
                    let message = || {
                        format!(
                            "this ORs its answers into those for {earlier}, which v1 still holds"
                        )
                    };
                    findings.add(Rule::UnclearedEvaluation, pc, message);
                }
                if !self.has_patterns {
                    let message = || "this evaluates with patterns that were never set".to_owned();
                    findings.add_once(Rule::UnsetPatterns, pc, message);
                }
                if address.port == 1 {
                    let message = || {
                        "the published RTL takes the bottom array's evaluation from the top array's lines".to_owned()
                    };
                    findings.add(Rule::BottomEvaluation, pc, message);
                }
            }
            _ => {}
        }
    }
}
