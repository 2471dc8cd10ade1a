//! What was seen of one run, on the real chip or on a virtual one, and its figures.

use super::format::{Figure, Measure, Recorded};
use super::{spike_measures, trace_measures};
use crate::config::Selecting;

use crate::build::{Shape, given_for};
use crate::formats::trace_file;
use crate::{Note, NoteKind, Simulation, Spike};
use std::collections::BTreeMap;
use vwafer_input::{Bounds, Error, FieldPath, Result};

/// Times in ms and values.
pub type Curve = Vec<(f64, f64)>;

#[derive(Default)]
pub struct Observation {
    pub spikes: Option<Vec<Spike>>,
    /// By name and column.
    pub traces: BTreeMap<String, Vec<Curve>>,
    pub weights: BTreeMap<String, Vec<f64>>,
}

fn curves<'a>(rows: impl Iterator<Item = &'a [f64]> + Clone, width: usize) -> Vec<Curve> {
    (1..width).map(|column| rows.clone().map(|row| (row[0], row[column])).collect()).collect()
}

impl Observation {
    pub fn of_run(simulation: &Simulation) -> Result<Self> {
        let sampled = simulation.traces().iter().filter(|trace| trace.is_sampled());
        let weights = simulation
            .layout
            .blocks
            .iter()
            .map(|block| Ok((block.name.clone(), simulation.weights(&block.name)?)));
        Ok(Self {
            spikes: Some(simulation.spikes().to_vec()),
            traces: sampled
                .map(|trace| (trace.name().to_owned(), curves(trace.rows(), trace.columns().len())))
                .collect(),
            weights: weights.collect::<Result<_>>()?,
        })
    }

    /// The files must fit what `simulation` has.
    pub fn read(
        recorded: &Recorded,
        simulation: &Simulation,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let mut seen = Self::default();
        if let Some(file) = &recorded.spikes {
            let list = file
                .read_among(simulation.layout.neuron_places.len().max(1))
                .map_err(|error| error.in_field("spikes"))?;
            let end_ms = simulation.experiment.duration_s * 1e3;
            let late = list.spikes.iter().filter(|spike| spike.time.as_ms() > end_ms).count();
            let late = (late > 0).then(|| {
                format!("{late} spikes come after the experiment's {end_ms} ms, and do not count")
            });
            notes.extend(list.notes.into_iter().chain(late).map(|text| Note {
                kind: NoteKind::Warning,
                field: "spikes".to_owned(),
                text,
            }));
            seen.spikes = Some(list.spikes);
        }
        for (at, trace) in FieldPath::entries("traces", &recorded.traces) {
            let width = simulation
                .trace(&trace.of)
                .map_err(|error| error.in_field(at.dot("of")))?
                .columns()
                .len();
            let matrix = trace_file::read(&trace.path.0, &trace.of, width)
                .map_err(|error| error.in_field(&at))?;
            notes.extend(matrix.notes.iter().map(|text| warning(&at, text.clone())));
            let rows = matrix.values.chunks(width);
            if matrix.columns != width
                || !rows.clone().is_sorted_by_key(|row| row[0])
                || matrix.values.iter().any(|value| !value.is_finite())
            {
                let cause = format!(
                    "expected {width} columns of finite numbers, as the probe has; the first holds rising times in ms"
                );
                return Err(Error::in_file(&trace.path.0, cause).in_field(at));
            }
            seen.traces.insert(trace.of.clone(), curves(rows, width));
        }
        for (at, weights) in FieldPath::entries("weights", &recorded.weights) {
            let count = simulation
                .weights(&weights.of)
                .map_err(|error| error.in_field(at.dot("of")))?
                .len();
            let shape = Some(Shape { rows: count, columns: 1 });
            let bounds = Bounds::between(0.0, 1e6);
            let levels = given_for(&at.dot("levels"), &weights.levels, bounds, shape)?
                .filter(|levels| levels.values.len() == count);
            let levels = levels.ok_or_else(|| {
                at.dot("levels").error(format!("expected a list or a file of {count} levels"))
            })?;
            notes.extend(levels.notes.into_iter().map(|text| warning(&at.dot("levels"), text)));
            seen.weights.insert(weights.of.clone(), levels.values);
        }
        Ok(seen)
    }
}

