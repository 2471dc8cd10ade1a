//! What a program has read, written and reset, against what is plastic and in use.

use super::findings::{Findings, Site};
use super::rules::Rule;
use crate::chip_plan::{ChipPlan, row_name, row_of, set_address, set_index, set_name};
use crate::operations::Operation;
use serde::{Deserialize, Serialize};
use vwafer_epp::{ArrayAddress, Plane};

/// What a program did to one column set, which is 32 places of a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SetUse {
    /// As experiments number the rows, 0 to 447.
    pub row: u16,
    /// 0 to 7.
    pub set: u8,
    /// How many synapses the experiment has there.
    pub synapses: u32,
    /// Whether the row is plastic.
    pub plastic: bool,
    /// Of weights, decoders or capacitors.
    pub reads: u64,
    /// Of weights or decoders.
    pub writes: u64,
    /// Of capacitors.
    pub resets: u64,
}

#[derive(Clone, Copy, Default)]
struct Visits {
    reads: u64,
    writes: u64,
    resets: u64,
    /// How many openings of a row have touched the set, and the latest of them.
    rounds: u64,
    opening: u64,
}

pub struct Footprint {
    visits: Vec<Visits>,
    opening: u64,
    first_operation: Option<Site>,
    first_write: Option<Site>,
    first_decoder_change: Option<(Site, ArrayAddress)>,
    touches_weights: bool,
    /// How many weights and decoders of plastic synapses have changed.
    changes: u64,
}

impl Footprint {
    pub fn new() -> Self {
        Self {
            visits: vec![Visits::default(); ChipPlan::SETS],
            opening: 1,
            first_operation: None,
            first_write: None,
            first_decoder_change: None,
            touches_weights: false,
            changes: 0,
        }
    }

    pub fn count(&mut self, operation: Operation, address: ArrayAddress, site: Site) {
        self.first_operation.get_or_insert(site);
        let visits = &mut self.visits[set_index(address)];
        match operation {
            Operation::Read(_) | Operation::Load => visits.reads += 1,
            Operation::Write(..) => {
                visits.writes += 1;
                self.first_write.get_or_insert(site);
            }
            Operation::Reset => visits.resets += 1,
            Operation::Open => return self.opening += 1,
            Operation::Evaluate | Operation::Answers { .. } => return,
        }
        visits.rounds += u64::from(visits.opening != self.opening);
        visits.opening = self.opening;
        self.touches_weights |= matches!(
            operation,
            Operation::Read(Plane::Weights) | Operation::Write(Plane::Weights, _)
        );
    }

    pub fn check_place(
        operation: Operation,
        address: ArrayAddress,
        plan: &ChipPlan,
        pc: u32,
        findings: &mut Findings,
    ) {
        let set = &plan.sets[set_index(address)];
        if set.is_plastic {
            return;
        }
        let state = if set.row_is_used { "is not plastic" } else { "has no synapses" };
        let (rule, deed) = match operation {
            Operation::Write(..) => (Rule::WriteOutside, "writes to"),
            Operation::Reset => (Rule::WriteOutside, "empties the capacitors of"),
            Operation::Read(_) | Operation::Load if !set.row_is_used => (Rule::EmptyRead, "reads"),
            _ => return,
        };
        findings.add_once(rule, pc, || format!("this {deed} {}, which {state}", row_name(address)));
    }

    /// `changed` has the places of plastic synapses that a write has changed.
    pub fn change(&mut self, plane: Plane, address: ArrayAddress, changed: u32, site: Site) {
        self.changes += u64::from(changed.count_ones());
        if plane == Plane::Decoders && changed != 0 {
            self.first_decoder_change.get_or_insert((site, address));
        }
    }

    pub fn finish(&self, plan: &ChipPlan, findings: &mut Findings) {
        let plastic: Vec<usize> = (0..ChipPlan::SETS)
            .filter(|&index| plan.sets[index].is_plastic && plan.sets[index].synapses != 0)
            .collect();
        if let Some((site, address)) = self.first_decoder_change.filter(|_| !self.touches_weights) {
            let message = format!(
                "this changes the decoders of {}, in a program that never opens a row for its weights",
                set_name(address)
            );
            findings.add_at(Rule::WrongPlane, site, message);
        }
        if plan.has_automatic_update {
            return;
        }
        self.check_learning(plan, !plastic.is_empty(), findings);

        // A single visit may belong to the start-up. A rule that picks its rows by chance leaves
        // some out, but then it also visits some only once or twice.
        let rounds = |&index: &usize| self.visits[index].rounds;
        let is_missed = |index: &usize| rounds(index) <= 1 && self.visits[*index].writes == 0;
        let (missed, visited): (Vec<usize>, Vec<usize>) =
            plastic.iter().copied().partition(is_missed);
        let most_of_any = || self.visits.iter().map(|visits| visits.rounds).max();
        let regular = visited.iter().map(rounds).min().or_else(most_of_any).unwrap_or(0);
        let has_come_round = regular >= 3 + 3 * missed.iter().map(rounds).max().unwrap_or(0);
        let synapses = |sets: &[usize]| -> u32 {
            sets.iter().map(|&index| plan.sets[index].synapses.count_ones()).sum()
        };
        if let (Some(site), Some(&first)) = (self.first_operation, missed.first())
            && has_come_round
        {
            let message = format!(
                "{} of {} plastic synapses are left out of the sweeps, such as those of {}",
                synapses(&missed),
                synapses(&plastic),
                set_name(set_address(first))
            );
            findings.add_at(Rule::UnvisitedSynapses, site, message);
        }
    }

    fn check_learning(&self, plan: &ChipPlan, has_plastic: bool, findings: &mut Findings) {
        if self.changes > 0 {
            return;
        }
        let cause = match (self.first_operation, self.first_write) {
            (None, _) if !(plan.expects_learning && has_plastic) => return,
            (None, _) => "the program never uses the synapse arrays",
            _ if !has_plastic => "the experiment has no plastic synapses",
            (Some(_), None) => "the program never writes to the synapse arrays",
            (Some(_), Some(_)) => "no write has changed a plastic synapse",
        };
        let message = format!("nothing has learned in this run: {cause}");
        match self.first_write.or(self.first_operation) {
            Some(site) => findings.add_at(Rule::NoLearning, site, message),
            None => findings.add_without_place(Rule::NoLearning, message),
        }
    }

    /// The sets that have synapses or were touched, by row.
    pub fn uses(&self, plan: Option<&ChipPlan>) -> Vec<SetUse> {
        let mut uses = Vec::new();
        for (index, &Visits { reads, writes, resets, rounds, .. }) in self.visits.iter().enumerate()
        {
            let address = set_address(index);
            let planned = plan.map(|plan| plan.sets[index]).unwrap_or_default();
            let (synapses, plastic) = (planned.synapses.count_ones(), planned.is_plastic);
            if let Some(row) = row_of(address).filter(|_| synapses > 0 || rounds > 0) {
                uses.push(SetUse {
                    row,
                    set: address.set,
                    synapses,
                    plastic,
                    reads,
                    writes,
                    resets,
                });
            }
        }
        uses.sort_by_key(|set| (set.row, set.set));
        uses
    }
}
