//! Finds the paths of all data files in an experiment.

use super::experiment::Experiment;
use super::*;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

type Visit<'a> = &'a mut dyn FnMut(&mut DataPath);

/// A part of an experiment that may name data files.
trait NamesFiles {
    fn visit(&mut self, visit: Visit);
}

impl Experiment {
    /// The paths of the data files and programs, each once and in order.
    pub(crate) fn data_paths(&self) -> BTreeSet<PathBuf> {
        let mut paths = BTreeSet::new();
        self.clone().visit(&mut |path| _ = paths.insert(path.0.clone()));
        paths
    }

    /// Points every data file's path to where `new_place` says.
    pub(crate) fn move_data_files(&mut self, new_place: &dyn Fn(&Path) -> PathBuf) {
        self.visit(&mut |path| path.0 = new_place(&path.0));
    }
}

/// Takes the fields that may name files, and after the semicolon all others. A new field that
/// stands in neither list does not compile, so it cannot be forgotten.
macro_rules! fields {
    ($($type:ident { $($field:ident)*; $($other:ident)* })+) => {$(
        impl NamesFiles for $type {
            fn visit(&mut self, visit: Visit) {
                let Self { $($field,)* $($other: _,)* } = self;
                $($field.visit(visit);)*
            }
        }
    )+};
}

fields! {
    Experiment {
        chip wafer network spikey stimuli currents environment;
        title duration_s step_ms solver seed hardware check metrics probes origin
    }
    Chip {
        neurons synapses processor analog inputs;
        at plasticity drivers routes generators generator_seed link switches
    }
    Wafer { chips; order }
    Input { addresses; of members count output }
    Analog { v_gmax; capacitor leak voltage_gain voltage_offset_V keeps_usual_capacitor keeps_usual_scale }
    Neurons {
        addresses c_m_pF g_leak_nS e_leak_mV v_thresh_mV v_reset_mV t_ref_ms e_exc_mV e_inh_mV
        tau_syn_exc_ms tau_syn_inh_ms i_offset_pA v_start_mV adex;
        name circuits joined both_halves output members
    }
    Population {
        c_m_pF g_leak_nS e_leak_mV v_thresh_mV v_reset_mV t_ref_ms e_exc_mV e_inh_mV
        tau_syn_exc_ms tau_syn_inh_ms i_offset_pA v_start_mV adex;
        name size circuits chips neurons expected_rate_hz
    }
    Adex { delta_t_mV v_peak_mV a_nS b_pA tau_w_ms; }
    Synapses {
        list sources weights step_nS max_nS gmax divider causal acausal delay_ms;
        name rows from from_chip probability to columns sign stp combine
    }
    Network { populations projections processor analog; allowed_loss link_load plasticity }
    Projection { connector weight_nS delay_ms; name from to sources targets autapses sign stp plastic max_nS }
    Spikey {
        dump calibration ileak_uA icb_uA drviout_uA drvirise_uA drvifall_uA;
        calibrate_leak calibrate_drivers calibrate_voltages textbook_synapses
    }
    Calibration { leak refractory excitatory inhibitory voltages; excitatory_currents }
    Stimulus { spikes addresses; name count start_ms stop_ms repeat_ms frozen bus fires expected_rate_hz }
    Current { values_pA; to select hold_ms start_ms stop_ms }
    Processor { program parameters; automatic_update }
    Environment { task; trial_ms pause_ms latency_ms }
}

impl NamesFiles for DataPath {
    fn visit(&mut self, visit: Visit) {
        visit(self);
    }
}

impl NamesFiles for (DataPath, u32) {
    fn visit(&mut self, visit: Visit) {
        visit(&mut self.0);
    }
}

impl<T: NamesFiles> NamesFiles for Option<T> {
    fn visit(&mut self, visit: Visit) {
        if let Some(part) = self {
            part.visit(visit);
        }
    }
}

impl<T: NamesFiles> NamesFiles for Vec<T> {
    fn visit(&mut self, visit: Visit) {
        for part in self {
            part.visit(visit);
        }
    }
}

impl NamesFiles for std::collections::BTreeMap<String, Values> {
    fn visit(&mut self, visit: Visit) {
        for values in self.values_mut() {
            values.visit(visit);
        }
    }
}

impl NamesFiles for Values {
    fn visit(&mut self, visit: Visit) {
        if let Self::File(path) | Self::Column(path, _) = self {
            visit(path);
        }
    }
}

impl NamesFiles for SynapseList {
    fn visit(&mut self, visit: Visit) {
        if let Self::File(path) = self {
            visit(path);
        }
    }
}

impl NamesFiles for Connector {
    fn visit(&mut self, visit: Visit) {
        if let Self::File(path) = self {
            visit(path);
        }
    }
}

impl NamesFiles for Program {
    fn visit(&mut self, visit: Visit) {
        if let Self::Named(path) = self {
            visit(path);
        }
    }
}

impl NamesFiles for Task {
    fn visit(&mut self, visit: Visit) {
        match self {
            Self::Rate { target_hz, .. } => target_hz.visit(visit),
            Self::SpikeTimes { .. } | Self::Rewards(_) => {}
        }
    }
}

impl NamesFiles for Spikes {
    fn visit(&mut self, visit: Visit) {
        match self {
            Self::File(path) | Self::Read(SpikeFile { path, .. }) => visit(path),
            Self::Regular { rate_hz } | Self::Poisson { rate_hz } => rate_hz.visit(visit),
            Self::Times { .. } | Self::Trains { .. } | Self::Mip { .. } => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_are_moved_and_a_title_that_looks_like_one_is_not() {
        let mut experiment = Experiment::from_ron(
            r#"(version: 1, title: "/in/a.csv", stimuli: [(spikes: File("/in/a.csv"))], chip: (
                neurons: [(adex: (a_nS: Column("/in/b.csv", "a")))],
                synapses: [(weights: File("/in/a.csv"))],
                processor: (program: "/in/c.elf", parameters: (gain: File("/in/d.npy"))),
            ))"#,
        )
        .unwrap();
        experiment.move_data_files(&|path| Path::new("/out").join(path.file_name().unwrap()));
        let expected = ["/out/a.csv", "/out/b.csv", "/out/c.elf", "/out/d.npy"];
        assert_eq!(experiment.data_paths(), expected.map(PathBuf::from).into());
        assert_eq!(experiment.to_ron().unwrap().matches("/in/").count(), 1);
        assert_eq!(experiment.title, "/in/a.csv");
    }
}
