//! Reads the list of defects.

use crate::config::{self, Defect, DefectList, Select, Selecting};
use std::collections::BTreeMap;
use vwafer_base::{Block, Channel, ChipId, Circuit, Driver, HBus, Row, VBus};
use vwafer_bus::layer1::{ChipDefects, Defects, Wire};
use vwafer_input::document::parse_versioned;
use vwafer_input::{Bounds, FieldPath, Result, Text, from_tree};

const RETICLES: usize = 48;
const FLOATING_GATE_BLOCKS: usize = 4;
/// The number of each reticle's FPGA (halco).
pub const FPGA_OF_RETICLE: [usize; RETICLES] = [
    12, 13, 11, 16, 14, 15, 10, 9, 20, 17, 19, 7, 6, 8, 3, 22, 21, 23, 18, 5, 4, 0, 2, 1, 25, 26,
    24, 28, 43, 42, 47, 45, 46, 27, 29, 30, 41, 40, 38, 44, 31, 32, 39, 37, 36, 33, 34, 35,
];
/// For each output: the level and number of the tree's merger that feeds it.
pub const MERGER_OF_OUTPUT: [(usize, usize); Channel::COUNT] =
    [(0, 0), (1, 0), (0, 2), (3, 0), (0, 4), (2, 1), (1, 3), (0, 7)];

pub fn read(list: &config::Defects) -> Result<Defects> {
    let mut chips: BTreeMap<ChipId, ChipDefects> = BTreeMap::new();
    let built_in = list.list.map(built_in).transpose()?.unwrap_or_default();
    let given = FieldPath::entries("hardware.defects.exclude", &list.exclude);
    for (at, defect) in given.chain(FieldPath::entries("hardware.defects.list", &built_in.exclude))
    {
        let mut ids: Vec<ChipId> = at.dot("chips").chosen(&defect.chips, "chip", ChipId::COUNT)?;
        let reticles = selected(&at.dot("reticles"), &defect.reticles, "reticle", RETICLES)?;
        let fpgas = selected(&at.dot("fpgas"), &defect.fpgas, "FPGA", RETICLES)?;
        ids.extend(ChipId::all().filter(|chip| {
            reticles.contains(&chip.reticle()) || fpgas.contains(&FPGA_OF_RETICLE[chip.reticle()])
        }));
        if ids.is_empty() {
            return Err(at.error("give `chips` or `reticles`, or `fpgas`"));
        }
        ids.into_iter().try_for_each(|chip| add(&at, defect, chips.entry(chip).or_default()))?;
    }
    Ok(Defects::new(chips))
}

fn built_in(list: DefectList) -> Result<config::Defects> {
    let text = match list {
        DefectList::Usual => include_str!("../../../../hw-specs/usual-defects.ron"),
    };
    from_tree(&parse_versioned(Text::inline("the built-in list of defects", text))?)
}

