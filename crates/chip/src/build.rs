//! The configurations of the synapse arrays and the bus, under the chosen limits.

use crate::ControllerRate;
use crate::parameter_fitter::ParameterFitter;
use vwafer_base::{ArrayRow, BioTime, Driver, Half, Time};
use vwafer_bus::{BusConfig, EventBus};
use vwafer_synapse::{ArrayConfig, ControllerConfig, DriverConfig, Pace, Policy, SynapseArray};

impl ParameterFitter<'_> {
    pub fn bus(&self) -> EventBus {
        EventBus::new(&BusConfig {
            clock: self.config.pll,
            routing: self.config.routing.clone(),
            generators: self.config.generators,
            generator_seed: self.config.generator_seed,
            wire_cycles: self.spec.bus.wire_cycles.into(),
            contention: self.limits.bus_contention,
        })
    }

    pub fn array(&self, half: Half, drivers: &[DriverConfig]) -> SynapseArray {
        let config = self.config;
        let own = || Driver::all().filter(|driver| driver.half() == half);
        let mut array = SynapseArray::new(ArrayConfig {
            half,
            speed_up: config.speed_up,
            first_address: config.revision.first_row_address(),
            connected: config.connected(half),
            drivers: own().map(|driver| drivers[driver.index()]).collect(),
            combine: own().map(|driver| config.drivers[driver.index()].combine).collect(),
            utilisation_range: self.spec.stp.utilisation,
            resolution: self.spec.resolution(self.limits),
            curve: self.spec.weight_curve(self.limits),
            weight_mismatch: if self.limits.weight_mismatch {
                self.spec.synapses.mismatch
            } else {
                0.0
            },
            sensors: config.plasticity.as_ref().map(|plasticity| {
                self.spec.sensors.config(plasticity.tau_ms, self.limits, config.speed_up)
            }),
            common_reset: self.limits.common_reset,
            controller: self.controller(half),
            mismatch_seed: config.mismatch_seed.named("array").numbered(half.index() as u64),
            noise_seed: config.noise_seed.named("readout").numbered(half.index() as u64),
        });
        let rows = own().flat_map(Driver::rows);
        array.load(rows.map(|row| (ArrayRow::of(row), &config.row(row).synapses[..])));
        array
    }

    fn controller(&self, half: Half) -> ControllerConfig {
        let (config, plasticity) = (self.config, self.config.plasticity.as_ref());
        let mut policy = plasticity.map_or_else(
            || Policy::stepping(self.spec.resolution(self.limits)),
            |plan| plan.policy.clone(),
        );
        policy.evaluation.noise =
            if self.limits.readout_noise { self.spec.sensors.readout_noise } else { 0.0 };
        // Each row needs a tick of its own.
        let period = |time: Time| Pace::Period(time.max(Time::from_ticks(ArrayRow::COUNT as u64)));
        ControllerConfig {
            clock: config.pll.divided_by(self.spec.controller_clock_divider.into()),
            costs: self.spec.controller.costs,
            delays: self.spec.controller.delays,
            pace: match self.limits.controller_rate {
                ControllerRate::Unlimited => period(config.step.period()),
                ControllerRate::Cycles => Pace::Cycles,
                ControllerRate::Hz(rate) => {
                    period(config.speed_up.hardware(BioTime::s(1.0 / rate)))
                }
            },
            policy,
            sweep: plasticity.and_then(|plan| plan.sweeps[half.index()]),
        }
    }
}
