//! From a network to the wafer that realises it.

mod blocks;
mod chips;
mod connectors;
mod drawing;

use super::{Bounds, Field, Note, NoteKind, Planner};
use crate::config::{self, Chip, Network, Wafer};
use crate::error::{Error, Result};
use crate::files::document::{default_name, projection_subject};
use crate::{Experiment, MappingSummary, PopulationSummary, ProjectionSummary};
pub use drawing::Drawn;
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::Driver;
use vwafer_mapper::{self as mapper, NoRoom};

/// What the makers' mapper allows.
const MOST_LINK_LOAD: f64 = 0.8;

pub struct Mapped {
    pub wafer: Wafer,
    pub summary: MappingSummary,
    pub notes: Vec<Note>,
    pub lost_by_chip: BTreeMap<usize, usize>,
}

pub fn projection_names(network: &Network) -> Vec<String> {
    network.projections.iter().fold(Vec::new(), |mut names: Vec<String>, projection| {
        let subject = projection_subject(&projection.from, &projection.to);
        names.push(
            projection
                .name
                .clone()
                .unwrap_or_else(|| default_name(&subject, names.iter().map(String::as_str))),
        );
        names
    })
}

impl Mapped {
    pub fn new(experiment: &Experiment) -> Result<Self> {
        let map = || {
            let missing = || {
                Error::new(
                    "there is no `network` to map; `vwafer run` takes a chip or a wafer as it is",
                )
            };
            let network = experiment.network.as_ref().ok_or_else(missing)?;
            Planner::new(experiment, &Chip::default().analog(network.analog.clone()))?.map(network)
        };
        map().map_err(|error| experiment.locate(error))
    }
}

pub fn check_loss(summary: &MappingSummary, experiment: &Experiment) -> Result<()> {
    let MappingSummary { requested, realised, loss, allowed_loss, .. } = *summary;
    if loss <= allowed_loss {
        return Ok(());
    }
    Err(experiment.locate(Field::new("network.allowed_loss").error(format!(
            "{} of {requested} connections get no synapse, a share of {loss:.4}, but {allowed_loss} is allowed; `vwafer map` shows where",
            requested - realised
        ))))
}

