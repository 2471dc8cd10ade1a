//! Refuses the fields that only the other kind of chip has.

use crate::config::experiment::Experiment;
use crate::config::{Hardware, Sign, is_default};
use vwafer_chip::spikey::SpikeySpec;
use vwafer_input::{FieldPath, Result};

/// Fields, each with whether it is given.
type Fields = Vec<(FieldPath, bool)>;

fn within<const N: usize>(at: &FieldPath, fields: [(&str, bool); N]) -> Fields {
    fields.into_iter().map(|(name, is_given)| (at.dot(name), is_given)).collect()
}

fn misplaced_switch(hardware: &Hardware) -> Option<(FieldPath, bool)> {
    hardware.misplaced_switch().map(|name| (FieldPath::new("hardware").dot(name), true))
}

fn refuse(fields: Fields, cause: &str) -> Result<()> {
    fields
        .into_iter()
        .find(|(_, is_given)| *is_given)
        .map_or(Ok(()), |(at, _)| Err(at.error(cause)))
}

pub fn check_for_spikey(experiment: &Experiment, spec: &SpikeySpec) -> Result<()> {
    let (hardware, usual) = (&experiment.hardware, Hardware::default());
    if ![usual.speed_up, spec.speed_up].contains(&hardware.speed_up) {
        return Err(FieldPath::new("hardware.speed_up")
            .error("a Spikey's is in its spec: `hardware.spikey.speed_up`"));
    }
    let mut fields = within(
        &FieldPath::new("hardware"),
        [
            ("revision", hardware.revision != usual.revision),
            ("write_seed", hardware.write_seed != usual.write_seed),
            ("pll_mhz", hardware.pll_mhz != usual.pll_mhz),
            ("spec", hardware.spec != usual.spec),
            ("processor", hardware.processor != usual.processor),
            ("wafer", hardware.wafer != usual.wafer),
            ("defects", hardware.defects != usual.defects),
        ],
    );
    fields.extend(
        [
            ("chip", !is_default(&experiment.chip)),
            ("wafer", experiment.wafer.is_some()),
            ("currents", !experiment.currents.is_empty()),
            ("environment", experiment.environment.is_some()),
        ]
        .map(|(name, is_given)| (FieldPath::new(name), is_given)),
    );
    fields.extend(misplaced_switch(hardware));
    for (at, stimulus) in FieldPath::entries("stimuli", &experiment.stimuli) {
        fields.push((at.dot("bus"), stimulus.bus.is_some()));
        if stimulus.addresses.is_some() && experiment.network.is_some() {
            return Err(at
                .dot("addresses")
                .error("the mapper chooses the rows; this is for a `spikey.dump`"));
        }
    }
    if let Some(network) = &experiment.network {
        let at = FieldPath::new("network");
        fields.extend(within(
            &at,
            [
                ("processor", network.processor.is_some()),
                ("analog", !is_default(&network.analog)),
                ("link_load", network.link_load != crate::config::Network::default().link_load),
            ],
        ));
        for (at, population) in at.list("populations", &network.populations) {
            fields.extend(within(
                &at,
                [
                    ("adex", population.adex.is_some()),
                    ("circuits", population.circuits.is_some()),
                    ("chips", population.chips.is_some()),
                ],
            ));
        }
        fields.extend(
            at.list("projections", &network.projections)
                .map(|(at, projection)| (at.dot("sign"), projection.sign == Sign::Both)),
        );
    }
    refuse(fields, "this is for HICANN; a Spikey has no such thing")
}

pub fn check_for_hicann(experiment: &Experiment) -> Result<()> {
    let hardware = &experiment.hardware;
    let mut fields = within(
        &FieldPath::new("hardware"),
        [
            ("spikey", hardware.spikey.is_some()),
            ("ramp_restart", hardware.ramp_restart == Some(true)),
            ("load_dependence", hardware.load_dependence == Some(true)),
            ("unequal_halves", hardware.unequal_halves == Some(true)),
        ],
    );
    fields.extend(misplaced_switch(hardware));
    fields.push((FieldPath::new("spikey"), !is_default(&experiment.spikey)));
    let populations = experiment
        .network
        .iter()
        .flat_map(|network| FieldPath::entries("network.populations", &network.populations));
    fields.extend(
        populations.map(|(at, population)| (at.dot("neurons"), population.neurons.is_some())),
    );
    refuse(fields, "this is for a Spikey; choose one with `hardware.chip`, such as `SpikeyV5`")
}
