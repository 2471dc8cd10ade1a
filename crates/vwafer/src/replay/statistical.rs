//! Compares figures. A real chip's mismatch is unknown, so they are compared with those of several
//! virtual chips.

use super::format::{Figure, Retime};
use super::observation::{Curve, Gauge, Observation};
use super::{Comparison, FigureOutcome, Overlay, Replay, TraceOverlay};
use crate::error::Result;
use crate::{Experiment, NoteKind, Simulation, Spike};
use rayon::prelude::*;
use vwafer_input::{FieldPath, unknown};

/// How many virtual chips have their traces drawn.
const SHOWN_CHIPS: usize = 5;

/// One value for each figure.
type Values = Vec<Option<f64>>;

fn made_relative(figures: &[Figure], raw: &Values) -> Values {
    let relative = |(figure, value): (&Figure, &Option<f64>)| {
        let base =
            figures.iter().position(|other| Some(&other.name) == figure.relative_to.as_ref());
        Some((*value)? / base.map_or(Some(1.0), |base| raw[base])?)
            .filter(|value| value.is_finite())
    };
    figures.iter().zip(raw).map(relative).collect()
}

fn outcome(
    figure: &Figure,
    recorded: Option<f64>,
    chips: impl ExactSizeIterator<Item = Option<f64>>,
) -> FigureOutcome {
    let count = chips.len();
    let mut values: Vec<f64> = chips.flatten().collect();
    values.sort_by(f64::total_cmp);
    let emulated = (2 * values.len() > count)
        .then(|| (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0);
    let tolerance = figure.tolerance(recorded.unwrap_or(0.0));
    let agrees = |tolerance: f64| match (recorded, emulated) {
        (Some(recorded), Some(emulated)) => (emulated - recorded).abs() <= tolerance,
        (recorded, emulated) => recorded == emulated,
    };
    FigureOutcome {
        name: figure.name.clone(),
        recorded,
        emulated,
        range: values.first().zip(values.last()).map(|(&least, &most)| [least, most]),
        tolerance,
        passed: tolerance.map(agrees),
        point: figure.point.clone(),
        fitted: figure.fitted,
    }
}

fn on_one_thread(experiment: &Experiment) -> Result<Simulation> {
    let mut simulation = Simulation::new(experiment)?;
    simulation.set_threads(std::num::NonZeroUsize::MIN);
    Ok(simulation)
}

fn overlay(simulation: &Simulation, recorded: &Observation, chips: &[Observation]) -> Overlay {
    let spikes = |seen: &Observation| {
        seen.spikes.iter().flatten().take(Overlay::ROOM).copied().collect::<Vec<Spike>>()
    };
    let trace = |trace: &crate::Trace| {
        let curve = |seen: &Observation| {
            Some(
                seen.traces
                    .get(trace.name())?
                    .first()?
                    .iter()
                    .take(Overlay::ROOM)
                    .copied()
                    .collect::<Curve>(),
            )
        };
        TraceOverlay {
            name: trace.name().to_owned(),
            unit: trace.unit().to_owned(),
            recorded: curve(recorded).unwrap_or_default(),
            emulated: chips.iter().filter_map(curve).collect(),
        }
    };
    Overlay {
        recorded_spikes: spikes(recorded),
        emulated_spikes: chips.first().map(spikes).unwrap_or_default(),
        traces: simulation.traces().iter().filter(|trace| trace.is_sampled()).map(trace).collect(),
    }
}

impl Replay {
    pub(super) fn compare_figures(&self) -> Result<Comparison> {
        let in_file = |error: vwafer_input::Error| self.locate(error);
        let (figures, base) = (
            self.recorded.figures_to_compare().map_err(in_file)?,
            Simulation::new(&self.experiment)?,
        );
        let mut notes: Vec<_> =
            base.notes().iter().filter(|note| note.kind == NoteKind::Warning).cloned().collect();
        let recorded = Observation::read(&self.recorded, &base, &mut notes).map_err(in_file)?;
        let mut observed = Values::new();
        for (at, figure) in FieldPath::entries("figures", &figures) {
            let gauge = Gauge::new(&at, figure, &base).map_err(in_file)?;
            let is_seen = gauge.is_seen_in(&recorded) && figure.set.is_empty();
            if !is_seen && (figure.value.is_none() || figure.measure.is_distance()) {
                let remedy = if figure.measure.is_distance() { "" } else { ", or a `value`" };
                return Err(in_file(
                    at.error(format!("this needs the observed data, and no `set`{remedy}")),
                ));
            }
            observed.push(is_seen.then(|| gauge.read(&recorded, &recorded)).flatten());
        }

        let (mut chips, mut shown) = (vec![vec![None; figures.len()]; self.recorded.chips], None);
        for (first, figure) in figures.iter().enumerate() {
            if figures[..first].iter().all(|earlier| earlier.set != figure.set) {
                let seen = self.run_variant(&figures, first, &recorded, &mut chips)?;
                shown.get_or_insert(seen);
            }
        }
        let chips: Vec<Values> = chips.iter().map(|raw| made_relative(&figures, raw)).collect();
        let outcomes = figures.iter().zip(made_relative(&figures, &observed)).enumerate();
        let outcomes: Vec<_> = outcomes
            .map(|(index, (figure, observed))| {
                outcome(figure, figure.value.or(observed), chips.iter().map(|chip| chip[index]))
            })
            .collect();
        Ok(Comparison {
            passed: outcomes.iter().all(|outcome| outcome.passed != Some(false)),
            chips: chips.len(),
            figures: outcomes,
            notes,
            overlay: overlay(&base, &recorded, &shown.unwrap_or_default()),
            ..self.comparison()
        })
    }

    /// Builds the virtual chip of this number, with its own mismatch and its own seed, as a real
    /// run would have.
    fn virtual_chip(&self, experiment: &Experiment, number: usize) -> Result<Simulation> {
        let mut experiment = experiment.clone();
        experiment.seed = experiment.seed.wrapping_add(number as u64);
        experiment.hardware.chip_seed = experiment.hardware.chip_seed.wrapping_add(number as u64);
        if let Some(Retime { stimulus, lead_ms }) = &self.recorded.retime {
            let names = || experiment.stimuli.iter().map(|stimulus| stimulus.name.as_str());
            let Some(index) = names().position(|name| name == stimulus) else {
                let message = unknown("stimulus", stimulus, names());
                return Err(self.locate(FieldPath::new("retime.stimulus").error(message)));
            };
            let mut trial = on_one_thread(&experiment)?;
            trial.run()?;
            // A chip that stays silent, or fires too early to be led, keeps the times of the file.
            let start_ms = trial.spikes().first().map(|spike| spike.time.as_ms() - lead_ms);
            if let Some(start_ms) = start_ms.filter(|&ms| ms >= 0.0) {
                experiment.stimuli[index].start_ms = start_ms;
            }
        }
        on_one_thread(&experiment)
    }

    /// Fills in the figures that have the `set` of the `first`. Returns what the first chips showed.
    fn run_variant(
        &self,
        figures: &[Figure],
        first: usize,
        recorded: &Observation,
        chips: &mut [Values],
    ) -> Result<Vec<Observation>> {
        let (mut experiment, set) = (self.experiment.clone(), &figures[first].set);
        let in_set = |error: crate::Error| {
            self.locate(FieldPath::new("figures").entry(first).dot("set").error(error.message()))
        };
        set.iter().try_for_each(|(path, value)| experiment.set(path, value)).map_err(in_set)?;
        // A figure of a trace is one of the mean response. Noise would move its peaks and crossings.
        if figures.iter().any(|figure| figure.set == *set && figure.measure.is_of_traces()) {
            experiment.hardware.membrane_noise.get_or_insert(false);
            experiment.hardware.trace_noise.get_or_insert(false);
        }
        let run = |(number, values): (usize, &mut Values)| {
            let mut simulation = self.virtual_chip(&experiment, number)?;
            simulation.run()?;
            let seen = Observation::of_run(&simulation)?;
            for ((at, figure), value) in FieldPath::entries("figures", figures)
                .zip(values)
                .filter(|((_, figure), _)| figure.set == *set)
            {
                *value = Gauge::new(&at, figure, &simulation)
                    .map_err(|error| self.locate(error))?
                    .read(&seen, recorded);
            }
            Ok((number < SHOWN_CHIPS).then_some(seen))
        };
        let outcomes: Vec<Result<_>> = chips.par_iter_mut().enumerate().map(run).collect();
        outcomes.into_iter().filter_map(Result::transpose).collect()
    }
}
