//! Hands the events that have departed to those of one thread's nodes that hear them.

use super::fan_out::FanOut;
use super::{Departure, Hearing, Outlet, Traffic};
use crate::HicannNode;
use std::ops::RangeInclusive;
use vwafer_base::{Bus, SpikePacket, Time};

/// In place of a step, for a way whose arrival is not to be handed out now.
const NOT_NOW: u64 = u64::MAX;

pub struct Post<'a> {
    traffic: &'a Traffic,
    table: Option<&'a FanOut>,
    /// The number of the first of `own`.
    pub first: usize,
    pub own: &'a mut [HicannNode],
    /// Later arrivals wait for the next run, since the host may change their synapses before it.
    /// Packets read their synapses only on arrival, so without a table there is no such limit.
    until: Time,
    /// By outlet: the events that its tabled hearers have got whole, and have yet to count.
    uncounted: Vec<u64>,
    /// For each way of the present sender: the step of its jumps.
    steps: Vec<u64>,
}

impl<'a> Post<'a> {
    /// Also hands out what earlier runs have left on the way.
    pub fn new(traffic: &'a Traffic, first: usize, own: &'a mut [HicannNode], until: Time) -> Self {
        let table = traffic.fan_out.as_deref();
        let outlets = table.map_or(0, |_| traffic.hearers.len() * Outlet::PER_NODE);
        let until = table.map_or(Time::NEVER, |_| until.max(traffic.handed_out_until));
        let mut post = Self {
            traffic,
            table,
            first,
            own,
            until,
            uncounted: vec![0; outlets],
            steps: Vec::new(),
        };
        let rest = traffic.handed_out_until + Time::from_ticks(1)..=until;
        for &departure in &traffic.on_the_way {
            post.hand_out_part(departure, &rest);
        }
        post
    }

    /// Changes nothing, but makes handing this out faster if it comes soon.
    #[inline]
    pub fn expect(&self, departure: &Departure) {
        if let Some(table) = self.table {
            table.expect(departure);
        }
    }

    /// Returns whether all its arrivals were handed out.
    #[inline]
    pub fn hand_out(&mut self, departure: Departure) -> bool {
        let arrivals = Time::ZERO..=self.until;
        match self.table {
            Some(table) if table.last_arrival(&departure) <= self.until => {
                self.relay(departure, &table.audience(departure.outlet).plain, &arrivals);
                self.enter_jumps(table, departure, &arrivals);
                self.uncounted[departure.outlet.index()] += 1;
                true
            }
            _ => {
                self.hand_out_part(departure, &arrivals);
                self.table.is_none()
            }
        }
    }

    fn hand_out_part(&mut self, departure: Departure, arrivals: &RangeInclusive<Time>) {
        let Some(table) = self.table else {
            return self.relay(departure, self.traffic.hearers(departure.outlet), arrivals);
        };
        let audience = table.audience(departure.outlet);
        self.relay(departure, &audience.plain, arrivals);
        self.enter_jumps(table, departure, arrivals);
        for hearing in &audience.tabled {
            self.count(hearing, arrivals.contains(&(departure.time + hearing.delay)).into());
        }
    }

    #[inline]
    fn relay(
        &mut self,
        departure: Departure,
        hearers: &[Hearing],
        arrivals: &RangeInclusive<Time>,
    ) {
        for &Hearing { node, bus, delay } in hearers {
            let (time, address) = (departure.time + delay, departure.address);
            if let Some(hearer) = self.own.get_mut(node.index().wrapping_sub(self.first))
                && arrivals.contains(&time)
            {
                debug_assert!(time > hearer.chip.now(), "a chip has run past a packet");
                hearer.chip.bus.relay(SpikePacket { time, bus: Bus::Input(bus), address });
            }
        }
    }

    fn enter_jumps(
        &mut self,
        table: &FanOut,
        departure: Departure,
        arrivals: &RangeInclusive<Time>,
    ) {
        let (ways, mut entries) = table.of(table.audience(departure.outlet), departure.address);
        self.steps.clear();
        self.steps.extend(ways.iter().map(|way| {
            let step = table.step_clock.first_edge_from(departure.time + way.to_jump);
            if arrivals.contains(&(departure.time + way.to_driver)) { step } else { NOT_NOW }
        }));
        if self.first > 0 {
            entries = &entries[entries.partition_point(|entry| entry.node() < self.first)..];
        }
        let (first, own, steps) = (self.first, &mut *self.own, &self.steps[..]);
        for entry in entries {
            let Some(hearer) = own.get_mut(entry.node().wrapping_sub(first)) else { break };
            let step = steps[entry.way()];
            if let Some(calendar) = hearer.chip.calendar().filter(|_| step != NOT_NOW) {
                calendar.add(step, entry.jump());
            }
        }
    }

    fn count(&mut self, hearing: &Hearing, packets: u64) {
        if let Some(hearer) = self.own.get_mut(hearing.node.index().wrapping_sub(self.first)) {
            hearer.chip.bus.count_relayed(packets);
        }
    }

    /// Brings the chips' books up to date.
    pub fn finish(mut self) {
        let Some(table) = self.table else { return };
        let uncounted = std::mem::take(&mut self.uncounted);
        for (outlet, packets) in Outlet::all(self.traffic.hearers.len()).zip(uncounted) {
            if packets > 0 {
                table
                    .audience(outlet)
                    .tabled
                    .iter()
                    .for_each(|hearing| self.count(hearing, packets));
            }
        }
    }
}
