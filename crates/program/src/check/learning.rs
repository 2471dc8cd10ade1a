//! What a program does to the chip: hands each operation on the arrays and on the chip's registers
//! to the analyses that hold it against the experiment.

use super::Step;
use super::accesses::Access;
use super::capacitors::Capacitors;
use super::counters::Counters;
use super::findings::Findings;
use super::footprint::{Footprint, SetUse};
use super::lineage::Lineage;
use super::neglect::Neglect;
use super::scalars::Scalars;
use super::writes::{Write, Writes};
use crate::Program;
use crate::chip_plan::{ChipPlan, nibble, places, set_index};
use crate::operations::{Operation, Operations};
use vwafer_epp::{ArrayAddress, Core, IoRegister, Op, Plane, Signals, State, SynapseOp};

/// The offsets of a controller's command register and of its two registers of reset marks.
const CREG: u16 = 0x4000;
const SYNRST: u16 = 0x4500;

pub struct Learning {
    operations: Operations,
    /// The latest `synops`.
    list_pc: u32,
    footprint: Footprint,
    /// None without an experiment.
    chip: Option<Box<OnChip>>,
}

struct OnChip {
    /// Its weights and decoders follow the program's writes.
    plan: ChipPlan,
    scalars: Scalars,
    lineage: Lineage,
    writes: Writes,
    capacitors: Capacitors,
    counters: Counters,
    neglect: Neglect,
    has_slept: bool,
    /// The program gives the controllers commands through their registers, which are not followed.
    commands_controller: bool,
}

impl Learning {
    pub fn new(plan: Option<ChipPlan>) -> Self {
        let chip = plan.map(|plan| {
            Box::new(OnChip {
                plan,
                scalars: Scalars::new(),
                lineage: Lineage::default(),
                writes: Writes::default(),
                capacitors: Capacitors::new(),
                counters: Counters::default(),
                neglect: Neglect::default(),
                has_slept: false,
                commands_controller: false,
            })
        });
        Self { operations: Operations::default(), list_pc: 0, footprint: Footprint::new(), chip }
    }

    pub fn plan(&self) -> Option<&ChipPlan> {
        self.chip.as_ref().map(|chip| &chip.plan)
    }

    #[inline]
    pub fn step(&mut self, step: Step, access: Option<Access>, findings: &mut Findings) {
        if step.instruction.op == Op::Synapse(SynapseOp::Operate) {
            self.list_pc = step.pc;
        }
        let Some(chip) = &mut self.chip else { return };
        chip.scalars.step(step, access, findings);
        if let Op::Synapse(op) = step.instruction.op {
            chip.lineage.step(op, step, &mut chip.scalars, findings);
        } else if let Some(access) = access.filter(|access| !access.in_memory) {
            chip.use_register(step, access, findings);
        }
    }

    #[inline]
    pub fn cycle(&mut self, signals: &Signals, core: &Core, findings: &mut Findings) {
        if let Some(chip) = &mut self.chip {
            chip.lineage.cycle(core);
            chip.has_slept |= signals.state == State::Asleep;
        }
        if self.operations.may_have_news(signals) {
            for (operation, address) in self.operations.news(signals, core) {
                self.footprint.count(operation, address, findings.site(self.list_pc));
                if let Some(chip) = &mut self.chip {
                    chip.operate(operation, address, self.list_pc, &mut self.footprint, findings);
                }
            }
        }
    }

    pub fn finish(self, program: &Program, findings: &mut Findings) -> Vec<SetUse> {
        let uses = self.footprint.uses(self.plan());
        let Some(chip) = self.chip else { return uses };
        chip.writes.finish(findings);
        // What a run has not done says nothing if the run was cut short.
        if !findings.fatal {
            chip.lineage.finish(program, findings);
            chip.counters.finish(&chip.plan, chip.scalars.subtracts_counts, findings);
            if !chip.commands_controller {
                self.footprint.finish(&chip.plan, findings);
                let is_gated = chip.counters.any_was_read();
                chip.neglect.finish(&chip.plan, &chip.scalars.singled_out, is_gated, findings);
                chip.capacitors.finish(&chip.plan, findings);
            }
        }
        uses
    }
}

impl OnChip {
    fn use_register(&mut self, step: Step, access: Access, findings: &Findings) {
        let Ok(register) = IoRegister::at(access.address, access.transfer.bytes) else { return };
        match (register, access.stores) {
            (IoRegister::RateCounter { circuit }, true) => self.counters.write(circuit),
            (IoRegister::RateCounter { circuit }, false) => {
                self.counters.read(circuit, findings.site(step.pc));
            }
            (IoRegister::ControlBus { tag: 1, address }, true) => {
                let (array, offset) = (usize::from(address >> 15), address & 0x7fff);
                self.commands_controller |= offset == CREG;
                if offset & !1 == SYNRST {
                    let marks = step.registers.gpr[step.instruction.data_register(access.transfer)];
                    let side = usize::from(offset & 1);
                    self.capacitors.mark(array, side, marks, findings.site(step.pc));
                }
            }
            _ => {}
        }
    }

    fn operate(
        &mut self,
        operation: Operation,
        address: ArrayAddress,
        pc: u32,
        footprint: &mut Footprint,
        findings: &mut Findings,
    ) {
        Footprint::check_place(operation, address, &self.plan, pc, findings);
        let index = set_index(address);
        match operation {
            Operation::Open => self.capacitors.open(),
            Operation::Read(plane) => {
                self.lineage.read(plane, index);
                if plane == Plane::Weights {
                    self.neglect.read(index);
                }
            }
            Operation::Load => self.capacitors.load(address),
            Operation::Evaluate => self.lineage.evaluate(pc, findings),
            Operation::Answers { answers, patterns } => {
                self.capacitors.answer(address, self.plan.sets[index].synapses, answers, patterns);
                self.neglect.answer(index, answers);
            }
            Operation::Reset => self.capacitors.reset(address, &self.plan, pc, findings),
            Operation::Write(plane, after) => {
                let changed = self.write(address, plane, after, pc, findings);
                if self.plan.sets[index].is_plastic {
                    footprint.change(plane, address, changed, findings.site(pc));
                    if plane == Plane::Weights {
                        self.neglect.write(index, changed, findings.site(pc));
                    }
                }
            }
        }
    }

    /// Returns the places whose synapse has changed.
    fn write(
        &mut self,
        address: ArrayAddress,
        plane: Plane,
        after: u128,
        pc: u32,
        findings: &mut Findings,
    ) -> u32 {
        let index = set_index(address);
        let plan = &mut self.plan.sets[index];
        let content = if plane == Plane::Weights { &mut plan.weights } else { &mut plan.decoders };
        let before = std::mem::replace(content, after);
        let (vector, singled_out) = (self.lineage.written(), self.scalars.singled_out[index]);
        // The controller's own changes are not followed, so `before` would be out of date.
        if !(self.commands_controller || self.plan.has_automatic_update) {
            let is_start_up = !self.has_slept;
            let write =
                Write { pc, address, plane, plan, before, after, vector, singled_out, is_start_up };
            self.writes.check(&write, findings);
        }
        let changed = places(plan.synapses)
            .filter(|&place| nibble(before ^ after, place) != 0)
            .fold(0, |bits, place| bits | 1 << place);
        if plane == Plane::Weights {
            self.capacitors.act(address, changed, pc, findings);
        }
        changed
    }
}
