//! Follows the origin of values through the general registers and the memory.

use super::Step;
use super::accesses::Access;
use super::findings::Findings;
use super::origin::{Among, COMPUTED, COUNTERS, Origin, WEIGHTS};
use super::rules::Rule;
use crate::ChipPlan;
use vwafer_epp::{Alu, IoRegister, Op, Word};

pub struct Scalars {
    gpr: [Origin; 32],
    /// The registers that hold anything from the chip.
    traced: u32,
    /// By byte, as far as anything from the chip has been stored.
    memory: Vec<Origin>,
    /// By column set: the places whose weight the program has taken out of its word, or cleared in it.
    pub singled_out: Vec<u32>,
    /// Whether the program has subtracted one reading of a rate counter from another.
    pub subtracts_counts: bool,
}

/// The mask of `rlwinm` and its kin.
fn rotate_mask(word: Word) -> u32 {
    Alu::Rlwinm.compute(word, &[u32::MAX; 32], false).value
}

impl Scalars {
    pub fn new() -> Self {
        Self {
            gpr: Default::default(),
            traced: 0,
            memory: Vec::new(),
            singled_out: vec![0; ChipPlan::SETS],
            subtracts_counts: false,
        }
    }

    #[inline]
    pub fn get(&self, number: usize) -> Origin {
        if self.traced >> number & 1 == 1 { self.gpr[number] } else { Origin::default() }
    }

    #[inline]
    pub fn set(&mut self, number: usize, origin: Origin) {
        self.gpr[number] = origin;
        self.traced = self.traced & !(1 << number) | u32::from(origin.kinds != 0) << number;
    }

    #[inline]
    pub fn step(&mut self, step: Step, access: Option<Access>, findings: &mut Findings) {
        let usage = &step.instruction.usage;
        match (step.instruction.op, access) {
            (_, Some(access)) => self.transfer(step, access),
            (Op::Alu(alu), _) if usage.gpr_reads & self.traced != 0 => {
                let result = self.compute(alu, step);
                let masking = self.masking(alu, step);
                // A weight that is the last one left in its word has not been looked at for that.
                let only_packs = matches!(alu, Alu::Or | Alu::Xor)
                    || masking.is_some_and(|(_, mask)| mask.count_zeros() == 4);
                if let (Among::One(set), Among::One(place), false) =
                    (result.sets, result.places(), only_packs)
                {
                    self.singled_out[usize::from(set)] |= 1 << place;
                }
                if let Some((origin, mask)) = masking {
                    self.follow_mask(origin, mask, step.pc, findings);
                }
                self.set(usage.target(), result);
            }
            (Op::UpdateBase(_), _) => {}
            _ => self.traced &= !usage.gpr_writes,
        }
    }

    /// If the instruction picks bits by a mask: where they are from, and the mask as it lies on them.
    fn masking(&self, alu: Alu, step: Step) -> Option<(Origin, u32)> {
        let (word, values) = (step.instruction.word, &step.registers.gpr);
        let (source, mask) = match alu {
            Alu::And if self.get(word.rt()).kinds == 0 => (word.rb(), values[word.rt()]),
            Alu::And => (word.rt(), values[word.rb()]),
            Alu::Andc => (word.rt(), !values[word.rb()]),
            Alu::Andi => (word.rt(), word.ui()),
            Alu::Andis => (word.rt(), word.ui() << 16),
            Alu::Rlwinm => (word.rt(), rotate_mask(word).rotate_right(word.rb() as u32)),
            Alu::Rlwimi => (word.ra(), !rotate_mask(word)),
            _ => return None,
        };
        let origin = self.get(source);
        let is_shift = alu == Alu::Rlwinm && word.rb() != 0 && origin.has(WEIGHTS);
        (!is_shift).then_some((origin, mask))
    }

    fn follow_mask(&mut self, origin: Origin, mask: u32, pc: u32, findings: &mut Findings) {
        if mask != 0 && mask & !origin.idle_answers == 0 {
            findings.add_once(Rule::DeadTest, pc, || {
                "this tests a bit of the answers whose pattern is empty".to_owned()
            });
        }
        if let (Among::One(set), 4) = (origin.sets, mask.count_zeros()) {
            let kept = origin.moved(0, 0, mask, pc).held_places();
            self.singled_out[usize::from(set)] |= origin.held_places() & !kept;
        }
    }

