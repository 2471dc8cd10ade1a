//! Refuses a chip that uses a part which the defect list excludes.

use super::HicannBuilder;
use crate::build::setup::Setup;
use vwafer_base::Bus;
use vwafer_input::Result;

/// The switches are checked later, when the routes are traced.
pub fn check(setup: &Setup, chip: &HicannBuilder) -> Result<()> {
    let Some(id) = chip.layout.chip else { return Ok(()) };
    let defects = setup.defects.of(id);
    let mut circuits = chip.config.neurons.iter().flat_map(|neuron| &neuron.circuits);
    let mut synapses = chip
        .blocks
        .iter()
        .filter(|_| !defects.synapses.is_empty())
        .flat_map(|(_, block)| block.synapses());
    let used = [
        ("at", setup.defects.excludes_chip(id).then(|| "the neurons and outputs".to_owned())),
        (
            "neurons",
            circuits
                .find(|circuit| defects.circuits.contains(circuit))
                .map(|circuit| format!("circuit {circuit}")),
        ),
        (
            "generators",
            defects
                .generators
                .iter()
                .find(|block| chip.given.generators.iter().any(|used| used.block == block.index()))
                .map(|block| format!("the generator of block {block}")),
        ),
        (
            "routes",
            defects
                .outputs
                .iter()
                .find(|&&output| chip.addresses.used(Bus::Output(output)) != 0)
                .map(|output| format!("output {output}")),
        ),
        (
            "synapses",
            defects
                .drivers
                .iter()
                .find(|driver| chip.config.drivers[driver.index()].enabled)
                .map(|driver| format!("driver {driver}")),
        ),
        (
            "synapses",
            synapses
                .find(|place| defects.synapses.contains(place))
                .map(|(row, column)| format!("the synapse in row {row}, column {column}")),
        ),
    ];
    match used.into_iter().find_map(|(field, part)| Some((field, part?))) {
        Some((field, part)) => {
            Err(chip.at.dot(field).error(format!("the defect list excludes {part} of chip {id}")))
        }
        None => Ok(()),
    }
}
