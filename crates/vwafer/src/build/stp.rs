//! Checks the settings of short-term plasticity.

use crate::config::Stp;
use vwafer_chip::StpPlan;
use vwafer_input::{Bounds, FieldPath, Result};
use vwafer_synapse::StpMode;

pub fn stp_plan(at: &FieldPath, stp: &Stp) -> Result<StpPlan> {
    let (mode, settings) = match stp {
        Stp::Depression(settings) => (StpMode::Depression, settings),
        Stp::Facilitation(settings) => (StpMode::Facilitation, settings),
    };
    Ok(StpPlan {
        mode,
        utilisation: at
            .dot("utilisation")
            .check(settings.utilisation, Bounds::between(0.0, 1.0))?,
        tau_rec_ms: at.dot("tau_rec_ms").check(settings.tau_rec_ms, Bounds::between(1e-3, 1e9))?,
        lambda: at.dot("lambda").check(settings.lambda, Bounds::between(0.0, 100.0))?,
        offset: at.dot("offset").check(settings.offset, Bounds::between(0.0, 100.0))?,
    })
}

/// Checks the field `stp` below `at`, which may be left out.
pub fn given_stp(at: &FieldPath, stp: &Option<Stp>) -> Result<Option<StpPlan>> {
    stp.as_ref().map(|stp| stp_plan(&at.dot("stp"), stp)).transpose()
}
