//! What a program was told by the chip and what it wrote, sweep by sweep, to compare it with another.

use crate::Program;
use crate::chip_plan::{ChipPlan, nibble, places, row_of, set_address, set_index};
use crate::chip_plan::{column_of, synapse_name};
use crate::operations::{Operation, Operations};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use vwafer_epp::{
    Core, Event, IoRegister, Observer, Op, Plane, Signals, Spr, SynapseOp, effective_address,
};

/// The bit of TSR that tells of a tick.
const TSR_DIS: u32 = 0x0800_0000;
/// Bounds the memory for a program that calls and never returns.
const DEEPEST_CALL: usize = 1 << 16;

/// A column set, and whether its decoders are meant.
type Key = (usize, bool);

/// A write that changed a synapse.
#[derive(Clone, Copy)]
struct Change {
    key: Key,
    before: u128,
    after: u128,
    /// In the program's own code.
    pc: u32,
    cycle: u64,
    /// Counted from 0.
    sweep: usize,
}

#[derive(Clone, Copy)]
pub struct Sweep {
    pub first_cycle: u64,
    pub last_cycle: u64,
    /// A hash of all that the chip has told the program up to the end of this sweep.
    inputs: u64,
}

/// The write that gave a synapse its value.
#[derive(Clone, Copy)]
pub struct Writer {
    pub pc: u32,
    pub cycle: u64,
}

/// Where two programs have made different things of the same inputs.
pub struct Parting {
    /// Counted from 1.
    pub sweep: usize,
    /// Such as "the weight of row 3, column 1".
    pub subject: String,
    pub own: u8,
    pub other: u8,
    pub writer: Option<Writer>,
}

pub struct History {
    program: Arc<Program>,
    /// Its weights and decoders follow the program's writes.
    plan: ChipPlan,
    operations: Operations,
    calls: Vec<u32>,
    /// The latest `synops`, and the latest that wrote, in the program's own code.
    list_pc: u32,
    write_pc: Option<u32>,
    inputs: DefaultHasher,
    /// By general register: the address of the chip's register that a load is fetching into it.
    awaited: [Option<u32>; 32],
    /// The latest values of the mail count and the tick, which a program may poll any number of times.
    polled: [u32; 2],
    changes: Vec<Change>,
    /// The sweeps that have ended.
    pub sweeps: Vec<Sweep>,
    /// The first and the latest operation of the sweep that is under way.
    running: Option<(u64, u64)>,
}

