//! The stage that configures one HICANN, or a wafer of them.

mod address_book;
mod address_zero;
mod addresses;
mod builder;
mod chains;
pub(super) mod consequences;
mod currents;
mod defects;
mod grid;
mod groups;
mod inputs;
mod kept_delays;
mod listed;
mod mergers;
mod neurons;
mod plasticity;
mod processor;
mod rows;
mod silicon;
mod single_jumps;
mod switches;
mod synapses;
mod transport;
mod usage;
mod wiring;

pub use listed::COLUMNS as LIST_COLUMNS;
pub use synapses::senders_needed;

use super::connect::{Assembly, OutwardLink};
use super::names::Names;
use super::setup::Setup;
use super::{Notes, sizes, trains};
use crate::config::{Selecting, Spec, Wafer};
use builder::HicannBuilder;
use transport::Needs;
use vwafer_base::Channel;
use vwafer_chip::{Hicann, Part};
use vwafer_engine::{HicannNode, Machine, Traffic};
use vwafer_input::{FieldPath, Result};
use wiring::SenderIndex;

/// Configures the chips of `wafer`, or else the experiment's one `chip`.
pub fn configure(setup: &Setup, wafer: Option<&Wafer>, notes: &mut Notes) -> Result<Assembly> {
    let _span = tracing::info_span!(target: "vwafer::build", "configure").entered();
    warn_of_idle_spec(setup, notes);
    let (mut chips, switches) = match wafer {
        Some(wafer) => HicannBuilder::on_wafer(setup, wafer, notes)
            .map(|(chips, switches)| (chips, Some(switches)))?,
        None => (vec![HicannBuilder::alone(setup, notes)?], None),
    };
    let senses: Vec<bool> = chips.iter().map(|chip| chip.given.plasticity.is_some()).collect();
    sizes::check_chips(setup, &senses)?;

    // All senders need their addresses before any synapse can listen to them.
    for chip in &mut chips {
        mergers::route(chip)?;
        neurons::place(setup, chip, notes)?;
    }
    let order = wafer.map_or(&[][..], |wafer| &wafer.order);
    let mut directory = groups::number(&mut chips, order)?;
    let trains = trains::of_stimuli(setup, &mut directory, notes)?;
    addresses::assign(setup, &mut chips, &mut directory, notes)?;
    currents::add(setup, &mut chips, &directory, notes)?;

    // One chip at a time, since a chip's configuration is larger than the chip.
    let senders = &mut SenderIndex::new(&directory, &chips);
    let (mut nodes, mut layouts, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
    let mut block_names = Names::default();
    let (mut needs, mut outward_links) = (Vec::new(), Vec::new());
    let chips_with_neurons = chips.iter().filter(|chip| !chip.config.neurons.is_empty()).count();
    for mut chip in chips {
        synapses::lay(setup, &mut chip, senders, notes)?;
        chip.config.takes_single_jumps = single_jumps::suit(&chip, chips_with_neurons);
        let (hicann, its_needs) = finish(setup, &mut chip, senders, notes)?;
        synapses::join(&mut chip, &mut blocks, &mut block_names)?;
        outward_links.push(outward_link(&chip)?);
        needs.push(its_needs);
        nodes.push(HicannNode::new(hicann));
        layouts.push(chip.layout);
    }
    let rank = groups::rank(order);
    blocks.sort_by_cached_key(|block| rank(&block.name));

    let mut layout = directory.into_layout(setup, layouts, blocks);
    let traffic = match switches {
        Some(switches) => {
            transport::route(setup, &needs, switches, &mut nodes, &mut layout, notes)?
        }
        // The drivers of a chip that stands alone can hear any bus.
        None => Traffic::new(nodes.len()),
    };
    tracing::info!(target: "vwafer::build", chips = nodes.len(), "configured the chips");
    Ok(Assembly { machine: Machine::of_hicanns(nodes, traffic), layout, trains, outward_links })
}

/// Adds a chip's plasticity and program, and makes the chip.
fn finish(
    setup: &Setup,
    chip: &mut HicannBuilder,
    senders: &SenderIndex,
    notes: &mut Notes,
) -> Result<(Hicann, Needs)> {
    defects::check(setup, chip)?;
    let needs = chains::chain(setup, chip, senders, notes)?;
    plasticity::switch_on(setup, chip, notes)?;
    let processor = processor::load(setup, chip, notes)?;
    kept_delays::check(chip, notes)?;
    let (mut hicann, adjustments) = Hicann::new(&chip.config, setup.hicann_spec(), setup.limits)
        .map_err(|refusal| chip.origin_of(setup, refusal.part).error(refusal.reason))?;
    hicann.processor = processor;
    silicon::apply(setup, chip, &mut hicann);
    for adjustment in adjustments {
        // The mapper has made up for a row's step in its levels.
        let is_made_up_for =
            setup.experiment.network.is_some() && matches!(adjustment.part, Part::Row(_));
        if !is_made_up_for {
            let member = match adjustment.part {
                Part::Neuron(neuron) => {
                    senders.directory.member(chip.layout.numbers[neuron.index()] as usize)
                }
                _ => None,
            };
            notes.adjust_member(
                chip.origin_of(setup, adjustment.part).dot(adjustment.parameter),
                adjustment,
                member,
            );
        }
    }
    Ok((hicann, needs))
}

fn outward_link(chip: &HicannBuilder) -> Result<OutwardLink> {
    let link = &chip.given.link;
    let channels = chip.at.dot("link.outward").chosen(&link.outward, "output", Channel::COUNT)?;
    Ok(OutwardLink { channels, discards_address_0: link.discard_address_0 })
}

/// A changed size of an imperfection does nothing while its switch is off.
fn warn_of_idle_spec(setup: &Setup, notes: &mut Notes) {
    let (spec, usual) = (&setup.experiment.hardware.spec.0, Spec::default().0);
    macro_rules! unless_on {
        ($($switch:ident: $($first:ident $(.$rest:ident)?),+;)+) => {$($(
            if spec.$first$(.$rest)? != usual.$first$(.$rest)? && !setup.limits.$switch {
                let at = FieldPath::new(concat!("hardware.spec.", stringify!($first) $(, ".", stringify!($rest))?));
                notes.warn( &at, concat!("this has no effect while `", stringify!($switch), "` is off"));
            }
        )+)+};
    }
    unless_on! {
        weight_mismatch: synapses.mismatch;
        sensor_mismatch: sensors.mismatch_within, sensors.mismatch_between;
        drift: sensors.drift_tau_us, sensors.drift_mismatch;
        readout_noise: sensors.readout_noise;
        neuron_mismatch: circuit_mismatch, calibration;
        heavy_tails: calibration.tails;
        failed_circuits: calibration.failed_share;
        revision_mismatch: calibration.v2, calibration.v4;
        leak_saturation: amplifiers.leak_range_mV;
        input_saturation: amplifiers.input_ceiling_nS, amplifiers.v4_excitatory_factor;
        row_strength: row_strength;
        membrane_noise: noise.membrane_mV;
        trace_noise: noise.trace_mV;
        write_scatter: write_scatter;
    }
    if spec.synapses.curve_divider != usual.synapses.curve_divider && setup.limits.row_strength {
        notes.warn(
            &FieldPath::new("hardware.spec.synapses.curve_divider"),
            "while `row_strength` is on, `hardware.spec.row_strength.curve_divider` counts in its place",
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::{check, experiment};
    use vwafer_base::Time;
    use vwafer_engine::NodeId;
    use vwafer_neuron::NeuronId;

    fn assembly(fields: &str) -> Result<Assembly> {
        let experiment = experiment(fields);
        configure(&check(&experiment)?, experiment.wafer.as_ref(), &mut Notes::default())
    }

    #[test]
    fn groups_of_one_name_span_chips_in_the_order_of_their_members() {
        let layout = assembly(
            r#"wafer: (chips: [
            (at: 100, neurons: [(name: "cells", circuits: 0..2, members: [2, 0])]),
            (at: 101, neurons: [(name: "cells", circuits: 5, members: 1)]),
        ])"#,
        )
        .unwrap()
        .layout;
        let places =
            [(0, 1), (1, 0), (0, 0)].map(|(node, neuron)| (NodeId::new(node), NeuronId(neuron)));
        assert_eq!(layout.neuron_places, places);
        assert_eq!(layout.nodes[0].numbers, [2, 0]);
    }

    #[test]
    fn a_driver_hears_another_chip_after_the_delay_of_its_route() {
        let layout = assembly(
            r#"wafer: (chips: [
            (at: 100, neurons: [(name: "a", circuits: 0)]),
            (at: 104, neurons: [(name: "b", circuits: 0)],
                synapses: [(from: "a", to: "b", rows: 0, weights: 1, max_nS: 1)]),
        ])"#,
        )
        .unwrap()
        .layout;
        let heard = layout.nodes[1].heard[0].unwrap();
        assert!(heard.node == NodeId::FIRST && heard.delay > Time::ZERO);
        assert!(layout.usage.len() > 2, "the chips between the two carry the route");
    }

    #[test]
    fn two_blocks_cannot_have_one_synapse() {
        let block = r#"(from: "a", to: "a", rows: 0, weights: 1, max_nS: 1)"#;
        let chip =
            format!(r#"chip: (neurons: [(name: "a", circuits: 0)], synapses: [{block}, {block}])"#);
        assert_eq!(assembly(&chip).err().unwrap().field(), Some("chip.synapses[1].rows"));
    }
}
