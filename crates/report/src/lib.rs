//! Results as offline HTML pages.
//!
//! A [`Report`] watches the recording go by and keeps only what a page can show, so its memory
//! does not grow with the run.

mod axis;
mod chart;
mod digest;
mod explanation;
mod figures;
mod html;
mod junit;
mod page;
mod plot;
mod replay;
mod replay_overview;
mod sweep;
mod tables;
mod verdict;
mod wafer;

pub use explanation::{EFFECT_COLUMNS, effect_rows, explanation_lines, render_explanation};
pub use junit::render_junit;
pub use page::Page;
pub use plot::{Estimate, Plot};
pub use replay::{FIGURE_COLUMNS, figure_cells, render_replay};
pub use replay_overview::{
    OVERVIEW_COLUMNS, TOTAL_COLUMNS, overview_rows, render_replay_overview, total_rows,
};
pub use sweep::{render_sweep, sweep_means};
pub use verdict::render_verdict;

use digest::{Raster, Rates, TraceDigest};
use serde::{Deserialize, Serialize};
use vwafer::{NoteKind, Recording, Summary};

/// To so many significant digits.
pub fn number(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.0$e}", digits - 1).parse().unwrap_or(value) + 0.0_f64;
    if rounded != 0.0 && rounded.abs() < 1e-4 {
        format!("{rounded:e}")
    } else {
        rounded.to_string()
    }
}

#[derive(Serialize, Deserialize)]
pub struct Report {
    raster: Raster,
    rates: Rates,
    traces: Vec<TraceDigest>,
    /// By block.
    first_weights: Vec<Vec<usize>>,
}

impl Report {
    /// From the summary before the run.
    pub fn new(summary: &Summary, duration_s: f64) -> Self {
        Self {
            raster: Raster::new(summary.neurons),
            rates: Rates::new(summary, duration_s),
            traces: Vec::new(),
            first_weights: summary.blocks.iter().map(|block| block.histogram.clone()).collect(),
        }
    }

    pub fn add(&mut self, part: &Recording) {
        for spike in &part.spikes {
            self.raster.add(spike.time.as_ms(), spike.neuron);
            self.rates.add(spike);
        }
        self.traces.extend(part.traces.iter().skip(self.traces.len()).map(TraceDigest::new));
        self.traces.iter_mut().zip(&part.traces).for_each(|(digest, trace)| digest.add(trace));
    }

    pub fn render(&self, summary: &Summary) -> String {
        let sections = [
            ("Overview", tables::overview(summary)),
            (
                "Warnings and changed parameters",
                tables::notes(summary, |kind| kind != NoteKind::Rounded),
            ),
            ("Faults of the program", tables::faults(summary)),
            (
                "Spikes",
                figures::spikes(&self.raster, &self.rates, summary) + &tables::groups(summary),
            ),
            ("Wafer", wafer::maps(summary)),
            ("Traces", figures::traces(&self.traces, summary)),
            (
                "Weights",
                figures::weight_evolution(&self.traces, summary)
                    + &figures::weight_histograms(&self.first_weights, summary)
                    + &tables::blocks(summary),
            ),
            ("Mapping", tables::mapping(summary)),
            ("Events and losses", tables::losses(summary)),
            ("Rounded parameters", tables::notes(summary, |kind| kind == NoteKind::Rounded)),
        ];
        let title =
            if summary.partial { &format!("{} (partial)", summary.title) } else { &summary.title };
        html::page(title.trim(), &sections)
    }
}

/// A page about a mapping that has not run.
pub fn render_mapping(summary: &Summary) -> String {
    let sections = [
        ("Wafer", wafer::maps(summary)),
        ("Mapping", tables::mapping(summary)),
        ("Warnings and changed parameters", tables::notes(summary, |_| true)),
    ];
    html::page(&summary.title, &sections)
}
