//! sthal's XML dump of a chip or a wafer, as an experiment.

mod chip;
mod gates;
mod neurons;
mod pulses;
mod routes;
mod senders;
mod synapses;

use super::{Output, ron_text};
use crate::error::Result;
use chip::DumpedChip;
use pulses::Pulses;
use routes::Routes;
use senders::Senders;
use std::collections::BTreeMap;
use std::path::Path;
use vwafer_base::ChipId;
use vwafer_input::Error;
use vwafer_input::boost_xml::Record;

/// Where a chip without a place is put while its buses are followed. It has all four neighbours.
const ANY_PLACE: ChipId = ChipId::wrapping(170);
/// The run goes on for this long after the last pulse.
const MARGIN_MS: f64 = 100.0;
const INDENT: &str = "            ";

#[derive(Default)]
pub struct Dump {
    chips: BTreeMap<ChipId, DumpedChip>,
    /// Whether its one chip has no place on a wafer.
    stands_alone: bool,
    pulses: Pulses,
    pll_hz: Option<f64>,
}

/// Whether an import writes a file of this name into its folder of data.
pub fn is_data_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    [pulses::SENT_FILE, pulses::RECEIVED_FILE].contains(&&*name)
        || name.starts_with("synapses-") && name.ends_with(".csv")
}

impl Dump {
    pub fn is_empty(&self) -> bool {
        self.chips.is_empty()
    }

    /// Keeps what it needs of a chip, an FPGA or their settings, and passes over other records.
    pub fn take(&mut self, record: &Record) -> vwafer_input::Result<()> {
        self.pll_hz = record.list("pll_freq").first().copied().or(self.pll_hz);
        self.pulses.take(record)?;
        if !record.has("floating_gates") {
            return Ok(());
        }
        let place = match (record.list("coordinate/x"), record.list("coordinate/y")) {
            (&[x], &[y]) => Some(
                ChipId::at(x as usize, y as usize)
                    .ok_or_else(|| Error::new(format!("there is no chip at ({x}, {y})")))?,
            ),
            _ => None,
        };
        self.stands_alone |= place.is_none();
        let chip = DumpedChip::new(record, place)?;
        let is_twice = self.chips.insert(place.unwrap_or(ANY_PLACE), chip).is_some();
        if is_twice || self.stands_alone && self.chips.len() > 1 {
            return Err(Error::new(
                "this chip has no place of its own: its `coordinate` is missing or taken",
            ));
        }
        Ok(())
    }

    /// Returns the name of the format.
    pub fn write(self, output: &mut Output) -> Result<&'static str> {
        let left_out = &mut output.left_out;
        let routes = Routes::follow(&self.chips, self.stands_alone, left_out);
        let mut senders = Senders::new(&self.chips, &routes, left_out);
        let stimuli = self.pulses.write_sent(&self.chips, &mut senders, output)?;
        let mut entries = Vec::new();
        for (&place, chip) in &self.chips {
            chip.list_what_is_unused(&mut output.left_out);
            let mut fields =
                if self.stands_alone { String::new() } else { format!("{INDENT}at: {place},\n") };
            fields += &gates::analog(chip, &mut output.left_out);
            fields += &senders.write(place, chip, &mut output.left_out);
            fields += &synapses::write(place, chip, &routes, &senders, output)?;
            fields += &routes.write(place);
            entries.push(fields);
        }
        self.pulses.write_received(&senders, output)?;

        let hardware = self.hardware(&routes, output);
        let duration_s = ((self.pulses.last_ms() + MARGIN_MS) / 1e3).ceil();
        let title = format!("Imported from {}", output.source);
        let mut ron = format!("Experiment(\n    version: 1,\n    title: {title:?},\n");
        ron +=
            "    // A dump does not say how long it runs. This covers its pulses, if it has any.\n";
        ron += &format!("    duration_s: {duration_s},\n    hardware: ({hardware}),\n{stimuli}");
        if self.stands_alone {
            let lines = entries[0].lines().map(|line| format!("{}\n", &line[4..]));
            ron += &format!("    chip: (\n{}    ),\n", lines.collect::<String>());
        } else {
            let order = ron_text::list(senders.group_names().map(|name| format!("{name:?}")));
            ron += &format!("    wafer: (order: {order}, chips: [\n");
            for fields in entries {
                ron += &format!("        (\n{fields}        ),\n");
            }
            ron += "    ]),\n";
        }
        let introduction = format!(
            "The configuration in sthal's dump `{}`. A dump has floating-gate codes and no biological values, so these come from the default curves, for neurons of {} pF at the usual speed-up. A calibrated chip differs from them.",
            output.source,
            gates::C_M_PF
        );
        output.add_ron(&introduction, &(ron + ")\n"))?;
        Ok(if self.stands_alone { "sthal dump of a chip" } else { "sthal dump of a wafer" })
    }

    fn hardware(&self, routes: &Routes, output: &mut Output) -> String {
        let mut fields = vec!["preset: Realistic".to_owned()];
        match self.pll_hz.map(|hz| hz / 1e6) {
            Some(mhz) if (100.0..=250.0).contains(&mhz) && mhz % 25.0 == 0.0 => {
                fields.push(format!("pll_mhz: {mhz}"));
            }
            Some(mhz) => output.left_out.add(&format!("the PLL's {mhz} MHz, which it cannot have")),
            None => {}
        }
        if self.chips.values().all(DumpedChip::fits_revision_4) {
            fields.push("revision: V4".to_owned());
        } else if self.chips.values().any(|chip| chip.version == Some(4)) {
            output
                .left_out
                .add("revision 4, since not all chips have it or drivers 110 to 113 are on");
        }
        fields.extend(routes.raised_limits());
        fields.join(", ")
    }
}
