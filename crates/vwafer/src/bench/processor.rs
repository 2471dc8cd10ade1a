//! The plasticity processor, cycle by cycle or instruction by instruction.

mod registers;
mod stepper;

use super::bad_argument;
use crate::config::{ProcessorSpec, Program};
use crate::error::Result;
use crate::formats::program::{Loaded, read_words, write_words};
use registers::Register;
use std::ops::Range;
use stepper::{LAST_CYCLE, Stepper};
use vwafer_epp::Core;
use vwafer_program::Finding;

/// The plasticity processor with a program, just out of reset.
///
/// ```text
/// ring_doorbell() --> core <--> memory, with the program at address 0
///                      ^--> a plain memory in place of the synapse arrays
/// ```
///
/// These are the surroundings of [`epp::Bench`](crate::epp::Bench), which runs a program to its
/// end. Addresses beyond the memory read 0.
///
/// The core is a pipeline, so several instructions are under way in most cycles. Reading shows the
/// next point between two instructions, where all before `pc` have finished and the one at `pc`
/// has not begun. Reading changes no timing. Writing brings the core to that point, after which
/// it fetches with an empty cache, and so costs some cycles.
///
/// ```
/// use vwafer::bench::ProcessorBench;
/// use vwafer::config::{ProcessorSpec, Program};
///
/// let program = Program::BuiltIn("homeostasis".into()); // or: "rule.elf".into()
/// let mut processor = ProcessorBench::new(&ProcessorSpec::default(), &program)?;
/// processor.write_memory(0, &0x3863_0005_u32.to_be_bytes())?; // addi r3, r3, 5
/// processor.set_register("r3", 37)?;
/// processor.step_instructions(1);
/// assert_eq!((processor.register("r3")?, processor.register("pc")?), (42, 4));
/// # Ok::<(), vwafer::Error>(())
/// ```
#[derive(Clone)]
pub struct ProcessorBench {
    stepper: Stepper,
    loaded: Loaded,
}

impl std::fmt::Debug for ProcessorBench {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("ProcessorBench")
            .field("program", &self.loaded.name)
            .field("cycle", &self.cycle())
            .finish_non_exhaustive()
    }
}

impl ProcessorBench {
    /// Loads an ELF file, or a built-in program, into a processor with the design parameters
    /// `spec`. Fails if `spec` is invalid, or if the program cannot be read or does not fit the
    /// memory.
    pub fn new(spec: &ProcessorSpec, program: &Program) -> Result<Self> {
        spec.check("spec.")?;
        let loaded = Loaded::new(program).map_err(|error| error.in_field("program"))?;
        let image = loaded.image(spec.memory_bytes()).map_err(|error| error.in_field("program"))?;
        Ok(Self { stepper: Stepper::new(Core::new(&spec.0, &image)), loaded })
    }

    fn end_after(&self, argument: &str, cycles: u64) -> Result<u64> {
        let left = LAST_CYCLE - self.cycle();
        if cycles > left {
            let cause = format!("{cycles} is out of range; allowed are 0 to {left}");
            return Err(bad_argument(argument, cause));
        }
        Ok(self.cycle() + cycles)
    }

    /// Runs on by this many cycles of the processor's clock, whether it is awake or asleep. Fails
    /// only if the count of cycles would pass about 2^62.
    pub fn step_cycles(&mut self, cycles: u64) -> Result<()> {
        let end = self.end_after("cycles", cycles)?;
        while self.cycle() < end {
            self.stepper.run_toward(end);
        }
        Ok(())
    }

    /// Runs on until `count` more instructions have finished, through any sleep between them.
    ///
    /// Returns how many have finished. That is less than `count` if the core hangs, or falls into
    /// a sleep from which nothing will wake it, as it does when `main` returns.
    pub fn step_instructions(&mut self, count: u64) -> u64 {
        if count == 0 {
            return 0;
        }
        let before = self.instructions();
        self.stepper.finish_instructions(before.saturating_add(count));
        self.instructions() - before
    }

