//! On a real chip, address 0 belongs to the background generators.
//!
//! A generator in random mode can send no other address, and each output in use needs regular
//! events on it to keep its receivers locked. Addresses are first handed out as on an ideal chip, and
//! only the sender at address 0 then moves. So no configuration is refused for these switches.

use super::HicannBuilder;
use super::addresses::{Claim, Origin};
use crate::build::Notes;
use crate::build::directory::Directory;
use crate::build::setup::Setup;
use crate::config::Source;
use std::collections::BTreeSet;
use vwafer_base::{Address, Bus, Channel};
use vwafer_bus::GeneratorConfig;

const ZERO: Address = Address::wrapping(0);

/// How the synapse blocks of all chips refer to senders by name.
#[derive(Default)]
pub struct Listeners {
    heard: BTreeSet<String>,
    /// Several of these senders may share a strobe line, so each must stay among its 16 addresses.
    heard_by_column: BTreeSet<String>,
    /// A program may write the decoders for these senders, so each must keep its address.
    heard_beside_program: BTreeSet<String>,
}

impl Listeners {
    pub fn of(chips: &[HicannBuilder]) -> Self {
        let mut listeners = Self::default();
        for chip in chips {
            for block in &chip.given.synapses {
                let Some(Source::Named(name)) = &block.from else { continue };
                listeners.heard.insert(name.clone());
                if block.sources.is_some() || block.list.is_some() {
                    listeners.heard_by_column.insert(name.clone());
                }
                if chip.given.processor.is_some() {
                    listeners.heard_beside_program.insert(name.clone());
                }
            }
        }
        listeners
    }
}

/// The senders of one chip, while address 0 is given out anew.
struct Senders<'a, 'chip, 'request> {
    chip: &'a mut HicannBuilder<'chip>,
    claims: &'a mut [Claim<'request>],
    listeners: &'a Listeners,
    directory: &'a Directory,
}

/// Gives address 0 to the random generators, and switches on the generators for locking.
pub fn settle(
    setup: &Setup,
    chip: &mut HicannBuilder,
    claims: &mut [Claim],
    (listeners, directory): (&Listeners, &Directory),
    notes: &mut Notes,
) {
    let mut senders = Senders { chip, claims, listeners, directory };
    if setup.limits.generator_address_zero {
        for index in 0..senders.claims.len() {
            senders.move_random_generator(index, notes);
        }
    }
    if setup.limits.locking_events {
        let period = setup.experiment.hardware.wafer.0.locking_cycles - 1;
        for channel in Channel::all() {
            senders.lock(channel, period, notes);
        }
    }
}

