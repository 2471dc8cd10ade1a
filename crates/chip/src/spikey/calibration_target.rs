//! The charge at which a driver makes its block fire at the rate of the makers' calibration.
//!
//! Long pulses make the membranes fluctuate less, so they need more charge. Pulses of three lengths
//! are run against a sample of neurons that stands for any block. The result depends on the spec
//! and the switches but not on the chip's seed, so it is kept for further chips.

use super::analog::Analog;
use super::chip_variation::ChipVariation;
use super::driver::Driver;
use super::{Calibration, SomaPlan, SpikeyConfig};
use crate::Limits;
use rand::seq::SliceRandom;
use std::array::from_fn;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use vwafer_base::{BioTime, Circuit, Receptor, Seed, Soma, SpeedUp};
use vwafer_neuron::{CircuitParameters, Method, NeuronId, NeuronParameters, Neurons, Synaptic};
use vwafer_synapse::{LineArray, LineConfig};

const LENGTHS_MS: [f64; 3] = [1.5, 6.0, 24.0];
/// The neurons for each length. The three samples fill the columns of a block, and run together.
const SAMPLE: usize = Soma::COLUMNS / LENGTHS_MS.len();
const STEP_MS: f64 = 0.25;
const DURATION_MS: f64 = 6000.0;
/// A search ends when the logarithm of the rate is this near, and extrapolates the rest.
const NEAR: f64 = 0.15;
const MOST_TRIES: usize = 16;
/// By receptor and length: where the search starts, and how it expects ln(rate) to change with ln(charge).
const FIRST_CHARGES_NS_MS: [ByLength; 2] = [[14.0, 16.5, 21.0], [23.0, 21.0, 20.0]];
const SLOPES: [ByLength; 2] = [[3.5, 4.0, 5.5], [-1.2, -1.3, -1.5]];
/// A fit tries many specs, each once.
const MOST_KEPT: usize = 64;

static KEPT: Mutex<BTreeMap<String, Target>> = Mutex::new(BTreeMap::new());

type ByLength = [f64; LENGTHS_MS.len()];

/// The charges of one weight level.
#[derive(Clone, Copy, Debug)]
pub struct Target(ByLength);

impl Target {
    /// A loaded row needs that much more charge to give the same.
    pub fn of(variation: ChipVariation, median: Driver, receptor: Receptor) -> Self {
        let levels = median.ramp.calibration.level * Soma::COLUMNS as f64;
        let efficacy = variation.row_load().map_or(1.0, |load| load.efficacy(levels));
        Self(Self::kept(variation, median, receptor).0.map(|charge| charge / efficacy))
    }

    /// What must reach the neurons.
    fn kept(variation: ChipVariation, median: Driver, receptor: Receptor) -> Self {
        // The noise is far too weak to move the rate, and takes time.
        let limits = Limits { membrane_noise: false, trace_noise: false, ..variation.limits };
        let ChipVariation { config, spec, .. } = variation;
        let key = format!(
            "{:?}",
            (spec, limits, config.restarts_ramps, variation.has_chip_load(), receptor)
        );
        let kept = || KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&target) = kept().get(&key) {
            return target;
        }
        let target = Self::find(ChipVariation { limits, ..variation }, median, receptor);
        let mut kept = kept();
        if kept.len() >= MOST_KEPT {
            kept.clear();
        }
        kept.insert(key, target);
        target
    }

    fn find(variation: ChipVariation, median: Driver, receptor: Receptor) -> Self {
        let (block, procedure) = (Block::new(variation, median), &median.ramp.calibration);
        let input = |receptor, rate_hz| Input {
            receptor,
            rate_hz,
            spikes: train(rate_hz, receptor),
            lengths_ms: LENGTHS_MS,
            charges_nS_ms: FIRST_CHARGES_NS_MS[receptor.index()],
        };
        let mut inputs = match receptor {
            Receptor::Excitatory => vec![input(receptor, procedure.excitation_hz)],
            // Most calibrated excitatory drivers have short pulses.
            Receptor::Inhibitory => vec![
                input(receptor, procedure.balance_hz.1),
                Input {
                    lengths_ms: [LENGTHS_MS[0]; 3],
                    charges_nS_ms: [Self::kept(variation, median, Receptor::Excitatory).0[0]; 3],
                    ..input(Receptor::Excitatory, procedure.balance_hz.0)
                },
            ],
        };
        let mut searches: [Search; 3] = from_fn(|length| Search::new(receptor, length));
        for _ in 0..MOST_TRIES {
            for (search, rate_hz) in searches.iter_mut().zip(block.rates_hz(&inputs)) {
                search.step(libm::log(rate_hz / procedure.rate_hz));
            }
            inputs[0].charges_nS_ms = searches.map(|search| libm::exp(search.logarithm));
            if searches.iter().all(|search| search.has_ended) {
                break;
            }
        }
        Self(inputs[0].charges_nS_ms)
    }

    /// A power of the length between those that were run, and constant beyond them.
    pub fn charge_nS_ms(self, length_ms: f64) -> f64 {
        let below = usize::from(length_ms > LENGTHS_MS[1]);
        let (from_ms, to_ms) = (LENGTHS_MS[below], LENGTHS_MS[below + 1]);
        let share = (libm::log(length_ms / from_ms) / libm::log(to_ms / from_ms)).clamp(0.0, 1.0);
        self.0[below] * libm::pow(self.0[below + 1] / self.0[below], share)
    }
}

