//! From wanted strengths and short-term plasticity to driver settings.

use crate::config::{RowPlan, StpPlan, Strength};
use crate::curve::Curve;
use crate::parameter_fitter::{Cause, ParameterFitter, Part, Scale};
use crate::{HicannConfig, HicannSpec, Limits, gmax};
use vwafer_base::{Circuit, Driver, Row};
use vwafer_synapse::{DriverConfig, RowConfig, Stp, StpMode};

/// What a driver without short-term plasticity holds, should a register switch it on.
const RESTING_STP: StpPlan = StpPlan {
    mode: StpMode::Depression,
    utilisation: 0.25,
    tau_rec_ms: 500.0,
    lambda: 1.0,
    offset: 0.0,
    textbook: None,
};
/// The capacitance that a row's strength is translated for while the chip has no neuron.
const USUAL_C_M_PF: f64 = 200.0;

/// The voltages that the drivers of a quadrant have in common.
#[derive(Clone, Copy, Default)]
struct CommonStp {
    tau_rec_ms: Option<f64>,
    lambda: Option<f64>,
    offsets: [Option<f64>; 2],
}

/// The biological conductance of one level of a row is `fixed_nS` + `unit_nS` × code / divider.
#[derive(Clone, Copy)]
struct RowScale {
    fixed_nS: f64,
    unit_nS: f64,
}

impl RowScale {
    /// The code over the divider that gives this step.
    fn ratio_for(self, step_nS: f64) -> f64 {
        (step_nS - self.fixed_nS) / self.unit_nS
    }

    fn step_nS(self, ratio: f64) -> f64 {
        self.fixed_nS + self.unit_nS * ratio
    }
}

impl HicannConfig {
    /// By row: the conductance of one level, as the chip would set it.
    pub fn realised_steps_nS(&self, spec: &HicannSpec, limits: Limits) -> Vec<f64> {
        let drivers =
            ParameterFitter { config: self, spec, limits, adjustments: Vec::new() }.drivers();
        drivers.iter().flat_map(|driver| [0, 1].map(|row| driver.step_nS(row))).collect()
    }
}

