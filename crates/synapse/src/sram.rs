//! Weights and address decoders, and the conductance that a pulse draws from them.

use crate::bits::{Bits, CHUNKS, RowValues, at, at_mut};
use crate::table::Resolution;
use fearless_simd::{f32x16, mask32x16, prelude::*};
use prefetch_index::prefetch_index;
use rand::RngExt;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::{LANES, Lanes, masked};
use vwafer_base::{ArrayRow, Column, Receptor, Seed};

/// A level's conductance in units of the row's step: `c[0] + c[1] w + c[2] w²`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WeightCurve(pub [f32; 3]);

impl WeightCurve {
    pub const LINEAR: Self = Self([0.0, 1.0, 0.0]);

    pub fn at(self, level: f64) -> f64 {
        self.0.iter().rfold(0.0, |sum, &coefficient| sum * level + f64::from(coefficient))
    }
}

/// Conductance jumps in nS that wait for the neurons' next step, by receptor and column.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Conductances {
    jumps: Box<[RowValues; 2]>,
    touched_chunks: [u16; 2],
}

impl Conductances {
    /// To add to, in these runs of 16 columns.
    #[inline(always)]
    pub(crate) fn touch(&mut self, receptor: Receptor, chunks: u16) -> &mut RowValues {
        self.touched_chunks[receptor.index()] |= chunks;
        &mut self.jumps[receptor.index()]
    }

    /// Hands over each touched row, with a bit for each touched run of 16 columns. The taker clears those.
    #[inline]
    pub fn drain(&mut self, mut take: impl FnMut(Receptor, &mut [Lanes], u16)) {
        for receptor in Receptor::BOTH {
            let chunks = std::mem::take(&mut self.touched_chunks[receptor.index()]);
            if chunks != 0 {
                take(receptor, &mut self.jumps[receptor.index()], chunks);
            }
        }
    }
}

/// By row.
#[derive(Clone, Debug, Serialize, Deserialize)]
enum Weights<B = Vec<[[u8; LANES]; CHUNKS]>, F = Vec<RowValues>> {
    /// For whole levels of up to eight bits.
    Bytes(B),
    Floats(F),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Sram {
    weights: Weights,
    /// Each row's four decoder bits as planes: one comparison serves 256 synapses.
    decoder_planes: Vec<[Bits; 4]>,
    /// The decoders again, column by column and two to a byte, for the look-ups of a postsynaptic spike.
    #[serde(skip)]
    column_decoders: Vec<u8>,
    /// A factor for each synapse; empty without mismatch.
    efficacies: Vec<RowValues>,
    pub curve: WeightCurve,
    /// Those in which a [`Single`] may no longer have its weight.
    #[serde(skip)]
    pub rewritten_rows: Bits,
}

vwafer_base::rebuild_caches_on_loading!(Sram);

/// A synapse with a copy of its weight, which spares a sparse network most of its cache misses.
#[derive(Clone, Copy, Debug)]
pub struct Single {
    row: ArrayRow,
    column: Column,
    weight: f32,
}

impl Sram {
    pub fn new(resolution: Resolution, curve: WeightCurve, mismatch: f64, seed: Seed) -> Self {
        let mut efficacies = Vec::new();
        if mismatch > 0.0 {
            let mut stream = seed.stream();
            let mut draw = || (1.0 + mismatch * stream.sample::<f64, _>(StandardNormal)).max(0.0);
            efficacies.resize_with(ArrayRow::COUNT, || {
                std::array::from_fn(|_| Lanes(std::array::from_fn(|_| draw() as f32)))
            });
        }
        Self {
            weights: match resolution {
                Resolution { rounded: true, bits: ..=8 } => {
                    Weights::Bytes(vec![[[0; LANES]; CHUNKS]; ArrayRow::COUNT])
                }
                _ => Weights::Floats(vec![[Lanes::ZERO; CHUNKS]; ArrayRow::COUNT]),
            },
            decoder_planes: vec![[Bits::NONE; 4]; ArrayRow::COUNT],
            column_decoders: vec![0; Column::COUNT * ArrayRow::COUNT / 2],
            efficacies,
            curve,
            rewritten_rows: Bits::NONE,
        }
    }

    fn rebuild_caches(&mut self) -> Option<()> {
        self.column_decoders = vec![0; Column::COUNT * ArrayRow::COUNT / 2];
        for (row, planes) in self.decoder_planes.iter().enumerate() {
            for (bit, plane) in planes.iter().enumerate() {
                for column in plane.iter() {
                    let index = column * ArrayRow::COUNT + row;
                    *self.column_decoders.get_mut(index / 2)? |= 1 << (index % 2 * 4 + bit);
                }
            }
        }
        Some(())
    }

    #[inline]
    pub fn weight(&self, row: ArrayRow, column: Column) -> f32 {
        match &self.weights {
            Weights::Bytes(rows) => rows[row.index()].as_flattened()[column.index()].into(),
            Weights::Floats(rows) => at(&rows[row.index()], column.index()),
        }
    }

    /// Asks for the weights of a row to be brought into the cache.
    #[inline]
    pub fn prefetch(&self, row: ArrayRow) {
        match &self.weights {
            // A cache line holds four chunks, but a row need not begin with one.
            Weights::Bytes(rows) => (0..CHUNKS)
                .step_by(3)
                .for_each(|chunk| prefetch_index(&rows[row.index()][..], chunk)),
            Weights::Floats(rows) => {
                (0..CHUNKS).for_each(|chunk| prefetch_index(&rows[row.index()][..], chunk))
            }
        }
    }

