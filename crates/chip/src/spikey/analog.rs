//! From wanted values to the currents and voltages that the host writes, and on to what the parts do.

mod lines;
mod neurons;

use super::calibration_target::Target;
use super::chip_variation::{CELLS, ChipVariation};
use crate::{Adjustment, Cause, Part};
use vwafer_base::Soma;

/// The first of each pair of cells, for even and odd columns.
pub const INHIBITORY_CELL: usize = 0;
pub const LEAK_CELL: usize = 2;
pub const RESET_CELL: usize = 4;
pub const EXCITATORY_CELL: usize = 6;
pub const THRESHOLD_CELL: usize = 16;

pub struct Analog<'a> {
    variation: ChipVariation<'a>,
    /// By cell: what its first neuron asked for.
    voltages_mV: [Option<f64>; 2 * CELLS],
    /// The host writes one time constant and one strength for all rows.
    stp: [Option<f64>; 2],
    /// By receptor: what the drivers are calibrated to, once it has been needed.
    targets: [Option<Target>; 2],
    pub adjustments: Vec<Adjustment>,
}

impl<'a> Analog<'a> {
    pub fn new(variation: ChipVariation<'a>) -> Self {
        Self {
            variation,
            voltages_mV: [None; 2 * CELLS],
            stp: [None; 2],
            targets: [None; 2],
            adjustments: Vec::new(),
        }
    }

    fn note(
        &mut self,
        part: Part,
        parameter: &'static str,
        cause: Cause,
        asked: f64,
        realised: f64,
    ) -> f64 {
        self.adjustments.extend(Adjustment::unless_equal(part, parameter, cause, asked, realised));
        realised
    }

    /// What the converter makes of a current, or of a voltage at 1 V for each µA.
    fn convert(&self, wanted: f64, (least, most): (f64, f64)) -> (f64, Cause) {
        let (dac, limits) = (&self.variation.spec.dac, self.variation.limits);
        let clipped = if limits.parameter_range { wanted.clamp(least, most) } else { wanted };
        let step = dac.most_uA / f64::from((1_u32 << dac.bits) - 1);
        let rounded = if limits.parameter_resolution {
            ((clipped / step + 1e-9).floor() * step).max(step)
        } else {
            clipped
        };
        (rounded, if clipped == wanted { Cause::Rounded } else { Cause::Clipped })
    }

    fn current(&self, wanted_uA: f64) -> (f64, Cause) {
        let dac = &self.variation.spec.dac;
        self.convert(wanted_uA, (dac.least_uA, dac.most_uA))
    }

    /// One that the user has given.
    fn given(&mut self, part: Part, parameter: &'static str, wanted_uA: f64) -> f64 {
        let (uA, cause) = self.current(wanted_uA);
        self.note(part, parameter, cause, wanted_uA, uA)
    }

    fn voltage(
        &mut self,
        part: Part,
        soma: Soma,
        parameter: &'static str,
        first_cell: usize,
        mut mV: f64,
    ) -> f64 {
        let ChipVariation { config, spec, limits } = self.variation;
        let number = soma.block() * CELLS + first_cell + soma.column() % 2;
        if limits.parameter_range {
            let common = *self.voltages_mV[number].get_or_insert(mV);
            mV = self.note(part, parameter, Cause::Shared, mV, common);
        }
        let (cell, scale) = (self.variation.cell(number), &spec.voltages);
        let (slope, offset_V) =
            if config.calibrates_voltages { (cell.slope, cell.offset_V) } else { (1.0, 0.0) };
        let most_V = if first_cell == EXCITATORY_CELL {
            scale.e_exc_V.clamp(cell.range_V.0, cell.range_V.1)
        } else {
            cell.range_V.1
        };
        let [wanted, least, most] =
            [scale.volts(mV), cell.range_V.0, most_V].map(|volts| volts / slope - offset_V);
        let (programmed, cause) = self.convert(wanted, (least, most));
        self.note(part, parameter, cause, mV, scale.biological_mV(slope * (programmed + offset_V)));
        if programmed == wanted && (slope, offset_V) == (cell.slope, cell.offset_V) {
            return mV;
        }
        scale.biological_mV(cell.slope * (programmed + cell.offset_V))
    }
}
