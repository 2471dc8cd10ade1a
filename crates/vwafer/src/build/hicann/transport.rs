//! Brings each driver of a wafer the bus that its synapses need, through given switches or by routing.

mod hearings;

use super::HicannBuilder;
use super::address_book::AddressBook;
use super::kept_delays::KeptDelays;
use super::switches::GivenSwitches;
use super::usage::usage;
use crate::build::Notes;
use crate::build::setup::Setup;
use crate::layout::{Heard, Layout};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{Bus, Channel, ChipId, Driver, Time};
use vwafer_bus::layer1::{Output, Routes, Switches};
use vwafer_engine::{HicannNode, NodeId, Traffic};
use vwafer_input::{FieldPath, Result};
use vwafer_mapper::chaining::{Chaining, DriverChain, beside};

/// What the routes must know of a chip's configuration, which is gone once the chip is made.
pub struct Needs {
    at: FieldPath,
    /// The chip's place. That of a chip which stands alone is never used.
    place: ChipId,
    /// For each driver: the bus that its synapses need, as this chip knows it.
    buses: Vec<Option<Bus>>,
    /// For each driver: whether it shares its events with the one before it on its side.
    chained: Vec<bool>,
    imports: BTreeMap<Bus, (NodeId, Channel)>,
    addresses: AddressBook,
    kept_delays: KeptDelays,
}

/// Drivers that share their events.
#[derive(Clone)]
struct Chain {
    node: NodeId,
    drivers: Vec<Driver>,
    bus: Bus,
    /// The node and output that the bus comes from; none for trains that are put straight to the drivers.
    source: Option<(NodeId, Channel)>,
}

impl Needs {
    pub fn new(chip: &HicannBuilder, chained: Vec<bool>) -> Self {
        Self {
            at: chip.at.clone(),
            place: chip.layout.chip.unwrap_or(ChipId::wrapping(0)),
            buses: chip.config.drivers.iter().map(|driver| driver.bus).collect(),
            chained,
            imports: chip
                .imports
                .iter()
                .map(|(&source, &input)| (Bus::Input(input), source))
                .collect(),
            addresses: chip.addresses.clone(),
            kept_delays: chip.kept_delays.clone(),
        }
    }

    /// What each driver hears, so far without the delay of the chip borders on its route.
    pub fn heard(&self, own: NodeId, own_chip_delay: Time) -> Vec<Option<Heard>> {
        let heard = |bus| match self.source(own, bus) {
            Some((node, channel)) => Heard {
                node,
                bus: Bus::Output(channel),
                delay: own_chip_delay,
                is_from_spike: false,
            },
            None => Heard { node: own, bus, delay: Time::ZERO, is_from_spike: false },
        };
        self.buses.iter().map(|bus| bus.map(heard)).collect()
    }

    fn source(&self, own: NodeId, bus: Bus) -> Option<(NodeId, Channel)> {
        if let Bus::Output(channel) = bus {
            Some((own, channel))
        } else {
            self.imports.get(&bus).copied()
        }
    }

    /// The chains that need a bus, quadrant by quadrant.
    fn chains(&self, node: NodeId) -> Vec<Chain> {
        let mut drivers: Vec<Driver> = Driver::all().collect();
        drivers.sort_by_key(|driver| driver.quadrant());
        let chain = |drivers: &[Driver]| {
            let bus = drivers.iter().find_map(|driver| self.buses[driver.index()])?;
            Some(Chain { node, drivers: drivers.to_vec(), bus, source: self.source(node, bus) })
        };
        drivers.chunk_by(|_, next| self.chained[next.index()]).filter_map(chain).collect()
    }

    /// Whether a new chain may pass through a driver.
    fn is_idle(&self, setup: &Setup, routes: &Routes, driver: Driver) -> bool {
        let neighbours = [Some(driver), beside(driver, 1)];
        let is_chained =
            neighbours.into_iter().flatten().any(|driver| self.chained[driver.index()]);
        let works = setup.experiment.hardware.revision.has(driver.rows()[0])
            && !setup.defects.of(self.place).drivers.contains(&driver);
        works
            && !is_chained
            && self.buses[driver.index()].is_none()
            && !routes.drivers.contains_key(&(self.place, driver))
    }
}

impl Chain {
    fn sender(&self, needs: &[Needs]) -> Option<Output> {
        self.source.map(|(node, channel)| Output { chip: needs[node.index()].place, channel })
    }

