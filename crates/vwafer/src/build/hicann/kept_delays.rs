//! Gives synapses the delays that they ask for, which no real wafer can.
//!
//! A driver hears its sender after the shortest delay of its synapses, and each synapse holds its
//! jump back for the rest.

use super::HicannBuilder;
use crate::build::Notes;
use crate::build::delays::{DELAY_MS, PRECISION, are_kept, kept};
use crate::build::setup::Setup;
use crate::build::values::Owner;
use crate::config::{Combine, Synapses};
use crate::layout::Part;
use crate::results::{NoteKind, short};
use std::collections::BTreeMap;
use vwafer_base::{ArrayRow, Column, Driver, Row, Time};
use vwafer_chip::Hicann;
use vwafer_input::{FieldPath, Result};

/// What the synapses of one driver ask for.
#[derive(Clone)]
pub struct DriverDelays {
    /// The first of their blocks.
    pub at: FieldPath,
    pub shortest: Time,
    /// From a spike of the driver's senders to the end of their wire.
    pub sender_cycles: u16,
    synapses: Vec<(Row, Column, Time)>,
}

pub type KeptDelays = BTreeMap<Driver, DriverDelays>;

impl DriverDelays {
    /// Makes the synapses add what their driver, which hears an event `at_driver` after its spike, leaves.
    pub fn set_rest(&self, at_driver: Time, chip: &mut Hicann) {
        for &(row, column, asked) in &self.synapses {
            let rest = asked.max(at_driver) - at_driver;
            chip.arrays[row.half().index()].set_delay(ArrayRow::of(row), column, rest);
        }
    }
}

/// Notes the delays of a block that has just been laid.
pub fn add(
    setup: &Setup,
    chip: &mut HicannBuilder,
    owner: &Owner,
    synapses: &Synapses,
    part: &Part,
    notes: &mut Notes,
) -> Result<()> {
    let (Some(values), at) = (&synapses.delay_ms, owner.at.dot("delay_ms")) else { return Ok(()) };
    if chip.layout.chip.is_none() {
        return Err(at.error("a chip that stands alone has no delays to set; use a `wafer` or a `network`, or shift a stimulus with `start_ms`"));
    }
    let asked_ms = owner.list(notes, "delay_ms", values, part.synapses().count(), DELAY_MS)?;
    if !are_kept(setup) {
        notes.warn(
            &at,
            "with `routed_delays` the delays follow from the routes; turn it off to keep these",
        );
        return Ok(());
    }
    let step_ms = setup.experiment.step_ms;
    for ((row, column), ms) in part.synapses().zip(asked_ms) {
        let delay = kept(setup, ms);
        // The mapper's summary has its own word on this.
        if ms < step_ms * (1.0 - PRECISION) && setup.experiment.network.is_none() {
            let text = format!("a delay lasts at least one step of {} ms", short(step_ms));
            notes.add(NoteKind::Clipped, &at, text);
        }
        let driver = chip.kept_delays.entry(row.driver()).or_insert_with(|| DriverDelays {
            at: at.clone(),
            shortest: delay,
            sender_cycles: chip.sender_cycles[row.driver().index()],
            synapses: Vec::new(),
        });
        driver.shortest = driver.shortest.min(delay);
        match synapses.combine {
            Combine::Single => driver.synapses.push((row, column, delay)),
            _ => driver.synapses.extend(row.driver().rows().map(|row| (row, column, delay))),
        }
    }
    Ok(())
}

/// Checks the drivers once all blocks of the chip are laid.
pub fn check(chip: &HicannBuilder, notes: &mut Notes) -> Result<()> {
    let blocks = chip.given.synapses.iter().zip(&chip.blocks);
    for (_, (name, part)) in blocks.filter(|(synapses, _)| synapses.delay_ms.is_none()) {
        for row in &part.rows {
            if let Some(delays) = chip.kept_delays.get(&row.driver()) {
                return Err(delays.at.error(format!(
                    "driver {} also serves `{name}`, which has no `delay_ms`; give both one, or rows of their own",
                    row.driver()
                )));
            }
        }
    }
    for (driver, delays) in &chip.kept_delays {
        let differ = delays.synapses.iter().any(|&(.., delay)| delay != delays.shortest);
        if differ && driver.rows().iter().any(|row| chip.plastic_rows.contains(row)) {
            let text = "the conductances keep these delays, but the correlation sensors of a driver see each spike after the shortest of them; give a plastic projection one delay";
            notes.warn(&delays.at, text);
        }
    }
    Ok(())
}
