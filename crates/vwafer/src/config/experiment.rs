//! An experiment, and its way from and to RON.

use super::specs::{PROCESSOR_TREE, SPEC_TREE, WAFER_TREE};
use super::syntax::{self, PATHS};
use super::{
    Check, Chip, ChipKind, Current, Environment, Hardware, Metric, Network, Probe, Solver, Spikey,
    Stimulus, Wafer,
};
use crate::error::{Error, Result};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};
use std::path::Path;
use vwafer_input::document::{parse_versioned, read_versioned, to_ron_file};
use vwafer_input::{Node, Text, Value, from_tree};

/// The description of a run: the hardware, a chip, wafer or network on it, the stimuli and the
/// probes.
///
/// Loading checks the form; [`Simulation::new`](crate::Simulation::new) checks the values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into)]
#[non_exhaustive]
pub struct Experiment {
    /// The heading of the summary and the report. The default is empty.
    pub title: String,
    /// The biological time for which [`Simulation::run`](crate::Simulation::run) runs, in s.
    /// Required.
    pub duration_s: f64,
    /// The time step in which the neurons' equations are solved, in ms. The default is 0.1.
    pub step_ms: f64,
    /// The method by which the neurons are integrated. The default is [`Solver::Auto`].
    pub solver: Solver,
    /// The seed of random stimuli, drawn values and noise, but not of the chip's mismatch. The
    /// default is 1.
    #[setters(into = false)]
    pub seed: u64,
    /// The kind of chip and its imperfections. The default is an ideal HICANN.
    pub hardware: Hardware,
    /// The configuration of a single chip that you lay out yourself. Give one of `chip`, `wafer`
    /// and `network`.
    #[serde(skip_serializing_if = "crate::config::is_default")]
    pub chip: Chip,
    /// Several chips that you lay out yourself, with the wafer's buses between them, in place of
    /// `chip`.
    #[setters(strip_option)]
    pub wafer: Option<Wafer>,
    /// A network, which the mapper lays onto a wafer or a Spikey, in place of `chip`.
    #[setters(strip_option)]
    pub network: Option<Network>,
    /// A Spikey's calibration and bias currents, or its whole configuration in place of `network`.
    #[serde(skip_serializing_if = "crate::config::is_default")]
    pub spikey: Spikey,
    /// The spike trains that the host sends.
    pub stimuli: Vec<Stimulus>,
    /// The currents that are injected into neurons.
    pub currents: Vec<Current>,
    /// The trials of the run, and the rewards that the host sends to the processor. By default
    /// there are none.
    #[setters(strip_option)]
    pub environment: Option<Environment>,
    /// What `vwafer check` asks of the run.
    pub check: Check,
    /// The figures that a parameter sweep or `vwafer explain` measures.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub metrics: Vec<Metric>,
    /// The inner values to record. Spikes are always recorded.
    pub probes: Vec<Probe>,
    #[serde(skip)]
    #[setters(skip)]
    pub(super) origin: Origin,
}

/// The tree that an experiment was read from, so that errors can point into its file.
#[derive(Clone, Default)]
pub(super) struct Origin(Option<std::sync::Arc<Node>>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.as_ref().map(|tree| &tree.place.text.name).fmt(f)
    }
}

impl Default for Experiment {
    fn default() -> Self {
        Self {
            title: String::new(),
            duration_s: 0.0,
            step_ms: 0.1,
            solver: Solver::Auto,
            seed: 1,
            hardware: Hardware::default(),
            chip: Chip::default(),
            wafer: None,
            network: None,
            spikey: Spikey::default(),
            stimuli: Vec::new(),
            currents: Vec::new(),
            environment: None,
            check: Check::default(),
            metrics: Vec::new(),
            probes: Vec::new(),
            origin: Origin(None),
        }
    }
}