    pub fn weights(&self, row: ArrayRow) -> [f32; Column::COUNT] {
        std::array::from_fn(|column| self.weight(row, Column::wrapping(column)))
    }

    /// The nearest level of four bits.
    pub fn nibble(&self, row: ArrayRow, column: Column) -> u8 {
        self.weight(row, column).round().min(15.0) as u8
    }

    #[inline]
    pub fn set_weight(&mut self, row: ArrayRow, column: Column, level: f32) {
        self.rewritten_rows.insert(row.index());
        match &mut self.weights {
            Weights::Bytes(rows) => {
                rows[row.index()].as_flattened_mut()[column.index()] = level as u8
            }
            Weights::Floats(rows) => *at_mut(&mut rows[row.index()], column.index()) = level,
        }
    }

    pub fn set_weights(&mut self, row: ArrayRow, levels: impl Iterator<Item = (Column, f32)>) {
        levels.for_each(|(column, level)| self.set_weight(row, column, level));
    }

    #[inline(always)]
    pub fn decoder(&self, row: ArrayRow, column: Column) -> u8 {
        let index = column.index() * ArrayRow::COUNT + row.index();
        self.column_decoders[index / 2] >> (index % 2 * 4) & 15
    }

    /// No column may come twice.
    pub fn set_decoders(
        &mut self,
        row: ArrayRow,
        decoders: impl IntoIterator<Item = (Column, u8)>,
    ) {
        let mut by_value = [Bits::NONE; 16];
        for (column, decoder) in decoders {
            let index = column.index() * ArrayRow::COUNT + row.index();
            self.column_decoders[index / 2] ^=
                (self.decoder(row, column) ^ decoder) << (index % 2 * 4);
            by_value[usize::from(decoder % 16)].insert(column.index());
        }
        for (value, columns) in
            by_value.into_iter().enumerate().filter(|(_, columns)| !columns.is_empty())
        {
            for (bit, plane) in self.decoder_planes[row.index()].iter_mut().enumerate() {
                *plane = if value >> bit & 1 == 1 { *plane | columns } else { *plane & !columns };
            }
        }
    }

    /// Those of `columns` whose decoder has this value.
    #[inline(always)]
    pub fn matching(&self, row: ArrayRow, decoder: u8, mut columns: Bits) -> Bits {
        for (bit, &plane) in self.decoder_planes[row.index()].iter().enumerate() {
            columns = columns & if decoder >> bit & 1 == 1 { plane } else { !plane };
        }
        columns
    }

    #[inline(always)]
    pub fn conduct<S: Simd>(
        &self,
        simd: S,
        row: ArrayRow,
        columns: &Bits,
        step_nS: f32,
        sums: &mut RowValues,
    ) {
        let [constant, linear, square] = self.curve.0;
        let constant = f32x16::splat(simd, constant * step_nS);
        let linear = f32x16::splat(simd, linear * step_nS);
        let square = f32x16::splat(simd, square * step_nS);
        let efficacies = self.efficacies.get(row.index());
        let weights = match &self.weights {
            Weights::Bytes(rows) => Weights::Bytes(&rows[row.index()]),
            Weights::Floats(rows) => Weights::Floats(&rows[row.index()]),
        };
        columns.for_each_chunk(
            #[inline(always)]
            |chunk, lanes| {
                let weight = match weights {
                    Weights::Bytes(bytes) => Lanes(bytes[chunk].map(f32::from)).load(simd),
                    Weights::Floats(floats) => floats[chunk].load(simd),
                };
                let mut jump =
                    weight.mul_add_precise(square, linear).mul_add_precise(weight, constant);
                if let Some(efficacies) = efficacies {
                    jump *= efficacies[chunk].load(simd);
                }
                let sum = &mut sums[chunk];
                sum.store(sum.load(simd) + masked(mask32x16::from_bitmask(simd, lanes), jump));
            },
        );
    }

    /// What one synapse adds in [`conduct`](Self::conduct).
    #[inline(always)]
    pub fn jump_nS(&self, row: ArrayRow, column: Column, step_nS: f32) -> f32 {
        let [constant, linear, square] = self.curve.0.map(|coefficient| coefficient * step_nS);
        let weight = self.weight(row, column);
        let efficacy = self.efficacies.get(row.index()).map_or(1.0, |all| at(all, column.index()));
        weight.mul_add(square, linear).mul_add(weight, constant) * efficacy
    }

    pub fn single(&self, row: ArrayRow, column: Column) -> Single {
        Single { row, column, weight: self.weight(row, column) }
    }

    /// As [`conduct`](Self::conduct), with the same bits, but one by one.
    #[inline(always)]
    pub fn conduct_singles(&self, synapses: &[Single], step_nS: f32, sums: &mut RowValues) {
        let [constant, linear, square] = self.curve.0;
        let (constant, linear, square) = (constant * step_nS, linear * step_nS, square * step_nS);
        if self.rewritten_rows.is_empty() && self.efficacies.is_empty() {
            for &Single { column, weight, .. } in synapses {
                *at_mut(sums, column.index()) +=
                    weight.mul_add(square, linear).mul_add(weight, constant);
            }
            return;
        }
        for &Single { row, column, mut weight } in synapses {
            if self.rewritten_rows.contains(row.index()) {
                weight = self.weight(row, column);
            }
            let mut jump = weight.mul_add(square, linear).mul_add(weight, constant);
            if let Some(efficacies) = self.efficacies.get(row.index()) {
                jump *= at(efficacies, column.index());
            }
            *at_mut(sums, column.index()) += jump;
        }
    }
}