fn add(at: &FieldPath, defect: &Defect, chip: &mut ChipDefects) -> Result<()> {
    macro_rules! chosen {
        ($field:ident, $type:ident, $what:literal) => {
            at.dot(stringify!($field))
                .chosen::<$type>(&defect.$field, $what, $type::COUNT)?
                .into_iter()
        };
    }
    chip.whole |= *defect
        == Defect {
            chips: defect.chips.clone(),
            reticles: defect.reticles.clone(),
            fpgas: defect.fpgas.clone(),
            ..Defect::default()
        };
    chip.link |= defect.link;
    chip.circuits.extend(chosen!(circuits, Circuit, "circuit"));
    chip.drivers.extend(
        chosen!(drivers, Driver, "driver").chain(chosen!(rows, Row, "row").map(Row::driver)),
    );
    chip.outputs.extend(chosen!(outputs, Channel, "output"));
    chip.buses.extend(chosen!(horizontal, HBus, "bus").map(Wire::Horizontal));
    chip.buses.extend(chosen!(vertical, VBus, "bus").map(Wire::Vertical));
    chip.repeaters.extend(chosen!(horizontal_repeaters, HBus, "bus").map(Wire::Horizontal));
    chip.repeaters.extend(chosen!(vertical_repeaters, VBus, "bus").map(Wire::Vertical));
    chip.synapses.extend(at.dot("synapses").pairs(&defect.synapses)?);
    chip.crossbar.extend(at.dot("crossbar").pairs(&defect.crossbar)?);
    chip.synapse_switches.extend(at.dot("synapse_switches").pairs(&defect.synapse_switches)?);
    chip.generators.extend(chosen!(generators, Block, "generator"));
    let blocks_at = at.dot("floating_gate_blocks");
    let blocks = selected(&blocks_at, &defect.floating_gate_blocks, "block", FLOATING_GATE_BLOCKS)?;
    chip.whole |= !blocks.is_empty();
    for (at, &(circuit, input)) in at.list("synaptic_inputs", &defect.synaptic_inputs) {
        at.entry(1).check(input as f64, Bounds::whole(0.0, 1.0))?;
        chip.circuits.insert(at.entry(0).coordinate(circuit)?);
    }
    for (at, &(level, number)) in at.list("mergers", &defect.mergers) {
        at.entry(0).check(level as f64, Bounds::whole(0.0, 3.0))?;
        at.entry(1).check(number as f64, Bounds::whole(0.0, f64::from(7 >> level)))?;
        add_merger(level, number, chip);
    }
    Ok(())
}

fn selected(
    at: &FieldPath,
    select: &Option<Select>,
    what: &str,
    count: usize,
) -> Result<Vec<usize>> {
    select.as_ref().map_or(Ok(Vec::new()), |select| at.select(select, what, count))
}

fn add_merger(level: usize, number: usize, chip: &mut ChipDefects) {
    if level == 0 {
        let block = Block::wrapping(number);
        chip.circuits.extend(Circuit::all().filter(|&circuit| Block::of(circuit) == block));
        chip.generators.insert(block);
        return;
    }
    for (output, (top_level, top_number)) in Channel::all().zip(MERGER_OF_OUTPUT) {
        if top_level >= level && number >> (top_level - level) == top_number {
            chip.outputs.insert(output);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of_chip(chip: usize, defect: Defect) -> ChipDefects {
        let defects = read(&config::Defects::default().exclude([defect])).unwrap();
        defects.of(ChipId::wrapping(chip)).clone()
    }

    #[test]
    fn a_merger_takes_what_can_pass_through_it() {
        let chip = of_chip(5, Defect::default().chips(5).mergers([(0, 1), (1, 3)]));
        assert_eq!(chip.outputs, [3, 5, 6].map(Channel::wrapping).into());
        assert_eq!(
            (chip.circuits.len(), chip.circuits.first()),
            (64, Some(&Circuit::wrapping(32)))
        );
        assert!(chip.generators.contains(&Block::wrapping(1)) && !chip.whole);
    }

    #[test]
    fn the_usual_list_has_the_centre_and_48_edges_and_adds_to_the_given_one() {
        let given = config::Defects::default().exclude([Defect::default().chips(100)]);
        let defects = read(&given.list(DefectList::Usual)).unwrap();
        let count = |test: fn(&ChipDefects) -> usize| {
            ChipId::all().map(|chip| test(defects.of(chip))).sum::<usize>()
        };
        assert_eq!((count(|chip| chip.link.into()), count(|chip| chip.whole.into())), (16, 1));
        assert_eq!(count(|chip| chip.buses.len()), 16 * HBus::COUNT / 2 + 32 * VBus::COUNT / 2);
    }

    #[test]
    fn an_fpga_or_a_floating_gate_block_takes_whole_chips() {
        assert!(of_chip(0, Defect::default().fpgas(12)).whole);
        assert!(!of_chip(0, Defect::default().fpgas(0)).whole);
        assert!(of_chip(7, Defect::default().chips(7).floating_gate_blocks(2)).whole);
    }
}
