//! Checks a file of any kind without running it.

use crate::config::syntax::PATHS;
use crate::config::{Source, Spikes, Stimulus};
use crate::error::Result;
use crate::{Experiment, Simulation, Summary};
use std::path::Path;
use vwafer_input::Node;
use vwafer_input::Text;
use vwafer_input::document::read_versioned;

/// Checks a RON file without running it, and returns the summary at time zero, which has the notes
/// on rounded and clipped values. The file holds an experiment, or only a chip, a spec or a list of
/// defects. `overrides` are paths and values as for [`Experiment::set`].
///
/// A chip on its own is checked under the `Ideal` preset. A source that it does not define is taken
/// to be a stimulus that fits.
///
/// Fails if the file cannot be read, if it or an override is invalid, or if the hardware cannot
/// hold what it describes.
pub fn validate(path: impl AsRef<Path>, overrides: &[(&str, &str)]) -> Result<Summary> {
    let file = read_versioned(path.as_ref())?;
    let part = match file.name.as_deref() {
        Some("Chip") => Some("chip"),
        Some("HicannSpec") => Some("hardware.spec"),
        Some("ProcessorSpec") => Some("hardware.processor"),
        Some("WaferSpec") => Some("hardware.wafer"),
        Some("SpikeySpec") => Some("hardware.spikey"),
        Some("Defects") => Some("hardware.defects"),
        _ => None,
    };
    let mut tree = file.clone();
    if let Some(part) = part {
        tree = Node::parse(Text::inline("<experiment>", "(duration_s: 1)"))?;
        PATHS.put(&mut tree, part, file)?;
        if part == "hardware.spikey" {
            PATHS.put_ron(&mut tree, "hardware.chip", "SpikeyV5")?;
            PATHS.put_ron(&mut tree, "network", r#"(populations: [(name: "a", size: 1)])"#)?;
        }
    }
    let mut experiment = Experiment::from_tree(tree)?;
    overrides.iter().try_for_each(|(path, value)| experiment.set(path, value))?;
    if part == Some("hardware.defects") {
        crate::build::read_defects(&experiment.hardware.defects)
            .map_err(|error| experiment.locate(error))?;
        experiment.hardware.defects = Default::default();
    } else if part.is_some() {
        stand_in_for_stimuli(&mut experiment);
    }
    Ok(Simulation::new(&experiment)?.summary())
}

fn stand_in_for_stimuli(experiment: &mut Experiment) {
    let chip = &experiment.chip;
    let mut known: Vec<&String> = chip.neurons.iter().map(|group| &group.name).collect();
    known.extend(chip.generators.iter().map(|generator| &generator.name));
    for synapses in &chip.synapses {
        let Some(Source::Named(name)) = &synapses.from else { continue };
        if !known.contains(&name) {
            known.push(name);
            let count = crate::build::senders_needed(chip, name);
            experiment.stimuli.push(
                Stimulus::default()
                    .name(name)
                    .count(count)
                    .spikes(Spikes::Times { ms: Vec::new() }),
            );
        }
    }
}
