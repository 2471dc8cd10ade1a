//! Spike files in the formats of this field. What a file does not tell is asked for, or noted.

mod hal;
mod header;
mod table;
mod words;

use crate::config::{Columns, SpikeFile, TimeUnit};
use crate::results::Spike;
use vwafer_base::{Address, BioTime, Channel, ChipId};
use vwafer_input::bytes::{self, Kind};
use vwafer_input::table::DataFile;
use vwafer_input::unit::scaled;
use vwafer_input::{Bounds, Error, Result, binary};

pub use words::TICK;

/// The most spike trains in a file, which is as many as the wafer's outputs can carry.
pub const MOST_TRAINS: usize = ChipId::COUNT * Channel::COUNT * Address::COUNT;
const ORDER_OPTION: &str = "--columns id,time or time,id (in RON, `columns: IdTime` or `TimeId`)";
const UNIT_OPTION: &str = "--unit s, ms, us or bins (in RON, `unit: Ms`)";

/// The spikes that were read from a spike file, and how the file was understood.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SpikeList {
    /// The spikes, sorted by time and then by id.
    pub spikes: Vec<Spike>,
    /// The name of the format that the file was recognised as, such as `PyNN text`.
    pub format: &'static str,
    /// Warnings about what had to be inferred, such as the unit, and what was left out.
    pub notes: Vec<String>,
}

impl SpikeFile {
    /// Reads the file's spikes, in whichever supported format it is.
    ///
    /// Fails if the file cannot be read or holds no valid spikes, if the order of its columns or
    /// its unit is neither given nor can be told, or if a given option contradicts the file.
    pub fn read(&self) -> crate::error::Result<SpikeList> {
        Ok(self.read_among(MOST_TRAINS)?)
    }

    /// Reads the file, and refuses any id that is not below `ids`.
    pub(crate) fn read_among(&self, ids: usize) -> Result<SpikeList> {
        let mut reader = Reader { file: self, ids, list: SpikeList::default() };
        if let Some(unit) = self.unit {
            let step = Bounds::between(1e-9, 1e6).check(unit.ms());
            step.map_err(|cause| reader.error(format!("the unit in ms: {cause}")))?;
        }
        reader.read()?;
        let order = |a: &Spike, b: &Spike| {
            a.time.as_ms().total_cmp(&b.time.as_ms()).then(a.neuron.cmp(&b.neuron))
        };
        reader.list.spikes.sort_unstable_by(order);
        Ok(reader.list)
    }
}

impl SpikeList {
    /// The times in ms of each id: of `count` ids, or else up to the highest.
    pub(crate) fn trains(&self, count: Option<usize>) -> Vec<Vec<f64>> {
        let highest = self.spikes.iter().map(|spike| spike.neuron).max();
        let mut trains = vec![Vec::new(); count.unwrap_or(highest.unwrap_or(0) + 1)];
        self.spikes.iter().for_each(|spike| trains[spike.neuron].push(spike.time.as_ms()));
        trains
    }
}

type Checked = std::result::Result<(), String>;

/// Each module of this one adds a family of formats.
struct Reader<'a> {
    file: &'a SpikeFile,
    ids: usize,
    list: SpikeList,
}

impl Reader<'_> {
    fn read(&mut self) -> Result<()> {
        let path = &self.file.path.0;
        let bytes = bytes::gunzip(path, bytes::read(path, Kind::DATA)?, Kind::DATA)?;
        if let Some(kind) = self.kind_of_words(&bytes)? {
            return self.words(kind, &bytes);
        } else if binary::describe(&bytes).is_some_and(|cause| cause.starts_with(binary::HDF5)) {
            return Err(self.error(format!(
                "{}; if it holds SONATA's spikes, convert it in Python with vwafer.sonata.spikes_to_csv(FILE, \"spikes.csv\"), and else with h5py",
                binary::HDF5
            )));
        }
        let file = DataFile::from_bytes(path, bytes)?;
        match file.sheet() {
            Some(sheet) if self.event_dump(sheet)? || self.spike_train(sheet)? => Ok(()),
            _ => self.table(&file),
        }
    }

    fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.file.path.0, cause)
    }

    fn check_id(&self, id: f64) -> Checked {
        if id.fract() == 0.0 && (0.0..self.ids as f64).contains(&id) {
            return Ok(());
        }
        Err(format!(
            "there is no id {id}; allowed are the whole numbers from 0 to {}",
            self.ids - 1
        ))
    }

    fn add(&mut self, id: f64, time: f64, unit: TimeUnit) {
        let ms = scaled(time, unit.ms());
        self.list.spikes.push(Spike { time: BioTime::ms(ms + 0.0), neuron: id as usize });
    }

    /// The order of a table without a header. Only a column of times can have fractions.
    fn order(&mut self, width: usize, has_fractions: [bool; 2]) -> Result<Columns> {
        let (order, place) = match (self.file.columns, width, has_fractions) {
            (Some(Columns::Time), 2.., _) | (Some(Columns::IdTime | Columns::TimeId), 1, _) => {
                return Err(self.error(format!("the file has {width} columns, unlike --columns")));
            }
            (Some(given), ..) => return Ok(given),
            (None, 1, _) => return Ok(Columns::Time),
            (None, 2, [true, false]) => (Columns::TimeId, "first"),
            (None, 2, [false, true]) => (Columns::IdTime, "second"),
            _ => {
                let unit = if self.file.unit.is_none() {
                    format!(", and {UNIT_OPTION}")
                } else {
                    String::new()
                };
                return Err(self.error(format!(
                    "no header names the {width} columns, and their order cannot be told; give {ORDER_OPTION}{unit}"
                )));
            }
        };
        self.list.notes.push(format!(
            "the {place} column was taken as the times, since only it has fractions; to be sure, give {ORDER_OPTION}"
        ));
        Ok(order)
    }

    /// The unit where no header names it. `usual_for` names a writer of such files that always uses
    /// ms.
    fn unnamed_unit(&mut self, usual_for: Option<&str>) -> Result<TimeUnit> {
        match (self.file.unit, usual_for) {
            (Some(given), _) => Ok(given),
            (None, Some(writer)) => {
                self.list.notes.push(format!(
                    "the times were taken as ms, as {writer}; the file does not say it, so give {UNIT_OPTION}"
                ));
                Ok(TimeUnit::Ms)
            }
            (None, None) => {
                Err(self.error(format!("the unit of the times cannot be told; give {UNIT_OPTION}")))
            }
        }
    }

    /// An option must not contradict what the file says.
    fn agreed<T: PartialEq + std::fmt::Debug>(
        &self,
        option: &str,
        given: Option<T>,
        told: T,
    ) -> Result<T> {
        match given {
            Some(given) if given != told => {
                Err(self.error(format!("the file says {told:?}, but {option} says {given:?}")))
            }
            _ => Ok(told),
        }
    }
}

fn check_time(time: f64) -> Checked {
    if (0.0..1e15).contains(&time) { Ok(()) } else { Err(format!("{time} is not a time from 0")) }
}

impl Columns {
    /// The column of the times, and that of the ids.
    fn places(self) -> (usize, Option<usize>) {
        match self {
            Self::IdTime => (1, Some(0)),
            Self::TimeId => (0, Some(1)),
            Self::Time => (0, None),
        }
    }
}
