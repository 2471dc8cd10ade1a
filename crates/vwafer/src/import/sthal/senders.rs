//! Who sends on which address of which output: neurons, generators and the trains of the stimulus.

use super::INDENT;
use super::chip::{DumpedChip, Setting};
use super::neurons::{self, Neuron};
use super::routes::Routes;
use crate::build::MERGER_OF_OUTPUT;
use crate::import::{LeftOut, ron_text};
use crate::results::short;
use std::collections::BTreeMap;
use vwafer_base::{Block, Channel, ChipId, Circuit};
use vwafer_bus::Routing;
use vwafer_bus::layer1::Output;

pub const STIMULUS: &str = "input";
const GENERATORS: &str = "generators";
const LEFT: usize = 0;
const RIGHT: usize = 1;
const OUTWARD: usize = 1;
const INWARD: usize = 2;

/// The name of a group, a stimulus or the generators, and the number in it.
pub type Member = (String, usize);

#[derive(Default)]
pub struct Senders {
    chips: BTreeMap<ChipId, OnChip>,
    by_address: BTreeMap<(Output, usize), Member>,
    /// Of the groups of neurons, in the order of their numbers.
    group_sizes: BTreeMap<String, usize>,
    train_count: usize,
}

#[derive(Default)]
struct OnChip {
    groups: BTreeMap<String, Vec<Neuron>>,
    routes: BTreeMap<Channel, Vec<usize>>,
    /// The neuron block and the address of each generator.
    generators: Vec<(Block, usize)>,
    /// Train and address.
    inputs: BTreeMap<Channel, Vec<(usize, usize)>>,
}

/// Whether a merger with this setting takes events from a side.
fn passes(config: usize, side: usize) -> bool {
    config & 2 != 0 || (config & 1 == 1) == (side == LEFT)
}

fn reaches(chip: &DumpedChip, block: Block, output: Channel) -> bool {
    let (top_level, top_number) = MERGER_OF_OUTPUT[output.index()];
    let passes_level = |level: usize| {
        // The dump lists the mergers level by level: 8, 4, 2 and 1.
        let merger = 16 - (16 >> level) + (block.index() >> level);
        passes(chip.get(Setting::TreeMergers, merger), block.index() >> (level - 1) & 1)
    };
    block.index() >> top_level == top_number
        && (1..=top_level).all(passes_level)
        && passes(chip.get(Setting::OutputMergers, output.index()), RIGHT)
}

/// Whether pulses from the host get onto this output.
pub fn takes_pulses(chip: &DumpedChip, output: Channel) -> bool {
    chip.get(Setting::LinkDirections, output.index()) == INWARD
        && passes(chip.get(Setting::OutputMergers, output.index()), LEFT)
}

fn group_name(neuron: &Neuron) -> String {
    let kind = match (neuron.fires, neuron.parameters.adex.is_empty()) {
        (false, _) => "passive",
        (true, true) => "lif",
        (true, false) => "adex",
    };
    let unsent = if neuron.fires && neuron.address.is_none() { "-unsent" } else { "" };
    format!("{kind}-{}{unsent}", neuron.circuits.len())
}

impl Senders {
    pub fn new(
        chips: &BTreeMap<ChipId, DumpedChip>,
        routes: &Routes,
        left_out: &mut LeftOut,
    ) -> Self {
        let mut senders = Self::default();
        for (&place, chip) in chips {
            senders.add_chip(place, chip, routes, left_out);
        }
        senders
    }

