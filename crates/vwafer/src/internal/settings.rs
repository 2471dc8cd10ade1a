//! Settings below the level of a network, which the real wafer's scripts read and write after mapping.

use crate::error::{Error, Result};
use crate::simulation::Simulation;
use vwafer_base::{ArrayRow, ChipId, Circuit, Column, Row};
use vwafer_synapse::SynapseArray;

/// A row's strength is one of four codes over a divider. Its driver's other row has the same codes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RowStrength {
    pub codes: [f64; 4],
    pub select: u8,
    pub divider: u8,
}

/// The chips of a wafer that have neurons, generators or inputs.
pub fn chips(simulation: &Simulation) -> Vec<ChipId> {
    simulation.layout.nodes.iter().filter_map(|node| node.chip).collect()
}

/// The chip and the circuits of each neuron of a group on a wafer.
pub fn circuits(simulation: &Simulation, group: &str) -> Result<Vec<(ChipId, Vec<Circuit>)>> {
    let layout = &simulation.layout;
    let find = |number: usize| {
        let (node, neuron) = layout.neuron_places[number];
        let circuits =
            simulation.state.machine.node(node).hicann()?.circuits().nth(neuron.index())?;
        Some((layout.node(node).chip?, circuits.to_vec()))
    };
    let found: Option<_> = layout.neurons_of(group)?.map(find).collect();
    found.ok_or_else(|| Error::new(format!("`{group}` is not on a wafer")))
}

/// The array of the chip in focus that has this row.
fn array(simulation: &mut Simulation, row: Row) -> Result<&mut SynapseArray> {
    Ok(&mut simulation.chip_mut()?.arrays[row.half().index()])
}

/// That of a row of the chip in focus.
pub fn row_strength(simulation: &mut Simulation, row: Row) -> Result<RowStrength> {
    let driver = array(simulation, row)?.driver(row.driver());
    let own = &driver.rows[row.index() % 2];
    Ok(RowStrength {
        codes: driver.gmax,
        select: own.gmax_select,
        divider: own.dividers.iter().sum(),
    })
}

/// Sets it at once.
pub fn set_row_strength(
    simulation: &mut Simulation,
    row: Row,
    strength: RowStrength,
) -> Result<()> {
    let RowStrength { codes, select, divider } = strength;
    let has_codes = codes.iter().all(|code| (0.0..=1023.0).contains(code));
    if !has_codes || select > 3 || !(1..=30).contains(&divider) {
        return Err(Error::new(format!(
            "row {row} picks one of four codes of 0 to 1023, and divides by 1 to 30; asked is {strength:?}"
        )));
    }
    let driver = array(simulation, row)?.driver_mut(row.driver());
    driver.gmax = codes;
    let own = &mut driver.rows[row.index() % 2];
    own.gmax_select = select;
    own.dividers = [divider - divider / 2, divider / 2];
    Ok(())
}

/// The low four bits of the address that a synapse of the chip in focus answers to.
pub fn decoder(simulation: &mut Simulation, row: Row, column: Column) -> Result<u8> {
    Ok(array(simulation, row)?.address(ArrayRow::of(row), column).index() as u8 % 16)
}

/// Sets them at once.
pub fn set_decoder(simulation: &mut Simulation, row: Row, column: Column, value: u8) -> Result<()> {
    if value > 15 {
        return Err(Error::new(format!("a decoder holds 0 to 15, not {value}")));
    }
    array(simulation, row)?.set_decoder(ArrayRow::of(row), column, value);
    Ok(())
}
