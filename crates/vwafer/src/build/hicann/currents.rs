//! Current stimuli.

use super::HicannBuilder;
use crate::build::Notes;
use crate::build::directory::Directory;
use crate::build::setup::Setup;
use crate::build::values::given_list;
use crate::config::{CURRENT_PA, Selecting};
use vwafer_chip::CurrentPlan;
use vwafer_input::{Bounds, FieldPath, Result};

pub fn add(
    setup: &Setup,
    chips: &mut [HicannBuilder],
    directory: &Directory,
    notes: &mut Notes,
) -> Result<()> {
    for (at, current) in FieldPath::entries("currents", &setup.experiment.currents) {
        let neurons = directory.neurons_of(&at.dot("to"), &current.to)?;
        let values_at = at.dot("values_pA");
        let values = given_list(&values_at, values_at.required(&current.values_pA)?, CURRENT_PA)?;
        notes.warn_of_file(&values_at, values.iter().flat_map(|matrix| &matrix.notes));
        let values = values.filter(|matrix| {
            !matrix.values.is_empty() && [1, matrix.values.len()].contains(&matrix.columns)
        });
        let values_pA = values
            .ok_or_else(|| values_at.error("expected a number, a list, or a file with one column"))?
            .values;
        let hold_at = at.dot("hold_ms");
        let hold_ms = match (current.hold_ms, values_pA.len()) {
            (None, 1) => 1.0,
            (Some(_), 1) => {
                return Err(
                    hold_at.error("a single value lasts until `stop_ms`; leave `hold_ms` out")
                );
            }
            (hold_ms, _) => {
                hold_at.check(*hold_at.required(&hold_ms)?, Bounds::between(1e-5, 1e10))?
            }
        };
        let hold = setup.time(&hold_at, hold_ms)?;
        let (start, stop) = setup.window(&at, current.start_ms, current.stop_ms, notes)?;

        for index in at.dot("select").select_or_all(&current.select, "neuron", neurons.len())? {
            let (node, neuron) = directory.neuron_places[neurons.start + index];
            let chip = &mut chips[node.index()];
            chip.config.currents.push(CurrentPlan {
                neuron,
                values_pA: values_pA.clone(),
                hold,
                start,
                stop,
            });
            chip.currents.push(at.clone());
        }
    }
    Ok(())
}
