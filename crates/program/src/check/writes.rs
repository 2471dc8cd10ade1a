//! Holds what is written to the synapses against what was there, and against where it came from.

use super::findings::{Findings, Site};
use super::lineage::{Vector, VectorWord};
use super::origin::{
    ANSWERS, Among, CHOSEN, CLASH, COMPUTED, DECODERS, OVERLAID, TOPLESS, WEIGHTS,
};
use super::rules::Rule;
use crate::chip_plan::{
    Digit, SetPlan, nibble, places, set_address, set_index, set_name, synapse_name,
};
use vwafer_epp::{ArrayAddress, Plane};

/// A change by at most this many levels is a step of a gradual rule.
const LONGEST_STEP: u8 = 4;
/// Such a step across either end of the range changes the level by at least this much.
const SHORTEST_WRAP: u8 = 16 - LONGEST_STEP;

/// One write to a column set.
pub struct Write<'a> {
    pub pc: u32,
    pub address: ArrayAddress,
    pub plane: Plane,
    pub plan: &'a SetPlan,
    pub before: u128,
    pub after: u128,
    pub vector: Vector,
    /// The places whose weight the program has ever taken out of its word.
    pub singled_out: u32,
    /// The program has not slept yet, so it may be setting its first weights.
    pub is_start_up: bool,
}

#[derive(Default)]
pub struct Writes {
    /// By the level at which they end.
    steps: [u64; 16],
    jumps: u64,
    /// A bit for each level at which a jump has begun or ended.
    jump_ends: u16,
    first_jump: Option<(Site, String)>,
}

impl Write<'_> {
    fn levels(&self, place: u32) -> (u8, u8) {
        (nibble(self.before, place), nibble(self.after, place))
    }

    fn change(&self, place: u32) -> String {
        let (before, after) = self.levels(place);
        format!("{} goes from {before} to {after}", synapse_name(self.address, place))
    }

    /// The column set, other than this one, whose weights are all that a word was made of.
    fn foreign_set(&self, word: VectorWord) -> Option<ArrayAddress> {
        let partner = ArrayAddress { row: self.address.row ^ 1, ..self.address };
        [word.origin.sets, word.selected_from].into_iter().find_map(|sets| {
            let Among::One(set) = sets else { return None };
            let set = usize::from(set);
            let is_other_digit = self.plan.digit.is_some() && set == set_index(partner);
            (set != set_index(self.address) && !is_other_digit).then(|| set_address(set))
        })
    }
}

impl Writes {
    pub fn check(&mut self, write: &Write, findings: &mut Findings) {
        for (number, &word) in (0..).zip(&write.vector) {
            let synapses = write.plan.synapses & 0xff << (8 * number);
            if synapses == 0 {
                Self::check_empty_word(write, word, number, findings);
            } else if !Self::has_wrong_source(write, word, findings)
                && write.plane == Plane::Weights
            {
                for place in places(synapses) {
                    if word.origin.has(WEIGHTS) {
                        self.check_weight(write, word, place, findings);
                    } else if !word.origin.has(CHOSEN) {
                        Self::check_blind_weight(write, place, findings);
                    }
                }
            }
        }
    }

    /// Levels that land where no synapse is, and not at home too, were put into the wrong word.
    fn check_empty_word(write: &Write, word: VectorWord, number: u32, findings: &mut Findings) {
        let strays = word.origin.held_places() & write.plan.synapses;
        let is_from_here = word.origin.sets == Among::One(set_index(write.address) as u16);
        let Some(place) = places(strays).next().filter(|_| is_from_here) else { return };
        let home = place / 8;
        let content = |number: u32| (write.after >> (96 - 32 * number)) as u32;
        if content(number) != content(home) {
            findings.add_once(Rule::ForeignWeights, write.pc, || {
                let name = set_name(write.address);
                format!(
                    "the levels of word {home} of {name} go to word {number}, which has no synapses"
                )
            });
        }
    }

    /// The word has nothing of any weight in it.
    fn check_blind_weight(write: &Write, place: u32, findings: &mut Findings) {
        let (before, after) = write.levels(place);
        let is_meant = write.is_start_up || write.singled_out >> place & 1 == 1;
        if after == 0 && before > LONGEST_STEP && !is_meant && write.plan.digit.is_none() {
            findings.add_once(Rule::ErasedWeight, write.pc, || {
                format!("{}, and no weight that was read has a part in that", write.change(place))
            });
        }
    }

