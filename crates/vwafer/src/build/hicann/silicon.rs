//! Tells a finished chip how its digital parts depart from the ideal ones.

use super::HicannBuilder;
use crate::build::setup::Setup;
use crate::config::Program;
use vwafer_base::{Block, Time};
use vwafer_chip::Hicann;

/// Symbols of `epp.ld`, as they stand in an ELF file's table of names. The first has been there in
/// all releases, and the second came with the corrected chain and loopback bits.
const RUNTIME_SYMBOL: &[u8] = b"__memory_bytes\0";
const LAYOUT_SYMBOL: &[u8] = b"__register_layout_2\0";

pub fn apply(setup: &Setup, chip: &HicannBuilder, hicann: &mut Hicann) {
    for &channel in &chip.locked_outputs {
        hicann.bus.mark_as_locked(channel);
    }
    if setup.limits.generator_address_zero || setup.hicann_spec().bus.random_generators_send_zero {
        for block in Block::all().filter(|block| !chip.ideal_generators.contains(block)) {
            hicann.bus.make_random_generator_send_zero(block);
        }
    }
    hicann.bus.set_own_chip_delay(own_chip_delay(setup));
    if has_program_of_first_release(chip) {
        hicann.keep_register_bits_of_first_release();
    }
}

/// The makers' fit of the delay counts the chips of a route, which are one more than its borders.
pub fn own_chip_delay(setup: &Setup) -> Time {
    if setup.limits.own_chip_delay {
        Time::from_hardware_ns(setup.experiment.hardware.wafer.0.hop_ns)
    } else {
        Time::ZERO
    }
}

fn has_program_of_first_release(chip: &HicannBuilder) -> bool {
    let (Some(processor), Some(loaded)) = (&chip.given.processor, &chip.layout.program) else {
        return false;
    };
    let has =
        |symbol: &[u8]| loaded.program.file().windows(symbol.len()).any(|bytes| bytes == symbol);
    matches!(processor.program, Some(Program::Named(_)))
        && has(RUNTIME_SYMBOL)
        && !has(LAYOUT_SYMBOL)
}
