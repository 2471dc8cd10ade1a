//! The operations on the synapse arrays, each with the data that it moved.

use vwafer_epp::{ArrayAddress, ArrayOp, Core, Plane, Signals};

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Open,
    Read(Plane),
    Write(Plane, u128),
    Load,
    /// The start of an evaluation.
    Evaluate,
    /// The end of an evaluation, with all that vector 1 then holds.
    Answers {
        answers: u128,
        patterns: u16,
    },
    Reset,
}

#[derive(Default)]
pub struct Operations {
    /// What each array's latest opening selected.
    planes: [Plane; 2],
    /// The evaluation that is under way, with its patterns.
    evaluation: Option<(ArrayAddress, u16)>,
}

impl Operations {
    #[inline]
    pub fn may_have_news(&self, signals: &Signals) -> bool {
        signals.array_start.is_some() || (self.evaluation.is_some() && !signals.array_busy)
    }

    /// The evaluation that has ended in this cycle, and then the operation that has begun.
    pub fn news(
        &mut self,
        signals: &Signals,
        core: &Core,
    ) -> impl Iterator<Item = (Operation, ArrayAddress)> + use<> {
        let ended = self.evaluation.take().map(|(address, patterns)| {
            (Operation::Answers { answers: core.vectors.back[1], patterns }, address)
        });
        let begun = signals
            .array_start
            .and_then(|(op, address)| Some((self.begin(op, address, core)?, address)));
        ended.into_iter().chain(begun)
    }

    fn begin(&mut self, op: ArrayOp, address: ArrayAddress, core: &Core) -> Option<Operation> {
        let plane = &mut self.planes[usize::from(address.port)];
        Some(match op {
            ArrayOp::OpenWeights => {
                *plane = Plane::Weights;
                Operation::Open
            }
            ArrayOp::OpenDecoders => {
                *plane = Plane::Decoders;
                Operation::Open
            }
            ArrayOp::Read => Operation::Read(*plane),
            ArrayOp::Write => Operation::Write(*plane, core.vectors.back[0]),
            ArrayOp::LoadCorrelation => Operation::Load,
            ArrayOp::Evaluate => {
                self.evaluation = Some((address, core.vectors.patterns));
                Operation::Evaluate
            }
            ArrayOp::ResetCorrelation => Operation::Reset,
            ArrayOp::Idle | ArrayOp::Close | ArrayOp::Sample | ArrayOp::Undefined(_) => {
                return None;
            }
        })
    }
}
