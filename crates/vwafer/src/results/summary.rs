//! A simulation in a few figures.

use super::{ChipSummary, MappingSummary, Note};
use serde::Serialize;
use std::ops::Range;
use vwafer_program::Finding;

/// The figures of a run so far. Serialised, it is the content of `summary.json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The version of the result format, which covers this summary and the files beside it.
    pub version: u32,
    /// The release of vwafer that made the results, such as `0.1.0`.
    pub release: &'static str,
    /// The experiment's title.
    pub title: String,
    /// The kind of chip. `summary.json` leaves it out for HICANN.
    #[serde(skip_serializing_if = "crate::config::is_default")]
    pub hardware: crate::config::ChipKind,
    /// The experiment's `seed`, which decides stimuli, drawn values and noise.
    pub seed: u64,
    /// The seed of the mismatch.
    pub chip_seed: u64,
    /// The names of the imperfections whose switches are on.
    pub limits: Vec<String>,
    /// The biological time that the run has reached, in s.
    pub biological_s: f64,
    /// Whether the run has not yet reached the end of the experiment.
    pub partial: bool,
    /// The number of neurons.
    pub neurons: usize,
    /// The number of synapses in all synapse blocks.
    pub synapses: usize,
    /// The number of spikes of all neurons.
    pub output_spikes: u64,
    /// The mean firing rate of a neuron, in Hz.
    pub mean_rate_hz: f64,
    /// The mean weight level of the plastic synapses, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_level: Option<f64>,
    /// The share of the plastic synapses that are at the highest level, if there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub top_level_share: Option<f64>,
    /// The rates in Hz at which the top and the bottom update controller visit each synapse, while
    /// they sweep. On a wafer, these are the slowest rates. A Spikey's one controller is the first
    /// entry.
    pub controller_hz: [Option<f64>; 2],
    /// How often a controller or the program has changed a weight.
    pub weight_changes: u64,
    /// The figures of each group of neurons, in the experiment's order.
    pub groups: Vec<GroupSummary>,
    /// The figures of each synapse block, in the experiment's order.
    pub blocks: Vec<BlockSummary>,
    /// The counts of the events that were sent, delivered and lost.
    pub events: EventSummary,
    /// On a wafer, the figures of each chip in use, including those that only carry routes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub chips: Vec<ChipSummary>,
    /// What the mapper has realised, if the experiment has a network.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mapping: Option<MappingSummary>,
    /// On a wafer, the figures of the processor of each chip that has a program.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub processors: Vec<ProcessorSummary>,
    /// The figures of the processor, if the chip has a program. On a wafer, they are those of the
    /// first such chip.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub processor: Option<ProcessorSummary>,
    /// The figures of the trials, if the experiment has an environment.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub environment: Option<EnvironmentSummary>,
    /// The notes on what was rounded or clipped, or looks wrong.
    pub notes: Vec<Note>,
}

impl Summary {
    /// The faults of all processors. A rule that is broken at the same program address on several
    /// chips is listed once.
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

/// The figures of one group of neurons.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupSummary {
    /// The group's name in the experiment.
    pub name: String,
    /// The numbers that the group's neurons have in [`Spike::neuron`](crate::Spike::neuron).
    pub neurons: Range<usize>,
    /// The number of spikes of the whole group.
    pub spikes: u64,
    /// The mean firing rate of a neuron of the group, in Hz.
    pub mean_rate_hz: f64,
}

/// The figures of one synapse block.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BlockSummary {
    /// The synapse block's name in the experiment.
    pub name: String,
    /// The number of synapses in the synapse block.
    pub synapses: usize,
    /// The number of its synapses that lie in plastic rows.
    pub plastic: usize,
    /// The highest weight level that the synapses can have.
    pub top_level: f64,
    /// The present mean weight level of the synapses.
    pub mean_level: f64,
    /// The number of synapses that are nearest to each of up to 32 evenly spaced levels, from 0 to
    /// `top_level`.
    pub histogram: Vec<usize>,
}

/// The counts of events on the buses. `sent` is the sum of `delivered`, `dropped` and `in_flight`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EventSummary {
    /// The number of events that neurons, generators and stimuli have sent.
    pub sent: u64,
    /// The number of events that have reached the end of their bus.
    pub delivered: u64,
    /// The number of delivered events that no synapse listened to, on buses that do not leave their
    /// chip.
    pub unheard: u64,
    /// The number of events that were lost, in all places together.
    pub dropped: u64,
    /// The number of events that are still in priority encoders, in mergers or on a bus.
    pub in_flight: u64,
    /// The losses at each place where events can be lost, including places that have lost none.
    pub losses: Vec<LossSummary>,
    /// The number of copies of delivered events that have reached the drivers of other chips.
    pub relayed: u64,
    /// The number of events that a Spikey's host has moved to a later cycle, because their FIFO
    /// already had an event in that cycle.
    #[serde(skip_serializing_if = "crate::config::is_default")]
    pub postponed: u64,
    /// The counts of the copies of events for the host, if any output sends to the host.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outward: Option<LinkSummary>,
}

/// The counts of events on the links to the host.
///
/// `sent` is the sum of `recorded`, the `losses` and `in_flight`. An event that is lost here is
/// missing only from the host's recording.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LinkSummary {
    /// The number of events that output mergers have sent toward the host.
    pub sent: u64,
    /// The number of events that the host has recorded.
    pub recorded: u64,
    /// The number of events that are still in buffers or on a link.
    pub in_flight: u64,
    /// The losses at each place on the way to the host.
    pub losses: Vec<LossSummary>,
}

/// One place where events get lost.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LossSummary {
    /// The name of the place.
    pub place: &'static str,
    /// The reason why events are lost at this place.
    pub cause: &'static str,
    /// The number of events that were lost here.
    pub events: u64,
    /// On a wafer, the chips on which the events were lost, starting with the one that lost most.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub chips: Vec<usize>,
    /// The setting that cures the loss, on a wafer that has lost events here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remedy: Option<&'static str>,
}

/// What the program of one plasticity processor has done.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ProcessorSummary {
    /// On a wafer, the number of the processor's chip.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chip: Option<usize>,
    /// The name of the program's file, or of the built-in program.
    pub program: String,
    /// The size in bytes of the program's code and data, without the stack.
    pub image_bytes: u64,
    /// The hardware frequency of the processor's clock, in MHz.
    pub clock_mhz: f64,
    /// The number of processor cycles since reset.
    pub cycles: u64,
    /// The number of cycles in which the processor was not asleep.
    pub awake_cycles: u64,
    /// The number of instructions that the processor has issued.
    pub instructions: u64,
    /// The number of finished sweeps, which are stretches of work on the synapse arrays.
    pub sweeps: u64,
    /// The biological time that the slowest sweep took, in ms.
    pub longest_sweep_ms: f64,
    /// The number of plastic synapses, divided by the mean biological time of a sweep in s.
    pub synapses_per_s: f64,
    /// The number of words from the host that the program has not yet taken from the mailbox.
    pub mail_waiting: usize,
    /// The number of words from the host that were lost because the mailbox was full.
    pub mail_dropped: u64,
    /// The program's traps, and its accesses and array operations that were lost or refused.
    /// `vwafer check` finds more kinds of fault.
    pub faults: Vec<Finding>,
}

/// The figures of the trials so far.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EnvironmentSummary {
    /// The number of trials that have ended.
    pub trials: u64,
    /// The mean reward over the first tenth of the experiment's trials, once that tenth has begun.
    pub first_reward: Option<f64>,
    /// The mean reward over the last tenth of the experiment's trials, once that tenth has begun.
    pub last_reward: Option<f64>,
}
