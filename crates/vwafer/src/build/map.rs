//! The stage that lays a drawn network onto the wafer.

mod blocks;
mod chips;
mod voltages;
mod weight_ranges;

use super::Notes;
use super::analog::empty_config;
use super::delays;
use super::draw::Drawn;
use super::mapping_summary::{note_weights, summarise};
use super::setup::Setup;
use crate::config::{self, Network, Wafer};
use crate::layout::Layout;
use crate::results::{MappingSummary, PopulationSummary};
use blocks::BlockWriter;
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::Driver;
use vwafer_engine::Machine;
use vwafer_input::{Error, FieldPath, Result};
use vwafer_mapper::{self as mapper, NoRoom};
use weight_ranges::WeightRange;

/// The share of a link that the makers' mapper lets stimuli take.
const MOST_LINK_LOAD: f64 = 0.8;

/// A network as the wafer that realises it.
pub struct Mapped {
    pub wafer: Wafer,
    pub summary: MappingSummary,
    /// For each chip: the connections to its neurons that got no synapse.
    lost_by_chip: BTreeMap<usize, usize>,
    /// For each projection: the delays that its synapses ask for, in their order.
    asked_delays_ms: Vec<Vec<f64>>,
}

impl Mapped {
    /// Enters the mapping's figures into the layout of its chips, and gives up the wafer.
    pub fn report_to(mut self, layout: &mut Layout, machine: &Machine) -> Wafer {
        delays::measure(&mut self.summary, &self.asked_delays_ms, layout, machine);
        for chip in &mut layout.usage {
            chip.lost_synapses = self.lost_by_chip.get(&chip.chip).copied().unwrap_or(0);
        }
        layout.mapping = Some(self.summary);
        self.wafer
    }
}

pub fn map(setup: &Setup, network: &Network, drawn: &Drawn, notes: &mut Notes) -> Result<Mapped> {
    let _span = tracing::info_span!(target: "vwafer::map", "map").entered();
    let (at, hardware) = (FieldPath::new("network"), &setup.experiment.hardware);
    let mut config = empty_config(setup, &at, &network.analog, None, notes)?;
    let mut analog = network.analog.clone();
    voltages::choose_scale(setup, drawn, &mut analog, &mut config, notes);
    weight_ranges::choose_capacitor(setup, network, drawn, &mut analog, &mut config, notes);
    let range = WeightRange::new(setup, &config);
    let wishes = mapper::Wishes {
        allowed_loss: network.allowed_loss,
        weight_errors: range.errors(network, drawn),
    };
    let wafer = mapper::Hardware {
        spec: &hardware.wafer.0,
        defects: &setup.defects,
        longest_chain: setup.hicann_spec().bus.longest_chain,
        missing_drivers: Driver::all()
            .filter(|driver| !hardware.revision.has(driver.rows()[0]))
            .collect(),
        link_load: network.link_load,
        most_link_load: if setup.limits.link_bandwidth { MOST_LINK_LOAD } else { f64::INFINITY },
        needs_locking: setup.limits.locking_events,
    };
    let mapping = tracing::info_span!(target: "vwafer::map", "place_and_route")
        .in_scope(|| mapper::map(&drawn.graph, &wafer, &wishes))
        .map_err(|no_room| refusal(setup, network, drawn, no_room))?;
    if mapping.placement.link_load > network.link_load {
        let text = format!(
            "to fit, the stimuli take up to {:.2} of a link, which loses events with `link_bandwidth`",
            mapping.placement.link_load
        );
        notes.warn(&at.dot("link_load"), text);
    }
    let mut summary =
        summarise(setup, network, drawn, populations(network, &mapping), &mapping.losses);
    let mut blocks = BlockWriter::new(setup, network, drawn, config, &mut summary.projections);
    let wafer = chips::write(setup, network, &analog, drawn, &mapping, &mut blocks);
    let asked_delays_ms = blocks.asked_delays_ms;
    range.warn_of_weights(network, drawn, &mapping.sizes, notes);
    note_weights(&summary.projections, notes);
    let (chips, lost) = (mapping.chips.len(), summary.requested - summary.realised);
    tracing::info!(target: "vwafer::map", chips, synapses = summary.realised, lost, "mapped the network");
    let lost_by_chip =
        mapping.chips.iter().map(|(chip, mapped)| (chip.index(), mapped.lost)).collect();
    Ok(Mapped { wafer, summary, lost_by_chip, asked_delays_ms })
}

fn refusal(setup: &Setup, network: &Network, drawn: &Drawn, no_room: NoRoom) -> Error {
    match no_room {
        NoRoom::Population(index, placed) => {
            let place = if network.populations[index].chips.is_some() {
                "its `chips` have"
            } else {
                "the wafer has"
            };
            let defects = match config::is_default(&setup.experiment.hardware.defects) {
                true => "",
                false => {
                    " beside the defects; an excluded chip also takes the outputs of its west neighbour"
                }
            };
            let at = FieldPath::new("network.populations").entry(index);
            at.error(format!("{place} room for only {placed} of these neurons{defects}"))
        }
        NoRoom::Input(index) => FieldPath::new("stimuli")
            .dot(&drawn.inputs[index])
            .error("the wafer has no free outputs left for these trains"),
    }
}

fn populations(network: &Network, mapping: &mapper::Mapping) -> Vec<PopulationSummary> {
    let population = |(index, population): (usize, &config::Population)| {
        let chips: BTreeSet<usize> =
            mapping.placement.neurons[index].iter().map(|home| home.output.chip.index()).collect();
        PopulationSummary {
            name: population.name.clone(),
            neurons: population.size,
            circuits: mapping.sizes[index],
            chips: chips.into_iter().collect(),
            places: Vec::new(),
        }
    };
    network.populations.iter().enumerate().map(population).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::{check, draw, experiment};
    use crate::config::SynapseList;

    fn mapped(network: &str) -> Result<Mapped> {
        let experiment = experiment(&format!("network: ({network})"));
        let (setup, notes) = (&check(&experiment)?, &mut Notes::default());
        let network = experiment.network.as_ref().unwrap();
        map(setup, network, &draw(setup, network, notes)?, notes)
    }

    #[test]
    fn each_connection_becomes_one_listed_synapse_at_the_top_of_its_row() {
        let mapped = mapped(r#"populations: [(name: "a", size: 6)], projections: [(from: "a", to: "a", weight_nS: 2)]"#).unwrap();
        let mut levels = Vec::new();
        for block in mapped.wafer.chips.iter().flat_map(|chip| &chip.synapses) {
            let Some(SynapseList::List(list)) = &block.list else { panic!("a block has no list") };
            levels.extend(list.iter().map(|synapse| synapse.3.round()));
        }
        assert_eq!(levels, [15.0; 36]);
        assert_eq!(mapped.summary.realised, 36);
    }

    #[test]
    fn a_population_too_large_for_its_chips_is_named() {
        let error = mapped(r#"populations: [(name: "a", size: 9, circuits: 64, chips: 100)]"#)
            .err()
            .unwrap();
        assert_eq!(error.field(), Some("network.populations[0]"));
    }
}
