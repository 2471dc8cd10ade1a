//! A HICANN's configuration before it has any neuron or synapse.

use super::Notes;
use super::setup::{Setup, seed_of_chip};
use super::values::{Owner, Shape};
use crate::config::{self, Values};
use vwafer_base::{ChipId, Driver};
use vwafer_chip::{Analog, HicannConfig};
use vwafer_input::{Bounds, FieldPath, Result};

/// The configuration of the chip at `place`, with the `analog` section that stands below `at`.
pub fn empty_config(
    setup: &Setup,
    at: &FieldPath,
    analog: &config::Analog,
    place: Option<ChipId>,
    notes: &mut Notes,
) -> Result<HicannConfig> {
    let owner = Owner::new(at.dot("analog"), "analog", seed_of_chip(setup.seed, place));
    let check =
        |field, value, least, most| owner.at.dot(field).check(value, Bounds::between(least, most));
    Ok(HicannConfig {
        revision: setup.experiment.hardware.revision,
        pll: setup.pll,
        speed_up: setup.speed_up,
        step: setup.step(),
        method: setup.method(),
        analog: Analog {
            capacitor: analog.capacitor,
            leak: analog.leak,
            voltage_gain: check("voltage_gain", analog.voltage_gain, 0.1, 100.0)?,
            voltage_offset_V: check("voltage_offset_V", analog.voltage_offset_V, 0.0, 1.8)?,
            gmax_codes: analog
                .v_gmax
                .as_ref()
                .map(|values| gmax_codes(&owner, values, notes))
                .transpose()?,
        },
        takes_single_jumps: false,
        neurons: Vec::new(),
        currents: Vec::new(),
        drivers: vec![Default::default(); Driver::COUNT],
        plasticity: None,
        routing: Default::default(),
        generators: Default::default(),
        generator_seed: 1,
        mismatch_seed: setup.mismatch_seed(place),
        noise_seed: setup.noise_seed(place),
        write_seed: setup
            .mismatch_seed(place)
            .named("writes")
            .numbered(setup.experiment.hardware.write_seed),
    })
}

/// The four codes of each quadrant. A list of four serves for all quadrants.
fn gmax_codes(owner: &Owner, values: &Values, notes: &mut Notes) -> Result<[[f64; 4]; 4]> {
    let rows = if matches!(values, Values::List(_)) { 1 } else { 4 };
    let codes = owner.matrix(
        notes,
        "v_gmax",
        values,
        Shape { rows, columns: 4 },
        Bounds::whole(1.0, 1023.0),
    )?;
    Ok(std::array::from_fn(|quadrant| {
        std::array::from_fn(|select| codes[quadrant % rows * 4 + select])
    }))
}
