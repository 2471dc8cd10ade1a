//! Writes a mapping as the configurations of its chips.

use super::blocks::BlockWriter;
use crate::build::draw::Drawn;
use crate::build::setup::Setup;
use crate::config::{
    self, Analog, Chip, Drivers, Input, Network, Neurons, Route, Select, Values, Wafer,
};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{Address, Channel, ChipId, Circuit, Column, Direction, Half};
use vwafer_bus::layer1::{Setting, Wire};
use vwafer_chip::NeuronPlan;
use vwafer_mapper::{Home, MappedChip, Mapping};

/// Rising numbers as ranges.
fn runs(numbers: impl IntoIterator<Item = usize>) -> Select {
    let numbers: Vec<usize> = numbers.into_iter().collect();
    let run = |run: &[usize]| {
        if let [only] = *run {
            Select::Constant(only)
        } else {
            Select::Range(run[0]..run[0] + run.len())
        }
    };
    let mut runs: Vec<Select> = numbers.chunk_by(|a, b| a + 1 == *b).map(run).collect();
    if runs.len() == 1 { runs.remove(0) } else { Select::List(runs) }
}

fn addresses(all: impl Iterator<Item = Address>) -> Option<Values> {
    Some(Values::List(all.map(|address| address.index() as f64).collect()))
}

/// The members of a population that lie on one chip.
fn group(population: &Neurons, homes: &[(usize, &Home)]) -> Neurons {
    let mut group = population.clone();
    for (_, values) in group.parameters_mut() {
        if let Values::List(all) = values {
            *all = homes.iter().map(|&(member, _)| all[member]).collect();
        }
    }
    Neurons {
        circuits: Some(runs(homes.iter().flat_map(|(_, home)| home.columns.clone()))),
        joined: homes[0].1.columns.len(),
        both_halves: true,
        addresses: addresses(homes.iter().map(|(_, home)| home.address)),
        members: Some(runs(homes.iter().map(|&(member, _)| member))),
        ..group
    }
}

type Chips = BTreeMap<ChipId, Chip>;

pub fn write(
    setup: &Setup,
    network: &Network,
    analog: &Analog,
    drawn: &Drawn,
    mapping: &Mapping,
    blocks: &mut BlockWriter,
) -> Wafer {
    let mut chips = Chips::new();
    let plans = add_neurons(drawn, mapping, &mut chips);
    add_inputs(drawn, mapping, &mut chips);
    for ((&id, mapped), neurons) in mapping.chips.iter().zip(plans.into_values()) {
        let chip = chips.entry(id).or_default();
        let takers = mapped.chains.iter().flat_map(|chain| &chain.drivers[1..]);
        let takers: BTreeSet<usize> = takers.map(|driver| driver.index()).collect();
        if !takers.is_empty() {
            chip.drivers.push(Drivers::default().drivers(runs(takers)).chained(true));
        }
        chip.analog = analog.clone();
        chip.synapses = blocks.blocks(neurons, &mapped.synapses);
        if let Some(rows) = plastic_rows(network, mapped) {
            chip.plasticity = Some(network.plasticity.clone().unwrap_or_default().rows(rows));
            chip.processor = network.processor.clone();
        }
    }
    for (&chip, settings) in &mapping.switches {
        chips.entry(chip).or_default().switches = switches(settings);
    }
    let populations = network.populations.iter().map(|population| &population.name);
    let order = populations.chain(&setup.projection_names).cloned().collect();
    Wafer { order, chips: chips.into_iter().map(|(id, chip)| chip.at(id.index())).collect() }
}

/// Adds the neurons with their routes through the mergers, and returns them chip by chip.
fn add_neurons(
    drawn: &Drawn,
    mapping: &Mapping,
    chips: &mut Chips,
) -> BTreeMap<ChipId, Vec<NeuronPlan>> {
    let mut plans: BTreeMap<ChipId, Vec<NeuronPlan>> = BTreeMap::new();
    let mut merges: BTreeMap<(ChipId, Channel), BTreeSet<usize>> = BTreeMap::new();
    for (homes, (population, parameters)) in mapping.placement.neurons.iter().zip(&drawn.neurons) {
        let homes: Vec<(usize, &Home)> = homes.iter().enumerate().collect();
        for on_chip in homes.chunk_by(|a, b| a.1.output.chip == b.1.output.chip) {
            chips
                .entry(on_chip[0].1.output.chip)
                .or_default()
                .neurons
                .push(group(population, on_chip));
        }
        for (member, home) in homes {
            let circuits = Half::BOTH.iter().flat_map(|&half| {
                home.columns.clone().map(move |column| Circuit::at(half, Column::wrapping(column)))
            });
            plans.entry(home.output.chip).or_default().push(NeuronPlan {
                whole: parameters[member].clone(),
                circuits: circuits.collect(),
                address: None,
            });
            merges
                .entry((home.output.chip, home.output.channel))
                .or_default()
                .insert(home.block().index());
        }
    }
    for ((chip, channel), blocks) in merges {
        chips
            .entry(chip)
            .or_default()
            .routes
            .push(Route { blocks: Some(runs(blocks)), output: Some(channel.index()) });
    }
    plans
}

fn add_inputs(drawn: &Drawn, mapping: &Mapping, chips: &mut Chips) {
    for (name, trains) in drawn.inputs.iter().zip(&mapping.placement.inputs) {
        let mut by_output: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        trains
            .iter()
            .enumerate()
            .for_each(|(train, (output, _))| by_output.entry(*output).or_default().push(train));
        for (output, members) in by_output {
            let addresses = addresses(members.iter().map(|&train| trains[train].1));
            let input = Input {
                of: name.clone(),
                members: Some(runs(members)),
                count: None,
                output: Some(output.channel.index()),
                addresses,
            };
            chips.entry(output.chip).or_default().inputs.push(input);
        }
    }
}

/// In each array, the rows from the first plastic synapse to the last; none if there is none.
fn plastic_rows(network: &Network, mapped: &MappedChip) -> Option<Select> {
    let plastic = mapped
        .synapses
        .iter()
        .filter(|synapse| network.projections[synapse.projection as usize].plastic);
    let span = |half| {
        let rows = plastic.clone().map(|synapse| synapse.row).filter(move |row| row.half() == half);
        Some(Select::Range(rows.clone().min()?.index()..rows.max()?.index() + 1))
    };
    let spans: Vec<Select> = Half::BOTH.into_iter().filter_map(span).collect();
    (!spans.is_empty()).then_some(Select::List(spans))
}

fn switches(settings: &[Setting]) -> config::Switches {
    let (mut switches, mut settings) = (config::Switches::default(), settings.to_vec());
    settings.sort();
    for setting in settings {
        match setting {
            Setting::Sends(channel) => switches.sends.push(channel.index()),
            Setting::SendsWest(channel) => switches.sends_west.push(channel.index()),
            Setting::Repeats(Wire::Horizontal(bus), Direction::East) => {
                switches.east.push(bus.index())
            }
            Setting::Repeats(Wire::Horizontal(bus), _) => switches.west.push(bus.index()),
            Setting::Repeats(Wire::Vertical(bus), Direction::North) => {
                switches.north.push(bus.index())
            }
            Setting::Repeats(Wire::Vertical(bus), _) => switches.south.push(bus.index()),
            Setting::Crossbar(v, h) => switches.crossbar.push((v.index(), h.index())),
            Setting::Synapse(v, row) => switches.synapse.push((v.index(), row.index())),
        }
    }
    switches
}