impl Planner<'_> {
    /// Where the user wrote what a chip's entry `at` stands for.
    pub(super) fn origin_of_group(&self, at: Field, name: &str) -> Field {
        let entry = self.experiment.network.as_ref().and_then(|network| {
            network.populations.iter().position(|population| population.name == name)
        });
        entry.map_or(at, |entry| Field::new("network.populations").entry(entry))
    }

    pub(super) fn origin_of_block(&self, at: Field, name: &str) -> Field {
        let entry = self.directory.projection_names.iter().position(|other| other == name);
        entry.map_or(at, |entry| Field::new("network.projections").entry(entry))
    }

    fn map(mut self, network: &Network) -> Result<Mapped> {
        let (at, hardware) = (Field::new("network"), &self.experiment.hardware);
        self.check_fit_for_hicann()?;
        self.check_network(network)?;
        self.gmax_codes()?;
        let drawn = self.draw(network)?;

        let wafer = mapper::Hardware {
            spec: &hardware.wafer.0,
            defects: &self.defects,
            longest_chain: hardware.spec.0.bus.longest_chain,
            missing_drivers: Driver::all()
                .filter(|driver| !hardware.revision.has(driver.rows()[0]))
                .collect(),
            link_load: network.link_load,
            most_link_load: if self.limits.link_bandwidth { MOST_LINK_LOAD } else { f64::INFINITY },
        };
        let mapping = mapper::map(&drawn.graph, &wafer).map_err(|no_room| match no_room {
            NoRoom::Population(index, placed) => {
                let place = if network.populations[index].chips.is_some() {
                    "its `chips` have"
                } else {
                    "the wafer has"
                };
                let defects = match hardware.defects.exclude.is_empty() {
                    true => "",
                    false => " beside the defects; an excluded chip also takes the outputs of its west neighbour",
                };
                at.dot("populations").entry(index).error(format!("{place} room for only {placed} of these neurons{defects}"))
            }
            NoRoom::Input(index) => Field::new("stimuli")
                .dot(&drawn.inputs[index])
                .error("the wafer has no free outputs left for these trains"),
        })?;
        if mapping.placement.link_load > network.link_load {
            let text = format!(
                "to fit, the stimuli take up to {:.2} of a link, which loses events with `link_bandwidth`",
                mapping.placement.link_load
            );
            self.note(NoteKind::Warning, &at.dot("link_load"), text);
        }
        let mut summary =
            summarise(network, &drawn, populations(network, &mapping), &mapping.losses);
        let wafer = self.chips(network, &drawn, &mapping, &mut summary.projections);
        self.note_weights(&summary.projections);
        let lost_by_chip =
            mapping.chips.iter().map(|(chip, mapped)| (chip.index(), mapped.lost)).collect();
        Ok(Mapped { wafer, summary, notes: self.layout.notes, lost_by_chip })
    }

    pub(super) fn note_weights(&mut self, projections: &[ProjectionSummary]) {
        for (at, projection) in Field::entries("network.projections", projections) {
            let ProjectionSummary { realised, clipped_weights, zero_weights, .. } = *projection;
            let fates = [
                (
                    NoteKind::Clipped,
                    clipped_weights,
                    "lie above the top level of their row, or below what its level 0 conducts",
                ),
                (NoteKind::Rounded, zero_weights, "became level 0"),
            ];
            for (kind, count, fate) in fates.into_iter().filter(|fate| fate.1 > 0) {
                self.note(
                    kind,
                    &at.dot("weight_nS"),
                    format!("{count} of {realised} weights {fate}"),
                );
            }
        }
    }

    pub(super) fn check_network(&mut self, network: &Network) -> Result<()> {
        Field::new("network.allowed_loss")
            .check(network.allowed_loss, Bounds::between(0.0, 1.0))?;
        Field::new("network.link_load").check(network.link_load, Bounds::between(1e-3, 1e6))?;
        let learns = network.plasticity.is_some() || network.processor.is_some();
        if network.plasticity.as_ref().is_some_and(|plasticity| plasticity.rows.is_some()) {
            return Err(Field::new("network.plasticity.rows")
                .error("the mapper chooses the rows; mark projections with `plastic: true`"));
        }
        match Field::entries("network.projections", &network.projections)
            .find(|(_, projection)| projection.plastic)
        {
            Some((at, _)) if !learns => {
                return Err(at
                    .dot("plastic")
                    .error("this needs `plasticity` or `processor` in the network"));
            }
            None if learns => self.note(
                NoteKind::Warning,
                &Field::new("network"),
                "nothing learns, since no projection has `plastic: true`",
            ),
            _ => {}
        }
        Ok(())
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

/// What the levels and the routes come to is filled in later.
pub fn summarise(
    network: &Network,
    drawn: &Drawn,
    populations: Vec<PopulationSummary>,
    losses: &[mapper::Losses],
) -> MappingSummary {
    let projection =
        |((name, weights_nS), lost): ((&String, &Vec<f64>), &mapper::Losses)| ProjectionSummary {
            name: name.clone(),
            requested: weights_nS.len(),
            realised: weights_nS.len() - lost.for_buses - lost.for_drivers,
            lost_for_buses: lost.for_buses,
            lost_for_drivers: lost.for_drivers,
            requested_mean_nS: weights_nS.iter().fold(0.0, |sum, nS| sum + nS)
                / weights_nS.len().max(1) as f64,
            ..ProjectionSummary::default()
        };
    let projections: Vec<_> =
        drawn.names.iter().zip(&drawn.weights_nS).zip(losses).map(projection).collect();
    let (requested, realised) = projections
        .iter()
        .fold((0, 0), |sums, one| (sums.0 + one.requested, sums.1 + one.realised));
    MappingSummary {
        requested,
        realised,
        loss: (requested - realised) as f64 / requested.max(1) as f64,
        allowed_loss: network.allowed_loss,
        populations,
        projections,
    }
}
