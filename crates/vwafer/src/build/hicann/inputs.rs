//! Where the spike trains enter.

use super::HicannBuilder;
use super::addresses::{self, Origin, Request};
use crate::build::directory::Directory;
use crate::build::setup::Setup;
use crate::build::values::Owner;
use crate::config::{Input, Selecting, Values};
use std::collections::BTreeMap;
use vwafer_base::Bus;
use vwafer_input::{FieldPath, Result, named};

/// For each stimulus: the first train that no chip has taken by count.
pub type NextTrains = BTreeMap<usize, usize>;

/// The addresses that a chip needs for stimuli. A chip that stands alone takes all of them.
pub fn requests(
    setup: &Setup,
    chip: &HicannBuilder,
    directory: &Directory,
    next_trains: &mut NextTrains,
) -> Result<Vec<Request>> {
    if chip.layout.chip.is_some() {
        let inputs = chip.at.list("inputs", &chip.given.inputs);
        return inputs
            .map(|(at, input)| of_input(setup, chip, at, input, directory, next_trains))
            .collect();
    }
    let mut requests = Vec::new();
    for (index, (at, stimulus)) in
        FieldPath::entries("stimuli", &setup.experiment.stimuli).enumerate()
    {
        let bus = stimulus
            .bus
            .as_ref()
            .map(|source| addresses::bus(&at.dot("bus"), source))
            .transpose()?;
        if stimulus.addresses.is_some() && bus.is_none() {
            return Err(at.dot("addresses").error("addresses need a `bus`, such as Input(0)"));
        }
        let senders = directory.place_of_stimulus(index);
        let trains = directory.senders[senders].members.len();
        let members = (0..trains).filter(|_| stimulus.fires.is_none()).collect();
        requests.push(request(
            chip.owner(at, &stimulus.name),
            senders,
            members,
            bus,
            &stimulus.addresses,
        ));
    }
    Ok(requests)
}

fn request(
    owner: Owner,
    senders: usize,
    members: Vec<usize>,
    bus: Option<Bus>,
    addresses: &Option<Values>,
) -> Request {
    Request {
        owner,
        senders,
        members: members.into_iter().map(|member| (member, bus, Origin::Outside)).collect(),
        addresses: addresses.clone().map(|values| ("addresses", values)),
        exclusive: false,
        remedy: "use another bus",
    }
}

fn of_input(
    setup: &Setup,
    chip: &HicannBuilder,
    at: FieldPath,
    input: &Input,
    directory: &Directory,
    next_trains: &mut NextTrains,
) -> Result<Request> {
    let stimuli = &setup.experiment.stimuli;
    let stimulus = named("stimulus", &input.of, stimuli.iter(), |stimulus| &stimulus.name)
        .map_err(|error| error.in_field(at.dot("of")))?;
    if stimulus.fires.is_some() {
        return Err(at.dot("of").error("a stimulus that `fires` neurons uses no bus"));
    } else if input.addresses.is_some() && input.output.is_none() {
        return Err(at.dot("addresses").error("addresses need an `output`"));
    }
    let index = stimuli.iter().position(|other| other.name == input.of).unwrap_or_default();
    let senders = directory.place_of_stimulus(index);
    let trains = directory.senders[senders].members.len();
    let next = next_trains.entry(index).or_default();
    let members = match (&input.members, input.count.unwrap_or(trains - *next)) {
        (Some(_), _) if input.count.is_some() => {
            return Err(at.error("give either `members` or `count`"));
        }
        (Some(select), _) => at.dot("members").select(select, "train", trains)?,
        (None, count) if count == 0 || count > trains - *next => {
            return Err(at.dot("count").error(format!(
                "`{}` has {trains} trains, and {} are left for this chip",
                input.of,
                trains - *next
            )));
        }
        (None, count) => (std::mem::replace(next, *next + count)..*next).collect(),
    };
    let bus = input
        .output
        .map(|output| at.dot("output").coordinate(output).map(Bus::Output))
        .transpose()?;
    Ok(request(chip.owner(at, &input.of), senders, members, bus, &input.addresses))
}

/// On a wafer, only the chips say where trains enter.
pub fn check_all_trains_enter(setup: &Setup, directory: &Directory) -> Result<()> {
    let senders = &directory.senders[directory.place_of_stimulus(0)..];
    for ((at, stimulus), senders) in
        FieldPath::entries("stimuli", &setup.experiment.stimuli).zip(senders)
    {
        if stimulus.bus.is_some() || stimulus.addresses.is_some() {
            return Err(at.error("`bus` and `addresses` are for a chip that stands alone; on a wafer the chips' `inputs` say where trains enter"));
        } else if let Some(train) =
            senders.members.iter().position(Option::is_none).filter(|_| stimulus.fires.is_none())
        {
            return Err(at.error(format!(
                "train {train} enters at no chip; give one `inputs: [(of: \"{}\")]`",
                stimulus.name
            )));
        }
    }
    Ok(())
}
