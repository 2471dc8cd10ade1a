//! A floating gate misses its code by a little, and differently each time that it is written.

use super::reset_block;
use crate::curve::Curve;
use crate::parameter_fitter::{ParameterFitter, Scale};
use crate::spec::WriteScatterSpec;
use rand::RngExt;
use rand_distr::StandardNormal;
use vwafer_base::Stream;
use vwafer_neuron::{CircuitParameters, NeuronParameters};

#[derive(Clone, Copy)]
enum CellKind {
    Voltage,
    Current,
}

/// One write of some cells. Each takes one draw, so none depends on another's value.
struct Write<'a> {
    spec: &'a WriteScatterSpec,
    stream: Stream,
}

impl Write<'_> {
    /// A value outside the curve's range has no code, and stays as it is.
    fn scatter(&mut self, kind: CellKind, value: &mut f64, curve: &Curve, scale: Scale) {
        let draw: f64 = self.stream.sample(StandardNormal);
        let hardware = scale.hardware(*value);
        let within = curve.clip(hardware);
        if (within - hardware).abs() > 1e-9 * within {
            return;
        }
        let code = curve.code(within);
        let sd = match kind {
            CellKind::Voltage => self.spec.of_voltage_cell(code),
            CellKind::Current => self.spec.of_current_cell(code),
        };
        *value = scale.biological(curve.value(code + sd * draw));
    }
}

impl ParameterFitter<'_> {
    fn write(&self, name: &str, number: usize) -> Write<'_> {
        let seed = self.config.write_seed.named(name).numbered(number as u64);
        Write { spec: &self.spec.write_scatter, stream: seed.stream() }
    }

    pub(super) fn add_write_scatter(&self, neuron: &mut NeuronParameters) {
        let (spec, firing) = (&self.spec.circuits, neuron.circuits[0].circuit);
        let mut write = self.write("reset", reset_block(firing));
        write.scatter(CellKind::Voltage, &mut neuron.v_reset_mV, &spec.voltage_V, self.voltage());
        let mut write = self.write("comparator", firing.index());
        write.scatter(CellKind::Voltage, &mut neuron.v_spike_mV, &spec.voltage_V, self.voltage());
        write.scatter(CellKind::Current, &mut neuron.t_ref_ms, &spec.t_ref_us, self.time());
        for part in &mut neuron.circuits {
            self.add_write_scatter_of_circuit(part);
        }
    }

    fn add_write_scatter_of_circuit(&self, part: &mut CircuitParameters) {
        let (spec, voltage, time) = (&self.spec.circuits, self.voltage(), self.time());
        let mut write = self.write("circuit", part.circuit.index());
        write.scatter(CellKind::Voltage, &mut part.e_leak_mV, &spec.voltage_V, voltage);
        let (curve, scale) = self.leak_curve();
        let mut tau_m_ms = part.c_m_pF / part.g_leak_nS;
        write.scatter(CellKind::Current, &mut tau_m_ms, &curve, scale);
        part.g_leak_nS = part.c_m_pF / tau_m_ms;
        for input in &mut part.inputs {
            write.scatter(CellKind::Voltage, &mut input.e_rev_mV, &spec.voltage_V, voltage);
            write.scatter(CellKind::Voltage, &mut input.tau_ms, &spec.tau_syn_us, time);
        }
        if let Some(adex) = &mut part.adex {
            let gain = Scale::by(self.config.analog.voltage_gain);
            write.scatter(CellKind::Voltage, &mut adex.v_exp_mV, &spec.voltage_V, voltage);
            for (value, curve, scale) in [
                (&mut adex.delta_t_mV, &spec.delta_t_mV, gain),
                (&mut adex.a_nS, &spec.a_nS, self.conductance(part.c_m_pF)),
                (&mut adex.b_pA, &spec.b_nA, self.current(part.c_m_pF)),
                (&mut adex.tau_w_ms, &spec.tau_w_us, time),
            ] {
                write.scatter(CellKind::Current, value, curve, scale);
            }
        }
    }
}
