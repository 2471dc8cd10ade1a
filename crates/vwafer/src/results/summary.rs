//! A simulation in a few figures.

use super::{ChipSummary, MappingSummary, Note};
use serde::Serialize;
use std::ops::Range;
use vwafer_program::Finding;

/// The figures of a run so far. Serialised, it is the content of `summary.json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Of the result format: this summary and the files beside it.
    pub version: u32,
    /// The release of vwafer that made the results, such as `0.1.0`.
    pub release: &'static str,
    /// The experiment's.
    pub title: String,
    /// The kind of chip, unless it is HICANN.
    #[serde(skip_serializing_if = "crate::config::is_default")]
    pub hardware: crate::config::ChipKind,
    /// The trial's seed.
    pub seed: u64,
    /// The seed of the mismatch.
    pub chip_seed: u64,
    /// The hardware switches that are on.
    pub limits: Vec<String>,
    /// The time reached.
    pub biological_s: f64,
    /// Whether that is before the end of the experiment.
    pub partial: bool,
    /// How many there are.
    pub neurons: usize,
    /// How many the experiment's blocks hold.
    pub synapses: usize,
    /// Of all neurons.
    pub output_spikes: u64,
    /// Per neuron.
    pub mean_rate_hz: f64,
    /// Of the plastic synapses, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_level: Option<f64>,
    /// The share of them at the highest level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub top_level_share: Option<f64>,
    /// How often the top and the bottom controller visit each synapse, while they sweep. On a
    /// wafer, the slowest. A Spikey's one controller is the first.
    pub controller_hz: [Option<f64>; 2],
    /// How often a controller or the program has changed a weight.
    pub weight_changes: u64,
    /// In the experiment's order.
    pub groups: Vec<GroupSummary>,
    /// In the experiment's order.
    pub blocks: Vec<BlockSummary>,
    /// The books of the event bus.
    pub events: EventSummary,
    /// On a wafer: the chips in use, those that only route included.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub chips: Vec<ChipSummary>,
    /// If the experiment has a network.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mapping: Option<MappingSummary>,
    /// On a wafer, those of all chips that have one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub processors: Vec<ProcessorSummary>,
    /// If the chip has a program; on a wafer, the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub processor: Option<ProcessorSummary>,
    /// If the experiment has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub environment: Option<EnvironmentSummary>,
    /// What was rounded, clipped or looks wrong.
    pub notes: Vec<Note>,
}

impl Summary {
    /// Those of all processors, each rule once for an address.
    pub fn faults(&self) -> Vec<Finding> {
        let mut faults: Vec<Finding> = Vec::new();
        for fault in
            self.processor.iter().chain(&self.processors).flat_map(|processor| &processor.faults)
        {
            if !faults
                .iter()
                .any(|known| (known.rule, known.address) == (fault.rule, fault.address))
            {
                faults.push(fault.clone());
            }
        }
        faults
    }
}

/// A group of neurons.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupSummary {
    /// As in the experiment.
    pub name: String,
    /// Their numbers in [`Spike::neuron`](crate::Spike::neuron).
    pub neurons: Range<usize>,
    /// Of the whole group.
    pub spikes: u64,
    /// Per neuron.
    pub mean_rate_hz: f64,
}

/// A block of synapses.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BlockSummary {
    /// As in the experiment.
    pub name: String,
    /// How many it has.
    pub synapses: usize,
    /// How many of them lie in rows that the experiment has swept.
    pub plastic: usize,
    /// The highest level that they can have.
    pub top_level: f64,
    /// Their mean now.
    pub mean_level: f64,
    /// How many are nearest to each of up to 32 evenly spaced levels, from 0 to the top.
    pub histogram: Vec<usize>,
}

/// `sent` = `delivered` + `dropped` + `in_flight`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EventSummary {
    /// By neurons, generators and stimuli.
    pub sent: u64,
    /// To the end of their bus.
    pub delivered: u64,
    /// Those of the delivered that no synapse listened to, and whose bus stays on its chip.
    pub unheard: u64,
    /// In all places together.
    pub dropped: u64,
    /// In encoders and mergers, or on a bus.
    pub in_flight: u64,
    /// Every place of loss, also those that lost nothing.
    pub losses: Vec<LossSummary>,
    /// Copies of the delivered that have reached the drivers of other chips.
    pub relayed: u64,
    /// Those that a Spikey's host has moved to a later cycle, since their FIFO had one in theirs.
    #[serde(skip_serializing_if = "crate::config::is_default")]
    pub postponed: u64,
    /// Copies for the host, if a link points outward.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outward: Option<LinkSummary>,
}

/// `sent` = `recorded` + the `losses` + `in_flight`. Only the recording misses what is lost here.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LinkSummary {
    /// By output mergers whose channel points outward.
    pub sent: u64,
    /// By the host.
    pub recorded: u64,
    /// In buffers, or on a link.
    pub in_flight: u64,
    /// Every place of loss.
    pub losses: Vec<LossSummary>,
}

/// One place where events get lost.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LossSummary {
    /// Where.
    pub place: &'static str,
    /// Why.
    pub cause: &'static str,
    /// How many.
    pub events: u64,
    /// On a wafer: the chips on which they were lost, the one with the most first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub chips: Vec<usize>,
    /// On a wafer that has lost events here: which setting cures that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remedy: Option<&'static str>,
}

/// What the program has done.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProcessorSummary {
    /// On a wafer, its chip.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chip: Option<usize>,
    /// The name of its file, or of a built-in one.
    pub program: String,
    /// Code and data, without the stack.
    pub image_bytes: u64,
    /// The hardware frequency.
    pub clock_mhz: f64,
    /// Since reset.
    pub cycles: u64,
    /// Those in which the core was not asleep.
    pub awake_cycles: u64,
    /// How many it has issued.
    pub instructions: u64,
    /// Finished stretches of work on the synapse arrays.
    pub sweeps: u64,
    /// The biological time that the slowest took.
    pub longest_sweep_ms: f64,
    /// The plastic synapses over the mean biological time of a sweep.
    pub synapses_per_s: f64,
    /// Words from the host that the program has not taken yet.
    pub mail_waiting: usize,
    /// Those that found the mailbox full.
    pub mail_dropped: u64,
    /// Traps, and accesses and array operations that were lost or refused. `vwafer check` finds more.
    pub faults: Vec<Finding>,
}

/// The trials so far.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EnvironmentSummary {
    /// How many have ended.
    pub trials: u64,
    /// The mean over the first tenth of the experiment's trials, once that has begun.
    pub first_reward: Option<f64>,
    /// The same for the last tenth.
    pub last_reward: Option<f64>,
}
