//! Looking at neurons and senders, and reaching into them, at no cost to the emulated chip.

use super::Simulation;
use crate::config::CURRENT_PA;
use crate::error::{Error, Result};
use vwafer_base::{Address, BioTime, Bus, ChipId, SpikePacket};
use vwafer_engine::{NodeId, Sender};
use vwafer_neuron::NeuronId;

/// A neuron at the end of its latest step. Conductances and adaptation are summed over its circuits.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NeuronState {
    /// The membrane voltage.
    pub v_mV: f64,
    /// The adaptation current.
    pub w_pA: f64,
    /// The excitatory conductance.
    pub g_exc_nS: f64,
    /// The inhibitory conductance.
    pub g_inh_nS: f64,
    /// Whether the voltage is held.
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

    fn place_of(&self, group: &str, index: usize) -> Result<(NodeId, NeuronId)> {
        Ok(self.layout.neuron_places[self.number_of(group, index)?])
    }

    /// On a wafer, chooses the chip that rows, drivers, buses, registers, variables and
    /// [`send`](Self::send) refer to. At first it is the first with a program, or else with neurons.
    pub fn focus(&mut self, chip: ChipId) -> Result<()> {
        let node = self.layout.nodes.iter().position(|node| node.chip == Some(chip));
        self.state.focus = node.map(NodeId::new).ok_or_else(|| {
            Error::new(format!(
                "the experiment has no neurons, generators or inputs on chip {chip}"
            ))
        })?;
        Ok(())
    }

    /// The state of one neuron of a group.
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

    /// The bus and address of one member of a stimulus, generator or group of neurons, on its own chip.
    /// On a Spikey the address is the lower six bits of its own, and the bus stands for the upper three.
    pub fn address_of(&self, senders: &str, index: usize) -> Result<(Bus, Address)> {
        self.sender(senders, index).map(|sender| (sender.bus, sender.address))
    }

    /// The chip on which one member of a stimulus, generator or group sends; none if the chip stands alone.
    pub fn chip_of(&self, senders: &str, index: usize) -> Result<Option<ChipId>> {
        self.sender(senders, index).map(|sender| self.layout.node(sender.node).chip)
    }

    /// Adds an event at `time`, as if one member of a stimulus had sent it. It takes no link.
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

    /// Adds an event. At `time` it reaches the drivers of an input bus, or the output merger of
    /// an output bus.
    pub fn inject_event(&mut self, bus: Bus, address: Address, time: BioTime) -> Result<()> {
        let time = self.future(time)?;
        self.chip_mut()?.bus.schedule(SpikePacket { time, bus, address });
        Ok(())
    }

    /// Makes a neuron fire at `time`, even if it is refractory.
    pub fn fire(&mut self, group: &str, index: usize, time: BioTime) -> Result<()> {
        let (time, (node, neuron)) = (self.future(time)?, self.place_of(group, index)?);
        self.state.machine.node_mut(node).force_spike(neuron, time);
        Ok(())
    }

    /// Sets a current that flows into a neuron from its next step on, besides all others.
    pub fn set_current(&mut self, group: &str, index: usize, current_pA: f64) -> Result<()> {
        CURRENT_PA
            .check(current_pA)
            .map_err(|cause| Error::new(format!("current in pA: {cause}")))?;
        let (node, neuron) = self.place_of(group, index)?;
        self.state.machine.node_mut(node).set_probe_current(neuron, current_pA);
        Ok(())
    }
}