fn warning(at: &FieldPath, text: String) -> Note {
    Note { kind: NoteKind::Warning, field: at.to_string(), text }
}

/// A figure, with the neurons, the column or the synapses that it is about.
pub struct Gauge<'a> {
    pub figure: &'a Figure,
    chosen: Vec<usize>,
    duration_ms: f64,
}

impl<'a> Gauge<'a> {
    pub fn new(at: &FieldPath, figure: &'a Figure, simulation: &Simulation) -> Result<Self> {
        let (of, duration_ms) = (figure.of.as_deref(), simulation.experiment.duration_s * 1e3);
        let all = match (figure.measure, of) {
            (measure, Some(of)) if measure.is_of_traces() => simulation
                .trace(of)
                .map_err(Error::from)
                .and_then(|trace| match trace.is_sampled() {
                    true => Ok(0..trace.columns().len() - 1),
                    false => Err(Error::new("this measure needs a trace of sampled values")),
                }),
            (measure, Some(of)) if measure.is_of_weights() => {
                simulation.weights(of).map(|levels| 0..levels.len()).map_err(Error::from)
            }
            (_, Some(of)) => simulation.layout.neurons_of(of),
            (_, None) => Ok(0..simulation.layout.neuron_places.len()),
        };
        let all = all.map_err(|error| error.in_field(at.dot("of")))?;
        let chosen = at.dot("select").select_or_all(&figure.select, "member", all.len())?;
        if figure.start_ms >= duration_ms {
            return Err(at.dot("start_ms").error("this is after the end of the experiment"));
        }
        Ok(Self {
            figure,
            chosen: chosen.into_iter().map(|member| all.start + member).collect(),
            duration_ms,
        })
    }

    pub fn is_seen_in(&self, seen: &Observation) -> bool {
        let of = self.figure.of.as_deref().unwrap_or_default();
        match self.figure.measure {
            measure if measure.is_of_traces() => seen.traces.contains_key(of),
            measure if measure.is_of_weights() => seen.weights.contains_key(of),
            _ => seen.spikes.is_some(),
        }
    }

    /// Distances count from `recorded`.
    pub fn read(&self, seen: &Observation, recorded: &Observation) -> Option<f64> {
        let (measure, of) = (self.figure.measure, self.figure.of.as_deref().unwrap_or_default());
        let window = self.figure.window_ms(self.duration_ms);
        if measure.is_of_spikes() {
            let trains = |seen: &Observation| {
                let mut trains: BTreeMap<usize, Vec<f64>> =
                    self.chosen.iter().map(|&neuron| (neuron, Vec::new())).collect();
                for spike in seen
                    .spikes
                    .iter()
                    .flatten()
                    .filter(|spike| window.contains(&spike.time.as_ms()))
                {
                    trains.entry(spike.neuron).and_modify(|train| train.push(spike.time.as_ms()));
                }
                trains.into_values().collect::<Vec<_>>()
            };
            return spike_measures::measure(measure, &trains(seen), || trains(recorded), &window);
        }
        let each = |&member: &usize| match measure {
            Measure::MeanLevel => seen.weights.get(of)?.get(member).copied(),
            Measure::WeightError => Some(
                (seen.weights.get(of)?.get(member)? - recorded.weights.get(of)?.get(member)?).abs(),
            ),
            _ => {
                let other = recorded.traces.get(of).and_then(|curves| curves.get(member));
                trace_measures::measure(measure, seen.traces.get(of)?.get(member)?, other, &window)
            }
        };
        vwafer_statistics::mean(self.chosen.iter().filter_map(each))
    }
}
