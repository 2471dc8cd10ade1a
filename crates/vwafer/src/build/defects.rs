//! Reads the list of defects.

use crate::config::{self, Defect, Selecting};
use std::collections::BTreeMap;
use vwafer_base::{Channel, ChipId, Circuit, Driver, HBus, Row, VBus};
use vwafer_bus::layer1::{ChipDefects, Defects, Wire};
use vwafer_input::{FieldPath, Result};

const RETICLES: usize = 48;

pub fn read(list: &config::Defects) -> Result<Defects> {
    let mut chips: BTreeMap<ChipId, ChipDefects> = BTreeMap::new();
    for (at, defect) in FieldPath::entries("hardware.defects.exclude", &list.exclude) {
        let mut ids: Vec<ChipId> = at.dot("chips").chosen(&defect.chips, "chip", ChipId::COUNT)?;
        let reticles = defect
            .reticles
            .as_ref()
            .map(|select| at.dot("reticles").select(select, "reticle", RETICLES))
            .transpose()?;
        ids.extend(
            ChipId::all()
                .filter(|chip| reticles.iter().flatten().any(|&reticle| reticle == chip.reticle())),
        );
        if ids.is_empty() {
            return Err(at.error("give `chips` or `reticles`"));
        }
        ids.into_iter().try_for_each(|chip| add(&at, defect, chips.entry(chip).or_default()))?;
    }
    Ok(Defects::new(chips))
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
    Ok(())
}
