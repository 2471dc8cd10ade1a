//! redman's lists of excluded parts, versions 0 to 4.

use super::{Output, ron_text};
use crate::build::FPGA_OF_RETICLE;
use crate::error::{Error, Result};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use vwafer_base::{ChipId, Driver, Side, VBus};
use vwafer_bus::layer1::has_synapse_switch;
use vwafer_input::boost_xml::{self, Record};

/// A list of one number a part: its name, our field, where the number stands, and how many there are.
const SINGLES: [(&str, &str, &str, usize); 8] = [
    ("drivers", "drivers", "selection/y", 224),
    ("synapserows", "rows", "selection", 448),
    ("hbuses", "horizontal", "selection", 64),
    ("vbuses", "vertical", "selection", 256),
    ("hrepeaters", "horizontal_repeaters", "selection/y", 64),
    ("vrepeaters", "vertical_repeaters", "selection/x", 256),
    ("dnc_merger", "outputs", "selection", 8),
    ("backgroundgenerators", "generators", "selection", 8),
];
/// Far more than a wafer's 384 chips, 48 FPGAs and itself.
const MOST_FILES: usize = 10_000;

/// The excluded parts of one chip, by our fields.
#[derive(Default)]
struct Parts {
    singles: BTreeMap<&'static str, BTreeSet<usize>>,
    pairs: BTreeMap<&'static str, BTreeSet<(usize, usize)>>,
}

#[derive(Default)]
pub struct Lists {
    /// Those of the file that is being read.
    records: Vec<Record>,
    wafers: BTreeSet<usize>,
    whole_chips: BTreeSet<usize>,
    fpgas: BTreeSet<usize>,
    dead_links: BTreeSet<usize>,
    chips: BTreeMap<ChipId, Parts>,
    /// The kind and the place.
    left_out: Vec<(String, String)>,
}

/// The numbers in a name such as `hicann-Wafer(30)-Enum(170).xml`, if it starts with `kind`.
fn numbers_in_name(path: &Path, kind: &str) -> Option<Vec<usize>> {
    let rest = path.file_name()?.to_str()?.strip_prefix(kind)?.strip_prefix('-')?;
    Some(rest.split(|c: char| !c.is_ascii_digit()).filter_map(|part| part.parse().ok()).collect())
}

/// The numbers at `path`, each below `count`.
fn indices(list: &Record, path: &str, count: usize) -> std::result::Result<Vec<usize>, String> {
    let numbers = list.list(path);
    let is_index = |number: &&f64| number.fract() == 0.0 && (0.0..count as f64).contains(number);
    let place = format!("line {}: the list `{}`", list.line, list.name);
    match numbers.iter().find(|number| !is_index(number)) {
        Some(number) => Err(format!("{place} has {number}; allowed are 0 to {}", count - 1)),
        None if numbers.is_empty() => {
            Err(format!("{place} has entries of an unknown form, without `{path}`"))
        }
        None => Ok(numbers.iter().map(|&number| number as usize).collect()),
    }
}

/// The x and y of each entry.
fn grid(
    list: &Record,
    path: &str,
    [width, height]: [usize; 2],
) -> std::result::Result<Vec<(usize, usize)>, String> {
    let xs = indices(list, &format!("{path}/x"), width)?;
    let ys = indices(list, &format!("{path}/y"), height)?;
    if xs.len() != ys.len() {
        return Err(format!(
            "line {}: an entry of `{}` lacks its x or its y",
            list.line, list.name
        ));
    }
    Ok(xs.into_iter().zip(ys).collect())
}

