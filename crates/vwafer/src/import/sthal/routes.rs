//! Follows each output of a dump through its repeaters and switches, to the drivers.

use super::INDENT;
use super::chip::{DumpedChip, Setting as Dumped};
use crate::import::{LeftOut, ron_text};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{Channel, ChipId, Direction, Driver, HBus, VBus};
use vwafer_bus::layer1::{Output, Segment, Setting, Wire, has_crossbar_switch, has_synapse_switch};

/// A repeater's modes. One that records also forwards.
const FORWARDS: usize = 0;
const IDLE: usize = 1;
const RECORDS: usize = 2;
const SENDS: usize = 3;

#[derive(Default)]
pub struct Routes {
    stands_alone: bool,
    /// Those that a sender reaches.
    settings: BTreeSet<(ChipId, Setting)>,
    /// For the first driver of each chain: what the chain hears.
    heard: BTreeMap<(ChipId, Driver), Output>,
    /// For the first driver of each chain without a sender: the bus that its switch leads to.
    open_ends: BTreeMap<(ChipId, Driver), Segment>,
}

/// The first driver of the chain that this one is in.
pub fn head_of(chip: &DumpedChip, mut driver: Driver) -> Driver {
    while chip.is_chained(driver) {
        driver = Driver::wrapping(driver.index() - 2);
    }
    driver
}

fn describe(setting: Setting) -> String {
    match setting {
        Setting::Sends(output) => format!("the sending repeater of output {output}, toward East"),
        Setting::SendsWest(output) => {
            format!("the sending repeater of output {output}, toward West")
        }
        Setting::Repeats(Wire::Horizontal(bus), to) => {
            format!("the repeater from horizontal bus {bus} toward {to:?}")
        }
        Setting::Repeats(Wire::Vertical(bus), to) => {
            format!("the repeater from vertical bus {bus} toward {to:?}")
        }
        Setting::Crossbar(v, h) => format!("crossbar switch (v {v}, h {h})"),
        Setting::Synapse(v, driver) => format!("synapse switch (v {v}, driver {driver})"),
    }
}

/// What the repeater of a bus does. One that forwards inward belongs to the neighbour's bus here.
fn repeater(
    place: ChipId,
    chip: &DumpedChip,
    wire: Wire,
    left_out: &mut LeftOut,
) -> Vec<(ChipId, Setting)> {
    let (mode, bits, ways) = match wire {
        Wire::Horizontal(bus) => (
            chip.get(Dumped::HorizontalModes, bus.index()),
            chip.get(Dumped::HorizontalDirections, bus.index()),
            [Direction::West, Direction::East],
        ),
        Wire::Vertical(bus) => (
            chip.get(Dumped::VerticalModes, bus.index()),
            chip.get(Dumped::VerticalDirections, bus.index()),
            [Direction::North, Direction::South],
        ),
    };
    let segment = Segment { chip: place, wire };
    let output =
        Channel::all().find(|&channel| Output { chip: place, channel }.segment() == segment);
    let outward = segment.directions()[0];
    let mut settings = Vec::new();
    for (_, way) in
        ways.into_iter().enumerate().filter(|(bit, _)| mode != IDLE && bits >> bit & 1 == 1)
    {
        let setting = match (mode, output) {
            (FORWARDS | RECORDS, _) if bits == 3 => None,
            (FORWARDS | RECORDS, _) if way == outward => Some((place, Setting::Repeats(wire, way))),
            (FORWARDS | RECORDS, _) if chip.place.is_none() => {
                let kind =
                    "repeaters that bring events in from a neighbour, which a chip alone has not";
                let bus = segment.to_string();
                left_out.add_at(
                    kind,
                    format!("{}, toward {way:?}", bus.split(" of ").next().unwrap_or_default()),
                );
                continue;
            }
            (FORWARDS | RECORDS, _) => {
                segment.toward(outward).map(|from| (from.chip, Setting::Repeats(from.wire, way)))
            }
            (SENDS, Some(output)) if way == outward => Some((place, Setting::SendsWest(output))),
            (SENDS, Some(output)) => Some((place, Setting::Sends(output))),
            _ => None,
        };
        match setting {
            Some(setting) => settings.push(setting),
            None => left_out.add_at(
                "repeaters in a test mode, or at the edge of the wafer",
                segment.to_string(),
            ),
        }
    }
    settings
}

fn closed_settings(
    place: ChipId,
    chip: &DumpedChip,
    left_out: &mut LeftOut,
) -> Vec<(ChipId, Setting)> {
    let wires = HBus::all().map(Wire::Horizontal).chain(VBus::all().map(Wire::Vertical));
    let mut settings: Vec<_> =
        wires.flat_map(|wire| repeater(place, chip, wire, left_out)).collect();
    for v in VBus::all() {
        let group = v.index() / 32;
        for h in HBus::all().filter(|&h| has_crossbar_switch(v, h)) {
            if chip.is(Dumped::CrossbarSwitches, 8 * h.index() + group) {
                settings.push((place, Setting::Crossbar(v, h)));
            }
        }
        for row in Driver::all().filter(|&row| has_synapse_switch(v, row)) {
            if chip.is(Dumped::SynapseSwitches, 32 * row.index() + 4 * group + v.index() % 4) {
                settings.push((place, Setting::Synapse(v, row)));
            }
        }
    }
    settings
}

/// The chain that a synapse switch feeds, if its driver is in the dump and takes the bus.
fn chain_fed(
    chips: &BTreeMap<ChipId, DumpedChip>,
    bus: Segment,
    driver: Driver,
) -> Option<(ChipId, Driver)> {
    let place = bus.reach(driver.side())?;
    let chip = chips.get(&place)?;
    let takes_bus = [Dumped::DriverIsOn, Dumped::DriverTakesBus]
        .map(|setting| chip.is(setting, driver.index()));
    (takes_bus == [true; 2]).then(|| (place, head_of(chip, driver)))
}

