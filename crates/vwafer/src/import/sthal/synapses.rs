//! The drivers, rows and synapses of a dumped chip, as synapse blocks that list their synapses.

use super::chip::{DumpedChip, Setting};
use super::neurons::is_live;
use super::routes::{Routes, head_of};
use super::senders::Senders;
use super::{INDENT, gates};
use crate::error::Result;
use crate::import::{Output, ron_text};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{ChipId, Circuit, Column, Driver, Row};
use vwafer_bus::layer1::Wire;

/// A longer list goes into a file of its own.
const MOST_INLINE: usize = 64;

/// What the synapses of a synapse block have in common, both in RON.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Common {
    from: String,
    stp: Option<String>,
}

/// Row, column, source and weight.
type Entry = [usize; 4];

/// The chip's `synapses` and `drivers` in RON.
pub fn write(
    place: ChipId,
    chip: &DumpedChip,
    routes: &Routes,
    senders: &Senders,
    output: &mut Output,
) -> Result<String> {
    let (blocks, inputs) = blocks(place, chip, routes, senders, output);
    let mut ron = String::new();
    for (input, head) in inputs.into_iter().enumerate() {
        let bus = match routes.open_end(place, head).map(|bus| bus.wire) {
            Some(Wire::Vertical(bus)) => format!("vertical bus {bus}"),
            _ => "no bus".to_owned(),
        };
        let text = format!(
            "Input({input}) is the chain from driver {head}, which has {bus} and no sender in the dump. Its sources are addresses."
        );
        ron += &ron_text::comment(INDENT, &text);
    }
    let mut serving = BTreeSet::new();
    let mut lines = String::new();
    for (number, (common, entries)) in blocks.iter().enumerate() {
        serving.extend(entries.iter().map(|entry| Row::wrapping(entry[0]).driver()));
        let name = match chip.place {
            Some(place) => format!("synapses-{place}-{number}"),
            None => format!("synapses-{number}"),
        };
        lines += &write_block(&name, chip, common, entries, output)?;
    }
    if !lines.is_empty() {
        ron += &format!("{INDENT}synapses: [\n{lines}{INDENT}],\n");
    }
    let mut chained = Vec::new();
    for driver in Driver::all().filter(|&driver| chip.is_chained(driver)) {
        // On a chip alone the first driver of a chain takes the bus, and one without synapses is off.
        let head = head_of(chip, driver);
        let mut before = (head.index()..driver.index()).step_by(2).map(Driver::wrapping);
        if chip.place.is_some() || before.any(|other| serving.contains(&other)) {
            chained.push(driver.index());
        } else {
            let link = format!("driver {driver} with driver {}", driver.index() - 2);
            output.left_out.add_at(
                "chains to drivers without synapses, which a chip alone does not need",
                link,
            );
        }
    }
    if !chained.is_empty() {
        ron += &format!(
            "{INDENT}drivers: [(drivers: {}, chained: true)],\n",
            ron_text::selection(&chained)
        );
    }
    Ok(ron)
}

