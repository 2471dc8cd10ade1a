//! Many chips in step: who hears whom, and how late.
//!
//! Each chip has a time of its own. It may run up to the earliest instant at which a packet that it
//! does not know of could arrive, which follows from its senders' times and the buses' delays. A
//! chip's result does not depend on how its run is cut, and its queue orders packets by content, so
//! any schedule on any number of threads gives the same bytes.

mod worker;

use crate::{HicannNode, NodeId};
use serde::{Deserialize, Serialize};
use vwafer_base::{Channel, InputBus, Time};
use worker::Worker;

/// One arrival of a route at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hearing {
    #[serde(rename = "station")]
    pub node: NodeId,
    /// What that chip's drivers know it as.
    pub bus: InputBus,
    /// After the end of the sender's own wire.
    pub delay: Time,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Traffic {
    /// By node and output.
    hearers: Vec<[Vec<Hearing>; Channel::COUNT]>,
    /// By node: those that it hears, each with its shortest delay.
    senders: Vec<Vec<(NodeId, Time)>>,
}

impl Traffic {
    pub fn new(nodes: usize) -> Self {
        Self { hearers: vec![Default::default(); nodes], senders: vec![Vec::new(); nodes] }
    }

    /// The sender's bus must export the channel.
    pub fn connect(&mut self, sender: NodeId, channel: Channel, hearing: Hearing) {
        self.hearers[sender.index()][channel.index()].push(hearing);
        let senders = &mut self.senders[hearing.node.index()];
        match senders.iter_mut().find(|(known, _)| *known == sender) {
            Some((_, delay)) => *delay = hearing.delay.min(*delay),
            None => senders.push((sender, hearing.delay)),
        }
    }

    fn is_empty(&self) -> bool {
        self.senders.iter().all(Vec::is_empty)
    }
}

fn horizons(nodes: &[HicannNode]) -> Vec<Time> {
    nodes.iter().map(|node| node.chip.bus.horizon(node.chip.now())).collect()
}

/// Brings one node to a time.
type Advance<'a, E> = &'a mut dyn FnMut(NodeId, &mut HicannNode, Time) -> Result<(), E>;

impl Traffic {
    /// Brings all nodes to `until` on this thread. An error of `advance` ends the run where it stands.
    pub(crate) fn run<E>(
        &self,
        nodes: &mut [HicannNode],
        until: Time,
        advance: Advance<E>,
    ) -> Result<(), E> {
        if let ([only], true) = (&mut *nodes, self.is_empty()) {
            return advance(NodeId::FIRST, only, until);
        }
        let mut worker = Worker::new(self, horizons(nodes), 0, nodes, 1);
        while !worker.sweep(until, advance)?.is_done {}
        Ok(())
    }

    /// Does the same as `run` on up to `threads` threads, each with a run of neighbouring nodes.
    pub(crate) fn run_in_parallel(
        &self,
        nodes: &mut [HicannNode],
        until: Time,
        threads: usize,
        advance: &(dyn Fn(NodeId, &mut HicannNode, Time) + Sync),
    ) {
        let share = nodes.len().div_ceil(threads);
        let horizons = horizons(nodes);
        let count = nodes.len().div_ceil(share);
        let (senders, inboxes): (Vec<_>, Vec<_>) =
            (0..count).map(|_| crossbeam_channel::unbounded()).unzip();
        let mut workers: Vec<_> = nodes
            .chunks_mut(share)
            .enumerate()
            .map(|(index, own)| Worker::new(self, horizons.clone(), index * share, own, count))
            .collect();
        // A subscriber that was set for this thread alone should hear the workers too.
        let logs = tracing::dispatcher::get_default(Clone::clone);
        let span = tracing::Span::current();
        std::thread::scope(|scope| {
            for (worker, inbox) in workers.iter_mut().zip(&inboxes) {
                let (senders, logs, span) = (&senders, &logs, &span);
                let mut work =
                    move || span.in_scope(|| worker.work(until, share, inbox, senders, advance));
                scope.spawn(move || tracing::dispatcher::with_default(logs, &mut work));
            }
        });
        // A worker that was done early has left later packets unread.
        for (worker, inbox) in workers.iter_mut().zip(&inboxes) {
            inbox.try_iter().flatten().for_each(|news| worker.learn(news));
        }
    }
}
