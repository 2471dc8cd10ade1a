//! `vwafer.ProcessorBench`.

use crate::convert::{OrRaise, plain, ron};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use std::borrow::Cow;
use std::path::PathBuf;
use vwafer::config::{ProcessorSpec, Program};

/// The cycles or instructions between two looks for Ctrl-C.
const SLICE: u64 = 1 << 20;

/// The plasticity processor alone with a program, just out of reset.
///
/// `program` is an ELF file. `spec` holds paths and values that change the processor's design,
/// such as `{"cache.lines": 8}`. Reading shows the next point between two instructions and changes
/// no timing. Writing brings the core to that point, and costs some cycles.
#[pyclass(module = "vwafer")]
#[derive(Clone)]
pub struct ProcessorBench(vwafer::bench::ProcessorBench);

fn amended(changes: Option<&Bound<PyDict>>) -> PyResult<ProcessorSpec> {
    let mut texts: Vec<(String, String)> = Vec::new();
    for (path, value) in changes.into_iter().flatten() {
        texts.push((path.extract()?, ron(&value)?));
    }
    let pairs: Vec<_> = texts.iter().map(|(path, value)| (&**path, &**value)).collect();
    ProcessorSpec::amended(None, &pairs).or_raise()
}

type Step = fn(&mut vwafer::bench::ProcessorBench, u64) -> vwafer::Result<bool>;

impl ProcessorBench {
    /// Takes `total` steps slice by slice, and returns whether `step` has ended them early.
    fn in_slices(&mut self, py: Python, total: u64, step: Step) -> PyResult<bool> {
        let mut left = total;
        loop {
            let slice = left.min(SLICE);
            let has_ended = py.detach(|| step(&mut self.0, slice)).or_raise()?;
            left -= slice;
            if has_ended || left == 0 {
                return Ok(has_ended);
            }
            py.check_signals()?;
        }
    }
}

#[pymethods]
impl ProcessorBench {
    #[new]
    #[pyo3(signature = (program, *, spec=None))]
    fn new(program: PathBuf, spec: Option<&Bound<PyDict>>) -> PyResult<Self> {
        vwafer::bench::ProcessorBench::new(&amended(spec)?, &program.into()).map(Self).or_raise()
    }

    /// Loads one of the programs that come with vwafer, such as `"homeostasis"`.
    #[staticmethod]
    #[pyo3(signature = (name, *, spec=None))]
    fn built_in(name: String, spec: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let program = Program::BuiltIn(name);
        vwafer::bench::ProcessorBench::new(&amended(spec)?, &program).map(Self).or_raise()
    }

    /// Returns a bench that goes on exactly as this one would.
    fn copy(&self) -> Self {
        self.clone()
    }

    /// Runs on by this many cycles of the processor's clock, whether it is awake or asleep.
    #[pyo3(signature = (cycles=1))]
    fn step_cycles(&mut self, py: Python, cycles: u64) -> PyResult<()> {
        self.in_slices(py, cycles, |bench, slice| bench.step_cycles(slice).map(|()| false))?;
        Ok(())
    }

    /// Runs on until `count` more instructions have finished, through any sleep between them.
    ///
    /// Returns how many have finished. That is less than `count` if the core hangs, or falls into
    /// a sleep from which nothing will wake it, as it does when `main` returns.
    #[pyo3(signature = (count=1))]
    fn step_instructions(&mut self, py: Python, count: u64) -> PyResult<u64> {
        let before = self.0.instructions();
        self.in_slices(py, count, |bench, slice| Ok(bench.step_instructions(slice) < slice))?;
        Ok(self.0.instructions() - before)
    }

    /// Runs on until the core next falls asleep, but for no more than `max_cycles`, and returns
    /// whether it has fallen asleep. A core that sleeps now must first wake up.
    fn run_until_asleep(&mut self, py: Python, max_cycles: u64) -> PyResult<bool> {
        self.in_slices(py, max_cycles, vwafer::bench::ProcessorBench::run_until_asleep)
    }

    /// Raises the doorbell input in the next cycle, as mail from the host does.
    fn ring_doorbell(&mut self) {
        self.0.ring_doorbell();
    }

    /// How many cycles have passed since the reset.
    #[getter]
    fn cycle(&self) -> u64 {
        self.0.cycle()
    }

    /// How many instructions have finished since the reset.
    #[getter]
    fn instructions(&self) -> u64 {
        self.0.instructions()
    }

    /// Whether the core has stopped at a `wait`, until an interrupt wakes it.
    #[getter]
    fn is_asleep(&self) -> bool {
        self.0.is_asleep()
    }

    /// Returns the instruction at `pc` as assembler text, or None if `pc` is beyond the memory.
    fn next_instruction(&self) -> Option<String> {
        self.0.next_instruction()
    }

    /// Returns the traps so far, and the accesses and array operations that were lost or out of order.
    fn faults<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        plain(py, &self.0.faults())
    }

    /// Reads a register, such as `"r3"`, `"pc"` or `"lr"`, as an unsigned number.
    fn register(&self, name: &str) -> PyResult<u32> {
        self.0.register(name).or_raise()
    }

    /// Writes a register. A negative value stands for its two's complement.
    fn set_register(&mut self, name: &str, value: i64) -> PyResult<()> {
        self.0.set_register(name, word("value", value)?).or_raise()
    }

    /// Reads `length` bytes of the memory. Words are big-endian.
    fn read_memory<'py>(
        &self,
        py: Python<'py>,
        address: u32,
        length: usize,
    ) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.0.read_memory(address, length).or_raise()?))
    }

    /// Writes data or code into the memory.
    fn write_memory(&mut self, address: u32, bytes: Cow<[u8]>) -> PyResult<()> {
        self.0.write_memory(address, &bytes).or_raise()
    }

    /// Reads one of the program's global variables as signed 32-bit words.
    fn variable(&self, name: &str) -> PyResult<Vec<i32>> {
        self.0.variable(name).or_raise()
    }

    /// Sets all words of one of the program's global variables. They may be signed or unsigned.
    fn set_variable(&mut self, name: &str, words: Vec<i64>) -> PyResult<()> {
        let signed = |value| word("words", value).map(u32::cast_signed);
        let words = words.into_iter().map(signed).collect::<PyResult<Vec<_>>>()?;
        self.0.set_variable(name, &words).or_raise()
    }

    fn __repr__(&self) -> String {
        format!("<ProcessorBench in cycle {}>", self.0.cycle())
    }
}

fn word(argument: &str, value: i64) -> PyResult<u32> {
    u32::try_from(value).or(i32::try_from(value).map(i32::cast_unsigned)).map_err(|_| {
        let cause = format!("{value} does not fit 32 bits");
        crate::convert::Error::new_err((format!("{argument}: {cause}"), cause, argument.to_owned()))
    })
}
