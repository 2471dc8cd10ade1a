//! The direct-mapped instruction cache. Stores never reach it, and only reset empties it.

use crate::instruction::Instruction;
use crate::spec::ProcessorSpec;
use serde::{Deserialize, Serialize};

/// Tag and valid bit are kept word by word, so that a look-up is one comparison.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Entry {
    address: u32,
    /// Decoded as it comes in.
    instruction: Instruction,
}

const INVALID: u32 = u32::MAX;

/// It starts at the wanted word, wraps within the line, and is never abandoned.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Fill {
    first: u32,
    requested: u32,
    received: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InstructionCache {
    words: Vec<Entry>,
    line_words: u32,
    /// The cache has only as many address bits as the memory needs.
    address_mask: u32,
    fill: Option<Fill>,
}

impl InstructionCache {
    pub fn new(spec: &ProcessorSpec) -> Self {
        let (lines, line_words) = (spec.cache.lines, spec.cache.line_words);
        Self {
            words: vec![
                Entry { address: INVALID, instruction: Instruction::new(0) };
                (lines * line_words) as usize
            ],
            line_words,
            address_mask: (spec.memory_bytes / 4).next_power_of_two() - 1,
            fill: None,
        }
    }

    #[inline(always)]
    fn place(&self, address: u32) -> usize {
        (address & self.address_mask) as usize & (self.words.len() - 1)
    }

    #[inline(always)]
    pub fn look_up(&self, address: u32) -> Option<&Instruction> {
        let entry = &self.words[self.place(address)];
        (entry.address == address & self.address_mask).then_some(&entry.instruction)
    }

    #[inline(always)]
    pub fn is_filling(&self) -> bool {
        self.fill.is_some()
    }

    /// The cycles from the start of one fill to the next, if nothing else wants the memory.
    pub fn fill_cycles(&self) -> u64 {
        u64::from(self.line_words) + 2
    }

    pub fn start_fill(&mut self, address: u32) {
        self.fill = Some(Fill { first: address & self.address_mask, requested: 0, received: 0 });
    }

    fn nth_word(&self, fill: Fill, count: u32) -> u32 {
        let within = self.line_words - 1;
        fill.first & !within | (fill.first + count) & within
    }

    /// The word that the fill asks the memory for.
    #[inline(always)]
    pub fn request(&self) -> Option<u32> {
        let fill = self.fill.filter(|fill| fill.requested < self.line_words)?;
        Some(self.nth_word(fill, fill.requested))
    }

    pub fn granted(&mut self) {
        self.fill.iter_mut().for_each(|fill| fill.requested += 1);
    }

    /// Until the first word comes, the old line still hits.
    pub fn receive(&mut self, word: u32) {
        let Some(fill) = self.fill else { return };
        let (address, line_words) = (self.nth_word(fill, fill.received), self.line_words as usize);
        let place = self.place(address);
        if fill.received == 0 {
            let line = &mut self.words[place / line_words * line_words..][..line_words];
            line.iter_mut().for_each(|entry| entry.address = INVALID);
        }
        let entry = &mut self.words[place];
        entry.address = address & self.address_mask;
        if entry.instruction.word.0 != word {
            entry.instruction = Instruction::new(word);
        }
        let received = fill.received + 1;
        self.fill = (received < self.line_words).then_some(Fill { received, ..fill });
    }

    /// For a debugger that has changed the code.
    pub fn clear(&mut self) {
        self.words.iter_mut().for_each(|entry| entry.address = INVALID);
        self.fill = None;
    }
}