/// Newton's method on the logarithm of a charge, kept within those that were too low and too high.
#[derive(Clone, Copy)]
struct Search {
    logarithm: f64,
    slope: f64,
    low: f64,
    high: f64,
    has_ended: bool,
}

impl Search {
    fn new(receptor: Receptor, length: usize) -> Self {
        Self {
            logarithm: libm::log(FIRST_CHARGES_NS_MS[receptor.index()][length]),
            slope: SLOPES[receptor.index()][length],
            low: f64::NEG_INFINITY,
            high: f64::INFINITY,
            has_ended: false,
        }
    }

    /// `miss` is the logarithm of the rate over the wanted one.
    fn step(&mut self, miss: f64) {
        if self.has_ended {
            return;
        }
        let change = (-miss / self.slope).clamp(-0.7, 0.7);
        if change > 0.0 {
            self.low = self.logarithm;
        } else {
            self.high = self.logarithm;
        }
        self.logarithm += change;
        self.has_ended = miss.abs() < NEAR;
        if !self.has_ended && (self.logarithm <= self.low || self.logarithm >= self.high) {
            self.logarithm = (self.low + self.high) / 2.0;
        }
    }
}

/// One train, which reaches each of the three samples through a row of its own.
struct Input {
    receptor: Receptor,
    rate_hz: f64,
    spikes: Vec<u16>,
    lengths_ms: ByLength,
    charges_nS_ms: ByLength,
}

/// The spikes in each step. The intervals are the quantiles of a Poisson train's, in random order,
/// so that a short train is as good as the makers' minute.
fn train(rate_hz: f64, receptor: Receptor) -> Vec<u16> {
    let count = (rate_hz * DURATION_MS / 1e3).round() as usize;
    let interval_ms = |rank| -1e3 / rate_hz * libm::log((rank as f64 + 0.5) / count as f64);
    let mut intervals_ms: Vec<f64> = (0..count).map(interval_ms).collect();
    intervals_ms.shuffle(&mut Seed::new(receptor.index() as u64).named("train").stream());
    let mut spikes = vec![0; (DURATION_MS / STEP_MS) as usize];
    let mut time_ms = 0.0;
    for interval_ms in intervals_ms {
        time_ms += interval_ms;
        if let Some(step) = spikes.get_mut((time_ms / STEP_MS) as usize) {
            *step += 1;
        }
    }
    spikes
}

struct Block<'a> {
    variation: ChipVariation<'a>,
    median: Driver<'a>,
    /// Each with the strength of its excitatory and of its inhibitory synapse.
    neurons: Vec<(NeuronParameters, [f64; 2])>,
}

impl<'a> Block<'a> {
    /// A few neurons give much of a block's rate. So the sample is taken evenly from several chips'
    /// neurons in the order of their excitability, and has its fair share of those few.
    fn new(variation: ChipVariation<'a>, median: Driver<'a>) -> Self {
        let mut all = Vec::new();
        for chip in 0..5 {
            let seed = Seed::new(chip).named("calibration");
            let config = SpikeyConfig {
                somas: Vec::new(),
                lines: Vec::new(),
                learning: None,
                calibration: Calibration::default(),
                calibrates_voltages: true,
                has_unequal_halves: false,
                mismatch_seed: seed,
                noise_seed: seed,
                ..*variation.config
            };
            let variation = ChipVariation { config: &config, ..variation };
            let mut analog = Analog::new(variation);
            let mut draws = variation.draws(variation.limits.weight_mismatch, "synapses", 0);
            for column in 0..Soma::COLUMNS {
                let plan = default_neuron(Soma::at(1, column), variation.spec.neurons.c_m_pF);
                let synapses = [(); 2].map(|()| draws.factor(median.spec.synapse_mismatch));
                all.push((analog.neuron(NeuronId(0), &plan), synapses));
            }
        }
        let excitability = |(neuron, synapses): &(NeuronParameters, [f64; 2])| {
            let gap_mV = (neuron.v_spike_mV - neuron.v_rest_mV()).max(0.1);
            let drive_mV = neuron.circuits[0].inputs[0].e_rev_mV - neuron.v_spike_mV;
            synapses[0] * drive_mV / (gap_mV * neuron.g_leak_nS())
        };
        all.sort_by(|a, b| excitability(a).total_cmp(&excitability(b)));
        let stride = all.len() / SAMPLE;
        let sample = all.iter().skip(stride / 2).step_by(stride);
        let mut neurons: Vec<_> = sample.cycle().take(Soma::COLUMNS).cloned().collect();
        for (column, (neuron, _)) in neurons.iter_mut().enumerate() {
            neuron.circuits[0].circuit = Circuit::wrapping(column);
        }
        Self { variation, median, neurons }
    }

