//! The correlation sensors of an array.
//!
//! A postsynaptic spike charges the causal capacitors of a column, and a presynaptic one the
//! acausal capacitors of a row, so each kind is stored along that direction. Drift is applied
//! when a line is written; reading changes nothing.

use crate::bits::{Bits, CHUNKS, RowValues, at_mut};
use crate::capacitors::{Bank, Charging, Drift, Leak, Mismatch, Variation};
use crate::pairing::{Power, Pulse, Stamps};
use fearless_simd::prelude::*;
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::{LANES, Lanes, set_bits};
use vwafer_base::{Column, Seed};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SensorConfig {
    /// Causal, then acausal.
    pub tau_ms: [f64; 2],
    /// Where the capacitors saturate, if they do, and where they drift up to.
    pub maximum: f64,
    pub saturates: bool,
    pub mismatch: Option<Mismatch>,
    pub drift: Option<Drift>,
}

/// The causal and the acausal charges of a row.
pub type RowCharges = [RowValues; 2];

/// The stamps of one spike on the causal and the acausal time constant.
pub type Stamp = [f32; 2];

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Sensors {
    /// Boxed, since an unoptimised build keeps dozens of copies of a chip on the stack to load it.
    stamps: Box<[Stamps; 2]>,
    causal: Bank,
    acausal: Bank,
    ceiling: f32,
    leak: Option<Leak>,
    /// Up to when drift has been applied. A causal capacitor has the later of its two times.
    causal_column_ms: Vec<f64>,
    causal_row_ms: Vec<f64>,
    acausal_row_ms: Vec<f64>,
    #[serde(skip)]
    power: Power,
    /// No evaluation can give a 1 while every capacitor of a row is at most this.
    alarm: f32,
    /// Rows that may hold a capacitor above the alarm. The controller can skip the others.
    armed_rows: Bits,
    /// Those with a capacitor that drifts up.
    #[serde(skip)]
    rising_rows: Bits,
    /// Elsewhere all capacitors are empty and stay so, which spares a small network the whole array.
    /// A rising row counts whole.
    charged_rows: Bits,
    charged_column_chunks: u16,
}

vwafer_base::rebuild_caches_on_loading!(Sensors);

impl Sensors {
    pub fn new(config: &SensorConfig, rows: usize, seed: Seed) -> Self {
        let varied = config.mismatch.is_some() || config.drift.is_some();
        let mut sensors = Self {
            stamps: Box::new(config.tau_ms.map(|tau_ms| Stamps::new(tau_ms, rows))),
            causal: Bank::new(Column::COUNT, rows, varied),
            acausal: Bank::new(rows, Column::COUNT, varied),
            ceiling: if config.saturates { config.maximum as f32 } else { f32::INFINITY },
            leak: config.drift.map(|drift| Leak {
                octaves_per_ms: (std::f64::consts::LOG2_E / drift.tau_ms) as f32,
                maximum: config.maximum as f32,
            }),
            causal_column_ms: vec![0.0; Column::COUNT],
            causal_row_ms: vec![0.0; rows],
            acausal_row_ms: vec![0.0; rows],
            power: Power::default(),
            alarm: 0.0,
            armed_rows: Bits::ALL,
            rising_rows: Bits::NONE,
            charged_rows: Bits::NONE,
            charged_column_chunks: 0,
        };
        if varied {
            sensors.draw_variations(config, seed);
        }
        sensors
    }

    fn draw_variations(&mut self, config: &SensorConfig, seed: Seed) {
        let mut stream = seed.stream();
        for row in 0..self.causal_row_ms.len() {
            for column in 0..Column::COUNT {
                let drawn = Variation::draw(config.mismatch, config.drift, &mut stream);
                self.causal.vary(column, row, drawn[0]);
                self.acausal.vary(row, column, drawn[1]);
            }
        }
        self.find_rising_rows();
        self.charged_rows = self.rising_rows;
    }

    fn find_rising_rows(&mut self) {
        let Some(leak) = self.leak else { return };
        let rises = |variation: Variation| variation.relative_rate() * leak.octaves_per_ms < 0.0;
        for (_column, row) in self.causal.places_where(rises) {
            self.rising_rows.insert(row);
        }
        for (row, _column) in self.acausal.places_where(rises) {
            self.rising_rows.insert(row);
        }
    }

