//! A run's tables must come back byte for byte.

use super::{Comparison, Difference, Overlay, Replay, TraceOverlay};
use crate::error::{Error, Result};
use crate::formats::folder::NPY_HEADER_BYTES;
use crate::simulation::Slices;
use crate::{BioTime, ResultFolder, Simulation, Spike};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

/// The rows of a table that a run has written, each as its cells.
struct Rows {
    path: PathBuf,
    file: BufReader<File>,
    /// None for CSV.
    npy_columns: Option<usize>,
}

impl Rows {
    /// Also returns the header, which an array does not have.
    fn open(path: PathBuf, columns: &[String]) -> Result<(Self, Vec<String>)> {
        let file = BufReader::new(File::open(&path).map_err(|cause| Error::in_file(&path, cause))?);
        let npy_columns = vwafer_input::table::is_npy(&path).then_some(columns.len());
        let mut rows = Self { path, file, npy_columns };
        if npy_columns.is_none() {
            let header = rows.next()?.unwrap_or_default();
            return Ok((rows, header));
        }
        rows.file
            .read_exact(&mut [0; NPY_HEADER_BYTES])
            .map_err(|cause| Error::in_file(&rows.path, cause))?;
        Ok((rows, columns.to_vec()))
    }

    fn next(&mut self) -> Result<Option<Vec<String>>> {
        let mut bytes = Vec::new();
        let read = match self.npy_columns {
            Some(columns) => self.file.by_ref().take(8 * columns as u64).read_to_end(&mut bytes),
            None => self.file.read_until(b'\n', &mut bytes),
        };
        read.map_err(|cause| Error::in_file(&self.path, cause))?;
        let cells = match self.npy_columns {
            Some(_) => bytes
                .as_chunks()
                .0
                .iter()
                .map(|&value| f64::from_le_bytes(value).to_string())
                .collect(),
            // Git and editors may have changed the line ends.
            None => {
                String::from_utf8_lossy(&bytes).trim_end().split(',').map(str::to_owned).collect()
            }
        };
        Ok((!bytes.is_empty()).then_some(cells))
    }
}

/// The time and the first value.
fn point(row: &[String]) -> Option<(f64, f64)> {
    Some((row.first()?.parse().ok()?, row.get(1)?.parse().ok()?))
}

/// The first difference, and the first points of both.
type Outcome = (Option<Difference>, [Vec<(f64, f64)>; 2]);

fn compare(table: &str, columns: &[String], folders: [&Path; 2]) -> Result<Outcome> {
    let (mut recorded, header) = Rows::open(folders[0].join(table), columns)?;
    let (mut replayed, _) = Rows::open(folders[1].join(table), columns)?;
    let differs = |row, time_ms, [recorded, replayed]: [String; 2]| Difference {
        table: table.to_owned(),
        row,
        time_ms,
        recorded,
        replayed,
    };
    let headers = [&header[..], columns].map(|names| format!("the columns {}", names.join(", ")));
    let (mut difference, mut points) =
        ((header != columns).then(|| differs(0, 0.0, headers)), [Vec::new(), Vec::new()]);
    for number in 1.. {
        let rows = [recorded.next()?, replayed.next()?];
        if rows == [None, None] || difference.is_some() && number > Overlay::ROOM as u64 {
            break;
        }
        let now = rows.each_ref().map(|row| point(row.as_ref()?));
        points
            .iter_mut()
            .zip(now)
            .filter(|(all, _)| all.len() < Overlay::ROOM)
            .for_each(|(all, point)| all.extend(point));
        if rows[0] != rows[1] && difference.is_none() {
            let cell =
                |side: usize, column: usize| rows[side].as_ref().and_then(|row| row.get(column));
            let column =
                (1..columns.len()).find(|&column| cell(0, column) != cell(1, column)).unwrap_or(1);
            let words = |side| match (cell(side, 0), cell(side, column)) {
                (Some(ms), Some(value)) => {
                    format!("{} {value:.40} at {ms:.40} ms", columns[column])
                }
                (Some(_), None) => "a row that is cut short".to_owned(),
                (None, _) => "no more rows".to_owned(),
            };
            let time_ms =
                now.into_iter().flatten().map(|point| point.0).reduce(f64::min).unwrap_or(0.0);
            difference = Some(differs(number, time_ms, [0, 1].map(words)));
        }
    }
    Ok((difference, points))
}

impl Replay {
    pub(super) fn compare_bytes(&self) -> Result<Comparison> {
        let scratch = tempfile::tempdir()
            .map_err(|cause| Error::new(format!("a temporary folder: {cause}")))?;
        let (mut simulation, mut folder) =
            (Simulation::new(&self.experiment)?, ResultFolder::create(scratch.path())?);
        simulation.run_in_slices(simulation.end(), Slices::Adaptive, &mut [], &mut |slice| {
            folder.append(&slice.recording).map(ControlFlow::Continue)
        })?;
        let name =
            |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut comparison =
            Comparison { tables: folder.finish()?.iter().map(name).collect(), ..self.comparison() };

        let folders = [&self.tree.place.text.folder, scratch.path()];
        let (difference, spikes) =
            compare(&comparison.tables[0], &["time_ms", "neuron"].map(str::to_owned), folders)?;
        let spike =
            |(ms, neuron): (f64, f64)| Spike { time: BioTime::ms(ms), neuron: neuron as usize };
        let overlay = &mut comparison.overlay;
        [overlay.recorded_spikes, overlay.emulated_spikes] =
            spikes.map(|all| all.into_iter().map(spike).collect());
        let mut differences = vec![difference];
        for (table, trace) in comparison.tables[1..].iter().zip(simulation.traces()) {
            let (difference, [recorded, emulated]) = compare(table, trace.columns(), folders)?;
            differences.push(difference);
            let (name, unit) = (trace.name().to_owned(), trace.unit().to_owned());
            overlay.traces.extend(trace.is_sampled().then(|| TraceOverlay {
                name,
                unit,
                recorded,
                emulated: vec![emulated],
            }));
        }
        comparison.difference =
            differences.into_iter().flatten().min_by(|a, b| a.time_ms.total_cmp(&b.time_ms));
        Ok(Comparison { passed: comparison.difference.is_none(), ..comparison })
    }
}
