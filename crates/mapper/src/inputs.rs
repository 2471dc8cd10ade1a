//! Gives each input train a link, near its targets.

use crate::placement::{ADDRESSES, Home, NoRoom, address};
use crate::{Hardware, Network, Source};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{Address, Channel, ChipId};
use vwafer_bus::Routing;
use vwafer_bus::layer1::Output;

type Places = Vec<Vec<(Output, Address)>>;

#[derive(Clone)]
struct Link {
    chip: ChipId,
    /// The outputs that no neuron uses.
    channels: Vec<Channel>,
    trains: usize,
    load: f64,
}

/// The outputs that no block reaches, because their blocks are merged onto another output.
///
/// No generator can lock such an output. Its merger also cannot be slow, so its sending repeater
/// loses an input that comes right after another.
fn outputs_without_generator(neurons: &[Vec<Home>]) -> BTreeSet<Output> {
    let blocks: BTreeSet<_> =
        neurons.iter().flatten().map(|home| (home.output, home.block())).collect();
    let mut routings: BTreeMap<ChipId, Routing> = BTreeMap::new();
    for (output, block) in blocks {
        let outcome = routings.entry(output.chip).or_default().connect(block, output.channel);
        debug_assert!(outcome.is_ok(), "the placement has only routes that exist");
    }
    let mut outputs = BTreeSet::new();
    for (chip, mut routing) in routings {
        routing.connect_other_blocks();
        let unreached =
            Channel::all().filter(|&channel| routing.blocks_of(channel).next().is_none());
        outputs.extend(unreached.map(|channel| Output { chip, channel }));
    }
    outputs
}

/// Also returns the highest load of a link. It exceeds the wanted one only if the wafer is too small.
pub fn place(
    network: &Network,
    hardware: &Hardware,
    neurons: &[Vec<Home>],
) -> Result<(Places, f64), NoRoom> {
    let taken: BTreeSet<Output> = neurons.iter().flatten().map(|home| home.output).collect();
    if hardware.needs_locking {
        let avoided = &taken | &outputs_without_generator(neurons);
        if let Ok(found) = place_beside(network, hardware, neurons, &avoided) {
            return Ok(found);
        }
    }
    place_beside(network, hardware, neurons, &taken)
}

fn place_beside(
    network: &Network,
    hardware: &Hardware,
    neurons: &[Vec<Home>],
    taken: &BTreeSet<Output>,
) -> Result<(Places, f64), NoRoom> {
    let link = |chip| {
        let is_free = |&channel: &Channel| {
            !taken.contains(&Output { chip, channel })
                && !hardware.defects.excludes_output(Output { chip, channel })
        };
        Link { chip, channels: Channel::all().filter(is_free).collect(), trains: 0, load: 0.0 }
    };
    let (links, total) =
        (ChipId::all().map(link).collect::<Vec<_>>(), network.inputs.iter().flatten().sum::<f64>());
    let mut most_load = hardware.link_load;
    loop {
        match fill(network, neurons, links.clone(), most_load) {
            Err(_) if most_load < total => most_load *= 1.25,
            outcome => return outcome,
        }
    }
}

fn fill(
    network: &Network,
    neurons: &[Vec<Home>],
    mut links: Vec<Link>,
    most_load: f64,
) -> Result<(Places, f64), NoRoom> {
    let mut places = Vec::new();
    for (index, loads) in network.inputs.iter().enumerate() {
        let fed =
            network.projections.iter().filter(|projection| projection.from == Source::Input(index));
        let targets: BTreeSet<_> = fed
            .flat_map(|projection| &neurons[projection.to])
            .map(|home| home.output.chip.xy())
            .collect();
        links.sort_by_cached_key(|link| {
            let (x, y) = link.chip.xy();
            (
                targets
                    .iter()
                    .map(|target| x.abs_diff(target.0).pow(2) + y.abs_diff(target.1).pow(2))
                    .sum::<usize>(),
                link.chip,
            )
        });
        let place = |&load: &f64| {
            let has_room = |link: &&mut Link| {
                link.trains < ADDRESSES * link.channels.len()
                    && (link.trains == 0 || link.load + load <= most_load)
            };
            let link = links.iter_mut().find(has_room).ok_or(NoRoom::Input(index))?;
            let output =
                Output { chip: link.chip, channel: link.channels[link.trains / ADDRESSES] };
            (link.trains, link.load) = (link.trains + 1, link.load + load);
            Ok((output, address((link.trains - 1) % ADDRESSES)))
        };
        places.push(loads.iter().map(place).collect::<Result<_, _>>()?);
    }
    Ok((places, links.iter().map(|link| link.load).fold(0.0, f64::max)))
}
