//! What a probe looks at, node by node.

use super::probes::Kind;
use crate::build::sizes::PROBED_BYTES;
use crate::config::experiment::Experiment;
use crate::config::{Selecting, Watch};
use crate::layout::{Block, Layout, Part};
use crate::results::Connection;
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::Line;
use vwafer_engine::{Machine, NodeId, Subject, SynapseValue};
use vwafer_input::{FieldPath, Result, memory};
use vwafer_neuron::NeuronId;
use vwafer_synapse::RegisterError;

/// For each node: what it looks at, and the columns that this fills.
type Parts = Vec<(NodeId, Subject, Vec<usize>)>;
/// A probe's parts, and the names of its columns after the time.
type Shares = (Parts, Vec<String>);

/// Sorts a probe's things, each with its node, into parts.
fn parts<T>(
    things: impl IntoIterator<Item = (NodeId, T)>,
    subject: impl Fn(Vec<T>) -> Subject,
) -> Parts {
    let mut by_node: BTreeMap<NodeId, (Vec<T>, Vec<usize>)> = BTreeMap::new();
    for (column, (node, thing)) in (1..).zip(things) {
        by_node.entry(node).or_default().extend([(thing, column)]);
    }
    by_node.into_iter().map(|(node, (things, columns))| (node, subject(things), columns)).collect()
}

pub fn subject(
    experiment: &Experiment,
    layout: &Layout,
    machine: &Machine,
    at: &FieldPath,
    watch: &Watch,
    kind: &Kind,
) -> Result<Shares> {
    if !matches!(kind, Kind::Synapse(_)) && (watch.sources.is_some() || watch.targets.is_some()) {
        return Err(at.error("`sources` and `targets` are for probes of synapses; use `select`"));
    }
    match *kind {
        Kind::Spikes => {
            let numbered = neurons(layout, at, watch)?;
            Ok((
                parts(numbered, |own| Subject::Spikes(own.into_iter().collect())),
                vec!["neuron".to_owned()],
            ))
        }
        Kind::Neuron(value) => {
            let numbered = neurons(layout, at, watch)?;
            let columns = numbered.iter().map(|(_, (_, index))| format!("n{index}")).collect();
            let places = numbered.into_iter().map(|(node, (neuron, _))| (node, neuron));
            Ok((parts(places, |own| Subject::Neurons(value, own)), columns))
        }
        Kind::Events | Kind::Link => events(experiment, layout, machine, at, watch, kind),
        Kind::Synapse(value) => synapses(layout, machine, at, watch, value),
        Kind::Variable => words(layout, at, watch),
    }
}

/// The selected neurons, each with its node and its number in its group.
fn neurons(
    layout: &Layout,
    at: &FieldPath,
    watch: &Watch,
) -> Result<Vec<(NodeId, (NeuronId, usize))>> {
    let group = layout.neurons_of(&watch.of).map_err(|error| error.in_field(at.dot("of")))?;
    let numbered = |index: usize| {
        let (node, neuron) = layout.neuron_places[group.start + index];
        (node, (neuron, index))
    };
    Ok(at
        .dot("select")
        .select_or_all(&watch.select, "neuron", group.len())?
        .into_iter()
        .map(numbered)
        .collect())
}

fn events(
    experiment: &Experiment,
    layout: &Layout,
    machine: &Machine,
    at: &FieldPath,
    watch: &Watch,
    kind: &Kind,
) -> Result<Shares> {
    let of = at.dot("of");
    let members = layout.senders_of(&watch.of).map_err(|error| error.in_field(&of))?;
    let chosen = at.dot("select").select_or_all(&watch.select, "sender", members.len())?;
    let is_stimulus = experiment.stimuli.iter().any(|stimulus| stimulus.name == watch.of);
    let are_delivered =
        members.iter().flatten().all(|sender| machine.node(sender.node).delivers(sender.bus));
    let subject = match kind {
        Kind::Link if is_stimulus => {
            return Err(of.error("a link records neurons and generators, and no stimulus"));
        }
        Kind::Link => Subject::Link,
        _ if are_delivered => Subject::Events,
        _ => return Err(of.error("a Spikey's feedback is its spikes; probe those with `Spikes`")),
    };
    let numbered = chosen.into_iter().filter_map(|index| {
        members[index].map(|sender| (sender.node, ((sender.bus, sender.address), index)))
    });
    Ok((parts(numbered, |own| subject(own.into_iter().collect())), vec!["source".to_owned()]))
}

