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
            /// The membrane capacitance, in pF. The default is 200.
            pub c_m_pF: Values,
            /// The leak conductance, in nS. The default is 20.
            pub g_leak_nS: Values,
            /// The leak potential, in mV. The default is -65.
            pub e_leak_mV: Values,
            /// The voltage in mV at which a LIF neuron fires, or at which an AdEx neuron's upswing
            /// sets in. The default is -50.
            pub v_thresh_mV: Values,
            /// The reset potential, in mV. The default is -65.
            pub v_reset_mV: Values,
            /// The refractory time, in ms. The default is 2.
            pub t_ref_ms: Values,
            /// The excitatory reversal potential, in mV. The default is 0.
            pub e_exc_mV: Values,
            /// The inhibitory reversal potential, in mV. The default is -80.
            pub e_inh_mV: Values,
            /// The time constant of the excitatory conductance, in ms. The default is 5.
            pub tau_syn_exc_ms: Values,
            /// The time constant of the inhibitory conductance, in ms. The default is 5.
            pub tau_syn_inh_ms: Values,
            /// A constant current in pA, which no imperfection affects. The default is 0.
            pub i_offset_pA: Values,
            /// The voltage at time zero, in mV. The default is the leak potential.
            pub v_start_mV: Option<Values>,
            /// The exponential term and the adaptation of an AdEx neuron. By default the neurons
            /// are LIF.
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
    /// A group of conductance-based neurons that you place on a chip's circuits yourself.
    ///
    /// The neurons are LIF, or AdEx if `adex` is given. The parameters are those of a whole neuron,
    /// however many circuits it has.
    Neurons {
        /// The name of the group. On a wafer, the neurons of one name form one group. Required.
        name: String = String::new(),
        /// The neuron circuits that the group takes, from 0 to 511. Required.
        circuits: Option<Select> = None,
        /// The number of listed circuits, one after the other, that form one neuron. The
        /// default is 1.
        #[setters(into = false)]
        joined: usize = 1,
        /// Whether each listed circuit of the top half is also joined with the one below it. The
        /// default is false.
        both_halves: bool = false,
        /// Whether the neurons' spikes go onto a bus. The default is true.
        output: bool = true,
        /// The address of each neuron on its bus, from 0 to 63. By default the neurons take free
        /// ones.
        addresses: Option<Values> = None,
        /// The numbers of these neurons in a group that spans chips. By default they take the next
        /// ones.
        members: Option<Select> = None,
    }
}

with_neuron_parameters! {
    /// A population of neurons that the mapper places. It has the same parameters as [`Neurons`].
    Population {
        /// The name by which projections and probes refer to the population. Required.
        name: String = String::new(),
        /// The number of neurons. Required.
        #[setters(into = false)]
        size: usize = 0,
        /// The number of circuits that form one neuron: an even number up to 64. By default the
        /// mapper takes the number that best keeps the synapses and their weights.
        #[setters(into = false)]
        circuits: Option<usize> = None,
        /// The chips to fill, in order. By default the mapper chooses.
        chips: Option<Select> = None,
        /// On a Spikey, the chip's neurons to take, in order. By default the mapper chooses.
        neurons: Option<Select> = None,
        /// The rate of one neuron, in Hz, for which the mapper plans the buses and links. The
        /// default is 0.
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
            /// All parameters, each with the name of its field.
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

/// The further parameters of an adaptive exponential (AdEx) neuron. The defaults follow Brette and
/// Gerstner 2005.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Setters)]
#[serde(default, deny_unknown_fields)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Adex {
    /// The slope factor of the exponential term, in mV. The default is 2.
    pub delta_t_mV: Values,
    /// The voltage at which the neuron fires, in mV. The default is -40.
    pub v_peak_mV: Values,
    /// The conductance of the subthreshold adaptation, in nS. The default is 4.
    pub a_nS: Values,
    /// The rise of the adaptation current at each spike, in pA. The default is 80.5.
    pub b_pA: Values,
    /// The time constant of the adaptation, in ms. The default is 144.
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
