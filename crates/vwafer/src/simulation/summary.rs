//! Works out the summary.

use super::Simulation;
use crate::formats::program::Loaded;
use crate::layout::Block;
use crate::layout::Layout;
use crate::results::{
    BlockSummary, ChipSummary, EventSummary, GroupSummary, LinkSummary, LossSummary,
    ProcessorSummary, RELEASE, Summary,
};
use std::ops::Range;
use vwafer_base::ChipId;
use vwafer_engine::{EventBooks, LostEvents, NodeId, Overload};
use vwafer_program::Finding;

const MOST_BINS: usize = 32;

/// The quotient, or zero if there is nothing to divide by.
fn ratio(sum: f64, count: f64) -> f64 {
    if count > 0.0 { sum / count } else { 0.0 }
}

/// The synapses of one node.
#[derive(Clone, Copy, Default)]
struct SynapseCount {
    all: usize,
    plastic: usize,
    /// The sum of the levels of the plastic synapses.
    levels: f64,
    at_top: usize,
}

impl Simulation {
    /// The figures of the run so far, whether or not its recording has been taken.
    pub fn summary(&self) -> Summary {
        let (biological_s, layout, machine) =
            (self.now().as_s(), &self.layout, &self.state.machine);
        let spikes = |neurons: Range<usize>| self.state.spike_counts[neurons].iter().sum::<u64>();
        let rate_hz = |neurons: Range<usize>| {
            ratio(spikes(neurons.clone()) as f64, neurons.len() as f64 * biological_s)
        };
        let groups = layout.groups.iter().map(|group| GroupSummary {
            name: group.name.clone(),
            neurons: group.neurons.clone(),
            spikes: spikes(group.neurons.clone()),
            mean_rate_hz: rate_hz(group.neurons.clone()),
        });
        let mut counts = vec![SynapseCount::default(); layout.nodes.len()];
        let blocks: Vec<_> =
            layout.blocks.iter().map(|block| self.summarise(block, &mut counts)).collect();
        let per_plastic = |value: fn(&SynapseCount) -> f64| {
            let plastic: usize = counts.iter().map(|count| count.plastic).sum();
            (plastic > 0).then(|| counts.iter().map(value).sum::<f64>() / plastic as f64)
        };
        let slowest = |controller: usize| {
            machine.nodes().filter_map(|node| node.visit_periods()[controller]).max()
        };
        let processors = layout.programs().filter_map(|(node, loaded)| {
            self.summarise_processor(node, loaded, counts[node.index()].plastic as f64)
        });
        let (processors, neurons): (Vec<_>, _) = (processors.collect(), layout.neuron_places.len());
        Summary {
            version: 1,
            release: RELEASE,
            title: self.experiment.title.clone(),
            hardware: self.experiment.hardware.chip,
            seed: self.experiment.seed,
            chip_seed: self.experiment.hardware.chip_seed,
            limits: self.experiment.hardware.limits_in_force(),
            biological_s,
            partial: self.time() < layout.duration,
            neurons,
            synapses: blocks.iter().map(|block| block.synapses).sum(),
            output_spikes: spikes(0..neurons),
            mean_rate_hz: rate_hz(0..neurons),
            mean_level: per_plastic(|count| count.levels),
            top_level_share: per_plastic(|count| count.at_top as f64),
            controller_hz: [0, 1]
                .map(|half| Some(1.0 / layout.speed_up.biological(slowest(half)?).as_s())),
            weight_changes: machine.nodes().map(|node| node.weight_changes()).sum(),
            groups: groups.collect(),
            blocks,
            events: events(machine.books(), &self.layout),
            chips: self.summarise_chips(&counts),
            mapping: layout.mapping.clone(),
            processor: processors.first().cloned(),
            processors: if layout.is_wafer() { processors } else { Vec::new() },
            environment: self.state.host.as_ref().map(|host| host.summary()),
            notes: self.warnings_of_strain().chain(layout.notes.iter().cloned()).collect(),
        }
    }

