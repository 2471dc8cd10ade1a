//! How threads that step their pools in lockstep keep each other supplied with events.

use super::mail::Mail;
use super::{Departing, Departure, Traffic};
use crate::HicannNode;
use std::ops::Range;
use vwafer_base::{Clock, Time};

/// What a thread tells the others every few steps.
#[derive(Clone)]
pub struct News {
    thread: usize,
    /// It has told of all departures that were listed before this time.
    complete_before: Time,
    departures: Vec<Departure>,
}

/// How soon an event can get from the nodes of one thread to those of another.
#[derive(Clone, Copy)]
pub struct Lead {
    /// From its departure.
    pub delay: Time,
    /// From when its departure is listed.
    notice: Time,
}

impl Lead {
    /// Each thread has `share` nodes.
    pub fn between(traffic: &Traffic, nodes: &[HicannNode], share: usize) -> Self {
        let mut lead = Self { delay: Time::END, notice: Time::END };
        for (senders, departing) in [
            (&traffic.senders, Departing::FromWire),
            (&traffic.immediate_senders, Departing::AtOnce),
        ] {
            for (hearer, senders) in senders.iter().enumerate() {
                for &(sender, delay) in
                    senders.iter().filter(|(from, _)| from.index() / share != hearer / share)
                {
                    let before_departure = match departing {
                        Departing::FromWire => nodes[sender.index()].chip.bus.least_notice(),
                        Departing::AtOnce => Time::ZERO,
                    };
                    lead.delay = lead.delay.min(delay);
                    lead.notice = lead.notice.min(before_departure + delay);
                }
            }
        }
        lead
    }

    /// The steps that a thread can take without news, at least one.
    pub fn steps(self, step_clock: Clock) -> u64 {
        step_clock.first_edge_from(self.notice).max(1)
    }
}

/// One thread's part in the exchange. Its methods give None if another thread has panicked.
pub struct Exchange<'a> {
    pub lead: Lead,
    mail: &'a Mail<News>,
    thread: usize,
    /// By thread, as in [`News`]. Its own entry says what it has told.
    complete_before: Vec<Time>,
    untold: Vec<Departure>,
}

impl<'a> Exchange<'a> {
    /// For the thread of this number among so many, which all begin at `now`.
    pub fn new(
        (thread, threads): (usize, usize),
        lead: Lead,
        now: Time,
        mail: &'a Mail<News>,
    ) -> Self {
        Self { lead, mail, thread, complete_before: vec![now; threads], untold: Vec::new() }
    }

    /// `departures` has the thread's own that were listed during this step. It gains those of the
    /// others, among them all that can arrive by the step's start.
    #[inline]
    pub fn before_step(
        &mut self,
        step: Range<Time>,
        departures: &mut Vec<Departure>,
    ) -> Option<()> {
        if self.complete_before.len() == 1 {
            return Some(());
        }
        self.untold.extend_from_slice(departures);
        let notice = self.lead.notice;
        let suffices = |complete_before: Time| complete_before + notice > step.start;
        // Telling twice within the lead leaves the threads some room to drift apart.
        let next_telling = self.complete_before[self.thread] + Time::from_ticks(notice.ticks() / 2);
        // Two threads that waited without telling would wait for each other.
        if step.end >= next_telling || !suffices(self.others_complete_before()) {
            self.tell(step.end);
        }
        self.listen(suffices, departures)
    }

    /// Tells the thread's last `departures`, and adds all that the others have left to tell.
    pub fn finish(&mut self, departures: &mut Vec<Departure>) -> Option<()> {
        self.untold.extend_from_slice(departures);
        self.tell(Time::NEVER);
        self.listen(|complete_before| complete_before == Time::NEVER, departures)
    }

    fn others_complete_before(&self) -> Time {
        let others =
            self.complete_before.iter().enumerate().filter(|(other, _)| *other != self.thread);
        others.map(|(_, time)| *time).fold(Time::NEVER, Time::min)
    }

    fn tell(&mut self, complete_before: Time) {
        self.complete_before[self.thread] = complete_before;
        let departures = self.untold.split_off(0);
        self.mail.tell(News { thread: self.thread, complete_before, departures });
    }

    /// Reads the news that have come, and waits for more until what it knows `suffices`.
    fn listen(
        &mut self,
        suffices: impl Fn(Time) -> bool,
        departures: &mut Vec<Departure>,
    ) -> Option<()> {
        loop {
            let news = match self.mail.unread().next() {
                Some(message) => message?,
                None if suffices(self.others_complete_before()) => return Some(()),
                None => self.mail.await_news()?,
            };
            self.complete_before[news.thread] = news.complete_before;
            departures.extend(news.departures);
        }
    }
}
