//! The parts of an array, wired together.

mod events;
mod jumps;

pub(crate) use jumps::SynapseDelays;
pub use jumps::SynapticJump;

use crate::bits::{Bits, at};
use crate::cells::{Cells, Combine};
use crate::command::{Command, CommandWord};
use crate::controller::{Controller, ControllerConfig};
use crate::driver::DriverConfig;
use crate::listeners::Listeners;
use crate::registers::Registers;
use crate::sensors::{SensorConfig, Sensors};
use crate::sram::{Conductances, Sram, WeightCurve};
use crate::stp::UtilisationRange;
use crate::stp_groups::StpGroups;
use crate::table::Resolution;
use serde::{Deserialize, Serialize};
use vwafer_base::{Address, ArrayRow, Column, Driver, Half, Seed, SpeedUp, Time};

#[derive(Clone, Debug)]
pub struct ArrayConfig {
    pub half: Half,
    pub speed_up: SpeedUp,
    /// Row addresses below this do not exist.
    pub first_address: u8,
    /// The columns that end in a neuron.
    pub connected: Vec<Column>,
    pub drivers: Vec<DriverConfig>,
    pub combine: Vec<Combine>,
    pub utilisation_range: UtilisationRange,
    pub resolution: Resolution,
    pub curve: WeightCurve,
    pub weight_mismatch: f64,
    pub sensors: Option<SensorConfig>,
    pub common_reset: bool,
    pub controller: ControllerConfig,
    pub mismatch_seed: Seed,
    pub noise_seed: Seed,
}

/// What one synapse starts with. For combined rows it describes the pair.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SynapseSetting {
    pub column: Column,
    pub decoder: u8,
    pub weight: f32,
    /// Causal, then acausal.
    pub charges: [f32; 2],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SynapseArray {
    pub(crate) drivers: Vec<DriverConfig>,
    stp: StpGroups,
    /// None once drivers or decoders have changed.
    #[serde(skip)]
    pub(crate) listeners: Option<Listeners>,
    connected: Bits,
    pub(crate) cells: Cells,
    pub(crate) controller: Controller,
    pub(crate) registers: Registers,
    pub conductances: Conductances,
    #[serde(default)]
    delays: SynapseDelays,
    /// Those of rows with delays. The chip takes them after each event.
    #[serde(skip)]
    delayed_jumps: Vec<SynapticJump>,
}

impl SynapseArray {
    pub fn new(config: ArrayConfig) -> Self {
        let mut sensors = config.sensors.map(|sensors| {
            Sensors::new(&sensors, ArrayRow::COUNT, config.mismatch_seed.named("sensors"))
        });
        if let Some(sensors) = &mut sensors {
            sensors.set_alarm(config.controller.policy.evaluation.alarm());
        }
        let cells = Cells {
            sram: Sram::new(
                config.resolution,
                config.curve,
                config.weight_mismatch,
                config.mismatch_seed.named("weights"),
            ),
            sensors,
            resolution: config.resolution,
            combine: config.combine,
            common_reset: config.common_reset,
            level: vwafer_base::lanes::level(),
        };
        let mut controller =
            Controller::new(config.controller, config.half, config.speed_up, config.noise_seed);
        let sweep = controller.configured_sweep();
        if let Some(word) = sweep {
            controller.start(word, Time::ZERO, &cells);
        }
        let word = sweep.unwrap_or(CommandWord(0));
        Self {
            stp: StpGroups::new(config.drivers.len()),
            drivers: config.drivers,
            listeners: None,
            connected: config.connected.iter().map(|column| column.index()).collect(),
            cells,
            controller,
            registers: Registers::new(word, config.first_address, config.utilisation_range),
            conductances: Conductances::default(),
            delays: SynapseDelays::default(),
            delayed_jumps: Vec::new(),
        }
    }

    pub(crate) fn ms(&self, time: Time) -> f64 {
        self.controller.speed_up.biological(time).as_ms()
    }