    fn has_wrong_source(write: &Write, word: VectorWord, findings: &mut Findings) -> bool {
        let target = || set_name(write.address);
        match (write.plane, word.origin.kinds & (WEIGHTS | DECODERS)) {
            (Plane::Weights, DECODERS) => findings.add_once(Rule::WrongPlane, write.pc, || {
                format!("the weights of {} get values that were read from decoders", target())
            }),
            (Plane::Decoders, WEIGHTS) => findings.add_once(Rule::WrongPlane, write.pc, || {
                format!("the decoders of {} get values that were read from weights", target())
            }),
            (Plane::Weights, _) if word.origin.kinds == ANSWERS => {
                findings.add_once(Rule::WrongPlane, write.pc, || {
                    format!("the weights of {} get the answers of an evaluation", target())
                });
            }
            (Plane::Decoders, _) => return false,
            (Plane::Weights, _) => {
                let Some(source) = write.foreign_set(word) else { return false };
                findings.add_once(Rule::ForeignWeights, write.pc, || {
                    format!("{} gets weights that come from {}", target(), set_name(source))
                });
            }
        }
        true
    }

    fn check_weight(
        &mut self,
        write: &Write,
        word: VectorWord,
        place: u32,
        findings: &mut Findings,
    ) {
        let (before, after) = write.levels(place);
        let distance = before.abs_diff(after);
        if distance == 0 {
            return;
        }
        let owner = word.origin.owners(0)[7 - place as usize % 8];
        let source =
            u32::from(owner).checked_sub(1).filter(|&source| source != place && after != 0);
        let neighbours_were_read = write.singled_out >> (place & !7) & 0xff != 0;
        let was_read = owner != 0 || write.singled_out >> place & 1 == 1;
        if let Some(source) = source {
            let is_spill = source.abs_diff(place) == 1 && word.origin.has(COMPUTED);
            if owner == CLASH || is_spill {
                findings.add_once(Rule::WeightSpill, write.pc, || {
                    format!(
                        "{}, since bits of another synapse's level reach it",
                        write.change(place)
                    )
                });
            } else {
                findings.add_once(Rule::ForeignWeights, write.pc, || {
                    let source = synapse_name(write.address, source);
                    format!("{}, which comes from the weight of {source}", write.change(place))
                });
            }
        } else if after == 0 && neighbours_were_read && !was_read {
            findings.add_once(Rule::ErasedWeight, write.pc, || {
                format!(
                    "{}, though the program has looked only at the weights beside it",
                    write.change(place)
                )
            });
        }
        if word.origin.has(OVERLAID) {
            findings.add_once(Rule::WeightSpill, write.pc, || {
                let change = write.change(place);
                format!("a new level is ORed onto the old one, which was not cleared, and {change}")
            });
        }
        // The low digit of an 8-bit weight wraps with every carry.
        if write.plan.digit == Some(Digit::Low) {
            return;
        }
        let cut_at = word.origin.cut_at.filter(|_| write.plan.digit.is_none());
        if let Some(pc) = cut_at.filter(|_| distance >= LONGEST_STEP) {
            findings.add_once(Rule::WeightWrap, pc, || {
                format!(
                    "this cuts a level outside 0 to 15 down to four bits, and {}",
                    write.change(place)
                )
            });
        } else if word.origin.has(TOPLESS) && before >= 8 && after + LONGEST_STEP < before {
            findings.add_once(Rule::WeightWrap, write.pc, || {
                format!("a mask keeps only three bits of a level, and {}", write.change(place))
            });
        } else if distance <= LONGEST_STEP {
            self.steps[usize::from(after)] += 1;
        } else if distance >= SHORTEST_WRAP {
            self.jumps += 1;
            self.jump_ends |= 1 << before | 1 << after;
            self.first_jump.get_or_insert_with(|| (findings.site(write.pc), write.change(place)));
        }
    }

    /// A rule that mostly jumps from end to end has two states, and does not wrap. Its first
    /// steps from the initial weights end in those states too.
    pub fn finish(self, findings: &mut Findings) {
        let between = (0..16).filter(|level| self.jump_ends >> level & 1 == 0);
        let steps: u64 = between.map(|level| self.steps[level]).sum();
        let is_gradual = steps >= self.jumps && !findings.has(Rule::WeightWrap);
        if let Some((site, change)) = self.first_jump.filter(|_| is_gradual) {
            let message =
                format!("{change}, in a rule that otherwise moves weights by small steps");
            findings.add_at(Rule::WeightWrap, site, message);
        }
    }
}
