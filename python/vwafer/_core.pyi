from collections.abc import Callable, Sequence
from os import PathLike
from typing import Any, ClassVar, Literal, Self, TypeAlias, TypedDict, final, type_check_only

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = [
    "VERSION",
    "Chip",
    "Experiment",
    "Job",
    "ProcessorBench",
    "Recording",
    "Simulation",
    "Trace",
    "Train",
    "Trial",
    "check_program",
    "command",
    "replay",
    "ron",
    "run_task",
]

_Path: TypeAlias = str | PathLike[str]
_Floats: TypeAlias = NDArray[np.float64]
_Integers: TypeAlias = NDArray[np.int64]
_Reward: TypeAlias = Callable[[Trial, Simulation], float]
_Unit: TypeAlias = Literal["top", "bottom", "mergers"]

VERSION: str

@type_check_only
class _Neuron(TypedDict):
    v_mV: float
    w_pA: float
    g_exc_nS: float
    g_inh_nS: float
    refractory: bool

@type_check_only
class _Connections(TypedDict):
    source: _Integers
    target: _Integers
    chip: _Integers
    spikey_half: _Integers
    row: _Integers
    column: _Integers
    level: _Floats
    weight_nS: _Floats
    delay_ms: _Floats

@final
class Experiment:
    """The description of a run: the hardware, the neurons and synapses on it, their stimuli, and the probes
    that record them. A `Simulation` runs it.
    """

    __hash__: ClassVar[None]  # type: ignore[assignment]
    @staticmethod
    def load(path: _Path) -> Experiment:
        """Reads an experiment file, which is in the RON syntax. Paths in the file are relative to its folder."""
    @staticmethod
    def from_ron(text: str) -> Experiment:
        """Reads an experiment from text in the RON syntax. Paths in the text are relative to the working
        directory.
        """
    def to_ron(self) -> str:
        """Returns the experiment as RON text with every field, which reads back as an equal experiment."""
    def set(self, path: str, value: object) -> None:
        """Sets the field at `path`, such as "hardware.preset", as the command's `--set` does.

        A string is taken as RON text, such as "Realistic" or "Uniform(0, 15)". Numbers, lists, arrays, tuples
        and dictionaries are converted to RON.
        """
    def copy(self) -> Experiment:
        """Returns a copy that can be changed without changing this experiment."""
    @property
    def duration_s(self) -> float:
        """The biological time in seconds at which `Simulation.run` ends."""

@final
class Trace:
    """The table that a probe has recorded, with a row for each time."""
    @property
    def name(self) -> str:
        """The name of the probe's subject and kind, such as `cell.membrane`."""
    @property
    def unit(self) -> str:
        """The unit of the values, or an empty string if they are plain numbers."""
    @property
    def columns(self) -> list[str]:
        """The name of each column of the values, such as `n3` for neuron 3."""
    @property
    def times_ms(self) -> _Floats:
        """The biological time in ms of each row of the values."""
    @property
    def values(self) -> _Floats:
        """The recorded values, with a row for each time and a column for each name in `columns`."""

@final
class Recording:
    """The spikes and traces that `Simulation.take_recording` returns."""
    @property
    def spikes(self) -> tuple[_Floats, _Integers]:
        """Two arrays with the time in ms and the neuron of each spike. The neurons are numbered through all
        groups.
        """
    @property
    def traces(self) -> dict[str, Trace]:
        """The table of each probe, by names such as `cell.membrane`."""

@final
class Trial:
    """A stretch of a run that has just ended, and for which the environment now gives a reward."""
    @property
    def number(self) -> int:
        """The number of the trial, where the first is 0."""
    @property
    def start_ms(self) -> float:
        """The biological time in ms at which the trial began."""
    def trains_ms(self, group: str) -> list[_Floats]:
        """Returns an array of spike times for each neuron of a group, in ms from the trial's start."""

