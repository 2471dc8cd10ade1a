//! What Spikey's host writes besides a network.

use super::{DataPath, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// A current that is given takes the place of the parameter that it sets. It is one value, or one for
/// each of the chip's 384 neurons or 512 drivers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Spikey {
    /// The makers' whole-chip configuration, in place of a `network`.
    pub dump: Option<DataPath>,
    /// The makers' files about one chip, in place of the mismatch that `chip_seed` draws.
    pub calibration: Calibration,
    /// Whether each neuron gets the current for its time constant, and not the nominal one.
    pub calibrate_leak: bool,
    /// Whether each driver gets the currents of the makers' calibration, and not the nominal ones.
    pub calibrate_drivers: bool,
    /// Whether gain and offset of the voltage cells are made up for.
    pub calibrate_voltages: bool,
    /// Sets the leak.
    pub ileak_uA: Option<Values>,
    /// Sets the refractory time.
    pub icb_uA: Option<Values>,
    /// Sets a row's peak.
    pub drviout_uA: Option<Values>,
    /// Sets its rise.
    pub drvirise_uA: Option<Values>,
    /// Sets its fall.
    pub drvifall_uA: Option<Values>,
}

impl Default for Spikey {
    fn default() -> Self {
        Self {
            dump: None,
            calibration: Calibration::default(),
            calibrate_leak: true,
            calibrate_drivers: true,
            calibrate_voltages: true,
            ileak_uA: None,
            icb_uA: None,
            drviout_uA: None,
            drvirise_uA: None,
            drvifall_uA: None,
        }
    }
}

/// Each is optional.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Calibration {
    /// `calibTauMem_chipN.dat`.
    pub leak: Option<DataPath>,
    /// `calibIcb_chipN.dat`.
    pub refractory: Option<DataPath>,
    /// `calibSynDriver_chipN_exc.dat`.
    pub excitatory: Option<DataPath>,
    /// `calibSynDriver_chipN_inh.dat`.
    pub inhibitory: Option<DataPath>,
    /// The excitatory calibration of single drivers, in place of their entries in a file.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub excitatory_currents: Vec<DriverCurrents>,
    /// `spikeycalib.xml`, and the chip's number in it.
    #[setters(into = false)]
    pub voltages: Option<(DataPath, u32)>,
}

/// The currents that the makers' calibration found for one driver.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DriverCurrents {
    /// 256 times its block, plus its row.
    pub driver: usize,
    /// Sets its peak.
    pub drviout_uA: f64,
    /// Sets its fall.
    pub drvifall_uA: f64,
}

impl DriverCurrents {
    /// The currents are whole ones, not the factors of the makers' files.
    pub fn new(driver: usize, drviout_uA: f64, drvifall_uA: f64) -> Self {
        Self { driver, drviout_uA, drvifall_uA }
    }
}

/// Compares bits, so that [`Calibration`] can be `Eq`.
impl PartialEq for DriverCurrents {
    fn eq(&self, other: &Self) -> bool {
        let bits = |one: &Self| (one.driver, one.drviout_uA.to_bits(), one.drvifall_uA.to_bits());
        bits(self) == bits(other)
    }
}

impl Eq for DriverCurrents {}