    fn add_chip(
        &mut self,
        place: ChipId,
        chip: &DumpedChip,
        routes: &Routes,
        left_out: &mut LeftOut,
    ) {
        let neurons = neurons::find(chip, left_out);
        let mut on_chip = OnChip::default();
        let has_sender = |block: Block| {
            chip.is(Setting::GeneratorIsOn, block.index())
                || neurons.iter().any(|neuron| {
                    neuron.address.is_some() && Block::of(neuron.circuits[0]) == block
                })
        };
        let outputs = outputs_of_blocks(place, chip, routes, &has_sender, left_out);
        for (block, output) in &outputs {
            on_chip.routes.entry(output.channel).or_default().push(block.index());
        }
        let free_output =
            |taken: &BTreeMap<(Output, usize), Member>, block: Block, side, address| {
                let output = outputs
                    .get(&block)
                    .filter(|_| passes(chip.get(Setting::TreeMergers, block.index()), side));
                output.copied().filter(|&output| !taken.contains_key(&(output, address)))
            };
        for mut neuron in neurons {
            let first = neuron.circuits[0];
            let sent = neuron.address.and_then(|address| {
                Some((free_output(&self.by_address, Block::of(first), RIGHT, address)?, address))
            });
            if sent.is_none() && neuron.address.take().is_some() {
                let kind =
                    "the output of neurons that no merger passes on, or whose address is taken";
                left_out.add_at(kind, chip.part(format!("circuit {first}")));
            }
            let name = group_name(&neuron);
            let size = self.group_sizes.entry(name.clone()).or_default();
            self.by_address.extend(sent.map(|sent| (sent, (name.clone(), *size))));
            *size += 1;
            on_chip.groups.entry(name).or_default().push(neuron);
        }
        for block in Block::all().filter(|block| chip.is(Setting::GeneratorIsOn, block.index())) {
            // A random generator of the real chip sends address 0, whatever is set.
            let is_random = chip.is(Setting::GeneratorIsRandom, block.index());
            let address =
                if is_random { 0 } else { chip.get(Setting::GeneratorAddresses, block.index()) };
            match free_output(&self.by_address, block, LEFT, address) {
                Some(output) if (1..65535).contains(&chip.get(Setting::GeneratorPeriods, block.index())) => {
                    // Names on one chip must differ, so the generators of each neuron block are a
                    // group.
                    let name = format!("{GENERATORS}-{block}");
                    let earlier = self.chips.values().filter(|other| other.generators.iter().any(|(known, _)| *known == block));
                    self.by_address.insert((output, address), (name, earlier.count()));
                    on_chip.generators.push((block, address));
                }
                _ => left_out.add_at(
                    "generators that no merger passes on, whose address is taken, or whose period is 0 or 65535",
                    chip.part(format!("block {block}")),
                ),
            }
        }
        self.chips.insert(place, on_chip);
    }

    /// Returns the number of the new train. Synapses that listen to a shared address hear both senders.
    pub fn add_train(&mut self, output: Output, address: usize) -> usize {
        let train = self.train_count;
        self.train_count += 1;
        self.by_address.entry((output, address)).or_insert((STIMULUS.to_owned(), train));
        let inputs = &mut self.chips.entry(output.chip).or_default().inputs;
        inputs.entry(output.channel).or_default().push((train, address));
        train
    }

    pub fn at(&self, output: Output, address: usize) -> Option<&Member> {
        self.by_address.get(&(output, address))
    }

    /// The number that a run's `spikes.csv` has for the neuron which sends there.
    pub fn neuron_number(&self, output: Output, address: usize) -> Option<usize> {
        let (name, member) =
            self.at(output, address).filter(|(name, _)| self.group_sizes.contains_key(name))?;
        let earlier = self.group_sizes.iter().take_while(|(other, _)| *other != name);
        Some(earlier.map(|(_, size)| size).sum::<usize>() + member)
    }

    pub fn group_names(&self) -> impl Iterator<Item = &String> {
        self.group_sizes.keys()
    }

    pub fn circuits(&self, place: ChipId) -> impl Iterator<Item = Circuit> {
        self.chips[&place]
            .groups
            .values()
            .flatten()
            .flat_map(|neuron| neuron.circuits.iter().copied())
    }

    /// The chip's `neurons`, `routes`, `generators`, `inputs` and `link` in RON.
    pub fn write(&self, place: ChipId, chip: &DumpedChip, left_out: &mut LeftOut) -> String {
        let OnChip { groups, routes, generators, inputs } = &self.chips[&place];
        let mut ron = String::new();
        if !groups.is_empty() {
            ron += &format!("{INDENT}neurons: [\n");
            ron.extend(groups.iter().map(|(name, neurons)| write_group(name, neurons)));
            ron += &format!("{INDENT}],\n");
        }
        let mut add = |field: &str, entries: Vec<String>| {
            if !entries.is_empty() {
                ron += &format!("{INDENT}{field}: {},\n", ron_text::list(entries));
            }
        };
        let route = |(output, blocks): (&Channel, &Vec<usize>)| {
            format!("(blocks: {}, output: {output})", ron_text::selection(blocks))
        };
        add("routes", routes.iter().map(route).collect());
        let generator = |&(block, address): &(Block, usize)| {
            let random = chip.is(Setting::GeneratorIsRandom, block.index());
            let period = chip.get(Setting::GeneratorPeriods, block.index());
            format!(
                "(name: \"{GENERATORS}-{block}\", block: {block}, random: {random}, period: {period}, address: {address})"
            )
        };
        add("generators", generators.iter().map(generator).collect());
        let input = |(output, trains): (&Channel, &Vec<(usize, usize)>)| {
            let (members, addresses): (Vec<usize>, Vec<usize>) = trains.iter().copied().unzip();
            let (members, addresses) = (ron_text::selection(&members), ron_text::list(addresses));
            format!(
                "(of: {STIMULUS:?}, members: {members}, output: {output}, addresses: {addresses})"
            )
        };
        add("inputs", inputs.iter().map(input).collect());

        let random = generators
            .iter()
            .filter(|(block, _)| chip.is(Setting::GeneratorIsRandom, block.index()));
        let seeds: Vec<usize> =
            random.map(|(block, _)| chip.get(Setting::GeneratorSeeds, block.index())).collect();
        if let Some(&seed) = seeds.first() {
            ron += &format!("{INDENT}generator_seed: {},\n", seed.max(1));
            if seeds.iter().any(|&other| other != seed.max(1)) {
                left_out.add_at(
                    "seeds that are 0, or differ from the first",
                    chip.part("the generators"),
                );
            }
        }
        let slow: Vec<usize> =
            (0..Channel::COUNT).filter(|&output| chip.is(Setting::OutputIsSlow, output)).collect();
        if !slow.is_empty() {
            let text = format!(
                "The output mergers {} are slow, as all are here.",
                ron_text::selection(&slow)
            );
            ron += &ron_text::comment(INDENT, &text);
        }
        let outward: Vec<usize> = (0..Channel::COUNT)
            .filter(|&output| chip.get(Setting::LinkDirections, output) == OUTWARD)
            .collect();
        if !outward.is_empty() {
            ron += &format!("{INDENT}link: (outward: {}),\n", ron_text::selection(&outward));
        }
        ron
    }
}

