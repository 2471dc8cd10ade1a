//! Reads and writes a network's `analog` section, in which the mapper chooses the settings that are
//! left out.

use super::{Analog, Capacitor, LeakSpeed, Values};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Analog", default, deny_unknown_fields)]
struct Written {
    #[serde(skip_serializing_if = "Option::is_none")]
    capacitor: Option<Capacitor>,
    leak: LeakSpeed,
    #[serde(skip_serializing_if = "Option::is_none")]
    voltage_gain: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    voltage_offset_V: Option<f64>,
    v_gmax: Option<Values>,
}

/// Two sections with the same values are equal, whether or not a file has named them. Release 0.1.0
/// wrote out every default.
impl PartialEq for Analog {
    fn eq(&self, other: &Self) -> bool {
        (self.capacitor, self.leak, self.scale(), &self.v_gmax)
            == (other.capacitor, other.leak, other.scale(), &other.v_gmax)
    }
}

impl Analog {
    /// Whether the user has chosen the capacitor, even if the choice is the default.
    pub(crate) fn has_capacitor(&self) -> bool {
        self.keeps_usual_capacitor || self.capacitor != Capacitor::default()
    }

    /// Whether the user has chosen the scale of voltages, even if the choice is the default.
    pub(crate) fn has_voltage_scale(&self) -> bool {
        self.keeps_usual_scale || self.scale() != Self::default().scale()
    }

    fn scale(&self) -> [f64; 2] {
        [self.voltage_gain, self.voltage_offset_V]
    }
}

pub fn serialize<S: Serializer>(analog: &Analog, serializer: S) -> Result<S::Ok, S::Error> {
    let [voltage_gain, voltage_offset_V] =
        analog.scale().map(|value| analog.has_voltage_scale().then_some(value));
    let written = Written {
        capacitor: analog.has_capacitor().then_some(analog.capacitor),
        leak: analog.leak,
        voltage_gain,
        voltage_offset_V,
        v_gmax: analog.v_gmax.clone(),
    };
    written.serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Analog, D::Error> {
    let Written { capacitor, leak, voltage_gain, voltage_offset_V, v_gmax } =
        Written::deserialize(deserializer)?;
    let usual = Analog::default();
    let mut analog = Analog {
        capacitor: capacitor.unwrap_or_default(),
        leak,
        voltage_gain: voltage_gain.unwrap_or(usual.voltage_gain),
        voltage_offset_V: voltage_offset_V.unwrap_or(usual.voltage_offset_V),
        v_gmax,
        ..usual
    };
    analog.keeps_usual_capacitor = capacitor.is_some() && !analog.has_capacitor();
    analog.keeps_usual_scale =
        voltage_gain.or(voltage_offset_V).is_some() && !analog.has_voltage_scale();
    Ok(analog)
}

#[cfg(test)]
mod tests {
    use crate::config::experiment::Experiment;

    #[test]
    fn writing_and_reading_keeps_an_open_setting_open_and_a_given_one_given() {
        for (fields, given) in [
            ("", [false, false]),
            ("capacitor: Big", [true, false]),
            ("voltage_gain: 10", [false, true]),
            ("capacitor: Small, voltage_offset_V: 1", [true, true]),
        ] {
            let text = format!("(version: 1, network: (analog: ({fields})))");
            let first = Experiment::from_ron(&text).unwrap();
            let again = Experiment::from_ron(&first.to_ron().unwrap()).unwrap();
            assert_eq!(first.network, again.network);
            let analog = again.network.unwrap().analog;
            assert_eq!([analog.has_capacitor(), analog.has_voltage_scale()], given, "{fields}");
        }
    }
}
