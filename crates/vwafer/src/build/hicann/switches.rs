//! Reads the switches that are set by hand.

use crate::config;
use std::collections::BTreeMap;
use vwafer_base::{ChipId, Direction};
use vwafer_bus::layer1::{Fault, Setting, Switches, Wire};
use vwafer_input::{Error, FieldPath, Result};

#[derive(Default)]
pub struct GivenSwitches {
    pub settings: Switches,
    fields: BTreeMap<(ChipId, Setting), FieldPath>,
}

impl GivenSwitches {
    pub fn add(&mut self, chip: ChipId, at: &FieldPath, given: &config::Switches) -> Result<()> {
        let mut add = |field: FieldPath, setting| {
            self.settings.entry(chip).or_default().push(setting);
            self.fields.insert((chip, setting), field);
        };
        macro_rules! read {
            ($($field:ident: $setting:expr;)+) => {$(
                for (at, &index) in at.list(stringify!($field), &given.$field) {
                    let setting = at.coordinate(index).map($setting)?;
                    add(at, setting);
                }
            )+};
        }
        read! {
            sends: Setting::Sends;
            sends_west: Setting::SendsWest;
            east: |bus| Setting::Repeats(Wire::Horizontal(bus), Direction::East);
            west: |bus| Setting::Repeats(Wire::Horizontal(bus), Direction::West);
            north: |bus| Setting::Repeats(Wire::Vertical(bus), Direction::North);
            south: |bus| Setting::Repeats(Wire::Vertical(bus), Direction::South);
        }
        for (index, (v, h)) in at.dot("crossbar").pairs(&given.crossbar)?.into_iter().enumerate() {
            add(at.dot("crossbar").entry(index), Setting::Crossbar(v, h));
        }
        for (index, (v, row)) in at.dot("synapse").pairs(&given.synapse)?.into_iter().enumerate() {
            add(at.dot("synapse").entry(index), Setting::Synapse(v, row));
        }
        Ok(())
    }

    pub fn locate(&self, Fault { chip, setting, cause }: Fault) -> Error {
        self.fields.get(&(chip, setting)).unwrap_or(&FieldPath::new("wafer")).error(cause)
    }
}
