//! Tells the checker what an experiment has put on a chip.

use crate::Simulation;
use crate::config::{Plasticity, Processor, Reset, Sides};
use crate::{Experiment, Row};
use vwafer_base::ArrayRow;
use vwafer_engine::NodeId;
use vwafer_epp::ArrayAddress;
use vwafer_program::{ChipPlan, Digit, SetPlan, set_index};
use vwafer_synapse::{COLUMN_SETS, address_of};

/// The parts of an experiment that may have a processor, each with its field.
pub fn sections(experiment: &Experiment) -> Vec<(String, &Processor, Option<&Plasticity>)> {
    let chip = &experiment.chip;
    let mut all = vec![("chip".to_owned(), &chip.processor, &chip.plasticity)];
    if let Some(network) = &experiment.network {
        all.push(("network".to_owned(), &network.processor, &network.plasticity));
    }
    for (index, chip) in experiment.wafer.iter().flat_map(|wafer| &wafer.chips).enumerate() {
        all.push((format!("wafer.chips[{index}]"), &chip.processor, &chip.plasticity));
    }
    all.into_iter()
        .filter_map(|(field, processor, plasticity)| {
            Some((field, processor.as_ref()?, plasticity.as_ref()))
        })
        .collect()
}

/// The places of the processors that a program from outside the experiment is put into.
pub fn processors_mut(experiment: &mut Experiment) -> Vec<&mut Option<Processor>> {
    match (&mut experiment.network, &mut experiment.wafer) {
        (Some(network), _) => vec![&mut network.processor],
        (_, Some(wafer)) => {
            let all = wafer.chips.iter_mut().map(|chip| &mut chip.processor);
            all.filter(|processor| processor.is_some()).collect()
        }
        _ => vec![&mut experiment.chip.processor],
    }
}

fn keeps_charge(plasticity: &Plasticity) -> bool {
    match plasticity.reset {
        Reset::Independent | Reset::Common => false,
        Reset::Never => true,
        Reset::Each { causal, acausal, combined } => {
            !matches!(causal, Sides::Causal | Sides::Both)
                || !matches!(acausal, Sides::Acausal | Sides::Both)
                || combined == Sides::Neither
        }
    }
}

fn array_address(row: Row, set: u8) -> ArrayAddress {
    let address = address_of(row.half(), ArrayRow::of(row).index());
    ArrayAddress { port: row.half().index() as u8, row: address, set }
}

/// Describes a chip for the checker, and must be called before the run. Returns `None` for a node
/// that is no HICANN.
pub fn chip_plan(simulation: &Simulation, node: NodeId) -> Option<ChipPlan> {
    let (experiment, layout) = (simulation.experiment(), &simulation.layout);
    let chip = simulation.state.machine.node(node).hicann()?;
    let mut sets = vec![SetPlan::default(); ChipPlan::SETS];
    let parts = layout.blocks.iter().flat_map(|block| &block.parts);
    for part in parts.filter(|part| part.node == node) {
        for (row, column) in part.synapses() {
            let column = column.index();
            let (set, place) = (column % 64 / 8, column / 64 * 8 + column % 8);
            let digits = match part.resolution.bits {
                8 => &[(0, Some(Digit::High)), (1, Some(Digit::Low))][..],
                _ => &[(0, None)],
            };
            for &(offset, digit) in digits {
                let row = Row::wrapping(row.index() + offset);
                let plan = &mut sets[set_index(array_address(row, set as u8))];
                plan.synapses |= 1 << place;
                plan.digit = digit;
            }
        }
    }
    for row in Row::all() {
        let addresses = (0..COLUMN_SETS).map(|set| array_address(row, set));
        let row_is_used = addresses.clone().any(|address| sets[set_index(address)].synapses != 0);
        let is_plastic = layout.node(node).plastic.get(row.index()).is_some_and(|bit| *bit);
        let array = &chip.arrays[row.half().index()];
        for address in addresses {
            let plan = &mut sets[set_index(address)];
            plan.is_plastic = is_plastic;
            plan.row_is_used = row_is_used;
            if plan.synapses != 0 {
                plan.weights = array.weight_vector(address.row, address.set);
                plan.decoders = array.decoder_vector(address.row, address.set);
            }
        }
    }
    let sections = sections(experiment);
    let numbers = |circuits: &[vwafer_base::Circuit]| {
        circuits.iter().map(|circuit| circuit.index() as u16).collect()
    };
    Some(ChipPlan {
        sets,
        neurons: chip.circuits().map(numbers).collect(),
        expects_learning: sections.iter().all(|(_, _, plasticity)| plasticity.is_some()),
        has_automatic_update: sections.iter().any(|(_, processor, _)| processor.automatic_update),
        keeps_charge: sections
            .iter()
            .any(|(_, _, plasticity)| plasticity.is_some_and(keeps_charge)),
        has_common_reset: experiment.hardware.limits().common_reset,
        has_host: experiment.environment.is_some(),
    })
}
