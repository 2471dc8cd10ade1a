//! What is recorded besides the spikes.

use super::Select;
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// An order to record an inner value, which does not disturb the emulated chip.
///
/// Each probe gives a [`Trace`](crate::Trace) that is named after its subject and kind, such as
/// `cell.membrane`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Probe {
    /// The spikes of a group of neurons.
    Spikes(Watch),
    /// The events of a stimulus, generator or group of neurons as they reach the drivers.
    Events(Watch),
    /// The events of a stimulus, generator or group of neurons as the host records them over the
    /// chip's link. They have timestamps in ticks of 4 ns of hardware time, come in order of
    /// arrival, and lack those that the link has lost.
    Link(Watch),
    /// The membrane voltages of a group of neurons, in mV.
    Membrane(Watch),
    /// The synaptic conductances of a group of neurons in nS, as the traces `g_exc` and `g_inh`.
    Conductances(Watch),
    /// The adaptation currents of a group of neurons, in pA.
    Adaptation(Watch),
    /// The weight levels of a synapse block.
    Weights(Watch),
    /// The correlation capacitors of a synapse block in spike pairs of zero interval, as the traces
    /// `causal` and `acausal`.
    Capacitors(Watch),
    /// The state I of short-term plasticity that the drivers of a synapse block keep for each
    /// synapse's sender.
    Stp(Watch),
    /// A variable of the processor's program, as signed 32-bit words.
    Variable(Watch),
}

/// What a [`Probe`] looks at, and when.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Watch {
    /// The name of the group, stimulus, generator, synapse block or variable to record. Required.
    pub of: String,
    /// The members to record. The default is all. Synapses are counted row by row, and on a wafer
    /// by source and target.
    pub select: Option<Select>,
    /// Keeps only the synapses from these senders. `select` then counts among those that are kept.
    pub sources: Option<Select>,
    /// Keeps only the synapses to these neurons. `select` then counts among those that are kept.
    pub targets: Option<Select>,
    /// The time between samples, in ms. The default is one step for neurons, and a hundredth of the
    /// experiment's duration for synapses and variables.
    pub every_ms: Option<f64>,
    /// The time of the first sample, in ms. The default is 0.
    pub start_ms: f64,
    /// The time after which no sample is taken, in ms. By default sampling never stops.
    pub stop_ms: Option<f64>,
    /// The format of the trace's file. The default is [`Format::Csv`].
    pub format: Format,
    /// The name that stands for `of` in the trace's name. The default is `of` itself.
    pub name: Option<String>,
}

/// The format of a probe's file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// A CSV file with a header line. This is the default.
    #[default]
    Csv,
    /// A NumPy array of 64-bit floats, with the same columns as the CSV file.
    Npy,
}
