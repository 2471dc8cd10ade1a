//! Where the bits of one word came from, and how operations pass that on.
//!
//! Only the flow of data is followed. A value that a branch has chosen, such as the bound of a
//! clamp, comes from nowhere, and nothing is claimed about it.

pub const WEIGHTS: u16 = 1;
pub const DECODERS: u16 = 2;
pub const ANSWERS: u16 = 4;
pub const COUNTERS: u16 = 8;
/// Arithmetic or a table has had a part in the value.
pub const COMPUTED: u16 = 16;
/// A selection or a mask has put the value in the place of weights.
pub const CHOSEN: u16 = 32;
/// A mask has dropped the top bit of a level that had it set, and kept the other three.
pub const TOPLESS: u16 = 64;
/// A new level was ORed onto the old one, of which some bits have stayed.
pub const OVERLAID: u16 = 128;

/// The owner of a nibble into which two synapses have put bits.
pub const CLASH: u8 = u8::MAX;
const NOBODY: u8 = 0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Among {
    #[default]
    None,
    One(u16),
    Several,
}

impl Among {
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, either) | (either, Self::None) => either,
            _ if self == other => self,
            _ => Self::Several,
        }
    }

    /// A factor that was computed from many weights does not change whose weight it scales.
    fn scaled(self, other: Self) -> Self {
        match (self, other) {
            (Self::Several, one @ Self::One(_)) | (one @ Self::One(_), Self::Several) => one,
            _ => self.and(other),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// For each nibble from the lowest: 1 + the place of the weight that it holds, or 0.
    Nibbles([u8; 8]),
    /// A number that was computed from the weights of these places.
    Number(Among),
}

impl Default for Shape {
    fn default() -> Self {
        Self::Nibbles([NOBODY; 8])
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// Any of the constants above.
    pub kinds: u16,
    /// The column sets whose weights have a part in the value.
    pub sets: Among,
    pub shape: Shape,
    /// The instruction that has cut a computed level down to four bits, and so changed it.
    pub cut_at: Option<u32>,
    /// The bits that hold the answers of empty patterns, which never change.
    pub idle_answers: u32,
}

/// A value with its origin.
pub type Operand = (u32, Origin);

fn has_bits(value: u32, nibble: usize) -> bool {
    value >> (4 * nibble) & 15 != 0
}

fn owners_of(nibbles: [u8; 8]) -> Among {
    nibbles.into_iter().fold(Among::None, |owners, owner| match owner {
        NOBODY => owners,
        CLASH => Among::Several,
        _ => owners.and(Among::One(u16::from(owner) - 1)),
    })
}

impl Origin {
    pub fn of_kinds(kinds: u16) -> Self {
        Self { kinds, ..Self::default() }
    }

    /// One of the four words of a column set's weights.
    pub fn of_weights(set: usize, word: usize) -> Self {
        let owners = std::array::from_fn(|nibble| (8 * word + 8 - nibble) as u8);
        let sets = Among::One(set as u16);
        Self { kinds: WEIGHTS, sets, shape: Shape::Nibbles(owners), ..Self::default() }
    }

    pub fn has(self, kinds: u16) -> bool {
        self.kinds & kinds != 0
    }

    /// The places whose weights have a part in the value.
    pub fn places(self) -> Among {
        match self.shape {
            Shape::Number(places) => places,
            Shape::Nibbles([NOBODY, NOBODY, NOBODY, NOBODY, NOBODY, NOBODY, NOBODY, NOBODY])
                if self.has(WEIGHTS) =>
            {
                Among::Several
            }
            Shape::Nibbles(owners) => owners_of(owners),
        }
    }

    /// Whether it still is a word of several weights, each in a nibble.
    fn is_word(self) -> bool {
        matches!(self.shape, Shape::Nibbles(_)) && self.places() == Among::Several
    }

    /// A bit for each place whose weight fills a nibble.
    pub fn held_places(self) -> u32 {
        let Shape::Nibbles(owners) = self.shape else { return 0 };
        let places = owners.into_iter().filter(|owner| ![NOBODY, CLASH].contains(owner));
        places.fold(0, |bits, owner| bits | 1 << (owner - 1))
    }

    /// The owner of each nibble. A number owns those in which it has bits.
    pub fn owners(self, value: u32) -> [u8; 8] {
        match self.shape {
            Shape::Nibbles(owners) => owners,
            Shape::Number(Among::One(place)) => {
                std::array::from_fn(
                    |nibble| {
                        if has_bits(value, nibble) { place as u8 + 1 } else { NOBODY }
                    },
                )
            }
            Shape::Number(_) => [NOBODY; 8],
        }
    }

    /// The outcome of a test, which holds no weight any more.
    pub fn tested(self) -> Self {
        let kinds = self.kinds & (ANSWERS | COUNTERS);
        Self::of_kinds(if kinds == 0 { 0 } else { kinds | COMPUTED })
    }

    /// After the value was rotated to the left and then masked, by the instruction at `pc`.
    pub fn moved(self, value: u32, rotation: u32, mask: u32, pc: u32) -> Self {
        let kept = mask.rotate_right(rotation);
        if kept == 0 {
            return Self::of_kinds(if self.has(WEIGHTS) { CHOSEN } else { 0 });
        } else if !self.has(WEIGHTS) {
            // Compilers multiply a count by shifting it and subtracting it from itself.
            let scales = rotation != 0 && self.has(COUNTERS);
            let kinds = self.kinds | if scales { COMPUTED } else { 0 };
            let idle_answers = self.idle_answers.rotate_left(rotation) & mask;
            return Self { kinds, idle_answers, ..self };
        }
        let Shape::Nibbles(before) = self.shape else {
            let lowest = kept.trailing_zeros();
            let is_cut = kept >> lowest == 15 && value >> lowest > 15;
            return match kept {
                0x8000_0000 => self.tested(),
                _ if is_cut => Self { cut_at: Some(pc), ..self },
                _ => self,
            };
        };
        let mut owners: [u8; 8] =
            std::array::from_fn(|at| if has_bits(kept, at) { before[at] } else { NOBODY });
        if owners == [NOBODY; 8] && before != owners {
            return self.tested();
        }
        let loses_top = |at: usize| {
            before[at] != NOBODY && kept >> (4 * at) & 15 == 7 && value >> (4 * at) & 8 != 0
        };
        let is_topless = rotation.is_multiple_of(4) && (0..8).any(loses_top);
        let kinds = self.kinds | if is_topless { TOPLESS } else { 0 };
        let shape = if rotation.is_multiple_of(4) {
            owners.rotate_right(rotation as usize / 4 % 8);
            Shape::Nibbles(owners)
        } else if let one @ Among::One(_) = owners_of(owners) {
            Shape::Number(one)
        } else {
            Shape::default()
        };
        Self { kinds, shape, ..self }
    }

    /// Of an OR, which keeps the bits of an old level whose nibble was not cleared.
    pub fn overlaid(first: Operand, second: Operand) -> Self {
        let keeps_old_bits = |(old, word): Operand, (new, level): Operand| {
            if !matches!(level.shape, Shape::Number(Among::One(_))) || !word.is_word() {
                return false;
            }
            let (olds, news) = (word.owners(old), level.owners(new));
            (0..8).any(|at| news[at] != NOBODY && news[at] == olds[at] && has_bits(old & !new, at))
        };
        let mut packed = Self::packed(first, second);
        if keeps_old_bits(first, second) || keeps_old_bits(second, first) {
            packed.kinds |= OVERLAID;
        }
        packed
    }

    /// Of an OR or an exclusive OR, which is how words are packed.
    pub fn packed((first_value, first): Operand, (second_value, second): Operand) -> Self {
        let kinds = first.kinds | second.kinds;
        if kinds & WEIGHTS == 0 {
            return Self::of_kinds(if kinds & ANSWERS == 0 { kinds } else { kinds | COMPUTED });
        }
        let (left, right) = (first.owners(first_value), second.owners(second_value));
        let owner = |at: usize| match (has_bits(first_value, at), has_bits(second_value, at)) {
            (true, false) => left[at],
            (false, true) => right[at],
            (true, true) if left[at] != right[at] && left[at].min(right[at]) != NOBODY => CLASH,
            _ => left[at].max(right[at]),
        };
        // A level of one set that is put into the word of another must not pass as a blend of both.
        let is_level = |origin: Self| {
            matches!((origin.shape, origin.sets), (Shape::Number(Among::One(_)), Among::One(_)))
        };
        let sets = match (first.is_word() && is_level(second), second.is_word() && is_level(first))
        {
            (true, _) if first.sets != Among::Several => second.sets,
            (_, true) if second.sets != Among::Several => first.sets,
            _ => first.sets.and(second.sets),
        };
        Self {
            kinds,
            sets,
            shape: Shape::Nibbles(std::array::from_fn(owner)),
            cut_at: first.cut_at.or(second.cut_at),
            idle_answers: 0,
        }
    }

    /// Of any arithmetic that the other methods do not cover.
    pub fn computed(self, other: Self) -> Self {
        self.combined(other, Among::and)
    }

    pub fn product(self, other: Self) -> Self {
        self.combined(other, Among::scaled)
    }

    /// A step that is added to a whole word of weights leaves each in its nibble.
    pub fn sum(self, other: Self) -> Self {
        let sum = self.computed(other);
        for (word, step) in [(self, other), (other, self)] {
            if word.is_word() && !step.has(WEIGHTS) {
                return Self { shape: word.shape, ..sum };
            }
        }
        sum
    }

    fn combined(self, other: Self, merge: fn(Among, Among) -> Among) -> Self {
        let kinds = self.kinds | other.kinds | COMPUTED;
        if kinds & WEIGHTS == 0 {
            return Self::of_kinds(if kinds == COMPUTED { 0 } else { kinds });
        }
        let shape = Shape::Number(merge(self.places(), other.places()));
        Self { kinds, sets: merge(self.sets, other.sets), shape, ..Self::default() }
    }

    /// What a byte of the word takes into the memory; byte 0 is the lowest.
    pub fn byte(self, number: usize) -> Self {
        let Shape::Nibbles(all) = self.shape else { return self };
        let mut owners = [NOBODY; 8];
        owners[..2].copy_from_slice(&all[2 * number..2 * number + 2]);
        let idle_answers = self.idle_answers >> (8 * number) & 0xff;
        Self { shape: Shape::Nibbles(owners), idle_answers, ..self }
    }

    /// Of a value that is loaded from these bytes, the highest first.
    pub fn of_bytes(bytes: &[Self]) -> Self {
        let mut whole = Self::default();
        let mut owners = [NOBODY; 8];
        let mut number = None;
        for (at, byte) in bytes.iter().rev().enumerate() {
            whole.kinds |= byte.kinds;
            whole.sets = whole.sets.and(byte.sets);
            whole.cut_at = whole.cut_at.or(byte.cut_at);
            whole.idle_answers |= byte.idle_answers << (8 * at);
            match byte.shape {
                Shape::Nibbles(own) => owners[2 * at..2 * at + 2].copy_from_slice(&own[..2]),
                Shape::Number(places) => number = Some(places.and(number.unwrap_or_default())),
            }
        }
        whole.shape = match number {
            Some(_) if bytes.iter().any(|byte| byte.shape != bytes[0].shape) => Shape::default(),
            Some(places) => Shape::Number(places),
            None => Shape::Nibbles(owners),
        };
        whole
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WORD: u32 = 0x0f00_0000;

    /// The weight of place 9 plus a step.
    fn raised() -> Origin {
        Origin::of_weights(5, 1).moved(WORD, 8, 15, 0).sum(Origin::default())
    }

    #[test]
    fn a_level_keeps_its_place_through_arithmetic_and_memory() {
        assert_eq!(raised().shape, Shape::Number(Among::One(9)));
        for origin in [raised(), Origin::of_weights(5, 1)] {
            assert_eq!(Origin::of_bytes(&[3, 2, 1, 0].map(|byte| origin.byte(byte))), origin);
        }
    }

    #[test]
    fn a_level_of_16_is_cut_by_a_mask_or_else_lands_in_its_neighbour() {
        assert_eq!(raised().moved(16, 0, 15, 0x40).cut_at, Some(0x40));
        assert_eq!(raised().moved(15, 0, 15, 0x40).cut_at, None);
        let word = Origin::packed((0, Origin::default()), (16 << 24, raised()));
        assert_eq!(word.owners(16 << 24), [0, 0, 0, 0, 0, 0, 0, 10]);
    }

    #[test]
    fn an_or_overlays_a_level_only_if_bits_of_the_old_one_stay() {
        let overlays = |old: u32, new: u32| {
            Origin::overlaid((old, Origin::of_weights(5, 1)), (new, raised())).has(OVERLAID)
        };
        assert!(overlays(0x0700_0000, 0x0800_0000));
        assert!(!overlays(0x0600_0000, 0x0700_0000) && !overlays(0x7077_7777, 0x0800_0000));
    }

    #[test]
    fn a_factor_from_many_rows_leaves_a_weight_its_row_and_a_sum_does_not() {
        let total = Origin::of_weights(1, 0).computed(Origin::of_weights(2, 0));
        assert_eq!(raised().product(total).sets, Among::One(5));
        assert_eq!(raised().sum(total).sets, Among::Several);
    }
}
