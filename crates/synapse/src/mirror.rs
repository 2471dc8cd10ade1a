//! The current mirrors through which a Spikey's neurons take the sum of their columns.
//!
//! A mirror follows its input `u` at a rate that grows with its own current:
//! `dg/dt = (g / charge + 1 / tail) (u - g)`. So it passes all charge on, that of a large pulse at
//! once and that of a small one slowly, and every PSP ends in the same slow tail.

use fearless_simd::{Simd, prelude::*};
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::{LANES, Lanes, masked, set_bits};

/// A mirror whose input and output are both below this has come to rest.
const SPENT_NS: f32 = 1e-4;

/// The mirrors of one receptor.
#[derive(Clone, Debug)]
pub struct MirrorConfig {
    /// By column: the conductance at which the mirror follows within 1 ms.
    pub charges_nS_ms: Vec<f64>,
    /// The time constant of a mirror that carries next to nothing.
    pub tail_ms: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Mirrors {
    /// The step over each column's charge.
    rates_per_nS: Vec<Lanes>,
    /// The step over the tail's time constant.
    least_rate: f32,
    outputs_nS: Vec<Lanes>,
    /// A bit for each 16 columns in which any mirror conducts.
    conducting: u16,
}

impl Mirrors {
    pub fn new(config: &MirrorConfig, step_ms: f64) -> Self {
        let mut rates_per_nS = vec![Lanes::ZERO; config.charges_nS_ms.len().div_ceil(LANES)];
        for (column, charge) in config.charges_nS_ms.iter().enumerate() {
            rates_per_nS[column / LANES][column % LANES] = (step_ms / charge) as f32;
        }
        Self {
            outputs_nS: vec![Lanes::ZERO; rates_per_nS.len()],
            rates_per_nS,
            least_rate: (step_ms / config.tail_ms) as f32,
            conducting: 0,
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.conducting == 0
    }

    /// Replaces the mean inputs of a step by its mean outputs. `reached` has a bit for each 16
    /// columns with an input, and the result one for each 16 with an output.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, simd: S, conductances_nS: &mut [Lanes], reached: u16) -> u16 {
        let chunks = reached | self.conducting;
        self.conducting = 0;
        for chunk in set_bits(chunks.into()) {
            let input = conductances_nS[chunk].load(simd);
            let before = self.outputs_nS[chunk].load(simd);
            let rate_per_nS = self.rates_per_nS[chunk].load(simd);
            // The equation is logistic. This is its solution, with a series for (exp(x) - 1) / x.
            let x = input * rate_per_nS + self.least_rate;
            let growth = (x * (1.0 / 6.0) + 0.5) * x + 1.0;
            let rate = (before * rate_per_nS + self.least_rate) * growth;
            let after = before + (input - before) * (rate / (rate + 1.0));
            let conducts = after.max(input).simd_gt(SPENT_NS);
            self.conducting |= u16::from(conducts.any_true()) << chunk;
            self.outputs_nS[chunk].store(masked(conducts, after));
            conductances_nS[chunk].store((before + after) * 0.5);
        }
        chunks
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::{Level, dispatch};

    const CHARGE_NS_MS: f64 = 25.0;
    const TAIL_MS: f64 = 70.0;

    /// The output in each step after a pulse of 2 ms, until the mirror rests.
    fn response(pulse_nS: f32, step_ms: f64) -> Vec<f64> {
        let config = MirrorConfig { charges_nS_ms: vec![CHARGE_NS_MS], tail_ms: TAIL_MS };
        let mut mirrors = Mirrors::new(&config, step_ms);
        let mut outputs = Vec::new();
        while outputs.is_empty() || !mirrors.is_at_rest() {
            let is_on = outputs.len() < (2.0 / step_ms).round() as usize;
            let mut lanes = [Lanes::ZERO];
            lanes[0][0] = if is_on { pulse_nS } else { 0.0 };
            dispatch!(Level::new(), simd => mirrors.step(simd, &mut lanes, u16::from(is_on)));
            outputs.push(f64::from(lanes[0][0]));
        }
        outputs
    }

    #[test]
    fn all_charge_comes_out_whatever_the_pulse_and_the_step() {
        for pulse_nS in [2.0, 30.0, 200.0] {
            for step_ms in [0.01, 0.1] {
                let charge = response(pulse_nS, step_ms).iter().sum::<f64>() * step_ms;
                let share = charge / (2.0 * f64::from(pulse_nS));
                assert!((share - 1.0).abs() < 0.02, "{pulse_nS} nS, {step_ms} ms: {share}");
            }
        }
    }

    #[test]
    fn pulses_of_very_different_size_end_in_the_same_tail() {
        let standing_nS = CHARGE_NS_MS / TAIL_MS;
        let expected = standing_nS / (50.0 / TAIL_MS).exp_m1();
        for pulse_nS in [80.0, 800.0] {
            let at_50_ms = response(pulse_nS, 0.1)[520];
            assert!((at_50_ms / expected - 1.0).abs() < 0.03, "{pulse_nS} nS: {at_50_ms}");
        }
    }
}
