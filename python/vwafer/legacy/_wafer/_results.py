"""What a script can ask about a mapping: `marocco.stats`, and the results of `pymarocco.results`."""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ..._errors import Error
from ...pynn._arrays import Floats, Integers
from .._network import ID, Projection, train
from .._notices import Strict, unsupported, warn_once
from ._coordinates import HICANNOnWafer, NeuronOnHICANN, NeuronOnWafer, SynapseOnHICANN, SynapseOnWafer

# What the name of a results file gets, since the file is not in the makers' format.
ENDING = ".npz"


class MappingStats(Strict):
    def __init__(self, mapping: dict[str, Any] | None = None, **counts: int) -> None:
        projections = mapping["projections"] if mapping else []
        self._asked, self._set, self._without_bus = (
            sum(one[key] for one in projections) for key in ("requested", "realised", "lost_for_buses")
        )
        self._counts = dict.fromkeys(["populations", "projections", "neurons"], 0) | counts
        self._weights: dict[Projection, Floats] = {}

    def getSynapses(self) -> int:
        return self._asked

    def getSynapsesSet(self) -> int:
        return self._set

    def getSynapseLoss(self) -> int:
        return self._asked - self._set

    def getSynapseLossAfterL1Routing(self) -> int:
        return self._without_bus

    def getNumPopulations(self) -> int:
        return self._counts["populations"]

    def getNumProjections(self) -> int:
        return self._counts["projections"]

    def getNumNeurons(self) -> int:
        return self._counts["neurons"]

    def getWeights(self, projection: Projection) -> Any:
        """The matrix of the weights on the chips, with NaN where there is no synapse."""
        if projection not in self._weights:
            raise Error(f"projection '{projection.label}' is not mapped")
        return projection._formatted(self._weights[projection], "array")

    def __str__(self) -> str:
        lost = self.getSynapseLoss()
        lines = {
            "synapse_loss": f"{lost} ({100 * lost / max(self._asked, 1):g}%)",
            "synapses": self._asked,
            "synapses set": self._set,
            "synapses lost": lost,
            "synapses lost(l1)": self._without_bus,
            **self._counts,
        }
        return "MappingStats {" + "".join(f"\n\t{name}: {value}" for name, value in lines.items()) + "}"


@dataclass(frozen=True)
class LogicalNeuron(Strict):
    """The circuits of one neuron. A spike source has none."""

    _cell: int
    _circuits: tuple[NeuronOnWafer, ...]

    def __iter__(self) -> Iterator[NeuronOnWafer]:
        return iter(self._circuits)

    def size(self) -> int:
        return len(self._circuits)

    def front(self) -> NeuronOnWafer:
        return self._circuits[0]

    def is_external(self) -> bool:
        return not self._circuits


@dataclass
class PlacementItem(Strict):
    _cell: ID
    _neuron: LogicalNeuron

    def logical_neuron(self) -> LogicalNeuron:
        return self._neuron

    def population(self) -> int:
        return self._cell.parent._number

    def neuron_index(self) -> int:
        return self._cell._index


@dataclass
class Placement(Strict):
    # A row of id, chip and circuit for each circuit, in the order of the ids.
    _circuits: Integers = field(default_factory=lambda: np.empty((0, 3), dtype=np.int64))

    def find(self, cells: Any) -> list[PlacementItem]:
        items = []
        for cell in [cells] if isinstance(cells, ID) else cells:
            rows = self._circuits[slice(*np.searchsorted(self._circuits[:, 0], [int(cell), cell + 1]))]
            own = tuple(
                NeuronOnWafer(NeuronOnHICANN(circuit), HICANNOnWafer(chip)) for _, chip, circuit in rows
            )
            if own or cell < 0:
                items.append(PlacementItem(cell, LogicalNeuron(int(cell), own)))
        return items


