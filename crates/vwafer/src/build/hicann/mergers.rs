//! The merger tree and the background generators.

use super::HicannBuilder;
use crate::build::Notes;
use crate::build::setup::Setup;
use crate::config::{Generator, Selecting};
use crate::results::{NoteKind, short};
use vwafer_base::{Address, Block, Channel};
use vwafer_bus::{GeneratorConfig, random_period};
use vwafer_input::{Bounds, FieldPath, Result};

/// Gives each neuron block its output.
pub fn route(chip: &mut HicannBuilder) -> Result<()> {
    let routing = &mut chip.config.routing;
    for (at, route) in chip.at.list("routes", &chip.given.routes) {
        let (blocks, output) = (at.dot("blocks"), at.dot("output"));
        let channel: Channel = output.coordinate(*output.required(&route.output)?)?;
        for block in blocks.select(blocks.required(&route.blocks)?, "neuron block", Block::COUNT)? {
            routing
                .connect(Block::wrapping(block), channel)
                .map_err(|conflict| at.error(conflict))?;
        }
    }
    routing.connect_other_blocks();
    Ok(())
}

/// Switches the generators on, and returns the neuron block of each.
pub fn generators(
    setup: &Setup,
    chip: &mut HicannBuilder,
    notes: &mut Notes,
) -> Result<Vec<Block>> {
    chip.at
        .dot("generator_seed")
        .check(chip.config.generator_seed.into(), Bounds::whole(1.0, 65535.0))?;
    let mut blocks = Vec::new();
    for (at, generator) in chip.at.list("generators", &chip.given.generators) {
        let block: Block = at.dot("block").coordinate(generator.block)?;
        if blocks.contains(&block) {
            return Err(at.dot("block").error(format!("block {block} has only one generator")));
        }
        let (period, address) = (period(setup, &at, generator, notes)?, Address::wrapping(0));
        chip.config.generators[block.index()] =
            GeneratorConfig { on: true, random: generator.random, period, address };
        blocks.push(block);
        if generator.random
            && chip.config.generators.iter().filter(|other| other.random).count() == 2
        {
            let text = "the random generators share one seed, so their trains are not independent: at equal rates they are the same";
            notes.warn(&at, text);
        }
    }
    Ok(blocks)
}

fn period(setup: &Setup, at: &FieldPath, generator: &Generator, notes: &mut Notes) -> Result<u16> {
    let cycle_hz = 1.0 / setup.speed_up.biological(setup.pll.period()).as_s();
    match (generator.rate_hz, generator.period) {
        (None, Some(period)) => {
            let most = f64::from(u16::MAX - u16::from(generator.random));
            at.dot("period").check(period.into(), Bounds::whole(1.0, most)).map(|_| period)
        }
        (Some(rate_hz), None) => {
            let (shortest, longest) =
                if generator.random { (4.0, 32768.0) } else { (2.0, 65536.0) };
            let at = at.dot("rate_hz");
            let cycles = cycle_hz
                / at.check(
                    rate_hz,
                    Bounds::between(short(cycle_hz / longest), short(cycle_hz / shortest)),
                )?;
            let (period, realised_hz) = if generator.random {
                let period = random_period(cycles);
                // Every other state above the period is entered from below it.
                (period, cycle_hz * f64::from((u16::MAX - period).div_ceil(2)) / 65535.0)
            } else {
                let period = (cycles.round() - 1.0) as u16;
                (period, cycle_hz / (f64::from(period) + 1.0))
            };
            if short(realised_hz) != short(rate_hz) {
                notes.add(
                    NoteKind::Rounded,
                    &at,
                    format!("{rate_hz} became {}", short(realised_hz)),
                );
            }
            Ok(period)
        }
        _ => Err(at.error("give either `rate_hz` or `period`")),
    }
}
