//! Synapses as their users see them: one memory cell, or the two of a driver's rows combined.

use crate::bits::{Bits, at_mut};
use crate::sensors::{RowCharges, Sensors};
use crate::sram::Sram;
use crate::table::Resolution;
use fearless_simd::{Level, dispatch};
use serde::{Deserialize, Serialize};
use vwafer_base::{ArrayRow, Column};

/// How the two synapses that a driver has in one column work together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Combine {
    Single,
    /// The even row holds the high digit and the odd row the low one. The even row's capacitors count.
    DoubleResolution,
    /// Both hold the weight. The even row serves for causal pairs and the odd row for acausal ones,
    /// so that each has a reset line of its own.
    IndependentReset,
}

impl Combine {
    pub fn resolution(self, cell: Resolution) -> Resolution {
        let cells = if self == Self::DoubleResolution { 2 } else { 1 };
        Resolution { bits: cell.bits * cells, ..cell }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cells {
    pub sram: Sram,
    pub sensors: Option<Sensors>,
    /// Of one cell.
    pub resolution: Resolution,
    /// For each driver.
    pub combine: Vec<Combine>,
    /// One line resets both capacitors of a cell.
    pub common_reset: bool,
    #[serde(skip, default = "vwafer_base::lanes::level")]
    pub level: Level,
}

impl Cells {
    #[inline]
    pub fn combine(&self, row: ArrayRow) -> Combine {
        self.combine[row.index() / 2]
    }

    /// The rows whose causal and acausal capacitors count for the synapses of `row`.
    fn sensing_rows(&self, row: ArrayRow) -> [ArrayRow; 2] {
        match self.combine(row) {
            Combine::Single => [row; 2],
            Combine::DoubleResolution => [row.pair()[0]; 2],
            Combine::IndependentReset => row.pair(),
        }
    }

    /// Whether the controller handles the synapses of `row` when it comes to that row.
    pub fn leads(&self, row: ArrayRow) -> bool {
        self.sensing_rows(row)[0] == row
    }

    pub fn is_armed(&self, row: ArrayRow) -> bool {
        let armed = self.sensors.as_ref().map_or(Bits::NONE, Sensors::armed_rows);
        self.leads(row) && self.sensing_rows(row).iter().any(|row| armed.contains(row.index()))
    }

    #[inline(always)]
    pub fn weight(&self, row: ArrayRow, column: Column) -> f64 {
        let cell = |row| f64::from(self.sram.weight(row, column));
        let [even, odd] = row.pair();
        match self.combine(row) {
            Combine::Single => cell(row),
            Combine::DoubleResolution => cell(even) * (self.resolution.top() + 1.0) + cell(odd),
            Combine::IndependentReset => cell(even),
        }
    }

    #[inline(always)]
    pub fn set_weight(&mut self, row: ArrayRow, column: Column, level: f64) {
        let radix = self.resolution.top() + 1.0;
        let levels = match self.combine(row) {
            Combine::Single => return self.sram.set_weight(row, column, level as f32),
            Combine::DoubleResolution => [(level / radix).floor(), level % radix],
            Combine::IndependentReset => [level; 2],
        };
        for (row, level) in row.pair().into_iter().zip(levels) {
            self.sram.set_weight(row, column, level as f32);
        }
    }

    /// The capacitors of the cells of one row; all empty if the sensors are off.
    pub fn cell_charges(&self, row: ArrayRow, now_ms: f64) -> RowCharges {
        match &self.sensors {
            Some(sensors) => dispatch!(self.level, simd => sensors.read(simd, row.index(), now_ms)),
            None => RowCharges::default(),
        }
    }

    pub fn charges(&self, row: ArrayRow, now_ms: f64) -> RowCharges {
        let [causal, acausal] = self.sensing_rows(row);
        let mut charges = self.cell_charges(causal, now_ms);
        if acausal != causal {
            charges[1] = self.cell_charges(acausal, now_ms)[1];
        }
        charges
    }

    pub fn set_charges(&mut self, row: ArrayRow, values: &[(Column, [f32; 2])], now_ms: f64) {
        let columns = values.iter().map(|(column, _)| column.index()).collect();
        let rows = self.sensing_rows(row);
        for &row in &rows[..if rows[0] == rows[1] { 1 } else { 2 }] {
            let mut charges = self.cell_charges(row, now_ms);
            let Some(sensors) = &mut self.sensors else { return };
            for side in (0..2).filter(|&side| rows[side] == row) {
                for (column, value) in values {
                    *at_mut(&mut charges[side], column.index()) =
                        value[side].min(sensors.ceiling());
                }
            }
            sensors.write(row.index(), &charges, columns, now_ms);
        }
    }

    /// Pulls the reset lines of the causal and the acausal capacitors in these columns of one row.
    pub fn reset_cells(&mut self, row: ArrayRow, columns: [Bits; 2], now_ms: f64) {
        self.reset_read_cells(row, &mut self.cell_charges(row, now_ms), columns, now_ms);
    }

    /// The same for cells whose charges have just been read.
    pub fn reset_read_cells(
        &mut self,
        row: ArrayRow,
        charges: &mut RowCharges,
        columns: [Bits; 2],
        now_ms: f64,
    ) {
        let either = columns[0] | columns[1];
        let columns = if self.common_reset { [either; 2] } else { columns };
        self.sensors
            .iter_mut()
            .for_each(|sensors| sensors.empty(row.index(), charges, columns, now_ms));
    }

    pub fn reset(&mut self, row: ArrayRow, columns: [Bits; 2], now_ms: f64) {
        let per_row = match self.combine(row) {
            Combine::Single => return self.reset_cells(row, columns, now_ms),
            Combine::DoubleResolution => [columns; 2],
            Combine::IndependentReset => columns.map(|side| [side; 2]),
        };
        for (row, columns) in row.pair().into_iter().zip(per_row) {
            self.reset_cells(row, columns, now_ms);
        }
    }
}
