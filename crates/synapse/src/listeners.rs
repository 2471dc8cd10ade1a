//! What each bus and address reaches in an array, so that an event visits nothing else.

use crate::bits::Bits;
use crate::driver::DriverConfig;
use crate::sram::Sram;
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
struct Entry {
    leaders: Range<u32>,
    rows: Range<u32>,
    singles: Range<u32>,
    is_sparse: bool,
}

#[derive(Clone, Debug)]
pub struct Listeners {
    /// By row.
    pub drives: Vec<Drive>,
    /// By bus and address: the place in `entries`, where the first is empty.
    places: Vec<u16>,
    entries: Vec<Entry>,
    leaders: Vec<u8>,
    rows: Vec<(ArrayRow, Reach)>,
    singles: Vec<Singles>,
    /// Of the synapses in `singles`, counted row by row.
    synapses: Vec<u16>,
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
            places: Vec::new(),
            entries: vec![Entry { leaders: 0..0, rows: 0..0, singles: 0..0, is_sparse: true }],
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
                table.add(first..table.leaders.len() as u32, rows, connected);
            }
        }
        table
    }

    fn add(
        &mut self,
        leaders: Range<u32>,
        rows: impl Iterator<Item = (ArrayRow, Bits)>,
        connected: Bits,
    ) {
        let (first_row, first_single) = (self.rows.len(), self.singles.len());
        for (row, columns) in rows.filter(|(_, columns)| !columns.is_empty()) {
            let reach = match columns.count() {
                ..=FEW => Reach::Few,
                _ if columns == connected => Reach::Connected,
                _ => Reach::Many,
            };
            self.rows.push((row, reach));
            if reach == Reach::Few {
                self.add_singles(row, columns, first_single);
            }
        }
        if leaders.is_empty() && self.rows.len() == first_row {
            return self.places.push(0);
        }
        self.places.push(self.entries.len() as u16);
        self.entries.push(Entry {
            leaders,
            rows: first_row as u32..self.rows.len() as u32,
            singles: first_single as u32..self.singles.len() as u32,
            is_sparse: self.rows[first_row..].iter().all(|(_, reach)| *reach == Reach::Few),
        });
    }

    /// They join the latest of those from `first` on, if that is driven alike.
    fn add_singles(&mut self, row: ArrayRow, columns: Bits, first: usize) {
        let (drive, start) = (self.drives[row.index()], self.synapses.len() as u32);
        self.synapses
            .extend(columns.iter().map(|column| (row.index() * Column::COUNT + column) as u16));
        let (chunks, end) = (columns.used_chunks(), self.synapses.len() as u32);
        match self.singles[first..].last_mut() {
            Some(latest) if latest.drive == drive => {
                (latest.chunks, latest.places.end) = (latest.chunks | chunks, end)
            }
            _ => self.singles.push(Singles { drive, chunks, places: start..end }),
        }
    }

    #[inline(always)]
    pub fn synapses(&self, singles: &Singles) -> &[u16] {
        &self.synapses[wide(&singles.places)]
    }

    #[inline(always)]
    fn place(&self, bus: Bus, address: Address) -> usize {
        self.places
            .get(bus.index() * Address::COUNT + address.index())
            .map_or(0, |&place| place.into())
    }

    #[inline(always)]
    pub fn has_any(&self, bus: Bus, address: Address) -> bool {
        self.place(bus, address) != 0
    }

    #[inline(always)]
    pub fn of(&self, bus: Bus, address: Address) -> Audience<'_> {
        let entry = &self.entries[self.place(bus, address)];
        Audience {
            leaders: &self.leaders[wide(&entry.leaders)],
            rows: &self.rows[wide(&entry.rows)],
            singles: &self.singles[wide(&entry.singles)],
            is_sparse: entry.is_sparse,
        }
    }
}