impl Senders<'_, '_, '_> {
    fn name(&self, claim: &Claim) -> &str {
        &self.directory.senders[claim.request.senders].name
    }

    fn holder_of_zero(&self, bus: Bus) -> Option<usize> {
        self.claims.iter().position(|claim| claim.bus == bus && claim.address == ZERO)
    }

    /// Whether a block listens to the bus itself, and so knows its senders by their addresses.
    fn is_heard_by_address(&self, bus: Bus) -> bool {
        let Bus::Output(channel) = bus else { return false };
        let mut blocks = self.chip.given.synapses.iter();
        blocks.any(|block| block.from == Some(Source::Output(channel.index())))
    }

    /// Moves the sender at address 0 away, if nothing relies on its address. Returns the sender that stays.
    fn vacate(&mut self, bus: Bus) -> Option<usize> {
        let index = self.holder_of_zero(bus)?;
        let (holder, name) = (&self.claims[index], self.name(&self.claims[index]));
        let is_fixed = holder.request.addresses.is_some()
            || self.is_heard_by_address(bus)
            || self.listeners.heard_beside_program.contains(name);
        let suits = |spare: &Address| {
            spare.strobe() == ZERO.strobe() || !self.listeners.heard_by_column.contains(name)
        };
        let Some(spare) = self.chip.addresses.spare(bus).filter(|spare| !is_fixed && suits(spare))
        else {
            return Some(index);
        };
        self.chip.addresses.claim(bus, spare);
        self.claims[index].address = spare;
        None
    }

    fn is_random_generator(&self, index: usize) -> bool {
        let generators = &self.chip.config.generators;
        matches!(self.claims[index].origin, Origin::Generator(block) if generators[block.index()].random)
    }

    fn move_random_generator(&mut self, index: usize, notes: &mut Notes) {
        let Claim { request, origin, bus, address, .. } = self.claims[index];
        let Origin::Generator(block) = origin else { return };
        if !self.is_random_generator(index) || address == ZERO {
            return;
        }
        let mut users =
            self.claims.iter().filter(|user| (user.bus, user.address) == (bus, address));
        if users.nth(1).is_none() {
            self.chip.addresses.release(bus, address);
        }
        let rival = self.holder_of_zero(bus).filter(|&holder| self.is_random_generator(holder));
        if let Some(holder) = rival.or_else(|| self.vacate(bus)) {
            // Senders share an address only if the experiment asks for that, and never for one that we chose.
            let shares = rival.is_some() || self.claims[holder].request.addresses.is_some();
            let outcome = if shares {
                "their synapses hear both".to_owned()
            } else {
                format!("this one keeps address {address}")
            };
            let text = format!(
                "a random generator of a real chip sends address 0, but `{}` has that on {bus}, so {outcome}; give the generator a block with another output",
                self.name(&self.claims[holder])
            );
            notes.warn(&request.owner.at, text);
            if !shares {
                self.chip.addresses.claim(bus, address);
                self.chip.ideal_generators.push(block);
                return;
            }
        }
        if request.addresses.is_some() {
            let text = format!(
                "a random generator of a real chip sends address 0, and not {address}; leave `address` out, or set `hardware.generator_address_zero: false`"
            );
            notes.warn(&request.owner.at.dot("address"), text);
        }
        self.chip.addresses.claim(bus, ZERO);
        self.claims[index].address = ZERO;
    }

    /// Like the makers' mapper, takes the generator of the first block that reaches the output.
    fn lock(&mut self, channel: Channel, period: u16, notes: &mut Notes) {
        let bus = Bus::Output(channel);
        let Some(first) = self.claims.iter().position(|claim| claim.bus == bus) else { return };
        // The experiment may send the locking events itself.
        if let Some(holder) = self.holder_of_zero(bus) {
            let Claim { origin, request, .. } = self.claims[holder];
            match origin {
                Origin::Generator(_) => return,
                Origin::Outside if request.addresses.is_some() => return,
                _ => {}
            }
        }
        let config = &self.chip.config;
        let idle =
            config.routing.blocks_of(channel).find(|block| !config.generators[block.index()].on);
        let Some(block) = idle else {
            let remedy = if config.routing.blocks_of(channel).next().is_none() {
                "no block reaches it, which also makes it lose events at the sending repeater; use another output"
            } else {
                "its generators are in use; give one of them `address: 0`"
            };
            return self.warn_of_no_locking(first, remedy, notes);
        };
        if let Some(holder) = self.vacate(bus) {
            let remedy = "its address 0 has a sender; give `addresses` from 2 up, which leaves room for 59 senders";
            return self.warn_of_no_locking(holder, remedy, notes);
        }
        self.chip.addresses.claim(bus, ZERO);
        self.chip.config.generators[block.index()] =
            GeneratorConfig { on: true, random: false, period, address: ZERO };
        self.chip.locked_outputs.push(channel);
    }

    /// A bus that no synapse hears needs no locking.
    fn warn_of_no_locking(&self, index: usize, cause_and_remedy: &str, notes: &mut Notes) {
        let Claim { request, bus, .. } = self.claims[index];
        let mut on_bus = self.claims.iter().filter(|claim| claim.bus == bus);
        if self.is_heard_by_address(bus)
            || on_bus.any(|claim| self.listeners.heard.contains(self.name(claim)))
        {
            let text = format!(
                "an output of these senders gets no locking events, which a real chip needs: {cause_and_remedy}, or set `hardware.locking_events: false`"
            );
            notes.warn(&request.owner.at, text);
        }
    }
}
