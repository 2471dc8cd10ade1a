//! The figures by which a run of another release is judged, if its bytes do not come back.

use super::Replay;
use super::format::{Figure, Measure, RecordedTrace};
use crate::error::Result;
use crate::simulation::Simulation;
use vwafer_input::table::read_matrix;

/// The mean of a sampled table may move by this share of the span of its recorded values.
const SHARE_OF_SPAN: f64 = 0.3;
/// It may also move by this share of itself, so that a flat trace has some room.
const SHARE_OF_MEAN: f64 = 0.02;

impl Replay {
    /// This run's recording, with the figures of its spikes and the mean of each sampled table in
    /// place of their bytes. `tables` are the names of the spikes' file and then of each trace's.
    pub(super) fn by_figures_of_tables(&self, tables: &[String]) -> Result<Self> {
        let mut replay = self.clone();
        // The run's own seeds are known, so one chip with those seeds is the like of it.
        replay.set_chips(1)?;
        replay.recorded.figures = replay.recorded.figures_to_compare()?;
        let simulation = Simulation::new(&self.experiment)?;
        for (table, trace) in tables[1..].iter().zip(simulation.traces()) {
            if !trace.is_sampled() {
                continue;
            }
            let path = self.tree.place.text.folder.join(table);
            let matrix = read_matrix(&path, &|_| Ok(()))?;
            let rows = matrix.values.chunks(matrix.columns.max(1));
            let values = rows.flat_map(|row| &row[1..]).copied();
            let Some((least, most)) = values.clone().reduce(f64::min).zip(values.reduce(f64::max))
            else {
                continue;
            };
            replay
                .recorded
                .traces
                .push(RecordedTrace { of: trace.name().to_owned(), path: path.into() });
            replay.recorded.figures.push(Figure {
                name: format!("mean of {}", trace.name()),
                measure: Measure::Mean,
                of: Some(trace.name().to_owned()),
                within: Some(SHARE_OF_SPAN * (most - least)),
                within_share: Some(SHARE_OF_MEAN),
                ..Figure::default()
            });
        }
        Ok(replay)
    }
}