    fn rebuild_caches(&mut self) -> Option<()> {
        if !(self.causal.fits_bits() && self.acausal.fits_bits()) {
            return None;
        }
        self.find_rising_rows();
        Some(())
    }

    #[inline(always)]
    pub fn stamp(&mut self, now_ms: f64, is_pre: bool) -> Stamp {
        [
            self.stamps[0].stamp(now_ms, is_pre, &mut self.power),
            self.stamps[1].stamp(now_ms, is_pre, &mut self.power),
        ]
    }

    #[inline(always)]
    fn charged_chunks(&self, row: usize) -> impl Iterator<Item = usize> + use<> {
        let chunks =
            if self.rising_rows.contains(row) { u16::MAX } else { self.charged_column_chunks };
        set_bits(chunks.into()).map(|chunk| chunk % CHUNKS)
    }

    #[inline]
    pub fn expect_post(&self, column: Column) {
        self.causal.prefetch(column.index());
    }

    #[inline]
    pub fn expect_pre(&self, row: usize) {
        self.acausal.prefetch(row);
        self.stamps.iter().for_each(|stamps| stamps.prefetch(row));
    }

    #[inline(always)]
    pub fn pre<S: Simd>(&mut self, simd: S, pulse: &Pulse, stamp: Stamp, now_ms: f64) {
        let (row, charged) = (pulse.row, self.charged_chunks(pulse.row));
        self.charged_rows.insert(row);
        self.stamps[0].record_pre(pulse, stamp[0]);
        let previous = self.stamps[1].record_pre(pulse, stamp[1]);
        let (charges, variations) = self.acausal.line_mut(row);
        let (charges, variations) = (&mut charges[..CHUNKS], &variations[..CHUNKS]);
        if let Some(leak) = self.leak {
            let since_ms = std::mem::replace(&mut self.acausal_row_ms[row], now_ms);
            let elapsed_ms = Lanes::splat((now_ms - since_ms) as f32);
            for chunk in charged {
                leak.apply(simd, &mut charges[chunk], &variations[chunk], &elapsed_ms);
            }
        }
        let (partners, ceiling, alarm) = (self.stamps[1].posts(), self.ceiling, self.alarm);
        let charging = Charging { partners, previous, scale: 1.0 / stamp[1], ceiling, alarm };
        let mut alarmed = 0;
        pulse.columns.for_each_chunk(
            #[inline(always)]
            |chunk, lanes| {
                alarmed |=
                    charging.apply(simd, chunk, lanes, &mut charges[chunk], &variations[chunk])
            },
        );
        self.armed_rows.add_chunk(row / LANES, u64::from(alarmed != 0) << (row % LANES));
    }