@final
class Simulation:
    """A virtual chip or wafer with its stimuli and probes, at some point in time.

    Making a simulation checks the experiment, reads its data files and maps its network onto the chips. A
    wafer runs on `threads` threads, or on all cores if that is None. All times are biological milliseconds.
    """
    def __new__(cls, experiment: Experiment, *, threads: int | None = None) -> Self: ...
    @staticmethod
    def load(path: _Path, *, threads: int | None = None) -> Simulation:
        """Reads a snapshot that `save` or a stopped `vwafer run` has written. The run goes on exactly as it
        would have without the interruption.
        """
    def save(self, path: _Path) -> None:
        """Writes the whole state into a snapshot file, which can be loaded without any other file."""
    def copy(self) -> Simulation:
        """Returns an independent simulation that goes on exactly as this one would."""
    def __copy__(self) -> Simulation: ...
    def __deepcopy__(self, _memo: object) -> Simulation: ...
    def reset(self) -> None:
        """Takes the simulation back to time zero, as if it had just been built from its experiment."""
    @property
    def experiment(self) -> Experiment:
        """A copy of the experiment that this simulation was built from."""
    @property
    def now_ms(self) -> float:
        """The biological time in ms up to which everything has happened."""
    @property
    def cycle(self) -> int:
        """The number of the latest edge of the chip's main clock, or of a Spikey's event clock."""
    def summary(self) -> dict[str, Any]:
        """Returns the figures that `vwafer run --json` prints, as a dictionary. Its entry `notes` lists the
        warnings, and the values that the chips rounded or clipped.
        """
    def run(self, *, reward: _Reward | None = None) -> None:
        """Runs to the end of the experiment.

        If a function `reward(trial, simulation)` is given, it judges the trials in place of the environment's
        task. It is called at the end of each trial, returns that trial's reward, and may change the
        simulation.
        """
    def run_until(self, time_ms: float, *, reward: _Reward | None = None) -> None:
        """Runs up to and including the biological time `time_ms`. `reward` is as for `run`."""
    def run_for(self, span_ms: float, *, reward: _Reward | None = None) -> None:
        """Runs on by `span_ms` of biological time. `reward` is as for `run`."""
    def step_cycles(self, cycles: int) -> None:
        """Runs on by this many cycles of the clock whose edges the attribute `cycle` counts."""
    def spikes(self, group: str | None = None) -> tuple[_Floats, _Integers]:
        """Returns two arrays with the time in ms and the neuron of each spike, in order of time.

        With `group`, only that group's spikes are returned, and its neurons count from 0. Without it, the
        neurons are numbered through all groups.
        """
    def trace(self, name: str) -> Trace:
        """Returns the table that a probe has recorded. Its name is that of the probe's subject and kind, such
        as `cell.membrane`.
        """
    def take_recording(self) -> Recording:
        """Returns the spikes and traces so far and forgets them, so that a long run needs little memory."""
    def neuron(self, group: str, index: int) -> _Neuron:
        """Returns the state of one neuron of a group, as a dictionary with its voltage `v_mV`, its adaptation
        current `w_pA`, its conductances `g_exc_nS` and `g_inh_nS`, and `refractory`.
        """
    def inject(self, stimulus: str, index: int, times_ms: ArrayLike) -> None:
        """Adds an input spike at each of the times, as if train `index` of the stimulus had sent it. These
        spikes bypass the link from the host, so its bandwidth does not limit them.
        """
    def fire(self, group: str, index: int, times_ms: ArrayLike) -> None:
        """Makes one neuron of a group fire at each of the times, even if it is refractory."""
    def set_current(self, group: str, index: int, current_pA: float) -> None:
        """Sets a constant current that flows into one neuron of a group from its next step on, in addition to
        its other currents.
        """
    def weights(self, block: str) -> _Floats:
        """Returns the weight levels of a synapse block or a projection, in the order of `connections`. A
        level is a weight as the chip stores it, from 0 to 15 at four bits.
        """
    def set_weights(self, block: str, levels: ArrayLike) -> None:
        """Sets the weight levels of a synapse block or a projection, in the order of `connections`. A single
        number serves for all synapses. If any level is out of range, none is changed.
        """
    def connections(self, block: str) -> _Connections:
        """Describes the synapses of a block or a projection, as a dictionary of arrays with an entry for each
        synapse.

        `source` and `target` are the indices of its sender and its neuron. `chip`, `spikey_half`, `row` and
        `column` give its place; `chip` is -1 unless it is on a wafer, and `spikey_half` is -1 unless it is on
        a Spikey. `level` is its weight as the chip stores it, `weight_nS` the conductance of that level, and
        `delay_ms` its delay.
        """
    def focus(self, chip: int) -> None:
        """On a wafer, chooses the chip that rows, drivers, registers, variables and `send` refer to."""
    def focus_half(self, half: int) -> None:
        """On a Spikey, chooses the half that rows, columns and drivers refer to: 0 for the left, 1 for the
        right.
        """
    def weight(self, row: int, column: int) -> float:
        """Returns the weight level of the synapse in this row and column of the chip in focus."""
    def set_weight(self, row: int, column: int, level: float) -> None:
        """Sets the weight level of the synapse in this row and column of the chip in focus, at once."""
    def capacitors(self, row: int, column: int) -> tuple[float, float]:
        """Returns what a synapse has summed up of its causal and of its acausal spike pairs. The unit is what
        one pair with an interval of zero adds.
        """
    def set_capacitors(self, row: int, column: int, causal: float, acausal: float) -> None:
        """Sets a synapse's causal and acausal sums at once, in the unit that `capacitors` returns."""
    def stp_state(self, driver: int, address: int) -> float:
        """Returns the state of short-term plasticity that a synapse driver keeps for the sender with this
        address. It is 0 after a long rest, and each spike moves it toward 1.
        """
    def read_register(self, unit: _Unit, offset: int) -> int:
        """Reads a register of the "top" or "bottom" synapse controller, or of the "mergers"."""
    def write_register(self, unit: _Unit, offset: int, word: int) -> None:
        """Writes a register of a unit that `read_register` can read. A command that is written takes effect
        only when the simulation has run through its cycles.
        """
    def send(self, word: int) -> None:
        """Sends a word to the mailbox of the plasticity processor on the chip in focus."""
    def variable(self, name: str) -> NDArray[np.int32]:
        """Returns one of the plasticity program's global variables, as signed 32-bit words."""
    def set_variable(self, name: str, words: Sequence[int] | NDArray[np.integer[Any]]) -> None:
        """Sets all words of one of the plasticity program's global variables, at once."""
    def _play(self, trains: list[tuple[str, int, Train, float]]) -> None: ...
    def _set_probes(self, holder: Experiment) -> None: ...
    def _take_parameters_of(self, fresh: Simulation) -> None: ...
    def _set_states(self, group: str, variable: str, indices: Sequence[int], values: ArrayLike) -> None: ...
    def _set_conductances(self, block: str, weights_nS: ArrayLike) -> tuple[int, int]: ...
    def _run_currents(
        self, neurons: list[tuple[str, int]], times_ms: _Floats, currents_pA: _Floats
    ) -> None: ...

