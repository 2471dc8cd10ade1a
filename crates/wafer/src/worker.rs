//! One thread's share of the stations.

use crate::{Hearing, Station, Traffic};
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

pub struct Worker<'a, S> {
    traffic: &'a Traffic,
    first: usize,
    own: &'a mut [S],
    /// Of all stations, as far as known: no departure that is still to come is earlier.
    horizons: Vec<Time>,
    /// Each station takes one turn even at the present instant, for what was injected there.
    has_swept: bool,
    /// None if there are no other workers.
    untold: Option<Vec<(usize, Departure)>>,
}

impl<'a, S: Station> Worker<'a, S> {
    pub fn new(
        traffic: &'a Traffic,
        horizons: Vec<Time>,
        first: usize,
        own: &'a mut [S],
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

    /// Takes each station as far as it may go.
    pub fn sweep<E>(
        &mut self,
        until: Time,
        advance: &mut impl FnMut(usize, &mut S, Time) -> Result<(), E>,
    ) -> Result<Progress, E> {
        let mut progress = Progress { has_moved: false, is_done: true };
        for number in self.first..self.first + self.own.len() {
            let unknown = self.traffic.senders[number]
                .iter()
                .map(|&(sender, delay)| self.horizons[sender] + delay - TICK);
            let station = &mut self.own[number - self.first];
            let safe = unknown.fold(until, Time::min).max(station.chip().now());
            progress.is_done &= safe >= until;
            if self.has_swept && safe == station.chip().now() {
                continue;
            }
            advance(number, station, safe)?;
            progress.has_moved = true;
            let bus = &mut station.chip().bus;
            self.horizons[number] = bus.horizon(safe);
            let mut departures = std::mem::take(&mut bus.departures);
            for departure in departures.drain(..) {
                self.hand_out(number, departure);
                self.untold.iter_mut().for_each(|untold| untold.push((number, departure)));
            }
            self.own[number - self.first].chip().bus.departures = departures;
        }
        self.has_swept = true;
        Ok(progress)
    }

    fn hand_out(&mut self, sender: usize, (time, channel, address): Departure) {
        for &Hearing { station, bus, delay } in &self.traffic.hearers[sender][channel.index()] {
            if let Some(hearer) = self.own.get_mut(station.wrapping_sub(self.first)) {
                let (chip, time) = (hearer.chip(), time + delay);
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

    /// Each worker but the last has `share` stations.
    pub fn work(
        &mut self,
        until: Time,
        share: usize,
        inbox: &Receiver<Message>,
        all: &[Sender<Message>],
        advance: &impl Fn(&mut S, Time),
    ) {
        let mut others = Others(all.to_vec());
        others.0.remove(self.first / share);
        let mut advance = |_, station: &mut S, time| {
            advance(station, time);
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
