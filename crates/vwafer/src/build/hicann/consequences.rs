//! Warns of the clipped values that change what every event does, and names the limit.

use crate::results::short;
use vwafer_chip::{Adjustment, Cause, Part};

/// From this factor on, a clipped value gets a warning besides its note.
const GRAVE_FACTOR: f64 = 1.5;

/// What follows from a clipped value, and what to do about it.
pub fn of_adjustment(adjustment: &Adjustment) -> Option<String> {
    let factor = adjustment.realised / adjustment.asked;
    if adjustment.cause != Cause::Clipped || !(GRAVE_FACTOR..f64::INFINITY).contains(&factor) {
        return None;
    }
    let least = short(adjustment.realised);
    match (adjustment.part, adjustment.parameter) {
        (Part::Neuron(_), "tau_syn_exc_ms" | "tau_syn_inh_ms") => Some(format!(
            "with `parameter_range` this is at least {least} ms, so each event brings {factor:.1} times \
             the charge that was meant; lower `hardware.speed_up`, or weaken the synapses"
        )),
        (Part::Row(_), _) => Some(format!(
            "with `parameter_range` a level conducts at least {least} nS, so each event is {factor:.1} times \
             as strong as was meant (`row_strength` sets that floor); join more circuits to a neuron, raise `hardware.speed_up`, or use lower levels"
        )),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use vwafer_neuron::NeuronId;

    #[test]
    fn only_a_value_that_is_clipped_far_upward_gets_a_warning() {
        let warning = |parameter, asked| {
            let part = Part::Neuron(NeuronId(0));
            of_adjustment(&Adjustment {
                part,
                parameter,
                cause: Cause::Clipped,
                asked,
                realised: 1.3,
            })
        };
        assert!(warning("tau_syn_exc_ms", 0.2).unwrap().contains("6.5 times the charge"));
        assert_eq!(warning("tau_syn_exc_ms", 1.0), None);
        assert_eq!(warning("t_ref_ms", 0.2), None);
    }
}
