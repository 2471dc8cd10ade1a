//! The registers of the SYNAPSE unit, and the instructions that work on them.

use super::SynapseOp;
use crate::execute::Execution;
use crate::surroundings::Delivery;
use crate::write_back::Writes;
use serde::{Deserialize, Serialize};

/// The lowest bit of each nibble.
pub const NIBBLES: u128 = u128::MAX / 15;

/// Nibble 0 and word 0 are the most significant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Vectors {
    /// What instructions see. The real registers have no reset; here they start as 0.
    pub front: [u128; 4],
    /// What the array sees.
    pub back: [u128; 4],
    pub tables: [u64; 2],
    /// All four bits of each selected nibble.
    pub selected: u128,
    pub patterns: u16,
}

impl Default for Vectors {
    fn default() -> Self {
        Self { front: [0; 4], back: [0; 4], tables: [0; 2], selected: 0, patterns: 0x965a }
    }
}

impl Vectors {
    pub fn execute(&mut self, op: SynapseOp, execution: Execution, out: &mut Writes) {
        let (word, gpr) = (execution.instruction.word, &execution.registers.gpr);
        let [t, a, b] = [word.rt(), word.ra(), word.rb()].map(|field| field % 4);
        let (v, word_shift) = (&mut self.front, 96 - 32 * b);
        match op {
            SynapseOp::Map => {
                let (source, table) = (v[a], self.tables[b % 2]);
                let entry = |shift: u32| table >> (60 - 4 * (source >> shift & 15)) & 15;
                v[t] = (0..128).step_by(4).map(|shift| u128::from(entry(shift)) << shift).sum();
            }
            SynapseOp::Select => v[t] = v[b] & self.selected | v[a] & !self.selected,
            SynapseOp::MoveToTable => {
                self.tables[t % 2] = u64::from(gpr[word.ra()]) << 32 | u64::from(gpr[word.rb()]);
            }
            SynapseOp::MoveToVector => {
                let others = v[t] & !(u128::from(u32::MAX) << word_shift);
                v[t] = others | u128::from(gpr[word.ra()]) << word_shift;
            }
            SynapseOp::MoveFromVector => execution.write_gpr((v[a] >> word_shift) as u32, out),
            SynapseOp::MoveToPatterns => self.patterns = (gpr[word.ra()] >> 16) as u16,
            SynapseOp::MoveFromPatterns => execution.write_gpr(self.patterns.into(), out),
            SynapseOp::Copy => v[t] = v[a],
            SynapseOp::Swap => std::mem::swap(&mut self.front, &mut self.back),
            SynapseOp::Compare { records } => {
                let everywhere = |nibble: u32| NIBBLES * u128::from(nibble & 15);
                let differs = v[a] & everywhere(word.0 >> 4) ^ everywhere(word.0);
                let differs = differs | differs >> 2;
                self.selected = (!(differs | differs >> 1) & NIBBLES) * 15;
                if records {
                    execution.write_cr_field(if self.selected != 0 { 4 } else { 2 }, out);
                }
            }
            SynapseOp::Operate => {}
        }
    }

    pub fn receive(&mut self, delivery: Delivery) {
        match delivery {
            Delivery::Data(data) => self.back[0] = data,
            Delivery::Evaluation(bits) => self.back[1] |= bits,
        }
    }
}
