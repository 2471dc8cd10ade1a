//! Drivers that take their events from a neighbour, or are switched off.

use super::transport::Needs;
use super::wiring::SenderIndex;
use super::{HicannBuilder, silicon};
use crate::build::Notes;
use crate::build::setup::Setup;
use crate::config::Selecting;
use vwafer_base::Driver;
use vwafer_input::{FieldPath, Result};

/// Returns the buses that the drivers need. On a wafer the switches decide which driver of a chain takes the bus, so that is left for later.
pub fn chain(
    setup: &Setup,
    chip: &mut HicannBuilder,
    senders: &SenderIndex,
    notes: &mut Notes,
) -> Result<Needs> {
    let mut takers: Vec<Option<FieldPath>> = vec![None; Driver::COUNT];
    for (entry, settings) in chip.at.list("drivers", &chip.given.drivers) {
        let at = entry.dot("drivers");
        for index in at.select(at.required(&settings.drivers)?, "driver", Driver::COUNT)? {
            let exists = |index: usize| chip.config.revision.has(Driver::wrapping(index).rows()[0]);
            if !exists(index) {
                return Err(at.error(format!("a v4 chip has no driver {index}")));
            }
            if settings.chained && (index % (Driver::COUNT / 2) < 2 || !exists(index - 2)) {
                return Err(at.error(format!("driver {index} is the first of its side, so there is none before it to chain to")));
            }
            chip.config.drivers[index].enabled &= !settings.disabled;
            takers[index] = takers[index].take().or(settings.chained.then(|| at.clone()));
        }
    }
    let needs = Needs::new(chip, takers.iter().map(Option::is_some).collect());
    chip.layout.heard = needs.heard(chip.node, silicon::own_chip_delay(setup));
    // From the far end, so that each driver hands the bus that it needs to the one before it.
    let mut lengths = [1; Driver::COUNT];
    for (index, at) in takers.iter().enumerate().rev() {
        let Some(at) = at else { continue };
        let needed = chip.config.drivers[index].bus.take();
        let feeder = &mut chip.config.drivers[index - 2];
        if let Some((needed, heard)) =
            needed.zip(feeder.bus).filter(|(needed, heard)| needed != heard)
        {
            return Err(at.error(format!(
                "driver {index} needs {}, but its chain carries {}",
                senders.describe(chip, needed),
                senders.describe(chip, heard)
            )));
        }
        feeder.chained = true;
        feeder.bus = feeder.bus.or(needed);
        lengths[index - 2] += lengths[index];
        if takers[index - 2].is_none() {
            warn_of_chain(setup, chip, at, Driver::wrapping(index - 2), lengths[index - 2], notes);
        }
    }
    Ok(needs)
}

fn warn_of_chain(
    setup: &Setup,
    chip: &HicannBuilder,
    at: &FieldPath,
    head: Driver,
    length: usize,
    notes: &mut Notes,
) {
    let longest = setup.hicann_spec().bus.longest_chain;
    if length > longest {
        let text = format!(
            "the chain from driver {head} has {length} drivers; on the real chip more than {longest} decode unreliably"
        );
        notes.warn(at, text);
    }
    if !chip.config.drivers[head.index()].enabled && chip.layout.chip.is_none() {
        let text = format!(
            "the chain from driver {head} gets no events: that driver is disabled or serves no synapses"
        );
        notes.warn(at, text);
    }
}
