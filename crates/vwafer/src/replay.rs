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
mod other_release;
mod spike_measures;
mod statistical;
mod totals;
mod trace_measures;

pub use comparison::{Comparison, Difference, FigureOutcome, Overlay, TraceOverlay};
pub use fit::{Fit, FittedParameter};
pub use totals::{Agreement, ChipTotal};

use crate::Experiment;
use crate::config::{ChipKind, SpikeFile};
use crate::error::{Error, Result};
use crate::formats::bundle::RECORDING_FILE;
use crate::results::{Note, NoteKind, RELEASE};
use format::{FIRST_RELEASE, Recorded};
use std::path::Path;
use vwafer_input::Node;
use vwafer_input::Text;
use vwafer_input::bytes::Kind;
use vwafer_input::document::parse_versioned;
use vwafer_input::from_tree;
use vwafer_input::{Paths, unknown};

macro_rules! built_in {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../../configs/recordings/", $name, ".ron")))),+] };
}

const BUILT_IN: [(&str, &str); 17] = built_in!(
    "epsp",
    "stp",
    "stp-first",
    "rate-over-leak",
    "stdp",
    "synfire-chain",
    "decorrelation",
    "synfire-2014",
    "calibration-target",
    "free-firing-544",
    "rest-series-544",
    "driver-spread-544",
    "psp-over-currents",
    "ipsp-over-currents",
    "single-neuron-2017",
    "free-running-2014",
    "driver-test-2014"
);

/// A recording: an experiment, what was observed of it, and how closely that must come back.
#[derive(Clone)]
pub struct Replay {
    /// The experiment that is run, with its hardware and stimuli. Change it to see how another
    /// set-up compares with the same observations.
    pub experiment: Experiment,
    recorded: Recorded,
    /// The parsed file, kept so that errors can point into it.
    tree: Node,
}

impl std::fmt::Debug for Replay {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Replay").field("file", &self.tree.place.text.name).finish_non_exhaustive()
    }
}

impl Replay {
    /// Loads a recording from a RON file, from a folder with a `recording.ron`, or else by the name
    /// of a built-in one.
    ///
    /// Fails if there is no such recording, if its file is invalid, or if the folder's run is not
    /// complete.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (inside, name) = (path.join(RECORDING_FILE), path.to_string_lossy());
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
                return Err(Error::in_file(path, format!("this folder has no {RECORDING_FILE}")));
            }
            None => {
                let built_in = unknown("recording", &name, BUILT_IN.map(|(name, _)| name));
                return Err(Error::new(format!("there is no such file, and an {built_in}")));
            }
        };
        let is_other_file = path.is_file() && path.extension().is_none_or(|ending| ending != "ron");
        match parse_versioned(text) {
            Err(error) if is_other_file => {
                let advice =
                    "this is no recording in RON; a file of recorded spikes goes after `--spikes`";
                Err(Error::in_file(
                    path,
                    format!("{advice}. Reading it as RON gave: {}", error.message()),
                ))
            }
            tree => Self::from_tree(tree?),
        }
    }

    /// Returns the names of the built-in recordings of real chips.
    pub fn built_in_names() -> Vec<&'static str> {
        BUILT_IN.iter().map(|&(name, _)| name).collect()
    }

    /// Loads all built-in recordings. Unlike [`Self::load`], this never takes a file of the same
    /// name.
    pub fn all_built_in() -> Result<Vec<Self>> {
        let load = |&(name, text)| Self::from_tree(parse_versioned(Text::inline(name, text))?);
        BUILT_IN.iter().map(load).collect()
    }

    fn from_tree(mut tree: Node) -> Result<Self> {
        let set_up = tree.take_field("experiment").ok_or_else(|| {
            tree.place.error(
                "a recording needs its `experiment`; an experiment alone is for `vwafer run`",
            )
        })?;
        let mut experiment = Experiment::from_tree(set_up.included()?)?;
        let recorded: Recorded = from_tree(&tree)?;
        recorded.check().map_err(|error| Paths::PLAIN.locate(&tree, error))?;
        // The preset of such a run stood for fewer imperfections than it does now.
        if recorded.exact && recorded.release == FIRST_RELEASE {
            experiment.hardware.keep_physics_of_first_release();
        }
        Ok(Self { experiment, recorded, tree })
    }

    /// Makes the replay compare figures over this many virtual chips, even if the recording is a
    /// run's own and asks for the same bytes. Fails unless `chips` is from 1 to 10,000.
    pub fn set_chips(&mut self, chips: usize) -> Result<()> {
        if self.recorded.exact {
            self.recorded.spikes =
                Some(SpikeFile::new(self.tree.place.text.folder.join("spikes.csv")));
        }
        (self.recorded.chips, self.recorded.exact) = (chips, false);
        Ok(self.recorded.check()?)
    }

    /// Takes the spikes in this file as the observed ones. The observed figures of spikes are then
    /// computed from them, except for figures that have their own `set`.
    pub fn set_spikes(&mut self, spikes: SpikeFile) {
        (self.recorded.spikes, self.recorded.exact) = (Some(spikes), false);
        let own = self
            .recorded
            .figures
            .iter_mut()
            .filter(|figure| figure.measure.is_of_spikes() && figure.set.is_empty());
        own.for_each(|figure| figure.value = None);
    }

    /// Runs the experiment again, and compares the result with the recording. Virtual chips run on
    /// all cores.
    ///
    /// A run of this release must come back byte for byte. If a run of another release does not, a
    /// note names both releases, and the verdict follows the figures.
    ///
    /// Fails if the experiment is invalid, or if the observed data cannot be read or do not fit it.
    /// A disagreement is no error, and shows in [`Comparison::passed`].
    pub fn run(&self) -> Result<Comparison> {
        let _span = tracing::info_span!(target: "vwafer::replay", "replay").entered();
        if !self.recorded.exact {
            return self.compare_figures();
        }
        let bytes = self.compare_bytes()?;
        let release = &self.recorded.release;
        if bytes.passed || release == RELEASE {
            return Ok(bytes);
        }
        let figures = self.by_figures_of_tables(&bytes.tables)?.compare_figures()?;
        let text = format!(
            "this run was made by vwafer {release}, and vwafer {RELEASE} gives other bytes, so the verdict follows the figures; for the same bytes, replay it with {release}"
        );
        let mut notes = vec![Note { kind: NoteKind::Warning, field: "release".to_owned(), text }];
        notes.extend(figures.notes);
        Ok(Comparison { tables: bytes.tables, difference: bytes.difference, notes, ..figures })
    }

    /// Gives an error about a field the place of that field in the recording's file.
    fn locate(&self, error: impl Into<vwafer_input::Error>) -> Error {
        Paths::PLAIN.locate(&self.tree, error.into()).into()
    }

    fn comparison(&self) -> Comparison {
        let titles = [&self.recorded.title, &self.experiment.title];
        let title = titles.into_iter().find(|title| !title.is_empty()).cloned();
        let name = self.tree.place.text.name.display().to_string();
        let chip = match self.experiment.hardware.chip {
            ChipKind::Hicann => "HICANN",
            ChipKind::Spikey2006 | ChipKind::SpikeyV4 | ChipKind::SpikeyV5 => "Spikey",
        };
        Comparison {
            title: title.unwrap_or_else(|| name.clone()),
            name,
            chip: chip.to_owned(),
            credit: self.recorded.credit.clone(),
            exact: self.recorded.exact,
            ..Comparison::default()
        }
    }
}
