//! A page that lays a replay over its recording.

use crate::chart::{Chart, GREY, INK, Mark, Series, colour};
use crate::digest::Point;
use crate::html::{self, escape, table};
use std::collections::BTreeSet;
use vwafer::Spike;
use vwafer::replay::{Comparison, FigureOutcome, Fit, Overlay, TraceOverlay};

pub const FIGURE_COLUMNS: [&str; 7] =
    ["figure", "recorded", "emulated", "miss", "allowed", "all chips", "verdict"];
/// More cannot be told apart.
const MOST_SPIKES: usize = 5000;

fn number(value: f64) -> String {
    crate::number(value, 4)
}

pub fn figure_cells(figure: &FigureOutcome) -> [String; 7] {
    let shown = |value: Option<f64>| value.map_or("none".to_owned(), number);
    let miss = figure.emulated.zip(figure.recorded).map(|(ours, theirs)| match theirs {
        0.0 => number(ours),
        _ => format!("{:+.0} %", (100.0 * (ours - theirs) / theirs.abs()).round() + 0.0),
    });
    [
        figure.name.clone(),
        shown(figure.recorded),
        shown(figure.emulated),
        miss.unwrap_or_default(),
        figure.tolerance.map(|tolerance| format!("±{}", number(tolerance))).unwrap_or_default(),
        figure
            .range
            .map(|[least, most]| format!("{} to {}", number(least), number(most)))
            .unwrap_or_default(),
        figure.passed.map_or("shown", |passed| if passed { "agrees" } else { "MISSED" }).to_owned(),
    ]
}

fn series(label: &str, is_recorded: bool, mark: Mark, points: Vec<Point>) -> Series {
    let label = Some(label.to_owned()).filter(|_| !points.is_empty() && !label.is_empty());
    Series { label, colour: if is_recorded { INK } else { colour(1) }, mark, points }
}

fn spikes(Overlay { recorded_spikes, emulated_spikes, .. }: &Overlay) -> String {
    let both = [recorded_spikes, emulated_spikes];
    let ms = |spike: &Spike| spike.time.as_ms();
    let cut_ms = both.iter().filter_map(|spikes| spikes.get(MOST_SPIKES).map(ms)).reduce(f64::min);
    let Some(end_ms) =
        cut_ms.or(both.iter().filter_map(|spikes| spikes.last().map(ms)).reduce(f64::max))
    else {
        return String::new();
    };
    let shown =
        both.map(|spikes| spikes.iter().take(MOST_SPIKES).filter(|spike| ms(spike) <= end_ms));
    let [recorded, emulated] = shown
        .map(|spikes| spikes.map(|spike| (ms(spike), spike.neuron as f64)).collect::<Vec<Point>>());
    let lines = recorded.iter().chain(&emulated).map(|point| point.1).fold(0.0, f64::max);
    let all = vec![
        series("recorded", true, Mark::Ticks, recorded),
        series("first virtual chip", false, Mark::Ticks, emulated),
    ];
    let caption = if cut_ms.is_some() { "The first spikes" } else { "Spikes" };
    Chart {
        y: Some(-0.6..lines + 0.6),
        ..Chart::over_time(caption.to_owned(), "neuron", 0.0..1.02 * end_ms, all)
    }
    .render()
}

fn trace(trace: &TraceOverlay) -> String {
    let others =
        trace.emulated.iter().skip(1).map(|points| series("", false, Mark::Faint, points.clone()));
    let first = series(
        "virtual chips",
        false,
        Mark::Thin,
        trace.emulated.first().cloned().unwrap_or_default(),
    );
    let all: Vec<Series> = others
        .chain([series("recorded", true, Mark::Thick, trace.recorded.clone()), first])
        .collect();
    let times = || all.iter().flat_map(|series| &series.points).map(|point| point.0);
    let span = times().reduce(f64::min).unwrap_or(0.0)..times().fold(0.0, f64::max);
    Chart::over_time(trace.name.clone(), &trace.unit, span, all).render()
}

/// The figures that lie on one axis.
fn curve(axis: &str, figures: &[FigureOutcome]) -> String {
    let points = |value: fn(&FigureOutcome) -> Option<f64>| {
        let point = |figure: &FigureOutcome| {
            Some((figure.point.as_ref().filter(|point| point.0 == axis)?.1, value(figure)?))
        };
        let mut points: Vec<Point> = figures.iter().filter_map(point).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points
    };
    let bound =
        |label, value| Series { colour: GREY, ..series(label, false, Mark::Thin, points(value)) };
    let series = vec![
        bound("lowest and highest chip", |figure| Some(figure.range?[0])),
        bound("", |figure| Some(figure.range?[1])),
        series("recorded", true, Mark::Thick, points(|figure| figure.recorded)),
        series("median", false, Mark::Thick, points(|figure| figure.emulated)),
    ];
    let places = points(|_| Some(0.0));
    let x = places[0].0..places[places.len() - 1].0;
    Chart {
        caption: "Figures".to_owned(),
        x_label: axis.to_owned(),
        y_label: "value".to_owned(),
        x,
        y: None,
        scales: Default::default(),
        narrow: false,
        series,
    }
    .render()
}

/// The curves, spikes and traces of one recording.
pub(crate) fn pictures(comparison: &Comparison) -> String {
    let axes: BTreeSet<&str> =
        comparison.figures.iter().filter_map(|figure| Some(&*figure.point.as_ref()?.0)).collect();
    let curves = axes.into_iter().map(|axis| curve(axis, &comparison.figures));
    curves
        .chain([spikes(&comparison.overlay)])
        .chain(comparison.overlay.traces.iter().map(trace))
        .collect()
}

/// The verdict, the credit and the warnings of one recording.
pub(crate) fn remarks(comparison: &Comparison) -> String {
    let verdict = match (&comparison.difference, comparison.passed) {
        (Some(difference), true) => {
            format!("Agrees by its figures, but not by its bytes. {difference}.")
        }
        (Some(difference), false) => format!("Differs. {difference}."),
        (None, _) if comparison.exact => format!("Identical: {}.", comparison.tables.join(", ")),
        (None, passed) => format!(
            "{}, by the median of {} virtual chips.",
            if passed { "Agrees" } else { "Differs" },
            comparison.chips
        ),
    };
    let remarks = [verdict, comparison.credit.clone()]
        .into_iter()
        .chain(comparison.notes.iter().map(ToString::to_string));
    remarks
        .filter(|text| !text.is_empty())
        .map(|text| format!("<p>{}</p>\n", escape(&text)))
        .collect()
}

fn section(comparison: &Comparison) -> String {
    let figures = table(Some(FIGURE_COLUMNS), comparison.figures.iter().map(figure_cells));
    remarks(comparison) + &figures + &pictures(comparison)
}

pub fn render_replay(comparisons: &[Comparison], fit: Option<&Fit>) -> String {
    let parameters = fit
        .iter()
        .flat_map(|fit| &fit.parameters)
        .map(|one| [one.path.clone(), one.start.to_string(), one.fitted.to_string()]);
    let sections = comparisons.iter().map(|comparison| (&*comparison.title, section(comparison)));
    let sections: Vec<_> = sections
        .chain([("Fit", table(Some(["parameter", "start", "fitted"]), parameters))])
        .collect();
    let passed = comparisons.iter().all(|comparison| comparison.passed);
    html::page(if passed { "Replay: passed" } else { "Replay: failed" }, &sections)
}
