//! The sign, strength and short-term plasticity that blocks ask of their rows and drivers.

use super::HicannBuilder;
use crate::build::Notes;
use crate::build::setup::Setup;
use crate::build::stp::given_stp;
use crate::build::values::Owner;
use crate::config::{Combine, Select, Selecting, Sign, Synapses};
use crate::layout::Part;
use vwafer_base::{Driver, Row};
use vwafer_chip::{Revision, Strength};
use vwafer_input::{Bounds, FieldPath, Result};
use vwafer_synapse::{self as synapse, Resolution};

fn wired(combine: Combine) -> synapse::Combine {
    match combine {
        Combine::Single => synapse::Combine::Single,
        Combine::EightBit => synapse::Combine::DoubleResolution,
        Combine::IndependentReset => synapse::Combine::IndependentReset,
    }
}

fn receptors(at: &FieldPath, sign: &Sign, row: usize) -> Result<[bool; 2]> {
    match sign {
        Sign::Excitatory => Ok([true, false]),
        Sign::Inhibitory => Ok([false, true]),
        Sign::Both => Ok([true; 2]),
        Sign::Cycle(signs) if signs.is_empty() => Err(at.error("a cycle needs at least one sign")),
        Sign::Cycle(signs) => receptors(at, &signs[row % signs.len()], row / signs.len()),
    }
}

/// Names a driver in a message about something that its two rows share.
pub fn shared_by(driver: Driver) -> String {
    let [even, odd] = driver.rows();
    format!("rows {even} and {odd} have one driver")
}

fn strengths(
    chip: &HicannBuilder,
    owner: &Owner,
    synapses: &Synapses,
    block: &Part,
    notes: &mut Notes,
) -> Result<Vec<Strength>> {
    let (rows, conductance) = (block.rows.len(), Bounds::between(1e-9, 1e9));
    let steps = |values: Vec<f64>, levels: f64| {
        values.into_iter().map(|nS| Strength::Step { nS: nS / levels }).collect()
    };
    match (&synapses.step_nS, &synapses.max_nS, &synapses.gmax, &synapses.divider) {
        (Some(step), None, None, None) => {
            Ok(steps(owner.list(notes, "step_nS", step, rows, conductance)?, 1.0))
        }
        (None, Some(max), None, None) => {
            Ok(steps(owner.list(notes, "max_nS", max, rows, conductance)?, block.resolution.top()))
        }
        (None, None, Some(_), Some(_)) if chip.config.analog.gmax_codes.is_none() => Err(owner
            .at
            .dot("gmax")
            .error("this picks one of the four codes of `chip.analog.v_gmax`, which is not given")),
        (None, None, Some(_), Some(_)) if synapses.combine != Combine::Single => {
            Err(owner.at.dot("gmax").error("combined rows need `step_nS` or `max_nS`"))
        }
        (None, None, Some(gmax), Some(divider)) => {
            let selects = owner.list(notes, "gmax", gmax, rows, Bounds::whole(0.0, 3.0))?;
            let dividers = owner.list(notes, "divider", divider, rows, Bounds::whole(2.0, 30.0))?;
            let setting = |(select, divider): (f64, f64)| Strength::Setting {
                gmax_select: select as u8,
                divider: divider as u8,
            };
            Ok(selects.into_iter().zip(dividers).map(setting).collect())
        }
        _ => Err(owner
            .at
            .error("give the strength in one way: `step_nS`, `max_nS`, or `gmax` with `divider`")),
    }
}

/// Sets the rows of a block, and their drivers.
pub fn set_up(
    setup: &Setup,
    chip: &mut HicannBuilder,
    owner: &Owner,
    synapses: &Synapses,
    block: &Part,
    notes: &mut Notes,
) -> Result<()> {
    let at = &owner.at;
    let stp = given_stp(at, &synapses.stp, setup.limits)?;
    let shares: &[f64] = match synapses.combine {
        Combine::Single => &[1.0],
        Combine::EightBit => &[setup.cell_resolution().top() + 1.0, 1.0],
        Combine::IndependentReset => &[0.5, 0.5],
    };
    for ((index, &row), strength) in
        block.rows.iter().enumerate().zip(strengths(chip, owner, synapses, block, notes)?)
    {
        let driver = &mut chip.config.drivers[row.driver().index()];
        if driver.enabled && (driver.stp, driver.combine) != (stp, wired(synapses.combine)) {
            let message = "so their blocks need the same `stp` and `combine`; start this block at an even row";
            return Err(at.dot("rows").error(format!("{}, {message}", shared_by(row.driver()))));
        }
        driver.enabled = true;
        driver.stp = stp;
        driver.combine = wired(synapses.combine);
        for (plan, share) in driver.rows[row.index() % 2..].iter_mut().zip(shares) {
            let strength = Some(match strength {
                Strength::Step { nS } => Strength::Step { nS: nS * share },
                setting => setting,
            });
            let receptors = receptors(&at.dot("sign"), &synapses.sign, index)?;
            if plan.strength.is_some() && (plan.strength, plan.receptors) != (strength, receptors) {
                return Err(at.dot("rows").error(format!("an earlier block gave row {row} another sign or strength, and a row has one of each")));
            }
            plan.strength = strength;
            plan.receptors = receptors;
        }
    }
    Ok(())
}

/// The selected rows. `All` means all that this version of the chip has.
pub fn existing(revision: Revision, at: &FieldPath, select: &Select) -> Result<Vec<Row>> {
    let rows = at.select(select, "row", Row::COUNT)?.into_iter().map(Row::wrapping);
    let (rows, missing): (Vec<Row>, Vec<Row>) = rows.partition(|&row| revision.has(row));
    match missing.first() {
        Some(row) if *select != Select::All => {
            Err(at.error(format!("a v4 chip has no row {row}; it lacks rows 220 to 227")))
        }
        _ => Ok(rows),
    }
}

/// The resolution of the weights of the block at `at`.
pub fn resolution(setup: &Setup, at: &FieldPath, combine: Combine) -> Result<Resolution> {
    match wired(combine).resolution(setup.cell_resolution()) {
        Resolution { bits: bits @ 17.., .. } => {
            Err(at.dot("combine").error(format!("this would give {bits} bits; 16 are the most")))
        }
        resolution => Ok(resolution),
    }
}
