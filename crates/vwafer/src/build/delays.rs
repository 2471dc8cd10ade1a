//! The delays that a network asks for, beside those that it gets.

use super::Notes;
use super::setup::{Setup, Target};
use crate::layout::Layout;
use crate::results::{MappingSummary, short};
use vwafer_base::{BioTime, Time};
use vwafer_engine::Machine;
use vwafer_input::{Bounds, FieldPath};

pub const DELAY_MS: Bounds = Bounds::between(0.0, 1e4);
/// Delays that differ by less count as equal, since a file may have them in 32 bits.
pub const PRECISION: f64 = 1e-6;

fn is_spikey(setup: &Setup) -> bool {
    matches!(setup.target(), Target::Spikey(_))
}

/// Whether the synapses of a wafer get the delays that they ask for.
pub fn are_kept(setup: &Setup) -> bool {
    !setup.limits.routed_delays && !is_spikey(setup)
}

/// The delay of a synapse that asks for `ms` and may keep that. It lasts at least one step.
pub fn kept(setup: &Setup, ms: f64) -> Time {
    let steps = (ms / setup.experiment.step_ms).max(1.0);
    match (steps / steps.round() - 1.0).abs() <= PRECISION {
        true => setup.step().edge(steps.round() as u64),
        false => setup.speed_up.hardware(BioTime::ms(ms)),
    }
}

/// The least, the mean and the largest.
pub fn span(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let (mut least, mut sum, mut most, mut count) = (f64::INFINITY, 0.0, 0.0, 0.0);
    for value in values {
        (least, most) = (value.min(least), value.max(most));
        (sum, count) = (sum + value, count + 1.0);
    }
    [least, sum / count, most]
}

/// Enters each projection's mean error in delay. `asked_ms` has its delays in the order of its synapses.
pub fn measure(
    summary: &mut MappingSummary,
    asked_ms: &[Vec<f64>],
    layout: &Layout,
    machine: &Machine,
) {
    // The blocks are in the order of the projections, but one without a synapse has none yet.
    let mut blocks = layout.blocks.iter().peekable();
    for (projection, asked_ms) in summary.projections.iter_mut().zip(asked_ms) {
        let block = blocks.next_if(|block| block.name == projection.name);
        if let Some(block) = block.filter(|_| !asked_ms.is_empty()) {
            let pairs = layout.connections(block, machine).zip(asked_ms);
            let errors = pairs.map(|(got, asked)| (got.delay.as_ms() - asked).abs());
            projection.delay_error_ms = Some(span(errors)[1]);
        }
    }
}

/// Warns of each projection that has not got its delays.
pub fn note_errors(setup: &Setup, summary: &mut MappingSummary, notes: &mut Notes) {
    let range = |[least, _, most]: [f64; 3]| match (short(least), short(most)) {
        (least, most) if least == most => format!("{least} ms"),
        (least, most) => format!("{least} to {most} ms"),
    };
    let cause = if is_spikey(setup) && !setup.experiment.spikey.textbook_synapses {
        "a Spikey has one delay for all synapses; set `spikey.textbook_synapses: true` on an ideal one, or emulate a HICANN, to keep others"
    } else if setup.limits.routed_delays && !is_spikey(setup) {
        "on the wafer delays follow from the routes; set `hardware.routed_delays: false` to keep them"
    } else if setup.limits.bus_contention && !is_spikey(setup) {
        "with `bus_contention` a spike must first pass its chip's mergers; ask for longer delays, or turn that off"
    } else {
        "a delay lasts at least one step; lower `step_ms`"
    };
    for (index, projection) in summary.projections.iter_mut().enumerate() {
        let Some((asked, got)) = projection.requested_delay_ms.zip(projection.delay_ms) else {
            continue;
        };
        let error_ms = projection.delay_error_ms.get_or_insert((got[1] - asked[1]).abs());
        if *error_ms <= PRECISION * asked[2].max(1.0) {
            *error_ms = 0.0;
            continue;
        }
        let (asked, got, error) = (range(asked), range(got), short(*error_ms));
        notes.warn(
            &FieldPath::new("network.projections").entry(index).dot("delay_ms"),
            format!("{asked} became {got}, on average {error} ms off: {cause}"),
        );
    }
}