impl History {
    pub fn new(program: Arc<Program>, plan: ChipPlan) -> Self {
        Self {
            program,
            plan,
            operations: Operations::default(),
            calls: Vec::new(),
            list_pc: 0,
            write_pc: None,
            inputs: DefaultHasher::new(),
            awaited: [None; 32],
            polled: [0; 2],
            changes: Vec::new(),
            sweeps: Vec::new(),
            running: None,
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    fn poll(&mut self, which: usize, value: u32) {
        if std::mem::replace(&mut self.polled[which], value) != value {
            (which, value).hash(&mut self.inputs);
        }
    }

    fn operate(&mut self, operation: Operation, index: usize, cycle: u64) {
        let set = &mut self.plan.sets[index];
        let in_use =
            places(set.synapses).fold(0_u128, |bits, place| bits | 15 << (124 - 4 * place));
        match operation {
            Operation::Answers { answers, .. } if answers & in_use != 0 => {
                (index, answers & in_use).hash(&mut self.inputs);
            }
            Operation::Write(plane, written) => {
                self.write_pc = Some(self.list_pc);
                let is_decoders = plane == Plane::Decoders;
                let content = if is_decoders { &mut set.decoders } else { &mut set.weights };
                let (before, after) =
                    (std::mem::replace(content, written) & in_use, written & in_use);
                if before != after {
                    let (key, pc, sweep) = ((index, is_decoders), self.list_pc, self.sweeps.len());
                    self.changes.push(Change { key, before, after, pc, cycle, sweep });
                }
            }
            _ => {}
        }
    }

    /// Whether sweep `number` of both is one and the same, in its time and in its inputs.
    fn shares_sweep(&self, other: &Self, number: usize) -> bool {
        let (Some(own), Some(theirs)) = (self.sweeps.get(number), other.sweeps.get(number)) else {
            return false;
        };
        let beside = [number.wrapping_sub(1), number + 1];
        let gaps = beside.iter().filter_map(|&at| self.sweeps.get(at));
        let gap = gaps.map(|sweep| sweep.first_cycle.abs_diff(own.first_cycle)).min();
        own.inputs == theirs.inputs
            && own.first_cycle.abs_diff(theirs.first_cycle) < gap.unwrap_or(u64::MAX) / 2
    }

    /// The first difference after a sweep up to which the chip has told both programs the same.
    pub fn first_parting(&self, other: &Self) -> Option<Parting> {
        let mut changes = [self, other].map(|history| history.changes.iter().peekable());
        // What each program has made of the sets that differ.
        let mut contents: BTreeMap<Key, [u128; 2]> = BTreeMap::new();
        for number in (0..).take_while(|&number| self.shares_sweep(other, number)) {
            for (side, changes) in changes.iter_mut().enumerate() {
                while let Some(change) = changes.next_if(|change| change.sweep == number) {
                    contents.entry(change.key).or_insert([change.before; 2])[side] = change.after;
                }
            }
            contents.retain(|_, [own, theirs]| own != theirs);
            let by_row = |(key, _): &(&Key, _)| (row_of(set_address(key.0)), **key);
            if let Some((&key, &[own, theirs])) = contents.iter().min_by_key(by_row) {
                let (address, place) = (set_address(key.0), (own ^ theirs).leading_zeros() / 4);
                let plane = if key.1 { "decoder" } else { "weight" };
                return Some(Parting {
                    sweep: number + 1,
                    subject: format!("the {plane} of {}", synapse_name(address, place)),
                    own: nibble(own, place),
                    other: nibble(theirs, place),
                    writer: self.writer_among(self.sweeps[number].last_cycle, |change| {
                        change.key == key && nibble(change.before ^ change.after, place) != 0
                    }),
                });
            }
        }
        None
    }

    /// The latest write up to a cycle that changed the weight at a row and column.
    pub fn writer(&self, row: usize, column: usize, cycle: u64) -> Option<Writer> {
        self.writer_among(cycle, |change| {
            let address = set_address(change.key.0);
            let is_changed = |place| {
                column_of(address, place) as usize == column
                    && nibble(change.before ^ change.after, place) != 0
            };
            !change.key.1 && row_of(address) == Some(row as u16) && (0..32).any(is_changed)
        })
    }

    /// If the program has left the synapse as it was, its latest write of any stands in.
    fn writer_among(&self, cycle: u64, is_it: impl Fn(&Change) -> bool) -> Option<Writer> {
        let earlier = &self.changes[..self.changes.partition_point(|change| change.cycle <= cycle)];
        let change = earlier.iter().rfind(|change| is_it(change));
        let writer = change.map(|change| Writer { pc: change.pc, cycle: change.cycle });
        writer.or(self.write_pc.map(|pc| Writer { pc, cycle }))
    }
}

impl Observer for History {
    fn event(&mut self, _cycle: u64, event: Event) {
        match event {
            Event::Executes { pc, instruction, registers } => {
                self.calls.pop_if(|call| *call + 4 == pc);
                match instruction.op {
                    Op::Branch(_) if instruction.word.rc() && self.calls.len() < DEEPEST_CALL => {
                        self.calls.push(pc);
                    }
                    Op::Synapse(SynapseOp::Operate) => {
                        self.list_pc = self.program.own_caller(&self.calls, pc);
                    }
                    Op::Load(transfer) => {
                        let address = effective_address(instruction, transfer, &registers.gpr);
                        let is_chip = IoRegister::at(address, transfer.bytes).is_ok();
                        self.awaited[instruction.data_register(transfer)] =
                            is_chip.then_some(address);
                    }
                    Op::MoveFrom(Spr::Tsr) => self.poll(1, registers.get(Spr::Tsr) & TSR_DIS),
                    Op::MoveFrom(clock @ (Spr::Tbl | Spr::Tbu | Spr::Dec)) => {
                        registers.get(clock).hash(&mut self.inputs);
                    }
                    _ => {}
                }
            }
            Event::WritesGpr { number, value } => {
                let Some(address) = self.awaited[number].take() else { return };
                match IoRegister::at(address, 4) {
                    Ok(IoRegister::MailCount) => self.poll(0, value),
                    _ => (address, value).hash(&mut self.inputs),
                }
            }
            Event::Dropped { .. } => {}
        }
    }

    fn cycle_ends(&mut self, signals: &Signals, core: &Core) {
        if core.record.sweeps.count > self.sweeps.len() as u64 {
            let (first_cycle, last_cycle) =
                self.running.take().unwrap_or((signals.cycle, signals.cycle));
            self.sweeps.push(Sweep { first_cycle, last_cycle, inputs: self.inputs.finish() });
        }
        if self.operations.may_have_news(signals) {
            self.running.get_or_insert((signals.cycle, 0)).1 = signals.cycle;
            for (operation, address) in self.operations.news(signals, core) {
                self.operate(operation, set_index(address), signals.cycle);
            }
        }
    }
}
