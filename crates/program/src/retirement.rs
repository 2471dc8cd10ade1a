//! The log of retired instructions, to compare with a simulation of the RTL.
//!
//! A line has the cycle in which the instruction made its last change, its address, its word, and
//! the changes. Lines are in the order of the program.

use std::collections::VecDeque;
use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};
use vwafer_epp::{
    Core, Event, Instruction, Observer, Op, Passage, Registers, Signals, Spr, SynapseOp,
    effective_address,
};

/// A load that has not come back after so many cycles was lost to an interrupt.
const LONGEST_LOAD: u64 = 1024;

#[rustfmt::skip]
const SPECIAL: [Spr; 20] = [
    Spr::Xer, Spr::Lr, Spr::Ctr, Spr::Msr, Spr::Srr0, Spr::Srr1, Spr::Csrr0, Spr::Csrr1, Spr::Mcsrr0,
    Spr::Mcsrr1, Spr::Dear, Spr::Esr, Spr::Gout, Spr::Goe, Spr::Tbl, Spr::Tbu, Spr::Dec, Spr::Decar,
    Spr::Tcr, Spr::Tsr,
];

struct InFlight {
    pc: u32,
    instruction: Instruction,
    executed_in: u64,
    /// The cycle of its last change, as far as that is known.
    due: u64,
    /// How many writes to its general register are still to come.
    gpr_writes: u8,
    is_dropped: bool,
    is_done: bool,
    changes: String,
}

pub struct Retirements {
    file: BufWriter<Box<dyn Write>>,
    in_flight: VecDeque<InFlight>,
    outcome: io::Result<()>,
}

impl InFlight {
    fn new(cycle: u64, pc: u32, instruction: Instruction) -> Self {
        let changes = String::new();
        let (executed_in, due) = (cycle, cycle);
        Self {
            pc,
            instruction,
            executed_in,
            due,
            gpr_writes: 0,
            is_dropped: false,
            is_done: false,
            changes,
        }
    }

    fn executing(cycle: u64, pc: u32, instruction: Instruction, registers: &Registers) -> Self {
        let (mut entry, usage) = (Self::new(cycle, pc, instruction), instruction.usage);
        entry.gpr_writes = u8::from(usage.gpr_writes != 0);
        if usage.cr_writes != 0 || usage.spr_writes != 0 {
            entry.due += u64::from(usage.latency);
        }
        match instruction.op {
            // The divider's register gets a 0 first, and later the quotient.
            Op::Alu(alu) if alu.divides() => entry.gpr_writes = 2,
            Op::Load(transfer) | Op::Store(transfer) => {
                let address = effective_address(&instruction, transfer, &registers.gpr);
                let is_load = matches!(instruction.op, Op::Load(_));
                if transfer.is_misaligned(address) {
                    entry.changes += " misaligned";
                    entry.gpr_writes &= u8::from(!is_load);
                } else if !is_load {
                    let digits = 2 * usize::from(transfer.bytes);
                    let value = registers.gpr[instruction.data_register(transfer)];
                    let value = value & u32::MAX >> (32 - 4 * digits);
                    _ = write!(entry.changes, " [{address:08x}]={value:0digits$x}");
                }
            }
            _ => {}
        }
        entry
    }

    /// Adds what it has changed beside the general registers and the memory.
    fn complete(&mut self, core: &Core) {
        self.is_done = true;
        let (Instruction { word, op, usage, .. }, changes) = (self.instruction, &mut self.changes);
        if self.is_dropped {
            return *changes += " dropped";
        }
        if usage.cr_writes != 0 {
            _ = write!(changes, " cr={:08x}", core.registers.cr);
        }
        let restored = if matches!(op, Op::Return(..)) { Spr::Msr.bit() } else { 0 };
        for spr in SPECIAL.into_iter().filter(|spr| (usage.spr_writes | restored) & spr.bit() != 0)
        {
            let name = format!("{spr:?}").to_lowercase();
            _ = write!(changes, " {name}={:08x}", core.registers.get(spr));
        }
        let (Op::Synapse(op), vectors, target) = (op, &core.vectors, word.rt() % 4) else { return };
        _ = match op {
            SynapseOp::Map | SynapseOp::Select | SynapseOp::Copy | SynapseOp::MoveToVector => {
                write!(changes, " v{target}={:032x}", vectors.front[target])
            }
            SynapseOp::Swap => (0..4).try_for_each(|number| {
                write!(changes, " v{number}={:032x}", vectors.front[number])
            }),
            SynapseOp::MoveToTable => {
                write!(changes, " table{}={:016x}", target % 2, vectors.tables[target % 2])
            }
            SynapseOp::MoveToPatterns => write!(changes, " patterns={:04x}", vectors.patterns),
            SynapseOp::Compare { .. } => write!(changes, " selected={:032x}", vectors.selected),
            SynapseOp::MoveFromVector | SynapseOp::MoveFromPatterns | SynapseOp::Operate => Ok(()),
        };
    }
}

impl Retirements {
    pub fn new(file: Box<dyn Write>) -> Self {
        Self { file: BufWriter::new(file), in_flight: VecDeque::new(), outcome: Ok(()) }
    }

    fn write_done(&mut self) {
        while self.in_flight.front().is_some_and(|entry| entry.is_done) {
            if let (Some(entry), Ok(())) = (self.in_flight.pop_front(), &self.outcome) {
                let InFlight { due, pc, instruction, changes, .. } = entry;
                self.outcome =
                    writeln!(self.file, "{due} {pc:08x} {:08x}{changes}", instruction.word.0);
            }
        }
    }

    /// Instructions that are still in flight have not retired, and are left out.
    pub fn finish(mut self) -> io::Result<()> {
        self.outcome.and(self.file.flush())
    }
}

impl Observer for Retirements {
    fn event(&mut self, cycle: u64, event: Event) {
        let mut open = self.in_flight.iter_mut().filter(|entry| !entry.is_done);
        match event {
            Event::Executes { pc, instruction, registers } => {
                self.in_flight.push_back(InFlight::executing(cycle, pc, *instruction, registers));
            }
            Event::WritesGpr { number, value } => {
                let awaits = |entry: &&mut InFlight| {
                    entry.gpr_writes > 0 && entry.instruction.usage.target() == number
                };
                let Some(entry) = open.find(awaits) else { return };
                entry.gpr_writes -= 1;
                entry.due = entry.due.max(cycle);
                if entry.gpr_writes == 0 {
                    _ = write!(entry.changes, " r{number}={value:08x}");
                }
            }
            Event::Dropped { pc } => {
                if let Some(entry) = open.rfind(|entry| entry.pc == pc) {
                    entry.is_dropped = true;
                    entry.gpr_writes = 0;
                    entry.due = cycle;
                }
            }
        }
    }

    fn cycle_ends(&mut self, signals: &Signals, core: &Core) {
        // These need no unit, and so never execute.
        if matches!(signals.passage, Some(Passage::Nothing | Passage::Wait)) {
            let instruction = Instruction::new(signals.word);
            self.in_flight.push_back(InFlight::new(signals.cycle, signals.pc, instruction));
        }
        for entry in self.in_flight.iter_mut().filter(|entry| !entry.is_done) {
            let is_lost = entry.gpr_writes > 0 && core.cycle() > entry.executed_in + LONGEST_LOAD;
            entry.is_dropped |= is_lost;
            if is_lost || (entry.gpr_writes == 0 && entry.due <= signals.cycle) {
                entry.complete(core);
            }
        }
        self.write_done();
    }
}