    /// Fills rows before the run.
    pub fn load<'a>(&mut self, rows: impl Iterator<Item = (ArrayRow, &'a [SynapseSetting])>) {
        for (row, synapses) in rows.filter(|(_, synapses)| !synapses.is_empty()) {
            let decoders = || synapses.iter().map(|synapse| (synapse.column, synapse.decoder));
            if self.cells.combine(row) == Combine::Single {
                self.cells.sram.set_weights(
                    row,
                    synapses.iter().map(|synapse| (synapse.column, synapse.weight)),
                );
                self.cells.sram.set_decoders(row, decoders());
            } else {
                synapses.iter().for_each(|synapse| {
                    self.set_weight(row, synapse.column, synapse.weight.into())
                });
                row.pair()
                    .into_iter()
                    .for_each(|row| self.cells.sram.set_decoders(row, decoders()));
            }
            if synapses.iter().any(|synapse| synapse.charges != [0.0; 2]) {
                let charges: Vec<_> =
                    synapses.iter().map(|synapse| (synapse.column, synapse.charges)).collect();
                self.set_charges(Time::ZERO, row, &charges);
            }
        }
        self.find_listeners();
    }

    /// When the controller next has something to do.
    #[inline]
    pub fn next_event(&self) -> Time {
        self.controller.due().min(self.registers.due())
    }

    /// Lets the controller work up to and including `until`.
    #[inline]
    pub fn advance(&mut self, until: Time) {
        if self.registers.due() <= until {
            self.finish_command();
        }
        while self.controller.due() <= until {
            self.controller.act(&mut self.cells);
        }
    }

    /// Of the synapses of `row`, which is twice a cell's if two are combined for it.
    pub fn resolution(&self, row: ArrayRow) -> Resolution {
        self.cells.combine(row).resolution(self.cells.resolution)
    }

    #[inline]
    pub fn weight(&self, row: ArrayRow, column: Column) -> f64 {
        self.cells.weight(row, column)
    }

    /// The same for each column.
    pub fn weights(&self, row: ArrayRow) -> [f64; Column::COUNT] {
        match self.cells.combine(row) {
            Combine::Single => self.cells.sram.weights(row).map(f64::from),
            _ => std::array::from_fn(|column| self.weight(row, Column::wrapping(column))),
        }
    }

    pub fn set_weight(&mut self, row: ArrayRow, column: Column, level: f64) {
        self.cells.set_weight(row, column, level);
    }

    /// What an event adds through a synapse, before mismatch and short-term plasticity.
    pub fn conductance_nS(&self, row: ArrayRow, column: Column) -> f64 {
        let cell = |row: &ArrayRow| {
            let level = self.cells.sram.weight(*row, column).into();
            self.drivers[row.index() / 2].step_nS(row.index() % 2) * self.cells.sram.curve.at(level)
        };
        if self.cells.combine(row) == Combine::Single {
            cell(&row)
        } else {
            row.pair().iter().map(cell).sum()
        }
    }

    /// What a synapse answers to, by its decoder and its strobe line.
    pub fn address(&self, row: ArrayRow, column: Column) -> Address {
        let strobe =
            self.drivers[row.index() / 2].rows[row.index() % 2].strobes[column.index() % 2];
        Address::wrapping(usize::from(strobe << 4 | self.cells.sram.decoder(row, column)))
    }

    pub fn set_decoder(&mut self, row: ArrayRow, column: Column, decoder: u8) {
        self.cells.sram.set_decoders(row, [(column, decoder)]);
        self.listeners = None;
    }

    pub fn driver(&self, driver: Driver) -> &DriverConfig {
        &self.drivers[driver.index() % self.drivers.len()]
    }

    pub fn driver_mut(&mut self, driver: Driver) -> &mut DriverConfig {
        self.listeners = None;
        let index = driver.index() % self.drivers.len();
        &mut self.drivers[index]
    }

    /// The causal and acausal charge of each column, unless the sensors are off.
    pub fn charges(&self, now: Time, row: ArrayRow) -> Option<Vec<[f32; 2]>> {
        self.cells.sensors.as_ref()?;
        let [causal, acausal] = self.cells.charges(row, self.ms(now));
        Some((0..Column::COUNT).map(|column| [at(&causal, column), at(&acausal, column)]).collect())
    }

    pub fn set_charges(&mut self, now: Time, row: ArrayRow, charges: &[(Column, [f32; 2])]) {
        let now_ms = self.ms(now);
        self.cells.set_charges(row, charges, now_ms);
        self.controller.notice(now, &self.cells);
    }

    /// The active partition that a driver of this array keeps for an address.
    pub fn stp_partition(&self, now: Time, driver: Driver, address: Address) -> f64 {
        let index = driver.index() % self.drivers.len();
        self.stp.partitions(index).at(
            &self.drivers[index].stp,
            address,
            now,
            self.controller.speed_up,
        )
    }

    /// The time between two visits of a synapse, while the automatic update runs.
    pub fn visit_period(&self) -> Option<Time> {
        self.controller.period()
    }

    /// The command that the controller works on by itself or through CREG, its row address and
    /// its column set. At a set rate a sweep has no commands that take time.
    pub fn running_command(&self) -> Option<(Command, u8, u8)> {
        self.registers.running_command().or(self.controller.running_command())
    }

    pub fn weight_changes(&self) -> u64 {
        self.controller.weight_changes
    }
}