impl ParameterFitter<'_> {
    pub fn drivers(&mut self) -> Vec<DriverConfig> {
        let config = self.config;
        let scales = self.row_scales();
        let codes = config.analog.gmax_codes.unwrap_or_else(|| self.choose_codes(&scales));
        let mut common = [CommonStp::default(); 4];
        let mut realise = |driver: Driver| {
            let (plan, quadrant) = (&config.drivers[driver.index()], driver.quadrant());
            let stp =
                plan.stp.map(|stp| self.stp(Part::Driver(driver), stp, &mut common[quadrant]));
            let StpPlan { mode, utilisation, tau_rec_ms, lambda, offset, textbook } =
                stp.unwrap_or(RESTING_STP);
            let offset_for = |wanted| if mode == wanted { offset } else { 0.0 };
            DriverConfig {
                enabled: plan.enabled,
                bus: plan.bus,
                local_input: plan.bus.is_some(),
                chained: plan.chained,
                stp: Stp {
                    on: stp.is_some(),
                    mode,
                    utilisation,
                    tau_rec_ms,
                    lambda,
                    depression_offset: offset_for(StpMode::Depression),
                    facilitation_offset: offset_for(StpMode::Facilitation),
                    textbook,
                },
                gmax: codes[quadrant],
                rows: driver.rows().map(|row| self.row(row, scales[row.index()], &codes[quadrant])),
            }
        };
        Driver::all().map(&mut realise).collect()
    }

    /// A row's scale depends on the capacitance that a circuit stands for, for which the row's first
    /// target counts.
    fn row_scales(&self) -> Vec<RowScale> {
        let mut c_m_pF = [None; Circuit::COUNT];
        for neuron in &self.config.neurons {
            for circuit in &neuron.circuits {
                c_m_pF[circuit.index()] = Some(neuron.circuit_c_m_pF());
            }
        }
        let spec = &self.spec.synapses;
        let top_level = self.spec.resolution(self.limits).top();
        let (settable_share, curve_divider) = if self.limits.row_strength {
            (self.spec.row_strength.settable_share, self.spec.row_strength.curve_divider)
        } else {
            (1.0, spec.curve_divider)
        };
        let level_nS = spec.top_nS() / top_level;
        let fixed_nS = level_nS * (1.0 - settable_share);
        let unit_nS = level_nS * settable_share * curve_divider / spec.curve_gmax_code;
        let scale = |row: Row| {
            let [even, odd] = &self.config.drivers[row.driver().index()].rows;
            let synapses =
                self.config.row(row).synapses.iter().chain(&even.synapses).chain(&odd.synapses);
            let mut targets = synapses.map(|synapse| Circuit::at(row.half(), synapse.column));
            let target = targets.find_map(|circuit| c_m_pF[circuit.index()]);
            let factor = self.conductance(target.unwrap_or(USUAL_C_M_PF)).factor;
            RowScale { fixed_nS: fixed_nS / factor, unit_nS: unit_nS / factor }
        };
        Row::all().map(scale).collect()
    }

    fn choose_codes(&self, scales: &[RowScale]) -> [[f64; 4]; 4] {
        std::array::from_fn(|quadrant| {
            let rows = Row::all().filter(|row| row.driver().quadrant() == quadrant);
            let ratios = rows.filter_map(|row| match self.config.row(row).strength {
                Some(Strength::Step { nS }) => {
                    Some(scales[row.index()].ratio_for(nS).clamp(gmax::RATIOS.0, gmax::RATIOS.1))
                }
                _ => None,
            });
            gmax::choose_codes(&ratios.collect::<Vec<_>>())
        })
    }

    fn row(&mut self, row: Row, mut scale: RowScale, codes: &[f64; 4]) -> RowConfig {
        let &RowPlan { receptors, strobes, strength, .. } = self.config.row(row);
        let (gmax_select, divider) = match strength {
            None => (0, self.spec.synapses.curve_divider.clamp(2.0, 30.0) as u8),
            Some(Strength::Setting { gmax_select, divider }) => (gmax_select, divider),
            Some(Strength::Step { nS }) => {
                let wanted = scale.ratio_for(nS);
                let possible = wanted.clamp(gmax::RATIOS.0, gmax::RATIOS.1);
                let (select, divider) = gmax::nearest(codes, possible);
                let set = codes[usize::from(select)] / f64::from(divider);
                let (cause, ratio) = match (possible != wanted, self.limits.parameter_resolution) {
                    (true, _) if !self.limits.parameter_range => (Cause::Clipped, wanted),
                    (true, rounds) => (Cause::Clipped, if rounds { set } else { possible }),
                    (false, rounds) => (Cause::Rounded, if rounds { set } else { wanted }),
                };
                self.note(Part::Row(row), "step_nS", cause, nS, scale.step_nS(ratio));
                // Where a limit is lifted, the scale makes up for what the setting misses.
                let fixed = scale.fixed_nS / scale.unit_nS;
                let correction = (fixed + ratio) / (fixed + set);
                scale.fixed_nS *= correction;
                scale.unit_nS *= correction;
                (select, divider)
            }
        };
        RowConfig {
            receptors,
            strobes,
            gmax_select,
            dividers: [divider - divider / 2, divider / 2],
            unit_nS: scale.unit_nS,
            fixed_nS: scale.fixed_nS,
        }
    }

    fn stp(&mut self, part: Part, asked: StpPlan, common: &mut CommonStp) -> StpPlan {
        if asked.textbook.is_some() {
            return asked;
        }
        let spec = &self.spec.stp;
        let tau_rec_ms = self.share(part, "tau_rec_ms", asked.tau_rec_ms, &mut common.tau_rec_ms);
        let lambda = self.share(part, "lambda", asked.lambda, &mut common.lambda);
        let offset =
            self.share(part, "offset", asked.offset, &mut common.offsets[asked.mode as usize]);
        let lambda = self.set(part, "lambda", lambda, &spec.voltage_V, Scale::by(1.0));
        let capacitor = Curve::Linear(vec![(0.0, spec.utilisation.0), (7.0, spec.utilisation.1)]);
        StpPlan {
            mode: asked.mode,
            utilisation: self.set(
                part,
                "utilisation",
                asked.utilisation,
                &capacitor,
                Scale::by(1.0),
            ),
            tau_rec_ms: self.set(part, "tau_rec_ms", tau_rec_ms, &spec.tau_rec_us, self.time()),
            lambda,
            offset: if lambda > 0.0 {
                self.set(part, "offset", offset, &spec.voltage_V, Scale::by(lambda))
            } else {
                offset
            },
            textbook: None,
        }
    }
}
