//! The rows that a chip's controllers or its program sweep.

use super::{HicannBuilder, rows};
use crate::build::Notes;
use crate::build::policy::policy;
use crate::build::setup::Setup;
use crate::config::{ControllerRate, Select};
use vwafer_base::{ArrayRow, Half, Row};
use vwafer_chip::{DriverPlan, HicannConfig, PlasticityPlan};
use vwafer_input::{FieldPath, Result};
use vwafer_synapse::{Combine, SweepConfig};

pub fn switch_on(setup: &Setup, chip: &mut HicannBuilder, notes: &mut Notes) -> Result<()> {
    let Some(plasticity) = &chip.given.plasticity else {
        if chip.given.processor.is_some() {
            let rows = swept_rows(&chip.config, &chip.at.dot("processor"), None)?;
            mark_plastic(chip, rows, notes);
        } else if matches!(setup.limits.controller_rate, ControllerRate::Hz(_))
            && chip.layout.chip.is_none()
        {
            let text = "this has no effect, since the chip has no `plasticity` section";
            notes.warn(&FieldPath::new("hardware.controller_rate"), text);
        }
        return Ok(());
    };
    let at = chip.at.dot("plasticity");
    let rows = swept_rows(&chip.config, &at.dot("rows"), plasticity.rows.as_ref())?;
    let combine = common_combination(&mut chip.config.drivers, &at.dot("rows"), &rows)?;
    let resolution = combine.resolution(setup.cell_resolution());
    let maximum = setup.limits.saturation.then_some(setup.hicann_spec().sensors.maximum);
    let (tau_ms, policy) = policy(&at, plasticity, resolution, maximum, notes)?;
    let automatic =
        chip.given.processor.as_ref().is_none_or(|processor| processor.automatic_update);
    let sweeps = Half::BOTH.map(|half| {
        let own =
            rows.iter().filter(|row| automatic && row.half() == half).map(|&row| ArrayRow::of(row));
        Some(SweepConfig { first: own.clone().min()?, last: own.max()? })
    });
    chip.config.plasticity = Some(PlasticityPlan { tau_ms, policy, sweeps });
    mark_plastic(chip, rows, notes);
    Ok(())
}

fn mark_plastic(chip: &mut HicannBuilder, rows: Vec<Row>, notes: &mut Notes) {
    chip.layout.plastic = Row::all().map(|row| rows.contains(&row)).collect();
    let mut used = chip.blocks.iter().flat_map(|(_, block)| &block.rows);
    if !rows.is_empty() && !used.any(|row| rows.contains(row)) {
        let at = chip.at.dot("plasticity.rows");
        notes.warn(&at, "none of these rows has synapses");
    }
    chip.plastic_rows = rows;
}

fn swept_rows(config: &HicannConfig, at: &FieldPath, select: Option<&Select>) -> Result<Vec<Row>> {
    let in_use = |&row: &Row| config.row(row).strength.is_some();
    let listed = match select {
        None => Row::all().filter(in_use).collect(),
        Some(Select::List(none)) if none.is_empty() => Vec::new(),
        Some(select) => rows::existing(config.revision, at, select)?,
    };
    let ends = Half::BOTH.map(|half| {
        let own = || listed.iter().filter(|row| row.half() == half);
        own().min().zip(own().max())
    });
    let is_between = |row: &Row| {
        ends[row.half().index()].is_some_and(|(first, last)| (first..=last).contains(&row))
    };
    let rows: Vec<Row> = Row::all().filter(is_between).collect();
    match rows.iter().find(|row| select.is_some() && !listed.contains(row)) {
        Some(gap) => Err(at.error(format!(
            "row {gap} is left out, but a controller sweeps one range without gaps"
        ))),
        None => Ok(rows),
    }
}

/// All swept synapses share the tables, and so their resolution.
fn common_combination(drivers: &mut [DriverPlan], at: &FieldPath, rows: &[Row]) -> Result<Combine> {
    let mut in_use = rows
        .iter()
        .map(|row| (row, &drivers[row.driver().index()]))
        .filter(|(_, driver)| driver.rows.iter().any(|row| row.strength.is_some()));
    let combine = in_use.clone().next().map_or(Combine::Single, |(_, driver)| driver.combine);
    if let Some((row, _)) = in_use.find(|(_, driver)| driver.combine != combine) {
        return Err(at.error(format!("the swept rows share their tables, so they need the same `combine`; row {row} has another")));
    }
    for row in rows {
        if combine != Combine::Single && !row.driver().rows().iter().all(|row| rows.contains(row)) {
            return Err(
                at.error(format!("row {row} is swept without the row that it is combined with"))
            );
        }
        drivers[row.driver().index()].combine = combine;
    }
    Ok(combine)
}
