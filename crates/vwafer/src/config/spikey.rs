//! What Spikey's host writes besides a network.

use super::{DataPath, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// A Spikey's calibration and bias currents, or its whole configuration.
///
/// A bias current that is given takes the place of the model parameter that it sets. It is one
/// value, or one for each of the chip's 384 neurons or 512 drivers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Spikey {
    /// A file with the whole chip's configuration as the makers' software writes it, in place of a
    /// `network`.
    pub dump: Option<DataPath>,
    /// The makers' calibration files of one chip, in place of the mismatch that `chip_seed` draws.
    pub calibration: Calibration,
    /// Whether each neuron gets the leak current that gives it its time constant, and not the
    /// nominal one. The default is true.
    pub calibrate_leak: bool,
    /// Whether each driver gets the currents of the makers' calibration, and not the nominal ones.
    /// The default is true.
    pub calibrate_drivers: bool,
    /// Whether the gain and offset of the cells that hold voltages are compensated. The default is
    /// true.
    pub calibrate_voltages: bool,
    /// The bias current that sets a neuron's leak conductance, in µA.
    pub ileak_uA: Option<Values>,
    /// The bias current that sets a neuron's refractory time, in µA.
    pub icb_uA: Option<Values>,
    /// The bias current that sets the peak of a synapse row's conductance, in µA.
    pub drviout_uA: Option<Values>,
    /// The bias current that sets how fast a synapse row's conductance rises, in µA.
    pub drvirise_uA: Option<Values>,
    /// The bias current that sets how fast a synapse row's conductance falls, in µA.
    pub drvifall_uA: Option<Values>,
    /// Whether a network's synapses act as in a textbook's model, which no real Spikey's do. Each
    /// keeps its `delay_ms`, and then raises a conductance that decays with its neuron's own time
    /// constant. It is refused with `weight_curve`, `slow_tail` or `ramp_restart`. The default is false.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub textbook_synapses: bool,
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
            textbook_synapses: false,
        }
    }
}

/// The makers' calibration files of one Spikey. Each is optional.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Calibration {
    /// The calibration of the membrane time constants, `calibTauMem_chipN.dat`.
    pub leak: Option<DataPath>,
    /// The calibration of the refractory times, `calibIcb_chipN.dat`.
    pub refractory: Option<DataPath>,
    /// The calibration of the excitatory drivers, `calibSynDriver_chipN_exc.dat`.
    pub excitatory: Option<DataPath>,
    /// The calibration of the inhibitory drivers, `calibSynDriver_chipN_inh.dat`.
    pub inhibitory: Option<DataPath>,
    /// The excitatory calibration of single drivers, in place of their entries in a file.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub excitatory_currents: Vec<DriverCurrents>,
    /// The calibration of the voltages, `spikeycalib.xml`, and the chip's number in that file.
    #[setters(into = false)]
    pub voltages: Option<(DataPath, u32)>,
}

/// The currents that the makers' calibration found for one driver.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DriverCurrents {
    /// The driver's number: its row, plus 256 if it is in the right Spikey half.
    pub driver: usize,
    /// The bias current that sets the peak of the driver's conductance, in µA.
    pub drviout_uA: f64,
    /// The bias current that sets how fast the driver's conductance falls, in µA.
    pub drvifall_uA: f64,
}

impl DriverCurrents {
    /// Creates the entry of one driver. The currents are absolute values in µA, not the factors
    /// that the makers' files hold.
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
