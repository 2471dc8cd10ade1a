//! The plasticity processor's way into the array. It uses the controller, one command at a time.
//!
//! Vectors hold the 32 synapses of a column set, the first on top, as plain nibbles.

use super::RegisterError;
use crate::SynapseArray;
use crate::command::{Command, set_columns, set_mask};
use crate::evaluation::{Evaluation, Pattern};
use fearless_simd::dispatch;
use vwafer_base::{Column, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortCost {
    Of(Command),
    Cycles(u16),
}

fn vector(set: u8, nibble: impl Fn(Column) -> u8) -> u128 {
    set_columns(set).fold(0, |vector, column| vector << 4 | u128::from(nibble(column)))
}

fn nibbles(set: u8, vector: u128) -> impl Iterator<Item = (Column, u8)> {
    set_columns(set).zip((0..32).rev().map(move |place| (vector >> (4 * place) & 15) as u8))
}

impl SynapseArray {
    /// Takes the controller for one operation on a row address, and returns when it is done.
    pub fn occupy(
        &mut self,
        now: Time,
        address: u8,
        cost: PortCost,
    ) -> Result<Time, RegisterError> {
        if self.status(now) >> 1 != 0 {
            return Err(RegisterError::Busy);
        }
        if cost != PortCost::Of(Command::Close) {
            self.registers.check_address(address)?;
        }
        let cycles = match cost {
            PortCost::Of(command) => self.controller.cycles(command),
            PortCost::Cycles(cycles) => cycles.into(),
        };
        self.registers.port_busy_until = self.controller.finish_time(now, cycles);
        Ok(self.registers.port_busy_until)
    }

    pub fn weight_vector(&self, address: u8, set: u8) -> u128 {
        vector(set, |column| self.cells.sram.nibble(self.row(address), column))
    }

    /// A continuous weight stays as it is if its nearest level is written back.
    pub fn write_weight_vector(&mut self, address: u8, set: u8, weights: u128) {
        let row = self.row(address);
        for (column, level) in nibbles(set, weights) {
            if level != self.cells.sram.nibble(row, column) {
                self.cells.sram.set_weight(row, column, level.into());
                self.controller.weight_changes += 1;
            }
        }
    }

    pub fn decoder_vector(&self, address: u8, set: u8) -> u128 {
        vector(set, |column| self.cells.sram.decoder(self.row(address), column))
    }

    pub fn write_decoder_vector(&mut self, address: u8, set: u8, decoders: u128) {
        let row = self.row(address);
        self.cells.sram.set_decoders(row, nibbles(set, decoders));
        self.listeners = None;
    }

    #[inline]
    pub fn has_sensors(&self) -> bool {
        self.cells.sensors.is_some()
    }

    /// Copies a row's capacitors into the evaluation unit.
    pub fn load_correlation(&mut self, now: Time, address: u8) {
        *self.registers.loaded = self.cells.cell_charges(self.row(address), self.ms(now));
    }

    /// `patterns` has four nibbles of the bits aa, ac, ca and cc. The one on top gives the top
    /// bit of each synapse's nibble.
    pub fn evaluate_correlation(&mut self, set: u8, patterns: u16) -> u128 {
        let pattern = |shift: u16| {
            let [aa, ac, ca, cc] = [3, 2, 1, 0].map(|bit| patterns >> (shift + bit) & 1 == 1);
            Pattern { cc, ca, ac, aa }
        };
        let bits = [[12, 8], [4, 0]].map(|shifts| {
            let unit = Evaluation {
                patterns: shifts.map(pattern),
                ..self.controller.config.policy.evaluation
            };
            let (charges, noise) = (&*self.registers.loaded, &mut self.controller.noise);
            dispatch!(self.cells.level, simd => unit.bits(simd, charges, set_mask(set), noise))
        });
        vector(set, |column| {
            let results = bits.as_flattened().iter().map(|bits| bits.contains(column.index()));
            results.fold(0, |nibble, bit| nibble << 1 | u8::from(bit))
        })
    }
}
