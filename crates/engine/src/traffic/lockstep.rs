//! One thread's share of the nodes, whose neurons take each step together in a pool.
//!
//! This serves networks in which every chip has fixed jumps. A chip is visited only in a step in
//! which one of its neurons has fired or something else is due on it. Its bus is the plain one.

use super::exchange::Exchange;
use super::post::{Loan, Post};
use super::running::SharedAdvance;
use super::{Departure, TICK, Traffic};
use crate::{HicannNode, NodeId};
use vwafer_base::{Clock, Time};
use vwafer_neuron::{NeuronId, Pool};

pub struct Lockstep<'a> {
    post: Post<'a>,
    loan: Loan,
    advance: SharedAdvance<'a>,
    step_clock: Clock,
    until: Time,
    /// By node: when there is next work beside that of its bus, and when there is any.
    chores: Vec<Time>,
    visits: Vec<Time>,
    /// No node's visit is due before this.
    next_visit: Time,
    /// Departures that cannot matter to the coming step wait here, while their jumps come from memory.
    waiting: Vec<Departure>,
    /// Those of its own nodes that have arrivals after `until` left.
    on_the_way: Vec<Departure>,
}

impl<'a> Lockstep<'a> {
    /// The nodes must all be at one time, and their neurons must fit into one pool.
    pub fn new(
        traffic: &'a Traffic,
        (first, own): (usize, &'a mut [HicannNode]),
        until: Time,
        advance: SharedAdvance<'a>,
    ) -> Self {
        let (step_clock, now, count) = (own[0].chip.step_clock(), own[0].chip.now(), own.len());
        let mut post = Post::new(traffic, first, own, until);
        let neurons = post.own.iter_mut().map(|node| node.chip.lent_parts().0);
        let mut pool = Pool::new(step_clock.last_edge_by(now), neurons);
        for (member, node) in post.own.iter_mut().enumerate() {
            pool.take_jumps(member, node.chip.lent_parts().1);
        }
        let first_inputs = [vec![0; first], pool.first_inputs()].concat();
        let table = traffic.fan_out.as_ref().expect("nodes run in lockstep only with a table");
        let bundles = table.bundles(first..first + count, &first_inputs);
        let mut loan = Loan { pool, first_inputs, bundles };
        post.take_over_own_wires(&mut loan);
        Self {
            post,
            loan,
            advance,
            step_clock,
            until,
            // Each node is visited even at the present instant, for what was injected there.
            chores: vec![now; count],
            visits: vec![now; count],
            next_visit: now,
            waiting: Vec::new(),
            on_the_way: Vec::new(),
        }
    }

    /// Runs to the end, or until another thread has panicked.
    pub fn work(&mut self, mut exchange: Exchange) -> Option<()> {
        let mut fired = Vec::new();
        loop {
            let edge = self.step_clock.edge(self.loan.pool.calendar.step());
            let next_edge = edge + self.step_clock.period();
            if next_edge > self.until {
                self.chores.fill(self.until);
                self.visits.fill(self.until);
                self.next_visit = self.until;
                self.visit_nodes(&fired, self.until);
                exchange.finish(&mut self.waiting)?;
                self.hand_out();
                return Some(());
            }
            self.visit_nodes(&fired, next_edge - TICK);
            exchange.before_step(edge..next_edge, &mut self.waiting)?;
            self.waiting.iter().for_each(|departure| self.loan.bundles.expect(departure));
            let first_arrival = |departure: &Departure| match self.post.is_own(departure) {
                true => departure.time,
                false => departure.time + exchange.lead.delay,
            };
            if self.waiting.iter().any(|departure| first_arrival(departure) <= edge) {
                self.hand_out();
            }
            fired.clear();
            self.loan.pool.step(&mut fired);
            self.hand_out();
        }
    }

    fn hand_out(&mut self) {
        for departure in &self.waiting {
            let is_whole = self.post.hand_out(*departure, Some(&mut self.loan));
            if !is_whole && self.post.is_own(departure) {
                self.on_the_way.push(*departure);
            }
        }
        self.waiting.clear();
    }

    /// Brings each node to `end` that has spikes at the present step's edge, or other work by then.
    #[inline]
    fn visit_nodes(&mut self, fired: &[(u16, NeuronId)], end: Time) {
        for spikes in fired.chunk_by(|a, b| a.0 == b.0) {
            self.visit(spikes[0].0.into(), spikes, end);
        }
        if self.next_visit <= end {
            self.next_visit = Time::NEVER;
            for member in 0..self.visits.len() {
                if self.visits[member] <= end {
                    self.visit(member, &[], end);
                }
                self.next_visit = self.next_visit.min(self.visits[member]);
            }
        }
    }

    fn visit(&mut self, member: usize, spikes: &[(u16, NeuronId)], end: Time) {
        let (id, fired) =
            (NodeId::new(self.post.first + member), spikes.iter().map(|spike| spike.1));
        let (node, pool) = (&mut self.post.own[member], &mut self.loan.pool);
        // Only the full advance marks what a chip logs as that chip's.
        if self.chores[member] > end
            && !tracing::enabled!(target: "vwafer::chip", tracing::Level::DEBUG)
        {
            node.chip.follow_with_bus(pool, fired, end);
        } else {
            if node.next_sample() <= end {
                pool.show(member, node.chip.lent_parts().0);
            }
            node.chip.catch_up(pool, fired);
            if !spikes.is_empty() {
                (self.advance)(id, node, self.step_clock.edge(pool.calendar.step()));
            }
            (self.advance)(id, node, end);
            pool.follow(member, node.chip.lent_parts().0);
            self.chores[member] = node.next_chore();
        }
        pool.take_jumps(member, node.chip.lent_parts().1);
        self.visits[member] = self.chores[member].min(node.chip.bus.next_work());
        self.next_visit = self.next_visit.min(self.visits[member]);
        self.post.collect(member, &mut self.waiting);
    }

    /// Returns the departures of its own nodes that have not reached all their hearers.
    pub fn finish(self) -> Vec<Departure> {
        self.post.own.iter_mut().for_each(|node| node.chip.bus.unmute());
        self.loan.pool.give_back(self.post.own.iter_mut().map(|node| node.chip.lent_parts()));
        self.post.finish();
        self.on_the_way
    }
}