    #[inline(always)]
    pub fn post<S: Simd>(
        &mut self,
        simd: S,
        column: Column,
        decoders: impl Fn(usize) -> u8,
        now_ms: f64,
    ) {
        let stamp = self.stamp(now_ms, false);
        self.charged_column_chunks |= 1 << (column.index() / LANES);
        self.stamps[1].record_post(column, stamp[1]);
        let previous = [self.stamps[0].record_post(column, stamp[0]); 2];
        let (charges, variations) = self.causal.line_mut(column.index());
        if let Some(leak) = self.leak {
            let since_ms = std::mem::replace(&mut self.causal_column_ms[column.index()], now_ms);
            for (chunk, _) in self.charged_rows.chunks() {
                let elapsed_ms = elapsed(&self.causal_row_ms, chunk, since_ms, now_ms);
                leak.apply(simd, &mut charges[chunk], &variations[chunk], &elapsed_ms);
            }
        }
        let reached_rows = self.stamps[0].reached_rows;
        let (partners, ceiling, alarm) =
            (self.stamps[0].pres(column, decoders), self.ceiling, self.alarm);
        let charging = Charging { partners, previous, scale: 1.0 / stamp[0], ceiling, alarm };
        for (chunk, _) in reached_rows.chunks() {
            let every_lane = u16::MAX.into();
            let alarmed =
                charging.apply(simd, chunk, every_lane, &mut charges[chunk], &variations[chunk]);
            self.armed_rows.add_chunk(chunk, alarmed);
        }
    }

    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, row: usize, now_ms: f64) -> RowCharges {
        self.acausal.prefetch(row);
        let (stored, variations) = self.acausal.line(row);
        let mut charges = [[Lanes::ZERO; CHUNKS]; 2];
        let acausal_ms = Lanes::splat((now_ms - self.acausal_row_ms[row]) as f32);
        for chunk in self.charged_chunks(row) {
            (charges[0][chunk], charges[1][chunk]) =
                (self.causal.across(row, chunk), stored[chunk]);
        }
        if let Some(leak) = self.leak {
            for chunk in self.charged_chunks(row) {
                let across = self.causal.variations_across(row, chunk);
                let causal_ms =
                    elapsed(&self.causal_column_ms, chunk, self.causal_row_ms[row], now_ms);
                leak.apply(simd, &mut charges[0][chunk], &across, &causal_ms);
                leak.apply(simd, &mut charges[1][chunk], &variations[chunk], &acausal_ms);
            }
        }
        charges
    }

    /// Stores a row that was read at `now_ms`.
    pub fn write(&mut self, row: usize, charges: &RowCharges, changed: Bits, now_ms: f64) {
        self.charged_rows.insert(row);
        self.charged_column_chunks |= changed.used_chunks();
        for chunk in self.charged_chunks(row) {
            for (lane, &charge) in charges[0][chunk].iter().enumerate() {
                self.causal.set(chunk * LANES + lane, row, charge);
            }
        }
        self.acausal.line_mut(row).0.copy_from_slice(&charges[1]);
        (self.causal_row_ms[row], self.acausal_row_ms[row]) = (now_ms, now_ms);
        self.rearm(row, charges);
    }

    /// Empties the causal and the acausal capacitors of these columns, in a row that was read at `now_ms`.
    pub fn empty(&mut self, row: usize, charges: &mut RowCharges, columns: [Bits; 2], now_ms: f64) {
        for (charges, columns) in charges.iter_mut().zip(columns) {
            columns.iter().for_each(|column| *at_mut(charges, column) = 0.0);
        }
        if self.rising_rows.contains(row) && !(columns[0] | columns[1]).is_empty() {
            return self.write(row, charges, Bits::NONE, now_ms);
        }
        // Drift that has not been applied yet leaves an empty capacitor as it is.
        columns[0].iter().for_each(|column| self.causal.set(column, row, 0.0));
        columns[1].iter().for_each(|column| self.acausal.set(row, column, 0.0));
        self.rearm(row, charges);
    }

    /// Decides from its present charges whether a row needs the controller's next visit.
    fn rearm(&mut self, row: usize, charges: &RowCharges) {
        let greater = |most: Lanes, next: &Lanes| {
            Lanes(std::array::from_fn(|lane| {
                if next[lane] > most[lane] { next[lane] } else { most[lane] }
            }))
        };
        let alarmed = self
            .charged_chunks(row)
            .flat_map(|chunk| charges.each_ref().map(|side| &side[chunk]))
            .fold(Lanes::ZERO, greater)
            .iter()
            .any(|&charge| charge > self.alarm);
        self.armed_rows.set(row, alarmed || self.rising_rows.contains(row));
    }

    pub fn set_alarm(&mut self, alarm: f32) {
        (self.alarm, self.armed_rows) = (alarm, Bits::ALL);
    }

    #[inline]
    pub fn armed_rows(&self) -> Bits {
        self.armed_rows
    }

    pub fn ceiling(&self) -> f32 {
        self.ceiling
    }
}

#[inline(always)]
fn elapsed(times_ms: &[f64], chunk: usize, at_least_ms: f64, now_ms: f64) -> Lanes {
    let times_ms = &times_ms[chunk * LANES..][..LANES];
    let mut elapsed_ms = Lanes::ZERO;
    for (elapsed_ms, &time_ms) in elapsed_ms.iter_mut().zip(times_ms) {
        *elapsed_ms = (now_ms - if time_ms > at_least_ms { time_ms } else { at_least_ms }) as f32;
    }
    elapsed_ms
}
