//! Conductance-based LIF and AdEx membranes, each made of one or more joined circuits.
//!
//! All values are biological. Both solvers report a spike at the end of its step.

mod bank;
mod grid;
mod inlet;
mod intake;
mod kernel;
mod noise;
mod parameters;
mod precise;

pub use grid::Pool;
pub use intake::{Calendar, Intake, Jump};
pub use parameters::{
    Adex, AnalogEffects, CircuitParameters, MembraneNoise, NeuronId, NeuronParameters, NeuronState,
    StateVariable, Synaptic,
};

use serde::{Deserialize, Serialize};
use vwafer_base::{BioTime, Circuit, Receptor, lanes::Lanes};

/// A way to advance the membranes by fixed steps.
pub trait Solver {
    /// Takes up to `steps` steps and returns how many it took. It stops after the first step with
    /// spikes, which it appends to `fired` in rising order.
    fn advance(&mut self, steps: u64, fired: &mut Vec<NeuronId>) -> u64;

    /// Does the same, and before each step takes that step's jumps from the calendar.
    fn advance_fed(
        &mut self,
        steps: u64,
        calendar: &mut Calendar,
        fired: &mut Vec<NeuronId>,
    ) -> u64;

    /// The layer and the lane in which [`Self::advance_fed`] looks for a circuit's jumps.
    fn lane_of(&self, circuit: Circuit) -> Option<(usize, usize)>;

    /// Raises the conductances of the circuits from `first`, a multiple of 16, by these nS, and clears
    /// them. `chunks` has a bit for each 16 that count.
    fn conduct(&mut self, receptor: Receptor, first: Circuit, jumps_nS: &mut [Lanes], chunks: u16);

    /// Sets all conductances to zero, for a chip that shapes them outside the neurons.
    fn clear_conductances(&mut self);

    /// Resets the neuron as its own spike would.
    fn fire(&mut self, neuron: NeuronId);

    /// Sets the current that flows besides the neuron's offset current.
    fn set_stimulus(&mut self, neuron: NeuronId, current_pA: f64);

    fn state(&self, neuron: NeuronId) -> NeuronState;

    /// Sets a value in mV, pA or nS, which the circuits share evenly. A held voltage stays held.
    fn set_state(&mut self, neuron: NeuronId, variable: StateVariable, value: f64);

    /// Whether all voltages are finite.
    fn is_stable(&self) -> bool;

    fn strain(&self) -> Strain;
}

/// How hard a run has met the limits that only the run itself can show.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Strain {
    /// How often a neuron was ready to fire again at once, which it can only in the next step.
    pub paced_spikes: u64,
    /// The highest sum behind a synaptic input, over that input's ceiling.
    pub overdrive: f64,
}

impl Strain {
    /// That of two sets of neurons together.
    pub fn and(self, other: Self) -> Self {
        Self {
            paced_spikes: self.paced_spikes + other.paced_spikes,
            overdrive: self.overdrive.max(other.overdrive),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    /// Exponential Euler on 32-bit vectors, with the threshold tested at the end of each step.
    Grid,
    /// Runge-Kutta in 64 bits, with crossings and refractory times located inside the step.
    Precise,
}

/// All neurons of a chip.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Neurons(ByMethod);

#[derive(Clone, Debug, Serialize, Deserialize)]
enum ByMethod {
    Grid(grid::GridSolver),
    Precise(precise::PreciseSolver),
}

impl Neurons {
    pub fn new(neurons: &[NeuronParameters], step: BioTime, method: Method) -> Self {
        Self(match method {
            Method::Grid => ByMethod::Grid(grid::GridSolver::new(neurons, step.as_ms())),
            Method::Precise => {
                ByMethod::Precise(precise::PreciseSolver::new(neurons, step.as_ms()))
            }
        })
    }

    /// These neurons in their present state, but with the parameters of `fresh`, which has not run.
    /// Gives None if `fresh` has other circuits or another method.
    pub fn with_parameters_of(&self, fresh: &Self) -> Option<Self> {
        let mut changed = fresh.clone();
        match (&mut changed.0, &self.0) {
            (ByMethod::Grid(new), ByMethod::Grid(old)) => new.go_on_from(old)?,
            (ByMethod::Precise(new), ByMethod::Precise(old)) => new.go_on_from(old)?,
            _ => return None,
        }
        Some(changed)
    }

    /// The lanes that these neurons take in a [`Pool`], or None if no pool can step them.
    pub fn pooled_lanes(&self) -> Option<usize> {
        match &self.0 {
            ByMethod::Grid(solver) => solver.pooled_lanes(),
            ByMethod::Precise(_) => None,
        }
    }

    fn pooled_solver(&mut self) -> &mut grid::GridSolver {
        match &mut self.0 {
            ByMethod::Grid(solver) => solver,
            ByMethod::Precise(_) => panic!("a pool takes only neurons that have pooled lanes"),
        }
    }

    #[inline]
    pub fn solver(&self) -> &dyn Solver {
        match &self.0 {
            ByMethod::Grid(solver) => solver,
            ByMethod::Precise(solver) => solver,
        }
    }

    #[inline]
    pub fn solver_mut(&mut self) -> &mut dyn Solver {
        match &mut self.0 {
            ByMethod::Grid(solver) => solver,
            ByMethod::Precise(solver) => solver,
        }
    }
}

#[cfg(test)]
mod tests;
