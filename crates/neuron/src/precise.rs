//! The precise solver: Runge-Kutta sub-steps that shrink as the membrane speeds up.

use crate::noise::NoiseSource;
use crate::parameters::bounded;
use crate::{Calendar, NeuronId, NeuronParameters, NeuronState, Solver, StateVariable, Strain};
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::{LANES, Lanes};
use vwafer_base::{Circuit, Receptor};

/// A sub-step covers at most this share of the fastest time constant.
const SUB_STEP_SHARE: f64 = 0.1;
/// From this many slope factors above its threshold an AdEx upswing has under 1e-6 membrane time
/// constants to go, so the spike is taken to be there.
const UPSWING_SLOPE_FACTORS: f64 = 15.0;
/// Bounds the work when the conductances are absurd; the voltage then diverges, which is reported.
const MOST_SUB_STEPS: usize = 100_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct PreciseSolver {
    cells: Vec<Cell>,
    /// For each circuit, its neuron and its place in that neuron.
    #[serde(skip)]
    owners: Vec<Option<(usize, usize)>>,
    step_ms: f64,
}

vwafer_base::rebuild_caches_on_loading!(PreciseSolver);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Cell {
    parameters: NeuronParameters,
    v_cut_mV: f64,
    /// The voltage, then each circuit's adaptation current.
    state: Vec<f64>,
    g_nS: Vec<[f64; 2]>,
    stimulus_pA: f64,
    held_ms: f64,
    #[serde(default)]
    noise: Option<NoiseSource>,
    /// The noise current of the step that is being taken.
    #[serde(skip)]
    noise_pA: f64,
    /// These two are as in [`Strain`].
    #[serde(default)]
    paced_spikes: u64,
    #[serde(default)]
    overdrive: f64,
}

impl PreciseSolver {
    pub fn new(neurons: &[NeuronParameters], step_ms: f64) -> Self {
        let cells = neurons.iter().map(|neuron| Cell::new(neuron, step_ms)).collect();
        let mut solver = Self { cells, owners: Vec::new(), step_ms };
        solver.rebuild_caches();
        solver
    }

    /// For a solver that has not run. Gives None if `old` has other circuits.
    pub(crate) fn go_on_from(&mut self, old: &Self) -> Option<()> {
        (self.owners == old.owners).then_some(())?;
        for (cell, old) in self.cells.iter_mut().zip(&old.cells) {
            cell.state.clone_from(&old.state);
            cell.g_nS.clone_from(&old.g_nS);
            cell.stimulus_pA = old.stimulus_pA;
            cell.held_ms = old.held_ms;
            if cell.held_ms > 0.0 {
                cell.state[0] = cell.parameters.v_reset_mV;
            }
            if let Some((noise, old)) = cell.noise.as_mut().zip(old.noise.as_ref()) {
                noise.state = old.state;
            }
        }
        Some(())
    }

    fn rebuild_caches(&mut self) -> Option<()> {
        self.owners = vec![None; Circuit::COUNT];
        for (index, cell) in self.cells.iter().enumerate() {
            for (place, part) in cell.parameters.circuits.iter().enumerate() {
                self.owners[part.circuit.index()] = Some((index, place));
            }
        }
        Some(())
    }
}

impl Cell {
    fn new(neuron: &NeuronParameters, step_ms: f64) -> Self {
        let mut state = vec![0.0; 1 + neuron.circuits.len()];
        state[0] = neuron.v_start_mV;
        let upswings = neuron.circuits.iter().filter_map(|part| part.adex);
        Self {
            v_cut_mV: upswings
                .map(|adex| adex.v_exp_mV + UPSWING_SLOPE_FACTORS * adex.delta_t_mV)
                .fold(neuron.v_spike_mV, f64::min),
            parameters: neuron.clone(),
            state,
            g_nS: vec![[0.0; 2]; neuron.circuits.len()],
            stimulus_pA: 0.0,
            held_ms: 0.0,
            noise: NoiseSource::of(neuron, step_ms),
            noise_pA: 0.0,
            paced_spikes: 0,
            overdrive: 0.0,
        }
    }

