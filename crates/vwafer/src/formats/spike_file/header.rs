//! What the names of a spike table's columns mean.

use crate::config::TimeUnit;
use vwafer_input::table::{Heading, letters};
use vwafer_input::unit::{Quantity, Unit};

const TIME_NAMES: [&str; 7] =
    ["spiketimes", "spiketime", "timestamp", "timestamps", "times", "time", "t"];
/// The first that a table has is taken.
const ID_NAMES: [&str; 22] = [
    "source",
    "sources",
    "neuron",
    "neurons",
    "neuronid",
    "neuronids",
    "sender",
    "senders",
    "nodeid",
    "nodeids",
    "id",
    "ids",
    "gid",
    "gids",
    "cell",
    "cellid",
    "cellids",
    "address",
    "unit",
    "unitid",
    "index",
    "i",
];
/// What NEST, PyNN and Brian2 record of a neuron's or synapse's state.
const STATE_NAMES: [&str; 16] = [
    "v",
    "vm",
    "voltage",
    "membrane",
    "potential",
    "gex",
    "gin",
    "gexc",
    "ginh",
    "gsynexc",
    "gsyninh",
    "isyn",
    "isynex",
    "isynin",
    "w",
    "weights",
];
const GROUP_NAMES: [&str; 6] = ["population", "populations", "pop", "popname", "group", "layer"];

/// The columns that a header names.
#[derive(Clone, Copy)]
pub struct Named {
    pub time: usize,
    pub id: Option<usize>,
    /// NEST's `time_offset`, if it counts in steps.
    pub offset: Option<usize>,
    pub is_sonata: bool,
}

impl Named {
    /// None unless the times are named, and the ids too if there is a further column.
    pub fn find(headings: &[Heading]) -> Option<Self> {
        let named = |name: &str| headings.iter().position(|heading| letters(&heading.text) == name);
        let plain = headings.iter().position(|heading| TIME_NAMES.contains(&&*heading.stem));
        let time = plain.or_else(|| headings.iter().position(names_time))?;
        let id = ID_NAMES.into_iter().find_map(named);
        let is_alone = headings.iter().filter(|heading| !heading.is_of_index()).count() == 1;
        (id.is_some() || is_alone).then(|| Self {
            time,
            id,
            offset: named("timeoffset").filter(|_| named("timestep") == Some(time)),
            is_sonata: named("timestamps") == Some(time) && id.is_some() && named("nodeids") == id,
        })
    }
}

/// Such as `time_step` or `timems`: a name of times with one more word.
fn names_time(heading: &Heading) -> bool {
    let lower = heading.text.to_lowercase();
    let mut words: Vec<&str> = lower.split(|c: char| !c.is_alphanumeric()).collect();
    words.retain(|word| !["", "in"].contains(word));
    match words.split_last() {
        Some((&"timems", _)) => true,
        Some((&"offset", _)) | None => false,
        Some((_, rest)) => TIME_NAMES.contains(&&*rest.concat()),
    }
}

/// The unit that the header of a column of times states.
pub fn time_unit(heading: &Heading) -> Result<Option<TimeUnit>, String> {
    let name = letters(&heading.text);
    if name.ends_with("bins") {
        return Ok(Some(TimeUnit::Bins));
    } else if name.ends_with("timems") {
        return Ok(Some(TimeUnit::Ms));
    } else if heading.unit(Some(Quantity::Time)).is_none() {
        return Ok(None);
    }
    let ms = heading.factor_to(Some(Unit::MS))?;
    let usual = [TimeUnit::S, TimeUnit::Ms, TimeUnit::Us].into_iter().find(|unit| unit.ms() == ms);
    Ok(Some(usual.unwrap_or(TimeUnit::StepMs(ms))))
}

/// Whether a table with this column holds samples, and no spikes.
pub fn names_state(heading: &Heading) -> bool {
    STATE_NAMES.contains(&&*heading.stem)
}

/// Whether the ids may start anew for each value of this column.
pub fn names_group(heading: &Heading) -> bool {
    GROUP_NAMES.contains(&&*heading.stem)
}