    fn summarise(&self, block: &Block, counts: &mut [SynapseCount]) -> BlockSummary {
        let top_level = block.resolution().top();
        let (mut histogram, mut levels, mut plastic) =
            (vec![0; (top_level as usize + 1).min(MOST_BINS)], 0.0, 0);
        let bins_a_level = (histogram.len() - 1) as f64 / top_level;
        for part in &block.parts {
            let (node, swept) =
                (self.state.machine.node(part.node), &self.layout.node(part.node).plastic);
            let count = &mut counts[part.node.index()];
            part.for_each_row(|row, columns| {
                let (mut sum, mut at_top) = (0.0, 0);
                node.for_each_weight(row, columns, |level| {
                    histogram[(level.min(top_level) * bins_a_level + 0.5) as u32 as usize] += 1;
                    sum += level;
                    at_top += usize::from(level >= top_level);
                });
                levels += sum;
                count.all += columns.len();
                if swept.get(row.index()).is_some_and(|bit| *bit) {
                    plastic += columns.len();
                    count.plastic += columns.len();
                    count.levels += sum;
                    count.at_top += at_top;
                }
            });
        }
        let synapses = histogram.iter().sum();
        BlockSummary {
            name: block.name.clone(),
            synapses,
            plastic,
            top_level,
            mean_level: ratio(levels, synapses as f64),
            histogram,
        }
    }

    fn summarise_chips(&self, counts: &[SynapseCount]) -> Vec<ChipSummary> {
        let mut chips = self.layout.usage.clone();
        for ((layout, node), count) in
            self.layout.nodes.iter().zip(self.state.machine.nodes()).zip(counts)
        {
            let Some(chip) =
                chips.iter_mut().find(|chip| Some(chip.chip) == layout.chip.map(ChipId::index))
            else {
                continue;
            };
            chip.spikes =
                layout.numbers.iter().map(|&neuron| self.state.spike_counts[neuron as usize]).sum();
            chip.synapses = count.all;
            chip.dropped_events = node.hicann().map_or(0, |chip| chip.bus.counts().all_dropped());
        }
        chips
    }

    fn summarise_processor(
        &self,
        node: NodeId,
        loaded: &Loaded,
        plastic_synapses: f64,
    ) -> Option<ProcessorSummary> {
        let processor = self.state.machine.node(node).processor()?;
        let (core, record) = (&processor.core, &processor.core.record);
        let biological = |cycles| self.layout.speed_up.biological(processor.clock.edge(cycles));
        let sweeps = &record.sweeps;
        Some(ProcessorSummary {
            chip: self.layout.node(node).chip.map(ChipId::index),
            program: loaded.file_name(),
            image_bytes: loaded.program.image_bytes(),
            clock_mhz: self.experiment.hardware.processor.0.clock_mhz,
            cycles: core.cycle(),
            awake_cycles: core.cycle() - record.asleep_cycles,
            instructions: record.instructions,
            sweeps: sweeps.count,
            longest_sweep_ms: biological(sweeps.longest_cycles).as_ms(),
            synapses_per_s: ratio(
                plastic_synapses * sweeps.count as f64,
                biological(sweeps.total_cycles).as_s(),
            ),
            mail_waiting: processor.mailbox.waiting(),
            mail_dropped: processor.mailbox.dropped,
            faults: record
                .faults
                .iter()
                .map(|fault| Finding::of_fault(&loaded.program, fault))
                .collect(),
        })
    }
}

/// A network and its mapped wafer have the same summary, so each remedy serves both.
fn remedy(overload: Overload) -> &'static str {
    match overload {
        Overload::Stimuli => {
            "spread the trains over more links, which the mapper does if the stimulus has an `expected_rate_hz` as high as its peak rate, or lower `hardware.speed_up`"
        }
        Overload::Spikes => {
            "put fewer neurons on a bus, which the mapper does if the population has an `expected_rate_hz` as high as its peak rate, or lower `hardware.speed_up`"
        }
        Overload::Recording => {
            "record fewer neurons through one link, which the mapper sees to if the population has an `expected_rate_hz` as high as its peak rate, or lower `hardware.speed_up`"
        }
    }
}

fn events(books: EventBooks, layout: &Layout) -> EventSummary {
    let loss = |LostEvents { place, cause, events, nodes, overload }| {
        let chips: Vec<usize> =
            nodes.into_iter().filter_map(|node| Some(layout.node(node).chip?.index())).collect();
        let remedy = overload.filter(|_| !chips.is_empty()).map(remedy);
        LossSummary { place, cause, events, chips, remedy }
    };
    let losses = |all: Vec<LostEvents>| all.into_iter().map(loss).collect();
    EventSummary {
        sent: books.sent,
        delivered: books.delivered,
        unheard: books.unheard,
        dropped: books.dropped,
        in_flight: books.in_flight,
        losses: losses(books.losses),
        relayed: books.relayed,
        postponed: books.postponed,
        outward: books.outward.map(|link| LinkSummary {
            sent: link.sent,
            recorded: link.recorded,
            in_flight: link.in_flight,
            losses: losses(link.losses),
        }),
    }
}
