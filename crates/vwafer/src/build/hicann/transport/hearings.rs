//! Gives each driver the bus that the routes bring it, with its delay.

use super::{Chain, Needs};
use crate::build::hicann::address_book::AddressBook;
use crate::build::hicann::silicon::own_chip_delay;
use crate::build::setup::Setup;
use crate::layout::NodeLayout;
use std::collections::BTreeMap;
use vwafer_base::{Bus, Channel, Driver, Time};
use vwafer_bus::layer1::Routes;
use vwafer_chip::Hicann;
use vwafer_engine::{Departing, Hearing, HicannNode, NodeId, Outlet, Traffic};
use vwafer_input::Result;

/// When events depart, and how long they then take.
type Way = (Departing, Time);

struct Hearings<'a> {
    needs: &'a [Needs],
    nodes: &'a mut [HicannNode],
    traffic: Traffic,
    books: Vec<AddressBook>,
    /// For each node and wanted bus: the input bus of each way.
    arrivals: BTreeMap<(NodeId, Bus), BTreeMap<Way, Bus>>,
}

impl Hearings<'_> {
    /// The bus on which the chain's chip gets the events of this output by this way.
    fn bus(
        &mut self,
        chain: &Chain,
        (sender, channel): (NodeId, Channel),
        way: Way,
    ) -> Result<Bus> {
        let (own, (departing, delay)) = (chain.node.index(), way);
        let ways = self.arrivals.entry((chain.node, chain.bus)).or_default();
        if let Some(&known) = ways.get(&way) {
            return Ok(known);
        }
        let input = match chain.bus {
            Bus::Input(input) if ways.is_empty() => Some(input),
            _ => self.books[own].claim_input(0),
        };
        let input = input.ok_or_else(|| {
            self.needs[own].at.error("the chip would hear more buses than it has drivers")
        })?;
        let bus = &mut self.nodes[sender.index()].chip.bus;
        match departing {
            Departing::FromWire => bus.export(channel),
            Departing::AtOnce => bus.export_at_once(channel),
        }
        self.nodes[own].chip.bus.import(input);
        let outlet = Outlet { node: sender, channel, departing };
        self.traffic.connect(outlet, Hearing { node: chain.node, bus: input, delay });
        ways.insert(way, Bus::Input(input));
        Ok(Bus::Input(input))
    }

    /// Lets these drivers of a chain hear its sender after their route's delay.
    fn route(
        &mut self,
        chain: &Chain,
        (drivers, feeder): (&[Driver], Driver),
        delay: Time,
        has_left_chip: bool,
        layout: &mut NodeLayout,
    ) -> Result<()> {
        let bus = match chain.source {
            Some(source) if has_left_chip => {
                self.bus(chain, source, (Departing::FromWire, delay))?
            }
            _ => chain.bus,
        };
        wire(drivers, feeder, bus, delay, &mut self.nodes[chain.node.index()].chip, layout);
        Ok(())
    }

    /// Lets a driver whose synapses keep their delays hear its sender on a bus of its own.
    fn keep_delays(
        &mut self,
        setup: &Setup,
        chain: &Chain,
        driver: Driver,
        layout: &mut NodeLayout,
    ) -> Result<()> {
        let delays = &self.needs[chain.node.index()].kept_delays[&driver];
        let Some(source) = chain.source else {
            return Err(delays.at.error("these trains are put straight to the drivers; give their input an `output`, or shift them with `start_ms`"));
        };
        // Events that may queue or get lost in the mergers must pass them first.
        let (departing, before) = match setup.limits.bus_contention {
            true => {
                let to_wire_end = setup.pll.edge(delays.sender_cycles.into());
                (Departing::FromWire, to_wire_end + own_chip_delay(setup))
            }
            false => (Departing::AtOnce, Time::ZERO),
        };
        let at_driver = delays.shortest.max(before);
        let bus = self.bus(chain, source, (departing, at_driver - before))?;
        let chip = &mut self.nodes[chain.node.index()].chip;
        wire(&[driver], driver, bus, at_driver - before, chip, layout);
        delays.set_rest(at_driver, chip);
        if let Some(heard) = &mut layout.heard[driver.index()] {
            (heard.delay, heard.is_from_spike) = (at_driver, true);
        }
        Ok(())
    }
}

pub(super) fn connect(
    setup: &Setup,
    needs: &[Needs],
    chains: &[Chain],
    routes: &Routes,
    nodes: &mut [HicannNode],
    layouts: &mut [NodeLayout],
) -> Result<Traffic> {
    let mut hearings = Hearings {
        needs,
        traffic: Traffic::new(nodes.len()),
        nodes,
        books: needs.iter().map(|needs| needs.addresses.clone()).collect(),
        arrivals: BTreeMap::new(),
    };
    for chain in chains {
        let (own, layout) = (&needs[chain.node.index()], &mut layouts[chain.node.index()]);
        let (feeder, hops) = chain.feeder(needs, routes)?.unwrap_or((chain.drivers[0], 0));
        let delay =
            Time::from_hardware_ns(f64::from(hops) * setup.experiment.hardware.wafer.0.hop_ns);
        let has_left_chip = hops > 0 || chain.source.is_some_and(|(node, _)| node != chain.node);
        if !chain.drivers.iter().any(|driver| own.kept_delays.contains_key(driver)) {
            hearings.route(chain, (&chain.drivers, feeder), delay, has_left_chip, layout)?;
            continue;
        }
        // The drivers now differ in their delays, so the chain falls apart.
        for &driver in &chain.drivers {
            if own.kept_delays.contains_key(&driver) {
                hearings.keep_delays(setup, chain, driver, layout)?;
            } else if own.buses[driver.index()].is_some() {
                hearings.route(chain, (&[driver], driver), delay, has_left_chip, layout)?;
            } else {
                let chip = &mut hearings.nodes[chain.node.index()].chip;
                let config = chip.arrays[driver.half().index()].driver_mut(driver);
                (config.bus, config.local_input, config.chained) = (None, false, false);
            }
        }
    }
    Ok(hearings.traffic)
}

/// Sets the drivers of one chain, of which `feeder` takes the bus.
fn wire(
    drivers: &[Driver],
    feeder: Driver,
    bus: Bus,
    delay: Time,
    chip: &mut Hicann,
    layout: &mut NodeLayout,
) {
    for &driver in drivers {
        let config = chip.arrays[driver.half().index()].driver_mut(driver);
        config.bus = (driver == feeder).then_some(bus);
        config.local_input = driver == feeder;
        config.chained = drivers.last() != Some(&driver);
        match &mut layout.heard[driver.index()] {
            Some(heard) => heard.delay = heard.delay + delay,
            // A driver without synapses must still run to take the bus.
            None => config.enabled |= driver == feeder,
        }
    }
}
