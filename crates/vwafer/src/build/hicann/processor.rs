//! Loads the program, and tells it about the experiment.

use super::HicannBuilder;
use crate::build::Notes;
use crate::build::setup::Setup;
use crate::config::ControllerRate;
use crate::formats::program::{Loaded, write_words};
use rand::RngExt;
use vwafer_base::{ArrayRow, BioTime, Clock, Half, Row};
use vwafer_chip::Processor;
use vwafer_input::{Bounds, Error, FieldPath, Result};
use vwafer_synapse::{COLUMN_SETS, address_of, set_columns};

/// The variable that `epp.h` declares.
const SETUP: &str = "epp_setup";
/// Signed or not.
const WORD: Bounds = Bounds::whole(i32::MIN as f64, u32::MAX as f64);

pub fn load(
    setup: &Setup,
    chip: &mut HicannBuilder,
    notes: &mut Notes,
) -> Result<Option<Box<Processor>>> {
    let (hardware, at) = (&setup.experiment.hardware, chip.at.dot("processor"));
    let Some(wanted) = &chip.given.processor else { return Ok(None) };
    let bits = hardware.spec.0.synapses.weight_bits;
    if bits != 4 {
        return Err(at.error(format!("the processor's vectors hold weights of 4 bits, but these have {bits}; `combine: EightBit` gives 8")));
    }
    if matches!(setup.limits.controller_rate, ControllerRate::Hz(_)) && !wanted.automatic_update {
        let text = "this has no effect, since the program sets the pace";
        notes.warn(&FieldPath::new("hardware.controller_rate"), text);
    }
    let in_program = |error: Error| error.in_field(at.dot("program"));
    let loaded = Loaded::new(at.dot("program").required(&wanted.program)?).map_err(in_program)?;
    let spec = &hardware.processor.0;
    let mut image = loaded.image(spec.memory_bytes).map_err(in_program)?;

    if let Some(bytes) = loaded.variable(SETUP).ok().and_then(|place| image.get_mut(place)) {
        write_words(bytes, setup_words(setup, chip, Clock::from_mhz(spec.clock_mhz)));
    }
    let owner = chip.owner(at.dot("parameters"), "processor");
    for (name, values) in &wanted.parameters {
        let at = owner.at.dot(name);
        let place = loaded.variable(name).map_err(|error| error.in_field(&at))?;
        let words = owner.list(notes, name, values, place.len() / 4, WORD)?;
        let bytes = image.get_mut(place).ok_or_else(|| {
            at.error("the start-up code clears this variable; declare it with EPP_PARAMETER")
        })?;
        write_words(bytes, words.into_iter().map(|word| word as i64 as u32));
    }
    chip.layout.program = Some(loaded);
    Ok(Some(Box::new(Processor::new(spec, &image))))
}

/// In the order of `struct epp_setup`. Programs that are already built need new words to come last.
fn setup_words(setup: &Setup, chip: &HicannBuilder, clock: Clock) -> Vec<u32> {
    let second = setup.speed_up.hardware(BioTime::s(1.0));
    let plastic = chip
        .blocks
        .iter()
        .find(|(_, block)| block.rows.iter().any(|row| chip.plastic_rows.contains(row)));
    let mut words = vec![
        clock.last_edge_by(second) as u32,
        chip.seed.named("processor").stream().random_range(1..=u32::MAX),
        plastic.map_or(4, |(_, block)| block.resolution.bits),
        setup.limits.common_reset.into(),
    ];
    words.extend((0..3).map(|action| {
        let policy = chip.config.plasticity.as_ref().map(|plasticity| &plasticity.policy);
        let [causal, acausal] = policy.map_or([false; 2], |policy| policy.actions[action].resets);
        u32::from(causal) | u32::from(acausal) << 1
    }));
    for half in Half::BOTH {
        let rows = chip.plastic_rows.iter().filter(|row| row.half() == half);
        let address = |&row: &Row| u32::from(address_of(half, ArrayRow::of(row).index()));
        words.extend([rows.clone().map(address).min().unwrap_or(0), rows.count() as u32]);
        let connected = chip.config.connected(half);
        words.extend((0..COLUMN_SETS).map(|set| {
            set_columns(set)
                .fold(0, |bits, column| bits << 1 | u32::from(connected.contains(&column)))
        }));
    }
    words
}