fn ensure_room(at: &FieldPath, synapses: usize, bytes_each: f64) -> Result<()> {
    memory::ensure(synapses as f64 * bytes_each, format!("a probe among {synapses} synapses"))
        .map_err(|error| error.in_field(at))
}

/// The places that a probe's `select` counts; none for one without a synapse.
fn candidates(
    layout: &Layout,
    machine: &Machine,
    at: &FieldPath,
    watch: &Watch,
    block: &Block,
) -> Result<Vec<Option<(NodeId, Connection)>>> {
    ensure_room(at, block.parts.iter().map(Part::size).sum(), PROBED_BYTES[0])?;
    let mut connections = layout.connections(block, machine);
    let nodes =
        block.parts.iter().flat_map(|part| part.places().map(|place| place.map(|_| part.node)));
    let mut places: Vec<_> = nodes.map(|node| Some((node?, connections.next()?))).collect();
    if !layout.is_one_hicann() {
        places.retain(Option::is_some);
        places.sort_by_key(|place| place.map(|(_, synapse)| (synapse.source, synapse.target)));
    }
    let mut keep = |field, select, count, end: fn(&Connection) -> usize| {
        let members: BTreeSet<usize> =
            at.dot(field).select(select, "member", count)?.into_iter().collect();
        places.retain(|place| place.is_some_and(|(_, synapse)| members.contains(&end(&synapse))));
        Result::Ok(())
    };
    if let Some(select) = &watch.sources {
        let sizes = layout.senders.iter().map(|senders| senders.members.len());
        keep("sources", select, sizes.fold(Line::ROWS, usize::max), |synapse| synapse.source)?;
    }
    if let Some(select) = &watch.targets {
        keep("targets", select, layout.neuron_places.len(), |synapse| synapse.target)?;
    }
    Ok(places)
}

fn synapses(
    layout: &Layout,
    machine: &Machine,
    at: &FieldPath,
    watch: &Watch,
    value: SynapseValue,
) -> Result<Shares> {
    let block = layout.block(&watch.of).map_err(|error| error.in_field(at.dot("of")))?;
    if block.synapses().next().is_none() && layout.mapping.is_some() {
        return Ok(Shares::default());
    }
    let places = candidates(layout, machine, at, watch, block)?;
    let chosen = at.dot("select").select_or_all(&watch.select, "synapse", places.len())?;
    ensure_room(at, chosen.len(), PROBED_BYTES[1])?;
    let chosen: Vec<_> = chosen.into_iter().filter_map(|index| places[index]).collect();
    if chosen.is_empty() {
        return Err(at.error("none of the selected places holds a synapse"));
    } else if !chosen.iter().all(|(node, synapse)| machine.node(*node).has(synapse.row, value)) {
        return Err(match value {
            SynapseValue::Charge(_) => at.error(RegisterError::SensorsOff),
            _ => at.error(format!("`{}` has no `stp`", watch.of)),
        });
    }
    let column = |(_, synapse): &(NodeId, Connection)| match layout.is_one_hicann() {
        true => format!("r{}c{}", synapse.row, synapse.column),
        false => format!("s{}n{}", synapse.source, synapse.target),
    };
    let places = chosen.iter().map(|(node, synapse)| (*node, (synapse.row, synapse.column)));
    Ok((parts(places, |own| Subject::Synapses(value, own)), chosen.iter().map(column).collect()))
}

/// The words of a variable, in each program.
fn words(layout: &Layout, at: &FieldPath, watch: &Watch) -> Result<Shares> {
    let (of, mut words, mut columns) = (at.dot("of"), Vec::new(), Vec::new());
    layout.programs().next().ok_or_else(|| Layout::no_processor().in_field(&of))?;
    for (node, program) in layout.programs() {
        let bytes = program.variable(&watch.of).map_err(|error| error.in_field(&of))?;
        let chip = layout.node(node).chip.map(|chip| format!("h{chip}")).unwrap_or_default();
        for index in at.dot("select").select_or_all(&watch.select, "word", bytes.len() / 4)? {
            words.push((node, (bytes.start + 4 * index) as u32));
            columns.push(format!("{chip}w{index}"));
        }
    }
    Ok((parts(words, Subject::Words), columns))
}
