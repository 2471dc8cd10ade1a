//! The whole state in a file.
//!
//! A line of text says what the file is. An LZ4 frame with checksums follows, and holds MessagePack
//! with named fields, which later versions can add to.

use super::Simulation;
use super::State;
use crate::config::experiment::Experiment;
use crate::error::{Error, Result};
use crate::layout::Layout;
use lz4_flex::frame::{FrameDecoder, FrameEncoder, FrameInfo};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use vwafer_input::{AtomicFile, memory};

const HEADING: &str = "vwafer snapshot ";
const VERSION: u32 = 1;

type Failure = Box<dyn std::error::Error>;

impl Simulation {
    /// Writes everything that the run needs to go on, and what it has recorded. It needs no other
    /// file. An earlier file of that name stays until the new one is whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        // Not generic, so that the caller's crate need not compile the whole format.
        fn save(simulation: &Simulation, path: &Path) -> Result<()> {
            simulation.save_with(path, &())
        }
        save(self, path.as_ref())
    }

    /// Reads what [`save`](Self::save) has written. The run goes on exactly as it would have.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        fn load(path: &Path) -> Result<Simulation> {
            Simulation::load_with::<IgnoredAny>(path).map(|(simulation, _)| simulation)
        }
        load(path.as_ref())
    }

    /// With the caller's own state.
    pub(crate) fn save_with(&self, path: &Path, extra: &impl Serialize) -> Result<()> {
        let contents = (self.experiment.to_ron()?, &self.layout, &self.state, extra);
        let (atomic, mut file) = AtomicFile::create(path)?;
        let write = || -> std::result::Result<(), Failure> {
            writeln!(file, "{HEADING}{VERSION}")?;
            let frame = FrameEncoder::with_frame_info(
                FrameInfo::new().block_checksums(true).content_checksum(true),
                file,
            );
            let mut buffered = std::io::BufWriter::new(frame);
            rmp_serde::encode::write_named(&mut buffered, &contents)?;
            Ok(buffered.into_inner().map_err(|error| error.into_error())?.finish()?.sync_all()?)
        };
        write().map_err(|cause| atomic.error(cause))?;
        Ok(atomic.finish()?)
    }

    pub(crate) fn load_with<T: DeserializeOwned>(path: &Path) -> Result<(Self, T)> {
        let mut file =
            BufReader::new(File::open(path).map_err(|cause| Error::in_file(path, cause))?);
        let mut heading = Vec::new();
        file.by_ref()
            .take(64)
            .read_until(b'\n', &mut heading)
            .map_err(|cause| Error::in_file(path, cause))?;
        match String::from_utf8_lossy(&heading)
            .strip_prefix(HEADING)
            .and_then(|rest| rest.trim_end().parse::<u32>().ok())
        {
            Some(VERSION) => {}
            Some(newer @ 2..) => {
                return Err(Error::in_file(
                    path,
                    format!(
                        "version {newer} comes from a newer vwafer; this one reads snapshots up to version {VERSION}"
                    ),
                ));
            }
            _ => return Err(Error::in_file(path, "this is not a snapshot")),
        }
        let packed = file.get_ref().metadata().map_or(0, |found| found.len());
        memory::ensure(packed as f64, "the snapshot")
            .map_err(|error| Error::in_file(path, error))?;
        let read = || -> std::result::Result<(String, Layout, State, T), Failure> {
            let mut frame = BufReader::new(FrameDecoder::new(file));
            let contents: (_, Layout, State, _) = rmp_serde::from_read(&mut frame)?;
            // The last checksum is behind the contents.
            std::io::copy(&mut frame, &mut std::io::sink())?;
            let nodes = contents.2.machine.node_count();
            match contents.1.nodes.len() == nodes && contents.2.focus.index() < nodes {
                true => Ok(contents),
                false => Err("its chips do not match their layout".into()),
            }
        };
        let (experiment, layout, state, extra) = read().map_err(|cause| {
            Error::in_file(path, format!("the snapshot is damaged or cut short: {cause}"))
        })?;
        Ok((
            Self::from_parts(
                Experiment::from_ron(&experiment).map_err(|error| Error::in_file(path, error))?,
                layout,
                state,
            ),
            extra,
        ))
    }
}
