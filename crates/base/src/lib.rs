//! What every block shares: time, coordinates, the spike packet, queues, random streams and vector lanes.

mod caches;
mod coordinates;
pub mod lanes;
mod layout;
mod packet;
mod queue;
mod random;
mod time;

pub use coordinates::{
    Address, ArrayRow, Block, Channel, ChipId, Circuit, Column, Driver, HBus, Half, InputBus, Line,
    OutOfRange, Row, Soma, VBus,
};
pub use layout::{Direction, Side};
pub use packet::{Bus, Receptor, SpikePacket};
pub use queue::Queue;
pub use random::{Seed, Stream};
pub use time::{BioTime, Clock, SpeedUp, Time};
