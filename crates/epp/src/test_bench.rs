//! The surroundings of the reference runs: a plain memory in place of the synapse arrays, and a
//! doorbell that rings in given cycles.

mod doorbell;

use crate::core::Core;
use crate::observer::Observer;
use crate::surroundings::{ArrayReply, ArrayRequest, Delivery, Surroundings};
use crate::synapse::{ArrayAddress, ArrayOp, NIBBLES};

const ENTRIES: usize = 2048;
const CORRELATION_PLANE: usize = 2;
/// A doorbell has woken the core within this many cycles.
const DOORBELL_REACH: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Cycles(u64),
    /// Sleep does not count.
    AwakeCycles(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Asleep, with the timers off and no doorbell to come.
    Halted,
    /// Asleep with a timer on that will never wake it.
    Stranded,
    Limit,
    /// By the observer.
    Stopped,
}

#[derive(Clone, Debug)]
pub struct TestBench {
    /// By plane, port and address.
    entries: Vec<u128>,
    /// The latest operation and its first cycle.
    running: Option<(ArrayRequest, u64)>,
    /// Those that have not passed, the latest first.
    doorbells: Vec<u64>,
    earliest_end: u64,
}

fn index(plane: usize, address: ArrayAddress) -> usize {
    (2 * plane + usize::from(address.port)) * ENTRIES + address.bits() as usize % ENTRIES
}

fn busy_cycles(op: ArrayOp) -> u64 {
    match op {
        ArrayOp::OpenWeights | ArrayOp::OpenDecoders => 6,
        ArrayOp::LoadCorrelation => 5,
        ArrayOp::Write | ArrayOp::Evaluate => 4,
        ArrayOp::Read => 3,
        ArrayOp::Close | ArrayOp::ResetCorrelation => 2,
        ArrayOp::Idle | ArrayOp::Sample | ArrayOp::Undefined(_) => 1,
    }
}

impl TestBench {
    pub fn new(doorbell_cycles: &[u64]) -> Self {
        let word = |number: u32| u128::from((number + 1).wrapping_mul(0x9e37_79b1));
        let entry = |index: u32| (0..4).fold(0, |entry, part| entry << 32 | word(4 * index + part));
        let mut doorbells = doorbell_cycles.to_vec();
        doorbells.sort_unstable_by(|a, b| b.cmp(a));
        Self {
            entries: (0..3 * 2 * ENTRIES as u32).map(entry).collect(),
            running: None,
            earliest_end: doorbells.first().map_or(0, |last| last + DOORBELL_REACH + 1),
            doorbells,
        }
    }

    /// The array's content, big-endian.
    pub fn array_bytes(&self) -> Vec<u8> {
        self.entries.iter().flat_map(|entry| entry.to_be_bytes()).collect()
    }

    pub fn run<O: Observer + ?Sized>(
        &mut self,
        core: &mut Core,
        limit: Limit,
        observer: &mut O,
    ) -> Ending {
        loop {
            let timed = core.registers.timers.any_enabled();
            let mut end = match limit {
                Limit::Cycles(most) => most,
                Limit::AwakeCycles(most) => most.saturating_add(core.record.asleep_cycles),
            };
            if core.is_asleep() && !timed && core.cycle() >= self.earliest_end {
                return Ending::Halted;
            } else if observer.wants_stop() {
                return Ending::Stopped;
            } else if core.cycle() >= end {
                return Ending::Limit;
            } else if core.is_asleep() {
                let sleeps_until = match core.next_activity(self) {
                    Some(cycle) => cycle + 1,
                    None if timed => return Ending::Stranded,
                    None => u64::MAX,
                };
                end = if matches!(limit, Limit::Cycles(_)) { end } else { u64::MAX };
                end = end.min(sleeps_until).min(if timed { u64::MAX } else { self.earliest_end });
            }
            core.run(end, self, observer);
        }
    }
}

impl Surroundings for TestBench {
    #[inline(always)]
    fn next_doorbell(&mut self, cycle: u64) -> Option<u64> {
        while self.doorbells.pop_if(|next| *next < cycle).is_some() {}
        self.doorbells.last().copied()
    }

    fn load(&mut self, _: u64, _: u32, _: u8) -> Result<u32, String> {
        Ok(0)
    }

    fn store(&mut self, _: u64, _: u32, _: u8, _: u32) -> Result<(), String> {
        Ok(())
    }

    fn start(&mut self, cycle: u64, request: &ArrayRequest) -> Result<(), String> {
        let ArrayRequest { op, address, plane, data, .. } = *request;
        match op {
            ArrayOp::Write => self.entries[index(plane as usize, address)] = data,
            ArrayOp::ResetCorrelation => self.entries[index(CORRELATION_PLANE, address)] = 0,
            _ => {}
        }
        self.running = Some((*request, cycle));
        Ok(())
    }

    fn array(&mut self, cycle: u64) -> ArrayReply {
        let Some((request, start)) = &self.running else { return ArrayReply::default() };
        let entry = |plane| self.entries[index(plane, request.address)];
        let delivery = match (request.op, cycle - start) {
            (ArrayOp::Read, 3) => Some(Delivery::Data(entry(request.plane as usize))),
            (ArrayOp::Evaluate, elapsed @ 1..=4) => {
                let bit = 4 - elapsed;
                let pattern = u128::from(request.patterns >> (4 * bit) & 15);
                let answer = entry(CORRELATION_PLANE) ^ (pattern * NIBBLES);
                Some(Delivery::Evaluation(answer & NIBBLES << bit))
            }
            _ => None,
        };
        ArrayReply { busy: cycle - start <= busy_cycles(request.op), delivery }
    }
}