impl Routes {
    pub fn follow(
        chips: &BTreeMap<ChipId, DumpedChip>,
        stands_alone: bool,
        left_out: &mut LeftOut,
    ) -> Self {
        let mut all = BTreeSet::new();
        for (&place, chip) in chips {
            all.extend(closed_settings(place, chip, left_out));
        }
        let mut exits = BTreeMap::<Segment, Vec<_>>::new();
        let mut open = Vec::new();
        for &(place, setting) in &all {
            let [from, to] = setting.ends(place);
            match setting {
                Setting::Sends(channel) | Setting::SendsWest(channel) => {
                    open.push(((place, setting), None, Output { chip: place, channel }));
                }
                _ => {
                    let other_way = to.filter(|_| matches!(setting, Setting::Crossbar(..)));
                    for bus in from.into_iter().chain(other_way) {
                        exits.entry(bus).or_default().push((place, setting));
                    }
                }
            }
        }
        let mut routes = Self { stands_alone, ..Self::default() };
        let mut driven = BTreeSet::new();
        while let Some(((place, setting), from, sender)) = open.pop() {
            if let (Setting::Synapse(_, driver), Some(bus)) = (setting, from) {
                let chain =
                    chain_fed(chips, bus, driver).filter(|chain| !routes.heard.contains_key(chain));
                routes.heard.extend(chain.map(|chain| (chain, sender)));
                routes.settings.extend(chain.map(|_| (place, setting)));
            } else if let Some(bus) =
                setting.ends(place).into_iter().flatten().find(|&bus| Some(bus) != from)
                && driven.insert(bus)
            {
                routes.settings.insert((place, setting));
                let onward = exits.get(&bus).into_iter().flatten();
                open.extend(onward.map(|&exit| (exit, Some(bus), sender)));
            }
        }
        let kind = match stands_alone {
            true => "switches and repeaters, since the drivers of a chip alone hear any bus",
            false => {
                "switches and repeaters that no sender reaches, that bring a second sender, or that lead nowhere"
            }
        };
        for &(place, setting) in &all {
            let is_reached = routes.settings.contains(&(place, setting));
            if stands_alone {
                left_out.add_at(kind, describe(setting));
            } else if !is_reached {
                left_out.add_at(kind, format!("{} of chip {place}", describe(setting)));
            }
            if let (Setting::Synapse(_, driver), [Some(bus), _], false) =
                (setting, setting.ends(place), is_reached)
            {
                routes.open_ends.extend(chain_fed(chips, bus, driver).map(|chain| (chain, bus)));
            }
        }
        routes
    }

    /// The output that the chain from this driver hears.
    pub fn heard(&self, place: ChipId, head: Driver) -> Option<Output> {
        self.heard.get(&(place, head)).copied()
    }

    pub fn open_end(&self, place: ChipId, head: Driver) -> Option<Segment> {
        self.open_ends.get(&(place, head)).copied()
    }

    /// Whether the output drives a bus.
    pub fn sends(&self, Output { chip, channel }: Output) -> bool {
        [Setting::Sends(channel), Setting::SendsWest(channel)]
            .into_iter()
            .any(|setting| self.settings.contains(&(chip, setting)))
    }

    /// The field `wafer` of `hardware`, if a bus has more closed switches than the makers allow.
    pub fn raised_limits(&self) -> Option<String> {
        let mut counts = [BTreeMap::<Segment, usize>::new(), BTreeMap::new()];
        for &(place, setting) in self.settings.iter().filter(|_| !self.stands_alone) {
            let kind = match setting {
                Setting::Crossbar(..) => 0,
                Setting::Synapse(..) => 1,
                _ => continue,
            };
            for bus in setting.ends(place).into_iter().flatten() {
                *counts[kind].entry(bus).or_default() += 1;
            }
        }
        let [crossbar, synapse] = counts.map(|counts| counts.into_values().max().unwrap_or(1));
        (crossbar.max(synapse) > 1).then(|| {
            format!("wafer: (crossbar_switches_per_bus: {crossbar}, synapse_switches_per_bus: {synapse})")
        })
    }

    /// The chip's `switches` in RON.
    pub fn write(&self, place: ChipId) -> String {
        let mut fields = BTreeMap::<String, Vec<String>>::new();
        let first = (place, Setting::Sends(Channel::wrapping(0)));
        for &(_, setting) in self.settings.range(first..).take_while(|(chip, _)| *chip == place) {
            let (field, entry) = match setting {
                Setting::Sends(output) => ("sends".to_owned(), output.to_string()),
                Setting::SendsWest(output) => ("sends_west".to_owned(), output.to_string()),
                Setting::Repeats(Wire::Horizontal(bus), to) => {
                    (format!("{to:?}").to_lowercase(), bus.to_string())
                }
                Setting::Repeats(Wire::Vertical(bus), to) => {
                    (format!("{to:?}").to_lowercase(), bus.to_string())
                }
                Setting::Crossbar(v, h) => ("crossbar".to_owned(), format!("({v}, {h})")),
                Setting::Synapse(v, driver) => ("synapse".to_owned(), format!("({v}, {driver})")),
            };
            fields.entry(field).or_default().push(entry);
        }
        if self.stands_alone || fields.is_empty() {
            return String::new();
        }
        let fields: Vec<String> = fields
            .into_iter()
            .map(|(field, entries)| format!("{field}: {}", ron_text::list(entries)))
            .collect();
        format!("{INDENT}switches: ({}),\n", fields.join(", "))
    }
}
