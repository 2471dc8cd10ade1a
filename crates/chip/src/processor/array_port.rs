//! The operations of `synops` on the real arrays. Each takes effect when its cycles are over.

use super::log;
use serde::{Deserialize, Serialize};
use vwafer_base::Time;
use vwafer_epp::{ArrayAddress, ArrayOp, ArrayRequest, Delivery, Plane, ProcessorSpec};
use vwafer_synapse::{Command, PortCost, RegisterError, SynapseArray};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ArrayPort {
    evaluate_cycles: u16,
    sample_cycles: u16,
    /// With the time at which it is done.
    pub running: Option<(ArrayRequest, Time)>,
}

impl ArrayPort {
    pub fn new(spec: &ProcessorSpec) -> Self {
        let (evaluate_cycles, sample_cycles) =
            (spec.array.evaluate_cycles, spec.array.sample_cycles);
        Self { evaluate_cycles, sample_cycles, running: None }
    }

    pub fn start(
        &mut self,
        now: Time,
        request: &ArrayRequest,
        array: &mut SynapseArray,
    ) -> Result<(), RegisterError> {
        let cost = match request.op {
            ArrayOp::LoadCorrelation if !array.has_sensors() => {
                return Err(RegisterError::SensorsOff);
            }
            ArrayOp::OpenWeights | ArrayOp::OpenDecoders => PortCost::Of(Command::OpenWeights),
            ArrayOp::Read | ArrayOp::LoadCorrelation => PortCost::Of(Command::Read),
            ArrayOp::Write => PortCost::Of(Command::Write),
            ArrayOp::Close => PortCost::Of(Command::Close),
            ArrayOp::ResetCorrelation => PortCost::Of(Command::ResetCapacitors),
            ArrayOp::Evaluate => PortCost::Cycles(self.evaluate_cycles),
            ArrayOp::Sample => PortCost::Cycles(self.sample_cycles),
            ArrayOp::Idle | ArrayOp::Undefined(_) => return Ok(()),
        };
        self.running = Some((*request, array.occupy(now, request.address.row, cost)?));
        Ok(())
    }
}

/// What the chip does with an operation out of order is not known; here it does nothing.
pub fn finish(now: Time, request: ArrayRequest, array: &mut SynapseArray) -> Option<Delivery> {
    let ArrayAddress { row, set, .. } = request.address;
    match (request.op, request.plane) {
        _ if !request.in_order => {}
        (ArrayOp::Read, Plane::Weights) => {
            return Some(Delivery::Data(array.weight_vector(row, set)));
        }
        (ArrayOp::Read, Plane::Decoders) => {
            return Some(Delivery::Data(array.decoder_vector(row, set)));
        }
        (ArrayOp::Evaluate, _) => {
            return Some(Delivery::Evaluation(array.evaluate_correlation(set, request.patterns)));
        }
        (ArrayOp::Write, Plane::Weights) => {
            let changes_before = array.weight_changes();
            array.write_weight_vector(row, set, request.data);
            if array.weight_changes() != changes_before {
                log::weights_written(now, request.address, request.data);
            }
        }
        (ArrayOp::Write, Plane::Decoders) => array.write_decoder_vector(row, set, request.data),
        (ArrayOp::LoadCorrelation, _) => array.load_correlation(now, row),
        (ArrayOp::ResetCorrelation, _) => array.reset_correlation(now, row, set),
        _ => {}
    }
    None
}
