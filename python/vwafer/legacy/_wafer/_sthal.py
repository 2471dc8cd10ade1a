"""`runtime.wafer()`: the settings of the mapped chips, which scripts change between mapping and running."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from ..._core import Chip, Simulation
from ..._errors import Error
from .._building import Built, chips
from .._notices import Strict, no_effect, unsupported
from ._coordinates import (
    Enum,
    FGBlockOnHICANN,
    HICANNOnWafer,
    NeuronOnHICANN,
    RowOnSynapseDriver,
    SynapseDriverOnHICANN,
    SynapseOnHICANN,
)
from ._marocco import ParamTrafo
from ._results import Placement
from ._values import GmaxDiv, SynapseDecoder, SynapseWeight

TOP_CODE, TOP_V = 1023, 1.8
# The floating gates of a circuit that are voltages of PyNN's cell.
VOLTAGES = {"E_l": "v_rest", "V_t": "v_thresh", "E_synx": "e_rev_E", "E_syni": "e_rev_I"}
BUS_GATES = {"V_dllres", "V_ccas"}
GMAX = ["V_gmax0", "V_gmax1", "V_gmax2", "V_gmax3"]


def _code(value: Any) -> int:
    if not 0 <= operator.index(value) <= TOP_CODE:
        raise Error(f"a floating gate holds 0 to {TOP_CODE}, not {value}")
    return int(value)


class WaferSettings(Strict):
    def __init__(self, built: Built, placement: Placement, trafo: ParamTrafo) -> None:
        self._built, self._trafo, self._chips = built, trafo, chips()
        self._owners = {(chip, circuit): cell for cell, chip, circuit in placement._circuits.tolist()}
        self._circuits = placement._circuits
        # The last write to each place, to be made again if new parameters build the chips anew.
        self._writes: dict[tuple[Any, ...], Callable[[Chip], None]] = {}
        # By chip, circuit and name of the floating gate.
        self._codes: dict[tuple[int, int, str], int] = {}
        # By chip and row: the two shares of its divider, if the script sets them one by one.
        self._shares: dict[tuple[int, int], list[int]] = {}

    def getAllocatedHicannCoordinates(self) -> list[HICANNOnWafer]:
        return [HICANNOnWafer(Enum(number)) for number in Chip.in_use(self._chips)]

    def __getitem__(self, hicann: HICANNOnWafer) -> "HICANN":
        if int(hicann) not in Chip.in_use(self._chips):
            raise unsupported(f"setting {hicann}", "the mapping has no neurons or inputs there")
        return HICANN(FloatingGates(self, int(hicann)), SynapseArray(self, int(hicann)))

    def _chip(self, number: int) -> Chip:
        return Chip(self._chips, number)

    def _write(self, number: int, place: tuple[Any, ...], write: Callable[[Chip], None]) -> None:
        write(self._chip(number))
        self._writes[number, *place] = write

    def _write_row(self, number: int, row: int, **changes: Any) -> None:
        now = dict(zip(("codes", "select", "divider"), self._chip(number).row(row), strict=True)) | changes
        self._write(number, ("row", row), lambda chip: chip.set_row(row, **now))  # type: ignore[arg-type]

    def _voltage(self, chip: int, circuit: int, gate: str) -> tuple[Any, int, str]:
        """The back end's population, the neuron in it, and the parameter that a floating gate sets."""
        if gate not in VOLTAGES or (chip, circuit) not in self._owners:
            name = gate if gate not in VOLTAGES else f"{gate} of a circuit without a neuron"
            raise unsupported(name, f"of a neuron's floating gates, {', '.join(VOLTAGES)} can be used")
        population, index = self._built.home(self._owners[chip, circuit])
        fires_at_peak = gate == "V_t" and "v_spike" in population._parameters
        return population, index, "v_spike" if fires_at_peak else VOLTAGES[gate]

    def _read_code(self, chip: int, circuit: int, gate: str) -> int:
        if (chip, circuit, gate) in self._codes:
            return self._codes[chip, circuit, gate]
        population, index, name = self._voltage(chip, circuit, gate)
        code = round(self._trafo.calculate_hw_value(population._parameters[name][index]) * TOP_CODE / TOP_V)
        return min(max(code, 0), TOP_CODE)

    def _write_code(self, chip: int, circuit: int, gate: str, code: int) -> None:
        """A neuron gets the mean of its circuits' voltages."""
        population, index, name = self._voltage(chip, circuit, gate)
        own = self._circuits[self._circuits[:, 0] == self._owners[chip, circuit], 2].tolist()
        self._codes |= {(chip, one, gate): self._read_code(chip, one, gate) for one in own}
        self._codes[chip, circuit, gate] = code
        volts = sum(self._codes[chip, one, gate] for one in own) / len(own) * TOP_V / TOP_CODE
        population[index : index + 1].set(**{name: 1e3 * (volts - self._trafo.shift_v) / self._trafo.alpha_v})
        self._built.settle(population)

    def _follow(self, fresh: Simulation) -> None:
        if fresh is not self._chips:
            self._chips = fresh
            for (number, *_), write in self._writes.items():
                write(self._chip(number))


