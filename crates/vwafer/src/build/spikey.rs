//! The stage that configures a Spikey, from a network or from a dump.

mod dump;
mod host;
mod learning;
mod network;

use super::Notes;
use super::connect::Assembly;
use super::directory::Directory;
use super::draw::draw;
use super::setup::Setup;
use super::trains::Trains;
use crate::layout::{self, Block, NodeLayout, Places};
use crate::results::MappingSummary;
use std::collections::BTreeMap;
use vwafer_base::Line;
use vwafer_chip::spikey::{SomaPlan, Spikey, SpikeyConfig, SpikeySpec};
use vwafer_chip::{Adjustment, Part};
use vwafer_engine::{Machine, NodeId, Place, Sender};
use vwafer_input::{FieldPath, Result};
use vwafer_neuron::NeuronId;

/// A Spikey while it is being configured.
struct SpikeyBuilder<'a> {
    spec: &'a SpikeySpec,
    config: SpikeyConfig,
    directory: Directory,
    /// The left and the right half.
    halves: [NodeLayout; 2],
    blocks: Vec<Block>,
    mapping: Option<MappingSummary>,
    /// The trains of each stimulus.
    trains: Vec<Trains>,
    /// For each stimulus and train: the lines that it is sent to.
    inputs: BTreeMap<(usize, usize), Vec<Line>>,
    /// The projection that first asked for each line.
    owners: BTreeMap<Line, FieldPath>,
}

pub fn configure(setup: &Setup, spec: &SpikeySpec, notes: &mut Notes) -> Result<Assembly> {
    let _span = tracing::info_span!(target: "vwafer::build", "configure").entered();
    let mut chip = SpikeyBuilder::new(setup, spec, notes)?;
    match (&setup.experiment.network, &setup.experiment.spikey.dump) {
        (Some(network), None) => {
            network::lay(setup, network, draw(setup, network, notes)?, &mut chip, notes)?
        }
        (None, Some(dump)) => dump::load(setup, &dump.0, &mut chip, notes)?,
        _ => {
            return Err(FieldPath::new("hardware.chip")
                .error("a Spikey takes either a `network` or a `spikey.dump`"));
        }
    }
    host::set_currents(setup, &mut chip.config, notes)?;
    chip.enter_neurons();
    chip.enter_trains();

    let (spikey, adjustments) = Spikey::new(&chip.config, spec, setup.limits);
    for adjustment in adjustments {
        let at = chip.origin_of(setup, &adjustment);
        match adjustment.part {
            Part::Neuron(neuron) => {
                notes.adjust_member(at, adjustment, chip.directory.member(neuron.index()))
            }
            _ => notes.adjust(at, adjustment),
        }
    }
    let further_lines = chip.inputs.into_values().map(|lines| (lines[0], lines[1..].to_vec()));
    let mut layout = chip.directory.into_layout(setup, chip.halves.into(), chip.blocks);
    layout.mapping = chip.mapping;
    let machine = Machine::of_spikey(spikey, further_lines.collect());
    Ok(Assembly { machine, layout, trains: chip.trains, outward_links: Vec::new() })
}

impl<'a> SpikeyBuilder<'a> {
    fn new(setup: &Setup, spec: &'a SpikeySpec, notes: &mut Notes) -> Result<Self> {
        let experiment = setup.experiment;
        let [restarts_ramps, depends_on_load, has_unequal_halves] =
            experiment.hardware.spikey_switches().map(|(is_on, _)| is_on);
        let has_textbook_synapses = experiment.spikey.textbook_synapses;
        let shapes_pulses = setup.limits.weight_curve || setup.limits.slow_tail || restarts_ramps;
        if has_textbook_synapses && (shapes_pulses || experiment.spikey.dump.is_some()) {
            return Err(FieldPath::new("spikey.textbook_synapses").error(
                "such synapses have no pulses to shape; give a `network`, and turn `weight_curve`, `slow_tail` and `ramp_restart` off",
            ));
        }
        let config = SpikeyConfig {
            step: setup.step(),
            method: setup.method(),
            somas: Vec::new(),
            lines: vec![None; Line::COUNT],
            learning: None,
            calibrates_voltages: experiment.spikey.calibrate_voltages,
            restarts_ramps,
            depends_on_load,
            has_unequal_halves,
            has_textbook_synapses,
            mismatch_seed: setup.mismatch_seed(None),
            noise_seed: setup.noise_seed(None),
            calibration: host::calibration(setup, notes)?,
        };
        Ok(Self {
            spec,
            config,
            directory: Directory::default(),
            halves: Default::default(),
            blocks: Vec::new(),
            mapping: None,
            trains: Vec::new(),
            inputs: BTreeMap::new(),
            owners: BTreeMap::new(),
        })
    }