impl Lists {
    pub fn read_folder(&mut self, folder: &Path) -> Result<()> {
        let entries = folder.read_dir().map_err(|cause| Error::in_file(folder, cause))?;
        let paths = entries.take(MOST_FILES + 1).map(|entry| entry.map(|entry| entry.path()));
        let mut paths: Vec<_> =
            paths.collect::<std::io::Result<_>>().map_err(|cause| Error::in_file(folder, cause))?;
        if paths.len() > MOST_FILES {
            return Err(Error::in_file(folder, format!("the folder has over {MOST_FILES} files")));
        }
        paths.sort();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let is_named = ["hicann", "fpga", "wafer"]
                .iter()
                .any(|kind| numbers_in_name(&path, kind).is_some());
            if !is_named
                || ![".xml", ".xml.gz", ".dat", ".bin", ".txt"]
                    .iter()
                    .any(|end| name.ends_with(end))
            {
                self.left_out.push(("files that are not named as redman's are".to_owned(), name));
                continue;
            }
            boost_xml::read(&path, &mut |record| {
                self.take(record);
                Ok(())
            })?;
            if !self.end_file(&path)? {
                return Err(Error::in_file(&path, "this archive holds no list of redman's"));
            }
        }
        match self.wafers.len() {
            0 => Err(Error::in_file(
                folder,
                "the folder has no file of redman's, such as `wafer-Wafer(30).xml` or `hicann-Wafer(30)-Enum(170).xml`",
            )),
            1 => Ok(()),
            _ => Err(Error::in_file(
                folder,
                format!(
                    "the folder has files of the wafers {:?}; copy those of one into a folder of their own",
                    self.wafers
                ),
            )),
        }
    }

    /// Keeps the lists that have entries, and the records that say whose they are.
    pub fn take(&mut self, mut record: Record) {
        record
            .numbers
            .retain(|path, _| ["selection", "id/"].iter().any(|start| path.starts_with(start)));
        let is_marked = ["hicanns", "neurons", "hslinks"].contains(&&*record.name);
        if !record.numbers.is_empty() || is_marked && self.records.is_empty() {
            self.records.push(record);
        }
    }

    pub fn has_entries(&self) -> bool {
        self.records.iter().any(|record| record.has("selection"))
    }

    /// Enters the lists of the file that has been read. Returns whether it is one of redman's.
    pub fn end_file(&mut self, path: &Path) -> Result<bool> {
        let records = std::mem::take(&mut self.records);
        let stated =
            |key: &str| Some(*records.iter().find_map(|record| record.list(key).first())? as usize);
        let named = |kind: &str, place: usize| numbers_in_name(path, kind)?.get(place).copied();
        let chip = named("hicann", 1).or(stated("id/e")).and_then(|chip| ChipId::new(chip).ok());
        self.wafers.extend(["hicann", "fpga", "wafer"].iter().find_map(|kind| named(kind, 0)));
        for list in records.iter().filter(|record| record.has("selection")) {
            let added = match (&*list.name, chip, named("fpga", 1)) {
                ("hicanns" | "fpgas", ..) => self.add_of_wafer(list),
                ("hslinks", _, Some(fpga)) => self.add_links(list, fpga),
                ("hslinks", _, None) => Err(
                    "the file does not say whose links these are; name it as in `fpga-30-12.xml`"
                        .to_owned(),
                ),
                (_, Some(chip), _) => self.add_of_chip(list, chip),
                (name, None, _) => Err(format!(
                    "the file does not say on which chip its `{name}` are; name it as in `hicann-Wafer(30)-Enum(170).xml`, with a chip below {}",
                    ChipId::COUNT
                )),
            };
            added.map_err(|cause| Error::in_file(path, cause))?;
        }
        Ok(!records.is_empty())
    }

    fn add_of_wafer(&mut self, list: &Record) -> std::result::Result<(), String> {
        if list.name == "fpgas" {
            self.fpgas.extend(indices(list, "selection", FPGA_OF_RETICLE.len())?);
            return Ok(());
        }
        for (x, y) in grid(list, "selection", [36, 16])? {
            let chip = ChipId::at(x, y)
                .ok_or(format!("line {}: there is no chip at ({x}, {y})", list.line))?;
            self.whole_chips.insert(chip.index());
        }
        Ok(())
    }

    fn add_links(&mut self, list: &Record, fpga: usize) -> std::result::Result<(), String> {
        if !FPGA_OF_RETICLE.contains(&fpga) {
            return Err(format!("there is no FPGA {fpga}"));
        }
        let links = indices(list, "selection", 8)?;
        let is_dead =
            |chip: &ChipId| FPGA_OF_RETICLE[chip.reticle()] == fpga && links.contains(&chip.link());
        self.dead_links.extend(ChipId::all().filter(is_dead).map(ChipId::index));
        Ok(())
    }

    fn add_of_chip(&mut self, list: &Record, chip: ChipId) -> std::result::Result<(), String> {
        let parts = self.chips.entry(chip).or_default();
        let mut singles =
            |field, numbers: Vec<usize>| parts.singles.entry(field).or_default().extend(numbers);
        let mut pairs =
            |field, pairs: Vec<(usize, usize)>| parts.pairs.entry(field).or_default().extend(pairs);
        let cells = |width, height| grid(list, "selection", [width, height]);
        let numbered = |cells: Vec<(usize, usize)>, width: usize| -> Vec<usize> {
            cells.into_iter().map(|(x, y)| y * width + x).collect()
        };
        match &*list.name {
            "neurons" => singles("circuits", numbered(cells(256, 2)?, 256)),
            "fgblocks" => singles("floating_gate_blocks", numbered(cells(2, 2)?, 2)),
            "synapses" => {
                pairs("synapses", cells(256, 448)?.into_iter().map(|(x, y)| (y, x)).collect())
            }
            "crossbarswitches" => pairs("crossbar", cells(256, 64)?),
            "synapseswitches" => pairs("synapse_switches", cells(256, 224)?),
            "synapseswitchrows" => {
                pairs(
                    "synapse_switches",
                    cells(2, 224)?.into_iter().flat_map(switches_of_row).collect(),
                );
            }
            "synapsearrays" => {
                let arrays = indices(list, "selection", 2)?;
                singles(
                    "drivers",
                    Driver::all()
                        .filter(|driver| arrays.contains(&driver.half().index()))
                        .map(Driver::index)
                        .collect(),
                );
            }
            "synaptic_inputs" => {
                let circuits = numbered(grid(list, "selection/neuron", [256, 2])?, 256);
                pairs(
                    "synaptic_inputs",
                    circuits.into_iter().zip(indices(list, "selection", 2)?).collect(),
                );
            }
            name @ ("merger0" | "merger1" | "merger2" | "merger3") => {
                let level = usize::from(name.as_bytes()[6] - b'0');
                let numbers = indices(list, "selection", 8 >> level)?;
                pairs("mergers", numbers.into_iter().map(|number| (level, number)).collect());
            }
            name => match SINGLES.into_iter().find(|single| single.0 == name) {
                Some((_, field, path, count)) => singles(field, indices(list, path, count)?),
                None => {
                    let kind = match name {
                        "analogs" => "analog outputs, which probes do not need".to_owned(),
                        _ => format!("the unknown list `{name}`"),
                    };
                    self.left_out.push((kind, format!("chip {chip}")));
                }
            },
        }
        Ok(())
    }

    /// Returns the name of the format.
    pub fn write(self, output: &mut Output) -> Result<&'static str> {
        for (kind, place) in self.left_out {
            output.left_out.add_at(&kind, place);
        }
        let selection =
            |set: &BTreeSet<usize>| ron_text::selection(&Vec::from_iter(set.iter().copied()));
        let mut ron = "Defects(\n    version: 1,\n    exclude: [\n".to_owned();
        let whole = [
            ("Whole chips.", "chips", &self.whole_chips, ""),
            ("FPGAs, each with the eight chips of its reticle.", "fpgas", &self.fpgas, ""),
            (
                "Chips whose link is dead. Their buses still route.",
                "chips",
                &self.dead_links,
                ", link: true",
            ),
        ];
        for (comment, field, set, rest) in
            whole.into_iter().filter(|(_, _, set, _)| !set.is_empty())
        {
            ron += &format!("        // {comment}\n        ({field}: {}{rest}),\n", selection(set));
        }
        for (chip, Parts { singles, pairs }) in self.chips {
            let singles = singles.iter().map(|(field, set)| (*field, selection(set)));
            let pairs = pairs.into_iter().map(|(field, set)| (field, ron_text::pairs(set)));
            let fields: String = singles
                .chain(pairs)
                .map(|(field, value)| format!("            {field}: {value},\n"))
                .collect();
            // An entry without parts would exclude the whole chip.
            if !fields.is_empty() {
                ron += &format!("        (\n            chips: {chip},\n{fields}        ),\n");
            }
        }
        let introduction = format!(
            "The parts that redman's lists in `{}` exclude. An experiment includes them with `hardware: (defects: File({:?}))`.",
            output.source,
            output.name()
        );
        output.add_ron(&introduction, &(ron + "    ],\n)\n"))?;
        Ok("redman defects")
    }
}

/// The switches on one side of a chip that lead to a row, as bus and row.
fn switches_of_row((side, row): (usize, usize)) -> impl Iterator<Item = (usize, usize)> {
    let is_there = move |bus: &VBus| {
        bus.side() == Side::BOTH[side] && has_synapse_switch(*bus, Driver::wrapping(row))
    };
    VBus::all().filter(is_there).map(move |bus| (bus.index(), row))
}
