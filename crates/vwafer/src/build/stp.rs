//! Checks the settings of short-term plasticity.

use crate::config::{Stp, TsodyksMarkram};
use vwafer_chip::{Limits, StpPlan};
use vwafer_input::{Bounds, FieldPath, Result};
use vwafer_synapse::{StpMode, TextbookStp};

fn textbook_plan(at: &FieldPath, given: &TsodyksMarkram, limits: Limits) -> Result<StpPlan> {
    if limits.parameter_range || limits.parameter_resolution {
        return Err(at.error("no real driver follows this model; use `Depression` or `Facilitation`, or turn `hardware.parameter_range` and `hardware.parameter_resolution` off"));
    }
    let share = |field, value| at.dot(field).check(value, Bounds::between(0.0, 1.0));
    let time = |field, ms| at.dot(field).check(ms, Bounds::between(0.0, 1e15));
    Ok(StpPlan {
        mode: StpMode::Depression,
        utilisation: share("utilisation", given.utilisation)?,
        tau_rec_ms: time("tau_rec_ms", given.tau_rec_ms)?,
        lambda: 1.0,
        offset: 0.0,
        textbook: Some(TextbookStp {
            tau_facil_ms: time("tau_facil_ms", given.tau_facil_ms)?,
            tau_syn_ms: time("tau_syn_ms", given.tau_syn_ms)?,
            start_use: share("start_use", given.start_use)?,
        }),
    })
}

fn stp_plan(at: &FieldPath, stp: &Stp, limits: Limits) -> Result<StpPlan> {
    let (mode, settings) = match stp {
        Stp::Depression(settings) => (StpMode::Depression, settings),
        Stp::Facilitation(settings) => (StpMode::Facilitation, settings),
        Stp::TsodyksMarkram(given) => return textbook_plan(at, given, limits),
    };
    Ok(StpPlan {
        mode,
        utilisation: at
            .dot("utilisation")
            .check(settings.utilisation, Bounds::between(0.0, 1.0))?,
        tau_rec_ms: at.dot("tau_rec_ms").check(settings.tau_rec_ms, Bounds::between(1e-3, 1e9))?,
        lambda: at.dot("lambda").check(settings.lambda, Bounds::between(0.0, 100.0))?,
        offset: at.dot("offset").check(settings.offset, Bounds::between(0.0, 100.0))?,
        textbook: None,
    })
}

/// Checks the field `stp` below `at`, which may be left out.
pub fn given_stp(at: &FieldPath, stp: &Option<Stp>, limits: Limits) -> Result<Option<StpPlan>> {
    stp.as_ref().map(|stp| stp_plan(&at.dot("stp"), stp, limits)).transpose()
}
