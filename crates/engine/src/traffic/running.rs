//! Chooses how the nodes run and on how many threads, and runs them.

use super::exchange::{Exchange, Lead};
use super::lockstep::Lockstep;
use super::mail::work_in_parallel;
use super::worker::{Horizon, Worker};
use super::{Departure, Traffic};
use crate::{HicannNode, NodeId};
use std::convert::Infallible;
use vwafer_base::Time;
use vwafer_neuron::Pool;

/// Brings one node to a time.
pub type Advance<'a, E> = &'a mut dyn FnMut(NodeId, &mut HicannNode, Time) -> Result<(), E>;
pub type SharedAdvance<'a> = &'a (dyn Fn(NodeId, &mut HicannNode, Time) + Sync);

/// Gives an advance that cannot fail the form of one that can.
pub fn infallible(
    advance: SharedAdvance<'_>,
) -> impl FnMut(NodeId, &mut HicannNode, Time) -> Result<(), Infallible> {
    move |id, node, time| {
        advance(id, node, time);
        Ok(())
    }
}

/// Lending the neurons to a pool and taking them back costs about as much as this many steps save.
const LEAST_POOLED_STEPS: u64 = 20;
/// A thread pays if it can take this many steps of single neurons before it needs news of the others.
const LEAST_LANE_STEPS: u64 = 8_000;

/// Whether a pool can take the neurons of each run of so many nodes. `lanes` has those of each node.
fn fits_pools(lanes: &[usize], share: usize) -> bool {
    lanes.chunks(share).all(|own| own.iter().sum::<usize>() <= Pool::MOST_LANES)
}

impl Traffic {
    /// Brings all nodes to `until` on this thread. An error of `advance` ends the run where it stands.
    pub(crate) fn run_watched<E>(
        &mut self,
        nodes: &mut [HicannNode],
        until: Time,
        advance: Advance<E>,
    ) -> Result<(), E> {
        if let ([only], true) = (&mut *nodes, self.is_empty()) {
            return advance(NodeId::FIRST, only, until);
        }
        self.review_table(nodes);
        let (departed, outcome) = self.run_on_this_thread(nodes, until, advance);
        self.keep_on_the_way(departed, until);
        outcome
    }

    /// Also returns the departures that have not reached all their hearers.
    fn run_on_this_thread<E>(
        &self,
        nodes: &mut [HicannNode],
        until: Time,
        advance: Advance<E>,
    ) -> (Vec<Departure>, Result<(), E>) {
        let horizons = nodes.iter().map(Horizon::of).collect();
        let mut worker = Worker::new(self, horizons, 0, nodes, 1, until);
        let outcome = loop {
            match worker.sweep(advance) {
                Ok(progress) if !progress.is_done => {}
                outcome => break outcome.map(drop),
            }
        };
        (worker.finish(), outcome)
    }

    /// Brings all nodes to `until` on up to `threads` threads, each with a run of neighbouring nodes.
    pub(crate) fn run(
        &mut self,
        nodes: &mut [HicannNode],
        until: Time,
        threads: usize,
        advance: SharedAdvance,
    ) {
        if let ([only], true) = (&mut *nodes, self.is_empty()) {
            return advance(NodeId::FIRST, only, until);
        }
        self.review_table(nodes);
        let share = nodes.len().div_ceil(threads);
        let departed = if let Some(share) = self.pooled_share(nodes, until, share) {
            self.pooled_runs += 1;
            self.run_in_lockstep(nodes, until, share, advance)
        } else if threads == 1 {
            self.run_on_this_thread(nodes, until, &mut infallible(advance)).0
        } else {
            self.run_in_turns(nodes, until, share, advance)
        };
        self.keep_on_the_way(departed, until);
    }

    /// The nodes of each thread in a pooled run, or None if this run cannot be pooled. It doubles
    /// `share` for as long as threads would mostly wait for each other.
    fn pooled_share(&self, nodes: &[HicannNode], until: Time, mut share: usize) -> Option<usize> {
        let (step_clock, now) = (self.fan_out.as_ref()?.step_clock, nodes[0].chip.now());
        let suits = until >= now + step_clock.edge(LEAST_POOLED_STEPS)
            && until >= self.handed_out_until
            && nodes.iter().all(|node| node.chip.now() == now);
        if !suits {
            return None;
        }
        let lanes: Vec<usize> =
            nodes.iter().map(|node| node.chip.pooled_lanes()).collect::<Option<_>>()?;
        if !fits_pools(&lanes, share) {
            return None;
        }
        while share < nodes.len() && !self.uses_all_threads {
            let steps = Lead::between(self, nodes, share).steps(step_clock);
            let lanes_each = (lanes.iter().sum::<usize>() * share / nodes.len()) as u64;
            if lanes_each.saturating_mul(steps) >= LEAST_LANE_STEPS
                || !fits_pools(&lanes, 2 * share)
            {
                break;
            }
            share *= 2;
        }
        Some(share)
    }

    /// This and [`Self::run_in_turns`] return the departures that have not reached all their hearers.
    fn run_in_lockstep(
        &self,
        nodes: &mut [HicannNode],
        until: Time,
        share: usize,
        advance: SharedAdvance,
    ) -> Vec<Departure> {
        let (lead, threads) = (Lead::between(self, nodes, share), nodes.len().div_ceil(share));
        let now = nodes[0].chip.now();
        let mut shares: Vec<_> =
            nodes.chunks_mut(share).enumerate().map(|own| (own, Vec::new())).collect();
        work_in_parallel(&mut shares, |((thread, own), departed), mail| {
            let mut worker = Lockstep::new(self, (*thread * share, own), until, advance);
            worker.work(Exchange::new((*thread, threads), lead, now, mail));
            *departed = worker.finish();
        });
        shares.into_iter().flat_map(|(_, departed)| departed).collect()
    }

    fn run_in_turns(
        &self,
        nodes: &mut [HicannNode],
        until: Time,
        share: usize,
        advance: SharedAdvance,
    ) -> Vec<Departure> {
        let horizons: Vec<Horizon> = nodes.iter().map(Horizon::of).collect();
        let count = nodes.len().div_ceil(share);
        let mut workers: Vec<_> = nodes
            .chunks_mut(share)
            .enumerate()
            .map(|(index, own)| {
                Worker::new(self, horizons.clone(), index * share, own, count, until)
            })
            .collect();
        let all_mail = work_in_parallel(&mut workers, |worker, mail| worker.work(mail, advance));
        let mut departed = Vec::new();
        for (mut worker, mail) in workers.into_iter().zip(&all_mail) {
            mail.unread().flatten().for_each(|news| worker.learn(news));
            departed.extend(worker.finish());
        }
        departed
    }
}
