//! One piece of silicon: how its parts answer to their currents. That is drawn from the chip's seed,
//! unless a calibration has measured it.

use super::load::RowLoad;
use super::spec::SomaCircuit;
use super::{SpikeyConfig, SpikeySpec};
use crate::Limits;
use rand::RngExt;
use rand_distr::StandardNormal;
use std::collections::BTreeMap;
use vwafer_base::{Line, Receptor, Soma, Stream};
use vwafer_synapse::MirrorConfig;

/// Voltage cells in a block.
pub const CELLS: usize = 25;

#[derive(Clone, Debug, Default)]
pub struct Calibration {
    pub leaks: BTreeMap<Soma, Leak>,
    pub refractory: BTreeMap<Soma, Refractory>,
    /// By sign.
    pub drivers: [BTreeMap<Line, Currents>; 2],
    /// By 25 × block + cell.
    pub cells: BTreeMap<usize, Cell>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Leak {
    Power {
        tau_ms: f64,
        exponent: f64,
    },
    /// 1 / ileak as a polynomial of tau, highest power first.
    Measured([f64; 3]),
}

/// The refractory time is `ms · exp(-per_uA · icb)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Refractory {
    pub ms: f64,
    pub per_uA: f64,
}

/// Those at which a driver has the nominal effect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Currents {
    pub drviout_uA: f64,
    pub drvifall_uA: f64,
}

/// It puts out `slope · (programmed + offset)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub slope: f64,
    pub offset_V: f64,
    pub range_V: (f64, f64),
}

impl Leak {
    /// A measured curve says little far outside its currents, so it is held within these.
    const TAU_RANGE_MS: (f64, f64) = (0.3, 1000.0);

    pub fn current_uA(self, wanted_ms: f64) -> f64 {
        match self {
            Self::Power { tau_ms, exponent } => libm::pow(tau_ms / wanted_ms, 1.0 / exponent),
            Self::Measured([square, linear, constant]) => {
                let turn_ms = -linear / (2.0 * square);
                let ms = if square > 0.0 {
                    wanted_ms.max(turn_ms)
                } else if square < 0.0 {
                    wanted_ms.min(turn_ms)
                } else {
                    wanted_ms
                };
                1.0 / ((square * ms + linear) * ms + constant).max(1e-3)
            }
        }
    }

    /// On the rising branch.
    pub fn tau_ms(self, current_uA: f64) -> f64 {
        match self {
            Self::Power { tau_ms, exponent } => tau_ms / libm::pow(current_uA, exponent),
            Self::Measured([square, linear, constant]) => {
                let (rest, (least, most)) = (1.0 / current_uA - constant, Self::TAU_RANGE_MS);
                let root = (linear * linear + 4.0 * square * rest).max(0.0).sqrt();
                let ms =
                    if square == 0.0 { rest / linear } else { (root - linear) / (2.0 * square) };
                ms.max(least).min(most)
            }
        }
    }
}

impl Refractory {
    /// Below `knee_uA` the time grows as 1 / icb, as that of a capacitor which icb empties.
    pub fn time_ms(self, icb_uA: f64, knee_uA: f64) -> f64 {
        let exponential_ms = |uA: f64| self.ms * libm::exp(-self.per_uA * uA);
        if icb_uA < knee_uA {
            exponential_ms(knee_uA) * knee_uA / icb_uA
        } else {
            exponential_ms(icb_uA)
        }
    }

    /// Negative for a time beyond the exponential's reach, unless there is a knee.
    pub fn current_uA(self, wanted_ms: f64, knee_uA: f64) -> f64 {
        let uA = libm::log(self.ms / wanted_ms.max(1e-12)) / self.per_uA;
        if knee_uA > 0.0 && uA < knee_uA {
            self.time_ms(knee_uA, knee_uA) * knee_uA / wanted_ms
        } else {
            uA
        }
    }
}

#[derive(Clone, Copy)]
pub struct ChipVariation<'a> {
    pub config: &'a SpikeyConfig,
    pub spec: &'a SpikeySpec,
    pub limits: Limits,
}

/// Standard normal numbers, or zeros while the mismatch is off.
pub struct Draws(Option<Stream>);

impl Draws {
    pub fn next(&mut self) -> f64 {
        self.0.as_mut().map_or(0.0, |stream| stream.sample(StandardNormal))
    }

    /// Its median is 1.
    pub fn factor(&mut self, sd_of_logarithm: f64) -> f64 {
        libm::exp(sd_of_logarithm * self.next())
    }
}

