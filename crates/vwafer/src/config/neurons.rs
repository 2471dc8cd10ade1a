//! A group of neurons, placed by hand or by the mapper.

use super::{Select, Values};
use derive_setters::Setters;
use serde::{Deserialize, Serialize};

/// A struct with its own fields and their defaults, and then the parameters of a neuron.
macro_rules! with_neuron_parameters {
    ($(#[$doc:meta])* $name:ident { $($(#[$meta:meta])* $field:ident: $type:ident $(<$inner:ident>)? = $default:expr,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
        #[serde(default, deny_unknown_fields)]
        #[setters(into, strip_option)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$meta])* pub $field: $type $(<$inner>)?,)+
            /// Membrane capacitance.
            pub c_m_pF: Values,
            /// Leak conductance.
            pub g_leak_nS: Values,
            /// Leak potential.
            pub e_leak_mV: Values,
            /// Where a LIF neuron fires, and where an AdEx neuron's upswing sets in.
            pub v_thresh_mV: Values,
            /// Reset potential.
            pub v_reset_mV: Values,
            /// Refractory time.
            pub t_ref_ms: Values,
            /// Excitatory reversal potential.
            pub e_exc_mV: Values,
            /// Inhibitory reversal potential.
            pub e_inh_mV: Values,
            /// Decay of the excitatory conductance.
            pub tau_syn_exc_ms: Values,
            /// Decay of the inhibitory conductance.
            pub tau_syn_inh_ms: Values,
            /// A constant current, which no hardware limit touches.
            pub i_offset_pA: Values,
            /// The voltage at time zero; the leak potential if not given.
            pub v_start_mV: Option<Values>,
            /// The exponential term and the adaptation.
            pub adex: Option<Adex>,
        }

        impl Default for $name {
            fn default() -> Self {
                Self {
                    $($field: $default,)+
                    c_m_pF: 200.into(),
                    g_leak_nS: 20.into(),
                    e_leak_mV: (-65).into(),
                    v_thresh_mV: (-50).into(),
                    v_reset_mV: (-65).into(),
                    t_ref_ms: 2.into(),
                    e_exc_mV: 0.into(),
                    e_inh_mV: (-80).into(),
                    tau_syn_exc_ms: 5.into(),
                    tau_syn_inh_ms: 5.into(),
                    i_offset_pA: 0.into(),
                    v_start_mV: None,
                    adex: None,
                }
            }
        }
    };
}

with_neuron_parameters! {
    /// Conductance-based neurons: LIF, or AdEx if `adex` is given. Values are those of a whole neuron.
    Neurons {
        /// Required. On a wafer, the neurons of one name form one group.
        name: String = String::new(),
        /// Required.
        circuits: Option<Select> = None,
        /// How many of the listed circuits, one after the other, form a neuron.
        #[setters(into = false)]
        joined: usize = 1,
        /// Also joins each listed circuit of the top half with the one below it.
        both_halves: bool = false,
        /// Whether spikes go onto the bus.
        output: bool = true,
        /// Each neuron's address there; free ones if not given.
        addresses: Option<Values> = None,
        /// Their numbers in a group that spans chips; the next ones if not given.
        members: Option<Select> = None,
    }
}

with_neuron_parameters! {
    /// Neurons for the mapper to place, with the parameters of [`Neurons`].
    Population {
        /// Required.
        name: String = String::new(),
        /// Required.
        #[setters(into = false)]
        size: usize = 0,
        /// Of one neuron: an even number up to 64. If not given, what keeps the synapses and their weights best.
        #[setters(into = false)]
        circuits: Option<usize> = None,
        /// The chips to fill, in order. If not given, the mapper chooses.
        chips: Option<Select> = None,
        /// On a Spikey: which of its neurons to take, in order. If not given, the mapper chooses.
        neurons: Option<Select> = None,
        /// The rate of one neuron that the mapper plans the buses and links for.
        #[serde(skip_serializing_if = "Option::is_none")]
        expected_rate_hz: Option<f64> = None,
    }
}

/// Lists the parameters once, for everything that goes through all of them.
macro_rules! parameters {
    ($($field:ident)+; $($adex:ident)+) => {
        impl Population {
            pub(crate) fn to_neurons(&self) -> Neurons {
                let Self { name, $($field,)+ v_start_mV, adex, .. } = self.clone();
                Neurons { name, $($field,)+ v_start_mV, adex, ..Neurons::default() }
            }
        }

        impl Neurons {
            /// With the names of their fields.
            pub(crate) fn parameters_mut(&mut self) -> Vec<(&'static str, &mut Values)> {
                let mut all = vec![$((stringify!($field), &mut self.$field)),+];
                all.extend(self.v_start_mV.as_mut().map(|values| ("v_start_mV", values)));
                if let Some(adex) = &mut self.adex {
                    all.extend([$((concat!("adex.", stringify!($adex)), &mut adex.$adex)),+]);
                }
                all
            }
        }
    };
}

parameters! {
    c_m_pF g_leak_nS e_leak_mV v_thresh_mV v_reset_mV t_ref_ms e_exc_mV e_inh_mV tau_syn_exc_ms
    tau_syn_inh_ms i_offset_pA;
    delta_t_mV v_peak_mV a_nS b_pA tau_w_ms
}

/// Defaults are those of Brette and Gerstner 2005.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Adex {
    /// Slope factor.
    pub delta_t_mV: Values,
    /// Where the neuron fires.
    pub v_peak_mV: Values,
    /// Subthreshold adaptation.
    pub a_nS: Values,
    /// Adaptation per spike.
    pub b_pA: Values,
    /// Adaptation time constant.
    pub tau_w_ms: Values,
}

impl Default for Adex {
    fn default() -> Self {
        Self {
            delta_t_mV: 2.into(),
            v_peak_mV: (-40).into(),
            a_nS: 4.into(),
            b_pA: 80.5.into(),
            tau_w_ms: 144.into(),
        }
    }
}
