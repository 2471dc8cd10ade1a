//! A mapped network, to look at and to write out.

use super::Simulation;
use crate::build::{LIST_COLUMNS, Loss, build};
use crate::config::experiment::Experiment;
use crate::config::{SynapseList, Values, Wafer};
use crate::error::{Error, Result};
use crate::formats::folder::ResultFolder;
use crate::results::Connection;
use std::fmt::Write;

/// A network as the mapper has laid it onto the wafer or a Spikey. Unlike [`Simulation::new`], it
/// accepts any loss of connections.
#[derive(Clone, Debug)]
pub struct Mapping {
    /// The configured chips, or `None` on a Spikey.
    wafer: Option<Wafer>,
    simulation: Simulation,
}

impl Mapping {
    /// Places and routes the experiment's `network`. The same experiment gives the same mapping.
    ///
    /// Fails if there is no `network`, and wherever [`Simulation::new`] fails, except for lost
    /// connections.
    pub fn new(experiment: &Experiment) -> Result<Self> {
        if experiment.network.is_none() {
            return Err(Error::new(
                "there is no `network` to map; `vwafer run` takes a chip or a wafer as it is",
            ));
        }
        let mut built = build(experiment, Loss::Any).map_err(|error| experiment.locate(error))?;
        Ok(Self {
            wafer: built.mapped_wafer.take(),
            simulation: Simulation::from_built(experiment, built),
        })
    }

    /// The simulation of the mapped network, at time zero. Its summary says what was realised.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// The experiment with the configured chips in place of the network, or on a Spikey with each
    /// neuron placed. It gives the same results as the original experiment.
    pub fn experiment(&self) -> Experiment {
        let mut experiment = self.simulation.experiment().clone();
        if let Some(wafer) = &self.wafer {
            experiment.wafer = Some(wafer.clone());
            experiment.network = None;
        }
        let placed = self.simulation.layout.mapping.iter().flat_map(|mapping| &mapping.populations);
        for (population, placed) in
            experiment.network.iter_mut().flat_map(|network| &mut network.populations).zip(placed)
        {
            population.neurons = Some(placed.places.clone().into());
        }
        experiment
    }

    /// Adds the mapped [`experiment`](Self::experiment) to a folder as `mapped.ron`, with its
    /// synapses under `synapses/`. Each projection's realised connections go into
    /// `NAME.connections.csv`.
    ///
    /// Fails if a file cannot be written.
    pub fn write(&self, folder: &mut ResultFolder) -> Result<()> {
        let mut experiment = self.experiment();
        let chips = experiment.wafer.iter_mut().flat_map(|wafer| &mut wafer.chips);
        for (number, block) in chips.flat_map(|chip| &mut chip.synapses).enumerate() {
            let name =
                format!("synapses/{number}.{}.csv", block.name.as_deref().unwrap_or_default());
            if let Some(Values::List(delays_ms)) = &mut block.delay_ms {
                let name = name.replace("synapses/", "synapses/delays.");
                let text = table(&["delay_ms"], std::mem::take(delays_ms), |text, ms| {
                    writeln!(text, "{ms}")
                });
                folder.add(&name, text)?;
                block.delay_ms = Some(Values::Column(name.as_str().into(), "delay_ms".to_owned()));
            }
            let Some(SynapseList::List(list)) =
                block.list.replace(SynapseList::File(name.as_str().into()))
            else {
                continue;
            };
            folder.add(
                &name,
                table(&LIST_COLUMNS, list, |text, (row, column, source, level)| {
                    writeln!(text, "{row},{column},{source},{level}")
                }),
            )?;
        }
        folder.add("mapped.ron", experiment.to_ron()?)?;
        for block in &self.simulation.layout.blocks {
            let mut connections = self.simulation.connections(&block.name)?;
            connections.sort_by_key(|connection| (connection.source, connection.target));
            let text = table(
                &["source", "target", "weight_nS", "delay_ms"],
                connections,
                |text, connection| {
                    let Connection { source, target, weight_nS, delay, .. } = connection;
                    writeln!(
                        text,
                        "{source},{target},{},{}",
                        weight_nS as f32,
                        delay.as_ms() as f32
                    )
                },
            );
            folder.add(&format!("{}.connections.csv", block.name), text)?;
        }
        Ok(())
    }
}

fn table<T>(
    header: &[&str],
    rows: Vec<T>,
    line: impl Fn(&mut String, T) -> std::fmt::Result,
) -> String {
    let mut text = header.join(",") + "\n";
    // Writing to a string cannot fail.
    rows.into_iter().for_each(|row| line(&mut text, row).unwrap_or_default());
    text
}
