//! The current stimulus: a floating-gate block replays a list of values into one circuit.

use crate::config::CurrentPlan;
use crate::parameter_fitter::{Cause, ParameterFitter, Part, Refusal};
use vwafer_base::{Clock, Time};

const CELLS: u64 = 129;
const LONGEST_HOLD_CYCLES: u64 = 16;
const CIRCUITS_PER_BLOCK: usize = 128;

impl CurrentPlan {
    /// The current at `now`, and when it next changes.
    pub(crate) fn at(&self, now: Time) -> (f64, Time) {
        if now >= self.stop {
            (0.0, Time::NEVER)
        } else if now < self.start {
            (0.0, self.start)
        } else if let [constant] = self.values_pA[..] {
            (constant, self.stop)
        } else {
            let holds = Clock::with_period(self.hold);
            let place = holds.last_edge_by(now - self.start);
            let value = self.values_pA[(place % self.values_pA.len() as u64) as usize];
            (value, (self.start + holds.edge(place + 1)).min(self.stop))
        }
    }
}

impl ParameterFitter<'_> {
    pub fn currents(&mut self) -> Result<Vec<CurrentPlan>, Refusal> {
        let config = self.config;
        let mut taken = [false; 4];
        let mut sources = Vec::new();
        for (index, plan) in config.currents.iter().enumerate() {
            let (part, neuron) = (Part::Current(index), &config.neurons[plan.neuron.index()]);
            let block = neuron.circuits[0].index() / CIRCUITS_PER_BLOCK;
            if std::mem::replace(&mut taken[block], true) && self.limits.parameter_range {
                let (first, count) = (block * CIRCUITS_PER_BLOCK, CIRCUITS_PER_BLOCK);
                let reason = format!(
                    "with `parameter_range`, circuits {first}..{} have one current source between them; `select` one neuron, spread the neurons out, or use `i_offset_pA`",
                    first + count
                );
                return Err(Refusal { part, reason });
            }
            let scale = self.current(neuron.circuit_c_m_pF());
            let curve = &self.spec.circuits.stimulus_nA;
            sources.push(CurrentPlan {
                values_pA: plan
                    .values_pA
                    .iter()
                    .map(|&pA| self.set(part, "values_pA", pA, curve, scale))
                    .collect(),
                hold: self.hold(part, plan)?,
                ..*plan
            });
        }
        Ok(sources)
    }

    fn hold(&mut self, part: Part, plan: &CurrentPlan) -> Result<Time, Refusal> {
        let slow = self.config.pll.divided_by(self.spec.slow_clock_divider.into());
        let ms = |time| self.config.speed_up.biological(time).as_ms();
        let cycles = (ms(plan.hold) / ms(slow.period())).round().max(1.0) as u64;
        let values = plan.values_pA.len() as u64;
        if values == 1 {
            return Ok(plan.hold);
        }
        // A value that is held for longer takes several cells.
        if self.limits.parameter_range
            && values.saturating_mul(cycles.div_ceil(LONGEST_HOLD_CYCLES)) > CELLS
        {
            let longest_ms = ms(slow.edge(LONGEST_HOLD_CYCLES));
            let reason = format!(
                "with `parameter_range`, a current source has {CELLS} values, each held for at most {longest_ms:.3} ms"
            );
            return Err(Refusal { part, reason });
        }
        let hold = if self.limits.parameter_resolution { slow.edge(cycles) } else { plan.hold };
        self.note(part, "hold_ms", Cause::Rounded, ms(plan.hold), ms(hold));
        Ok(hold)
    }
}
