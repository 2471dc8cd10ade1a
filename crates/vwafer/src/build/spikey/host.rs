//! What the host knows of its chip, and the currents that it is told to write.

use crate::build::Notes;
use crate::build::setup::Setup;
use crate::build::values::Owner;
use crate::config::{DataPath, DriverCurrents, Values};
use crate::formats::spikey_calibration;
use std::collections::BTreeMap;
use std::path::Path;
use vwafer_base::{Line, Soma};
use vwafer_chip::spikey::{Calibration, Currents, SpikeyConfig};
use vwafer_input::{Bounds, FieldPath, Result};

pub const CURRENT_UA: Bounds = Bounds::between(1e-4, 100.0);

fn read<K, V>(
    field: &str,
    file: Option<&DataPath>,
    reader: impl Fn(&Path) -> Result<BTreeMap<K, V>>,
) -> Result<BTreeMap<K, V>> {
    let at = FieldPath::new("spikey.calibration").dot(field);
    file.map_or(Ok(BTreeMap::new()), |file| reader(&file.0).map_err(|error| error.in_field(at)))
}

fn listed_currents(list: &[DriverCurrents]) -> Result<BTreeMap<Line, Currents>> {
    let mut all = BTreeMap::new();
    for (at, entry) in FieldPath::entries("spikey.calibration.excitatory_currents", list) {
        let line: Line = at.dot("driver").coordinate(entry.driver)?;
        let currents = Currents {
            drviout_uA: at.dot("drviout_uA").check(entry.drviout_uA, CURRENT_UA)?,
            drvifall_uA: at.dot("drvifall_uA").check(entry.drvifall_uA, CURRENT_UA)?,
        };
        if all.insert(line, currents).is_some() {
            return Err(at.dot("driver").error(format!("driver {line} has an earlier entry")));
        }
    }
    Ok(all)
}

pub fn calibration(setup: &Setup, notes: &mut Notes) -> Result<Calibration> {
    let files = &setup.experiment.spikey.calibration;
    if !crate::config::is_default(files) && !setup.limits.parameter_range {
        let text = "without `parameter_range`, calibration makes up for all that these files say";
        notes.warn(&FieldPath::new("spikey.calibration"), text);
    }
    let (voltages, chip) = files.voltages.as_ref().map(|(file, chip)| (file, *chip)).unzip();
    let mut excitatory =
        read("excitatory", files.excitatory.as_ref(), spikey_calibration::drivers)?;
    excitatory.extend(listed_currents(&files.excitatory_currents)?);
    Ok(Calibration {
        leaks: read("leak", files.leak.as_ref(), spikey_calibration::leaks)?,
        refractory: read("refractory", files.refractory.as_ref(), spikey_calibration::refractory)?,
        drivers: [
            excitatory,
            read("inhibitory", files.inhibitory.as_ref(), spikey_calibration::drivers)?,
        ],
        cells: read("voltages", voltages, |path| {
            spikey_calibration::cells(path, chip.unwrap_or_default())
        })?,
    })
}

pub fn set_currents(setup: &Setup, config: &mut SpikeyConfig, notes: &mut Notes) -> Result<()> {
    let (given, owner) =
        (&setup.experiment.spikey, Owner::new(FieldPath::new("spikey"), "spikey", setup.seed));
    let mut list = |field, values: &Option<Values>, count| -> Result<Vec<Option<f64>>> {
        let list = values
            .as_ref()
            .map(|values| owner.list(notes, field, values, count, CURRENT_UA))
            .transpose()?;
        Ok((0..count).map(|index| list.as_ref().map(|list| list[index])).collect())
    };
    let (ileak, icb) = (
        list("ileak_uA", &given.ileak_uA, Soma::COUNT)?,
        list("icb_uA", &given.icb_uA, Soma::COUNT)?,
    );
    for soma in &mut config.somas {
        soma.ileak_uA = ileak[soma.place.index()].or(soma.ileak_uA);
        soma.icb_uA = icb[soma.place.index()].or(soma.icb_uA);
    }
    let peaks = list("drviout_uA", &given.drviout_uA, Line::COUNT)?;
    let rises = list("drvirise_uA", &given.drvirise_uA, Line::COUNT)?;
    let falls = list("drvifall_uA", &given.drvifall_uA, Line::COUNT)?;
    for (index, line) in config.lines.iter_mut().enumerate() {
        let Some(line) = line else { continue };
        line.drviout_uA = peaks[index].or(line.drviout_uA);
        line.drvirise_uA = rises[index].or(line.drvirise_uA);
        line.drvifall_uA = falls[index].or(line.drvifall_uA);
    }
    for (field, is_given, unknown) in [
        (
            "leak",
            given.calibration.leak.is_some(),
            config
                .somas
                .iter()
                .filter(|soma| soma.sends && !config.calibration.leaks.contains_key(&soma.place))
                .count(),
        ),
        (
            "refractory",
            given.calibration.refractory.is_some(),
            config
                .somas
                .iter()
                .filter(|soma| {
                    soma.sends && !config.calibration.refractory.contains_key(&soma.place)
                })
                .count(),
        ),
    ] {
        if is_given && unknown > 0 {
            let text = format!(
                "{unknown} of the neurons in use have no good fit, and are drawn from `chip_seed`"
            );
            notes.warn(&FieldPath::new("spikey.calibration").dot(field), text);
        }
    }
    Ok(())
}
