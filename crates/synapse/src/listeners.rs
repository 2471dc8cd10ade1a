//! What each bus and address reaches in an array, so that an event visits nothing else.

use crate::array::SynapseDelays;
use crate::bits::Bits;
use crate::driver::DriverConfig;
use crate::sram::{Single, Sram};
use prefetch_index::prefetch_index;
use std::ops::Range;
use vwafer_base::{Address, ArrayRow, Bus, Column, Receptor};

/// Up to so many synapses of a row conduct faster one by one than as vectors.
const FEW: u32 = 16;

/// Which synapses of a row answer to an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// These are also listed one by one.
    Few,
    Many,
    /// All that end in a neuron.
    Connected,
    /// Each has a delay of its own.
    Delayed,
}

/// What a row's driver does with each event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drive {
    pub step_nS: f64,
    pub receptors: [bool; 2],
    /// The driver that keeps the state of its short-term plasticity, if it has that.
    pub leader: Option<u8>,
}

impl Drive {
    /// `factors` are those of short-term plasticity, by leader.
    #[inline(always)]
    pub fn step_now_nS(&self, factors: &[f64]) -> f32 {
        (self.step_nS * self.leader.map_or(1.0, |leader| factors[usize::from(leader)])) as f32
    }

    #[inline(always)]
    pub fn receptors(self) -> impl Iterator<Item = Receptor> {
        Receptor::BOTH.into_iter().filter(move |receptor| self.receptors[receptor.index()])
    }
}

/// Synapses of rows with few, which get the same conductance for the same weight.
#[derive(Clone, Debug)]
pub struct Singles {
    pub drive: Drive,
    /// A bit for each 16 columns that have one.
    pub chunks: u16,
    places: Range<u32>,
}

/// Those of one bus and address.
pub struct Audience<'a> {
    /// The leaders among the drivers with short-term plasticity, who count every event of the bus.
    pub leaders: &'a [u8],
    pub rows: &'a [(ArrayRow, Reach)],
    pub singles: &'a [Singles],
    /// Whether all rows have only few.
    pub is_sparse: bool,
}

#[derive(Clone, Debug)]
#[repr(align(32))]
struct Entry {
    leaders: Range<u32>,
    rows: Range<u32>,
    singles: Range<u32>,
    first_synapse: u32,
    is_sparse: bool,
}

/// The entries of one bus.
#[derive(Clone, Copy, Debug, Default)]
struct Heard {
    /// A bit for each address that has one.
    addresses: u64,
    first: usize,
}

#[derive(Clone, Debug)]
pub struct Listeners {
    /// By row.
    pub drives: Vec<Drive>,
    buses: Vec<Heard>,
    entries: Vec<Entry>,
    leaders: Vec<u8>,
    rows: Vec<(ArrayRow, Reach)>,
    singles: Vec<Singles>,
    /// Those of `singles`.
    synapses: Vec<Single>,
}

