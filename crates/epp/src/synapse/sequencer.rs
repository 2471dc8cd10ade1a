//! Runs the lists of `synops` on the arrays. One list can wait; a careless one is lost.

use super::protocol::{ArrayAddress, ArrayOp, Protocol};
use super::vectors::Vectors;
use crate::record::{FaultKind, Record};
use crate::surroundings::{ArrayRequest, Surroundings};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct List {
    pub pc: u32,
    /// Nibbles, the next on top. The first always runs; a later 0 ends the list.
    pub ops: u32,
    pub address: ArrayAddress,
}

/// Each port has its own, but a list starts only while neither runs, so one stands for both.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sequencer {
    /// What is left of the running list.
    active: Option<List>,
    /// The `synops` that issued two cycles ago.
    arriving: Option<List>,
    saved: List,
    /// A list is handed on in this cycle.
    go: bool,
    pending: bool,
    was_pending: bool,
    protocols: [Protocol; 2],
    /// The patterns, which the array sees a cycle after the next instruction does.
    patterns: u16,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Status {
    pub busy: bool,
    pub full: bool,
    pub started: Option<(ArrayOp, ArrayAddress)>,
}

impl Sequencer {
    /// `issued` is the `synops` of the previous cycle, and `patterns` are those before this
    /// cycle's instruction.
    #[inline(always)]
    pub fn clock<const FAST_PATH: bool>(
        &mut self,
        cycle: u64,
        issued: Option<List>,
        patterns: u16,
        (vectors, record): (&mut Vectors, &mut Record),
        outside: &mut impl Surroundings,
    ) -> Status {
        let status = if issued.is_some() || (!FAST_PATH && self.has_work()) {
            self.work(cycle, issued, vectors, record, outside)
        } else {
            Status::default()
        };
        self.patterns = patterns;
        status
    }

    #[inline(always)]
    pub fn has_work(&self) -> bool {
        self.active.is_some() || self.go || self.pending
    }

    fn work(
        &mut self,
        cycle: u64,
        issued: Option<List>,
        vectors: &mut Vectors,
        record: &mut Record,
        outside: &mut impl Surroundings,
    ) -> Status {
        let reply = self.active.map(|_| outside.array(cycle)).unwrap_or_default();
        reply.delivery.into_iter().for_each(|delivery| vectors.receive(delivery));
        let mut starting = self.active.filter(|list| !reply.busy && list.ops >> 28 != 0);
        let running = reply.busy || starting.is_some();
        let ending = self.active.take_if(|_| !running);
        let arriving = std::mem::replace(&mut self.arriving, issued);
        if self.go {
            starting = starting.or(self.hand_on(cycle, arriving, running, ending, record));
        }
        let started = starting.map(|list| self.start(cycle, list, vectors, record, outside));

        let go_next = issued.is_some() || (self.pending && !running);
        let pending_next = running && (self.go || self.pending);
        let (busy, full) = (running || self.go || go_next, self.pending || pending_next);
        (self.go, self.was_pending, self.pending) = (go_next, self.pending, pending_next);
        Status { busy, full, started }
    }

    /// Returns the list that starts now; or saves it, or loses it.
    fn hand_on(
        &mut self,
        cycle: u64,
        arriving: Option<List>,
        running: bool,
        ending: Option<List>,
        record: &mut Record,
    ) -> Option<List> {
        let mut lose = |list: List, how: &str| {
            let text = || format!("the list {:#010x} for {} {how}", list.ops, list.address);
            record.fault(cycle, list.pc, FaultKind::LostList, text);
        };
        let list = if self.was_pending { self.saved } else { arriving.unwrap_or(self.saved) };
        if let Some(arriving) = arriving.filter(|_| self.was_pending) {
            lose(arriving, "met an earlier one that was still waiting, and never ran there");
        } else if running && self.pending {
            lose(self.saved, "was replaced by a later one while it waited");
        } else if running && arriving.is_none() {
            lose(list, "was garbled while it waited");
        }
        if running {
            self.saved = List { ops: arriving.unwrap_or(list).ops, ..list };
            None
        } else if ending.is_some_and(|ending| ending.address.port == list.address.port) {
            lose(list, "came in the last cycle of the one before it, and never ran");
            None
        } else {
            Some(list)
        }
    }

    fn start(
        &mut self,
        cycle: u64,
        List { pc, ops, address }: List,
        vectors: &Vectors,
        record: &mut Record,
        outside: &mut impl Surroundings,
    ) -> (ArrayOp, ArrayAddress) {
        self.active = Some(List { pc, ops: ops << 4, address });
        let op = ArrayOp::from_code((ops >> 28) as u8);
        let protocol = &mut self.protocols[usize::from(address.port)];
        let order = protocol.accept(op, address);
        if let Err(misorder) = order {
            let text = || format!("{op:?} of {address}, {misorder}");
            record.fault(cycle, pc, FaultKind::Misordered, text);
        }
        let request = ArrayRequest {
            op,
            address,
            plane: protocol.plane,
            in_order: order.is_ok(),
            data: vectors.back[0],
            patterns: self.patterns,
        };
        if let Err(cause) = outside.start(cycle, &request) {
            let text = || format!("{op:?} of {address}: {cause}");
            record.fault(cycle, pc, FaultKind::RefusedOperation, text);
        }
        record.array_operation(cycle, op, address);
        (op, address)
    }
}
