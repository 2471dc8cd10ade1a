//! What a simulation runs on, and what both kinds of chip have in common.

use crate::probe::{Sampler, SynapseValue};
use crate::spikey_station::SpikeyStation;
use crate::station::Station;
use serde::{Deserialize, Serialize};
use vwafer_base::{ArrayRow, Column, Row, Time};
use vwafer_chip::Hicann;
use vwafer_chip::spikey::Spikey;
use vwafer_neuron::{NeuronId, NeuronState};
use vwafer_wafer::Traffic;

/// A station is a HICANN, or one of a Spikey's two blocks. All of a Spikey's neurons and senders count
/// as station 0's.
#[derive(Clone, Serialize, Deserialize)]
pub enum Machine {
    Hicanns(Vec<Station>, Traffic),
    Spikey(Box<SpikeyStation>),
}

/// One station, to look at.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Hicann(&'a Hicann),
    Spikey(&'a Spikey, usize),
}

impl Machine {
    /// None for a Spikey.
    pub fn stations(&self) -> &[Station] {
        if let Self::Hicanns(stations, _) = self { stations } else { &[] }
    }

    pub fn stations_mut(&mut self) -> &mut [Station] {
        if let Self::Hicanns(stations, _) = self { stations } else { &mut [] }
    }

    pub fn spikey(&self) -> Option<&Spikey> {
        if let Self::Spikey(station) = self { Some(&station.chip) } else { None }
    }

    pub fn view(&self, station: usize) -> View<'_> {
        match self {
            Self::Hicanns(stations, _) => View::Hicann(&stations[station].chip),
            Self::Spikey(spikey) => View::Spikey(&spikey.chip, station),
        }
    }

    /// By station.
    pub fn samplers(&self) -> Vec<&Vec<Sampler>> {
        match self {
            Self::Hicanns(stations, _) => {
                stations.iter().map(|station| &station.samplers).collect()
            }
            Self::Spikey(spikey) => spikey.samplers.iter().collect(),
        }
    }

    /// The values that the probes will sample up to that time.
    pub fn samples_until(&self, time: Time) -> f64 {
        self.samplers().into_iter().flatten().map(|sampler| sampler.samples_until(time)).sum()
    }

    pub fn samplers_mut(&mut self) -> Vec<&mut Vec<Sampler>> {
        match self {
            Self::Hicanns(stations, _) => {
                stations.iter_mut().map(|station| &mut station.samplers).collect()
            }
            Self::Spikey(spikey) => spikey.samplers.iter_mut().collect(),
        }
    }

    /// By station: those that have not been collected.
    pub fn spikes_mut(&mut self) -> Vec<&mut Vec<(Time, NeuronId)>> {
        match self {
            Self::Hicanns(stations, _) => {
                stations.iter_mut().map(|station| &mut station.spikes).collect()
            }
            Self::Spikey(spikey) => vec![&mut spikey.spikes],
        }
    }

    pub fn force_spike(&mut self, (station, neuron): (usize, NeuronId), time: Time) {
        match self {
            Self::Hicanns(stations, _) => stations[station].chip.force_spike(time, neuron),
            Self::Spikey(spikey) => spikey.chip.force_spike(time, neuron),
        }
    }

    pub fn set_probe_current(&mut self, (station, neuron): (usize, NeuronId), current_pA: f64) {
        match self {
            Self::Hicanns(stations, _) => {
                stations[station].chip.set_probe_current(neuron, current_pA)
            }
            Self::Spikey(spikey) => spikey.chip.set_probe_current(neuron, current_pA),
        }
    }

    pub fn set_weight(&mut self, station: usize, (row, column): (Row, Column), level: f64) {
        match self {
            Self::Hicanns(stations, _) => stations[station].chip.arrays[row.half().index()]
                .set_weight(ArrayRow::of(row), column, level),
            Self::Spikey(spikey) => {
                spikey.chip.blocks[station].set_weight(row.index(), column.index(), level)
            }
        }
    }
}

impl<'a> View<'a> {
    pub fn now(self) -> Time {
        match self {
            Self::Hicann(chip) => chip.now(),
            Self::Spikey(chip, _) => chip.now(),
        }
    }

    pub fn hicann(self) -> Option<&'a Hicann> {
        if let Self::Hicann(chip) = self { Some(chip) } else { None }
    }

    pub fn spikes(self) -> &'a [(Time, NeuronId)] {
        match self {
            Self::Hicann(chip) => &chip.spikes,
            Self::Spikey(chip, _) => &chip.spikes,
        }
    }

    pub fn neuron(self, neuron: NeuronId) -> NeuronState {
        match self {
            Self::Hicann(chip) => chip.neuron(neuron),
            Self::Spikey(chip, _) => chip.neuron(neuron),
        }
    }

    #[inline]
    pub fn weight(self, (row, column): (Row, Column)) -> f64 {
        match self {
            Self::Hicann(chip) => chip.arrays[row.half().index()].weight(ArrayRow::of(row), column),
            Self::Spikey(chip, block) => chip.blocks[block].weight(row.index(), column.index()),
        }
    }

    /// Those of some columns of a row.
    #[inline]
    pub fn for_each_weight(self, row: Row, columns: &[Column], mut visit: impl FnMut(f64)) {
        match self {
            Self::Hicann(chip) if columns.len() > Column::COUNT / 8 => {
                let weights = chip.arrays[row.half().index()].weights(ArrayRow::of(row));
                columns.iter().for_each(|column| visit(weights[column.index()]));
            }
            _ => columns.iter().for_each(|&column| visit(self.weight((row, column)))),
        }
    }

    /// By column, unless the sensors are off.
    pub fn charges(self, row: Row) -> Option<Vec<[f32; 2]>> {
        match self {
            Self::Hicann(chip) => {
                chip.arrays[row.half().index()].charges(chip.now(), ArrayRow::of(row))
            }
            Self::Spikey(chip, block) => chip.blocks[block].charges(chip.now(), row.index()),
        }
    }

    pub fn stp_partition(self, (row, column): (Row, Column)) -> f64 {
        match self {
            Self::Hicann(chip) => {
                let array = &chip.arrays[row.half().index()];
                array.stp_partition(
                    chip.now(),
                    row.driver(),
                    array.address(ArrayRow::of(row), column),
                )
            }
            Self::Spikey(chip, block) => {
                chip.blocks[block].stp_partition(chip.now(), row.index()).unwrap_or(0.0)
            }
        }
    }

    /// Whether the row has the part that holds this value.
    pub fn has(self, row: Row, value: SynapseValue) -> bool {
        match (self, value) {
            (_, SynapseValue::Weight) => true,
            (Self::Hicann(chip), SynapseValue::Charge(_)) => {
                chip.arrays[row.half().index()].has_sensors()
            }
            (Self::Hicann(chip), SynapseValue::Partition) => {
                chip.arrays[row.half().index()].driver(row.driver()).stp.on
            }
            (Self::Spikey(chip, block), SynapseValue::Charge(_)) => {
                chip.blocks[block].has_sensors()
            }
            (Self::Spikey(chip, block), SynapseValue::Partition) => {
                chip.blocks[block].stp_partition(chip.now(), row.index()).is_some()
            }
        }
    }
}
