//! Looking at neurons and senders, and reaching into them, at no cost to the emulated chip.

use super::Simulation;
use crate::config::CURRENT_PA;
use crate::error::{Error, Result};
use vwafer_base::{Address, BioTime, Bus, ChipId, SpikePacket};
use vwafer_engine::{NodeId, Sender};
use vwafer_neuron::NeuronId;

/// The state of a neuron at the end of its latest step. Conductances and adaptation are summed over
/// its circuits.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NeuronState {
    /// The membrane voltage, in mV.
    pub v_mV: f64,
    /// The adaptation current, in pA.
    pub w_pA: f64,
    /// The excitatory conductance, in nS.
    pub g_exc_nS: f64,
    /// The inhibitory conductance, in nS.
    pub g_inh_nS: f64,
    /// Whether the neuron is refractory, with its voltage held at the reset potential.
    pub refractory: bool,
}

pub(crate) fn member(name: &str, index: usize, count: usize) -> Result<usize> {
    if index >= count {
        return Err(Error::new(format!(
            "`{name}` has no member {index}; allowed are 0 to {}",
            count - 1
        )));
    }
    Ok(index)
}

impl Simulation {
    /// A neuron's number, counted through all groups.
    pub(super) fn number_of(&self, group: &str, index: usize) -> Result<usize> {
        let neurons = self.layout.neurons_of(group)?;
        Ok(neurons.start + member(group, index, neurons.len())?)
    }

    pub(crate) fn place_of(&self, group: &str, index: usize) -> Result<(NodeId, NeuronId)> {
        Ok(self.layout.neuron_places[self.number_of(group, index)?])
    }

    /// On a wafer, chooses the chip that rows, drivers, buses, registers, variables and
    /// [`send`](Self::send) refer to. At first that is the first chip with a program, or else the
    /// first with neurons.
    ///
    /// Fails if the experiment has no neurons, generators or inputs on that chip of a wafer.
    pub fn focus(&mut self, chip: ChipId) -> Result<()> {
        let node = self.layout.nodes.iter().position(|node| node.chip == Some(chip));
        self.state.focus = node.map(NodeId::new).ok_or_else(|| {
            Error::new(format!(
                "the experiment has no neurons, generators or inputs on chip {chip}"
            ))
        })?;
        Ok(())
    }

    /// The present state of one neuron of a group. Fails if there is no such group or neuron.
    pub fn neuron(&self, group: &str, index: usize) -> Result<NeuronState> {
        let (node, neuron) = self.place_of(group, index)?;
        let vwafer_neuron::NeuronState { v_mV, w_pA, g_nS, refractory } =
            self.state.machine.node(node).neuron(neuron);
        Ok(NeuronState { v_mV, w_pA, g_exc_nS: g_nS[0], g_inh_nS: g_nS[1], refractory })
    }

    fn sender(&self, senders: &str, index: usize) -> Result<Sender> {
        let members = self.layout.senders_of(senders)?;
        members[member(senders, index, members.len())?]
            .ok_or_else(|| Error::new(format!("member {index} of `{senders}` sends on no bus")))
    }

    /// The bus and address on which one member of a stimulus, generator or group of neurons sends,
    /// on its own chip.
    ///
    /// On a Spikey, the address is the lower six bits of the sender's Spikey address, and the bus
    /// stands for the upper three.
    ///
    /// Fails if there is no such name or member, or if the member sends on no bus.
    pub fn address_of(&self, senders: &str, index: usize) -> Result<(Bus, Address)> {
        self.sender(senders, index).map(|sender| (sender.bus, sender.address))
    }

    /// The chip on which one member of a stimulus, generator or group sends, or `None` if the chip
    /// stands alone.
    ///
    /// Fails if there is no such name or member, or if the member sends on no bus.
    pub fn chip_of(&self, senders: &str, index: usize) -> Result<Option<ChipId>> {
        self.sender(senders, index).map(|sender| self.layout.node(sender.node).chip)
    }

    /// Adds an event at `time`, as if one train of a stimulus had sent it. The event bypasses the
    /// link.
    ///
    /// Fails if there is no such stimulus or train, if the train uses no bus, or if `time` is in
    /// the past or out of range.
    pub fn inject(&mut self, stimulus: &str, index: usize, time: BioTime) -> Result<()> {
        let (sender, time) = (self.sender(stimulus, index)?, self.future(time)?);
        if !self.state.machine.node(sender.node).delivers(sender.bus) {
            return Err(Error::new(format!(
                "`{stimulus}` is no stimulus; `fire` makes a neuron fire"
            )));
        }
        self.state.machine.node_mut(sender.node).inject(sender, time);
        Ok(())
    }

    /// Adds an event on a bus of the chip in [focus](Self::focus). At `time` it reaches the drivers
    /// of an input bus, or the output merger of an output bus.
    ///
    /// Fails on a Spikey, or if `time` is in the past or out of range.
    pub fn inject_event(&mut self, bus: Bus, address: Address, time: BioTime) -> Result<()> {
        let time = self.future(time)?;
        self.chip_mut()?.bus.schedule(SpikePacket { time, bus, address });
        Ok(())
    }

    /// Makes one neuron of a group fire at `time`, even if it is refractory.
    ///
    /// Fails if there is no such group or neuron, or if `time` is in the past or out of range.
    pub fn fire(&mut self, group: &str, index: usize, time: BioTime) -> Result<()> {
        let (time, (node, neuron)) = (self.future(time)?, self.place_of(group, index)?);
        self.state.machine.node_mut(node).force_spike(neuron, time);
        Ok(())
    }

    /// Sets a current in pA that flows into one neuron of a group from its next step on, in
    /// addition to the experiment's currents.
    ///
    /// Fails if there is no such group or neuron, or if the current does not lie within ±10^9 pA.
    pub fn set_current(&mut self, group: &str, index: usize, current_pA: f64) -> Result<()> {
        CURRENT_PA
            .check(current_pA)
            .map_err(|cause| Error::new(format!("current in pA: {cause}")))?;
        let (node, neuron) = self.place_of(group, index)?;
        self.state.machine.node_mut(node).set_probe_current(neuron, current_pA);
        Ok(())
    }
}
