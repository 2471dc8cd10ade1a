//! The chip as a user of the library sees it.

mod address_zero;
mod bench_bus;
mod bench_processor;
mod bench_stp;
mod bench_synapses;
mod benchmarks;
mod controller;
mod data_files;
mod delays;
mod environment;
mod errors;
mod events;
mod floors;
mod formats;
mod hardware_logs;
mod import;
mod links;
mod mapper;
mod mapper_choices;
mod neurons;
mod processor;
mod programs;
mod properties;
mod readme;
mod register_bits;
mod register_names;
mod registers;
mod releases;
mod replay;
mod sensors;
mod silicon;
mod small_stack;
mod snapshots;
mod spike_files;
mod spikey;
mod spikey_files;
mod spikey_silicon;
mod stimuli;
mod synapses;
mod synchrony;
#[path = "../tools.rs"]
mod tools;
mod tracing;
mod transport;
mod typed_specs;

use std::path::{Path, PathBuf};
use vwafer::{BioTime, Column, Experiment, Row, Simulation};

fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

/// One of the makers' files, which are not ours to ship. Without it, the test is skipped.
fn makers_file(name: &str) -> Option<PathBuf> {
    let path = repository("../shared/reference/recordings/spikey").join(name);
    path.exists().then_some(path).or_else(|| {
        tools::skip(&format!("the makers' {name} is not beside the project"));
        None
    })
}

/// An experiment of one second with these further fields.
fn experiment(fields: &str) -> Experiment {
    Experiment::from_ron(&format!("(version: 1, duration_s: 1, {fields})")).unwrap()
}

fn changed(mut experiment: Experiment, changes: &[(&str, &str)]) -> Experiment {
    changes.iter().for_each(|(path, value)| experiment.set(path, value).unwrap());
    experiment
}

fn example(name: &str) -> Experiment {
    Experiment::load(repository(&format!("configs/{name}.ron"))).unwrap()
}

fn start(experiment: &Experiment) -> Simulation {
    Simulation::new(experiment).unwrap()
}

fn finished(experiment: &Experiment) -> Simulation {
    let mut simulation = start(experiment);
    simulation.run().unwrap();
    simulation
}

fn run_to(simulation: &mut Simulation, ms: f64) {
    simulation.run_until(BioTime::ms(ms)).unwrap();
}

fn row(index: usize) -> Row {
    Row::new(index).unwrap()
}

fn column(index: usize) -> Column {
    Column::new(index).unwrap()
}

fn notes(simulation: &Simulation) -> String {
    simulation.notes().iter().map(|note| format!("{note}\n")).collect()
}

/// One column of a trace.
fn series(simulation: &Simulation, trace: &str, column: usize) -> Vec<f64> {
    simulation.trace(trace).unwrap().rows().map(|row| row[column]).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn standard_deviation(values: &[f64]) -> f64 {
    let centre = mean(values);
    mean(&values.iter().map(|value| (value - centre).powi(2)).collect::<Vec<_>>()).sqrt()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
fn assert_within(found: f64, band: std::ops::RangeInclusive<f64>) {
    assert!(band.contains(&found), "{found} is not within {band:?}");
}

#[track_caller]
fn assert_says(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}