/// The output of each neuron block that has a sender. An output that drives a bus or the link is
/// preferred.
fn outputs_of_blocks(
    place: ChipId,
    chip: &DumpedChip,
    routes: &Routes,
    has_sender: &dyn Fn(Block) -> bool,
    left_out: &mut LeftOut,
) -> BTreeMap<Block, Output> {
    let output = |channel| Output { chip: place, channel };
    let is_used = |channel: Channel| {
        routes.sends(output(channel))
            || chip.get(Setting::LinkDirections, channel.index()) == OUTWARD
    };
    let mut wishes = Vec::new();
    for block in Block::all().filter(|&block| has_sender(block)) {
        let reached = Channel::all().filter(|&channel| reaches(chip, block, channel));
        wishes
            .extend(reached.map(|channel| {
                (!routes.sends(output(channel)), !is_used(channel), block, channel)
            }));
    }
    wishes.sort();
    let mut routing = Routing::default();
    let mut outputs = BTreeMap::new();
    for (_, _, block, channel) in wishes {
        if !outputs.contains_key(&block) && routing.connect(block, channel).is_ok() {
            outputs.insert(block, output(channel));
        } else if is_used(channel) {
            let place = chip.part(format!("block {block} to output {channel}"));
            left_out.add_at("second outputs of a merger, which has one here", place);
        }
    }
    for channel in Channel::all().filter(|&channel| routes.sends(output(channel))) {
        if !chip.is(Setting::OutputIsSlow, channel.index()) {
            let kind = "output mergers that feed a repeater and are not slow, which all are here";
            left_out.add_at(kind, chip.part(format!("output {channel}")));
        }
    }
    outputs
}

fn write_group(name: &str, neurons: &[Neuron]) -> String {
    let circuits: Vec<usize> =
        neurons.iter().flat_map(|neuron| &neuron.circuits).map(|circuit| circuit.index()).collect();
    let addresses: Vec<usize> = neurons.iter().filter_map(|neuron| neuron.address).collect();
    let fields = |part: fn(&Neuron) -> &[(&'static str, f64)]| -> Vec<String> {
        let field = |(index, (field, _)): (usize, &(&str, f64))| {
            let values: Vec<f64> =
                neurons.iter().map(|neuron| short(part(neuron)[index].1)).collect();
            format!("{field}: {}", ron_text::values(&values))
        };
        part(&neurons[0]).iter().enumerate().map(field).collect()
    };
    let mut lines = vec![
        format!("name: {name:?}, joined: {}", neurons[0].circuits.len()),
        format!("circuits: {}", ron_text::selection(&circuits)),
        if addresses.is_empty() {
            "output: false".to_owned()
        } else {
            format!("addresses: {}", ron_text::list(addresses))
        },
        format!("c_m_pF: {}", super::gates::C_M_PF),
    ];
    lines.extend(fields(|neuron| &neuron.parameters.plain));
    if !neurons[0].parameters.adex.is_empty() {
        lines.push(format!("adex: ({})", fields(|neuron| &neuron.parameters.adex).join(", ")));
    }
    let mut ron = String::new();
    if !neurons[0].fires {
        ron += &format!(
            "{INDENT}    // These have no circuit that fires, so their threshold is the highest voltage.\n"
        );
    }
    let lines: String = lines.iter().map(|line| format!("{INDENT}        {line},\n")).collect();
    ron + &format!("{INDENT}    (\n{lines}{INDENT}    ),\n")
}
