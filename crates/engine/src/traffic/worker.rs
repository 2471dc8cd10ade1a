//! One thread's share of the nodes.

use super::{Advance, Hearing, Traffic};
use crate::{HicannNode, NodeId};
use crossbeam_channel::{Receiver, Sender};
use std::convert::Infallible;
use std::time::{Duration, Instant};
use vwafer_base::{Address, Bus, Channel, SpikePacket, Time};

const TICK: Time = Time::from_ticks(1);

type Departure = (Time, Channel, Address);

/// What a worker tells the others after a sweep. The packets come with the times that they are
/// complete up to, so no one runs past one.
#[derive(Clone)]
pub struct News {
    first: usize,
    horizons: Vec<Time>,
    departures: Vec<(usize, Departure)>,
}

/// None says that a worker has panicked, so that no one waits for it.
type Message = Option<News>;

pub struct Progress {
    has_moved: bool,
    pub is_done: bool,
}

pub struct Worker<'a> {
    traffic: &'a Traffic,
    first: usize,
    own: &'a mut [HicannNode],
    /// Of all nodes, as far as known: no departure that is still to come is earlier.
    horizons: Vec<Time>,
    /// Each node takes one turn even at the present instant, for what was injected there.
    has_swept: bool,
    /// None if there are no other workers.
    untold: Option<Vec<(usize, Departure)>>,
}

impl<'a> Worker<'a> {
    pub fn new(
        traffic: &'a Traffic,
        horizons: Vec<Time>,
        first: usize,
        own: &'a mut [HicannNode],
        workers: usize,
    ) -> Self {
        Self {
            traffic,
            first,
            own,
            horizons,
            has_swept: false,
            untold: (workers > 1).then(Vec::new),
        }
    }

    /// Takes each node as far as it may go.
    pub fn sweep<E>(&mut self, until: Time, advance: Advance<E>) -> Result<Progress, E> {
        let mut progress = Progress { has_moved: false, is_done: true };
        for number in self.first..self.first + self.own.len() {
            let unknown = self.traffic.senders[number]
                .iter()
                .map(|&(sender, delay)| self.horizons[sender.index()] + delay - TICK);
            let node = &mut self.own[number - self.first];
            let safe = unknown.fold(until, Time::min).max(node.chip.now());
            progress.is_done &= safe >= until;
            if self.has_swept && safe == node.chip.now() {
                continue;
            }
            advance(NodeId::new(number), node, safe)?;
            progress.has_moved = true;
            let bus = &mut node.chip.bus;
            self.horizons[number] = bus.horizon(safe);
            let mut departures = std::mem::take(&mut bus.departures);
            for departure in departures.drain(..) {
                self.hand_out(number, departure);
                if let Some(untold) = &mut self.untold {
                    untold.push((number, departure));
                }
            }
            self.own[number - self.first].chip.bus.departures = departures;
        }
        self.has_swept = true;
        Ok(progress)
    }

    fn hand_out(&mut self, sender: usize, (time, channel, address): Departure) {
        for &Hearing { node, bus, delay } in &self.traffic.hearers[sender][channel.index()] {
            if let Some(hearer) = self.own.get_mut(node.index().wrapping_sub(self.first)) {
                let (chip, time) = (&mut hearer.chip, time + delay);
                debug_assert!(time > chip.now(), "a chip has run past a packet");
                chip.bus.relay(SpikePacket { time, bus: Bus::Input(bus), address });
            }
        }
    }

    pub fn learn(&mut self, news: News) {
        news.departures
            .into_iter()
            .for_each(|(sender, departure)| self.hand_out(sender, departure));
        self.horizons[news.first..][..news.horizons.len()].copy_from_slice(&news.horizons);
    }

    /// Each worker but the last has `share` nodes.
    pub fn work(
        &mut self,
        until: Time,
        share: usize,
        inbox: &Receiver<Message>,
        all: &[Sender<Message>],
        advance: &(dyn Fn(NodeId, &mut HicannNode, Time) + Sync),
    ) {
        let mut others = Others(all.to_vec());
        others.0.remove(self.first / share);
        let mut advance = |id, node: &mut HicannNode, time| {
            advance(id, node, time);
            Ok::<_, Infallible>(())
        };
        loop {
            let Ok(progress) = self.sweep(until, &mut advance);
            if progress.has_moved {
                let horizons = self.horizons[self.first..][..self.own.len()].to_vec();
                let departures = self.untold.replace(Vec::new()).unwrap_or_default();
                others.tell(&Some(News { first: self.first, horizons, departures }));
            }
            if progress.is_done {
                return;
            }
            let awaited = (!progress.has_moved).then(|| await_message(inbox));
            for message in awaited.into_iter().chain(inbox.try_iter()) {
                let Some(news) = message else { return };
                self.learn(news);
            }
        }
    }
}

/// News are rarely long in coming, and waking a thread takes longer than a short sweep.
fn await_message(inbox: &Receiver<Message>) -> Message {
    let start = Instant::now();
    while inbox.is_empty() && start.elapsed() < Duration::from_millis(1) {
        std::thread::yield_now();
    }
    inbox.recv().ok().flatten()
}

struct Others(Vec<Sender<Message>>);

impl Others {
    /// The inboxes outlive all workers, so sending cannot fail.
    fn tell(&self, message: &Message) {
        self.0.iter().for_each(|other| drop(other.send(message.clone())));
    }
}

impl Drop for Others {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.tell(&None);
        }
    }
}
