//! Warns of the limits that a run has met, which its build could not foresee.

use super::Simulation;
use crate::results::{Note, NoteKind, short};
use vwafer_neuron::Strain;

/// From this sum over its ceiling on, an input conducts less than half of what its events ask.
const GRAVE_OVERDRIVE: f64 = 2.0;

fn warning(field: &str, text: String) -> Note {
    Note { kind: NoteKind::Warning, field: field.to_owned(), text }
}

impl Simulation {
    pub(super) fn warnings_of_strain(&self) -> impl Iterator<Item = Note> {
        let nodes = || self.state.machine.nodes();
        let Strain { paced_spikes, overdrive } =
            nodes().map(|node| node.strain()).fold(Strain::default(), Strain::and);
        let pace = (paced_spikes > 0).then(|| {
            let text = format!(
                "a neuron fires at most once a step, which limits its rate to {} Hz, and {paced_spikes} \
                 spikes came at that limit; shorten the step, or lengthen `t_ref_ms`",
                short(1e3 / self.experiment.step_ms)
            );
            warning("step_ms", text)
        });
        let has_hicanns = nodes().any(|node| node.hicann().is_some());
        let saturation = (has_hicanns && overdrive >= GRAVE_OVERDRIVE).then(|| {
            let text = format!(
                "the events at a synaptic input summed to {overdrive:.1} times the most that it conducts; \
                 weaken the synapses, or raise that ceiling with a lower `hardware.speed_up`, or with the small \
                 capacitor if the neuron has the big one"
            );
            warning("hardware.input_saturation", text)
        });
        pace.into_iter().chain(saturation)
    }
}