    /// Writes the slope of `state`, `after_ms` from now, and returns the fastest rate in 1/ms.
    fn slope(&self, after_ms: f64, state: &[f64], slope: &mut [f64]) -> f64 {
        let v = state[0].min(self.v_cut_mV);
        let mut current = self.parameters.i_offset_pA + self.stimulus_pA + self.noise_pA;
        let leak_range_mV = self.parameters.analog.leak_range_mV;
        if leak_range_mV.is_some() {
            let pull_mV = bounded(self.parameters.v_rest_mV() - v, leak_range_mV);
            current += self.parameters.g_leak_nS() * pull_mV;
        }
        let (mut conductance, mut fastest) = (0.0, 0.0_f64);
        for (place, part) in self.parameters.circuits.iter().enumerate() {
            if leak_range_mV.is_none() {
                current += part.g_leak_nS * (part.e_leak_mV - v);
            }
            conductance += part.g_leak_nS;
            for (input, &g_nS) in part.inputs.iter().zip(&self.g_nS[place]) {
                if g_nS > 0.0 {
                    let g_nS =
                        bounded(g_nS * libm::exp(-after_ms / input.tau_ms), input.ceiling_nS);
                    current += g_nS * (input.e_rev_mV - v);
                    conductance += g_nS;
                    fastest = fastest.max(1.0 / input.tau_ms);
                }
            }
            if let Some(adex) = part.adex {
                let w = state[1 + place];
                let upswing = part.g_leak_nS * libm::exp((v - adex.v_exp_mV) / adex.delta_t_mV);
                current += upswing * adex.delta_t_mV - w;
                conductance += upswing;
                slope[1 + place] = (adex.a_nS * (v - part.e_leak_mV) - w) / adex.tau_w_ms;
                fastest = fastest.max(1.0 / adex.tau_w_ms);
            }
        }
        let c_m_pF = self.parameters.c_m_pF();
        slope[0] = if self.held_ms > 0.0 { 0.0 } else { current / c_m_pF };
        // A membrane that waits at the top of its upswing needs no short sub-steps.
        let waits = self.held_ms > 0.0 && v >= self.v_cut_mV;
        if waits { fastest } else { fastest.max(conductance / c_m_pF) }
    }

    /// Leaves the state after at most `longest_ms` in `work.next`, and returns the time covered.
    fn runge_kutta(&self, longest_ms: f64, work: &mut Work) -> f64 {
        let rate = self.slope(0.0, &self.state, &mut work.slope);
        let span = longest_ms.min(SUB_STEP_SHARE / rate);
        work.next.copy_from_slice(&self.state);
        for (weight, ahead) in [(1.0, 0.5), (2.0, 0.5), (2.0, 1.0), (1.0, 0.0)] {
            for (i, start) in self.state.iter().enumerate() {
                work.next[i] += span * weight / 6.0 * work.slope[i];
                work.trial[i] = start + span * ahead * work.slope[i];
            }
            if ahead > 0.0 {
                self.slope(span * ahead, &work.trial, &mut work.slope);
            }
        }
        span
    }

    /// Returns whether the neuron fired; it does so at most once a step, and then waits at its
    /// threshold if it gets there again.
    fn step(&mut self, step_ms: f64, work: &mut Work) -> bool {
        work.fit(self.state.len());
        if let Some(noise) = &mut self.noise {
            self.noise_pA = noise.next_pA();
        }
        for (part, sums_nS) in self.parameters.circuits.iter().zip(&self.g_nS) {
            for (input, sum_nS) in part.inputs.iter().zip(sums_nS) {
                if let Some(ceiling_nS) = input.ceiling_nS {
                    self.overdrive = self.overdrive.max(sum_nS / ceiling_nS);
                }
            }
        }
        let (mut left_ms, mut fired) = (step_ms, false);
        for _ in 0..MOST_SUB_STEPS {
            let held = self.held_ms > 0.0;
            let longest_ms = if held { left_ms.min(self.held_ms) } else { left_ms };
            let mut span = self.runge_kutta(longest_ms, work);
            let crossed = !held && work.next[0] >= self.v_cut_mV;
            if crossed {
                let share = (self.v_cut_mV - self.state[0]) / (work.next[0] - self.state[0]);
                let share = if self.state[0] < self.v_cut_mV { share } else { 0.0 };
                span = self.runge_kutta(span * share, work);
            }
            self.state.copy_from_slice(&work.next);
            self.pass(span);
            left_ms -= span;
            if crossed && fired {
                self.state[0] = self.v_cut_mV;
                self.held_ms = left_ms;
                self.paced_spikes += 1;
            } else if crossed {
                self.fire();
                fired = true;
            }
            if left_ms <= 0.0 {
                return fired;
            }
        }
        self.state[0] = f64::NAN;
        fired
    }

    fn pass(&mut self, span_ms: f64) {
        self.held_ms = (self.held_ms - span_ms).max(0.0);
        for (part, conductances) in self.parameters.circuits.iter().zip(&mut self.g_nS) {
            for (input, g_nS) in part.inputs.iter().zip(conductances) {
                *g_nS =
                    if *g_nS > 1e-12 { *g_nS * libm::exp(-span_ms / input.tau_ms) } else { 0.0 };
            }
        }
    }

