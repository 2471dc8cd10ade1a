//! The parts that must not be used, with what follows from them by the makers' rules.

use super::{Output, Segment, Wire};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{Block, Channel, ChipId, Circuit, Column, Driver, HBus, Row, VBus};

#[derive(Clone, Debug, Default)]
pub struct ChipDefects {
    pub whole: bool,
    /// Without it the chip's neurons and outputs are excluded, but its buses still route.
    pub link: bool,
    pub circuits: BTreeSet<Circuit>,
    pub drivers: BTreeSet<Driver>,
    pub synapses: BTreeSet<(Row, Column)>,
    pub outputs: BTreeSet<Channel>,
    /// The background generators, by their neuron blocks.
    pub generators: BTreeSet<Block>,
    pub buses: BTreeSet<Wire>,
    /// Each by the bus that it belongs to.
    pub repeaters: BTreeSet<Wire>,
    pub crossbar: BTreeSet<(VBus, HBus)>,
    pub synapse_switches: BTreeSet<(VBus, Driver)>,
}

#[derive(Clone, Debug, Default)]
pub struct Defects {
    chips: BTreeMap<ChipId, ChipDefects>,
    flawless: ChipDefects,
    segments: BTreeSet<Segment>,
}

/// A chip has six blocks of repeaters.
fn repeater_block(segment: Segment) -> impl PartialEq {
    let side = if let Wire::Vertical(bus) = segment.wire { Some(bus.side()) } else { None };
    (segment.directions()[0], side)
}

impl Defects {
    pub fn new(chips: BTreeMap<ChipId, ChipDefects>) -> Self {
        let mut segments = BTreeSet::new();
        for (&chip, defects) in &chips {
            let wires = HBus::all().map(Wire::Horizontal).chain(VBus::all().map(Wire::Vertical));
            for segment in wires.map(|wire| Segment { chip, wire }) {
                let in_block = |&&wire: &&Wire| {
                    repeater_block(Segment { chip, wire }) == repeater_block(segment)
                };
                let is_block_bad = defects.repeaters.iter().filter(in_block).count() > 1;
                if defects.whole || is_block_bad || defects.repeaters.contains(&segment.wire) {
                    segments.insert(segment);
                    segments.extend(segment.toward(segment.directions()[0]));
                }
            }
            segments.extend(defects.buses.iter().map(|&wire| Segment { chip, wire }));
        }
        Self { chips, flawless: ChipDefects::default(), segments }
    }

    pub fn of(&self, chip: ChipId) -> &ChipDefects {
        self.chips.get(&chip).unwrap_or(&self.flawless)
    }

    /// Whether the chip may hold no neurons and send nothing.
    pub fn excludes_chip(&self, chip: ChipId) -> bool {
        self.of(chip).whole || self.of(chip).link
    }

    pub fn excludes_output(&self, output: Output) -> bool {
        self.excludes_chip(output.chip)
            || self.of(output.chip).outputs.contains(&output.channel)
            || self.segments.contains(&output.segment())
    }

    pub fn segments(&self) -> &BTreeSet<Segment> {
        &self.segments
    }

    pub fn excludes_crossing(&self, one: Segment, other: Segment) -> bool {
        match (one.wire, other.wire) {
            (Wire::Vertical(v), Wire::Horizontal(h)) | (Wire::Horizontal(h), Wire::Vertical(v)) => {
                self.of(one.chip).crossbar.contains(&(v, h))
            }
            _ => false,
        }
    }

    /// Whether there is a switch from the bus to this row, and it works.
    pub fn allows_tap(&self, segment: Segment, row: Driver) -> bool {
        let Wire::Vertical(bus) = segment.wire else { return false };
        super::has_synapse_switch(bus, row)
            && !self.of(segment.chip).synapse_switches.contains(&(bus, row))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeater_takes_both_its_buses_and_two_take_their_block() {
        let excluded = |buses: &[usize]| {
            let repeaters =
                buses.iter().map(|&bus| Wire::Horizontal(HBus::wrapping(bus))).collect();
            let defects = ChipDefects { repeaters, ..Default::default() };
            let defects = Defects::new([(ChipId::wrapping(170), defects)].into());
            defects.segments().iter().map(Segment::to_string).collect::<Vec<_>>()
        };
        assert_eq!(
            excluded(&[6]),
            ["horizontal bus 4 of chip 169", "horizontal bus 6 of chip 170"]
        );
        assert_eq!([excluded(&[6, 7]).len(), excluded(&[6, 8]).len()], [4, 64]);
    }
}
