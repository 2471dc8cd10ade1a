//! Wires a Spikey from its configuration.

use super::analog::Analog;
use super::chip_variation::ChipVariation;
use super::controller_schedule::ControllerSchedule;
use super::load::Load;
use super::textbook_synapses::TextbookSynapses;
use super::{HOST_ZERO_BIN, InputCounts, Spikey, SpikeyConfig, SpikeySpec};
use crate::{Adjustment, Limits, TraceNoise};
use vwafer_base::{BioTime, Clock, Line, Soma, SpeedUp, Time};
use vwafer_bus::spikey::{BINS_PER_CYCLE, Host, Readout};
use vwafer_neuron::{NeuronId, Neurons};
use vwafer_synapse::{Learning, LineArray};

impl Spikey {
    pub fn new(
        config: &SpikeyConfig,
        spec: &SpikeySpec,
        limits: Limits,
    ) -> (Self, Vec<Adjustment>) {
        let speed_up = SpeedUp(spec.speed_up);
        let variation = ChipVariation { config, spec, limits };
        let mut analog = Analog::new(variation);
        let step = speed_up.biological(config.step.period());
        let neurons: Vec<_> =
            (0..).zip(&config.somas).map(|(id, plan)| analog.neuron(NeuronId(id), plan)).collect();
        let mut scales = vec![1.0; Soma::COUNT];
        for plan in &config.somas {
            scales[plan.place.index()] = plan.wanted.c_m_pF() / spec.neurons.c_m_pF;
        }
        let blocks = [0, 1].map(|block| {
            let (scales, works) = (
                &scales[block * Soma::COLUMNS..][..Soma::COLUMNS],
                block == 1 || spec.left_block_works,
            );
            let row = |line: Line| {
                Some(analog.line(
                    line,
                    config.lines[line.index()].as_ref().filter(|_| works)?,
                    scales,
                ))
            };
            let rows: Vec<_> =
                (0..Line::ROWS).map(|index| Line::at(block, index)).map(row).collect();
            let learning = config.learning.as_ref().map(|plan| {
                let mut policy = plan.policy.clone();
                policy.evaluation.noise =
                    if limits.readout_noise { spec.sensors.readout_noise } else { 0.0 };
                Learning {
                    sensors: spec.sensors.config(plan.tau_ms, limits, speed_up),
                    policy,
                    mismatch_seed: config.mismatch_seed.named("sensors").numbered(block as u64),
                    noise_seed: config.noise_seed.named("readout").numbered(block as u64),
                }
            });
            let mut array = LineArray::new(&rows, learning, speed_up, step.as_ms());
            if let Some(mirrors) = variation.mirrors(scales) {
                array.add_mirrors(&mirrors, step.as_ms());
            }
            array
        });
        let mut feedback_delays = Vec::new();
        if let Some(circuit) = variation.circuit(limits.refractory_curve) {
            for neuron in &neurons {
                let delay = BioTime::ms(circuit.feedback_share * neuron.t_ref_ms);
                feedback_delays.push(speed_up.hardware(delay));
            }
        }
        let (mut feedback, mut listeners) =
            (vec![Vec::new(); Soma::COUNT], vec![Vec::new(); Line::COUNT]);
        for line in Line::all() {
            match config.source_of(line) {
                Some(Ok(soma)) => feedback[soma.index()].push(line),
                Some(Err(addressed)) => listeners[addressed.index()].push(line),
                None => {}
            }
        }
        let bin = Time::from_ticks((spec.event_clock().period().ticks() / BINS_PER_CYCLE).max(1));
        let chip = Self {
            now: Time::ZERO,
            speed_up,
            bins: Clock::with_period(bin),
            step_clock: config.step,
            step: 0,
            delay: speed_up.hardware(BioTime::ms(spec.drivers.delay_ms)),
            neurons: Neurons::new(&neurons, step, config.method),
            somas: config.somas.iter().map(|plan| (plan.place, plan.sends)).collect(),
            feedback,
            listeners,
            blocks,
            conducts: false,
            schedule: config.learning.as_ref().map(|plan| {
                ControllerSchedule::new(plan.rows.clone(), spec, limits.controller_rate)
            }),
            load: variation.has_chip_load().then(|| Load::new(&spec.malfunctions)),
            row_load: variation.row_load(),
            host: limits
                .link_bandwidth
                .then(|| Host::new(spec.link, HOST_ZERO_BIN / BINS_PER_CYCLE / 2)),
            readout: Readout::new(spec.link, limits.bus_contention, limits.link_bandwidth),
            events: Default::default(),
            onsets: Default::default(),
            forced: Default::default(),
            counts: InputCounts::default(),
            spikes: Vec::new(),
            arrivals: Vec::new(),
            trace_noise: variation.circuit(limits.trace_noise).map(|circuit| TraceNoise {
                sd_mV: circuit.readout_noise_mV,
                seed: config.noise_seed.named("trace"),
            }),
            feedback_delays,
            textbook: config.has_textbook_synapses.then(|| TextbookSynapses::new(config)),
        };
        (chip, analog.adjustments)
    }
}
