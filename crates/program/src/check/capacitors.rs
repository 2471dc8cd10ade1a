//! Holds the capacitors that a program empties against those that it reads and acts on.

use super::findings::{Findings, Site};
use super::rules::Rule;
use crate::chip_plan::{ChipPlan, nibble, places, set_address, set_index, set_name, synapse_name};
use std::collections::BTreeMap;
use vwafer_epp::ArrayAddress;

const CAUSAL: u8 = 1;
const ACAUSAL: u8 = 2;
/// The bits of a pattern that make it answer to a charge on the causal and the acausal capacitor.
const PATTERN_AC: u16 = 4;
const PATTERN_CA: u16 = 2;
/// Something that has happened this often is no accident of the start or the end of a run.
const HABIT: u32 = 2;

#[derive(Default)]
struct SetHistory {
    loads: u32,
    resets: u32,
    first_reset: Option<Site>,
    /// The opening of a row in which the set was last loaded, and that of its last reset.
    loaded_in: u64,
    reset_in: u64,
    /// How often a load came after a reset in one opening, with no load before the reset.
    loads_of_nothing: u32,
    /// For each place: the capacitors whose charge the latest evaluation has reported.
    answered: [u8; 32],
    /// For each place: how often its weight has moved on an answer since that was last emptied,
    /// and the capacitors that answered.
    owed: [(u32, u8); 32],
    /// The first write that acted on an answer, its place, and the loads before it.
    first_act: Option<(Site, u32, u32)>,
}

pub struct Capacitors {
    sets: BTreeMap<usize, SetHistory>,
    /// SYNRST, by array and side.
    marks: [[u32; 2]; 2],
    first_marking: [Option<Site>; 2],
    /// Counts the openings of rows, from 1.
    opening: u64,
    /// The openings of the latest marking and of the latest reset.
    marked_in: u64,
    reset_in: u64,
    /// A marking that has come after the reset of this opening, with none before it.
    late_marking: Option<Site>,
    /// The first one that no reset followed in its opening, and how many there were.
    late_markings: Option<(Site, u32)>,
}

impl Capacitors {
    pub fn new() -> Self {
        Self {
            sets: BTreeMap::new(),
            marks: [[u32::MAX; 2]; 2],
            first_marking: [None; 2],
            opening: 1,
            marked_in: 0,
            reset_in: 0,
            late_marking: None,
            late_markings: None,
        }
    }

    pub fn mark(&mut self, array: usize, side: usize, marks: u32, site: Site) {
        let is_first = std::mem::replace(&mut self.marked_in, self.opening) != self.opening;
        // To mark all or none afterwards only tidies up.
        if is_first && self.reset_in == self.opening && ![0, u32::MAX].contains(&marks) {
            self.late_marking = Some(site);
        }
        self.marks[array][side] = marks;
        self.first_marking[array].get_or_insert(site);
    }

    pub fn open(&mut self) {
        if let Some(site) = self.late_marking.take() {
            let (_, count) = self.late_markings.get_or_insert((site, 0));
            *count = count.saturating_add(1);
        }
        self.opening += 1;
    }

    pub fn load(&mut self, address: ArrayAddress) {
        let set = self.sets.entry(set_index(address)).or_default();
        set.loads += 1;
        if set.reset_in == self.opening && set.loaded_in != self.opening {
            set.loads_of_nothing += 1;
        }
        set.loaded_in = self.opening;
    }

    pub fn answer(&mut self, address: ArrayAddress, synapses: u32, answers: u128, patterns: u16) {
        let set = self.sets.entry(set_index(address)).or_default();
        for place in places(synapses) {
            let mut sides = 0;
            for bit in places(nibble(answers, place).into()) {
                let pattern = patterns >> (4 * bit);
                sides |= if pattern & PATTERN_AC != 0 { CAUSAL } else { 0 };
                sides |= if pattern & PATTERN_CA != 0 { ACAUSAL } else { 0 };
            }
            set.answered[place as usize] = sides;
        }
    }

