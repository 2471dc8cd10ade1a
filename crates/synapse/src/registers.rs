//! The controller's register map.

mod drivers;
mod layout;
mod manual;
pub mod offsets;
mod port;

pub use port::PortCost;

use crate::SynapseArray;
use crate::command::{Command, CommandWord};
use crate::sensors::RowCharges;
use crate::stp::UtilisationRange;
use crate::table::Table;
use offsets::{CFGREG, CREG, LUT, STATUS, SYNCORR, SYNIN, SYNOUT, SYNRST};
use serde::{Deserialize, Serialize};
use vwafer_base::Time;

/// The registers hold the acausal table first.
const TABLE_ORDER: [usize; 3] = [1, 0, 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RegisterError {
    #[error("the synapse controller has no register {0:#06x}")]
    Unknown(u16),
    #[error("register {0:#06x} of the synapse controller is read-only")]
    ReadOnly(u16),
    #[error("there is no command {0}; allowed are 0 to 7, 9 and 10")]
    UnknownCommand(u32),
    #[error("there is no row address {address}; allowed are {first} to 223")]
    NoSuchRow { address: u8, first: u8 },
    #[error("the last row address of the automatic update is below the first")]
    BackwardSweep,
    #[error("the automatic update would split a pair of combined rows, or mix resolutions")]
    MixedSweep,
    #[error(
        "the controller is busy, and what the chip does then is not known; wait until STATUS is 0"
    )]
    Busy,
    #[error(
        "row address {0} is not open for this; give START_READ before READ, START_RDEC before RDEC"
    )]
    RowNotOpen(u8),
    #[error("this register holds 4-bit weights, but the weights here have {0} bits")]
    NotFourBits(u32),
    #[error("the correlation sensors are off; give the chip a `plasticity` section")]
    SensorsOff,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Registers {
    command: CommandWord,
    /// The bits of CFGREG that have no part in the emulation.
    other_configuration: u32,
    data_in: [u32; 4],
    data_out: [u32; 4],
    correlation: [u32; 2],
    reset_masks: [u32; 2],
    /// The manual command that is running, and when it is done.
    running: CommandWord,
    done_at: Time,
    open: Option<(u8, Command)>,
    /// While the processor has the controller.
    port_busy_until: Time,
    /// What the processor has loaded into the evaluation unit.
    loaded: Box<RowCharges>,
    driver_timing: [u8; 2],
    driver_busy_until: Time,
    first_address: u8,
    utilisation_range: UtilisationRange,
    /// Whether a driver's chain bit joins it to its neighbour on the side of the chip's edge, as on
    /// the chip. In release 0.1.0 it joined the driver two further on, in both halves.
    #[serde(default)]
    chain_bit_points_outward: bool,
}

impl Registers {
    pub fn new(
        command: CommandWord,
        first_address: u8,
        utilisation_range: UtilisationRange,
    ) -> Self {
        Self {
            command,
            other_configuration: layout::DELAY_LOOPS_RUNNING,
            data_in: [0; 4],
            data_out: [0; 4],
            correlation: [0; 2],
            reset_masks: [u32::MAX; 2],
            running: CommandWord(0),
            done_at: Time::NEVER,
            open: None,
            port_busy_until: Time::ZERO,
            loaded: Box::default(),
            driver_timing: drivers::POWER_UP_TIMING,
            driver_busy_until: Time::ZERO,
            first_address,
            utilisation_range,
            chain_bit_points_outward: true,
        }
    }

    #[inline]
    pub fn due(&self) -> Time {
        self.done_at
    }

    pub fn running_command(&self) -> Option<(Command, u8, u8)> {
        let command = self.running.command().filter(|_| self.done_at != Time::NEVER)?;
        Some((command, self.running.first_address(), self.running.column_set()))
    }

    fn check_address(&self, address: u8) -> Result<(), RegisterError> {
        let first = self.first_address;
        if (first..224).contains(&address) {
            Ok(())
        } else {
            Err(RegisterError::NoSuchRow { address, first })
        }
    }
}

impl SynapseArray {
    fn status(&self, now: Time) -> u32 {
        u32::from(now < self.registers.driver_busy_until)
            | u32::from(self.registers.done_at != Time::NEVER) << 1
            | u32::from(now < self.registers.port_busy_until) << 1
            | u32::from(self.controller.is_sweeping()) << 2
    }

    /// The table behind a LUT register, if it has the 16 entries that the registers have room for.
    fn table_entries(&self, register: usize) -> Result<Vec<u32>, RegisterError> {
        let table = &self.controller.config.policy.actions[TABLE_ORDER[register / 2]].table;
        match table.bits() {
            4 => Ok(table.entries()),
            bits => Err(RegisterError::NotFourBits(bits)),
        }
    }

    /// Reading the driver memory keeps it busy, which is why this needs `&mut self`.
    pub fn read_register(&mut self, now: Time, offset: u16) -> Result<u32, RegisterError> {
        let (registers, index) = (&self.registers, usize::from(offset & 0xff));
        Ok(match (offset, offset & 0xff00, index) {
            (..CREG, ..) => self.read_driver_register(now, offset)?,
            (CREG, ..) if self.status(now) >> 1 == 0 => registers.command.0 | CommandWord::IDLE,
            (CREG, ..) => registers.command.0,
            (CFGREG, ..) => {
                layout::configuration(&self.controller.config) | registers.other_configuration
            }
            (STATUS, ..) => self.status(now),
            (_, LUT, 0..6) => layout::table_word(&self.table_entries(index)?, index % 2),
            (_, SYNIN, 0..4) => registers.data_in[index],
            (_, SYNOUT, 0..4) => registers.data_out[index],
            (_, SYNCORR, 0..2) => registers.correlation[index],
            (_, SYNRST, 0..2) => registers.reset_masks[index],
            _ => return Err(RegisterError::Unknown(offset)),
        })
    }

    pub fn write_register(
        &mut self,
        now: Time,
        offset: u16,
        word: u32,
    ) -> Result<(), RegisterError> {
        let index = usize::from(offset & 0xff);
        match (offset, offset & 0xff00, index) {
            (..CREG, ..) => self.write_driver_register(now, offset, word)?,
            (CREG, ..) => self.write_command(now, word)?,
            (CFGREG, ..) => {
                self.registers.other_configuration =
                    layout::configure(&mut self.controller.config, word);
                if let Some(sensors) = &mut self.cells.sensors {
                    sensors.set_alarm(self.controller.config.policy.evaluation.alarm());
                }
                self.controller.notice(now, &self.cells);
            }
            (_, LUT, 0..6) => {
                let mut entries = self.table_entries(index)?;
                layout::set_table_word(&mut entries, index % 2, word);
                self.controller.config.policy.actions[TABLE_ORDER[index / 2]].table =
                    Table::Listed(entries.into_iter().map(|level| level as f32).collect());
            }
            (_, SYNIN, 0..4) => self.registers.data_in[index] = word,
            (_, SYNRST, 0..2) => self.registers.reset_masks[index] = word,
            (STATUS, ..) | (_, SYNOUT, 0..4) | (_, SYNCORR, 0..2) => {
                return Err(RegisterError::ReadOnly(offset));
            }
            _ => return Err(RegisterError::Unknown(offset)),
        }
        Ok(())
    }
}
