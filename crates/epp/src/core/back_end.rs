//! What happens after issue: operands, memory traffic and write-back.

use super::Core;
use crate::alu::Alu;
use crate::execute::{Execution, effective_address};
use crate::fetch::Origin;
use crate::instruction::{Op, Transfer};
use crate::load_store::{Access, LoadStore, Retired};
use crate::memory::Client;
use crate::observer::{Event, Observer};
use crate::record::{FaultKind, Record};
use crate::registers::Spr;
use crate::surroundings::Surroundings;
use crate::synapse::{ArrayAddress, List, SynapseOp};
use crate::write_back::{Writes, take};

/// A branch, and where it goes if it is taken. In words.
#[derive(Clone, Copy)]
pub struct Resolution {
    pub origin: Origin,
    pub target: Option<u32>,
}

impl Resolution {
    /// Where fetch must go, if it went elsewhere.
    #[inline(always)]
    pub fn redirect(self) -> Option<u32> {
        let Origin { pc, next_pc, predicted, .. } = self.origin;
        match self.target {
            Some(target) => (!predicted || next_pc != target).then_some(target),
            None => predicted.then_some(pc + 1),
        }
    }
}

/// The effects of an instruction that do not go through write-back.
#[derive(Default)]
pub struct Executed {
    pub branch: Option<Resolution>,
    pub trap: Option<u32>,
    pub restored_msr: Option<u32>,
    pub list: Option<List>,
}

#[derive(Default)]
pub struct Traffic {
    pub cache_word: Option<u32>,
    pub grant: Option<(Client, u32, bool)>,
    /// The address of the instruction.
    pub misaligned: Option<u32>,
}

impl Core {
    /// Writes the GPR of cycle `due` and moves the accesses on.
    /// Scheduled writes have the port first, then loads, then the divider.
    #[inline(always)]
    pub(super) fn complete<const FAST_PATH: bool, O: Observer + ?Sized>(
        &mut self,
        due: u64,
        outside: &mut impl Surroundings,
        observer: &mut O,
    ) -> Traffic {
        let writes = self.write_back.due_in(due);
        let mut stray_base = None;
        if !FAST_PATH && self.state.enters_handler() {
            stray_base = writes.gpr.filter(|_| writes.gpr_is_base).map(|write| write.result.1);
            writes.suppress(|pc| observer.event(self.cycle, Event::Dropped { pc }));
        }
        let mut gpr = writes.take_gpr();
        let mut traffic = Traffic::default();
        if !self.load_store.is_idle()
            || (!FAST_PATH && self.cache.is_filling())
            || !self.port.is_idle()
        {
            let request = self.load_store.request();
            if let Some(Retired { target, value }) = self.load_store.retire(gpr.is_none()) {
                self.scoreboard.loaded(target);
                // Loads and new bases share a result bus, on which a suppressed base still wins.
                gpr = gpr.or(value.map(|value| (target, stray_base.unwrap_or(value))));
            }
            traffic = self.use_port::<FAST_PATH>(request, outside);
        }
        if !FAST_PATH && let Some(mut quotient) = self.divider.finish(due, gpr.is_none()) {
            gpr = quotient.take_gpr();
            *self.write_back.due_in(due) = quotient;
        }
        if let Some((number, value)) = gpr {
            let number = usize::from(number) % 32;
            self.registers.gpr[number] = value;
            observer.event(self.cycle, Event::WritesGpr { number, value });
        }
        traffic
    }

    #[inline(always)]
    fn use_port<const FAST_PATH: bool>(
        &mut self,
        request: Option<Access>,
        outside: &mut impl Surroundings,
    ) -> Traffic {
        let (wanted, mut traffic) =
            (self.cache.request().filter(|_| !FAST_PATH), Traffic::default());
        let (response, granted) =
            self.port.clock(wanted.is_some(), request.is_some(), self.load_store.takes_response());
        match response {
            Some((Client::Cache, word)) => traffic.cache_word = (!FAST_PATH).then_some(word),
            Some((Client::Data, word)) => self.load_store.receive(word),
            None => {}
        }
        match (granted, wanted, request) {
            (Some(Client::Cache), Some(address), _) => {
                self.cache.granted();
                self.port.respond(Client::Cache, self.memory.word(address << 2).unwrap_or(0));
                traffic.grant = Some((Client::Cache, address << 2, false));
            }
            (Some(Client::Data), _, Some(access)) => {
                self.load_store.granted();
                let word = self.perform(access, outside);
                self.port.respond(Client::Data, word);
                traffic.grant = Some((Client::Data, access.address, access.target.is_none()));
            }
            _ => {}
        }
        traffic.misaligned = self.load_store.enqueue();
        traffic
    }