impl Experiment {
    /// Reads an experiment from a RON file. Paths in the file are relative to the file.
    ///
    /// Fails if the file or one that it includes cannot be read, has bad syntax or an unsupported
    /// version, or has a field that is unknown or of the wrong type.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_tree(read_versioned(path.as_ref())?)
    }

    /// Reads an experiment from RON text. Paths in the text are relative to the working directory.
    ///
    /// Fails on the same faults as [`load`](Self::load).
    pub fn from_ron(text: &str) -> Result<Self> {
        Self::from_tree(parse_versioned(Text::inline("<text>", text))?)
    }

    pub(crate) fn from_tree(mut tree: Node) -> Result<Self> {
        if tree.name.as_deref() == Some("Recording") {
            return Err(tree
                .place
                .error("this is a recording, not an experiment; `vwafer replay` takes it")
                .into());
        }
        syntax::include_files(&mut tree)?;
        for (name, built_in) in
            [("spec", &SPEC_TREE), ("processor", &PROCESSOR_TREE), ("wafer", &WAFER_TREE)]
        {
            let given = tree.field_mut("hardware").and_then(|hardware| hardware.field_mut(name));
            if let Some(spec) = given {
                spec.complete_from(built_in);
            }
        }
        let fields = Self::read(&tree)?;
        Ok(Self { origin: Origin(Some(tree.into())), ..fields })
    }

    /// A Spikey's spec stays incomplete in the tree, since `hardware.chip` may yet be changed.
    fn read(tree: &Node) -> Result<Self> {
        let mut tree = std::borrow::Cow::Borrowed(tree);
        if let Some(hardware) = tree.field("hardware")
            && hardware.field("spikey").is_some()
        {
            let kind = hardware.field("chip").map_or(Ok(ChipKind::Hicann), from_tree)?;
            let built_in = kind.spec_tree().or(ChipKind::SpikeyV5.spec_tree());
            let hardware = tree.to_mut().field_mut("hardware");
            let given = hardware.and_then(|hardware| hardware.field_mut("spikey"));
            if let Some((spec, built_in)) = given.zip(built_in) {
                spec.complete_from(&built_in);
            }
        }
        Ok(from_tree(&tree).map_err(|error| error.with_hint(super::foreign_names::hint))?)
    }

    /// Writes the experiment as one RON text, which reads back to an equal experiment.
    ///
    /// Fails if a value cannot be written as RON, such as a path that is not UTF-8.
    pub fn to_ron(&self) -> Result<String> {
        Ok(to_ron_file("Experiment", self, if self.wafer.is_some() { 5 } else { 4 })?)
    }

    /// The number at a path, also where a default or a built-in spec gives it.
    pub(crate) fn number(&self, path: &str) -> Result<f64> {
        let mut tree = parse_versioned(Text::inline("<experiment>", &self.to_ron()?))?;
        let specs = [
            ("spec", Some(SPEC_TREE.clone())),
            ("processor", Some(PROCESSOR_TREE.clone())),
            ("wafer", Some(WAFER_TREE.clone())),
            ("spikey", self.hardware.chip.spec_tree()),
        ];
        for (name, built_in) in specs {
            let path = format!("hardware.{name}");
            if let Some(spec) = built_in
                && PATHS.find(&tree, &path).is_err()
            {
                PATHS.put(&mut tree, &path, spec)?;
            }
        }
        let cause = match PATHS.find(&tree, path) {
            Ok(node) => {
                return from_tree(node)
                    .map_err(|_| Error::new("this is not a single number").in_field(path));
            }
            Err(Node { value: Value::Struct(fields), .. }) => {
                let known: Vec<&str> = fields.iter().map(|field| &*field.name).collect();
                format!(
                    "there is no such number; the last part that exists has: {}",
                    known.join(", ")
                )
            }
            Err(_) => "there is no such number".to_owned(),
        };
        Err(Error::new(cause).in_field(path))
    }

    /// Sets the field at `path` to a value written in RON, as `--set` does. In the path, an entry
    /// of a list goes by its number or its name.
    ///
    /// Fails if there is no such field, or if the value does not fit its type. The experiment then
    /// stays as it was.
    ///
    /// ```
    /// # let mut experiment = vwafer::Experiment::from_ron(
    /// #     r#"(version: 1, stimuli: [(name: "input", spikes: Poisson(rate_hz: 5))])"#)?;
    /// experiment.set("hardware.preset", "Realistic")?;
    /// experiment.set("hardware.spec.synapses.weight_bits", "6")?;
    /// experiment.set("stimuli.input.spikes.rate_hz", "25")?;
    /// # Ok::<(), vwafer::Error>(())
    /// ```
    pub fn set(&mut self, path: &str, value: &str) -> Result<()> {
        // The file's tree has the better places for errors, but is stale once a field was assigned.
        let current =
            self.origin.0.as_ref().filter(|tree| Self::read(tree).is_ok_and(|read| read == *self));
        let mut tree = match current {
            Some(tree) => Node::clone(tree),
            None => parse_versioned(Text::inline("<experiment>", &self.to_ron()?))?,
        };
        PATHS.put_ron(&mut tree, path, value)?;
        *self = Self::from_tree(tree)?;
        Ok(())
    }

    /// The file that the experiment was read from, and the data files and programs that it names.
    #[doc(hidden)]
    pub fn input_files(&self) -> Vec<std::path::PathBuf> {
        let own = self.origin.0.as_ref().map(|tree| tree.place.text.name.clone());
        own.into_iter().chain(self.data_paths()).collect()
    }

    /// Gives an error about a field the place of that field in the experiment's file.
    pub(crate) fn locate(&self, error: impl Into<vwafer_input::Error>) -> Error {
        match &self.origin.0 {
            Some(tree) => PATHS.locate(tree, error.into()).into(),
            None => error.into().into(),
        }
    }
}
