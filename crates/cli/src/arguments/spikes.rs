//! The arguments of `vwafer spikes`.

use clap::Args;
use std::path::{Path, PathBuf};
use vwafer::config::{Columns, SpikeFile, TimeUnit, Words};

#[derive(Args)]
#[command(after_help = "\
This recognises the format of each file, and prints all spikes as time_ms,neuron in order of
time. The options give what a file does not say about itself.

Examples:
  vwafer spikes recorded.dat --columns id,time --unit ms > spikes.csv
  vwafer spikes run-12-0.gdf run-12-1.gdf")]
pub struct Spikes {
    /// The spike files: CSV, .npy, or files of PyNN, NEST, Spikey's host library or the wafer.
    /// Several files are joined into one list
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

/// The options that give what a spike file does not say about itself.
#[derive(Args)]
pub struct Reading {
    /// The order of the spike file's columns, if no header names them: id,time or time,id or time
    #[arg(long, value_name = "ORDER", value_parser = columns)]
    pub columns: Option<Columns>,
    /// The unit of the spike times, if no header names it: s, ms, us, bins (Spikey's, 320 to a ms),
    /// or a step such as 0.1ms
    #[arg(long, value_parser = unit)]
    pub unit: Option<TimeUnit>,
    /// Read the spike file as the raw words of a wafer FPGA's memory: playback or recording
    #[arg(long, value_name = "KIND", value_parser = words)]
    pub words: Option<Words>,
    /// Keep the time offset and the closing event that PyNN adds to a Spikey spike train
    #[arg(long)]
    pub raw: bool,
}

impl Reading {
    pub fn file(&self, path: &Path) -> SpikeFile {
        let mut file = SpikeFile::new(path).raw(self.raw);
        (file.columns, file.unit, file.words) = (self.columns, self.unit, self.words);
        file
    }
}

fn columns(text: &str) -> Result<Columns, &'static str> {
    match text.to_lowercase().replace(' ', "").as_str() {
        "id,time" => Ok(Columns::IdTime),
        "time,id" => Ok(Columns::TimeId),
        "time" => Ok(Columns::Time),
        _ => Err("expected id,time or time,id or time"),
    }
}

fn unit(text: &str) -> Result<TimeUnit, &'static str> {
    match text.to_lowercase().as_str() {
        "s" => Ok(TimeUnit::S),
        "ms" => Ok(TimeUnit::Ms),
        "us" | "µs" => Ok(TimeUnit::Us),
        "bins" | "bin" => Ok(TimeUnit::Bins),
        step => (step.strip_suffix("ms").and_then(|ms| ms.trim().parse().ok()))
            .map(TimeUnit::StepMs)
            .ok_or("expected s, ms, us, bins, or a step such as 0.1ms"),
    }
}

fn words(text: &str) -> Result<Words, &'static str> {
    match text.to_lowercase().as_str() {
        "playback" => Ok(Words::Playback),
        "recording" => Ok(Words::Recording),
        _ => Err("expected playback or recording"),
    }
}