/// Also returns the first driver of each chain that hears an input bus, in the order of those buses.
fn blocks(
    place: ChipId,
    chip: &DumpedChip,
    routes: &Routes,
    senders: &Senders,
    output: &mut Output,
) -> (BTreeMap<Common, Vec<Entry>>, Vec<Driver>) {
    let circuits: BTreeSet<Circuit> = senders.circuits(place).collect();
    let mut blocks = BTreeMap::<Common, Vec<Entry>>::new();
    let mut inputs = Vec::new();
    for row in Row::all() {
        let index = |column: Column| row.index() * Column::COUNT + column.index();
        if !is_live(chip, row) {
            if Column::all().any(|column| chip.is(Setting::Weights, index(column))) {
                let kind = "weights in rows whose driver is off, or that feed no input";
                output.left_out.add_at(kind, chip.part(format!("row {row}")));
            }
            continue;
        }
        let head = head_of(chip, row.driver());
        let heard = routes.heard(place, head);
        // By the name of the senders, or none for the addresses of the bus.
        let mut by_source = BTreeMap::<Option<&str>, Vec<Entry>>::new();
        for column in
            Column::all().filter(|&column| circuits.contains(&Circuit::at(row.half(), column)))
        {
            let strobe = chip.get(Setting::RowStrobes, 2 * row.index() + column.index() % 2);
            let address = 16 * strobe + chip.get(Setting::Decoders, index(column));
            let weight = chip.get(Setting::Weights, index(column));
            let (name, source) = match heard.and_then(|heard| senders.at(heard, address)) {
                Some((name, member)) => (Some(&**name), *member),
                None if weight == 0 => continue,
                None if heard.is_none_or(|heard| heard.chip == place) => (None, address),
                None => {
                    let kind = "synapses that listen to an address of another chip on which nothing is sent";
                    output.left_out.add_at(kind, chip.part(format!("row {row}, column {column}")));
                    continue;
                }
            };
            by_source.entry(name).or_default().push([row.index(), column.index(), source, weight]);
        }
        for (name, entries) in by_source {
            let from = match (name, heard) {
                (Some(name), _) => format!("{name:?}"),
                (None, Some(heard)) => format!("Output({})", heard.channel),
                (None, None) => {
                    if !inputs.contains(&head) {
                        inputs.push(head);
                    }
                    format!("Input({})", inputs.iter().take_while(|&&other| other != head).count())
                }
            };
            blocks
                .entry(Common { from, stp: gates::stp(chip, row.driver()) })
                .or_default()
                .extend(entries);
        }
    }
    (blocks, inputs)
}

fn write_block(
    name: &str,
    chip: &DumpedChip,
    common: &Common,
    entries: &[Entry],
    output: &mut Output,
) -> Result<String> {
    let mut rows: Vec<usize> = entries.iter().map(|entry| entry[0]).collect();
    rows.dedup();
    let sign =
        |&row: &usize| ["Excitatory", "Inhibitory", "Both"][chip.get(Setting::RowInputs, row) - 1];
    let signs = ron_text::values(&rows.iter().map(sign).collect::<Vec<_>>());
    let signs = if signs.starts_with('[') { format!("Cycle({signs})") } else { signs };
    let gmax: Vec<usize> = rows.iter().map(|&row| chip.get(Setting::RowGmax, row)).collect();
    let mut dividers = Vec::new();
    for row in rows {
        let sum =
            chip.get(Setting::RowDividers, 2 * row) + chip.get(Setting::RowDividers, 2 * row + 1);
        if sum < 2 {
            output
                .left_out
                .add_at("dividers below 2, which became 2", chip.part(format!("row {row}")));
        }
        dividers.push(sum.max(2));
    }
    let cells =
        |[row, column, source, weight]: &Entry| format!("{row}, {column}, {source}, {weight}");
    let list = if entries.len() <= MOST_INLINE {
        ron_text::list(entries.iter().map(|entry| format!("({})", cells(entry))))
    } else {
        let lines: String =
            entries.iter().map(|entry| cells(entry).replace(' ', "") + "\n").collect();
        let header = crate::build::LIST_COLUMNS.join(",");
        format!(
            "File({:?})",
            output.add_data(&format!("{name}.csv"), format!("{header}\n{lines}"))?
        )
    };
    let mut lines = vec![
        format!("name: {name:?}, from: {}, sign: {signs}", common.from),
        format!("gmax: {}, divider: {}", ron_text::values(&gmax), ron_text::values(&dividers)),
    ];
    lines.extend(common.stp.iter().map(|stp| format!("stp: {stp}")));
    let lines: String = lines.iter().map(|line| format!("{INDENT}        {line},\n")).collect();
    Ok(format!(
        "{INDENT}    (\n{lines}{INDENT}        // Row, column, source and weight.\n{INDENT}        list: {list},\n{INDENT}    ),\n"
    ))
}