    #[inline(always)]
    fn perform(&mut self, access: Access, outside: &mut impl Surroundings) -> u32 {
        let (cycle, address, bytes) = (self.cycle, access.address, access.transfer.bytes);
        let outcome = if access.target.is_some() {
            self.memory.word(address).map_or_else(|| outside.load(cycle, address, bytes), Ok)
        } else {
            let (value, mask) = access.placed();
            let stored = self.memory.merge(address, value, mask);
            stored
                .map_or_else(|| outside.store(cycle, address, bytes, access.value), Ok)
                .map(|()| 0)
        };
        outcome.unwrap_or_else(|cause| {
            let text = || format!("access to {address:#010x}: {cause}");
            self.record.fault(cycle, access.pc, FaultKind::RefusedAccess, text);
            0
        })
    }

    /// Takes what else is due in that cycle. Returns a timer's write, which goes with its tick.
    #[inline(always)]
    pub(super) fn write_special_registers(&mut self, due: u64) -> Option<(Spr, u32)> {
        let (registers, writes) = (&mut self.registers, self.write_back.due_in(due));
        if let Some((mask, bits)) = take(&mut writes.cr) {
            registers.cr = registers.cr & !mask | bits & mask;
        }
        take(&mut writes.xer).into_iter().for_each(|value| registers.set(Spr::Xer, value));
        take(&mut writes.ctr).into_iter().for_each(|value| registers.set(Spr::Ctr, value));
        let (spr, value) = take(&mut writes.spr)?;
        if !spr.is_timer() {
            registers.set(spr, value);
        }
        spr.is_timer().then_some((spr, value))
    }

    /// Gives the instruction that issued in the previous cycle its operands.
    #[inline(always)]
    pub(super) fn execute<const FAST_PATH: bool, O: Observer + ?Sized>(
        &mut self,
        observer: &mut O,
    ) -> Executed {
        let mut executed = Executed::default();
        let Some(slot) = &self.issued else { return executed };
        let (pc, instruction, registers) = (slot.byte_pc(), &slot.instruction, &self.registers);
        observer.event(self.cycle, Event::Executes { pc, instruction, registers });
        let execution = Execution { pc, instruction, registers };
        let out = self.write_back.due_in(self.cycle + u64::from(instruction.usage.latency));
        let mut target = None;
        match instruction.op {
            Op::Alu(alu) if !FAST_PATH && alu.divides() => {
                execution.alu(alu, &mut self.divider.result);
                execution.write_gpr(0, out);
            }
            Op::Alu(alu) => execution.alu(alu, out),
            Op::FlagsOnly => execution.alu(Alu::Add, out),
            Op::Compare { signed, immediate } => execution.compare(signed, immediate, out),
            Op::Trap { immediate } if !FAST_PATH => {
                executed.trap = execution.traps(immediate).then_some(pc)
            }
            Op::Branch(branch) => target = execution.branch(branch, out),
            Op::Return(address, msr) if !FAST_PATH => {
                target = Some(registers.get(address));
                executed.restored_msr = Some(registers.get(msr));
            }
            Op::Load(transfer) | Op::Store(transfer) | Op::UpdateBase(transfer) => {
                access(
                    self.cycle,
                    execution,
                    transfer,
                    (&mut self.load_store, &mut self.record),
                    out,
                );
            }
            Op::Synapse(SynapseOp::Operate) if !FAST_PATH => {
                let (word, gpr) = (instruction.word, &registers.gpr);
                let address = ArrayAddress::from_bits(gpr[word.ra()].wrapping_add(gpr[word.rb()]));
                executed.list = Some(List { pc, ops: gpr[word.rt()], address });
            }
            Op::Synapse(op) => self.vectors.execute(op, execution, out),
            _ => execution.move_register(out),
        }
        // A predicted slot whose code was overwritten counts as a branch that is not taken.
        if instruction.is_branch() || slot.origin.predicted {
            let target = target.map(|address| address >> 2);
            executed.branch = Some(Resolution { origin: slot.origin, target });
        }
        executed
    }
}

#[inline(always)]
fn access(
    cycle: u64,
    execution: Execution,
    transfer: Transfer,
    (unit, record): (&mut LoadStore, &mut Record),
    out: &mut Writes,
) {
    let Execution { pc, instruction, registers } = execution;
    let loads = !matches!(instruction.op, Op::Store(_));
    let is_second_step = matches!(instruction.op, Op::UpdateBase(_));
    let address = effective_address(instruction, transfer, &registers.gpr);
    if instruction.usage.gpr_reads >> instruction.word.ra() & 1 != 0 {
        unit.last_address = address;
    }
    if unit.admit(loads && transfer.updates) {
        let register = instruction.data_register(transfer);
        let (target, value) = (loads.then_some(register as u8), registers.gpr[register]);
        unit.stage(Access { pc, address, transfer, target, value });
    } else if !is_second_step {
        let text = || {
            format!(
                "an interrupt split a load with update, so this access to {address:#x} was lost"
            )
        };
        record.fault(cycle, pc, FaultKind::LostAccess, text);
    }
    if is_second_step || (transfer.updates && !loads) {
        execution.write_gpr(unit.last_address, out);
        out.gpr_is_base = true;
    }
}