    fn row(&self, input: &Input, sample: usize) -> LineConfig {
        let ChipVariation { config, spec, .. } = self.variation;
        let (receptor, level) = (input.receptor, self.median.ramp.calibration.level);
        let shape = self.median.shape(input.lengths_ms[sample], config.restarts_ramps);
        let mut step_nS = input.charges_nS_ms[sample] / shape.area_ms();
        if self.variation.has_chip_load() && receptor == Receptor::Excitatory {
            step_nS *= spec.malfunctions.efficacy(input.rate_hz);
        }
        let synapses = self.neurons.iter().map(|(_, synapses)| synapses[receptor.index()]);
        let columns = sample * SAMPLE..(sample + 1) * SAMPLE;
        LineConfig {
            receptor,
            shape,
            stp: None,
            steps_nS: synapses.map(|synapse| (synapse * step_nS) as f32).collect(),
            weights: columns.map(|column| (column, level as f32)).collect(),
            plastic: Vec::new(),
        }
    }

    /// The mean rate of each sample.
    fn rates_hz(&self, inputs: &[Input]) -> ByLength {
        let mut rows = Vec::new();
        let mut trains = Vec::new();
        for input in inputs {
            for sample in 0..LENGTHS_MS.len() {
                rows.push(Some(self.row(input, sample)));
                trains.push(&input.spikes);
            }
        }
        let mut array = LineArray::new(&rows, None, SpeedUp(self.variation.spec.speed_up), STEP_MS);
        if let Some(mirrors) = self.variation.mirrors(&[1.0; Soma::COLUMNS]) {
            array.add_mirrors(&mirrors, STEP_MS);
        }
        let parameters: Vec<_> = self.neurons.iter().map(|(neuron, _)| neuron.clone()).collect();
        let mut neurons = Neurons::new(&parameters, BioTime::ms(STEP_MS), Method::Grid);
        let solver = neurons.solver_mut();
        let mut fired = Vec::new();
        for step in 0..trains[0].len() {
            for (row, spikes) in trains.iter().enumerate() {
                for _ in 0..spikes[step] {
                    array.start_ramp(row, 1.0);
                }
            }
            solver.clear_conductances();
            array.step(|receptor, nS, chunks| {
                solver.conduct(receptor, Circuit::wrapping(0), nS, chunks);
            });
            solver.advance(1, &mut fired);
        }
        let mut rates_hz = ByLength::default();
        for neuron in fired {
            rates_hz[neuron.index() / SAMPLE] += 1e3 / DURATION_MS / SAMPLE as f64;
        }
        rates_hz
    }
}

/// The default neuron of the makers' back end, which their calibration uses.
fn default_neuron(place: Soma, c_m_pF: f64) -> SomaPlan {
    let circuit = CircuitParameters {
        circuit: Circuit::wrapping(0),
        c_m_pF,
        g_leak_nS: c_m_pF / 10.0,
        e_leak_mV: -75.0,
        inputs: [Synaptic::new(-35.0, 5.0), Synaptic::new(-80.0, 5.0)],
        adex: None,
    };
    let wanted = NeuronParameters {
        circuits: vec![circuit],
        v_spike_mV: -55.0,
        v_reset_mV: -80.0,
        t_ref_ms: 1.0,
        i_offset_pA: 0.0,
        v_start_mV: -75.0,
        analog: Default::default(),
    };
    SomaPlan { place, wanted, ileak_uA: None, icb_uA: Some(0.2), sends: false }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_target_is_a_power_of_the_length_within_those_that_were_run() {
        let target = Target([10.0, 40.0, 10.0]);
        for (length_ms, expected) in
            [(0.1, 10.0), (3.0, 20.0), (6.0, 40.0), (12.0, 20.0), (99.0, 10.0)]
        {
            assert!((target.charge_nS_ms(length_ms) - expected).abs() < 1e-9, "{length_ms} ms");
        }
    }

    #[test]
    fn a_search_finds_a_rate_that_is_far_steeper_than_it_expects() {
        let mut search = Search::new(Receptor::Excitatory, 0);
        for _ in 0..MOST_TRIES {
            search.step(20.0 * (search.logarithm - 4.0));
        }
        assert!(search.has_ended && (search.logarithm - 4.0).abs() < 0.04, "{}", search.logarithm);
    }
}
