//! One chip of a mapped wafer, for the scripts that `vwafer.legacy` runs.

use crate::convert::OrRaise;
use crate::simulation::{Simulation, place};
use pyo3::prelude::*;
use vwafer::internal::{self, RowStrength};
use vwafer::{ChipId, Row};

/// Reads and writes the settings of one chip of a simulation.
#[pyclass(module = "vwafer._core", frozen)]
pub struct Chip {
    simulation: Py<Simulation>,
    id: ChipId,
}

impl Chip {
    fn in_focus<T>(
        &self,
        py: Python,
        work: impl FnOnce(&mut vwafer::Simulation) -> vwafer::Result<T>,
    ) -> PyResult<T> {
        let simulation = &mut self.simulation.try_borrow_mut(py)?.inner;
        simulation.focus(self.id).and_then(|()| work(simulation)).or_raise()
    }
}

#[pymethods]
impl Chip {
    #[new]
    fn new(simulation: Py<Simulation>, number: usize) -> PyResult<Self> {
        Ok(Self { simulation, id: ChipId::new(number).or_raise()? })
    }

    /// The numbers of the chips that have neurons, generators or inputs.
    #[staticmethod]
    fn in_use(simulation: &Simulation) -> Vec<usize> {
        internal::chips(&simulation.inner).iter().map(|chip| chip.index()).collect()
    }

    /// The chip and the circuits of each neuron of a group.
    #[staticmethod]
    fn places(simulation: &Simulation, group: &str) -> PyResult<Vec<(usize, Vec<usize>)>> {
        let places = internal::circuits(&simulation.inner, group).or_raise()?.into_iter();
        Ok(places
            .map(|(chip, circuits)| {
                (chip.index(), circuits.iter().map(|one| one.index()).collect())
            })
            .collect())
    }

    /// The four codes that a row can pick from, its pick, and its divider.
    fn row(&self, py: Python, row: usize) -> PyResult<([f64; 4], u8, u8)> {
        let row = Row::new(row).or_raise()?;
        let strength = self.in_focus(py, |chips| internal::row_strength(chips, row))?;
        Ok((strength.codes, strength.select, strength.divider))
    }

    fn set_row(
        &self,
        py: Python,
        row: usize,
        codes: [f64; 4],
        select: u8,
        divider: u8,
    ) -> PyResult<()> {
        let (row, strength) = (Row::new(row).or_raise()?, RowStrength { codes, select, divider });
        self.in_focus(py, |chips| internal::set_row_strength(chips, row, strength))
    }

    /// A synapse's level and its decoder.
    fn synapse(&self, py: Python, row: usize, column: usize) -> PyResult<(f64, u8)> {
        let (row, column) = place(row, column)?;
        self.in_focus(py, |chips| {
            Ok((chips.weight(row, column)?, internal::decoder(chips, row, column)?))
        })
    }

    fn set_level(&self, py: Python, row: usize, column: usize, level: f64) -> PyResult<()> {
        let (row, column) = place(row, column)?;
        self.in_focus(py, |chips| chips.set_weight(row, column, level))
    }

    fn set_decoder(&self, py: Python, row: usize, column: usize, decoder: u8) -> PyResult<()> {
        let (row, column) = place(row, column)?;
        self.in_focus(py, |chips| internal::set_decoder(chips, row, column, decoder))
    }
}