    /// Enters a block with its places in each half, unless it has none.
    fn add_block(&mut self, setup: &Setup, name: &str, places: Vec<(usize, Vec<Place>)>) {
        let part = |(half, places)| layout::Part {
            node: NodeId::new(half),
            from: None,
            rows: Vec::new(),
            places: Places::Listed(places),
            resolution: setup.cell_resolution(),
        };
        let parts: Vec<_> =
            places.into_iter().filter(|(_, places)| !places.is_empty()).map(part).collect();
        if !parts.is_empty() {
            self.blocks.push(Block { name: name.to_owned(), parts });
        }
    }

    /// Enters the places and addresses of the neurons, which are in the order of the groups.
    fn enter_neurons(&mut self) {
        let (somas, directory) = (&self.config.somas, &mut self.directory);
        directory.neuron_places =
            (0..somas.len() as u16).map(|neuron| (NodeId::FIRST, NeuronId(neuron))).collect();
        self.halves[0].numbers = (0..somas.len() as u32).collect();
        for (group, senders) in directory.groups.iter().zip(&mut directory.senders) {
            let somas = &somas[group.neurons.clone()];
            let sender =
                |soma: &SomaPlan| soma.sends.then(|| Sender::from_column(soma.place.address()));
            senders.members = somas.iter().map(sender).collect::<Vec<_>>().into();
            for (member, soma) in somas.iter().enumerate() {
                self.halves[soma.place.block()].columns.insert(soma.place.column(), member);
            }
        }
    }

    /// A train goes by its first line. One without a synapse has none.
    fn enter_trains(&mut self) {
        for (&(stimulus, train), lines) in &self.inputs {
            let senders = self.directory.place_of_stimulus(stimulus);
            self.directory.members_mut(senders)[train] = Some(Sender::to_line(lines[0]));
        }
    }

    /// The field of the experiment that an adjusted value comes from.
    fn origin_of(&self, setup: &Setup, adjustment: &Adjustment) -> FieldPath {
        let (settings, parameter) = (FieldPath::new("spikey"), adjustment.parameter);
        let owner = match adjustment.part {
            _ if setup.experiment.network.is_none() => settings.dot("dump"),
            _ if parameter.ends_with("_uA") => settings,
            Part::Line(line) if parameter != "tau_syn_ms" => self.owners[&line].clone(),
            Part::Neuron(neuron) => {
                let group = self
                    .directory
                    .groups
                    .partition_point(|group| group.neurons.end <= neuron.index());
                FieldPath::new("network.populations").entry(group)
            }
            _ => FieldPath::new("network"),
        };
        owner.dot(parameter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::setup::Target;
    use crate::build::{check, experiment};

    #[test]
    fn a_chip_whose_left_half_is_dead_gets_its_synapses_in_the_right_one() {
        let experiment = experiment(
            r#"hardware: (chip: SpikeyV4),
        stimuli: [(name: "used", spikes: Times(ms: [1])), (name: "idle", spikes: Times(ms: [1]))],
        network: (populations: [(name: "a", size: 3)], projections: [(from: "used", to: "a", weight_nS: 1)])"#,
        );
        let setup = check(&experiment).unwrap();
        let Target::Spikey(spec) = setup.target() else { panic!("this is no Spikey") };
        let layout = configure(&setup, spec, &mut Notes::default()).unwrap().layout;
        let nodes: Vec<NodeId> = layout.blocks[0].synapses().map(|(node, _)| node).collect();
        assert_eq!(nodes, [NodeId::new(1); 3]);
        assert_eq!(layout.first_focus(), NodeId::new(1));
        assert_eq!(
            [0, 1].map(|stimulus| layout.senders_of_stimulus(stimulus)[0].is_some()),
            [true, false]
        );
    }
}
