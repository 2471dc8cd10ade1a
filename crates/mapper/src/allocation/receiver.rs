//! One chip as the target of routes: what it wants, what has arrived, and which drivers are free.

use crate::demand::Demand;
use crate::tiling::{Arrival, Ground, LINE, PLACES, Tile, tile};
use crate::{Chain, Hardware, Losses, MappedChip};
use std::sync::LazyLock;
use vwafer_base::{ChipId, Driver, Seed, Side, VBus};
use vwafer_bus::layer1::{Output, Segment, Wire, has_synapse_switch};

const CLASSES: usize = 8;
/// Routes are laid for this many more drivers than there are, so that the tiling has a choice.
const OVERBOOKING: f64 = 1.1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// Each bus that is worth a driver arrives once.
    First,
    /// And again for each further chain.
    Further,
    /// The tiling is done. A free driver goes to whichever bus can reach it.
    Leftovers { least_gain: u32 },
}

struct Want<'a> {
    demand: Demand<'a>,
    /// Of the drivers that it does not have yet.
    gains: Vec<u32>,
    /// The chains that it is worth, and those that have arrived.
    chains: usize,
    arrived: usize,
}

struct Entry {
    want: usize,
    /// Which of its chains.
    number: usize,
    bus: Segment,
}

struct Flank {
    ground: Ground,
    entries: Vec<Entry>,
    by_class: [u32; 2 * CLASSES],
    /// By class: the places that can anchor a chain, and those of them that are still free.
    anchors: [u32; 2 * CLASSES],
    free_anchors: [u32; 2 * CLASSES],
    /// By zone: the drivers that the entries ask for, and those that there are.
    loads: [(u32, u32); 2],
}

pub struct Receiver<'a> {
    chip: ChipId,
    hardware: &'a Hardware<'a>,
    wants: Vec<Want<'a>>,
    flanks: [Flank; 2],
    mapped: MappedChip,
}

fn driver_at(side: Side, place: usize) -> Driver {
    Driver::wrapping(2 * place + usize::from(Driver::wrapping(2 * place).side() != side))
}

/// The first place that the bus has a switch to.
fn first_place(bus: Segment, side: Side) -> usize {
    static PLACES: LazyLock<[[u8; 2]; VBus::COUNT]> = LazyLock::new(|| {
        std::array::from_fn(|bus| {
            Side::BOTH.map(|side| {
                let is_switched =
                    |place| has_synapse_switch(VBus::wrapping(bus), driver_at(side, place));
                (0..CLASSES).position(is_switched).unwrap_or(0) as u8
            })
        })
    });
    let Wire::Vertical(vertical) = bus.wire else { return 0 };
    PLACES[vertical.index()][side as usize].into()
}

