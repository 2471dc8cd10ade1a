//! The SYNAPSE unit: vectors of 32 nibbles, and the way to the two synapse arrays.

mod protocol;
mod sequencer;
mod vectors;

pub use protocol::{ArrayAddress, ArrayOp, Plane};
pub use sequencer::{List, Sequencer};
pub use vectors::{NIBBLES, Vectors};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SynapseOp {
    Map,
    Select,
    MoveToTable,
    MoveToVector,
    MoveFromVector,
    MoveToPatterns,
    MoveFromPatterns,
    Copy,
    Operate,
    Swap,
    Compare { records: bool },
}
