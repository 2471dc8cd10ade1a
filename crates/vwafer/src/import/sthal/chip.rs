//! The settings of one chip of a dump, checked for their number and range.

use crate::import::LeftOut;
use std::collections::BTreeMap;
use vwafer_base::{ChipId, Driver};
use vwafer_input::boost_xml::Record;
use vwafer_input::{Error, Result};

macro_rules! settings {
    ($($name:ident: $path:literal, $count:expr, $most:expr;)+) => {
        /// A list of numbers in a chip's dump.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Setting { $($name,)+ }

        /// With the path of its elements, how many of them count, and the highest value.
        const SETTINGS: &[(Setting, &str, usize, u16)] = &[$((Setting::$name, $path, $count, $most),)+];
    };
}

settings! {
    SharedGates: "floating_gates/blocks/shared", 4 * 24, 1023;
    CircuitGates: "floating_gates/blocks/neuron", 512 * 24, 1023;
    VerticalModes: "repeater/vertical_repeater/repeater/mode", 256, 4;
    VerticalDirections: "repeater/vertical_repeater/repeater/directions", 256, 3;
    HorizontalModes: "repeater/horizontal_repeater/repeater/mode", 64, 4;
    HorizontalDirections: "repeater/horizontal_repeater/repeater/directions", 64, 3;
    DriverIsOn: "synapses/drivers/enable", 224, 1;
    DriverIsChained: "synapses/drivers/connect_neighbor", 224, 1;
    DriverTakesBus: "synapses/drivers/locin", 224, 1;
    StpIsOn: "synapses/drivers/stp_enable", 224, 1;
    StpDepresses: "synapses/drivers/stp_mode", 224, 1;
    StpCapacitor: "synapses/drivers/stp_cap", 224, 7;
    RowInputs: "synapses/drivers/rowconfig/syn_in", 448, 3;
    RowGmax: "synapses/drivers/rowconfig/selgmax", 448, 3;
    RowDividers: "synapses/drivers/rowconfig/gmax_div", 448 * 2, 15;
    RowStrobes: "synapses/drivers/rowconfig/decoder", 448 * 2, 3;
    Weights: "synapses/weights", 448 * 256, 15;
    Decoders: "synapses/decoders", 448 * 256, 15;
    VerticalJoins: "neurons/quads/vertical", 128, 3;
    HorizontalJoins: "neurons/quads/horizontal", 128, 3;
    Addresses: "neurons/quads/neuron/address", 512, 63;
    Fires: "neurons/quads/neuron/activate_firing", 512, 1;
    Sends: "neurons/quads/neuron/enable_spl1_output", 512, 1;
    JoinsNextQuad: "neurons/quads/neuron/enable_fire_input", 512, 1;
    BigCapacitor: "neurons/config/bigcap", 1, 3;
    SlowLeak: "neurons/config/slow_I_gl", 1, 3;
    FastLeak: "neurons/config/fast_I_gl", 1, 3;
    TreeMergers: "layer1/merger_tree/merger/config", 15, 3;
    OutputMergers: "layer1/dnc_mergers/merger/config", 8, 3;
    OutputIsSlow: "layer1/dnc_mergers/merger/slow", 8, 1;
    GeneratorIsOn: "layer1/background_generators/enable", 8, 1;
    GeneratorIsRandom: "layer1/background_generators/random", 8, 1;
    GeneratorSeeds: "layer1/background_generators/seed", 8, u16::MAX;
    GeneratorPeriods: "layer1/background_generators/period", 8, u16::MAX;
    GeneratorAddresses: "layer1/background_generators/address", 8, 63;
    LinkDirections: "layer1/gbit_link/dirs", 8, 2;
    SynapseSwitches: "synapse_switches/switches", 224 * 32, 1;
    CrossbarSwitches: "crossbar_switches/switches", 64 * 8, 1;
}

