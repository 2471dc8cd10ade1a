//! The driver memory: one configuration, strobe and divider byte for each row address.

use super::RegisterError;
use super::offsets::{DIVIDERS, DRIVER_CONFIGURATION, DRIVER_TIMING, STROBES};
use crate::stp::{StpMode, UtilisationRange};
use crate::{DriverConfig, SynapseArray};
use vwafer_base::{Half, Time};

/// Read delay 8; set-up 1 and write delay 1. A read then takes 13 cycles and a write 6.
pub const POWER_UP_TIMING: [u8; 2] = [8, 0x11];

/// From bit 0 up: the strobe line, and the bit of its pattern. Lines 0 and 1 serve the even
/// columns of the inner and the outer row, lines 2 and 3 the odd ones.
const STROBE_BITS: [(usize, u8); 8] =
    [(0, 0), (1, 1), (0, 1), (1, 0), (2, 0), (3, 1), (2, 1), (3, 0)];

/// One byte of the driver memory.
struct Place {
    bank: u16,
    driver: usize,
    /// The driver whose `chained` is this driver's chain bit.
    chain_keeper: usize,
    /// Which of the driver's rows the address names.
    row: usize,
    inner: bool,
    /// Drivers on the right use the upper data byte.
    shift: u32,
}

impl Place {
    fn strobe(&self, line: usize) -> (usize, usize) {
        (self.row ^ (line % 2), line / 2)
    }

    fn read(&self, drivers: &[DriverConfig], range: UtilisationRange) -> u8 {
        let (driver, chained) = (&drivers[self.driver], drivers[self.chain_keeper].chained);
        let row = &driver.rows[self.row];
        let flags =
            |flags: &[bool]| flags.iter().rev().fold(0, |bits, &flag| bits << 1 | u8::from(flag));
        match (self.bank, self.inner) {
            (DRIVER_CONFIGURATION, inner) => {
                let upper = if inner {
                    flags(&[chained, driver.local_input, driver.enabled, driver.stp.on])
                } else {
                    capacitor(driver, range) | u8::from(driver.stp.mode == StpMode::Depression) << 3
                };
                flags(&row.receptors) | row.gmax_select << 2 | upper << 4
            }
            (STROBES, true) => flags(&STROBE_BITS.map(|(line, bit)| {
                let (row, parity) = self.strobe(line);
                driver.rows[row].strobes[parity] >> bit & 1 == 1
            })),
            (STROBES, false) => 0,
            _ => row.dividers[0] | row.dividers[1] << 4,
        }
    }

    fn write(&self, drivers: &mut [DriverConfig], range: UtilisationRange, byte: u8) {
        let driver = &mut drivers[self.driver];
        let bit = |at: usize| byte >> at & 1 == 1;
        match (self.bank, self.inner) {
            (DRIVER_CONFIGURATION, inner) => {
                driver.rows[self.row].receptors = [bit(0), bit(1)];
                driver.rows[self.row].gmax_select = byte >> 2 & 3;
                if inner {
                    [driver.local_input, driver.enabled, driver.stp.on] = [5, 6, 7].map(bit);
                    drivers[self.chain_keeper].chained = bit(4);
                } else {
                    driver.stp.mode =
                        if bit(7) { StpMode::Depression } else { StpMode::Facilitation };
                    // Writing back what was read keeps a utilisation that lies between settings.
                    if byte >> 4 & 7 != capacitor(driver, range) {
                        driver.stp.utilisation = range.utilisation(f64::from(byte >> 4 & 7));
                    }
                }
            }
            (STROBES, true) => {
                driver.rows.iter_mut().for_each(|row| row.strobes = [0; 2]);
                for (at, (line, pattern_bit)) in STROBE_BITS.into_iter().enumerate() {
                    let (row, parity) = self.strobe(line);
                    driver.rows[row].strobes[parity] |= u8::from(bit(at)) << pattern_bit;
                }
            }
            // The makers' software writes zero here.
            (STROBES, false) => {}
            _ => driver.rows[self.row].dividers = [byte & 15, byte >> 4],
        }
    }
}

fn capacitor(driver: &DriverConfig, range: UtilisationRange) -> u8 {
    range.capacitor(driver.stp.utilisation).round().clamp(0.0, 7.0) as u8
}

impl SynapseArray {
    /// Makes a chain bit join the driver two further on, for a program that was built with release 0.1.0.
    pub fn keep_chain_bit_of_first_release(&mut self) {
        self.registers.chain_bit_points_outward = false;
    }

    /// The first driver of a side has no neighbour above it. Its bit is kept in the last driver of
    /// that side, whose `chained` joins nothing either.
    fn chain_keeper(&self, driver: usize) -> usize {
        let count = self.drivers.len();
        if self.registers.chain_bit_points_outward && self.controller.half == Half::Top {
            (driver + count - 2) % count
        } else {
            driver
        }
    }

    /// Finds a byte and occupies the memory for the set-up time and `delay`.
    fn access(&mut self, now: Time, offset: u16, delay: u8) -> Result<Place, RegisterError> {
        let (bank, address) = (offset & 0xff00, offset as u8);
        if ![DRIVER_CONFIGURATION, STROBES, DIVIDERS].contains(&bank) {
            return Err(RegisterError::Unknown(offset));
        }
        self.registers.check_address(address)?;
        if now < self.registers.driver_busy_until {
            return Err(RegisterError::Busy);
        }
        let setup = self.registers.driver_timing[1] >> 4;
        let cycles = u64::from(self.controller.config.costs.driver_access)
            + u64::from(setup)
            + u64::from(delay);
        self.registers.driver_busy_until = self.controller.finish_time(now, cycles);
        let row = self.row(address).index();
        let shift = if address % 4 >= 2 { 8 } else { 0 };
        let driver = row / 2;
        let chain_keeper = self.chain_keeper(driver);
        Ok(Place { bank, driver, chain_keeper, row: row % 2, inner: address % 2 == 0, shift })
    }

    pub(super) fn read_driver_register(
        &mut self,
        now: Time,
        offset: u16,
    ) -> Result<u32, RegisterError> {
        if offset & !1 == DRIVER_TIMING {
            return Ok(self.registers.driver_timing[usize::from(offset & 1)].into());
        }
        let place = self.access(now, offset, self.registers.driver_timing[0])?;
        let byte = place.read(&self.drivers, self.registers.utilisation_range);
        Ok(u32::from(byte) << place.shift)
    }

    pub(super) fn write_driver_register(
        &mut self,
        now: Time,
        offset: u16,
        word: u32,
    ) -> Result<(), RegisterError> {
        if offset & !1 == DRIVER_TIMING {
            self.registers.driver_timing[usize::from(offset & 1)] = word as u8;
            return Ok(());
        }
        let place = self.access(now, offset, self.registers.driver_timing[1] & 15)?;
        place.write(
            &mut self.drivers,
            self.registers.utilisation_range,
            (word >> place.shift) as u8,
        );
        self.listeners = None;
        Ok(())
    }
}
