//! Gives every neuron, generator and spike train a bus and an address.

use super::values::Owner;
use super::{Bounds, Field, Planner, Sender};
use crate::config::{Source, Values};
use crate::error::Result;
use std::collections::BTreeMap;
use std::sync::Arc;
use vwafer_base::{Address, Block, Bus, Channel, InputBus};
use vwafer_bus::nominal_cycles;

/// The decoder value that the makers keep free, to switch synapses off.
pub const OFF_DECODER: u8 = 1;
/// The addresses of a bus whose decoder value is another.
const USUAL_ADDRESSES: usize = 60;

/// A bit for each address that has a sender.
#[derive(Clone, Default)]
pub struct AddressBook(BTreeMap<Bus, u64>);

impl AddressBook {
    pub fn used(&self, bus: Bus) -> u64 {
        self.0.get(&bus).copied().unwrap_or(0)
    }

    fn is_used(&self, bus: Bus, address: Address) -> bool {
        self.used(bus) >> address.index() & 1 == 1
    }

    fn free(&self, bus: Bus) -> impl Iterator<Item = Address> {
        vwafer_base::lanes::set_bits(!self.used(bus)).map(Address::wrapping)
    }

    /// Returns whether the address was free.
    pub fn claim(&mut self, bus: Bus, address: Address) -> bool {
        let was_free = !self.is_used(bus, address);
        *self.0.entry(bus).or_default() |= 1 << address.index();
        was_free
    }

    fn claim_any(&mut self, bus: Bus) -> Option<Address> {
        let address = self.free(bus).min_by_key(|address| address.decoder() == OFF_DECODER)?;
        self.claim(bus, address);
        Some(address)
    }

    /// An address without a sender, for synapses that should stay silent.
    pub fn silent(&self, bus: Bus, strobe: Option<u8>) -> Option<Address> {
        let fits = |address: &Address| strobe.is_none_or(|strobe| strobe == address.strobe());
        self.free(bus).filter(fits).min_by_key(|address| address.decoder() != OFF_DECODER)
    }

    /// Takes the first input bus that is not in use, with these addresses.
    pub fn claim_input(&mut self, addresses: u64) -> Option<InputBus> {
        let input = InputBus::all().find(|&input| !self.0.contains_key(&Bus::Input(input)))?;
        self.0.insert(Bus::Input(input), addresses);
        Some(input)
    }

    /// Keeps `claim_input` from it.
    pub fn reserve(&mut self, bus: Bus) {
        self.0.entry(bus).or_default();
    }

    /// The first input bus with room for `count` more senders.
    fn roomy_input(&self, count: usize) -> Option<Bus> {
        let has_room = |bus: &Bus| self.used(*bus).count_ones() as usize + count <= USUAL_ADDRESSES;
        InputBus::all().map(Bus::Input).find(has_room)
    }
}

/// The wish for addresses of those members of a group that are on one chip.
pub struct Request {
    pub owner: Owner,
    /// In `layout.senders`.
    pub senders: usize,
    /// For each member: its number, its bus or none for any input bus, and its place on the chip.
    pub members: Vec<(usize, Option<Bus>, Origin)>,
    pub addresses: Option<(&'static str, Values)>,
    /// Stimuli may share an address on purpose.
    pub exclusive: bool,
    pub remedy: &'static str,
}

#[derive(Clone, Copy)]
pub enum Origin {
    Neuron(usize),
    Generator(Block),
    Outside,
}

impl Planner<'_> {
    pub(super) fn bus(at: &Field, source: &Source) -> Result<Bus> {
        match *source {
            Source::Output(index) => at.coordinate(index).map(Bus::Output),
            Source::Input(index) => at.coordinate(index).map(Bus::Input),
            Source::Named(_) => Err(at.error("expected a bus, such as Input(0) or Output(0)")),
        }
    }

    fn output_of(&self, at: &Field, block: Block) -> Result<Option<Bus>> {
        let channel = self.site.config.routing.output_of(block);
        let unrouted = || at.error(format!("`routes` leaves block {block} no way to an output"));
        channel.map(|channel| Some(Bus::Output(channel))).ok_or_else(unrouted)
    }

    fn neuron_requests(&self) -> Result<Vec<Request>> {
        let mut requests = Vec::new();
        for ((at, group), neurons) in
            self.site.at.list("neurons", &self.site.chip.neurons).zip(&self.site.groups)
        {
            if !group.output && group.addresses.is_some() {
                return Err(at
                    .dot("addresses")
                    .error("neurons with `output: false` have no addresses"));
            }
            let senders = self
                .layout
                .groups
                .iter()
                .position(|known| known.name == group.name)
                .unwrap_or_default();
            let member = |neuron: usize| {
                let number = self.layout.chips[self.site.station].numbers[neuron] as usize
                    - self.layout.groups[senders].neurons.start;
                Ok((
                    number,
                    self.output_of(&at, Block::of(self.site.config.neurons[neuron].circuits[0]))?,
                    Origin::Neuron(neuron),
                ))
            };
            requests.push(Request {
                members: neurons
                    .clone()
                    .filter(|_| group.output)
                    .map(member)
                    .collect::<Result<_>>()?,
                owner: Owner { at, name: group.name.clone() },
                senders,
                addresses: group.addresses.clone().map(|values| ("addresses", values)),
                exclusive: true,
                remedy: "merge fewer blocks, or give some neurons `output: false`",
            });
        }
        Ok(requests)
    }