/// Elements that an experiment has no place for, and what they do if any of them is not 0.
const UNUSED: [(&str, &str); 10] = [
    ("analog/config", "analog outputs, for which there are `Membrane` probes"),
    ("neurons/quads/neuron/enable_aout", "analog outputs, for which there are `Membrane` probes"),
    (
        "neurons/quads/neuron/enable_current_input",
        "current stimuli, for which there are `currents`",
    ),
    (
        "synapse_controllers/m_synapse_controller/continuous_weight_updates",
        "STDP with its tables and thresholds, for which there is `plasticity`",
    ),
    ("layer1/dnc_mergers/merger/loopback", "loopback between output mergers"),
    ("layer1/merger_tree/merger/slow", "slow mergers within the tree"),
    ("neurons/config/slow_I_radapt", ADAPTATION_SPEED),
    ("neurons/config/fast_I_radapt", ADAPTATION_SPEED),
    ("neurons/config/slow_I_gladapt", ADAPTATION_SPEED),
    ("neurons/config/fast_I_gladapt", ADAPTATION_SPEED),
];
const ADAPTATION_SPEED: &str =
    "fast or slow adaptation, which was read by the curves for normal speed";

pub struct DumpedChip {
    /// None if it stands alone.
    pub place: Option<ChipId>,
    pub version: Option<usize>,
    settings: BTreeMap<Setting, Vec<u16>>,
    unused: Vec<&'static str>,
}

impl DumpedChip {
    pub fn new(record: &Record, place: Option<ChipId>) -> Result<Self> {
        let mut settings = BTreeMap::new();
        for &(setting, path, count, most) in SETTINGS {
            let all = record.list(path);
            // sthal stores twice as many rows of synapses as a chip has, and uses the first half.
            let is_doubled =
                [Setting::Weights, Setting::Decoders].contains(&setting) && all.len() == 2 * count;
            if all.len() != count && !is_doubled {
                let cause = format!(
                    "expected {count} values of `{path}` in this chip, found {}",
                    all.len()
                );
                return Err(Error::new(cause));
            }
            let is_valid =
                |value: f64| value.fract() == 0.0 && (0.0..=most.into()).contains(&value);
            if let Some(index) = all.iter().position(|&value| !is_valid(value)) {
                return Err(Error::new(format!(
                    "value {index} of `{path}` in this chip is {}; allowed are 0 to {most}",
                    all[index]
                )));
            }
            settings.insert(setting, all[..count].iter().map(|&value| value as u16).collect());
        }
        let is_set = |(path, _): &(&str, &str)| record.list(path).iter().any(|&value| value != 0.0);
        let mut unused: Vec<_> = UNUSED.into_iter().filter(is_set).map(|(_, kind)| kind).collect();
        unused.dedup();
        let version = record.list("mVersion").first().map(|&version| version as usize);
        Ok(Self { place, version, settings, unused })
    }

    pub fn get(&self, setting: Setting, index: usize) -> usize {
        self.settings[&setting][index].into()
    }

    pub fn is(&self, setting: Setting, index: usize) -> bool {
        self.get(setting, index) != 0
    }

    pub fn fits_revision_4(&self) -> bool {
        let is_used = |driver| {
            self.is(Setting::DriverIsOn, driver) || self.is(Setting::DriverIsChained, driver)
        };
        self.version == Some(4) && !(110..114).any(is_used)
    }

    /// Whether the driver shares its events with the one that is two before it. The chain bit leads
    /// away from the middle of the chip, so in the bottom half it is that other driver's.
    pub fn is_chained(&self, driver: Driver) -> bool {
        let half = Driver::COUNT / 2;
        let index = driver.index();
        index % half >= 2
            && self.is(Setting::DriverIsChained, if index < half { index } else { index - 2 })
    }

    /// Names a part of this chip in the list of what is not carried over.
    pub fn part(&self, part: impl std::fmt::Display) -> String {
        self.place.map_or(part.to_string(), |chip| format!("{part} of chip {chip}"))
    }

    pub fn list_what_is_unused(&self, left_out: &mut LeftOut) {
        left_out.add("the floating gates of technical biases, and the timings of memories, repeaters and programming");
        for kind in &self.unused {
            match self.place {
                Some(chip) => left_out.add_at(kind, format!("chip {chip}")),
                None => left_out.add(kind),
            }
        }
    }
}
