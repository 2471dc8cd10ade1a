//! What a network asked for and what it got, on a wafer or on a Spikey.

use super::Notes;
use super::delays::span;
use super::draw::Drawn;
use super::setup::Setup;
use crate::config::Network;
use crate::results::{MappingSummary, NoteKind, PopulationSummary, ProjectionSummary};
use vwafer_input::FieldPath;
use vwafer_mapper as mapper;

/// What the levels and the routes come to is filled in later.
pub fn summarise(
    setup: &Setup,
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
    let mut projections: Vec<_> =
        setup.projection_names.iter().zip(&drawn.weights_nS).zip(losses).map(projection).collect();
    for (projection, delays_ms) in projections.iter_mut().zip(&drawn.delays_ms) {
        projection.requested_delay_ms = delays_ms.as_ref().map(|all| span(all.iter().copied()));
    }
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

/// Notes the weights that were clipped, or rounded to nothing.
pub fn note_weights(projections: &[ProjectionSummary], notes: &mut Notes) {
    for (at, projection) in FieldPath::entries("network.projections", projections) {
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
            notes.add(kind, &at.dot("weight_nS"), format!("{count} of {realised} weights {fate}"));
        }
    }
}
