//! The charge at which a driver makes its block fire at the rate of the makers' calibration.
//!
//! The median driver is run against a sample of neurons that stands for any block. The result
//! depends on the spec and the switches but not on the chip's seed, so it is kept for further chips.

use super::analog::Analog;
use super::chip_variation::ChipVariation;
use super::driver::Driver;
use super::{Calibration, SomaPlan, SpikeyConfig};
use rand::seq::SliceRandom;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use vwafer_base::{BioTime, Circuit, Receptor, Seed, Soma, SpeedUp};
use vwafer_neuron::{CircuitParameters, Method, NeuronId, NeuronParameters, Neurons, Synaptic};
use vwafer_synapse::{LineArray, LineConfig};

const SAMPLE: usize = 64;
const STEP_MS: f64 = 0.25;
const DURATION_MS: f64 = 10_000.0;
/// The search ends when the logarithm of the rate is this near, and extrapolates the rest.
const NEAR: f64 = 0.1;
const MOST_TRIES: usize = 16;
/// By receptor: where the search starts, and how it expects ln(rate) to change with ln(charge).
const FIRST_CHARGES_NS_MS: [f64; 2] = [12.0, 24.0];
const SLOPES: [f64; 2] = [3.5, -1.5];
/// A fit tries many specs, each once.
const MOST_KEPT: usize = 64;

static KEPT: Mutex<BTreeMap<String, f64>> = Mutex::new(BTreeMap::new());

/// The charge of one weight level.
pub fn charge_nS_ms(variation: ChipVariation, median: Driver, receptor: Receptor) -> f64 {
    let ChipVariation { config, spec, limits } = variation;
    let key =
        format!("{:?}", (spec, limits, config.restarts_ramps, config.depends_on_load, receptor));
    let kept = || KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&charge) = kept().get(&key) {
        return charge;
    }
    let block = Block::new(variation, median);
    let procedure = &median.ramp.calibration;
    let charge = match receptor {
        Receptor::Excitatory => {
            let train = train(procedure.excitation_hz, Receptor::Excitatory);
            search(receptor, procedure.rate_hz, |charge| block.rate_hz(&[(charge, &train)]))
        }
        Receptor::Inhibitory => {
            let partner = charge_nS_ms(variation, median, Receptor::Excitatory);
            let excitation = train(procedure.balance_hz.0, Receptor::Excitatory);
            let inhibition = train(procedure.balance_hz.1, Receptor::Inhibitory);
            search(receptor, procedure.rate_hz, |charge| {
                block.rate_hz(&[(partner, &excitation), (charge, &inhibition)])
            })
        }
    };
    let mut kept = kept();
    if kept.len() >= MOST_KEPT {
        kept.clear();
    }
    kept.insert(key, charge);
    charge
}

/// Newton's method on logarithms, kept within the charges that were too low and too high.
fn search(receptor: Receptor, wanted_hz: f64, rate_hz: impl Fn(f64) -> f64) -> f64 {
    let mut logarithm = libm::log(FIRST_CHARGES_NS_MS[receptor.index()]);
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    for _ in 0..MOST_TRIES {
        let miss = libm::log(rate_hz(libm::exp(logarithm)) / wanted_hz);
        let change = (-miss / SLOPES[receptor.index()]).clamp(-0.7, 0.7);
        if miss.abs() < NEAR {
            return libm::exp(logarithm + change);
        }
        if change > 0.0 {
            low = logarithm;
        } else {
            high = logarithm;
        }
        logarithm += change;
        if logarithm <= low || logarithm >= high {
            logarithm = (low + high) / 2.0;
        }
    }
    libm::exp(logarithm)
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
        let mut neurons: Vec<_> = all.into_iter().skip(stride / 2).step_by(stride).collect();
        for (column, (neuron, _)) in neurons.iter_mut().enumerate() {
            neuron.circuits[0].circuit = Circuit::wrapping(column);
            // The noise is far too weak to move the rate, and takes time.
            neuron.analog.noise = None;
        }
        Self { variation, median, neurons }
    }

    fn row(&self, receptor: Receptor, charge_nS_ms: f64, spikes: &[u16]) -> LineConfig {
        let ChipVariation { config, spec, .. } = self.variation;
        let level = self.median.ramp.calibration.level;
        let peak_nS = self.median.peak_nS(receptor, spec.drivers.drviout_uA);
        let length_ms = (charge_nS_ms / peak_nS).max(self.median.rise_ms);
        let shape = self.median.shape(length_ms, config.restarts_ramps);
        let mut step_nS = charge_nS_ms / shape.area_ms();
        if config.depends_on_load && receptor == Receptor::Excitatory {
            let rate_hz = spikes.iter().copied().map(f64::from).sum::<f64>() * 1e3 / DURATION_MS;
            let levels = level * Soma::COLUMNS as f64;
            let size = if spec.drivers.load_counts_levels { levels } else { 1.0 };
            step_nS *= spec.malfunctions.efficacy(size * rate_hz);
        }
        let synapses = self.neurons.iter().map(|(_, synapses)| synapses[receptor.index()]);
        LineConfig {
            receptor,
            shape,
            stp: None,
            steps_nS: synapses.map(|synapse| (synapse * step_nS) as f32).collect(),
            weights: (0..SAMPLE).map(|column| (column, level as f32)).collect(),
            plastic: Vec::new(),
        }
    }

    /// `inputs` has the charge and the train of the excitatory row, and then of the inhibitory one.
    fn rate_hz(&self, inputs: &[(f64, &[u16])]) -> f64 {
        let rows: Vec<_> = (Receptor::BOTH.into_iter().zip(inputs))
            .map(|(receptor, &(charge, spikes))| Some(self.row(receptor, charge, spikes)))
            .collect();
        let mut array = LineArray::new(&rows, None, SpeedUp(self.variation.spec.speed_up), STEP_MS);
        if let Some(mirrors) = self.variation.mirrors(&[1.0; SAMPLE]) {
            array.add_mirrors(&mirrors, STEP_MS);
        }
        let parameters: Vec<_> = self.neurons.iter().map(|(neuron, _)| neuron.clone()).collect();
        let mut neurons = Neurons::new(&parameters, BioTime::ms(STEP_MS), Method::Grid);
        let solver = neurons.solver_mut();
        let mut fired = Vec::new();
        for step in 0..inputs[0].1.len() {
            for (row, (_, spikes)) in inputs.iter().enumerate() {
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
        fired.len() as f64 / SAMPLE as f64 * 1e3 / DURATION_MS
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