    /// Runs on until the core next falls asleep, but for no more than `max_cycles`, and returns
    /// whether it has fallen asleep. A core that sleeps now must first wake up.
    pub fn run_until_asleep(&mut self, max_cycles: u64) -> Result<bool> {
        let end = self.end_after("max_cycles", max_cycles)?;
        while self.cycle() < end {
            let was_awake = !self.is_asleep();
            self.stepper.run_toward(end);
            if was_awake && self.is_asleep() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Raises the doorbell input in the next cycle, as mail from the host does.
    pub fn ring_doorbell(&mut self) {
        self.stepper.ring_doorbell();
    }

    /// Returns how many cycles have passed since the reset.
    pub fn cycle(&self) -> u64 {
        self.stepper.core.cycle()
    }

    /// Returns how many instructions have finished since the reset.
    pub fn instructions(&self) -> u64 {
        self.stepper.boundary().finished
    }

    /// Returns whether the core has stopped at a `wait`, until an interrupt wakes it.
    pub fn is_asleep(&self) -> bool {
        self.stepper.core.is_asleep()
    }

    /// Returns the instruction at `pc` as assembler text, or nothing if `pc` is beyond the memory.
    pub fn next_instruction(&self) -> Option<String> {
        let boundary = self.stepper.boundary();
        let word = boundary.core.memory.word(boundary.pc)?;
        Some(vwafer_program::disassemble(word, boundary.pc))
    }

    /// Returns the traps so far, and the accesses and array operations that were lost or out of order.
    pub fn faults(&self) -> Vec<Finding> {
        let faults = self.stepper.boundary().core.record.faults;
        faults.iter().map(|fault| Finding::of_fault(&self.loaded.program, fault)).collect()
    }

    /// Reads a register. The names are `r0` to `r31`, `pc`, `cr`, `msr`, `lr`, `ctr`, `xer`,
    /// `srr0`, `srr1`, `esr`, `tbl`, `tbu`, `dec`, `decar`, `tcr`, `tsr`, `gout` and `goe`. Any
    /// other name is an error.
    pub fn register(&self, name: &str) -> Result<u32> {
        let register = Register::named(name)?;
        let boundary = self.stepper.boundary();
        let registers = &boundary.core.registers;
        Ok(match register {
            Register::General(number) => registers.gpr[number],
            Register::ProgramCounter => boundary.pc,
            Register::Condition => registers.cr,
            Register::Special(spr) => registers.get(spr),
        })
    }

    /// Writes a register, as an instruction would. Writing `pc` also wakes the core.
    ///
    /// Fails for a name that [`register`](Self::register) does not list, and for a `pc` that is no
    /// multiple of 4 within the memory.
    pub fn set_register(&mut self, name: &str, value: u32) -> Result<()> {
        match Register::named(name)? {
            Register::General(number) => {
                self.stepper.change(false, &mut |core| core.registers.gpr[number] = value);
            }
            Register::Condition => {
                self.stepper.change(false, &mut |core| core.registers.cr = value);
            }
            Register::Special(spr) => {
                self.stepper.change(false, &mut |core| core.registers.set(spr, value));
            }
            Register::ProgramCounter => self.jump_to(value)?,
        }
        Ok(())
    }

    fn jump_to(&mut self, pc: u32) -> Result<()> {
        let last = self.stepper.core.memory.bytes().len() - 4;
        if !pc.is_multiple_of(4) || pc as usize > last {
            let cause = format!(
                "no instruction lies at {pc:#x}; allowed are multiples of 4 up to {last:#x}"
            );
            return Err(bad_argument("value", cause));
        }
        self.stepper.halt();
        self.stepper.restart(pc);
        Ok(())
    }

    /// `length_argument` is the argument that the length comes from.
    fn place(&self, address: u32, length: usize, length_argument: &str) -> Result<Range<usize>> {
        let (start, size) = (address as usize, self.stepper.core.memory.bytes().len());
        if start >= size {
            let cause = format!("{address:#x} is out of range; allowed are 0 to {:#x}", size - 1);
            Err(bad_argument("address", cause))
        } else if length > size - start {
            let left = size - start;
            let cause = format!("the memory has {left} bytes from {address:#x} on, not {length}");
            Err(bad_argument(length_argument, cause))
        } else {
            Ok(start..start + length)
        }
    }

    /// Reads `length` bytes of the memory from `address` on. Words are big-endian. Fails if the
    /// bytes reach beyond the memory.
    pub fn read_memory(&self, address: u32, length: usize) -> Result<Vec<u8>> {
        let place = self.place(address, length, "length")?;
        Ok(self.stepper.boundary().core.memory.bytes()[place].to_vec())
    }

    /// Writes data or code into the memory from `address` on. Fails if the bytes reach beyond the
    /// memory.
    pub fn write_memory(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        let place = self.place(address, bytes.len(), "bytes")?;
        self.stepper.change(true, &mut |core| {
            core.memory.bytes_mut()[place.clone()].copy_from_slice(bytes);
        });
        Ok(())
    }

    /// Reads the 32-bit words of one of the program's global variables. Fails if there is no such
    /// variable, or if it is not made of words.
    pub fn variable(&self, name: &str) -> Result<Vec<i32>> {
        let place = self.loaded.variable(name).map_err(|error| error.in_field("name"))?;
        Ok(read_words(&self.stepper.boundary().core.memory.bytes()[place]))
    }

    /// Sets all 32-bit words of one of the program's global variables. Fails if there is no such
    /// variable of words, or if it has another number of them.
    pub fn set_variable(&mut self, name: &str, words: &[i32]) -> Result<()> {
        let place = self.loaded.variable(name).map_err(|error| error.in_field("name"))?;
        let (has, given) = (place.len() / 4, words.len());
        if has != given {
            let cause = format!("`{name}` has {has} words, but {given} were given");
            return Err(bad_argument("words", cause));
        }
        self.stepper.change(false, &mut |core| {
            let bytes = &mut core.memory.bytes_mut()[place.clone()];
            write_words(bytes, words.iter().map(|&word| word as u32));
        });
        Ok(())
    }
}
