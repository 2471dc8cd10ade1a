//! From placed neurons to routes, chains of drivers and synapses.

mod receiver;

use crate::demand::{Demand, Wish};
use crate::{Hardware, Losses, Mapping, Network, Placement, Router, Sinks, Source};
use rand::RngExt;
use receiver::{Phase, Receiver};
use std::collections::BTreeMap;
use std::ops::Range;
use vwafer_base::{ChipId, Column, Driver, Row, Seed, Side};
use vwafer_bus::layer1::{Output, Routes, Segment, Switches};

/// How far a tree may reach for anything but a chip's first arrival: some 15 horizontal buses.
const DETOUR_COST: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Synapse {
    pub projection: u32,
    pub connection: u32,
    pub row: Row,
    pub column: Column,
}

/// Neighbouring drivers that share the events from one switch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub bus: Segment,
    pub anchor: Driver,
    /// In rising order.
    pub drivers: Vec<Driver>,
}

/// The columns of a chip's neurons, and the connections that end in them.
type Targets = (Vec<Range<usize>>, Vec<Wish>);

/// Of the chips that `is_wanted` by their index.
fn targets(
    network: &Network,
    placement: &Placement,
    is_wanted: &[bool],
) -> BTreeMap<ChipId, Targets> {
    let mut chips = vec![Targets::default(); ChipId::COUNT];
    let mut number = |home: &crate::Home| {
        let neurons = &mut chips[home.output.chip.index()].0;
        neurons.push(home.columns.clone());
        neurons.len() as u16 - 1
    };
    let numbers: Vec<Vec<u16>> =
        placement.neurons.iter().map(|homes| homes.iter().map(&mut number).collect()).collect();
    let mut lots = Seed::new(0).stream();
    for (projection, wanted) in (0..).zip(&network.projections) {
        let homes = &placement.neurons[wanted.to];
        for (connection, &(source, target)) in (0..).zip(&wanted.connections) {
            let (source, target, lot) = (source as usize, target as usize, lots.random());
            let chip = homes[target].output.chip.index();
            if !is_wanted[chip] {
                continue;
            }
            let (sender, address) = match wanted.from {
                Source::Population(from) => {
                    let home = &placement.neurons[from][source];
                    (home.output, home.address)
                }
                Source::Input(from) => placement.inputs[from][source],
            };
            let (kind, strobe, neuron) =
                (wanted.kind, address.strobe(), numbers[wanted.to][target]);
            chips[chip].1.push(Wish { sender, kind, strobe, neuron, lot, projection, connection });
        }
    }
    chips.iter_mut().for_each(|(_, wishes)| Wish::sort(wishes));
    let chips = ChipId::all().zip(chips);
    chips.filter(|(chip, (neurons, _))| is_wanted[chip.index()] && !neurons.is_empty()).collect()
}

/// The chips that want one sender's bus in one phase.
struct Wanting<'a, 'b> {
    receivers: &'a mut [Option<Receiver<'b>>],
    phase: Phase,
    /// By chip: its demands, of which it has at most a plastic and a static one.
    open: Vec<Vec<usize>>,
    count: usize,
}

impl Wanting<'_, '_> {
    fn best(&self, bus: Segment, chip: ChipId, side: Side) -> Option<(u32, usize)> {
        let offer = |&demand: &usize| {
            Some((
                self.receivers[chip.index()].as_ref()?.offer(self.phase, demand, bus, side)?,
                demand,
            ))
        };
        self.open[chip.index()].iter().filter_map(offer).min()
    }
}

impl Sinks for Wanting<'_, '_> {
    fn is_served(&self) -> bool {
        self.count == 0
    }

    fn may_offer(&self, chip: ChipId) -> bool {
        !self.open[chip.index()].is_empty()
    }

    fn offer(&self, bus: Segment, chip: ChipId, side: Side) -> Option<u32> {
        self.best(bus, chip, side).map(|(cost, _)| cost)
    }

    fn take(&mut self, bus: Segment, chip: ChipId, side: Side) {
        let (Some((_, demand)), Some(receiver)) =
            (self.best(bus, chip, side), &mut self.receivers[chip.index()])
        else {
            return;
        };
        receiver.take(self.phase, demand, bus, side);
        let open = &mut self.open[chip.index()];
        self.count -= open.extract_if(.., |demand| !receiver.wants(self.phase, *demand)).count();
    }
}