impl<'a> Receiver<'a> {
    pub fn new(chip: ChipId, hardware: &'a Hardware, demands: Vec<Demand<'a>>) -> Self {
        let is_usable = |driver: &Driver| {
            !hardware.missing_drivers.contains(driver)
                && !hardware.defects.of(chip).drivers.contains(driver)
        };
        let want = |demand: Demand<'a>| Want {
            gains: demand.gains(Driver::COUNT),
            demand,
            chains: 0,
            arrived: 0,
        };
        let mut wants: Vec<Want> = demands.into_iter().map(want).collect();
        let mut offers: Vec<(u32, usize)> = wants
            .iter()
            .enumerate()
            .flat_map(|(index, want)| want.gains.iter().map(move |&gain| (gain, index)))
            .collect();
        offers.sort_by_key(|&(gain, _)| std::cmp::Reverse(gain));
        offers.truncate((OVERBOOKING * Driver::all().filter(is_usable).count() as f64) as usize);
        for (index, want) in wants.iter_mut().enumerate() {
            want.chains = offers
                .iter()
                .filter(|offer| offer.1 == index)
                .count()
                .div_ceil(hardware.longest_chain);
        }
        // The plastic rows come first in each half. Either zone needs a place for each class.
        let any = |plastic| wants.iter().any(|want| want.demand.is_plastic == plastic);
        let share = LINE * offers.iter().filter(|offer| wants[offer.1].demand.is_plastic).count()
            / offers.len().max(1);
        let plastic_places = if any(true) && any(false) {
            share.clamp(CLASSES, LINE - CLASSES)
        } else {
            LINE * usize::from(any(true))
        };
        let flank = |side| {
            let zones: [_; PLACES] = std::array::from_fn(|place| {
                is_usable(&driver_at(side, place))
                    .then_some(u8::from(place % LINE < plastic_places))
            });
            // The switches of the bottom half are mirrored.
            let class = |place: usize| {
                if place < LINE { place % CLASSES } else { CLASSES - 1 - place % CLASSES }
            };
            let classes: [_; PLACES] = std::array::from_fn(|place| {
                Some(class(place) + CLASSES * usize::from(zones[place]?))
            });
            let loads = [0, 1]
                .map(|zone| (0, zones.iter().filter(|&&other| other == Some(zone)).count() as u32));
            let anchors = std::array::from_fn(|class| {
                classes.iter().filter(|&&other| other == Some(class)).count() as u32
            });
            Flank {
                anchors,
                free_anchors: anchors,
                ground: Ground { zones, classes },
                entries: Vec::new(),
                by_class: [0; 2 * CLASSES],
                loads,
            }
        };
        Self { chip, hardware, flanks: Side::BOTH.map(flank), wants, mapped: MappedChip::default() }
    }

    /// Of its demands, in their order.
    pub fn senders(&self) -> impl Iterator<Item = Output> {
        self.wants.iter().map(|want| want.demand.sender)
    }

    fn class(&self, want: usize, bus: Segment, side: Side) -> usize {
        first_place(bus, side) + CLASSES * usize::from(self.wants[want].demand.is_plastic)
    }

    pub fn wants(&self, phase: Phase, want: usize) -> bool {
        let Want { demand, gains, chains, arrived } = &self.wants[want];
        match phase {
            Phase::First => *arrived < (*chains).min(1),
            Phase::Further => arrived < chains,
            Phase::Leftovers { least_gain } => {
                gains.first().is_some_and(|&gain| gain >= least_gain)
                    && self.has_free_driver(demand)
            }
        }
    }

    fn has_free_driver(&self, demand: &Demand) -> bool {
        let first = CLASSES * usize::from(demand.is_plastic);
        self.flanks.iter().any(|flank| flank.free_anchors[first..][..CLASSES] != [0; CLASSES])
    }

    /// The longest chain that the bus could get among the free drivers.
    fn free_tile(&self, want: usize, bus: Segment, side: Side) -> Option<Tile> {
        let (Flank { ground, free_anchors, .. }, class) =
            (&self.flanks[side as usize], self.class(want, bus, side));
        if free_anchors[class] == 0 {
            return None;
        }
        let anchors = (0..PLACES).filter(|&place| {
            ground.classes[place] == Some(class)
                && self.hardware.defects.allows_tap(bus, driver_at(side, place))
        });
        let lengths = (1..=self.hardware.longest_chain.min(self.wants[want].gains.len())).rev();
        let tiles = |length: usize| {
            anchors.clone().flat_map(move |anchor| {
                ((anchor + 1).saturating_sub(length)..=anchor)
                    .map(move |start| Tile { anchor, places: start..start + length })
            })
        };
        lengths.flat_map(tiles).find(|tile| ground.holds(tile))
    }

    /// The cost steers routes toward the emptier side and the rarer class.
    pub fn offer(&self, phase: Phase, want: usize, bus: Segment, side: Side) -> Option<u32> {
        if let Phase::Leftovers { .. } = phase {
            return self.free_tile(want, bus, side).map(|_| 0);
        }
        let (flank, class) = (&self.flanks[side as usize], self.class(want, bus, side));
        let (rivals, (load, room)) = (flank.by_class[class], flank.loads[class / CLASSES]);
        let anchors = flank.anchors[class];
        let crowding =
            100 * u32::from(4 * rivals >= 3 * anchors) + 200 * u32::from(3 * load > 4 * room);
        (rivals < anchors).then(|| 40 * load / room + 2 * rivals + crowding)
    }

    pub fn take(&mut self, phase: Phase, want: usize, bus: Segment, side: Side) {
        if let Phase::Leftovers { .. } = phase {
            self.free_tile(want, bus, side)
                .into_iter()
                .for_each(|tile| self.lay(want, bus, side, tile));
        } else {
            let (class, number) = (self.class(want, bus, side), self.wants[want].arrived);
            let (drivers, flank) =
                (self.chain_gains(want, number).len(), &mut self.flanks[side as usize]);
            flank.by_class[class] += 1;
            flank.loads[class / CLASSES].0 += drivers as u32;
            flank.entries.push(Entry { want, number, bus });
        }
        self.wants[want].arrived += 1;
    }

    fn chain_gains(&self, want: usize, number: usize) -> &[u32] {
        self.wants[want].gains.chunks(self.hardware.longest_chain).nth(number).unwrap_or_default()
    }

    pub fn share_out_drivers(&mut self) {
        let tiles = Side::BOTH.map(|side| {
            let Flank { ground, entries, .. } = &self.flanks[side as usize];
            let mut ground = Ground { zones: ground.zones, classes: ground.classes };
            // Buses of a class must be able to swap places, so one's bad switch bars all.
            for (place, class) in ground.classes.iter_mut().enumerate() {
                class.take_if(|&mut class| {
                    let mut own = entries
                        .iter()
                        .filter(|entry| self.class(entry.want, entry.bus, side) == class);
                    own.any(|entry| {
                        !self.hardware.defects.allows_tap(entry.bus, driver_at(side, place))
                    })
                });
            }
            let arrival = |entry: &Entry| Arrival {
                class: self.class(entry.want, entry.bus, side),
                gains: self.chain_gains(entry.want, entry.number),
            };
            let stream = &mut Seed::new(self.chip.index() as u64).numbered(side as u64).stream();
            tile(&ground, &entries.iter().map(arrival).collect::<Vec<_>>(), stream)
        });
        for (side, tiles) in Side::BOTH.into_iter().zip(tiles) {
            for (entry, tile) in
                std::mem::take(&mut self.flanks[side as usize].entries).into_iter().zip(tiles)
            {
                tile.into_iter().for_each(|tile| self.lay(entry.want, entry.bus, side, tile));
            }
        }
    }

    fn lay(&mut self, want: usize, bus: Segment, side: Side, Tile { anchor, places }: Tile) {
        let (Flank { ground, free_anchors, .. }, want) =
            (&mut self.flanks[side as usize], &mut self.wants[want]);
        for class in ground.classes[places.clone()].iter().flatten() {
            free_anchors[*class] -= 1;
        }
        ground.zones[places.clone()].fill(None);
        let drivers: Vec<Driver> = places.map(|place| driver_at(side, place)).collect();
        for &driver in &drivers {
            want.demand.serve(
                driver,
                self.hardware.defects.of(self.chip),
                &mut self.mapped.synapses,
            );
        }
        want.gains = want.demand.gains(self.hardware.longest_chain);
        self.mapped.chains.push(Chain { bus, anchor: driver_at(side, anchor), drivers });
    }

    /// Adds what still waits to the losses of each projection.
    pub fn finish(mut self, losses: &mut [Losses]) -> MappedChip {
        for Want { demand, chains, arrived, .. } in &self.wants {
            let lacks_bus = arrived < chains;
            for wish in demand.waiting() {
                let lost = &mut losses[wish.projection as usize];
                *(if lacks_bus { &mut lost.for_buses } else { &mut lost.for_drivers }) += 1;
                self.mapped.lost += 1;
            }
        }
        self.mapped
    }
}
