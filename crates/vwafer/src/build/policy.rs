//! The controller's tables, thresholds and resets, from a `plasticity` section.

use super::Notes;
use crate::config::{self, CHARGE, Plasticity, Reset, Sides};
use vwafer_input::{Bounds, FieldPath, Result};
use vwafer_synapse::{
    Evaluation, Pattern, Policy, Resets, Resolution, Rule, Table, dead_levels, standard_pair,
};

/// Bounds the time that building a table takes.
const MOST_TABLE_WORK: f64 = 1e8;

/// Also returns the time constants of the sensors. `maximum` is the charge at which they saturate,
/// if they do.
pub fn policy(
    at: &FieldPath,
    plasticity: &Plasticity,
    resolution: Resolution,
    maximum: Option<f64>,
    notes: &mut Notes,
) -> Result<([f64; 2], Policy)> {
    let tau = |field, ms| at.dot(field).check(ms, Bounds::between(0.1, 1e6));
    let tau_ms = [
        tau("tau_causal_ms", plasticity.tau_causal_ms)?,
        tau("tau_acausal_ms", plasticity.tau_acausal_ms)?,
    ];
    at.dot("pairs").check(
        plasticity.pairs.into(),
        Bounds::whole(1.0, (MOST_TABLE_WORK / (resolution.top() + 1.0)).floor().min(1e5)),
    )?;

    let mut policy = Policy::stepping(resolution);
    policy.evaluation = evaluation(at, plasticity)?;
    let tables = tables(&at.dot("rule"), plasticity, resolution)?;
    for (action, table) in policy.actions.iter_mut().zip(tables) {
        action.table = table;
    }
    if let Some(resets) = resets(&plasticity.reset) {
        for (action, resets) in policy.actions.iter_mut().zip(resets) {
            action.resets = resets;
        }
    }
    warn_of_dead_weights(notes, at, plasticity, &policy, resolution);
    warn_of_threshold(notes, at, &policy.evaluation, maximum);
    Ok((tau_ms, policy))
}

fn warn_of_dead_weights(
    notes: &mut Notes,
    at: &FieldPath,
    plasticity: &Plasticity,
    policy: &Policy,
    resolution: Resolution,
) {
    let listed = matches!(plasticity.rule, config::Rule::Tables { .. });
    if !resolution.rounded && !listed {
        return;
    }
    let tables = policy.actions.each_ref().map(|action| action.table.clone());
    // A third table that changes nothing would make every level count as reached.
    let counted = if tables[2] == Table::stepping(0.0, resolution) { 2 } else { 3 };
    let kinds = [("never change", "raise"), ("are never reached", "lower")];
    for (levels, (fate, remedy)) in
        dead_levels(&tables[..counted], resolution.bits).into_iter().zip(kinds)
    {
        if !levels.is_empty() {
            let shown: Vec<String> = levels.iter().take(8).map(u32::to_string).collect();
            let more = if levels.len() > 8 {
                format!(" and {} more", levels.len() - 8)
            } else {
                String::new()
            };
            let remedy = if listed { String::new() } else { format!("; {remedy} `pairs`") };
            notes.warn(
                &at.dot("rule"),
                format!("dead weights: levels {}{more} {fate}{remedy}", shown.join(", ")),
            );
        }
    }
}

fn warn_of_threshold(
    notes: &mut Notes,
    at: &FieldPath,
    evaluation: &Evaluation,
    maximum: Option<f64>,
) {
    if evaluation.alarm() < 0.0 {
        let text = "with these thresholds a bit is set even for empty capacitors, so every visit applies a table";
        notes.warn(at, text);
    } else if let Some(maximum) = maximum
        && f64::from(evaluation.alarm()) > maximum
    {
        notes.warn( at, format!("the capacitors saturate at {maximum}, below the threshold, so no weight will change"));
    }
}

fn evaluation(at: &FieldPath, plasticity: &Plasticity) -> Result<Evaluation> {
    let standard = f64::from(plasticity.pairs) * standard_pair(plasticity.tau_causal_ms);
    let high = at.dot("threshold").check(plasticity.threshold.unwrap_or(standard), CHARGE)?;
    let (patterns, low) = match plasticity.evaluation {
        config::Evaluation::Separate => (Pattern::SEPARATE, high),
        config::Evaluation::Difference => (Pattern::DIFFERENCE, 0.0),
        config::Evaluation::Patterns(first, second) => (
            [first, second].map(|config::Pattern { cc, ca, ac, aa }| Pattern { cc, ca, ac, aa }),
            high,
        ),
    };
    let low = at.dot("threshold_low").check(plasticity.threshold_low.unwrap_or(low), CHARGE)?;
    Ok(Evaluation { patterns, low, high, noise: 0.0 })
}