/// The connections of a chip that would get no synapse even if each bus could reach each driver.
fn unservable((neurons, wishes): &Targets) -> usize {
    let demands = Demand::all(wishes, neurons);
    let mut gains: Vec<u32> =
        demands.iter().flat_map(|demand| demand.gains(Driver::COUNT)).collect();
    gains.sort_unstable_by(|a, b| b.cmp(a));
    wishes.len() - gains.iter().take(Driver::COUNT).sum::<u32>() as usize
}

/// For each population: the share of its connections that lack a driver, on every `stride`th of its chips.
pub fn lack_of_drivers(network: &Network, placement: &Placement, stride: usize) -> Vec<f64> {
    let sample = |homes: &Vec<crate::Home>| {
        let chips =
            homes.chunk_by(|a, b| a.output.chip == b.output.chip).map(|run| run[0].output.chip);
        let chips: Vec<ChipId> = chips.collect();
        // The first and the last chip are shared with other populations.
        chips[(stride / 2).min(chips.len() / 2)..].iter().copied().step_by(stride).collect()
    };
    let samples: Vec<Vec<ChipId>> = placement.neurons.iter().map(sample).collect();
    let mut is_wanted = [false; ChipId::COUNT];
    samples.iter().flatten().for_each(|chip| is_wanted[chip.index()] = true);
    let share = |targets: &Targets| unservable(targets) as f64 / targets.1.len().max(1) as f64;
    let targets = targets(network, placement, &is_wanted);
    let shares: BTreeMap<_, _> = targets.iter().map(|(chip, own)| (chip, share(own))).collect();
    let mean = |chips: &Vec<ChipId>| {
        chips.iter().map(|chip| shares[chip]).sum::<f64>() / chips.len() as f64
    };
    samples.iter().map(mean).collect()
}

pub fn allocate(
    network: &Network,
    hardware: &Hardware,
    placement: Placement,
    sizes: Vec<usize>,
) -> Mapping {
    let targets = targets(network, &placement, &[true; ChipId::COUNT]);
    let receiver = |chip| {
        targets
            .get(&chip)
            .map(|(neurons, wishes)| Receiver::new(chip, hardware, Demand::all(wishes, neurons)))
    };
    let mut receivers: Vec<Option<Receiver>> = ChipId::all().map(receiver).collect();
    let mut hearers: BTreeMap<Output, Vec<(usize, usize)>> = BTreeMap::new();
    for (chip, receiver) in receivers.iter().enumerate() {
        for (demand, sender) in receiver.iter().flat_map(Receiver::senders).enumerate() {
            hearers.entry(sender).or_default().push((chip, demand));
        }
    }
    let mut router =
        Router::new(hardware.spec, hardware.defects, &Switches::new(), &Routes::default());
    hearers.keys().for_each(|&sender| router.reserve(sender));
    let mut route = |receivers: &mut [Option<Receiver>], phase, most_cost| {
        for (&sender, hearers) in &hearers {
            let mut sinks =
                Wanting { receivers, phase, open: vec![Vec::new(); ChipId::COUNT], count: 0 };
            for &(chip, demand) in hearers {
                if sinks.receivers[chip]
                    .as_ref()
                    .is_some_and(|receiver| receiver.wants(phase, demand))
                {
                    sinks.open[chip].push(demand);
                    sinks.count += 1;
                }
            }
            router.grow(sender, &mut sinks, most_cost);
        }
    };
    route(&mut receivers, Phase::First, u32::MAX);
    route(&mut receivers, Phase::Further, DETOUR_COST);
    receivers.iter_mut().flatten().for_each(Receiver::share_out_drivers);
    for least_gain in [32, 8, 1] {
        route(&mut receivers, Phase::Leftovers { least_gain }, DETOUR_COST);
    }

    let mut losses = vec![Losses::default(); network.projections.len()];
    let finished = ChipId::all()
        .zip(receivers)
        .filter_map(|(chip, receiver)| Some((chip, receiver?.finish(&mut losses))));
    let (chips, mut switches): (BTreeMap<_, _>, _) = (finished.collect(), Switches::new());
    router.settle(
        chips.values().flat_map(|chip| &chip.chains).map(|chain| (chain.bus, chain.anchor)),
        &mut switches,
    );
    Mapping { sizes, placement, switches, chips, losses }
}
