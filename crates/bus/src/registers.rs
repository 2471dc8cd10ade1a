//! The 16-bit registers of mergers and generators. They count both from the right.

use crate::EventBus;
use crate::generator::GeneratorConfig;
use crate::merger::MergerConfig;
use crate::topology::MergerId;
use offsets::*;
use vwafer_base::{Address, Channel, Time};

/// Where the registers lie. `docs/registers.md` says what they hold.
pub mod offsets {
    pub const MERGE: u16 = 0;
    pub const SELECT_LEFT: u16 = 1;
    pub const SLOW: u16 = 2;
    pub const OUTPUT_SOURCES: u16 = 3;
    pub const GENERATOR_MODES: u16 = 4;
    pub const SAMPLING_EDGES: u16 = 5;
    pub const SEED: u16 = 6;
    pub const PERIODS: u16 = 7;
    pub const OUTPUT_MODES: u16 = 15;
    pub const GENERATOR_ADDRESSES: u16 = 16;
    pub(super) const END: u16 = 20;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RegisterError {
    #[error("the mergers have no register {0}; allowed are 0 to 19")]
    Unknown(u16),
    #[error("loopback needs the mergers to run cycle by cycle: switch `bus_contention` on")]
    LoopbackWithoutContention,
}

/// Everything that the registers hold.
struct Settings {
    mergers: [MergerConfig; crate::topology::MERGERS],
    generators: [GeneratorConfig; 8],
    /// A bit for each output that feeds its partner.
    loopback: u8,
    loopback_marks_target: bool,
    sampling_edges: u16,
    seed: u16,
}

fn bit(word: &mut u16, position: usize, flag: &mut bool, write: bool) {
    if write {
        *flag = *word >> position & 1 == 1;
    } else {
        *word |= u16::from(*flag) << position;
    }
}

impl Settings {
    /// Copies between a register and its settings, so that the layout stands once.
    fn transfer(&mut self, offset: u16, word: &mut u16, write: bool) -> Result<(), RegisterError> {
        let mut whole = |value: &mut u16| if write { *value = *word } else { *word = *value };
        match offset {
            MERGE | SELECT_LEFT | SLOW => {
                let mirrored = |level: usize| {
                    (0..8_usize >> level).rev().map(move |i| MergerId::tree(level, i))
                };
                for (position, id) in (0..4).flat_map(mirrored).enumerate() {
                    let MergerConfig { merge, select_left, slow } = &mut self.mergers[id.0];
                    bit(word, position, [merge, select_left, slow][usize::from(offset)], write);
                }
            }
            OUTPUT_SOURCES | OUTPUT_MODES => {
                for (position, channel) in Channel::all().rev().enumerate() {
                    let merger = &mut self.mergers[MergerId::output(channel).0];
                    if offset == OUTPUT_SOURCES {
                        let source = channel.index() ^ usize::from(self.loopback_marks_target);
                        let mut looped = self.loopback >> source & 1 == 1;
                        bit(word, position, &mut looped, write);
                        self.loopback &= !(1 << source);
                        self.loopback |= u8::from(looped) << source;
                        bit(word, 8 + position, &mut merger.select_left, write);
                    } else {
                        bit(word, position, &mut merger.merge, write);
                        bit(word, 8 + position, &mut merger.slow, write);
                    }
                }
            }
            GENERATOR_MODES => {
                for (position, generator) in self.generators.iter_mut().rev().enumerate() {
                    bit(word, position, &mut generator.on, write);
                    bit(word, 8 + position, &mut generator.random, write);
                }
            }
            SAMPLING_EDGES => whole(&mut self.sampling_edges),
            SEED => whole(&mut self.seed),
            PERIODS..OUTPUT_MODES => {
                whole(&mut self.generators[7 - usize::from(offset - PERIODS)].period);
            }
            GENERATOR_ADDRESSES..END => {
                let first = 2 * usize::from(offset - GENERATOR_ADDRESSES);
                let pair = self.generators.iter_mut().rev().skip(first);
                for (shift, generator) in [0, 8].into_iter().zip(pair) {
                    if write {
                        generator.address = Address::wrapping(usize::from(*word >> shift));
                    } else {
                        *word |= (generator.address.index() as u16) << shift;
                    }
                }
            }
            _ => return Err(RegisterError::Unknown(offset)),
        }
        Ok(())
    }
}

impl EventBus {
    fn settings(&self) -> Settings {
        Settings {
            mergers: self.tree.configs(),
            generators: self.generators.each_ref().map(|generator| generator.config()),
            loopback: self.loopback,
            loopback_marks_target: self.loopback_marks_target,
            sampling_edges: self.sampling_edges,
            seed: self.generator_seed,
        }
    }

    /// Makes a loopback bit name the output that gives the events, for a program that was built with release 0.1.0.
    pub fn keep_loopback_bit_of_first_release(&mut self) {
        self.loopback_marks_target = false;
    }

    pub fn read_register(&self, offset: u16) -> Result<u16, RegisterError> {
        let mut word = 0;
        self.settings().transfer(offset, &mut word, false)?;
        Ok(word)
    }

    /// Takes effect from the next clock edge. The bus must have been advanced to `now`.
    pub fn write_register(
        &mut self,
        now: Time,
        offset: u16,
        mut word: u16,
    ) -> Result<(), RegisterError> {
        let mut settings = self.settings();
        settings.transfer(offset, &mut word, true)?;
        if settings.loopback != 0 && !self.contention {
            return Err(RegisterError::LoopbackWithoutContention);
        }
        self.tree.configure(settings.mergers);
        self.loopback = settings.loopback;
        self.sampling_edges = settings.sampling_edges;
        self.generator_seed = settings.seed;
        self.configure_generators(settings.generators, now);
        Ok(())
    }
}
