//! Checks what the run is to be judged by: the `check` section and the `metrics`.

use crate::config::experiment::Experiment;
use crate::config::{Expect, Metric, Quantity};
use crate::layout::{Expectation, Figure, Layout};
use vwafer_input::{Bounds, FieldPath, Result};

const FROM_S: Bounds = Bounds::between(0.0, 1e7);

fn rates(layout: &Layout, at: &FieldPath, group: &str) -> Result<Figure> {
    layout.neurons_of(group).map(Figure::Rates).map_err(|error| error.in_field(at))
}

fn weights(layout: &Layout, at: &FieldPath, block: &str) -> Result<Figure> {
    layout.block(block).map_err(|error| error.in_field(at))?;
    Ok(Figure::Weights(block.to_owned()))
}

fn rewards(experiment: &Experiment, at: &FieldPath) -> Result<Figure> {
    match experiment.environment {
        Some(_) => Ok(Figure::Rewards),
        None => Err(at.error("there are no rewards without an `environment`")),
    }
}

pub fn expectations(experiment: &Experiment, layout: &Layout) -> Result<Vec<Expectation>> {
    let (check, at) = (&experiment.check, FieldPath::new("check"));
    at.dot("chips").check(check.chips as f64, Bounds::whole(1.0, 1e5))?;
    at.dot("least_yield").check(check.least_yield, Bounds::between(0.0, 1.0))?;
    at.dot("deadline_ms").check_given(check.deadline_ms, Bounds::above(0.0, 1e10))?;
    at.list("expect", &check.expect)
        .map(|(at, expect)| expectation(experiment, layout, &at, expect))
        .collect()
}

fn expectation(
    experiment: &Experiment,
    layout: &Layout,
    at: &FieldPath,
    expect: &Expect,
) -> Result<Expectation> {
    let (subject, figure, bounds, from_s, each) = match *expect {
        Expect::Rate { ref of, least_hz, most_hz, from_s, each } => {
            let figure = rates(layout, &at.dot("of"), of)?;
            (format!("rate of `{of}` in Hz"), figure, (least_hz, most_hz), from_s, each)
        }
        Expect::Weights { ref of, least_level, most_level, each } => {
            let figure = weights(layout, &at.dot("of"), of)?;
            (format!("level of `{of}`"), figure, (least_level, most_level), 0.0, each)
        }
        Expect::Reward { least, most, from_s } => {
            ("reward".to_owned(), rewards(experiment, at)?, (least, most), from_s, false)
        }
    };
    if bounds == (None, None) {
        return Err(at.error("give a lower or an upper bound, or nothing can fail"));
    }
    let bounds = bounds.0.unwrap_or(f64::NEG_INFINITY)..=bounds.1.unwrap_or(f64::INFINITY);
    if bounds.is_empty() {
        return Err(at.error("the lower bound is above the upper one"));
    }
    at.dot("from_s").check(from_s, FROM_S)?;
    let since = if from_s > 0.0 { format!(" from {from_s} s") } else { String::new() };
    let name = format!("{} {subject}{since}", if each { "each" } else { "mean" });
    Ok(Expectation { name, figure, from_s, each, bounds })
}

pub fn check_metrics(experiment: &Experiment, layout: &Layout) -> Result<()> {
    let metrics = &experiment.metrics;
    for (index, (at, metric)) in FieldPath::entries("metrics", metrics).enumerate() {
        let earlier = metrics[..index].iter().map(|metric| metric.name.as_str());
        at.dot("name").name(&metric.name, earlier.chain(Metric::RESERVED_NAMES))?;
        check_quantity(experiment, layout, &at.dot("measure"), &metric.measure)?;
        let least = metric.least.unwrap_or(-1e15);
        at.dot("least").check(least, Bounds::between(-1e15, 1e15))?;
        at.dot("most").check_given(metric.most, Bounds::between(least, 1e15))?;
    }
    Ok(())
}

fn check_quantity(
    experiment: &Experiment,
    layout: &Layout,
    at: &FieldPath,
    quantity: &Quantity,
) -> Result<()> {
    match quantity {
        Quantity::Rate { of, .. } => rates(layout, &at.dot("of"), of)?,
        Quantity::Weight { of } => weights(layout, &at.dot("of"), of)?,
        Quantity::Separation { of, over } | Quantity::PValue { of, over } => {
            weights(layout, &at.dot("of"), of)?;
            weights(layout, &at.dot("over"), over)?
        }
        Quantity::Reward { .. } => rewards(experiment, at)?,
    };
    if let Quantity::Rate { from_s, .. } | Quantity::Reward { from_s } = *quantity {
        at.dot("from_s").check(from_s, FROM_S)?;
    }
    Ok(())
}
