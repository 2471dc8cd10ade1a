//! A chip whose neurons take their conductance jumps one by one.

use super::Hicann;
use crate::HicannConfig;
use vwafer_base::{Address, BioTime, Bus, Circuit, Clock, Half, SpikePacket, Time};
use vwafer_neuron::{Calendar, Intake, Jump, NeuronParameters, Neurons};
use vwafer_synapse::{SynapseArray, SynapticJump};

/// Merges the equal circuits of each neuron, and makes the solver with its intake.
pub(super) fn neurons(
    config: &HicannConfig,
    mut parameters: Vec<NeuronParameters>,
    step: BioTime,
) -> (Neurons, Option<Intake>) {
    let mut circuits = Vec::new();
    for (plan, neuron) in config.neurons.iter().zip(&mut parameters) {
        let joined = if neuron.merge_equal_circuits() { plan.circuits.len() } else { 1 };
        circuits.extend(plan.circuits.chunks(joined).map(|givers| (givers[0], givers)));
    }
    let neurons = Neurons::new(&parameters, step, config.method);
    let intake = Intake::new(neurons.solver(), circuits.into_iter());
    (neurons, Some(intake))
}

#[inline]
fn take_jumps(arrays: &mut [SynapseArray; 2], mut take: impl FnMut(Circuit, SynapticJump)) {
    for (half, array) in Half::BOTH.into_iter().zip(arrays) {
        array.take_jumps(|jump| take(Circuit::at(half, jump.column), jump));
    }
}

impl Hicann {
    /// Enters the jumps of the event that has reached the drivers at `time`.
    pub(super) fn enter_jumps(&mut self, time: Time) {
        let Some(intake) = &mut self.intake else { return };
        take_jumps(&mut self.arrays, |circuit, SynapticJump { receptor, nS, delay, .. }| {
            if let Some(jump) = intake.jump(circuit, receptor, nS) {
                intake.calendar.add(self.step_clock.first_edge_from(time + delay), jump);
            }
        });
    }

    /// Whether an event from another chip does nothing here but the jumps that [`Self::jumps_of`]
    /// lists, for as long as the chip is not changed from outside.
    pub fn has_fixed_jumps(&self) -> bool {
        self.intake.is_some()
            && self.processor.is_none()
            && self.arrivals.is_none()
            && self.arrays.iter().all(SynapseArray::is_static)
    }

    /// Visits the jumps of an event at the drivers, each with its delay. The chip must have fixed jumps.
    pub fn jumps_of(&mut self, bus: Bus, address: Address, mut visit: impl FnMut(Jump, Time)) {
        let (Some(intake), packet) = (&self.intake, SpikePacket { time: self.now, bus, address })
        else {
            return;
        };
        if self.arrays[0].pulse(packet) | self.arrays[1].pulse(packet) {
            take_jumps(&mut self.arrays, |circuit, SynapticJump { receptor, nS, delay, .. }| {
                if let Some(jump) = intake.jump(circuit, receptor, nS) {
                    visit(jump, delay);
                }
            });
        }
    }

    /// Where such jumps wait for their step. A jump applies at the first edge of the step clock
    /// that is not before it.
    #[inline(always)]
    pub fn calendar(&mut self) -> Option<&mut Calendar> {
        self.intake.as_mut().map(|intake| &mut intake.calendar)
    }

    pub fn step_clock(&self) -> Clock {
        self.step_clock
    }
}