impl<'a> ChipVariation<'a> {
    /// What is measured of the neurons' circuit, if anything is and if the effect's switch is on.
    pub fn circuit(&self, is_on: bool) -> Option<&'a SomaCircuit> {
        self.spec.neurons.circuit.as_ref().filter(|_| is_on)
    }

    /// The factor that gives one of a neuron's Gaussian draws its heavy tails.
    pub fn tail(&self, name: &str, soma: Soma) -> f64 {
        let Some(circuit) = self.circuit(self.limits.heavy_tails) else { return 1.0 };
        let seed = self.config.mismatch_seed.named("tails").named(name);
        circuit.tails.scale(&mut seed.numbered(soma.index() as u64).stream())
    }

    /// Whether the makers' fit of this neuron's leak would have failed.
    pub fn lacks_leak_calibration(&self, soma: Soma) -> bool {
        let is_drawn = !self.config.calibration.leaks.contains_key(&soma);
        let is_on = self.limits.failed_circuits && self.limits.neuron_mismatch && is_drawn;
        let seed = self.config.mismatch_seed.named("failed").numbered(soma.index() as u64);
        self.circuit(is_on).is_some_and(|circuit| seed.stream().random_bool(circuit.failed_share))
    }

    /// By receptor, for columns with these capacitances over the nominal one.
    pub fn mirrors(&self, scales: &[f64]) -> Option<[MirrorConfig; 2]> {
        let inputs = &self.circuit(self.limits.slow_tail)?.inputs;
        Some(Receptor::BOTH.map(|receptor| {
            let gain = self.spec.drivers.gain(receptor);
            MirrorConfig {
                charges_nS_ms: scales
                    .iter()
                    .map(|scale| scale * gain * inputs.charge_nS_ms)
                    .collect(),
                tail_ms: inputs.tail_ms,
            }
        }))
    }

    /// Whether excitation weakens with the events of the whole chip. If the spec has a load for each
    /// row, the switch means that one instead.
    pub fn has_chip_load(&self) -> bool {
        self.config.depends_on_load && self.spec.drivers.halving_levels().is_none()
    }

    pub fn row_load(&self) -> Option<RowLoad> {
        let halving_levels = self.spec.drivers.halving_levels()?;
        self.config.depends_on_load.then_some(RowLoad { halving_levels })
    }

    /// Each part has its own stream, so it is the same part whatever the chip is used for.
    pub fn draws(&self, is_on: bool, name: &str, number: usize) -> Draws {
        Draws(is_on.then(|| self.config.mismatch_seed.named(name).numbered(number as u64).stream()))
    }

    pub fn leak(&self, soma: Soma) -> Leak {
        let spec = &self.spec.neurons;
        let mut draws = self.draws(self.limits.neuron_mismatch, "leak", soma.index());
        let draw = draws.next() * self.tail("leak", soma);
        self.config.calibration.leaks.get(&soma).copied().unwrap_or(Leak::Power {
            tau_ms: spec.tau_m_ms * libm::exp(draw * spec.mismatch.tau_m),
            exponent: (spec.tau_m_exponent + draw * spec.mismatch.tau_m_exponent).max(0.1),
        })
    }

    pub fn refractory(&self, soma: Soma) -> Refractory {
        let (spec, mut draws) = (
            &self.spec.neurons,
            self.draws(self.limits.neuron_mismatch, "refractory", soma.index()),
        );
        let drawn = Refractory {
            ms: spec.t_ref_ms * draws.factor(spec.mismatch.t_ref),
            per_uA: spec.t_ref_per_uA,
        };
        self.config.calibration.refractory.get(&soma).copied().unwrap_or(drawn)
    }

    pub fn driver(&self, line: Line, receptor: Receptor) -> Currents {
        let (median_uA, spread) = self.spec.drivers.of(receptor).drvifall_uA;
        let mut draws =
            self.draws(self.limits.weight_mismatch, "fall", 2 * line.index() + receptor.index());
        let drawn = Currents {
            drviout_uA: self.spec.drivers.drviout_uA,
            drvifall_uA: median_uA * draws.factor(spread),
        };
        self.config.calibration.drivers[receptor.index()].get(&line).copied().unwrap_or(drawn)
    }

    pub fn cell(&self, number: usize) -> Cell {
        let (spec, is_on) = (&self.spec.voltages, self.limits.neuron_mismatch);
        let mut draws = self.draws(is_on, "cell", number);
        let mut draw =
            |(mean, sd): (f64, f64), ideal| if is_on { mean + sd * draws.next() } else { ideal };
        let drawn = Cell {
            slope: draw(spec.slope, 1.0),
            offset_V: draw(spec.offset_V, 0.0),
            range_V: spec.range_V,
        };
        self.config.calibration.cells.get(&number).copied().unwrap_or(drawn)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_refractory_current_gives_back_its_time_on_both_sides_of_the_knee() {
        let curve = Refractory { ms: 2.0, per_uA: 10.0 };
        for wanted_ms in [0.1, 1.0, 1.2, 5.0] {
            let found_ms = curve.time_ms(curve.current_uA(wanted_ms, 0.058), 0.058);
            assert!((found_ms - wanted_ms).abs() < 1e-12, "{wanted_ms} became {found_ms}");
        }
        assert!(curve.current_uA(5.0, 0.0) < 0.0);
    }
}
