//! Gives every neuron, generator and spike train a bus and an address.

use super::address_book::{AddressBook, USUAL_ADDRESSES};
use super::address_zero::{self, Listeners};
use super::{HicannBuilder, inputs, mergers};
use crate::build::Notes;
use crate::build::directory::Directory;
use crate::build::setup::Setup;
use crate::build::values::Owner;
use crate::config::{Source, Values};
use std::collections::BTreeMap;
use vwafer_base::{Address, Block, Bus, InputBus};
use vwafer_bus::nominal_cycles;
use vwafer_engine::Sender;
use vwafer_input::{Bounds, FieldPath, Result};

/// The wish for addresses of those members of a group that are on one chip.
pub struct Request {
    pub owner: Owner,
    /// Their place in the directory.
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

/// The bus and address that one member of a request has got.
pub struct Claim<'a> {
    pub request: &'a Request,
    pub member: usize,
    pub origin: Origin,
    pub bus: Bus,
    pub address: Address,
}

pub fn bus(at: &FieldPath, source: &Source) -> Result<Bus> {
    match *source {
        Source::Output(index) => at.coordinate(index).map(Bus::Output),
        Source::Input(index) => at.coordinate(index).map(Bus::Input),
        Source::Named(_) => Err(at.error("expected a bus, such as Input(0) or Output(0)")),
    }
}

fn output_of(chip: &HicannBuilder, at: &FieldPath, block: Block) -> Result<Option<Bus>> {
    let channel = chip.config.routing.output_of(block);
    let unrouted = || at.error(format!("`routes` leaves block {block} no way to an output"));
    channel.map(|channel| Some(Bus::Output(channel))).ok_or_else(unrouted)
}

fn neuron_requests(chip: &HicannBuilder, directory: &Directory) -> Result<Vec<Request>> {
    let mut requests = Vec::new();
    for ((at, group), neurons) in chip.at.list("neurons", &chip.given.neurons).zip(&chip.groups) {
        if !group.output && group.addresses.is_some() {
            return Err(at
                .dot("addresses")
                .error("neurons with `output: false` have no addresses"));
        }
        let senders = directory.find(&group.name).unwrap_or_default();
        let member = |neuron: usize| {
            let number =
                chip.layout.numbers[neuron] as usize - directory.groups[senders].neurons.start;
            Ok((
                number,
                output_of(chip, &at, Block::of(chip.config.neurons[neuron].circuits[0]))?,
                Origin::Neuron(neuron),
            ))
        };
        requests.push(Request {
            members: neurons.clone().filter(|_| group.output).map(member).collect::<Result<_>>()?,
            owner: chip.owner(at, &group.name),
            senders,
            addresses: group.addresses.clone().map(|values| ("addresses", values)),
            exclusive: true,
            remedy: "merge fewer blocks, or give some neurons `output: false`",
        });
    }
    Ok(requests)
}