    /// `changed` has the places whose weight a write has moved.
    pub fn act(&mut self, address: ArrayAddress, changed: u32, pc: u32, findings: &Findings) {
        let Some(set) = self.sets.get_mut(&set_index(address)) else { return };
        for place in places(changed) {
            let sides = std::mem::take(&mut set.answered[place as usize]);
            if sides != 0 {
                let (times, _) = set.owed[place as usize];
                set.owed[place as usize] = (times + 1, sides);
                set.first_act.get_or_insert_with(|| (findings.site(pc), place, set.loads));
            }
        }
    }

    pub fn reset(
        &mut self,
        address: ArrayAddress,
        plan: &ChipPlan,
        pc: u32,
        findings: &mut Findings,
    ) {
        (self.reset_in, self.late_marking) = (self.opening, None);
        let set = self.sets.entry(set_index(address)).or_default();
        set.resets += 1;
        set.reset_in = self.opening;
        set.first_reset.get_or_insert_with(|| findings.site(pc));
        let [causal, second] = self.marks[usize::from(address.port)];
        let acausal = if plan.has_common_reset { causal } else { second };
        for place in places(plan.sets[set_index(address)].synapses) {
            let emptied =
                (causal >> place & 1) as u8 * CAUSAL + (acausal >> place & 1) as u8 * ACAUSAL;
            let (times, sides) = set.owed[place as usize];
            // The reset may also come before the write that acts on the answer.
            if set.answered[place as usize] & emptied != 0 {
                set.answered[place as usize] = 0;
            }
            if sides & emptied != 0 {
                set.owed[place as usize] = (0, 0);
            } else if times >= HABIT && !plan.keeps_charge {
                findings.add_once(Rule::WrongReset, pc, || {
                    let side = if sides & CAUSAL != 0 { "causal" } else { "acausal" };
                    format!(
                        "the {side} capacitor of {} has moved its weight {times} times, but the marks {causal:#010x} and {acausal:#010x} leave it charged",
                        synapse_name(address, place)
                    )
                });
            }
        }
    }

    pub fn finish(&self, plan: &ChipPlan, findings: &mut Findings) {
        for (&index, set) in &self.sets {
            let address = set_address(index);
            if plan.sets[index].synapses == 0 {
                continue;
            }
            if let Some((site, place, loads)) = set.first_act
                && set.resets < HABIT
                && set.loads >= loads + HABIT
                && set.owed[place as usize].0 > 0
                && !plan.keeps_charge
            {
                let message = format!(
                    "the weight of {} moves on an answer of its capacitors, which are read {} more times and never emptied",
                    synapse_name(address, place),
                    set.loads - loads
                );
                findings.add_at(Rule::MissingReset, site, message);
            }
            let Some(site) = set.first_reset.filter(|_| set.resets >= HABIT) else { continue };
            let how = if set.loads == 0 {
                "and never read"
            } else if set.loads_of_nothing == set.loads {
                "each time just before they are read"
            } else {
                continue;
            };
            let (name, resets) = (set_name(address), set.resets);
            let message = format!("the capacitors of {name} are emptied {resets} times, {how}");
            findings.add_at(Rule::UnreadCapacitors, site, message);
        }
        if let Some((site, count)) = self.late_markings.filter(|(_, count)| *count >= HABIT) {
            let message = format!(
                "{count} times, these marks come after the reset of their row, and so choose the capacitors of the next"
            );
            findings.add_at(Rule::WrongReset, site, message);
        }
        self.check_marked_arrays(findings);
    }

    fn check_marked_arrays(&self, findings: &mut Findings) {
        let is_reset = |array: usize| {
            let mut reset = self.sets.iter().filter(|(_, set)| set.resets > 0);
            reset.any(|(&index, _)| usize::from(set_address(index).port) == array)
        };
        for (array, other) in [(0, 1), (1, 0)] {
            if let (Some(site), None) = (self.first_marking[array], self.first_marking[other])
                && is_reset(other)
                && !is_reset(array)
            {
                let names = ["top", "bottom"];
                let message = format!(
                    "this marks capacitors of the {} array, but all resets go to the {} one",
                    names[array], names[other]
                );
                findings.add_at(Rule::WrongReset, site, message);
            }
        }
    }
}
