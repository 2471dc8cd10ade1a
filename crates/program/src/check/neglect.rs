//! Plastic synapses that a program reads and then passes over, as when a loop stops short.

use super::findings::{Findings, Site};
use super::rules::Rule;
use crate::chip_plan::{ChipPlan, nibble, places, set_address, set_name, synapse_name};
use std::collections::BTreeMap;

/// What has happened this often is the program's habit.
const HABIT: u32 = 3;

#[derive(Clone, Copy, Default)]
struct SetHistory {
    reads: u32,
    writes: u32,
    /// The places whose capacitors have ever answered, and those whose weight has ever changed.
    answered: u32,
    changed: u32,
}

#[derive(Default)]
pub struct Neglect {
    sets: BTreeMap<usize, SetHistory>,
    first_write: Option<Site>,
    evaluates: bool,
    /// The program writes a set even if no weight in it changes.
    writes_always: bool,
}

impl Neglect {
    pub fn read(&mut self, index: usize) {
        let set = self.sets.entry(index).or_default();
        set.reads = set.reads.saturating_add(1);
    }

    pub fn answer(&mut self, index: usize, answers: u128) {
        self.evaluates = true;
        let set = self.sets.entry(index).or_default();
        for place in (0..32).filter(|&place| nibble(answers, place) != 0) {
            set.answered |= 1 << place;
        }
    }

    pub fn write(&mut self, index: usize, changed: u32, site: Site) {
        self.first_write.get_or_insert(site);
        self.writes_always |= changed == 0;
        let set = self.sets.entry(index).or_default();
        set.writes = set.writes.saturating_add(1);
        set.changed |= changed;
    }

    /// `singled_out` has, for each set, the places whose weight the program has looked at.
    /// `is_gated` says that rate counters may have told it to leave a neuron alone.
    pub fn finish(
        mut self,
        plan: &ChipPlan,
        singled_out: &[u32],
        is_gated: bool,
        findings: &mut Findings,
    ) {
        self.sets.retain(|&index, _| plan.sets[index].is_plastic && plan.sets[index].synapses != 0);
        let Some(site) = self.first_write.filter(|_| !plan.has_automatic_update) else { return };
        let message =
            self.unwritten_set(plan).or_else(|| self.unseen_column(plan, singled_out, is_gated));
        if let Some(message) = message {
            findings.add_at(Rule::UnvisitedSynapses, site, message);
        }
    }

    fn unwritten_set(&self, plan: &ChipPlan) -> Option<String> {
        let has_answered =
            |(&index, set): (&usize, &SetHistory)| set.answered & plan.sets[index].synapses != 0;
        let written = || self.sets.iter().filter(|(_, set)| set.writes > 0);
        let counts = || written().map(|(_, set)| set.writes);
        let (least, most) = (counts().min()?, counts().max()?);
        if !self.writes_always || least < HABIT || most > least + 1 {
            return None;
        }
        // A program may write only those sets whose capacitors have answered.
        let needs_answer = written().any(has_answered);
        let (&index, set) = self.sets.iter().find(|&(index, set)| {
            set.writes == 0 && set.reads >= HABIT && (!needs_answer || has_answered((index, set)))
        })?;
        let name = set_name(set_address(index));
        Some(format!(
            "{name} is read {} times and never written, while other sets are written in every sweep",
            set.reads
        ))
    }

    /// Only of a program that takes the weights out of their words one by one.
    fn unseen_column(
        &self,
        plan: &ChipPlan,
        singled_out: &[u32],
        is_gated: bool,
    ) -> Option<String> {
        let is_scalar = self.sets.values().any(|set| set.changed != 0)
            && self.sets.iter().all(|(&index, set)| set.changed & !singled_out[index] == 0);
        if !is_scalar || (is_gated && !self.evaluates) {
            return None;
        }
        let columns = |index: usize| (set_address(index).port, set_address(index).set);
        self.sets.iter().filter(|(_, set)| set.writes >= HABIT).find_map(|(&index, set)| {
            let rows = self.sets.keys().filter(|&&other| columns(other) == columns(index));
            let seen: Vec<u32> = rows.map(|&other| singled_out[other]).collect();
            // Without answers, only a program that treats all rows alike shows what it means.
            let is_regular = seen.len() > 1 && seen.iter().all(|&places| places == seen[0]);
            let due = if self.evaluates { set.answered } else if is_regular { u32::MAX } else { 0 };
            let unseen = seen.iter().fold(due & plan.sets[index].synapses, |rest, seen| rest & !seen);
            let name = synapse_name(set_address(index), places(unseen).next()?);
            Some(format!("the program moves weights one by one, but never looks at that of {name}, nor at any other in that column"))
        })
    }
}