    fn fire(&mut self) {
        self.state[0] = self.parameters.v_reset_mV;
        self.held_ms = self.parameters.t_ref_ms;
        for (part, w) in self.parameters.circuits.iter().zip(&mut self.state[1..]) {
            *w += part.adex.map_or(0.0, |adex| adex.b_pA);
        }
    }
}

/// Scratch space of one sub-step.
#[derive(Default)]
struct Work {
    slope: Vec<f64>,
    trial: Vec<f64>,
    next: Vec<f64>,
}

impl Work {
    fn fit(&mut self, variables: usize) {
        for vector in [&mut self.slope, &mut self.trial, &mut self.next] {
            vector.clear();
            vector.resize(variables, 0.0);
        }
    }
}

impl Solver for PreciseSolver {
    fn advance(&mut self, steps: u64, fired: &mut Vec<NeuronId>) -> u64 {
        let (mut work, before) = (Work::default(), fired.len());
        for taken in 1..=steps {
            for (id, cell) in (0..).zip(&mut self.cells) {
                if !cell.state[0].is_nan() && cell.step(self.step_ms, &mut work) {
                    fired.push(NeuronId(id));
                }
            }
            if fired.len() > before {
                return taken;
            }
        }
        steps
    }

    fn advance_fed(
        &mut self,
        steps: u64,
        calendar: &mut Calendar,
        fired: &mut Vec<NeuronId>,
    ) -> u64 {
        let before = fired.len();
        for taken in 1..=steps {
            for (sums, owners) in calendar.turn().iter_mut().zip(self.owners.chunks(LANES)) {
                let sums = std::mem::take(sums);
                for (lane, owner) in owners.iter().enumerate() {
                    let &Some((neuron, place)) = owner else { continue };
                    for (g_nS, sums) in self.cells[neuron].g_nS[place].iter_mut().zip(&sums) {
                        *g_nS += sums.0[lane];
                    }
                }
            }
            self.advance(1, fired);
            if fired.len() > before {
                return taken;
            }
        }
        steps
    }

    fn lane_of(&self, circuit: Circuit) -> Option<(usize, usize)> {
        self.owners[circuit.index()].map(|_| (circuit.index() / LANES, circuit.index() % LANES))
    }

    fn conduct(&mut self, receptor: Receptor, first: Circuit, jumps_nS: &mut [Lanes], chunks: u16) {
        for chunk in vwafer_base::lanes::set_bits(chunks.into()) {
            let owners = &self.owners[first.index() + chunk * LANES..][..LANES];
            for (owner, jump) in owners.iter().zip(std::mem::take(&mut jumps_nS[chunk]).0) {
                if let &Some((neuron, place)) = owner {
                    self.cells[neuron].g_nS[place][receptor.index()] += f64::from(jump);
                }
            }
        }
    }

    fn clear_conductances(&mut self) {
        self.cells.iter_mut().for_each(|cell| cell.g_nS.fill([0.0; 2]));
    }

    fn fire(&mut self, neuron: NeuronId) {
        self.cells[neuron.index()].fire();
    }

    fn set_stimulus(&mut self, neuron: NeuronId, current_pA: f64) {
        self.cells[neuron.index()].stimulus_pA = current_pA;
    }

    fn set_state(&mut self, neuron: NeuronId, variable: StateVariable, value: f64) {
        let cell = &mut self.cells[neuron.index()];
        let share = value / cell.g_nS.len() as f64;
        match variable {
            StateVariable::Voltage if cell.held_ms > 0.0 => {}
            StateVariable::Voltage => cell.state[0] = value,
            StateVariable::Adaptation => cell.state[1..].fill(share),
            StateVariable::Conductance(receptor) => {
                cell.g_nS.iter_mut().for_each(|g_nS| g_nS[receptor.index()] = share)
            }
        }
    }

    fn is_stable(&self) -> bool {
        self.cells.iter().all(|cell| cell.state[0].is_finite())
    }

    fn strain(&self) -> Strain {
        let own = |&Cell { paced_spikes, overdrive, .. }: &Cell| Strain { paced_spikes, overdrive };
        self.cells.iter().map(own).fold(Strain::default(), Strain::and)
    }

    fn state(&self, neuron: NeuronId) -> NeuronState {
        let cell = &self.cells[neuron.index()];
        let conductance = |receptor: usize| {
            let parts = cell.parameters.circuits.iter().zip(&cell.g_nS);
            parts
                .map(|(part, sums)| bounded(sums[receptor], part.inputs[receptor].ceiling_nS))
                .sum()
        };
        NeuronState {
            v_mV: cell.state[0],
            w_pA: cell.state[1..].iter().sum(),
            g_nS: [0, 1].map(conductance),
            refractory: cell.held_ms > 0.0,
        }
    }
}