@dataclass
class OfChip(Strict):
    _wafer: WaferSettings
    _number: int


class FGConfig(Strict):
    _FIELDS: ClassVar = """fg_bias fg_biasn pulselength maxcycle readtime acceleratorstep voltagewritetime
        currentwritetime""".split()  # noqa: SIM905

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in self._FIELDS:
            raise self._refusal(name)
        vars(self)[name] = value


class FloatingGates(OfChip):
    def getNoProgrammingPasses(self) -> Enum:
        return Enum(1)

    def getFGConfig(self, number: int) -> FGConfig:
        return FGConfig()

    def setFGConfig(self, number: int, config: FGConfig) -> None:
        no_effect("setFGConfig", "the writing of floating gates is not emulated step by step")

    @staticmethod
    def _rows(block: FGBlockOnHICANN) -> list[int]:
        """Those that a block serves. The left drivers are the odd ones above and the even ones below."""
        half = SynapseDriverOnHICANN.END // 2
        drivers = range(block.y() * half + (block.x() + block.y() + 1) % 2, (block.y() + 1) * half, 2)
        return [2 * driver + row for driver in drivers for row in range(2)]

    def getShared(self, block: FGBlockOnHICANN, gate: Any) -> int:
        if gate.name not in GMAX:
            raise unsupported(f"getShared({gate.name})")
        return round(self._wafer._chip(self._number).row(self._rows(block)[0])[0][GMAX.index(gate.name)])

    def setShared(self, block: FGBlockOnHICANN, gate: Any, value: int) -> None:
        if gate.name in BUS_GATES:
            no_effect(gate.name, "the receivers of the virtual buses always lock")
            return
        if gate.name not in GMAX:
            raise unsupported(f"setShared({gate.name})", "V_gmax0 to V_gmax3 can be set")
        for row in self._rows(block):
            codes = self._wafer._chip(self._number).row(row)[0]
            codes[GMAX.index(gate.name)] = _code(value)
            self._wafer._write_row(self._number, row, codes=codes)

    def getNeuron(self, neuron: NeuronOnHICANN, gate: Any) -> int:
        return self._wafer._read_code(self._number, int(neuron), gate.name)

    def setNeuron(self, neuron: NeuronOnHICANN, gate: Any, value: int) -> None:
        self._wafer._write_code(self._number, int(neuron), gate.name, _code(value))


@dataclass
class RowConfig(OfChip):
    _row: int

    def get_gmax(self) -> int:
        return self._wafer._chip(self._number).row(self._row)[1]

    def set_gmax(self, select: int) -> None:
        if select not in range(len(GMAX)):
            raise Error(f"a row picks V_gmax0 to V_gmax3, so set_gmax() takes 0 to 3, not {select}")
        self._wafer._write_row(self._number, self._row, select=select)

    def get_gmax_div(self) -> GmaxDiv:
        return GmaxDiv(self._wafer._chip(self._number).row(self._row)[2])

    def set_gmax_div(self, *given: int) -> None:
        """Takes the divider. Older scripts give a side and its share, and the two shares add up."""
        if len(given) == 2:
            whole = self.get_gmax_div()
            shares = self._wafer._shares.setdefault(
                (self._number, self._row), [whole - whole // 2, whole // 2]
            )
            shares[given[0]] = given[1]
            divider = max(sum(shares), 1)
        else:
            self._wafer._shares.pop((self._number, self._row), None)
            divider = GmaxDiv(*given)
        self._wafer._write_row(self._number, self._row, divider=divider)


@dataclass
class SynapseDriver(OfChip):
    _driver: int

    def __getitem__(self, row: int) -> RowConfig:
        return RowConfig(self._wafer, self._number, 2 * self._driver + RowOnSynapseDriver(row))


@dataclass
class Synapse(OfChip):
    _place: tuple[int, int]

    def __getattr__(self, name: str) -> Any:
        if name not in ("weight", "decoder"):
            raise self._refusal(name)
        level, decoder = self._wafer._chip(self._number).synapse(*self._place)
        return SynapseWeight(round(level)) if name == "weight" else SynapseDecoder(decoder)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "weight":
            self._write(name, lambda chip: chip.set_level(*self._place, SynapseWeight(value)))
        elif name == "decoder":
            self._write(name, lambda chip: chip.set_decoder(*self._place, SynapseDecoder(value)))
        else:
            super().__setattr__(name, value)

    def _write(self, name: str, write: Callable[[Chip], None]) -> None:
        self._wafer._write(self._number, (name, *self._place), write)


class SynapseArray(OfChip):
    def __getitem__(self, place: Any) -> SynapseDriver | Synapse:
        if isinstance(place, SynapseOnHICANN):
            return Synapse(self._wafer, self._number, (place._row, place._column))
        if not isinstance(place, SynapseDriverOnHICANN):
            raise unsupported(f"synapses[{place!r}]", "give a SynapseDriverOnHICANN or a SynapseOnHICANN")
        return SynapseDriver(self._wafer, self._number, place)


@dataclass
class HICANN(Strict):
    floating_gates: FloatingGates
    synapses: SynapseArray
