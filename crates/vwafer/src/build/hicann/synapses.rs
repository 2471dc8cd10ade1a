//! The blocks of synapses of one chip, and their joining with those of the other chips.

use super::wiring::{SenderIndex, Wiring};
use super::{HicannBuilder, addresses, grid, kept_delays, listed};
use crate::build::Notes;
use crate::build::names::Names;
use crate::build::setup::Setup;
use crate::build::values::given;
use crate::config::syntax::default_name;
use crate::config::{Chip, Source, Synapses, Values};
use crate::layout::Block;
use vwafer_input::{Bounds, FieldPath, Result};

/// Writes the chip's blocks into its rows, and keeps all other synapses silent.
pub fn lay(
    setup: &Setup,
    chip: &mut HicannBuilder,
    senders: &mut SenderIndex,
    notes: &mut Notes,
) -> Result<()> {
    for from in chip.given.synapses.iter().filter_map(|synapses| synapses.from.as_ref()) {
        if let Ok(bus) = addresses::bus(&chip.at, from) {
            chip.addresses.reserve(bus);
        }
    }
    let (wiring, mut names) = (&mut Wiring::new(senders), Names::default());
    for (at, synapses) in chip.at.list("synapses", &chip.given.synapses) {
        let name = block_name(chip, synapses);
        names.add(&at, &name)?;
        let owner = &chip.owner(setup.origin_of_block(at, &name), &format!("synapses {name}"));
        let pool = &wiring.pool(chip, &owner.at, synapses)?;
        let part = match &synapses.list {
            Some(_) => listed::block(setup, chip, owner, synapses, pool, wiring, notes)?,
            None => grid::block(setup, chip, owner, synapses, pool, wiring, notes)?,
        };
        kept_delays::add(setup, chip, owner, synapses, &part, notes)?;
        chip.blocks.push((name, part));
    }
    wiring.silence_other_synapses(setup, chip, notes);
    Ok(())
}

/// The given name, or else the first free one for the block's source.
fn block_name(chip: &HicannBuilder, synapses: &Synapses) -> String {
    let taken = chip.blocks.iter().map(|(name, _)| &**name);
    match (&synapses.name, &synapses.from) {
        (Some(name), _) => name.clone(),
        (None, Some(Source::Named(from))) => default_name(from, taken),
        (None, _) => default_name("synapses", taken),
    }
}

/// Moves the chip's blocks to those of the same names that earlier chips have. `names` are those of `blocks`.
pub fn join(chip: &mut HicannBuilder, blocks: &mut Vec<Block>, names: &mut Names) -> Result<()> {
    for (index, (name, part)) in chip.blocks.drain(..).enumerate() {
        let at = chip.at.dot("synapses").entry(index);
        match names.find(&name).map(|place| &mut blocks[place]) {
            Some(block) if block.resolution() != part.resolution => {
                let bits = block.resolution().bits;
                return Err(at
                    .dot("combine")
                    .error(format!("`{name}` has weights of {bits} bits on another chip")));
            }
            Some(block) => block.parts.push(part),
            None => {
                names.add(&at, &name)?;
                blocks.push(Block { name, parts: vec![part] });
            }
        }
    }
    Ok(())
}

/// The fewest senders that a stimulus needs to serve the chip's blocks. Faults in the blocks are
/// left for the build to report.
pub fn senders_needed(chip: &Chip, name: &str) -> usize {
    let highest = |values: &Values| match *values {
        Values::Integers(_, most) => Some(most.into()),
        Values::Linear(first, last) => Some(first.max(last)),
        Values::Cycle(ref list) => list.iter().copied().reduce(f64::max),
        _ => given(&FieldPath::new(name), values, Bounds::between(-1.0, 1e4))
            .ok()??
            .values
            .into_iter()
            .reduce(f64::max),
    };
    let blocks = chip.synapses.iter().filter(|synapses| synapses.from == Some(name.into()));
    let picks = blocks.filter_map(|synapses| highest(synapses.sources.as_ref()?));
    // One sender fits any number of rows.
    picks.fold(0.0, f64::max) as usize + 1
}
