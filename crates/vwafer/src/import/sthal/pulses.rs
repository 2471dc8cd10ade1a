//! The pulses that a dump's FPGAs send and have received.

use super::chip::DumpedChip;
use super::senders::{STIMULUS, Senders, takes_pulses};
use crate::build::FPGA_OF_RETICLE;
use crate::error::Result;
use crate::formats::spike_file::TICK;
use crate::import::{Output, ron_text};
use std::collections::BTreeMap;
use vwafer_base::{Channel, ChipId};
use vwafer_bus::layer1;
use vwafer_input::boost_xml::Record;
use vwafer_input::unit::scaled;
use vwafer_input::{Bounds, Error};

pub const SENT_FILE: &str = "input.csv";
pub const RECEIVED_FILE: &str = "received.csv";
/// The longest experiment, less the margin after the last pulse.
const TICKS: Bounds = Bounds::whole(0.0, 2e11);

/// The times in ms, by output and address.
type Trains = BTreeMap<(layer1::Output, usize), Vec<f64>>;

#[derive(Default)]
pub struct Pulses {
    sent: Trains,
    received: Trains,
}

impl Pulses {
    /// Passes over a record that is no FPGA.
    pub fn take(&mut self, record: &Record) -> vwafer_input::Result<()> {
        add(record, "send_pulses/events", &mut self.sent)?;
        add(record, "pending_send_pulses", &mut self.sent)?;
        // Older dumps keep these in a container, too.
        add(record, "received_pulses/events", &mut self.received)?;
        add(record, "received_pulses", &mut self.received)
    }

    pub fn last_ms(&self) -> f64 {
        self.sent.values().chain(self.received.values()).flatten().copied().fold(0.0, f64::max)
    }

    /// Enters the trains as senders, and returns the experiment's `stimuli` in RON.
    pub fn write_sent(
        &self,
        chips: &BTreeMap<ChipId, DumpedChip>,
        senders: &mut Senders,
        output: &mut Output,
    ) -> Result<String> {
        let mut table = String::new();
        let mut count = 0;
        for (&(to, address), times) in &self.sent {
            if chips
                .get(&to.chip)
                .is_some_and(|chip| chip.place.is_some() && takes_pulses(chip, to.channel))
            {
                add_lines(&mut table, times, senders.add_train(to, address));
                count += 1;
            } else {
                let kind = "pulses for a channel that does not point inward, or whose merger does not take them";
                output
                    .left_out
                    .add_at(kind, format!("{} for address {address} of {to}", times.len()));
            }
        }
        if count == 0 {
            return Ok(String::new());
        }
        let path = output.add_data(SENT_FILE, format!("time_ms,source\n{table}"))?;
        Ok(format!(
            "    // The pulses that the FPGAs send. Each chip's `inputs` say where a train enters.\n    stimuli: [(name: {STIMULUS:?}, count: {count}, spikes: File({path:?}))],\n"
        ))
    }

    /// Adds a recording, if pulses of neurons were received.
    pub fn write_received(&self, senders: &Senders, output: &mut Output) -> Result<()> {
        let mut table = String::new();
        for (&(from, address), times) in &self.received {
            match senders.neuron_number(from, address) {
                Some(neuron) => add_lines(&mut table, times, neuron),
                None => output.left_out.add_at(
                    "received pulses that are no neuron's",
                    format!("{} from address {address} of {from}", times.len()),
                ),
            }
        }
        if table.is_empty() {
            return Ok(());
        }
        let path = output.add_data(RECEIVED_FILE, format!("time_ms,neuron\n{table}"))?;
        let introduction = format!(
            "The pulses that the FPGAs have received in sthal's dump `{}`, for `vwafer replay`. They are only those of neurons whose output points outward, less what the links have lost.",
            output.source
        );
        let recording = format!(
            "{}Recording(version: 1, experiment: File({:?}), spikes: (path: {path:?}))\n",
            ron_text::comment("", &introduction),
            output.name()
        );
        output.has_recording = true;
        output.folder.add(&output.beside("recording.ron"), recording)
    }
}

fn add_lines(table: &mut String, times_ms: &[f64], id: usize) {
    table.extend(times_ms.iter().map(|ms| format!("{ms},{id}\n")));
}

fn add(record: &Record, list: &str, trains: &mut Trains) -> vwafer_input::Result<()> {
    let labels = record.list(&format!("{list}/pulse_address/label"));
    let ticks = record.list(&format!("{list}/time"));
    if labels.len() != ticks.len() {
        return Err(Error::new(format!(
            "`{list}` has {} labels for {} times",
            labels.len(),
            ticks.len()
        )));
    } else if labels.is_empty() {
        return Ok(());
    }
    let fpga = record.list("coordinate").first();
    let reticle = FPGA_OF_RETICLE.iter().position(|&number| Some(&(number as f64)) == fpga);
    let reticle = reticle
        .ok_or_else(|| Error::new("this FPGA has pulses, but no `coordinate` from 0 to 47"))?;
    let mut chips: Vec<ChipId> = ChipId::all().filter(|chip| chip.reticle() == reticle).collect();
    chips.sort_by_key(|chip| chip.link());
    for (index, (&label, &tick)) in labels.iter().zip(ticks).enumerate() {
        let check = Bounds::whole(0.0, 16383.0).check(label).and(TICKS.check(tick));
        check.map_err(|cause| Error::new(format!("pulse {index} of `{list}`: {cause}")))?;
        // An FPGA has one reticle, so the two highest bits, which number it, tell nothing.
        let label = label as usize;
        let output = layer1::Output {
            chip: chips[label >> 9 & 7],
            channel: Channel::wrapping(7 - (label >> 6 & 7)),
        };
        trains.entry((output, label & 63)).or_default().push(scaled(tick, TICK.ms()));
    }
    Ok(())
}
