//! The three stages before issue. A cache miss stalls nothing: it feeds fillers.

use crate::icache::InstructionCache;
use crate::instruction::{Instruction, Op};
use crate::predictor::Predictor;
use serde::{Deserialize, Serialize};

const ADDRESS_MASK: u32 = u32::MAX >> 2;

/// Where a slot came from, and what fetch did next.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Origin {
    pub pc: u32,
    pub next_pc: u32,
    pub predicted: bool,
    /// The first slot after a jump.
    pub first: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Slot {
    pub origin: Origin,
    pub instruction: Instruction,
}

impl Slot {
    #[inline(always)]
    pub fn byte_pc(&self) -> u32 {
        self.origin.pc << 2
    }
}

/// Hands the instruction in decode to issue once for each of its steps.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct StepCounter {
    counting: bool,
    step: u8,
}

impl StepCounter {
    /// Returns whether the instruction must stay in decode.
    #[inline(always)]
    fn clock(&mut self, decoding: &Instruction, hold: bool, abort: bool) -> bool {
        let last = decoding.usage.last_step;
        if last == 0 && !self.counting {
            return false;
        }
        let more = if self.counting {
            self.step != last
        } else {
            last > 0 && matches!(decoding.op, Op::Load(_) | Op::Store(_))
        };
        if abort || (!more && !hold) {
            *self = Self::default();
        } else if more {
            *self = Self { counting: true, step: (self.step + u8::from(!hold)) % 32 };
        }
        more && !abort
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fetch {
    /// What is looked up in the cache in this cycle.
    pub address: u32,
    pub last_address: u32,
    /// Where fetch goes back to while it misses.
    retry: u32,
    jumped: bool,
    /// The next slot is the first after a jump.
    mark: bool,
    /// This keeps its value while fetch is stopped, so a long stall refills a line again and again.
    pub miss: bool,
    was_miss: bool,
    prediction: Option<u32>,
    fetched: Origin,
    fetched_word: Instruction,
    pub decoding: Slot,
    pub issuing: Slot,
    steps: StepCounter,
}

impl Fetch {
    pub fn starting_at(address: u32) -> Self {
        let origin = Origin { pc: address, ..Origin::default() };
        let filler = Slot { origin, instruction: Instruction::FILLER };
        Self {
            address,
            last_address: address,
            retry: address,
            jumped: false,
            mark: false,
            miss: false,
            was_miss: true,
            prediction: None,
            fetched: origin,
            fetched_word: Instruction::FILLER,
            decoding: filler,
            issuing: filler,
            steps: StepCounter::default(),
        }
    }

    /// Returns the address that fetch would go to without the jump.
    #[inline(always)]
    pub fn clock<const FAST_PATH: bool>(
        &mut self,
        hold: bool,
        jump: Option<u32>,
        refetching: bool,
        cache: &InstructionCache,
        predictor: &Predictor,
    ) -> u32 {
        let abort = refetching && !self.decoding.origin.first && !self.issuing.origin.first;
        let (step, miss) = (self.steps.step, !FAST_PATH && self.miss);
        let stop = self.steps.clock(&self.decoding.instruction, hold, abort) || hold;
        // The look-up was for the guess, so a branch that is the target of a jump is not predicted.
        let prediction = self.prediction.filter(|_| !self.jumped);
        let guess = match (miss, stop) {
            (true, _) => self.retry,
            (_, true) => self.address,
            _ => prediction.unwrap_or((self.address + 1) & ADDRESS_MASK),
        };
        let (address, next_pc) = (self.address, jump.unwrap_or(guess));
        self.retry = jump.unwrap_or(if miss { self.retry } else { address });
        (self.last_address, self.address, self.jumped) = (address, next_pc, jump.is_some());
        self.prediction = predictor.predict(guess);

        if !hold {
            self.issuing = self.decoding;
            if step != 0 {
                self.issuing.instruction = self.decoding.instruction.at_step(step);
            }
        }
        if !stop || jump.is_some() {
            let missed = miss || self.was_miss;
            self.decoding.instruction =
                *if missed { &Instruction::FILLER } else { &self.fetched_word };
            self.decoding.origin = self.fetched;
            self.fetched =
                Origin { pc: address, next_pc, predicted: prediction.is_some(), first: self.mark };
            self.mark = jump.is_some();
        }
        if !stop {
            let found = cache.look_up(address);
            if let Some(word) = found.filter(|_| !miss) {
                self.fetched_word = *word;
            }
            (self.was_miss, self.miss) = (miss, found.is_none());
        }
        guess
    }
}