    fn compute(&mut self, alu: Alu, step: Step) -> Origin {
        let (word, values) = (step.instruction.word, &step.registers.gpr);
        let [s, a, b] =
            [word.rt(), word.ra(), word.rb()].map(|number| (values[number], self.get(number)));
        let nothing = Origin::default();
        let moved = |rotation: u32, mask: u32| s.1.moved(s.0, rotation % 32, mask, step.pc);
        let masked = |(value, origin): (u32, Origin), mask: u32, by: Origin| {
            let kept = origin.moved(value, 0, mask, step.pc);
            Origin { kinds: kept.kinds | by.kinds, ..kept }
        };
        let (count, fixed_count) = (b.0 % 32, word.rb() as u32);
        match alu {
            Alu::Or if word.rt() == word.rb() => s.1,
            Alu::Extsb | Alu::Extsh => s.1,
            Alu::Or => Origin::overlaid(s, b),
            Alu::Xor => Origin::packed(s, b),
            Alu::Ori | Alu::Xori => Origin::packed(s, (word.ui(), nothing)),
            Alu::Oris | Alu::Xoris => Origin::packed(s, (word.ui() << 16, nothing)),
            Alu::Andi => moved(0, word.ui()),
            Alu::Andis => moved(0, word.ui() << 16),
            Alu::And if !b.1.has(WEIGHTS) => masked(s, b.0, b.1),
            Alu::And if !s.1.has(WEIGHTS) => masked(b, s.0, s.1),
            Alu::Andc if !b.1.has(WEIGHTS) => masked(s, !b.0, b.1),
            Alu::Slw => moved(count, u32::MAX << count),
            Alu::Srw | Alu::Sraw => moved(32 - count, u32::MAX >> count),
            Alu::Srawi => moved(32 - fixed_count, u32::MAX >> fixed_count),
            Alu::Rlwnm => moved(count, rotate_mask(word)),
            Alu::Rlwinm => moved(fixed_count, rotate_mask(word)),
            Alu::Rlwimi => {
                let mask = rotate_mask(word);
                let inserted = (s.0.rotate_left(fixed_count) & mask, moved(fixed_count, mask));
                Origin::packed(inserted, (a.0 & !mask, masked(a, !mask, nothing)))
            }
            Alu::And | Alu::Andc | Alu::Orc | Alu::Nand | Alu::Nor | Alu::Eqv => s.1.computed(b.1),
            // Compilers use these to turn a comparison into a number.
            Alu::Cntlzw => s.1.tested(),
            Alu::Subfe => a.1.computed(b.1).tested(),
            Alu::Popcntb | Alu::Prtyw => s.1.computed(nothing),
            Alu::Addi | Alu::Addis | Alu::Addic => a.1.sum(nothing),
            Alu::Add | Alu::Addc | Alu::Adde => a.1.sum(b.1),
            Alu::Subf | Alu::Subfc => {
                self.subtracts_counts |=
                    [a.1, b.1].iter().all(|origin| origin.has(COUNTERS) && !origin.has(COMPUTED));
                a.1.sum(b.1)
            }
            Alu::Mullw | Alu::Mulhw | Alu::Mulhwu => a.1.product(b.1),
            Alu::Divw | Alu::Divwu if b.1.sets == Among::Several => a.1.product(b.1),
            Alu::Divw | Alu::Divwu => a.1.computed(b.1),
            Alu::Subfic
            | Alu::Mulli
            | Alu::Neg
            | Alu::Addme
            | Alu::Addze
            | Alu::Subfme
            | Alu::Subfze => a.1.computed(nothing),
        }
    }

    #[inline]
    fn transfer(&mut self, step: Step, access: Access) {
        let Access { address, transfer, .. } = access;
        let data = step.instruction.data_register(transfer);
        let bytes = address as usize..address as usize + usize::from(transfer.bytes);
        if access.stores {
            let origin = self.get(data);
            if origin.kinds != 0 && access.in_memory && self.memory.len() < bytes.end {
                self.memory.resize(bytes.end.next_multiple_of(4), Origin::default());
            }
            let stored = self.memory.get_mut(bytes).unwrap_or_default();
            for (number, byte) in stored.iter_mut().rev().enumerate() {
                *byte = origin.byte(number);
            }
            return;
        }
        let mut loaded = match self.memory.get(bytes) {
            Some(bytes) if bytes.iter().any(|byte| byte.kinds != 0) => Origin::of_bytes(bytes),
            _ if access.in_memory => Origin::default(),
            _ => match IoRegister::at(address, transfer.bytes) {
                Ok(IoRegister::RateCounter { .. }) => Origin::of_kinds(COUNTERS),
                _ => Origin::default(),
            },
        };
        // What is looked up in a table comes from the index.
        let mut indices = step.instruction.usage.gpr_reads & self.traced;
        while indices != 0 {
            loaded = loaded.computed(self.gpr[indices.trailing_zeros() as usize]);
            indices &= indices - 1;
        }
        self.set(data, loaded);
    }
}
