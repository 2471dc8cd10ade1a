//! Spikey's STDP controller: one range of rows, and one threshold on the capacitors' difference.

use super::SpikeyBuilder;
use crate::build::Notes;
use crate::build::policy::policy;
use crate::build::setup::Setup;
use crate::config::{Evaluation, Plasticity, Reset, Rule};
use vwafer_base::{Line, Row};
use vwafer_chip::spikey::LearningPlan;
use vwafer_input::{FieldPath, Result};

pub fn switch_on(
    setup: &Setup,
    plasticity: &Plasticity,
    chip: &mut SpikeyBuilder,
    notes: &mut Notes,
) -> Result<()> {
    let at = FieldPath::new("network.plasticity");
    let refusals = [
        ("evaluation", matches!(plasticity.evaluation, Evaluation::Patterns(..))),
        ("reset", matches!(plasticity.reset, Reset::Never | Reset::Each { .. })),
        ("rule.combined", matches!(plasticity.rule, Rule::Tables { combined: Some(_), .. })),
    ];
    if let Some((field, _)) = refusals.into_iter().find(|(_, is_given)| *is_given) {
        return Err(at.dot(field).error(
            "a Spikey tests the difference of the two capacitors, and an update clears both",
        ));
    }
    let plasticity = plasticity.clone().evaluation(Evaluation::Difference);
    let maximum = setup.limits.saturation.then_some(chip.spec.sensors.maximum);
    let (tau_ms, policy) = policy(&at, &plasticity, setup.cell_resolution(), maximum, notes)?;
    let config = &mut chip.config;
    let plastic = Line::all().filter(|line| {
        config.lines[line.index()].as_ref().is_some_and(|plan| !plan.plastic.is_empty())
    });
    let Some((first, last)) =
        plastic.clone().map(Line::row).min().zip(plastic.map(Line::row).max())
    else {
        return Ok(());
    };
    let mut others = 0;
    for (line, plan) in Line::all().zip(&mut config.lines) {
        let Some(plan) = plan.as_mut().filter(|_| (first..=last).contains(&line.row())) else {
            continue;
        };
        if setup.limits.parameter_range {
            let all: Vec<usize> = config
                .somas
                .iter()
                .filter(|soma| soma.place.block() == line.block())
                .map(|soma| soma.place.column())
                .collect();
            others += all.len() - plan.plastic.len();
            plan.plastic = all;
        }
        let swept = &mut chip.halves[line.block()].plastic;
        swept.resize(Row::COUNT, false);
        swept.set(line.row(), !plan.plastic.is_empty());
    }
    if others > 0 {
        let text = format!(
            "the controller takes rows {first} to {last} whole, so {others} synapses that are static or were not asked for learn too"
        );
        notes.warn(&at, text);
    }
    config.learning = Some(LearningPlan { tau_ms, policy, rows: first..=last });
    Ok(())
}
