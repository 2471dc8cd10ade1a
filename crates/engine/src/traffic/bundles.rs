//! One pool's part of the table of jumps, in the form that its calendar takes fastest.
//!
//! A sender's jumps are sorted by their ways and tied into bundles. Those of a bundle fall on one
//! step, so that one copy enters them all.

use super::fan_out::FanOut;
use super::ways::Ways;
use super::{Departure, Outlet};
use prefetch_index::prefetch_index;
use std::ops::Range;
use vwafer_base::Address;
use vwafer_neuron::{Calendar, Jump};

/// The most jumps of a bundle, which fill a cache line.
const JUMPS: usize = 8;

#[derive(Clone, Copy, Debug)]
struct Bundle {
    way: u16,
    jumps: u16,
}

/// Its bundles and jumps end where those of the next sender begin.
#[derive(Clone, Copy, Debug, Default)]
struct Sender {
    page: u32,
    first_bundle: u32,
    first_jump: u32,
}

#[derive(Debug)]
pub struct Bundles {
    /// By outlet: the first of its senders. Outlets that reach nothing here share empty ones.
    first_senders: Vec<u32>,
    senders: Vec<Sender>,
    bundles: Vec<Bundle>,
    /// Those of all bundles, and then enough empty ones that the last bundle can be copied whole.
    jumps: Vec<Jump>,
}

impl Bundles {
    /// For a pool of these nodes. `first_inputs` has, by node, its first input in that pool.
    pub fn new(table: &FanOut, nodes: Range<usize>, first_inputs: &[u16]) -> Self {
        let mut all = Self {
            first_senders: Vec::new(),
            senders: vec![Sender::default(); Address::COUNT],
            bundles: Vec::new(),
            jumps: Vec::with_capacity(table.jumps() + JUMPS),
        };
        let mut by_way = ByWay::default();
        for outlet in Outlet::all(table.node_count()) {
            let (first_sender, first_jump) = (all.senders.len(), all.jumps.len());
            for address in Address::all() {
                let (page, jumps) = table.jumps_on(nodes.clone(), outlet, address);
                jumps.for_each(|(node, way, jump)| {
                    by_way.add(way, Jump { input: first_inputs[node] + jump.input, ..jump })
                });
                all.add_sender(page, &mut by_way);
            }
            if all.jumps.len() == first_jump {
                all.senders.truncate(first_sender);
                all.first_senders.push(0);
            } else {
                all.first_senders.push(first_sender as u32);
            }
        }
        all.add_sender(0, &mut by_way);
        all.jumps.extend([Jump::default(); JUMPS]);
        all.jumps.shrink_to_fit();
        all
    }

    fn add_sender(&mut self, page: u32, ByWay { lists, used }: &mut ByWay) {
        let (first_bundle, first_jump) = (self.bundles.len() as u32, self.jumps.len() as u32);
        for way in used.drain(..) {
            let bundles = lists[way].chunks(JUMPS);
            self.bundles
                .extend(bundles.map(|jumps| Bundle { way: way as u16, jumps: jumps.len() as u16 }));
            self.jumps.append(&mut lists[way]);
        }
        self.senders.push(Sender { page, first_bundle, first_jump });
    }

    /// The page of its ways, and the places of its bundles and its jumps.
    #[inline(always)]
    fn sender(&self, departure: &Departure) -> (u32, Range<usize>, Range<usize>) {
        let place =
            self.first_senders[departure.outlet.index()] as usize + departure.address.index();
        let (own, next) = (self.senders[place], self.senders[place + 1]);
        (
            own.page,
            own.first_bundle as usize..next.first_bundle as usize,
            own.first_jump as usize..next.first_jump as usize,
        )
    }

    /// Changes nothing, but makes [`Self::enter`] faster if it comes soon.
    #[inline]
    pub fn expect(&self, departure: &Departure) {
        let (_, bundles, jumps) = self.sender(departure);
        if !bundles.is_empty() {
            prefetch_index(&self.bundles, bundles.start);
            prefetch_index(&self.bundles, bundles.end - 1);
            for place in (jumps.start..jumps.end + JUMPS).step_by(JUMPS) {
                prefetch_index(&self.jumps, place);
            }
        }
    }

    #[inline]
    pub fn enter(&self, ways: &Ways, departure: &Departure, calendar: &mut Calendar) {
        let (page, bundles, jumps) = self.sender(departure);
        let (page, mut jumps) = (ways.page(page, departure.time), &self.jumps[jumps.start..]);
        for bundle in &self.bundles[bundles] {
            let whole = jumps.first_chunk::<JUMPS>().expect("empty jumps follow the last bundle");
            calendar.add_first(page.step(bundle.way.into()), whole, bundle.jumps.into());
            jumps = &jumps[bundle.jumps.into()..];
        }
    }
}

/// Sorts the jumps of one sender.
#[derive(Default)]
struct ByWay {
    lists: Vec<Vec<Jump>>,
    /// The ways whose lists are not empty.
    used: Vec<usize>,
}

impl ByWay {
    #[inline]
    fn add(&mut self, way: usize, jump: Jump) {
        if way >= self.lists.len() {
            self.lists.resize(way + 1, Vec::new());
        }
        if self.lists[way].is_empty() {
            self.used.push(way);
        }
        self.lists[way].push(jump);
    }
}
