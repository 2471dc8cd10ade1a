//! What a simulation runs on, and how it is brought forward in time.

use crate::spikey_node::SpikeyNode;
use crate::{
    HicannNode, Node, NodeId, NodeMut, Sampler, Tables, Traffic, WatchError, Watcher, sampler,
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use vwafer_base::{Line, SpeedUp, Time};
use vwafer_chip::spikey::Spikey;
use vwafer_neuron::NeuronId;

/// Starting threads pays from about this many neuron steps of whole chips.
const LEAST_PARALLEL_WORK: f64 = 500.0;

/// Each watcher with the node that it watches.
pub type Watchers<'a, 'b> = &'a mut [(NodeId, &'b mut dyn Watcher)];

/// One HICANN, a wafer of them, or a Spikey.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Machine(pub(crate) Chips);

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Chips {
    Hicanns(Vec<HicannNode>, Traffic),
    Spikey(Box<SpikeyNode>),
}

/// How a machine is run. Only the speed-up has a part in the result.
#[derive(Clone, Copy)]
pub struct Course<'a> {
    pub speed_up: SpeedUp,
    /// The neurons' step, by which the work is estimated.
    pub step_ms: f64,
    pub most_threads: usize,
    /// The number by which logs name a node's chip.
    pub chip_number: &'a (dyn Fn(NodeId) -> usize + Sync),
}

impl Course<'_> {
    /// What a chip logs while this is held is marked as that chip's.
    #[inline]
    fn enter_chip(&self, node: NodeId) -> tracing::span::EnteredSpan {
        let speed_up = self.speed_up.0;
        tracing::debug_span!(target: "vwafer::chip", "chip", chip = (self.chip_number)(node), speed_up).entered()
    }
}

impl Machine {
    pub fn of_hicanns(nodes: Vec<HicannNode>, traffic: Traffic) -> Self {
        Self(Chips::Hicanns(nodes, traffic))
    }

    /// A train goes by its first line, and `further_lines` has the others that it is sent to.
    pub fn of_spikey(chip: Spikey, further_lines: BTreeMap<Line, Vec<Line>>) -> Self {
        Self(Chips::Spikey(Box::new(SpikeyNode::new(chip, further_lines))))
    }

