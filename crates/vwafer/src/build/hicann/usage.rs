//! How much of each chip a wafer uses.

use crate::layout::NodeLayout;
use crate::results::ChipSummary;
use std::collections::BTreeMap;
use vwafer_base::{ChipId, Direction};
use vwafer_bus::layer1::{Routes, Setting, Switches, Wire};
use vwafer_engine::HicannNode;

fn entry(chips: &mut BTreeMap<ChipId, ChipSummary>, chip: ChipId) -> &mut ChipSummary {
    let (x, y) = chip.xy();
    chips.entry(chip).or_insert_with(|| ChipSummary {
        chip: chip.index(),
        x,
        y,
        ..ChipSummary::default()
    })
}

pub fn usage(
    nodes: &[HicannNode],
    layouts: &[NodeLayout],
    routes: &Routes,
    switches: &Switches,
) -> Vec<ChipSummary> {
    let mut chips = BTreeMap::new();
    for (node, layout) in nodes.iter().zip(layouts) {
        let Some(place) = layout.chip else { continue };
        let chip = entry(&mut chips, place);
        chip.neurons = layout.numbers.len();
        chip.drivers = layout.heard.iter().flatten().count();
        chip.circuits = node.chip.circuits().map(<[_]>::len).sum();
    }
    for bus in routes.buses.keys() {
        let chip = entry(&mut chips, bus.chip);
        *(if matches!(bus.wire, Wire::Horizontal(_)) {
            &mut chip.horizontal_buses
        } else {
            &mut chip.vertical_buses
        }) += 1;
    }
    for (&chip, setting) in switches
        .iter()
        .flat_map(|(chip, settings)| settings.iter().map(move |setting| (chip, setting)))
    {
        let direction = match *setting {
            Setting::Repeats(_, direction) => direction,
            Setting::SendsWest(_) => Direction::West,
            _ => continue,
        };
        let owner = if matches!(direction, Direction::North | Direction::West) {
            chip.toward(direction)
        } else {
            None
        };
        let owner = entry(&mut chips, owner.unwrap_or(chip));
        *(if matches!(direction, Direction::East | Direction::West) {
            &mut owner.east_buses
        } else {
            &mut owner.south_buses
        }) += 1;
    }
    chips.into_values().collect()
}
