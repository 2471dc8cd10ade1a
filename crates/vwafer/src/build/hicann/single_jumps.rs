//! Chooses how a chip's neurons take their conductance jumps.

use super::HicannBuilder;
use std::collections::BTreeSet;
use vwafer_base::Address;

/// Up to so many synapses for each sender, single jumps are faster than whole rows.
const MOST_SYNAPSES: usize = 24;

/// Whether the chip is a static part of a sparse network of several chips, or keeps delays.
pub fn suit(chip: &HicannBuilder, chips_with_neurons: usize) -> bool {
    let is_static = chip.given.plasticity.is_none()
        && chip.given.processor.is_none()
        && chip.given.synapses.iter().all(|synapses| synapses.stp.is_none());
    // The neurons of a network are pooled only if all its chips take single jumps.
    let mut rows = chip.config.drivers.iter().flat_map(|driver| &driver.rows);
    let has_no_synapses = rows.all(|row| row.synapses.is_empty());
    !chip.kept_delays.is_empty()
        || (chips_with_neurons > 1 && is_static && (has_no_synapses || is_sparse(chip)))
}

fn is_sparse(chip: &HicannBuilder) -> bool {
    let (mut senders, mut synapses) = (BTreeSet::new(), 0);
    for driver in &chip.config.drivers {
        let mut addresses = 0u64;
        for row in &driver.rows {
            for synapse in row.synapses.iter().filter(|synapse| synapse.weight > 0.0) {
                addresses |= 1 << (row.strobes[synapse.column.index() % 2] << 4 | synapse.decoder);
                synapses += 1;
            }
        }
        let heard = Address::all().filter(|address| addresses >> address.index() & 1 == 1);
        senders.extend(heard.map(|address| (driver.bus, address)));
    }
    synapses > 0 && synapses <= MOST_SYNAPSES * senders.len()
}
