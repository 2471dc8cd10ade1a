//! Hands the events that have departed to those of one thread's nodes that hear them.

use super::bundles::Bundles;
use super::fan_out::{FanOut, Selection};
use super::{Departing, Departure, Hearing, Outlet, TICK, Traffic};
use crate::{HicannNode, NodeId};
use std::ops::RangeInclusive;
use std::sync::Arc;
use vwafer_base::{Bus, SpikePacket, Time};
use vwafer_neuron::{Jump, Pool};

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
}

/// A pool that has the neurons of a post's nodes, and takes their jumps.
pub struct Loan {
    pub pool: Pool,
    /// By node, of all that the traffic has: its first input in the pool.
    pub first_inputs: Vec<u16>,
    pub bundles: Arc<Bundles>,
}

impl Loan {
    #[inline(always)]
    fn enter(&mut self, table: &FanOut, departure: &Departure, selection: Selection) {
        let (calendar, first_inputs) = (&mut self.pool.calendar, &self.first_inputs[..]);
        table.visit_jumps(departure, selection, |node, step, Jump { input, nS }| {
            calendar.add(step, Jump { input: first_inputs[node] + input, nS });
        });
    }
}

impl<'a> Post<'a> {
    /// Also hands out what earlier runs have left on the way.
    pub fn new(traffic: &'a Traffic, first: usize, own: &'a mut [HicannNode], until: Time) -> Self {
        let table = traffic.fan_out.as_deref();
        let outlets = table.map_or(0, |_| traffic.hearers.len() * Outlet::PER_NODE);
        let until = table.map_or(Time::NEVER, |_| until.max(traffic.handed_out_until));
        let mut post = Self { traffic, table, first, own, until, uncounted: vec![0; outlets] };
        let rest = traffic.handed_out_until + TICK..=until;
        for &departure in &traffic.on_the_way {
            post.hand_out_part(departure, &rest, None);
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

    /// Whether it has departed from one of this post's nodes.
    #[inline]
    pub fn is_own(&self, departure: &Departure) -> bool {
        departure.outlet.node.index().wrapping_sub(self.first) < self.own.len()
    }

    /// Returns whether all its arrivals were handed out. With a loan, those on its own wire are
    /// among them.
    #[inline]
    pub fn hand_out(&mut self, departure: Departure, loan: Option<&mut Loan>) -> bool {
        let arrivals = Time::ZERO..=self.until;
        match self.table {
            Some(table) if table.last_arrival(&departure) <= self.until => {
                self.relay(departure, &table.audience(departure.outlet).plain, &arrivals);
                self.enter_jumps(table, departure, None, loan);
                self.uncounted[departure.outlet.index()] += 1;
                true
            }
            _ => {
                self.hand_out_part(departure, &arrivals, loan);
                self.table.is_none()
            }
        }
    }

    #[inline(never)]
    fn hand_out_part(
        &mut self,
        departure: Departure,
        arrivals: &RangeInclusive<Time>,
        loan: Option<&mut Loan>,
    ) {
        let Some(table) = self.table else {
            return self.relay(departure, self.traffic.hearers(departure.outlet), arrivals);
        };
        let audience = table.audience(departure.outlet);
        self.relay(departure, &audience.plain, arrivals);
        self.enter_jumps(table, departure, Some(arrivals), loan);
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
                let packet = SpikePacket { time, bus: Bus::Input(bus), address };
                hearer.chip.announce(&packet);
                hearer.chip.bus.relay(packet);
            }
        }
    }

    #[inline(always)]
    fn enter_jumps(
        &mut self,
        table: &FanOut,
        departure: Departure,
        arrivals: Option<&RangeInclusive<Time>>,
        loan: Option<&mut Loan>,
    ) {
        let on_own_wire = loan.is_some() && self.is_own(&departure);
        let (first, own) = (self.first, &mut *self.own);
        let nodes = first..first + own.len();
        let selection = Selection { at_hearers: true, on_own_wire, nodes, arrivals };
        match loan {
            Some(Loan { pool, bundles, .. }) if arrivals.is_none() => {
                bundles.enter(&table.ways, &departure, &mut pool.calendar)
            }
            Some(loan) => loan.enter(table, &departure, selection),
            None => table.visit_jumps(&departure, selection, |node, step, jump| {
                if let Some(calendar) = own[node - first].chip.calendar() {
                    calendar.add(step, jump);
                }
            }),
        }
    }

    /// Has the table, and not the chips' drivers, enter what the nodes' events cause on their own
    /// wires until the end of this run. Later packets are still on those wires for the next run.
    pub fn take_over_own_wires(&mut self, loan: &mut Loan) {
        let Some(table) = self.table else { return };
        let arrivals = Some(&(Time::ZERO..=self.until));
        for (number, HicannNode { chip, .. }) in (self.first..).zip(&mut *self.own) {
            let outlet = |channel| Outlet {
                node: NodeId::new(number),
                channel,
                departing: Departing::FromWire,
            };
            chip.bus.mute_exports(|channel| table.is_heard_on_own_wire(outlet(channel)));
            for (time, channel, address) in chip.bus.muted_packets() {
                let nodes = number..number + 1;
                let selection = Selection { at_hearers: false, on_own_wire: true, nodes, arrivals };
                loan.enter(table, &Departure { time, outlet: outlet(channel), address }, selection);
            }
        }
    }

    /// Appends what has departed from one of its own nodes since the latest call.
    #[inline]
    pub fn collect(&mut self, index: usize, departures: &mut Vec<Departure>) {
        let (node, bus) = (NodeId::new(self.first + index), &mut self.own[index].chip.bus);
        for (events, departing) in [
            (&mut bus.departures, Departing::FromWire),
            (&mut bus.immediate_departures, Departing::AtOnce),
        ] {
            for &(time, channel, address) in events.iter() {
                departures.push(Departure {
                    time,
                    outlet: Outlet { node, channel, departing },
                    address,
                });
            }
            events.clear();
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
