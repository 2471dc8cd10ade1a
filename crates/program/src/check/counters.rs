//! The use of the rate counters.

use super::findings::{Findings, Site};
use super::rules::Rule;
use crate::ChipPlan;
use std::collections::{BTreeMap, BTreeSet};

const COLUMNS: u16 = 256;
/// A counter that is read this often is meant to give a rate, and not a total.
const MANY_READS: u64 = 3;

#[derive(Default)]
pub struct Counters {
    /// By circuit: the first read, and how many there were.
    reads: BTreeMap<u16, (Site, u64)>,
    /// The circuits whose counter was written after it had been read.
    cleared: BTreeSet<u16>,
}

fn name(circuit: u16) -> String {
    let array = if circuit < COLUMNS { "top" } else { "bottom" };
    format!("the rate counter of column {} in the {array} array", circuit % COLUMNS)
}

impl Counters {
    pub fn read(&mut self, circuit: u16, site: Site) {
        self.reads.entry(circuit).or_insert((site, 0)).1 += 1;
    }

    pub fn write(&mut self, circuit: u16) {
        if self.reads.contains_key(&circuit) {
            self.cleared.insert(circuit);
        }
    }

    pub fn any_was_read(&self) -> bool {
        !self.reads.is_empty()
    }

    /// `subtracts` says that the program takes the difference of two readings.
    pub fn finish(&self, plan: &ChipPlan, subtracts: bool, findings: &mut Findings) {
        let is_read = |circuits: &&Vec<u16>| circuits.iter().any(|at| self.reads.contains_key(at));
        let unread = plan.neurons.iter().find(|circuits| !is_read(circuits));
        for (&circuit, &(site, reads)) in &self.reads {
            let has_neuron = plan.neurons.iter().any(|circuits| circuits.contains(&circuit));
            // To read all counters, with or without a neuron, does no harm.
            if let Some(unread) = unread.filter(|_| !has_neuron) {
                let message = format!(
                    "this reads {}, where no neuron is, and {} is never read",
                    name(circuit),
                    name(unread[0])
                );
                findings.add_at(Rule::EmptyRead, site, message);
            }
            if has_neuron && reads >= MANY_READS && !subtracts && !self.cleared.contains(&circuit) {
                let message = format!(
                    "{} is read {reads} times and never cleared, so it gives all spikes since the start",
                    name(circuit)
                );
                findings.add_at(Rule::UnclearedCounter, site, message);
            }
        }
    }
}