    pub fn node_count(&self) -> usize {
        match &self.0 {
            Chips::Hicanns(nodes, _) => nodes.len(),
            Chips::Spikey(spikey) => spikey.samplers.len(),
        }
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.node_count()).map(|index| self.node(NodeId::new(index)))
    }

    pub fn node(&self, id: NodeId) -> Node<'_> {
        match &self.0 {
            Chips::Hicanns(nodes, _) => Node::of_hicann(&nodes[id.index()].chip),
            Chips::Spikey(spikey) => Node::of_spikey(spikey, id.index()),
        }
    }

    pub fn node_mut(&mut self, id: NodeId) -> NodeMut<'_> {
        match &mut self.0 {
            Chips::Hicanns(nodes, _) => NodeMut::of_hicann(&mut nodes[id.index()]),
            Chips::Spikey(spikey) => NodeMut::of_spikey(spikey, id.index()),
        }
    }

    /// Makes the table that takes spikes straight to the neurons of other chips, and returns how
    /// many jumps it has. It changes no result, and a run would make it by itself after a while.
    pub fn tabulate_jumps(&mut self) -> usize {
        match &mut self.0 {
            Chips::Hicanns(nodes, traffic) => traffic.tabulate(nodes),
            Chips::Spikey(_) => 0,
        }
    }

    /// For tests: makes a small pooled network use the threads that it is given, though they slow it down.
    pub fn use_all_threads(&mut self) {
        if let Chips::Hicanns(_, traffic) = &mut self.0 {
            traffic.uses_all_threads = true;
        }
    }

    /// How many runs have stepped the neurons of all chips together since this was built or loaded.
    pub fn pooled_runs(&self) -> u64 {
        match &self.0 {
            Chips::Hicanns(_, traffic) => traffic.pooled_runs,
            Chips::Spikey(_) => 0,
        }
    }

    /// Whether it is known, without a look at each neuron, that no voltage has diverged.
    pub fn is_surely_stable(&self) -> bool {
        self.nodes().all(|node| node.hicann().is_some_and(|chip| chip.is_stable()))
    }

    /// The samplers of all nodes.
    pub fn samplers(&self) -> impl Iterator<Item = &Sampler> {
        let by_node: Vec<&Vec<Sampler>> = match &self.0 {
            Chips::Hicanns(nodes, _) => nodes.iter().map(|node| &node.samplers).collect(),
            Chips::Spikey(spikey) => spikey.samplers.iter().collect(),
        };
        by_node.into_iter().flatten()
    }

    fn samplers_mut(&mut self) -> Vec<&mut Vec<Sampler>> {
        match &mut self.0 {
            Chips::Hicanns(nodes, _) => nodes.iter_mut().map(|node| &mut node.samplers).collect(),
            Chips::Spikey(spikey) => spikey.samplers.iter_mut().collect(),
        }
    }

    /// Puts these samplers in place of all that the nodes have.
    pub fn set_samplers(&mut self, samplers: Vec<(NodeId, Sampler)>) {
        self.samplers_mut().into_iter().for_each(Vec::clear);
        for (node, sampler) in samplers {
            self.node_mut(node).add_sampler(sampler);
        }
    }

    /// How many values the samplers will take up to that time.
    pub fn samples_until(&self, time: Time) -> f64 {
        self.samplers().map(|sampler| sampler.samples_until(time)).sum()
    }

    /// Moves what the samplers have taken into the tables, and returns the spikes in order of time.
    /// What falls on one instant goes in the order of the nodes.
    pub fn collect(&mut self, tables: &mut dyn Tables) -> Vec<(Time, NodeId, NeuronId)> {
        sampler::collect(self.samplers_mut().into_iter().flatten(), tables);
        let by_node = match &mut self.0 {
            Chips::Hicanns(nodes, _) => nodes.iter_mut().map(|node| &mut node.spikes).collect(),
            Chips::Spikey(spikey) => vec![&mut spikey.spikes],
        };
        let mut fired = Vec::new();
        for (node, spikes) in NodeId::enumerate(by_node) {
            fired.extend(spikes.drain(..).map(|(time, neuron)| (time, node, neuron)));
        }
        fired.sort_by_key(|&(time, ..)| time);
        fired
    }

    /// Brings all nodes to `until`, and returns whether they got there. A watcher may stop the run
    /// earlier, and a wafer's chips are then no longer in step.
    pub fn advance(
        &mut self,
        until: Time,
        course: Course,
        watchers: Watchers,
    ) -> Result<bool, WatchError> {
        let speed_up = course.speed_up;
        let (nodes, traffic) = match &mut self.0 {
            Chips::Hicanns(nodes, traffic) => (nodes, traffic),
            Chips::Spikey(spikey) => {
                let _chip = course.enter_chip(NodeId::FIRST);
                spikey.advance(until, speed_up);
                return Ok(true);
            }
        };
        let advance = |id: NodeId, node: &mut HicannNode, time: Time| {
            let _chip = course.enter_chip(id);
            node.advance(time, speed_up);
        };
        let threads = course.most_threads.min(nodes.len());
        let span = until - nodes[0].chip.now().min(until);
        let work = speed_up.biological(span).as_ms() / course.step_ms * nodes.len() as f64;
        if watchers.is_empty() {
            traffic.run(
                nodes,
                until,
                if work >= LEAST_PARALLEL_WORK { threads } else { 1 },
                &advance,
            );
            return Ok(true);
        }
        let outcome = traffic.run_watched(nodes, until, &mut |id, node, time| {
            let Some((_, watcher)) = watchers.iter_mut().find(|(watched, _)| *watched == id) else {
                advance(id, node, time);
                return Ok(());
            };
            let _chip = course.enter_chip(id);
            node.advance_watched(time, speed_up, *watcher).map_err(Interruption::Failure)?;
            if watcher.wants_stop() { Err(Interruption::Stop) } else { Ok(()) }
        });
        match outcome {
            Ok(()) => Ok(true),
            Err(Interruption::Stop) => Ok(false),
            Err(Interruption::Failure(error)) => Err(error),
        }
    }
}

/// How a watcher ends a run early.
enum Interruption {
    Stop,
    Failure(WatchError),
}