@final
class Chip:
    def __new__(cls, simulation: Simulation, number: int) -> Self: ...
    @staticmethod
    def in_use(simulation: Simulation) -> list[int]: ...
    @staticmethod
    def places(simulation: Simulation, group: str) -> list[tuple[int, list[int]]]: ...
    def row(self, row: int) -> tuple[list[float], int, int]: ...
    def set_row(self, row: int, codes: Sequence[float], select: int, divider: int) -> None: ...
    def synapse(self, row: int, column: int) -> tuple[float, int]: ...
    def set_level(self, row: int, column: int, level: float) -> None: ...
    def set_decoder(self, row: int, column: int, decoder: int) -> None: ...

@final
class Train:
    @staticmethod
    def listed(times_ms: ArrayLike) -> Train: ...
    @staticmethod
    def poisson(rate_hz: float, start_ms: float, stop_ms: float, seeds: Sequence[int]) -> Train: ...
    def times_ms(self, until_ms: float) -> _Floats: ...

@final
class ProcessorBench:
    """The plasticity processor alone with a program, just out of reset.

    `program` is an ELF file. `spec` holds paths and values that change the processor's design, such as
    `{"cache.lines": 8}`. Reading shows the next point between two instructions and changes no timing. Writing
    brings the core to that point, and costs some cycles.
    """
    def __new__(cls, program: _Path, *, spec: dict[str, Any] | None = None) -> Self: ...
    @staticmethod
    def built_in(name: str, *, spec: dict[str, Any] | None = None) -> ProcessorBench:
        """Loads one of the programs that come with vwafer, such as `"homeostasis"`."""
    def copy(self) -> ProcessorBench:
        """Returns a bench that goes on exactly as this one would."""
    def step_cycles(self, cycles: int = 1) -> None:
        """Runs on by this many cycles of the processor's clock, whether it is awake or asleep."""
    def step_instructions(self, count: int = 1) -> int:
        """Runs on until `count` more instructions have finished, through any sleep between them.

        Returns how many have finished. That is less than `count` if the core hangs, or falls into a sleep
        from which nothing will wake it, as it does when `main` returns.
        """
    def run_until_asleep(self, max_cycles: int) -> bool:
        """Runs on until the core next falls asleep, but for no more than `max_cycles`, and returns whether it
        has fallen asleep. A core that sleeps now must first wake up.
        """
    def ring_doorbell(self) -> None:
        """Raises the doorbell input in the next cycle, as mail from the host does."""
    @property
    def cycle(self) -> int:
        """How many cycles have passed since the reset."""
    @property
    def instructions(self) -> int:
        """How many instructions have finished since the reset."""
    @property
    def is_asleep(self) -> bool:
        """Whether the core has stopped at a `wait`, until an interrupt wakes it."""
    def next_instruction(self) -> str | None:
        """Returns the instruction at `pc` as assembler text, or None if `pc` is beyond the memory."""
    def faults(self) -> list[dict[str, Any]]:
        """Returns the traps so far, and the accesses and array operations that were lost or out of order."""
    def register(self, name: str) -> int:
        """Reads a register, such as `"r3"`, `"pc"` or `"lr"`, as an unsigned number."""
    def set_register(self, name: str, value: int) -> None:
        """Writes a register. A negative value stands for its two's complement."""
    def read_memory(self, address: int, length: int) -> bytes:
        """Reads `length` bytes of the memory. Words are big-endian."""
    def write_memory(self, address: int, bytes: bytes | bytearray) -> None:
        """Writes data or code into the memory."""
    def variable(self, name: str) -> list[int]:
        """Reads one of the program's global variables as signed 32-bit words."""
    def set_variable(self, name: str, words: Sequence[int]) -> None:
        """Sets all words of one of the program's global variables. They may be signed or unsigned."""

