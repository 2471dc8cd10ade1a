//! What a probe looks at, chip by chip.

use super::Kind;
use crate::config::{Select, Watch};
use crate::error::Result;
use crate::machine::{Machine, View};
use crate::memory;
use crate::plan::Part;
use crate::plan::sizes::PROBED_BYTES;
use crate::plan::{Field, Layout, Planner};
use crate::probe::{Subject, SynapseValue};
use std::collections::{BTreeMap, BTreeSet};
use vwafer_base::{Line, Row};
use vwafer_synapse::RegisterError;

/// For each station: what it looks at, and the columns that this fills.
type Parts = Vec<(usize, Subject, Vec<usize>)>;

/// Sorts a probe's things, each with its station, into parts.
fn parts<T>(
    things: impl IntoIterator<Item = (usize, T)>,
    subject: impl Fn(Vec<T>) -> Subject,
) -> Parts {
    let mut by_station: BTreeMap<usize, (Vec<T>, Vec<usize>)> = BTreeMap::new();
    for (column, (station, thing)) in (1..).zip(things) {
        by_station.entry(station).or_default().extend([(thing, column)]);
    }
    by_station
        .into_iter()
        .map(|(station, (things, columns))| (station, subject(things), columns))
        .collect()
}

impl Planner<'_> {
    /// With the names of the columns after the time.
    pub(super) fn subject(
        &self,
        at: &Field,
        watch: &Watch,
        kind: &Kind,
        machine: &Machine,
    ) -> Result<(Parts, Vec<String>)> {
        let (of, layout) = (at.dot("of"), &self.layout);
        let select = |what, count| {
            at.dot("select").select(watch.select.as_ref().unwrap_or(&Select::All), what, count)
        };
        let neurons = || -> Result<Vec<_>> {
            let group = self.group(&of, &watch.of)?;
            Ok(select("neuron", group.len())?
                .into_iter()
                .map(|index| (layout.home(group.start + index), index))
                .collect())
        };
        if !matches!(kind, Kind::Synapse(_)) && (watch.sources.is_some() || watch.targets.is_some())
        {
            return Err(
                at.error("`sources` and `targets` are for probes of synapses; use `select`")
            );
        }
        Ok(match *kind {
            Kind::Spikes => {
                let numbered =
                    neurons()?.into_iter().map(|((station, id), index)| (station, (id, index)));
                (
                    parts(numbered, |own| Subject::Spikes(own.into_iter().collect())),
                    vec!["neuron".to_owned()],
                )
            }
            Kind::Events | Kind::Link => {
                let members = &layout.senders
                    [layout.senders_of(&watch.of).map_err(|error| error.in_field(&of))?]
                .members;
                let chosen = select("sender", members.len())?
                    .into_iter()
                    .filter_map(|index| Some((members[index]?, index)));
                let is_stimulus =
                    self.experiment.stimuli.iter().any(|stimulus| stimulus.name == watch.of);
                let subject = match kind {
                    Kind::Link if is_stimulus => {
                        return Err(
                            of.error("a link records neurons and generators, and no stimulus")
                        );
                    }
                    Kind::Events if !is_stimulus && machine.spikey().is_some() => {
                        return Err(of.error(
                            "a Spikey's feedback is its spikes; probe those with `Spikes`",
                        ));
                    }
                    Kind::Link => Subject::Link,
                    _ => Subject::Events,
                };
                let numbered = chosen.map(|(sender, index)| {
                    (sender.station.into(), ((sender.bus, sender.address), index))
                });
                (
                    parts(numbered, |own| subject(own.into_iter().collect())),
                    vec!["source".to_owned()],
                )
            }
            Kind::Neuron(value) => {
                let (homes, columns): (Vec<_>, _) =
                    neurons()?.into_iter().map(|(home, index)| (home, format!("n{index}"))).unzip();
                (parts(homes, |own| Subject::Neurons(value, own)), columns)
            }
            Kind::Synapse(value) => {
                let block = layout.block(&watch.of).map_err(|error| error.in_field(&of))?;
                let most_senders = layout
                    .senders
                    .iter()
                    .map(|senders| senders.members.len())
                    .fold(Line::ROWS, usize::max);
                let is_mapped = layout.is_wafer() || machine.spikey().is_some();
                let room = |synapses: usize, bytes_each: f64| {
                    let what = format!("a probe among {synapses} synapses");
                    memory::ensure(synapses as f64 * bytes_each, what)
                        .map_err(|error| error.in_field(at))
                };
                room(block.parts.iter().map(Part::size).sum(), PROBED_BYTES[0])?;
                let mut connections = layout.connections(block, machine);
                let places = block
                    .parts
                    .iter()
                    .flat_map(|part| part.places().map(|place| place.map(|_| part.station)));
                let mut places: Vec<_> = places
                    .map(|station| station.and_then(|station| Some((station, connections.next()?))))
                    .collect();
                if is_mapped {
                    places.retain(Option::is_some);
                    places.sort_by_key(|place| {
                        place.map(|(_, synapse)| (synapse.source, synapse.target))
                    });
                }
                for (field, select, count) in [
                    ("sources", &watch.sources, most_senders),
                    ("targets", &watch.targets, layout.homes.len()),
                ] {
                    let Some(select) = select else { continue };
                    let members: BTreeSet<usize> =
                        at.dot(field).select(select, "member", count)?.into_iter().collect();
                    let end = |synapse: &crate::Connection| {
                        if field == "sources" { synapse.source } else { synapse.target }
                    };
                    places.retain(|place| {
                        place.is_some_and(|(_, synapse)| members.contains(&end(&synapse)))
                    });
                }
                let chosen = select("synapse", places.len())?;
                room(chosen.len(), PROBED_BYTES[1])?;
                let chosen: Vec<_> = chosen.into_iter().filter_map(|index| places[index]).collect();
                if chosen.is_empty() {
                    return Err(at.error("none of the selected places holds a synapse"));
                }
                chosen.iter().try_for_each(|(station, synapse)| {
                    check_observable(at, &watch.of, machine.view(*station), synapse.row, value)
                })?;
                let column = |(_, synapse): &(usize, crate::Connection)| match is_mapped {
                    true => format!("s{}n{}", synapse.source, synapse.target),
                    false => format!("r{}c{}", synapse.row, synapse.column),
                };
                let places = chosen
                    .iter()
                    .map(|(station, synapse)| (*station, (synapse.row, synapse.column)));
                (
                    parts(places, |own| Subject::Synapses(value, own)),
                    chosen.iter().map(column).collect(),
                )
            }
            Kind::Variable => {
                let (mut words, mut columns) = (Vec::new(), Vec::new());
                layout.programs().next().ok_or_else(|| Layout::no_processor().in_field(&of))?;
                for (station, program) in layout.programs() {
                    let bytes = program.variable(&watch.of).map_err(|error| error.in_field(&of))?;
                    let chip =
                        layout.chips[station].id.map(|chip| format!("h{chip}")).unwrap_or_default();
                    for index in select("word", bytes.len() / 4)? {
                        words.push((station, (bytes.start + 4 * index) as u32));
                        columns.push(format!("{chip}w{index}"));
                    }
                }
                (parts(words, Subject::Words), columns)
            }
        })
    }
}

fn check_observable(
    at: &Field,
    block: &str,
    view: View,
    row: Row,
    value: SynapseValue,
) -> Result<()> {
    match value {
        _ if view.has(row, value) => Ok(()),
        SynapseValue::Charge(_) => Err(at.error(RegisterError::SensorsOff)),
        _ => Err(at.error(format!("`{block}` has no `stp`"))),
    }
}
