//! The correlation sensors and the update controllers.

use super::Select;
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// The settings of spike-timing-dependent plasticity (STDP).
///
/// Each synapse sums its spike pairs on a causal and an acausal capacitor, whose charge is counted
/// in pairs of zero interval. When the update controller visits the synapse, it evaluates the
/// capacitors to two bits, and these choose the table that gives the new weight level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Plasticity {
    /// The plastic rows, which the controllers sweep. They must have no gap within either synapse
    /// array. The default is from the first row with synapses to the last.
    pub rows: Option<Select>,
    /// The learning rule, which fills the three look-up tables. The default is [`Rule::Steps`].
    pub rule: Rule,
    /// The number of standard spike pairs, with an interval of 10 ms, that one update stands for.
    /// This is n in Pfeil et al. 2012. The default is 36.
    #[setters(into = false)]
    pub pairs: u32,
    /// The threshold of the evaluation, in spike pairs of zero interval: `a_th` in Friedmann et al.
    /// 2013, Eq. 2. The default is the charge that `pairs` standard pairs add.
    pub threshold: Option<f64>,
    /// The low threshold `a_tl` of the evaluation, in spike pairs of zero interval. The default is
    /// `threshold`, or 0 for [`Evaluation::Difference`].
    pub threshold_low: Option<f64>,
    /// The comparisons that turn the two capacitors into two bits. The default is
    /// [`Evaluation::Separate`].
    pub evaluation: Evaluation,
    /// The capacitors that an update empties, where the hardware leaves the choice. The default is
    /// [`Reset::Independent`].
    pub reset: Reset,
    /// The time constant for pairs with the presynaptic spike first, in ms. The default is 20.
    pub tau_causal_ms: f64,
    /// The time constant for pairs with the postsynaptic spike first, in ms. The default is 20.
    pub tau_acausal_ms: f64,
}

impl Default for Plasticity {
    fn default() -> Self {
        Self {
            rows: None,
            rule: Rule::Steps,
            pairs: 36,
            threshold: None,
            threshold_low: None,
            evaluation: Evaluation::Separate,
            reset: Reset::Independent,
            tau_causal_ms: 20.0,
            tau_acausal_ms: 20.0,
        }
    }
}

/// The look-up tables of STDP, or a rule from Pfeil et al. 2012, Table 1, to build them from.
///
/// A rule acts on a weight w from 0 to 1, and leaves it alone when both bits of the evaluation are
/// set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are the symbols of the formulas")]
pub enum Rule {
    /// An update moves the weight one level up or down. This is the makers' default.
    Steps,
    /// Tables with the new level for each old level. `causal` applies if only the first bit is set,
    /// `acausal` if only the second is, and the optional `combined` if both are.
    Tables {
        causal: Vec<u32>,
        acausal: Vec<u32>,
        #[serde(default)]
        combined: Option<Vec<u32>>,
    },
    /// A causal pair adds `lambda`, and an acausal pair subtracts `lambda·alpha`.
    Additive { lambda: f64, alpha: f64 },
    /// A causal pair adds `lambda·(1 - w)`, and an acausal pair subtracts `lambda·alpha·w`.
    Multiplicative { lambda: f64, alpha: f64 },
    /// A causal pair adds `lambda·(1 - w)^mu`, and an acausal pair subtracts `lambda·alpha·w^mu`.
    Guetig { lambda: f64, alpha: f64, mu: f64 },
    /// A causal pair adds `c_p`, and an acausal pair subtracts `c_d·w`.
    VanRossum { c_p: f64, c_d: f64 },
    /// A causal pair adds `lambda·w^mu`, and an acausal pair subtracts `lambda·alpha·w`.
    PowerLaw { lambda: f64, alpha: f64, mu: f64 },
}

/// The two comparisons that turn a synapse's capacitors into two bits, after Friedmann et al. 2013,
/// Eq. 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Evaluation {
    /// Compares each capacitor with `2·threshold - threshold_low`. The causal one gives the first
    /// bit, and the acausal one the second.
    Separate,
    /// Compares the capacitors' difference with `threshold - threshold_low`. A causal excess sets
    /// the first bit, and an acausal excess the second.
    Difference,
    /// Any two patterns, for the first and the second bit.
    Patterns(Pattern, Pattern),
}

/// One comparison of a synapse's capacitors with the thresholds, which gives one bit.
///
/// The bit is 1 if `(a_tl + ac·causal + ca·acausal) / (1 + ac + ca)` exceeds
/// `(a_th + cc·causal + aa·acausal) / (1 + cc + aa)`. Here `a_th` and `a_tl` are
/// `Plasticity::threshold` and `Plasticity::threshold_low`. Each field is false by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[allow(missing_docs, reason = "the fields are the symbols of the formula")]
pub struct Pattern {
    pub cc: bool,
    pub ca: bool,
    pub ac: bool,
    pub aa: bool,
}

/// The capacitors that a weight update empties. With `hardware.common_reset`, emptying one
/// capacitor empties both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Reset {
    /// The first bit empties the causal capacitor, and the second bit the acausal one.
    Independent,
    /// Either bit empties both capacitors.
    Common,
    /// No update empties a capacitor.
    Never,
    /// Each of the three tables has its own choice of capacitors.
    Each {
        /// The capacitors to empty if only the first bit is set.
        causal: Sides,
        /// The capacitors to empty if only the second bit is set.
        acausal: Sides,
        /// The capacitors to empty if both bits are set.
        combined: Sides,
    },
}

/// A choice among a synapse's two correlation capacitors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Sides {
    Neither,
    Causal,
    Acausal,
    Both,
}
