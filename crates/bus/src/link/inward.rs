//! From the host to an output merger: playback, send queue, link and release buffer.

use super::playback::{Group, Packer, Player};
use super::ticks;
use super::words::{Label, Packet, WRAP_TICKS};
use crate::{EventBus, LinkSpec, Loss, log};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use vwafer_base::{Bus, Channel, SpikePacket, Time};

/// Playback must begin before the chip's time zero, so ticks here count from one wrap earlier.
const HEAD_START: u64 = WRAP_TICKS;
const RELEASE_TICKS: u64 = 2;
/// A DNC lets an event go two of these slots before its time.
const DNC_SLOT_TICKS: u64 = 32;

/// The ticks until which a buffer's events stay, in order.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Buffer(VecDeque<u64>);

impl Buffer {
    fn admit(&mut self, now: u64, until: u64, room: usize, loss: Loss) -> Result<(), Loss> {
        self.0.drain(..self.0.partition_point(|&leaves| leaves <= now));
        (self.0.len() < room).then(|| self.0.push_back(until)).ok_or(loss)
    }
}

/// One chip's link. It plays the stimulus of the whole FPGA, whose eight links share the playback.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Inward {
    spec: LinkSpec,
    link: u8,
    packer: Packer,
    player: Player,
    dnc: Buffer,
    send_queue: Buffer,
    link_free_from: u64,
    release_buffers: [Buffer; Channel::COUNT],
    release_free_from: [u64; Channel::COUNT],
    /// The time of the latest event that was played, for any link.
    played_until: Option<Time>,
    /// By the time that each was meant for.
    fates: VecDeque<(Time, Result<SpikePacket, Loss>)>,
}

fn time_of(tick: u64) -> Time {
    ticks().edge(tick - HEAD_START)
}

impl Inward {
    pub fn new(spec: LinkSpec, link: u8) -> Self {
        Self {
            spec,
            link,
            packer: Packer::new(),
            player: Player::default(),
            dnc: Buffer::default(),
            send_queue: Buffer::default(),
            link_free_from: 0,
            release_buffers: Default::default(),
            release_free_from: [0; Channel::COUNT],
            played_until: None,
            fates: VecDeque::new(),
        }
    }

    /// For the new link of a run that release 0.1.0 began.
    pub fn keep_packing_of_first_release(&mut self) {
        self.packer = Packer::default();
    }

    /// [`Self::supply`] has nothing to do before this time.
    pub fn next_supply(&self) -> Time {
        let next_fate = self.fates.front().map_or(Time::NEVER, |(time, _)| *time);
        self.played_until.unwrap_or_default().min(next_fate)
    }

    /// Hands the bus all events up to `until`. `next` gives the FPGA's stimulus in order of time.
    pub fn supply(
        &mut self,
        until: Time,
        bus: &mut EventBus,
        mut next: impl FnMut() -> Option<(Time, Label)>,
    ) {
        let half_tick = Time::from_ticks(ticks().period().ticks() / 2);
        let mut wishes = || {
            next().map(|(time, label)| (HEAD_START + ticks().last_edge_by(time + half_tick), label))
        };
        while self.played_until.is_none_or(|time| time <= until) {
            match self.packer.group(&self.spec, &mut wishes) {
                None => self.played_until = Some(Time::NEVER),
                Some(Err((tick, label))) => self.book(tick, label.link, |_| Err(Loss::Playback)),
                Some(Ok(Group { events, words })) => {
                    // An overloaded playback can fall further behind than a timestamp can tell.
                    let mut due_ticks = events.iter().map(|&(tick, _)| tick);
                    for word in words {
                        let Some((now, link, packet)) = self.player.play(word) else { continue };
                        let Some(due) = due_ticks.next() else { break };
                        self.book(due, link, |this| this.carry(now, due, packet));
                    }
                }
            }
        }
        for (time, fate) in
            self.fates.drain(..self.fates.partition_point(|(time, _)| *time <= until))
        {
            match fate {
                Ok(packet) => {
                    if packet.time > time {
                        let place = Loss::ReleaseBuffer.place();
                        log::late_on_link(time, packet.time, place, packet.address.index());
                    }
                    bus.schedule(packet);
                }
                Err(loss) => bus.lose_on_the_way(time, loss, None),
            }
        }
    }

    fn book(
        &mut self,
        tick: u64,
        link: u8,
        fate: impl FnOnce(&mut Self) -> Result<SpikePacket, Loss>,
    ) {
        self.played_until = Some(time_of(tick));
        if link == self.link {
            let fate = fate(self);
            self.fates.push_back((time_of(tick), fate));
        }
    }

    fn carry(&mut self, mut now: u64, due: u64, packet: Packet) -> Result<SpikePacket, Loss> {
        let spec = self.spec;
        if now > due {
            return Err(Loss::Playback);
        }
        if spec.dnc_memory > 0 {
            let slot = due / DNC_SLOT_TICKS - 2;
            if now / DNC_SLOT_TICKS > slot {
                return Err(Loss::Dnc);
            }
            let leaves = now.max(slot * DNC_SLOT_TICKS);
            self.dnc.admit(now, leaves, spec.dnc_memory.into(), Loss::Dnc)?;
            now = leaves;
        }
        let sent = now.max(self.link_free_from);
        self.send_queue.admit(now, sent, spec.send_buffer.into(), Loss::SendQueue)?;
        self.link_free_from = sent + u64::from(spec.inward_ticks);

        let (arrival, Label { channel, address, .. }) =
            (self.link_free_from, packet.label(self.link));
        if arrival > due {
            return Err(Loss::Late);
        }
        self.release_buffers[channel.index()].admit(
            arrival,
            due,
            spec.release_buffer.into(),
            Loss::ReleaseBuffer,
        )?;
        // One spare slot lets an event wait for the one before it.
        let release = due.max(self.release_free_from[channel.index()]);
        if release > due + RELEASE_TICKS {
            return Err(Loss::ReleaseBuffer);
        }
        self.release_free_from[channel.index()] = release + RELEASE_TICKS;
        Ok(SpikePacket { time: time_of(release), bus: Bus::Output(channel), address })
    }
}
