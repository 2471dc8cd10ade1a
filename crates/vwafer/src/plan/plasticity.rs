//! The controllers' sweeps, tables and thresholds.

use super::{Bounds, Field, NoteKind, Planner};
use crate::config::{self, ControllerRate, Plasticity, Reset, Select, Sides};
use crate::error::Result;
use vwafer_base::{ArrayRow, Half, Row};
use vwafer_chip::PlasticityPlan;
use vwafer_synapse::{
    Combine, Evaluation, Pattern, Policy, Resets, Resolution, Rule, SweepConfig, Table,
    dead_levels, standard_pair,
};

/// Bounds the time that building a table takes.
const MOST_TABLE_WORK: f64 = 1e8;

impl Planner<'_> {
    pub(super) fn plasticity(&mut self) -> Result<()> {
        let chip = self.site.chip;
        let Some(plasticity) = &chip.plasticity else {
            if chip.processor.is_some() {
                let rows = self.swept_rows(&self.site.at.dot("processor"), None)?;
                self.mark_plastic(rows);
            } else if matches!(self.limits.controller_rate, ControllerRate::Hz(_))
                && self.site.id.is_none()
            {
                let text = "this has no effect, since the chip has no `plasticity` section";
                self.note(NoteKind::Warning, &Field::new("hardware.controller_rate"), text);
            }
            return Ok(());
        };
        let at = self.site.at.dot("plasticity");
        let rows = self.swept_rows(&at.dot("rows"), plasticity.rows.as_ref())?;
        let combine = self.common_combination(&at.dot("rows"), &rows)?;
        let resolution = combine.resolution(self.cell_resolution());
        let maximum = self.experiment.hardware.spec.0.sensors.maximum;
        let (tau_ms, policy) = self.policy(&at, plasticity, resolution, maximum)?;
        let automatic = chip.processor.as_ref().is_none_or(|processor| processor.automatic_update);
        let sweeps = Half::BOTH.map(|half| {
            let own = rows
                .iter()
                .filter(|row| automatic && row.half() == half)
                .map(|&row| ArrayRow::of(row));
            Some(SweepConfig { first: own.clone().min()?, last: own.max()? })
        });
        self.site.config.plasticity = Some(PlasticityPlan { tau_ms, policy, sweeps });
        self.mark_plastic(rows);
        Ok(())
    }

    /// With the time constants of the sensors, which saturate at `maximum`.
    pub(super) fn policy(
        &mut self,
        at: &Field,
        plasticity: &Plasticity,
        resolution: Resolution,
        maximum: f64,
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
            policy
                .actions
                .iter_mut()
                .zip(resets)
                .for_each(|(action, resets)| action.resets = resets);
        }
        self.warn_of_dead_weights(at, plasticity, &policy, resolution);
        self.warn_of_threshold(at, &policy.evaluation, maximum);
        Ok((tau_ms, policy))
    }

    fn mark_plastic(&mut self, rows: Vec<Row>) {
        let layout = &mut self.layout.chips[self.site.station];
        layout.plastic = Row::all().map(|row| rows.contains(&row)).collect();
        let mut used = self.site.blocks.iter().flat_map(|(_, block)| &block.rows);
        if !rows.is_empty() && !used.any(|row| rows.contains(row)) {
            let at = self.site.at.dot("plasticity.rows");
            self.note(NoteKind::Warning, &at, "none of these rows has synapses");
        }
        self.site.plastic_rows = rows;
    }

    fn swept_rows(&self, at: &Field, select: Option<&Select>) -> Result<Vec<Row>> {
        let in_use = |&row: &Row| self.site.config.row(row).strength.is_some();
        let listed = match select {
            None => Row::all().filter(in_use).collect(),
            Some(Select::List(none)) if none.is_empty() => Vec::new(),
            Some(select) => self.existing_rows(at, select)?,
        };
        let ends = Half::BOTH.map(|half| {
            let own = || listed.iter().filter(|row| row.half() == half);
            own().min().zip(own().max())
        });
        let is_between = |row: &Row| {
            ends[row.half().index()].is_some_and(|(first, last)| (first..=last).contains(&row))
        };
        let rows: Vec<Row> = Row::all().filter(is_between).collect();
        match rows.iter().find(|row| select.is_some() && !listed.contains(row)) {
            Some(gap) => Err(at.error(format!(
                "row {gap} is left out, but a controller sweeps one range without gaps"
            ))),
            None => Ok(rows),
        }
    }

    /// All swept synapses share the tables, and so their resolution.
    fn common_combination(&mut self, at: &Field, rows: &[Row]) -> Result<Combine> {
        let drivers = &mut self.site.config.drivers;
        let mut in_use = rows
            .iter()
            .map(|row| (row, &drivers[row.driver().index()]))
            .filter(|(_, driver)| driver.rows.iter().any(|row| row.strength.is_some()));
        let combine = in_use.clone().next().map_or(Combine::Single, |(_, driver)| driver.combine);
        if let Some((row, _)) = in_use.find(|(_, driver)| driver.combine != combine) {
            return Err(at.error(format!("the swept rows share their tables, so they need the same `combine`; row {row} has another")));
        }
        for row in rows {
            if combine != Combine::Single
                && !row.driver().rows().iter().all(|row| rows.contains(row))
            {
                return Err(at.error(format!(
                    "row {row} is swept without the row that it is combined with"
                )));
            }
            drivers[row.driver().index()].combine = combine;
        }
        Ok(combine)
    }

    fn warn_of_dead_weights(
        &mut self,
        at: &Field,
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
                self.note(
                    NoteKind::Warning,
                    &at.dot("rule"),
                    format!("dead weights: levels {}{more} {fate}{remedy}", shown.join(", ")),
                );
            }
        }
    }

    fn warn_of_threshold(&mut self, at: &Field, evaluation: &Evaluation, maximum: f64) {
        if evaluation.alarm() < 0.0 {
            let text = "with these thresholds a bit is set even for empty capacitors, so every visit applies a table";
            self.note(NoteKind::Warning, at, text);
        } else if self.limits.saturation && f64::from(evaluation.alarm()) > maximum {
            self.note(NoteKind::Warning, at, format!("the capacitors saturate at {maximum}, below the threshold, so no weight will change"));
        }
    }
}

fn evaluation(at: &Field, plasticity: &Plasticity) -> Result<Evaluation> {
    let standard = f64::from(plasticity.pairs) * standard_pair(plasticity.tau_causal_ms);
    let high =
        at.dot("threshold").check(plasticity.threshold.unwrap_or(standard), Bounds::CHARGE)?;
    let (patterns, low) = match plasticity.evaluation {
        config::Evaluation::Separate => (Pattern::SEPARATE, high),
        config::Evaluation::Difference => (Pattern::DIFFERENCE, 0.0),
        config::Evaluation::Patterns(first, second) => (
            [first, second].map(|config::Pattern { cc, ca, ac, aa }| Pattern { cc, ca, ac, aa }),
            high,
        ),
    };
    let low =
        at.dot("threshold_low").check(plasticity.threshold_low.unwrap_or(low), Bounds::CHARGE)?;
    Ok(Evaluation { patterns, low, high, noise: 0.0 })
}

/// As many of the three tables as differ from the default.
fn tables(at: &Field, plasticity: &Plasticity, resolution: Resolution) -> Result<Vec<Table>> {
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

fn listed_table(at: &Field, entries: &[u32], resolution: Resolution) -> Result<Table> {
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
