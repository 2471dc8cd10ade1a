//! An instruction as a snapshot has it: the word, which is decoded again on loading.

use super::{Instruction, Op, Word};
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct StoredInstruction {
    word: Word,
    step: u8,
    /// A filler has the word of a `nop`.
    #[serde(default)]
    is_filler: bool,
    /// Snapshots of version 1 hold the decoded operation, and only its name tells a filler.
    #[serde(rename = "op", default, skip_serializing, deserialize_with = "names_filler")]
    is_filler_in_version_1: bool,
}

impl From<Instruction> for StoredInstruction {
    fn from(Instruction { word, op, step, .. }: Instruction) -> Self {
        Self { word, step, is_filler: op == Op::Filler, is_filler_in_version_1: false }
    }
}

impl From<StoredInstruction> for Instruction {
    fn from(stored: StoredInstruction) -> Self {
        let is_filler = stored.is_filler || stored.is_filler_in_version_1;
        let first_step = if is_filler { Self::FILLER } else { Self::new(stored.word.0) };
        if stored.step == 0 { first_step } else { first_step.at_step(stored.step) }
    }
}

/// An operation without operands was stored as its name, and any other as a map.
fn names_filler<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    struct Operation;

    impl<'de> Visitor<'de> for Operation {
        type Value = bool;

        fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
            formatter.write_str("an operation")
        }

        fn visit_str<E>(self, name: &str) -> Result<bool, E> {
            Ok(name == "Filler")
        }

        fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<bool, A::Error> {
            IgnoredAny.visit_map(map).map(|_| false)
        }
    }

    deserializer.deserialize_any(Operation)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_step_of_an_instruction_comes_back_as_it_was() {
        const LOAD_WITH_UPDATE: u32 = 0x8464_0004;
        const LOAD_MULTIPLE: u32 = 0xbb81_0008;
        let instructions = [
            Instruction::FILLER,
            Instruction::new(Word::NOP.0),
            Instruction::new(LOAD_WITH_UPDATE),
            Instruction::new(LOAD_WITH_UPDATE).at_step(1),
            Instruction::new(LOAD_MULTIPLE).at_step(3),
        ];
        for instruction in instructions {
            let loaded = Instruction::from(StoredInstruction::from(instruction));
            assert_eq!(format!("{loaded:?}"), format!("{instruction:?}"));
        }
    }
}