/// Generators of one name on several chips are the members of one group.
fn generator_requests(
    setup: &Setup,
    chip: &mut HicannBuilder,
    directory: &mut Directory,
    notes: &mut Notes,
) -> Result<Vec<Request>> {
    let (mut requests, generators) = (Vec::new(), &chip.given.generators);
    let first = directory.place_of_stimulus(setup.experiment.stimuli.len());
    for ((at, generator), block) in
        chip.at.list("generators", generators).zip(mergers::generators(setup, chip, notes)?)
    {
        let sends_zero = generator.random && setup.hicann_spec().bus.random_generators_send_zero;
        if sends_zero && generator.address.is_some_and(|address| address != 0) {
            return Err(at
                .dot("address")
                .error("by this spec a random generator always sends address 0"));
        }
        at.dot("name")
            .name(&generator.name, generators[..requests.len()].iter().map(|other| &*other.name))?;
        let senders = match directory.senders[first..]
            .iter()
            .position(|known| known.name == generator.name)
        {
            Some(known) => first + known,
            None => directory.add_senders(&at, &generator.name, 0)?,
        };
        let members = directory.members_mut(senders);
        members.push(None);
        requests.push(Request {
            members: vec![(
                members.len() - 1,
                output_of(chip, &at, block)?,
                Origin::Generator(block),
            )],
            owner: chip.owner(at, &generator.name),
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

/// Fills in the members of all senders of the directory, and adds the generators to it.
pub fn assign(
    setup: &Setup,
    chips: &mut [HicannBuilder],
    directory: &mut Directory,
    notes: &mut Notes,
) -> Result<()> {
    let mut next_trains = BTreeMap::new();
    let listeners = Listeners::of(chips);
    for chip in chips.iter_mut() {
        let mut requests = neuron_requests(chip, directory)?;
        requests.extend(generator_requests(setup, chip, directory, notes)?);
        requests.extend(inputs::requests(setup, chip, directory, &mut next_trains)?);
        // The more exact wishes go first.
        requests.sort_by_key(|request| {
            (request.addresses.is_none(), request.members.iter().any(|member| member.1.is_none()))
        });
        let mut claims = Vec::new();
        for request in &requests {
            claims.extend(claim(&mut chip.addresses, request, notes)?);
        }
        address_zero::settle(setup, chip, &mut claims, (&listeners, directory), notes);
        for claim in &claims {
            grant(setup, chip, claim, directory)?;
        }
    }
    if chips[0].layout.chip.is_some() {
        inputs::check_all_trains_enter(setup, directory)?;
    }
    Ok(())
}

fn claim<'a>(
    book: &mut AddressBook,
    request: &'a Request,
    notes: &mut Notes,
) -> Result<Vec<Claim<'a>>> {
    let claimed = match &request.addresses {
        Some((field, values)) => claim_given(book, request, field, values, notes)?,
        None => claim_free(book, request)?,
    };
    let claim =
        |(&(member, _, origin), (bus, address))| Claim { request, member, origin, bus, address };
    Ok(request.members.iter().zip(claimed).map(claim).collect())
}

fn grant(
    setup: &Setup,
    chip: &mut HicannBuilder,
    &Claim { request, member, origin, bus, address }: &Claim,
    directory: &mut Directory,
) -> Result<()> {
    let sender = seat(setup, chip, origin, bus, address);
    if directory.members_mut(request.senders)[member].replace(sender).is_some() {
        let name = &directory.senders[request.senders].name;
        let cause = format!("train {member} of `{name}` enters the wafer twice");
        return Err(request.owner.at.error(cause));
    }
    Ok(())
}

/// Tells the chip of an address.
fn seat(
    setup: &Setup,
    chip: &mut HicannBuilder,
    origin: Origin,
    bus: Bus,
    address: Address,
) -> Sender {
    let config = &mut chip.config;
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
    let cycles = mergers
        .map_or(0, |cycles| (cycles as u16).saturating_add(setup.hicann_spec().bus.wire_cycles));
    Sender { node: chip.node, bus, address, cycles }
}

fn claim_given(
    book: &mut AddressBook,
    request: &Request,
    field: &str,
    values: &Values,
    notes: &mut Notes,
) -> Result<Vec<(Bus, Address)>> {
    let numbers = request.owner.list(
        notes,
        field,
        values,
        request.members.len(),
        Bounds::whole(0.0, 63.0),
    )?;
    let claim = |(bus, number): (Bus, f64)| {
        let address = Address::wrapping(number as usize);
        if !book.claim(bus, address) && request.exclusive {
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
fn claim_free(book: &mut AddressBook, request: &Request) -> Result<Vec<(Bus, Address)>> {
    let (at, mut members) = (&request.owner.at, Vec::new());
    for part in request.members.chunks(USUAL_ADDRESSES) {
        let input = book.roomy_input(part.len());
        for (_, bus, _) in part {
            let bus = bus
                .or(input)
                .ok_or_else(|| at.error(format!("all {} input buses are full", InputBus::COUNT)))?;
            let full =
                || at.error(format!("all 64 addresses of {bus} are taken; {}", request.remedy));
            members.push((bus, book.claim_any(bus).ok_or_else(full)?));
        }
    }
    Ok(members)
}