/// As many of the three tables as differ from the default.
fn tables(at: &FieldPath, plasticity: &Plasticity, resolution: Resolution) -> Result<Vec<Table>> {
    let check = |field, value| at.dot(field).check(value, Bounds::between(0.0, 100.0));
    let rule = match plasticity.rule {
        config::Rule::Steps => return Ok(Vec::new()),
        config::Rule::Tables { ref causal, ref acausal, ref combined } => {
            let given = [("causal", causal), ("acausal", acausal)]
                .into_iter()
                .chain(combined.iter().map(|table| ("combined", table)));
            return given
                .map(|(field, entries)| listed_table(&at.dot(field), entries, resolution))
                .collect();
        }
        config::Rule::Additive { lambda, alpha } => {
            Rule::Additive { lambda: check("lambda", lambda)?, alpha: check("alpha", alpha)? }
        }
        config::Rule::Multiplicative { lambda, alpha } => {
            Rule::Multiplicative { lambda: check("lambda", lambda)?, alpha: check("alpha", alpha)? }
        }
        config::Rule::Guetig { lambda, alpha, mu } => Rule::Guetig {
            lambda: check("lambda", lambda)?,
            alpha: check("alpha", alpha)?,
            mu: check("mu", mu)?,
        },
        config::Rule::VanRossum { c_p, c_d } => {
            Rule::VanRossum { c_p: check("c_p", c_p)?, c_d: check("c_d", c_d)? }
        }
        config::Rule::PowerLaw { lambda, alpha, mu } => Rule::PowerLaw {
            lambda: check("lambda", lambda)?,
            alpha: check("alpha", alpha)?,
            mu: check("mu", mu)?,
        },
    };
    // Both capacitors meet the same threshold, so both tables stand for the same charge.
    let size = standard_pair(plasticity.tau_causal_ms);
    Ok([true, false]
        .map(|causal| Table::from_rule(rule, causal, plasticity.pairs, size, resolution))
        .into())
}

fn listed_table(at: &FieldPath, entries: &[u32], resolution: Resolution) -> Result<Table> {
    let levels = 1_usize << resolution.bits;
    if entries.len() != levels {
        return Err(at.error(format!(
            "expected {levels} entries for weights of {} bits, found {}",
            resolution.bits,
            entries.len()
        )));
    }
    let entries: Vec<f64> = entries.iter().map(|&level| level.into()).collect();
    at.check_each(&entries, Bounds::whole(0.0, resolution.top()))?;
    Ok(Table::Listed(entries.into_iter().map(|level| level as f32).collect()))
}

/// None for the default.
fn resets(reset: &Reset) -> Option<[Resets; 3]> {
    let sides = |sides| {
        [
            matches!(sides, Sides::Causal | Sides::Both),
            matches!(sides, Sides::Acausal | Sides::Both),
        ]
    };
    match *reset {
        Reset::Independent => None,
        Reset::Common => Some([[true; 2]; 3]),
        Reset::Never => Some([[false; 2]; 3]),
        Reset::Each { causal, acausal, combined } => Some([causal, acausal, combined].map(sides)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn warnings(plasticity: Plasticity, maximum: Option<f64>) -> Vec<String> {
        let (mut notes, resolution) = (Notes::default(), Resolution { bits: 4, rounded: true });
        policy(&FieldPath::new("plasticity"), &plasticity, resolution, maximum, &mut notes)
            .unwrap();
        notes.take().into_iter().map(|note| note.text).collect()
    }

    #[test]
    fn a_threshold_out_of_reach_gets_a_warning_only_if_the_capacitors_saturate() {
        let high = Plasticity::default().threshold(50.0);
        assert!(warnings(high.clone(), None).is_empty());
        assert!(warnings(high, Some(10.0))[0].contains("no weight will change"));
    }

    #[test]
    fn a_rule_too_weak_to_move_a_level_gets_a_warning() {
        let weak = Plasticity::default().rule(config::Rule::Additive { lambda: 1e-6, alpha: 1.0 });
        assert!(warnings(weak, None)[0].contains("never change; raise `pairs`"));
    }
}