#[inline(always)]
fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Listeners {
    pub fn new(
        drivers: &[DriverConfig],
        (by_bus, leaders): (&[Vec<usize>], &[u8]),
        sram: &Sram,
        connected: Bits,
        delays: &SynapseDelays,
    ) -> Self {
        let drives = drivers.iter().zip(leaders).flat_map(|(driver, &leader)| {
            [0, 1].map(|side| Drive {
                step_nS: driver.step_nS(side),
                receptors: driver.rows[side].receptors,
                leader: driver.stp.on.then_some(leader),
            })
        });
        let mut table = Self {
            drives: drives.collect(),
            buses: Vec::new(),
            entries: Vec::new(),
            leaders: Vec::new(),
            rows: Vec::new(),
            singles: Vec::new(),
            synapses: Vec::new(),
        };
        for on_bus in by_bus {
            let first = table.leaders.len() as u32;
            let leads = |index: &&usize| {
                drivers[**index].stp.on && usize::from(leaders[**index]) == **index
            };
            table.leaders.extend(on_bus.iter().filter(leads).map(|&index| index as u8));
            let mut heard = Heard { addresses: 0, first: table.entries.len() };
            for address in Address::all() {
                let rows = on_bus.iter().flat_map(|&index| [(index, 0), (index, 1)]).filter_map(
                    |(index, side)| {
                        let (row, strobed) = (
                            ArrayRow::wrapping(2 * index + side),
                            drivers[index].strobed(side, address),
                        );
                        (!strobed.is_empty()).then(|| {
                            (row, sram.matching(row, address.decoder(), connected & strobed))
                        })
                    },
                );
                let is_heard =
                    table.add(first..table.leaders.len() as u32, rows, sram, connected, delays);
                heard.addresses |= u64::from(is_heard) << address.index();
            }
            table.buses.push(heard);
        }
        table.synapses.shrink_to_fit();
        table
    }

    /// Returns whether there was anything to enter.
    fn add(
        &mut self,
        leaders: Range<u32>,
        rows: impl Iterator<Item = (ArrayRow, Bits)>,
        sram: &Sram,
        connected: Bits,
        delays: &SynapseDelays,
    ) -> bool {
        let (first_row, first_single) = (self.rows.len(), self.singles.len());
        let first_synapse = self.synapses.len() as u32;
        for (row, columns) in rows.filter(|(_, columns)| !columns.is_empty()) {
            let reach = match columns.count() {
                _ if !delays.of_row(row).is_empty() => Reach::Delayed,
                ..=FEW => Reach::Few,
                _ if columns == connected => Reach::Connected,
                _ => Reach::Many,
            };
            self.rows.push((row, reach));
            if reach == Reach::Few {
                self.add_singles(sram, row, columns, first_single);
            }
        }
        if leaders.is_empty() && self.rows.len() == first_row {
            return false;
        }
        self.entries.push(Entry {
            leaders,
            rows: first_row as u32..self.rows.len() as u32,
            singles: first_single as u32..self.singles.len() as u32,
            first_synapse,
            is_sparse: self.rows[first_row..].iter().all(|(_, reach)| *reach == Reach::Few),
        });
        true
    }

    /// They join the latest of those from `first` on, if that is driven alike.
    fn add_singles(&mut self, sram: &Sram, row: ArrayRow, columns: Bits, first: usize) {
        let (drive, start) = (self.drives[row.index()], self.synapses.len() as u32);
        self.synapses
            .extend(columns.iter().map(|column| sram.single(row, Column::wrapping(column))));
        let (chunks, end) = (columns.used_chunks(), self.synapses.len() as u32);
        match self.singles[first..].last_mut() {
            Some(latest) if latest.drive == drive => {
                (latest.chunks, latest.places.end) = (latest.chunks | chunks, end)
            }
            _ => self.singles.push(Singles { drive, chunks, places: start..end }),
        }
    }

    #[inline(always)]
    pub fn synapses(&self, singles: &Singles) -> &[Single] {
        &self.synapses[wide(&singles.places)]
    }

    #[inline(always)]
    pub fn has_any(&self, bus: Bus, address: Address) -> bool {
        self.buses.get(bus.index()).is_some_and(|heard| heard.addresses >> address.index() & 1 == 1)
    }

    #[inline(always)]
    fn place(&self, bus: Bus, address: Address) -> usize {
        let Heard { addresses, first } = self.buses[bus.index()];
        first + (addresses & ((1 << address.index()) - 1)).count_ones() as usize
    }

    /// Changes nothing, but makes [`Self::of`] faster if it comes soon.
    #[inline(always)]
    pub fn prefetch(&self, bus: Bus, address: Address) {
        if self.has_any(bus, address) {
            prefetch_index(&self.entries, self.place(bus, address));
        }
    }

    /// For a bus and address that [have any](Self::has_any).
    #[inline(always)]
    pub fn of(&self, bus: Bus, address: Address) -> Audience<'_> {
        let entry = &self.entries[self.place(bus, address)];
        // Otherwise they would be fetched only once `singles` has come. An empty list has no
        // address, and asking for one that does not exist is slow.
        if !self.synapses.is_empty() {
            prefetch_index(&self.synapses, entry.first_synapse as usize);
        }
        Audience {
            leaders: &self.leaders[wide(&entry.leaders)],
            rows: &self.rows[wide(&entry.rows)],
            singles: &self.singles[wide(&entry.singles)],
            is_sparse: entry.is_sparse,
        }
    }
}