@final
class Job:
    @staticmethod
    def check(
        experiment: Experiment,
        program: Sequence[_Path],
        flags: Sequence[str],
        against: Sequence[_Path],
        tolerance: float | None,
        deny_warnings: bool,
    ) -> Job: ...
    @staticmethod
    def sweep(experiment: Experiment, axes: list[tuple[str, list[str]]], seeds: int) -> Job: ...
    @staticmethod
    def explain(experiment: Experiment, metric: str | None, seeds: int) -> Job: ...
    def run(self, threads: int | None) -> Any: ...
    def ship(self) -> tuple[list[bytes], list[tuple[int, bytes]]]: ...
    def assemble(self, outcomes: list[bytes]) -> Any: ...

def replay(
    recording: _Path, *, overrides: dict[str, Any] | None = None, chips: int | None = None
) -> dict[str, Any]:
    """Runs a recorded experiment again, and compares the result with the recording.

    `recording` is a recording's file, the result folder of a run, or the name of a built-in recording.
    `overrides` are paths and values as for `Experiment.set`, and `chips` is the number of virtual chips over
    which each figure's median is taken. The result is a dictionary whose entry `passed` says whether the two
    agree.
    """

def check_program(
    program: _Path | Sequence[_Path],
    *,
    doorbells: Sequence[int] = ...,
    max_cycles: int | None = None,
    deadline_cycles: int | None = None,
    flags: Sequence[str] = ...,
    deny_warnings: bool = False,
) -> dict[str, Any]:
    """Runs a plasticity program on the processor alone, and returns a verdict on what would go wrong on the
    real chip.

    `program` is an ELF file, a source file, or a list of source files, and `flags` go to the compiler. The
    other arguments are the options of `vwafer check` with the same names.
    """

def command(words: list[str]) -> int: ...
def ron(value: object) -> str: ...
def run_task(parcel: bytes, task: bytes) -> bytes: ...
