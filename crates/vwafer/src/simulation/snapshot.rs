//! The whole state in a file. `docs/snapshots.md` says how to add to it.
//!
//! A line of text names the version. An LZ4 frame with checksums follows, and holds one MessagePack
//! list: the experiment as RON text, the layout, the state, and the caller's own state.
//!
//! Only the caller's state passes through generic code, so the format is compiled once.

mod migrations;

use super::{Simulation, State};
use crate::config::experiment::Experiment;
use crate::error::{Error, Result};
use crate::layout::Layout;
use lz4_flex::frame::{FrameDecoder, FrameEncoder, FrameInfo};
use migrations::VERSION;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use vwafer_input::{AtomicFile, memory};
use vwafer_message_pack::{Failure, Reader, Writer};

const HEADING: &str = "vwafer snapshot ";
/// The items of the list in the frame.
const PARTS: u32 = 4;

/// Writes the caller's own state.
type WriteExtra<'a> = &'a dyn Fn(&mut Writer) -> std::result::Result<(), Failure>;

struct Contents {
    experiment: String,
    layout: Layout,
    state: State,
    /// The caller's own state, still as MessagePack.
    extra: Vec<u8>,
}

impl Simulation {
    /// Writes a snapshot, which holds what the run has recorded and all that it needs to go on. The
    /// snapshot needs no other file.
    ///
    /// Fails if the file cannot be written. An earlier file of that name stays until the new one is
    /// complete.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.save_with(path.as_ref(), &())
    }

    /// Reads a snapshot that [`save`](Self::save) has written, in this release or an earlier one.
    /// The run goes on exactly as it would have.
    ///
    /// Fails if the file cannot be read, is no snapshot, is damaged, comes from a newer format, or
    /// does not fit into memory.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        load(path.as_ref()).map(|(simulation, _)| simulation)
    }

    /// Saves the simulation together with the caller's own state.
    pub(crate) fn save_with(&self, path: &Path, extra: &impl Serialize) -> Result<()> {
        save(self, path, &|writer| extra.serialize(writer))
    }

    pub(crate) fn load_with<T: DeserializeOwned>(path: &Path) -> Result<(Self, T)> {
        let (simulation, extra) = load(path)?;
        let extra = T::deserialize(&mut Reader::new(&mut extra.as_slice()));
        Ok((simulation, extra.map_err(|cause| damaged(path, &cause))?))
    }
}

fn save(simulation: &Simulation, path: &Path, extra: WriteExtra) -> Result<()> {
    let experiment = simulation.experiment.to_ron()?;
    let (atomic, mut file) = AtomicFile::create(path)?;
    let write = || -> std::result::Result<(), Failure> {
        writeln!(file, "{HEADING}{VERSION}")?;
        let checksums = FrameInfo::new().block_checksums(true).content_checksum(true);
        let mut frame = FrameEncoder::with_frame_info(checksums, file);
        let mut writer = Writer::new(&mut frame);
        writer.begin_list(Some(PARTS as usize))?;
        experiment.serialize(&mut writer)?;
        simulation.layout.serialize(&mut writer)?;
        simulation.state.serialize(&mut writer)?;
        extra(&mut writer)?;
        writer.finish()?;
        Ok(frame.finish().map_err(std::io::Error::from)?.sync_all()?)
    };
    write().map_err(|cause| atomic.error(cause))?;
    Ok(atomic.finish()?)
}

fn load(path: &Path) -> Result<(Simulation, Vec<u8>)> {
    let mut file = BufReader::new(File::open(path).map_err(|cause| Error::in_file(path, cause))?);
    let version = read_version(&mut file).map_err(|cause| Error::in_file(path, cause))?;
    let packed_bytes = file.get_ref().metadata().map_or(0, |found| found.len());
    memory::ensure(packed_bytes as f64, "the snapshot")
        .map_err(|error| Error::in_file(path, error))?;

    let Contents { experiment, layout, state, extra } =
        read_contents(&mut FrameDecoder::new(file)).map_err(|cause| damaged(path, &cause))?;
    let experiment =
        Experiment::from_ron(&experiment).map_err(|error| Error::in_file(path, error))?;
    let mut simulation = Simulation::from_parts(experiment, layout, state);
    migrations::migrate(&mut simulation, version).map_err(|error| Error::in_file(path, error))?;
    Ok((simulation, extra))
}

fn read_version(file: &mut impl BufRead) -> std::result::Result<u32, String> {
    let mut heading = Vec::new();
    file.take(64).read_until(b'\n', &mut heading).map_err(|cause| cause.to_string())?;
    let heading = String::from_utf8_lossy(&heading);
    match heading.strip_prefix(HEADING).and_then(|rest| rest.trim_end().parse().ok()) {
        None | Some(0) => Err("this is not a snapshot".into()),
        Some(version) if version <= VERSION => Ok(version),
        Some(newer) => Err(format!(
            "version {newer} comes from a newer vwafer; this one reads snapshots up to version {VERSION}"
        )),
    }
}

fn read_contents(frame: &mut dyn Read) -> std::result::Result<Contents, Failure> {
    let mut reader = Reader::new(frame);
    reader.begin_list(PARTS)?;
    let experiment = String::deserialize(&mut reader)?;
    let layout = Layout::deserialize(&mut reader)?;
    let state = State::deserialize(&mut reader)?;
    // Reading to the end also tests the last checksum.
    let extra = reader.rest()?;
    let nodes = state.machine.node_count();
    if layout.nodes.len() != nodes || state.focus.index() >= nodes {
        return Err(Failure::new(&"its chips do not match their layout"));
    }
    Ok(Contents { experiment, layout, state, extra })
}

/// Reads a snapshot's layout and drops it, so that a test can trace the private types in it.
pub fn read_stored_layout<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<(), D::Error> {
    Layout::deserialize(from).map(drop)
}

/// Reads a snapshot's state and drops it, so that a test can trace the private types in it.
pub fn read_stored_state<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<(), D::Error> {
    State::deserialize(from).map(drop)
}

fn damaged(path: &Path, cause: &Failure) -> Error {
    Error::in_file(path, format!("the snapshot is damaged or cut short: {cause}"))
}