@dataclass
class SynapseItem(Strict):
    _projection: int
    _synapse: SynapseOnWafer

    def projection(self) -> int:
        return self._projection

    def hardware_synapse(self) -> SynapseOnWafer:
        return self._synapse


@dataclass
class Synapses(Strict):
    # A row of projection, the ids of source and target, chip, row and column for each synapse.
    _rows: Integers = field(default_factory=lambda: np.empty((0, 6), dtype=np.int64))

    def synapses(self) -> "Synapses":
        return self

    def find(self, *wanted: Any) -> list[SynapseItem]:
        """By a projection, by a source and a target, or by all three."""
        rows, cells = self._rows, [one for one in wanted if not isinstance(one, Projection)]
        if len(cells) not in (0, 2) or not all(isinstance(cell, ID) for cell in cells):
            raise unsupported(f"synapses().find{wanted}", "give a projection, two cells, or all three")
        for projection in wanted[: len(wanted) - len(cells)]:
            rows = rows[rows[:, 0] == projection._number]
        if cells:
            rows = rows[(rows[:, 1:3] == list(map(int, cells))).all(axis=1)]
        return [
            SynapseItem(number, SynapseOnWafer(SynapseOnHICANN(row, column), HICANNOnWafer(chip)))
            for number, _, _, chip, row, column in rows.tolist()
        ]

    def __iter__(self) -> Iterator[SynapseItem]:
        return iter(self.find())


@dataclass
class SpikeTimes(Strict):
    """What the sources send in the next run."""

    _trains: dict[int, Floats] = field(default_factory=dict)

    def get(self, cell: ID) -> list[float]:
        if cell not in self._trains:
            raise Error(f"cell {cell._index} of '{cell.parent.label}' is no spike source of this mapping")
        return list(self._trains[cell].tolist())

    def set(self, cell: ID, times: Any) -> None:
        self.get(cell)
        self._trains[cell] = train(times)

    def add(self, cell: ID, times: Any) -> None:
        self.set(cell, np.append(self.get(cell), times))

    def clear(self, cell: ID) -> None:
        self.set(cell, [])


@dataclass
class AnalogOutputs(Strict):
    """The neurons whose membranes the next run records."""

    _cells: set[int] = field(default_factory=set)

    def record(self, neuron: LogicalNeuron) -> None:
        if neuron.is_external():
            raise Error("a spike source has no membrane to record")
        self._cells.add(neuron._cell)

    def unrecord(self, neuron: LogicalNeuron) -> None:
        self._cells.discard(neuron._cell)


@dataclass
class Marocco(Strict):
    placement: Placement = field(default_factory=Placement)
    synapse_routing: Synapses = field(default_factory=Synapses)
    spike_times: SpikeTimes = field(default_factory=SpikeTimes)
    analog_outputs: AnalogOutputs = field(default_factory=AnalogOutputs)

    def save(self, filename: str, overwrite: bool = False) -> None:
        path = Path(f"{filename}{ENDING}")
        if path.exists() and not overwrite:
            raise Error(f"{path} exists; give save() a second argument True to replace it")
        text = f"the places of neurons and synapses go to {path}, which only Marocco.from_file() here reads"
        warn_once(text, "results file")
        try:
            np.savez_compressed(path, circuits=self.placement._circuits, synapses=self.synapse_routing._rows)
        except OSError as error:
            raise Error(f"{path}: {error.strerror}") from None

    @staticmethod
    def from_file(filename: str) -> "Marocco":
        path = Path(f"{filename}{ENDING}")
        if not path.exists():
            raise unsupported(
                f"loading {filename}", f"only results that a script saved here, as {path}, are read"
            )
        try:
            with np.load(path) as stored:
                return Marocco(Placement(stored["circuits"]), Synapses(stored["synapses"]))
        except (OSError, ValueError, KeyError, EOFError, TypeError, zipfile.BadZipFile):
            raise Error(f"{path}: these are no results of a mapping, or they are damaged") from None
