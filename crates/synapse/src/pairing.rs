//! Spike times in the form that reduced symmetric nearest-neighbour pairing needs.
//!
//! A spike is stamped with `exp(t / tau)`. The ratio of two stamps is what the pair adds, and the
//! order of stamps is the order of the spikes. So a synapse needs neither a state of its own nor
//! an exponential: it pairs if its partner's stamp is above the previous one of its own side.

use crate::bits::{Bits, CHUNKS, RowValues, at, at_mut};
use prefetch_index::prefetch_index;
use serde::{Deserialize, Serialize};
use vwafer_base::Column;
use vwafer_base::lanes::{LANES, Lanes};

/// Stamps are scaled down, exactly, by a power of two before they pass 2^64.
const SPAN_OCTAVES: f64 = 64.0;
/// Smaller stamps count as no spike; such a pair would add less than 1e-12.
const SMALLEST_STAMP: f32 = 1e-12;

/// The latest power of two. Spikes of one instant, and equal time constants, ask for the same.
#[derive(Clone, Copy, Debug)]
pub struct Power {
    exponent: f64,
    value: f32,
}

impl Default for Power {
    fn default() -> Self {
        Self { exponent: 0.0, value: 1.0 }
    }
}

impl Power {
    #[inline(always)]
    fn of(&mut self, exponent: f64) -> f32 {
        if exponent != self.exponent {
            *self = Self { exponent, value: libm::exp2(exponent) as f32 };
        }
        self.value
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Stamps {
    octaves_per_ms: f64,
    origin_octaves: f64,
    latest: f32,
    latest_is_pre: bool,
    /// The latest postsynaptic spike of each column.
    post: RowValues,
    /// The latest presynaptic spike of each row, column parity and decoder value.
    pre: Vec<[Lanes; 2]>,
    /// The same by parity and row, for rows whose synapses all have one sender.
    #[serde(skip)]
    pre_by_row: [RowValues; 2],
    /// The other rows.
    mixed_rows: Bits,
    /// Those that have had a spike.
    pub reached_rows: Bits,
}

vwafer_base::rebuild_caches_on_loading!(Stamps);

impl Stamps {
    pub fn new(tau_ms: f64, rows: usize) -> Self {
        Self {
            octaves_per_ms: std::f64::consts::LOG2_E / tau_ms,
            origin_octaves: 0.0,
            latest: 0.0,
            latest_is_pre: false,
            post: [Lanes::ZERO; CHUNKS],
            pre: vec![[Lanes::ZERO; 2]; rows],
            pre_by_row: [[Lanes::ZERO; CHUNKS]; 2],
            mixed_rows: Bits::NONE,
            reached_rows: Bits::NONE,
        }
    }

    /// Stamps never fall, so the greatest of a row and parity is that of its latest spike.
    fn rebuild_caches(&mut self) -> Option<()> {
        for (row, by_parity) in self.pre.iter().enumerate() {
            for (by_row, stamps) in self.pre_by_row.iter_mut().zip(by_parity) {
                let latest = stamps.iter().copied().fold(0.0, f32::max);
                by_row.get_mut(row / LANES)?[row % LANES] = latest;
            }
        }
        Some(())
    }

    /// The stamp of a spike at `now_ms`. It is above every earlier stamp of the other side, even
    /// if no time has passed.
    #[inline(always)]
    pub fn stamp(&mut self, now_ms: f64, is_pre: bool, power: &mut Power) -> f32 {
        let octaves = now_ms * self.octaves_per_ms;
        if octaves - self.origin_octaves > SPAN_OCTAVES {
            self.move_origin(octaves.floor());
        }
        let least = if is_pre == self.latest_is_pre { self.latest } else { self.latest.next_up() };
        self.latest = power.of(octaves - self.origin_octaves).max(least);
        self.latest_is_pre = is_pre;
        self.latest
    }

    #[inline(always)]
    fn move_origin(&mut self, octaves: f64) {
        let shift = octaves - std::mem::replace(&mut self.origin_octaves, octaves);
        let scale = libm::exp2(-shift) as f32;
        let least = SMALLEST_STAMP / scale;
        self.latest *= scale;
        for lanes in self.post.iter_mut().chain(self.pre_by_row.as_flattened_mut()) {
            rescale(lanes, least, scale);
        }
        for row in self.reached_rows.iter() {
            self.pre[row].iter_mut().for_each(|lanes| rescale(lanes, least, scale));
        }
    }

    #[inline(always)]
    pub fn posts(&self) -> &RowValues {
        &self.post
    }

    /// Returns the column's previous stamp.
    #[inline(always)]
    pub fn record_post(&mut self, column: Column, stamp: f32) -> f32 {
        std::mem::replace(at_mut(&mut self.post, column.index()), stamp)
    }

    #[inline(always)]
    pub fn prefetch(&self, row: usize) {
        (0..2).for_each(|parity| prefetch_index(self.pre.as_flattened(), 2 * row + parity));
    }

    /// Returns the previous stamps of the reached synapses in even and in odd columns.
    #[inline(always)]
    pub fn record_pre(&mut self, pulse: &Pulse, stamp: f32) -> [f32; 2] {
        let row = pulse.row;
        let mut previous = [0.0; 2];
        self.reached_rows.set(row, true);
        for (parity, previous) in previous.iter_mut().enumerate() {
            if pulse.reaches[parity] {
                let slot = &mut self.pre[row][parity][usize::from(pulse.decoder)];
                *previous = std::mem::replace(slot, stamp);
                *at_mut(&mut self.pre_by_row[parity], row) = stamp;
            }
        }
        if pulse.partial {
            self.mixed_rows.set(row, true);
        }
        previous
    }

    /// The latest presynaptic spike of each synapse of a column, given their decoders.
    #[inline(always)]
    pub fn pres(&mut self, column: Column, decoders: impl Fn(usize) -> u8) -> &RowValues {
        let parity = column.index() % 2;
        let by_row = &mut self.pre_by_row[parity];
        for row in self.mixed_rows.iter() {
            *at_mut(by_row, row) = at(&self.pre[row][parity..], usize::from(decoders(row)));
        }
        by_row
    }
}

#[inline(always)]
fn rescale(lanes: &mut Lanes, least: f32, scale: f32) {
    for stamp in &mut lanes.0 {
        *stamp = if *stamp < least { 0.0 } else { *stamp } * scale;
    }
}

/// A presynaptic spike as one row sees it.
pub struct Pulse {
    pub row: usize,
    pub decoder: u8,
    pub columns: Bits,
    /// Whether it reaches any even and any odd column.
    reaches: [bool; 2],
    /// Whether a strobe line that it reaches also has synapses for other senders.
    partial: bool,
}

impl Pulse {
    #[inline(always)]
    pub fn new(row: usize, decoder: u8, columns: Bits, connected: Bits) -> Self {
        let mut pulse = Self { row, decoder, columns, reaches: [false; 2], partial: false };
        for (parity, line) in [Bits::EVEN, Bits::ODD].into_iter().enumerate() {
            pulse.reaches[parity] = !(columns & line).is_empty();
            pulse.partial |= pulse.reaches[parity] && columns & line != connected & line;
        }
        pulse
    }
}