    /// The driver whose switch is closed, and the chip borders that its bus has crossed.
    fn feeder(&self, needs: &[Needs], routes: &Routes) -> Result<Option<(Driver, u16)>> {
        let Needs { at, place: chip, .. } = &needs[self.node.index()];
        let mut closed = self
            .drivers
            .iter()
            .filter_map(|&driver| Some((driver, routes.drivers.get(&(*chip, driver))?)));
        let Some((driver, signal)) = closed.next() else { return Ok(None) };
        if let Some((other, _)) = closed.next() {
            let cause = format!(
                "drivers {driver} and {other} of chip {chip} are in one chain, and both have a closed switch"
            );
            return Err(at.dot("drivers").error(cause));
        }
        let wanted = self.sender(needs);
        if wanted != Some(signal.sender) {
            let wanted = wanted.map_or(self.bus.to_string(), |wanted| wanted.to_string());
            let brought = signal.sender;
            let cause = format!(
                "the switches bring driver {driver} of chip {chip} {brought}, but its synapses need {wanted}"
            );
            return Err(at.dot("synapses").error(cause));
        }
        Ok(Some((driver, signal.hops)))
    }
}

/// Connects the nodes' drivers with their senders, and enters delays and usage into the layout.
pub fn route(
    setup: &Setup,
    needs: &[Needs],
    mut given: GivenSwitches,
    nodes: &mut [HicannNode],
    layout: &mut Layout,
    notes: &mut Notes,
) -> Result<Traffic> {
    let trace = |given: &GivenSwitches| {
        Routes::trace(&given.settings, &setup.experiment.hardware.wafer.0, &setup.defects)
            .map_err(|fault| given.locate(fault))
    };
    let mut routes = trace(&given)?;
    let (mut chains, mut unfed) = (Vec::new(), Vec::new());
    for chain in NodeId::enumerate(needs).flat_map(|(node, needs)| needs.chains(node)) {
        let is_fed = chain.feeder(needs, &routes)?.is_some() || chain.source.is_none();
        if is_fed { chains.push(chain) } else { unfed.push(chain) }
    }
    if !unfed.is_empty() {
        chains.extend(route_missing(setup, needs, &unfed, &routes, &mut given.settings, notes)?);
        routes = trace(&given)?;
    }
    let traffic = hearings::connect(setup, needs, &chains, &routes, nodes, &mut layout.nodes)?;
    layout.usage = usage(nodes, &layout.nodes, &routes, &given.settings);
    Ok(traffic)
}

/// Adds to `switches`, which lead to `routes`, and returns the chains as they have been formed.
fn route_missing(
    setup: &Setup,
    needs: &[Needs],
    unfed: &[Chain],
    routes: &Routes,
    switches: &mut Switches,
    notes: &mut Notes,
) -> Result<Vec<Chain>> {
    let (mut wanted, mut origins) = (Vec::new(), BTreeMap::new());
    for chain in unfed {
        let Some(sender) = chain.sender(needs) else { continue };
        let chip = needs[chain.node.index()].place;
        wanted.push(DriverChain { chip, sender, drivers: chain.drivers.clone() });
        origins.insert((chip, sender), chain);
    }
    let field = |chain: &DriverChain| {
        needs[origins[&(chain.chip, chain.sender)].node.index()].at.dot("synapses")
    };
    let mut idle = BTreeSet::new();
    for needs in needs {
        idle.extend(
            Driver::all()
                .filter(|&driver| needs.is_idle(setup, routes, driver))
                .map(|driver| (needs.place, driver)),
        );
    }
    let longest = setup.hicann_spec().bus.longest_chain;
    let chaining = Chaining {
        spec: &setup.experiment.hardware.wafer.0,
        defects: &setup.defects,
        longest,
        idle,
    };
    let formed = chaining
        .route(&wanted, routes, switches)
        .map_err(|chain| field(&chain).error(obstacle(setup, &chain)))?;
    if let Some(chain) = formed.iter().max_by_key(|chain| chain.drivers.len())
        && chain.drivers.len() > longest
    {
        let length = chain.drivers.len();
        let text = format!(
            "the routes need chains of up to {length} drivers; on the real chip more than {longest} decode unreliably"
        );
        notes.warn(&field(chain), text);
    }
    let chain = |DriverChain { chip, sender, drivers }| Chain {
        drivers,
        ..origins[&(chip, sender)].clone()
    };
    Ok(formed.into_iter().map(chain).collect())
}

fn obstacle(setup: &Setup, DriverChain { chip, sender, drivers }: &DriverChain) -> String {
    if setup.defects.excludes_output(*sender) {
        return format!("the defect list excludes {sender}, or its bus");
    }
    format!(
        "no free bus leads from {sender} to driver {} of chip {chip}. A bus reaches every eighth driver of a side, so leave idle rows beside these to chain through, or let the mapper place them",
        drivers[0]
    )
}
