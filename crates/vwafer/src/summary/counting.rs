//! Works out the summary.

use super::*;
use crate::Simulation;
use crate::files::program::Loaded;
use crate::plan::Block;
use vwafer_base::ChipId;
use vwafer_bus::link::{Outward, OutwardCounts};
use vwafer_bus::{EventBus, Loss};

const MOST_BINS: usize = 32;

/// Zero if there is nothing to divide by.
fn ratio(sum: f64, count: f64) -> f64 {
    if count > 0.0 { sum / count } else { 0.0 }
}

/// The synapses of one station.
#[derive(Clone, Copy, Default)]
struct Tally {
    all: usize,
    plastic: usize,
    /// Of the plastic ones.
    levels: f64,
    at_top: usize,
}

impl Simulation {
    /// The figures of the run so far, whether or not its recording has been taken.
    pub fn summary(&self) -> Summary {
        let (biological_s, layout, stations) =
            (self.now().as_s(), &self.layout, self.state.machine.stations());
        let spikey = self.state.machine.spikey();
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
        let mut tallies = vec![Tally::default(); layout.chips.len()];
        let blocks: Vec<_> =
            layout.blocks.iter().map(|block| self.summarise(block, &mut tallies)).collect();
        let per_plastic = |value: fn(&Tally) -> f64| {
            let count: usize = tallies.iter().map(|tally| tally.plastic).sum();
            (count > 0).then(|| tallies.iter().map(value).sum::<f64>() / count as f64)
        };
        let slowest = |half: usize| {
            stations
                .iter()
                .filter_map(|station| station.chip.arrays[half].visit_period())
                .max()
                .or(spikey.filter(|_| half == 0).and_then(|chip| chip.visit_period()))
        };
        let processors = layout.programs().filter_map(|(station, loaded)| {
            self.summarise_processor(station, loaded, tallies[station].plastic as f64)
        });
        let (processors, neurons): (Vec<_>, _) = (processors.collect(), layout.homes.len());
        Summary {
            version: 1,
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
            mean_level: per_plastic(|tally| tally.levels),
            top_level_share: per_plastic(|tally| tally.at_top as f64),
            controller_hz: [0, 1]
                .map(|half| Some(1.0 / layout.speed_up.biological(slowest(half)?).as_s())),
            weight_changes: stations
                .iter()
                .flat_map(|station| &station.chip.arrays)
                .map(|array| array.weight_changes())
                .chain(
                    spikey.iter().flat_map(|chip| &chip.blocks).map(|block| block.weight_changes),
                )
                .sum(),
            groups: groups.collect(),
            blocks,
            events: spikey.map_or_else(|| self.events(), super::spikey::events),
            chips: self.summarise_chips(&tallies),
            mapping: layout.mapping.clone(),
            processor: processors.first().cloned(),
            processors: if layout.is_wafer() { processors } else { Vec::new() },
            environment: self.state.host.as_ref().map(|host| host.summary()),
            notes: layout.notes.clone(),
        }
    }

    fn summarise(&self, block: &Block, tallies: &mut [Tally]) -> BlockSummary {
        let top_level = block.resolution().top();
        let (mut histogram, mut levels, mut plastic) =
            (vec![0; (top_level as usize + 1).min(MOST_BINS)], 0.0, 0);
        let bins_a_level = (histogram.len() - 1) as f64 / top_level;
        for part in &block.parts {
            let (station, swept, tally) = (
                self.state.machine.view(part.station),
                &self.layout.chips[part.station].plastic,
                &mut tallies[part.station],
            );
            part.for_each_row(|row, columns| {
                let (mut sum, mut at_top) = (0.0, 0);
                station.for_each_weight(row, columns, |level| {
                    histogram[(level.min(top_level) * bins_a_level + 0.5) as u32 as usize] += 1;
                    (sum, at_top) = (sum + level, at_top + usize::from(level >= top_level));
                });
                (levels, tally.all) = (levels + sum, tally.all + columns.len());
                if swept.get(row.index()).is_some_and(|bit| *bit) {
                    (plastic, tally.plastic) =
                        (plastic + columns.len(), tally.plastic + columns.len());
                    (tally.levels, tally.at_top) = (tally.levels + sum, tally.at_top + at_top);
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

    fn summarise_chips(&self, tallies: &[Tally]) -> Vec<ChipSummary> {
        let mut chips = self.layout.usage.clone();
        for ((layout, station), tally) in
            self.layout.chips.iter().zip(self.state.machine.stations()).zip(tallies)
        {
            let Some(chip) =
                chips.iter_mut().find(|chip| Some(chip.chip) == layout.id.map(ChipId::index))
            else {
                continue;
            };
            chip.spikes =
                layout.numbers.iter().map(|&neuron| self.state.spike_counts[neuron as usize]).sum();
            (chip.synapses, chip.dropped_events) =
                (tally.all, station.chip.bus.counts().all_dropped());
        }
        chips
    }

    fn summarise_processor(
        &self,
        station: usize,
        loaded: &Loaded,
        plastic_synapses: f64,
    ) -> Option<ProcessorSummary> {
        let processor = self.state.machine.stations()[station].chip.processor.as_ref()?;
        let (core, record) = (&processor.core, &processor.core.record);
        let biological = |cycles| self.layout.speed_up.biological(processor.clock.edge(cycles));
        let sweeps = &record.sweeps;
        Some(ProcessorSummary {
            chip: self.layout.chips[station].id.map(ChipId::index),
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

    fn events(&self) -> EventSummary {
        let chips = || self.state.machine.stations().iter().map(|station| &station.chip);
        let sum = |count: &dyn Fn(&EventBus) -> u64| chips().map(|chip| count(&chip.bus)).sum();
        let loss = |&loss: &Loss| LossSummary {
            place: loss.place(),
            cause: loss.cause(),
            events: sum(&|bus| bus.counts().dropped(loss)),
        };
        let links = || chips().filter_map(|chip| chip.bus.outward.as_deref());
        let outward =
            |count: fn(OutwardCounts) -> u64| links().map(|link| count(link.counts)).sum();
        EventSummary {
            sent: sum(&|bus| bus.counts().sent),
            delivered: sum(&|bus| bus.counts().delivered),
            unheard: chips().map(|chip| chip.unheard).sum(),
            dropped: sum(&|bus| bus.counts().all_dropped()),
            in_flight: sum(&EventBus::in_flight),
            losses: Loss::ALL.iter().map(loss).collect(),
            relayed: sum(&|bus| bus.counts().relayed),
            postponed: 0,
            outward: links().next().map(|_| LinkSummary {
                sent: outward(|counts| counts.sent),
                recorded: outward(|counts| counts.recorded),
                in_flight: links().map(Outward::in_flight).sum(),
                losses: vec![
                    LossSummary {
                        place: "outward link",
                        cause: "its send buffer was full",
                        events: outward(|counts| counts.overflowed),
                    },
                    LossSummary {
                        place: "FPGA's filter",
                        cause: "it discards address 0 on request",
                        events: outward(|counts| counts.discarded),
                    },
                ],
            }),
        }
    }
}
