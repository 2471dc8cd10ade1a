//! From a capacitor and a reward to a new weight: the baseline and its constraints (Section 2.2.4).

use super::task::{LEVELS_PER_NS, TOP_LEVEL};
use rand::RngExt;
use rand_distr::StandardNormal;
use vwafer_base::Stream;

/// What a spike pair of zero interval adds to the eligibility trace: η A of Eq. 5.
pub const PAIR_NS: f64 = 0.1;
/// As in task.ron.
pub const DECAY_S: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    Continuous,
    /// Continuous, with the noise that probabilistic updates of so many bits would add (Eq. 17).
    Noisy(u32),
    Rounded(u32),
    /// Eq. 14.
    Probabilistic(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Readout {
    Exact,
    Threshold { noise_nS: f64 },
}

impl Readout {
    pub const THRESHOLD: Self = Self::Threshold { noise_nS: 0.0 };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    pub precision: Precision,
    pub readout: Readout,
}

/// Of a weight with so many bits, in the chip's levels.
fn step(bits: u32) -> f64 {
    TOP_LEVEL / f64::from((1 << bits) - 1)
}

/// Down to a step. The cast is much faster than `floor`, and takes what is negative to zero.
fn down(level: f64, step: f64) -> f64 {
    f64::from((level / step) as u32) * step
}

pub fn nearest(level: f64, bits: u32) -> f64 {
    down(level + step(bits) / 2.0, step(bits))
}

impl Precision {
    pub fn start(self, level: f64) -> f64 {
        match self {
            Self::Continuous | Self::Noisy(_) => level,
            Self::Rounded(bits) | Self::Probabilistic(bits) => nearest(level, bits),
        }
    }

    /// What becomes of the level that the rule asks for.
    #[inline]
    pub fn store(self, level: f64, stream: &mut Stream) -> f64 {
        let mut draw = || stream.random::<f64>();
        let stored = match self {
            Self::Continuous => level,
            Self::Noisy(bits) => level + (draw() - draw()) * step(bits),
            Self::Rounded(bits) => nearest(level, bits),
            Self::Probabilistic(bits) => down(level + draw() * step(bits), step(bits)),
        };
        stored.clamp(0.0, TOP_LEVEL)
    }
}

/// Θ and A of Eqs. 18 and 19, in spike pairs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Comparator {
    pub threshold: f64,
    pub constant: f64,
}

impl Comparator {
    /// Eq. 20, from the sizes of traces that a delay has shrunk by `decay` (Eq. 22). The threshold
    /// shrinks with them, and the update does not.
    pub fn fit(sizes: &[f32], decay: f64) -> Self {
        let sizes = || sizes.iter().copied().map(f64::from);
        let threshold = vwafer_statistics::mean(sizes()).unwrap_or(0.0);
        let above = sizes().filter(|&size| size > threshold).count().max(1);
        Self { threshold, constant: sizes().sum::<f64>() / above as f64 / decay }
    }
}

impl Readout {
    /// The change in levels that a trace asks for, at a success of 1.
    #[inline]
    pub fn change(self, trace: f64, comparator: Comparator, stream: &mut Stream) -> f64 {
        let pairs = match self {
            Self::Exact => trace,
            Self::Threshold { noise_nS } => {
                let noise = if noise_nS > 0.0 { stream.sample(StandardNormal) } else { 0.0 };
                let read = trace + noise * (noise_nS / PAIR_NS);
                let [up, down] = [read, -read].map(|side| f64::from(side > comparator.threshold));
                (up - down) * comparator.constant
            }
        };
        pairs * (PAIR_NS * LEVELS_PER_NS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use vwafer_base::Seed;
    use vwafer_statistics::{mean, standard_deviation};

    fn stored(precision: Precision, level: f64) -> Vec<f64> {
        let mut stream = Seed::new(1).stream();
        (0..20_000).map(|_| precision.store(level, &mut stream)).collect()
    }

    #[test]
    fn rounding_loses_what_is_below_half_a_step() {
        let after = |bits, level| stored(Precision::Rounded(bits), level)[0];
        assert_eq!([6.49, 6.51, -3.0, 17.0].map(|level| after(4, level)), [6.0, 7.0, 0.0, 15.0]);
        assert!((after(8, 6.04) - (6.0 + 1.0 / 17.0)).abs() < 1e-12);
    }

    #[test]
    fn probabilistic_updates_are_right_on_average() {
        let levels = stored(Precision::Probabilistic(4), 6.2);
        assert!(levels.iter().all(|level| [6.0, 7.0].contains(level)));
        assert!((mean(levels).unwrap() - 6.2).abs() < 0.01);
    }

    #[test]
    fn the_added_noise_is_a_triangle_of_one_step() {
        let levels = stored(Precision::Noisy(4), 6.0);
        assert!(levels.iter().all(|level| (5.0..7.0).contains(level)));
        assert!((standard_deviation(&levels).unwrap() - 6.0_f64.sqrt().recip()).abs() < 0.01);
    }

    #[test]
    fn the_comparator_keeps_the_mean_size_of_the_traces() {
        let comparator = Comparator::fit(&[0.0, 0.0, 0.5, 3.5], 1.0);
        assert_eq!(comparator, Comparator { threshold: 1.0, constant: 4.0 });
        let delayed = Comparator::fit(&[0.0, 0.0, 0.25, 1.75], 0.5);
        assert_eq!(delayed, Comparator { threshold: 0.5, constant: 4.0 });

        let mut stream = Seed::new(1).stream();
        let whole = Readout::Exact.change(4.0, comparator, &mut stream);
        let read = |trace| Readout::THRESHOLD.change(trace, comparator, &mut stream);
        assert_eq!([1.1, 0.9, -0.9, -9.0].map(read), [whole, 0.0, 0.0, -whole]);
    }
}