    /// Generators of one name on several chips are the members of one group.
    fn generator_requests(&mut self) -> Result<Vec<Request>> {
        let (mut requests, generators) = (Vec::new(), &self.site.chip.generators);
        let first = self.layout.groups.len() + self.experiment.stimuli.len();
        for ((at, generator), block) in
            self.site.at.list("generators", generators).zip(self.generators()?)
        {
            let sends_zero =
                generator.random && self.experiment.hardware.spec.0.bus.random_generators_send_zero;
            if sends_zero && generator.address.is_some_and(|address| address != 0) {
                return Err(at
                    .dot("address")
                    .error("by this spec a random generator always sends address 0"));
            }
            at.dot("name").name(
                &generator.name,
                generators[..requests.len()].iter().map(|other| &*other.name),
            )?;
            let senders = match self.layout.senders[first..]
                .iter()
                .position(|known| known.name == generator.name)
            {
                Some(known) => first + known,
                None => self.new_senders(&at, &generator.name, 0)?,
            };
            let members = Arc::make_mut(&mut self.layout.senders[senders].members);
            members.push(None);
            requests.push(Request {
                members: vec![(
                    members.len() - 1,
                    self.output_of(&at, block)?,
                    Origin::Generator(block),
                )],
                owner: Owner { at, name: generator.name.clone() },
                senders,
                addresses: generator
                    .address
                    .or(sends_zero.then_some(0))
                    .map(|address| ("address", (address as f64).into())),
                exclusive: true,
                remedy: "use a block with fewer neurons",
            });
        }
        Ok(requests)
    }

    pub(super) fn assign_addresses(&mut self) -> Result<()> {
        let kinds = [self.neuron_requests()?, self.generator_requests()?, self.input_requests()?];
        let mut requests: Vec<Request> = kinds.into_iter().flatten().collect();
        // The more exact wishes go first.
        requests.sort_by_key(|request| {
            (request.addresses.is_none(), request.members.iter().any(|member| member.1.is_none()))
        });
        for request in requests {
            let claimed = match &request.addresses {
                Some((field, values)) => self.claim_given(&request, field, values)?,
                None => self.claim_free(&request)?,
            };
            for (&(member, _, origin), (bus, address)) in request.members.iter().zip(claimed) {
                let sender = self.seat(origin, bus, address);
                if Arc::make_mut(&mut self.layout.senders[request.senders].members)[member]
                    .replace(sender)
                    .is_some()
                {
                    return Err(request.owner.at.error(format!(
                        "train {member} of `{}` enters the wafer twice",
                        request.owner.name
                    )));
                }
            }
        }
        let used = |channel| self.site.addresses.used(Bus::Output(Channel::wrapping(channel)));
        self.directory.addresses.push(std::array::from_fn(used));
        Ok(())
    }

    /// Tells the chip of an address.
    fn seat(&mut self, origin: Origin, bus: Bus, address: Address) -> Sender {
        let config = &mut self.site.config;
        let block = match origin {
            Origin::Neuron(neuron) => {
                config.neurons[neuron].address = Some(address);
                Some(Block::of(config.neurons[neuron].circuits[0]))
            }
            Origin::Generator(block) => {
                config.generators[block.index()].address = address;
                Some(block)
            }
            Origin::Outside => None,
        };
        let mergers =
            if let Bus::Output(channel) = bus { nominal_cycles(block, channel) } else { None };
        let cycles = mergers.map_or(0, |cycles| {
            (cycles as u16).saturating_add(self.experiment.hardware.spec.0.bus.wire_cycles)
        });
        Sender { station: self.site.station as u16, bus, address, cycles }
    }

    fn claim_given(
        &mut self,
        request: &Request,
        field: &str,
        values: &Values,
    ) -> Result<Vec<(Bus, Address)>> {
        let numbers = self.list(
            &request.owner,
            field,
            values,
            request.members.len(),
            Bounds::whole(0.0, 63.0),
        )?;
        let claim = |(bus, number): (Bus, f64)| {
            let address = Address::wrapping(number as usize);
            if !self.site.addresses.claim(bus, address) && request.exclusive {
                return Err(request
                    .owner
                    .at
                    .dot(field)
                    .error(format!("two senders have address {address} on {bus}")));
            }
            Ok((bus, address))
        };
        request.members.iter().filter_map(|member| member.1).zip(numbers).map(claim).collect()
    }

    /// Trains stay on one input bus as far as they fit, since a driver hears only one.
    fn claim_free(&mut self, request: &Request) -> Result<Vec<(Bus, Address)>> {
        let (at, mut members) = (&request.owner.at, Vec::new());
        for part in request.members.chunks(USUAL_ADDRESSES) {
            let input = self.site.addresses.roomy_input(part.len());
            for (_, bus, _) in part {
                let bus = bus.or(input).ok_or_else(|| {
                    at.error(format!("all {} input buses are full", InputBus::COUNT))
                })?;
                let full =
                    || at.error(format!("all 64 addresses of {bus} are taken; {}", request.remedy));
                members.push((bus, self.site.addresses.claim_any(bus).ok_or_else(full)?));
            }
        }
        Ok(members)
    }
}
