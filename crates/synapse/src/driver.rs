//! The synapse drivers of an array, and the buses that they hear.

use crate::bits::Bits;
use crate::stp::Stp;
use serde::{Deserialize, Serialize};
use vwafer_base::{Address, Bus};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RowConfig {
    /// Whether the row feeds the excitatory and the inhibitory input.
    pub receptors: [bool; 2],
    /// Address bits 5:4 for the even and the odd columns.
    pub strobes: [u8; 2],
    pub gmax_select: u8,
    /// Two 4-bit fields whose sum divides.
    pub dividers: [u8; 2],
    /// The conductance step for a `V_gmax` code equal to the divider.
    pub unit_nS: f64,
    /// The part of the step that follows neither `V_gmax` nor the divider.
    #[serde(default)]
    pub fixed_nS: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct DriverConfig {
    pub enabled: bool,
    /// The bus at the driver's own switch.
    pub bus: Option<Bus>,
    /// `locin`: takes events from that switch.
    pub local_input: bool,
    /// Shares events with the next driver on the same side, which is two further on. In the top
    /// half the chip keeps this bit, `topin`, in that next driver.
    pub chained: bool,
    pub stp: Stp,
    /// The four `V_gmax` codes of the driver's quadrant.
    pub gmax: [f64; 4],
    pub rows: [RowConfig; 2],
}

impl DriverConfig {
    /// The conductance of one weight level in one of the driver's two rows.
    #[inline]
    pub fn step_nS(&self, row: usize) -> f64 {
        let row = &self.rows[row];
        let divider = (row.dividers[0] + row.dividers[1]).max(1);
        row.fixed_nS + row.unit_nS * self.gmax[usize::from(row.gmax_select)] / f64::from(divider)
    }

    /// The columns of one of its rows whose strobe line answers to `address`.
    #[inline(always)]
    pub(crate) fn strobed(&self, row: usize, address: Address) -> Bits {
        match self.rows[row].strobes.map(|pattern| pattern == address.strobe()) {
            [true, true] => Bits::ALL,
            [true, false] => Bits::EVEN,
            [false, true] => Bits::ODD,
            [false, false] => Bits::NONE,
        }
    }
}

/// A disabled driver still passes events along its chain, but takes none from its own switch.
pub fn drivers_by_bus(drivers: &[DriverConfig]) -> Vec<Vec<usize>> {
    let mut by_bus: Vec<Vec<usize>> = Vec::new();
    for side in 0..2 {
        let on_side: Vec<usize> = (side..drivers.len()).step_by(2).collect();
        for chain in on_side.split_inclusive(|&index| !drivers[index].chained) {
            let enabled = || chain.iter().copied().filter(|&index| drivers[index].enabled);
            for feeder in enabled().map(|index| &drivers[index]).filter(|d| d.local_input) {
                if let Some(bus) = feeder.bus {
                    by_bus.resize(by_bus.len().max(bus.index() + 1), Vec::new());
                    by_bus[bus.index()].extend(enabled());
                }
            }
        }
    }
    for on_bus in &mut by_bus {
        on_bus.sort_unstable();
        on_bus.dedup();
    }
    by_bus
}
