//! Runs a recorded experiment again, and compares.
//!
//! ```
//! let mut replay = vwafer::replay::Replay::load("stp")?;
//! assert!(replay.run()?.passed);
//! replay.experiment.set("network.projections.0.stp", "None")?;
//! assert!(!replay.run()?.passed);
//! # Ok::<(), vwafer::Error>(())
//! ```

mod comparison;
mod exact;
mod fit;
mod format;
mod observation;
mod set_up;
mod spike_measures;
mod statistical;
mod trace_measures;

pub use comparison::{Comparison, Difference, FigureOutcome, Overlay, TraceOverlay};
pub use fit::{Fit, FittedParameter};

use crate::Experiment;
use crate::config::SpikeFile;
use crate::error::{Error, Result, unknown};
use crate::files::bytes::Kind;
use crate::files::deserialize::from_tree;
use crate::files::document::parse_versioned;
use crate::files::text::Text;
use crate::files::tree::Node;
use format::Recorded;
use std::path::Path;

/// What a folder's recording is called.
const FILE: &str = "recording.ron";

macro_rules! built_in {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../../configs/recordings/", $name, ".ron")))),+] };
}

const BUILT_IN: [(&str, &str); 8] = built_in!(
    "epsp",
    "stp",
    "stp-first",
    "rate-over-leak",
    "stdp",
    "synfire-chain",
    "decorrelation",
    "synfire-2014"
);

/// A recording: an experiment, what was observed of it, and how closely that must come back.
#[derive(Clone)]
pub struct Replay {
    /// The set-up and the stimulus. A change makes the replay a what-if.
    pub experiment: Experiment,
    recorded: Recorded,
    /// So that errors can point into the file.
    tree: Node,
}

impl std::fmt::Debug for Replay {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Replay").field("file", &self.tree.place.text.name).finish_non_exhaustive()
    }
}

impl Replay {
    /// A RON file, a folder with a `recording.ron`, or else the name of a built-in recording.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (inside, name) = (path.join(FILE), path.to_string_lossy());
        let text = match BUILT_IN.into_iter().find(|(known, _)| *known == name) {
            _ if path.is_file() => Text::read(path, Kind::RON)?,
            _ if inside.exists() => Text::read(&inside, Kind::RON)?,
            Some((name, text)) => Text::inline(name, text),
            None if path.join("recording.partial.ron").exists() => {
                return Err(Error::in_file(
                    path,
                    "this run is not complete; `vwafer resume` goes on with it",
                ));
            }
            None if path.is_dir() => {
                return Err(Error::in_file(path, format!("this folder has no {FILE}")));
            }
            None => {
                let built_in = unknown("recording", &name, BUILT_IN.map(|(name, _)| name));
                return Err(Error::new(format!("there is no such file, and an {built_in}")));
            }
        };
        Self::from_tree(parse_versioned(text)?)
    }

    fn from_tree(mut tree: Node) -> Result<Self> {
        let set_up = tree.take_field("experiment").ok_or_else(|| {
            tree.place.error(
                "a recording needs its `experiment`; an experiment alone is for `vwafer run`",
            )
        })?;
        let experiment = Experiment::from_tree(set_up.included()?)?;
        let recorded: Recorded = from_tree(&tree)?;
        recorded.check().map_err(|error| tree.locate(error))?;
        Ok(Self { experiment, recorded, tree })
    }

    /// Compares figures over this many virtual chips, also where the recording asks for the same bytes.
    pub fn set_chips(&mut self, chips: usize) -> Result<()> {
        if self.recorded.exact {
            self.recorded.spikes =
                Some(SpikeFile::new(self.tree.place.text.folder.join("spikes.csv")));
        }
        (self.recorded.chips, self.recorded.exact) = (chips, false);
        self.recorded.check()
    }

    /// Takes these spikes as the observed ones. Figures of spikes then come from them.
    pub fn set_spikes(&mut self, spikes: SpikeFile) {
        (self.recorded.spikes, self.recorded.exact) = (Some(spikes), false);
        let own = self
            .recorded
            .figures
            .iter_mut()
            .filter(|figure| figure.measure.is_of_spikes() && figure.set.is_empty());
        own.for_each(|figure| figure.value = None);
    }

    /// Virtual chips run on all cores.
    pub fn run(&self) -> Result<Comparison> {
        if self.recorded.exact { self.compare_bytes() } else { self.compare_figures() }
    }

    fn comparison(&self) -> Comparison {
        let titles = [&self.recorded.title, &self.experiment.title];
        let title = titles.into_iter().find(|title| !title.is_empty()).cloned();
        Comparison {
            title: title.unwrap_or_else(|| self.tree.place.text.name.display().to_string()),
            credit: self.recorded.credit.clone(),
            exact: self.recorded.exact,
            ..Comparison::default()
        }
    }
}
