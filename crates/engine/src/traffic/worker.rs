//! One thread's share of the nodes, which take turns to run as far as they may.

use super::mail::Mail;
use super::post::Post;
use super::running::{Advance, SharedAdvance, infallible};
use super::{Departure, TICK, Traffic};
use crate::{HicannNode, NodeId};
use vwafer_base::Time;

/// With a table, no node runs further ahead of the slowest. Otherwise one that hears no other would
/// run to the end at once, and its jumps would push all else out of the cache.
const MOST_LEAD_STEPS: u64 = 32;

/// No departure of a node that is still to come is earlier than these.
#[derive(Clone, Copy)]
pub struct Horizon {
    from_wire: Time,
    at_once: Time,
}

impl Horizon {
    #[inline]
    pub fn of(HicannNode { chip, .. }: &HicannNode) -> Self {
        let from_wire = chip.bus.horizon(chip.now(), chip.processor.is_none());
        Self { from_wire, at_once: chip.now() }
    }
}

/// What a worker tells the others after a sweep. The packets come with the times that they are
/// complete up to, so no one runs past one.
#[derive(Clone)]
pub struct News {
    first: usize,
    horizons: Vec<Horizon>,
    departures: Vec<Departure>,
}

pub struct Progress {
    has_moved: bool,
    pub is_done: bool,
}

pub struct Worker<'a> {
    traffic: &'a Traffic,
    post: Post<'a>,
    until: Time,
    /// Of all nodes, as far as known.
    horizons: Vec<Horizon>,
    /// Each node takes one turn even at the present instant, for what was injected there.
    has_swept: bool,
    has_others: bool,
    /// The departures of its own nodes that the other workers do not know yet.
    untold: Vec<Departure>,
    /// Those that have arrivals after `until` left.
    on_the_way: Vec<Departure>,
}

impl<'a> Worker<'a> {
    pub fn new(
        traffic: &'a Traffic,
        horizons: Vec<Horizon>,
        first: usize,
        own: &'a mut [HicannNode],
        workers: usize,
        until: Time,
    ) -> Self {
        Self {
            traffic,
            post: Post::new(traffic, first, own, until),
            until,
            horizons,
            has_swept: false,
            has_others: workers > 1,
            untold: Vec::new(),
            on_the_way: Vec::new(),
        }
    }

    /// The latest time up to which this node has all its packets.
    #[inline]
    fn safe_time(&self, number: usize) -> Time {
        let earliest = |senders: &[(NodeId, Time)], horizon: fn(&Horizon) -> Time| {
            let arrival = |&(sender, delay): &(NodeId, Time)| {
                horizon(&self.horizons[sender.index()]).ticks() + delay.ticks()
            };
            // Four minima at a time, since each would otherwise wait for the one before it.
            let (fours, rest) = senders.as_chunks::<4>();
            let mut least = [rest.iter().map(arrival).fold(u64::MAX, u64::min); 4];
            for four in fours {
                for (least, sender) in least.iter_mut().zip(four) {
                    *least = arrival(sender).min(*least);
                }
            }
            Time::from_ticks(least.into_iter().fold(u64::MAX, u64::min))
        };
        let mut unknown = earliest(&self.traffic.senders[number], |horizon| horizon.from_wire);
        if let Some(senders) = self.traffic.immediate_senders.get(number) {
            unknown = unknown.min(earliest(senders, |horizon| horizon.at_once));
        }
        self.until.min(unknown - TICK)
    }

    /// Takes each node as far as it may go.
    pub fn sweep<E>(&mut self, advance: Advance<E>) -> Result<Progress, E> {
        let mut progress = Progress { has_moved: false, is_done: true };
        let lead =
            self.traffic.fan_out.as_ref().map(|table| table.step_clock.edge(MOST_LEAD_STEPS));
        let slowest =
            || self.horizons.iter().map(|horizon| horizon.at_once).fold(Time::NEVER, Time::min);
        let limit = lead.map_or(Time::NEVER, |lead| slowest() + lead);
        for (index, number) in (self.post.first..).take(self.post.own.len()).enumerate() {
            let now = self.post.own[index].chip.now();
            let safe = self.safe_time(number).min(limit).max(now);
            progress.is_done &= safe >= self.until;
            if self.has_swept && safe == now {
                continue;
            }
            let outcome = advance(NodeId::new(number), &mut self.post.own[index], safe);
            progress.has_moved = true;
            self.horizons[number] = Horizon::of(&self.post.own[index]);
            self.send(index);
            outcome?;
        }
        self.has_swept = true;
        Ok(progress)
    }

    /// Hands out what has departed from one of its own nodes.
    #[inline]
    fn send(&mut self, index: usize) {
        let told = self.untold.len();
        self.post.collect(index, &mut self.untold);
        self.untold[told..].iter().for_each(|departure| self.post.expect(departure));
        for &departure in &self.untold[told..] {
            if !self.post.hand_out(departure, None) {
                self.on_the_way.push(departure);
            }
        }
        if !self.has_others {
            self.untold.clear();
        }
    }

    pub fn learn(&mut self, news: News) {
        for (index, &departure) in news.departures.iter().enumerate() {
            if let Some(next) = news.departures.get(index + 1) {
                self.post.expect(next);
            }
            self.post.hand_out(departure, None);
        }
        self.horizons[news.first..][..news.horizons.len()].copy_from_slice(&news.horizons);
    }

    /// Returns the departures of its own nodes that have not reached all their hearers.
    pub fn finish(self) -> Vec<Departure> {
        self.post.finish();
        self.on_the_way
    }

    pub fn work(&mut self, mail: &Mail<News>, advance: SharedAdvance) {
        let first = self.post.first;
        let mut advance = infallible(advance);
        loop {
            let Ok(progress) = self.sweep(&mut advance);
            if progress.has_moved {
                let horizons = self.horizons[first..][..self.post.own.len()].to_vec();
                let departures = std::mem::take(&mut self.untold);
                mail.tell(News { first, horizons, departures });
            }
            if progress.is_done {
                return;
            }
            let awaited = (!progress.has_moved).then(|| mail.await_news());
            for message in awaited.into_iter().chain(mail.unread()) {
                let Some(news) = message else { return };
                self.learn(news);
            }
        }
    }
}
